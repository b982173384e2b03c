#!/usr/bin/env bash
# Times pictures side by side with their peers from PyPI, natively and in Chromium.
# With INKWIRE_REFERENCE set it scores them too. Run it on an idle machine.
set -euo pipefail
source "$(dirname "$0")/../scripts/env.sh"
cd "$ROOT"

venv=$CACHE/bench-venv
if ! cmp -s bench/requirements.txt "$venv/requirements.txt"; then
  say "Installing the peers into $venv"
  python3 -m venv "$venv" || die "the benchmark needs Python 3 with its venv module"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r bench/requirements.txt
  cp bench/requirements.txt "$venv/"
fi

say "Building the command"
cargo build --quiet --release -p inkwire-cli
scripts/build-wasm.sh

export INKWIRE=${CARGO_TARGET_DIR:-$ROOT/target}/release/inkwire
"$venv/bin/python" -B bench/speed.py
if [ -n "${INKWIRE_REFERENCE:-}" ]; then "$venv/bin/python" -B bench/scores.py "$@"; fi
