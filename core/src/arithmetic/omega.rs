//! Linear inequalities over the integers: Pugh's Omega test, which is complete.

use super::fact::System;
use super::unknown::Polynomial;
use super::{Fact, Halt, Integer, Model, Monomial, Premises, Unknown};
use crate::budget::Budget;
use crate::prelude::*;
use dashu_base::{Abs, DivEuclid};

/// How many inexact eliminations may be open at once.
const MOST_NESTING: u32 = 32;

/// Here every monomial is a variable of its own.
type Variable = Monomial<Unknown>;

/// How to find a variable's value once the remaining problem is solved.
enum Recovery {
    Equal(Variable, Polynomial),
    Between(Variable, Vec<Fact>),
}

/// Integer values for the monomials that make every sum at least 0.
pub(super) fn solve(mut inequalities: Vec<Fact>, budget: &Budget) -> Result<Model, Halt> {
    let variables: Set<Variable> = (inequalities.iter())
        .flat_map(|fact| fact.sum.varying())
        .map(|(variable, _)| variable.clone())
        .filter(Monomial::is_non_negative)
        .collect();
    let signs = variables.into_iter().map(|v| Polynomial::monomial(v, 1));
    inequalities.extend(signs.map(Fact::given));
    eliminate_all(inequalities, 0, budget)
}

fn eliminate_all(mut facts: Vec<Fact>, nesting: u32, budget: &Budget) -> Result<Model, Halt> {
    if nesting > MOST_NESTING {
        return Err(Halt::Exhausted);
    }
    let mut recoveries = Vec::new();
    let mut model = loop {
        let mut system = System::tidy(facts, budget)?;
        if !system.equations.is_empty() {
            eliminate_equations(&mut system, &mut recoveries, budget)?;
            facts = system.inequalities;
            continue;
        }
        let Some((variable, is_exact)) = cheapest_variable(&system.inequalities) else {
            break Model::default();
        };
        let (bounds, mut rest): (Vec<_>, Vec<_>) = (system.inequalities.into_iter())
            .partition(|fact| !fact.sum.coefficient(&variable).is_zero());
        if !is_exact {
            break eliminate_inexactly(&variable, &bounds, &rest, nesting + 1, budget)?;
        }
        rest.extend(shadow(&variable, &bounds, false, budget)?);
        recoveries.push(Recovery::Between(variable, bounds));
        facts = rest;
    };
    for recovery in recoveries.into_iter().rev() {
        match recovery {
            Recovery::Equal(variable, sum) => model.set(variable, model.value(&sum)),
            Recovery::Between(variable, bounds) => place(&variable, &bounds, &mut model),
        }
    }
    Ok(model)
}

/// Solves each equation for a variable with coefficient 1. Where there is none, a change of
/// variables that is one to one on the integers makes the coefficients smaller, as Euclid would.
fn eliminate_equations(
    system: &mut System,
    recoveries: &mut Vec<Recovery>,
    budget: &Budget,
) -> Result<(), Halt> {
    while let Some(equation) = system.equations.pop() {
        let Some(equation) = equation.primitive_equation()? else {
            continue;
        };
        let summands = equation.sum.varying().iter();
        let Some((variable, least)) = summands.min_by_key(|(_, factor)| factor.abs()).cloned()
        else {
            continue;
        };
        let mut step = equation.with(equation.sum.map_coefficients(|factor| factor / &least));
        let itself = Polynomial::monomial(variable.clone(), 1);
        if !least.abs().is_one() {
            step = Fact::given(&step.sum - &itself);
            system.equations.push(equation);
        }
        for fact in system.equations.iter_mut().chain(&mut system.inequalities) {
            budget.spend(1)?;
            let factor = fact.sum.coefficient(&variable);
            if !factor.is_zero() {
                *fact = fact.joined(&step, &fact.sum - &step.sum.scale(&factor));
                budget.spend(2 * fact.sum.cost())?;
            }
        }
        recoveries.push(Recovery::Equal(variable, &itself - &step.sum));
    }
    Ok(())
}

/// The variable to eliminate next, and whether its real shadow is exact.
fn cheapest_variable(facts: &[Fact]) -> Option<(Variable, bool)> {
    let mut sides: Map<&Variable, [(u64, Integer); 2]> = Map::new();
    for (variable, factor) in facts.iter().flat_map(|fact| fact.sum.varying()) {
        let side = usize::from(*factor > Integer::ZERO);
        let (count, largest) = &mut sides.entry(variable).or_default()[side];
        *count += 1;
        *largest = factor.abs().max(largest.clone());
    }
    let costs = sides.into_iter().map(|(variable, [upper, lower])| {
        let inexactness = upper.1.min(lower.1).max(Integer::ONE);
        (inexactness, upper.0 * lower.0, variable)
    });
    let (inexactness, _, variable) = costs.min()?;
    Some((variable.clone(), inexactness.is_one()))
}

