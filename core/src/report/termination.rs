//! The answer to the second question about a program: does it end?

use super::{Counterexample, Execution, Formula, Judgement, Step, Story, Text};
use crate::prelude::*;
use crate::program::Span;

data! {
    /// Whether a program ends, and why.
    pub(crate) struct Termination {
        pub answer: TerminationAnswer,
        /// The variants, the input of an endless run, or why neither was found.
        pub summary: Text,
        /// The loop or the variant that the summary is about.
        pub span: Option<Span>,
        pub loops: Vec<LoopVariant>,
        /// The start of an endless run, with the choices for its first turns.
        pub counterexample: Option<Counterexample>,
        pub judgements: Vec<Judgement>,
        pub steps: Vec<Step>,
        pub story: Story,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum TerminationAnswer {
        Ends,
        NeverEnds,
        Unknown,
    }

    pub(crate) struct LoopVariant {
        pub line: u32,
        /// The components, which are compared lexicographically; none unless the program ends.
        pub variant: Vec<Formula>,
        /// The invariants on which the proof that it ends relies.
        pub support: Vec<Formula>,
    }

    /// A variant, with a run in which it can be seen to fall.
    pub(crate) struct FoundVariant {
        pub components: Vec<Formula>,
        pub support: Vec<Formula>,
        pub run: Option<Execution>,
    }
}
