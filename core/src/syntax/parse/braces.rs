//! Braces, which hold an assertion in our notation and statements in C's.

use super::arrays::past_index;
use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::scan::Token;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Assertion, Expr, Form};
use crate::term::Op;

pub(super) const UNCLOSED_BRACE: &str = "This `{` is never closed: a `}` is missing.";

/// A pair of braces, and what their contents give away.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The index of the closing brace.
    pub close: Option<usize>,
    pub contents: Contents,
    /// Whether it holds more than the one assignment that a mistyped `{ x := 1 }` does.
    pub is_compound: bool,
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
pub(super) fn groups(tokens: &[Token], uses_becomes: bool) -> Map<usize, Group> {
    let mut groups = Map::new();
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
        if let Some((opening, group, past_where)) = open.last_mut() {
            *past_where |= token.kind == Kind::Keyword(Keyword::Where);
            group.is_compound |= matches!(
                token.kind,
                Kind::Semicolon | Kind::LeftBrace | Kind::Keyword(Keyword::While | Keyword::If)
            );
            // Where `:=` assigns, `{ x = 0; }` is more likely an assertion with a slip in it.
            let is_body = matches!(
                tokens[opening.saturating_sub(1)].kind,
                Kind::RightParen | Kind::Keyword(Keyword::Else)
            );
            let separates = token.kind == Kind::Semicolon && (is_body || !uses_becomes);
            if !*past_where && (separates || belongs_to_statement(token.kind)) {
                group.contents = Contents::Statements;
            }
        }
        if token.kind == Kind::LeftBrace {
            let group = Group {
                close: None,
                contents: match token.place.end - token.place.start {
                    1 => contents_by_start(&tokens[index + 1..]),
                    _ => Contents::Assertion,
                },
                is_compound: false,
            };
            open.push((index, group, false));
        }
    }
    for (index, mut group, _) in open {
        // The statements after an unclosed invariant are not within it.
        if let [first, second, ..] = &tokens[index + 1..]
            && let (Kind::Name, Kind::Operator(op)) = (first.kind, second.kind)
            && (op != Op::Eq || uses_becomes)
        {
            group.contents = Contents::Assertion;
        }
        groups.insert(index, group);
    }
    groups
}

fn belongs_to_statement(kind: Kind) -> bool {
    use Keyword::*;
    matches!(
        kind,
        Kind::Becomes
            | Kind::Update(_)
            | Kind::UpdateByOne(_)
            | Kind::LeftBrace
            | Kind::Keyword(Skip | While | Begin | Var)
    )
}

fn contents_by_start(tokens: &[Token]) -> Contents {
    let [first, second, ..] = tokens else {
        return Contents::Assertion;
    };
    let is_one_sign = second.place.end - second.place.start == 1;
    match (first.kind, second.kind) {
        (Kind::RightBrace, _) => Contents::Statements,
        (Kind::Name, Kind::Operator(Op::Eq)) if is_one_sign => Contents::Either,
        (Kind::Name, Kind::LeftSquare) if equates_entry(tokens) => Contents::Either,
        (Kind::Name, Kind::Comma) | (Kind::Keyword(Keyword::If), _) => Contents::Either,
        _ => match first.cue {
            Some(Cue::Type | Cue::For | Cue::Invariant | Cue::Assert) => Contents::Either,
            _ => Contents::Assertion,
        },
    }
}

/// Whether the tokens start as `a[i] = …` does.
fn equates_entry(tokens: &[Token]) -> bool {
    past_index(tokens, 1).is_some_and(|after| {
        let sign = tokens[after];
        sign.kind == Kind::Operator(Op::Eq) && sign.place.end - sign.place.start == 1
    })
}

impl Parser<'_> {
    /// The group that opens at a token ahead.
    pub(super) fn group(&self, ahead: usize) -> Option<Group> {
        self.groups.get(&(self.at + ahead)).copied()
    }

    /// How many tokens the label takes in `{ inv: A }`, `{ inv P: A }`, `{ pre A }` or `{ Q: A }`.
    pub(super) fn label_length(&self) -> usize {
        let holds_claim = self
            .group(0)
            .is_some_and(|group| matches!(group.contents, Contents::Assertion | Contents::Either));
        if !self.is_extended()
            || !holds_claim
            || self.kind(1) != Kind::Name
            || self.binder_at(1).is_some()
        {
            return 0;
        }
        let words = 1 + usize::from(self.kind(2) == Kind::Name);
        if self.kind(1 + words) == Kind::Colon {
            return words + 1;
        }
        let is_label = matches!(
            self.cue(1),
            Some(Cue::Requires | Cue::Ensures | Cue::Invariant | Cue::Variant | Cue::Assert)
        );
        usize::from(
            is_label && self.starts_operand(2) && !self.survey.defined.contains_key(&self.name(1)),
        )
    }

    /// What the label in the braces ahead says that they hold.
    pub(super) fn label(&self) -> Option<Cue> {
        (1..=self.label_length()).find_map(|ahead| match self.cue(ahead) {
            _ if ["bound", "bnd", "vf"]
                .iter()
                .any(|word| self.text(ahead).eq_ignore_ascii_case(word)) =>
            {
                Some(Cue::Variant)
            }
            cue => cue.filter(|cue| *cue != Cue::Loop),
        })
    }

    /// `{ A }` or `{{ A }}`. An error inside the braces does not spread past them.
    pub(super) fn assertion(&mut self) -> Parsed<Assertion<Expr>> {
        let start = self.place();
        let Some(Group {
            close: Some(close),
            contents,
            ..
        }) = self.group(0)
        else {
            return Err(self.error(UNCLOSED_BRACE));
        };
        let label = self.label_length();
        self.take();
        if contents == Contents::DoubledAssertion {
            self.take();
        }
        self.at += label;
        let claim: Parsed<Expr> = self.within(Context::Enclosed, |parser| {
            let claim = parser.qualified()?;
            parser.expect(Kind::RightBrace, "an operator or `}`")?;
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
        let is_our_notation = !self.is_borrowing() || (introduced && self.survey.uses_becomes);
        !body_follows && !is_our_notation
    }

    /// Refuses `while b { x = 1 } y := 2` and `while b { x = 1 } { y = 2 } …`, where the first
    /// braces may hold the body or the invariant.
    pub(super) fn check_plainly_body(&mut self) -> Parsed<()> {
        let Some(next) = self.past_either(0) else {
            return Ok(());
        };
        let may_be_body = match self.past_either(next).map(|after| self.kind(after)) {
            Some(after) => !matches!(after, Kind::EndOfText | Kind::Keyword(Keyword::Where)),
            None => self.survey.uses_becomes && self.starts_assignment(next),
        };
        if may_be_body {
            return Err(self.error(
                "These braces could hold the loop's body or its invariant. \
                Assign with `:=` in a body, or write `invariant` before an invariant.",
            ));
        }
        Ok(())
    }

    /// How far ahead the token after a group is, if its contents could be of either kind.
    fn past_either(&self, ahead: usize) -> Option<usize> {
        let group = self
            .group(ahead)
            .filter(|group| group.contents == Contents::Either)?;
        Some(group.close? + 1 - self.at)
    }
}
