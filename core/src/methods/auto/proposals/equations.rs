//! Polynomial equations that fit the samples.
//!
//! Each monomial is a column of values, and an equation is a dependency between columns. Monomials
//! are taken in lexicographic order and multiples of a dependent one are passed over, as in the
//! algorithm of Buchberger and Möller. So no equation is a multiple of another, and each gives its
//! most involved variable in terms of the simpler ones.

use super::Proposer;
use crate::arithmetic::null_space::{Basis, Column, multiply, residue, whole_numbers};
use crate::arithmetic::{Monomial, Polynomial};
use crate::budget::Budget;
use crate::eval::State;
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{exact_quotient, is_opaque, measure};
use crate::prelude::*;
use crate::term::{Name, Numbers, Term};
use dashu_base::{Abs, BitTest};

/// A dependency counts only with this many more samples than could be fitted by chance.
const SPARE_SAMPLES: usize = 2;
const MOST_MONOMIALS_IN_EQUATION: usize = 16;
const MOST_MONOMIALS_IN_CASE: usize = 5;

/// The atoms of a monomial by their places, in descending order and with repeats.
type Factors = Vec<usize>;

/// The search for equations over a list of atoms, simplest first.
pub(super) struct Fit<'a> {
    pub atoms: Vec<(Term, Column)>,
    rows: usize,
    basis: Basis,
    /// The monomials of the basis.
    independent: Vec<Factors>,
    /// The monomials that were found to depend on earlier ones.
    dependent: Vec<Factors>,
    budget: &'a Budget<'a>,
}

impl<'a> Proposer<'a> {
    pub fn linear_equations(&mut self) {
        let states: Vec<&State> = self.states.iter().collect();
        for equation in self.fit(&states).up_to(1, usize::MAX) {
            self.offer(self.equation(&equation), Origin::LinearEquation);
        }
    }

    pub fn polynomial_equations(&mut self, degree: usize, most_columns: usize) {
        let states: Vec<&State> = self.states.iter().collect();
        let mut fit = self.fit(&states);
        for degree in 1..=degree {
            for equation in fit.up_to(degree, most_columns) {
                let origin = if equation.degree() == 1 {
                    Origin::LinearEquation
                } else {
                    Origin::PolynomialEquation
                };
                self.offer_equation(&equation, origin);
            }
            if fit.unsolved().filter(|atom| self.here.moves(atom)).count() <= 1
                && self.has_counter()
            {
                return;
            }
        }
    }

    /// `polynomial = 0`. Over the integers a linear one is solved for a variable, unless it says
    /// that a plain sum of the loop's variables stays as it is.
    pub(super) fn equation(&self, polynomial: &Polynomial) -> Term {
        let (here, balanced) = (self.here, polynomial.to_equation());
        let is_plain = polynomial.degree() <= 1 && !polynomial.occurrences().any(is_opaque);
        if !self.facts.dialect.is_signed() || !is_plain {
            return balanced;
        }
        let moving = polynomial.varying().iter();
        let moving = moving.filter_map(|(it, factor)| Some((it.as_atom()?, factor)));
        let moving: Vec<_> = moving.filter(|(atom, _)| here.moves(atom)).collect();
        let is_plain_sum = moving.len() > 1 && moving.iter().all(|(_, it)| *it == moving[0].1);
        let has_zero = balanced.args().contains(&Term::zero());
        let units = moving.iter().filter(|(_, factor)| factor.abs().is_one());
        let subject = units.min_by_key(|(atom, _)| {
            let is_in = |term: &Term| term.contains(|part| part == *atom);
            let stride = atom
                .as_var()
                .and_then(|name| here.recurrences[name].stride());
            (
                stride == Some(1),
                is_in(&here.guard),
                !here.goals.iter().any(is_in),
            )
        });
        match subject {
            Some(&(atom, factor)) if !is_plain_sum || has_zero => {
                let value = &Polynomial::atom(atom.clone()) - &polynomial.scale(factor);
                atom.equals(&value.to_term_in(Numbers::Integers))
            }
            _ => balanced,
        }
    }

    /// Offers `equation = 0`. If it is a product it says only that one factor or the other is 0,
    /// which is a case and no law of the loop.
    pub(super) fn offer_equation(&mut self, equation: &Polynomial, origin: Origin) -> bool {
        let Some((first, second)) = split(equation) else {
            return self.offer(self.equation(equation), origin);
        };
        if first.monomials().len() + second.monomials().len() <= MOST_MONOMIALS_IN_CASE {
            self.offer(
                first.to_equation().negated().implies(&second.to_equation()),
                Origin::Case,
            );
        }
        false
    }

    /// Whether the simplest moving variable just counts the turns, so that nothing more can tie it down.
    fn has_counter(&self) -> bool {
        self.here
            .recurrences
            .values()
            .any(|recurrence| recurrence.stride().is_some())
    }

    /// A search over the loop's variables in these states.
    pub(super) fn fit(&self, states: &[&State]) -> Fit<'a> {
        let here = self.here;
        let is_asked_for = |name: &Name| here.goals.iter().any(|goal| goal.mentions(name));
        let mut fixed = here.measured(&here.fixed);
        fixed.arrange_by(|name| !is_asked_for(name));
        let mut moving = here.measured(&here.moving);
        moving.arrange_by(|&name| {
            let recurrence = &here.recurrences[name];
            let bits: usize = states
                .iter()
                .map(|state| state[name].to_number().bit_len())
                .sum();
            (
                recurrence.stride() != Some(1),
                recurrence.stride().is_none(),
                bits,
            )
        });
        let column = |name: &Name| {
            (
                measure(name),
                states
                    .iter()
                    .map(|state| residue(&state[name].to_number()))
                    .collect(),
            )
        };
        let atoms: Vec<_> = fixed.into_iter().chain(moving).map(column).collect();
        let rows = self
            .budget
            .spend((atoms.len() * states.len() / 2) as u64)
            .map_or(0, |()| states.len());
        Fit {
            atoms,
            rows,
            basis: Basis::default(),
            independent: Vec::new(),
            dependent: Vec::new(),
            budget: self.budget,
        }
    }
}

