//! States at the loop heads, taken from runs. They suggest candidates and weed them, but prove nothing.

mod evaluator;
mod inputs;

pub(super) use evaluator::{Evaluator, is_formula};

use super::facts::{LoopFacts, ProgramFacts};
use crate::budget::Budget;
use crate::eval::{State, Value, value_in};
use crate::hoare::{Halt, Interpreter};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Statement};
use crate::prover::Prover;
use crate::random::Random;
use crate::term::Name;
use dashu_base::BitTest;
use inputs::Inputs;

/// Many runs with a few states from each tell more than a few long ones.
const STATES_PER_RUN: usize = 6;
const MOST_STATES_SEEN: usize = 160;
const LARGEST_SCALE: u64 = 700;
const MOST_BITS: usize = 1000;

pub(super) struct Samples<'p> {
    /// By loop index: states that real runs reach, over the variables of the loop.
    pub real: Vec<Vec<State>>,
    /// An assertion that a run broke.
    pub violated: Option<&'p Assertion>,
    seen: Vec<Set<Row>>,
    /// States that were passed over, for loops whose runs are too much alike.
    spare: Vec<Vec<Row>>,
    inputs: Inputs,
    random: Random,
    /// The number of statements, and by loop index the number of loops inside.
    size: u64,
    inner_loops: Vec<usize>,
}

type Row = Vec<Value>;

impl<'p> Samples<'p> {
    pub fn new(facts: &ProgramFacts<'p>) -> Self {
        let loops = facts.loops.len();
        let mut size = 0;
        facts.program.body.visit(&mut |_| size += 1);
        Samples {
            real: vec![Vec::new(); loops],
            violated: None,

            seen: vec![Set::new(); loops],
            spare: vec![Vec::new(); loops],
            inputs: Inputs::new(facts.program),
            random: Random::new(5),
            inner_loops: facts
                .loops
                .iter()
                .map(|here| here.each.body.loops().len())
                .collect(),
            size,
        }
    }

    /// Runs the program until each loop has as many states as wanted, or no more seem to come.
    pub fn gather(
        &mut self,
        wanted: usize,
        facts: &ProgramFacts<'p>,
        evaluator: &Evaluator,
        prover: &Prover,
        budget: &Budget,
    ) {
        let program = facts.program;
        let has_one_run = self.inputs.free.is_empty() && program.body.locals().is_empty();
        let depth = self
            .inner_loops
            .iter()
            .max()
            .map_or(1, |inner| inner + 1)
            .min(4) as u64;
        let steps =
            (self.size * depth.pow(2) * (wanted as u64).min(120)) * if has_one_run { 4 } else { 1 };
        let mut barren = 0;
        for _ in 0..if has_one_run { 1 } else { wanted } {
            let before: usize = self.seen.iter().map(Set::len).sum();
            if self.real.iter().all(|states| states.len() >= wanted) || barren > 4 + wanted / 16 {
                break;
            }
            if let Some(mut state) = self
                .inputs
                .draw(&mut self.random, evaluator, prover, budget)
            {
                let (rows, ending) =
                    self.run(facts, &program.body, &mut state, &budget.share(steps));

                match ending {
                    Ok(())
                        if evaluator.holds(&program.postcondition.term, &state, budget)
                            == Some(false) =>
                    {
                        self.violated = Some(&program.postcondition);
                    }
                    Err(Halt::Violated(assertion)) => self.violated = Some(assertion),
                    _ => {}
                }
                self.adjust_scale(ending.is_ok(), rows.iter().map(Vec::len).max().unwrap_or(0));
                for (here, rows) in facts.loops.iter().zip(rows) {
                    self.keep_some(here, rows, wanted);
                }
            }
            barren = if self.seen.iter().map(Set::len).sum::<usize>() > before {
                0
            } else {
                barren + 1
            };
        }
        for here in &facts.loops {
            while self.real[here.each.index].len() < wanted
                && let Some(row) = self.spare[here.each.index].pop()
            {
                self.keep(here, row);
            }
        }
    }

