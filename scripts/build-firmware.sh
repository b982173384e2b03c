#!/usr/bin/env bash
# Builds the RP2040 bridge into target/firmware. With --tests, also the other bridges that tests/firmware runs.
set -euo pipefail
source "$(dirname "$0")/env.sh"

OUT=$ROOT/target/firmware
mkdir -p "$OUT"

say "Building the RP2040 firmware"
# The linker refuses more than 64 KB: see memory.x.
(cd "$ROOT/bridge/rp2040" && cargo build --release --locked --target-dir "$ROOT/target/rp2040")
node "$ROOT/bridge/rp2040/elf-to-uf2.mjs" \
  "$ROOT/target/rp2040/thumbv6m-none-eabi/release/inkwire-bridge-rp2040" "$OUT/inkwire-bridge-rp2040.uf2"
