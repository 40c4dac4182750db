//! How tightly each form binds, and so where parentheses go.

use super::figure::Figure;
use crate::term::{Head, Op, Term};

/// How tightly a form binds, loosest first. The parser and the printers share this table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// Binders, `IF` and `CASE`, which reach as far to the right as they can.
    Open,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    /// `-x`
    Sign,
    Power,
    Application,
    Atom,
    /// Tighter than any form, for a place where all get parentheses.
    Never,
}

impl Level {
    /// The level of an operator, and the loosest that its left and right operands may have.
    pub fn of_operator(op: Op) -> (Level, [Level; 2]) {
        use Level::*;
        match op {
            Op::Iff => (Iff, [Iff, Implies]),
            Op::Implies => (Implies, [Or, Implies]),
            Op::Or => (Or, [And, Or]),
            Op::And => (And, [Not, And]),
            Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => (Relation, [Sum, Sum]),
            Op::Add | Op::Sub | Op::Monus => (Sum, [Sum, Product]),
            Op::Mul | Op::Div | Op::Mod => (Product, [Product, Power]),
            Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod => (Product, [Product, Power]),
            Op::Pow => (Power, [Application, Power]),
        }
    }

    pub(super) fn of(term: &Term) -> Level {
        match term.view() {
            (_, []) | (Head::Select | Head::Store | Head::Table(_) | Head::Fold(..), _) => {
                Level::Atom
            }
            (Head::Op(_), _) if term.as_negation().is_some() => Level::Sign,
            (Head::Op(op), _) => Level::of_operator(*op).0,
            (Head::Not, _) => Level::Not,
            (Head::Succ | Head::Call(_) | Head::Apply, _) => Level::Application,
            (Head::Length | Head::Permutation, _) => Level::Application,
            (Head::All(_), _) if Figure::of(term).is_some() => Level::Application,
            _ => Level::Open,
        }
    }

    /// The loosest that the argument of `parent` at `position` may be without parentheses.
    pub(super) fn allowed(parent: &Term, position: usize) -> Level {
        let argument = &parent.args()[position];
        match (parent.head(), position) {
            (Head::Op(_), _) if parent.as_negation().is_some() => Level::Power,
            // Nobody writes `a - -b`.
            (Head::Op(op), 1) if op.is_arithmetic() && starts_with_sign(argument) => Level::Atom,
            (Head::Op(op), _) => Level::of_operator(*op).1[position],
            // `~x = 0` would read back, but people take it for `(~x) = 0`.
            (Head::Not, _) if *argument.head() == Head::Not => Level::Not,
            (Head::Not, _) | (Head::Apply, 0) => Level::Application,
            (Head::Succ | Head::Call(_) | Head::Apply, _) => Level::Atom,
            (Head::Length | Head::Permutation, _) | (Head::Select | Head::Store, 0) => Level::Atom,
            (Head::If | Head::Case(_), 0 | 1) => Level::Iff,
            _ => Level::Open,
        }
    }
}

fn starts_with_sign(mut term: &Term) -> bool {
    while let Some((_, left, _)) = term
        .as_binary()
        .filter(|_| Level::of(term) == Level::Product)
    {
        term = left;
    }
    term.as_negation().is_some()
}
