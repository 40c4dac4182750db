//! What valid texts are read as.

use super::meaning;
use crate::notation::ascii_with;
use crate::prelude::*;
use crate::syntax::testing::{expression, program, term, value};
use crate::syntax::{Type, read_assertion};
use crate::term::Name;

/// Each source, and below it what it is read as.
fn dump(sources: &[&str], read: impl Fn(&str) -> String) -> String {
    let entries = sources
        .iter()
        .map(|source| format!("{source}\n  {}\n", read(source)));
    entries.collect::<Vec<_>>().join("\n")
}

#[test]
fn precedence() {
    let sources = [
        "a - b - c + d",
        "a * b / c % d",
        "a ^ b ^ c * d",
        "Succ Succ a ^ 2",
        "p /\\ q /\\ r \\/ s",
        "p => q => r <=> s",
        "~a = b /\\ p",
        "p /\\ EX k. k = n \\/ q",
        "1 + IF p THEN a ELSE b + 2",
        "(a < b) = p /\\ p <> q",
        "CASE n OF Succ m -> m | Zero -> Zero",
        "case p of false -> 1 | TRUE -> 2",
    ];
    insta::assert_snapshot!(dump(&sources, |source| format!("{:?}", term(source))));
}

#[test]
fn definitions_are_lifted() {
    let sources = [
        "f n WHERE f m = IF m = 0 THEN 1 ELSE k * f (m - 1)",
        "f 1 WHERE f k = g k; g a = a + k",
        "ALL k. (f 1 = k WHERE f a = a + k)",
        "f 1 WHERE f a = (g 2 WHERE g b = a + b + f c)",
        "twice (add 1) 2 WHERE twice f x = f (f x); add a b = a + b",
        "twice Succ 0 + twice fib 3 WHERE twice f x = f (f x)",
        "(add 1) 2 + c WHERE add a = \\b. a + b; c = 5",
        "(f 1 WHERE f a = a) + (f 2 WHERE f b = b) + (f 3 WHERE f a = 0)",
        "(f 1 WHERE f a = a) + f",
        "fact + n! + max max 1",
        "n! + fact n WHERE fact a = 0",
        "odd (gcd(a, b)) WHERE gcd x y = min x y",
    ];
    insta::assert_snapshot!(dump(&sources, |source| {
        let read = expression(source);
        ascii_with(&read.term, &read.definitions)
    }));
}

#[test]
fn programs() {
    let sources = [
        "{ x = 0 }",
        "{ x = 0 } { x < 1 }",
        "{ True } { x = 0 } x := 1; { x = 1 }; BEGIN BEGIN SKIP; END END { x = 1 }",
        "IF a = 0 THEN IF b = 0 THEN x := 1 ELSE x := 2 { x > 0 }",
        "WHILE x < n DO x := x + 1; y := x { y = n }",
        "BEGIN VAR x y x := y; BEGIN VAR x; y := x END END { x = 0 }",
        "BEGIN VAR t; a := t END; BEGIN VAR t; b := t END { a = b }",
        "BEGIN VAR k; y := f k END { y = 0 } WHERE f a = a + k",
        "max := max(a, max) { max >= a }",
        "sum := sum n { sum = sum n } WHERE sum m = m",
    ];
    insta::assert_snapshot!(dump(&sources, meaning));
}

#[test]
fn expressions_have_types() {
    assert_eq!(expression("x").kind, Type::Nat);
    assert_eq!(expression("IF p THEN q ELSE x > 0").kind, Type::Bool);
    let predicate = Type::Function(Box::new(Type::Nat), Box::new(Type::Bool));
    assert_eq!(expression("\\x. x > 0").kind, predicate);
}

#[test]
fn built_in_functions_have_their_usual_values() {
    let facts = "min 2 3 = 2 /\\ max 2 3 = 3 /\\ gcd 12 18 = 6 /\\ fib 10 = 55 /\\ 5! = 120 \
        /\\ even 0 /\\ ~even 3 /\\ odd 3 /\\ ~odd 4";
    let read = expression(facts);
    let budget = crate::budget::Budget::new(100_000);
    let holds = crate::eval::truth(&read.term, &Map::new(), &read.definitions, &budget);
    assert!(matches!(holds, Ok(true)));
}

#[test]
fn an_assertion_is_read_in_a_programs_scope() {
    let scope = program("y := 1 { y = power n } WHERE power m = k ^ m");
    let read = |source| {
        let assertion = value(read_assertion(source, &scope), source);
        ascii_with(&assertion.term, &assertion.definitions)
    };
    let expected = "y = power k n WHERE power k m = k ^ m";
    assert_eq!(read("y = power n"), expected);
    assert_eq!(read("{ y = power k n }"), expected);
    assert_eq!(
        read("even (f y) WHERE f a = power a"),
        "even (f k y) WHERE power k m = k ^ m; f k a = power k a; even m = m % 2 = 0"
    );
    assert!(read_assertion("y + 1", &scope).value.is_none());
    let stranger = read_assertion("z = 0", &scope).diagnostics;
    assert_eq!(stranger[0].message, "The program has no variable `z`.");
}

#[test]
fn spans_cover_their_parts() {
    let source = "é := 0;\nWHILE é ≤ n DO { 𝑛 ≥ 0 }\n  é := f é\n{ é > n }\nWHERE f a = a + 1";
    let read = program(source);
    let units: Vec<u16> = source.encode_utf16().collect();
    let describe = |span: crate::program::Span| {
        let text = &source[span.start as usize..span.end as usize];
        assert_eq!(
            String::from_utf16(&units[span.from as usize..span.to as usize]).unwrap(),
            text
        );
        (span.line, span.column, text)
    };
    let repetition = read.loops()[0];
    assert_eq!(describe(repetition.head), (2, 1, "WHILE é ≤ n DO"));
    assert_eq!(
        describe(repetition.invariant.as_ref().unwrap().span),
        (2, 16, "{ 𝑛 ≥ 0 }")
    );
    assert_eq!(describe(repetition.body.span), (3, 3, "é := f é"));
    assert_eq!(describe(read.postcondition.span), (4, 1, "{ é > n }"));
    assert_eq!(describe(read.origins[&Name::new("f")].span), (5, 7, "f"));
}
