//! The laws that are added only when a case needs them, and the case splits.
//!
//! Each law is written as premises and a conclusion, under its statement in the source language.
//! The laws speak of naturals: that their operands are such is added to the premises of each.

use super::equalities::Operation;
use super::{Analysis, Refinement};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Branch, Integer, Literal, Model, Unknown};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::prover::encoding::Symbol;
use crate::term::Op;

/// The most combinations of residues that are tried for one remainder.
const MOST_RESIDUES: u64 = 128;
const MOST_SIGNS: usize = 4;
const SLOPES_PER_ROUND: usize = 2;

/// `sum >= 0` for each premise implies `sum >= 0` for each conclusion.
struct Law {
    premises: Vec<Polynomial>,
    conclusions: Vec<Polynomial>,
}

fn law<const P: usize, const C: usize>(
    premises: [Polynomial; P],
    conclusions: [Polynomial; C],
) -> Law {
    Law {
        premises: premises.into(),
        conclusions: conclusions.into(),
    }
}

fn at_most(left: &Polynomial, right: &Polynomial) -> Polynomial {
    right - left
}

fn less(left: &Polynomial, right: &Polynomial) -> Polynomial {
    (right - left).plus(-1)
}

fn quotient_laws(quotient: &Operation) -> Vec<Law> {
    let (q, a, b) = (&quotient.value, &quotient.left, &quotient.right);
    let (zero, one) = (&Polynomial::zero(), &Polynomial::one());
    vec![
        // a < b => a / b = 0
        law([less(a, b)], [at_most(q, zero)]),
        // 0 < b /\ b <= a => 0 < a / b
        law([less(zero, b), at_most(b, a)], [less(zero, q)]),
        // 0 <= a / b <= a
        law([], [at_most(q, a), at_most(zero, q)]),
        // 1 < b => 2 * (a / b) <= a
        law([less(one, b)], [at_most(&(q + q), a)]),
    ]
}

fn remainder_laws(remainder: &Operation) -> Vec<Law> {
    let (r, a, b) = (&remainder.value, &remainder.left, &remainder.right);
    vec![
        // a < b => a % b = a
        law([less(a, b)], [at_most(a, r)]),
        // b <= a => a % b + b <= a
        law([at_most(b, a)], [at_most(&(r + b), a)]),
    ]
}

fn power_laws(power: &Operation) -> Vec<Law> {
    let (p, a, n) = (&power.value, &power.left, &power.right);
    let (zero, one) = (&Polynomial::zero(), &Polynomial::one());
    vec![
        // 0 <= a ^ n
        law([], [at_most(zero, p)]),
        // a ^ 0 = 1
        law([at_most(n, zero)], [at_most(p, one), at_most(one, p)]),
        // 0 < n => 0 ^ n = 0
        law([at_most(a, zero), less(zero, n)], [at_most(p, zero)]),
        // 0 < a => 0 < a ^ n
        law([less(zero, a)], [less(zero, p)]),
        // a <= 1 => a ^ n <= 1
        law([at_most(a, one)], [at_most(p, one)]),
        // 0 < n => a <= a ^ n
        law([less(zero, n)], [at_most(a, p)]),
        // 1 < a => n < a ^ n
        law([less(one, a)], [less(n, p)]),
    ]
}

fn order_laws(first: &Operation, second: &Operation) -> Vec<Law> {
    let (p, a, m) = (&first.value, &first.left, &first.right);
    let (q, b, n) = (&second.value, &second.left, &second.right);
    let zero = &Polynomial::zero();
    let mut laws = vec![
        // 0 < b /\ a <= b /\ m <= n => a ^ m <= b ^ n
        law(
            [less(zero, b), at_most(a, b), at_most(m, n)],
            [at_most(p, q)],
        ),
        // a < b /\ m <= n /\ 0 < m => a ^ m < b ^ n
        law([less(a, b), at_most(m, n), less(zero, m)], [less(p, q)]),
    ];
    // 0 < a /\ a <= b /\ m < n => a * a ^ m <= b ^ n
    laws.extend(a.checked_mul(p).map(|next| {
        law(
            [less(zero, a), at_most(a, b), less(m, n)],
            [at_most(&next, q)],
        )
    }));
    laws
}

