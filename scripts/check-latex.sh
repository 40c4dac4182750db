#!/usr/bin/env bash
# Compiles the hand-out of every gallery example and of some awkward programs, by every method.
# Text that runs off the page, or a character that is left out, fails too.
source "$(dirname "$0")/tools.sh"

need_rust
kpsewhich booktabs.sty >/dev/null 2>&1 || install_packages texlive-latex-base texlive-latex-recommended
cargo build --locked -p loopstill
mkdir -p "$TARGET/latex"

passed=0 failed=0
for program in examples/*.imp tests/handouts/*.imp; do
  for method in auto paper iteration; do
    name="$(basename "$program" .imp)-$method"
    "$TARGET/debug/loopstill" export --format latex --method "$method" "$program" >"$TARGET/latex/$name.tex"
    if (cd "$TARGET/latex" && pdflatex -no-shell-escape -halt-on-error "$name.tex" </dev/null >/dev/null) &&
      ! grep -aE '^(Overfull \\hbox|Missing character)' "$TARGET/latex/$name.log"; then
      passed=$((passed + 1))
    else
      failed=$((failed + 1))
      say "See $TARGET/latex/$name.log"
    fi
  done
done
echo "latex: $passed passed, $failed failed"
[ "$failed" = 0 ]
