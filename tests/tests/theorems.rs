//! `prove` and `distill`, through the public interface.

use loopstill_core::command::{Level, distill, prove_with_tree};
use loopstill_core::{Run, Verdict, prove};
use loopstill_tests::{Sample, corpus, on_small_stack};
use serde_json::Value;

/// The names of the statements in a folder of the corpus whose verdict is not the expected one.
fn exceptions(folder: &str, expected: Verdict) -> Vec<String> {
    let exception = |Sample { name, source }| {
        let verdict = prove(&source).verdict;
        (verdict != expected).then(|| format!("{name}: {verdict:?}"))
    };
    corpus(folder).into_iter().filter_map(exception).collect()
}

fn notes(run: &Run) -> String {
    let messages: Vec<&str> = run
        .diagnostics
        .iter()
        .map(|note| note.message.as_str())
        .collect();
    messages.join("\n")
}

#[test]
fn the_true_statements_are_proved() {
    assert_eq!(exceptions("theorems/true", Verdict::Proved), [""; 0]);
    assert_eq!(exceptions("theorems-more/true", Verdict::Proved), [""; 0]);
}

#[test]
fn the_false_statements_are_refuted() {
    assert_eq!(exceptions("theorems/false", Verdict::Refuted), [""; 0]);
    assert_eq!(exceptions("theorems-more/false", Verdict::Refuted), [""; 0]);
}

/// These are true, but for `largest-number`, which no evaluation can refute. One that comes to be
/// proved moves to the folder of true statements.
#[test]
fn some_statements_are_still_beyond_the_prover() {
    assert_eq!(
        exceptions("theorems-more/unknown", Verdict::Unknown),
        [""; 0]
    );
}

#[test]
fn the_counterexample_is_the_smallest() {
    let inputs = |source| prove(source).counterexample.unwrap().inputs;
    assert_eq!(inputs("EX p. n = p + 1")["n"], "0");
    assert_eq!(inputs("fib n <= n * n")["n"], "13");
}

#[test]
fn witnesses_and_lemmas_are_shown() {
    let run = prove("even n => (EX k. n = d k) WHERE d a = IF a = 0 THEN 0 ELSE d (a - 1) + 2");
    assert!(
        notes(&run).contains("A witness for `k` is `n / 2`."),
        "{}",
        notes(&run)
    );
    assert!(notes(&run).contains("`d a = 2 * a`"), "{}", notes(&run));
}

#[test]
fn a_definition_that_may_not_end_is_named_and_proves_nothing() {
    let run = prove("g x = g x + 1\nWHERE g a = f a;\nf a = f a + 1");
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(run.reason.unwrap().contains("`f`"));
    assert_eq!(run.diagnostics.last().unwrap().span.line, 3);
    let diverging = "h x y WHERE h a b = CASE a OF Zero -> True | Succ u -> h b b";
    assert_eq!(prove(diverging).verdict, Verdict::Unknown);
    assert_eq!(distill(diverging, Level::Two).unwrap().level, 2);
}

#[test]
fn a_proof_by_distillation_comes_with_its_process_tree() {
    let answer = prove_with_tree(r"x < n /\ x + 1 >= n <=> x + 1 = n");
    assert!(notes(&answer.run).starts_with("Proved by distillation"));
    let json = serde_json::to_value(answer).unwrap();
    assert_eq!(json["verdict"], "proved");
    let is_fold = |node: &Value| node["kind"] == "fold" && node["back"] == 0;
    assert!(
        json["tree"]["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .any(is_fold)
    );
}

#[test]
fn what_cannot_be_read_is_an_error() {
    assert_eq!(prove("x + 1").verdict, Verdict::Error);
    assert!(distill("x +", Level::One).is_err());
}

#[test]
fn an_expression_past_the_limits_is_given_back_with_a_note() {
    let source = vec!["x"; 150].join(" * ");
    let distilled = distill(&source, Level::Two).unwrap();
    assert_eq!((distilled.level, distilled.residual), (0, source));
    assert!(distilled.diagnostics[0].message.contains("unchanged"));
}

#[test]
fn extreme_inputs_fit_in_a_small_stack() {
    let nested = |call: &str, times| {
        format!(
            "{}x{}",
            format!("{call} (").repeat(times),
            ")".repeat(times)
        )
    };
    let doubling: String = (0..40)
        .map(|n| format!("; f{} a = f{n} (f{n} a)", n + 1))
        .collect();
    let sources = [
        "9 ^ 9 ^ 9 + x > x".to_string(),
        "100000 * x + 100000 = (x + 1) * 100000".into(),
        "f 100000 x >= x WHERE f a s = IF a = 0 THEN s ELSE f (a - 1) (s + s)".into(),
        "f 4 x > x WHERE f a b = IF a = 0 THEN b + 1 ELSE IF b = 0 THEN f (a - 1) 1 ELSE f (a - 1) (f a (b - 1))".into(),
        "f x > 0 WHERE f a = Succ (f (f (a + a)))".into(),
        format!("{} >= x WHERE d a = CASE a OF Zero -> 0 | Succ p -> Succ (Succ (d p))", nested("d", 40)),
        format!("{} >= x WHERE s a = a * a", nested("s", 40)),
        format!("{} >= 0", vec!["x"; 90].join(" + ")),
        format!("x > 1000 => f40 x > x WHERE f0 a = a + 1{doubling}"),
    ];
    on_small_stack(|| {
        for source in &sources {
            assert!(
                matches!(
                    prove_with_tree(source).run.verdict,
                    Verdict::Proved | Verdict::Unknown
                ),
                "{source}"
            );
            let residual = distill(source, Level::Two).unwrap().residual;
            assert_ne!(prove(&residual).verdict, Verdict::Error, "{source}");
        }
    });
}
