//! Deriving: what it proves without guessing, how its invariants read, and how it is told.

use loopstill_core::playground::{self, Request};
use loopstill_core::{Method, Run, Verdict, check, verify};
use loopstill_tests::{corpus, corpus_file, programs};
use serde_json::{Value, json};

fn derive(source: &str) -> Run {
    verify(source, &Method::Derive.into())
}

fn invariants(source: &str) -> Vec<String> {
    let run = derive(source);
    assert_eq!(run.verdict, Verdict::Proved, "{source}: {:?}", run.reason);
    run.loops
        .into_iter()
        .map(|each| each.invariant.unwrap())
        .collect()
}

/// The derivation as the page gets it.
fn derivation(source: &str, method: &str) -> Value {
    let request = json!({ "verify": { "source": source, "options": { "method": method } } });
    let request: Request = serde_json::from_value(request).unwrap();
    serde_json::to_value(playground::answer(request, &|_| {})).unwrap()["derivation"].take()
}

fn all<'v>(value: &'v Value, field: &str) -> &'v [Value] {
    value[field].as_array().unwrap()
}

fn kinds(derivation: &Value) -> Vec<&str> {
    let steps = all(derivation, "steps").iter();
    steps
        .map(|step| step["picture"]["kind"].as_str().unwrap())
        .collect()
}

fn unproved(folder: &str) -> Vec<String> {
    let mut names = Vec::new();
    for sample in corpus(folder) {
        match derive(&sample.source).annotated {
            Some(annotated) => {
                assert_eq!(check(&annotated).verdict, Verdict::Proved, "{annotated}")
            }
            None => names.push(sample.name),
        }
    }
    names
}

#[test]
fn all_textbook_exercises_but_one_are_derived() {
    assert_eq!(unproved("valid"), ["valid/linear/distance.imp"]);
}

#[test]
fn three_quarters_of_the_further_exercises_are_derived() {
    let missed = unproved("more");
    assert!(missed.len() * 4 <= corpus("more").len(), "{missed:#?}");
}

#[test]
fn each_part_gives_the_invariant_of_a_textbook() {
    let cases: [(&str, &[&str]); 10] = [
        ("valid/exponential/odd-part", &["n = 2 ^ twos * m"]),
        ("valid/functions/factorial-up", &["f = fact k"]),
        (
            "valid/functions/fibonacci-pair",
            &[r"k <= n /\ cur = fib k /\ nxt = fib (k + 1)"],
        ),
        ("valid/exponential/fast-power", &["acc * sq ^ bits = a ^ n"]),
        (
            "valid/classic/binary-product",
            &["acc + weight * u * v = m * n"],
        ),
        (
            "valid/classic/manna-division",
            &[r"d * quo + rem + todo = n /\ rem < d"],
        ),
        (
            "more/polynomial/sqrt-by-odd-numbers",
            &[r"t = 2 * a + 1 /\ s = (a + 1) ^ 2 /\ a * a <= n"],
        ),
        (
            "more/polynomial/sqrt-by-bisection",
            &[r"lo * lo <= n /\ n < hi * hi"],
        ),
        (
            "valid/nested/multiply-by-increments",
            &[
                r"r <= rows /\ cells = cols * r",
                r"c <= cols /\ cells = cols * r + c",
            ],
        ),
        ("paper/example-4", &[r"x <= n /\ y = k ^ x"]),
    ];
    for (name, expected) in cases {
        assert_eq!(
            invariants(&corpus_file(&format!("{name}.imp"))),
            expected,
            "{name}"
        );
    }
}

#[test]
fn arrays_get_ranges_and_aggregates_in_every_language() {
    for (name, part) in [
        ("sum.imp", "s = (SUM k : 0 <= k < i : a[k])"),
        ("sum.py", "s == sum(xs[:index])"),
        ("count.imp", "c = (COUNT k : 0 <= k < i : a[k] = x)"),
        ("maximum.py", "best == max(xs[:i])"),
        ("maximum-index.c", "0 <= k < i ==> a[k] <= a[best]"),
        ("fill.imp", "ALL k. 0 <= k < i => a[k] = v"),
        ("copy-down.imp", "ALL k. i <= k < len a => b[k] = a[k]"),
        ("copy.c", "0 <= k < i ==> spare[k] == from[k]"),
        ("search-guard.imp", "ALL k. 0 <= k < i => a[k] <> x"),
        ("search-break.py", "not any(xs[k] == v for k in range(i))"),
        ("search-return-down.c", "i < k < n ==> a[k] != x"),
        (
            "search-whole.dfy",
            "seen <==> (exists k :: 0 <= k < i && a[k] == x)",
        ),
    ] {
        let found = invariants(&corpus_file(&format!("arrays/{name}")));
        assert!(found[0].contains(part), "{name}: {found:?}");
    }
}

