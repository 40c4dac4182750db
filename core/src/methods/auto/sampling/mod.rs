//! States at the loop heads, taken from runs. They suggest candidates and weed them, but prove nothing.

mod draws;
mod evaluator;
mod inputs;
mod leaps;
mod runs;

pub(super) use evaluator::{Evaluator, is_formula};

use super::facts::{LoopFacts, ProgramFacts};
use crate::budget::Budget;
use crate::checker::Start;
use crate::eval::{State, Stop, Value};
use crate::hoare::Halt;
use crate::prelude::*;
use crate::program::{Assertion, StatementKind};
use crate::prover::Prover;
use crate::term::Integer;
use draws::Draws;
use inputs::{Inputs, Solver};
use runs::{MOST_STATES_SEEN, Row, Run};

/// Many runs with a few states from each tell more than a few long ones.
const STATES_PER_RUN: usize = 6;
/// How often a run goes back to choose anew, and how often it leaps.
const MOST_RETRIES: usize = 24;
const MOST_LEAPS: usize = 8;
/// The turns after a leap: enough to pass the change, and to see the new amounts.
const TURNS_AFTER_LEAP: u64 = 24;
/// A program whose numerals are all below this shows its phases without leaps.
const FAR: u8 = 20;
/// The most states of a loop that are kept because its tests come out in a new way.
const MOST_CASES: usize = 48;

pub(super) struct Samples<'p> {
    /// By loop index: states that runs reach, over the variables of the loop.
    pub real: Vec<Vec<State>>,
    /// An assertion that a run broke.
    pub violated: Option<&'p Assertion>,
    /// The start of a run that broke an assertion, or that did so after a leap.
    pub suspect: Option<Start>,
    facts: &'p ProgramFacts<'p>,
    evaluator: &'p Evaluator<'p>,
    seen: Vec<Set<Row>>,
    /// By loop index, the ways in which its tests have come out.
    cases: Vec<Set<Vec<Option<bool>>>>,
    /// States that were passed over, for loops whose runs are too much alike.
    spare: Vec<Vec<Row>>,
    inputs: Inputs,
    draws: Draws,
    /// The number of statements.
    size: u64,
    has_choices: bool,
    may_leap: bool,
}

impl<'p> Samples<'p> {
    pub fn new(facts: &'p ProgramFacts<'p>, evaluator: &'p Evaluator<'p>, budget: &Budget) -> Self {
        let (loops, body) = (facts.loops.len(), &facts.program.body);
        let mut size = 0;
        body.visit(&mut |_| size += 1);
        Samples {
            real: vec![Vec::new(); loops],
            violated: None,
            suspect: None,
            facts,
            evaluator,
            seen: vec![Set::new(); loops],
            cases: vec![Set::new(); loops],
            spare: vec![Vec::new(); loops],
            inputs: Inputs::new(facts.program, budget),
            draws: Draws::new(facts),
            size,
            has_choices: !body.locals().is_empty()
                || body.contains(|kind| matches!(kind, StatementKind::Choose(_))),
            may_leap: facts.numerals.last() >= Some(&Integer::from(FAR)),
        }
    }

