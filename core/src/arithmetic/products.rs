//! Nonlinear inequalities: a product of sums that are at least 0 is at least 0.

use super::fact::System;
use super::simplex::Simplex;
use super::unknown::Polynomial;
use super::{Fact, Halt, Integer, Monomial, Unknown};
use crate::budget::Budget;
use crate::prelude::*;
use dashu_base::Abs;

const MOST_PRODUCTS: usize = 400;
const MOST_SHIFTS: usize = 16;
/// How many violated products join the linear problem at a time.
const BATCH: usize = 8;

/// Looks for a linear contradiction among the constraints and their products.
pub(super) fn check(mut system: System, budget: &Budget) -> Result<(), Halt> {
    if factors(&system).is_empty() {
        return Ok(());
    }
    while measure_from_bound(&mut system, budget)? {}
    for may_lower in [false, true] {
        let mut shifts = 0;
        while shifts < MOST_SHIFTS && shift(&mut system, may_lower, budget)? {
            shifts += 1;
        }
        if shifts > 0 || !may_lower {
            check_products(&system, budget)?;
        }
    }
    Ok(())
}

fn check_products(system: &System, budget: &Budget) -> Result<(), Halt> {
    let mut simplex = Simplex::default();
    for fact in system.clone().flatten() {
        simplex.assume(&fact, budget)?;
    }
    simplex.check(budget)?;
    let mut products = products(system, budget)?;
    loop {
        budget.spend(products.iter().map(|fact| fact.sum.cost()).sum())?;
        let is_violated = |fact: &mut Fact| simplex.value(&fact.sum).floor() < Integer::ZERO;
        let violated: Vec<Fact> = products.extract_if(.., is_violated).take(BATCH).collect();
        if violated.is_empty() {
            return Ok(());
        }
        for fact in &violated {
            simplex.assume(fact, budget)?;
        }
        simplex.check(budget)?;
    }
}

/// The unknowns that occur in a monomial of degree 2 or more.
pub(super) fn factors(system: &System) -> Set<Unknown> {
    let facts = system.equations.iter().chain(&system.inequalities);
    let monomials = facts.flat_map(|fact| fact.sum.varying());
    let products = monomials.filter(|(monomial, _)| monomial.degree() > 1);
    let factors = products.flat_map(|(monomial, _)| monomial.factors());
    factors.copied().collect()
}

/// Takes some `x >= p`, where `p` has no negative coefficient, and puts `x + p` for `x` everywhere.
/// The new `x` is a natural again, so its monomials carry every product with that inequality.
/// If `may_lower`, then `p` may have a negative constant, and the old `x >= 0` is kept as a constraint.
fn shift(system: &mut System, may_lower: bool, budget: &Budget) -> Result<bool, Halt> {
    let factors = factors(system);
    let candidates = system.inequalities.iter().filter_map(|fact| {
        let (above, below) = fact.sum.sides();
        let [(monomial, factor)] = above.varying() else {
            return None;
        };
        let unknown = *monomial.as_atom().filter(|_| factor.is_one())?;
        let offset = above.constant_part();
        let is_factor = unknown.is_natural && factors.contains(&unknown);
        let helps = is_factor && !below.is_zero() && !below.mentions(&unknown);
        let is_allowed = offset.is_zero()
            || may_lower && below.as_atom().is_some_and(|other| factors.contains(other));
        (helps && is_allowed && below.degree() <= 1)
            .then(|| (below.degree(), unknown, fact, below.plus(-offset)))
    });
    let Some((_, unknown, bound, below)) = candidates.min_by_key(|found| (found.0, found.1)) else {
        return Ok(false);
    };
    let bound = bound.clone();
    let value = &Polynomial::atom(unknown) + &below;
    system
        .inequalities
        .push(Fact::given(Polynomial::atom(unknown)));
    substitute(system, unknown, &value, &bound, budget)?;
    Ok(true)
}

