//! The types in a program: guards and assertions are truth values, and no variable is a function.

use super::names::{Free, Role};
use super::unify::{BOOL, NAT, Shape, Ty};
use super::{Checker, Meaning, Part, RESULT, Variable};
use crate::prelude::*;
use crate::syntax::built_in::Primitive;
use crate::syntax::tree::{
    Control, Expr, Form, LoopHead, Range, Statement, StatementForm, Triple, Word,
};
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
        self.pass_results();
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
            StatementForm::Skip
            | StatementForm::Break
            | StatementForm::Continue
            | StatementForm::Return(None) => {}
            StatementForm::Choose(target) => {
                self.typing.is_recent = true;
                self.target(target);
            }
            StatementForm::Return(Some(value)) => {
                self.part = Part::Code;
                let found = self.infer(value);
                self.returned.push((value, found));
            }
            StatementForm::Guarded(arms) => {
                for (guard, body) in arms {
                    self.check_as(Part::Code, guard, BOOL);
                    self.statement(body);
                }
            }
            StatementForm::Assign(pairs) => {
                self.typing.has_shorthand |= pairs.len() > 1;
                self.check_distinct(pairs.iter().map(|pair| &pair.0), "assigned");
                for (target, value) in pairs {
                    self.assignment(target, value);
                }
            }
            StatementForm::Assert(assertion) | StatementForm::Assume(assertion) => {
                self.check_as(Part::Other, &assertion.claim, BOOL)
            }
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

    fn target(&mut self, Word { name, place }: &Word) -> (Option<Variable>, Ty) {
        self.part = Part::Code;
        let held = self.look_up(name, *place, false).unwrap_or(NAT);
        if let Some(Meaning::Variable(variable)) = self.typing.meanings.get(&place.start) {
            return (Some(variable.clone()), held);
        }
        let message = format!("`{name}` is defined after WHERE, so it cannot be assigned.");
        self.problems.error(*place, message);
        (None, self.types.unknown())
    }

    /// Gives the target's type.
    fn assignment(&mut self, target: &Word, value: &'a Expr) -> Ty {
        let (variable, held) = self.target(target);
        let found = self.infer(value);
        if let Shape::Function(..) = self.types.shape(found) {
            self.require(value.place, found, NAT);
        } else {
            self.share_length(&[variable], &self.sources(value));
            self.require(target.place, held, found);
        }
        held
    }

    /// `RETURN E` assigns `result`, if the text speaks of it.
    fn pass_results(&mut self) {
        let name = Name::new(RESULT);
        for (value, found) in core::mem::take(&mut self.returned) {
            let Some(result) = self.free.get_mut(&name) else {
                return;
            };
            (result.only_in_postcondition, result.is_in_code) = (false, true);
            let held = result.ty;
            self.require(value.place, found, held);
            self.share_length(&[Some(Variable::Free(name.clone()))], &self.sources(value));
            self.typing.assigned.insert(name.clone());
        }
    }

    /// C takes a number for a condition, and so do many who write pseudocode.
    pub(super) fn check_conditions(&mut self) {
        for (condition, ty) in core::mem::take(&mut self.conditions) {
            let is_idle = |free: &Free| !free.is_in_code && self.is_program;
            if let Some(Meaning::Variable(Variable::Free(name))) =
                self.typing.meanings.get(&condition.place.start)
                && self.free.get(name).is_some_and(is_idle)
            {
                let message = format!(
                    "The program has no variable `{name}`. Write the assertion itself, or start a comment with `//`."
                );
                self.problems.error(condition.place, message);
            } else if self.types.shape(ty) == Shape::Nat {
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
            Control::Guarded => {}
            Control::While(guard) => {
                if let Form::Compare(_, links) = &*guard.bare().form
                    && let [(Op::Le, last)] = &links[..]
                {
                    self.refuse_counting_from_one(last);
                }
                self.check_as(Part::Code, guard, BOOL);
                self.endless
                    .extend(is_at_least_zero(guard).then_some(guard.place));
            }
            Control::For(range) => {
                self.typing.has_shorthand = true;
                self.refuse_counting_from_one(&range.last);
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
        for term in head.variant.iter().flat_map(|variant| &variant.terms) {
            self.check_as(Part::Other, term, NAT);
        }
    }

    /// Pseudocode often counts the entries from 1, and would be refuted for no fault of its own.
    fn refuse_counting_from_one(&mut self, last: &Expr) {
        if let (head, [_]) = (last.spine().0, &last.spine().1[..])
            && let Form::Name(name) = &*head.form
            && Primitive::named(name) == Some(Primitive::Length)
            && !self.is_function(name)
            && (self.setting.is_pseudocode || name.as_str() != "len")
        {
            let message = "This seems to count an array's entries from 1. Here they run from 0 to `len a - 1`.";
            self.problems.error(last.place, message);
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
        StatementForm::Assign(pairs) => {
            targets.extend(pairs.iter().map(|pair| pair.0.name.clone()))
        }
        StatementForm::Choose(word)
        | StatementForm::Loop(
            LoopHead {
                control: Control::For(Range { counter: word, .. }),
                ..
            },
            _,
        ) => _ = targets.insert(word.name.clone()),
        _ => {}
    }
    for child in statement.children() {
        collect_targets(child, targets);
    }
}
