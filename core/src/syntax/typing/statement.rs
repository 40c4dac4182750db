//! The types in a program: variables hold naturals, and guards and assertions are truth values.

use super::names::Role;
use super::unify::{BOOL, NAT, Shape, Ty};
use super::{Checker, Meaning, Part};
use crate::prelude::*;
use crate::syntax::tree::{Control, Expr, Form, LoopHead, Statement, StatementForm, Triple, Word};
use crate::term::{Name, Natural, Op};

impl<'a> Checker<'a, '_> {
    pub(super) fn triple(&mut self, triple: &'a Triple<Expr>) {
        for statement in &triple.statements {
            collect_targets(statement, &mut self.assigned);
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
                    self.declare(local, NAT, Role::Local);
                }
                for statement in statements {
                    self.statement(statement);
                }
                self.forget(locals);
            }
        }
    }

    fn assignment(&mut self, target: &Word, value: &'a Expr) {
        let Word { name, place } = target;
        self.part = Part::Code;
        self.look_up(name, *place, false);
        if let Some(Meaning::Function(_)) = self.typing.meanings.get(&place.start) {
            let message = format!("`{name}` is defined after WHERE, so it cannot be assigned.");
            self.problems.error(*place, message);
        }
        let found = self.infer(value);
        if self.types.shape(found) == Shape::Bool {
            let message = format!(
                "A variable holds a natural number, not a truth value. \
                Use 1 and 0, and test with `{name} = 1`."
            );
            match *value.form {
                Form::Truth(truth) => {
                    let numeral = u8::from(truth).to_string();
                    self.problems.fixable(value.place, message, numeral)
                }
                _ => self.problems.error(value.place, message),
            };
        } else {
            self.require(value.place, found, NAT);
        }
    }

    fn loop_head(&mut self, head: &'a LoopHead<Expr>) {
        match &head.control {
            Control::While(guard) => {
                self.check_as(Part::Code, guard, BOOL);
                if is_at_least_zero(guard) {
                    let message = "This loop never ends, so any postcondition holds: every \
                        natural number is at least 0, and `a - b` stops at 0.";
                    self.problems.warning(guard.place, message, None);
                }
            }
            Control::For(range) => {
                self.typing.has_shorthand = true;
                self.assignment(&range.counter, &range.first);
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
