#!/usr/bin/env bash
# Runs every test, or the parts named: native, wasm, firmware, page, exports, packages.
# The last four use what `make build` left. INKWIRE_REFERENCE adds the tests on recorded traces and captures.
set -euo pipefail
source "$(dirname "$0")/env.sh"
cd "$ROOT"

[ $# -gt 0 ] || set -- native wasm firmware page exports packages
for part in "$@"; do
  say "Testing: $part"
  case $part in
    native) cargo test --locked --workspace -- ${INKWIRE_REFERENCE:+--include-ignored} ;;
    wasm) scripts/test-wasm.sh ;;
    firmware) scripts/build-firmware.sh --tests; playwright test --project firmware ;;
    page) scripts/build-firmware.sh --tests; playwright test --project page --workers 2 ;;
    # Building the tests leaves the command too, and spares a second build with other features.
    exports) cargo test --quiet --locked --workspace --no-run; playwright test --project exports ;;
    packages) scripts/check-packages.sh ;;
    *) die "there is no test part called $part" ;;
  esac
done
