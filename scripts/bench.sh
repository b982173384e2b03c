#!/usr/bin/env bash
# Every benchmark: pictures beside their peers, the page in Chromium, and the link on a simulated line.
set -euo pipefail
source "$(dirname "$0")/env.sh"
cd "$ROOT"

bench/run.sh
say "The page"
playwright test --config tests/bench
say "The link"
cargo run --quiet --release -p inkwire --example link_bench
