//! What a hand-out is made of. Nothing here is markup, so only the writers need to escape text.

use crate::prelude::*;
use crate::report::{
    Bar, Formula, Fragment, Outline, ProcessKind, ProcessTree, Role, Text, labels,
};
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
    /// Rows at their depths, as in a proof with cases.
    Nested(Vec<(usize, Row<'a>)>),
    Table {
        headings: Vec<Line<'a>>,
        rows: Vec<Vec<Line<'a>>>,
    },
    Source(&'a str),
    Outline(&'a Outline),
    /// An array, with its cuts at these places.
    Bar(&'a Bar, &'a [i32]),
    /// One term as a tree, or two with some of their nodes joined.
    Terms(Vec<TermTree<'a>>, Vec<(Path, Path, Look)>),
    Process(ProcessTree),
}

pub(super) struct TermTree<'a> {
    pub title: String,
    pub formula: &'a Formula,
    pub marks: Marks,
}

/// The places in a formula that deserve attention.
pub(super) type Marks = Vec<(Path, Look)>;

/// Why a place is marked. Each has the colour that it has on the page.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    Changed,
    Gone,
    Coupled,
    Dive,
    Failed,
    /// A generalisation variable of this colour stands for it.
    Differs(u32),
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
    Math(Formula, Marks),
    /// Why a line holds, set after it.
    Reason(Line<'a>),
    /// An outcome, good or bad or neither, in a word.
    Badge(Option<bool>, &'static str),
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

pub(super) fn marked<'a>(formula: &Formula, places: &[Path], look: Look) -> Piece<'a> {
    Piece::Math(formula.clone(), marks(places, look))
}

pub(super) fn marks(places: &[Path], look: Look) -> Marks {
    places.iter().map(|place| (place.clone(), look)).collect()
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
            Piece::Name(text) | Piece::Code(text) | Piece::Badge(_, text) => text.len(),
            Piece::Reason(line) => line.length(),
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
        Role::Consequence => Some(labels::CONSEQUENCE),
        Role::Invariant => Some(labels::INVARIANT),
        Role::Frame => Some(labels::FRAME),
    }
}

pub(super) fn kind_label(kind: ProcessKind) -> &'static str {
    match kind {
        ProcessKind::Unfold => labels::UNFOLD,
        ProcessKind::Case => labels::CASE,
        ProcessKind::Constructor => labels::CONSTRUCTOR,
        ProcessKind::Lemma => labels::LEMMA,
        ProcessKind::Whistle => labels::WHISTLE,
        ProcessKind::Generalise => labels::GENERALISE,
        ProcessKind::Fold => labels::FOLD,
        ProcessKind::Leaf => labels::LEAF,
    }
}

/// The nodes from the top down, each with its depth.
pub(super) fn preorder(tree: &ProcessTree) -> Vec<(usize, usize)> {
    let mut order = Vec::new();
    let mut waiting = Vec::from_iter(tree.nodes.first().map(|_| (0, 0)));
    while let Some((id, depth)) = waiting.pop() {
        order.push((id, depth));
        let children = tree.nodes[id].children.iter().rev();
        waiting.extend(children.map(|&child| (child as usize, depth + 1)));
    }
    order
}

/// A process tree where it cannot be drawn: a row for each node.
pub(super) fn listed(tree: &ProcessTree) -> Block<'_> {
    let order = preorder(tree);
    let line = |(place, &(id, depth)): (usize, &(usize, usize))| {
        let node = &tree.nodes[id];
        let edge = node.edge.as_ref().map(|edge| phrase![edge, ": "]);
        let back = order.iter().position(|it| Some(it.0 as u32) == node.back);
        let back = back.map_or(String::new(), |place| format!(", see ({})", place + 1));
        let kind = Piece::Reason(phrase![kind_label(node.kind), back]);
        let content = phrase![Line::joined(edge, ""), &node.term, kind];
        (depth, row(format!("({})", place + 1), content))
    };
    Block::Nested(order.iter().enumerate().map(line).collect())
}
