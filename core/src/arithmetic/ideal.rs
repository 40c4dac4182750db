//! Rewriting with polynomial equations: substitution where an equation can be solved for an
//! unknown, and a bounded share of Buchberger's algorithm for the rest.

use super::unknown::Polynomial;
use super::{Fact, Halt, Integer, Monomial, Unknown};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use dashu_base::{Abs, RemEuclid};

/// Overlaps of two rules are followed up while there are at most this many rules.
const MOST_RULES: usize = 12;

/// Rules that each subtract a multiple of an equation, so rewriting keeps a sum's sign.
#[derive(Clone, Default)]
pub(super) struct Ideal {
    /// Each has an unknown as its head, which no later solution and no other rule mentions.
    solutions: Vec<Rule>,
    /// Each has its greatest monomial as its head.
    rules: Vec<Rule>,
    /// Where present, the equations are congruences: coefficients count modulo this number unless
    /// it is 0, and nothing may be divided or scaled.
    modulus: Option<Integer>,
}

/// `factor * head = rest.sum`, with a positive factor.
#[derive(Clone)]
struct Rule {
    head: Monomial<Unknown>,
    factor: Integer,
    rest: Fact,
}

impl Ideal {
    /// Rewriting that keeps a sum's residue modulo `modulus`.
    pub fn modulo(modulus: &Polynomial, budget: &Budget) -> Result<Ideal, Halt> {
        let mut ideal = Ideal {
            modulus: Some(modulus.as_constant().unwrap_or_default()),
            ..Ideal::default()
        };
        ideal.add(Fact::given(modulus.clone()), budget)?;
        Ok(ideal)
    }

    pub fn add(&mut self, equation: Fact, budget: &Budget) -> Result<(), Halt> {
        let mut pending = vec![equation];
        while let Some(equation) = pending.pop() {
            let mut equation = self.reduce(&equation, budget)?;
            if self.modulus.is_none() {
                match equation.primitive_equation()? {
                    Some(primitive) => equation = primitive,
                    None => continue,
                }
            }
            let solved = subject(&equation.sum);
            let leading = equation.sum.varying().last().map(|(head, _)| head);
            let Some(rule) = solved.or(leading).map(|head| Rule::new(head, &equation)) else {
                continue;
            };
            if self.modulus.is_some() && !rule.factor.is_one() {
                continue;
            }
            let stale = self.rules.extract_if(.., |old| {
                let mut monomials = old.rest.sum.monomials().iter();
                rule.head.divides(&old.head) || monomials.any(|(part, _)| rule.head.divides(part))
            });
            pending.extend(stale.map(|old| old.equation()));
            if solved.is_some() {
                self.solutions.push(rule);
                continue;
            }
            if self.rules.len() + pending.len() <= MOST_RULES {
                let overlaps = self.rules.iter().filter_map(|old| old.overlap(&rule));
                pending.splice(0..0, overlaps);
            }
            self.rules.push(rule);
        }
        Ok(())
    }

    /// A fact about a positive multiple of the sum, in normal form.
    pub fn reduce(&self, fact: &Fact, budget: &Budget) -> Result<Fact, Exhausted> {
        self.rewrite(fact, true, budget)
    }

    /// A sum that is equal to this one under the premises returned with it.
    pub fn simplify(&self, sum: &Polynomial, budget: &Budget) -> Result<Fact, Exhausted> {
        self.rewrite(&Fact::given(sum.clone()), false, budget)
    }

    /// The unknowns that rewriting removes.
    pub fn solved(&self) -> impl Iterator<Item = &Monomial<Unknown>> {
        self.solutions.iter().map(|rule| &rule.head)
    }

    /// The equations that substitution does not use up: they still constrain what is left.
    pub fn unsolved(&self) -> impl Iterator<Item = Fact> {
        self.rules.iter().map(Rule::equation)
    }

