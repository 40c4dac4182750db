//! A run as a list of steps.

use super::*;
use crate::prelude::*;
use crate::program::Span;

data! {
    /// Everything that the page shows of a run.
    #[derive(Default)]
    pub(crate) struct Derivation {
        pub steps: Vec<Step>,
        pub searches: Vec<Search>,
        /// The generalisation variables, each with the number of its colour.
        #[cfg_attr(test, ts(type = "{ [key in string]: number }"))]
        pub colours: Map<String, u32>,
        /// Each loop's invariant, where proved, as its conjuncts.
        pub invariants: Vec<Vec<Formula>>,
        /// The run's reason, with its formulas kept as formulas.
        pub reason: Option<Text>,
        /// The first step at which `Method::Auto` parts from `Method::Guess`, if it does.
        pub departure: Option<u32>,
    }

    /// One idea, with a heading and a sentence written from this run's own terms.
    pub(crate) struct Step {
        pub heading: String,
        pub explanation: Text,
        pub stage: Stage,
        /// The loop that it is about, by source order from 0.
        #[serde(rename = "loop")]
        pub loop_index: Option<u32>,
        /// The search that it belongs to, by its place in the derivation.
        pub search: Option<u32>,
        /// The number, from 1, of the approximation in that search that it works on or towards.
        pub approximation: Option<u32>,
        /// The source to light up.
        pub span: Option<Span>,
        pub picture: Picture,
        /// Whether an attempt fails here, and the run goes on with another.
        #[serde(skip)]
        pub is_dead_end: bool,
    }

    /// A part of a method, and whose idea it is.
    #[derive(Copy, Eq)]
    pub(crate) struct Stage {
        pub name: &'static str,
        /// `Hamilton (2017)`, say, or `Loopstill` for our own.
        pub credit: &'static str,
    }

    /// One search for one loop's invariant. An inner loop may be searched many times.
    pub(crate) struct Search {
        #[serde(rename = "loop")]
        pub loop_index: u32,
        pub line: u32,
        pub stage: Stage,
        /// The search of the enclosing loop that asked for this one.
        pub parent: Option<u32>,
        pub approximations: Vec<Approximation>,
        /// One point for each pass through the body, with the step that completes the pass.
        pub growth: Vec<(u32, Growth)>,
    }

    pub(crate) struct Approximation {
        pub formula: Formula,
        /// The step that produced it.
        pub step: u32,
    }

    /// What a step shows. Permalinks name steps by these kinds, so a kind keeps its name.
    #[serde(tag = "kind")]
    pub(crate) enum Picture {
        Exit(Exit),
        Wlp(Wlp),
        Simplification(Simplification),
        Embedding(EmbeddingChecks),
        Generalisation(Generalised),
        Renaming(Renaming),
        Definition(InductiveDefinition),
        ClosedForm(ClosedForm),
        Rewrite(Rewrite),
        Iteration(Iteration),
        Candidates(Candidates),
        Requirement(Judgement),
        Outline(Outline),
        FailingRun(Execution),
        Stuck(Stuck),
        Variant(FoundVariant),
        Diagram(Diagram),
        Distillation(Distilling),
    }
}
