//! The types in a program: guards and assertions are truth values, and no variable is a function.

use super::names::Role;
use super::unify::{BOOL, NAT, Shape, Ty};
use super::{Checker, Meaning, Part};
use crate::prelude::*;
use crate::syntax::tree::{Control, Expr, Form, LoopHead, Statement, StatementForm, Triple, Word};
use crate::term::{Name, Natural, Op};

impl<'a> Checker<'a, '_> {
    pub(super) fn triple(&mut self, triple: &'a Triple<Expr>) {
        for statement in &triple.statements {
            collect_targets(statement, &mut self.typing.assigned);
        }
        self.define(&triple.equations, true);
        if let Some(precondition) = &triple.precondition {
            self.check_as(Part::Other, &precondition.claim, BOOL);
        }
        for statement in &triple.statements {
            self.statement(statement);
        }
        self.check_as(Part::Postcondition, &triple.postcondition.claim, BOOL);
        // Text that could not be read may hold the other occurrences.
        if !self.problems.has_error() {
            self.warn_of_lookalikes();
            self.warn_of_lone_names();
        }
    }

    fn check_as(&mut self, part: Part, expr: &'a Expr, expected: Ty) {
        self.part = part;
        if expected == BOOL && matches!(*expr.bare().form, Form::Name(_)) {
            let ty = self.infer(expr);
            return self.conditions.push((expr.bare(), ty));
        }
        self.check(expr, expected);
    }

    fn statement(&mut self, statement: &'a Statement<Expr>) {
        match &*statement.form {
            StatementForm::Skip => {}
            StatementForm::Assign(pairs) => {
                self.typing.has_shorthand |= pairs.len() > 1;
                self.check_distinct(pairs.iter().map(|pair| &pair.0), "assigned");
                for (target, value) in pairs {
                    self.assignment(target, value);
                }
            }
            StatementForm::Assert(assertion) => self.check_as(Part::Other, &assertion.claim, BOOL),
            StatementForm::If {
                condition,
                then,
                otherwise,
            } => {
                self.check_as(Part::Code, condition, BOOL);
                self.statement(then);
                if let Some((_, otherwise)) = otherwise {
                    self.statement(otherwise);
                }
            }
            StatementForm::Loop(head, body) => {
                self.loop_head(head);
                self.statement(body);
            }
            StatementForm::Block { locals, statements } => {
                self.check_distinct(locals.iter(), "declared");
                for local in locals {
                    let ty = self.types.unknown();
                    self.declare(local, ty, Role::Local);
                }
                for statement in statements {
                    self.statement(statement);
                }
                self.forget(locals);
            }
        }
    }

    /// Gives the target's type.
    fn assignment(&mut self, target: &Word, value: &'a Expr) -> Ty {
        let Word { name, place } = target;
        self.part = Part::Code;
        let held = self.look_up(name, *place, false).unwrap_or(NAT);
        let found = self.infer(value);
        match (
            self.typing.meanings.get(&place.start),
            self.types.shape(found),
        ) {
            (Some(Meaning::Variable(_)), Shape::Function(..)) => {
                self.require(value.place, found, NAT)
            }
            (Some(Meaning::Variable(variable)), _) => {
                self.share_length(&[Some(variable.clone())], &self.sources(value));
                self.require(*place, held, found);
            }
            _ => {
                let message = format!("`{name}` is defined after WHERE, so it cannot be assigned.");
                self.problems.error(*place, message);
            }
        }
        held
    }

    /// C takes a number for a condition, and so do many who write pseudocode.
    pub(super) fn check_conditions(&mut self) {
        for (condition, ty) in core::mem::take(&mut self.conditions) {
            if self.types.shape(ty) == Shape::Nat {
                let message = format!(
                    "`{condition}` is a number, but a truth value is needed here. Compare it, as in `{condition} <> 0`."
                );
                self.problems
                    .fixable(condition.place, message, format!("{condition} <> 0"));
            } else {
                self.require(condition.place, ty, BOOL);
            }
        }
    }

    fn loop_head(&mut self, head: &'a LoopHead<Expr>) {
        match &head.control {
            Control::While(guard) => {
                self.check_as(Part::Code, guard, BOOL);
                self.endless
                    .extend(is_at_least_zero(guard).then_some(guard.place));
            }
            Control::For(range) => {
                self.typing.has_shorthand = true;
                let counter = self.assignment(&range.counter, &range.first);
                self.require(range.counter.place, counter, NAT);
                for bound in [&range.last].into_iter().chain(&range.step) {
                    self.check(bound, NAT);
                }
            }
        }
        if let Some(invariant) = &head.invariant {
            self.check_as(Part::Other, &invariant.claim, BOOL);
        }
    }
}

/// `i >= 0`, the usual guard of a loop that counts down in a language with negative numbers.
fn is_at_least_zero(guard: &Expr) -> bool {
    let is_zero = |expr: &Expr| matches!(&*expr.form, Form::Number(n) if *n == Natural::ZERO);
    match &*guard.bare().form {
        Form::Binary(Op::And, left, right) => is_at_least_zero(left) && is_at_least_zero(right),
        Form::Binary(Op::Or, left, right) => is_at_least_zero(left) || is_at_least_zero(right),
        Form::Compare(left, links) => match &links[..] {
            [(Op::Ge, right)] => is_zero(right),
            [(Op::Le, _)] => is_zero(left),
            _ => false,
        },
        _ => false,
    }
}

fn collect_targets(statement: &Statement<Expr>, targets: &mut Set<Name>) {
    match &*statement.form {
        StatementForm::Skip | StatementForm::Assert(_) => {}
        StatementForm::Assign(pairs) => {
            targets.extend(pairs.iter().map(|pair| pair.0.name.clone()))
        }
        StatementForm::If {
            then, otherwise, ..
        } => {
            collect_targets(then, targets);
            if let Some((_, otherwise)) = otherwise {
                collect_targets(otherwise, targets);
            }
        }
        StatementForm::Loop(head, body) => {
            if let Control::For(range) = &head.control {
                targets.insert(range.counter.name.clone());
            }
            collect_targets(body, targets);
        }
        StatementForm::Block { statements, .. } => {
            for statement in statements {
                collect_targets(statement, targets);
            }
        }
    }
}
