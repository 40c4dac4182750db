//! Guesses at what stays true of a loop's states: bounds, remainders and linear equations.

use super::shape::{Shape, atoms, gaps, without_constant};
use super::turns::value_of;
use crate::arithmetic::null_space::{Basis, residue, whole_numbers};
use crate::arithmetic::{Polynomial, common_divisor};
use crate::budget::Budget;
use crate::eval::{State, Value};
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Integer, Op, Sort, Term};
use dashu_base::{Abs, RemEuclid};

const MOST_PAIRED: usize = 7;
const LARGEST_COEFFICIENT: u8 = 12;
/// A bound this near 0 is worth a guess even if the program has no such number.
const SMALL_BOUND: u8 = 3;

/// Ever weaker guesses about one thing. Each implies those after it.
pub(super) type Ladder = Vec<Term>;

/// Makes the guesses that some states bear out.
pub(super) struct Guesser<'a> {
    pub shape: &'a Shape<'a>,
    pub states: Vec<&'a State>,
    pub numerals: &'a [Integer],
    /// Whether what holds of the variables that the loop leaves alone is known already.
    pub is_framed: bool,
    pub prover: &'a Prover,
    pub budget: &'a Budget<'a>,
}

impl Guesser<'_> {
    /// Plainest first. `tests` are comparisons that may bear on the loop, `forms` are worth
    /// bounding, and `earlier` pairs quantities with their values at an outer loop's head.
    pub fn ladders(
        &self,
        tests: &[Term],
        forms: &[Polynomial],
        earlier: &[(Term, Term)],
    ) -> Vec<Ladder> {
        let shape = self.shape;
        let atom = |term: &Term| Polynomial::atom(term.clone());
        let quantities = shape.quantities();
        let tests = distinct(tests.iter().flat_map(atoms));
        let limits = Vec::from_iter(tests.iter().flat_map(gaps).chain(forms.iter().cloned()));
        let mut forms = Vec::from_iter(quantities.iter().map(atom));
        forms.extend(limits.iter().map(without_constant));
        let named = distinct(forms.drain(..));
        forms.extend(earlier.iter().map(|(now, then)| &atom(now) - &atom(then)));
        let paired = &quantities[..quantities.len().min(MOST_PAIRED)];
        for (place, first) in paired.iter().enumerate() {
            let others = paired[..place].iter().chain(earlier.iter().map(|it| &it.1));
            forms.extend(others.map(|second| &atom(first) - &atom(second)));
            forms.extend(paired[..place].iter().map(|it| &atom(first) + &atom(it)));
        }
        let mut ladders = Vec::new();
        let mut seen = Set::new();
        for form in named.iter().chain(&forms) {
            let is_own = |atom: &Term| {
                let is_known = |name| shape.variables.contains(name);
                atom.free_variables().iter().all(is_known)
                    || earlier.iter().any(|(_, then)| then == atom)
            };
            if !form.occurrences().any(|atom| shape.changes(atom)) && self.is_framed
                || !form.occurrences().all(is_own)
                || seen.contains(&-form)
                || !seen.insert(form.clone())
            {
                continue;
            }
            let Some(values) = self.values(form) else {
                continue;
            };
            let is_named = named.contains(form);
            ladders.push(self.bounds(form, values.iter().min().cloned(), is_named, &limits));
            let least = values.iter().max().map(|most| -most);
            ladders.push(self.bounds(&-form, least, is_named, &limits));
            ladders.push(Vec::from_iter(
                remainder(form, &values).filter(|_| is_named),
            ));
        }
        let others = tests.iter().filter(|test| {
            let is_known = |name| shape.variables.contains(name);
            let is_order = matches!(
                test.as_binary(),
                Some((Op::Lt | Op::Le | Op::Gt | Op::Ge, ..))
            );
            !is_order && test.free_variables().iter().all(is_known)
        });
        for test in others.flat_map(|test| [test.clone(), test.negated()]) {
            ladders.push(Vec::from_iter(self.holds(&test).then_some(test)));
        }
        let columns = quantities
            .iter()
            .chain(earlier.iter().map(|(_, then)| then));
        ladders.extend(self.equations(&Vec::from_iter(columns.map(atom))));
        ladders.retain(|ladder| !ladder.is_empty());
        ladders
    }

    pub fn holds(&self, formula: &Term) -> bool {
        let value = |state: &&State| value_of(formula, state, self.prover, self.budget);
        (self.states.iter()).all(|state| value(state) == Some(Value::Truth(true)))
    }

    pub fn values(&self, form: &Polynomial) -> Option<Vec<Integer>> {
        let value = |state: &&State| {
            let mut is_known = self.budget.spend(1).is_ok();
            let value = form.evaluate(|atom| {
                let value = match atom.as_var() {
                    Some(name) => state.get(name).cloned(),
                    None => value_of(atom, state, self.prover, self.budget),
                };
                is_known &= value.is_some();
                value.map_or(Integer::ZERO, |value| value.to_number())
            });
            is_known.then_some(value)
        };
        self.states.iter().map(value).collect()
    }

    /// Lower bounds: near 0, near what the program compares the form with, and the least value seen.
    fn bounds(
        &self,
        form: &Polynomial,
        least: Option<Integer>,
        is_named: bool,
        limits: &[Polynomial],
    ) -> Ladder {
        let mut bounds: Set<Integer> = [-1, 0, 1].map(Integer::from).into_iter().collect();
        for limit in limits {
            for (shape, at) in [
                (form, -limit.constant_part()),
                (&-form, limit.constant_part()),
            ] {
                if without_constant(limit) == *shape {
                    bounds.extend([&at - 1, &at + 1, at]);
                }
            }
        }
        if let Some(least) = least {
            let is_near = |numeral: &Integer| (numeral.abs() - (&least).abs()).abs() <= 1.into();
            let is_small = (&least).abs() <= SMALL_BOUND.into();
            if is_small || is_named && (!self.is_framed || self.numerals.iter().any(is_near)) {
                bounds.insert(least.clone());
            }
            bounds.retain(|bound| *bound <= least);
        }
        let bounds = bounds.iter().rev().map(|bound| form.plus(-bound));
        let is_natural = |atom: &Term| atom.sort() == Sort::Nat;
        bounds
            .filter(|slack| !(slack.is_natural() && slack.occurrences().all(is_natural)))
            .map(|slack| at_least_zero(&slack))
            .collect()
    }

    /// The linear equations with small coefficients that hold between the columns.
    fn equations(&self, columns: &[Polynomial]) -> Vec<Ladder> {
        let (mut basis, mut independent) = (Basis::default(), Vec::new());
        let mut equations = Vec::new();
        for column in [Polynomial::one()].iter().chain(columns) {
            let Some(values) = self.values(column).filter(|values| !values.is_empty()) else {
                continue;
            };
            independent.push(column);
            let Some(weights) = basis.insert(values.iter().map(residue).collect()) else {
                continue;
            };
            let weights = whole_numbers(&weights).unwrap_or_default();
            let summands = independent.iter().zip(&weights);
            let sum = summands.fold(Polynomial::zero(), |sum, (column, weight)| {
                &sum + &column.scale(weight)
            });
            let is_small = |(_, factor): &(_, Integer)| factor.abs() <= LARGEST_COEFFICIENT.into();
            let is_news = !self.is_framed || sum.occurrences().any(|it| self.shape.changes(it));
            if !sum.is_zero() && sum.varying().iter().all(is_small) && is_news {
                equations.push(vec![sum.to_equation()]);
            }
            independent.pop();
        }
        equations
    }
}

