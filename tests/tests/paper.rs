//! The paper's method gives the paper's equations, and gives them from general rules.

use loopstill_core::{Method, Run, Verdict, check, verify};
use loopstill_tests::{corpus_file, programs};
use std::collections::BTreeMap;

fn by_paper(source: &str) -> Run {
    verify(source, &Method::Paper.into())
}

fn example(name: &str) -> String {
    corpus_file(&format!("paper/example-{name}.imp"))
}

fn words(text: &str) -> Vec<String> {
    text.replace('(', " ( ")
        .replace(')', " ) ")
        .split_whitespace()
        .map(String::from)
        .collect()
}

/// Asserts that the two lists are the same but for a one-to-one renaming of the open names.
fn assert_renaming(expected: &[String], found: &[String], is_open: impl Fn(&str) -> bool) {
    let (expected_words, found_words) = (words(&expected.join(" ; ")), words(&found.join(" ; ")));
    let (mut forth, mut back) = (BTreeMap::new(), BTreeMap::new());
    let agree = expected_words.iter().zip(&found_words).all(|(old, new)| {
        (old == new || is_open(old))
            && *forth.entry(old).or_insert(new) == new
            && *back.entry(new).or_insert(old) == old
    });
    assert!(
        agree && expected_words.len() == found_words.len(),
        "expected {expected:#?}\nfound {found:#?}"
    );
}

fn invariants(run: &Run) -> Vec<&str> {
    assert_eq!(run.verdict, Verdict::Proved, "{:?}", run.reason);
    assert_eq!(
        check(run.annotated.as_ref().unwrap()).verdict,
        Verdict::Proved
    );
    run.loops
        .iter()
        .map(|each| each.invariant.as_deref().unwrap())
        .collect()
}

#[test]
fn all_23_equations_come_out() {
    let table = corpus_file("paper/approximations.tsv");
    let mut expected: BTreeMap<(&str, usize), Vec<String>> = BTreeMap::new();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        let [file, index, _, equation] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        expected
            .entry((file, index.parse().unwrap()))
            .or_default()
            .push(equation.into());
    }
    assert_eq!(expected.values().map(Vec::len).sum::<usize>(), 23);
    for ((file, index), equations) in expected {
        let run = by_paper(&corpus_file(&format!("paper/{file}")));
        assert_renaming(&equations, &run.loops[index].approximations, |word| {
            word.starts_with('_')
        });
        assert_eq!(
            run.loops[index].putative.as_ref(),
            run.loops[index].approximations.last()
        );
    }
}

#[test]
fn the_examples_are_proved_with_the_invariants_of_the_paper() {
    let outer = r"x <= n /\ y = k ^ x";
    for method in [Method::Paper, Method::Auto] {
        let run = |name| verify(&example(name), &method.into());
        assert_eq!(invariants(&run("1")), [outer]);
        assert_eq!(invariants(&run("2")), ["y * z ^ x = k ^ n"]);
        assert_eq!(invariants(&run("3")), [outer, r"z <= k /\ v = y * z"]);
        assert_eq!(invariants(&run("3-bare")), [outer, r"z <= k /\ v = y * z"]);
    }
}

#[test]
fn auto_follows_the_paper_on_its_examples() {
    for name in ["1", "2", "3", "3-bare"] {
        assert_eq!(
            verify(&example(name), &Method::Auto.into()).loops,
            by_paper(&example(name)).loops
        );
    }
}

#[test]
fn example_4_loses_y_until_it_is_repaired() {
    let run = by_paper(&example("4"));
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(run.reason.unwrap().contains("lost `y`"));
    assert!(
        run.diagnostics
            .iter()
            .any(|note| note.message.contains("write `y * k` for `k * y`"))
    );
    assert_eq!(
        invariants(&verify(&example("4"), &Method::Auto.into())),
        [r"x <= n /\ y = k ^ x"]
    );
}

#[test]
fn other_names_give_the_same_trace() {
    let names = [
        ("x", "w"),
        ("y", "acc"),
        ("z", "a_1"),
        ("v", "x"),
        ("k", "v"),
        ("n", "N'"),
    ];
    for name in ["1", "2", "3", "3-bare", "4"] {
        let code: Vec<String> = example(name)
            .lines()
            .skip(1)
            .flat_map(|line| words(&line.replace(';', " ; ")))
            .collect();
        let rename = |word: &String| {
            names
                .iter()
                .find(|pair| pair.0 == word)
                .map_or(word.clone(), |pair| pair.1.into())
        };
        let (original, renamed) = (
            by_paper(&example(name)),
            by_paper(&code.iter().map(rename).collect::<Vec<_>>().join(" ")),
        );
        assert_eq!(original.verdict, renamed.verdict);
        for (old, new) in original.loops.iter().zip(&renamed.loops) {
            assert_renaming(&old.approximations, &new.approximations, |word| {
                word.starts_with(char::is_alphabetic)
            });
        }
    }
}

