#!/usr/bin/env bash
# Runs the wasm tests in headless Chromium. Arguments go to cargo test, such as --lib.
set -euo pipefail
source "$(dirname "$0")/env.sh"

have chromedriver || die "chromedriver is not on PATH; Debian's package is chromium-driver."
flags='"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"'
flags+=', "--disable-component-update", "--disable-sync"'
# Chromium's sandbox refuses to run as root.
if [ "$(id -u)" = 0 ]; then flags+=', "--no-sandbox"'; fi

WASM_BINDGEN_TEST_WEBDRIVER_JSON=$(mktemp)
trap 'rm -f "$WASM_BINDGEN_TEST_WEBDRIVER_JSON"' EXIT
echo "{\"goog:chromeOptions\": {${CHROMIUM:+\"binary\": \"$CHROMIUM\", }\"args\": [$flags]}}" > "$WASM_BINDGEN_TEST_WEBDRIVER_JSON"
export WASM_BINDGEN_TEST_WEBDRIVER_JSON WASM_BINDGEN_TEST_TIMEOUT=120

wasm-pack test --headless --chrome --mode no-install "$ROOT/crate" --features wasm "$@"