    /// The states that a loop, and those inside it, go through from a state that no run was seen to reach.
    pub fn imagine(
        &mut self,
        facts: &ProgramFacts<'p>,
        here: &LoopFacts<'p>,
        state: State,
        budget: &Budget,
    ) -> Vec<Vec<State>> {
        let mut state: State = self.inputs.blank.clone().into_iter().chain(state).collect();
        let (rows, _) = self.run(
            facts,
            here.statement,
            &mut state,
            &budget.share(20 * self.size),
        );
        let states = |(here, rows): (&LoopFacts, Vec<Row>)| {
            rows.into_iter()
                .take(STATES_PER_RUN)
                .map(|row| state_of(here, row))
                .collect()
        };
        facts.loops.iter().zip(rows).map(states).collect()
    }

    fn run(
        &mut self,
        facts: &ProgramFacts<'p>,
        statement: &'p Statement,
        state: &mut State,
        budget: &Budget,
    ) -> (Vec<Vec<Row>>, Result<(), Halt<'p>>) {
        let mut rows = vec![Vec::new(); facts.loops.len()];
        let mut entries: Vec<Option<Row>> = vec![None; facts.loops.len()];
        let inner_loops = &self.inner_loops;
        let observe = &mut |each: &Loop, state: &State| {
            let rows: &mut Vec<Row> = &mut rows[each.index];
            let value = |name| value_in(state, name);
            let here = &facts.loops[each.index];
            // The loops inside this one start afresh in its next turn.
            entries[each.index + 1..=each.index + inner_loops[each.index]].fill(None);
            let entry = entries[each.index]
                .get_or_insert_with(|| here.ghosts.values().map(value).collect());
            let row: Row = here
                .variables()
                .map(value)
                .chain(entry.iter().cloned())
                .collect();
            if budget.spend(1 + row.len() as u64 / 2).is_ok()
                && row
                    .iter()
                    .all(|value| value.to_number().bit_len() <= MOST_BITS)
            {
                rows.truncate(MOST_STATES_SEEN);
                rows.push(row);
            }
        };
        // A local often acts as a coin, so each has its own chance in each run of being 0.
        let mut rarities: Map<Name, u64> = Map::new();
        let (random, inputs) = (&mut self.random, &self.inputs);
        let choose = &mut |name: &Name| {
            let rarity = *rarities
                .entry(name.clone())
                .or_insert_with(|| *random.pick(&[2, 3, 8, 30]));
            if random.below(rarity) == 0 {
                Value::least(name.sort())
            } else {
                Value::from_number(name.sort(), inputs.number(random))
            }
        };
        let ending = Interpreter {
            program: facts.program,
            budget,
            choose,
            observe,
            is_hypothetical: false,
        }
        .execute(statement, state);
        (rows, ending.map(|_| ()))
    }

    fn adjust_scale(&mut self, has_ended: bool, turns: usize) {
        let scale = &mut self.inputs.scale;
        if has_ended && turns < 5 {
            *scale = (*scale + *scale / 2).min(LARGEST_SCALE);
        } else if !has_ended || turns > 12 {
            *scale = (*scale / 3).max(11);
        }
    }

    /// Keeps the first state of a run, the last, and some between them.
    fn keep_some(&mut self, here: &LoopFacts, mut rows: Vec<Row>, wanted: usize) {
        while rows.len() > STATES_PER_RUN {
            let row = rows.remove(1 + self.random.below(rows.len() as u64 - 2) as usize);
            if self.spare[here.each.index].len() < 4 * MOST_STATES_SEEN {
                self.spare[here.each.index].push(row);
            }
        }
        if self.real[here.each.index].len() < 2 * wanted {
            rows.into_iter().for_each(|row| self.keep(here, row));
        }
    }

    fn keep(&mut self, here: &LoopFacts, row: Row) {
        if self.seen[here.each.index].insert(row.clone()) {
            self.real[here.each.index].push(state_of(here, row));
        }
    }
}

fn state_of(here: &LoopFacts, row: Row) -> State {
    here.variables()
        .chain(here.ghosts.keys())
        .cloned()
        .zip(row)
        .collect()
}
