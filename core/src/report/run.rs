//! The released results: their fields are the command line's JSON.

use super::Derivation;
use crate::prelude::*;
use crate::program::Span;
use serde::Deserialize;

data! {
    /// The result of verifying a program, checking its invariants or proving a statement.
    #[non_exhaustive]
    pub struct Run {
        /// The answer.
        pub verdict: Verdict,
        /// The loops, in source order.
        pub loops: Vec<LoopReport>,
        /// Where proved: the program with a sufficient invariant written into every loop.
        pub annotated: Option<String>,
        /// Where refuted: the inputs of a run that breaks the specification.
        pub counterexample: Option<Counterexample>,
        /// Where unknown: why, in a sentence.
        pub reason: Option<String>,
        /// Errors and warnings, and the places that the verdict points at.
        pub diagnostics: Vec<Diagnostic>,
        /// The steps, where they were asked for.
        #[serde(skip)]
        pub(crate) derivation: Derivation,
    }

    /// The answer to a question about a program or a statement.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Verdict {
        /// It holds in every state.
        Proved,
        /// A replayed run breaks it.
        Refuted,
        /// Neither could be shown.
        Unknown,
        /// The text could not be read.
        Error,
    }

    /// A way to find invariants.
    #[derive(Copy, Eq, Default, Deserialize)]
    #[non_exhaustive]
    pub enum Method {
        /// The paper's method first, then further stages until one succeeds.
        #[default]
        Auto,
        /// Hamilton's method of transformation and generalisation.
        Paper,
        /// Suzuki and Ishihata's induction-iteration.
        Iteration,
    }

    /// What was found for one loop. Formulas are in the ASCII form that reads back.
    #[derive(Default)]
    #[non_exhaustive]
    pub struct LoopReport {
        /// The line of its `WHILE`, from 1.
        pub line: u32,
        /// The successive approximations, the last included.
        pub approximations: Vec<String>,
        /// The approximation at which the search came to rest.
        pub putative: Option<String>,
        /// The invariant, where the program is proved.
        pub invariant: Option<String>,
        /// The part that had to be added to the invariant that was written.
        pub added: Option<String>,
    }

    /// The start of a run that breaks the specification. Numbers are in decimal.
    #[non_exhaustive]
    pub struct Counterexample {
        /// Every variable's start value.
        pub inputs: BTreeMap<String, String>,
        /// Each local's start value, in order of entry.
        pub choices: Vec<String>,
    }

    /// A message about a place in the source.
    #[non_exhaustive]
    pub struct Diagnostic {
        /// How serious it is.
        pub severity: Severity,
        /// Where it points.
        #[serde(flatten)]
        pub span: Span,
        /// What is the matter, in plain words.
        pub message: String,
        /// Text to put in place of the span, where the remedy is clear.
        pub fix: Option<String>,
    }

    /// How serious a diagnostic is.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Severity {
        /// The text cannot be used as it stands.
        Error,
        /// The text can be used, but probably does not say what was meant.
        Warning,
        /// A place that explains the verdict.
        Note,
    }
}
