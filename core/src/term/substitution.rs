//! Substitution, and moving in and out of binders.

use super::{Head, Name, Path, Term};
use crate::prelude::*;

/// The paper's θ: terms for free variables, put in simultaneously.
pub(crate) type Substitution = Map<Name, Term>;

impl Term {
    /// Eθ. The terms of θ must have no loose variables.
    pub fn substitute(&self, theta: &Substitution) -> Term {
        if theta.is_empty() {
            return self.clone();
        }
        self.replace(|term| theta.get(term.as_var()?).cloned())
    }

    /// E{name ↦ value}.
    pub fn assign(&self, name: &Name, value: &Term) -> Term {
        self.replace(|term| (term.as_var() == Some(name)).then(|| value.clone()))
    }

    /// Replaces the outermost subterms for which `replacement` has an answer.
    pub fn replace(&self, mut replacement: impl FnMut(&Term) -> Option<Term>) -> Term {
        self.rebuild(0, &mut |term, _| replacement(term), &mut Map::new())
    }

    /// Takes the body of a binder, and puts `value` for the variable that it binds.
    pub fn open(&self, value: &Term) -> Term {
        let mut replacement = |term: &Term, binders: u32| match term.head() {
            _ if term.0.loose <= binders => Some(term.clone()),
            Head::Bound(index) if *index == binders => Some(value.shift(binders)),
            Head::Bound(index) => Some(Term::new(Head::Bound(index - 1), Vec::new())),
            _ => None,
        };
        self.rebuild(0, &mut replacement, &mut Map::new())
    }

    /// Makes the body of a binder, in which the free variable `name` is the one bound.
    pub fn close(&self, name: &Name) -> Term {
        let mut replacement = |term: &Term, binders: u32| {
            (term.as_var() == Some(name)).then(|| Term::new(Head::Bound(binders), Vec::new()))
        };
        self.shift(1).rebuild(0, &mut replacement, &mut Map::new())
    }

    /// The same term, as it reads under `by` more binders.
    pub fn shift(&self, by: u32) -> Term {
        let mut replacement = |term: &Term, binders: u32| match term.head() {
            _ if by == 0 || term.0.loose <= binders => Some(term.clone()),
            Head::Bound(index) => Some(Term::new(Head::Bound(index + by), Vec::new())),
            _ => None,
        };
        self.rebuild(0, &mut replacement, &mut Map::new())
    }

    /// The subterm at this place.
    pub fn at(&self, place: &[u32]) -> &Term {
        place
            .iter()
            .fold(self, |term, &position| &term.args()[position as usize])
    }

    /// The places of the outermost subterms that pass the test.
    pub fn positions(&self, test: &impl Fn(&Term) -> bool) -> Vec<Path> {
        if test(self) {
            return vec![Path::new()];
        }
        let mut paths = Vec::new();
        for (position, arg) in (0..).zip(self.args()) {
            for mut path in arg.positions(test) {
                path.insert(0, position);
                paths.push(path);
            }
        }
        paths
    }

    /// The replacement is told how many binders it is under.
    fn rebuild(
        &self,
        binders: u32,
        replacement: &mut dyn FnMut(&Term, u32) -> Option<Term>,
        done: &mut Map<(usize, u32), Term>,
    ) -> Term {
        if let Some(term) = replacement(self, binders) {
            return term;
        }
        let key = self
            .is_worth_remembering()
            .then(|| (self.address(), binders));
        if let Some(term) = key.and_then(|key| done.get(&key)) {
            return term.clone();
        }
        // Most subterms stay as they are, so the new arguments are not listed until one differs.
        let mut changed: Option<Vec<Term>> = None;
        for (position, arg) in self.args().iter().enumerate() {
            let binders = binders + u32::from(self.head().binder(position).is_some());
            let new = arg.rebuild(binders, replacement, done);
            if new.address() != arg.address() {
                changed.get_or_insert_with(|| self.args().to_vec())[position] = new;
            }
        }
        let term =
            changed.map_or_else(|| self.clone(), |args| Term::new(self.head().clone(), args));
        if let Some(key) = key {
            done.insert(key, term.clone());
        }
        term
    }
}
