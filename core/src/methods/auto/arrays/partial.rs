//! What is asked of the whole array, said of a part: a cursor takes the place of a bound.

use super::Source;
use super::formulas::{opposite, reads, replaced};
use super::scene::Scene;
use crate::eval::{State, Value};
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{atoms, tidy};
use crate::prelude::*;
use crate::random::Random;
use crate::term::{Head, Integer, Op, Sort, Term};

const MOST_CURSORS: usize = 12;
const MOST_SCRAMBLED: usize = 48;

impl Scene<'_, '_> {
    pub(super) fn partial_goals(&mut self) {
        let (scrambled, all) = (self.scrambled(), self.cases[0].clone());
        // That a read under a test stays in bounds is better said by plain bounds.
        for goal in &self.here.goals {
            let is_guarded = matches!(goal.head(), Head::Op(Op::Implies) | Head::All(_));
            if is_guarded && !self.assertions.contains(goal) && self.holds_in(goal, &all) {
                self.proposer
                    .offer(goal.clone(), Origin::Array(Source::Chance));
            }
        }
        let mut goals = self.assertions.clone();
        for part in self.assertions.iter().flat_map(atoms) {
            if reads(&part) {
                goals.extend([opposite(&part), part]);
            } else if self.is_guarded {
                goals.push(part);
            }
        }
        // A flag often records how the test of the present or the last turn came out.
        for test in self.here.tests().iter().filter(|_| self.is_guarded) {
            goals.extend([test.clone(), test.negated()]);
            for (name, recurrence) in self.here.recurrences.iter() {
                if let Some(stride) = recurrence.stride() {
                    let variable = Term::var(name);
                    let earlier = replaced(test, &variable, &self.plus(&variable, -stride));
                    goals.extend([earlier.negated(), earlier]);
                }
            }
        }
        for goal in distinct(goals) {
            let mut guesses = vec![goal.clone()];
            if reads(&goal)
                || self.assertions.contains(&goal)
                    && goal.contains(|it| *it.head() == Head::Op(Op::Mul))
            {
                guesses.extend(self.parts_of(&goal));
            }
            guesses.retain(|guess| self.here.knows(guess));
            guesses.arrange_by(Term::size);
            self.offer_strongest(&guesses, &scrambled);
        }
    }

    /// Offers those that hold, unless an earlier one rules out all the scrambled states that they do.
    fn offer_strongest(&mut self, guesses: &[Term], scrambled: &[State]) {
        let mut offered: Vec<(usize, u64)> = Vec::new();
        for guess in guesses {
            for (place, case) in self.cases.clone().iter().enumerate() {
                if (place == 0 && !self.here.moves(guess)) || !self.holds_in(guess, case) {
                    if place == 0 && !self.here.moves(guess) && self.holds_in(guess, case) {
                        break;
                    }
                    continue;
                }
                let is_broken = |state| u64::from(self.holds(guess, state) == Some(false));
                let broken = scrambled
                    .iter()
                    .fold(0, |bits, state| bits << 1 | is_broken(state));
                let mut rivals = offered.iter().filter(|it| it.0 == 0 || it.0 == place);
                if (broken != 0 || !reads(guess))
                    && rivals.all(|it| broken & !it.1 != 0)
                    && !case.premises.contains(guess)
                {
                    offered.push((place, broken));
                    let source = match (reads(guess), place) {
                        (true, 0) => Source::Partial,
                        (true, _) => Source::Held,
                        (false, _) => Source::Guarded,
                    };
                    self.offer(case, guess.clone(), source);
                }
                if place == 0 {
                    break;
                }
            }
        }
    }

