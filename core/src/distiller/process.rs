//! The record of a distillation or of a proof. It holds terms, which are set as formulas only when
//! someone asks to see them.

use crate::prelude::*;
use crate::report::{Fragment, ProcessKind, ProcessNode, ProcessTree, Text, formula};
use crate::term::{Name, Term};
use alloc::borrow::Cow;
use alloc::collections::VecDeque;

/// The most nodes that are shown, and the most that their terms may add up to.
const SHOWN: usize = 300;
const SHOWN_SIZE: u64 = 30_000;

/// A node with all that is under it.
#[derive(Clone)]
pub(crate) struct Process {
    pub kind: ProcessKind,
    pub term: Term,
    pub edge: Option<Phrase>,
    pub note: Phrase,
    pub children: Vec<Process>,
    /// The number by which nodes under it refer to it.
    pub label: Option<u32>,
    /// The label of the ancestor that it refers to.
    pub back: Option<u32>,
}

/// A sentence with terms in it.
pub(crate) type Phrase = Vec<Piece>;

#[derive(Clone)]
pub(crate) enum Piece {
    Words(Cow<'static, str>),
    Math(Term),
}

/// Builds a [`Phrase`] from strings and references to terms and names.
macro_rules! phrase {
    ($($piece:expr),* $(,)?) => {
        alloc::vec![$($crate::distiller::Piece::from($piece)),*]
    };
}
pub(crate) use phrase;

impl Process {
    pub fn new(kind: ProcessKind, term: &Term, note: Phrase) -> Process {
        Process {
            kind,
            term: term.clone(),
            edge: None,
            note,
            children: Vec::new(),
            label: None,
            back: None,
        }
    }

    /// The same node, reached by an edge that says this.
    pub fn along(mut self, edge: Option<Phrase>) -> Process {
        self.edge = edge;
        self
    }

    pub fn over(mut self, children: impl IntoIterator<Item = Process>) -> Process {
        self.children.extend(children);
        self
    }

    pub fn labelled(mut self, label: u32) -> Process {
        self.label = Some(label);
        self
    }

    pub fn referring_to(mut self, label: u32) -> Process {
        self.back = Some(label);
        self
    }

    /// How much mathematics this node shows.
    fn size(&self) -> u64 {
        self.note
            .iter()
            .fold(self.term.size(), |sum, piece| match piece {
                Piece::Math(term) => sum.saturating_add(term.size()),
                Piece::Words(_) => sum,
            })
    }

    /// The tree for display, level by level as far as there is room.
    pub fn tree(&self) -> ProcessTree {
        let mut nodes = Vec::new();
        let mut pending = VecDeque::from([(self, Map::new())]);
        let (mut places, mut size) = (1, 0u64);
        while let Some((process, mut ancestors)) = pending.pop_front() {
            let mut node = ProcessNode {
                kind: process.kind,
                term: formula(&process.term),
                edge: process.edge.as_deref().map(text),
                note: text(&process.note),
                children: Vec::new(),
                back: process
                    .back
                    .and_then(|label| ancestors.get(&label).copied()),
            };
            ancestors.extend(process.label.map(|label| (label, nodes.len() as u32)));
            size =
                (process.children.iter()).fold(size, |sum, child| sum.saturating_add(child.size()));
            if places + process.children.len() <= SHOWN && size <= SHOWN_SIZE {
                for child in &process.children {
                    node.children.push(places as u32);
                    pending.push_back((child, ancestors.clone()));
                    places += 1;
                }
            } else if !process.children.is_empty() {
                node.note
                    .push(" The tree is too large to show what follows.".into());
            }
            nodes.push(node);
        }
        ProcessTree { nodes }
    }
}

pub(crate) fn text(phrase: &[Piece]) -> Text {
    let fragment = |piece: &Piece| match piece {
        Piece::Words(words) => Fragment::from(words.as_ref()),
        Piece::Math(term) => Fragment::from(term),
    };
    phrase.iter().map(fragment).collect()
}

/// `x := a, y := b`, without the variables that stand for themselves.
pub(crate) fn assignments<'a>(pairs: impl IntoIterator<Item = (&'a Name, &'a Term)>) -> Phrase {
    let mut phrase = Phrase::new();
    for (name, value) in pairs {
        if value.as_var() != Some(name) {
            phrase.extend((!phrase.is_empty()).then(|| ", ".into()));
            phrase.extend(phrase![name, " := ", value]);
        }
    }
    phrase
}

impl From<&'static str> for Piece {
    fn from(words: &'static str) -> Self {
        Piece::Words(words.into())
    }
}

impl From<String> for Piece {
    fn from(words: String) -> Self {
        Piece::Words(words.into())
    }
}

impl From<&Term> for Piece {
    fn from(term: &Term) -> Self {
        Piece::Math(term.clone())
    }
}

impl From<&Name> for Piece {
    fn from(name: &Name) -> Self {
        Piece::Math(Term::var(name))
    }
}
