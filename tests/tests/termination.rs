//! Total correctness: variants, endless runs, and the judging of written variants.

use loopstill_core::playground::answer;
use loopstill_core::{Fault, Options, Requirement, Run, Status, Verdict, check_with, verify};
use loopstill_tests::{corpus, on_small_stack, programs};
use serde_json::{Value, json};

fn total() -> Options {
    let mut options = Options::default();
    options.total = true;
    options
}

/// The variants that prove the program, whose annotated text must then pass `check`.
#[track_caller]
fn variants(source: &str) -> Vec<String> {
    let run = verify(source, &total());
    assert_eq!(run.verdict, Verdict::Proved, "{source}\n{run:#?}");
    let annotated = run.annotated.as_deref().unwrap();
    let again = check_with(annotated, &total());
    assert_eq!(again.verdict, Verdict::Proved, "{annotated}\n{again:#?}");
    let variants =
        |run: &Run| Vec::from_iter(run.loops.iter().map(|it| it.variant.clone().unwrap()));
    assert_eq!(variants(&run), variants(&again), "{annotated}");
    variants(&run)
}

/// Why the program never ends.
#[track_caller]
fn cause(source: &str) -> String {
    let run = verify(source, &total());
    assert_eq!(run.verdict, Verdict::Refuted, "{source}\n{run:#?}");
    assert!(run.counterexample.is_some());
    let mut notes = run.diagnostics.into_iter().map(|it| it.message);
    notes.rfind(|note| note.contains("never ends")).unwrap()
}

#[track_caller]
fn verdict(source: &str) -> Verdict {
    let run = verify(source, &total());
    assert_ne!(run.verdict, Verdict::Error, "{run:#?}");
    run.verdict
}

/// A C function of three integers.
fn c(body: &str) -> String {
    format!("int unknown();\nvoid f(int x, int y, int z) {{\n{body}\n}}")
}

#[test]
fn the_variant_is_the_one_that_a_lecturer_would_write() {
    let cases = [
        ("i := 0; WHILE i < n DO i := i + 1", "n - i"),
        ("i := 0; WHILE i <> n DO i := i + 1", "n - i"),
        ("i := 1; WHILE i <= n DO i := i + 1", "n + 1 - i"),
        ("INTEGERS i := 1; WHILE i <= n DO i := i + 1", "n - i"),
        ("INTEGERS i := 0; WHILE i < 100 DO i := i + 1", "100 - i"),
        ("WHILE m > 0 DO m := m / 2", "m"),
        ("{ d > 0 } WHILE r >= d DO r := r - d", "r"),
        ("p := 1; WHILE p < n DO p := 2 * p", "n - p"),
        ("WHILE b <> 0 DO BEGIN t := a % b; a := b; b := t END", "b"),
        (
            r"{ x > 0 /\ y > 0 } WHILE x <> y DO IF x > y THEN x := x - y ELSE y := y - x",
            "x + y",
        ),
        (
            "WHILE i < n DO IF j < m THEN j := j + 1 ELSE BEGIN j := 0; i := i + 1 END",
            "n - i, m - j",
        ),
    ];
    for (source, variant) in cases {
        assert_eq!(variants(source), [variant], "{source}");
    }
}

#[test]
fn phases_pieces_and_choices_come_out_as_variants_that_check_accepts() {
    for body in [
        "while (x < 9) { x = x - y; y = y - 2; }",
        "while (x > 0) { x = x + y; y = y + z; z = z - 3; }",
        "while (x > 3) { x = x + y - 2; y = -y; }",
        "while (x > 0 && y > 0) { if (unknown()) { y--; x = unknown(); } else x -= 2; }",
        "while (x != 0) { if (x > 0) x--; else x++; }",
        "while (x > 0) { if (x % 2 == 1) { x--; continue; } x /= 2; }",
        "while (1) { if (x >= y) break; x++; }",
        "int done = 0; while (!done) { if (x >= y) done = 1; else x++; }",
        "do { x--; } while (x > y);",
    ] {
        assert_eq!(variants(&c(body)).len(), 1);
    }
}

#[test]
fn an_inner_loop_may_do_the_outer_one_s_work() {
    let source = r"{ a > 0 /\ b > 0 }
        WHILE a <> b DO BEGIN WHILE a > b DO a := a - b; WHILE b > a DO b := b - a END";
    assert_eq!(variants(source)[0], "a + b");
}

