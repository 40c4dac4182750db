use crate::api::testing::{advice, guessed};
use crate::prelude::*;
use crate::report::plain;

const POWER: &str = "x := 0; y := 1; WHILE x < n DO BEGIN x := x + 1; y := y * k END { y = k ^ n }";
const PYTHON: &str = "def total(xs):\n    s = 0\n    i = 0\n    while i < len(xs):\n        s += xs[i]\n        i += 1\n    assert s == sum(xs)\n";
const DAFNY: &str = "method Fill(a: array<int>, v: int) modifies a
  ensures forall k :: 0 <= k < a.Length ==> a[k] == v
{ var i := 0; while i < a.Length { a[i] := v; i := i + 1; } }";
const C: &str = "/*@ requires n >= 0; ensures \\result == n * k; */
int times(int n, int k) { int s = 0, i = 0; while (i < n) { s += k; i++; } return s; }";

/// The headline, and then each hint.
fn told(source: &str, invariants: &[&str], index: usize) -> Vec<String> {
    let (remark, hints) = advice(source, invariants, index);
    let hints = hints
        .iter()
        .map(|it| format!("{}: {}", it.title, plain(&it.text)));
    let lines = [format!("{}: {}", remark.title, plain(&remark.text))].into_iter();
    let lines = Vec::from_iter(lines.chain(hints));
    std::println!("{invariants:?}\n{}\n", lines.join("\n"));
    lines
}

#[test]
fn hints_grow_from_a_question_to_the_conjunct() {
    let lines = told(POWER, &["y = k ^ x"], 0);
    assert!(lines[0].starts_with("Too weak"));
    assert!(lines[1].starts_with("A question") && lines[1].contains("`x >= n`"));
    assert!(lines[2].starts_with("A state") && lines[2].contains("No run"));
    assert_eq!(
        lines[3],
        "The shape: You need a bound. Complete it: `x <= ?`"
    );
    assert_eq!(lines[4], "The conjunct: Add `x <= n`.");
    assert!(lines[..4].iter().all(|it| !it.contains("x <= n")));
}

#[test]
fn a_state_avoids_zeros_and_ones_unless_only_they_fail() {
    for invariant in [
        "y = k ^ x",
        "y = k * x + 1",
        r"x < n /\ y = k ^ x",
        "x <= n",
    ] {
        let state = &told(POWER, &[invariant], 0)[2];
        let is_edge = invariant.starts_with("x < n");
        assert_eq!(state.contains("n = 0"), is_edge, "{state}");
        assert!(
            is_edge || !state.contains("k = 0") && !state.contains("k = 1,"),
            "{state}"
        );
    }
}

#[test]
fn what_is_written_in_another_form_is_never_hinted() {
    let lines = told(POWER, &["~(n + 1 <= x)"], 0);
    assert_eq!(lines[4], "The conjunct: Add `y = k ^ x`.");
    let lines = told(POWER, &["k ^ x = y * 1"], 0);
    assert_eq!(lines[4], "The conjunct: Add `x <= n`.");
}

#[test]
fn an_attempt_is_headed_by_its_fault() {
    for (invariant, title) in [
        ("True", "Your turn"),
        ("y = 0", "False at the start"),
        ("y = 1", "False after a turn"),
        (r"x = n => y = k ^ n", "Not preserved"),
        ("x <= n", "Too weak"),
        (r"x <= n /\ y = k ^ x", "Proved"),
    ] {
        assert_eq!(advice(POWER, &[invariant], 0).0.title, title);
    }
    let wrong = POWER.replace("y := 1", "y := 0");
    assert!(told(&wrong, &["x <= n"], 0)[1].contains("Mend the program"));
}

#[test]
fn a_false_conjunct_is_mended_or_dropped() {
    let last = |invariant| told(POWER, &[invariant], 0).pop().unwrap();
    assert_eq!(
        last(r"x < n /\ y = k ^ x"),
        "The conjunct: Write `x <= n` in place of `x < n`."
    );
    assert_eq!(
        last(r"x <= n /\ y = k ^ x /\ y < 5"),
        "The conjunct: Leave out `y < 5`."
    );
}

/// Does what each last hint says, and counts the rounds until the program is proved.
fn rounds_to_proof(source: &str, truth: &str, and: &str, loops: usize) -> usize {
    let mut invariants = vec![truth.to_string(); loops];
    for round in 0..12 {
        let typed = Vec::from_iter(invariants.iter().map(String::as_str));
        let lines = told(source, &typed, round % loops);
        if lines[0].starts_with("Proved") {
            return round;
        }
        if let Some(rest) = lines[lines.len() - 1].strip_prefix("The conjunct: Add `") {
            let conjunct = rest.split('`').next().unwrap();
            invariants[round % loops] += &format!(" {and} ({conjunct})");
        }
    }
    panic!("the hints lead nowhere: {invariants:?}");
}

#[test]
fn following_the_hints_proves_the_program_in_every_language() {
    let nested = "c := 0; i := 0; WHILE i < a DO BEGIN j := 0;
        WHILE j < b DO BEGIN c := c + 1; j := j + 1 END; i := i + 1 END { c = a * b }";
    assert!(rounds_to_proof(nested, "True", r"/\", 2) >= 2);
    assert!(rounds_to_proof(PYTHON, "True", "and", 1) >= 1);
    assert!(rounds_to_proof(DAFNY, "true", "&&", 1) >= 1);
    assert!(rounds_to_proof(C, "\\true", "&&", 1) >= 2);
}

#[test]
fn a_guess_is_judged_up_to_equivalence_and_renaming() {
    let title = |number, text| guessed(POWER, number, text).unwrap().title;
    assert_eq!(title(1, r"k ^ n = y /\ ~(x < n)"), "Right");
    assert_eq!(title(1, "y = k ^ n"), "Too weak");
    assert_eq!(title(1, r"x = n /\ y = k ^ n"), "Too strong");
    assert_eq!(title(2, r"k * y = k ^ n /\ x = n - 1 /\ n > 0"), "Right");
    assert_eq!(title(4, r"b * y = k ^ n /\ n = x + a"), "Right");
    assert_eq!(title(4, r"x + w' = n /\ y * v = k ^ n"), "Right");
    assert_eq!(title(4, r"x + v = n /\ y + w = k ^ n"), "Not yet");
    assert_eq!(title(4, r"x + v = n /\ y * v = k ^ n"), "Not yet");
    assert!(guessed(POWER, 4, "x + = n").is_err());
}

#[test]
fn a_guess_may_be_in_the_programs_language_or_in_that_of_the_steps() {
    let python = "def f(n, k):\n    assert n >= 0\n    s = 0\n    i = 0\n    while i < n:\n        s += k\n        i += 1\n    assert s == n * k\n";
    let dafny = "method F(n: int, k: int) returns (s: int) requires n >= 0 ensures s == n * k
        { s := 0; var i := 0; while i < n { s := s + k; i := i + 1; } }";
    for (source, text) in [
        (python, "i + p == n and s + q == n * k"),
        (dafny, "i + p' == n && s + q == n * k"),
        (C, "i + p == n && s + q == n * k"),
        (C, r"i + p = n /\ s + q = n * k"),
    ] {
        assert_eq!(
            guessed(source, 4, text).map(|it| it.title),
            Ok("Right"),
            "{text}"
        );
    }
}