#[test]
fn integers_and_jumps_are_within_reach() {
    for body in [
        "assume(n >= 0); int i = 0, s = 0; while (1) { if (i >= n) break; i++; s += i; } assert(2 * s == n * (n + 1));",
        "assume(n >= 1); int i = 0, s = 0; do { s -= 3; i++; } while (i < n); assert(s == -3 * n);",
        "if (n < 0) return; int c = 0; for (int i = 1; i <= n; i++) { if (i % 2 == 1) continue; c++; } assert(c == n / 2);",
        "int i = 0; while (i < n) i++; assert(i == n || n < 0);",
    ] {
        assert_eq!(invariants(&format!("void f(int n) {{ {body} }}")).len(), 1);
    }
}

#[test]
fn what_the_paper_loses_is_kept_by_the_normal_form() {
    for source in [
        "x := 0; s := 0; WHILE x < n DO BEGIN x := 1 + x; s := k + s END { s = n * k }",
        "x := n; p := 1; WHILE x > 0 DO BEGIN x := x - 1; p := p + p + p END { p = 3 ^ n }",
    ] {
        assert_eq!(
            verify(source, &Method::Paper.into()).verdict,
            Verdict::Unknown
        );
        assert_eq!(derive(source).verdict, Verdict::Proved, "{source}");
    }
}

#[test]
fn the_default_leaves_no_junk() {
    for (source, expected) in [
        (
            "INTEGERS { n >= 0 } i := 0; s := 0; WHILE i < n DO BEGIN i := i + 1; s := s + i END { s - (n * n + n) / 2 = 0 }",
            r"i <= n /\ s = (i * i + i) / 2",
        ),
        (
            "i := 0; fact := 1; WHILE i < n DO BEGIN i := i + 1; fact := fact * i END { fact = n! }",
            r"i <= n /\ fact = factorial i",
        ),
    ] {
        let run = verify(source, &Method::Auto.into());
        assert_eq!(run.loops[0].invariant.as_deref(), Some(expected));
    }
}

#[test]
fn a_search_is_told_as_the_paper_tells_it() {
    let told = derivation(&corpus_file("valid/exponential/fast-power.imp"), "derive");
    let turn = ["wlp", "simplification", "embedding", "generalisation"];
    let end = ["renaming", "definition", "closedForm", "requirement"];
    let expected = [&["exit", "rewrite"][..], &turn, &turn, &end].concat();
    assert_eq!(kinds(&told)[..expected.len()], expected);
    assert_eq!(all(&all(&told, "searches")[0], "approximations").len(), 5);
}

#[test]
fn no_route_guesses_repeats_a_search_or_is_long() {
    for sample in corpus("valid") {
        let told = derivation(&sample.source, "derive");
        let kinds = kinds(&told);
        assert!(
            !kinds.contains(&"candidates") && kinds.len() <= 50,
            "{}: {kinds:?}",
            sample.name
        );
        let searches = all(&told, "searches");
        for (place, search) in searches.iter().enumerate() {
            let is_same = |other: &Value| {
                other["loop"] == search["loop"] && other["stage"] == search["stage"]
            };
            assert!(!searches[..place].iter().any(is_same), "{}", sample.name);
            // Each approximation is the result of a step of its own.
            let steps = Vec::from_iter(
                all(search, "approximations")
                    .iter()
                    .map(|it| it["step"].as_u64()),
            );
            assert!(
                steps.is_sorted_by(|one, next| one < next),
                "{}: {steps:?}",
                sample.name
            );
        }
    }
}

#[test]
fn the_default_searches_an_inner_loop_once() {
    let told = derivation(&corpus_file("paper/example-3-bare.imp"), "auto");
    assert_eq!(all(&told, "searches").len(), 2);
}

#[test]
fn a_function_in_disguise_goes_to_the_distiller() {
    let source = corpus_file("valid/functions/digit-sum.imp");
    assert_eq!(
        derivation(&source, "derive")["steps"],
        derivation(&source, "distil")["steps"]
    );
}

#[test]
fn a_failure_names_what_the_body_does_not_keep() {
    let run = derive(&corpus_file("valid/linear/distance.imp"));
    assert!(
        run.reason
            .unwrap()
            .contains("does not keep `a >= b => d = a - b`")
    );
}

#[test]
fn no_wrong_program_is_derived() {
    for sample in [corpus("invalid"), corpus("traps")].into_iter().flatten() {
        assert_ne!(
            derive(&sample.source).verdict,
            Verdict::Proved,
            "{}",
            sample.name
        );
    }
}

#[test]
fn generated_programs_are_told_without_a_fault() {
    for source in programs::generated(100) {
        assert!(
            !kinds(&derivation(&source, "derive")).is_empty(),
            "{source}"
        );
    }
}
