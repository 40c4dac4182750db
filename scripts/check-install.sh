#!/usr/bin/env bash
# Installs Loopstill in each way that docs/install.md describes, in a folder away from the checkout,
# and has each copy verify the paper's Example 2. The git URL serves the last commit.
source "$(dirname "$0")/tools.sh"

need_rust
need_page_packages
checkout=$PWD
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT
cp tests/corpus/paper/example-2.imp "$away/power.imp"

# Speed is not on trial here, so the builds share their work and skip the slow optimisations.
export CARGO_TARGET_DIR="$TARGET/install-check"
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

# The first block of that language in the manual, so that what it shows is what is tried.
from_manual() { awk -v fence="\`\`\`$1" '$0 == fence { on = 1; next } on && /^```/ { exit } on' "$checkout/docs/install.md"; }

expect_invariant() {
  local output
  output=$(cd "$away" && "$@")
  [[ $output = *'y * z ^ x = k ^ n'* ]] || fail "Example 2 was not proved: $output"
  echo "$output"
}

say "cargo install from a path"
cargo install --quiet --locked --root "$away/path" --path cli
expect_invariant path/bin/loopstill verify power.imp

say "cargo install from a git URL"
cargo install --quiet --locked --root "$away/git" --git "file://$checkout" --rev "$(git rev-parse HEAD)" loopstill
expect_invariant git/bin/loopstill verify power.imp

say "The core crate from cargo package"
cargo package --quiet --locked --allow-dirty --no-verify -p loopstill-core --target-dir "$away/packed"
tar -xzf "$away"/packed/package/loopstill-core-*.crate -C "$away"
cargo new --quiet --vcs none "$away/marker"
from_manual rust >"$away/marker/src/main.rs"
(cd "$away/marker" && cargo add --quiet --path "$away"/loopstill-core-*)
expect_invariant cargo run --quiet --release --manifest-path marker/Cargo.toml power.imp

say "The npm package from npm pack"
CARGO_PROFILE_WASM_OPT_LEVEL=0 scripts/build-wasm.sh npm "$away/package" --no-opt
cd "$away"
npm install --silent --no-audit --no-fund --prefix . "./$(npm pack --silent ./package)"
rm -r package
from_manual ts >marker.mts
cp "$checkout/tests/install/types.mts" .
"$checkout/www/node_modules/.bin/tsc" --strict --target es2022 --module nodenext \
  --typeRoots "$checkout/www/node_modules/@types" --types node marker.mts types.mts
node types.mjs
expect_invariant node marker.mjs power.imp

echo "install: 4 passed, 0 failed"
