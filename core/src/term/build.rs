//! Short ways to build terms. None of them simplifies.

use super::{Aggregate, Head, Hint, Integer, Name, Natural, Op, Term};
use crate::prelude::*;
use dashu_base::UnsignedAbs;

/// A longer conjunction or disjunction is built in halves, so that walking it takes little stack.
const LONGEST_CHAIN: usize = 32;

impl Term {
    pub fn num(value: impl Into<Natural>) -> Term {
        Term::new(Head::Num(value.into()), Vec::new())
    }

    /// A numeral, negated if need be.
    pub fn integer(value: impl Into<Integer>) -> Term {
        let value = value.into();
        let size = Term::num((&value).unsigned_abs());
        if value < Integer::ZERO {
            Term::negation(size)
        } else {
            size
        }
    }

    /// `-operand`.
    pub fn negation(operand: Term) -> Term {
        Term::binary(Op::Sub, Term::zero(), operand)
    }

    pub fn zero() -> Term {
        Term::num(0u8)
    }

    pub fn one() -> Term {
        Term::num(1u8)
    }

    pub fn truth(value: bool) -> Term {
        Term::new(Head::Bool(value), Vec::new())
    }

    pub fn var(name: &Name) -> Term {
        Term::new(Head::Var(name.clone()), Vec::new())
    }

    pub fn succ(predecessor: Term) -> Term {
        Term::new(Head::Succ, vec![predecessor])
    }

    pub fn not(operand: Term) -> Term {
        Term::new(Head::Not, vec![operand])
    }

    pub fn binary(op: Op, left: Term, right: Term) -> Term {
        Term::new(Head::Op(op), vec![left, right])
    }

    pub fn equals(&self, other: &Term) -> Term {
        Term::binary(Op::Eq, self.clone(), other.clone())
    }

    pub fn implies(&self, conclusion: &Term) -> Term {
        Term::binary(Op::Implies, self.clone(), conclusion.clone())
    }

    pub fn call(function: &Name, args: Vec<Term>) -> Term {
        Term::new(Head::Call(function.clone()), args)
    }

    pub fn apply(function: Term, argument: Term) -> Term {
        Term::new(Head::Apply, vec![function, argument])
    }

    pub fn conditional(condition: Term, then: Term, otherwise: Term) -> Term {
        Term::new(Head::If, vec![condition, then, otherwise])
    }

    /// `\name. body`, where `name` is free in `body`.
    pub fn lambda(name: &Name, body: &Term) -> Term {
        Term::new(Head::Lambda(Hint(name.clone())), vec![body.close(name)])
    }

    /// `CASE scrutinee OF Zero -> zero | Succ name -> successor`, where `name` is free in `successor`.
    pub fn case(scrutinee: Term, zero: Term, name: &Name, successor: &Term) -> Term {
        Term::new(
            Head::Case(Hint(name.clone())),
            vec![scrutinee, zero, successor.close(name)],
        )
    }

    /// `ALL name. body`, where `name` is free in `body`.
    pub fn all(name: &Name, body: &Term) -> Term {
        Term::new(Head::All(Hint(name.clone())), vec![body.close(name)])
    }

    /// `EX name. body`, where `name` is free in `body`.
    pub fn exists(name: &Name, body: &Term) -> Term {
        Term::new(Head::Exists(Hint(name.clone())), vec![body.close(name)])
    }

    pub fn select(array: Term, index: Term) -> Term {
        Term::new(Head::Select, vec![array, index])
    }

    pub fn store(array: Term, index: Term, value: Term) -> Term {
        Term::new(Head::Store, vec![array, index, value])
    }

    pub fn length(array: Term) -> Term {
        Term::new(Head::Length, vec![array])
    }

    /// The array of this length whose entry at `name` is `body`, where `name` is free in `body`.
    pub fn table(length: Term, name: &Name, body: &Term) -> Term {
        let head = Head::Table(Hint(name.clone()));
        Term::new(head, vec![length, body.close(name)])
    }

    /// The aggregate of `body` over `low <= name < high`, where `name` is free in `body`.
    pub fn fold(aggregate: Aggregate, low: Term, high: Term, name: &Name, body: &Term) -> Term {
        let head = Head::Fold(aggregate, Hint(name.clone()));
        Term::new(head, vec![low, high, body.close(name)])
    }

    pub fn permutation(first: Term, second: Term) -> Term {
        Term::new(Head::Permutation, vec![first, second])
    }

    /// `low <= self /\ self < high`.
    pub fn within(&self, low: Term, high: Term) -> Term {
        Term::binary(
            Op::And,
            Term::binary(Op::Le, low, self.clone()),
            Term::binary(Op::Lt, self.clone(), high),
        )
    }

    /// `(a op b) op c`, as the reader brackets it; `None` without operands.
    pub fn chain(op: Op, operands: impl IntoIterator<Item = Term>) -> Option<Term> {
        operands
            .into_iter()
            .reduce(|left, right| Term::binary(op, left, right))
    }

    /// `a op (b op c)`, as distillation brackets it; `None` without operands.
    pub fn right_chain(op: Op, operands: Vec<Term>) -> Option<Term> {
        operands
            .into_iter()
            .rev()
            .reduce(|right, left| Term::binary(op, left, right))
    }

    /// The conjunction, nested to the right; `True` without conjuncts.
    pub fn conjunction(conjuncts: impl IntoIterator<Item = Term>) -> Term {
        shallow_chain(Op::And, conjuncts.into_iter().collect()).unwrap_or(Term::truth(true))
    }

    /// The disjunction, nested to the right; `False` without disjuncts.
    pub fn disjunction(disjuncts: impl IntoIterator<Item = Term>) -> Term {
        shallow_chain(Op::Or, disjuncts.into_iter().collect()).unwrap_or(Term::truth(false))
    }

    /// The negation, with the sign absorbed where the root allows it: `x < n` gives `x >= n`.
    pub fn negated(&self) -> Term {
        match self.view() {
            (Head::Bool(value), _) => Term::truth(!value),
            (Head::Not, [operand]) => operand.clone(),
            (Head::Op(op), args) if let Some(opposite) = op.negated() => {
                Term::new(Head::Op(opposite), args.to_vec())
            }
            _ => Term::not(self.clone()),
        }
    }
}

fn shallow_chain(op: Op, mut operands: Vec<Term>) -> Option<Term> {
    if operands.len() <= LONGEST_CHAIN {
        return Term::right_chain(op, operands);
    }
    let second = shallow_chain(op, operands.split_off(operands.len() / 2))?;
    Some(Term::binary(op, shallow_chain(op, operands)?, second))
}
