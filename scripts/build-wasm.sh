#!/usr/bin/env bash
# Compiles the engine to WebAssembly.
#   quick        for the page, in wasm/pkg: lightly optimised and incremental
#   site         for the page, in wasm/pkg: fully optimised, with the starter
#   npm FOLDER   the npm package, for Node; further arguments go to wasm-pack
source "$(dirname "$0")/tools.sh"

need_wasm_bindgen
[ "${1:-}" = quick ] || need_wasm_pack
need_target wasm32-unknown-unknown std,panic_abort

# pack WASM_PACK_ARGUMENT... -- CARGO_ARGUMENT...
pack() {
  # Messages of panics name source files, and must not name the folders of whoever built them.
  RUSTFLAGS="${RUSTFLAGS:-} --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo" \
    wasm-pack build wasm --mode force --profile wasm --out-name loopstill "$@" $BUILD_STD
}

case "${1:-}" in
  quick)
    rm -f wasm/pkg/starter.wasm
    cargo build --locked -p loopstill-wasm --features playground --target wasm32-unknown-unknown \
      $BUILD_STD
    wasm-bindgen --target web --out-dir wasm/pkg --out-name loopstill \
      "$TARGET/wasm32-unknown-unknown/debug/loopstill_wasm.wasm"
    ;;
  site)
    pack --target web --no-pack -- --locked --features playground
    node scripts/cut-starter.mjs
    ;;
  npm) pack --target nodejs --out-dir "${2:?name the folder for the package}" "${@:3}" -- --locked ;;
  *) fail "usage: $0 quick | site | npm FOLDER" ;;
esac
