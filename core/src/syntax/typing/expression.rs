//! The types of expressions.

use super::names::Role;
use super::unify::{BOOL, NAT, Shape, Ty};
use super::{Checker, Part};
use crate::prelude::*;
use crate::syntax::built_in::FACTORIAL;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Binder, Expr, Form, Pattern, Word};
use crate::term::Op;

impl<'a> Checker<'a, '_> {
    pub(super) fn check(&mut self, expr: &'a Expr, expected: Ty) {
        let expr = expr.bare();
        let found = match &*expr.form {
            Form::Invalid | Form::Parenthesised(_) => expected,
            Form::Number(_) | Form::Zero => NAT,
            Form::Truth(_) => BOOL,
            Form::Succ => self.types.function(NAT, NAT),
            Form::Name(_) | Form::Apply(..) | Form::Call(..) => self.application(expr, expected),
            Form::Not(operand) => {
                self.check(operand, BOOL);
                BOOL
            }
            Form::Factorial(operand) => {
                self.use_built_in(FACTORIAL, expr.place);
                self.check(operand, NAT);
                NAT
            }
            Form::Binary(Op::Pow, left, right) => self.power(left, right, expected),
            Form::Binary(op, left, right) => self.binary(*op, left, right),
            Form::Compare(first, links) => self.comparison(first, links),
            Form::Bind(Binder::Lambda, words, body) => self.lambda(words, body),
            Form::Bind(_, words, body) => self.quantifier(expr.place, words, body),
            Form::If([condition, then, otherwise]) => {
                self.check(condition, BOOL);
                self.check(then, expected);
                self.check(otherwise, expected);
                expected
            }
            Form::Case(scrutinee, arms) => self.case(scrutinee, arms, expected),
            Form::Where(body, equations) => {
                self.define(equations, false);
                self.check(body, expected);
                self.forget(equations.iter().map(|equation| &equation.function));
                expected
            }
        };
        self.require(expr.place, found, expected);
    }

    pub(super) fn infer(&mut self, expr: &'a Expr) -> Ty {
        let ty = self.types.unknown();
        self.check(expr, ty);
        ty
    }

    fn application(&mut self, expr: &'a Expr, expected: Ty) -> Ty {
        let (head, arguments) = expr.spine();
        let mut ty = if let Form::Name(name) = &*head.form {
            let as_function =
                !arguments.is_empty() || matches!(self.types.shape(expected), Shape::Function(..));
            self.look_up(name, head.place, as_function)
                .unwrap_or_else(|| {
                    self.undefined(name, head.place);
                    self.types.unknown()
                })
        } else {
            self.infer(head)
        };
        for (taken, argument) in arguments.into_iter().enumerate() {
            let (parameter, result) = (self.types.unknown(), self.types.unknown());
            if let Shape::Nat | Shape::Bool = self.types.shape(ty) {
                self.surplus_argument(argument.place, taken);
                return expected;
            }
            let function = self.types.function(parameter, result);
            self.require(head.place, ty, function);
            self.check(argument, parameter);
            ty = result;
        }
        ty
    }

    #[cold]
    fn surplus_argument(&mut self, place: Place, taken: usize) {
        let message = match taken {
            0 => "An operator is missing before this. Multiplication needs its sign, `*`.".into(),
            _ => format!("This is one argument too many: the function takes {taken}."),
        };
        self.problems.error(place, message);
    }

    fn binary(&mut self, op: Op, left: &'a Expr, right: &'a Expr) -> Ty {
        let ty = if op.is_arithmetic() { NAT } else { BOOL };
        let found = self.infer(left);
        if op == Op::Implies && self.types.shape(found) == Shape::Nat {
            let message = "`=>` means \"implies\", so it needs a truth value here. \
                \"At least\" is written `>=`.";
            self.problems.error(left.place, message);
            self.infer(right);
        } else {
            self.require(left.place, found, ty);
            self.check(right, ty);
        }
        ty
    }

    fn power(&mut self, left: &'a Expr, right: &'a Expr, expected: Ty) -> Ty {
        let types = [self.infer(left), self.infer(right)];
        if types.iter().any(|ty| self.types.shape(*ty) == Shape::Bool) {
            let between = Place {
                start: left.place.end.min(right.place.start),
                end: right.place.start,
            };
            let message = "`^` raises a number to a power. For \"and\", write `/\\`.";
            self.problems.fixable(between, message, " /\\ ");
            return expected;
        }
        self.require(left.place, types[0], NAT);
        self.require(right.place, types[1], NAT);
        NAT
    }

    fn comparison(&mut self, first: &'a Expr, links: &'a [(Op, Expr)]) -> Ty {
        self.typing.has_shorthand |= links.len() > 1;
        let ty = match links {
            [(Op::Eq | Op::Ne, right)] => {
                let ty = self.types.unknown();
                self.equalities.push((right.place, ty));
                ty
            }
            _ => NAT,
        };
        self.check(first, ty);
        for (_, operand) in links {
            self.check(operand, ty);
        }
        BOOL
    }

    fn lambda(&mut self, words: &[Word], body: &'a Expr) -> Ty {
        let mut parameters = Vec::new();
        for word in words {
            let ty = self.types.unknown();
            self.declare(word, ty, Role::Other);
            parameters.push(ty);
        }
        let result = self.infer(body);
        self.forget(words);
        parameters.into_iter().rfold(result, |result, parameter| {
            self.types.function(parameter, result)
        })
    }

    fn quantifier(&mut self, place: Place, words: &[Word], body: &'a Expr) -> Ty {
        if self.part == Part::Code {
            let message = "ALL and EX may stand only in assertions: a program cannot run them.";
            self.problems.error(place, message);
        } else {
            self.quantifying.extend(self.current);
        }
        for word in words {
            self.declare(word, NAT, Role::Other);
        }
        self.check(body, BOOL);
        self.forget(words);
        BOOL
    }

    fn case(&mut self, scrutinee: &'a Expr, arms: &'a [(Pattern, Expr); 2], expected: Ty) -> Ty {
        let on_truth = matches!(arms[0].0, Pattern::Truth(_));
        self.check(scrutinee, if on_truth { BOOL } else { NAT });
        for (pattern, branch) in arms {
            if let Pattern::Succ(word) = pattern {
                self.declare(word, NAT, Role::Other);
                self.check(branch, expected);
                self.forget([word]);
            } else {
                self.check(branch, expected);
            }
        }
        expected
    }
}
