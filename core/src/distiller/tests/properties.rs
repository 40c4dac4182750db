//! What holds of the residual of any term.

use super::generator::{Generator, seeds};
use crate::budget::Budget;
use crate::distiller::{Level, Rules, distil, simplify};
use crate::eval::{self, State, Stop};
use crate::notation::ascii_with;
use crate::prelude::*;
use crate::syntax::{self, Expression, Type, testing::expression};
use crate::term::{Definitions, Term};

#[test]
fn a_residual_keeps_the_scope_the_type_and_the_values_of_its_source() {
    let (mut tally, cases) = (Tally::default(), seeds(400));
    for seed in cases.clone() {
        check_residuals(
            &expression(&Generator::new(seed).expression()),
            true,
            &mut tally,
        );
    }
    std::println!("seeds {cases:?}: {tally:?}");
    assert!(2 * tally.finished[1] > cases.end - cases.start);
    assert!(10_000 * tally.too_slow <= tally.agreed);
}

#[test]
fn so_does_a_residual_of_functions_that_recurse_in_any_way() {
    let (mut tally, cases) = (Tally::default(), seeds(600));
    for seed in cases.clone() {
        check_residuals(
            &expression(&Generator::new(seed).recursion()),
            false,
            &mut tally,
        );
    }
    std::println!("seeds {cases:?}: {tally:?}");
    assert!(2 * tally.finished[1] > cases.end - cases.start);
    assert!(100 * tally.too_slow <= tally.agreed);
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    /// The terms on which levels 1 and 2 finished within their budgets.
    finished: [u64; 2],
    /// The evaluations in which a residual gave its source's value.
    pub agreed: u64,
    /// Those in which it ran out of steps. It counts in successors, so a large number on the way
    /// to a small result can cause that, but only rarely.
    pub too_slow: u64,
}

/// Checks both levels and the simplifier's entry.
pub(super) fn check_residuals(source: &Expression, is_total: bool, tally: &mut Tally) {
    let budget = Budget::new(u64::MAX);
    let used = source.definitions.reachable_from(&source.term);
    let rules = Rules::new(
        source
            .definitions
            .iter()
            .filter(|it| used.contains(&it.name)),
        &budget,
    );
    if let Some(simpler) = simplify(
        &source.term,
        &Rules::prelude(),
        &source.definitions,
        &Budget::new(10_000),
    ) {
        check(source, &simpler, &source.definitions, tally);
    }
    for (place, level) in [Level::One, Level::Two].into_iter().enumerate() {
        let share = Budget::new(if is_total { 20_000 } else { 100_000 } * level as u64);
        if let Ok(distillation) = distil(&source.term, &rules, level, is_total, &share)
            && distillation.level == level
        {
            let program = distillation.program(&rules, &source.definitions, &budget);
            check(source, &program.term, &program.definitions, tally);
            tally.finished[place] += 1;
        }
    }
}

pub(super) fn check(
    source: &Expression,
    term: &Term,
    definitions: &Definitions,
    tally: &mut Tally,
) {
    let text = ascii_with(term, definitions);
    let story = || {
        format!(
            "{}\ngave\n{text}",
            ascii_with(&source.term, &source.definitions)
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
    // A residual that never returns has any type.
    let is_endless = || {
        value(
            &residual,
            &variables
                .iter()
                .map(|name| (name.clone(), 0u64.into()))
                .collect(),
            10_000,
        ) == Err(Stop::OutOfSteps)
    };
    assert!(
        is_scoped && (residual.kind == source.kind || is_endless()),
        "{}",
        story()
    );
    for point in 0..16u8 {
        let state = variables
            .iter()
            .cloned()
            .zip([u64::from(point % 4).into(), u64::from(point / 4).into()])
            .collect();
        let is_small = |value: &Term| value.as_num().is_none_or(|number| *number < 100u8.into());
        let Some(expected) = value(source, &state, 1_000).ok().filter(is_small) else {
            continue;
        };
        match value(&residual, &state, 3_000_000) {
            Err(Stop::OutOfSteps) => tally.too_slow += 1,
            found => {
                assert_eq!(found, Ok(expected), "{}\nat {state:?}", story());
                tally.agreed += 1;
            }
        }
    }
}

/// A function is observed at one argument.
fn value(read: &Expression, state: &State, steps: u64) -> Result<Term, Stop> {
    let (definitions, budget) = (&read.definitions, Budget::new(steps));
    let natural = |term: &Term| eval::number(term, state, definitions, &budget).map(Term::integer);
    match read.kind {
        Type::Bool => eval::truth(&read.term, state, definitions, &budget).map(Term::truth),
        Type::Nat => natural(&read.term),
        _ => natural(&Term::apply(read.term.clone(), Term::num(2u8))),
    }
}
