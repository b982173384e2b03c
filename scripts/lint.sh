#!/usr/bin/env bash
# rustfmt, clippy on every target, rustdoc, Biome and tsc. The page's types come from pkg/, so build first.
set -euo pipefail
source "$(dirname "$0")/env.sh"
cd "$ROOT"

say "rustfmt"
cargo fmt --all --check
(cd bridge/rp2040 && cargo fmt --check)
rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs

say "clippy"
cargo clippy --quiet --locked --workspace --all-targets -- -D warnings
cargo clippy --quiet --locked -p inkwire --all-targets --features wasm --target wasm32-unknown-unknown -- -D warnings
(cd bridge/rp2040 && cargo clippy --quiet --release --locked --target-dir "$ROOT/target/rp2040" -- -D warnings)

say "rustdoc"
RUSTDOCFLAGS="-D warnings" cargo doc --quiet --locked --no-deps -p inkwire -p inkwire-bridge

say "Biome and tsc"
biome ci --error-on-warnings
tsc --strict
tsc --strict --project www/build
