//! What is said about texts with mistakes in them.

use super::meaning;
use crate::prelude::*;
use crate::report::{Diagnostic, Severity};
use crate::syntax::{format, read_program, read_theorem};

/// Each source, and below it each message with the text that it points at.
fn dump(sources: &[&str], read: fn(&str) -> Vec<Diagnostic>) -> String {
    let mut text = String::new();
    for source in sources {
        text += &format!("{source}\n");
        let diagnostics = read(source);
        assert!(!diagnostics.is_empty(), "{source}");
        for each in diagnostics {
            let (span, severity) = (each.span, each.severity);
            let marked = &source[span.start as usize..span.end as usize];
            let fix = each
                .fix
                .map(|fix| format!(" -> {fix:?}"))
                .unwrap_or_default();
            text += &format!(
                "  {severity:?} {}:{} {marked:?}{fix}\n",
                span.line, span.column
            );
            text += &format!("    {}\n", each.message);
        }
        text.push('\n');
    }
    text
}

fn errors(source: &str) -> Vec<Diagnostic> {
    let reading = read_program(source);
    assert!(reading.value.is_none(), "{source}");
    reading.diagnostics
}

#[test]
fn expressions() {
    let sources = [
        "x := 0 { x >= 0 ^ y >= 0 }",
        "x := 0 { x>=0^y>=0 }",
        "x := 0 { (x > 0) ^ (y > 0) }",
        "x := 0 { even x ^ y > 0 }",
        "x := 2i + 1 { True }",
        "x := fib 2n { True }",
        "x := 2(a + b) { True }",
        "x := (a + b)(a - b) { True }",
        "x := n(n + 1) { True }",
        "x := a[1, 2]; y := a[0..n]; z := a.length { True }",
        "a[i][j] := 0; x := a[0 { True }",
        "x := 1 { x = 1 + 2 + … + n }",
        "x := 1.5 { True }",
        "x := (a + b { True }",
        "x := a + b) { True }",
        "x := a + { True }",
        "x := a $ b { x \u{7} 1 }",
        "x := 1 { x := 1 }",
        "x := 1 { x =< 1 /\\ 2 | x }",
        "x := 1 { 2 | x }",
        "x := 1 { x => 0 }",
        "x := 1 { a <> b <> x }",
        "x := fib n²; y := n!! { True }",
        "x := IF a > 0 THEN 1 { True }",
        "x := CASE a OF Zero -> 1 | True -> 2 { True }",
        "x := y++ + 1 { True }",
        "y := 1 { y*x!=n! }",
        "x := 1 { ∀ a, b · a = a · b }",
    ];
    insta::assert_snapshot!(dump(&sources, errors));
}

