//! The released results: their fields are the command line's JSON.

use crate::prelude::*;
use crate::program::Span;
use alloc::collections::BTreeMap;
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
        /// From `check` only: what became of each requirement.
        pub requirements: Vec<RequirementReport>,
        /// How the text was read, in a line: its language, its numbers, and whatever was assumed
        /// or passed over. Absent if it could not be read.
        pub reading: Option<String>,
        /// For a file with functions: the verdict on each that was judged, in source order.
        pub functions: Vec<FunctionReport>,
    }

    /// The verdict on one function of a file.
    #[non_exhaustive]
    pub struct FunctionReport {
        /// Its name.
        pub name: String,
        /// Whether it meets its own specification.
        pub verdict: Verdict,
    }

    /// A language that programs may be written in.
    #[derive(Copy, Eq, Deserialize)]
    #[non_exhaustive]
    pub enum Language {
        /// The plain notation.
        Imp,
        /// C with ACSL, C0, and simple Java with JML.
        C,
        /// Python.
        Python,
        /// Dafny.
        Dafny,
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
        /// The paper's method, then deriving, then guessing, until one succeeds.
        #[default]
        Auto,
        /// Hamilton's method of transformation and generalisation.
        Paper,
        /// Suzuki and Ishihata's induction-iteration.
        Iteration,
        /// Turns the loop into a function, distils that, and reads the invariant off the fold.
        Distil,
        /// The paper's algorithm with normal forms, solved recurrences and a forward pass.
        Derive,
        /// The paper's method and then guessing, which is `Auto` without deriving.
        Guess,
    }

    /// What was found for one loop. Formulas are in the program's language, and read back.
    #[derive(Default)]
    #[non_exhaustive]
    pub struct LoopReport {
        /// The line of its `WHILE`, from 1.
        pub line: u32,
        /// The successive approximations, the last included. A huge one is cut short with `...`.
        pub approximations: Vec<String>,
        /// The approximation at which the search came to rest.
        pub putative: Option<String>,
        /// The invariant, where the program is proved.
        pub invariant: Option<String>,
        /// The part that had to be added to the invariant that was written.
        pub added: Option<String>,
        /// The variant, where termination is proved. Commas part the components of a tuple.
        pub variant: Option<String>,
    }

    /// What became of one requirement of one invariant.
    #[non_exhaustive]
    pub struct RequirementReport {
        /// The loop, by source order from 0; absent for an assertion that no loop precedes.
        #[serde(rename = "loop")]
        pub loop_index: Option<u32>,
        /// Which requirement it is.
        pub requirement: Requirement,
        /// Whether it holds.
        pub status: Status,
        /// How it was proved, or what is wrong, in a sentence.
        pub message: String,
        /// Where broken: the kind of fault.
        pub fault: Option<Fault>,
        /// Where broken: the conjunct that fails.
        pub conjunct: Option<String>,
        /// Where broken: a state that breaks it, in decimal.
        pub state: Option<BTreeMap<String, String>>,
        /// The state that this one leads to, where the conjunct fails there.
        pub after: Option<BTreeMap<String, String>>,
    }

    /// What a proof needs of an invariant or a variant.
    #[derive(Copy, Eq, PartialOrd, Ord)]
    #[non_exhaustive]
    pub enum Requirement {
        /// The invariant holds when the loop is reached.
        Entry,
        /// The body keeps it.
        Preservation,
        /// With the guard false, it gives what follows.
        Exit,
        /// An assertion or postcondition that no loop precedes holds.
        Assertion,
        /// The variant is not negative when a turn begins.
        Bound,
        /// Each turn lowers the variant.
        Descent,
    }

    /// Whether a requirement holds.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Status {
        /// It holds in every state.
        Proved,
        /// Some state breaks it.
        Broken,
        /// Neither could be shown.
        Unknown,
    }

    /// How an invariant, a variant or an assertion fails.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Fault {
        /// It is false in a state that a real run reaches.
        FalseInRun,
        /// No run was found to break it, but the body does not keep it.
        NotInductive,
        /// It allows a state in which what follows fails.
        TooWeak,
        /// A turn can begin with the variant below 0.
        NotBounded,
        /// A turn can fail to lower the variant.
        NotLowered,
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
        /// The language to read the text in instead, where that is the remedy.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        pub language: Option<Language>,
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

impl Run {
    pub(crate) fn new(verdict: Verdict, diagnostics: Vec<Diagnostic>) -> Run {
        Run {
            verdict,
            loops: Vec::new(),
            annotated: None,
            counterexample: None,
            reason: None,
            diagnostics,
            requirements: Vec::new(),
            reading: None,
            functions: Vec::new(),
        }
    }
}

impl Language {
    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Language::Imp => "the plain notation",
            Language::C => "C",
            Language::Python => "Python",
            Language::Dafny => "Dafny",
        }
    }
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, span: Span, message: String) -> Self {
        Diagnostic {
            severity,
            span,
            message,
            fix: None,
            language: None,
        }
    }

    /// An error about a text as a whole. Its span is empty and stands at the start.
    pub(crate) fn about_whole(message: String) -> Self {
        let start = Span {
            line: 1,
            column: 1,
            ..Span::default()
        };
        Diagnostic::new(Severity::Error, start, message)
    }
}
