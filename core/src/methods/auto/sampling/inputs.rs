//! Start states that meet the precondition.

use super::Evaluator;
use crate::budget::Budget;
use crate::eval::{State, Value, value_in};
use crate::hoare::inputs;
use crate::methods::auto::limits::STEPS_PER_MODEL;
use crate::methods::auto::shapes::{as_comparison, atoms};
use crate::prelude::*;
use crate::program::Program;
use crate::prover::{Answer, Effort, Prover};
use crate::random::Random;
use crate::term::{Integer, Name, Op, Term};

const MOST_REPAIRS: usize = 40;
const SMALL: u64 = 11;

pub(super) struct Inputs {
    /// Every variable at 0.
    pub blank: State,
    /// The variables whose start values matter.
    pub free: Vec<Name>,
    conjuncts: Vec<Term>,
    /// Values are drawn below this. It grows while loops end too soon to show much.
    pub scale: u64,
}

impl Inputs {
    pub fn new(program: &Program) -> Self {
        let blank = program
            .variables()
            .into_iter()
            .map(|name| (name.clone(), Value::least(name.sort())))
            .collect();
        Inputs {
            blank,
            free: inputs(program),
            conjuncts: program.precondition.term.conjuncts(),
            scale: SMALL,
        }
    }

    /// Draws at random, then repairs one false conjunct at a time, and at last asks the prover.
    pub fn draw(
        &self,
        random: &mut Random,
        evaluator: &Evaluator,
        prover: &Prover,
        budget: &Budget,
    ) -> Option<State> {
        budget.spend(2 + self.blank.len() as u64).ok()?;
        let mut state = self.blank.clone();
        for name in &self.free {
            state.insert(
                name.clone(),
                Value::from_number(name.sort(), self.number(random)),
            );
        }
        for _ in 0..MOST_REPAIRS {
            let is_false =
                |conjunct: &&Term| evaluator.holds(conjunct, &state, budget) != Some(true);
            let Some(conjunct) = self.conjuncts.iter().find(is_false) else {
                return Some(state);
            };
            let (name, value) = self.repair(conjunct, &state, random, evaluator, budget)?;
            state.insert(name.clone(), Value::from_number(name.sort(), value));
        }
        self.solve(state, random, prover, budget)
    }

    pub fn number(&self, random: &mut Random) -> Integer {
        let bound = match random.below(8) {
            0 => 2,
            1..=3 => SMALL,
            4 => SMALL.max(self.scale / 4),
            _ => self.scale,
        };
        random.below(bound).into()
    }

    /// A new value for one variable of a false conjunct: that of the other side, if it is compared with one.
    fn repair(
        &self,
        conjunct: &Term,
        state: &State,
        random: &mut Random,
        evaluator: &Evaluator,
        budget: &Budget,
    ) -> Option<(Name, Integer)> {
        budget.spend(4 + conjunct.size()).ok()?;
        let mut options = Vec::new();
        for atom in atoms(conjunct) {
            let Some((op, left, right)) = as_comparison(&atom) else {
                continue;
            };
            for (op, side, other) in [(op, left, right), (op.mirrored()?, right, left)] {
                if let Some((name, value)) =
                    side.as_var().zip(evaluator.number(other, state, budget))
                {
                    let gap = self.number(random) + u8::from(!matches!(op, Op::Le | Op::Ge));
                    let value = match op {
                        Op::Eq => value,
                        Op::Le | Op::Lt if gap <= value => value - gap,
                        Op::Le | Op::Lt => Integer::ZERO,
                        _ => value + gap,
                    };
                    options.push((name.clone(), value));
                }
            }
        }
        let names = conjunct.free_variables();
        if !names.is_empty() && (options.is_empty() || random.below(4) == 0) {
            return Some((random.pick(&names).clone(), self.number(random)));
        }
        (!options.is_empty()).then(|| random.pick(&options).clone())
    }

    /// A model of the precondition, pushed away from the smallest one where that is possible.
    fn solve(
        &self,
        mut state: State,
        random: &mut Random,
        prover: &Prover,
        budget: &Budget,
    ) -> Option<State> {
        let mut known = self.conjuncts.clone();
        let names = Term::conjunction(known.clone()).free_variables();
        for name in names
            .iter()
            .filter(|_| random.below(2) == 0)
            .collect::<Vec<_>>()
        {
            known.push(Term::binary(
                Op::Ge,
                Term::var(name),
                Term::integer(self.number(random)),
            ));
        }
        let model = [&known, &self.conjuncts].into_iter().find_map(|known| {
            match prover.prove(
                known,
                &Term::truth(false),
                Effort::Algebra,
                &budget.share(STEPS_PER_MODEL),
            ) {
                Answer::Invalid(model) => Some(model),
                _ => None,
            }
        })?;
        state.extend(
            names
                .into_iter()
                .map(|name| (name.clone(), value_in(&model, &name))),
        );
        Some(state)
    }
}
