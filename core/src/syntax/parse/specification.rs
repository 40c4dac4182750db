//! `requires`, `ensures`, `invariant`, `variant` and `assert` clauses.

use super::clause::{Clause, ClauseForm, Clauses};
use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Assertion, Expr, Form, Variant};
use crate::term::Op;

impl Parser<'_> {
    pub(super) fn starts_specification(&self, cue: Cue) -> bool {
        self.cue(0) == Some(cue) && !self.starts_any_assignment(0)
    }

    /// `requires A` and its like.
    pub(super) fn specification(&mut self) -> Parsed<Assertion<Expr>> {
        let start = self.take();
        self.eat(Kind::Colon);
        let claim = if self.is(Kind::LeftBrace) {
            self.assertion()?.claim
        } else {
            self.open_ended(Context::Statement)
        };
        let place = self.since(start);
        self.eat(Kind::Semicolon);
        Ok(Assertion { claim, place })
    }

    /// The clause that is next, unless it is an assertion in its place among the statements.
    pub(super) fn specification_ahead(&mut self, clauses: &Clauses) -> Option<Cue> {
        match (self.cue(0), self.label()) {
            (Some(cue @ (Cue::Requires | Cue::Ensures | Cue::Invariant | Cue::Variant)), _) => {
                self.starts_specification(cue).then_some(cue)
            }
            (_, Some(cue @ (Cue::Requires | Cue::Ensures))) if !clauses.has_code => Some(cue),
            (_, Some(Cue::Variant)) => Some(Cue::Variant),
            (_, Some(Cue::Invariant)) if self.is_before_loop() => Some(Cue::Invariant),
            _ => None,
        }
    }

    /// Whether only labelled braces come before the next loop.
    fn is_before_loop(&mut self) -> bool {
        let start = self.at;
        for _ in 0..NESTING {
            match self.group(0).and_then(|group| group.close) {
                Some(close) if matches!(self.label(), Some(Cue::Invariant | Cue::Variant)) => {
                    self.at = close + 1
                }
                _ => break,
            }
        }
        let is_loop = matches!(self.kind(0), Kind::Keyword(Keyword::While | Keyword::Do))
            || matches!(self.cue(0), Some(Cue::For | Cue::Loop | Cue::Repeat));
        self.at = start;
        is_loop
    }

    pub(super) fn specification_clause(&mut self, cue: Cue, clauses: &mut Clauses) -> Parsed<()> {
        let enclosing = match &mut clauses.list[..] {
            [
                ..,
                Clause {
                    form: ClauseForm::Loop(enclosing),
                    ..
                },
                Clause {
                    form: ClauseForm::Begin | ClauseForm::OpenBrace,
                    ..
                },
            ] => Some(&mut enclosing.head),
            _ => None,
        };
        if cue == Cue::Variant {
            let variant = self.variant()?;
            return self.set_variant(
                enclosing.map_or(&mut clauses.waiting_variant, |head| &mut head.variant),
                variant,
            );
        }
        let assertion = match self.is(Kind::LeftBrace) {
            true => self.assertion()?,
            false => self.specification()?,
        };
        let slot = match cue {
            Cue::Requires if clauses.has_code => {
                let message = "A precondition must come before the first statement.";
                return Err(self.problems.error(assertion.place, message));
            }
            Cue::Requires => &mut clauses.requires,
            Cue::Ensures => &mut clauses.ensures,
            _ => enclosing.map_or(&mut clauses.waiting, |head| &mut head.invariant),
        };
        self.conjoin(slot, assertion)?;
        while self.is_extended() && self.is(Kind::Comma) {
            let more = self.specification()?;
            self.conjoin(slot, more)?;
        }
        Ok(())
    }

    /// `VARIANT E`, `decreases (E, F)` or `{ bound: E }`.
    pub(super) fn variant(&mut self) -> Parsed<Variant<Expr>> {
        let start = self.place();
        if !self.is(Kind::LeftBrace) {
            self.take();
            self.eat(Kind::Colon);
        }
        let label = self.label_length();
        let is_braced = self.eat(Kind::LeftBrace);
        self.at += label;
        let is_tuple = self.is(Kind::LeftParen) && self.has_comma();
        let terms = match is_tuple {
            true => self.in_parentheses(|parser| parser.listed(Self::enclosed))?,
            false => self.listed(|parser| Ok(parser.open_ended(Context::Statement)))?,
        };
        if is_braced {
            self.expect(Kind::RightBrace, "an operator or `}`")?;
        }
        let place = self.since(start);
        self.eat(Kind::Semicolon);
        Ok(Variant { terms, place })
    }

    /// Whether the parentheses that open here hold a comma of their own.
    fn has_comma(&self) -> bool {
        let mut depth = 0;
        for token in &self.tokens[self.at..] {
            match token.kind {
                Kind::LeftParen | Kind::LeftSquare | Kind::Raise => depth += 1,
                Kind::RightParen | Kind::RightSquare if depth == 1 => break,
                Kind::RightParen | Kind::RightSquare => depth -= 1,
                Kind::Comma if depth == 1 => return true,
                _ => {}
            }
        }
        false
    }

    pub(super) fn set_variant(
        &mut self,
        slot: &mut Option<Variant<Expr>>,
        variant: Variant<Expr>,
    ) -> Parsed<()> {
        let place = variant.place;
        match slot.replace(variant) {
            Some(_) => Err(self.problems.error(
                place,
                "A loop has one variant. For several terms, write a tuple: `VARIANT (m, n)`.",
            )),
            None => Ok(()),
        }
    }

    pub(super) fn conjoin(
        &mut self,
        slot: &mut Option<Assertion<Expr>>,
        more: Assertion<Expr>,
    ) -> Parsed<()> {
        *slot = Some(match slot.take() {
            None => more,
            Some(earlier) => Assertion {
                claim: self.within_limit(conjunction(earlier.claim, more.claim))?,
                place: earlier.place.to(more.place),
            },
        });
        Ok(())
    }

    pub(super) fn refuse_waiting(&mut self, clauses: &mut Clauses) -> Parsed<()> {
        let (what, place) = match (clauses.waiting.take(), clauses.waiting_variant.take()) {
            (Some(invariant), _) => ("An invariant", invariant.place),
            (_, Some(variant)) => ("A variant", variant.place),
            (None, None) => return Ok(()),
        };
        let message = format!("{what} belongs directly before or after the head of its loop.");
        Err(self.problems.error(place, message))
    }
}

/// Joins to the right, as one assertion with `/\` between the two would be read.
pub(super) fn conjunction(left: Expr, right: Expr) -> Expr {
    let place = left.place.to(right.place);
    let form = match *left.form {
        Form::Binary(Op::And, first, rest) => {
            Form::Binary(Op::And, first, conjunction(rest, right))
        }
        form => Form::Binary(Op::And, Expr::new(form, left.place), right),
    };
    Expr::new(form, place)
}
