//! Makes the invariants that the paper's method found as readable as those of the later stages.

use super::limits::{STEPS_PER_TRIAL, STEPS_TO_TRIM};
use super::narration;
use super::shapes::{as_comparison, is_opaque, tidy, weight};
use crate::budget::Budget;
use crate::checker::{self, Proved};
use crate::methods::Session;
use crate::prelude::*;
use crate::program::Program;
use crate::prover::Effort;
use crate::report::text;
use crate::term::{Head, Numbers, Op, Term};

/// A conjunct larger than this is worth trying to replace.
const LARGEST_PLAIN: u64 = 17;

/// Changes nothing, and records no step, where the invariants are good as they are.
pub(in crate::methods) fn polish(session: &mut Session, proved: Proved, budget: &Budget) -> Proved {
    let proved = trim(session, proved, &budget.share(STEPS_TO_TRIM));
    fold_numerals(session, proved, &budget.share(STEPS_TO_TRIM))
}

/// The first conjunct that was found, not written, and that is worth trying to replace.
pub(in crate::methods) fn clumsy_conjunct(program: &Program, invariants: &[Term]) -> Option<Term> {
    let mut found = added(program, invariants).into_iter().map(|pair| pair.1);
    found.find(|conjunct| is_clumsy(conjunct) || is_shunned(program, conjunct))
}

pub(in crate::methods) fn reading_weight(program: &Program, invariants: &[Term]) -> u64 {
    let penalty = |conjunct: &Term| match is_shunned(program, conjunct) {
        true => 12,
        false if is_clumsy(conjunct) => 4,
        false => 1,
    };
    let conjuncts = invariants.iter().flat_map(Term::conjuncts);
    conjuncts.map(|it| weight(&it) + penalty(&it)).sum()
}

/// The user's own function reads better than a power that the program never writes.
fn is_shunned(program: &Program, conjunct: &Term) -> bool {
    let is_power = |part: &Term| part.head() == &Head::Op(Op::Pow) && is_opaque(part);
    program.numbers == Numbers::Integers
        && !program.definitions.is_empty()
        && conjunct.contains(is_power)
        && !program.terms().iter().any(|term| term.contains(is_power))
}

/// Works out what the paper's method leaves standing, such as `8 + 1`.
fn fold_numerals(session: &mut Session, proved: Proved, budget: &Budget) -> Proved {
    let mut folded = proved.invariants().to_vec();
    for (index, conjunct) in added(session.program, proved.invariants()) {
        folded[index] = folded[index].replace(|part| (*part == conjunct).then(|| tidy(part)));
    }
    if folded == proved.invariants() {
        return proved;
    }
    let Ok(neater) = checker::check(
        session.program,
        &folded,
        session.prover,
        Effort::Algebra,
        budget,
    ) else {
        return proved;
    };
    narration::rewrites(
        session,
        "Work out the numbers",
        proved.invariants(),
        &folded,
        |_, after| {
            text![
                "With the arithmetic on numerals done, the invariant reads ",
                after,
                "."
            ]
        },
    );
    neater
}

/// Drops the conjuncts that the proof can do without, the last first.
fn trim(session: &mut Session, mut proved: Proved, budget: &Budget) -> Proved {
    let original = proved.invariants().to_vec();
    for (index, conjunct) in added(session.program, &original).into_iter().rev() {
        let mut fewer = proved.invariants().to_vec();
        fewer[index] = Term::conjunction(
            fewer[index]
                .conjuncts()
                .into_iter()
                .filter(|other| *other != conjunct),
        );
        let share = budget.share(STEPS_PER_TRIAL);
        if !share.is_exhausted()
            && let Ok(still) = checker::check(
                session.program,
                &fewer,
                session.prover,
                Effort::Algebra,
                &share,
            )
        {
            proved = still;
        }
    }
    narration::rewrites(
        session,
        "Drop what the proof does not need",
        &original,
        proved.invariants(),
        |_, after| {
            text![
                "The requirements can all be proved from ",
                after,
                " alone, so the rest goes."
            ]
        },
    );
    proved
}

/// The conjuncts that the user did not write, each with its loop.
fn added(program: &Program, invariants: &[Term]) -> Vec<(usize, Term)> {
    let mut added = Vec::new();
    for (index, (invariant, written)) in invariants.iter().zip(program.written()).enumerate() {
        let written = written.conjuncts();
        added.extend(
            invariant
                .conjuncts()
                .into_iter()
                .filter(|it| !written.contains(it))
                .map(|it| (index, it)),
        );
    }
    added
}

/// Whether it is long, counts what is left, or has one variable among the summands of a side and on the other side too.
fn is_clumsy(conjunct: &Term) -> bool {
    let is_padded = |(_, left, right): (Op, &Term, &Term)| {
        [(left, right), (right, left)].iter().any(|(side, other)| {
            let summands = side.operands(Op::Add);
            summands.len() > 1
                && summands
                    .iter()
                    .filter_map(Term::as_var)
                    .any(|name| other.mentions(name))
        })
    };
    let differences = |term: &Term| {
        term.subterms(&|part| part.head() == &Head::Op(Op::Sub) && part.as_negation().is_none())
            .len()
    };
    let counts_back =
        matches!(conjunct.as_binary(), Some((Op::Eq, left, _)) if differences(left) > 0);
    counts_back
        || weight(conjunct) > conjunct.size()
        || conjunct.size() > LARGEST_PLAIN
        || as_comparison(conjunct).is_some_and(is_padded)
}
