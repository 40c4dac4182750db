//! Weakens guesses until they are invariants (Flanagan and Leino, 2001), and then drops those that
//! a proof can do without.

use super::guesses::Ladder;
use super::limits::STEPS_PER_GUESS;
use super::turns::{ask, value_under};
use crate::budget::Budget;
use crate::eval::Value;
use crate::hoare::{Obligation, Target, obligations};
use crate::prelude::*;
use crate::program::{Program, Role};
use crate::prover::{Answer, Prover};
use crate::term::Term;

/// Ladders, each with its loop's index. What they claim is their tops.
pub(super) type Guesses = Vec<(usize, Ladder)>;

/// Each loop's invariant: its part of the base, and its guesses.
pub(super) fn joined(base: &[Term], guesses: &Guesses) -> Vec<Term> {
    let join = |(index, base): (usize, &Term)| {
        let own = guesses.iter().filter(|(owner, _)| *owner == index);
        let all = base.conjuncts().into_iter();
        Term::conjunction(distinct(
            all.chain(own.filter_map(|(_, ladder)| ladder.first().cloned())),
        ))
    };
    base.iter().enumerate().map(join).collect()
}

/// The strongest guesses that hold on entry and are kept, given the base. Those of the loop
/// `entered` are taken to hold on entry.
pub(super) fn sift(
    program: &Program,
    base: &[Term],
    mut ladders: Guesses,
    entered: Option<usize>,
    prover: &Prover,
    budget: &Budget,
) -> Option<Guesses> {
    loop {
        let mut is_settled = true;
        for obligation in obligations(program, &joined(base, &ladders)) {
            budget.spend(20 + obligation.hypotheses.len() as u64).ok()?;
            let index = match obligation.target {
                _ if obligation.role == Role::Given => continue,
                Target::Entry(index) if Some(index) != entered => index,
                Target::Preservation(index) => index,
                Target::Entry(_) | Target::Assertion => continue,
            };
            let own = ladders.iter_mut().filter(|(owner, _)| *owner == index);
            let mut own = Vec::from_iter(own.map(|(_, ladder)| ladder));
            is_settled &= !weaken(&mut own, &obligation, prover, budget);
        }
        ladders.retain(|(_, ladder)| !ladder.is_empty());
        if is_settled {
            return Some(ladders);
        }
    }
}

/// Steps down the ladders until the obligation holds of their tops, and says whether it had to.
fn weaken(
    ladders: &mut [&mut Ladder],
    obligation: &Obligation,
    prover: &Prover,
    budget: &Budget,
) -> bool {
    let size = |ladders: &[&mut Ladder]| ladders.iter().map(|it| it.len()).sum::<usize>();
    let first = size(ladders);
    let read = |guess: &Term| guess.substitute(&obligation.after);
    while !budget.is_exhausted() {
        let before = size(ladders);
        let tops = ladders.iter().filter_map(|ladder| ladder.first());
        let goal = Term::conjunction(tops.map(read));
        match ask(prover, &obligation.hypotheses, &goal, budget) {
            Answer::Valid(_) => break,
            Answer::Invalid(model) => {
                let value = |guess: &Term| value_under(&model, &read(guess), prover, budget);
                for ladder in ladders.iter_mut() {
                    let is_false = |guess: &&Term| value(guess) != Some(Value::Truth(true));
                    let broken = ladder.iter().take_while(is_false).count();
                    ladder.drain(..broken);
                }
            }
            Answer::Open => {}
        }
        if size(ladders) < before {
            continue;
        }
        for ladder in ladders.iter_mut() {
            let share = budget.share(STEPS_PER_GUESS);
            let fails =
                |it: &&Term| !ask(prover, &obligation.hypotheses, &read(it), &share).is_valid();
            let broken = ladder.iter().take_while(fails).count();
            ladder.drain(..broken);
        }
        break;
    }
    size(ladders) < first
}

/// Drops what `proves` can do without, the last first and in large groups before small ones, and
/// then weakens what is left.
pub(super) fn needed(mut guesses: Guesses, proves: &dyn Fn(&Guesses) -> bool) -> Guesses {
    // A guess may be needed only by one that goes after it, so there is a second pass.
    for mut group in [guesses.len(), 1] {
        let mut end = guesses.len();
        while end > 0 {
            let start = end.saturating_sub(group);
            let fewer = [&guesses[..start], &guesses[end..]].concat();
            match (proves(&fewer), end - start) {
                (true, size) => (guesses, end, group) = (fewer, start, size),
                (false, 1) => (end, group) = (start, (start / 2).max(1)),
                (false, size) => group = size / 2,
            }
        }
    }
    for place in 0..guesses.len() {
        for rung in (1..guesses[place].1.len()).rev() {
            let mut weaker = guesses.clone();
            weaker[place].1.drain(..rung);
            if proves(&weaker) {
                guesses = weaker;
                break;
            }
        }
    }
    guesses
}
