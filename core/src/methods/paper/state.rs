//! The state of one search, and what both the search and the walk through the body do with it.

use super::alignment::Alignment;
use super::variables::common_sort;
use super::{Attempt, Paper, Variables, steps};
use crate::methods::Failure;
use crate::prelude::*;
use crate::program::Loop;
use crate::report::{text, with_separators};
use crate::simplifier::Simplifier;
use crate::term::{Name, Numbers, Op, Sort, Term};

pub(super) const LARGEST_ASSERTION: u64 = 600;

pub(super) struct LoopSearch<'l> {
    pub each: &'l Loop,
    /// The loop goes on while this holds. It is the guard, unless only a jump can end the loop.
    pub guard: Term,
    /// What must hold at the loop's head when it does not go on.
    pub post: Term,
    pub assigned: Vec<Name>,
    pub variables: Variables,
    /// The first approximation and the last; `True` until they are known.
    pub exit: Term,
    pub putative: Term,
    /// The first assigned variable that generalisation removed, and the step where it did.
    pub lost: Option<(Name, Option<u32>)>,
}

impl LoopSearch<'_> {
    /// An assigned variable that matters at the exit, and that both terms have but not their generalisation.
    pub fn loses(&self, alignment: &Alignment) -> Option<&Name> {
        let common = alignment.preview().term;
        let is_lost = |name: &&Name| {
            alignment.sides.iter().all(|side| side.mentions(name)) && !common.mentions(name)
        };
        self.assigned
            .iter()
            .filter(|name| self.exit.mentions(name))
            .find(is_lost)
    }
}

impl Paper<'_, '_> {
    pub(super) fn generalise(
        &mut self,
        search: &mut LoopSearch,
        alignment: &Alignment,
        labels: [String; 2],
    ) -> Term {
        let _ = self
            .budget
            .spend(10 * alignment.sides[0].size() + search.variables.count());
        let lost = search.loses(alignment).cloned();
        let simplifier = self.simplifier(search.each);
        let is_natural = |part: &Term| {
            part.sort() == Sort::Nat
                || simplifier.implies(&[], &Term::binary(Op::Le, Term::zero(), part.clone()))
        };
        // That a distance is never negative is what lets `x + (1 + v) = n` imply `x < n`.
        let common = alignment.generalise(&mut |left, right| {
            let sort = match common_sort(left, right) {
                Sort::Int if is_natural(left) && is_natural(right) => Sort::Nat,
                sort => sort,
            };
            search.variables.fresh_of(sort, left, right)
        });
        let has_signs = self.session.program.numbers == Numbers::Integers;
        let step = self.session.trace.record(|| {
            steps::generalisation(
                search.each,
                alignment,
                &common,
                labels,
                lost.as_ref(),
                has_signs,
            )
        });
        search.lost = search.lost.take().or(lost.map(|name| (name, step)));
        common.term
    }

    pub(super) fn require_room(&self, each: &Loop, assertion: &Term) -> Attempt<()> {
        let problem = match self
            .budget
            .spend(2 * assertion.size().min(LARGEST_ASSERTION))
        {
            Err(_) => "The search reached its limit on work before an assertion repeated.".into(),
            Ok(()) if assertion.size() <= LARGEST_ASSERTION && assertion.depth() <= 150 => {
                return Ok(());
            }
            Ok(()) => format!(
                "The assertions grew too large to compare ({} symbols) before one repeated.",
                with_separators(assertion.size())
            ),
        };
        Err(Failure::new(text![problem], Some(each.head)))
    }
}

impl<'a, 's: 'a> Paper<'a, 's> {
    /// A simplifier for assertions at this loop's head.
    pub(super) fn simplifier(&self, each: &Loop) -> Simplifier<'a> {
        Simplifier::new(self.session.prover, self.budget)
            .knowing(&self.backgrounds[each.index].known)
    }
}
