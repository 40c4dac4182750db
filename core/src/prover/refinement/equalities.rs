//! Equations that hold in one case because of what its unknowns stand for.

use super::{Analysis, Refinement};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Branch, Fact, Halt, Integer, Unknown};
use crate::budget::Budget;
use crate::prelude::*;
use crate::prover::encoding::{Atom, Symbol};
use crate::term::Op;
use dashu_base::RemEuclid;

const MOST_ROUNDS: u32 = 6;

impl Refinement<'_> {
    /// The case in normal form, with the equations that follow from one another added in rounds.
    pub(super) fn saturate(
        &mut self,
        analysis: &mut Analysis,
        budget: &Budget,
    ) -> Result<Branch, Halt> {
        let mut branch = Branch::new(analysis.facts.clone(), budget)?;
        let mut unknowns = analysis.unknowns.clone();
        let remainders = self.operations(&unknowns, Op::Mod);
        for _ in 0..MOST_ROUNDS {
            let mut found = self.congruences(&branch, &unknowns, budget)?;
            for power in self.operations(&unknowns, Op::Pow) {
                self.encoding.generation = self.encoding.entry(power.unknown).generation + 1;
                let mut equations = Vec::from_iter(self.rewritten_power(&power, &branch, budget)?);
                equations.extend(self.reduced_powers(&power, &remainders, &branch, budget)?);
                for equation in news(equations, &branch, budget)? {
                    unknowns.extend(equation.sum.occurrences());
                    analysis
                        .power_equations
                        .push((power.unknown, equation.clone()));
                    found.push(equation);
                }
            }
            found = news(found, &branch, budget)?;
            if found.is_empty() {
                found = news(
                    equal_remainders(&remainders, &branch, budget)?,
                    &branch,
                    budget,
                )?;
            }
            if found.is_empty() {
                break;
            }
            branch.equate(found, budget)?;
        }
        Ok(branch)
    }

    pub(super) fn operations(&self, unknowns: &Set<Unknown>, op: Op) -> Vec<Operation> {
        let operation = |&unknown| {
            let (left, right) = self.encoding.operation(unknown, op)?;
            Some(Operation {
                unknown,
                value: Polynomial::atom(unknown),
                left,
                right,
            })
        };
        unknowns.iter().filter_map(operation).collect()
    }

    /// A function gives equal results on equal arguments, and can be evaluated on constants.
    fn congruences(
        &self,
        branch: &Branch,
        unknowns: &Set<Unknown>,
        budget: &Budget,
    ) -> Result<Vec<Fact>, Halt> {
        let mut equations = Vec::new();
        let mut seen: Map<Atom, Fact> = Map::new();
        for &unknown in unknowns {
            let Atom { symbol, arguments } = &self.encoding.entry(unknown).atom;
            if arguments.is_empty() || matches!(symbol, Symbol::Choice(_) | Symbol::Op(Op::Monus)) {
                continue;
            }
            let simplified = arguments.iter().map(|sum| branch.simplify(sum, budget));
            let simplified: Vec<Fact> = simplified.collect::<Result<_, _>>()?;
            let this = Fact {
                sum: Polynomial::atom(unknown),
                premises: simplified.iter().map(|fact| &fact.premises).collect(),
            };
            let atom = Atom {
                symbol: symbol.clone(),
                arguments: simplified.into_iter().map(|fact| fact.sum).collect(),
            };
            if let Some(other) = seen.get(&atom) {
                equations.push(this.joined(other, &this.sum - &other.sum));
                continue;
            }
            if let Symbol::Call(name) = symbol
                && let Some(value) = self.encoding.evaluate(name, &atom.arguments)
            {
                equations.push(this.with(&this.sum - &value));
            }
            seen.insert(atom, this);
        }
        Ok(equations)
    }

    /// a = b /\ n + d = e => a ^ n * b ^ d = b ^ e
    fn rewritten_power(
        &mut self,
        power: &Operation,
        branch: &Branch,
        budget: &Budget,
    ) -> Result<Option<Fact>, Halt> {
        let mut base = branch.simplify(&power.left, budget)?;
        if power.left.is_non_negative() && !base.sum.is_non_negative() {
            base = Fact::given(power.left.clone());
        }
        let exponent = branch.simplify(&power.right, budget)?;
        if base.sum == power.left && exponent.sum == power.right {
            return Ok(None);
        }
        let (added, taken) = exponent.sum.sides();
        if !added.is_non_negative() || !taken.is_non_negative() {
            return Ok(None);
        }
        let whole = self.encoding.power(&base.sum, &added)?;
        let missing = self.encoding.power(&base.sum, &taken)?;
        let product = self.encoding.product(&power.value, &missing)?;
        Ok(Some(base.joined(&exponent, &product - &whole)))
    }

    /// a = b + m * c => EX k. a ^ n = b ^ n + m * k, for the divisors `m` of the case.
    fn reduced_powers(
        &mut self,
        power: &Operation,
        remainders: &[Operation],
        branch: &Branch,
        budget: &Budget,
    ) -> Result<Vec<Fact>, Halt> {
        let mut equations = Vec::new();
        for remainder in remainders {
            let (divisor, n) = (&remainder.right, &power.right);
            let is_remainder = branch.vanishes(&power.left - &remainder.value, budget)?;
            if let Some(premises) = is_remainder.filter(|_| power.left.degree() > 0) {
                let sum =
                    self.encoding
                        .congruent_powers(&remainder.left, &power.left, divisor, n)?;
                equations.push(Fact { sum, premises });
                continue;
            }
            let divisor = branch.simplify(divisor, budget)?.sum;
            let (multiple, small) = power.left.divide_naturally(&divisor);
            if divisor.is_natural() && !multiple.is_zero() && small == Polynomial::one() {
                let sum = self
                    .encoding
                    .congruent_powers(&power.left, &small, &divisor, n)?;
                equations.push(Fact::given(sum));
            }
        }
        Ok(equations)
    }
}

