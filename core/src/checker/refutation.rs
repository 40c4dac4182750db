//! The search for a run that breaks the specification, and for the smallest such run.

use super::limits::{STEPS_PER_LONG_RUN, STEPS_PER_SMALL_RUN};
use super::trials::{Scatter, next_by_sum, nth, simpler};
use super::{Refuted, Start};
use crate::budget::Budget;
use crate::eval::{self, State, Value, value_in};
use crate::hoare::{inputs, unroll};
use crate::prelude::*;
use crate::program::{Program, StatementKind};
use crate::prover::{Answer, Effort, Prover};
use crate::term::{Name, Op, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Thoroughness {
    /// The very first inputs only: cheap enough to come before any search for a proof.
    Peek,
    /// The first few.
    Glance,
    /// Small inputs, the program's own constants, large inputs, and solved path conditions.
    Search,
}

pub(crate) fn refute(
    program: &Program,
    prover: &Prover,
    thoroughness: Thoroughness,
    budget: &Budget,
) -> Option<Refuted> {
    refute_with(program, prover, thoroughness, None, budget)
}

/// As [`refute`], with a start that was seen to fail. It is replayed if no small one fails.
pub(crate) fn refute_with(
    program: &Program,
    prover: &Prover,
    thoroughness: Thoroughness,
    suspect: Option<Start>,
    budget: &Budget,
) -> Option<Refuted> {
    let search = Refuter::new(program);
    let found = match thoroughness {
        Thoroughness::Peek => search.small(2, &budget.share(150))?,
        Thoroughness::Glance => search.small(24, &budget.share(4000))?,
        Thoroughness::Search => (search.small(3000, &budget.share(budget.left() / 6)))
            .or_else(|| Refuted::by(program, &suspect?, &budget.share(budget.left() / 4 * 3)))
            .or_else(|| search.solved(prover, &budget.share(budget.left() / 2)))
            .or_else(|| search.scattered(&budget.share(budget.left() / 4 * 3)))?,
    };
    Some(search.shrink(found, budget))
}

struct Refuter<'p> {
    program: &'p Program,
    /// Every variable at 0.
    origin: Start,
    /// The inputs to vary.
    free: Vec<Name>,
    /// Inputs that the precondition fixes by an equation, each in terms of the free ones.
    fixed: Vec<(Name, Term)>,
    has_choices: bool,
}

impl<'p> Refuter<'p> {
    fn new(program: &'p Program) -> Self {
        let mut free = inputs(program);
        let mut fixed: Vec<(Name, Term)> = Vec::new();
        for conjunct in program.precondition.term.conjuncts() {
            let Some((Op::Eq, left, right)) = conjunct.as_binary() else {
                continue;
            };
            let solved = [(left, right), (right, left)]
                .into_iter()
                .find_map(|(side, value)| {
                    let name = side
                        .as_var()
                        .filter(|name| free.contains(name) && !value.mentions(name))?;
                    fixed
                        .iter()
                        .all(|(_, earlier)| !earlier.mentions(name))
                        .then_some((name, value))
                });
            if let Some((name, value)) = solved {
                free.retain(|other| other != name);
                fixed.push((name.clone(), value.clone()));
            }
        }
        let has_choices = !program.body.locals().is_empty()
            || (program.body).contains(|kind| matches!(kind, StatementKind::Choose(_)));
        Refuter {
            program,
            origin: Start::default().completed(program),
            free,
            fixed,
            has_choices,
        }
    }

    /// Runs from these values of the free inputs, followed by the choices.
    fn attempt(&self, values: &[Value], steps: u64, budget: &Budget) -> Option<Refuted> {
        budget.spend(2 * self.origin.inputs.len() as u64 + 4).ok()?;
        let budget = budget.share(steps);
        let mut start = self.origin.clone();
        start
            .inputs
            .extend(self.free.iter().cloned().zip(values.iter().cloned()));
        start.choices = values[self.free.len()..].to_vec();
        for (name, term) in &self.fixed {
            let value =
                eval::value(term, &start.inputs, &self.program.definitions, &budget).ok()?;
            start.inputs.insert(name.clone(), value);
        }
        Refuted::by(self.program, &start, &budget)
    }

    fn values(&self, start: &Start) -> Vec<Value> {
        self.free
            .iter()
            .map(|name| &start.inputs[name])
            .chain(&start.choices)
            .cloned()
            .collect()
    }

    /// Tries inputs and the first few choices in order of their sum.
    fn small(&self, count: usize, budget: &Budget) -> Option<Refuted> {
        let width = self.free.len() + if self.has_choices { 3 } else { 0 };
        let steps = if width == 0 {
            budget.left()
        } else {
            STEPS_PER_SMALL_RUN
        };
        core::iter::successors(Some(vec![0; width]), |values| next_by_sum(values))
            .take(count)
            .take_while(|_| !budget.is_exhausted())
            .find_map(|values| {
                let choices = core::iter::repeat(self.program.numbers.sort());
                let sorts = self.free.iter().map(Name::sort).chain(choices);
                let values =
                    Vec::from_iter(sorts.zip(values).map(|(sort, place)| nth(sort, place)));
                self.attempt(&values, steps, budget)
            })
    }

