//! The automatic method: what it proves, how its invariants read, and what it says when it cannot.

use loopstill_core::playground::{self, Request};
use loopstill_core::{Options, Run, Verdict, check, verify};
use loopstill_tests::{corpus, corpus_file};
use serde_json::{Value, json};

/// Right programs for which no proof is found yet. One that gains a proof must leave this list.
const UNPROVED: [&str; 4] = [
    "more/classic/binomial.imp",
    "more/classic/dijkstra-sqrt.imp",
    "more/classic/ninety-one.imp",
    "more/classic/stein-gcd.imp",
];

fn run(source: &str) -> Run {
    verify(source, &Options::default())
}

fn invariants(source: &str) -> Vec<String> {
    let run = run(source);
    assert_eq!(run.verdict, Verdict::Proved, "{:?}", run.reason);
    let loops = run.loops.into_iter();
    loops.map(|each| each.invariant.unwrap()).collect()
}

/// The steps as the page gets them.
fn steps(source: &str) -> Vec<Value> {
    let request = json!({ "verify": { "source": source, "options": {} } });
    let request: Request = serde_json::from_value(request).unwrap();
    let reply = serde_json::to_value(playground::answer(request, &|_| {})).unwrap();
    reply["derivation"]["steps"].as_array().unwrap().clone()
}

/// A sentence of a step, with its formulas in ASCII.
fn words(text: &Value) -> String {
    let fragments = text.as_array().unwrap().iter();
    fragments
        .map(|piece| piece.as_str().or(piece["ascii"].as_str()).unwrap())
        .collect()
}

fn assert_proves_folder(folder: &str) {
    let mut surprises = Vec::new();
    for sample in corpus(folder) {
        let found = run(&sample.source);
        let rechecked = found.annotated.map(|annotated| check(&annotated).verdict);
        let expected = match UNPROVED.contains(&sample.name.as_str()) {
            true => (Verdict::Unknown, None),
            false => (Verdict::Proved, Some(Verdict::Proved)),
        };
        if (found.verdict, rechecked) != expected {
            surprises.push((sample.name, found.verdict, rechecked, found.reason));
        }
    }
    assert!(surprises.is_empty(), "{surprises:#?}");
}

#[test]
fn textbook_exercises_are_proved_and_the_results_check() {
    assert_proves_folder("valid");
}

#[test]
fn further_exercises_are_proved_and_the_results_check() {
    assert_proves_folder("more");
}

#[test]
fn invariants_read_as_in_a_textbook() {
    let cases = [
        (
            "more/polynomial/alternating-squares",
            r"i <= n /\ s = i * (i + 1) / 2",
        ),
        (
            "more/polynomial/sqrt-by-odd-numbers",
            r"t = 2 * a + 1 /\ s = (a + 1) ^ 2 /\ a * a <= n",
        ),
        (
            "more/polynomial/sqrt-by-bisection",
            r"lo * lo <= n /\ n < hi * hi",
        ),
        ("more/functions/factorial-down", "y * fact z = fact x"),
        (
            "valid/exponential/russian-multiplication",
            "total + doubled * halved = m * n",
        ),
        (
            "valid/functions/fibonacci-pair",
            r"k <= n /\ cur = fib k /\ nxt = fib (k + 1)",
        ),
        ("valid/linear/drain-to-zero", "True"),
    ];
    for (name, expected) in cases {
        assert_eq!(
            invariants(&corpus_file(&format!("{name}.imp"))),
            [expected],
            "{name}"
        );
    }
}

#[test]
fn a_written_invariant_is_kept_and_only_strengthened() {
    let source = r"i := 0; s := 0; t := 1;
        WHILE i < n DO { 0 <= i /\ i * i = s } BEGIN s := s + t; t := t + 2; i := i + 1 END
        { s = n * n }";
    assert_eq!(
        invariants(source),
        [r"0 <= i /\ i * i = s /\ i <= n /\ t = 2 * i + 1"]
    );
}

#[test]
fn good_invariants_from_the_paper_are_left_alone() {
    for example in ["1", "2", "3"] {
        let steps = steps(&corpus_file(&format!("paper/example-{example}.imp")));
        assert!(
            steps
                .iter()
                .all(|step| step["stage"]["credit"] != "Loopstill"),
            "Example {example}"
        );
    }
}

#[test]
fn the_steps_credit_each_stage_and_show_where_a_conjunct_came_from() {
    let steps = steps(&corpus_file("more/polynomial/quotient-by-bisection.imp"));
    let mutation = steps
        .iter()
        .find(|step| step["stage"]["credit"] == "Furia and Meyer (2010)");
    let rows = mutation.unwrap()["picture"]["rows"].as_array().unwrap();
    let row = rows
        .iter()
        .find(|row| row["formula"]["ascii"] == "a < hi * b");
    assert_eq!(
        words(&row.unwrap()["note"]),
        "What is asked for, with hi in place of lo + 1."
    );
}

