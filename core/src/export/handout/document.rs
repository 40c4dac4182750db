//! What a hand-out is made of. Nothing here is markup, so only the writers need to escape text.

use crate::prelude::*;
use crate::report::{Bar, Formula, Fragment, Outline, Role, Text};
use crate::term::Path;

pub(crate) struct Document<'a> {
    pub title: &'static str,
    pub(super) blocks: Vec<Block<'a>>,
    /// The generalisation variables, each with the number of its colour.
    pub colours: &'a Map<String, u32>,
}

pub(super) enum Block<'a> {
    NewPage,
    Section(String),
    /// The heading of a step.
    Heading(String),
    Paragraph(Line<'a>),
    /// A numbered list, whose items each begin with a title.
    Points(Vec<(String, Line<'a>)>),
    /// The one line that stands for steps which are not shown.
    Aside(Line<'a>),
    /// Lines that belong together, each after a short label.
    Rows(Vec<Row<'a>>),
    Table {
        headings: Vec<Line<'a>>,
        rows: Vec<Vec<Line<'a>>>,
    },
    Source(&'a str),
    Outline(&'a Outline),
    /// An array, with its cuts at these places.
    Bar(&'a Bar, &'a [i32]),
}

pub(super) struct Row<'a> {
    pub label: String,
    pub content: Line<'a>,
}

pub(super) struct Line<'a>(pub Vec<Piece<'a>>);

pub(super) enum Piece<'a> {
    Words(String),
    /// A variable's name.
    Name(&'a str),
    /// A line of a program.
    Code(&'a str),
    /// A formula, with the places in it that deserve attention.
    Math(Formula, Vec<Path>),
}

/// Joins words, formulas, sentences and lines into one [`Line`].
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        Line::joined([$(Line::from($part)),*], "")
    };
}
pub(super) use phrase;

pub(super) fn row<'a>(label: impl Into<String>, content: impl Into<Line<'a>>) -> Row<'a> {
    Row {
        label: label.into(),
        content: content.into(),
    }
}

impl<'a> Line<'a> {
    pub fn joined(parts: impl IntoIterator<Item = impl Into<Line<'a>>>, separator: &str) -> Self {
        let mut pieces = Vec::new();
        for part in parts {
            if !pieces.is_empty() && !separator.is_empty() {
                pieces.push(Piece::Words(separator.into()));
            }
            pieces.extend(part.into().0);
        }
        Line(pieces)
    }

    /// Roughly how many characters it takes.
    pub fn length(&self) -> usize {
        let lengths = self.0.iter().map(|piece| match piece {
            Piece::Words(text) => text.len(),
            Piece::Name(text) | Piece::Code(text) => text.len(),
            Piece::Math(formula, _) => formula.ascii().len(),
        });
        lengths.sum()
    }
}

impl<'a> From<Piece<'a>> for Line<'a> {
    fn from(piece: Piece<'a>) -> Self {
        Line(vec![piece])
    }
}

impl From<String> for Line<'_> {
    fn from(words: String) -> Self {
        Piece::Words(words).into()
    }
}

impl From<&str> for Line<'_> {
    fn from(words: &str) -> Self {
        words.to_string().into()
    }
}

impl From<&Formula> for Line<'_> {
    fn from(formula: &Formula) -> Self {
        Piece::Math(formula.clone(), Vec::new()).into()
    }
}

impl From<&Fragment> for Line<'_> {
    fn from(fragment: &Fragment) -> Self {
        match fragment {
            Fragment::Words(words) => Line::from(words.as_str()),
            Fragment::Math(formula) => Line::from(formula),
        }
    }
}

impl From<&Text> for Line<'_> {
    fn from(text: &Text) -> Self {
        Line::joined(text.iter().map(Line::from), "")
    }
}

/// What the margin of a proof outline says beside an assertion.
pub(super) fn remark(role: Role) -> Option<&'static str> {
    match role {
        Role::Code | Role::Assertion => None,
        Role::Consequence => Some("by consequence"),
        Role::Invariant => Some("invariant"),
        Role::Frame => Some("kept by the loop"),
    }
}
