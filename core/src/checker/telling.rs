//! States that a reader can learn from. Where all is 0, a sum looks like a product and nothing
//! shows which variable is which, so numbers are preferred that are small, above 1 and distinct.

use super::cells::stays_within_cells;
use super::states::{abridged, is_written};
use super::trials::Scatter;
use super::{Refuted, Start, Thoroughness, refute};
use crate::budget::Budget;
use crate::eval::{self, State, Value};
use crate::hoare::{Halt, carried, inputs};
use crate::prelude::*;
use crate::program::{Program, Role};
use crate::prover::{Answer, Effort, Prover};
use crate::report::{Fragment, Table};
use crate::term::{Name, Op, Term};

const STEPS_TO_IMPROVE: u64 = 300_000;
const STEPS_PER_WISH: u64 = 20_000;
const MOST_NUMBERS: usize = 6;
/// A larger number is harder to follow than a 0.
const LARGEST_TELLING: u8 = 99;
const RUNS_TO_TRY: u64 = 300;
const ROWS: usize = 5;

/// What would make the variables' values telling, the most important first.
fn wishes(names: &[Name]) -> Vec<Term> {
    let at_least = |term: &Term, least: u8| Term::binary(Op::Ge, term.clone(), Term::num(least));
    let (mut wishes, mut numbers) = (Vec::new(), Vec::new());
    for variable in names.iter().map(Term::var) {
        if variable.sort().is_number() {
            numbers.insert(0, variable);
        } else if variable.sort().is_array() {
            wishes.push(at_least(&Term::length(variable.clone()), 3));
            let entries = (0..3u8).map(|index| Term::select(variable.clone(), Term::num(index)));
            numbers.extend(entries.filter(|it| it.sort().is_number()));
        }
    }
    numbers.truncate(MOST_NUMBERS);
    for least in [1, 2] {
        wishes.extend(numbers.iter().map(|number| at_least(number, least)));
    }
    for (place, number) in numbers.iter().enumerate() {
        let differs = |other: &Term| number.equals(other).negated();
        wishes.extend(numbers[..place].iter().map(differs));
    }
    wishes
}

fn is_modest(state: &State) -> bool {
    let is_small = |value: &Value| value.to_string().len() <= 24;
    state.values().all(is_small)
}

/// Another model of the hypotheses in which the goal is false, with as many wishes as can be met.
pub(crate) fn telling_model(
    hypotheses: &[Term],
    goal: &Term,
    model: &State,
    prover: &Prover,
) -> State {
    let budget = Budget::new(STEPS_TO_IMPROVE);
    let names = Vec::from_iter(model.keys().cloned());
    let (mut facts, mut best) = (hypotheses.to_vec(), model.clone());
    for variable in names
        .iter()
        .filter(|it| it.sort().is_number())
        .map(Term::var)
    {
        facts.push(Term::binary(Op::Le, variable, Term::num(LARGEST_TELLING)));
    }
    for wish in wishes(&names) {
        let share = budget.share(STEPS_PER_WISH);
        let is_granted = eval::truth(&wish, &best, prover.definitions(), &share) == Ok(true);
        facts.push(wish);
        if !is_granted {
            match prover.prove(&facts, goal, Effort::Algebra, &share) {
                Answer::Invalid(state) if is_modest(&state) => best = state,
                _ => _ = facts.pop(),
            }
        }
    }
    match best == *model {
        true => best,
        false => prover.shrink(
            &facts,
            goal,
            best,
            &names,
            &Budget::new(STEPS_TO_IMPROVE / 4),
        ),
    }
}

/// A failing run from telling inputs. There is none if only an edge case fails.
pub(super) fn telling_run(program: &Program, prover: &Prover) -> Option<Refuted> {
    let mut narrowed = program.clone();
    let mut free = inputs(program);
    // An input that the precondition sets equal to another cannot differ from it.
    for conjunct in program.precondition.term.conjuncts() {
        if let Some((Op::Eq, left, _)) = conjunct.as_binary() {
            free.retain(|name| left.as_var() != Some(name));
        }
    }
    let wished = wishes(&free).into_iter();
    narrowed.precondition.term = Term::conjunction(
        [program.precondition.term.clone()]
            .into_iter()
            .chain(wished),
    );
    let budget = Budget::new(STEPS_TO_IMPROVE);
    let run = refute(&narrowed, prover, Thoroughness::Search, &budget)?;
    Some(run).filter(|run| is_modest(run.state()))
}

/// The first few states at a loop's head, in a run that takes several turns.
pub(crate) fn typical_run(program: &Program, index: usize) -> Option<Table> {
    let (mut scatter, free) = (Scatter::new(program), inputs(program));
    let wishes = wishes(&free);
    let assigned = program.loops()[index].body.assigned();
    let mut best = (0, Vec::new());
    for round in 0..RUNS_TO_TRY {
        let scale = 8 << (round % 3);
        let draw = |name: &Name| (name.clone(), scatter.draw(name.sort(), scale, 4));
        let start = Start {
            inputs: free.iter().map(draw).collect(),
            choices: scatter.choices(program.numbers, scale),
        };
        let (start, budget) = (start.completed(program), Budget::new(3000));
        let holds = |wish: &&Term| {
            eval::truth(wish, &start.inputs, &program.definitions, &budget) == Ok(true)
        };
        let granted = wishes.iter().filter(holds).count();
        let mut states = Vec::new();
        let replay = start.run(program, &budget, &mut |each, state| {
            states.extend((each.index == index).then(|| state.clone()));
        });
        let is_whole = states.len() <= ROWS;
        states.truncate(ROWS);
        // A variable that only some turns change shows that the run takes more than one branch.
        let is_varied = assigned.iter().any(|name| {
            let kept = states
                .windows(2)
                .map(|it| it[0].get(name) == it[1].get(name));
            distinct(kept).len() == 2
        });
        let score = 100 * states.len().min(ROWS - 1)
            + 50 * usize::from(is_varied)
            + 2 * granted
            + usize::from(is_whole);
        let is_faulty =
            matches!(replay.ending, Err(Halt::Violated(it)) if it.role != Role::Written);
        if score > best.0
            && !replay.is_hypothetical
            && !is_faulty
            && states.iter().all(is_modest)
            && stays_within_cells(program, &start, &Budget::new(6000))
        {
            best = (score, states);
        }
    }
    let (states, each) = (best.1, program.loops()[index]);
    let carried = carried(each);
    let first = states.first()?;
    let mut names = program.names();
    names.retain(|name| {
        let is_set = free.contains(name) || states.iter().any(|it| it.get(name) != first.get(name));
        let is_visible = each.visible.as_ref().is_none_or(|it| it.contains(name));
        let is_kept = carried.contains(name) || !each.body.assigned().contains(name);
        let is_used = is_set || carried.contains(name) || each.guard.mentions(name);
        is_written(name) && is_visible && is_kept && is_used && first.contains_key(name)
    });
    let cell =
        |state: &State, name| Fragment::Words(state.get(name).map(abridged).unwrap_or_default());
    let row = |state| names.iter().map(|name| cell(state, name)).collect();
    Some(Table {
        headings: names.iter().map(Fragment::from).collect(),
        rows: states.iter().map(row).collect(),
    })
}
