//! Entries, slices and lists.

use super::{Parsed, Parser};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::scan::Token;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Expr, Form};

/// What stands in the square brackets after an array.
enum Subscript {
    Index(Expr),
    Store(Expr, Expr),
    Slice(Expr, Expr),
}

impl Parser<'_> {
    /// Whether `[i]` follows, or the `.i` of Dijkstra's school. A bare `[]` parts guarded commands.
    pub(super) fn starts_index(&self) -> bool {
        match self.kind(0) {
            Kind::LeftSquare => !self.starts_line(0) && self.kind(1) != Kind::RightSquare,
            Kind::Dot => {
                self.touches()
                    && self.place().end == self.token(1).place.start
                    && matches!(self.kind(1), Kind::Name | Kind::Number | Kind::LeftParen)
            }
            _ => false,
        }
    }

    /// An argument with the indices that touch it: `f a[i]` is `f (a[i])`.
    pub(super) fn with_indices(&mut self, mut array: Expr) -> Parsed<Expr> {
        while self.starts_index() && self.touches() {
            array = self.index(array)?;
        }
        Ok(array)
    }

    #[inline(never)]
    pub(super) fn index(&mut self, array: Expr) -> Parsed<Expr> {
        let start = array.place;
        let subscript = if self.eat(Kind::Dot) {
            if ["length", "size", "len"]
                .iter()
                .any(|word| self.text(0).eq_ignore_ascii_case(word))
            {
                let fix = format!("len({})", start.of(self.scan.source));
                let message = format!("The length is written `{fix}`, and indices start at 0.");
                return Err(self.problems.error(start.to(self.place()), message));
            }
            Subscript::Index(self.atom()?)
        } else {
            self.after_bracket(Self::subscript)?
        };
        let form = match subscript {
            Subscript::Index(index) => Form::Index([array, index]),
            Subscript::Store(index, value) => Form::Store([array, index, value]),
            Subscript::Slice(low, high) => Form::Slice([array, low, high]),
        };
        self.node(form, start)
    }

    fn subscript(&mut self) -> Parsed<Subscript> {
        let first = match self.is(Kind::Colon) {
            true => Expr::new(Form::Number(0u8.into()), self.place()),
            false => self.enclosed()?,
        };
        let subscript = if self.eat(Kind::MapsTo) {
            Subscript::Store(first, self.enclosed()?)
        } else if self.eat(Kind::Colon) {
            Subscript::Slice(first, self.enclosed()?)
        } else if self.is_dots(0) {
            self.at += 2;
            let high = self.enclosed()?;
            if self.eat(Kind::RightParen) {
                return Ok(Subscript::Slice(first, high));
            }
            return Err(self.error(
                "Languages differ on whether such a slice includes its end. \
                Write `a[i..j)`, which leaves `a[j]` out.",
            ));
        } else if self.is(Kind::Comma) {
            return Err(self.error("An array has one index: there are no matrices."));
        } else {
            Subscript::Index(first)
        };
        self.expect(Kind::RightSquare, "`]`")?;
        Ok(subscript)
    }

    pub(super) fn is_dots(&self, ahead: usize) -> bool {
        self.kind(ahead) == Kind::Dot && self.kind(ahead + 1) == Kind::Dot
    }

    /// `[x, y]`
    #[inline(never)]
    pub(super) fn list(&mut self) -> Parsed<Expr> {
        let start = self.place();
        let items = self.after_bracket(|parser| match parser.is(Kind::RightSquare) {
            true => Ok(Vec::new()),
            false => parser.listed(Self::enclosed),
        })?;
        self.expect(Kind::RightSquare, "`]`")?;
        self.node(Form::List(items), start)
    }
}

/// The position after the `]` that closes the `[` at `opening`, if it comes soon.
pub(super) fn past_index(tokens: &[Token], opening: usize) -> Option<usize> {
    let mut depth = 0;
    for (position, token) in tokens.iter().enumerate().skip(opening).take(NESTING) {
        match token.kind {
            Kind::LeftSquare | Kind::LeftParen | Kind::Raise => depth += 1,
            Kind::RightSquare if depth == 1 => return Some(position + 1),
            Kind::RightSquare | Kind::RightParen => depth -= 1,
            _ => {}
        }
    }
    None
}
