//! The functions that terms may call.

use super::{Head, Name, Term};
use crate::prelude::*;

/// `name parameters = body`. The parameters are the body's only free variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Term,
    /// Whether a call gives a truth value.
    pub is_predicate: bool,
}

impl Definition {
    /// The body, with these arguments for the parameters.
    pub fn unfold(&self, args: &[Term]) -> Term {
        if args.iter().any(Term::has_loose_variables) {
            // Opening adjusts the arguments' indices to the binders that they move under.
            let body = self
                .parameters
                .iter()
                .fold(self.body.clone(), |body, name| body.close(name));
            let outer = (0..args.len() as u32).rev();
            return args
                .iter()
                .rev()
                .zip(outer)
                .fold(body, |body, (arg, by)| body.open(&arg.shift(by)));
        }
        self.body.substitute(
            &self
                .parameters
                .iter()
                .cloned()
                .zip(args.iter().cloned())
                .collect(),
        )
    }
}

/// Mutually recursive definitions, in the order in which they were written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Definitions {
    list: Vec<Definition>,
    places: Map<Name, usize>,
}

impl Definitions {
    pub fn get(&self, name: &Name) -> Option<&Definition> {
        self.places.get(name).map(|&place| &self.list[place])
    }

    /// Adds a definition, or replaces the one of the same name.
    pub fn insert(&mut self, definition: Definition) {
        let place = *self
            .places
            .entry(definition.name.clone())
            .or_insert(self.list.len());
        match self.list.get_mut(place) {
            Some(old) => *old = definition,
            None => self.list.push(definition),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.list.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The functions that `term` calls, directly or through others.
    pub fn reachable_from(&self, term: &Term) -> Set<Name> {
        let mut reached = Set::new();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            term.visit(|part| {
                if let Head::Call(name) = part.head()
                    && reached.insert(name.clone())
                {
                    pending.extend(self.get(name).map(|definition| &definition.body));
                }
            });
        }
        reached
    }
}

impl FromIterator<Definition> for Definitions {
    fn from_iter<I: IntoIterator<Item = Definition>>(list: I) -> Self {
        let mut definitions = Definitions::default();
        list.into_iter()
            .for_each(|definition| definitions.insert(definition));
        definitions
    }
}
