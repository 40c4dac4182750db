//! Proofs in the form that a student would hand in.

use super::{Formula, Requirement, Text};
use crate::prelude::*;
use crate::term::{Definitions, Path, Substitution, Term};

/// The origin of a hypothesis that is a test, or an assertion that has been passed.
pub(crate) const ON_THE_PATH: &str = "on this path";

/// What a requirement asks for, kept so that its proof can be worked out when somebody wants it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Posed {
    pub definitions: Definitions,
    pub problems: Vec<Problem>,
    /// How many further obligations are left out.
    pub omitted: usize,
}

/// One obligation, in the user's names.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem {
    pub purpose: String,
    pub is_demanded: bool,
    /// Each with a word on where it comes from.
    pub facts: Vec<(Term, &'static str)>,
    /// The tests that set this path apart from the others.
    pub conditions: Vec<Term>,
    pub assertion: Term,
    /// What the path assigns to the assertion's variables.
    pub values: Substitution,
}

data! {
    /// The proof of a requirement.
    pub(crate) struct Worked {
        pub requirement: Requirement,
        #[serde(rename = "loop")]
        pub loop_index: Option<u32>,
        pub paths: Vec<WorkedPath>,
        /// How many further obligations are not worked out.
        pub omitted: u32,
    }

    /// The proof of one obligation.
    pub(crate) struct WorkedPath {
        /// What is shown, and on which path.
        pub title: Text,
        /// Whether it is a check of the language's, such as on an index, and not the user's claim.
        pub is_demanded: bool,
        /// The hypotheses that some line needs, numbered from 1.
        pub given: Vec<Given>,
        pub calculations: Vec<Calculation>,
    }

    pub(crate) struct Given {
        pub formula: Formula,
        pub origin: &'static str,
    }

    /// The proof of one conjunct.
    pub(crate) struct Calculation {
        pub conjunct: Formula,
        pub lines: Vec<WorkedLine>,
    }

    /// One move. The goal is the formula of the latest unnumbered line that is no deeper.
    pub(crate) struct WorkedLine {
        /// How many cases and parts it is inside.
        pub depth: u32,
        #[serde(rename = "move")]
        pub kind: Move,
        /// The number by which later lines cite it.
        pub number: Option<u32>,
        pub formula: Option<Formula>,
        /// The places in the formula that this move has changed.
        pub changed: Vec<Path>,
        pub reason: Text,
        /// The numbers that the reason cites.
        pub cites: Vec<u32>,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum Move {
        /// Sets the goal.
        Show,
        /// Sets one part of the goal as the goal, and begins a deeper level.
        Part,
        /// The goal is equivalent to this.
        Same,
        /// The goal follows from this.
        Enough,
        /// This follows from the hypotheses.
        Fact,
        /// This may be assumed, for any values of its new variables.
        Suppose,
        /// Assumes one of two cases, and begins a deeper level.
        Case,
        /// The goal follows at once.
        Done,
        /// The prover shows the goal, but not in small moves.
        Leap,
    }
}