const SIMILAR: [&str; 16] = [
    "x := n; y := 1; WHILE x > 0 DO BEGIN x := x - 1; y := y * k END { y = k ^ n }",
    "x := n; y := 1; WHILE x <> 0 DO BEGIN y := y * k; x := x - 1 END { y = k ^ n }",
    "x := n; y := 0; WHILE x >= 1 DO BEGIN y := y + k; x := x - 1 END { y = k * n }",
    "{ n >= m } x := n; y := 0; WHILE x > m DO BEGIN x := x - 1; y := y + 2 END { y = 2 * (n - m) }",
    "{ n >= 1 } x := 1; y := k; WHILE x < n DO BEGIN x := x + 1; y := y * k END { y = k ^ n }",
    "{ n >= 2 } x := 2; y := 1; WHILE x < n DO BEGIN x := x + 1; y := y * k END { y = k ^ (n - 2) }",
    "x := 0; y := c; WHILE x < n DO BEGIN x := x + 1; y := y * 3 END { y = c * 3 ^ n }",
    "x := 0; y := 5; WHILE n > x DO BEGIN y := y + k; x := x + 1 END { 5 + n * k = y }",
    "i := 0; s := 0; WHILE i < n DO BEGIN i := i + 1; s := s + i END { 2 * s = n * (n + 1) }",
    "i := n; s := 0; WHILE i > 0 DO BEGIN s := s + i; i := i - 1 END { s = n * (n + 1) / 2 }",
    "i := 0; s := 0; WHILE i < n DO BEGIN s := s + 2 * i + 1; i := i + 1 END { s = n * n /\\ i = n }",
    "i := 1; f := 1; WHILE i <= n DO BEGIN f := f * i; i := i + 1 END { f = fact n }",
    "i := n; f := 1; WHILE i > 0 DO BEGIN f := f * i; i := i - 1 END { f = fact n }",
    "a := m; b := n; s := 0; WHILE a > 0 DO BEGIN IF a % 2 = 1 THEN s := s + b; a := a / 2; b := b + b END { s = m * n }",
    "i := 0; s := 0; WHILE i < a DO BEGIN s := s + 1; i := i + 1 END; j := 0; WHILE j < b DO BEGIN s := s + 1; j := j + 1 END { s = a + b }",
    "i := 0; s := 0; WHILE i < a DO BEGIN j := 0; WHILE j < b DO BEGIN s := s + 1; j := j + 1 END; i := i + 1 END { s = a * b }",
];

#[test]
fn loops_of_similar_shape_are_proved() {
    let failures: Vec<_> = SIMILAR
        .iter()
        .map(|source| (source, by_paper(source)))
        .filter(|(_, run)| run.verdict != Verdict::Proved)
        .map(|(source, run)| (source, run.reason))
        .collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn each_repair_proves_a_loop_that_the_paper_does_not() {
    for source in [
        "x := 0; s := 0; WHILE x < n DO BEGIN x := 1 + x; s := k + s END { s = n * k }",
        "x := 0; p := 1; WHILE x < n DO BEGIN x := x + 1; p := p + p + p END { p = 3 ^ n }",
    ] {
        assert_eq!(by_paper(source).verdict, Verdict::Unknown, "{source}");
        let run = verify(source, &Method::Auto.into());
        assert_eq!(run.verdict, Verdict::Proved, "{source}");
        assert!(
            run.loops[0].putative.as_ref().unwrap().starts_with("x + v"),
            "{:?}",
            run.loops
        );
    }
}

#[test]
fn a_generalisation_that_only_renames_does_not_stall_the_search() {
    let run = by_paper("x := 0; WHILE x + x < n DO x := x + 1 { x + x >= n }");
    assert!(run.loops[0].putative.is_some(), "{run:#?}");
}

#[test]
fn the_search_always_ends_and_mostly_in_a_renaming() {
    let runs: Vec<Run> = programs::generated(150)
        .iter()
        .map(|source| by_paper(source))
        .collect();
    assert!(runs.iter().all(|run| run.verdict != Verdict::Error));
    let settled = runs
        .iter()
        .filter(|run| run.loops[0].putative.is_some())
        .count();
    assert!(
        settled >= 100,
        "only {settled} searches came to a putative invariant"
    );
}
