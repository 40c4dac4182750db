//! Short sample runs. They suggest supporting invariants and endless runs, and prove nothing.

use super::limits::STEPS_PER_RUN;
use super::turns::{ask, value_of};
use crate::budget::Budget;
use crate::checker::Start;
use crate::eval::{State, Value};
use crate::hoare::{Halt, Interpreter, inputs};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::prover::{Answer, Prover};
use crate::random::Random;
use crate::term::{Integer, Name, Op, Sort, Substitution, Term};
use core::cell::RefCell;
use dashu_base::BitTest;

/// A run is stopped when a loop has turned this often at a stretch, or a number has this many bits.
const PATIENCE: usize = 80;
const MOST_BITS: usize = 300;
const TRIES_AT_PRECONDITION: usize = 20;
/// The first runs stay this small and plain, since one of them may be shown to the user.
const SMALL_SCALE: u64 = 3;

pub(super) struct Run {
    pub start: Start,
    /// The choices that it repeated, as terms over the state at the latest loop head.
    pub habits: Substitution,
    /// The states at the loop heads, each with the loop's index.
    pub visits: Vec<(usize, State)>,
    /// If it was stopped: the loop that it was in, and where in `visits` it entered that loop.
    pub stall: Option<(usize, usize)>,
}

pub(super) struct Runner<'a> {
    program: &'a Program,
    prover: &'a Prover,
    draws: Draws,
    count: u64,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, prover: &'a Prover) -> Self {
        let draws = Draws {
            random: Random::new(16),
            numerals: numerals(program),
            scale: 1,
        };
        Runner {
            program,
            prover,
            draws,
            count: 0,
        }
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// A run on fresh inputs, which are small at first.
    pub fn next(&mut self, budget: &Budget) -> Option<Run> {
        self.count += 1;
        self.draws.scale = 1 + self.count / 3 % 12;
        let start = self.start(budget)?;
        Some(self.run(&start, Substitution::new(), budget))
    }

    /// Follows the start as far as it goes. After that, two runs in three keep to their choices.
    pub fn run(&mut self, start: &Start, mut habits: Substitution, budget: &Budget) -> Run {
        let (program, prover) = (self.program, self.prover);
        let running = budget.share(STEPS_PER_RUN);
        let is_learning = habits.is_empty();
        let is_steady = !self.count.is_multiple_of(3) || !start.choices.is_empty() || !is_learning;
        let visits: RefCell<Vec<(usize, State)>> = RefCell::default();
        let mut choices = Vec::new();
        let choose = &mut |name: &Name| {
            let visits = visits.borrow();
            let head = visits.last().map(|(_, state)| state).filter(|_| is_steady);
            let given = start.choices.get(choices.len());
            let given = given.filter(|value| value.has_sort(name.sort())).cloned();
            if let Some(term) = head
                .and(given.as_ref())
                .filter(|_| is_learning)
                .and_then(Value::to_term)
            {
                habits.insert(name.clone(), term);
            }
            let value = given.or_else(|| {
                let head = head?;
                if !habits.contains_key(name) {
                    habits.insert(name.clone(), self.draws.habit(name, head)?);
                }
                value_of(habits.get(name)?, head, prover, budget)
            });
            let value = value.unwrap_or_else(|| self.draws.value(name.sort()));
            choices.push(value.clone());
            value
        };
        // The loops that the run is in, each with its first visit and the number of its turns.
        let mut inside: Vec<(usize, usize, usize)> = Vec::new();
        let observe = &mut |each: &Loop, state: &State| {
            let mut visits = visits.borrow_mut();
            let _ = running.spend(state.len() as u64);
            inside.retain(|(index, ..)| *index <= each.index);
            match inside.last_mut().filter(|(index, ..)| *index == each.index) {
                Some((.., turns)) => *turns += 1,
                None => inside.push((each.index, visits.len(), 0)),
            }
            visits.push((each.index, state.clone()));
            let is_huge = |value: &Value| value.to_number().bit_len() > MOST_BITS;
            if inside.iter().any(|(.., turns)| *turns >= PATIENCE) || state.values().any(is_huge) {
                running.stop();
            }
        };
        let mut interpreter = Interpreter {
            program,
            budget: &running,
            choose,
            observe,
            is_hypothetical: false,
        };
        let ending = interpreter.run(&mut start.inputs.clone());
        let longest = inside.iter().max_by_key(|(.., turns)| *turns);
        let stall = longest.filter(|_| matches!(ending, Err(Halt::Stopped(_))));
        Run {
            start: Start {
                inputs: start.inputs.clone(),
                choices,
            },
            habits,
            stall: stall.map(|&(index, first, _)| (index, first)),
            visits: visits.into_inner(),
        }
    }

    /// Inputs that satisfy the precondition.
    fn start(&mut self, budget: &Budget) -> Option<Start> {
        let mut start = Start::default().completed(self.program);
        let names = inputs(self.program);
        let conjuncts = self.program.precondition.term.conjuncts();
        let value = |term: &Term, state: &State| value_of(term, state, self.prover, budget);
        let mut drawn = names.clone();
        for _ in 0..TRIES_AT_PRECONDITION {
            for name in drawn {
                let value = self.draws.value(name.sort());
                start.inputs.insert(name, value);
            }
            for conjunct in &conjuncts {
                if let Some((Op::Eq, left, right)) = conjunct.as_binary()
                    && let Some((name, other)) = left
                        .as_var()
                        .zip(Some(right))
                        .or(right.as_var().zip(Some(left)))
                    && let Some(value) = value(other, &start.inputs)
                    && value.has_sort(name.sort())
                {
                    start.inputs.insert(name.clone(), value);
                }
            }
            let is_false = |it: &&Term| value(it, &start.inputs) != Some(Value::Truth(true));
            match conjuncts.iter().find(is_false) {
                Some(conjunct) => drawn = conjunct.free_variables(),
                None => return Some(start),
            }
        }
        match ask(self.prover, &conjuncts, &Term::truth(false), budget) {
            Answer::Invalid(model) => start.inputs.extend(model),
            Answer::Valid(_) | Answer::Open => return None,
        }
        Some(start)
    }
}

