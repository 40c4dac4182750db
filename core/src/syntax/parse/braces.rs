//! Braces, which hold an assertion in our notation and statements in C's.

use super::{Parsed, Parser};
use crate::prelude::*;
use crate::syntax::scan::Token;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Assertion, Expr, Form};
use crate::term::Op;

/// A pair of braces, and what their contents give away.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The index of the closing brace.
    pub close: Option<usize>,
    pub contents: Contents,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    Assertion,
    /// `{{ A }}`
    DoubledAssertion,
    Statements,
    /// `{ x = x + 1 }`
    Either,
}

/// The groups, by the index of their opening brace.
pub(super) fn groups(tokens: &[Token]) -> BTreeMap<usize, Group> {
    let mut groups = BTreeMap::new();
    // For each open brace, whether a `WHERE` has come, after which `;` separates equations.
    let mut open: Vec<(usize, Group, bool)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::RightBrace {
            if let Some((opening, mut group, _)) = open.pop() {
                group.close = Some(index);
                let inner: Option<&Group> = groups.get(&(opening + 1));
                if inner.is_some_and(|inner| {
                    inner.close == Some(index - 1) && inner.contents != Contents::Statements
                }) {
                    group.contents = Contents::DoubledAssertion;
                }
                groups.insert(opening, group);
            }
            continue;
        }
        if let Some((_, group, past_where)) = open.last_mut() {
            *past_where |= token.kind == Kind::Keyword(Keyword::Where);
            if !*past_where && belongs_to_statement(&tokens[index..]) {
                group.contents = Contents::Statements;
            }
        }
        if token.kind == Kind::LeftBrace {
            let contents = contents_by_start(&tokens[index + 1..]);
            let close = None;
            open.push((index, Group { close, contents }, false));
        }
    }
    groups.extend(open.into_iter().map(|(index, group, _)| (index, group)));
    groups
}

fn belongs_to_statement(tokens: &[Token]) -> bool {
    use Keyword::*;
    matches!(
        tokens[0].kind,
        Kind::Becomes
            | Kind::Update(_)
            | Kind::UpdateByOne(_)
            | Kind::Semicolon
            | Kind::LeftBrace
            | Kind::Keyword(Skip | While | Begin | Var)
    )
}

fn contents_by_start(tokens: &[Token]) -> Contents {
    match (tokens[0].kind, tokens.get(1)) {
        (Kind::RightBrace, _) => Contents::Statements,
        (Kind::Name, Some(second))
            if second.kind == Kind::Comma
                || (second.kind == Kind::Operator(Op::Eq)
                    && second.place.end - second.place.start == 1)
                || tokens[0].cue == Some(Cue::Type) && second.kind == Kind::Name =>
        {
            Contents::Either
        }
        (Kind::Keyword(Keyword::If), _) => Contents::Either,
        _ => Contents::Assertion,
    }
}

impl Parser<'_> {
    /// The group that opens at a token ahead.
    pub(super) fn group(&self, ahead: usize) -> Option<Group> {
        self.groups.get(&(self.at + ahead)).copied()
    }

    /// `{ A }` or `{{ A }}`. An error inside the braces does not spread past them.
    pub(super) fn assertion(&mut self) -> Parsed<Assertion<Expr>> {
        let start = self.place();
        let Some(Group {
            close: Some(close),
            contents,
        }) = self.group(0)
        else {
            return Err(self.error("This `{` is never closed: a `}` is missing."));
        };
        self.take();
        if contents == Contents::DoubledAssertion {
            self.take();
        }
        let claim = self.qualified().and_then(|claim| {
            self.expect(Kind::RightBrace, "an operator or `}`")?;
            Ok(claim)
        });
        self.at = close + 1;
        let place = self.since(start);
        Ok(Assertion {
            claim: claim.unwrap_or_else(|_| Expr::new(Form::Invalid, place)),
            place,
        })
    }

    /// Whether the next token is a brace that opens the body of the loop or branch just begun.
    /// `introduced` says whether `DO` or `THEN` came first, and `indent` is that of the head.
    pub(super) fn opens_body(&self, introduced: bool, indent: u32) -> bool {
        let Some(group) = self.group(0) else {
            return false;
        };
        let (Contents::Either, Some(close)) = (group.contents, group.close) else {
            return group.contents == Contents::Statements;
        };
        let after = close + 1 - self.at;
        let next = self.token(after);
        let body_follows = match next.kind {
            Kind::Keyword(Keyword::Do | Keyword::Begin) => true,
            Kind::LeftBrace => self
                .group(after)
                .is_some_and(|next| next.contents == Contents::Statements),
            Kind::Keyword(Keyword::Else) => return true,
            Kind::Keyword(Keyword::Skip | Keyword::If | Keyword::While) | Kind::Name => {
                let is_indented = next.layout.starts_line && next.layout.indent > indent;
                is_indented || (introduced && !next.layout.starts_line)
            }
            _ => false,
        };
        let is_our_notation = introduced && (self.survey.uses_becomes || !self.is_borrowing());
        !body_follows && !is_our_notation
    }
}
