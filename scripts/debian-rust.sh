#!/usr/bin/env bash
# For machines where rustup cannot add a target: unpacks Debian's compiler into the cache and
# builds the two targets' standard libraries from its source. The system is not changed.
set -euo pipefail
source "$(dirname "$0")/env.sh"

have apt-get || die "rustup cannot add $RUST_TARGETS, and this is not a Debian system."
host=$(rustc -vV | sed -n 's/^host: //p')
linker=$(rustc --print sysroot)/lib/rustlib/$host/bin/rust-lld
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

say "Unpacking Debian's Rust compiler into $DEBIAN_RUST"
# Package lists of its own, so that this needs no root.
mkdir -p lists/partial cache
apt=(apt-get -qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
wanted=(rustc-web cargo-web rust-web-clippy rust-web-src libstd-rust-web-dev)
needed=$("${apt[@]}" install -s --no-install-recommends "${wanted[@]}" | awk '/^Inst/ { print $2 }')
# shellcheck disable=SC2046,SC2086
"${apt[@]}" download $(printf '%s\n' "${wanted[@]}" $needed | sort -u)
rm -rf "$DEBIAN_RUST"
mkdir -p "$DEBIAN_RUST"
for package in ./*.deb; do dpkg -x "$package" "$DEBIAN_RUST"; done
mkdir -p "$DEBIAN_RUST/usr/lib/rustlib/$host/bin"
ln -sf "$linker" "$DEBIAN_RUST/usr/lib/rustlib/$host/bin/rust-lld"
use_debian_rust

mkdir -p empty/src
cd empty
printf '[package]\nname = "empty"\nversion = "0.0.0"\nedition = "2021"\n' > Cargo.toml
echo '#![no_std]' > src/lib.rs

build_std() {
  say "Building the standard library for $1"
  RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" CARGO_TARGET_DIR=target \
    cargo build --quiet --release --target "$1" -Zbuild-std="$2" -Zbuild-std-features=compiler-builtins-mem
  local lib=$DEBIAN_RUST/usr/lib/rustlib/$1/lib
  mkdir -p "$lib"
  find "target/$1/release" \( -name '*-*.rlib' -o -name '*-*.rmeta' \) ! -name 'libempty*' -exec cp {} "$lib" \;
}
build_std wasm32-unknown-unknown std,panic_abort,panic_unwind,test
build_std thumbv6m-none-eabi core,alloc
touch "$DEBIAN_RUST/complete"