    /// The term with a cursor for one bound, or for every occurrence of one.
    pub(super) fn parts_of(&self, whole: &Term) -> Vec<Term> {
        let mut found = Vec::new();
        let limits = whole.subterms(&|part| self.is_limit(part));
        for cursor in self.cursors().iter().take(MOST_CURSORS) {
            found.extend(self.with_cursor(whole, cursor));
            found.extend(limits.iter().map(|limit| replaced(whole, limit, cursor)));
        }
        let _ = self
            .proposer
            .budget
            .spend(found.len() as u64 * whole.size());
        distinct(found.iter().map(|it| self.facts.dialect.spelt(&tidy(it))))
    }

    fn is_limit(&self, term: &Term) -> bool {
        match term.view() {
            (Head::Length, [array]) => array.as_var().is_some(),
            (Head::Op(Op::Add | Op::Sub | Op::Monus), [left, right]) => {
                self.is_limit(left) && right.as_num().is_some()
            }
            _ => self.is_index(term) && !self.here.moves(term),
        }
    }

    fn with_cursor(&self, term: &Term, cursor: &Term) -> Vec<Term> {
        let mut found = Vec::new();
        let takes_bounds = match term.head() {
            Head::Call(_) | Head::Fold(..) => true,
            Head::Op(Op::Lt | Op::Le | Op::Gt | Op::Ge) => {
                term.has_loose_variables() && !reads(term)
            }
            Head::Select | Head::Length => return found,
            _ => false,
        };
        for (position, arg) in term.args().iter().enumerate() {
            let mut others = self.with_cursor(arg, cursor);
            let is_bound = arg.sort().is_number()
                && !arg.has_loose_variables()
                && !reads(arg)
                && !self.is_cursor(arg);
            if self.is_limit(arg) || (takes_bounds && is_bound) {
                others.push(cursor.clone());
            }
            if let Head::Call(name) = term.head()
                && (arg.as_var().is_none()
                    || self.facts.program.definitions.get(name).is_some_and(|it| {
                        it.body
                            .contains(|part| matches!(part.head(), Head::Table(_)))
                    }))
            {
                others.extend(self.slices(arg, cursor));
            }
            for other in others {
                let mut args = term.args().to_vec();
                args[position] = other;
                found.push(term.with_args(args));
            }
        }
        found
    }

    /// The entries before the cursor and those from it on, of an array or of the one that a slice is cut from.
    fn slices(&self, array: &Term, cursor: &Term) -> Vec<Term> {
        let array = match array.view() {
            (Head::Table(_), [_, body]) if *body.head() == Head::Select => &body.args()[0],
            _ => array,
        };
        if !array.sort().is_array() || array.as_var().is_none() {
            return Vec::new();
        }
        let slice = |length, index| {
            Term::table(length, &self.bound[0], &Term::select(array.clone(), index))
        };
        let rest = Term::binary(
            self.facts.dialect.numbers.minus(),
            Term::length(array.clone()),
            cursor.clone(),
        );
        vec![
            slice(cursor.clone(), self.index()),
            slice(rest, Term::binary(Op::Add, cursor.clone(), self.index())),
        ]
    }

    /// Samples with their indices kept and all else drawn anew. A guess that is true in all of
    /// them says nothing about the entries.
    fn scrambled(&self) -> Vec<State> {
        let mut random = Random::new(7);
        let mut states = Vec::from_iter(self.states.iter().take(MOST_SCRAMBLED).cloned());
        for state in &mut states {
            let range = 2 + random.below(4);
            let mut draw = |sort: Sort| {
                let least = if sort == Sort::Int { range / 3 } else { 0 };
                let range = if sort == Sort::Bool { 2 } else { range };
                Value::from_number(sort, Integer::from(random.below(range)) - least)
            };
            for (name, value) in state.iter_mut() {
                match (&mut *value, name.sort().entry()) {
                    (Value::Array(array), Some(entry)) => {
                        Rc::make_mut(array).cells.fill_with(|| draw(entry))
                    }
                    _ if self.indices.variables.contains(name)
                        && self
                            .here
                            .recurrences
                            .get(name)
                            .is_none_or(|it| it.is_counter) => {}
                    _ => *value = draw(name.sort()),
                }
            }
        }
        states
    }
}
