//! `IF` and `CASE`, encoded so that a long run of them need not be taken path by path.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Literal, Unknown, common_divisor};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::term::{Head, Op, Term};

impl Encoding<'_> {
    pub(super) fn conditional(&mut self, term: &Term) -> Encoded<Polynomial> {
        match self.branches(term)? {
            (Literal::TRUE, only, _) | (Literal::FALSE, _, only) => self.number(&only),
            (condition, then, otherwise) => {
                let (then, otherwise) = (self.number(&then)?, self.number(&otherwise)?);
                self.choice(condition, &then, &otherwise)
            }
        }
    }

    /// What `encode` says of the branch that an `IF` or a `CASE` takes.
    pub(super) fn cases(
        &mut self,
        term: &Term,
        encode: impl Fn(&mut Self, &Term) -> Encoded<Literal>,
    ) -> Encoded<Literal> {
        match self.branches(term)? {
            (Literal::TRUE, only, _) | (Literal::FALSE, _, only) => encode(self, &only),
            (condition, then, otherwise) => {
                let (then, otherwise) = (encode(self, &then)?, encode(self, &otherwise)?);
                Ok(self.circuit.choice(condition, then, otherwise))
            }
        }
    }

    /// An `IF` or a `CASE` as a condition and two branches.
    fn branches(&mut self, term: &Term) -> Encoded<(Literal, Term, Term)> {
        let [subject, first, second] = term.args() else {
            return Err(Exhausted);
        };
        if *term.head() == Head::If {
            return Ok((self.formula(subject)?, first.clone(), second.clone()));
        }
        self.charge_for_copy(second)?;
        let value = self.number(subject)?;
        let predecessor = Term::binary(Op::Monus, subject.clone(), Term::one());
        let is_zero = !self.circuit.positive(&value);
        Ok((is_zero, first.clone(), second.open(&predecessor)))
    }

    /// What the branches have in common is taken out, and so is a common divisor. A run of
    /// conditionals that add constants then needs no case analysis at all.
    pub(super) fn choice(
        &mut self,
        condition: Literal,
        then: &Polynomial,
        otherwise: &Polynomial,
    ) -> Encoded<Polynomial> {
        if condition == Literal::TRUE || then == otherwise {
            return Ok(then.clone());
        }
        if !condition.is_positive() {
            return self.choice(!condition, otherwise, then);
        }
        let gap = then - otherwise;
        self.budget.spend(20 + 8 * gap.cost())?;
        let common = then - &gap.sides().0;
        let scale = common_divisor(gap.monomials().iter().map(|part| &part.1));
        let (then, otherwise) = gap.primitive().sides();
        let arguments = vec![then.clone(), otherwise.clone()];
        let is_natural = then.is_non_negative() && otherwise.is_non_negative();
        let (unknown, is_new) = self.intern(Symbol::Choice(condition), arguments, is_natural);
        let value = Polynomial::atom(unknown);
        if is_new {
            let cases = [&then, &otherwise].map(|branch| self.circuit.equal(&value, branch));
            let mut laws = vec![self.circuit.choice(condition, cases[0], cases[1])];
            if then.is_zero() {
                // (IF c THEN 0 ELSE a) + (IF c THEN a ELSE 0) = a
                let opposite = self.choice(condition, &otherwise, &then)?;
                laws.push(self.circuit.equal(&(&value + &opposite), &otherwise));
            } else if is_natural {
                // 0 <= a /\ 0 <= b => (IF c THEN a ELSE b) <= a + b
                laws.push(self.circuit.at_most(&value, &(&then + &otherwise)));
            }
            laws.extend(self.extremes(condition, &value, &then, &otherwise));
            laws.extend(self.extremes(!condition, &value, &otherwise, &then));
            laws.into_iter()
                .for_each(|law| _ = self.circuit.define(unknown, law));
        }
        Ok(&common + &value.scale(&scale))
    }

    /// (c => b <= a) => b <= (IF c THEN a ELSE b), and the same with `>=`: a maximum or a minimum.
    fn extremes(
        &mut self,
        condition: Literal,
        value: &Polynomial,
        then: &Polynomial,
        otherwise: &Polynomial,
    ) -> Option<Literal> {
        if self.circuit.plainly_implies(condition, &(then - otherwise)) {
            Some(self.circuit.at_most(otherwise, value))
        } else if self.circuit.plainly_implies(condition, &(otherwise - then)) {
            Some(self.circuit.at_most(value, otherwise))
        } else {
            None
        }
    }

    /// An equal sum, without the latest conditionals if it is the same whichever way they go. This
    /// carries a conserved quantity back through a body, one conditional at a time.
    pub(super) fn without_conditionals(&mut self, mut sum: Polynomial) -> Encoded<Polynomial> {
        loop {
            let choices =
                sum.occurrences()
                    .filter_map(|&unknown| match self.entry(unknown).atom.symbol {
                        Symbol::Choice(condition) => Some((unknown, condition)),
                        _ => None,
                    });
            let Some((_, condition)) = choices.max() else {
                return Ok(sum);
            };
            match (
                self.assuming(condition, &sum)?,
                self.assuming(!condition, &sum)?,
            ) {
                (Some(then), Some(otherwise)) if then == otherwise => sum = then,
                _ => return Ok(sum),
            }
        }
    }

    /// A sum that is equal to this one where the literal is true, unless it would be too large.
    fn assuming(&self, literal: Literal, sum: &Polynomial) -> Encoded<Option<Polynomial>> {
        self.budget.spend(6 * sum.cost())?;
        let exact_difference = |unknown: &Unknown| {
            let (left, right) = self.operation(*unknown, Op::Monus)?;
            Some(&left - &right).filter(|exact| self.circuit.plainly_implies(literal, exact))
        };
        let result = sum.substitute(|&unknown| {
            let atom = &self.entry(unknown).atom;
            let branch = [literal, !literal]
                .map(Symbol::Choice)
                .iter()
                .position(|it| *it == atom.symbol)?;
            atom.arguments[branch].substitute(exact_difference)
        });
        self.budget
            .spend(result.as_ref().map_or(0, Polynomial::cost))?;
        Ok(result)
    }
}