    /// The solutions `factor * unknown = sum` that also say that the factor divides the sum.
    pub fn fractional(&self, budget: &Budget) -> Result<Vec<Fact>, Halt> {
        let mut equations = Vec::new();
        for rule in self.solutions.iter().filter(|rule| !rule.factor.is_one()) {
            equations.extend(
                self.rewrite(&rule.equation(), false, budget)?
                    .primitive_equation()?,
            );
        }
        Ok(equations)
    }

    fn rewrite(&self, fact: &Fact, may_scale: bool, budget: &Budget) -> Result<Fact, Exhausted> {
        budget.spend(fact.sum.cost() + self.solutions.len() as u64 / 4)?;
        let mut fact = fact.clone();
        let applies = |rule: &Rule, sum: &Polynomial| {
            (may_scale || rule.factor.is_one())
                && (sum.varying().iter()).any(|(monomial, _)| rule.head.divides(monomial))
        };
        for rule in &self.solutions {
            while applies(rule, &fact.sum) {
                fact = rule.apply(&fact, budget)?;
            }
        }
        while let Some(rule) = self.rules.iter().find(|rule| applies(rule, &fact.sum)) {
            fact = rule.apply(&fact, budget)?;
        }
        if let Some(modulus) = self.modulus.as_ref().filter(|modulus| !modulus.is_zero()) {
            let half = modulus / Integer::from(2);
            fact.sum = (fact.sum).map_coefficients(|factor| {
                Integer::from((factor + &half).rem_euclid(modulus)) - &half
            });
        }
        Ok(fact)
    }
}

/// The best unknown to solve for: one that stands alone, with coefficient 1 if possible, then
/// one of either sign, then one whose value has no negative coefficient, and else the newest.
fn subject(sum: &Polynomial) -> Option<&Monomial<Unknown>> {
    let merit = |(monomial, factor): &(Monomial<Unknown>, Integer)| {
        let others = || sum.monomials().iter().filter(|other| other.0 != *monomial);
        let stands_alone = others().all(|(other, _)| !monomial.divides(other));
        let is_natural = others().all(|(_, other)| other.sign() != factor.sign());
        stands_alone.then(|| {
            (
                factor.abs().is_one(),
                !monomial.is_non_negative(),
                is_natural,
            )
        })
    };
    let linear = sum.varying().iter().filter(|part| part.0.degree() == 1);
    let (_, monomial) = linear
        .filter_map(|part| Some((merit(part)?, &part.0)))
        .max()?;
    Some(monomial)
}

impl Rule {
    fn new(head: &Monomial<Unknown>, equation: &Fact) -> Rule {
        let factor = equation.sum.coefficient(head);
        let rest = &Polynomial::monomial(head.clone(), factor.clone()) - &equation.sum;
        Rule {
            head: head.clone(),
            rest: equation.with(rest.scale(&factor.signum())),
            factor: factor.abs(),
        }
    }

    fn equation(&self) -> Fact {
        let head = Polynomial::monomial(self.head.clone(), self.factor.clone());
        self.rest.with(&head - &self.rest.sum)
    }

    fn apply(&self, fact: &Fact, budget: &Budget) -> Result<Fact, Exhausted> {
        let (multiple, others) = fact.sum.divide(&self.head);
        budget.spend(2 * fact.sum.cost() + multiple.cost() * self.rest.sum.cost())?;
        let sum = &(&multiple * &self.rest.sum) + &others.scale(&self.factor);
        Ok(fact.joined(&self.rest, sum))
    }

    /// The equation between the two ways to rewrite the least common multiple of the heads.
    fn overlap(&self, other: &Rule) -> Option<Fact> {
        let missing = other.head.without(&self.head);
        let degree = self.head.degree() + missing.degree();
        if missing == other.head || degree > self.head.degree().max(other.head.degree()) + 2 {
            return None;
        }
        let mine = &Polynomial::monomial(missing, other.factor.clone()) * &self.rest.sum;
        let theirs = Polynomial::monomial(self.head.without(&other.head), self.factor.clone());
        Some((self.rest).joined(&other.rest, &mine - &(&theirs * &other.rest.sum)))
    }
}
