//! Smaller queries. Each keeps only some of the facts, so where one is valid, so is the whole.

use super::query::Query;
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Name, Op, Term};

impl Query<'_> {
    /// The bindings that the facts depend on, in order. The others cannot affect validity.
    pub fn needed_bindings(&self) -> Vec<&(Name, Term)> {
        if self.bindings.is_empty() {
            return Vec::new();
        }
        let facts = self.facts.iter();
        let mut needed: Set<Name> = facts.flat_map(|fact| fact.0.free_variables()).collect();
        let mut bindings = Vec::new();
        for binding in self.bindings.iter().rev() {
            if needed.contains(&binding.0) {
                needed.extend(binding.1.free_variables());
                bindings.push(binding);
            }
        }
        bindings.reverse();
        bindings
    }

    /// Queries that share no variable and together hold all the facts and bindings. The first has
    /// the goal's variables, and the facts that have none.
    pub fn parts(&self, budget: &Budget) -> Result<Vec<Self>, Exhausted> {
        let mut groups = Groups::default();
        groups.join(self.goal.free_variables());
        let mut join = |names: Vec<Name>| {
            budget
                .spend(4 + 2 * names.len() as u64)
                .map(|()| groups.join(names))
        };
        let mut members = Vec::new();
        for (term, _) in &self.facts {
            members.push(join(term.free_variables())?);
        }
        for (name, term) in &self.bindings {
            members.push(join([vec![name.clone()], term.free_variables()].concat())?);
        }
        let mut parts: Map<usize, Self> = Map::new();
        for (place, member) in members.into_iter().enumerate() {
            let group = groups.root(member);
            let part = parts.entry(group).or_insert_with(|| {
                let mut names = self.names.clone();
                (names.witnesses).retain(|name| groups.of(name) == Some(group));
                Query {
                    facts: Vec::new(),
                    bindings: Vec::new(),
                    names,
                    ..*self
                }
            });
            match place.checked_sub(self.facts.len()) {
                None => part.facts.push(self.facts[place].clone()),
                Some(place) => part.bindings.push(self.bindings[place].clone()),
            }
        }
        Ok(parts.into_values().collect())
    }
}

/// Sets of variables, each known by the earliest of the joins that made it.
#[derive(Default)]
struct Groups {
    joins: Map<Name, usize>,
    /// By join: an earlier one in the same set, or itself.
    parents: Vec<usize>,
}

impl Groups {
    /// Puts the names in one set, and returns it. Without names that is the first set.
    fn join(&mut self, names: Vec<Name>) -> usize {
        let mut root = if names.is_empty() {
            0
        } else {
            self.parents.len()
        };
        self.parents.push(root);
        for name in names {
            let earlier = *self.joins.entry(name).or_insert(root);
            let other = self.root(earlier);
            self.parents[root.max(other)] = root.min(other);
            root = root.min(other);
        }
        root
    }

    fn of(&self, name: &Name) -> Option<usize> {
        self.joins.get(name).map(|join| self.root(*join))
    }

    fn root(&self, mut join: usize) -> usize {
        while self.parents[join] != join {
            join = self.parents[join];
        }
        join
    }
}

/// Whether the root multiplies, divides or raises by more than a numeral.
pub(super) fn is_nonlinear(term: &Term) -> bool {
    match term.as_binary() {
        Some((Op::Mul, left, right)) => left.as_integer().is_none() && right.as_integer().is_none(),
        Some((op, _, divisor)) if op.is_quotient() || op.is_remainder() => {
            divisor.as_integer().is_none()
        }
        Some((op, ..)) => op == Op::Pow,
        None => false,
    }
}
