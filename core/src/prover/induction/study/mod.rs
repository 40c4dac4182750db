//! Finds lemmas about the user's functions. They are guessed from values, and kept only once proved.
//!
//! They depend on the definitions alone, so they are found once, when first needed, in a fixed
//! order and under a budget of their own.

mod as_fold;
mod closed_form;
mod conjectures;
mod fit;

use super::lemmas::{Lemma, about, groundwork};
use super::samples;
use super::search::Induction;
use super::sequent::{Sequent, calls};
use crate::budget::Budget;
use crate::distiller::Process;
use crate::prelude::*;
use crate::prover::Prover;
use crate::prover::limits::{STEPS_PER_CONJECTURE, STEPS_TO_STUDY_ALL, STEPS_TO_STUDY_GROUP};
use crate::term::{Head, Name, Op, Term};
use conjectures::{Conjecture, Subject};
use core::cell::{Cell, RefCell};

/// How far a prover has got with its functions.
#[derive(Default)]
pub(crate) struct Studies {
    /// The groups whose study has begun, by place.
    begun: RefCell<Set<usize>>,
    spent: Cell<u64>,
}

/// Studies the functions that a term can call, after those before them in the order.
pub(crate) fn study(prover: &Prover, term: &Term) {
    let mut called = prover.definitions().reachable_from(term);
    called.retain(|function| prover.is_recursive(function) && prover.trusts(function));
    if called.is_empty() {
        return;
    }
    let Studies { begun, spent } = &prover.studies;
    let groups = &groundwork(prover).groups;
    let is_called = |group: &Vec<Name>| group.iter().any(|function| called.contains(function));
    let count = groups
        .iter()
        .rposition(is_called)
        .map_or(0, |last| last + 1);
    for (place, group) in groups[..count].iter().enumerate() {
        if prover.trusts(&group[0]) && begun.borrow_mut().insert(place) {
            let allowed = STEPS_TO_STUDY_GROUP.min(STEPS_TO_STUDY_ALL - spent.get());
            let budget = Budget::new(allowed);
            study_group(prover, group, &groups[..place].concat(), &budget);
            spent.set(STEPS_TO_STUDY_ALL.min(spent.get() + allowed - budget.left()));
        }
    }
}

fn study_group(prover: &Prover, group: &[Name], earlier: &[Name], budget: &Budget) {
    if let [only] = group {
        study_as_fold(prover, only, budget);
    }
    let mut relatives = earlier.to_vec();
    relatives.retain(|name| {
        !prover.untrusted().contains(name)
            && !about(prover, name).iter().any(|it| it.is_closed_form())
    });
    let subjects = Subject::of_group(prover, group, budget);
    // These come first, since rewriting an accumulator away would get in the way of their proofs.
    for subject in &subjects {
        keep_first(
            prover,
            subject,
            subject.last_steps().unwrap_or_default(),
            budget,
        );
    }
    let guesses: Vec<_> = subjects
        .iter()
        .map(|subject| subject.definition(&relatives))
        .collect();
    for (subject, guess) in subjects.iter().zip(guesses) {
        let process = guess.as_ref().and_then(|it| attempt(prover, it, budget));
        if let Some((statement, process)) = guess.zip(process) {
            let is_own = |call: &&Term| call.head() == subject.call.head();
            let is_complete = *statement.head() != Head::Op(Op::Implies)
                && calls(&statement).iter().filter(is_own).count() == 1;
            let subjects = vec![subject.call.clone()];
            let proved = Conjecture {
                statement,
                subjects,
            };
            keep_widest(prover, subject, proved, process, budget);
            if is_complete {
                continue;
            }
        }
        for alternatives in subject.properties() {
            keep_first(prover, subject, alternatives, budget);
        }
    }
}

fn study_as_fold(prover: &Prover, function: &Name, budget: &Budget) -> Option<()> {
    let definitions = prover.definitions();
    let definition = definitions
        .get(function)
        .filter(|it| it.body.has_arrays())?;
    function.sort().is_number().then_some(())?;
    let mut guesses = as_fold::conjectures(definition)?.into_iter();
    let (process, statement) = guesses.find_map(|guess| {
        samples::refute(&guess, definitions, budget)
            .is_none()
            .then_some(())?;
        Some((attempt(prover, &guess, budget)?, guess))
    })?;
    let subjects = vec![Sequent::of(&statement).goal.args()[0].clone()];
    keep(
        prover,
        Conjecture {
            statement,
            subjects,
        },
        process,
    );
    Some(())
}

/// Keeps the first of the conjectures that can be proved.
fn keep_first(prover: &Prover, subject: &Subject, conjectures: Vec<Conjecture>, budget: &Budget) {
    for conjecture in conjectures.into_iter().filter(|it| subject.bears_out(it)) {
        if let Some(process) = attempt(prover, &conjecture.statement, budget) {
            return keep_widest(prover, subject, conjecture, process, budget);
        }
    }
}

fn attempt(prover: &Prover, conjecture: &Term, budget: &Budget) -> Option<Process> {
    let share = budget.share(STEPS_PER_CONJECTURE);
    Some(Induction::new(prover, &share).prove(conjecture)?.process)
}

/// Keeps what was proved, or better what it says for integers that the recursion only carries along.
fn keep_widest(
    prover: &Prover,
    subject: &Subject,
    proved: Conjecture,
    process: Process,
    budget: &Budget,
) {
    let wider = subject.widened(&proved).filter(|it| subject.bears_out(it));
    let wider = wider.and_then(|it| Some((attempt(prover, &it.statement, budget)?, it)));
    let (process, proved) = wider.unwrap_or((process, proved));
    keep(prover, proved, process);
}

fn keep(prover: &Prover, proved: Conjecture, process: Process) {
    prover.lemmas.add(Lemma {
        statement: proved.statement,
        process,
        subjects: proved.subjects,
    });
}