#[test]
fn statements() {
    let sources = [
        "",
        "{ n > 0 } x := 1",
        "x := 1 y := 2 { True }",
        "x == 1 { True }",
        "x := 1 // one\u{2028}x := 2\n{ x = 1 }",
        "end := 1; x := all + 1 { True }",
        "WHILE x < n DO\n  x := x + 1;\n  y := y * k\n{ y = k ^ n }",
        "WHILE x < n DO { x <= n }\n  x := x + 1; y := y * k\n{ y = k ^ n }",
        "if a < b then\n  x := 1\n  y := 2\nelse\n  x := 2\n{ x > 0 }",
        "while x < n:\n    x = x + 1\n{ x = n }",
        "WHILE x < n DO { x = n }",
        "while (x < n); x++ { x = n }",
        "WHILE x < n DO BEGIN x := x + 1 { x = n }",
        "while (x < n) { x++; { x = n }",
        "x := 1 od { x = 1 }",
        "x := 1 { x = 1",
        "x := 1 /* note { x = 1 }",
        "while a > 0 do if b > 0 then x := 1; y := 2 end { True }",
        "IF a > 0 THEN x := 1; y := 2 ELSE x := 2 { True }",
        "x := 0; while x < n { y = x } \nx := x + 1 od { True }",
        "while (x < n) { y = 2 * x } { x = x + 1 } { x = n }",
        "x := 0; { x = 0; } y := 1 { True }",
        "method Power(n) { x := 1; } { True }",
        "x := 0; VAR t; t := 1 { True }",
        "x, y := 1; x, x := 1, 2 { True }",
        "x, x := 1, 2 { True }",
        "for i := 1 to n do n := n - 1 { True }",
        "for i := n downto 0 do s := s + i { True }",
        "for i in 0..n do s := s + i { True }",
        "int t = 0; while (t < n) { int t = 1; } { t = 0 }",
        "a, x := 0, 5; if (a == 0) { int x = 1; a = x; } { x == 1 }",
        "{ max(a, i) < 3 } for (int i = 0; i < 7; i++) { a = a; } { i >= 7 }",
        "BEGIN VAR x; if (a == 0) { int x = 1; } END { True }",
        "if (a == 0) { int x = 1; } x = 5; if (a == 0) { int x = 1; } { x == 1 }",
        "BEGIN VAR t := 1; SKIP END { t = 1 }",
        "int x; x = 1; return x; { True }",
        "repeat x := x + 1 { True }",
        "do x := x + 1 while x < n { True }",
        "do x > 0 -> x := x - 1 [] y > 0 -> { True }",
        "if x > 0 -> [] y > 0 -> y := 0 fi { True }",
        "x := 1 [] y > 0 -> y := 0 { True }",
        "IF x > 0 THEN BREAK { True }",
        "for (i = 0; i < n; i++) { continue; } { True }",
        "WHILE x > 0 DO VARIANT x VARIANT y x := x - 1 { True }",
        "for i ← 1 to length(A) do s ← s + A[i] { True }",
        "var a : array [1..n] of integer; x := a[1] { True }",
        "var n : nat; x := -1 { x < n }",
        "{ initialise } x := 1 { True }",
        "x := (x > 0) loops { True }",
        "x := 1; requires x > 0 { True }",
        "invariant x > 0; x := 1 { True }",
    ];
    insta::assert_snapshot!(dump(&sources, errors));
}

#[test]
fn types() {
    let sources = [
        "flag := True; flag := x + 1 { True }",
        "x := a[0]; y := a + 1; z := len x { a[0][1] = 0 }",
        "x := sum n + n { sorted a b }",
        "x := (SUM k : k > 0 : k) { True }",
        "x := (MAX k : k < n /\\ even k : k) { True }",
        "BEGIN VAR t; { old(t) = 0 } END { True }",
        "x := 1 { f 0 } WHERE f k = old(x) = k",
        "int x = -7; x = x / 2; { x = -3 }",
        "WHILE x DO x := x - 1 { x + 1 }",
        "x := lcm a b { True }",
        "x := gcd a + 1; y := fib a b { True }",
        "x := f 1 { True } WHERE f a = f",
        "x := 1 { f = f } WHERE f a = a",
        "IF EX k. n = 2 * k THEN x := 1 { True }",
        "IF p n THEN x := 1 { p n } WHERE p a = q a; q a = ALL k. k >= a",
        "x := 1 { True } WHERE f a a = a; f b = b",
        "x := 1 { True } WHERE f 0 = 1; f m = m",
        "c := 1 { True } WHERE c = 2",
    ];
    insta::assert_snapshot!(dump(&sources, errors));
}

#[test]
fn names() {
    let sources = [
        "x\u{304} := 1 { True }",
        "x := 1 { x\u{200d} = 1 }",
        "ĳ := 1; ij := 2 { True }",
        "x := 1 { x = sun(n) } WHERE sum m = m",
        "x := fbi n + GCD(a, b) + factorial(n) { True }",
        "x := add 1 2 + minus 2 1 + mid 1 3 { True }",
        "whlie x < n do\n  x := 2x\n{ x = n }",
        "ned := 1; base := 2i; x := when + { True }",
    ];
    insta::assert_snapshot!(dump(&sources, errors));
}