/// Combines each lower bound with each upper one. The real shadow is necessary for an integer to
/// lie between them, and the dark shadow is sufficient.
fn shadow(
    variable: &Variable,
    bounds: &[Fact],
    is_dark: bool,
    budget: &Budget,
) -> Result<Vec<Fact>, Halt> {
    let (lowers, uppers): (Vec<_>, Vec<_>) = (bounds.iter())
        .map(|fact| (fact, fact.sum.coefficient(variable)))
        .partition(|(_, factor)| *factor > Integer::ZERO);
    let mut shadow = Vec::new();
    for (lower, rise) in &lowers {
        for (upper, fall) in &uppers {
            budget.spend(2 * (lower.sum.cost() + upper.sum.cost()))?;
            let mut sum = &upper.sum.scale(rise) - &lower.sum.scale(fall);
            if is_dark {
                sum = sum.plus((rise - Integer::ONE) * (fall + Integer::ONE));
            }
            shadow.push(lower.joined(upper, sum));
        }
    }
    Ok(shadow)
}

/// A solution outside the dark shadow lies close to some lower bound: these splinters are tried
/// one by one.
fn eliminate_inexactly(
    variable: &Variable,
    bounds: &[Fact],
    rest: &[Fact],
    nesting: u32,
    budget: &Budget,
) -> Result<Model, Halt> {
    let solve_with = |facts: &[Fact]| eliminate_all([rest, facts].concat(), nesting, budget);
    let mut premises: Premises = bounds.iter().map(|fact| &fact.premises).collect();
    match solve_with(&shadow(variable, bounds, true, budget)?) {
        Ok(mut model) => {
            place(variable, bounds, &mut model);
            return Ok(model);
        }
        Err(Halt::Contradiction(more)) => premises = premises.and(&more),
        Err(Halt::Exhausted) => return Err(Halt::Exhausted),
    }
    solve_with(&shadow(variable, bounds, false, budget)?)?;
    let falls = bounds.iter().map(|fact| -fact.sum.coefficient(variable));
    let steepest = falls.max().unwrap_or(Integer::ONE);
    for lower in bounds {
        let rise = lower.sum.coefficient(variable);
        let mut distance = Integer::ZERO;
        while rise > Integer::ZERO && &distance * &steepest <= &rise * &steepest - &rise - &steepest
        {
            let splinter = lower.with(lower.sum.plus(-&distance));
            let opposite = splinter.with(-&splinter.sum);
            match solve_with(&[bounds, &[splinter, opposite]].concat()) {
                Err(Halt::Contradiction(more)) => premises = premises.and(&more),
                outcome => return outcome,
            }
            distance += 1;
        }
    }
    Err(Halt::Contradiction(premises))
}

/// Gives the variable its least value within the bounds, or failing a lower bound its greatest.
fn place(variable: &Variable, bounds: &[Fact], model: &mut Model) {
    model.set(variable.clone(), Integer::ZERO);
    let (mut lowers, mut uppers) = (Vec::new(), Vec::new());
    for fact in bounds {
        let factor = fact.sum.coefficient(variable);
        let room = model.value(&fact.sum).div_euclid((&factor).abs());
        if factor > Integer::ZERO {
            lowers.push(-room);
        } else {
            uppers.push(room);
        }
    }
    let value = lowers.into_iter().max().or(uppers.into_iter().min());
    model.set(variable.clone(), value.unwrap_or_default());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Literal;
    use crate::random::Random;

    const SIDE: u64 = 7;

    /// Checks models directly, and contradictions by trying every point of a box on their premises.
    #[test]
    fn agrees_with_trying_every_point() {
        let mut random = Random::new(1);
        let [x, y, z] = [0, 1, 2].map(|index| {
            Polynomial::atom(Unknown {
                index,
                is_natural: true,
            })
        });
        let mut outcomes = [0, 0];
        for _ in 0..1_500 {
            let mut facts = Vec::from_iter([&x, &y, &z].map(|sum| Fact::given((-sum).plus(SIDE))));
            for place in 0..2 {
                let mut factor = || Integer::from(random.below(25)) - 12;
                let sum = &(&x.scale(&factor()) + &y.scale(&factor())) + &z.scale(&factor());
                let sum = sum.plus(factor() * 3);
                let sums = [(-&sum).plus(random.below(6)), sum];
                facts.extend((2 * place..).zip(sums).map(|(gate, sum)| Fact {
                    sum,
                    premises: Premises::of(Literal::of_gate(gate)),
                }));
            }
            match solve(facts.clone(), &Budget::new(10_000_000)) {
                Ok(model) => {
                    outcomes[0] += 1;
                    let mut sums = facts.iter().map(|fact| &fact.sum).chain([&x, &y, &z]);
                    assert!(
                        sums.all(|sum| model.value(sum) >= Integer::ZERO),
                        "{facts:?}"
                    );
                }
                Err(Halt::Contradiction(core)) => {
                    outcomes[1] += 1;
                    let is_blamed = |literal| core.literals().contains(literal);
                    let blamed = facts
                        .iter()
                        .filter(|fact| fact.premises.literals().iter().all(is_blamed));
                    for point in 0..(SIDE + 1).pow(3) {
                        let value = |unknown: &Unknown| {
                            (point / (SIDE + 1).pow(unknown.index) % (SIDE + 1)).into()
                        };
                        assert!(
                            blamed
                                .clone()
                                .any(|fact| fact.sum.evaluate(value) < Integer::ZERO),
                            "{facts:?}"
                        );
                    }
                }
                Err(Halt::Exhausted) => panic!("no answer for {facts:?}"),
            }
        }
        assert!(outcomes.iter().all(|count| *count > 100), "{outcomes:?}");
    }
}
