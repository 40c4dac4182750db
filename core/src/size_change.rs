//! The size-change principle of Lee, Jones and Ben-Amram: recursion ends if every endless chain of
//! calls would make some natural measure fall without end.

use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::Name;

/// How a call, or a chain of calls, changes the measures.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Graph {
    pub caller: Name,
    pub callee: Name,
    /// By the places of a measure of the caller and one of the callee.
    pub arcs: Map<(usize, usize), Change>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    /// The callee's measure is at most the caller's.
    Weak,
    /// It is less.
    Strict,
}

/// Whether every chain of these calls that starts in a `watched` function, and can repeat for ever
/// unchanged, makes one of its measures fall.
pub(crate) fn always_descends(
    calls: &Set<Graph>,
    watched: &dyn Fn(&Name) -> bool,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    let mut chains = calls.clone();
    chains.retain(|chain| watched(&chain.caller));
    let mut pending: Vec<Graph> = chains.iter().cloned().collect();
    while let Some(chain) = pending.pop() {
        if chain.caller == chain.callee && chain.then(&chain) == chain && !chain.descends() {
            return Ok(false);
        }
        for call in calls.iter().filter(|call| call.caller == chain.callee) {
            budget.spend(10 + (chain.arcs.len() * call.arcs.len()) as u64 / 2)?;
            let longer = chain.then(call);
            if chains.insert(longer.clone()) {
                pending.push(longer);
            }
        }
    }
    Ok(true)
}

impl Graph {
    fn then(&self, next: &Graph) -> Graph {
        let mut arcs = Map::new();
        for (&(start, middle), &first) in &self.arcs {
            for (&(_, end), &second) in next.arcs.range((middle, 0)..(middle + 1, 0)) {
                let best = arcs.entry((start, end)).or_insert(Change::Weak);
                *best = first.max(second).max(*best);
            }
        }
        Graph {
            caller: self.caller.clone(),
            callee: next.callee.clone(),
            arcs,
        }
    }

    fn descends(&self) -> bool {
        let mut arcs = self.arcs.iter();
        arcs.any(|((from, to), change)| from == to && *change == Change::Strict)
    }
}
