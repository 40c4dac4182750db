//! Operators and their operands.

use super::{Context, Parsed, Parser};
use crate::notation::Level;
use crate::prelude::*;
use crate::syntax::limits::{NESTING, NUMERAL_DIGITS};
use crate::syntax::problem::{Place, Reported};
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Expr, Form};
use crate::term::Op;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.operators(Level::Iff)
    }

    /// An expression that a bracket or a keyword will end.
    pub(super) fn enclosed(&mut self) -> Parsed<Expr> {
        self.within(Context::Enclosed, Self::expression)
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    pub(super) fn operators(&mut self, loosest: Level) -> Parsed<Expr> {
        // Every level of recursion is an operator or a parenthesis, and each has its own limit.
        if self.depth > 2 * NESTING {
            return Err(self.too_deep(self.place()));
        }
        self.depth += 1;
        let expr = self.operand().and_then(|left| self.climb(left, loosest));
        self.depth -= 1;
        expr
    }

    fn climb(&mut self, mut left: Expr, loosest: Level) -> Parsed<Expr> {
        while let Some(op) = self.infix() {
            let (level, [_, right_level]) = Level::of_operator(op);
            if level < loosest {
                break;
            }
            left = if op.is_relation() {
                self.comparison(left)?
            } else {
                self.take();
                self.skip_short_circuit(op);
                let right = self.operators(right_level)?;
                let start = left.place;
                self.node(Form::Binary(op, left, right), start)?
            };
        }
        Ok(left)
    }

    /// Ada's `and then` and `or else`.
    fn skip_short_circuit(&mut self, op: Op) {
        let second = if op == Op::And {
            Keyword::Then
        } else {
            Keyword::Else
        };
        if matches!(op, Op::And | Op::Or) && self.is_extended() {
            self.eat(Kind::Keyword(second));
        }
    }

    pub(super) fn infix(&self) -> Option<Op> {
        match (self.kind(0), self.cue(0)) {
            (Kind::Operator(op), _) => Some(op),
            // Ada's and Haskell's "not equal".
            (Kind::Update(Op::Div), _)
                if self.is_extended() && self.context != Context::Statement =>
            {
                Some(Op::Ne)
            }
            (_, Some(Cue::Operator(op))) if !self.starts_any_assignment(0) => Some(op),
            _ => None,
        }
    }

    #[inline(never)]
    fn comparison(&mut self, first: Expr) -> Parsed<Expr> {
        let mut links: Vec<(Op, Expr)> = Vec::new();
        while let Some(op) = self.infix().filter(|op| op.is_relation()) {
            self.limit_list(links.len())?;
            if let Some((earlier, middle)) = links.last() {
                self.check_link(*earlier, middle, op)?;
            }
            self.check_spelling(op)?;
            self.take();
            links.push((op, self.operators(Level::Sum)?));
        }
        let start = first.place;
        self.node(Form::Compare(first, links), start)
    }

    #[inline(never)]
    fn check_spelling(&mut self, op: Op) -> Parsed<()> {
        if self.text(0) == "!=" && self.touches() && self.survey.uses_factorial {
            let message = "It is unclear whether this is a factorial and `=`, or \"not equal\". \
                Put a space before the `=`, or before the `!`.";
            return Err(self.problems.fixable(self.place(), message, "! ="));
        }
        let meant = match (op, self.kind(1)) {
            (Op::Eq, Kind::Operator(Op::Lt)) | (Op::Lt, Kind::Operator(Op::Eq)) => "<=",
            (Op::Gt, Kind::Operator(Op::Eq)) => ">=",
            (Op::Eq, Kind::Operator(Op::Eq)) => "=",
            _ => return Ok(()),
        };
        let place = self.place().to(self.token(1).place);
        let message = format!("This comparison is written `{meant}`.");
        Err(self.problems.fixable(place, message, meant))
    }

    /// Refuses the chains that can be understood in two ways.
    fn check_link(&mut self, earlier: Op, middle: &Expr, later: Op) -> Parsed<()> {
        if let Some(caret) = self.doubtful_caret(middle) {
            let message = "`^` raises to a power, but this one stands between two comparisons. \
                For \"and\", write `/\\`; for a power, put it in parentheses.";
            return Err(self.problems.fixable(caret, message, "/\\"));
        }
        if earlier == Op::Ne && later == Op::Ne {
            return Err(self.error(
                "A chain of `<>` does not say whether its two ends differ. \
                Write each comparison, with `/\\` between them.",
            ));
        }
        Ok(())
    }

    /// In `x > 0 ^ y > 0`, the `^`. One set more tightly than the comparison is plainly a power.
    fn doubtful_caret(&self, middle: &Expr) -> Option<Place> {
        let Form::Binary(op, left, right) = &*middle.form else {
            return None;
        };
        let gap = Place {
            start: left.place.end,
            end: right.place.start.max(left.place.end),
        };
        let between = gap.of(self.scan.source);
        match between.find('^') {
            Some(offset) if *op == Op::Pow && (between.len() > 1 || self.touches()) => {
                let start = gap.start + offset as u32;
                Some(Place {
                    start,
                    end: start + 1,
                })
            }
            _ => self.doubtful_caret(left).or(self.doubtful_caret(right)),
        }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.place();
        let is_word_not = self.cue(0) == Some(Cue::Not)
            && self.starts_operand(1)
            && !self.starts_assignment(1)
            && !self.survey.defined.contains_key(&self.name(0));
        let form = match self.kind(0) {
            kind if is_word_not || matches!(kind, Kind::Not | Kind::Bang) => {
                self.take();
                let operand = self.operators(Level::Not)?;
                self.warn_of_bang(start, &operand);
                Form::Not(operand)
            }
            Kind::Operator(Op::Monus) => {
                self.take();
                Form::Negative(self.operators(Level::Power)?)
            }
            Kind::Keyword(Keyword::Succ) if self.starts_operand(1) => {
                let successor = Expr::new(Form::Succ, self.take());
                Form::Apply(successor, self.operators(Level::Application)?)
            }
            _ if self.starts_open_form() => return self.open_form(),
            _ => return self.application(),
        };
        self.node(form, start)
    }

    #[inline(never)]
    fn warn_of_bang(&mut self, sign: Place, operand: &Expr) {
        if sign.of(self.scan.source) == "!" && matches!(*operand.form, Form::Compare(..)) {
            let message = format!(
                "This is read as `~({operand})`: `!` means \"not\", and takes in the whole \
                comparison. If it reads a reference, as in OCaml and Why3, leave it out."
            );
            self.problems.warning(sign, message, None);
        }
    }

    pub(super) fn starts_operand(&self, ahead: usize) -> bool {
        use Keyword::*;
        matches!(
            self.kind(ahead),
            Kind::Name
                | Kind::Number
                | Kind::LeftParen
                | Kind::Not
                | Kind::Bang
                | Kind::Lambda
                | Kind::Keyword(Zero | Succ | True | False | If | Case | All | Ex)
        )
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        let form = match self.kind(0) {
            Kind::LeftParen => return self.parenthesised(),
            Kind::LeftSquare => return self.list(),
            Kind::Number => self.numeral()?,
            Kind::Name => Form::Name(self.name(0)),
            Kind::Keyword(Keyword::True) => Form::Truth(true),
            Kind::Keyword(Keyword::False) => Form::Truth(false),
            Kind::Keyword(Keyword::Zero) => Form::Zero,
            Kind::Keyword(Keyword::Succ) => Form::Succ,
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(Expr::new(form, self.take()))
    }

    #[inline(never)]
    fn numeral(&mut self) -> Parsed<Form> {
        let digits = self.scan.spelling(self.place());
        let value = (digits.len() <= NUMERAL_DIGITS).then(|| digits.parse().ok());
        value.flatten().map(Form::Number).ok_or_else(|| {
            self.error(format!(
                "This number is too long: the limit is {NUMERAL_DIGITS} digits."
            ))
        })
    }

    fn parenthesised(&mut self) -> Parsed<Expr> {
        let start = self.place();
        let inner = self.in_parentheses(Self::ranged_or_qualified)?;
        Ok(Expr::new(Form::Parenthesised(inner), self.since(start)))
    }

    /// `E [WHERE defs]`
    pub(super) fn qualified(&mut self) -> Parsed<Expr> {
        let body = self.enclosed()?;
        self.with_equations(body)
    }

    /// Takes the opening token, what is inside, and the closing parenthesis.
    pub(super) fn in_parentheses<T>(&mut self, inside: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.place();
        let parsed = self.after_bracket(inside)?;
        self.close_parenthesis(opening)?;
        Ok(parsed)
    }

    /// Takes an opening bracket of any kind, and what is inside.
    pub(super) fn after_bracket<T>(&mut self, inside: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.take();
        if self.parentheses == NESTING {
            return Err(self.too_deep(opening));
        }
        self.parentheses += 1;
        let parsed = inside(self);
        self.parentheses -= 1;
        parsed
    }

    fn close_parenthesis(&mut self, opening: Place) -> Parsed<Place> {
        match self.kind(0) {
            Kind::Semicolon
            | Kind::LeftBrace
            | Kind::RightBrace
            | Kind::Keyword(_)
            | Kind::EndOfText => {
                let message = "This `(` is never closed: a `)` is missing.";
                Err(self.problems.error(opening, message))
            }
            _ => self.expect(Kind::RightParen, "`)`"),
        }
    }

    /// The expression that runs from `start` to the last token taken.
    #[inline(never)]
    pub(super) fn node(&mut self, form: Form, start: Place) -> Parsed<Expr> {
        let expr = Expr::new(form, self.since(start));
        self.within_limit(expr)
    }

    pub(super) fn within_limit(&mut self, expr: Expr) -> Parsed<Expr> {
        if expr.height > NESTING {
            return Err(self.too_deep(expr.place));
        }
        Ok(expr)
    }

    #[cold]
    fn too_deep(&mut self, place: Place) -> Reported {
        let message = format!(
            "This expression is nested too deeply: the limit is {NESTING} levels, \
            and each operator in a chain counts as one."
        );
        self.problems.error(place, message)
    }
}