    /// Asks the prover for a way through ever deeper unrollings to a false assertion.
    fn solved(&self, prover: &Prover, budget: &Budget) -> Option<Refuted> {
        let has_loops = !self.program.loops().is_empty();
        for turns in [0, 1, 2, 4, 8, 16]
            .into_iter()
            .take(if has_loops { usize::MAX } else { 1 })
        {
            let round = budget.share(if has_loops {
                budget.left() / 2
            } else {
                budget.left()
            });
            for suspect in unroll(self.program, turns, &round).ok()? {
                let Answer::Invalid(model) =
                    prover.prove(&suspect.facts, &suspect.goal, Effort::Algebra, &round)
                else {
                    continue;
                };
                let reached = suspect.choices.iter().filter(|(branches, _)| {
                    branches
                        .iter()
                        .all(|branch| self.holds(branch, &model, budget))
                });
                let choices = reached
                    .map(|(_, symbol)| value_in(&model, symbol))
                    .collect();
                let start = Start {
                    inputs: model.clone(),
                    choices,
                }
                .completed(self.program);
                if let Some(found) = Refuted::by(self.program, &start, budget) {
                    return Some(found);
                }
            }
        }
        None
    }

    fn holds(&self, condition: &Term, model: &State, budget: &Budget) -> bool {
        let value = |name: Name| (name.clone(), value_in(model, &name));
        let state = condition.free_variables().into_iter().map(value).collect();
        eval::truth(condition, &state, &self.program.definitions, budget) == Ok(true)
    }

    /// Tries values near the program's constants and of every size, for faults late in a long loop.
    fn scattered(&self, budget: &Budget) -> Option<Refuted> {
        let mut scatter = Scatter::new(self.program);
        let is_fixed = self.free.is_empty() && !self.has_choices;
        let rounds = if is_fixed { 1 } else { 1500 };
        for round in 0..rounds {
            let scale = 2 << (round % 12);
            let length = round / 12 % 8;
            let draw = |name: &Name| scatter.draw(name.sort(), scale, length);
            let mut values: Vec<Value> = self.free.iter().map(draw).collect();
            if self.has_choices {
                values.extend(scatter.choices(self.program.numbers, scale));
            }
            let steps = if round % 64 == 0 {
                budget.left() / 3
            } else {
                40 * scale + STEPS_PER_SMALL_RUN
            };
            let found = self.attempt(&values, steps, budget);
            if found.is_some() || budget.spend(values.len() as u64).is_err() {
                return found;
            }
        }
        None
    }

    /// Lowers one value at a time for as long as the run still fails.
    fn shrink(&self, mut best: Refuted, budget: &Budget) -> Refuted {
        // Values that cannot matter are 0 in a run made from the free inputs alone.
        best = self
            .attempt(&self.values(best.start()), STEPS_PER_LONG_RUN, budget)
            .unwrap_or(best);
        let mut improved = true;
        while improved && !budget.is_exhausted() {
            improved = false;
            let mut place = 0;
            loop {
                let mut values = self.values(best.start());
                let Some(value) = values.get(place).cloned() else {
                    break;
                };
                // Each value is looked up by its name.
                let width = values.len() as u64;
                if budget
                    .spend(width * u64::from(1 + width.ilog2() / 4))
                    .is_err()
                {
                    break;
                }
                let smaller = simpler(&value)
                    .take_while(|_| !budget.is_exhausted())
                    .find_map(|lower| {
                        values[place] = lower;
                        self.attempt(&values, STEPS_PER_LONG_RUN.min(budget.left() / 8), budget)
                    });
                match smaller {
                    Some(found) => (best, improved) = (found, true),
                    None => place += 1,
                }
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::program;

    fn smallest(source: &str) -> Option<String> {
        let program = program(source);
        let prover = Prover::new(&program.definitions);
        let found = refute(
            &program,
            &prover,
            Thoroughness::Search,
            &Budget::new(6_000_000),
        )?;
        Some(format!(
            "{:?} {:?}",
            found.start().inputs,
            found.start().choices
        ))
    }

    #[test]
    fn a_right_program_is_not_refuted() {
        assert_eq!(
            smallest("i := 0; WHILE i < n DO i := i + 1 { i = n }"),
            None
        );
    }

    #[test]
    fn path_conditions_find_a_needle() {
        let source = "IF 3 * a = 7 * b + 90001 THEN r := 1 ELSE r := 0 { r = 0 \\/ b <> 5 }";
        assert_eq!(smallest(source).unwrap(), "{a: 30012, b: 5, r: 0} []");
    }

    #[test]
    fn a_fault_late_in_a_loop_is_found_and_shrunk() {
        let source = "i := 0; s := 0; WHILE i < n DO BEGIN IF i <> 150 THEN s := s + 1; i := i + 1 END { s = n }";
        assert_eq!(smallest(source).unwrap(), "{i: 0, n: 151, s: 0} []");
    }

    #[test]
    fn locals_are_chosen() {
        let source = "i := 0; s := 0; WHILE i < 2 DO BEGIN VAR t; IF t = 41 * i + 300 THEN s := s + 1; i := i + 1 END { s < 2 }";
        assert_eq!(smallest(source).unwrap(), "{i: 0, s: 0} [300, 341]");
    }
}
