//! Arrays and folds. Reads and lengths are carried through stores, tables and conditionals, so
//! the only unknowns are those of arrays that nothing defines.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::Literal;
use crate::arithmetic::unknown::Polynomial;
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::term::{Aggregate, Head, Name, Op, Sort, Term};

impl Encoding<'_> {
    /// An equal array with another head, if the term is a bound name or a call that does not recurse.
    pub fn array_reduct(&self, array: &Term) -> Encoded<Option<Term>> {
        Ok(match array.view() {
            (Head::Var(name), _) => self.arrays.get(name).cloned(),
            (Head::Call(name), args) if !self.prover.is_recursive(name) => {
                self.body(name, args)?.map(|(body, _)| body)
            }
            _ => None,
        })
    }

    /// A read or a length, one step nearer to the array that it depends on.
    pub fn access_reduct(&self, access: &Term) -> Encoded<Option<Term>> {
        let (array, index) = (&access.args()[0], access.args().get(1));
        let of =
            |array: &Term| access.with_args([array].into_iter().chain(index).cloned().collect());
        Ok(Some(match (array.view(), index) {
            // a[i := v][j] = IF j = i THEN v ELSE a[j],  len a[i := v] = len a
            ((Head::Store, [inner, place, value]), Some(index)) => {
                Term::conditional(index.equals(place), value.clone(), of(inner))
            }
            ((Head::Store, [inner, ..]), None) => of(inner),
            ((Head::Table(_), [_, body]), Some(index)) => {
                self.charge_for_copy(body)?;
                body.open(index)
            }
            ((Head::Table(_), [length, _]), None) => {
                Term::binary(Op::Monus, length.clone(), Term::zero())
            }
            ((Head::If, [condition, then, otherwise]), _) => {
                Term::conditional(condition.clone(), of(then), of(otherwise))
            }
            _ => return Ok(self.array_reduct(array)?.as_ref().map(of)),
        }))
    }

    /// The symbol of a read or a length that has no reduct.
    pub fn access_symbol(access: &Term) -> Option<Symbol> {
        let (Head::Var(name) | Head::Call(name)) = access.args()[0].head() else {
            return None;
        };
        let is_call = matches!(access.args()[0].head(), Head::Call(_));
        Some(match (access.head(), is_call) {
            (Head::Select, false) => Symbol::Entry(name.clone()),
            (Head::Select, true) => Symbol::EntryOfCall(name.clone()),
            (_, false) => Symbol::Length(name.clone()),
            (_, true) => Symbol::LengthOfCall(name.clone()),
        })
    }

    /// A read or a length.
    pub(super) fn access(&mut self, access: &Term) -> Encoded<Polynomial> {
        if let Some(reduct) = self.access_reduct(access)? {
            return self.number(&reduct);
        }
        let symbol = Self::access_symbol(access).ok_or(Exhausted)?;
        let parts = access.args()[0].args().iter().chain(&access.args()[1..]);
        let arguments: Vec<Polynomial> = parts
            .map(|part| self.number(part))
            .collect::<Encoded<_>>()?;
        if let (Head::Select, Some(index)) = (access.head(), arguments.last()) {
            self.indices.entry(index.clone()).or_insert(self.generation);
        }
        let is_natural = match symbol {
            Symbol::EntryOfCall(_) => access.sort() == Sort::Bool,
            _ => access.sort() != Sort::Int,
        };
        let value = self.opaque(symbol, arguments, is_natural);
        self.describe(&value, access);
        Ok(value)
    }

    /// The number that stands for an array as an argument. Arrays with the same `contents` are
    /// alike within their ranges; otherwise the same number means alike at every index.
    pub(super) fn code(&mut self, array: &Term, contents: bool) -> Encoded<Polynomial> {
        if let Some(reduct) = self.array_reduct(array)? {
            return self.nested(|this| this.code(&reduct, contents));
        }
        let symbol = Symbol::Array {
            array: array.clone(),
            contents,
        };
        let value = self.opaque(symbol, Vec::new(), true);
        self.describe(&value, array);
        Ok(value)
    }

    pub(super) fn fold(&mut self, aggregate: Aggregate, fold: &Term) -> Encoded<Polynomial> {
        let [low, high, body] = fold.args() else {
            return Err(Exhausted);
        };
        let bounds = [self.number(low)?, self.number(high)?];
        let polynomial = crate::arithmetic::Polynomial::from_term(body);
        let is_compound = polynomial.as_atom().is_none() || !body.has_loose_variables();
        if aggregate == Aggregate::Sum && is_compound {
            self.charge_for_copy(body)?;
            if let Some(total) = self.sum_by_summands(fold, &polynomial, &bounds)? {
                return Ok(total);
            }
        }
        let symbol = Symbol::Fold(aggregate, body.clone());
        let value = self.opaque(symbol, bounds.to_vec(), fold.sort() == Sort::Nat);
        self.describe(&value, fold);
        let unit = match aggregate {
            Aggregate::Sum => Polynomial::zero(),
            Aggregate::Product => Polynomial::one(),
            Aggregate::Max | Aggregate::Min => return Ok(value),
        };
        let is_empty = self.circuit.at_most(&bounds[1], &bounds[0]);
        if is_empty == Literal::TRUE {
            return Ok(unit);
        }
        if let Some(&unknown) = value.as_atom() {
            let is_unit = self.circuit.equal(&value, &unit);
            let law = self.circuit.implies(is_empty, is_unit);
            self.circuit.define(unknown, law);
        }
        Ok(value)
    }

    /// SUM (c * f + g) = c * SUM f + SUM g,  SUM 1 = max(high - low, 0); `None` if the body is
    /// a single product of factors that all vary.
    fn sum_by_summands(
        &mut self,
        fold: &Term,
        body: &crate::arithmetic::Polynomial,
        [low, high]: &[Polynomial; 2],
    ) -> Encoded<Option<Polynomial>> {
        let mut total = Polynomial::zero();
        for (monomial, factor) in body.monomials() {
            let (varying, fixed): (Vec<Term>, Vec<Term>) =
                (monomial.factors().iter().cloned()).partition(Term::has_loose_variables);
            let mut summand = match Term::chain(Op::Mul, varying) {
                None => self.operate(Op::Monus, high, low)?,
                Some(part) if part == fold.args()[2] => return Ok(None),
                Some(part) => {
                    self.number(&fold.with_args([&fold.args()[..2], &[part]].concat()))?
                }
            };
            for part in fixed {
                let part = self.number(&part)?;
                summand = self.product(&summand, &part)?;
            }
            total = &total + &summand.scale(factor);
        }
        Ok(Some(total))
    }

    /// Notes the term for which a new unknown stands. A truth value counts as 0 or 1.
    pub(super) fn describe(&mut self, value: &Polynomial, term: &Term) {
        let Some(&unknown) = value.as_atom() else {
            return;
        };
        let entry = &mut self.entries[unknown.index as usize];
        if entry.term.is_none() {
            entry.term = Some(term.clone());
            if term.sort() == Sort::Bool {
                let is_truth_value = self.circuit.at_most(value, &Polynomial::one());
                self.circuit.define(unknown, is_truth_value);
            }
        }
    }
}

/// `len a = len b /\ ALL v. count v a = count v b`
pub(super) fn equal_counts(first: &Term, second: &Term) -> Term {
    let [value, index] = ["#value", "#index"].map(|name| Name::of(name, Sort::Int));
    let count = |array: &Term| {
        let is_it = Term::select(array.clone(), Term::var(&index)).equals(&Term::var(&value));
        let one_if = Term::conditional(is_it, Term::one(), Term::zero());
        let length = Term::length(array.clone());
        Term::fold(Aggregate::Sum, Term::zero(), length, &index, &one_if)
    };
    let lengths = Term::length(first.clone()).equals(&Term::length(second.clone()));
    let counts = Term::all(&value, &count(first).equals(&count(second)));
    Term::binary(Op::And, lengths, counts)
}
