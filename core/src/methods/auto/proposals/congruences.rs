//! Remainders that stay as they are.

use super::Proposer;
use crate::arithmetic::{Integer, Polynomial, common_divisor};
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::{as_comparison, atoms, measure};
use crate::prelude::*;
use crate::term::{Head, Name, Term};
use dashu_base::{RemEuclid, UnsignedAbs};

impl Proposer<'_> {
    /// A variable that moves in equal steps keeps the remainder of its start, which may be that of its limit.
    pub(super) fn remainders(&mut self, name: &Name) {
        let (here, variable) = (self.here, measure(name));
        let steps = &here.recurrences[name].steps;
        let numbers: Option<Vec<Integer>> = steps.iter().map(Polynomial::as_constant).collect();
        let size = |step: &Polynomial| match step.is_natural() {
            true => step.to_term(),
            false => (-step).to_term(),
        };
        let mut moduli = match numbers {
            Some(numbers) => vec![Term::num(common_divisor(&numbers).unsigned_abs())],
            None => steps.iter().map(size).collect(),
        };
        let values: Vec<Integer> = self.states.iter().map(|it| it[name].to_number()).collect();
        moduli.push(Term::integer(modulus_of(&values)));
        moduli.retain(|modulus| *modulus != Term::one() && *modulus != Term::zero());
        let mut others = Vec::from_iter(here.entry.get(name).cloned());
        for atom in atoms(&here.guard).iter().filter(|it| it.mentions(name)) {
            let sides = as_comparison(atom).into_iter().flat_map(|it| [it.1, it.2]);
            others.extend(sides.filter(|side| !side.mentions(name)).cloned());
        }
        others.retain(|other| !other.contains(|part| part.head() == &Head::If));
        for modulus in distinct(moduli) {
            let first = values.first().zip(modulus.as_integer());
            let first = first.map(|(value, modulus)| Term::num(value.rem_euclid(modulus)));
            for other in first.iter().chain(&others) {
                self.offer_congruence(&variable, other, &modulus, name);
            }
        }
    }

    /// The remainder that a sum with these values keeps, if there is one.
    pub(super) fn remainder_of_sum(&mut self, sum: &Polynomial, values: &[Integer], name: &Name) {
        let modulus = modulus_of(values);
        if modulus > Integer::ONE {
            let offset = Integer::from((&values[0]).rem_euclid(&modulus));
            let (left, right) = sum.plus(-offset).sides();
            self.offer_congruence(
                &left.to_term(),
                &right.to_term(),
                &Term::integer(modulus),
                name,
            );
        }
    }

    fn offer_congruence(&mut self, left: &Term, right: &Term, modulus: &Term, name: &Name) {
        for form in self.facts.dialect.congruences(left, right, modulus) {
            self.offer(form, Origin::Congruence(name.clone()));
        }
    }
}

/// The greatest number that divides all differences between the values.
fn modulus_of(values: &[Integer]) -> Integer {
    let gaps: Vec<Integer> = values.windows(2).map(|pair| &pair[0] - &pair[1]).collect();
    common_divisor(&gaps).unsigned_abs().into()
}
