//! The pictures of the paper's method and of induction-iteration.

use super::{Formula, Table, Text};
use crate::prelude::*;
use crate::term::{Op, Path, Term};

data! {
    /// Where a search starts: what holds when the loop is left.
    pub(crate) struct Exit {
        pub guard: Formula,
        pub postcondition: Formula,
        pub assertion: Formula,
    }

    /// The assertion moves up through one statement, on every path.
    pub(crate) struct Wlp {
        /// The statements passed so far and those to come, top to bottom, as source lines.
        pub lines: Vec<String>,
        /// The line that this step passes.
        pub current: u32,
        pub paths: Vec<WlpPath>,
        /// Whether the statement leaves every path as it was.
        #[serde(skip)]
        pub is_idle: bool,
    }

    pub(crate) struct WlpPath {
        /// The conditions under which this path is taken, as far as they are known yet.
        pub conditions: Vec<Formula>,
        /// What must hold below the statement.
        pub below: Formula,
        /// What must therefore hold above it.
        pub above: Formula,
        /// The places in `below` that the statement replaces; the same places in `above` hold the result.
        pub changed: Vec<Path>,
    }

    pub(crate) struct Simplification {
        pub paths: Vec<SimplifiedPath>,
    }

    pub(crate) struct SimplifiedPath {
        pub conditions: Vec<Formula>,
        pub before: Formula,
        pub after: Formula,
        pub laws: Vec<LawUse>,
        /// Why no run takes this path, if none does.
        pub dropped: Option<Text>,
    }

    /// One rewrite of a part of a formula.
    pub(crate) struct LawUse {
        pub title: String,
        pub basis: Basis,
        pub before: Formula,
        pub after: Formula,
        /// The place in `before` of the conjunct that goes, if that is all that happens.
        pub gone: Option<Path>,
    }

    /// What justifies a rewrite, and so what the page may open.
    #[serde(tag = "kind")]
    pub(crate) enum Basis {
        /// A named law, whose proof can be asked for by this name.
        Law { name: String },
        /// The distiller, whose process tree can be asked for with this text.
        Distillation { source: String },
        /// The decision procedure for arithmetic.
        Arithmetic,
    }

    /// The newest approximation against the earlier ones, most recent first.
    pub(crate) struct EmbeddingChecks {
        pub later: u32,
        pub large: Formula,
        pub checks: Vec<EmbeddingCheck>,
        /// The check that decided the step: the first that holds, or else the first.
        pub shown: u32,
    }

    pub(crate) struct EmbeddingCheck {
        pub earlier: u32,
        pub small: Formula,
        pub holds: bool,
        /// Matched nodes, as places in the small and the large term; for a "no", those matched so far.
        pub couples: Vec<(Path, Path)>,
        /// The nodes of the large term that were dived through.
        pub dives: Vec<Path>,
        /// For a "no": the subterm of the small term that is not embedded in this one of the large.
        pub failure: Option<(Path, Path)>,
        pub explanation: Text,
    }

    pub(crate) struct Generalised {
        pub left: Side,
        pub right: Side,
        pub result: Formula,
        pub variables: Vec<Difference>,
    }

    pub(crate) struct Side {
        /// `(2)`, or `path 1`.
        pub label: String,
        /// The conjuncts that have a partner, lined up.
        pub formula: Formula,
        /// The conjuncts that have none.
        pub dropped: Vec<Formula>,
    }

    /// A generalisation variable, and what each substitution puts for it.
    pub(crate) struct Difference {
        pub name: String,
        pub left: Formula,
        pub right: Formula,
        /// Its places: the same in the result and in both sides.
        pub places: Vec<Path>,
    }

    /// An approximation repeats an earlier one, so it is the putative invariant.
    pub(crate) struct Renaming {
        pub earlier: u32,
        pub later: u32,
        pub earlier_formula: Formula,
        pub later_formula: Formula,
        pub pairs: Vec<(String, String)>,
    }

    /// How the generalisation variables move together, counting back from the exit.
    pub(crate) struct InductiveDefinition {
        pub putative: Formula,
        pub variables: Vec<DefinedVariable>,
    }

    pub(crate) struct DefinedVariable {
        /// A generalisation variable, or the whole factor or summand that holds it.
        pub subject: Formula,
        /// Its value when the loop is left.
        pub last: Option<Formula>,
        /// Its value one iteration earlier, on each path.
        pub earlier: Vec<Branch>,
        /// Its value when the loop is entered.
        pub initial: Option<Formula>,
    }

    pub(crate) struct Branch {
        pub conditions: Vec<Formula>,
        pub value: Formula,
    }

    /// The inductive definition solved, and the assertion that results.
    pub(crate) struct ClosedForm {
        pub putative: Formula,
        /// The first few values, from which the solution was guessed.
        pub unrolled: Option<Table>,
        /// Equations such as `w = k ^ (n - x)`.
        pub solutions: Vec<Formula>,
        pub invariant: Formula,
    }

    /// One formula gives way to another; the step's sentence says why.
    pub(crate) struct Rewrite {
        pub before: Formula,
        pub after: Formula,
    }

    /// One round of induction-iteration.
    pub(crate) struct Iteration {
        pub index: u32,
        /// Pⱼ as WLP gives it, and simplified.
        pub raw: Formula,
        pub simplified: Formula,
        /// Whether the precondition establishes Iⱼ; absent where the prover cannot tell.
        pub established: Option<bool>,
        /// Whether Iⱼ implies Pⱼ₊₁; absent where the prover cannot tell or was not asked.
        pub inductive: Option<bool>,
        pub growth: Growth,
    }

    /// The size of a method's approximation after some iterations, for the chart.
    #[derive(Copy)]
    pub(crate) struct Growth {
        pub iteration: u32,
        #[cfg_attr(test, ts(type = "number"))]
        pub raw_size: u64,
        #[cfg_attr(test, ts(type = "number"))]
        pub simplified_size: u64,
        #[cfg_attr(test, ts(type = "number"))]
        pub clauses: u64,
    }
}

/// The place of the one conjunct that `after` lacks, if it has all the others.
pub(crate) fn dropped_conjunct(before: &Term, after: &Term) -> Option<Path> {
    let (mut all, kept) = (before.conjuncts(), after.conjuncts());
    let same = all.iter().zip(&kept).take_while(|(old, new)| old == new);
    let place = Some(same.count()).filter(|_| all.len() == kept.len() + 1)?;
    let gone = all.remove(place);
    let is_conjunct = |path: &Path| {
        let mut above = (0..path.len()).map(|depth| before.at(&path[..depth]));
        above.all(|term| matches!(term.as_binary(), Some((Op::And, ..))))
    };
    let mut places = before.positions(&|part| *part == gone).into_iter();
    places.find(is_conjunct).filter(|_| all == kept)
}
