#!/usr/bin/env bash
# Checks that the crates package, and that `cargo install` from a git URL gives a working inkwire.
# It takes minutes, and installs the last commit. tests/exports/package.spec.ts checks the npm package.
set -euo pipefail
source "$(dirname "$0")/env.sh"

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
# Kept between runs. Inkwire itself is not optimised, since only whether it builds and runs is in question.
# Each step has a folder of its own, as both write a libinkwire.rlib and cargo would take one for the other.
kept=$ROOT/target/packages
export CARGO_INCREMENTAL=0
# Debian's cargo cannot clone with the libgit2 of its own release.
export CARGO_NET_GIT_FETCH_WITH_CLI=true
quick=(--quiet --locked --config profile.dev.package.inkwire.opt-level=0 --config profile.dev.package.inkwire-cli.opt-level=0)

say "Packaging the crates, and building each from its package"
(cd "$ROOT" && cargo package "${quick[@]}" --target-dir "$kept/package" --allow-dirty -p inkwire-bridge -p inkwire)

say "Installing the command from a git URL"
cd "$outside"
git clone --quiet --bare "$ROOT" inkwire.git
cargo install "${quick[@]}" --target-dir "$kept/install" --debug --root . --git "file://$outside/inkwire.git" --rev "$(git -C "$ROOT" rev-parse HEAD)" inkwire-cli

say "Trying it"
printf 'SPI(0x47, 0xF7); ReadBusy(); SPI(0x24, 0x7F); SPI(0x22, 0xF7); SPI(0x20); ReadBusy();' > driver.c
bin/inkwire convert driver.c --panel gdeh0154d67 -o picture.png
bin/inkwire encode picture.png --panel gdeh0154d67 -o picture.epd
grep -q '^cmd 24 7F FF' picture.epd || die "the installed command gave the wrong stream"
say "The packages work"
