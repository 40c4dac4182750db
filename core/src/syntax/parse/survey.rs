//! What one glance at the whole text tells of its names, before any of it is parsed.

use super::Vocabulary;
use crate::prelude::*;
use crate::syntax::built_in::{BuiltIn, Primitive};
use crate::syntax::limits::NESTING;
use crate::syntax::problem::Place;
use crate::syntax::scan::{Scan, Token};
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::term::{Name, Op};
use alloc::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub(super) struct Survey {
    /// The names that stand where an equation starts, each with its number of parameters.
    pub defined: Map<Name, usize>,
    /// The names that are assigned, or that stand where only a value can.
    pub variables: BTreeSet<Name>,
    /// The offsets at which each name stands, in order.
    pub occurrences: BTreeMap<Name, Vec<u32>>,
    pub uses_becomes: bool,
    pub uses_factorial: bool,
    is_extended: bool,
}

impl Survey {
    pub fn of(scan: &Scan, vocabulary: Vocabulary) -> Survey {
        let mut survey = Survey {
            is_extended: vocabulary == Vocabulary::Extended,
            ..Survey::default()
        };
        let mut past_where = false;
        for (index, token) in scan.tokens.iter().enumerate() {
            past_where |= token.kind == Kind::Keyword(Keyword::Where);
            survey.uses_becomes |= token.kind == Kind::Becomes;
            let before = scan.tokens[index.saturating_sub(1)];
            survey.uses_factorial |= token.kind == Kind::Bang
                && before.cue.is_none_or(Cue::is_recent)
                && before.kind.ends_operand();
            if token.kind != Kind::Name {
                continue;
            }
            let name = Name::new(&scan.spelling(token.place));
            let rest = &scan.tokens[index + 1..];
            let starts_phrase = token.layout.starts_line
                || matches!(before.kind, Kind::Semicolon | Kind::Keyword(Keyword::Where));
            if past_where
                && starts_phrase
                && let Some(count) = parameters(scan, rest)
            {
                survey.defined.insert(name.clone(), count);
            } else if is_value(before.kind, rest[0].kind) {
                survey.variables.insert(name.clone());
            }
            survey
                .occurrences
                .entry(name)
                .or_default()
                .push(token.place.start);
        }
        survey
    }

    /// How many arguments the name takes, if it may be a function.
    pub fn arity(&self, name: &Name) -> Option<usize> {
        let built_in = BuiltIn::named(name).filter(|each| self.is_extended || !each.is_recent());
        let primitive = Primitive::named(name).filter(|_| self.is_extended);
        (self.defined.get(name).copied())
            .or(built_in.map(|each| each.arity))
            .or(primitive.map(Primitive::arity))
    }
}

/// Whether the text assigns with arrows, as pseudocode does.
pub(in crate::syntax) fn is_pseudocode(scan: &Scan) -> bool {
    let is_arrow = |tokens: &[Token]| {
        let rest = &scan.source[tokens[1].place.start as usize..];
        tokens[0].layout.starts_line && (rest.starts_with('←') || rest.starts_with("<-"))
    };
    scan.tokens.windows(2).any(is_arrow)
}

/// The place of a first word `INTEGERS`, unless it is used as a name.
pub(in crate::syntax) fn heading(scan: &Scan) -> Option<Place> {
    let [first, next, ..] = &scan.tokens[..] else {
        return None;
    };
    let word = first.place.of(scan.source);
    if !word.eq_ignore_ascii_case("integers") {
        return None;
    }
    let is_heading = match next.kind {
        Kind::Operator(Op::Monus) => word == "INTEGERS",
        Kind::Operator(_) | Kind::Becomes | Kind::Update(_) | Kind::UpdateByOne(_) => false,
        Kind::Comma | Kind::Colon | Kind::Raise | Kind::EndOfText => false,
        Kind::Keyword(Keyword::Where) => false,
        Kind::Bang | Kind::LeftSquare => first.place.end < next.place.start,
        _ => !matches!(next.cue, Some(Cue::Operator(_))) || next.layout.starts_line,
    };
    let mut equations =
        (scan.tokens.iter()).skip_while(|each| each.kind != Kind::Keyword(Keyword::Where));
    (is_heading && !equations.any(|each| each.place.of(scan.source) == word)).then_some(first.place)
}

/// The number of parameters, if the tokens start with some and an `=`.
fn parameters(scan: &Scan, tokens: &[Token]) -> Option<usize> {
    let mut count = 0;
    for token in tokens.iter().take(2 * NESTING + 2) {
        match token.kind {
            Kind::Name => count += 1,
            Kind::LeftParen | Kind::Comma | Kind::RightParen => {}
            _ => return (count > 0 && token.place.of(scan.source) == "=").then_some(count),
        }
    }
    None
}

fn is_value(before: Kind, after: Kind) -> bool {
    match after {
        Kind::Becomes | Kind::Update(_) | Kind::Operator(_) => true,
        Kind::Name | Kind::Number | Kind::LeftParen | Kind::LeftSquare => false,
        _ => matches!(before, Kind::Operator(_) | Kind::Becomes),
    }
}
