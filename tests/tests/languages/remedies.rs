//! The fixes that come with a message, and what a text means once one is applied.

use super::{in_language, said};
use loopstill_core::{Language, Options, Verdict, verify};

fn fixed(source: &str, options: &Options) -> String {
    let run = verify(source, options);
    let found = run.diagnostics.iter().find(|each| each.fix.is_some());
    let found = found.unwrap_or_else(|| panic!("no fix in: {}", said(&run)));
    let mut text = String::from(source);
    let range = found.span.start as usize..found.span.end as usize;
    text.replace_range(range, found.fix.as_ref().unwrap());
    text
}

fn check_fix(source: &str, language: Language, before: Verdict, after: Verdict) {
    let options = in_language(language);
    assert_eq!(verify(source, &options).verdict, before);
    let text = fixed(source, &options);
    assert_eq!(verify(&text, &options).verdict, after, "{text}");
}

#[test]
fn the_note_on_integers_offers_them() {
    let source = "// Down.\ny := x - 1 { y < x }";
    check_fix(source, Language::Imp, Verdict::Refuted, Verdict::Proved);
}

#[test]
fn a_postcondition_in_prose_can_become_a_note() {
    let source = "def f(n):\n    # post: all is well\n    r = n\n    assert r == n\n";
    check_fix(source, Language::Python, Verdict::Error, Verdict::Proved);
}

#[test]
fn an_assertion_with_a_fraction_can_become_a_comment() {
    let source = "def f(n):\n    r = 2 * n\n    assert n == r / 2\n";
    check_fix(source, Language::Python, Verdict::Error, Verdict::Proved);
}

#[test]
fn an_input_in_prose_can_become_a_comment() {
    let source = "Algorithm Copy(n)\nInput: a positive number n\nPost: m = n\nm <- n\n";
    check_fix(source, Language::Imp, Verdict::Error, Verdict::Proved);
}

#[test]
fn pseudocode_keeps_its_frame() {
    let verdict = |input: &str| {
        let source = format!(
            "Algorithm: Sum(a, b)\nInput: {input}\nOutput: s > 1\n1. s <- a + b\n2. return s\nend algorithm\n"
        );
        verify(&source, &Options::default()).verdict
    };
    assert_eq!(verdict("a > 0, b > 0"), Verdict::Proved);
    assert_eq!(verdict("two integers a and b"), Verdict::Refuted);
}

#[test]
fn pseudocode_is_told_which_value_a_parameter_has() {
    let source = "Algorithm Drop(n)\nOutput: r = n\nn <- 0\nr <- 0\n";
    let said = said(&verify(source, &Options::default()));
    assert!(said.contains("`n` here is its last value"), "{said}");
}

#[test]
fn the_frame_of_a_loop_has_the_bounds_of_its_array() {
    let source = "void f(int n, int a[n]) { for (int i = 0; i < n; i++) a[i] = 0; }";
    let annotated = verify(source, &in_language(Language::C)).annotated.unwrap();
    assert!(annotated.contains("assigns a[0 .. n - 1]"), "{annotated}");
}
