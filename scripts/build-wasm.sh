#!/usr/bin/env bash
# Compiles the engine to WebAssembly.
#   quick        for the page, in wasm/pkg: lightly optimised and incremental
#   site         for the page, in wasm/pkg: fully optimised
#   npm FOLDER   the npm package, for Node; further arguments go to wasm-pack
source "$(dirname "$0")/tools.sh"

[ "${1:-}" = quick ] || need_wasm_pack
need_target wasm32-unknown-unknown std,panic_abort

# pack WASM_PACK_ARGUMENT... -- CARGO_ARGUMENT...
pack() {
  # Messages of panics name source files, and must not name the folders of whoever built them.
  local paths="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo"
  # Inlining less of what is marked #[inline] saves 4% of the download, for 2% of the speed.
  local inlining=-Cllvm-args=-inlinehint-threshold=100
  RUSTFLAGS="${RUSTFLAGS:-} $paths $inlining" \
    wasm-pack build wasm --mode force --profile wasm --out-name loopstill "$@" $BUILD_STD
}

case "${1:-}" in
  quick)
    rm -f wasm/pkg/.optimised
    # The engine's build leaves a core idle at times, so this one goes on beside it.
    cargo build --quiet --locked -p loopstill-bindgen --features tool --target-dir "$TARGET/bindgen" \
      --config profile.dev.opt-level=0 &
    bindgen=$!
    cargo build --locked -p loopstill-wasm --features playground --profile quick \
      --target wasm32-unknown-unknown $BUILD_STD
    wait "$bindgen"
    "$TARGET/bindgen/debug/loopstill-bindgen" \
      "$TARGET/wasm32-unknown-unknown/quick/loopstill_wasm.wasm" wasm/pkg
    ;;
  site) pack --target web --no-pack -- --locked --features playground ;;
  npm) pack --target nodejs --out-dir "${2:?name the folder for the package}" "${@:3}" -- --locked ;;
  *) fail "usage: $0 quick | site | npm FOLDER" ;;
esac
