#!/usr/bin/env bash
# Proves programs, gives the annotated Dafny to Dafny and the annotated C to Frama-C, and counts how
# many they accept: scripts/check-verifiers.sh [FILE...]. The default is tests/verifiers.
# A refusal need not be a fault of ours, since their provers and their machine integers differ.
source "$(dirname "$0")/tools.sh"

need_dafny
need_command frama-c frama-c-base
need_command why3 why3
if [ -z "${LOOPSTILL:-}" ]; then
  need_rust
  cargo build --locked -p loopstill
  LOOPSTILL="$TARGET/debug/loopstill"
fi
out="$TARGET/verifiers"
mkdir -p "$out"
export WHY3CONFIG="$out/why3.conf"
[ -f "$WHY3CONFIG" ] || PATH=/usr/bin:/bin why3 config detect >/dev/null

accepts() {
  case "$1" in
    *.dfy) within 120 dafny /compile:0 /timeLimit:20 /z3exe:/usr/bin/z3 "$1" >"$1.log" 2>&1 || true
      grep -qE 'finished with [0-9]+ verified, 0 errors$' "$1.log" ;;
    *) within 120 frama-c -wp -wp-prover z3 -wp-timeout 10 "$1" >"$1.log" 2>&1 || true
      grep -qE 'Proved goals: +([0-9]+) / \1$' "$1.log" ;;
  esac
}

[ $# -gt 0 ] || set -- tests/verifiers/*
declare -A given=([dfy]=0 [c]=0) accepted=([dfy]=0 [c]=0)
unproved=0
for program in "$@"; do
  kind="${program##*.}" annotated="$out/$(basename "$program")"
  if ! "$LOOPSTILL" export --format annotated "$program" >"$annotated" 2>/dev/null; then
    unproved=$((unproved + 1))
    say "Not proved: $program"
    continue
  fi
  given[$kind]=$((given[$kind] + 1))
  if accepts "$annotated"; then accepted[$kind]=$((accepted[$kind] + 1)); else say "See $annotated.log"; fi
done
echo "verifiers: Dafny accepts ${accepted[dfy]} of ${given[dfy]}," \
  "Frama-C ${accepted[c]} of ${given[c]}; $unproved not proved"
