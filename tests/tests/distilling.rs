//! Distilling the loop itself gives the invariants that can be read off a fold, and no others.

use loopstill_core::command::{Format, Part, export};
use loopstill_core::{Method, Options, Verdict, check, verify};
use loopstill_tests::{corpus, corpus_file};

/// The invariant that is found, once it has been checked afresh.
fn invariant(source: &str) -> String {
    let run = verify(source, &Method::Distil.into());
    assert_eq!(run.verdict, Verdict::Proved, "{source}: {:?}", run.reason);
    assert_eq!(check(&run.annotated.unwrap()).verdict, Verdict::Proved);
    run.loops[0].invariant.clone().unwrap()
}

fn handout(source: &str) -> String {
    let options = Options::from(Method::Distil);
    export(source, Format::Markdown, Part::Derivation, &options).unwrap()
}

#[test]
fn example_1_is_the_graph_of_a_power() {
    let source = corpus_file("paper/example-1.imp");
    assert_eq!(invariant(&source), "y * k ^ (n - x) = k ^ n");
    let steps = handout(&source);
    let mut rest = steps.split_once("Step 1.").unwrap().1;
    for expected in [
        "Write the loop as a function",
        "Count the turns that are left",
        "whistle",
        "Generalise, and fold",
        "Take out the accumulator",
        "Recognise the graph",
        "Read off the invariant",
    ] {
        rest = rest.split_once(expected).expect(expected).1;
    }
}

#[test]
fn the_order_of_operands_does_not_matter() {
    let source = corpus_file("paper/example-4.imp");
    assert_eq!(invariant(&source), "y * k ^ (n - x) = k ^ n");
}

#[test]
fn the_users_own_functions_are_recognised_by_their_graphs() {
    for (name, expected) in [
        (
            "valid/functions/digit-sum.imp",
            "s + digitsum rest = digitsum n",
        ),
        ("more/functions/euclid.imp", "gcd a b = gcd x y"),
        ("more/functions/log-by-definition.imp", "l + log x = log n"),
        ("more/functions/reverse-digits.imp", "rev m r = rev n 0"),
        ("more/functions/factorial-down.imp", "y * fact z = fact x"),
    ] {
        let source = corpus_file(name);
        assert_eq!(invariant(&source), expected);
        assert!(handout(&source).contains("Recognise the graph"), "{name}");
    }
}

#[test]
fn a_function_with_another_graph_is_taken_from_the_postcondition_and_the_steps_say_so() {
    let source = corpus_file("paper/example-2.imp");
    assert_eq!(invariant(&source), "y * z ^ x = k ^ n");
    let steps = handout(&source);
    assert!(steps.contains("Ask the postcondition") && !steps.contains("Recognise the graph"));
}

#[test]
fn integers_get_the_domain_of_the_function() {
    let source = r"INTEGERS { n >= 0 } i := 0; p := 0;
                   WHILE i < n DO BEGIN i := i + 1; p := p + b END { p = n * b }";
    assert_eq!(invariant(source), r"i <= n /\ p + (n - i) * b = n * b");
    let euclid = invariant(&corpus_file("integers/signs/euclid.imp"));
    assert!(euclid.ends_with("gcd x y = gcd a b"), "{euclid}");
}

#[test]
fn other_languages_keep_their_own_functions_and_start_values() {
    let dafny = "function pow(b: int, e: nat): int { if e == 0 then 1 else b * pow(b, e - 1) }
                 method P(b: int, n: nat) returns (r: int) ensures r == pow(b, n) {
                   r := 1; var i := 0;
                   while i < n { r := r * b; i := i + 1; }
                 }";
    assert!(invariant(dafny).ends_with("r * pow(b, n - i) == pow(b, n)"));
    let c = r"/*@ logic integer g(integer a, integer b) = b <= 0 ? a : g(b, a % b); */
              /*@ requires a > 0 && b > 0; ensures \result == g(a, b); */
              int euclid(int a, int b) {
                while (b != 0) { int t = a % b; a = b; b = t; }
                return a;
              }";
    assert!(invariant(c).ends_with(r"g(a, b) == g(\at(a, Pre), \at(b, Pre))"));
}

#[test]
fn each_equation_gets_a_function_and_a_break_is_a_leaf() {
    let both = invariant(&corpus_file("more/functions/quotient-by-definition.imp"));
    assert_eq!(both, r"q + quot r b = quot a b /\ rem r b = rem a b");
    let source = "x := a; y := b;
                  WHILE True DO BEGIN IF y = 0 THEN BREAK; t := y; y := x % y; x := t END
                  { x = gcd a b }";
    assert_eq!(invariant(source), "gcd x y = gcd a b");
}

#[test]
fn it_says_why_it_does_not_apply() {
    for (source, reason) in [
        (
            "i := 0; WHILE i < n DO i := i + 1 { i >= n }",
            "no equation",
        ),
        (
            "i := 0; WHILE i < n DO i := i + 1; WHILE i > 0 DO i := i - 1 { i = 0 }",
            "one loop",
        ),
        (
            "i := 0; f := 1; WHILE i < n DO BEGIN i := i + 1; f := f * i END { f = fact n }",
            "no invariant can be read off",
        ),
        (
            "i := 0; WHILE i < n DO BEGIN VAR d; ASSUME d <= 1; i := i + d END { i = n }",
            "no function that folds",
        ),
    ] {
        let run = verify(source, &Method::Distil.into());
        assert_eq!(run.verdict, Verdict::Unknown, "{source}");
        assert!(run.reason.unwrap().contains(reason), "{source}");
    }
}

#[test]
fn a_recognised_graph_proves_no_wrong_program() {
    let source = "x := 0; y := 2; WHILE x < n DO BEGIN x := x + 1; y := y * k END { y = k ^ n }";
    assert_eq!(
        verify(source, &Method::Distil.into()).verdict,
        Verdict::Refuted
    );
    for sample in corpus("invalid") {
        let verdict = verify(&sample.source, &Method::Distil.into()).verdict;
        assert_ne!(verdict, Verdict::Proved, "{}", sample.name);
    }
}
