//! Recursive functions: where they are meant to be called, and which calls they really make.

use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::program::{Role, Statement, StatementKind};
use crate::syntax::Place;
use crate::term::{Head, Op, Sort, Term};

impl Lowering<'_> {
    /// A recursion that stops at `n == 0` and says no more is meant for `n >= 0`.
    pub(super) fn base_cases(&mut self) -> Read<Term> {
        let function = self.function();
        let mut domain = Term::truth(true);
        let is_recursive = self.own_effects().callees.contains(&self.frame.function);
        if self.dialect == Dialect::Dafny || function.has(Purpose::Requires) || !is_recursive {
            return Ok(domain);
        }
        for parameter in &function.parameters {
            let (mut bases, mut is_ordered) = (Vec::new(), false);
            let mut note = |test: &Expr| {
                test.visit(&mut |part| match (&part.form, &part.parts[..]) {
                    (Form::Chain(ops), [left, right])
                        if left.as_name() == Some(&parameter.word) =>
                    {
                        match (&ops[..], &right.form) {
                            ([Op::Eq | Op::Ne], Form::Number(base)) => bases.push(base.clone()),
                            (_, Form::Number(_)) => is_ordered = true,
                            _ => {}
                        }
                    }
                    _ => {}
                });
            };
            visit(
                function.statements(),
                &mut |statement| match &statement.action {
                    Action::If(test, ..) => note(test),
                    Action::Return(values) => values
                        .iter()
                        .filter(|it| matches!(it.form, Form::If))
                        .for_each(&mut note),
                    _ => {}
                },
            );
            if let Some(least) = bases.into_iter().min().filter(|_| !is_ordered) {
                let (callee, word) = (&function.word, &parameter.word);
                let phrase = format!("`{callee}` taken to be meant for `{word} >= {least}`");
                self.remark(function.place, phrase);
                let value = self.read(word, parameter.place)?;
                domain = and(
                    &domain,
                    &compare(
                        Op::Ge,
                        &self.as_number(&value, parameter.place)?,
                        &Term::num(least),
                    ),
                );
            }
        }
        Ok(domain)
    }

    /// The function that has just been entered is proved only down to its base cases.
    #[inline(never)]
    pub(super) fn require_base_cases(&mut self, place: Place) -> Read<()> {
        let event = format!("calls `{}` below its base case", self.function().word);
        let domain = self.base_cases()?;
        self.model(&domain, &event, place);
        Ok(())
    }

    /// Records a call of the function that has just been entered, if it leads back to its caller.
    /// As a check it gathers the conditions under which it is made, for [`strict`].
    #[inline(never)]
    pub(super) fn note_recursion(&mut self, call: &Term, place: Place) {
        let leads_back = |caller| self.own_effects().callees.contains(caller);
        if self.is_defining && self.callers.last().is_some_and(leads_back) {
            let op = if call.sort() == Sort::Bool {
                Op::Iff
            } else {
                Op::Eq
            };
            let made = self.assertion(compare(op, call, call), Role::Given, place);
            self.emit(StatementKind::Assert(made), place);
        }
    }
}

/// A term evaluates only what its value needs, but a function ends only if all its calls do.
/// Gives the body with a test that makes those calls which it would otherwise leave out.
pub(super) fn strict(mut body: Term, checks: &[Statement]) -> Term {
    let mut dropped = Vec::new();
    for check in checks {
        if let StatementKind::Assert(made) = &check.kind
            && made.role == Role::Given
        {
            let (known, claim) = match made.term.as_binary() {
                Some((Op::Implies, guard, claim)) => (guard.conjuncts(), claim),
                _ => (Vec::new(), &made.term),
            };
            let call = claim.as_binary().map(|(_, call, _)| call);
            if !call.is_some_and(|call| evaluates(&body, call, &known)) {
                dropped.extend(made.term.conjuncts());
            }
        }
    }
    if !dropped.is_empty() {
        body = Term::conditional(Term::conjunction(dropped), body.clone(), body);
    }
    body
}

/// Whether evaluating the term surely evaluates the call, where all that is `known` holds.
fn evaluates(term: &Term, call: &Term, known: &[Term]) -> bool {
    let inside = |part: &Term| evaluates(part, call, known);
    let holds = |test: &Term| test.conjuncts().iter().all(|part| known.contains(part));
    match term.view() {
        _ if term == call => true,
        (Head::If, [test, then, otherwise]) => {
            inside(test)
                || (holds(&test.negated()) || inside(then)) && (holds(test) || inside(otherwise))
        }
        (Head::Op(Op::And | Op::Implies), [left, right]) => {
            inside(left) || holds(left) && inside(right)
        }
        (Head::Op(Op::Or), [left, right]) => {
            inside(left) || holds(&left.negated()) && inside(right)
        }
        (Head::Op(_) | Head::Call(_) | Head::Not, parts) => parts.iter().any(inside),
        (Head::Select | Head::Store | Head::Length, parts) => parts.iter().any(inside),
        _ => false,
    }
}
