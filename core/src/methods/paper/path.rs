//! One way through a loop's body, as far as it has been worked back.

use crate::prelude::*;
use crate::term::{Name, Substitution, Term};

/// One way from a point in the body to its end. All its terms are over the values at that point.
#[derive(Clone)]
pub(super) struct Path {
    pub conditions: Vec<Term>,
    /// What must hold at the point, if this way is taken.
    pub assertion: Term,
    /// The assigned variables' values at the end of the body, where they are known.
    pub after: Substitution,
}

impl Path {
    /// The path that ends here.
    pub fn ending_in(assertion: &Term) -> Path {
        Path {
            conditions: Vec::new(),
            assertion: assertion.clone(),
            after: Substitution::new(),
        }
    }

    pub fn conjunction(&self, guard: Option<&Term>) -> Term {
        let conditions = guard.into_iter().chain(&self.conditions).cloned();
        Term::conjunction(conditions.chain([self.assertion.clone()]))
    }

    pub fn substitute(&self, theta: &Substitution) -> Path {
        let after = self
            .after
            .iter()
            .map(|(name, value)| (name.clone(), value.substitute(theta)));
        Path {
            conditions: self
                .conditions
                .iter()
                .map(|condition| condition.substitute(theta))
                .collect(),
            assertion: self.assertion.substitute(theta),
            after: after.filter(|(_, value)| value.size() < 100).collect(),
        }
    }

    /// Gives up what speaks of these variables, apart from the assertion.
    pub fn forget(&mut self, names: &[Name]) {
        let is_free_of = |term: &Term| !term.mentions_any(names);
        self.conditions.retain(is_free_of);
        self.after.retain(|_, value| is_free_of(value));
    }
}
