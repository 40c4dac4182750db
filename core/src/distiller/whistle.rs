//! Comparing a configuration with its ancestors: fold, generalise, or drive on.

use super::Level;
use super::graph;
use super::reduce::COUNTED;
use crate::budget::{Budget, Exhausted};
use crate::embedding::{Embedder, Numerals};
use crate::generalisation::{self, Fresh, Generalisation, UnderBinders};
use crate::prelude::*;
use crate::term::{Head, Name, Substitution, Term};

/// What is remembered of a configuration on the current path.
#[derive(Clone)]
pub(super) struct Ancestor {
    pub label: u32,
    /// The configuration at level 1, and its graph at level 2, with numerals counted out.
    pub key: Term,
    pub variables: Vec<Name>,
    /// Whether it needs a case split. One that does is not whistled at by one that does not.
    pub branches: bool,
}

pub(super) enum Comparison {
    /// It is this ancestor under θ.
    Instance(Ancestor, Substitution),
    /// This ancestor is embedded in it.
    Whistle(Ancestor),
    New,
}

/// Tries the most recent ancestor first, and a renaming before any other instance.
pub(super) fn compare(
    current: &Ancestor,
    history: &[Ancestor],
    budget: &Budget,
) -> Result<Comparison, Exhausted> {
    let related = || (history.iter().rev()).filter(|old| old.key.head() == current.key.head());
    budget.spend(related().map(|old| 2 + old.key.size() / 4).sum())?;
    let instances = related().filter_map(|old| Some((old, instance(&old.key, &current.key)?)));
    let closest = instances.min_by_key(|(old, _)| old.key.size() != current.key.size());
    if let Some((old, theta)) = closest {
        return Ok(Comparison::Instance(old.clone(), theta));
    }
    let mut embedder = Embedder::new(Numerals::Chains);
    let outline = outlined(&current.key);
    for old in related().filter(|old| old.branches == current.branches) {
        // Keys that are too large to compare count as having grown.
        if old.key.size() * current.key.size() > 200_000 {
            return Ok(Comparison::Whistle(old.clone()));
        }
        let is_coupled = embedder.couples(&outlined(&old.key), &outline);
        budget.spend(old.key.size() + 3 * embedder.take_work())?;
        if is_coupled {
            return Ok(Comparison::Whistle(old.clone()));
        }
    }
    Ok(Comparison::New)
}

/// The key with all large numerals alike, so that driving does not count one down.
fn outlined(key: &Term) -> Term {
    let is_large = |part: &Term| part.as_num().is_some_and(|value| !value.is_zero());
    key.replace(|part| is_large(part).then(|| Term::call(&Name::new("#large"), Vec::new())))
}

/// What two keys have in common, if that is more general than the older and still has a shape.
pub(super) fn generalise(
    older: &Term,
    newer: &Term,
    level: Level,
    fresh: Fresh,
) -> Option<Generalisation> {
    // A function variable must not be applied to the label of a loop.
    let binders = match level {
        Level::One => UnderBinders::Abstract,
        Level::Two => UnderBinders::Widen,
    };
    let common = generalisation::most_specific(older, newer, binders, fresh);
    let is_progress = common.term.as_var().is_none() && instance(older, &common.term).is_none();
    (is_progress && graph::is_whole(&common.term)).then_some(common)
}

pub(super) fn instance(general: &Term, specific: &Term) -> Option<Substitution> {
    generalisation::instance(general, specific, &|_| true)
}

/// The term with its small numerals as chains of `Succ`, so that 1 and 2 have `Succ v` in common.
pub(crate) fn counted_out(term: &Term) -> Term {
    term.replace(|part| {
        let count = u8::try_from(part.as_num()?)
            .ok()
            .filter(|count| *count <= COUNTED)?;
        Some((0..count).fold(Term::zero(), |chain, _| Term::succ(chain)))
    })
}

/// Undoes [`counted_out`].
pub(crate) fn counted_up(term: &Term) -> Term {
    let term = term.map_args(counted_up);
    match term.view() {
        (Head::Succ, [inner]) if let Some(value) = inner.as_num() => Term::num(value + 1u8),
        _ => term,
    }
}
