//! Slices, lists, and the functions that stand for terms of their own kind.

use super::term::bound;
use super::{Built, Elaborator};
use crate::notation::{shifted_by, sorted_between};
use crate::prelude::*;
use crate::program::{Statement, StatementKind};
use crate::syntax::built_in::Primitive;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Expr, Form};
use crate::syntax::typing::Variable;
use crate::term::{Head, Hint, Name, Op, Substitution, Term};

impl Elaborator<'_> {
    fn index_hint(&self) -> Hint {
        Hint(Name::of("k", self.typing.numbers.sort()))
    }

    #[inline(never)]
    pub(super) fn slice(&mut self, [array, low, high]: &[Expr; 3]) -> Built<Term> {
        let (array, low, high) = (self.term(array)?, self.term(low)?, self.term(high)?);
        let entry = Term::select(array.shift(1), shifted_by(&low.shift(1), bound(0)));
        self.spend(entry.size(), Place::default())?;
        Ok(Term::new(
            Head::Table(self.index_hint()),
            vec![self.distance(low, high), entry],
        ))
    }

    pub(super) fn distance(&self, low: Term, high: Term) -> Term {
        if low == Term::zero() {
            return high;
        }
        Term::binary(self.typing.numbers.minus(), high, low)
    }

    #[inline(never)]
    pub(super) fn list(&mut self, items: &[Expr], place: Place) -> Built<Term> {
        let mut entry = None;
        self.binders += 1;
        for (index, item) in items.iter().enumerate().rev() {
            let value = self.term(item)?;
            entry = Some(match entry {
                Some(later) => Term::conditional(bound(0).equals(&Term::num(index)), value, later),
                None => value,
            });
        }
        self.binders -= 1;
        let nothing = match self.typing.truth_lists.contains(&place.start) {
            true => Term::truth(false),
            false => Term::zero(),
        };
        let parts = vec![Term::num(items.len()), entry.unwrap_or(nothing)];
        Ok(Term::new(Head::Table(self.index_hint()), parts))
    }

    /// Arrays with no length that matters are equal if they agree everywhere.
    pub(super) fn equal_arrays(
        &self,
        arrays: [&Term; 2],
        of_truths: bool,
        are_bounded: bool,
    ) -> Term {
        let [left, right] = arrays.map(|array| Term::select(array.shift(1), bound(0)));
        let agree = Term::binary(if of_truths { Op::Iff } else { Op::Eq }, left, right);
        let all = |body| Term::new(Head::All(self.index_hint()), vec![body]);
        if !are_bounded {
            return all(agree);
        }
        let [left, right] = arrays.map(length);
        let in_range = bound(0).within(Term::zero(), left.shift(1));
        Term::binary(Op::And, left.equals(&right), all(in_range.implies(&agree)))
    }

    #[inline(never)]
    pub(super) fn primitive(&mut self, primitive: Primitive, arguments: &[&Expr]) -> Built<Term> {
        Ok(match primitive {
            Primitive::Length => self.node(Head::Length, arguments)?,
            Primitive::Permutation => self.node(Head::Permutation, arguments)?,
            Primitive::Op(op) => self.node(Head::Op(op), arguments)?,
            Primitive::Old => self.old(arguments[0])?,
            Primitive::Sorted => {
                let [array, low, high] = self.stretch(arguments[0])?;
                sorted_between(&array, &low, &high, self.typing.numbers.sort())
            }
            Primitive::Fold(aggregate) => {
                let [array, low, high] = self.stretch(arguments[0])?;
                let entry = Term::select(array.shift(1), bound(0));
                Term::new(
                    Head::Fold(aggregate, self.index_hint()),
                    vec![low, high, entry],
                )
            }
        })
    }

    /// An array, and the range of its indices that the expression takes in.
    fn stretch(&mut self, expr: &Expr) -> Built<[Term; 3]> {
        let parts = match &*expr.bare().form {
            Form::Slice([array, low, high]) => {
                [self.term(array)?, self.term(low)?, self.term(high)?]
            }
            _ => {
                let array = self.term(expr)?;
                [array.clone(), Term::zero(), Term::length(array)]
            }
        };
        self.spend(3 * parts[0].size(), expr.place)?;
        Ok(parts)
    }

    /// The expression over the variables' start values.
    fn old(&mut self, expr: &Expr) -> Built<Term> {
        let term = self.term(expr)?;
        self.spend(term.size(), expr.place)?;
        let mut start = Substitution::new();
        for name in term.free_variables() {
            let is_local = |(names, _): &(Vec<Name>, usize)| {
                names.iter().any(|each| each.as_str() == name.as_str())
            };
            if self.locals.values().any(is_local) {
                let message = format!("`{name}` is a local, so it has no value at the start.");
                return Err(self.problems.error(expr.place, message));
            }
            if !self.changed.contains(&name) {
                continue;
            }
            if (self.typing.program).is_some_and(|program| !program.names().contains(&name.old())) {
                let message = format!(
                    "The program does not keep `old({name})`. Mention it in the program itself first."
                );
                return Err(self.problems.error(expr.place, message));
            }
            start.insert(name.clone(), Term::var(&name.old()));
            self.kept.push(name);
        }
        Ok(term.substitute(&start))
    }

    /// From here on, variables may have changed.
    pub(super) fn enter_body(&mut self) {
        for (id, function) in &self.typing.functions {
            if (self.typing.bounded).contains(&Variable::declared(&function.equation.function)) {
                self.bounded.insert(self.functions[id].clone());
            }
        }
        for variable in self.typing.variables.keys() {
            let (Variable::Free(spelt), name) = (variable, self.sorted(variable)) else {
                continue;
            };
            if self.typing.bounded.contains(variable) {
                self.bounded.extend([name.old(), name.clone()]);
            }
            if self.typing.assigned.contains(spelt) {
                self.changed.insert(name);
            }
        }
    }

    /// Starts the body by saving the values that `old` needs, and each array input that changes.
    pub(super) fn with_ghosts(&mut self, body: Statement, precondition: &Term) -> Statement {
        let mut kept = core::mem::take(&mut self.kept);
        let mut unseen = body.assigned();
        unseen.retain(|name| name.sort().is_array());
        let mut read = |term: &Term, unseen: &mut Vec<Name>| {
            kept.extend(unseen.extract_if(.., |name| term.mentions(name)));
        };
        read(precondition, &mut unseen);
        body.visit(&mut |statement| {
            statement
                .terms()
                .into_iter()
                .for_each(|term| read(term, &mut unseen));
            unseen.retain(|name| statement.target() != Some(name));
        });
        if kept.is_empty() {
            return body;
        }
        let start = Place::at(body.span.start);
        kept.arrange();
        let save = |name: &Name| self.at(start, StatementKind::Assign(name.old(), Term::var(name)));
        let mut parts: Vec<Statement> = distinct(kept).iter().map(save).collect();
        match body.kind {
            StatementKind::Sequence(rest) => parts.extend(rest),
            _ => parts.push(body),
        }
        self.join(parts, start)
    }
}

/// The length of an array, as simply as it can be said.
pub(super) fn length(mut array: &Term) -> Term {
    while let (Head::Store, [inner, ..]) = array.view() {
        array = inner;
    }
    match array.view() {
        (Head::Table(_), [length, _]) if length.as_num().is_some() => length.clone(),
        _ => Term::length(array.clone()),
    }
}
