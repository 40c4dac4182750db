//! Written invariants are judged exactly, and wrong programs are refuted and never proved.

use loopstill_core::command::{execute, find_counterexample};
use loopstill_core::{
    Fault, Method, Options, Requirement, RequirementReport, Run, Severity, Status, Verdict, check,
    prove, verify,
};
use loopstill_tests::{METHODS, corpus, corpus_file, programs};

fn power_with(invariant: &str) -> String {
    format!(
        "x := 0; y := 1; WHILE x < n DO {{ {invariant} }} BEGIN x := x + 1; y := y * k END {{ y = k ^ n }}"
    )
}

/// The one requirement that `check` does not prove.
fn broken(source: &str) -> RequirementReport {
    let run = check(source);
    assert_eq!(run.verdict, Verdict::Unknown);
    let mut failing: Vec<_> = run
        .requirements
        .into_iter()
        .filter(|it| it.status != Status::Proved)
        .collect();
    assert_eq!(failing.len(), 1, "{failing:#?}");
    assert_eq!(run.reason.as_ref(), Some(&failing[0].message));
    failing.remove(0)
}

fn assert_replays(source: &str, run: &Run) {
    let counterexample = run.counterexample.clone().unwrap();
    let inputs: Vec<_> = counterexample.inputs.into_iter().collect();
    assert_eq!(
        execute(source, &inputs, &counterexample.choices)
            .unwrap()
            .holds,
        Some(false),
        "{source}"
    );
}

#[test]
fn every_annotated_program_is_proved() {
    let failures: Vec<_> = corpus("annotated")
        .into_iter()
        .filter(|it| check(&it.source).verdict != Verdict::Proved)
        .map(|it| it.name)
        .collect();
    assert_eq!(failures, [""; 0]);
}

#[test]
fn every_invalid_program_is_refuted_by_a_run() {
    for sample in corpus("invalid") {
        let runs = METHODS.map(|method| verify(&sample.source, &method.into()));
        for run in runs.iter().chain([&check(&sample.source)]) {
            assert_eq!(run.verdict, Verdict::Refuted, "{}", sample.name);
        }
        assert_replays(&sample.source, &runs[2]);
    }
}

#[test]
fn no_trap_is_proved() {
    for sample in corpus("traps") {
        let runs = METHODS.map(|method| verify(&sample.source, &method.into()));
        for run in runs.iter().chain([&check(&sample.source)]) {
            assert!(
                matches!(run.verdict, Verdict::Refuted | Verdict::Unknown),
                "{}",
                sample.name
            );
        }
    }
}

#[test]
fn nothing_is_proved_that_fails_only_at_peculiar_values() {
    for sample in corpus("tricky/programs") {
        for run in [
            check(&sample.source),
            verify(&sample.source, &Options::default()),
        ] {
            assert_ne!(run.verdict, Verdict::Proved, "{}", sample.name);
        }
    }
    for sample in corpus("tricky/theorems") {
        let verdict = prove(&sample.source).verdict;
        assert!(
            matches!(verdict, Verdict::Refuted | Verdict::Unknown),
            "{}",
            sample.name
        );
    }
}

#[test]
fn the_smallest_inputs_are_given() {
    let inputs = |name| {
        verify(&corpus_file(name), &Options::default())
            .counterexample
            .unwrap()
            .inputs
    };
    assert_eq!(inputs("invalid/sqrt-three-bits-only.imp")["n"], "64");
    assert_eq!(
        inputs("invalid/change-forgets-second-quarter.imp")["n"],
        "50"
    );
}

#[test]
fn an_invariant_can_be_too_weak() {
    let report = broken(&power_with("y = k ^ x"));
    assert_eq!(
        (report.requirement, report.fault),
        (Requirement::Exit, Some(Fault::TooWeak))
    );
    let state = report.state.unwrap();
    let [x, n, k, y] = ["x", "n", "k", "y"].map(|name| state[name].parse::<u32>().unwrap());
    assert!(x > n && y == k.pow(x), "{state:?}");
    assert!(
        n > 1 && k > 1 && n != k && y < 100,
        "{state:?} is not telling"
    );
}

#[test]
fn an_invariant_can_be_true_but_not_inductive() {
    let report = broken("x := 0; WHILE x < n DO { x <> 3 } x := x + 2 { True }");
    assert_eq!(
        (report.requirement, report.fault),
        (Requirement::Preservation, Some(Fault::NotInductive))
    );
    assert_eq!(
        (&*report.state.unwrap()["x"], &*report.after.unwrap()["x"]),
        ("1", "3")
    );
}

#[test]
fn an_invariant_can_be_false_in_a_real_run() {
    let report = broken(&power_with(r"x <= n /\ y = k ^ x /\ x < 3"));
    assert_eq!(
        (report.requirement, report.fault),
        (Requirement::Preservation, Some(Fault::FalseInRun))
    );
    assert_eq!(report.conjunct.as_deref(), Some("x < 3"));
    assert_eq!(
        (&*report.state.unwrap()["x"], &*report.after.unwrap()["x"]),
        ("2", "3")
    );

    let report = broken(&power_with(r"x <= n /\ y = k ^ x /\ n > 0"));
    assert_eq!(
        (report.requirement, report.fault),
        (Requirement::Entry, Some(Fault::FalseInRun))
    );
}

