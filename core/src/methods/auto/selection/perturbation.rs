//! Counterexamples that the prover misses, found by changing one variable of a real state.
//!
//! All that came before the loop's head holds in a real state, and goes on holding if only the
//! loop's own variables change. So only the rest of the path needs to be evaluated.

use super::Counterexample;
use crate::budget::Budget;
use crate::eval::{Array, State, Value};
use crate::methods::auto::facts::{Clause, LoopFacts, Recall};
use crate::methods::auto::sampling::Evaluator;
use crate::prelude::*;
use crate::term::{Name, Sort, Term};

const MOST_STATES: usize = 24;
const MOST_VARIABLES: usize = 10;
const MOST_CELLS: usize = 6;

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
    let values = match state[name].as_array() {
        Some(array) => rearranged(array),
        None => nearby(&state[name], name.sort()),
    };
    values.into_iter().map(move |value| {
        let mut state = state.clone();
        state.insert(name.clone(), value);
        state
    })
}

fn nearby(value: &Value, sort: Sort) -> Vec<Value> {
    let value = &value.to_number();
    let lower = (!value.is_zero() || sort == Sort::Int).then(|| value - 1u8);
    let negative = (sort == Sort::Int).then(|| -value - 1u8);
    let numbers = [value + 1u8, value * 2u8 + 2u8]
        .into_iter()
        .chain(lower)
        .chain(negative);
    numbers
        .map(|number| Value::from_number(sort, number))
        .collect()
}

/// The array with two neighbours swapped, which keeps it a permutation, or with one entry raised.
fn rearranged(array: &Array) -> Vec<Value> {
    let mut found = Vec::new();
    for (place, cell) in array.cells.iter().enumerate().take(MOST_CELLS) {
        let [mut swapped, mut raised] = [array.clone(), array.clone()];
        swapped.cells.swap(place, (place + 1) % array.cells.len());
        raised.cells[place] = match cell {
            Value::Truth(truth) => Value::Truth(!truth),
            other => Value::Number(other.to_number() + 1u8),
        };
        let changed = [swapped, raised].into_iter().filter(|it| it != array);
        found.extend(changed.map(|it| Value::Array(Rc::new(it))));
    }
    found
}
