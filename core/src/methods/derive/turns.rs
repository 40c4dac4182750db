//! The few ways in which one turn of a loop can go, each a simultaneous assignment.

use super::equations::value_in;
use crate::methods::shapes::tidy;
use crate::prelude::*;
use crate::term::{Name, Numbers, Substitution, Term};

/// One way through the body and back to the head. Its terms are over the values at the head.
#[derive(Clone)]
pub(super) struct Turn {
    /// How its conditionals go.
    pub tests: Vec<Term>,
    /// What its assertions, assumptions and inner loops say.
    pub assumed: Vec<Term>,
    pub after: Substitution,
}

impl Turn {
    /// What the term comes to after this turn.
    pub fn read(&self, term: &Term) -> Term {
        let read = term.substitute(&self.after);
        match read.has_arrays() {
            true => tidy(&read),
            false => read,
        }
    }

    pub fn assign(&mut self, theta: &Substitution) {
        let conditions = self.tests.iter_mut().chain(&mut self.assumed);
        (conditions.chain(self.after.values_mut())).for_each(|term| *term = term.substitute(theta));
    }

    /// Puts in the symbol's value, if an equation among the assumptions gives it.
    pub fn settle(&mut self, symbol: &Name, numbers: Numbers) -> bool {
        let value = |(place, fact)| Some((place, value_in(fact, &Term::var(symbol), numbers)?));
        let Some((place, value)) = self.assumed.iter().enumerate().find_map(value) else {
            return false;
        };
        self.assumed.remove(place);
        self.assign(&Substitution::from([(symbol.clone(), value)]));
        true
    }
}
