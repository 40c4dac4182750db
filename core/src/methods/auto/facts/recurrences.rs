//! How one turn of a loop changes each variable.

use super::{Clause, LoopFacts, Recall};
use crate::arithmetic::{Monomial, Polynomial};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::term::{Name, Term};

const MOST_UPDATES: usize = 8;

/// What the paths through the body do to one variable. Subtraction is read as over the integers,
/// since this serves guesses only.
#[derive(Default)]
pub(crate) struct Recurrence {
    /// Its values after a turn, as far as the values before the turn determine them.
    pub updates: Vec<Term>,
    /// The amounts, the same in every turn, that some path adds to it.
    pub steps: Vec<Polynomial>,
    /// What some path multiplies it by, and what some path divides it by.
    pub factors: Vec<Term>,
    pub divisors: Vec<Term>,
    /// Whether every path that changes it adds one of the steps.
    pub is_counter: bool,
    /// Whether some path gives it a value that those before the turn do not determine directly.
    pub is_obscure: bool,
}

pub(super) fn recurrences(here: &LoopFacts, clauses: &[Clause]) -> Map<Name, Recurrence> {
    let mut updates: Map<&Name, Vec<Option<Term>>> = Map::new();
    for (clause, visit) in here.turns(clauses) {
        let recall = Recall::new(here.variables(), &visit.values);
        for name in here.moving.iter().filter(|name| name.sort().is_number()) {
            let value = Term::var(name).substitute(&clause.obligation.after);
            updates.entry(name).or_default().push(recall.term(&value));
        }
    }
    // Where paths were merged or an inner loop intervenes, the single assignments are the best guide.
    here.each.body.visit(&mut |statement| {
        if let StatementKind::Assign(name, value) = &statement.kind
            && let Some(known) = updates.get_mut(name).filter(|known| known.contains(&None))
            && here.knows(value)
        {
            known.push(Some(value.clone()));
        }
    });
    let recurrence =
        |name: &Name| Recurrence::new(here, name, updates.get(name).map_or(&[], Vec::as_slice));
    here.moving
        .iter()
        .map(|name| (name.clone(), recurrence(name)))
        .collect()
}

impl Recurrence {
    fn new(here: &LoopFacts, name: &Name, updates: &[Option<Term>]) -> Self {
        let variable = Term::var(name);
        let mut found = Recurrence {
            is_counter: !updates.contains(&None),
            is_obscure: updates.contains(&None),
            ..Recurrence::default()
        };
        found.updates = distinct(
            updates
                .iter()
                .flatten()
                .filter(|update| **update != variable)
                .cloned(),
        );
        found.updates.truncate(MOST_UPDATES);
        let is_fixed =
            |polynomial: &Polynomial| !polynomial.occurrences().any(|atom| here.moves(atom));
        for update in &found.updates {
            let polynomial = Polynomial::from_term_signed(update);
            let (factor, rest) = polynomial.divide(&Monomial::atom(variable.clone()));
            let is_step = factor == Polynomial::one() && is_fixed(&rest);
            found.is_counter &= is_step;
            if is_step && !rest.is_zero() {
                found.steps.push(rest);
            } else if factor != Polynomial::one()
                && !factor.is_zero()
                && factor.is_natural()
                && is_fixed(&factor)
            {
                found.factors.push(factor.to_term());
            } else if let Some((op, dividend, divisor)) = update.as_binary()
                && op.is_quotient()
                && dividend.mentions(name)
                && !here.moves(divisor)
            {
                found.divisors.push(divisor.clone());
            }
        }
        found.steps = distinct(found.steps);
        found.factors = distinct(found.factors);
        found.divisors = distinct(found.divisors);
        found.is_counter &= !found.steps.is_empty();
        found
    }

    /// The number that is added whenever the variable changes.
    pub fn stride(&self) -> Option<i64> {
        match self.steps.as_slice() {
            [step] if self.is_counter => i64::try_from(step.as_constant()?).ok(),
            _ => None,
        }
    }
}
