//! Keeps those facts that can be proved, and then those that the proof needs.

use super::Deriving;
use super::course::Course;
use super::facts::{Fact, Origin};
use crate::checker::{Proved, check};
use crate::hoare::{Target, obligations};
use crate::methods::{Attempt, Failure};
use crate::prelude::*;
use crate::program::Role;
use crate::prover::{Answer, Effort};
use crate::term::{Head, Op, Term};

/// A bound or a solved recurrence that takes longer to prove is given up.
const STEPS_PER_FACT: u64 = 25_000;
/// What a proof without one conjunct may take, beyond three times what it took with it.
const STEPS_PER_OMISSION: u64 = 30_000;

/// Trimming stops when it has taken as long as this many proofs, and these steps more.
const MOST_TRIALS: u64 = 6;
const STEPS_TO_TRIM: u64 = 300_000;

impl Deriving<'_> {
    /// By loop index: what was written, then the bounds, then the rest.
    pub(super) fn invariants(&self) -> Vec<Term> {
        let invariant = |(written, course): (Term, &Course)| {
            let mut found = in_chains(distinct(
                course.facts.iter().filter_map(Fact::term).cloned(),
            ));
            let written = written.conjuncts();
            found.retain(|conjunct| !written.contains(conjunct));
            Term::conjunction([written, found].concat())
        };
        (self
            .program
            .written()
            .into_iter()
            .zip(&self.loops)
            .map(invariant))
        .collect()
    }

    /// Weakens the facts until all hold on entry and are kept.
    pub(super) fn sift(&mut self) {
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for obligation in obligations(self.program, &self.invariants()) {
                let (Target::Entry(index) | Target::Preservation(index)) = obligation.target else {
                    continue;
                };
                let facts = self.loops[index].facts.iter_mut();
                for fact in facts.filter(|fact| !fact.is_proved && obligation.role != Role::Given) {
                    while let Some(term) = fact.term() {
                        let (known, goal) =
                            (&obligation.hypotheses, term.substitute(&obligation.after));
                        let share = self.budget.share(STEPS_PER_FACT);
                        let follows = || self.prover.proves(known, &goal, Effort::Algebra, &share);
                        if known.contains(&goal) || follows() {
                            break;
                        }
                        (fact.failed, has_changed) = (fact.failed + 1, true);
                    }
                }
                // What follows took the failed facts for granted.
                if has_changed {
                    break;
                }
            }
        }
        let facts = self.loops.iter_mut().flat_map(|course| &mut course.facts);
        facts.for_each(|fact| fact.is_proved = true);
    }

    /// Has the checker judge the invariants, and weakens a fact that it cannot prove.
    pub(super) fn prove(&mut self) -> Attempt<Proved> {
        loop {
            let (invariants, before) = (self.invariants(), self.budget.left());
            let share = self.budget.share(before / 2);
            let open = match check(self.program, &invariants, self.prover, self.effort, &share) {
                Ok(proved) => {
                    self.cost_of_proof = before - self.budget.left();
                    return Ok(proved);
                }
                Err(open) => open,
            };
            // Induction seldom helps unless there is a recursive function to unfold.
            let recurs = |part: &Term| matches!(part.head(), Head::Call(name) if self.prover.is_recursive(name));
            if matches!(&open.failure, Some((conjunct, Answer::Open)) if conjunct.contains(recurs))
                && self.effort != Effort::Full
            {
                self.effort = Effort::Full;
                continue;
            }
            let culprit = match (open.obligation.target, &open.failure) {
                (Target::Entry(index) | Target::Preservation(index), Some((conjunct, _))) => {
                    let is_culprit = |fact: &&mut Fact| {
                        fact.term()
                            .is_some_and(|it| it.conjuncts().contains(conjunct))
                    };
                    self.loops[index].facts.iter_mut().find(is_culprit)
                }
                _ => None,
            };
            match culprit {
                Some(fact) if !self.budget.is_exhausted() => fact.failed += 1,
                _ => return Err(Failure::open(self.program, invariants, &open)),
            }
        }
    }

    /// Leaves out each fact that the proof can do without.
    pub(super) fn trim(&mut self, mut proved: Proved) -> Proved {
        let mut places = Vec::new();
        for (index, course) in self.loops.iter().enumerate() {
            let facts = course.facts.iter().enumerate().rev();
            let spare = facts.filter(|(_, it)| it.term().is_some());
            places.extend(spare.map(|(place, fact)| (fact.origin, index, place)));
        }
        places.arrange_by(|place| place.0);
        // Most bounds are spare, and a proof costs more than a counterexample, so they go together if they can.
        let limit = self
            .budget
            .left()
            .saturating_sub(MOST_TRIALS * self.cost_of_proof + STEPS_TO_TRIM);
        for group in places.chunk_by(|one, other| one.0 == other.0 && one.0 < Origin::Guard) {
            let mut group = group.to_vec();
            group.retain(|&(_, index, place)| !frames_range(place, &self.loops[index]));
            if group.len() == 1 || !self.omit(&group, &mut proved) {
                for place in &group {
                    if self.budget.left() > limit {
                        self.omit(core::slice::from_ref(place), &mut proved);
                    }
                }
            }
        }
        proved
    }

    /// Leaves out these facts, each given by its loop and its place there, if the proof survives.
    fn omit(&mut self, places: &[(Origin, usize, usize)], proved: &mut Proved) -> bool {
        let mut failed = Vec::new();
        for &(_, index, place) in places {
            let fact = &mut self.loops[index].facts[place];
            failed.push(core::mem::replace(&mut fact.failed, usize::MAX));
        }
        let (invariants, before) = (self.invariants(), self.budget.left());
        if invariants == proved.invariants() {
            return true;
        }
        let share = self
            .budget
            .share(3 * self.cost_of_proof + STEPS_PER_OMISSION);
        if let Ok(shorter) = check(self.program, &invariants, self.prover, self.effort, &share) {
            (*proved, self.cost_of_proof) = (shorter, before - self.budget.left());
            return true;
        }
        for (&(_, index, place), failed) in places.iter().zip(failed) {
            self.loops[index].facts[place].failed = failed;
        }
        false
    }
}

