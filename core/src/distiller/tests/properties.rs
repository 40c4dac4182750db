//! What holds of the residual of any term.

use super::generator::{Generator, seeds};
use crate::budget::Budget;
use crate::distiller::{Level, Rules, distil, simplify};
use crate::eval::{self, State};
use crate::prelude::*;
use crate::syntax::{self, Expression, Type, testing::expression};
use crate::term::{Definitions, Term};

#[test]
fn a_residual_keeps_the_scope_the_type_and_the_values_of_its_source() {
    let (mut finished, cases) = ([0; 2], seeds(400));
    for seed in cases.clone() {
        let reached = check_residuals(&expression(&Generator::new(seed).expression()));
        (0..2).for_each(|level| finished[level] += u64::from(reached[level]));
    }
    std::println!("seeds {cases:?}: levels 1 and 2 finished on {finished:?}");
    assert!(2 * finished[1] > cases.end - cases.start);
}

/// Checks both levels and the simplifier's entry, and says which levels finished in their budget.
pub(super) fn check_residuals(source: &Expression) -> [bool; 2] {
    let budget = Budget::new(u64::MAX);
    let used = source.definitions.reachable_from(&source.term);
    let rules = Rules::new(
        source
            .definitions
            .iter()
            .filter(|it| used.contains(&it.name)),
        &budget,
    );
    if let Some(simpler) = simplify(&source.term, &source.definitions, &Budget::new(10_000)) {
        check(source, &simpler, &source.definitions);
    }
    [Level::One, Level::Two].map(|level| {
        let Ok(distillation) = distil(
            &source.term,
            &rules,
            level,
            true,
            &Budget::new(20_000 * level as u64),
        ) else {
            return false;
        };
        if distillation.level == level {
            let program = distillation.program(&rules, &source.definitions, &budget);
            check(source, &program.term, &program.definitions);
        }
        distillation.level == level
    })
}

fn check(source: &Expression, term: &Term, definitions: &Definitions) {
    let text = syntax::ascii_with(term, definitions);
    let story = || {
        format!(
            "{}\ngave\n{text}",
            syntax::ascii_with(&source.term, &source.definitions)
        )
    };
    let variables = source.term.free_variables();
    let residual = syntax::read_expression(&text)
        .value
        .unwrap_or_else(|| panic!("{}", story()));
    let is_scoped = residual
        .term
        .free_variables()
        .iter()
        .all(|name| variables.contains(name));
    assert!(is_scoped && residual.kind == source.kind, "{}", story());
    for point in 0..16u8 {
        let state = variables
            .iter()
            .cloned()
            .zip([(point % 4).into(), (point / 4).into()])
            .collect();
        // The residual counts in successors, so only small values can be asked of it.
        let is_small = |value: &Term| value.as_num().is_none_or(|number| *number < 100u8.into());
        if let Some(expected) = value(source, &state, 1_000).filter(is_small) {
            let found = value(&residual, &state, 3_000_000);
            assert_eq!(found, Some(expected), "{}\nat {state:?}", story());
        }
    }
}

/// A function is observed at one argument.
fn value(read: &Expression, state: &State, steps: u64) -> Option<Term> {
    let (definitions, budget) = (&read.definitions, Budget::new(steps));
    match read.kind {
        Type::Bool => eval::truth(&read.term, state, definitions, &budget)
            .map(Term::truth)
            .ok(),
        Type::Nat => eval::natural(&read.term, state, definitions, &budget)
            .map(Term::num)
            .ok(),
        _ => {
            let applied = Term::apply(read.term.clone(), Term::num(2u8));
            eval::natural(&applied, state, definitions, &budget)
                .map(Term::num)
                .ok()
        }
    }
}
