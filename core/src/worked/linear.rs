//! The arithmetic that one line may do: adding up a few comparisons.
//!
//! The prover could decide far more. This is kept weak on purpose, so that what it accepts is what
//! a reader can check at a glance. Products, calls and array entries are unknowns to it.

use crate::arithmetic::{Monomial, Polynomial};
use crate::prelude::*;
use crate::term::{Head, Integer, Numbers, Op, Sort, Term};

/// A set of facts, with a bit for each place.
pub(super) type Uses = u128;

/// The most comparisons from which one line may draw a conclusion.
pub(super) const MOST_USES: u32 = 4;
const MOST_ADDITIONS: u32 = 7;
const MOST_TRIES: u32 = 600;

/// `constant + Σ factor · unknown >= 0`.
#[derive(Clone, PartialEq)]
struct Row {
    factors: Vec<(usize, i64)>,
    constant: i64,
    uses: Uses,
}

#[derive(Clone, Default)]
pub(super) struct Linear {
    unknowns: Vec<Monomial>,
    rows: Vec<Row>,
    /// Comparisons that cannot all hold.
    pub conflict: Option<Uses>,
}

pub(super) fn is_few(uses: &Uses) -> bool {
    uses.count_ones() <= MOST_USES
}

impl Linear {
    /// `left - right`, multiplied out.
    pub fn difference(&mut self, left: &Term, right: &Term, uses: &mut Uses) -> Polynomial {
        &self.polynomial(left, uses) - &self.polynomial(right, uses)
    }

    /// Multiplies out, and reads `-` and `/` exactly where the known signs allow it.
    pub fn polynomial(&mut self, term: &Term, uses: &mut Uses) -> Polynomial {
        Polynomial::from_term(&self.exact(term, uses))
    }

    fn exact(&mut self, term: &Term, uses: &mut Uses) -> Term {
        let (op, left, right) = match term.view() {
            (Head::Op(Op::Pow), [_, exponent]) if exponent.as_num().is_none() => {
                return term.clone();
            }
            (Head::Succ | Head::Op(Op::Add | Op::Sub | Op::Mul | Op::Pow), _) => {
                return term.map_args(|arg| self.exact(arg, uses));
            }
            (Head::Op(op), [left, right]) => (*op, left, right),
            _ => return term.clone(),
        };
        let mut own = 0;
        let (exact, signs) = match right.as_num().filter(|it| !it.is_zero()) {
            _ if op == Op::Monus => {
                let gap = self.difference(left, right, &mut own);
                match self.at_least_zero(&gap) {
                    None => (Term::zero(), self.at_least_zero(&-&gap)),
                    signs => (gap.to_term_in(Numbers::Integers), signs),
                }
            }
            Some(divisor) if op.is_quotient() || op.is_remainder() => {
                let value = self.polynomial(left, &mut own);
                let dividend = value.to_term_in(Numbers::Integers);
                let quotient = match value.as_constant().filter(|it| *it >= Integer::ZERO) {
                    Some(constant) => Term::integer(constant / divisor),
                    None => Term::binary(Op::Div, dividend.clone(), right.clone()),
                };
                let whole = Term::binary(Op::Mul, right.clone(), quotient.clone());
                let rest = Term::binary(Op::Sub, dividend, whole);
                let signs = match op {
                    Op::Quot | Op::Rem => self.at_least_zero(&value),
                    _ => Some(0),
                };
                (if op.is_quotient() { quotient } else { rest }, signs)
            }
            _ => return term.clone(),
        };
        let Some(signs) = signs else {
            return term.clone();
        };
        *uses |= own | signs;
        exact
    }

    /// Takes in `value >= 0`.
    pub fn learn(&mut self, value: &Polynomial, uses: Uses) {
        let Some(row) = self.row(value, uses).filter(|it| is_few(&it.uses)) else {
            return;
        };
        let is_no_better = |old: &Row| {
            old.factors == row.factors
                && old.constant <= row.constant
                && old.uses.count_ones() <= uses.count_ones()
        };
        if !self.rows.iter().any(is_no_better) {
            self.conflict = self.conflict.or_else(|| self.refute(&row));
            self.rows.push(row);
        }
    }

    /// The fewest comparisons that give `value >= 0`.
    pub fn at_least_zero(&mut self, value: &Polynomial) -> Option<Uses> {
        let denial = self.row(&(-value).plus(-1), 0)?;
        self.refute(&denial)
    }

    /// Comparisons that rule out `value = 0`.
    pub fn not_zero(&mut self, value: &Polynomial) -> Option<Uses> {
        let sides = [self.row(value, 0)?, self.row(&-value, 0)?];
        self.rows.extend(sides.clone());
        let found = sides.iter().filter_map(|side| self.refute(side));
        let best = found.min_by_key(|uses| uses.count_ones());
        self.rows.truncate(self.rows.len() - 2);
        best
    }

