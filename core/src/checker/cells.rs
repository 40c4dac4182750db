//! To the engine an array has an entry at every index, but a reader sees only its cells. So before
//! a state is shown, its arrays are lengthened by the entries that bear on it.

use super::{Refuted, Start};
use crate::budget::Budget;
use crate::eval::{self, Array, State, Stop, Value};
use crate::hoare::Halt;
use crate::prelude::*;
use crate::program::Program;
use crate::term::{Definitions, Integer, Term};

const MOST_ADDED_CELLS: usize = 12;
const STEPS: u64 = 200_000;

/// The same fault of `tested`, from a start on which the `whole` program stays within the cells.
pub(crate) fn run_within_cells(whole: &Program, tested: &Program, run: Refuted) -> Refuted {
    let budget = Budget::new(STEPS);
    let with = |inputs: &State| Start {
        inputs: inputs.clone(),
        choices: run.start().choices.clone(),
    };
    let fits = |inputs: &State| {
        let again = Refuted::by(tested, &with(&bounded(inputs)), &budget);
        again.is_some_and(|it| it.assertion().span == run.assertion().span)
            && stays_within_cells(whole, &with(inputs), &budget.share(STEPS / 16))
    };
    let longer = lengthened(&run.start().inputs, &fits);
    (longer.and_then(|inputs| Refuted::by(tested, &with(&inputs), &budget))).unwrap_or(run)
}

/// The start with as many cells as its run uses.
pub(crate) fn start_within_cells(program: &Program, start: &Start) -> Start {
    let with = |inputs: &State| Start {
        inputs: inputs.clone(),
        choices: start.choices.clone(),
    };
    let fits =
        |inputs: &State| stays_within_cells(program, &with(inputs), &Budget::new(STEPS / 16));
    with(
        lengthened(&start.inputs, &fits)
            .as_ref()
            .unwrap_or(&start.inputs),
    )
}

/// A model of the hypotheses in which the goal is false, with no need of other entries than its cells.
pub(super) fn model_within_cells(
    hypotheses: &[Term],
    goal: &Term,
    model: State,
    definitions: &Definitions,
) -> State {
    let budget = Budget::new(STEPS);
    let breach = Term::conjunction(hypotheses.iter().cloned().chain([Term::not(goal.clone())]));
    let fits =
        |state: &State| eval::truth(&breach, &bounded(state), definitions, &budget) == Ok(true);
    lengthened(&model, &fits).unwrap_or(model)
}

/// Whether a run neither reads nor writes outside the cells that it starts with.
pub(super) fn stays_within_cells(program: &Program, start: &Start, budget: &Budget) -> bool {
    let run = |start: &Start| start.run(program, &budget.share(budget.left() / 2), &mut |_, _| {});
    let is_undecided = |ending| matches!(ending, Err(Halt::Stopped(Stop::Undecided)));
    let free = run(start);
    let mut strict = start.clone();
    strict.inputs = bounded(&start.inputs);
    let mut arrays = free.state.values().filter_map(Value::as_array);
    arrays.all(|array| array.outside.is_empty())
        && (is_undecided(free.ending) || !is_undecided(run(&strict).ending))
}

/// The state with the fewest further cells that fits, without its entries outside them.
fn lengthened(state: &State, fits: &dyn Fn(&State) -> bool) -> Option<State> {
    state.values().find_map(Value::as_array)?;
    let mut longer = state.clone();
    for _ in 0..=MOST_ADDED_CELLS {
        let mut cut = longer.clone();
        edit_arrays(&mut cut, &|array| array.outside = Map::new());
        if fits(&cut) {
            // Only some of the arrays may have needed it.
            for (name, value) in state.iter().filter(|(name, _)| name.sort().is_array()) {
                let mut shorter = cut.clone();
                shorter.insert(name.clone(), value.clone());
                edit_arrays(&mut shorter, &|array| array.outside = Map::new());
                if shorter != cut && fits(&shorter) {
                    cut = shorter;
                }
            }
            return Some(cut);
        }
        edit_arrays(&mut longer, &|array| {
            let next = array.get(&Integer::from(array.cells.len())).ok().cloned();
            array.cells.extend(next);
        });
    }
    None
}

/// The state in which reading outside the cells leaves an evaluation undecided.
fn bounded(state: &State) -> State {
    let mut state = state.clone();
    edit_arrays(&mut state, &|array| array.elsewhere = None);
    state
}

pub(super) fn edit_arrays(state: &mut State, edit: &dyn Fn(&mut Array)) {
    for value in state.values_mut() {
        if let Value::Array(array) = value {
            edit(Rc::make_mut(array));
        }
    }
}
