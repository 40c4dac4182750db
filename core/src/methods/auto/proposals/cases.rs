//! Facts that hold only under a condition: after the first turn, in one phase, or once the loop ends.

use super::Proposer;
use super::equations::split;
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{atoms, is_linear, is_signed, is_well_sorted, tidy};
use crate::prelude::*;
use crate::term::{Integer, Name, Op, Term};

const MOST_CONDITIONS: usize = 40;
const MOST_COLUMNS: usize = 40;
const MOST_FACTS: usize = 240;
/// A variable that takes no more values than this is a flag, or counts a short loop.
const MOST_VALUES: usize = 8;

impl Proposer<'_> {
    /// What is asked for, and the bounds from the guard, under the likeliest conditions.
    pub fn guarded_goals(&mut self) {
        let here = self.here;
        let is_likely = |origin: &Origin| {
            matches!(
                origin,
                Origin::Goal
                    | Origin::GuardBound(_)
                    | Origin::Sign(_)
                    | Origin::Mutation { .. }
                    | Origin::Tail(_)
            )
        };
        let rejected = self
            .rejected
            .iter()
            .filter(|(_, origin)| is_likely(origin))
            .map(|(fact, _)| fact.clone());
        let guesses = distinct(
            here.goals
                .iter()
                .flat_map(atoms)
                .chain(rejected)
                .take(MOST_FACTS / 3),
        );
        for condition in self.likely_conditions() {
            self.offer_under(&condition, &guesses);
        }
        for demand in &here.demands {
            self.offer(demand.clone(), Origin::Demand);
        }
    }

    /// Every guess that failed, and fresh equations, under every condition that the program suggests.
    pub fn cases(&mut self) {
        let mut conditions = distinct(self.conditions().into_iter().chain(self.values()));
        conditions.truncate(MOST_CONDITIONS);
        let rejected = self.rejected.iter().map(|(fact, _)| fact.clone());
        let guesses = distinct(conditions.iter().cloned().chain(rejected).take(MOST_FACTS));
        for condition in &conditions {
            self.equations_under(condition);
            self.offer_under(condition, &guesses);
        }
    }

    pub fn equations_by_case(&mut self) {
        for condition in self.conditions() {
            self.equations_under(&condition);
        }
    }

    fn conditions(&self) -> Vec<Term> {
        let here = self.here;
        let tests = here
            .conditions
            .iter()
            .cloned()
            .chain(here.goals.iter().flat_map(atoms));
        let mut conditions = self.likely_conditions();
        conditions.extend(tests.flat_map(|test| [test.negated(), test]));
        conditions.extend(here.branches.iter().cloned());
        for test in &here.conditions {
            // A counter that is tested for equality with something passes it, and that makes two phases.
            if let Some((Op::Eq | Op::Ne, left, right)) =
                test.as_binary().filter(|_| is_linear(test))
            {
                conditions.extend(
                    [Op::Lt, Op::Le, Op::Gt, Op::Ge]
                        .map(|op| Term::binary(op, left.clone(), right.clone())),
                );
            }
        }

        let mut conditions = distinct(
            conditions
                .into_iter()
                .filter(|condition| here.knows(condition)),
        );
        conditions.truncate(MOST_CONDITIONS);
        conditions
    }

    fn likely_conditions(&self) -> Vec<Term> {
        let here = self.here;
        let mut conditions = self.departures();
        conditions.extend(here.premises.iter().cloned());
        for flag in here.flags() {
            conditions.extend([flag.negated(), flag]);
        }
        for goal in &here.goals {
            if let Some((Op::Implies, premise, _)) = goal.as_binary() {
                conditions.push(premise.clone());
            }
        }
        for atom in atoms(&here.guard) {
            conditions.extend([atom.negated(), atom.clone()]);
            // A loop that is not entered at all often breaks what holds in every other run.
            let at_entry = tidy(&atom.substitute(&here.entry));
            if !here.moves(&at_entry) && !at_entry.free_variables().is_empty() {
                conditions.extend([at_entry.negated(), at_entry]);
            }
        }
        distinct(
            conditions
                .into_iter()
                .filter(|condition| here.knows(condition)),
        )
    }

    /// That a variable has left its start value.
    pub(super) fn departures(&self) -> Vec<Term> {
        let starts = self.here.entry.iter();
        let numbers = starts.filter(|(name, _)| name.sort().is_number()).take(4);
        let departure = |(name, start): (&Name, &Term)| {
            let op = match self.here.recurrences[name].stride() {
                Some(1..) => Op::Gt,
                Some(_) => Op::Lt,
                None => Op::Ne,
            };
            Term::binary(op, Term::var(name), start.clone())
        };
        numbers.map(departure).collect()
    }

    /// That a counter is even.
    pub(super) fn parities(&self) -> Vec<Term> {
        let recurrences = self.here.recurrences.iter();
        let counters = recurrences.filter(|(_, it)| it.stride().is_some_and(|by| by % 2 != 0));
        let parity = |name| self.facts.dialect.modulo(&Term::var(name), &Term::num(2u8));
        let even = counters.map(|(name, _)| parity(name).equals(&Term::zero()));
        even.take(2).collect()
    }

    /// The sign of a variable, each value of one that takes few, and the parity of a counter.
    fn values(&self) -> Vec<Term> {
        let mut conditions = Vec::new();
        let numbers = self.here.variables().filter(|name| name.sort().is_number());
        for name in numbers.take(MOST_VALUES) {
            let variable = Term::var(name);
            let values: Set<Integer> = self.states.iter().map(|it| it[name].to_number()).collect();
            if values.len() <= MOST_VALUES {
                let values = values.into_iter().map(Term::integer);
                conditions.extend(values.map(|value| variable.equals(&value)));
            }
            let signs = [Op::Eq, Op::Gt, Op::Ge, Op::Lt].into_iter();
            let signs = signs.take(if is_signed(&variable) { 4 } else { 2 });
            conditions.extend(signs.map(|op| Term::binary(op, variable.clone(), Term::zero())));
        }
        for even in self.parities() {
            let odd = match self.facts.dialect.remainder {
                Op::Rem => even.negated(),
                _ => even.args()[0].equals(&Term::one()),
            };
            conditions.extend([even, odd]);
        }
        conditions
    }

    fn offer_under(&mut self, condition: &Term, guesses: &[Term]) {
        let states = self.states_where(condition);
        if states.is_empty() {
            self.offer(condition.negated(), Origin::Case);
        }
        if states.is_empty() || states.len() == self.states.len() {
            return;
        }
        let index = self.here.each.index;
        for fact in guesses.iter().filter(|fact| *fact != condition) {
            if self.holds_in(fact, states.iter().copied()) && !self.pool.contains(index, fact) {
                self.admit(condition.implies(fact));
            }
        }
    }

    fn equations_under(&mut self, condition: &Term) {
        let states = self.states_where(condition);
        if states.is_empty() || states.len() == self.states.len() {
            return;
        }
        let mut fit = self.fit(&states);
        for degree in 1..=2 {
            for found in fit.up_to(
                degree,
                if degree == 1 {
                    usize::MAX
                } else {
                    MOST_COLUMNS.min(states.len() / 2)
                },
            ) {
                let fact = self.equation(&found);
                if fact != *condition
                    && split(&found).is_none()
                    && !self.holds_in(&fact, self.states)
                {
                    self.offer(condition.implies(&fact), Origin::Case);
                }
            }
        }
    }

    /// Adds a case that is known to hold in the samples.
    fn admit(&mut self, case: Term) {
        if self.budget.spend(4 + case.size()).is_ok()
            && self.here.moves(&case)
            && self.here.knows(&case)
            && is_well_sorted(&case)
        {
            let case = self.facts.dialect.spelt(&case);
            self.pool.add(self.here.each.index, case, Origin::Case);
        }
    }
}
