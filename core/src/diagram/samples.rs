//! Small runs that are worth looking at: the precondition holds, and the loops turn a few times.

use crate::arithmetic::Polynomial;
use crate::budget::Budget;
use crate::checker::Start;
use crate::eval::{self, State, Value};
use crate::hoare::{Halt, inputs};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::random::Random;
use crate::term::{Integer, Name, Op, Sort, Term};

/// A place between two cells, given by the index of the second.
pub(super) type Edge = Polynomial<Term>;

/// Long enough for every region to show, and short enough for a phone.
const USUAL_LENGTH: u64 = 8;
const MOST_ATTEMPTS: u64 = 600;
const ENOUGH_RUNS: usize = 24;
/// A run with fewer visits to a loop's head serves only if there is no better.
const ENOUGH_VISITS: usize = 4;
const MOST_VISITS: usize = 120;
const STEPS_IN_ALL: u64 = 1_000_000;
const STEPS_PER_RUN: u64 = 20_000;

pub(super) struct Sample {
    start: Start,
    /// The first visits to loops' heads, each with its loop's index.
    visits: Vec<(usize, State)>,
    /// Whether it ended, and read no entry past the end of an array.
    is_whole: bool,
}

impl Sample {
    /// Absent if the run is not allowed.
    fn of(program: &Program, start: Start, budget: &Budget) -> Option<Sample> {
        let mut visits = Vec::new();
        // An array whose length is never mentioned has entries everywhere, but only its cells are shown.
        let mut bounded = start.clone();
        for value in bounded.inputs.values_mut() {
            if let Value::Array(array) = value {
                Rc::make_mut(array).elsewhere = None;
            }
        }
        let replay = bounded.run(program, budget, &mut |each, state| {
            if visits.len() < MOST_VISITS {
                visits.push((each.index, state.clone()));
            }
        });
        let is_allowed = !matches!(
            replay.ending,
            Err(Halt::PreconditionFalse | Halt::Excluded(_))
        );
        is_allowed.then_some(Sample {
            start,
            visits,
            is_whole: !matches!(replay.ending, Err(Halt::Stopped(_))),
        })
    }

    fn changes_an_array(&self) -> bool {
        let (Some((_, first)), Some((_, last))) = (self.visits.first(), self.visits.last()) else {
            return false;
        };
        (first.iter()).any(|(name, value)| name.sort().is_array() && last.get(name) != Some(value))
    }

    /// More for a run that is whole and long enough, and whose counters come apart.
    fn interest(&self, counters: &[Name]) -> (bool, usize, usize, usize) {
        let spread = |(_, state): &(usize, State)| {
            let values = counters.iter().filter_map(|name| state.get(name));
            distinct(values.map(Value::to_number).chain([Integer::ZERO])).len()
        };
        let (length, spread) = (self.visits.len(), self.visits.iter().map(spread).max());
        (
            self.is_whole,
            length.min(ENOUGH_VISITS),
            spread.unwrap_or(0),
            length.min(8),
        )
    }
}

/// Whether a run gets past the precondition and the assumptions.
pub(crate) fn is_allowed(program: &Program, start: &Start) -> bool {
    Sample::of(program, start.clone(), &Budget::new(STEPS_PER_RUN)).is_some()
}

/// Runs whose inputs are as given, and otherwise drawn at random.
pub(super) fn samples(program: &Program, given: &State) -> Vec<Sample> {
    let (budget, mut random) = (Budget::new(STEPS_IN_ALL), Random::new(1));
    let (names, mut samples) = (inputs(program), Vec::new());
    let mut long = 0;
    for attempt in 0..MOST_ATTEMPTS {
        let inputs = draw(program, &names, given, attempt, &mut random);
        let choices = Vec::new();
        let start = Start { inputs, choices }.completed(program);
        if let Some(sample) = Sample::of(program, start, &budget.share(STEPS_PER_RUN)) {
            long += usize::from(sample.visits.len() >= ENOUGH_VISITS);
            samples.push(sample);
        }
        if long == ENOUGH_RUNS || budget.is_exhausted() || names.len() == given.len() {
            break;
        }
    }
    samples.retain(|sample| long == 0 || sample.visits.len() >= ENOUGH_VISITS);
    samples
}

/// Values for the inputs that are not given, which make a run worth looking at.
pub(crate) fn showcase(program: &Program, given: &State) -> Option<State> {
    let counters = program.body.assigned();
    let best = (samples(program, given).into_iter().rev()).max_by_key(|it| it.interest(&counters));
    let best = best?;
    let signed = || with_negatives(program, &best, given).filter(|it| it.changes_an_array());
    let writes = counters.iter().any(|name| name.sort().is_array());
    let livelier = (writes && !best.changes_an_array()).then(signed).flatten();
    Some(livelier.unwrap_or(best).start.inputs)
}

/// The run with every third entry negated, for a program that leaves other entries alone.
fn with_negatives(program: &Program, sample: &Sample, given: &State) -> Option<Sample> {
    let (mut inputs, choices) = (sample.start.inputs.clone(), Vec::new());
    inputs.retain(|name, _| name.as_old().is_none());
    for (name, value) in &sample.start.inputs {
        if let Some(array) = value.as_array()
            && name.sort().entry() == Some(Sort::Int)
            && inputs.contains_key(name)
            && !given.contains_key(name)
        {
            let mut cells = array.cells.clone();
            for cell in cells.iter_mut().skip(1).step_by(3) {
                *cell = Value::Number(-cell.to_number());
            }
            inputs.insert(name.clone(), Value::array(name.sort(), cells));
        }
    }
    let start = Start { inputs, choices }.completed(program);
    Sample::of(program, start, &Budget::new(STEPS_PER_RUN)).filter(|it| it.is_whole)
}

