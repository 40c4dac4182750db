//! Distillation for the simplifier, which wants no new functions.

use super::drive::Driver;
use super::read_back::read_back;
use super::{Level, Operators, Reducer, Rules, graph};
use crate::budget::Budget;
use crate::prelude::*;
use crate::term::{Definitions, Head, Name, Op, Term};

/// The most steps spent on driving one term.
const DRIVING_STEPS: u64 = 60_000;

/// An equal term over the same definitions and operators that leaves less to evaluate, if
/// distillation finds one: `double (Succ x)` gives `double x + 2`.
pub(crate) fn simplify(
    term: &Term,
    prelude: &Rules,
    definitions: &Definitions,
    budget: &Budget,
) -> Option<Term> {
    if weight(term) == 0 || term.has_loose_variables() || super::is_unwieldy(term) {
        return None;
    }
    let used = definitions.reachable_from(term);
    let functions: Vec<Name> = used.iter().cloned().collect();
    let called = Vec::from_iter(definitions.iter().filter(|it| used.contains(&it.name)));
    if !super::is_over_naturals(term, called.iter().copied()) {
        return None;
    }
    let rules = prelude.with(&called, budget);
    let mut reducer = Reducer::new(rules.clone(), Operators::Kept, budget);
    let reduced = reduce_parts(term, &mut reducer);
    let driven = drive(term, &functions, &rules, &budget.share(DRIVING_STEPS));
    (reduced.into_iter().chain(driven))
        .map(|candidate| with_sums(&candidate))
        .filter(|candidate| {
            weight(candidate) < weight(term) && candidate.size() <= 3 * term.size() + 8
        })
        .min_by_key(|candidate| (weight(candidate), candidate.size()))
}

/// Reduces the calls, applications and cases, and leaves the operators around them as written.
fn reduce_parts(term: &Term, reducer: &mut Reducer) -> Option<Term> {
    if is_functional(term) {
        return reducer.normalise(term).ok();
    }
    let args = term.args().iter().map(|arg| reduce_parts(arg, reducer));
    Some(term.with_args(args.collect::<Option<_>>()?))
}

fn drive(term: &Term, functions: &[Name], rules: &Rules, budget: &Budget) -> Option<Term> {
    let driven = Driver::new(rules, term, false, budget)
        .transform(term, Level::One)
        .ok()?;
    let read = read_back(&driven.graph, term, functions, rules, budget).ok()?;
    let has_cases = read.contains(|part| matches!(part.head(), Head::Case(_)));
    (!graph::has_loops(&read) && !has_cases).then_some(read)
}

fn is_functional(term: &Term) -> bool {
    matches!(
        term.head(),
        Head::Call(_) | Head::Apply | Head::Lambda(_) | Head::Case(_)
    )
}

/// How much of the term lies under calls, applications and cases.
fn weight(term: &Term) -> u64 {
    let mut weight = 0u64;
    term.visit(|part| weight = weight.saturating_add(u64::from(is_functional(part)) * part.size()));
    weight
}

/// Writes `Succ (Succ x)` as `x + 2`.
fn with_sums(term: &Term) -> Term {
    let (mut base, mut count) = (term, 0u32);
    while let (Head::Succ, [inner]) = base.view() {
        (base, count) = (inner, count + 1);
    }
    let base = base.map_args(with_sums);
    match base.as_num() {
        _ if count == 0 => base,
        Some(value) => Term::num(value + count),
        None => Term::binary(Op::Add, base, Term::num(count)),
    }
}
