//! The paper's own parts for its algorithm, each with the step that shows it.

use super::alignment::Alignment;
use super::path::Path;
use super::state::LoopSearch;
use super::{Attempt, Paper, Variables, steps};
use crate::budget::Budget;
use crate::embedding::{Embedder, Numerals};
use crate::generalisation::renaming;
use crate::hoare::{Exits, is_left_early};
use crate::methods::algorithm::{Approximations, Parts, approximate};
use crate::methods::{Failure, LoopFindings};
use crate::prelude::*;
use crate::program::Loop;
use crate::report::{Growth, formula, text};
use crate::simplifier::Simplifier;
use crate::term::{Name, Numbers, Op, Term};

/// The search always ends, but perhaps after more approximations than anyone would read.
const MOST_APPROXIMATIONS: usize = 20;
const MOST_DELAYS: u32 = 3;

struct Searching<'p, 'a, 's, 'l> {
    paper: &'p mut Paper<'a, 's>,
    search: LoopSearch<'l>,
    exits: &'p Exits<Term>,
    delays: u32,
}

impl Parts for Searching<'_, '_, '_, '_> {
    fn first(&mut self) -> Attempt<Term> {
        self.search.exit = self.paper.exit(&mut self.search, self.exits)?;
        Ok(self.search.exit.clone())
    }

    fn folds(&mut self, so_far: &Approximations) -> Attempt<bool> {
        let (trace, search) = (&mut self.paper.session.trace, &self.search);
        trace.approximation(|| formula(so_far.latest()));
        trace.position.approximation = Some(so_far.count() as u32);
        let renamed = |earlier: &Term| {
            renaming(earlier, so_far.latest(), &|name| {
                search.variables.contains(name)
            })
        };
        if let Some(earlier) = so_far.find(&mut |earlier| renamed(earlier).is_some()) {
            let theta = renamed(so_far.get(earlier)).unwrap_or_default();
            trace.record(|| steps::renaming(search.each, so_far, earlier, &theta));
            return Ok(true);
        }
        if so_far.count() == MOST_APPROXIMATIONS {
            let reason =
                format!("No assertion repeated within {MOST_APPROXIMATIONS} approximations.");
            return Err(Failure::new(text![reason], Some(search.each.head)));
        }
        Ok(false)
    }

    /// The most recent, unless it is better to go on.
    fn embedded(&mut self, so_far: &Approximations) -> Option<usize> {
        let mut embedder = Embedder::new(Numerals::Atoms);
        let found = so_far.find(&mut |earlier| embedder.couples(earlier, so_far.latest()));
        let _ = self.paper.budget.spend(2 * embedder.take_work());
        let objection = found.and_then(|earlier| self.objection(so_far, earlier));
        let (trace, each) = (&mut self.paper.session.trace, self.search.each);
        if !so_far.history.is_empty() {
            trace.record(|| {
                steps::embedding(each, so_far, found, Numerals::Atoms, objection.as_ref())
            });
        }
        trace.position.approximation = Some(so_far.count() as u32 + 1);
        self.delays += u32::from(matches!(objection, Some(steps::Objection::Loses(_))));
        found.filter(|_| objection.is_none())
    }

    fn generalise(&mut self, so_far: &Approximations, earlier: usize) -> Term {
        let alignment = Alignment::of(so_far.get(earlier), so_far.latest());
        let labels = [earlier, so_far.count()].map(|number| format!("({number})"));
        self.paper.generalise(&mut self.search, &alignment, labels)
    }

    fn step(&mut self, so_far: &Approximations) -> Attempt<Term> {
        self.paper.step_back(&mut self.search, so_far)
    }
}

impl Searching<'_, '_, '_, '_> {
    fn objection(&self, so_far: &Approximations, earlier: usize) -> Option<steps::Objection> {
        let alignment = Alignment::of(so_far.get(earlier), so_far.latest());
        let common = alignment.preview();
        let is_open =
            |name: &Name| self.search.variables.contains(name) || common.variables.contains(name);
        if renaming(&common.term, so_far.latest(), &is_open).is_some() {
            return Some(steps::Objection::NoProgress);
        }
        // The first approximation speaks of no iteration, so it cannot show how one grows.
        let may_wait = earlier == 1 && self.delays < MOST_DELAYS;
        let lost = self.search.loses(&alignment).filter(|_| may_wait);
        lost.cloned().map(steps::Objection::Loses)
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
        let search = LoopSearch {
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
            exit: Term::truth(true),
            putative: Term::truth(true),
            lost: None,
        };
        let mut so_far = Approximations::default();
        let mut searching = Searching {
            paper: self,
            search,
            exits,
            delays: 0,
        };
        let outcome = approximate(&mut searching, &mut so_far);
        let mut search = searching.search;
        if outcome.is_ok() {
            search.putative = so_far.latest().clone();
        }
        for (name, colour) in search.variables.colours() {
            self.session.trace.colour(name, colour);
        }
        self.session.loops[each.index] = LoopFindings {
            approximations: so_far.all,
            putative: outcome.is_ok().then(|| search.putative.clone()),
            solutions: Vec::new(),
        };
        outcome.map(|()| search)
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

    /// What must hold one iteration before the latest approximation does.
    fn step_back(&mut self, search: &mut LoopSearch, so_far: &Approximations) -> Attempt<Term> {
        let (guard, latest) = (&search.each.guard, so_far.latest());
        let paths = self.paths(search, latest)?;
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
            .growth(growth(so_far.history.len() as u32, raw, &common));
        Ok(common)
    }

    /// Simplifies each path together with the guard, as one step.
    pub(super) fn simplify(
        &mut self,
        search: &LoopSearch,
        guard: Option<&Term>,
        paths: &[Path],
    ) -> Vec<Term> {
        let mut results = Vec::new();
        for path in paths {
            let mut simplifier = self.simplifier(search.each);
            let simplified = simplifier.simplify(&path.conjunction(guard));
            results.push((simplifier, simplified));
        }
        // Explaining must not use up the search's budget, or a run would differ when it is watched.
        let spare = Budget::new(200_000);
        let explainer = Simplifier::new(self.session.prover, &spare)
            .knowing(&self.backgrounds[search.each.index].known);
        let number = self.session.trace.position.approximation.unwrap_or(1);
        self.session
            .trace
            .record(|| steps::simplification(search, number, guard, paths, &results, explainer));
        results
            .into_iter()
            .map(|(_, simplified)| simplified)
            .collect()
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
