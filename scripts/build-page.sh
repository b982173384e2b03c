#!/usr/bin/env bash
# Builds the static page into www/dist/, and the core first if need be. --dev uses the core's quick build.
set -euo pipefail
source "$(dirname "$0")/env.sh"

"$ROOT/scripts/build-wasm.sh" "$@"
say "Building the page"
vite build "$ROOT/www" --logLevel warn
