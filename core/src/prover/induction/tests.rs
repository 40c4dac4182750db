//! The prover against statements that are known to be false.

use super::*;
use crate::distiller::tests::generator::{Generator, seeds};
use crate::syntax::testing::expression;
use crate::term::Definitions;

/// In use, testing keeps false statements from the distiller and from induction. Here both are
/// asked directly.
#[test]
fn no_statement_with_a_small_counterexample_is_proved() {
    let (mut refuted, mut distilled, mut induced, cases) = (0, 0, 0, seeds(150));
    for seed in cases.clone() {
        let source = Generator::new(seed).statement();
        let read = expression(&source);
        let used = read.definitions.reachable_from(&read.term);
        let definitions: Definitions = read
            .definitions
            .iter()
            .filter(|it| used.contains(&it.name))
            .cloned()
            .collect();
        let (prover, budget) = (Prover::new(&definitions), Budget::new(u64::MAX));
        assert!(prover.untrusted().is_empty(), "{source}");
        let is_false = |statement: &Term| {
            samples::states(&statement.free_variables(), 60).any(|state| {
                samples::holds(statement, &state, &definitions, &budget) == Some(false)
            })
        };
        let by_distillation = distil(&prover, &read.term, &LEVELS, &Budget::new(120_000)).is_some();
        let share = Budget::new(100_000);
        let by_induction = Search::new(&prover, &share)
            .by_induction(&read.term, 1)
            .is_some();
        if is_false(&read.term) {
            assert!(!by_distillation && !by_induction, "seed {seed}: {source}");
            refuted += 1;
        }
        distilled += u32::from(by_distillation);
        induced += u32::from(by_induction);
        for lemma in used
            .iter()
            .flat_map(|function| lemmas::about(&prover, function))
        {
            assert!(
                !is_false(&lemma.statement),
                "seed {seed}: {}",
                lemma.statement
            );
        }
    }
    std::println!(
        "seeds {cases:?}: {refuted} false; {distilled} proved by distillation, {induced} by induction"
    );
    assert!(refuted > 0 && distilled > 0 && induced > 0);
}
