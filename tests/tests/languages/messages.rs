//! What is said of conditions that the user did not write, and how a failing run is shown.

use super::{in_language, said};
use loopstill_core::command::execute_with;
use loopstill_core::{Language, Verdict, check_with, verify};

const WRAPPING: &str = "void f(unsigned n) { unsigned m = n - 1; }";
const PROMISING: &str =
    "/*@ ensures \\result >= 0; */ int some(void); int main() { assert(some() == 1); }";

fn check_doubts(source: &str, phrase: &str) {
    let run = check_with(source, &in_language(Language::C));
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(said(&run).contains(phrase), "{}", said(&run));
}

fn run_stops(source: &str, choices: &[String], phrase: &str) {
    let run = execute_with(source, &in_language(Language::C), &[], choices).unwrap();
    assert_eq!(run.holds, None);
    assert!(run.summary.contains(phrase), "{}", run.summary);
}

#[test]
fn what_is_not_modelled_refutes_nothing() {
    check_doubts(WRAPPING, "What would happen then is not modelled.");
    run_stops(WRAPPING, &[], "the run stops here and refutes nothing");
}

#[test]
fn a_contract_is_blamed_for_what_it_does_not_promise() {
    check_doubts(PROMISING, "a contract may be too weak");
    run_stops(PROMISING, &["-1".into()], "does not meet its contract");
}

#[test]
fn what_the_language_guarantees_is_proved_too() {
    check_doubts(
        "void f() { goto on; unsigned u = 0; on: while (unknown()) u++; }",
        "The language is taken to guarantee that",
    );
}

#[test]
fn a_chosen_global_is_an_input_and_a_blank_local_array_is_not_shown() {
    let source = "int SIZE;\n\
        int main() { SIZE = unknown(); assume(SIZE > 0); int a[SIZE]; a[0] = SIZE; assert(a[0] != 2); }";
    let start = verify(source, &in_language(Language::C))
        .counterexample
        .unwrap();
    assert_eq!(Vec::from_iter(start.inputs), [("SIZE".into(), "2".into())]);
    assert!(start.choices.is_empty());
}

#[test]
fn a_result_that_a_loop_returns_is_not_called_an_input() {
    let source = "def f(n):\n    # post: result == n\n    for i in range(n):\n        return 1\n    return n\n";
    let run = verify(source, &in_language(Language::Python));
    assert!(!said(&run).contains("start value"), "{}", said(&run));
    let inputs = run.counterexample.unwrap().inputs;
    assert_eq!(Vec::from_iter(inputs.keys()), ["n"]);
}