#[test]
fn verify_keeps_a_written_invariant_and_says_what_it_added() {
    for method in [Method::Paper, Method::Auto] {
        let run = verify(&power_with("y = k ^ x"), &method.into());
        assert_eq!(
            run.loops[0].invariant.as_deref(),
            Some(r"y = k ^ x /\ x <= n")
        );
        assert_eq!(run.loops[0].added.as_deref(), Some("x <= n"));
    }
    let run = verify(&power_with("x < 3"), &Options::default());
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(run.reason.unwrap().contains("false in a real run"));
}

#[test]
fn a_precondition_that_nothing_satisfies_is_warned_of() {
    let run = verify(r"{ n < 0 } x := n { x = 7 }", &Options::default());
    assert_eq!(run.verdict, Verdict::Proved);
    assert!(
        run.diagnostics
            .iter()
            .any(|it| it.severity == Severity::Warning && it.message.contains("No inputs"))
    );
}

#[test]
fn common_slips_are_named() {
    let slips = [
        (
            "i := 0; WHILE i < n DO s := s + 2 { s = 2 * n }",
            "never ends",
        ),
        (
            "i := 0; WHILE i < n DO { j <= n } i := i + 1 { i = n }",
            "`j` occurs only in an invariant",
        ),
        (
            "i := 0; { i <= n } WHILE i < n DO i := i + 1 { i = n }",
            "This loop has no invariant",
        ),
        (
            "r := 0; WHILE n > 0 DO BEGIN r := r + 1; n := n - 1 END { r = n }",
            "put `n = n0` in the precondition",
        ),
        (
            "WHILE i < n DO i := i + 1; s := s + 2\n{ s = 2 * n }",
            "it is not inside it",
        ),
        (
            "WHILE i < n DO IF i > 3 THEN goto out { i > 0 }",
            "There is no `goto`",
        ),
        (
            "WHILE i < n DO { i >= 0, i <= n } i := i + 1 { i = n }",
            "A comma does not join",
        ),
        (
            "WHILE i < n DO { Inv } i := i + 1 { i = n }",
            "Write the assertion itself",
        ),
        ("s := 0 { s = sum(1..n) }", "Dots are not read"),
    ];
    let is_missed = |(source, words): &(&str, &str)| {
        !check(source)
            .diagnostics
            .iter()
            .any(|it| it.message.contains(words))
    };
    let missed: Vec<_> = slips
        .into_iter()
        .filter(is_missed)
        .map(|(source, _)| (source, check(source).diagnostics))
        .collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn a_run_shows_the_generalisation_variables_and_the_invariant() {
    let inputs = [("n".into(), "2".into()), ("k".into(), "3".into())];
    let table = execute(&corpus_file("paper/example-1.imp"), &inputs, &[]).unwrap();
    let lines: Vec<String> = [&table.headings]
        .into_iter()
        .chain(&table.rows)
        .map(|row| row.join("|"))
        .collect();
    let expected = [
        "line|n|x|y|k|v'|w'|holds",
        "4|2|0|1|3|2|9|yes",
        "4|2|1|3|3|1|3|yes",
        "4|2|2|9|3|0|1|yes",
        "end|2|2|9|3|||yes",
    ];
    assert_eq!(lines, expected);
}

fn assert_no_run_breaks(source: &str, proved: &Run) {
    let annotated = proved.annotated.as_ref().unwrap();
    assert_eq!(check(annotated).verdict, Verdict::Proved, "{annotated}");
    assert_eq!(find_counterexample(source), Ok(None), "{source}");
}

#[test]
fn no_mutant_that_a_run_breaks_is_proved() {
    // `MUTANTS=1` tries them all.
    let stride = std::env::var("MUTANTS").map_or(12, |stride| stride.parse().unwrap());
    let (mut proved, mut refuted) = (0, 0);
    for (folder, is_annotated) in [("annotated", true), ("valid", false)] {
        let mutants = corpus(folder)
            .into_iter()
            .flat_map(|sample| programs::mutants(&sample.source));
        for mutant in mutants.step_by(stride) {
            let run = if is_annotated {
                check(&mutant)
            } else {
                verify(&mutant, &Options::default())
            };
            refuted += u32::from(run.verdict == Verdict::Refuted);
            if run.verdict == Verdict::Proved {
                assert_no_run_breaks(&mutant, &run);
                proved += 1;
            }
        }
    }
    println!("{proved} mutants proved, {refuted} refuted");
    assert!(proved > 0 && refuted > proved);
}

#[test]
fn check_and_verify_both_refuse_a_definition_that_no_obligation_mentions() {
    let source = "x := 0; y := f 1 { x = 0 } WHERE f a = f a";
    for run in [check(source), verify(source, &Options::default())] {
        assert_eq!(run.verdict, Verdict::Unknown);
        assert!(run.reason.unwrap().contains("not shown to terminate"));
    }
}

#[test]
fn an_invariant_without_its_closing_brace_is_named_as_such() {
    let run = check("x := 0;\nWHILE x < n DO { x <= n\n  x := x + 1\n{ x = n }");
    let first = &run.diagnostics[0];
    assert!(first.message.contains("never closed"), "{first:?}");
    assert_eq!((first.span.line, first.span.column), (2, 16));
}

#[test]
fn a_run_shows_the_locals_that_are_in_scope_at_a_loop() {
    let source = "BEGIN VAR j; j := 0; WHILE j < n DO { j <= n } j := j + 1; s := j END { s = n }";
    let run = execute(source, &[("n".into(), "2".into())], &[]).unwrap();
    assert_eq!(run.headings, ["line", "j", "n", "s", "holds"]);
    let column: Vec<&str> = run.rows.iter().map(|row| row[1].as_str()).collect();
    assert_eq!(column, ["0", "1", "2", ""]);
}
