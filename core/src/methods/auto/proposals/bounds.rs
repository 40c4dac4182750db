//! Bounds, from the guard, the start values and the way each variable moves.

use super::Proposer;
use crate::arithmetic::{Integer, Polynomial};
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{
    as_comparison, at_most, atoms, is_linear, is_signed, measure, shifted, tidy,
};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::term::{Name, Op, Sort, Term};

/// Pairs are formed among this many of the variables.
const MOST_COMPARED: usize = 8;

impl Proposer<'_> {
    pub fn bounds(&mut self) {
        let here = self.here;
        for atom in atoms(&here.guard) {
            self.one_turn_ago(&atom);
            self.around(&atom, &Origin::GuardBound(atom.clone()));
        }
        for name in here.measured(&here.moving) {
            self.start_values(name);
            self.remainders(name);
        }
        let asserted = here
            .goals
            .iter()
            .chain([&self.facts.program.precondition.term])
            .chain(&here.assumed)
            .flat_map(atoms)
            .filter(is_linear);
        for atom in distinct(here.conditions.iter().cloned().chain(asserted)) {
            if here.moves(&atom) && here.knows(&atom) {
                self.around(&atom, &Origin::TestBound(atom.clone()));
            }
        }
        self.assignments();
        for fact in &here.assumed {
            self.offer(fact.clone(), Origin::Assumed);
        }
    }

    /// Compares each moving variable with every other.
    pub fn comparisons(&mut self) {
        let variables = self.fixed(MOST_COMPARED);
        let moving = self.moving(MOST_COMPARED);
        for (place, left) in moving.iter().enumerate() {
            for right in moving[place + 1..].iter().chain(&variables) {
                for (low, high) in [(left, right), (right, left)] {
                    if self.offer(at_most(low, high, 0), Origin::Comparison) {
                        self.offer(at_most(low, high, -1), Origin::Comparison);
                    }
                }
            }
        }
    }

    /// Bounds on either side of a comparison, with as much slack as one turn can need.
    fn around(&mut self, atom: &Term, origin: &Origin) {
        let Some((op, left, right)) = as_comparison(atom) else {
            self.offer(atom.clone(), origin.clone());
            self.offer(atom.negated(), origin.clone());
            return;
        };
        for (low, high) in [(left, right), (right, left)] {
            let mut slacks: Set<Integer> = [-1, 0, 1].map(Integer::from).into();
            let mut symbolic = Vec::new();
            for step in self
                .steps_of(low, high)
                .into_iter()
                .filter(Polynomial::is_natural)
            {
                match step.as_constant() {
                    Some(step) => slacks.extend([&step - 1, step]),
                    None => {
                        symbolic.push(tidy(&Term::binary(Op::Add, high.clone(), step.to_term())))
                    }
                }
            }
            for slack in slacks {
                let is_sign = low.as_integer().is_some_and(|number| number <= slack);
                if !is_sign || is_signed(high) {
                    self.offer(at_most(low, high, slack), origin.clone());
                }
            }
            for limit in symbolic {
                self.offer(at_most(low, &limit, -1), origin.clone());
                self.offer(at_most(low, &limit, 0), origin.clone());
            }
        }
        if matches!(op, Op::Eq | Op::Ne) {
            self.offer(
                Term::binary(Op::Ne, left.clone(), right.clone()),
                Origin::TestBound(atom.clone()),
            );
        }
    }

    /// The amounts by which a turn can raise `low - high`.
    fn steps_of(&self, low: &Term, high: &Term) -> Vec<Polynomial> {
        let difference = &Polynomial::from_term_signed(low) - &Polynomial::from_term_signed(high);
        let mut totals = vec![Polynomial::zero()];
        for (name, recurrence) in &self.here.recurrences {
            let slope = difference.derivative(&Term::var(name));
            if slope.is_zero() || slope.occurrences().any(|atom| self.here.moves(atom)) {
                continue;
            }
            let changes: Vec<Polynomial> =
                recurrence.steps.iter().map(|step| step * &slope).collect();
            let sums: Vec<_> = totals
                .iter()
                .flat_map(|total| changes.iter().map(move |change| total + change))
                .collect();
            totals = distinct(totals.into_iter().chain(sums).take(12));
        }
        totals.retain(|total| !total.is_zero());
        totals
    }

    /// The guard was true before the last turn, so it is true of the values that the turn started from.
    fn one_turn_ago(&mut self, atom: &Term) {
        let here = self.here;
        let origin = Origin::GuardBound(atom.clone());
        let Some((op, left, right)) =
            as_comparison(atom).filter(|(op, ..)| !matches!(op, Op::Eq | Op::Ne))
        else {
            return;
        };
        for (name, recurrence) in here
            .recurrences
            .iter()
            .filter(|(name, _)| atom.mentions(name))
        {
            let variable = Term::var(name);
            let is_alone = is_linear(atom);
            if let Some(stride) = recurrence.stride().filter(|_| !is_alone) {
                self.offer(
                    tidy(&atom.assign(name, &shifted(&variable, -stride))),
                    origin.clone(),
                );
            }
            for factor in &recurrence.factors {
                let scaled = |side: &Term| match side.mentions(name) {
                    true => side.clone(),
                    false => tidy(&Term::binary(Op::Mul, factor.clone(), side.clone())),
                };
                self.offer(
                    Term::binary(op, scaled(left), scaled(right)),
                    origin.clone(),
                );
            }
        }
    }

    fn start_values(&mut self, name: &Name) {
        let (variable, origin) = (measure(name), Origin::EntryBound(name.clone()));
        let start = self
            .here
            .entry
            .get(name)
            .map(|start| match start.sort().is_array() {
                true => Term::length(start.clone()),
                false => start.clone(),
            });
        let (zero, one) = (Term::zero(), Term::one());
        if let Some(start) = start {
            if start != zero {
                self.offer(at_most(&start, &variable, 0), origin.clone());
            }
            self.offer(at_most(&variable, &start, 0), origin.clone());
        }
        if is_signed(&variable) {
            self.offer(at_most(&zero, &variable, 0), Origin::Sign(name.clone()));
            self.offer(at_most(&variable, &zero, 0), Origin::Comparison);
        }
        self.offer(at_most(&one, &variable, 0), origin);
        self.offer(at_most(&variable, &one, 0), Origin::Comparison);
    }

    fn assignments(&mut self) {
        self.here.each.body.visit(&mut |statement| {
            if let StatementKind::Assign(name, value) = &statement.kind
                && !value.mentions(name)
            {
                let op = if name.sort() == Sort::Bool {
                    Op::Iff
                } else {
                    Op::Eq
                };
                self.offer(
                    Term::binary(op, Term::var(name), value.clone()),
                    Origin::Assignment,
                );
            }
        });
    }
}
