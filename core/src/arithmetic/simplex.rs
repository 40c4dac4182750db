//! Linear inequalities over the rationals: the simplex method of Dutertre and de Moura, with
//! Bland's rule. Every monomial counts as a variable of its own, at least 0 if its form says so.

use super::fact::Threshold;
use super::polynomial::cost_of;
use super::unknown::Polynomial;
use super::{Fact, Halt, Integer, Monomial, Premises, Unknown, common_divisor};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use dashu_base::Abs;
use dashu_ratio::RBig as Rational;

#[derive(Default)]
pub(super) struct Simplex {
    monomials: Map<Monomial<Unknown>, usize>,
    forms: Map<Polynomial, usize>,
    columns: Vec<Column>,
    rows: Vec<Row>,
    /// The bounds that were overwritten, oldest first.
    trail: Vec<(usize, Side, Option<Bound>)>,
    is_disturbed: bool,
}

#[derive(Default)]
struct Column {
    /// Within the bounds, unless the column is the subject of a row.
    value: Rational,
    bounds: [Option<Bound>; 2],
    row: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower,
    Upper,
}

struct Bound {
    value: Rational,
    premises: Premises,
}

/// A combination of columns that equals 0, solved for one that is in no other row.
#[derive(Default)]
struct Row {
    subject: usize,
    /// In the order of the columns, the subject included.
    entries: Vec<(usize, Integer)>,
}

impl Simplex {
    /// Adds `fact.sum >= 0`.
    pub fn assume(&mut self, fact: &Fact, budget: &Budget) -> Result<(), Halt> {
        budget.spend(2 * fact.sum.cost())?;
        match Threshold::of(&fact.sum) {
            Some((threshold, holds)) => self.bound(&threshold, holds, &fact.premises, budget),
            None if fact.sum.constant_part() < Integer::ZERO => Err(fact.contradiction()),
            None => Ok(()),
        }
    }

    /// Adds that the threshold is reached, or that it is missed by 1 or more.
    pub fn bound(
        &mut self,
        threshold: &Threshold,
        holds: bool,
        premises: &Premises,
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.spend(1 + threshold.form.cost())?;
        let index = self.column(&threshold.form, budget)?;
        let (side, value) = if holds {
            (Side::Lower, Rational::from(threshold.least.clone()))
        } else {
            (Side::Upper, Rational::from(&threshold.least - Integer::ONE))
        };
        let column = &mut self.columns[index];
        if (column.bound(side)).is_some_and(|old| !side.excludes(&value, &old.value)) {
            return Ok(());
        }
        if let Some(other) = column.bound(side.opposite())
            && side.excludes(&value, &other.value)
        {
            return Err(Halt::Contradiction(other.premises.and(premises)));
        }
        let bound = Bound {
            value: value.clone(),
            premises: premises.clone(),
        };
        let old = column.bounds[side as usize].replace(bound);
        self.trail.push((index, side, old));
        if side.excludes(&value, &column.value) {
            self.is_disturbed = true;
            if column.row.is_none() {
                let change = value - &column.value;
                self.shift(index, &change, budget)?;
            }
        }
        Ok(())
    }

    /// Moves the values inside all bounds, or finds bounds that contradict one another.
    pub fn check(&mut self, budget: &Budget) -> Result<(), Halt> {
        while self.is_disturbed {
            budget.spend(1 + self.rows.len() as u64 / 4)?;
            let broken = (self.rows.iter().enumerate())
                .filter_map(|(place, row)| Some((place, self.columns[row.subject].broken()?)))
                .min_by_key(|(place, _)| self.rows[*place].subject);
            match broken {
                Some((place, (side, target))) => {
                    self.repair(place, side, &target.clone(), budget)?;
                }
                None => self.is_disturbed = false,
            }
        }
        Ok(())
    }

