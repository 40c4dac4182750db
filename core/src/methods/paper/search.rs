//! The paper's algorithm, for one loop.

use super::alignment::Alignment;
use super::paths::Path;
use super::variables::common_sort;
use super::{Attempt, Paper, Variables, steps};
use crate::budget::Budget;
use crate::embedding::{Embedder, Numerals};
use crate::generalisation::renaming;
use crate::hoare::{Exits, is_left_early};
use crate::methods::{Failure, LoopFindings};
use crate::prelude::*;
use crate::program::Loop;
use crate::report::{Growth, formula, text};
use crate::simplifier::Simplifier;
use crate::term::{Name, Numbers, Op, Sort, Term};

/// The search always ends, but perhaps after more approximations, or larger, than anyone would read.
const MOST_APPROXIMATIONS: usize = 20;
pub(super) const LARGEST_ASSERTION: u64 = 600;
const MOST_DELAYS: u32 = 3;

/// The state of one search. Approximations are numbered from 1, as the paper's equations are.
pub(super) struct LoopSearch<'l> {
    pub each: &'l Loop,
    /// The loop goes on while this holds. It is the guard, unless only a jump can end the loop.
    pub guard: Term,
    /// What must hold at the loop's head when it does not go on.
    pub post: Term,
    pub assigned: Vec<Name>,
    pub variables: Variables,
    /// The successive values of the paper's P.
    pub approximations: Vec<Term>,
    /// The paper's φ: the numbers of the approximations that have been taken through the body.
    pub history: Vec<usize>,
    /// The first assigned variable that generalisation removed, and the step where it did.
    pub lost: Option<(Name, Option<u32>)>,
    delays: u32,
}

impl LoopSearch<'_> {
    pub fn get(&self, number: usize) -> &Term {
        &self.approximations[number - 1]
    }

    pub fn latest(&self) -> &Term {
        self.get(self.approximations.len())
    }

    /// An assigned variable that matters at the exit, and that both terms have but not their generalisation.
    fn loses(&self, alignment: &Alignment) -> Option<&Name> {
        let common = alignment.preview().term;
        let is_lost = |name: &&Name| {
            alignment.sides.iter().all(|side| side.mentions(name)) && !common.mentions(name)
        };
        self.assigned
            .iter()
            .filter(|name| self.get(1).mentions(name))
            .find(is_lost)
    }
}

