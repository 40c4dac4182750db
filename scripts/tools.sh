# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function installs one tool if it is missing.
# Downloads and builds are kept outside the checkout, so that every clone shares them.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

CACHE="${LOOPSTILL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/loopstill}"
TARGET="${CARGO_TARGET_DIR:-$PWD/target}"
export PATH="$CACHE/bin:$PATH"

WASM_PACK_VERSION=0.15.1
BINARYEN_VERSION=132.0.0
Z3_VERSION=5.5.0.0

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

# Installs Debian packages, but only as root: anyone else is shown the command.
install_packages() {
  has apt-get || fail "Please install what Debian calls: $*"
  [ "$(id -u)" = 0 ] || fail "Please run: sudo apt-get install --no-install-recommends $*"
  say "Installing $*"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

# need_command COMMAND PACKAGE...
need_command() { has "$1" || install_packages "${@:2}"; }

need_rust() { has cargo || fail "Please install Rust 1.95 or later, with rustup."; }
need_node() { has npm || fail "Please install Node.js 20.19 or later, with npm."; }

need_linters() {
  need_rust
  { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1 || rustup component add rustfmt clippy
}

# need_target TARGET CRATES gets the standard library for a target, from rustup if it can.
# Otherwise it switches this shell to a toolchain that builds those crates from source.
# Cargo must then be given $BUILD_STD.
need_target() {
  need_rust
  BUILD_STD=
  [ -d "$(rustc --print target-libdir --target "$1")" ] && return
  say "Adding the target $1"
  if ! { has rustup && within 120 rustup target add "$1"; }; then
    source scripts/debian-rust.sh
    BUILD_STD="-Zbuild-std=$2"
  fi
}

# Without a network a download may wait for ever. Not every system has timeout.
within() { if has timeout; then timeout "$@"; else "${@:2}"; fi; }

is_at_version() { [ "$("$1" --version 2>/dev/null)" = "$1 $2" ]; }

# need_crate COMMAND VERSION CARGO_INSTALL_ARGUMENT...
need_crate() {
  is_at_version "$1" "$2" && return
  say "Building $1 $2, which takes a minute or two, once"
  # Optimising these tools would take longer than it could ever save.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --force --root "$CACHE" --version "$2" "${@:3}"
}

need_wasm_bindgen() {
  local version
  version=$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' wasm/Cargo.toml)
  need_crate wasm-bindgen "$version" wasm-bindgen-cli --bin wasm-bindgen
}

# from_npm PACKAGE VERSION COMMAND puts a published command on the path, or fails.
from_npm() {
  need_node
  local folder="$CACHE/$1-$2"
  [ -x "$folder/node_modules/.bin/$3" ] ||
    within 120 npm install --silent --no-audit --no-fund --prefix "$folder" "$1@$2" || return
  export PATH="$folder/node_modules/.bin:$PATH"
}

# The published wasm-pack fetches a published wasm-bindgen too. Both are downloads from outside the
# registries, so where those are out of reach, both are built.
need_wasm_pack() {
  from_npm binaryen "$BINARYEN_VERSION" wasm-opt || fail "Binaryen could not be installed."
  if ! is_at_version wasm-pack "$WASM_PACK_VERSION"; then
    from_npm wasm-pack "$WASM_PACK_VERSION" wasm-pack && return
  fi
  need_crate wasm-pack "$WASM_PACK_VERSION" wasm-pack --locked
  need_wasm_bindgen
}

need_page_packages() {
  need_node
  cmp -s www/package-lock.json www/node_modules/.installed-lock && return
  say "Installing the page's packages"
  (cd www && npm ci --no-audit --no-fund && cp package-lock.json node_modules/.installed-lock)
}

need_chromium() { has chromium-browser || has google-chrome || need_command chromium chromium; }
# The tests are quicker in Chromium's headless shell, but any Chromium will do.
need_test_browser() {
  has chromium-headless-shell && return
  { [ "$(id -u)" = 0 ] && has apt-get && install_packages chromium-headless-shell; } || need_chromium
}
need_firefox() { has firefox || need_command firefox-esr firefox-esr; }

# Dafny, like Frama-C, knows only the Z3 that Debian ships with it.
need_dafny() {
  need_command dafny dafny
  [ -x /usr/bin/z3 ] || install_packages z3
}

need_z3() {
  PATH="$CACHE/venv/bin:$PATH"
  [[ "$("$CACHE/venv/bin/z3" --version 2>/dev/null)" = *" ${Z3_VERSION%.*} "* ]] && return
  say "Installing Z3 $Z3_VERSION"
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
  python3 -m venv "$CACHE/venv"
  "$CACHE/venv/bin/pip" install --quiet --disable-pip-version-check "z3-solver==$Z3_VERSION"
}