#[test]
fn every_language_gets_its_variant_written_in() {
    let cases = [
        ("i := 0; WHILE i < n DO i := i + 1", "VARIANT { n - i }"),
        (&c("while (x < y) { x++; }"), "loop variant y - x;"),
        (
            "def f(i, n):\n    while i < n:\n        i += 1\n",
            "variant: n - i",
        ),
        (
            "method F(n: int) {\n  var i := 0;\n  while i < n\n  {\n    i := i + 1;\n  }\n}",
            "decreases n - i",
        ),
    ];
    for (source, clause) in cases {
        variants(source);
        let annotated = verify(source, &total()).annotated.unwrap();
        assert!(annotated.contains(clause), "{annotated}");
    }
}

#[test]
fn loops_over_arrays_end() {
    for source in [
        "def f(a):\n    s = 0\n    for x in a:\n        s += x\n    return s\n",
        "def f(a, x):\n    lo, hi = 0, len(a)\n    while lo < hi:\n        mid = (lo + hi) // 2\n        if a[mid] < x:\n            lo = mid + 1\n        else:\n            hi = mid\n    return lo\n",
        "def f(a):\n    for i in range(1, len(a)):\n        j = i\n        while j > 0 and a[j - 1] > a[j]:\n            a[j - 1], a[j] = a[j], a[j - 1]\n            j -= 1\n",
        "{ len a > 0 /\\ a[len a - 1] = 0 } i := 0; WHILE a[i] <> 0 DO i := i + 1",
    ] {
        assert!(!variants(source).is_empty());
    }
}

#[test]
fn the_valid_corpus_is_totally_correct() {
    on_small_stack(|| {
        for sample in corpus("valid") {
            assert!(!variants(&sample.source).is_empty(), "{}", sample.name);
        }
    });
}

#[test]
fn an_endless_run_is_given_with_its_cause() {
    let forgetful = "i := 0; s := 0; WHILE i < n DO s := s + i";
    assert_eq!(
        cause(forgetful),
        "The loop on line 1 never ends when the run starts with n = 1: `i` stays 0."
    );
    assert!(cause("WHILE True DO x := x + 1").contains("its guard is always true"));
    assert!(cause(&c("while (x > 0) x++;")).contains("`x > 0` stays true"));
    assert!(cause(&c("while (x > 0) x -= unknown();")).contains("every turn chooses"));
    for body in [
        "while (x != 0) x -= 2;",
        "while (x != 0) x = x > 0 ? -x - 1 : 1 - x;",
        "while (x > 0) { y = 0; while (y < x) y++; }",
        "while (x > 0) if (x != 7341) x--; else x = 3 * y - 17;",
    ] {
        cause(&c(body));
    }
}

#[test]
fn without_total_the_verdict_is_about_runs_that_end() {
    let source = "i := 0; WHILE i < n DO SKIP { i = n }";
    let run = verify(source, &Options::default());
    assert_eq!(
        (run.verdict, &run.loops[0].variant),
        (Verdict::Proved, &None)
    );
    assert_eq!(verdict(source), Verdict::Refuted);
}

#[test]
fn collatz_is_unknown() {
    let source = "{ n > 0 } WHILE n <> 1 DO IF n % 2 = 0 THEN n := n / 2 ELSE n := 3 * n + 1";
    let run = verify(source, &total());
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(
        run.reason
            .unwrap()
            .contains("not known whether the loop on line 1 ends")
    );
}

#[test]
fn a_long_run_or_one_that_is_cut_off_is_not_endless() {
    for body in [
        "x = 0; while (x < 1000000000) x++;",
        "x = 0; while (1) { x++; if (x == 1000000000) break; }",
        "x = 0; while (1) { x++; if (x == 1000000000) return; }",
        "x = 0; while (1) { x++; assume(x < 1000000000); }",
    ] {
        assert_ne!(verdict(&c(body)), Verdict::Refuted, "{body}");
    }
}

#[test]
fn no_proof_rests_on_a_turn_that_is_skipped_or_a_call_that_need_not_end() {
    let spin = "//@ ensures \\result == 1;\nint spin(int k) { while (k > 0) { } return 1; }\n";
    let again = "//@ ensures \\result == 1;\nint spin(int k) { return spin(k); }\n";
    let caller = "void f(int x) { while (x > 0) x -= spin(x); }";
    let mut options = total();
    options.function = Some("f".into());
    for source in [
        c("while (x > 0) { if (x == 5) continue; x--; }"),
        format!("{spin}{caller}"),
        format!("{again}{caller}"),
        "void f(unsigned n) { for (unsigned i = n; i >= 0; i--) { } }".into(),
    ] {
        let run = verify(&source, &options);
        assert!(
            matches!(run.verdict, Verdict::Unknown | Verdict::Refuted),
            "{source}\n{run:#?}"
        );
    }
}

