//! What users are told when a run or a requirement fails, beyond the naturals.

use loopstill_core::command::{Format, Level, Part, distill, execute, export};
use loopstill_core::{Options, Verdict, check, verify};

fn reason_of_check(program: &str) -> String {
    let run = check(&format!("INTEGERS {program}"));
    assert_eq!(run.verdict, Verdict::Unknown, "{run:#?}");
    run.reason.unwrap()
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_fault_of_the_language_is_named() {
    let source = "INTEGERS i := 0;\nWHILE i <= len a DO\nBEGIN a[i] := 0; i := i + 1 END { True }";
    let inputs = [("a".into(), "[4, -1]".into())];
    let summary = execute(source, &inputs, &[]).unwrap().summary;
    assert_says(
        &summary,
        &["The run ", "on line 3 with ", "i = 2", "a = [0, 0]"],
    );
    assert!(!summary.contains("assertion"), "{summary}");

    let weak = reason_of_check(
        "i := 0; WHILE i < len a DO { True }\nBEGIN a[i] := 0; i := i + 1 END { True }",
    );
    assert_says(
        &weak,
        &["too weak", "i = -1", "on line 2, since `0 <= i` is false"],
    );
}

#[test]
fn a_false_range_is_given_with_its_index() {
    let source = r"i := 0; WHILE i < len a DO { 0 <= i /\ (ALL k : 0 <= k <= i : k = 0 \/ a[k] = 1) }
        BEGIN a[i] := 1; i := i + 1 END { True }";
    let telling = reason_of_check(source);
    assert_says(&telling, &["It fails at k = 1", "`a[1]` is "]);
    assert!(!telling.contains("out of range"), "{telling}");
    let slip = reason_of_check(&format!("{{ len a = 1 }} {source}"));
    assert_says(
        &slip,
        &[
            "false in a real run",
            "It fails at k = 1",
            "`a[1]` is ",
            "(out of range)",
        ],
    );
}

#[test]
fn a_jump_out_of_the_loop_belongs_to_its_exit() {
    let weak = reason_of_check(
        "{ n >= 0 } i := 0; WHILE True DO { 0 <= i } BEGIN IF i >= n THEN BREAK; i := i + 1 END { i = n }",
    );
    assert_says(&weak, &["too weak", "a turn that jumps out"]);
}

#[test]
fn a_table_has_values_of_every_sort_and_no_start_values() {
    let source = "INTEGERS up := False;
        WHILE x > -2 DO BEGIN x := x - 1; up := ~up; a[0] := x END { x <= old(x) /\\ len a > 0 }";
    let inputs = [("x".into(), "0".into()), ("a".into(), "[5, 6]".into())];
    let run = execute(source, &inputs, &[]).unwrap();
    assert!(
        run.headings.iter().all(|heading| !heading.contains("old(")),
        "{:?}",
        run.headings
    );
    assert_says(&run.rows[1].join(" "), &["-1 ", "True", "[-1, 6]"]);
}

#[test]
fn an_outline_has_the_jumps_and_the_assumptions() {
    let source = "INTEGERS ASSUME n >= 0; i := 0;
        WHILE True DO { i <= n } BEGIN IF i >= n THEN BREAK; i := i + 1 END; r := i { r = n }";
    assert_eq!(verify(source, &Options::default()).verdict, Verdict::Proved);
    let outline = export(source, Format::Markdown, Part::Outline, &Options::default()).unwrap();
    let lines = Vec::from_iter(outline.lines().map(str::trim));
    let above = |code: &str| lines[lines.iter().rposition(|line| *line == code).expect(code) - 1];
    assert_says(above("BREAK"), &["{ i = n }"]);
    assert_says(above("ASSUME n >= 0"), &["n >= 0 => 0 <= n"]);
}

#[test]
fn a_division_by_zero_is_told_as_such_and_in_the_language() {
    let source = "int f(int n) {\n  int s = 0;\n  for (int i = 0; i < n; i++)\n    s += 10 / (3 - i);\n  return s;\n}";
    let run = verify(source, &Options::default());
    assert_says(
        &run.diagnostics.last().unwrap().message,
        &["The run divides by zero on line 4", "i = 3"],
    );
    let handout = export(source, Format::Markdown, Part::All, &Options::default()).unwrap();
    assert_says(&handout, &["`3 - i != 0` is false"]);
}

#[test]
fn distillation_refuses_what_is_not_over_the_naturals() {
    for source in [
        "x + -1",
        "a[0] + 1",
        "f 2 WHERE f m = (SUM k : 0 <= k < m : k)",
    ] {
        let errors = distill(source, Level::Two).unwrap_err();
        assert_says(&errors.last().unwrap().message, &["naturals"]);
    }
}

#[test]
fn a_real_run_shows_every_entry_that_it_reads() {
    let source = "/*@ requires n > 0; */
        int least(int a[], int n) {
          int m = a[0];
          /*@ loop invariant i <= 4; */
          for (int i = 1; i < n; i++) if (a[i] < m) m = a[i];
          return m;
        }";
    let run = loopstill_core::check(source);
    let state = run.requirements.iter().find_map(|it| it.state.as_ref());
    let shown = &state.unwrap()["a"];
    assert!(shown.split(',').count() >= 5, "{shown}");
}
