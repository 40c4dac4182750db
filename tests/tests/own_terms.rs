//! The page speaks of a program in its author's terms: its language, its variables and its cells.

use loopstill_core::playground::answer;
use serde_json::{Value, json};

const FIND: &str = "method Find(a: array<int>, key: int) returns (idx: int)
  ensures 0 <= idx ==> idx < a.Length && a[idx] == key
  ensures idx < 0 ==> forall k :: 0 <= k < a.Length ==> a[k] != key
{
  idx := 0;
  while idx < a.Length { if a[idx] == key { return; } idx := idx + 1; }
  idx := -1;
}";
const LEAST: &str = "/*@ requires n > 0;
    ensures \\forall int k; 0 <= k < n ==> \\result <= a[k]; */
int least(int a[], int n) {
    int m = a[0];
    for (int i = 1; i < n; i++) { if (a[i] < m) m = a[i]; }
    return m;
}";
const EVENS: &str = "def evens(xs):
    count = 0
    for i in range(len(xs)):
        if xs[i] % 2 == 0:
            count += 1
    assert count == len([x for x in xs if x % 2 == 0])
";

/// Asks about a program, with this invariant of the user's own.
fn ask(kind: &str, source: &str, invariant: Option<&str>) -> Value {
    let question = json!({ kind: {
        "source": source, "options": {}, "index": 0, "inputs": [], "choices": [], "ending": false,
        "own": (!matches!(kind, "work" | "terminate")).then(|| json!({ "invariants": [invariant], "variants": [] })),
    } });
    serde_json::to_value(answer(serde_json::from_value(question).unwrap(), &|_| {})).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// A sentence or a list of formulas, in ASCII and with `link` between its pieces.
fn joined(text: &Value, link: &str) -> String {
    let piece = |it: &Value| it.as_str().or(it["ascii"].as_str()).unwrap().to_string();
    Vec::from_iter(list(text).iter().map(piece)).join(link)
}

#[test]
fn a_run_says_what_it_returns_and_has_no_column_for_it() {
    let run = &ask("execute", LEAST, None)["execution"];
    assert!(!joined(&run["columns"], " ").contains("result"));
    assert!(!run["inputs"].to_string().contains("result"));
    assert_eq!(
        joined(&run["summary"], ""),
        "The run ends, and the postcondition holds. It returns 1."
    );
    let wrong = ask("verify", &LEAST.replace("i < n", "i < n - 1"), None);
    let last = list(&wrong["derivation"]["steps"]).last().unwrap();
    assert_eq!(joined(&last["picture"]["columns"], " "), "n m a i");
}

#[test]
fn a_run_claims_no_postcondition_where_there_is_none() {
    let source = "def f(n):\n    while n > 0:\n        n -= 1\n";
    let run = &ask("execute", source, None)["execution"];
    let summary = joined(&run["summary"], "");
    assert_eq!(summary, "The run ends. There is no postcondition to check.");
    assert!(list(&run["rows"]).last().unwrap()["holds"].is_null());
    let idea = &ask("verify", source, None)["story"]["idea"];
    assert_eq!(idea[0]["title"], "No invariant is needed");
}

#[test]
fn a_body_is_listed_in_its_own_language_without_the_checks_that_nobody_wrote() {
    let reply = ask("verify", FIND, None);
    let lines = &reply["derivation"]["steps"][2]["picture"]["lines"];
    assert_eq!(
        joined(lines, "\n"),
        "if a[idx] == key\n  return\nidx := idx + 1"
    );
}

#[test]
fn the_bound_that_dafny_asks_for_is_in_the_verdict_the_steps_and_the_worked_proofs() {
    let reply = ask("verify", FIND, None);
    let verdict = &reply["run"]["loops"][0]["invariant"];
    assert!(verdict.as_str().unwrap().contains("idx <= a.Length"));
    assert_eq!(list(&reply["native"][0]).last(), Some(verdict));
    let steps = list(&reply["derivation"]["steps"]);
    let dropping = |it: &Value| it["heading"].as_str().unwrap().starts_with("Drop");
    assert!(!steps.iter().any(dropping));
    let entry = steps
        .iter()
        .find(|it| it["picture"]["requirement"] == "entry");
    for shown in [entry.unwrap(), &ask("work", FIND, None)["proofs"][0]] {
        assert!(shown.to_string().contains("0 <= len a"), "{shown}");
    }
}

#[test]
fn the_idea_leaves_out_the_marks_of_the_search() {
    let idea = ask("verify", LEAST, None)["story"]["idea"].to_string();
    assert!(
        idea.contains("i + 1 = n") && !idea.contains("+ 0"),
        "{idea}"
    );
}

#[test]
fn a_count_is_called_one_and_python_keeps_its_own_division() {
    let reply = ask("verify", EVENS, None);
    assert!(reply["story"]["idea"].to_string().contains("count<"));
    assert_eq!(reply["quotient"], "//");
    assert!(ask("verify", LEAST, None)["quotient"].is_null());
    assert!(ask("work", EVENS, None).to_string().contains(" is up to "));
    let shape = joined(
        &ask("hint", EVENS, Some("count <= i"))["hints"][2]["text"],
        "",
    );
    assert!(shape.contains("sum(1 for k in"), "{shape}");
}

#[test]
fn a_typical_run_stays_within_its_array() {
    let is_within = |row: &Value| {
        let cells = row[2].as_str().unwrap().split(',').count();
        row[0].as_str().unwrap().parse::<usize>().unwrap() <= cells
    };
    let run = &ask("hint", LEAST, Some("m <= a[i - 1]"))["hints"][1]["run"];
    assert_eq!(joined(&run["headings"], " "), "n m a i");
    assert!(is_within(&run["rows"][0]), "{run}");
    let run = &ask("terminate", LEAST, None)["termination"]["steps"][0]["picture"]["run"];
    assert_eq!(joined(&run["columns"], " "), "n m a i");
    assert!(is_within(&run["rows"][0]["values"]), "{run}");
}

#[test]
fn a_state_that_breaks_an_invariant_has_every_cell_that_matters() {
    let through = "forall k :: 0 <= k <= idx ==> a[k] != key";
    for (source, invariant) in [(FIND, through), (LEAST, "m <= a[i]")] {
        let reply = ask("check", source, Some(invariant));
        for judgement in &list(&reply["judgements"])[..2] {
            let words = joined(&judgement["explanation"], "");
            assert!(words.contains("in a real run"), "{words}");
            assert!(!words.contains("out of range") && !words.contains("result"));
            let state = list(&judgement["breach"]["state"]);
            let value = |name| state.iter().find(|it| it[0] == name)?[1].as_str();
            let array = value("a").unwrap();
            let needed = value("n").map_or(1, |n| n.parse().unwrap());
            assert!(!array.contains(':') && array.split(',').count() >= needed);
        }
    }
}

const CLAMP: &str = "method Clamp(a: array<int>) modifies a
  ensures forall k :: 0 <= k < a.Length ==> a[k] == if old(a[k]) < 0 then 0 else old(a[k])
{ var i := 0; while i < a.Length { if a[i] < 0 { a[i] := 0; } i := i + 1; } }";

#[test]
fn a_hint_gives_the_brackets_that_a_quantifier_needs() {
    let done = "0 <= i <= a.Length && \
        forall k :: 0 <= k < i ==> a[k] == if old(a[k]) < 0 then 0 else old(a[k])";
    let hints = &ask("hint", CLAMP, Some(done))["hints"];
    let last = joined(&hints[3]["text"], "");
    let whole = last.split('`').nth(3).expect(&last);
    assert_eq!(ask("check", CLAMP, Some(whole))["verdict"], "proved");
    assert!(hints[1]["run"]["rows"][0].to_string().contains('-'));
}

#[test]
fn a_sample_run_has_something_to_do_and_its_drawing_keeps_an_implication() {
    let reply = ask("execute", CLAMP, None);
    assert!(reply["execution"]["inputs"].to_string().contains('-'));
    let drawn = reply["diagrams"].to_string();
    assert!(drawn.contains("< 0 => a[k] = 0"), "{drawn}");
    let idea = ask("verify", CLAMP, None)["story"]["idea"].to_string();
    assert!(idea.contains("unchanged"), "{idea}");
}

#[test]
fn a_variant_comes_with_the_invariant_that_it_needs() {
    let source = "k := 0; WHILE k <> n DO k := k + 1 { k = n }";
    let summary = joined(
        &ask("terminate", source, None)["termination"]["summary"],
        "",
    );
    assert_eq!(
        summary,
        "The loop ends: each turn lowers n - k, given k <= n."
    );
}
