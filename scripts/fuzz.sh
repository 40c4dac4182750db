#!/usr/bin/env bash
# Fuzzes the Rust targets: scripts/fuzz.sh [reader] [pipeline] [c] [python] [dafny].
# Each runs for FUZZ_SECONDS (600).
# An input that breaks a target is left in fuzz/artifacts.

source "$(dirname "$0")/tools.sh"

CARGO_FUZZ_VERSION=0.13.2

need_rust
need_command c++ g++
need_crate cargo-fuzz "$CARGO_FUZZ_VERSION" cargo-fuzz --locked

[ $# -gt 0 ] || set -- reader pipeline c python dafny
for target in "$@"; do
  # The fuzzer adds what it finds to the first folder, and only reads the others.
  mkdir -p "fuzz/corpus/$target"
  cases="tests/tests/languages/$target.txt"
  [ ! -f "$cases" ] || awk -v folder="fuzz/corpus/$target" '/^=== / { n++; next } { print >(folder "/case-" n) }' "$cases"
  # Sanitizers need a nightly toolchain, and the engine has no unsafe code for them to watch.
  cargo fuzz run --sanitizer none --codegen-units 16 "$target" \
    "fuzz/corpus/$target" fuzz/seeds tests/corpus -- \
    -dict=fuzz/language.dict -max_len=1024 -timeout=60 -rss_limit_mb=1024 \
    -max_total_time="${FUZZ_SECONDS:-600}" -print_final_stats=1
done