/// Takes a factor `x` of either sign with a bound `x >= p` or `x <= p`, and puts `p + y` or `p - y`
/// for it everywhere, where `y` is a new natural.
fn measure_from_bound(system: &mut System, budget: &Budget) -> Result<bool, Halt> {
    let mut signed = factors(system);
    signed.retain(|factor| !factor.is_natural);
    let mut candidates = Vec::new();
    for fact in system
        .inequalities
        .iter()
        .filter(|fact| fact.sum.degree() == 1)
    {
        for (monomial, sign) in fact.sum.varying() {
            let unknown = monomial.factors()[0];
            if signed.contains(&unknown) && sign.abs().is_one() {
                let others = fact.sum.occurrences().filter(|other| !other.is_natural);
                let merit = (others.count(), fact.sum.varying().len(), !sign.is_one());
                candidates.push((merit, unknown, sign, fact));
            }
        }
    }
    let Some((_, unknown, sign, bound)) = candidates.into_iter().min_by_key(|found| found.0) else {
        return Ok(false);
    };
    let distance = Polynomial::atom(Unknown {
        is_natural: true,
        ..unknown
    });
    let value = &Polynomial::atom(unknown) + &(&distance - &bound.sum).scale(sign);
    let bound = bound.clone();
    substitute(system, unknown, &value, &bound, budget)?;
    Ok(true)
}

/// Changes a variable, where the new one is a natural only because of the bound.
fn substitute(
    system: &mut System,
    unknown: Unknown,
    value: &Polynomial,
    bound: &Fact,
    budget: &Budget,
) -> Result<(), Halt> {
    for fact in system.equations.iter_mut().chain(&mut system.inequalities) {
        budget.spend(2)?;
        if fact.sum.mentions(&unknown) {
            let shifted = (fact.sum).substitute(|other| (*other == unknown).then(|| value.clone()));
            *fact = fact.joined(bound, shifted.ok_or(Halt::Exhausted)?);
            budget.spend(6 * fact.sum.cost())?;
        }
    }
    let tidied = System::tidy(core::mem::take(&mut system.inequalities), budget)?;
    system.equations.extend(tidied.equations);
    system.inequalities = tidied.inequalities;
    system
        .inequalities
        .retain(|fact| !fact.sum.is_non_negative());
    Ok(())
}

/// Products of two constraints, or of one and a monomial, those with the fewest new monomials first.
fn products(system: &System, budget: &Budget) -> Result<Vec<Fact>, Halt> {
    let factors = factors(system);
    let mut facts = system.clone().flatten();
    let known: Set<Monomial<Unknown>> = (facts.iter())
        .flat_map(|fact| fact.sum.varying())
        .map(|(monomial, _)| monomial.clone())
        .collect();
    let degree = known.last().map_or(0, Monomial::degree);
    facts.retain(|fact| fact.sum.occurrences().any(|atom| factors.contains(atom)));
    facts.arrange_by(|fact| fact.sum.cost());

    let mut multipliers: Set<_> = factors.iter().copied().map(Monomial::atom).collect();
    for monomial in known.iter().filter(|monomial| monomial.degree() > 2) {
        let cofactor = |(atom, _): (&Unknown, usize)| monomial.without(&Monomial::atom(*atom));
        multipliers.extend(monomial.powers().map(cofactor));
    }
    let multipliers: Vec<Fact> = (multipliers.into_iter())
        .filter(Monomial::is_non_negative)
        .map(|monomial| Fact::given(Polynomial::monomial(monomial, 1)))
        .collect();

    let mut products = Vec::new();
    for (place, fact) in facts.iter().enumerate() {
        for other in multipliers.iter().chain(&facts[..=place]) {
            if fact.sum.degree() + other.sum.degree() > degree || products.len() >= MOST_PRODUCTS {
                continue;
            }
            budget.spend(2 * fact.sum.cost() * other.sum.cost())?;
            let product = &fact.sum * &other.sum;
            let monomials = product.varying().iter().filter(|part| part.0.degree() > 1);
            let (old, new): (Vec<_>, Vec<_>) = monomials.partition(|part| known.contains(&part.0));
            if !old.is_empty() {
                products.push((new.len(), fact.joined(other, product)));
            }
        }
    }
    products.arrange_by(|(new, _)| *new);
    Ok(products.into_iter().map(|(_, product)| product).collect())
}