/// Two factors, the smaller first, if the polynomial has one that is an atom or the coefficient of one.
pub(super) fn split(polynomial: &Polynomial) -> Option<(Polynomial, Polynomial)> {
    let atoms = polynomial
        .atoms()
        .into_iter()
        .filter(|_| polynomial.degree() > 1);
    let factors = atoms.flat_map(|atom| {
        [
            polynomial.derivative(&atom).primitive(),
            Polynomial::atom(atom),
        ]
    });
    factors
        .filter(|factor| factor.degree() > 0)
        .find_map(|factor| {
            let mut pair = [exact_quotient(polynomial, &factor)?, factor];
            pair.arrange_by(|factor| factor.to_term().size());
            Some(pair.into())
        })
}

impl Fit<'_> {
    /// The new equations of at most this degree. There are none if that would take too many columns.
    pub fn up_to(&mut self, degree: usize, most_columns: usize) -> Vec<Polynomial> {
        let mut monomials = vec![Factors::new()];
        for atom in 0..self.atoms.len() {
            let mut next = 0;
            while let Some(lower) = monomials.get(next) {
                next += 1;
                let monomial = [&[atom], lower.as_slice()].concat();
                if monomial.len() <= degree && !self.is_reducible(&monomial) {
                    monomials.push(monomial);
                }
            }
            if monomials.len() > most_columns || self.budget.spend(monomials.len() as u64).is_err()
            {
                return Vec::new();
            }
        }
        self.basis.truncate(0);
        self.independent.clear();
        monomials
            .into_iter()
            .filter_map(|monomial| self.insert(monomial))
            .collect()
    }

    /// The equations that appear when these terms, alone or times up to `degree` atoms, join the
    /// present monomials. The search is left as it was.
    pub fn with_terms(&mut self, terms: &[(Term, Column)], degree: usize) -> Vec<Polynomial> {
        let (atoms, independent, dependent) = (
            self.atoms.len(),
            self.independent.len(),
            self.dependent.len(),
        );
        let mut multipliers: Vec<Factors> = self
            .independent
            .iter()
            .filter(|it| it.len() <= degree)
            .cloned()
            .collect();
        multipliers.arrange_by(Vec::len);
        self.atoms.extend_from_slice(terms);
        let mut found = Vec::new();
        for atom in atoms..self.atoms.len() {
            for multiplier in &multipliers {
                found.extend(self.insert([&[atom], multiplier.as_slice()].concat()));
            }
        }
        self.atoms.truncate(atoms);
        self.basis.truncate(independent);
        self.independent.truncate(independent);
        self.dependent.truncate(dependent);
        found
    }

    /// The atoms that no equation has given in terms of others.
    pub fn unsolved(&self) -> impl Iterator<Item = &Term> {
        let atoms = self.atoms.iter().enumerate();
        atoms
            .filter(|(place, _)| !self.is_reducible(&[*place]))
            .map(|(_, (atom, _))| atom)
    }

    fn is_reducible(&self, monomial: &[usize]) -> bool {
        self.dependent.iter().any(|divisor| {
            let mut available = monomial.iter();
            divisor
                .iter()
                .all(|factor| available.any(|atom| atom == factor))
        })
    }

    fn insert(&mut self, monomial: Factors) -> Option<Polynomial> {
        let is_saturated = monomial.len() > 1 && self.basis.len() + SPARE_SAMPLES > self.rows;
        if is_saturated || self.rows == 0 || self.is_reducible(&monomial) {
            return None;
        }
        self.budget
            .spend(12 + (self.rows * (self.basis.len() + monomial.len()) / 50) as u64)
            .ok()?;
        let product = |row: usize| {
            monomial.iter().fold(1, |product, &atom| {
                multiply(product, self.atoms[atom].1[row])
            })
        };
        let Some(weights) = self.basis.insert((0..self.rows).map(product).collect()) else {
            self.independent.push(monomial);
            return None;
        };
        let is_linear = self
            .independent
            .iter()
            .chain([&monomial])
            .all(|factors| factors.len() <= 1);
        let length = weights.iter().filter(|&&weight| weight != 0).count();
        let equation = whole_numbers(&weights)
            .filter(|_| is_linear || length <= MOST_MONOMIALS_IN_EQUATION)
            .map(|weights| {
                let named = |factors: &Factors| {
                    Monomial::new(
                        factors
                            .iter()
                            .map(|&atom| self.atoms[atom].0.clone())
                            .collect(),
                    )
                };
                let summands = self.independent.iter().chain([&monomial]).zip(weights);
                summands
                    .filter(|(_, weight)| !weight.is_zero())
                    .map(|(factors, weight)| (named(factors), weight))
                    .collect()
            });
        self.dependent.push(monomial);
        // An equation in one atom only lists the few values that it took.
        equation
            .filter(|equation: &Polynomial| equation.degree() == 1 || equation.atoms().len() > 1)
    }
}
