//! Guesses from its values what a call equals.

use super::fit::fit;
use crate::arithmetic::null_space::{Column, multiply, residue};
use crate::budget::Budget;
use crate::eval::State;
use crate::prelude::*;
use crate::prover::induction::samples;
use crate::prover::induction::schemes::plus;
use crate::term::{Definitions, Op, Term};

/// A call with its values in some small states.
pub(super) struct Values<'a> {
    pub call: &'a Term,
    /// The numeric variables of the call.
    pub variables: Vec<Term>,
    /// The numerals above 1 in the definitions that it uses.
    pub numerals: Vec<Term>,
    pub states: Vec<State>,
    pub definitions: &'a Definitions,
    pub budget: &'a Budget<'a>,
}

impl Values<'_> {
    /// `c * call + … = …` over polynomials and one kind of other term, the plainest kind first.
    /// `relatives` are calls that the equation may mention.
    pub fn equation(&self, relatives: &[Vec<Term>]) -> Option<Term> {
        let target = self.column(self.call)?;
        let degree = [0, 6, 4, 3].get(self.variables.len()).copied().unwrap_or(2);
        if let Some(equation) = self.solve(self.monomials(degree)?, &target) {
            return Some(equation);
        }
        let plain = self.monomials(if self.variables.len() < 4 { 2 } else { 1 })?;
        let factors = self.monomials(if self.variables.len() == 1 { 2 } else { 1 })?;
        let families = self
            .operator_families()
            .into_iter()
            .chain(relatives.iter().cloned());
        let families: Vec<Vec<_>> = families
            .filter_map(|family| {
                family
                    .into_iter()
                    .map(|it| Some((it.clone(), self.column(&it)?)))
                    .collect()
            })
            .collect();
        // A remainder could also be written with a quotient, but it should not be.
        if let Some((atom, _)) = families
            .iter()
            .flatten()
            .find(|(_, column)| *column == target)
        {
            return Some(Term::binary(Op::Eq, self.call.clone(), atom.clone()));
        }
        families.iter().find_map(|family| {
            let mut features = plain.clone();
            for (factor, scale) in &factors {
                let times = |(atom, column): &(Term, Column)| {
                    (product(factor, atom), pointwise(scale, column))
                };
                features.extend(family.iter().map(times));
            }
            self.solve(features, &target)
        })
    }

    /// `call <=> …` for a predicate.
    pub fn equivalence(&self, relatives: &[Vec<Term>]) -> Option<Term> {
        let small = [Term::zero(), Term::one()];
        let mut subjects = self.variables.clone();
        subjects
            .extend(Term::chain(Op::Add, self.variables.clone()).filter(|_| subjects.len() > 1));
        let limits = || small.iter().chain(&self.numerals).chain(&self.variables);
        let mut candidates = vec![Term::truth(true), Term::truth(false)];
        for subject in &subjects {
            for limit in limits().filter(|limit| *limit != subject) {
                let ops = [Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge];
                candidates.extend(ops.map(|op| Term::binary(op, subject.clone(), limit.clone())));
            }
            for modulus in self.divisors().iter().chain(&self.variables) {
                let remainder = Term::binary(Op::Mod, subject.clone(), modulus.clone());
                for (op, value) in [(Op::Eq, 0u8), (Op::Eq, 1), (Op::Eq, 2), (Op::Ne, 0)] {
                    candidates.push(Term::binary(op, remainder.clone(), Term::num(value)));
                }
            }
        }
        candidates.extend(
            relatives
                .iter()
                .flatten()
                .flat_map(|it| [it.clone(), it.negated()]),
        );
        let equivalences = candidates
            .into_iter()
            .map(|it| Term::binary(Op::Iff, self.call.clone(), it));
        equivalences.into_iter().find(|it| self.bears_out(it))
    }

    /// Whether no state is against the statement, and most are for it.
    pub fn bears_out(&self, statement: &Term) -> bool {
        let mut undecided = 0;
        for state in self.states.iter().rev() {
            match samples::holds(statement, state, self.definitions, self.budget) {
                Some(true) => {}
                Some(false) => return false,
                None => undecided += 1,
            }
        }
        2 * undecided < self.states.len()
    }

    fn operator_families(&self) -> Vec<Vec<Term>> {
        let binary = |op, left: &Term, right: &Term| Term::binary(op, left.clone(), right.clone());
        let mut families = Vec::new();
        for op in [Op::Monus, Op::Pow, Op::Div, Op::Mod] {
            for left in &self.variables {
                let others = self.variables.iter().filter(|right| *right != left);
                families.extend(others.map(|right| vec![binary(op, left, right)]));
            }
        }
        if let [first, second, ..] = self.variables.as_slice() {
            families.push(vec![
                binary(Op::Monus, first, second),
                binary(Op::Monus, second, first),
            ]);
        }
        for variable in &self.variables {
            families.push(vec![binary(Op::Monus, variable, &Term::one())]);
            for numeral in &self.divisors() {
                let halves = [
                    binary(Op::Div, variable, numeral),
                    binary(Op::Mod, variable, numeral),
                ];
                families.extend(halves.map(|half| vec![half]));
                families.push(vec![binary(Op::Pow, numeral, variable)]);
                families.push(vec![binary(Op::Monus, variable, numeral)]);
                families.push(vec![binary(Op::Div, &plus(variable, 1), numeral)]);
            }
            families.push(
                self.divisors()
                    .iter()
                    .map(|base| binary(Op::Pow, base, variable))
                    .collect(),
            );
        }
        families
    }

    fn divisors(&self) -> Vec<Term> {
        let mut divisors = [2u8, 3].map(Term::num).to_vec();
        divisors.extend(
            self.numerals
                .iter()
                .filter(|it| it.as_num() > Some(&3u8.into()))
                .cloned(),
        );
        divisors
    }

    /// The products of up to `degree` variables with their values, lowest first.
    fn monomials(&self, degree: u32) -> Option<Vec<(Term, Column)>> {
        let columns: Vec<Column> = self
            .variables
            .iter()
            .map(|it| self.column(it))
            .collect::<Option<_>>()?;
        let mut all = vec![(Term::one(), vec![1; self.states.len()])];
        let mut level = vec![(0, 0)];
        for _ in 0..degree {
            let mut next = Vec::new();
            for (place, first) in level {
                for (index, variable) in self.variables.iter().enumerate().skip(first) {
                    let (term, column) = &all[place];
                    let longer = (product(term, variable), pointwise(column, &columns[index]));
                    next.push((all.len(), index));
                    all.push(longer);
                }
            }
            level = next;
        }
        Some(all)
    }

    fn column(&self, term: &Term) -> Option<Column> {
        let value = |state| samples::value(term, state, self.definitions, self.budget);
        self.states
            .iter()
            .map(|state| Some(residue(&value(state)?)))
            .collect()
    }

    fn solve(&self, features: Vec<(Term, Column)>, target: &Column) -> Option<Term> {
        let (terms, columns): (Vec<Term>, Vec<Column>) = features.into_iter().unzip();
        self.budget
            .spend((terms.len() * terms.len() * target.len() / 60) as u64)
            .ok()?;
        let found = fit(columns, target)?;
        let mut sides = [
            vec![product(&Term::num(found.scale), self.call)],
            Vec::new(),
        ];
        for (term, &coefficient) in terms.iter().zip(&found.coefficients).rev() {
            if coefficient != 0 {
                let summand = product(&Term::num(coefficient.unsigned_abs()), term);
                sides[usize::from(coefficient > 0)].push(summand);
            }
        }
        let [left, right] = sides.map(|side| Term::chain(Op::Add, side).unwrap_or(Term::zero()));
        Some(Term::binary(Op::Eq, left, right)).filter(|it| self.bears_out(it))
    }
}

fn pointwise(left: &Column, right: &Column) -> Column {
    left.iter()
        .zip(right)
        .map(|(&a, &b)| multiply(a, b))
        .collect()
}

fn product(left: &Term, right: &Term) -> Term {
    let factors = left
        .operands(Op::Mul)
        .into_iter()
        .chain(right.operands(Op::Mul));
    Term::chain(Op::Mul, factors.filter(|it| *it != Term::one())).unwrap_or(Term::one())
}
