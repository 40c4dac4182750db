//! The prover against statements that are known to be false.

use super::*;
use crate::distiller::tests::generator::{Generator, seeds};
use crate::syntax::testing::expression;
use crate::term::Definitions;

/// In use, testing keeps false statements from the distiller and from induction. Here both are
/// asked directly.
#[test]
fn no_statement_with_a_small_counterexample_is_proved() {
    let (mut refuted, mut distilled, mut induced, cases) = (0, 0, 0, seeds(300));
    let mut prover = Prover::new(&Definitions::default());
    for seed in cases.clone() {
        let source = Generator::new(seed).statement();
        let read = expression(&source);
        if *prover.definitions() != read.definitions {
            prover = Prover::new(&read.definitions);
            assert!(prover.untrusted().is_empty(), "{source}");
            for definition in read.definitions.iter() {
                study(&prover, &definition.body);
            }
            for lemma in read
                .definitions
                .iter()
                .flat_map(|it| lemmas::about(&prover, &it.name))
            {
                assert!(
                    !is_false(&lemma.statement, &prover),
                    "seed {seed}: {}",
                    lemma.statement
                );
            }
        }
        let by_distillation = LEVELS.iter().any(|level| {
            distil(
                &prover,
                &read.term,
                &[*level],
                &Budget::new(30_000 * level.0 as u64),
            )
            .is_some()
        });
        let budget = Budget::new(30_000);
        let by_induction = Induction::new(&prover, &budget)
            .by_induction(&read.term)
            .is_some();
        if is_false(&read.term, &prover) {
            assert!(!by_distillation && !by_induction, "seed {seed}: {source}");
            refuted += 1;
        }
        distilled += u32::from(by_distillation);
        induced += u32::from(by_induction);
    }
    std::println!(
        "seeds {cases:?}: {refuted} false; {distilled} proved by distillation, {induced} by induction"
    );
    assert!(refuted > 0 && distilled > 0 && induced > 0);
}

fn is_false(statement: &Term, prover: &Prover) -> bool {
    let budget = Budget::new(60_000);
    samples::states(&statement.free_variables(), 60).any(|state| {
        samples::holds(statement, &state, prover.definitions(), &budget) == Some(false)
    })
}