    /// Runs the program until each loop has as many states as wanted, or no more seem to come.
    pub fn gather(&mut self, wanted: usize, prover: &Prover, budget: &Budget) {
        let loops = &self.facts.loops;
        let has_one_run = self.inputs.free.is_empty() && !self.has_choices;
        let depth = loops.iter().map(|here| here.inner_loops + 1).max();
        let depth = depth.unwrap_or(1).min(4) as u64;
        let steps =
            (self.size * depth.pow(2) * (wanted as u64).min(120)) * if has_one_run { 4 } else { 1 };
        // Signs make more kinds of input, and each run adds only so many states.
        let fewest_runs = if self.facts.dialect.is_signed() {
            10
        } else {
            0
        };
        let mut barren = 0;
        for runs in 0..if has_one_run { 1 } else { wanted } {
            let before: usize = self.seen.iter().map(Set::len).sum();
            let has_enough = self.real.iter().all(|states| states.len() >= wanted);
            if (has_enough && runs >= fewest_runs) || barren > 4 + wanted / 16 {
                break;
            }
            let start = self.inputs.draw(&mut Solver {
                draws: &mut self.draws,
                evaluator: self.evaluator,
                prover,
                budget,
            });
            if let Some(start) = start {
                self.follow(start, wanted, steps, budget);
            }
            let is_fruitful = self.seen.iter().map(Set::len).sum::<usize>() > before;
            barren = if is_fruitful { 0 } else { barren + 1 };
        }
        for here in loops {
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
        here: &LoopFacts<'p>,
        state: State,
        budget: &Budget,
    ) -> Vec<Vec<State>> {
        let mut state: State = self.inputs.blank.clone().into_iter().chain(state).collect();
        for coin in here.coins() {
            state.insert(coin.clone(), Value::from_number(coin.sort(), Integer::ONE));
        }
        let mut run = Run::new(self.facts, state, Vec::new(), false);
        self.draws.begin_run();
        // However it ends, the states on the way follow from the first.
        let _ = run.go(
            here.statement,
            &mut self.draws,
            &budget.share(20 * self.size),
        );
        let states = |(here, rows): (&LoopFacts, Vec<Row>)| {
            let rows = rows.into_iter().take(STATES_PER_RUN);
            rows.map(|row| state_of(here, row)).collect()
        };
        self.facts.loops.iter().zip(run.rows).map(states).collect()
    }

    /// Makes one run, in stretches of at most `steps` with leaps between them.
    fn follow(&mut self, start: Start, wanted: usize, mut steps: u64, budget: &Budget) {
        let (facts, is_resumable) = (self.facts, self.has_choices || self.may_leap);
        let mut run = Run::new(facts, start.inputs.clone(), start.choices, is_resumable);
        for leaps in 0..=MOST_LEAPS {
            let ending = self.stretch(&mut run, &budget.share(steps), budget);
            if let Err(Halt::Violated(assertion)) = ending
                && self.violated.is_none()
            {
                self.violated = (leaps == 0).then_some(assertion);
                self.suspect = Some(Start {
                    inputs: start.inputs.clone(),
                    choices: run.choices.clone(),
                });
            }
            if leaps == 0 {
                let turns = run.rows.iter().map(Vec::len).max().unwrap_or(0);
                self.draws.adjust_scale(ending.is_ok(), turns);
            }
            let is_cut_off = matches!(ending, Err(Halt::Stopped(Stop::OutOfSteps)));
            let landing = run.head.as_ref().filter(|_| is_cut_off && self.may_leap);
            let landing = landing.and_then(|head| {
                let (here, rows) = (&facts.loops[head.loop_index], &run.rows[head.loop_index]);
                leaps::leap(here, rows, &head.state, self.evaluator, budget)
            });
            for (here, rows) in facts.loops.iter().zip(&mut run.rows) {
                self.keep_some(here, core::mem::take(rows), wanted, budget);
            }
            let Some((head, landing)) = run.head.as_mut().zip(landing) else {
                return;
            };
            head.state = landing;
            steps = TURNS_AFTER_LEAP * 3 * self.size;
        }
    }

    /// Runs on to the end. Where its choices end it early, it goes back and chooses anew.
    fn stretch(
        &mut self,
        run: &mut Run<'p, 'p>,
        share: &Budget,
        budget: &Budget,
    ) -> Result<(), Halt<'p>> {
        let program = self.facts.program;
        let mut retries = 0;
        loop {
            let ending = run.go(&program.body, &mut self.draws, share);
            let post = &program.postcondition;
            if ending.is_ok() && self.evaluator.holds(&post.term, &run.state, budget) == Some(false)
            {
                return Err(Halt::Violated(post));
            }
            retries += 1;
            let has_ended = matches!(ending, Ok(()) | Err(Halt::Excluded(_)));
            if !has_ended || retries > MOST_RETRIES || !run.step_back() {
                return ending;
            }
        }
    }

    /// Keeps the first state of a stretch, the last, and some between them.
    fn keep_some(&mut self, here: &LoopFacts, mut rows: Vec<Row>, wanted: usize, budget: &Budget) {
        let index = here.each.index;
        if self.facts.dialect.is_signed() || self.may_leap {
            self.keep_new_cases(here, &rows, budget);
        }
        while rows.len() > STATES_PER_RUN {
            let row = rows.remove(1 + self.draws.random.below(rows.len() as u64 - 2) as usize);
            if self.spare[index].len() < 4 * MOST_STATES_SEEN {
                self.spare[index].push(row);
            }
        }
        if self.real[index].len() < 2 * wanted {
            rows.into_iter().for_each(|row| self.keep(here, row));
        }
    }

    /// Keeps the states around each at which the loop's tests come out as they never did before.
    fn keep_new_cases(&mut self, here: &LoopFacts, rows: &[Row], budget: &Budget) {
        let (index, tests) = (here.each.index, here.tests());
        for (place, row) in rows.iter().enumerate() {
            if self.cases[index].len() >= MOST_CASES || budget.spend(row.len() as u64).is_err() {
                return;
            }
            let state = state_of(here, row.clone());
            let outcome = |test| self.evaluator.holds(test, &state, budget);
            if self.cases[index].insert(tests.iter().map(outcome).collect()) {
                for row in rows.iter().skip(place.saturating_sub(1)).take(3) {
                    self.keep(here, row.clone());
                }
            }
        }
    }

    fn keep(&mut self, here: &LoopFacts, row: Row) {
        if self.seen[here.each.index].insert(row.clone()) {
            self.real[here.each.index].push(state_of(here, row));
        }
    }
}

fn state_of(here: &LoopFacts, row: Row) -> State {
    let names = here.variables().chain(here.ghosts.keys());
    names.cloned().zip(row).collect()
}
