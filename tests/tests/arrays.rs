//! Array programs: what is proved with no invariant given, how it reads, and what is refuted.

use loopstill_core::{Options, Run, Verdict, check, verify};
use loopstill_tests::{corpus_file, corpus_in};

/// A counterexample to any of the mutants fits in so many entries.
const SHORT: usize = 4;

/// A program, a piece of its text, and a mistake to put in the place of that piece.
const MUTANTS: [(&str, &str, &str); 28] = [
    ("sum.imp", "i := 0;", "i := 1;"),
    ("sum-down.imp", "i > 0", "i > 1"),
    ("dot-product.imp", "s + a[i] * b[i]", "s + a[i] * b[0]"),
    ("count.imp", "IF a[i] = x", "IF a[i] <= x"),
    ("maximum.imp", "a[i] > m", "a[i] < m"),
    ("maximum.imp", "m := a[0]", "m := 0"),
    ("search-guard.imp", "WHILE i < len a", "WHILE i + 1 < len a"),
    ("binary-search.imp", "hi := mid", "hi := mid - 1"),
    ("binary-search.imp", "a[mid] < x", "a[mid] <= x"),
    ("copy-down.imp", "; b[i] := a[i]", ""),
    ("reverse.imp", "a[j] := t; ", ""),
    ("reverse.imp", "j := len a - 1", "j := len a"),
    ("prefix-sums.imp", "i := 1", "i := 2"),
    ("horner.imp", "r * x + a[i]", "(r + a[i]) * x"),
    ("palindrome.imp", "i < j", "i + 1 < j"),
    ("partition.imp", "a[m] := t; ", ""),
    ("dutch-flag.imp", "a[hi] := t", "a[hi] := t; i := i + 1"),
    ("selection-sort.imp", "a[j] < a[m]", "a[j] > a[m]"),
    ("selection-sort.imp", "j := i + 1", "j := i + 2"),
    ("insertion-sort.imp", "j > 0", "j > 1"),
    ("insertion-sort.imp", "a[j] := key;", ""),
    ("bubble-sort.imp", "i > 1", "i > 2"),
    ("bubble-sort.imp", "; a[j + 1] := t", ""),
    ("binary-search.py", "lo <= hi", "lo < hi"),
    ("bubble-sort.py", "n - i - 1", "n - i"),
    ("search-return-down.c", "i >= 0; i--", "i > 0; i--"),
    ("reverse.c", "i < n / 2", "i < n"),
    (
        "selection-sort-down.dfy",
        "j := 1 to top",
        "j := 1 to top - 1",
    ),
];

fn run(source: &str) -> Run {
    verify(source, &Options::default())
}

fn invariants(name: &str) -> Vec<String> {
    let run = run(&corpus_file(&format!("arrays/{name}")));
    assert_eq!(run.verdict, Verdict::Proved, "{name}: {:?}", run.reason);
    let loops = run.loops.into_iter();
    loops.map(|each| each.invariant.unwrap()).collect()
}

#[test]
fn textbook_programs_are_proved_and_the_results_check() {
    let mut surprises = Vec::new();
    for sample in corpus_in("arrays", &[".imp", ".c", ".py", ".dfy"]) {
        let found = run(&sample.source);
        let rechecked = found.annotated.map(|annotated| check(&annotated).verdict);
        if rechecked != Some(Verdict::Proved) {
            surprises.push((sample.name, found.verdict, rechecked, found.reason));
        }
    }
    assert!(surprises.is_empty(), "{surprises:#?}");
}

#[test]
fn invariants_read_as_a_lecturer_would_write_them() {
    assert_eq!(
        invariants("sum-down.imp"),
        [r"0 <= i /\ i <= len a /\ s = (SUM k : i <= k < len a : a[k])"]
    );
    assert_eq!(
        invariants("binary-search.imp"),
        [concat!(
            r"0 <= lo /\ lo <= hi /\ hi <= len a",
            r" /\ (ALL k. 0 <= k < lo => a[k] < x) /\ (ALL k. hi <= k < len a => a[k] >= x)"
        )]
    );
    assert_eq!(
        invariants("selection-sort.imp"),
        [
            concat!(
                r"0 <= i /\ i <= len a /\ sorted a[0..i)",
                r" /\ (ALL k. ALL l. 0 <= k < i /\ i <= l < len a => a[k] <= a[l])",
                r" /\ permutation a old(a)"
            ),
            r"i <= m /\ m < j /\ j <= len a /\ (ALL k. i <= k < j => a[k] >= a[m])"
        ]
    );
}

#[test]
fn a_later_loop_keeps_what_an_earlier_one_stored() {
    let found = invariants("squares.imp");
    let rest = "(ALL k. i <= k < n => sq[k] = k * k)";
    assert!(found[2].ends_with(rest), "{found:#?}");
}

#[test]
fn mistakes_are_refuted_with_short_arrays() {
    let mut surprises = Vec::new();
    for (name, right, wrong) in MUTANTS {
        let source = corpus_file(&format!("arrays/{name}"));
        assert!(source.contains(right), "{name} has no `{right}`");
        let found = run(&source.replacen(right, wrong, 1));
        let inputs = found.counterexample.map(|it| it.inputs);
        let is_short = |value: &String| value.split(',').count() <= SHORT;
        if !inputs.as_ref().is_some_and(|it| it.values().all(is_short)) {
            surprises.push((name, wrong, found.verdict, inputs));
        }
    }
    assert!(surprises.is_empty(), "{surprises:#?}");
}
