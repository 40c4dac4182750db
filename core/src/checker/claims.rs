//! Obligations as a person would write them.

use crate::hoare::{Obligation, variable_of};
use crate::prelude::*;
use crate::program::Program;
use crate::report::{Claim, formula};
use crate::term::{Name, Op, Sort, Substitution, Term};

const MOST_HYPOTHESES: usize = 24;
/// A larger fact is shown folded anyway.
const LARGEST_RESPELT: u64 = 400;

pub(crate) fn claim(program: &Program, obligation: &Obligation) -> Claim {
    let mut facts = relevant(&obligation.hypotheses, obligation.goal.free_variables());
    facts.push(obligation.goal.clone());
    let mut hypotheses: Vec<_> = readable(program, &facts, &obligation.before)
        .iter()
        .map(formula)
        .collect();
    let goal = hypotheses.pop().expect("the goal was pushed");
    Claim { hypotheses, goal }
}

/// The latest of the facts that are linked to these symbols, leaving out those that say nothing.
pub(super) fn relevant(facts: &[Term], symbols: Vec<Name>) -> Vec<Term> {
    let mut linked: Set<Name> = symbols.into_iter().collect();
    let recent = &facts[facts.len().saturating_sub(4 * MOST_HYPOTHESES)..];
    let symbols: Vec<Vec<Name>> = recent.iter().map(Term::free_variables).collect();
    // Against a goal with no variables, such as False, any fact may count.
    let mut kept = vec![linked.is_empty(); recent.len()];
    while let Some(place) = (0..recent.len()).find(|&place| {
        !kept[place]
            && (symbols[place].is_empty()
                || symbols[place].iter().any(|name| linked.contains(name)))
    }) {
        kept[place] = true;
        linked.extend(symbols[place].iter().cloned());
    }
    let says_nothing = |fact: &Term| {
        matches!(fact.as_binary(), Some((Op::Ge, high, low))
            if *low == Term::zero() && high.is_over_naturals())
    };
    let facts: Vec<Term> = (recent.iter().zip(kept))
        .filter(|(fact, kept)| *kept && !says_nothing(fact))
        .map(|(fact, _)| fact.clone())
        .collect();
    facts[facts.len().saturating_sub(MOST_HYPOTHESES)..].to_vec()
}

/// Names the symbols: what a variable holds in `present` goes by its name, and any other value
/// that it has held by that name with a number.
pub(super) fn readable(program: &Program, terms: &[Term], present: &Substitution) -> Vec<Term> {
    let mut taken: Set<Name> = program.names().into_iter().collect();
    let mut names = Substitution::new();
    for symbol in terms.iter().flat_map(Term::free_variables) {
        if names.contains_key(&symbol) {
            continue;
        }
        let variable = variable_of(&symbol);
        let is_present = present
            .get(&variable)
            .map_or(symbol == variable, |value| value.as_var() == Some(&symbol));
        let numbered = (0..).map(|number| variable.respelt(&format!("{variable}{number}")));
        let name = match is_present {
            true => variable.clone(),
            false => numbered
                .into_iter()
                .find(|name| !taken.contains(name))
                .expect("numbers do not end"),
        };
        names.insert(symbol, Term::var(&name));
        taken.insert(name);
    }
    terms
        .iter()
        .map(|term| with_iff(&term.substitute(&names)))
        .collect()
}

/// The equations that define symbols use `=` even between truth values.
fn with_iff(fact: &Term) -> Term {
    match fact.as_binary() {
        Some((Op::Eq, left, right)) if left.sort() == Sort::Bool => {
            Term::binary(Op::Iff, left.clone(), right.clone())
        }
        Some((Op::And | Op::Implies, ..)) if fact.size() < LARGEST_RESPELT => {
            fact.map_args(with_iff)
        }
        _ => fact.clone(),
    }
}
