//! Linear inequalities and congruences in up to three variables, with the constants that the samples give.

use super::Proposer;
use crate::arithmetic::{Integer, Monomial, Polynomial};
use crate::eval::State;
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{compared, measure};
use crate::prelude::*;
use crate::term::{Name, Op, Term};

const MOST_VARIABLES: usize = 7;
const MOST_CASES: usize = 3;

/// Variables by their places, each with its coefficient.
type Sum = Vec<(usize, i64)>;

impl Proposer<'_> {
    /// Over all samples, and then over each case that the postcondition tells apart.
    pub fn inequalities(&mut self) {
        self.inequalities_under(None);
        let premises = self
            .here
            .goals
            .iter()
            .filter_map(|goal| match goal.as_binary()? {
                (Op::Implies, premise, _) if self.here.knows(premise) => Some(premise),
                _ => None,
            });
        for premise in distinct(premises.chain(&self.here.premises))
            .into_iter()
            .take(MOST_CASES)
        {
            self.inequalities_under(Some(premise));
        }
    }

    fn inequalities_under(&mut self, condition: Option<&Term>) {
        let here = self.here;
        let states = self.states_where(condition.unwrap_or(&Term::truth(true)));
        let (mut moving, fixed) = (here.measured(&here.moving), here.measured(&here.fixed));
        moving.truncate(MOST_VARIABLES - fixed.len().min(2));
        let names: Vec<&Name> = moving
            .iter()
            .copied()
            .chain(fixed)
            .take(MOST_VARIABLES)
            .collect();
        let is_signed = self.facts.dialect.is_signed();
        let row = |state: &State| -> Option<Vec<i64>> {
            names
                .iter()
                .map(|name| i32::try_from(state[*name].to_number()).ok().map(i64::from))
                .collect()
        };
        let rows: Vec<Vec<i64>> = states.into_iter().filter_map(row).collect();
        let numerals = self
            .facts
            .numerals
            .iter()
            .filter_map(|it| u32::try_from(it).ok());
        let numerals: Set<i64> = numerals.map(i64::from).collect();
        for sum in sums(names.len(), moving.len(), &numerals) {
            if self.budget.spend(2 + rows.len() as u64 / 12).is_err() {
                return;
            }
            let value = |row: &Vec<i64>| {
                sum.iter()
                    .map(|&(place, factor)| factor * row[place])
                    .sum::<i64>()
            };
            let values: Vec<i64> = rows.iter().map(value).collect();
            let Some(&least) = values.iter().min() else {
                return;
            };
            let summands = sum
                .iter()
                .map(|&(place, factor)| (Monomial::atom(measure(names[place])), factor.into()));
            let is_trivial = !is_signed && least <= 0 && sum.iter().all(|&(_, factor)| factor > 0);
            let is_natural = least.abs() <= 2
                || (sum.len() < 3 && numerals.iter().any(|it| (least.abs() - it).abs() <= 1));
            let is_met_often =
                sum.len() < 3 || values.iter().filter(|&&value| value == least).count() > 1;
            if !is_trivial && is_natural && is_met_often {
                let difference = -&summands.clone().collect::<Polynomial>().plus(-least);
                let bound = if is_signed {
                    compared(&summands.clone().collect(), Op::Ge, &least.into())
                } else if least > 0 {
                    difference.plus(-1).to_relation(Op::Lt)
                } else {
                    difference.to_relation(Op::Le)
                };
                let guarded = condition.map(|condition| condition.implies(&bound));
                if !self.pool.contains(here.each.index, &bound) {
                    self.offer(guarded.unwrap_or(bound), Origin::Inequality);
                }
            }
            if condition.is_none() && sum.len() == 2 && sum[0].1 == 1 && sum[1].1.abs() == 1 {
                let values: Vec<Integer> = values.into_iter().map(Integer::from).collect();
                self.remainder_of_sum(&summands.collect(), &values, names[sum[0].0]);
            }
        }
    }
}

/// The sums to bound. Each has one of the first `moving` variables, and at most one coefficient other than 1 and -1.
fn sums(variables: usize, moving: usize, numerals: &Set<i64>) -> Vec<Sum> {
    let small = numerals
        .iter()
        .copied()
        .filter(|numeral| (3..1000).contains(numeral));
    let mut factors: Set<i64> = small.take(4).collect();
    // A step that is below a numeral is at most one less.
    factors.extend(factors.last().map(|largest| largest - 1));
    factors.insert(2);
    let mut found: Vec<Sum> = (0..moving.min(variables))
        .flat_map(|place| [1, -1].map(|sign| vec![(place, sign)]))
        .collect();
    let mut next = 0;
    while let Some(sum) = found.get(next).filter(|sum| sum.len() < 3).cloned() {
        next += 1;
        for place in sum[sum.len() - 1].0 + 1..variables {
            found.extend([1, -1].map(|sign| [sum.as_slice(), &[(place, sign)]].concat()));
        }
    }
    for sum in found.clone().iter().filter(|sum| sum.len() > 1) {
        for position in 0..sum.len() {
            for factor in factors
                .iter()
                .take(if sum.len() == 2 { factors.len() } else { 1 })
            {
                let mut scaled = sum.clone();
                scaled[position].1 *= factor;
                found.push(scaled);
            }
        }
    }
    found
}
