//! Induction-iteration succeeds, fails and grows where it should.

use loopstill_core::{Method, Options, Run, Verdict, check, verify};
use loopstill_tests::corpus_file;

fn iterate(source: &str, limit: u32) -> Run {
    let mut options = Options::from(Method::Iteration);
    options.iteration_limit = limit;
    verify(source, &options)
}

#[test]
fn it_proves_loops_whose_first_rounds_are_inductive() {
    for source in [
        "i := 0; WHILE i < n DO i := i + 1 { i = n }",
        "i := 0; WHILE i < n DO i := i + 1; j := i; WHILE j < 2 * n DO j := j + 1 { j = n + n }",
        "i := 0; WHILE i < n DO BEGIN j := 0; WHILE j < i DO j := j + 1; i := j + 1 END { i = n }",
        "INTEGERS { n >= 0 } i := n; WHILE i <> 0 DO i := i - 1; j := i; WHILE j > -3 DO j := j - 1 { j = -3 }",
        "INTEGERS { n >= 0 } i := 0; WHILE True DO BEGIN IF i >= n THEN BREAK; i := i + 1 END { i = n }",
        r"INTEGERS { n >= 0 } i := 0; WHILE i < n DO BEGIN IF i = m THEN RETURN; i := i + 1 END { i = n \/ i = m }",
        "INTEGERS x := 0; WHILE x < 5 DO BEGIN VAR d; ASSUME d <= 2; x := x + d END { x < 7 }",
        "INTEGERS i := 0; up := False; WHILE i < 3 DO BEGIN i := i + 1; up := ~up END { up }",
        "INTEGERS { len a = 3 } i := 0; WHILE i < 2 DO BEGIN a[i] := a[i + 1]; i := i + 1 END { a[1] = a[2] }",
    ] {
        let run = iterate(source, 8);
        assert_eq!(run.verdict, Verdict::Proved, "{source}: {:?}", run.reason);
        assert_eq!(check(&run.annotated.unwrap()).verdict, Verdict::Proved);
    }
}

#[test]
fn the_limit_decides_how_many_rounds_it_takes() {
    let source = "i := 0; p := 1; WHILE i < 5 DO BEGIN i := i + 1; p := p * 2 END { p = 32 }";
    assert_eq!(iterate(source, 8).verdict, Verdict::Proved);
    let cut_short = iterate(source, 3);
    assert_eq!(cut_short.verdict, Verdict::Unknown);
    assert_eq!(cut_short.loops[0].approximations.len(), 4);
}

#[test]
fn its_clauses_double_on_example_2() {
    let run = iterate(&corpus_file("paper/example-2.imp"), 5);
    let clauses: Vec<usize> = run.loops[0]
        .approximations
        .iter()
        .map(|it| it.matches("=>").count())
        .collect();
    assert_eq!(clauses, [1, 2, 4, 8, 16, 32]);
    assert_eq!(run.verdict, Verdict::Unknown);
}

#[test]
fn a_high_limit_ends_at_the_limit_on_work() {
    let run = iterate(&corpus_file("paper/example-2.imp"), u32::MAX);
    assert!(run.reason.unwrap().contains("limit on work"));
}