impl Paper<'_, '_> {
    /// Approximates until one assertion is a renaming of an earlier one: the putative invariant.
    pub(super) fn approximate<'l>(
        &mut self,
        each: &'l Loop,
        post: &Term,
        exits: &Exits<Term>,
    ) -> Attempt<LoopSearch<'l>> {
        let program = self.session.program;
        let names = program
            .definitions
            .iter()
            .map(|definition| definition.name.clone());
        let mut search = LoopSearch {
            each,
            guard: each.guard.clone(),
            post: post.clone(),
            assigned: each.body.assigned(),
            variables: Variables::avoiding(
                program
                    .names()
                    .into_iter()
                    .chain(post.free_variables())
                    .chain(names),
            ),
            approximations: Vec::new(),
            history: Vec::new(),
            lost: None,
            delays: 0,
        };
        let outcome = self.iterate(&mut search, exits);
        for (name, colour) in search.variables.colours() {
            self.session.trace.colour(name, colour);
        }
        let findings = &mut self.session.loops[each.index];
        *findings = LoopFindings {
            approximations: search.approximations.clone(),
            putative: outcome.is_ok().then(|| search.latest().clone()),
            solutions: Vec::new(),
            proposals: core::mem::take(&mut findings.proposals),
        };
        outcome.map(|()| search)
    }

    fn iterate(&mut self, search: &mut LoopSearch, exits: &Exits<Term>) -> Attempt<()> {
        let mut next = self.exit(search, exits)?;
        loop {
            self.session.trace.approximation(|| formula(&next));
            search.approximations.push(next);
            let number = search.approximations.len();
            self.session.trace.position.approximation = Some(number as u32);

            let is_open = |name: &Name| search.variables.contains(name);
            let mut earlier = search.history.iter().rev();
            if let Some((earlier, theta)) = earlier.find_map(|&earlier| {
                Some((
                    earlier,
                    renaming(search.get(earlier), search.latest(), &is_open)?,
                ))
            }) {
                self.session
                    .trace
                    .record(|| steps::renaming(search, earlier, &theta));
                return Ok(());
            }
            if number == MOST_APPROXIMATIONS {
                let reason = text![format!(
                    "No assertion repeated within {MOST_APPROXIMATIONS} approximations."
                )];
                return Err(Failure::new(reason, Some(search.each.head)));
            }

            let partner = self.find_embedded(search);
            self.session.trace.position.approximation = Some(number as u32 + 1);
            next = match partner {
                Some((earlier, alignment)) => self.generalise(
                    search,
                    &alignment,
                    [format!("({earlier})"), format!("({number})")],
                ),
                None => {
                    search.history.push(number);
                    self.step_back(search)?
                }
            };
        }
    }

    /// The first approximation: the guard is false and the postcondition true.
    fn exit(&mut self, search: &mut LoopSearch, exits: &Exits<Term>) -> Attempt<Term> {
        let each = search.each;
        let mut ending = Term::not(each.guard.clone());
        if each.guard.as_bool() == Some(true) && is_left_early(each) {
            let paused = self.session.trace.pause();
            let leaving = self.leaving_paths(search, exits);
            self.session.trace.resume(paused);
            if let Some(first) = leaving?.into_iter().next() {
                ending = Term::conjunction(first.conditions);
                (search.guard, search.post) = (ending.negated(), first.assertion);
            }
        }
        if self.session.program.numbers == Numbers::Integers {
            search.post = self.simplifier(each).without_constant_tests(&search.post);
        }
        let assertion = Term::binary(Op::And, ending, search.post.clone());
        self.require_room(each, &assertion)?;
        self.session.trace.position.approximation = Some(1);
        let known = &self.backgrounds[each.index].known;
        self.session
            .trace
            .record(|| steps::exit(search, known, &assertion));
        let exit = self
            .simplify(search, None, &[Path::ending_in(&assertion)])
            .remove(0);
        self.session
            .trace
            .growth(growth(0, assertion.size(), &exit));
        Ok(exit)
    }

    /// The most recent approximation in φ that is embedded in the latest, unless it is better to go on.
    fn find_embedded(&mut self, search: &mut LoopSearch) -> Option<(usize, Alignment)> {
        if search.history.is_empty() {
            return None;
        }
        // Collecting folds constants, so only then can numerals grow.
        let mut embedder = Embedder::new(if self.tactics.collect {
            Numerals::Chains
        } else {
            Numerals::Atoms
        });
        let latest = search.latest();
        let found = search
            .history
            .iter()
            .rev()
            .copied()
            .find(|&earlier| embedder.couples(search.get(earlier), latest));
        let _ = self.budget.spend(2 * embedder.take_work());
        let found = found.map(|earlier| (earlier, Alignment::of(search.get(earlier), latest)));
        let objection = found.as_ref().and_then(|(earlier, alignment)| {
            let common = alignment.preview();
            let is_open =
                |name: &Name| search.variables.contains(name) || common.variables.contains(name);
            if renaming(&common.term, latest, &is_open).is_some() {
                return Some(steps::Objection::NoProgress);
            }
            // The first approximation speaks of no iteration, so it cannot show how one grows.
            let may_wait = *earlier == 1 || self.tactics.delay;
            let lost = search
                .loses(alignment)
                .filter(|_| may_wait && search.delays < MOST_DELAYS);
            lost.cloned().map(steps::Objection::Loses)
        });
        let embedded = found.as_ref().map(|(earlier, _)| *earlier);
        let numerals = embedder.numerals();
        self.session
            .trace
            .record(|| steps::embedding(search, embedded, numerals, objection.as_ref()));
        search.delays += u32::from(matches!(objection, Some(steps::Objection::Loses(_))));
        found.filter(|_| objection.is_none())
    }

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

    /// What must hold one iteration before the latest approximation does.
    fn step_back(&mut self, search: &mut LoopSearch) -> Attempt<Term> {
        let (guard, latest) = (&search.each.guard, search.latest().clone());
        let paths = self.paths(search, &latest)?;
        let raw = paths
            .iter()
            .map(|path| path.conjunction(Some(guard)).size())
            .sum();
        let simplified = self.simplify(search, Some(guard), &paths);
        let mut possible = (1..)
            .zip(simplified)
            .filter(|(_, assertion)| assertion.as_bool() != Some(false));
        let (first, mut common) = possible.next().unwrap_or((0, Term::truth(false)));
        let mut label = format!("path {first}");
        for (number, assertion) in possible {
            if assertion != common {
                let labels = [label, format!("path {number}")];
                common = self.generalise(search, &Alignment::of(&common, &assertion), labels);
            }
            label = format!("paths {first} to {number}");
        }
        self.session
            .trace
            .growth(growth(search.history.len() as u32, raw, &common));
        Ok(common)
    }

    /// Simplifies each path together with the guard, as one step.
    pub(super) fn simplify(
        &mut self,
        search: &LoopSearch,
        guard: Option<&Term>,
        paths: &[Path],
    ) -> Vec<Term> {
        let collected = if self.tactics.collect {
            &search.assigned[..]
        } else {
            &[]
        };
        let mut results = Vec::new();
        for path in paths {
            let mut simplifier = self.simplifier(search.each).collecting(collected);
            let simplified = simplifier.simplify(&path.conjunction(guard));
            results.push((simplifier, simplified));
        }
        // Explaining must not use up the search's budget, or a run would differ when it is watched.
        let spare = Budget::new(200_000);
        let explainer = Simplifier::new(self.session.prover, &spare)
            .knowing(&self.backgrounds[search.each.index].known);
        self.session
            .trace
            .record(|| steps::simplification(search, guard, paths, &results, explainer));
        results
            .into_iter()
            .map(|(_, simplified)| simplified)
            .collect()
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
                assertion.size()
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

fn growth(iteration: u32, raw_size: u64, simplified: &Term) -> Growth {
    // All paths are generalised into one conjunction, which is a single clause.
    Growth {
        iteration,
        raw_size,
        simplified_size: simplified.size(),
        clauses: 1,
    }
}