#[test]
fn an_unknown_says_what_was_tried_and_what_is_missing() {
    // Only a function could say what s holds.
    let source = "i := 0; s := 0;
        WHILE i < n DO BEGIN s := s + i * i % 1009; i := i + 1 END
        { n = 1009 => s % 1009 = 0 }";
    assert_eq!(run(source).verdict, Verdict::Unknown);
    let steps = steps(source);
    let stuck = &steps.last().unwrap()["picture"];
    let tried: Vec<String> = stuck["tried"]
        .as_array()
        .unwrap()
        .iter()
        .map(words)
        .collect();
    assert!(tried.contains(&"Polynomial equations.".into()), "{tried:?}");
    assert!(
        stuck["best"]["ascii"].as_str().unwrap().contains("i <= n"),
        "{}",
        stuck["best"]
    );
    assert!(stuck["open"]["claims"].is_array());
    assert!(
        words(&stuck["suggestion"]).contains("what s holds"),
        "{}",
        stuck["suggestion"]
    );
}

#[test]
fn long_and_deep_programs_are_proved() {
    let count = "i := 0; WHILE i < n DO BEGIN s := s + 1; i := i + 1 END";
    let sequence = format!("s := 0; {} {{ s = 30 * n }}", [count; 30].join("; "));
    assert_eq!(invariants(&sequence)[29], r"s = i + 29 * n /\ i <= n");

    let nest = ["ld", "kc", "jb", "ia"].iter().fold("s := s + 1".to_string(), |body, names| {
        let (counter, limit) = names.split_at(1);
        format!("{counter} := 0; WHILE {counter} < {limit} DO BEGIN {body}; {counter} := {counter} + 1 END")
    });
    assert_eq!(
        invariants(&format!("s := 0; {nest} {{ s = a * b * c * d }}")).len(),
        4
    );

    let body = ["x := x + 1; y := y + x"; 250].join("; ");
    let long = format!(
        "i := 0; x := 0; y := 0; WHILE i < n DO BEGIN {body}; i := i + 1 END
         {{ 2 * y = 250 * n * (250 * n + 1) }}"
    );
    assert_eq!(
        invariants(&long),
        [r"x = 250 * i /\ 2 * y = x * (x + 1) /\ i <= n"]
    );
}

#[test]
fn exercises_over_the_integers_are_proved_and_the_results_check() {
    assert_proves_folder("integers");
}

#[test]
fn invariants_over_the_integers_subtract_and_keep_their_signs() {
    let cases = [
        ("signs/down-by-twos", "-1 <= x"),
        ("signs/steps-of-seven", "x % 7 = 3"),
        ("flags/done", "finished <=> i = n"),
        ("signs/falling-stone", r"v <= speed /\ h <= top"),
        (
            "phases/late-bonus",
            r"day <= 3000000 /\ (day >= 1000000 => pay = 5 * day - 3000000) /\ (day < 1000000 => pay = 2 * day)",
        ),
    ];
    for (name, expected) in cases {
        let source = corpus_file(&format!("integers/{name}.imp"));
        assert_eq!(invariants(&source), [expected], "{name}");
    }
}

/// A C function of `n` with this body.
fn in_c(body: &str) -> String {
    format!("int choose(void);\nvoid f(int n) {{\n{body}\n}}")
}

#[test]
fn loops_that_are_left_by_jumps_are_proved() {
    let bodies = [
        "assume(n >= 0); int i = 0, s = 0;
         while (1) { if (i >= n) break; i++; s += i; }
         assert(2 * s == n * (n + 1));",
        "assume(n >= 1); int i = 0, s = 0;
         do { s -= 3; i++; } while (i < n);
         assert(s == -3 * n);",
        "if (n < 0) return; int c = 0;
         for (int i = 1; i <= n; i++) { if (i % 2 == 1) continue; c++; }
         assert(c == n / 2);",
        "assume(n >= 0); int c = 0;
         for (int i = 0; i < n; i++) { int j = 0; while (1) { if (j == n) break; j++; c++; } }
         assert(c == n * n);",
    ];
    for body in bodies {
        assert_eq!(run(&in_c(body)).verdict, Verdict::Proved, "{body}");
    }
}

#[test]
fn assumptions_about_choices_are_met_in_sample_runs() {
    let dice = "assume(n >= 0); int total = 0;
        for (int i = 0; i < n; i++) { int pips = choose(); assume(1 <= pips && pips <= 6); total += pips; }
        assert(n <= total && total <= 6 * n);";
    assert_eq!(run(&in_c(dice)).verdict, Verdict::Proved);
    let transfers = "int a = choose(), b = choose(); assume(a >= 0 && a + b >= 100);
        while (a > 0) { int sum = choose(); assume(0 < sum && sum <= a); a -= sum; b += sum; }
        assert(b >= 100);";
    assert!(invariants(&in_c(transfers))[0].contains("a + b >= 100"));
}

#[test]
fn a_remainder_in_c_is_right_for_both_signs() {
    let body = "int x = 3; while (choose()) x -= 7; assert(x != -5 - 7 * n);";
    assert_eq!(invariants(&in_c(body)), ["(x - 3) % 7 == 0"]);
}

#[test]
fn a_fault_behind_assumptions_and_many_choices_is_found() {
    let body = "int a = choose(), b = choose(), c = choose(), level = choose();
        assume(a == 17 && b == a + 40 && c == 2 * b && level == 0);
        while (choose()) { if (choose()) level += 2; else level++; }
        assert(level < c - b - a);";
    assert_eq!(run(&in_c(body)).verdict, Verdict::Refuted);
}
