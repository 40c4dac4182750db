//! One conjunction of polynomial constraints, in normal form modulo the equations it implies.

use super::fact::System;
use super::ideal::Ideal;
use super::simplex::Simplex;
use super::unknown::Polynomial;
use super::{Fact, Halt, Integer, Premises, Unknown, products};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;

pub(crate) struct Branch {
    ideal: Ideal,
    /// The equations as they were found.
    equations: Vec<Fact>,
    /// In normal form.
    inequalities: Vec<Fact>,
}

impl Branch {
    /// The branch on which every sum is at least 0.
    pub fn new(mut inequalities: Vec<Fact>, budget: &Budget) -> Result<Branch, Halt> {
        // With its sign beside it, `x <= 0` is seen at once to be an equation.
        let ceilings = inequalities
            .iter()
            .filter(|fact| fact.sum.monomials().len() == 1);
        let signs: Vec<Polynomial> = ceilings
            .map(|fact| -&fact.sum)
            .filter(Polynomial::is_non_negative)
            .collect();
        inequalities.extend(signs.into_iter().map(Fact::given));
        let System {
            equations,
            inequalities,
        } = System::tidy(inequalities, budget)?;
        let mut branch = Branch {
            ideal: Ideal::default(),
            equations: Vec::new(),
            inequalities,
        };
        branch.equate(equations, budget)?;
        Ok(branch)
    }

    /// Adds equations, and those that the inequalities then imply.
    pub fn equate(&mut self, mut equations: Vec<Fact>, budget: &Budget) -> Result<(), Halt> {
        loop {
            let known = self.ideal.solved().count();
            equations.arrange_by(|equation| (equation.sum.degree(), equation.sum.cost()));
            for equation in equations {
                self.ideal.add(equation.clone(), budget)?;
                self.equations.push(equation);
            }
            let solved = self.ideal.solved().skip(known);
            let solved = solved.filter(|unknown| unknown.is_non_negative());
            let signs = solved.map(|unknown| Fact::given(Polynomial::monomial(unknown.clone(), 1)));
            let reduced = (self.inequalities.drain(..).chain(signs))
                .map(|fact| self.ideal.reduce(&fact, budget))
                .collect::<Result<_, _>>()?;
            let system = System::tidy(reduced, budget)?;
            self.inequalities = system.inequalities;
            self.inequalities.retain(|fact| !fact.sum.is_non_negative());
            equations = system.equations;
            if equations.is_empty() {
                equations = self.implied_equations(budget)?;
            }
            if equations.is_empty() {
                return self.ideal.fractional(budget).map(|_| ());
            }
        }
    }

    /// Whether linear arithmetic already knows all that the equations say.
    pub fn is_linear(&self) -> bool {
        (self.equations.iter()).all(|equation| equation.sum.degree() <= 1)
    }

    /// A sum that is equal to this one on the branch, under the premises returned with it.
    pub fn simplify(&self, sum: &Polynomial, budget: &Budget) -> Result<Fact, Exhausted> {
        self.ideal.simplify(sum, budget)
    }

    /// The premises under which the equations make the sum 0, if they do.
    pub fn vanishes(
        &self,
        sum: Polynomial,
        budget: &Budget,
    ) -> Result<Option<Premises>, Exhausted> {
        let reduced = self.ideal.reduce(&Fact::given(sum), budget)?;
        Ok(reduced.sum.is_zero().then_some(reduced.premises))
    }

