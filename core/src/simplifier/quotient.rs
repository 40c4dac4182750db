//! A known quotient and a known remainder give the dividend.

use super::{Reason, Simplifier, without};
use crate::eval::{self, State};
use crate::prelude::*;
use crate::prover::Law;
use crate::term::{Op, Term};

/// The remainder is found by trying each, so only for divisors up to this.
const LARGEST_DIVISOR: u8 = 16;

impl Simplifier<'_> {
    /// Rewrites `x % 2 = 1 /\ x / 2 = v` as `x = 2 * v + 1`.
    pub(super) fn combine_quotients(&mut self, conjuncts: &mut Vec<Term>) {
        while let Some((place, used, equation)) =
            (0..conjuncts.len()).find_map(|place| self.combine(conjuncts, place))
        {
            let before = Term::conjunction(used.iter().chain([&conjuncts[place]]).cloned());
            conjuncts[place] = self.rewrite(Reason::Law(Law::QuotientRemainder), &before, equation);
            conjuncts.retain(|conjunct| !used.contains(conjunct));
        }
    }

    /// For the conjunct at this place: those that fix the remainder, and the equation for them all.
    fn combine(&self, conjuncts: &[Term], place: usize) -> Option<(usize, Vec<Term>, Term)> {
        let (division, quotient) = match conjuncts[place].as_binary()? {
            (Op::Eq, left, right) => (left, right.clone()),
            (Op::Le, left, right) if *right == Term::zero() => (left, Term::zero()),
            (Op::Lt, left, right) if *right == Term::one() => (left, Term::zero()),
            _ => return None,
        };
        let (op, dividend, divisor) = division.as_binary()?;
        let modulo = match op {
            Op::Div => Op::Mod,
            Op::Quot => Op::Rem,
            Op::FloorDiv => Op::FloorMod,
            _ => return None,
        };
        let count = u8::try_from(divisor.as_num()?)
            .ok()
            .filter(|count| (2..=LARGEST_DIVISOR).contains(count))?;

        let remainder = Term::binary(modulo, dividend.clone(), divisor.clone());
        let at = |conjunct: &Term, value: u8| {
            let ground = conjunct.replace(|part| (*part == remainder).then(|| Term::num(value)));
            eval::truth(
                &ground,
                &State::new(),
                self.prover.definitions(),
                self.budget,
            )
            .ok()
        };
        let fixes = |conjunct: &&Term| (0..count).all(|value| at(conjunct, value).is_some());
        let used: Vec<Term> = conjuncts.iter().filter(fixes).cloned().collect();
        let possible: Vec<u8> = (0..count)
            .filter(|&value| {
                used.iter()
                    .all(|conjunct| at(conjunct, value) == Some(true))
            })
            .collect();
        let [value] = possible[..] else { return None };

        // Below 0 a quotient may be less than 0, and C's remainder too.
        let is_bound = conjuncts[place].as_binary()?.0 != Op::Eq;
        if (is_bound || op == Op::Quot) && !dividend.is_over_naturals() {
            let mut rest = without(conjuncts, place);
            rest.retain(|conjunct| !used.contains(conjunct));
            let is_natural = Term::binary(Op::Le, Term::zero(), dividend.clone());
            self.implies(&rest, &is_natural).then_some(())?;
        }

        let multiple = Term::binary(Op::Mul, divisor.clone(), quotient.clone());
        let whole = match value {
            _ if quotient == Term::zero() => Term::num(value),
            0 => multiple,
            _ => Term::binary(Op::Add, multiple, Term::num(value)),
        };
        (!used.contains(&conjuncts[place]))
            .then(|| (place, used, Term::binary(Op::Eq, dividend.clone(), whole)))
    }
}
