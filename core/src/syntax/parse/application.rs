//! Functions with their arguments, and the signs that follow an operand.
//!
//! Writing two things side by side applies one to the other. The delicate part is to see where
//! that stops, since a line break may stand for `;` and a name may be a word such as `mod`.

use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::problem::Reported;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Expr, Form};
use crate::term::Op;

impl Parser<'_> {
    pub(super) fn application(&mut self) -> Parsed<Expr> {
        let mut expr = self.atom()?;
        loop {
            expr = if self.is(Kind::Raise) || (self.is(Kind::Bang) && !self.starts_line(0)) {
                self.postfix(expr)?
            } else if self.starts_index() && !self.takes_list(&expr) {
                self.index(expr)?
            } else if !self.continues(&expr) {
                return Ok(expr);
            } else if may_be_function(&expr) && !self.is_coefficient() {
                self.argument(expr)?
            } else if self.starts_line(0) {
                return Ok(expr);
            } else {
                return Err(self.missing_operator(&expr));
            };
        }
    }

    fn argument(&mut self, function: Expr) -> Parsed<Expr> {
        let start = function.place;
        let form = if self.is(Kind::LeftParen) {
            let is_call = self.touches() && matches!(*function.form, Form::Name(_));
            let opening = self.place();
            let mut arguments =
                self.in_parentheses(|parser| parser.listed(Self::ranged_or_qualified))?;
            if is_call || arguments.len() > 1 {
                Form::Call(function, arguments)
            } else {
                let inner = Form::Parenthesised(arguments.remove(0));
                let argument = Expr::new(inner, self.since(opening));
                Form::Apply(function, self.with_indices(argument)?)
            }
        } else if self.starts_open_form() {
            Form::Apply(function, self.enclosed()?)
        } else {
            let argument = self.plain_argument()?;
            Form::Apply(function, self.with_indices(argument)?)
        };
        self.node(form, start)
    }

    /// An atom, or a call as in `even fib(n)`.
    fn plain_argument(&mut self) -> Parsed<Expr> {
        let atom = self.atom()?;
        let is_function =
            matches!(&*atom.form, Form::Name(name) if self.survey.arity(name).is_some());
        if is_function && self.is_borrowing() && self.is(Kind::LeftParen) && self.touches() {
            return self.argument(atom);
        }
        Ok(atom)
    }

    fn postfix(&mut self, operand: Expr) -> Parsed<Expr> {
        let start = operand.place;
        let doubt = match &*operand.form {
            Form::Apply(_, last) if !matches!(*last.form, Form::Parenthesised(_)) => Some(
                "It is unclear whether this applies to the argument or to the whole call. \
                Add parentheses.",
            ),
            Form::Factorial(_) if self.is(Kind::Bang) => {
                Some("There is no double factorial. For two factorials, write `(n!)!`.")
            }
            _ => None,
        };
        if let Some(message) = doubt {
            let sign = self.token(usize::from(self.is(Kind::Raise))).place;
            return Err(self.problems.error(sign, message));
        }
        let form = if self.eat(Kind::Bang) {
            Form::Factorial(operand)
        } else {
            Form::Binary(Op::Pow, operand, self.in_parentheses(Self::enclosed)?)
        };
        self.node(form, start)
    }

    /// Whether the next token starts an argument of `function`.
    fn continues(&self, function: &Expr) -> bool {
        match self.kind(0) {
            Kind::Name => !self.starts_next_phrase(function) && !self.is_meant_as_cue(function),
            Kind::Keyword(Keyword::If) => {
                matches!(self.context, Context::Enclosed | Context::Equation)
            }
            Kind::Not | Kind::Bang => false,
            Kind::LeftSquare => self.takes_list(function),
            _ => self.starts_operand(0),
        }
    }

    /// As in `sum [1, 2]`, and unlike `a [1]`: the function lacks an argument.
    fn takes_list(&self, function: &Expr) -> bool {
        let (head, arguments) = function.spine();
        let Form::Name(name) = &*head.form else {
            return false;
        };
        let may_be_array = arguments.is_empty() && self.survey.variables.contains(name);
        let lacks_one = (self.survey.arity(name)).is_some_and(|arity| arguments.len() < arity);
        self.is(Kind::LeftSquare) && !self.touches() && lacks_one && !may_be_array
    }

    fn starts_next_phrase(&self, function: &Expr) -> bool {
        match self.context {
            Context::Enclosed | Context::Guard => false,
            Context::Equation => self.starts_equation_line(),
            Context::Statement | Context::Range => {
                // As in `if (x < y) x = y`.
                let follows_guard = matches!(*function.form, Form::Parenthesised(_));
                let may_use_equals = self.starts_line(0) || follows_guard;
                let jumps = matches!(self.text(0), "break" | "continue" | "return" | "goto");
                self.starts_assignment(0)
                    || (may_use_equals && self.starts_any_assignment(0))
                    || (follows_guard && jumps && self.is_borrowing())
            }
        }
    }

    fn is_meant_as_cue(&self, function: &Expr) -> bool {
        let fits = match self.cue(0) {
            None | Some(Cue::Not | Cue::All | Cue::Ex) => false,
            Some(Cue::Operator(_)) => self.starts_operand(1) || !may_be_function(function),
            Some(Cue::To | Cue::DownTo | Cue::Step) => self.context == Context::Range,
            Some(Cue::Invariant | Cue::Variant | Cue::Loop) if self.context == Context::Guard => {
                true
            }
            Some(_) => matches!(self.context, Context::Statement | Context::Range),
        };
        fits && (self.starts_line(0) || !self.is_variable_argument(function))
    }

    /// As in `gcd done n`: the function lacks an argument, and the word may well be a variable.
    fn is_variable_argument(&self, function: &Expr) -> bool {
        let (head, arguments) = function.spine();
        let name = match &*head.form {
            Form::Name(name) => name,
            Form::Bind(_, words, _) => return arguments.len() < words.len(),
            _ => return false,
        };
        let survey = &self.survey;
        // As in `max div 2`.
        let may_be_value = arguments.is_empty()
            && (survey.variables.contains(name)
                || !(survey.defined.contains_key(name)
                    || survey.variables.contains(&self.name(0))));
        !may_be_value
            && survey
                .arity(name)
                .is_some_and(|arity| arguments.len() < arity)
    }

    /// As in `fib 2n`.
    fn is_coefficient(&self) -> bool {
        let follows_numeral = self.previous().kind == Kind::Number && self.touches();
        self.is_borrowing() && follows_numeral && self.is(Kind::Name)
    }

    #[cold]
    fn missing_operator(&mut self, left: &Expr) -> Reported {
        if !matches!(self.kind(0), Kind::Name | Kind::LeftParen) {
            return self.unexpected("an operator");
        }
        // Only a numeral that touches its factor, or two parentheses, plainly mean a product.
        let is_number = !matches!(
            *left.bare().form,
            Form::Compare(..) | Form::Not(_) | Form::Truth(_) | Form::Binary(Op::And | Op::Or, ..)
        );
        if !is_number || !(self.touches() || self.is(Kind::LeftParen)) {
            return self.error(format!(
                "An operator or a `;` is missing before `{}`.",
                self.text(0)
            ));
        }
        let first = match self.previous() {
            numeral if numeral.kind == Kind::Number => numeral.place,
            _ => left.place,
        };
        let fix = format!("{} * {}", first.of(self.scan.source), self.text(0));
        let message = if self.is(Kind::Name) && self.previous().kind == Kind::Number {
            format!("An operator is missing. Multiplication needs its sign: write `{fix}`.")
        } else {
            "An operator is missing. Multiplication needs its sign, `*`.".into()
        };
        self.problems.fixable(first.to(self.place()), message, fix)
    }
}

fn may_be_function(expr: &Expr) -> bool {
    !matches!(
        *expr.bare().form,
        Form::Number(_)
            | Form::Truth(_)
            | Form::Zero
            | Form::Not(_)
            | Form::Negative(_)
            | Form::Ranged(..)
            | Form::Index(_)
            | Form::Store(_)
            | Form::Slice(_)
            | Form::List(_)
            | Form::Factorial(_)
            | Form::Binary(..)
            | Form::Compare(..)
    )
}
