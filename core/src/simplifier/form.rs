//! The rewrites that need no hypotheses: functions unfold, negations go in, chains nest to the right.

use super::{Reason, Simplifier};
use crate::distiller;
use crate::eval;
use crate::prover::Law;
use crate::term::{Head, Op, Term};

impl Simplifier<'_> {
    pub fn normal_form(&mut self, term: &Term) -> Term {
        if self.budget.spend(2).is_err() {
            return term.clone();
        }
        if let (Head::Not, [operand]) = term.view()
            && let Some((law, pushed)) = push_negation(operand)
        {
            let pushed = self.rewrite(Reason::Law(law), term, pushed);
            return self.normal_form(&pushed);
        }
        let term = term.map_args(|arg| self.normal_form(arg));
        if let Some((law, rest)) = drop_unit(&term) {
            return self.rewrite(Reason::Law(law), &term, rest);
        }
        if let Some((title, rest)) = evident(&term) {
            let rest = self.rewrite(Reason::Arithmetic(title), &term, rest);
            return self.normal_form(&rest);
        }
        match term.as_binary() {
            Some((op, left, right))
                if let Some((inner, first, second)) = left.as_binary()
                    && inner == op =>
            {
                let (law, nested) = match op {
                    Op::Add => (Law::AddAssociates, nest(op, &term)),
                    Op::Mul => (Law::MulAssociates, nest(op, &term)),
                    Op::And => (Law::AndAssociates, nest(op, &term)),
                    Op::Or => (Law::OrAssociates, nest(op, &term)),
                    Op::Monus | Op::Sub => {
                        let both = Term::binary(Op::Add, second.clone(), right.clone());
                        (
                            Law::SubSub,
                            Term::binary(op, first.clone(), nest(Op::Add, &both)),
                        )
                    }
                    _ => return term,
                };
                self.rewrite(Reason::Law(law), &term, nested)
            }
            _ => term,
        }
    }

    /// The term without what `return -1` or `return False` leaves of a postcondition's cases, such
    /// as `-1 >= 0 \/ …`. A term with nothing of the kind stays as it is written.
    pub fn without_constant_tests(&mut self, term: &Term) -> Term {
        let decided = term.replace(|part| {
            let (op, left, right) = part.as_binary()?;
            let holds = eval::relation(op, &left.as_integer()?, &right.as_integer()?);
            holds.ok().map(Term::truth)
        });
        match decided.contains(|part| part.as_bool().is_some()) {
            true => Term::conjunction(self.normal_form(&decided).conjuncts()),
            false => decided,
        }
    }

    /// Hands the outermost parts that apply, inspect or call something to the distiller.
    pub(super) fn distil(&mut self, term: &Term) -> Term {
        term.replace(|part| {
            let is_reducible = match part.view() {
                (Head::Apply | Head::Case(_), _) => true,
                // A call on bare variables or numerals is already as simple as it can be said.
                (Head::Call(_), args) => args.iter().any(|arg| !arg.args().is_empty()),
                _ => false,
            };
            if !is_reducible || !part.is_over_naturals() || part.has_loose_variables() {
                return None;
            }
            let (prelude, definitions) = (self.prover.prelude(), self.prover.definitions());
            let distilled = distiller::simplify(part, prelude, definitions, self.budget)?;
            Some(self.rewrite(Reason::Distillation, part, distilled))
        })
    }
}

fn nest(op: Op, term: &Term) -> Term {
    Term::right_chain(op, term.operands(op)).expect("a term has an operand")
}

/// `~operand` with the negation one level further in.
fn push_negation(operand: &Term) -> Option<(Law, Term)> {
    let not = |term: &Term| Term::not(term.clone());
    let (op, left, right) = match operand.view() {
        (Head::Not, [inner]) => return Some((Law::NotNot, inner.clone())),
        _ => operand.as_binary()?,
    };
    Some(match op {
        Op::Lt => (Law::NotLt, operand.negated()),
        Op::Le => (Law::NotLe, operand.negated()),
        Op::Gt => (Law::NotGt, operand.negated()),
        Op::Ge => (Law::NotGe, operand.negated()),
        Op::Eq => (Law::NotEq, operand.negated()),
        Op::Ne => (Law::NotNe, operand.negated()),
        Op::And => (Law::NotAnd, Term::binary(Op::Or, not(left), not(right))),
        Op::Or => (Law::NotOr, Term::binary(Op::And, not(left), not(right))),
        Op::Implies => (
            Law::NotImplies,
            Term::binary(Op::And, left.clone(), not(right)),
        ),
        _ => return None,
    })
}

/// What a term comes to when a truth value is written out in it, or a store is undone.
fn evident(term: &Term) -> Option<(&'static str, Term)> {
    const TRUTH: &str = "A known truth value decides";
    let unless = |is_kept: bool, term: &Term| {
        if is_kept {
            term.clone()
        } else {
            Term::not(term.clone())
        }
    };
    Some(match term.view() {
        (Head::Not, [operand]) => (TRUTH, Term::truth(!operand.as_bool()?)),
        (Head::If, [condition, then, otherwise]) => (
            TRUTH,
            if condition.as_bool()? {
                then
            } else {
                otherwise
            }
            .clone(),
        ),
        // A conjunct that is `True` goes when the conjunction is taken apart.
        (Head::Op(Op::And), sides) if sides.iter().any(|side| side.as_bool() == Some(false)) => {
            (TRUTH, Term::truth(false))
        }
        (Head::Op(op @ (Op::Or | Op::Implies | Op::Iff)), [left, right]) => {
            let decided = match (op, left.as_bool(), right.as_bool()) {
                (_, None, None) => return None,
                (Op::Iff, Some(value), _) => unless(value, right),
                (Op::Iff, _, Some(value)) => unless(value, left),
                (Op::Or, Some(true), _) | (Op::Implies, Some(false), _) | (_, _, Some(true)) => {
                    Term::truth(true)
                }
                (_, Some(_), _) => right.clone(),
                (_, None, Some(false)) => unless(*op == Op::Or, left),
            };
            (TRUTH, decided)
        }
        (Head::Length, [array]) if let (Head::Store, [inner, ..]) = array.view() => {
            ("A store keeps the length", Term::length(inner.clone()))
        }
        (Head::Select, [array, index])
            if let (Head::Store, [_, place, value]) = array.view()
                && place == index =>
        {
            ("An entry holds what was stored in it", value.clone())
        }
        _ => return None,
    })
}

/// Drops a 0 or a 1 that does nothing. `2 * 1` stays, since the paper leaves constants unfolded.
fn drop_unit(term: &Term) -> Option<(Law, Term)> {
    let (op, left, right) = term.as_binary()?;
    let is = |side: &Term, value: u8| side.as_num().is_some_and(|found| *found == value.into());
    let varies = || term.contains(|part| part.as_var().is_some());
    let (law, rest) = match op {
        Op::Add if is(right, 0) => (Law::AddZero, left),
        Op::Add if is(left, 0) => (Law::ZeroAdd, right),
        Op::Monus | Op::Sub if is(right, 0) => (Law::SubZero, left),
        Op::Mul if is(right, 0) => (Law::MulZero, right),
        Op::Mul if is(left, 0) => (Law::ZeroMul, left),
        Op::Mul if is(right, 1) && varies() => (Law::MulOne, left),
        Op::Mul if is(left, 1) && varies() => (Law::OneMul, right),
        Op::Pow if is(right, 1) => (Law::PowOne, left),
        Op::Pow if is(right, 0) => return Some((Law::PowZero, Term::one())),
        _ => return None,
    };
    Some((law, rest.clone()))
}
