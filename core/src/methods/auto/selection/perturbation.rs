//! Counterexamples that the prover misses, found by changing one variable of a real state.
//!
//! All that came before the loop's head holds in a real state, and goes on holding if only the
//! loop's own variables change. So only the rest of the path needs to be evaluated.

use super::Counterexample;
use crate::budget::Budget;
use crate::eval::State;
use crate::methods::auto::facts::{Clause, LoopFacts, Recall};
use crate::methods::auto::sampling::Evaluator;
use crate::prelude::*;
use crate::term::{Name, Sort, Term};

const MOST_STATES: usize = 24;
const MOST_VARIABLES: usize = 10;

/// A state at the last loop head of the clause that satisfies `assumed`, and from which the goal fails.
pub(super) fn perturb(
    (clause, goal): (&Clause, &Term),
    (here, states): (&LoopFacts, &[State]),
    assumed: &[Term],
    evaluator: &Evaluator,
    budget: &Budget,
) -> Option<Counterexample> {
    let visit = clause
        .visits
        .last()
        .filter(|visit| clause.avoidance(visit).as_bool().is_some())?;
    let recall = Recall::new(here.variables(), &visit.values);
    let at_end = |term: &Term| recall.term(&term.substitute(&clause.obligation.after));
    let path: Vec<Term> = clause
        .facts_after(visit)
        .map(|fact| recall.term(fact))
        .collect::<Option<_>>()?;
    let broken = at_end(goal)?.negated();
    let holds = |fact: &Term, state: &State| evaluator.holds(fact, state, budget) == Some(true);

    let on_path = states
        .iter()
        .filter(|state| path.iter().all(|fact| holds(fact, state)))
        .take(MOST_STATES);
    let mut perturbed = on_path.flat_map(|state| {
        here.moving
            .iter()
            .filter(|name| !name.sort().is_array())
            .take(MOST_VARIABLES)
            .flat_map(move |name| neighbours(state, name))
    });
    let head = perturbed.find(|state| {
        let mut known = assumed
            .iter()
            .chain(&here.each.given)
            .chain(&path)
            .chain([&broken]);
        budget.spend(state.len() as u64).is_ok() && known.all(|fact| holds(fact, state))
    })?;
    let value = |name: &Name| {
        Some((
            name.clone(),
            evaluator.value(&at_end(&Term::var(name))?, &head, budget)?,
        ))
    };
    let end = here
        .variables()
        .chain(clause.obligation.after.keys())
        .filter_map(value)
        .collect();
    Some(Counterexample {
        heads: vec![(visit.loop_index, head)],
        end,
    })
}

fn neighbours(state: &State, name: &Name) -> impl Iterator<Item = State> {
    let value = &state[name].to_number();
    let lower = (!value.is_zero() || name.sort() == Sort::Int).then(|| value - 1u8);
    let negative = (name.sort() == Sort::Int).then(|| -value - 1u8);
    [value + 1u8, value * 2u8 + 2u8]
        .into_iter()
        .chain(lower)
        .chain(negative)
        .map(move |value| {
            let mut state = state.clone();
            state.insert(
                name.clone(),
                crate::eval::Value::from_number(name.sort(), value),
            );
            state
        })
}
