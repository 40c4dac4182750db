//! The declarations with which a program in Pascal's or Dijkstra's style begins.

use super::clause::Clauses;
use super::{Parsed, Parser};
use crate::prelude::*;
use crate::syntax::problem::Place;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Assertion, Expr, Form, Word};
use crate::term::Op;

impl Parser<'_> {
    /// Takes `program p` or `var x, y : int`, if one is next. Sorts are inferred all the same.
    pub(super) fn heading_declaration(&mut self, clauses: &mut Clauses) -> Parsed<bool> {
        let word = self.text(0).to_ascii_lowercase();
        if word == "program" && self.kind(1) == Kind::Name && self.kind(2) == Kind::Semicolon {
            self.at += 2;
            return Ok(true);
        }
        let is_opened =
            matches!(word.as_str(), "var" | "con" | "const") && self.kind(1) == Kind::Name;
        let start = usize::from(is_opened);
        let colon = start + self.names_ahead(start);
        let is_type = |ahead| {
            let word = self.text(ahead).to_ascii_lowercase();
            word == "array" || SCALARS.contains(&word.as_str())
        };
        if colon == start || self.kind(colon) != Kind::Colon || !is_type(colon + 1) {
            return Ok(false);
        }
        self.at += start;
        let words = self.listed(Self::word)?;
        self.declared_type(&words, &mut clauses.lengths)?;
        if self.is(Kind::Becomes) {
            return Err(self.error("A variable is declared first and assigned afterwards."));
        }
        self.eat(Kind::Comma);
        Ok(true)
    }

    /// Takes `: int` or `: array [0..N) of int`, and adds what that says of the lengths.
    pub(super) fn declared_type(
        &mut self,
        words: &[Word],
        lengths: &mut Option<Assertion<Expr>>,
    ) -> Parsed<()> {
        let start = self.take();
        if self.text(0).eq_ignore_ascii_case("array") && !words.is_empty() {
            let separator = if self.is_dots(3) {
                2
            } else {
                usize::from(self.kind(3) == Kind::Comma)
            };
            let is_from_zero =
                self.kind(1) == Kind::LeftSquare && self.text(2) == "0" && separator > 0;
            let length = is_from_zero.then(|| {
                self.at += 3 + separator;
                self.enclosed()
            });
            let Some(length) = length.transpose()?.filter(|_| self.eat(Kind::RightParen)) else {
                let message = "An array starts at 0 and is declared as `array [0..N) of int`. \
                    Or leave the declaration out, and say in the precondition what `len` gives.";
                return Err(self.problems.error(self.since(start), message));
            };
            self.take();
            for Word { name, place } in words {
                let function = Expr::new(Form::Name("len".into()), Place::at(place.end));
                let array = Expr::new(Form::Name(name.clone()), *place);
                let measured = Expr::new(Form::Apply(function, array), *place);
                let claim = Expr::new(
                    Form::Compare(measured, vec![(Op::Eq, length.clone())]),
                    *place,
                );
                self.conjoin(
                    lengths,
                    Assertion {
                        claim,
                        place: *place,
                    },
                )?;
            }
        }
        let word = self.text(0).to_ascii_lowercase();
        if !SCALARS.contains(&word.as_str()) {
            return Err(self.unexpected("`int`, `nat` or `bool`"));
        }
        self.take();
        Ok(())
    }
}

const SCALARS: [&str; 6] = ["int", "integer", "nat", "natural", "bool", "boolean"];
