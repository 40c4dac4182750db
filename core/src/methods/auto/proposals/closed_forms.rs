//! Solutions for variables that each turn multiplies or divides by the same amount.

use super::Proposer;
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{at_most, is_opaque, shifted, tidy};
use crate::prelude::*;
use crate::term::{Head, Name, Op, Term};

const MOST_VARIABLES: usize = 8;

impl Proposer<'_> {
    /// The start value times a power, or over one, with a counter in the exponent.
    pub fn closed_forms(&mut self) {
        let here = self.here;
        let stand_ins = self.stand_ins();
        let powers = |ratio: &Term| -> Vec<Term> {
            stand_ins
                .iter()
                .map(|turns| Term::binary(Op::Pow, ratio.clone(), turns.clone()))
                .collect()
        };
        for (name, recurrence) in &here.recurrences {
            let Some(start) = here.entry.get(name).filter(|_| name.sort().is_number()) else {
                continue;
            };
            let variable = Term::var(name);
            for power in recurrence.factors.iter().flat_map(powers) {
                self.offer(
                    variable.equals(&product(start, &power)),
                    Origin::Growth(name.clone()),
                );
            }
            // Where an inner loop does the dividing, only the postcondition names the divisor.
            let bases = here.goals.iter().flat_map(|goal| {
                goal.subterms(&|part| part.head() == &Head::Op(Op::Pow) && is_opaque(part))
            });
            let bases = bases
                .map(|power| power.args()[0].clone())
                .filter(|_| recurrence.is_obscure);
            for divisor in &distinct(recurrence.divisors.iter().cloned().chain(bases)) {
                for power in powers(divisor)
                    .into_iter()
                    .chain(self.moving(MOST_VARIABLES))
                {
                    self.quotient(name, start, &power);
                }
            }
        }
    }

    /// Geometric growth with no counter to name the exponent, and what it leaves divisible.
    pub fn multiples(&mut self) {
        let here = self.here;

        let exponent = self.facts.fresh("k");
        for (name, recurrence) in here.recurrences.iter().take(MOST_VARIABLES) {
            let variable = Term::var(name);
            let others = here
                .variables()
                .filter(|other| *other != name && other.sort().is_number())
                .take(MOST_VARIABLES)
                .map(Term::var);
            let others: Vec<Term> = others.collect();
            let start = here.entry.get(name);
            let mut pairs = vec![(variable.clone(), Term::one())];
            pairs.extend(start.map(|start| (variable.clone(), start.clone())));
            pairs.extend(others.iter().map(|other| (variable.clone(), other.clone())));
            pairs.extend(start.map(|start| (start.clone(), variable.clone())));
            for ratio in recurrence.factors.iter().chain(&recurrence.divisors) {
                let power = Term::binary(Op::Pow, ratio.clone(), Term::var(&exponent));
                for (multiple, base) in distinct(pairs.clone()) {
                    let sign = at_most(&Term::zero(), &Term::var(&exponent), 0);
                    let sign = self.facts.dialect.is_signed().then_some(sign);
                    let equation = multiple.equals(&product(&base, &power));
                    let guess = Term::exists(
                        &exponent,
                        &Term::conjunction(sign.into_iter().chain([equation])),
                    );
                    self.offer(guess, Origin::Geometric(name.clone()));
                }
            }
            for other in others
                .into_iter()
                .filter(|_| !recurrence.divisors.is_empty())
            {
                let remainder = self.facts.dialect.modulo(&other, &variable);
                self.offer(
                    remainder.equals(&Term::zero()),
                    Origin::Geometric(name.clone()),
                );
            }
        }
    }

    /// The quotient, and the two bounds that say the same with no division.
    fn quotient(&mut self, name: &Name, start: &Term, power: &Term) {
        let (variable, origin) = (Term::var(name), Origin::Quotient(name.clone()));
        let quotient = variable.equals(&self.facts.dialect.divide(start, power));
        if self.holds_in(&quotient, self.states) {
            self.offer(
                at_most(&product(&variable, power), start, 0),
                origin.clone(),
            );
            self.offer(
                Term::binary(
                    Op::Lt,
                    start.clone(),
                    product(&shifted(&variable, 1), power),
                ),
                origin.clone(),
            );
            self.offer(quotient, origin);
        }
    }
}

fn product(left: &Term, right: &Term) -> Term {
    tidy(&Term::binary(Op::Mul, left.clone(), right.clone()))
}