fn draw(
    program: &Program,
    names: &[Name],
    given: &State,
    attempt: u64,
    random: &mut Random,
) -> State {
    let known = given.values().find_map(Value::as_array);
    let length = match known {
        Some(array) => array.cells.len() as u64,
        None if attempt < MOST_ATTEMPTS / 2 => USUAL_LENGTH,
        None => 1 + random.below(USUAL_LENGTH + 4),
    };
    let mut cells = entries(attempt, length, random);
    let mut numbers = [length, length, length, length, length.max(1) - 1, 0, 3]
        .map(Integer::from)
        .to_vec();
    numbers.extend(
        known
            .iter()
            .flat_map(|array| array.cells.iter().take(4))
            .map(Value::to_number),
    );
    numbers.extend(cells.iter().take(3).map(|&cell| Integer::from(cell)));
    if attempt >= MOST_ATTEMPTS / 4 {
        numbers.extend([-3, 1, 2].map(Integer::from));
        program.precondition.term.visit(|part| {
            numbers.extend(
                part.as_integer()
                    .into_iter()
                    .flat_map(|it| [&it - 4, it + 4]),
            );
        });
    }
    let mut state = given.clone();
    for name in names.iter().filter(|name| !given.contains_key(name)) {
        let value = match name.sort().entry() {
            Some(sort) => {
                let size = if sort == Sort::Bool { 2 } else { u64::MAX };
                let entry = |cell: &u64| Value::from_number(sort, (cell % size).into());
                let array = Value::array(name.sort(), cells.iter().map(entry).collect());
                // A precondition may want two arrays alike.
                if random.below(4) > 0 {
                    cells = entries(attempt, length, random);
                }
                array
            }
            None => Value::from_number(name.sort(), random.pick(&numbers).clone()),
        };
        state.insert(name.clone(), value);
    }
    for conjunct in program.precondition.term.conjuncts() {
        if let Some((Op::Eq, left, right)) = conjunct.as_binary()
            && let Some((name, other)) =
                [(left, right), (right, left)]
                    .into_iter()
                    .find_map(|(one, other)| {
                        Some((one.as_var().filter(|it| !given.contains_key(it))?, other))
                    })
            && let Some(value) = value(program, other, &state).filter(|it| it.has_sort(name.sort()))
        {
            state.insert(name.clone(), value);
        }
    }
    state
}

/// In turn: unlike digits, the same in order, three colours, and two colours that read alike both ways.
fn entries(attempt: u64, length: u64, random: &mut Random) -> Vec<u64> {
    let mut digits: Vec<u64> = (1..=length + 1).collect();
    let mut cells: Vec<u64> = (0..length)
        .map(|_| digits.swap_remove(random.below(digits.len() as u64) as usize))
        .collect();
    match attempt % 4 {
        0 => {}
        1 => cells.arrange(),
        2 => cells.iter_mut().for_each(|cell| *cell %= 3),
        _ => {
            for index in 0..cells.len() {
                cells[index] = cells[index.min(cells.len() - 1 - index)] % 2;
            }
        }
    }
    cells
}

pub(super) fn value(program: &Program, term: &Term, state: &State) -> Option<Value> {
    eval::value(
        term,
        state,
        &program.definitions,
        &Budget::new(STEPS_PER_RUN),
    )
    .ok()
}

/// Where an edge falls in a state.
pub(super) fn place(program: &Program, edge: &Edge, state: &State) -> Option<i32> {
    let mut is_known = true;
    let place = edge.evaluate(|atom| {
        let found = value(program, atom, state);
        is_known &= found.is_some();
        found.map_or(Integer::ZERO, |found| found.to_number())
    });
    // No bar has room for more, and sums of such places cannot overflow.
    i16::try_from(place)
        .ok()
        .filter(|_| is_known)
        .map(i32::from)
}

/// The sample states at one loop's head.
pub(super) struct Visits<'a> {
    pub program: &'a Program,
    pub first: Vec<&'a State>,
    /// Those after some turn, with another to come.
    pub middle: Vec<&'a State>,
    /// Those in which the guard is false.
    pub last: Vec<&'a State>,
}

impl<'a> Visits<'a> {
    pub fn new(program: &'a Program, each: &Loop, samples: &'a [Sample]) -> Self {
        let (mut first, mut middle, mut last) = (Vec::new(), Vec::new(), Vec::new());
        for sample in samples {
            let mut previous = None;
            for (index, state) in &sample.visits {
                // Inner loops come later in the source, so a loop is entered only from an earlier one.
                let is_entered = previous.replace(index) < Some(index);
                if *index != each.index {
                    continue;
                }
                let is_left = value(program, &each.guard, state) == Some(Value::Truth(false));
                first.extend(is_entered.then_some(state));
                last.extend(is_left.then_some(state));
                middle.extend((!is_entered && !is_left).then_some(state));
            }
        }
        if middle.is_empty() {
            middle = first.clone();
        }
        Visits {
            program,
            first,
            middle,
            last,
        }
    }

    /// Where the edge falls in each of the states.
    pub fn places(&self, edge: &Edge, states: &[&State]) -> Option<Vec<i32>> {
        let places = states.iter().map(|state| place(self.program, edge, state));
        places.collect()
    }

    /// A measure of how far to the right an edge usually falls.
    pub fn total(&self, edge: &Edge) -> i32 {
        self.places(edge, &self.middle).iter().flatten().sum()
    }

    pub fn term(&self, edge: &Edge) -> Term {
        edge.to_term_in(self.program.numbers)
    }
}
