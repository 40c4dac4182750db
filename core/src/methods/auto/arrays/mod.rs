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

pub(super) use formulas::reads;

use super::pool::Source;
use super::proposals::Proposer;
use scene::Scene;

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