    /// For each sum, one that the equations make congruent to it modulo `modulus`.
    pub fn residues(
        &self,
        sums: &[Polynomial],
        modulus: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Fact>, Halt> {
        let mut ideal = Ideal::modulo(modulus, budget)?;
        for equation in &self.equations {
            ideal.add(equation.clone(), budget)?;
        }
        let residues = sums.iter().map(|sum| ideal.simplify(sum, budget));
        Ok(residues.collect::<Result<_, _>>()?)
    }

    /// Looks for a contradiction among products of the inequalities.
    pub fn check_products(&self, budget: &Budget) -> Result<(), Halt> {
        products::check(self.system(), budget)
    }

    /// Sums whose sign would tell in which direction some nonlinear constraint grows, simplest
    /// first. This cancels common factors and completes squares. With just two factors, their order counts too.
    pub fn slopes(&self, budget: &Budget) -> Result<Vec<Polynomial>, Exhausted> {
        let system = self.system();
        let mut slopes = Vec::new();
        for fact in system.equations.iter().chain(&system.inequalities) {
            let products = fact.sum.varying().iter().filter(|part| part.0.degree() > 1);
            let factors: Set<&Unknown> = products.flat_map(|part| part.0.factors()).collect();
            budget.spend(fact.sum.cost() * (1 + 2 * factors.len() as u64))?;
            slopes.extend(
                factors
                    .into_iter()
                    .map(|factor| fact.sum.derivative(factor)),
            );
        }
        slopes.retain(|slope| slope.degree() <= 2);
        let is_one_sided =
            |slope: &Polynomial| slope.is_non_negative() || (-slope).is_non_negative();
        slopes.arrange_by(|slope| (slope.degree(), is_one_sided(slope), slope.cost()));
        let factors = Vec::from_iter(products::factors(&system));
        if let [first, second] = factors[..] {
            let place = slopes.partition_point(|slope| slope.degree() < 2 && !is_one_sided(slope));
            slopes.insert(place, &Polynomial::atom(first) - &Polynomial::atom(second));
        }
        // A sum of factors that has only two values is an equation either way.
        let narrow = system.inequalities.windows(2).filter(|bounds| {
            &bounds[0].sum + &bounds[1].sum == Polynomial::one()
                && bounds[0].sum.degree() == 1
                && bounds[0]
                    .sum
                    .occurrences()
                    .all(|unknown| factors.contains(unknown))
        });
        Ok(narrow
            .map(|bounds| bounds[0].sum.clone())
            .chain(slopes)
            .collect())
    }

    /// The factors of products that may have either sign.
    pub fn signed_factors(&self) -> impl Iterator<Item = Unknown> {
        let factors = products::factors(&self.system()).into_iter();
        factors.filter(|factor| !factor.is_natural)
    }

    fn system(&self) -> System {
        System {
            equations: self.ideal.unsolved().collect(),
            inequalities: self.inequalities.clone(),
        }
    }

    /// The inequalities, and the bounds 0 on their unknowns, that leave no room to be strict.
    fn implied_equations(&self, budget: &Budget) -> Result<Vec<Fact>, Halt> {
        let facts = self.system().flatten();
        let mut simplex = Simplex::default();
        for fact in &facts {
            simplex.assume(fact, budget)?;
        }
        simplex.check(budget)?;
        let signs = simplex
            .values()
            .filter(|(monomial, _)| monomial.is_non_negative())
            .map(|(monomial, _)| Fact::given(Polynomial::monomial(monomial.clone(), 1)));
        let mut tight: Vec<Fact> = signs.chain(self.inequalities.iter().cloned()).collect();
        let mut equations = Vec::new();
        loop {
            budget.spend(2 * tight.len() as u64)?;
            tight.retain(|fact| simplex.value(&fact.sum).floor() <= Integer::ZERO);
            let Some(fact) = tight.pop() else {
                return Ok(equations);
            };
            let mark = simplex.mark();
            let strict = Fact::given(fact.sum.plus(-1));
            let outcome = (simplex.assume(&strict, budget)).and_then(|()| simplex.check(budget));
            simplex.retract(mark);
            match outcome {
                Ok(()) => {}
                Err(Halt::Contradiction(premises)) => {
                    simplex.check(budget)?;
                    if self.vanishes(fact.sum.clone(), budget)?.is_none() {
                        let premises = premises.and(&fact.premises);
                        equations.push(Fact { premises, ..fact });
                    }
                }
                Err(Halt::Exhausted) => return Err(Halt::Exhausted),
            }
        }
    }
}
