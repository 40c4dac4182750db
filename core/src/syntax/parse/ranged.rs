//! `(Q k : range : E)`, in the spellings of Dijkstra, Gries and Kaldewaij.

use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Expr, Form, Quantifier, Word};
use crate::term::{Aggregate, Name};

impl Parser<'_> {
    /// What stands in parentheses.
    pub(super) fn ranged_or_qualified(&mut self) -> Parsed<Expr> {
        match self.quantifier() {
            Some(quantifier) => self.within(Context::Enclosed, |parser| parser.ranged(quantifier)),
            None => self.qualified(),
        }
    }

    #[inline(never)]
    pub(super) fn quantifier(&self) -> Option<Quantifier> {
        let joined = self.joined_name();
        let sign = &self.text(0)[..self.text(0).len() - joined.len()];
        let quantifier = match sign.to_ascii_lowercase().as_str() {
            "all" | "forall" | "∀" | "a" => Quantifier::All,
            "ex" | "exists" | "∃" | "e" => Quantifier::Exists,
            "sum" | "Σ" | "∑" | "+" | "s" => Quantifier::Fold(Aggregate::Sum),
            "product" | "prod" | "Π" | "∏" | "×" | "·" => Quantifier::Fold(Aggregate::Product),
            "max" | "↑" => Quantifier::Fold(Aggregate::Max),
            "min" | "↓" => Quantifier::Fold(Aggregate::Min),
            "count" | "num" | "n" => Quantifier::Count,
            "array" => Quantifier::Array,
            _ => return None,
        };
        let names = self.names_ahead(1);
        let is_ranged = (names > 0 || !joined.is_empty())
            && matches!(self.text(1 + names), ":" | "|")
            && self.has_second_part(2 + names);
        is_ranged.then_some(quantifier)
    }

    /// The `k` of `Σk`, which is one word since `Σ` is a letter.
    fn joined_name(&self) -> &str {
        self.text(0).strip_prefix(['Σ', 'Π']).unwrap_or("")
    }

    /// Whether a second `:` follows that no inner binder claims. `(ALL k : P)` has none.
    fn has_second_part(&self, mut ahead: usize) -> bool {
        let mut depth = 0;
        loop {
            match self.kind(ahead) {
                Kind::LeftParen | Kind::LeftSquare | Kind::Raise => depth += 1,
                Kind::RightParen | Kind::RightSquare if depth > 0 => depth -= 1,
                Kind::RightParen | Kind::RightBrace | Kind::EndOfText => return false,
                _ if depth > 0 => {}
                _ if self.binder_at(ahead).is_some() => return false,
                Kind::Colon => return true,
                _ => {}
            }
            ahead += 1;
        }
    }

    #[inline(never)]
    pub(super) fn ranged(&mut self, quantifier: Quantifier) -> Parsed<Expr> {
        let name = Name::new(&crate::syntax::spelling::fold(self.joined_name()));
        let start = self.take();
        let mut words = Vec::new();
        if !name.as_str().is_empty() {
            words.push(Word { name, place: start });
        }
        while self.eat(Kind::Comma) || self.is(Kind::Name) {
            self.limit_list(words.len())?;
            words.push(self.word()?);
        }
        self.take();
        let range = match self.is(Kind::Colon) {
            true => Expr::new(Form::Truth(true), self.place()),
            false => self.enclosed()?,
        };
        self.expect(Kind::Colon, "`:` after the range")?;
        let body = self.expression()?;
        self.node(Form::Ranged(quantifier, words, [range, body]), start)
    }
}
