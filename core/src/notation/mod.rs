//! Terms written out: as a line of text, and as a tree for display.

mod binders;
mod brackets;
mod figure;
mod nodes;
mod spelling;
mod text;
mod tree;

pub(crate) use brackets::Level;
pub(crate) use figure::{as_slice, shifted_by, sorted_between};
pub(crate) use nodes::NodeKind;
pub(crate) use spelling::{Notation, Phrase, aggregate_word};
pub(crate) use text::{abridged, ascii, ascii_with, unicode};
pub(crate) use tree::{Tree, packed_tree, tree};

/// About how many nodes of one term are shown.
const SHOWN_NODES: u64 = 400;