/// `slack >= 0`, as `x > 0`, `i < n` or `i <= n + 1`.
fn at_least_zero(slack: &Polynomial) -> Term {
    let is_strict = slack.constant_part() == Integer::NEG_ONE;
    let slack = slack.plus(u8::from(is_strict));
    let op = if is_strict { Op::Lt } else { Op::Le };
    match (slack.sides().1.degree(), op.mirrored()) {
        (0, Some(mirrored)) => compared(&slack, mirrored),
        _ => compared(&-&slack, op),
    }
}

/// `form op 0`. A lone variable is compared with a number, be it negative.
fn compared(form: &Polynomial, op: Op) -> Term {
    match without_constant(form).as_atom() {
        Some(atom) if atom.sort() == Sort::Int => {
            Term::binary(op, atom.clone(), Term::integer(-form.constant_part()))
        }
        _ => form.to_relation(op),
    }
}

/// That the form keeps its remainder, if its values are all some multiple of a step apart.
fn remainder(form: &Polynomial, values: &[Integer]) -> Option<Term> {
    let first = values.first()?;
    let step = common_divisor(&Vec::from_iter(values.iter().map(|value| value - first)));
    if step.is_one() || step > 1000.into() {
        return None;
    }
    let rest = Integer::from(first.rem_euclid(&step));
    let reduced = |side: Polynomial| match side.degree() {
        0 => side.to_term(),
        _ => Term::binary(Op::Mod, side.to_term(), Term::integer(step.clone())),
    };
    let (left, right) = match form.sides() {
        (left, right) if left.is_zero() => (right, Polynomial::constant((&step - rest) % &step)),
        (left, right) => (left, right.plus(rest)),
    };
    Some(reduced(left).equals(&reduced(right)))
}
