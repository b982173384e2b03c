#!/usr/bin/env bash
# Serves www/dist on this machine only, at PORT or the next free one, and prints the address.
set -euo pipefail
source "$(dirname "$0")/env.sh"

say "Serving the page; Ctrl-C stops it"
exec vite preview "$ROOT/www" --host localhost --port "${PORT:-4173}"