#[test]
fn a_written_variant_is_judged_with_a_state_and_a_path() {
    let broken = |source: &str| {
        let run = check_with(source, &total());
        assert_eq!(run.verdict, Verdict::Unknown, "{run:#?}");
        let mut broken = run
            .requirements
            .into_iter()
            .filter(|it| it.status == Status::Broken);
        let only = broken.next().unwrap();
        assert_eq!(broken.next(), None);
        only
    };
    let unbounded = broken("INTEGERS i := 0; WHILE i < n DO VARIANT 0 - i BEGIN i := i + 1 END");
    assert_eq!(unbounded.requirement, Requirement::Bound);
    assert_eq!(unbounded.fault, Some(Fault::NotBounded));
    assert_eq!(unbounded.state.unwrap()["i"], "1");

    let level =
        broken("WHILE x + y > 0 DO VARIANT x BEGIN IF y > 0 THEN y := y - 1 ELSE x := x - 1 END");
    assert_eq!(level.requirement, Requirement::Descent);
    assert_eq!(level.fault, Some(Fault::NotLowered));
    assert!(level.message.contains("real run"), "{}", level.message);
    assert!(
        level.message.contains("by the path on which `y > 0`"),
        "{}",
        level.message
    );

    let unsupported = "p := 1; WHILE p < n DO VARIANT n - p BEGIN p := 2 * p END";
    assert!(broken(unsupported).message.contains("add an invariant"));
    assert_eq!(variants(unsupported), ["n - p"]);
}

fn ask(question: Value) -> Value {
    serde_json::to_value(answer(serde_json::from_value(question).unwrap(), &|_| {})).unwrap()
}

fn execution(source: &str, inputs: Vec<(String, String)>, choices: Vec<String>) -> Value {
    let fields = json!({
        "source": source,
        "options": { "language": "imp" },
        "own": { "invariants": [], "variants": [] },
        "inputs": inputs,
        "choices": choices,
    });
    ask(json!({ "execute": fields }))["execution"].clone()
}

/// The generated programs with the postcondition `True`, each loop on a line of its own, and half
/// of them without the step of the first loop's counter.
fn generated() -> impl Iterator<Item = String> {
    let sources = programs::generated(80).into_iter().enumerate();
    sources.map(|(place, source)| {
        let source = source[..source.rfind('{').unwrap()].replace("WHILE", "\nWHILE");
        source.replacen("x := x + 1;", "", place % 2) + "{ True }"
    })
}

#[test]
fn verdicts_agree_with_runs_of_generated_programs() {
    let (mut turns, mut endless) = (0, 0);
    for source in generated() {
        let run = verify(&source, &total());
        if let Some(annotated) = &run.annotated {
            turns += (0..3)
                .map(|seed| falling_turns(annotated, seed))
                .sum::<usize>();
        } else if let Some(start) = run.counterexample.filter(|_| !source.contains("VAR")) {
            let run = execution(&source, start.inputs.into_iter().collect(), Vec::new());
            assert_eq!(run["ending"], "undecided", "{source}");
            endless += 1;
        }
    }
    assert!(
        turns > 200 && endless > 10,
        "{turns} turns, {endless} endless runs"
    );
}

/// Runs the program, holds each turn to the rule for variants, and counts the turns.
fn falling_turns(source: &str, seed: usize) -> usize {
    let value = |place: usize| ((seed * 7 + place * 5 + 3) % 11).to_string();
    let names = loopstill_core::command::inputs(source).unwrap();
    let inputs = names.into_iter().zip((0..).map(value)).collect();
    let run = execution(source, inputs, (4..40).map(value).collect());
    let mut heads: Vec<(u64, Vec<i128>)> = Vec::new();
    let mut turns = 0;
    for row in run["rows"]
        .as_array()
        .unwrap()
        .iter()
        .take_while(|row| row["skipped"] == 0)
    {
        let numbers = row["variant"].as_array().unwrap().iter();
        let now: Option<Vec<i128>> = numbers.map(|it| it.as_str()?.parse().ok()).collect();
        let Some((line, now)) = row["line"].as_u64().zip(now) else {
            break;
        };
        heads.retain(|(earlier, _)| *earlier <= line);
        if let Some((_, before)) = heads.pop_if(|(earlier, _)| *earlier == line) {
            let change = before.iter().zip(&now).find(|(before, now)| before != now);
            assert!(
                change.is_some_and(|(before, now)| now < before && *before >= 0),
                "{source}\n{row}"
            );
            turns += 1;
        }
        heads.push((line, now));
    }
    turns
}
