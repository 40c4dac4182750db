//! The types of expressions.

use super::names::Role;
use super::unify::{BOOL, NAT, Shape, Ty};
use super::{Checker, Meaning, Variable};
use crate::prelude::*;
use crate::syntax::built_in::FACTORIAL;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Binder, Expr, Form, Pattern, Quantifier, Word};
use crate::term::{Numbers, Op};

impl<'a> Checker<'a, '_> {
    pub(super) fn check(&mut self, expr: &'a Expr, expected: Ty) {
        let expr = expr.bare();
        let found = match &*expr.form {
            Form::Invalid | Form::Parenthesised(_) => expected,
            Form::Number(_) | Form::Zero => NAT,
            Form::Truth(_) => BOOL,
            Form::Either => {
                self.typing.is_recent = true;
                BOOL
            }
            Form::Succ => self.types.function(NAT, NAT),
            Form::Name(_) | Form::Apply(..) | Form::Call(..) => self.application(expr, expected),
            Form::Not(operand) => {
                self.check(operand, BOOL);
                BOOL
            }
            Form::Negative(operand) => self.negative(operand, expr.place),
            Form::Index([array, index @ ..]) => self.subscripted(array, index, None).1,
            Form::Slice([array, ends @ ..]) => self.subscripted(array, ends, None).0,
            Form::Store([array, index @ .., value]) => {
                self.subscripted(array, index, Some(value)).0
            }
            Form::List(items) => self.list(items, expr.place),
            Form::Ranged(quantifier, words, parts) => {
                self.ranged(*quantifier, words, parts, expr.place)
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
            if let Some(primitive) = self.primitive_named(name, arguments.len(), expected) {
                return self.primitive(primitive, head, &arguments);
            }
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
            if let Shape::Nat | Shape::Bool | Shape::Array(_) = self.types.shape(ty) {
                self.surplus_argument(argument.place, taken);
                return expected;
            }
            let function = self.types.function(parameter, result);
            self.require(head.place, ty, function);
            self.check(argument, parameter);
            self.pass_argument(head, taken, argument);
            ty = result;
        }
        ty
    }

    /// A function that minds the length of a parameter minds that of the argument.
    #[inline(never)]
    fn pass_argument(&mut self, head: &Expr, position: usize, argument: &Expr) {
        if let Some(Meaning::Function(id)) = self.typing.meanings.get(&head.place.start)
            && let Some(parameter) = self.typing.functions[id].equation.parameters.get(position)
        {
            self.pass_length(
                &[Some(Variable::declared(parameter))],
                &self.sources(argument),
            );
        }
    }

    fn negative(&mut self, operand: &'a Expr, place: Place) -> Ty {
        if self.typing.program.is_some() && self.typing.numbers == Numbers::Naturals {
            let message = "This program's numbers are naturals. For negative ones, write INTEGERS as its first word.";
            self.problems.error(place, message);
        }
        (self.typing.numbers, self.typing.is_recent) = (Numbers::Integers, true);
        self.check(operand, NAT);
        NAT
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
        if op.is_quotient() || op.is_remainder() {
            self.division.get_or_insert(left.place.to(right.place));
        }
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
        self.division.get_or_insert(left.place.to(right.place));
        self.require(left.place, types[0], NAT);
        self.require(right.place, types[1], NAT);
        NAT
    }

    fn comparison(&mut self, first: &'a Expr, links: &'a [(Op, Expr)]) -> Ty {
        self.typing.has_shorthand |= links.len() > 1;
        let ty = match links {
            [(Op::Eq | Op::Ne, right)] => {
                let ty = self.types.unknown();
                self.equalities.push((right, ty));
                ty
            }
            _ => NAT,
        };
        self.check(first, ty);
        for (_, operand) in links {
            self.check(operand, ty);
            self.share_length(&self.sources(first), &self.sources(operand));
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
        for word in words {
            self.declare(word, NAT, Role::Other);
        }
        self.check(body, BOOL);
        self.forget(words);
        self.note_quantifier(place, BOOL)
    }

    #[inline(never)]
    fn ranged(
        &mut self,
        quantifier: Quantifier,
        words: &[Word],
        [range, body]: &'a [Expr; 2],
        place: Place,
    ) -> Ty {
        self.typing.is_recent = true;
        self.check_distinct(words.iter(), "bound");
        for word in words {
            self.declare(word, NAT, Role::Other);
        }
        let (each, whole) = match quantifier {
            Quantifier::All | Quantifier::Exists => (BOOL, self.note_quantifier(place, BOOL)),
            Quantifier::Fold(_) => (NAT, NAT),
            Quantifier::Count => (BOOL, NAT),
            Quantifier::Array => {
                let entry = self.types.unknown();
                (entry, self.array_of(entry, place))
            }
        };
        self.check(range, BOOL);
        self.check(body, each);
        self.forget(words);
        whole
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
