//! Candidates about arrays: what holds in each region between the loop's index variables, and
//! what has been computed of the part that is passed.

mod assertions;
mod bounds;
mod fitting;
mod formulas;
mod indices;
mod order;
mod partial;
mod properties;
mod regions;
mod scene;
mod source;

pub(super) use bounds::conclude;
pub(super) use source::Source;

use super::proposals::Proposer;
use crate::program::Program;
use crate::term::{Head, Op, Term};
use scene::Scene;

/// Whether the program looks at entries, and not just at lengths.
pub(crate) fn has_entries(program: &Program) -> bool {
    let takes_array = |part: &Term| {
        *part.head() != Head::Length && part.args().iter().any(|it| it.sort().is_array())
    };
    (program.terms().iter()).any(|term| term.has_arrays() && term.contains(takes_array))
}

/// Whether a candidate is worth assuming for a goal. What counts entries and what orders them
/// seldom help each other, and together they keep the prover in doubt.
pub(super) fn bears_on(candidate: &Term, goal: &Term) -> bool {
    let counts =
        |term: &Term| term.has_arrays() && term.contains(|it| *it.head() == Head::Permutation);
    let is_old = |part: &Term| part.as_var().is_some_and(|name| name.as_old().is_some());
    match (counts(candidate), counts(goal)) {
        (true, false) => goal.contains(|it| is_old(it) || matches!(it.head(), Head::Call(_))),
        (false, true) => {
            !matches!(candidate.head(), Head::All(_))
                || *goal.head() != Head::Permutation
                || candidate.contains(|it| *it.head() == Head::Op(Op::Eq))
        }
        _ => true,
    }
}

/// Guesses what holds in every state or, if `is_guarded`, what holds only under some condition.
pub(super) fn propose(proposer: &mut Proposer, is_guarded: bool) {
    let mut scene = Scene::new(proposer, is_guarded);
    if scene.states.is_empty() {
        return;
    }
    scene.index_bounds();
    scene.order();
    scene.partial_goals();
    scene.fit_accumulators();
    let mut properties = scene.properties();
    properties.extend(scene.fit_entries());
    for property in &properties {
        scene.regions(property);
    }
}
