//! What must hold for a statement to stay within the bounds of its arrays.

use super::arrays::length;
use super::term::bound;
use super::{Built, Elaborator};
use crate::notation::as_slice;
use crate::prelude::*;
use crate::program::{Assertion, Role, Statement, StatementKind};
use crate::syntax::problem::Place;
use crate::term::{Head, Numbers, Op, Term};

/// The fault. Programs are printed without these assertions, since reading brings them back.
pub(in crate::syntax) const OUT_OF_BOUNDS: &str = "goes outside the bounds of an array";

impl Elaborator<'_> {
    /// Asserts that evaluating the terms stays within bounds, if it might not.
    #[inline(never)]
    pub(super) fn demand_bounds(
        &mut self,
        terms: &[&Term],
        place: Place,
        parts: &mut Vec<Statement>,
    ) -> Built<()> {
        let mut demands = Vec::new();
        for term in terms.iter().filter(|term| !term.is_over_naturals()) {
            self.demands(term, &mut demands);
        }
        if demands.is_empty() {
            return Ok(());
        }
        let term = Term::conjunction(distinct(demands));
        self.spend(term.size(), place)?;
        let assertion = Assertion {
            term,
            span: self.positions.span(place),
            role: Role::Demanded(OUT_OF_BOUNDS.into()),
        };
        parts.push(self.at(place, StatementKind::Assert(assertion)));
        Ok(())
    }

    /// Connectives and `IF` evaluate only what they need, from the left.
    fn demands(&self, term: &Term, found: &mut Vec<Term>) {
        if let Some([array, low, high]) = as_slice(term) {
            [&array, &low, &high]
                .iter()
                .for_each(|part| self.demands(part, found));
            if self.is_bounded(&array) {
                let ends = [Term::zero(), low, high, length(&array)];
                let ordered =
                    |pair: &[Term]| Term::binary(Op::Le, pair[0].clone(), pair[1].clone());
                found.extend(ends.windows(2).map(ordered));
            }
            return;
        }
        match term.view() {
            (Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [left, right]) => {
                self.demands(left, found);
                let goes_on = if *op == Op::Or {
                    left.negated()
                } else {
                    left.clone()
                };
                found.extend(self.demanded(right).map(|safe| goes_on.implies(&safe)));
            }
            (Head::If, [condition, then, otherwise]) => {
                self.demands(condition, found);
                found.extend(self.demanded(then).map(|safe| condition.implies(&safe)));
                found.extend(
                    self.demanded(otherwise)
                        .map(|safe| condition.negated().implies(&safe)),
                );
            }
            (Head::Case(_), [scrutinee, branches @ ..]) => {
                self.demands(scrutinee, found);
                let safe = Vec::from_iter(branches.iter().map(|branch| self.demanded(branch)));
                if safe.iter().any(Option::is_some) {
                    let safe = safe
                        .into_iter()
                        .map(|each| each.unwrap_or(Term::truth(true)));
                    found.push(
                        term.with_args([scrutinee.clone()].into_iter().chain(safe).collect()),
                    );
                }
            }
            (Head::Fold(_, hint) | Head::Table(hint), [ends @ .., high, body]) => {
                (ends.iter().chain([high])).for_each(|end| self.demands(end, found));
                let low = ends.first().map_or(Term::zero(), |low| low.shift(1));
                let all = |safe| {
                    Term::new(
                        Head::All(hint.clone()),
                        vec![bound(0).within(low, high.shift(1)).implies(&safe)],
                    )
                };
                found.extend(self.demanded(body).map(all));
            }
            (Head::All(hint) | Head::Exists(hint), [body]) => {
                let all = |safe| Term::new(Head::All(hint.clone()), vec![safe]);
                found.extend(self.demanded(body).map(all));
            }
            // A function is total, like those after WHERE.
            (Head::Lambda(_), _) => {}
            (head, args) => {
                args.iter().for_each(|arg| self.demands(arg, found));
                if let (Head::Select | Head::Store, [array, index, ..]) = (head, args)
                    && self.is_bounded(array)
                {
                    if self.typing.numbers == Numbers::Integers && index.as_num().is_none() {
                        found.push(Term::binary(Op::Le, Term::zero(), index.clone()));
                    }
                    found.push(Term::binary(Op::Lt, index.clone(), length(array)));
                }
            }
        }
    }

    fn demanded(&self, term: &Term) -> Option<Term> {
        let mut found = Vec::new();
        self.demands(term, &mut found);
        (!found.is_empty()).then(|| Term::conjunction(distinct(found)))
    }

    fn is_bounded(&self, array: &Term) -> bool {
        match array.view() {
            (Head::Var(name) | Head::Call(name), _) => self.bounded.contains(name),
            (Head::Store, [inner, ..]) => self.is_bounded(inner),
            (Head::If | Head::Case(_), [_, branches @ ..]) => {
                branches.iter().any(|each| self.is_bounded(each))
            }
            (head, _) => matches!(head, Head::Table(_)),
        }
    }
}
