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
    for name in ["1", "2", "3"] {
        assert_eq!(
            verify(&example(name), &Method::Auto.into()).loops,
            by_paper(&example(name)).loops
        );
    }
    // The inner postcondition is derived, and then the searches are those of Example 3.
    let approximations =
        |run: Run| Vec::from_iter(run.loops.into_iter().map(|it| it.approximations));
    assert_eq!(
        approximations(verify(&example("3-bare"), &Method::Auto.into())),
        approximations(by_paper(&example("3")))
    );
}

#[test]
fn example_4_loses_y_which_deriving_keeps() {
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

/// The same program over the integers, with the precondition that its inputs are not negative.
fn twin(source: &str) -> String {
    let code = Vec::from_iter(source.lines().filter(|line| !line.starts_with("//"))).join("\n");
    let is_input = |name: &&str| !code.contains(&format!("{name} :="));
    let inputs = ["a", "b", "c", "k", "m", "n"].into_iter().filter(is_input);
    let signs = Vec::from_iter(inputs.map(|name| format!("{name} >= 0"))).join(r" /\ ");
    match code.strip_prefix('{') {
        Some(rest) => format!(r"INTEGERS {{ {signs} /\{rest}"),
        None => format!("INTEGERS {{ {signs} }} {code}"),
    }
}

#[test]
fn a_twin_over_the_integers_has_the_same_search_and_verdict() {
    let examples = ["1", "2", "3", "3-bare", "4"].map(example);
    for source in examples.iter().map(String::as_str).chain(SIMILAR) {
        let (natural, integral) = (by_paper(source), by_paper(&twin(source)));
        assert_eq!(
            natural.verdict, integral.verdict,
            "{source}: {:?}",
            integral.reason
        );
        // An earlier loop may have to pass a sign on to a later one.
        let last = |run: &Run| run.loops.last().unwrap().approximations.clone();
        assert_eq!(last(&natural), last(&integral), "{source}");
    }
    assert_eq!(
        invariants(&by_paper(&twin(&example("1")))),
        [r"0 <= x /\ x <= n /\ y = k ^ x"]
    );
    let derived = verify(&twin(&example("4")), &Method::Auto.into());
    assert_eq!(derived.verdict, Verdict::Proved);
}

#[test]
fn no_sign_is_taken_for_granted() {
    let run = by_paper(
        "INTEGERS x := n; s := 0; WHILE x > 0 DO BEGIN s := s + x % 2; x := x / 2 END { s >= 0 /\\ x <= n }",
    );
    assert_eq!(run.loops[0].approximations[0], r"x <= 0 /\ x <= n");
    let falling =
        "INTEGERS x := n; y := 0; WHILE x > 0 DO BEGIN x := x - 1; y := y + 1 END { y = n }";
    assert_eq!(by_paper(falling).verdict, Verdict::Refuted);
}

#[test]
fn negative_numbers_jumps_truth_values_and_arrays_are_within_reach() {
    for program in [
        "{ n >= 0 } i := n - 1; s := 0; WHILE i >= 0 DO BEGIN s := s + k; i := i - 1 END { s = k * n }",
        "{ n >= -3 } i := -3; s := 0; WHILE i < n DO BEGIN s := s - 2; i := i + 1 END { s = -2 * (n + 3) }",
        "{ n >= 0 } x := 0; y := 1; WHILE True DO BEGIN IF x >= n THEN BREAK; x := x + 1; y := y * k END { y = k ^ n }",
        "{ n >= 1 } x := 0; y := 0; WHILE True DO BEGIN x := x + 1; y := y + k; IF x >= n THEN BREAK END { y = k * n }",
        "{ n >= 0 } x := 0; y := 0; WHILE x < n DO BEGIN x := x + 1; IF k = 0 THEN CONTINUE; y := y + k END { x = n }",
        "{ n >= 0 } x := 0; y := 0; WHILE x < n DO BEGIN IF k = 0 THEN RETURN; x := x + 1; y := y + k END { y = n * k }",
        "{ n >= 0 } x := 0; y := 0; WHILE x < n DO BEGIN VAR d; ASSUME d > 0; x := x + 1; y := y + 2 END { y = 2 * n }",
        "{ n >= 0 } x := 0; ok := True; WHILE x < n DO BEGIN x := x + 1; ok := x <= n END { ok /\\ x = n }",
        "i := 0; s := 0; WHILE i < len a DO BEGIN s := s + a[i]; i := i + 1 END { s = (SUM k : 0 <= k < len a : a[k]) }",
    ] {
        let run = by_paper(&format!("INTEGERS {program}"));
        assert!(!invariants(&run).is_empty(), "{program}");
    }
}

#[test]
fn a_search_that_returns_early_gets_a_tidy_invariant() {
    let run = by_paper(
        r"INTEGERS i := 0; WHILE i < len a DO BEGIN IF a[i] = x THEN BEGIN r := i; RETURN END; i := i + 1 END;
          r := -1 { r >= 0 \/ (ALL k : 0 <= k < len a : a[k] <> x) }",
    );
    assert_eq!(
        invariants(&run),
        [r"0 <= i /\ i <= len a /\ (ALL k. 0 <= k < i => a[k] <> x)"]
    );
}

#[test]
fn a_loop_that_stores_stops_the_method_with_a_reason() {
    let run = by_paper(
        "INTEGERS i := 0; WHILE i < len a DO BEGIN a[i] := i; i := i + 1 END { (ALL k : 0 <= k < len a : a[k] = k) }",
    );
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(run.reason.unwrap().contains("for numbers only"));
}

#[test]
fn an_invariant_names_no_local_outside_its_block() {
    let source = "i := 0; WHILE i < n DO i := i + 1;
        BEGIN VAR t; t := i / t; j := 0; WHILE j < t DO j := j + 1 END { i = n }";
    assert_eq!(invariants(&by_paper(source))[0], "i <= n");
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