fn quotient_order_laws(first: &Operation, second: &Operation) -> Vec<Law> {
    let (p, a, c) = (&first.value, &first.left, &first.right);
    let (q, b, d) = (&second.value, &second.left, &second.right);
    // a <= b /\ d <= c /\ 0 < d => a / c <= b / d
    let premises = [at_most(a, b), at_most(d, c), less(&Polynomial::zero(), d)];
    vec![law(premises, [at_most(p, q)])]
}

impl Refinement<'_> {
    /// Adds the laws about the case's unknowns: those that the model breaks, if one is given.
    pub(super) fn add_laws(
        &mut self,
        analysis: &Analysis,
        model: Option<&Model>,
    ) -> Result<bool, Exhausted> {
        let [mut quotients, mut remainders, powers] =
            [Op::Div, Op::Mod, Op::Pow].map(|op| self.operations(&analysis.unknowns, op));
        quotients.retain(|quotient| quotient.right.degree() > 0);
        remainders.retain(|remainder| remainder.right.degree() > 0);
        let mut is_news = false;
        let laws = (quotients.iter().map(|it| (it, quotient_laws(it))))
            .chain(remainders.iter().map(|it| (it, remainder_laws(it))))
            .chain(powers.iter().map(|it| (it, power_laws(it))));
        for (operation, laws) in laws {
            is_news |= self.offer(&[operation], laws, model)?;
        }
        if is_news {
            return Ok(true);
        }
        for (first, second) in related_pairs(&powers) {
            is_news |= self.offer(&[second, first], order_laws(first, second), model)?;
        }
        for (first, second) in related_pairs(&quotients) {
            is_news |= self.offer(&[second, first], quotient_order_laws(first, second), model)?;
        }
        match model {
            Some(model) => Ok(self.add_congruences(&analysis.unknowns, model)? || is_news),
            None => Ok(is_news),
        }
    }

    /// Splits on the sign of one more factor.
    pub(super) fn split_signs(&mut self, branch: &Branch) -> bool {
        let circuit = &mut self.encoding.circuit;
        branch.signed_factors().take(MOST_SIGNS).any(|factor| {
            let sign = circuit.non_negative(&Polynomial::atom(factor));
            circuit.split(sign)
        })
    }

    /// Splits on each of the simplest slopes being negative, 0 or positive.
    pub(super) fn split_slopes(&mut self, branch: &Branch, rounds: u32) -> Result<bool, Exhausted> {
        if self.slope_rounds >= rounds {
            return Ok(false);
        }
        self.slope_rounds += 1;
        let circuit = &mut self.encoding.circuit;
        let mut added = 0;
        for slope in branch.slopes(self.encoding.budget)? {
            let signs = [circuit.positive(&slope), circuit.non_negative(&slope)];
            added += usize::from(circuit.split(signs[0]) | circuit.split(signs[1]));
            if added == SLOPES_PER_ROUND {
                break;
            }
        }
        Ok(added > 0)
    }

    /// The remainder of a polynomial by a small numeral depends only on the residues of its factors.
    pub(super) fn split_residues(&mut self, analysis: &Analysis) -> Result<bool, Exhausted> {
        for remainder in self.operations(&analysis.unknowns, Op::Mod) {
            let products = remainder
                .left
                .varying()
                .iter()
                .filter(|part| part.0.degree() > 1);
            let factors: Set<&Unknown> = products.flat_map(|part| part.0.factors()).collect();
            let Some(modulus) = (remainder.right.as_constant())
                .and_then(|modulus| u64::try_from(modulus).ok())
                .filter(|modulus| modulus.saturating_pow(factors.len() as u32) <= MOST_RESIDUES)
            else {
                continue;
            };
            if factors.is_empty() || !self.enumerated.insert(remainder.unknown) {
                continue;
            }
            for factor in factors {
                self.encoding.budget.spend(20 * modulus)?;
                // 0 < m => a % m = 0 \/ ... \/ a % m = m - 1
                let (_, residue) = self
                    .encoding
                    .division(&Polynomial::atom(*factor), &remainder.right)?;
                let circuit = &mut self.encoding.circuit;
                let cases: Vec<Literal> = (0..modulus)
                    .map(|value| circuit.equal(&residue, &Polynomial::constant(value)))
                    .collect();
                let law = circuit.any(cases);
                circuit.define(remainder.unknown, law);
            }
            self.note(&format!("cases modulo {modulus}"));
            return Ok(true);
        }
        Ok(false)
    }

    /// a = b => f a = f b, wherever the model has it otherwise.
    pub(super) fn add_congruences(
        &mut self,
        unknowns: &Set<Unknown>,
        model: &Model,
    ) -> Result<bool, Exhausted> {
        let mut is_news = false;
        let mut seen: Map<(Symbol, Vec<Integer>), Unknown> = Map::new();
        for &unknown in unknowns {
            let atom = self.encoding.entry(unknown).atom.clone();
            let is_defined = matches!(
                atom.symbol,
                Symbol::Choice(_) | Symbol::Excess | Symbol::Op(Op::Monus | Op::Div | Op::Mod)
            );
            if is_defined || (atom.arguments.is_empty() && !matches!(atom.symbol, Symbol::Call(_)))
            {
                continue;
            }
            self.encoding.budget.spend(10)?;
            let values = atom.arguments.iter().map(|sum| model.value(sum)).collect();
            let other = *seen.entry((atom.symbol, values)).or_insert(unknown);
            if model.of(other) == model.of(unknown) {
                continue;
            }
            let theirs = self.encoding.entry(other).atom.arguments.clone();
            let circuit = &mut self.encoding.circuit;
            let pairs = atom.arguments.iter().zip(&theirs);
            let equalities: Vec<Literal> = pairs.map(|(a, b)| circuit.equal(a, b)).collect();
            let premise = circuit.all(equalities);
            let conclusion = circuit.equal(&Polynomial::atom(unknown), &Polynomial::atom(other));
            let law = circuit.choice(premise, conclusion, Literal::TRUE);
            is_news |= circuit.define(unknown, law);
        }
        Ok(is_news)
    }

    /// Adds laws about these operations to the definition of the first.
    fn offer(
        &mut self,
        operations: &[&Operation],
        laws: Vec<Law>,
        model: Option<&Model>,
    ) -> Result<bool, Exhausted> {
        let mut is_news = false;
        let operands = operations.iter().flat_map(|it| [&it.left, &it.right]);
        let signs = Vec::from_iter(operands.filter(|sum| !sum.is_non_negative()).cloned());
        for Law {
            mut premises,
            mut conclusions,
        } in laws
        {
            conclusions.retain(|sum| !sum.is_non_negative());
            if conclusions.is_empty() {
                continue;
            }
            premises.extend_from_slice(&signs);
            let cost: u64 = premises
                .iter()
                .chain(&conclusions)
                .map(Polynomial::cost)
                .sum();
            self.encoding.budget.spend(2 * cost)?;
            if let Some(model) = model {
                let holds = |sum: &Polynomial| model.value(sum) >= Integer::ZERO;
                if !premises.iter().all(holds) || conclusions.iter().all(holds) {
                    continue;
                }
            }
            let circuit = &mut self.encoding.circuit;
            let [premise, conclusion] = [premises, conclusions].map(|sums| {
                let parts: Vec<Literal> =
                    sums.iter().map(|sum| circuit.non_negative(sum)).collect();
                circuit.all(parts)
            });
            let law = circuit.choice(premise, conclusion, Literal::TRUE);
            is_news |= circuit.define(operations[0].unknown, law);
        }
        Ok(is_news)
    }
}

/// The ordered pairs that share an operand.
fn related_pairs(all: &[Operation]) -> impl Iterator<Item = (&Operation, &Operation)> {
    let pairs = all
        .iter()
        .flat_map(move |first| all.iter().map(move |second| (first, second)));
    pairs.filter(|(first, second)| (first.left == second.left) != (first.right == second.right))
}
