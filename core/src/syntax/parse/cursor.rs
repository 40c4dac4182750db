//! Looking at tokens, taking them, and saying what was expected instead.

use super::{Context, Parsed, Parser, Vocabulary};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::problem::{Character, Place, Reported};
use crate::syntax::scan::Token;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::Word;
use crate::term::Name;

impl Parser<'_> {
    pub(super) fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub(super) fn kind(&self, ahead: usize) -> Kind {
        self.token(ahead).kind
    }

    pub(super) fn cue(&self, ahead: usize) -> Option<Cue> {
        let is_known = |cue: &Cue| self.is_extended() || (self.is_borrowing() && !cue.is_recent());
        Some(match self.token(ahead).cue.filter(is_known)? {
            Cue::CloseLoop => Cue::EndLoop,
            Cue::CloseIf => Cue::EndIf,
            cue => cue,
        })
    }

    pub(super) fn text(&self, ahead: usize) -> &str {
        self.token(ahead).place.of(self.scan.source)
    }

    #[inline(never)]
    pub(super) fn name(&self, ahead: usize) -> Name {
        Name::new(&self.scan.spelling(self.token(ahead).place))
    }

    pub(super) fn starts_line(&self, ahead: usize) -> bool {
        self.token(ahead).layout.starts_line
    }

    pub(super) fn is_borrowing(&self) -> bool {
        self.vocabulary >= Vocabulary::Borrowed
    }

    pub(super) fn is_extended(&self) -> bool {
        self.vocabulary == Vocabulary::Extended
    }

    pub(super) fn place(&self) -> Place {
        self.token(0).place
    }

    pub(super) fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    /// Whether no space separates the next token from the one before.
    pub(super) fn touches(&self) -> bool {
        self.previous().place.end == self.place().start
    }

    /// From `start` to the last token taken.
    pub(super) fn since(&self, start: Place) -> Place {
        Place {
            start: start.start,
            end: self.previous().place.end.max(start.end),
        }
    }

    pub(super) fn is(&self, kind: Kind) -> bool {
        self.kind(0) == kind
    }

    pub(super) fn is_keyword(&self, keyword: Keyword) -> bool {
        self.is(Kind::Keyword(keyword))
    }

    pub(super) fn take(&mut self) -> Place {
        let place = self.place();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        place
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.is(kind);
        if found {
            self.take();
        }
        found
    }

    pub(super) fn expect(&mut self, kind: Kind, expected: &str) -> Parsed<Place> {
        if self.is(kind) {
            Ok(self.take())
        } else {
            Err(self.unexpected(expected))
        }
    }

    #[inline(never)]
    pub(super) fn word(&mut self) -> Parsed<Word> {
        if let Kind::Keyword(_) = self.kind(0) {
            return Err(self.reserved());
        }
        Ok(Word {
            name: self.name(0),
            place: self.expect(Kind::Name, "a name")?,
        })
    }

    /// How many tokens, from `ahead` on, are names or commas. Counting stops past any legal list.
    pub(super) fn names_ahead(&self, ahead: usize) -> usize {
        (ahead..=ahead + 2 * NESTING)
            .take_while(|&each| matches!(self.kind(each), Kind::Name | Kind::Comma))
            .count()
    }

    /// One or more items with commas between them.
    pub(super) fn listed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Kind::Comma) {
            self.limit_list(items.len())?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Refuses to add to a list that has this many items already.
    pub(super) fn limit_list(&mut self, length: usize) -> Parsed<()> {
        if length < NESTING {
            return Ok(());
        }
        Err(self.error(format!("This list is too long: the limit is {NESTING}.")))
    }

    /// Reports an error at the next token.
    pub(super) fn error(&mut self, message: impl Into<String>) -> Reported {
        self.problems.error(self.place(), message)
    }

    pub(super) fn reserved(&mut self) -> Reported {
        let word = self.text(0);
        self.error(format!(
            "`{word}` is a keyword, in capitals or not, so it cannot be a name. Choose another."
        ))
    }

    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) -> Reported {
        let found = self.text(0);
        let message = match self.kind(0) {
            Kind::EndOfText => format!("The text ends where {expected} should follow."),
            Kind::Fraction => format!("`{found}` is not a whole number: there are no fractions."),
            Kind::Bar => "`|` only separates the branches of a CASE. Write `\\/` for \"or\", \
                `n % d = 0` for \"d divides n\", and `abs x` or `len a` for bars around a name."
                .into(),
            Kind::Becomes if self.context != Context::Statement => {
                let message = format!("`{found}` assigns to a variable. To compare, write `=`.");
                return self.problems.fixable(self.place(), message, "=");
            }
            Kind::Comma
                if self.context == Context::Enclosed
                    && !expected.contains("`)`")
                    && expected.starts_with("an operator") =>
            {
                let message = "A comma does not join assertions. Write `/\\` for \"and\".";
                return self.problems.fixable(self.place(), message, " /\\");
            }
            _ if self.is_dots(0) || matches!(found, "…" | "⋯") => {
                "Dots are not read. Write a sum as `(SUM k : 1 <= k <= n : k)`, \
                a product with PRODUCT, and a range as `1 <= k <= n`."
                    .into()
            }
            Kind::Update(_) | Kind::UpdateByOne(_) => {
                format!("`{found}` changes a variable, so it needs a statement of its own.")
            }
            Kind::Stray => {
                let character = Character(found.chars().next().unwrap_or(' '));
                format!("The character {character} has no meaning here.")
            }
            _ if found.is_empty() => format!("Expected {expected} next to this exponent."),
            _ => format!("Expected {expected}, but found `{found}`."),
        };
        self.error(message)
    }
}
