//! Seeded small programs with loops, and changes to existing ones.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// The same `count` programs on every call. Few of them are right.
pub fn generated(count: usize) -> Vec<String> {
    let (strategy, mut runner) = (program(), TestRunner::deterministic());
    (0..count)
        .map(|_| strategy.new_tree(&mut runner).unwrap().current())
        .collect()
}

fn one_of(choices: &'static [&'static str]) -> impl Strategy<Value = String> + Clone {
    proptest::sample::select(choices).prop_map(String::from)
}

fn expression() -> impl Strategy<Value = String> + Clone {
    one_of(&["x", "y", "z", "n", "k", "0", "1", "2"]).prop_recursive(2, 5, 2, |inner| {
        (
            inner.clone(),
            one_of(&["+", "+", "-", "*", "/", "%"]),
            inner,
        )
            .prop_map(|(left, op, right)| format!("({left} {op} {right})"))
    })
}

fn condition() -> impl Strategy<Value = String> + Clone {
    (
        one_of(&["x", "y", "z"]),
        one_of(&["<", "<=", ">", ">=", "=", "<>"]),
        expression(),
    )
        .prop_map(|(left, op, right)| format!("{left} {op} {right}"))
}

fn statement() -> impl Strategy<Value = String> {
    let assignment = (
        one_of(&["x", "y", "z"]),
        one_of(&["+", "+", "*", "-", "/"]),
        expression(),
    )
        .prop_map(|(name, op, value)| format!("{name} := {name} {op} {value}"));
    assignment.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            5 => (inner.clone(), inner.clone()).prop_map(|(first, second)| format!("BEGIN {first}; {second} END")),
            2 => (condition(), inner.clone(), inner.clone())
                .prop_map(|(test, then, otherwise)| format!("IF {test} THEN BEGIN {then} END ELSE {otherwise}")),
            1 => (condition(), inner.clone()).prop_map(|(guard, body)| format!("WHILE {guard} DO {body}")),
            1 => inner.prop_map(|body| format!("BEGIN VAR z; {body} END")),
        ]
    })
}

fn program() -> impl Strategy<Value = String> {
    let guard = prop_oneof![3 => one_of(&["x < n", "x <= n", "x <> n"]), 1 => condition()];
    (expression(), guard, statement(), condition()).prop_map(|(start, guard, body, post)| {
        format!("x := 0; y := {start}; WHILE {guard} DO BEGIN x := x + 1; {body} END {{ {post} }}")
    })
}

/// The program with one change each: a constant, an operator, the order of two statements, or a
/// conjunct dropped. A mutant need not read back.
pub fn mutants(source: &str) -> Vec<String> {
    const SWAPS: [(&str, &str); 12] = [
        (" + ", " - "),
        (" - ", " + "),
        (" * ", " + "),
        (" / ", " % "),
        (" < ", " <= "),
        (" <= ", " < "),
        (" > ", " >= "),
        (" >= ", " > "),
        (" <> ", " < "),
        (" 0", " 1"),
        (" 1", " 2"),
        (" 2", " 3"),
    ];
    let code: Vec<&str> = source
        .lines()
        .filter(|line| !line.starts_with("//"))
        .collect();
    let code = code.join("\n");
    let splice =
        |from: usize, to: usize, text: &str| format!("{}{text}{}", &code[..from], &code[to..]);
    let mut mutants = Vec::new();
    for (old, new) in SWAPS {
        mutants.extend(
            code.match_indices(old)
                .map(|(at, _)| splice(at, at + old.len(), new)),
        );
    }
    for (at, _) in code.match_indices(" /\\ ") {
        let rest = &code[at + 4..];
        let length = [" /\\ ", " }", " DO", " THEN"]
            .iter()
            .filter_map(|end| rest.find(end))
            .min();
        mutants.extend(length.map(|length| splice(at, at + 4 + length, "")));
    }
    let assignments: Vec<(usize, usize)> = code
        .match_indices(" := ")
        .map(|(at, _)| assignment_around(&code, at))
        .collect();
    for pair in assignments.windows(2).filter(|pair| {
        code.get(pair[0].1..pair[1].0)
            .is_some_and(|gap| gap.trim() == ";")
    }) {
        let [first, second] = [pair[0], pair[1]].map(|(from, to)| &code[from..to]);
        mutants.push(splice(pair[0].0, pair[1].1, &format!("{second}; {first}")));
    }
    mutants
}

fn assignment_around(code: &str, at: usize) -> (usize, usize) {
    let from = code[..at]
        .rfind(char::is_whitespace)
        .map_or(0, |space| space + 1);
    let length = [";", "\n", " END", " ELSE"]
        .iter()
        .filter_map(|end| code[at..].find(end))
        .min();
    (from, length.map_or(code.len(), |length| at + length))
}