    /// A point to which `retract` can return.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn retract(&mut self, mark: usize) {
        for (index, side, old) in self.trail.drain(mark..).rev() {
            self.columns[index].bounds[side as usize] = old;
        }
    }

    pub fn value(&self, sum: &Polynomial) -> Rational {
        let mut total = Rational::from(sum.constant_part());
        for (monomial, factor) in sum.varying() {
            if let Some(&index) = self.monomials.get(monomial) {
                total += &self.columns[index].value * factor;
            }
        }
        total
    }

    pub fn values(&self) -> impl Iterator<Item = (&Monomial<Unknown>, &Rational)> {
        (self.monomials.iter()).map(|(monomial, &index)| (monomial, &self.columns[index].value))
    }

    /// Brings a row's subject to the bound that it breaks, by trading it for a column with room.
    fn repair(
        &mut self,
        place: usize,
        side: Side,
        target: &Rational,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let row = &self.rows[place];
        let subject = row.subject;
        let own = row.entry(subject).cloned().unwrap_or_default();
        let mut blocking = Vec::new();
        let mut entering = None;
        for (index, factor) in &row.entries {
            let column = &self.columns[*index];
            let limit = if factor.sign() == own.sign() {
                side
            } else {
                side.opposite()
            };
            match column.bound(limit) {
                Some(bound) if *index == subject || bound.value == column.value => {
                    blocking.push(&bound.premises);
                }
                _ => {
                    entering = Some((*index, factor));
                    break;
                }
            }
        }
        let Some((entering, factor)) = entering else {
            return Err(Halt::Contradiction(blocking.into_iter().collect()));
        };
        let change = (&self.columns[subject].value - target) * own / factor;
        self.shift(entering, &change, budget)?;

        let mut row = core::mem::take(&mut self.rows[place]);
        row.subject = entering;
        let cost: u64 = (self.rows.iter_mut())
            .map(|other| other.eliminate(&row))
            .sum();
        self.rows[place] = row;
        self.columns[subject].row = None;
        self.columns[entering].row = Some(place);
        Ok(budget.spend(cost)?)
    }

    /// Changes the value of a column that is no subject, and keeps every row at 0.
    fn shift(&mut self, index: usize, change: &Rational, budget: &Budget) -> Result<(), Exhausted> {
        let mut steps = 1 + self.rows.len() as u64 / 8;
        self.columns[index].value += change;
        for row in &self.rows {
            if let Some(factor) = row.entry(index)
                && let Some(own) = row.entry(row.subject)
            {
                self.columns[row.subject].value -= change * factor / own;
                steps += 2 * cost_of(change.numerator());
            }
        }
        budget.spend(steps)
    }

    fn column(&mut self, form: &Polynomial, budget: &Budget) -> Result<usize, Exhausted> {
        if let [(monomial, _)] = form.monomials() {
            return Ok(self.monomial_column(monomial));
        }
        if let Some(&index) = self.forms.get(form) {
            return Ok(index);
        }
        let mut entries: Vec<_> = (form.monomials().iter())
            .map(|(monomial, factor)| (self.monomial_column(monomial), factor.clone()))
            .collect();
        entries.arrange_with(|left, right| left.0.cmp(&right.0));
        let solved: Vec<_> = (entries.iter())
            .filter_map(|(index, _)| self.columns[*index].row)
            .collect();
        let subject = self.columns.len();
        entries.push((subject, Integer::NEG_ONE));
        let mut row = Row { subject, entries };
        for place in solved {
            budget.spend(row.eliminate(&self.rows[place]))?;
        }
        self.columns.push(Column {
            value: self.value(form),
            bounds: [None, None],
            row: Some(self.rows.len()),
        });
        self.rows.push(row);
        self.forms.insert(form.clone(), subject);
        Ok(subject)
    }

    fn monomial_column(&mut self, monomial: &Monomial<Unknown>) -> usize {
        *self.monomials.entry(monomial.clone()).or_insert_with(|| {
            let mut column = Column::default();
            column.bounds[Side::Lower as usize] = monomial.is_non_negative().then(|| Bound {
                value: Rational::ZERO,
                premises: Premises::default(),
            });
            self.columns.push(column);
            self.columns.len() - 1
        })
    }
}

impl Column {
    fn bound(&self, side: Side) -> Option<&Bound> {
        self.bounds[side as usize].as_ref()
    }

    fn broken(&self) -> Option<(Side, &Rational)> {
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let limit = &self.bound(side)?.value;
            side.excludes(limit, &self.value).then_some((side, limit))
        })
    }
}

impl Side {
    fn opposite(self) -> Side {
        match self {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
        }
    }

    /// Whether a limit on this side rules the value out.
    fn excludes(self, limit: &Rational, value: &Rational) -> bool {
        match self {
            Side::Lower => value < limit,
            Side::Upper => value > limit,
        }
    }
}

impl Row {
    fn entry(&self, index: usize) -> Option<&Integer> {
        let place = self.entries.binary_search_by_key(&index, |entry| entry.0);
        place.ok().map(|place| &self.entries[place].1)
    }

    /// Removes the other row's subject from this row, and tells the steps that took.
    fn eliminate(&mut self, other: &Row) -> u64 {
        let (Some(mine), Some(theirs)) = (self.entry(other.subject), other.entry(other.subject))
        else {
            return 0;
        };
        // Keeping this row's sign lets the usual case, a factor of 1, skip its multiplications.
        let (mine, theirs) = (-mine * theirs.signum(), theirs.abs());
        let scaled = |old: Integer| if theirs.is_one() { old } else { old * &theirs };
        let mut entries = Vec::with_capacity(self.entries.len() + other.entries.len());
        let mut own = self.entries.drain(..).peekable();
        for (index, factor) in &other.entries {
            let mut factor = factor * &mine;
            while let Some((next, old)) = own.next_if(|(next, _)| next <= index) {
                if next == *index {
                    factor += scaled(old);
                } else {
                    entries.push((next, scaled(old)));
                }
            }
            if !factor.is_zero() {
                entries.push((*index, factor));
            }
        }
        entries.extend(own.map(|(index, old)| (index, scaled(old))));
        // The newest columns tend to have the smallest factors, which end this soonest.
        let divisor = common_divisor(entries.iter().rev().map(|(_, factor)| factor));
        if !divisor.is_one() {
            (entries.iter_mut()).for_each(|(_, factor)| *factor /= &divisor);
        }
        self.entries = entries;
        1 + self.entries.len() as u64 * cost_of(&mine) / 2
    }
}
