//! The questions that are asked about one loop.

use super::Deriving;
use super::course::Course;
use super::entry::is_symbol;
use super::turns::Turn;
use crate::budget::Budget;
use crate::hoare::Obligation;
use crate::prelude::*;
use crate::prover::{Answer, Effort, Prover};
use crate::term::{Head, Name, Substitution, Term};

/// What is not settled this quickly is left to the checker.
const STEPS_PER_QUESTION: u64 = 12_000;
const STEPS_WITH_CALLS: u64 = 48_000;

/// How a question came out, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reply {
    No,
    Perhaps,
    Yes,
}

/// A loop's head, with all that is known there.
pub(super) struct Scene<'s, 'a> {
    pub course: &'s Course<'a>,
    pub prover: &'a Prover,
    budget: &'a Budget<'a>,
    entry: Obligation,
    /// The variables' values on any visit, in the symbols of `entry`.
    head: Substitution,
    /// The invariant so far.
    pub known: Vec<Term>,
}

impl<'a> Deriving<'a> {
    pub(super) fn scene(&self, index: usize) -> Scene<'_, 'a> {
        let (course, invariants) = (&self.loops[index], self.invariants());
        let mut entry = self.entries(&invariants).swap_remove(index);
        let mut head = entry.after.clone();
        for name in &course.moving {
            let now = Term::var(&name.respelt(&format!("{name}#head")));
            if course.each.body.only_stores_into(name) {
                let before = Term::length(Term::var(name).substitute(&entry.after));
                entry
                    .hypotheses
                    .push(Term::length(now.clone()).equals(&before));
            }
            head.insert(name.clone(), now);
        }
        Scene {
            course,
            prover: self.prover,
            budget: self.budget,
            entry,
            head,
            known: [course.each.given.clone(), invariants[index].conjuncts()].concat(),
        }
    }
}

impl Scene<'_, '_> {
    pub fn follows(&self, premises: &[Term], claim: &Term) -> Reply {
        let mut hypotheses = self.entry.hypotheses.clone();
        hypotheses.extend((self.known.iter().chain(premises)).map(|it| it.substitute(&self.head)));
        self.ask(&hypotheses, &claim.substitute(&self.head))
    }

    /// What another loop has left behind is not known until that loop has its invariant.
    pub fn holds_on_entry(&self, claim: &Term) -> bool {
        let claim = claim.substitute(&self.entry.after);
        claim.free_variables().iter().any(is_symbol)
            || self.ask(&self.entry.hypotheses, &claim) == Reply::Yes
    }

    /// Whether every turn keeps the claim; and if one does not, that turn.
    pub fn keeps(&self, claim: &Term) -> (Reply, Option<&Turn>) {
        let mut worst = Reply::Yes;
        for turn in &self.course.turns {
            let needed = turn.read(claim);
            if needed == *claim {
                continue;
            }
            let premises = [self.premises(turn), vec![claim.clone()]].concat();
            let is_obscure = |name: &Name| self.course.obscure.contains(name);
            match self.follows(&premises, &needed) {
                // The inner loop will be asked to keep it.
                Reply::No if needed.free_variables().iter().any(is_obscure) => {
                    worst = Reply::Perhaps
                }
                Reply::No => return (Reply::No, Some(turn)),
                reply => worst = worst.min(reply),
            }
        }
        (worst, None)
    }

    pub fn premises(&self, turn: &Turn) -> Vec<Term> {
        [&self.course.guards[..], &turn.tests, &turn.assumed].concat()
    }

    fn ask(&self, hypotheses: &[Term], claim: &Term) -> Reply {
        if self.budget.is_exhausted() {
            return Reply::No;
        }
        let calls = claim.contains(|part| matches!(part.head(), Head::Call(_)));
        let share = self.budget.share(if calls {
            STEPS_WITH_CALLS
        } else {
            STEPS_PER_QUESTION
        });
        match self
            .prover
            .prove(hypotheses, claim, Effort::Algebra, &share)
        {
            Answer::Valid(_) => Reply::Yes,
            Answer::Open => Reply::Perhaps,
            Answer::Invalid(_) => Reply::No,
        }
    }
}