/// The numbers that are written in the program, in ascending order.
pub(super) fn numerals(program: &Program) -> Vec<Integer> {
    let mut numerals = Set::from([Integer::ZERO]);
    for term in program.terms() {
        term.visit(|part| numerals.extend(part.as_integer()));
    }
    numerals.into_iter().collect()
}

struct Draws {
    random: Random,
    numerals: Vec<Integer>,
    scale: u64,
}

impl Draws {
    fn value(&mut self, sort: Sort) -> Value {
        if let Some(entry) = sort.entry() {
            let length = self.random.below(1 + self.scale.min(6));
            let mut cells = Vec::from_iter((0..length).map(|_| self.value(entry)));
            if self.random.below(2) == 0 {
                cells.arrange();
            }
            return Value::array(sort, cells);
        }
        let number = match self.random.below(8) {
            _ if sort == Sort::Bool => self.random.below(2).into(),
            0 if self.scale > SMALL_SCALE => self.nudge() + self.random.pick(&self.numerals),
            1 => Integer::ZERO,
            2 | 3 => -Integer::from(1 + self.random.below(self.scale)),
            _ => self.random.below(self.scale + 1).into(),
        };
        Value::from_number(sort, number)
    }

    /// One side of a coin, or now and then another constant or a number near one of the state's.
    fn habit(&mut self, name: &Name, state: &State) -> Option<Term> {
        let is_alike = |other: &&Name| {
            other.sort() == name.sort() && !other.as_str().contains(['@', '.', '\''])
        };
        let others = Vec::from_iter(state.keys().filter(is_alike));
        match self.random.below(4) {
            0 if name.sort().is_number() && !others.is_empty() && self.scale > SMALL_SCALE => {}
            0 | 1 if self.random.below(2) == 0 => return self.value(name.sort()).to_term(),
            coin => return Value::from_number(name.sort(), (coin % 2).into()).to_term(),
        }
        let other = Term::var(self.random.pick::<&Name>(&others));
        Some(match self.nudge() {
            1 => Term::binary(Op::Add, other, Term::one()),
            -1 if name.sort() == Sort::Int => Term::binary(Op::Sub, other, Term::one()),
            _ => other,
        })
    }

    fn nudge(&mut self) -> i64 {
        self.random.below(3) as i64 - 1
    }
}
