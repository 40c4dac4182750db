# Every target installs what it needs first; see scripts/tools.sh.

SHELL := bash
# Runs the rest of the line with the functions of scripts/tools.sh at hand.
WITH := source scripts/tools.sh;

.PHONY: help run site test lint-rust test-rust test-page screenshot bench fuzz latex verifiers npm install-check
# The builds share target folders and wasm/pkg.
.NOTPARALLEL:

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F '|' '{ printf "make %-15s%s\n", $$1, $$2 }'

run: ## Serve the playground on this machine, and print its address
	scripts/build-wasm.sh quick
	$(WITH) need_page_packages; cd www; npm run dev

# Optimising the wasm takes minutes, so it is done only after a change. A quick build removes the mark.
wasm/pkg/.optimised: $(shell find Cargo.* core wasm/src wasm/*.* scripts/build-wasm.sh)
	scripts/build-wasm.sh site
	touch $@

site: wasm/pkg/.optimised ## Write the static site, with its single-file copy, to www/dist
	$(WITH) need_page_packages; cd www; npm run build

test: lint-rust test-rust test-page ## Run every lint and every test

lint-rust: ## rustfmt, clippy, and the engine on a target without std
	$(WITH) need_linters; cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets --all-features -- -D warnings
	$(WITH) need_target wasm32v1-none core,alloc; \
	  cargo check --locked -p loopstill-core --target wasm32v1-none $$BUILD_STD

test-rust: ## The Rust tests, with Z3, a C compiler and CPython as second opinions
	$(WITH) need_rust; need_z3; need_command cc gcc libc6-dev; need_command python3 python3; \
	  cargo test --locked --workspace --no-fail-fast

test-page: site ## Biome, tsc, wasm against native, and the page in Chromium and Firefox
	cd www && npm run lint && npm run typecheck
	cd www && npx biome check --config-path . ../bench ../scripts ../tests/wasm ../tests/install
	cargo test --locked --workspace --no-run --quiet
	$(WITH) PROBE="$$TARGET/debug/probe" node --test tests/wasm/*.test.mjs
	$(WITH) need_test_browser; need_firefox; cd www; LOOPSTILL="$$TARGET/debug/loopstill" npm test

screenshot: site ## Take the README's screenshot again
	$(WITH) need_chromium; cd www; npm run screenshot

# --no-liftoff has V8 optimise all of the wasm, so that times do not depend on how far it has got.
bench: site ## Measure speed, memory and size. BOARDS=folder; ONLY="parts" (see bench/main.mjs)
	cargo build --locked --release --bin probe --bin loopstill
	@$(WITH) need_z3; need_chromium; need_dafny; \
	  PROBE="$$TARGET/release/probe" LOOPSTILL="$$TARGET/release/loopstill" BOARDS="$(BOARDS)" \
	  node --no-liftoff bench/main.mjs $(ONLY)

fuzz: ## Fuzz the readers and the pipeline for ten minutes each. ONLY=target; FUZZ_SECONDS=n
	scripts/fuzz.sh $(ONLY)

latex: ## Compile the hand-out of every example with pdflatex, into target/latex
	scripts/check-latex.sh

verifiers: ## Give annotated Dafny to Dafny and annotated C to Frama-C, and count what they accept
	scripts/check-verifiers.sh

npm: ## Write the npm package to target/npm
	$(WITH) scripts/build-wasm.sh npm "$$TARGET/npm"

install-check: ## Install the command, the crate and the npm package elsewhere, and try each
	scripts/check-install.sh
