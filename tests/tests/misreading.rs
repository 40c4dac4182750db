//! No verdict on a misread program goes without a word.

use loopstill_core::{Diagnostic, Language, Options, Run, Severity, Verdict, verify};

/// The run, whose verdict must be the one given, and its only message with these words.
#[track_caller]
fn told(source: &str, verdict: Verdict, words: &str) -> Diagnostic {
    let run = judged(source, verdict);
    let mut fitting = (run.diagnostics.iter()).filter(|each| each.message.contains(words));
    match (fitting.next(), fitting.next()) {
        (Some(only), None) => only.clone(),
        _ => panic!("{source}\n{:#?}", run.diagnostics),
    }
}

#[track_caller]
fn judged(source: &str, verdict: Verdict) -> Run {
    let run = verify(source, &Options::default());
    assert_eq!(run.verdict, verdict, "{source}\n{:#?}", run.diagnostics);
    run
}

#[test]
fn a_text_that_is_c_too_is_offered_as_c() {
    let source = "int x = n; while (x > 0) x = x - 2; assert(x == 0);";
    let warning = told(source, Verdict::Proved, "looks like C");
    assert_eq!(
        (warning.severity, warning.language),
        (Severity::Warning, Some(Language::C))
    );
}

#[test]
fn a_verdict_that_would_differ_over_the_integers_has_a_note() {
    for (source, verdict, words) in [
        (
            "i := 0; WHILE i < n DO i := i + 1 { i = n }",
            Verdict::Proved,
            "fails from n = -1.",
        ),
        (
            "x := n; h := 0; WHILE x <> 0 DO BEGIN x := x - 2; h := h + 1 END { 2 * h = n }",
            Verdict::Refuted,
            "from n = 1 goes on much longer",
        ),
        (
            "{ n >= 0 } x := n; WHILE x > 0 DO x := x - 2 { x = 0 }",
            Verdict::Proved,
            "fails from n = 1.",
        ),
        (
            "x := 3; x := x - 5 { x = 0 }",
            Verdict::Proved,
            "integers it fails.",
        ),
        (
            "s := 0; FOR i := 0 TO n - 1 DO s := s + 1 { s = n }",
            Verdict::Refuted,
            "from n = 0 succeeds",
        ),
    ] {
        assert_eq!(told(source, verdict, words).severity, Severity::Note);
    }
}

#[test]
fn a_proof_that_rests_on_an_unreached_exit_is_warned_of() {
    for source in [
        "{ n > 0 } i := 0; s := 0; WHILE i < n DO BEGIN s := s + 2; i := i * 2 END { s = 2 * n }",
        "INTEGERS { n >= 0 } i := n; WHILE i > 0 DO i := i + 1 { i = 0 }",
        "i := 1; WHILE True DO BEGIN IF i = 0 THEN BREAK; i := i + 1 END { i = 7 }",
        "def f(n):\n    i = 1\n    while i != 0:\n        i = i + 1\n    assert i == 7\n",
    ] {
        assert_eq!(
            told(source, Verdict::Proved, "reach").severity,
            Severity::Warning
        );
    }
}

#[test]
fn a_program_that_means_what_it_says_gets_no_message() {
    for source in [
        "{ n >= 0 } i := 0; WHILE i < n DO i := i + 1 { i = n }",
        "INTEGERS i := 0; WHILE n > 0 DO BEGIN IF i >= n THEN BREAK; i := i + 1 END { i >= n }",
        "x := 5; WHILE x < 3 DO x := x + 1 { x = 5 }",
        "{ x > 0 /\\ y > 0 } do x > y -> x := x - y [] y > x -> y := y - x od { x = y }",
    ] {
        assert_eq!(judged(source, Verdict::Proved).diagnostics, []);
    }
}

#[test]
fn any_true_guard_may_be_chosen_and_none_is_a_fault() {
    let choice = "if x > 0 -> y := 1 [] x > 1 -> y := 2 [] x > 2 -> y := 3 fi";
    judged(
        &format!("{{ x > 0 }} {choice} {{ 1 <= y <= x }}"),
        Verdict::Proved,
    );
    for outcome in 1..=3 {
        judged(
            &format!("{{ x = 3 }} {choice} {{ y <> {outcome} }}"),
            Verdict::Refuted,
        );
    }
    told(
        &format!("{choice} {{ True }}"),
        Verdict::Refuted,
        "none of whose guards",
    );
}

#[test]
fn continue_takes_the_step_of_its_loop_in_the_annotated_program_too() {
    let source =
        "s := 0; FOR i := 1 TO n DO BEGIN IF i > 3 THEN CONTINUE; s := s + 1 END { s <= 3 }";
    let annotated = judged(source, Verdict::Proved).annotated.unwrap();
    assert_eq!(loopstill_core::check(&annotated).verdict, Verdict::Proved);
}