#[test]
fn a_misspelt_keyword_is_named() {
    let source = "x := 0;\nwhile x < n do\n  BEGIN\n    if x > k then y := k else skip;\n    \
        x := x + k\n  END\n{ f x }\nwhere f a = true";
    for (keyword, slip) in [
        ("while", "whlie"),
        ("while", "whille"),
        ("do", "doo"),
        ("BEGIN", "BEGN"),
        ("if", "ig"),
        ("then", "than"),
        ("else", "esle"),
        ("skip", "skp"),
        ("END", "EDN"),
        ("where", "were"),
    ] {
        let errors = errors(&source.replace(keyword, slip));
        let message = format!("`{slip}` is not a keyword. Did you mean `{keyword}`?");
        assert_eq!(errors[0].message, message);
        assert_eq!(errors[0].fix.as_deref(), Some(keyword));
    }
}

#[test]
fn formatting_names_a_misspelt_first_word_too() {
    let source = "whlie i < n do i := i + 1 { i = n }";
    assert_eq!(format(source).diagnostics, errors(source));
}

#[test]
fn theorems() {
    let sources = [
        "",
        "n + 1",
        "f n = 0",
        "twice f 0 = 0 WHERE twice g x = g (g x)",
        "a = b; b = a",
    ];
    insta::assert_snapshot!(dump(&sources, |source| read_theorem(source).diagnostics));
}

#[test]
fn several_errors_at_once() {
    let sources = [
        "x := 1.5;\ny := 2i;\nWHILE x < DO\n  BEGIN z := y[1]; b := ~1 END\n{ x > 0 ^ y > 0 }",
        "WHILE x < n DO\n  BEGIN z := y[1]; b := ~1 END\n{ x > 0 ^ y > 0 }\nWHERE f a = a +; g b = b",
    ];
    insta::assert_snapshot!(dump(&sources, errors));
}

#[test]
fn warnings() {
    let sources = [
        "total := n { totl = n }",
        "x := n { x = N }",
        "q := (a + 1) // 2 # half\n{ q > 0 }",
        "WHILE x < n DO x := x + 1;\n  y := y * k\n{ y > 0 }",
        "WHILE x < n DO\n  BEGIN x := x + 1 END;\ny := x\nEND\n{ y = n }",
        "x := 0; х := х + 1 { x = 1 }",
        "x := n // 2\n{ x <= n }",
        "// pre: n > 0\nx := n\n//@ assert x > 1;\n/* { x = n } */ // the invariant is plain\n{ x > 0 }",
        "while !x > 0 do x := x - 1 done { x = 0 }",
        "for i := 0 to n { s := s + 1; } { s > 0 }",
        "p = p ^ 1; assert(p ^ 2 == 1);",
        "WHILE x < n DO { I /\\ x <= n } x := x + 1 { x = n }",
        "for (i = n; i >= 0; i--) s += i; { s = 0 }",
        "IF a > 0 THEN\n  IF b > 0 THEN x := 1\nELSE x := 2\n{ x > 0 }",
    ];
    insta::assert_snapshot!(dump(&sources, |source| {
        let reading = read_program(source);
        assert!(reading.value.is_some(), "{source}");
        reading.diagnostics
    }));
}

#[test]
fn fixes_give_the_program_that_was_meant() {
    let cases = [
        ("x := 0 { x >= 0 ^ x < 1 }", "x := 0 { x >= 0 /\\ x < 1 }"),
        ("x := 0 { (x >= 0)^even x }", "x := 0 { x >= 0 /\\ even x }"),
        (
            "x := 2i + 3(a + b) { True }",
            "x := 2 * i + 3 * (a + b) { True }",
        ),
        ("x := 1 y := 1 { x := y }", "x := 1; y := 1 { x = y }"),
        (
            "while x < n:\n  x = x + 1\n  if x > 2:\n    y = 1\n    z = 2\nw = 0\n{ x = n }",
            "WHILE x < n DO BEGIN x := x + 1; IF x > 2 THEN BEGIN y := 1; z := 2 END END; w := 0 { x = n }",
        ),
    ];
    for (mistaken, meant) in cases {
        let mut source = String::from(mistaken);
        for _ in 0..10 {
            let mut diagnostics = read_program(&source).diagnostics.into_iter();
            if let Some(error) = diagnostics.find(|each| each.severity == Severity::Error) {
                let range = error.span.start as usize..error.span.end as usize;
                source.replace_range(range, &error.fix.expect(&error.message));
            }
        }
        assert_eq!(meaning(&source), meaning(meant));
    }
}
