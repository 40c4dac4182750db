//! Texts past the limits are refused, and large ones below them are still verified.

use loopstill_core::{Method, Options, Run, Verdict, check, prove, verify};
use loopstill_tests::{METHODS, on_small_stack};

/// Verifies with each method, and checks. Only `auto` must reach one of the `wanted` verdicts;
/// the others may also give up.
fn expect(source: &str, wanted: &[Verdict]) {
    let judge = |run: &Run, may_give_up: bool| {
        let gave_up = run.verdict == Verdict::Unknown;
        assert!(
            wanted.contains(&run.verdict) || (gave_up && may_give_up),
            "{:?}: {:?} {:?}",
            run.verdict,
            run.reason,
            run.diagnostics
        );
        assert_eq!(run.reason.is_some(), gave_up);
    };
    on_small_stack(|| {
        for method in METHODS {
            let run = verify(source, &Options::from(method));
            judge(&run, method != Method::Auto);
            if let Some(annotated) = run.annotated {
                assert_eq!(check(&annotated).verdict, Verdict::Proved);
            }
        }
        judge(&check(source), true);
    });
}

fn expect_refusal(expression: &str, reason: &str) {
    on_small_stack(|| {
        let program = format!("x := {expression} {{ x > 0 }}");
        let theorem = format!("{expression} > 0");
        for run in [verify(&program, &Options::default()), prove(&theorem)] {
            assert_eq!(run.verdict, Verdict::Error);
            let message = &run.diagnostics[0].message;
            assert!(message.contains(reason), "{message}");
        }
    });
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn fifty_thousand_parentheses() {
    let nest = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    expect_refusal(&nest, "the limit is 200");
}

#[test]
fn a_sum_of_a_hundred_thousand_terms() {
    expect_refusal(&format!("1{}", "+1".repeat(99_999)), "the limit is 200");
    expect_refusal(&format!("1{}", " + 1".repeat(99_999)), "256 KiB");
}

#[test]
fn the_longest_sum_that_is_allowed() {
    let source = format!("x := n{} {{ x = 200 * n }}", " + n".repeat(199));
    expect(&source, &[Verdict::Proved]);
}

#[test]
fn the_deepest_branches_that_are_allowed() {
    let chain = repeated(199, |case| format!("IF n = {case} THEN x := {case} ELSE "));
    let source = format!("{chain} x := n {{ x = n }}");
    expect(&source, &[Verdict::Proved, Verdict::Unknown]);
}

#[test]
fn a_tower_of_powers() {
    expect(
        "x := 9^9^9^9 { x > 0 }",
        &[Verdict::Proved, Verdict::Unknown],
    );
    expect("x := 9^9^9^9 { x = 0 }", &[Verdict::Unknown]);
    on_small_stack(|| assert_ne!(prove("9^9^9^9 = 0").verdict, Verdict::Proved));
}

#[test]
fn loops_that_never_end() {
    expect("WHILE True DO x := x + 1 { False }", &[Verdict::Proved]);
    let squaring = "x := 2; WHILE x > 1 DO x := x * x { False }";
    expect(squaring, &[Verdict::Proved, Verdict::Unknown]);
}

#[test]
fn recursion_that_never_ends() {
    expect(
        "x := f 0 { x = 0 } WHERE f a = f (a + 1) + 1",
        &[Verdict::Unknown, Verdict::Error],
    );
}

#[test]
fn forty_conditionals_in_one_body() {
    let body = repeated(40, |case| format!("IF a{case} > i THEN s := s + 1; "));
    let source = format!("i := 0; s := 0; WHILE i < n DO BEGIN {body} i := i + 1 END {{ i = n }}");
    expect(&source, &[Verdict::Proved]);
}

#[test]
fn five_hundred_statements() {
    let steps = "s := s + 1; ".repeat(500);
    expect(
        &format!("s := 0; {steps} {{ s = 500 }}"),
        &[Verdict::Proved],
    );
    let in_a_loop =
        format!("i := 0; s := 0; WHILE i < n DO BEGIN {steps} i := i + 1 END {{ s = 500 * n }}");
    expect(&in_a_loop, &[Verdict::Proved]);
}

#[test]
fn thousands_of_statements() {
    let source = |count| format!("s := n; {} {{ s >= n }}", "s:=s+1;".repeat(count));
    expect(&source(3_990), &[Verdict::Proved]);
    expect(&source(37_000), &[Verdict::Error]);
}

#[test]
fn statements_that_double_a_term() {
    let source = format!("x := n; {} {{ x >= n }}", "x := x * x + x; ".repeat(100));
    expect(&source, &[Verdict::Proved, Verdict::Unknown]);
}

#[test]
fn thirty_loops_in_sequence() {
    let loops = "i := 0; WHILE i < n DO BEGIN i := i + 1; s := s + 1 END; ".repeat(30);
    expect(
        &format!("s := 0; {loops} {{ s = 30 * n }}"),
        &[Verdict::Proved],
    );
}

fn nested_loops(depth: usize) -> String {
    let heads = repeated(depth, |level| {
        format!("i{level} := 0; WHILE i{level} < n DO BEGIN i{level} := i{level} + 1; ")
    });
    let ends = " END".repeat(depth);
    format!("s := 0; {heads} s := s + 1 {ends} {{ s = n ^ {depth} }}")
}

#[test]
fn loops_nested_four_deep() {
    expect(&nested_loops(4), &[Verdict::Proved]);
}

#[test]
fn loops_nested_as_deep_as_is_allowed() {
    expect(&nested_loops(200), &[Verdict::Proved, Verdict::Unknown]);
}

#[test]
fn the_functions_of_a_file_share_their_work() {
    let hard = |number| {
        format!(
            "void f{number}(int n) {{ int c = 0;
               while (n > 1) {{ if (n % 2) n = 3 * n + 1; else n /= 2; c += n; }}
               assert(c != 1000003); }}\n"
        )
    };
    let easy = "void easy(int n) { int i = 0; while (i < n) i++; assert(i >= n); }";
    let source = String::from_iter((0..6).map(hard)) + easy;
    let run = loopstill_core::verify(&source, &Default::default());
    let hurried = |it: &&loopstill_core::Diagnostic| it.message.contains("Judge it by itself");
    let lines = Vec::from_iter(
        run.diagnostics
            .iter()
            .filter(hurried)
            .map(|it| it.span.line),
    );
    assert!(
        !lines.is_empty() && lines.iter().all(|line| *line > 6),
        "{lines:?}"
    );
    assert_eq!(run.functions[6].verdict, loopstill_core::Verdict::Proved);
}
