//! The pictures of distillation and of proofs by induction.

use super::{Branch, Formula, Text};
use crate::prelude::*;

data! {
    /// A process tree or a proof. The root is first, and nodes refer to each other by place.
    #[derive(Default)]
    pub(crate) struct ProcessTree {
        pub nodes: Vec<ProcessNode>,
    }

    pub(crate) struct ProcessNode {
        pub kind: ProcessKind,
        /// The configuration, or the goal.
        pub term: Formula,
        /// What the edge from its parent says, such as `x = Succ u`.
        pub edge: Option<Text>,
        /// What happened here.
        pub note: Text,
        pub children: Vec<u32>,
        /// The ancestor that a fold returns to, or that blew the whistle.
        pub back: Option<u32>,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum ProcessKind {
        Unfold,
        Case,
        Constructor,
        /// A rewrite by a lemma or by the induction hypothesis.
        Lemma,
        Whistle,
        Generalise,
        Fold,
        Leaf,
    }

    /// A step in distilling a loop. Without a tree, the rows of the last label are what it arrives at.
    pub(crate) struct Distilling {
        /// Labelled formulas, each with the conditions under which it holds.
        pub rows: Vec<(&'static str, Branch)>,
        pub tree: Option<ProcessTree>,
        /// Its line in the idea of the run; empty for a step that only leads to another.
        #[serde(skip)]
        pub gist: Text,
    }

    /// A named law with its proof from the operators' definitions.
    pub(crate) struct LawProof {
        pub name: String,
        pub title: String,
        pub statement: Formula,
        /// The names of the earlier laws that the proof uses.
        pub uses: Vec<String>,
        pub tree: ProcessTree,
    }
}