/// `value = left op right`, where the value is the unknown.
pub(super) struct Operation {
    pub unknown: Unknown,
    pub value: Polynomial,
    pub left: Polynomial,
    pub right: Polynomial,
}

/// Remainders of one divisor that differ by a multiple of it are equal. That holds for 0 too.
fn equal_remainders(
    all: &[Operation],
    branch: &Branch,
    budget: &Budget,
) -> Result<Vec<Fact>, Halt> {
    let mut groups: Map<Polynomial, Vec<Fact>> = Map::new();
    for remainder in all {
        let divisor = branch.simplify(&remainder.right, budget)?;
        let member = divisor.with(remainder.value.clone());
        groups.entry(divisor.sum).or_default().push(member);
    }
    let mut equations = Vec::new();
    for (divisor, members) in groups {
        let constant = divisor.as_constant().filter(|value| *value > Integer::ZERO);
        if constant.is_some() && branch.is_linear() {
            continue;
        }
        let values: Vec<Polynomial> = members.iter().map(|member| member.sum.clone()).collect();
        let mut seen = Map::from([(Polynomial::zero(), Fact::given(Polynomial::zero()))]);
        for (member, residue) in members
            .iter()
            .zip(branch.residues(&values, &divisor, budget)?)
        {
            let this = member.joined(&residue, member.sum.clone());
            if let (Some(modulus), Some(value)) = (&constant, residue.sum.as_constant()) {
                equations.push(this.with(this.sum.plus(-Integer::from(value.rem_euclid(modulus)))));
            } else if let Some(other) = seen.get(&residue.sum) {
                equations.push(this.joined(other, &this.sum - &other.sum));
            } else {
                seen.insert(residue.sum, this);
            }
        }
    }
    Ok(equations)
}

/// The equations that the branch does not know yet.
fn news(equations: Vec<Fact>, branch: &Branch, budget: &Budget) -> Result<Vec<Fact>, Halt> {
    let mut news = Vec::new();
    for equation in equations {
        if branch.vanishes(equation.sum.clone(), budget)?.is_none() {
            news.push(equation);
        }
    }
    Ok(news)
}
