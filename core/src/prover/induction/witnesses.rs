//! Finds terms for the quantifiers whose values a proof may choose.

use super::samples;
use super::schemes::plus;
use super::sequent::{map_quantifiers, numbers, skolemised};
use crate::budget::Budget;
use crate::eval::State;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Name, Op, Sort, Term};

const MOST_CHOICES: usize = 3;
const MOST_CANDIDATES: usize = 500;
/// How many candidates are tried in groups, and the largest group.
const GROUPED: usize = 40;
const LARGEST_GROUP: usize = 3;

/// A statement with terms in place of one quantifier. It implies the statement that it came from.
pub(super) struct Choice {
    pub variable: Name,
    /// In every state one of these will do.
    pub values: Vec<Term>,
    pub is_existential: bool,
    pub statement: Term,
}

/// The most promising choices for the first quantifier that is open to choice.
pub(super) fn choices(statement: &Term, prover: &Prover, budget: &Budget) -> Vec<Choice> {
    let definitions = prover.definitions();
    let hole = Name::new("#witness");
    let Some(open) = choose(statement, &[Term::var(&hole)]) else {
        return Vec::new();
    };
    let trial = skolemised(&open.statement);
    let mut variables = trial.free_variables();
    variables.retain(|name| *name != hole);
    let mut states: Vec<State> = samples::states(&variables, 120).collect();
    let works = |candidate: &Term, state: &State| {
        let mut state = state.clone();
        let Some(value) = samples::value(candidate, &state, definitions, budget) else {
            return false;
        };
        state.insert(hole.clone(), value.into());
        samples::holds(&trial, &state, definitions, budget) == Some(true)
    };
    let mut candidates = candidates(statement);
    if open.variable.sort() == Sort::Nat {
        candidates.retain(|candidate| prover.is_natural(candidate));
    }
    let mut groups = Vec::new();
    for candidate in &candidates {
        match states.iter().position(|state| !works(candidate, state)) {
            // A state that defeats one candidate is likely to defeat the next.
            Some(place) => states[..=place].rotate_right(1),
            None => groups.push(vec![candidate.clone()]),
        }
        if groups.len() == MOST_CHOICES || budget.is_exhausted() {
            break;
        }
    }
    if groups.is_empty() {
        let mut group = Vec::new();
        while group.len() < LARGEST_GROUP && !states.is_empty() {
            let failures = |it: &&Term| states.iter().filter(|state| !works(it, state)).count();
            let Some(best) = candidates.iter().take(GROUPED).min_by_key(failures) else {
                break;
            };
            states.retain(|state| !works(best, state));
            group.push(best.clone());
        }
        groups.extend(states.is_empty().then_some(group));
    }
    groups
        .iter()
        .filter_map(|values| choose(statement, values))
        .collect()
}

fn choose(statement: &Term, values: &[Term]) -> Option<Choice> {
    let mut chosen = None;
    let statement = map_quantifiers(statement, true, &mut |quantifier, _| {
        if !quantifier.is_chosen || chosen.is_some() {
            return None;
        }
        chosen = Some((quantifier.hint.clone(), quantifier.join == Op::Or));
        Term::chain(
            quantifier.join,
            values.iter().map(|value| quantifier.body.open(value)),
        )
    });
    chosen.map(|(variable, is_existential)| Choice {
        variable,
        values: values.to_vec(),
        is_existential,
        statement,
    })
}

/// The numbers that the statement speaks of and small combinations of them, simplest first.
fn candidates(statement: &Term) -> Vec<Term> {
    let mut parts = numbers(statement);
    parts.arrange_by(Term::size);
    let (mut numerals, mut parts): (Vec<_>, Vec<_>) =
        parts.into_iter().partition(|it| it.as_num().is_some());
    parts.truncate(12);
    numerals.retain(|it| *it != Term::zero() && *it != Term::one());
    numerals.truncate(4);
    let mut list = vec![Term::zero(), Term::one()];
    list.extend(parts.iter().chain(&numerals).cloned());
    list.extend(parts.iter().map(|part| plus(part, 1)));
    list.extend(
        parts
            .iter()
            .map(|part| Term::binary(Op::Monus, part.clone(), Term::one())),
    );
    numerals.push(Term::num(2u8));
    let mut combined = Vec::new();
    for op in [Op::Div, Op::Mod, Op::Monus, Op::Add, Op::Mul] {
        for left in &parts {
            for right in numerals.iter().chain(&parts) {
                combined.push(Term::binary(op, left.clone(), right.clone()));
            }
        }
    }
    // Off by one is common: `b - a - 1` for a gap, `n / 2 + 1` for a bound.
    for near in combined.clone().into_iter().filter(|it| it.size() == 3) {
        combined.extend([plus(&near, 1), Term::binary(Op::Monus, near, Term::one())]);
    }
    combined.arrange_by(Term::size);
    let quotients = parts.iter().rev().flat_map(|part| {
        (numerals.iter()).map(|numeral| Term::binary(Op::Div, part.clone(), numeral.clone()))
    });
    combined.truncate(MOST_CANDIDATES);
    let mut seen = Set::new();
    (list.into_iter().chain(combined).chain(quotients))
        .filter(|it| seen.insert(it.clone()))
        .collect()
}
