//! Texts at and past the limits, on a stack as small as the browser's.

use crate::prelude::*;
use crate::syntax::testing::{program, value};
use crate::syntax::{annotate, format, read_program};

/// WebAssembly has 1 MiB, of which the callers need some.
const STACK_BYTES: usize = 768 * 1024;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(test).unwrap().join().unwrap();
}

/// For each way to nest: what comes before and after the nest, and what each level puts around 1.
const NESTS: [[&str; 4]; 19] = [
    ["x := ", "(", ")", ""],
    ["x := ", "", " + 1", ""],
    ["x := ", "1 + (", ")", ""],
    ["x := ", "1 ^ ", "", ""],
    ["x := ", "Succ ", "", ""],
    ["x := ", "fib(", ")", ""],
    ["x := ", "(", ")!", ""],
    ["x := ", "(", ")²", ""],
    ["x := ", "IF True THEN 0 ELSE ", "", ""],
    ["x := ", "CASE n OF Zero -> 0 | Succ n -> ", "", ""],
    ["x := ", "(", " WHERE c = 0)", ""],
    ["x := ", "(c WHERE c = ", ")", ""],
    ["{ ", "~", "", " } SKIP"],
    ["{ ", "True /\\ ", "", " } SKIP"],
    ["{ ", "ALL a. ", "", " } SKIP"],
    ["", "BEGIN VAR x; ", " END", ""],
    ["", "WHILE x < n DO BEGIN ", "; SKIP END", ""],
    ["", "IF x = 0 THEN SKIP ELSE ", "", ""],
    ["", "if x = 0 then ", " fi", ""],
];

fn nest([before, open, close, after]: [&str; 4], levels: usize) -> String {
    let innermost = match before {
        "" => "SKIP",
        "{ " => "True",
        _ => "1",
    };
    let (open, close) = (open.repeat(levels), close.repeat(levels));
    format!("{before}{open}{innermost}{close}{after} {{ True }}")
}

#[track_caller]
fn refused(source: &str, reason: &str) {
    let reading = read_program(source);
    let start: String = source.chars().take(60).collect();
    assert!(reading.value.is_none(), "{start}");
    let message = &reading.diagnostics[0].message;
    assert!(message.contains(reason), "{start}: {message}");
    assert!(reading.diagnostics.len() <= 40);
}

#[test]
fn two_hundred_levels_are_read_formatted_and_printed() {
    on_small_stack(|| {
        for kind in NESTS {
            let source = nest(kind, 200);
            value(format(&source), &source);
            program(&annotate(&source, &program(&source), &[]));
        }
    });
}

#[test]
fn the_deepest_expression_may_stand_in_the_deepest_statement() {
    on_small_stack(|| {
        let assignment = nest(NESTS[2], 200).replace("{ True }", "");
        let source = nest(NESTS[16], 200).replacen("SKIP", &assignment, 1);
        value(format(&source), &source);
    });
}

#[test]
fn more_levels_are_refused() {
    on_small_stack(|| {
        for kind in NESTS {
            refused(&nest(kind, 201), "nested too deeply");
            let most = 250_000 / (kind[1].len() + kind[2].len());
            refused(&nest(kind, most), "nested too deeply");
        }
    });
}

#[test]
fn long_things_are_refused() {
    on_small_stack(|| {
        refused(&" ".repeat(256 * 1024 + 1), "256 KiB");
        refused(
            &format!("x := {} {{ True }}", "9".repeat(10_001)),
            "10000 digits",
        );
        refused(
            &format!("{} := 1 {{ True }}", "x".repeat(201)),
            "200 characters",
        );
        refused(&format!("{{ 0{} }}", " < 1".repeat(50_000)), "limit is 200");
        refused(&format!("{{ f{} }}", " 1".repeat(50_000)), "limit is 200");
        refused(
            &format!("{{ ALL{}. True }}", " a".repeat(50_000)),
            "limit is 200",
        );
        refused(
            &format!("x{} := 1 {{ True }}", ", x".repeat(50_000)),
            "limit is 200",
        );
    });
}

#[test]
fn small_texts_that_would_grow_huge_are_refused() {
    on_small_stack(|| {
        let doubling_types: String = (0..60)
            .map(|n| format!("; p{} k = k p{n} p{n}", n + 1))
            .collect();
        refused(
            &format!("{{ True }} WHERE p0 = 0{doubling_types}"),
            "too large",
        );

        let doubling_chains = (0..40).fold(String::from("x"), |inner, _| {
            format!("(IF 0 < {inner} < 1 THEN 0 ELSE 1)")
        });
        refused(&format!("x := {doubling_chains} {{ True }}"), "too large");

        let variables: Vec<String> = (0..190).map(|n| format!("v{n}")).collect();
        let calls = "x:=c;".repeat(40_000);
        refused(
            &format!("{calls} {{ True }} WHERE c = {}", variables.join("+")),
            "too large",
        );
    });
}

#[test]
fn a_long_flat_program_is_read() {
    on_small_stack(|| {
        let loops = "while x < n do if x = 0 then y := 1; x := x + 1 od\n".repeat(5000);
        assert_eq!(program(&format!("{loops}{{ True }}")).loops().len(), 5000);
        let exactly_full = format!("{{ True }}{}", " ".repeat(256 * 1024 - 8));
        assert!(read_program(&exactly_full).value.is_some());
    });
}
