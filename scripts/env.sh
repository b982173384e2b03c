# shellcheck shell=bash
# Sourced by every script: puts the cached tools, and the fallback compiler if there is one, on PATH.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Outside the checkout, so that tools outlive a clone.
CACHE=${INKWIRE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/inkwire}
DEBIAN_RUST=$CACHE/debian-rust
RUST_TARGETS="wasm32-unknown-unknown thumbv6m-none-eabi"

say() { printf '==> %s\n' "$*"; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

use_debian_rust() {
  export PATH=$DEBIAN_RUST/usr/bin:$PATH
  export LD_LIBRARY_PATH=$DEBIAN_RUST/usr/lib:$DEBIAN_RUST/usr/lib/$(uname -m)-linux-gnu${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

export PATH=$CACHE/tools/bin:$ROOT/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
if [ -f "$DEBIAN_RUST/complete" ]; then use_debian_rust; fi