/// A range makes sense only inside its array, so its counter is bounded even where the proof can
/// do without.
fn frames_range(place: usize, course: &Course) -> bool {
    let is_range =
        |part: &Term| matches!(part.head(), Head::All(_) | Head::Exists(_) | Head::Fold(..));
    let terms = || course.facts.iter().filter_map(Fact::term);
    let Fact {
        forms,
        failed,
        origin,
        ..
    } = &course.facts[place];
    let is_only_floor = || {
        let counter = &forms[0].args()[1];
        let is_floor = |term: &&Term| ends(term).is_some_and(|(_, high)| high == counter);
        let floors = terms()
            .chain(&course.each.given)
            .flat_map(Term::conjuncts)
            .filter(|it| is_floor(&it));
        course.each.guard.contains(|part| part == counter) && floors.count() == 1
    };
    terms().any(|term| term.has_arrays() && term.contains(is_range))
        && *failed == 0
        && match origin {
            Origin::Guard => true,
            Origin::Sign => is_only_floor(),
            Origin::Bound | Origin::Forwards | Origin::Backwards => false,
        }
}

fn ends(bound: &Term) -> Option<(&Term, &Term)> {
    let (op, low, high) = bound.as_binary()?;
    matches!(op, Op::Le | Op::Lt).then_some((low, high))
}

/// Puts the bounds that open the list into chains, such as `0 <= m /\ m <= i /\ i <= n`.
fn in_chains(mut conjuncts: Vec<Term>) -> Vec<Term> {
    let count = conjuncts.iter().take_while(|it| ends(it).is_some()).count();
    let (rest, mut chained) = (conjuncts.split_off(count), Vec::<Term>::new());
    while !conjuncts.is_empty() {
        let follows = |bound: &Term, other: &Term| bound.args()[0] == other.args()[1];
        let rank = |place: &usize| {
            let bound = &conjuncts[*place];
            let has_to_wait = conjuncts.iter().any(|other| follows(bound, other));
            (
                has_to_wait,
                !chained.last().is_some_and(|last| follows(bound, last)),
            )
        };
        let next = (0..conjuncts.len()).min_by_key(rank).unwrap_or(0);
        chained.push(conjuncts.remove(next));
    }
    [chained, rest].concat()
}
