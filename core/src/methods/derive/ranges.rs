//! What piles up while a counter runs: tests that were passed, entries that were stored, and sums.

use super::course::Course;
use super::equations::{divides, plus, polynomial, written};
use super::forward::same;
use super::turns::Turn;
use crate::arithmetic::Polynomial;
use crate::methods::shapes::tidy;
use crate::prelude::*;
use crate::term::{Aggregate, Head, Name, Op, Substitution, Term};

/// The indices that a counter has passed.
struct Range {
    index: Name,
    /// The counter, with its value in the turn that was at the index.
    counter: (Name, Term),
    low: Term,
    high: Term,
    is_rising: bool,
}

impl Range {
    fn at_index(&self, term: &Term) -> Term {
        tidy(&term.assign(&self.counter.0, &self.counter.1))
    }

    fn all(&self, body: &Term) -> Term {
        let within = Term::var(&self.index).within(self.low.clone(), self.high.clone());
        Term::all(&self.index, &within.implies(body))
    }
}

impl Course<'_> {
    /// `by_clock` has the variables that are functions of the counter.
    pub fn ranges(&self, by_clock: &Substitution) -> Vec<Term> {
        let mut found = Vec::new();
        for guard in self.guards.iter().map(|guard| guard.substitute(by_clock)) {
            // A bound on the counter says as much of the last turn as of all.
            let is_bound = !divides(&guard)
                && !guard.contains(|part| matches!(part.head(), Head::Select | Head::Call(_)));
            if let Some(range) = self.range(&guard).filter(|_| !is_bound) {
                let body = range.at_index(&guard);
                found.extend(self.is_steady(&body, &range).then(|| range.all(&body)));
            }
        }
        for array in self.moving.iter().filter(|name| name.sort().is_array()) {
            found.extend(self.stored(array, by_clock).unwrap_or_default());
        }
        found
    }

    /// A variable to which each turn adds a term in the counter is a sum over the range.
    pub fn aggregate(&self, name: &Name, by_clock: &Substitution) -> Option<Term> {
        // A user who has defined functions will want the sum said with those.
        let is_defined = |term: &&Term| {
            term.contains(|part| matches!(part.head(), Head::Call(_)) && part.has_arrays())
        };
        if self.program.terms().iter().any(is_defined) {
            return None;
        }
        let variable = Term::var(name);
        let change = |turn: &Turn| &polynomial(&turn.read(&variable)) - &polynomial(&variable);
        let added = self.by_turn(&mut |turn| written(&change(turn), self.numbers));
        let added = added.substitute(by_clock);
        let range = self.range(&added).filter(|_| added.has_arrays())?;
        let body = Some(range.at_index(&added)).filter(|body| self.is_steady(body, &range))?;
        let sum = Term::fold(Aggregate::Sum, range.low, range.high, &range.index, &body);
        Some(variable.equals(&tidy(&Term::binary(Op::Add, self.start[name].clone(), sum))))
    }

    /// What the entries behind the counter hold, and that those ahead of it are as they were.
    fn stored(&self, array: &Name, by_clock: &Substitution) -> Option<Vec<Term>> {
        let (whole, start) = (Term::var(array), &self.start[array]);
        let stores = distinct(
            self.turns
                .iter()
                .map(|turn| turn.read(&whole).substitute(by_clock)),
        );
        let store = stores.iter().find(|store| *store.head() == Head::Store)?;
        let range = self.range(&Term::select(whole.clone(), store.args()[1].clone()))?;
        let index = Term::var(&range.index);
        // An entry that has not been reached is read from the array as it was at the start.
        let as_read = |term: &Term| {
            range
                .at_index(&term.substitute(by_clock))
                .replace(|part| match part.view() {
                    (Head::Select, [read, at]) if *read == whole => {
                        let ahead = (&polynomial(at) - &polynomial(&index)).as_constant()?;
                        let is_unreached = ahead.is_zero() || (ahead > 0.into()) == range.is_rising;
                        is_unreached.then(|| Term::select(start.clone(), at.clone()))
                    }
                    _ => None,
                })
        };
        let (entry, first) = (
            Term::select(whole.clone(), index.clone()),
            Term::select(start.clone(), index.clone()),
        );
        let mut found = Vec::new();
        for turn in &self.turns {
            let value = match turn.read(&whole).view() {
                (Head::Store, [into, at, value]) if *into == whole && as_read(at) == index => {
                    as_read(value)
                }
                (Head::Var(name), _) if name == array => first.clone(),
                _ => return None,
            };
            let body = match self.condition(turn) {
                condition if stores.len() > 1 => as_read(&condition).implies(&same(&entry, &value)),
                _ => same(&entry, &value),
            };
            let without_array = body.assign(array, start);
            found.extend(
                self.is_steady(&without_array, &range)
                    .then(|| range.all(&body)),
            );
        }
        let (low, high) = match range.is_rising {
            true => (range.high.clone(), self.counters().first()?.limit.clone()),
            false => (Term::zero(), range.low.clone()),
        };
        let rest = Range { low, high, ..range }.all(&same(&entry, &first));
        Some(distinct([found, vec![rest]].concat()))
    }

    /// The range of the first index in the term that moves with the counter, or else of the counter.
    fn range(&self, term: &Term) -> Option<Range> {
        let (clock, is_rising) = self.clock()?;
        let name = clock.as_var().filter(|name| term.mentions(name))?;
        let reads = term.subterms(&|part| *part.head() == Head::Select);
        let offset = |read: &Term| Some(&polynomial(&read.args()[1]) - &polynomial(&clock));
        let offset = (reads
            .iter()
            .filter_map(offset)
            .find(|it| it.as_constant().is_some()))
        .unwrap_or(Polynomial::zero());
        let index = Name::of("k", self.numbers.sort()).variant(|it| {
            self.nameable
                .iter()
                .any(|name| name.as_str() == it.as_str())
        });
        let (first, now) = (&self.start[name], &clock);
        let (low, high, shift) = match is_rising {
            true => (first, now, offset.clone()),
            false => (now, first, offset.plus(1)),
        };
        Some(Range {
            counter: (
                name.clone(),
                plus(&Term::var(&index), &-&offset, self.numbers),
            ),
            index,
            low: plus(low, &shift, self.numbers),
            high: plus(high, &shift, self.numbers),
            is_rising,
        })
    }

    /// Whether the term depends on the index, and on nothing that a turn changes or chooses.
    fn is_steady(&self, term: &Term, range: &Range) -> bool {
        let closed = term.assign(&range.index, &Term::zero());
        self.is_fixed(&Polynomial::atom(closed))
    }
}