    fn refute(&self, row: &Row) -> Option<Uses> {
        let (mut best, mut tries) = (None, MOST_TRIES);
        self.cancel(row, MOST_ADDITIONS, &mut best, &mut tries);
        best
    }

    /// Adds known rows to this one, to cancel an unknown at a time until it is plainly false.
    fn cancel(&self, row: &Row, room: u32, best: &mut Option<Uses>, tries: &mut u32) {
        if row.factors.is_empty() && row.constant < 0 {
            *best = Some(row.uses);
        }
        if room == 0 || *tries == 0 {
            return;
        }
        *tries -= 1;
        let mut choice: Option<(i64, Vec<(&Row, i64)>)> = None;
        for &(unknown, own) in &row.factors {
            let mut partners = Vec::new();
            for other in &self.rows {
                for &(place, factor) in &other.factors {
                    if place == unknown && (factor < 0) != (own < 0) {
                        partners.push((other, factor.abs()));
                    }
                }
            }
            if partners.is_empty() {
                return;
            }
            // Cancelling a unit loses nothing over the integers.
            let rank = |own: i64, count| (own.abs() > 1, count);
            if (choice.as_ref()).is_none_or(|it| rank(own, partners.len()) < rank(it.0, it.1.len()))
            {
                choice = Some((own.abs(), partners));
            }
        }
        let (own, partners) = choice.unwrap_or_default();
        for (other, factor) in partners {
            let count = (row.uses | other.uses).count_ones();
            if count < best.map_or(MOST_USES + 1, Uses::count_ones)
                && let Some(sum) = row.combined(factor, other, own)
            {
                self.cancel(&sum, room - 1, best, tries);
            }
        }
    }

    fn row(&mut self, value: &Polynomial, uses: Uses) -> Option<Row> {
        let mut factors = Vec::new();
        for (monomial, factor) in value.varying() {
            factors.push((self.unknown(monomial), i32::try_from(factor).ok()?.into()));
        }
        Row::new(factors, i64::try_from(value.constant_part()).ok()?, uses)
    }

    /// The place of an unknown. A new one comes with what its form says of it.
    fn unknown(&mut self, monomial: &Monomial) -> usize {
        if let Some(place) = self.unknowns.iter().position(|it| it == monomial) {
            return place;
        }
        let place = self.unknowns.len();
        self.unknowns.push(monomial.clone());
        let own = Polynomial::monomial(monomial.clone(), 1);
        if (monomial.powers()).all(|(atom, times)| atom.sort() == Sort::Nat || times % 2 == 0) {
            self.learn(&own, 0);
        }
        let mut uses = 0;
        match monomial.as_atom().and_then(Term::as_binary) {
            Some((Op::Div, dividend, divisor))
                if let Some(divisor) = divisor.as_integer().filter(|it| *it > Integer::ZERO) =>
            {
                let rest = &Polynomial::from_term(dividend) - &own.scale(&divisor);
                self.learn(&rest, 0);
                self.learn(&(-&rest).plus(divisor - 1), 0);
            }
            Some((Op::Monus, left, right)) => {
                let excess = &own - &self.difference(left, right, &mut uses);
                self.learn(&excess, uses);
                if (left.sort(), right.sort()) == (Sort::Nat, Sort::Nat) {
                    let slack = &self.polynomial(left, &mut uses) - &own;
                    self.learn(&slack, uses);
                }
            }
            _ => {}
        }
        place
    }
}

impl Row {
    /// Divides by the common divisor, and rounds as integers allow.
    fn new(mut factors: Vec<(usize, i64)>, constant: i64, uses: Uses) -> Option<Row> {
        factors.retain(|it| it.1 != 0);
        let mut divisor = 0;
        for &(_, factor) in &factors {
            let mut rest = i64::from(i32::try_from(factor).ok()?).abs();
            while rest != 0 {
                (divisor, rest) = (rest, divisor % rest);
            }
        }
        factors.iter_mut().for_each(|it| it.1 /= divisor);
        Some(Row {
            factors,
            constant: constant.div_euclid(divisor.max(1)),
            uses,
        })
    }

    fn combined(&self, times: i64, other: &Row, other_times: i64) -> Option<Row> {
        let mut factors = Vec::from_iter(self.factors.iter().map(|it| (it.0, it.1 * times)));
        for &(unknown, factor) in &other.factors {
            match factors.iter_mut().find(|it| it.0 == unknown) {
                Some(own) => own.1 += factor * other_times,
                None => factors.push((unknown, factor * other_times)),
            }
        }
        let constant = (self.constant.checked_mul(times)?)
            .checked_add(other.constant.checked_mul(other_times)?)?;
        Row::new(factors, constant, self.uses | other.uses)
    }
}
