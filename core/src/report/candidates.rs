//! The pictures of the stages that go past the paper, and of giving up.

use super::{Formula, Judgement, Table, Text};
use crate::prelude::*;

data! {
    /// Assertions that a stage proposes or sifts.
    pub(crate) struct Candidates {
        /// The sample states that they were drawn from or tested on.
        pub samples: Option<Table>,
        pub rows: Vec<Candidate>,
        /// How many more there were than are listed.
        pub omitted: u32,
    }

    pub(crate) struct Candidate {
        pub line: u32,
        pub formula: Formula,
        pub fate: Fate,
        /// Where it came from, or why it went.
        pub note: Text,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum Fate {
        Proposed,
        Kept,
        Dropped,
    }

    /// A method has no more to try.
    #[derive(Default)]
    pub(crate) struct Stuck {
        pub tried: Vec<Text>,
        pub best: Option<Formula>,
        pub open: Option<Judgement>,
        /// The step where things went wrong.
        pub culprit: Option<u32>,
        pub suggestion: Option<Text>,
        /// A change to the source that may help.
        pub edit: Option<Edit>,
    }

    pub(crate) struct Edit {
        pub label: String,
        pub span: crate::program::Span,
        pub replacement: String,
    }
}
