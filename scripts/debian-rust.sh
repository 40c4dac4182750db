# shellcheck shell=bash
# Sourced by need_target where rustup cannot add a target. Debian 12 packages a recent Rust with
# the source of its standard library, from which cargo can build that library for any target.

say "rustup could not add the target, so Debian's Rust builds its library from source"
debian_rust=(rustc-web cargo-web rust-web-src lld-22)
dpkg -s "${debian_rust[@]}" >/dev/null 2>&1 || install_packages "${debian_rust[@]}"

# Only these two go first on PATH: all of /usr/bin would hide the user's own Node and Python.
mkdir -p "$CACHE/debian-rust"
ln -sf /usr/bin/rustc /usr/bin/cargo "$CACHE/debian-rust"
export PATH="$CACHE/debian-rust:$PATH"
export RUSTC_BOOTSTRAP=1
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
# Sharing a folder with the usual compiler would make each redo the other's work.
TARGET="$TARGET/debian-rust"
export CARGO_TARGET_DIR="$TARGET"
