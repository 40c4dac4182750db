//! Start values, said with the variables that are at hand inside the loop.

use super::Deriving;
use super::course::Course;
use super::equations::{eliminate, just_missed, polynomial, value_in, zero_of};
use crate::hoare::{Obligation, Target, obligations, variable_of};
use crate::prelude::*;
use crate::program::{Loop, StatementKind};
use crate::term::{Head, Name, Op, Substitution, Term};
use dashu_base::Abs;

const MOST_ELIMINATIONS: usize = 8;

impl Deriving<'_> {
    /// By loop index: what is known where it is entered, given these invariants.
    pub(super) fn entries(&self, invariants: &[Term]) -> Vec<Obligation> {
        let mut all = obligations(self.program, invariants);
        let _ = (self.budget).spend(all.iter().map(|it| 20 + it.hypotheses.len() as u64).sum());
        all.retain(|obligation| matches!(obligation.target, Target::Entry(_)));
        all.arrange_by(|obligation| obligation.target);
        all.dedup_by_key(|obligation| obligation.target);
        all
    }
}

/// Whether the name is of a value that some variable once had.
pub fn is_symbol(name: &Name) -> bool {
    name.as_str().contains('#')
}

/// Whether the loop moves a variable of its guard by 1, and so ends exactly at its limit.
fn counts(each: &Loop) -> bool {
    each.body.contains(|kind| match kind {
        StatementKind::Assign(name, value) if each.guard.mentions(name) => {
            let step = &polynomial(value) - &polynomial(&Term::var(name));
            step.as_constant().is_some_and(|step| step.abs().is_one())
        }
        _ => false,
    })
}

fn symbols(term: &Term) -> Vec<Name> {
    let mut names = term.free_variables();
    names.retain(is_symbol);
    names
}

impl Course<'_> {
    /// The term without its ghosts. The equations known on entry are solved for them, one by one.
    pub fn restate(&self, term: &Term, entry: &Obligation) -> Option<Term> {
        let present = |part: &Term| match part.view() {
            (Head::Length, [array]) => {
                let name = array.as_var()?.as_old()?;
                (self.program.body.only_stores_into(&name)).then(|| Term::length(Term::var(&name)))
            }
            _ => None,
        };
        Some(self.without_ghosts(term, entry)?.replace(present))
    }

    fn without_ghosts(&self, term: &Term, entry: &Obligation) -> Option<Term> {
        if self.may_state(term) {
            return Some(term.clone());
        }
        // On entry a variable's own name stands for its first value, which it may have lost.
        let dated = |term: &Term| {
            term.replace(|part| {
                let name = part.as_var().filter(|name| !is_symbol(name))?;
                let is_lost = self.moving.contains(name)
                    || entry.after.contains_key(name)
                    || !self.nameable.contains(name);
                is_lost.then(|| Term::var(&name.respelt(&format!("{name}#0"))))
            })
        };
        let on_entry = |name: &Name| dated(&Term::var(name).substitute(&entry.after));
        let ghosts = self.ghosts.iter();
        let ghosts = Substitution::from_iter(ghosts.map(|it| (it.0.clone(), on_entry(&it.1))));
        let mut term = term.substitute(&ghosts);
        if symbols(&term).is_empty() {
            return self.may_state(&term).then_some(term);
        }
        let mut equations = Vec::from_iter(entry.hypotheses.iter().rev().map(dated));
        let mut steady = Vec::from_iter(entry.after.keys());
        steady.retain(|name| self.nameable.contains(*name) && !self.moving.contains(name));
        let aliases = steady
            .iter()
            .map(|name| Term::var(name).equals(&on_entry(name)));
        equations.splice(..0, aliases);
        let guards = self
            .program
            .loops()
            .into_iter()
            .filter(|it| it.index < self.each.index && counts(it));
        let endings = Vec::from_iter(guards.map(|it| it.guard.negated()));
        let undated =
            |fact: &Term| fact.replace(|part| Some(Term::var(&variable_of(part.as_var()?))));
        let endings = equations
            .iter()
            .filter(|fact| endings.contains(&undated(fact)));
        let bounds = Vec::from_iter(
            endings.filter_map(|it| Some(just_missed(&it.negated())?.1.to_equation())),
        );
        equations.retain(|it| matches!(it.as_binary(), Some((Op::Eq, ..))));
        for _ in 0..MOST_ELIMINATIONS {
            let Some(symbol) = symbols(&term).pop() else {
                return self.may_state(&term).then_some(term);
            };
            equations.arrange_by(|equation| symbols(equation).len());
            let atom = Term::var(&symbol);
            let solved = |(place, equation): (usize, &Term)| {
                let solved = match equation
                    .mentions(&symbol)
                    .then(|| value_in(equation, &atom, self.numbers))?
                {
                    Some(value) => term.assign(&symbol, &value),
                    None => eliminate(&zero_of(&term)?, &atom, &zero_of(equation)?)?.to_equation(),
                };
                Some((place, solved))
            };
            let (place, solved) = equations
                .iter()
                .chain(&bounds)
                .enumerate()
                .find_map(solved)?;
            term = solved;
            if place < equations.len() {
                equations.remove(place);
            }
        }
        None
    }
}
