//! Small linear problems on machine integers: Fourier and Motzkin's elimination, with each row
//! rounded to whole numbers. It gives up on whatever is large, or has only fractional solutions.

use crate::budget::Budget;
use crate::prelude::*;

/// The most unknowns in one problem.
pub(crate) const WIDTH: usize = 14;
const MOST_ROWS: usize = 80;

/// Every factor, and every constant or value, is smaller than these. So nothing overflows: a sum
/// of `WIDTH + 1` products of one of each is below 2^62.
const FACTOR_LIMIT: i64 = 1 << 20;
const VALUE_LIMIT: i64 = 1 << 38;

/// A constant plus multiples of unknowns.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    factors: [i32; WIDTH],
    constant: i64,
}

/// `sum = 0` or `sum >= 0`.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub sum: Sum,
    pub is_equation: bool,
}

pub(crate) enum Condition {
    Row(Row),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

pub(crate) type Point = [i64; WIDTH];

/// Why no point was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoPoint {
    Contradiction,
    GaveUp,
}

impl Sum {
    pub fn constant(constant: i64) -> Option<Sum> {
        let mut sum = Sum::default();
        sum.add_constant(constant).map(|()| sum)
    }

    pub fn as_constant(&self) -> Option<i64> {
        (self.factors == [0; WIDTH]).then_some(self.constant)
    }

    pub fn add_constant(&mut self, constant: i64) -> Option<()> {
        self.constant = within(self.constant.checked_add(constant)?, VALUE_LIMIT)?;
        Some(())
    }

    pub fn add_unknown(&mut self, column: usize, times: i32) -> Option<()> {
        let factor = i64::from(self.factors[column]) + i64::from(times);
        self.factors[column] = within(factor, FACTOR_LIMIT)? as i32;
        Some(())
    }

    /// `mine * self + theirs * other`, unless it is too large.
    pub fn combine(&self, mine: i64, other: &Sum, theirs: i64) -> Option<Sum> {
        let (mine, theirs) = (within(mine, FACTOR_LIMIT)?, within(theirs, FACTOR_LIMIT)?);
        let mut sum = Sum::constant(mine * self.constant + theirs * other.constant)?;
        let mut largest = 0;
        for (column, (own, others)) in self.factors.iter().zip(&other.factors).enumerate() {
            let factor = mine * i64::from(*own) + theirs * i64::from(*others);
            largest |= factor.abs();
            sum.factors[column] = factor as i32;
        }
        within(largest, FACTOR_LIMIT).map(|_| sum)
    }

    fn at(&self, point: &Point) -> i64 {
        let summands = self.factors.iter().zip(point);
        summands.fold(self.constant, |total, (factor, value)| {
            total + i64::from(*factor) * value
        })
    }
}

impl Row {
    fn factor(&self, column: usize) -> i64 {
        self.sum.factors[column].into()
    }

    /// What follows from it and the other, which is an equation or has the opposite sign there.
    fn without(&self, column: usize, other: &Row) -> Result<Row, NoPoint> {
        let (own, others) = (self.factor(column), other.factor(column));
        let sum = (self.sum).combine(others.abs(), &other.sum, -own * others.signum());
        let sum = sum.ok_or(NoPoint::GaveUp)?;
        Ok(Row { sum, ..*self })
    }

    fn holds(&self, point: &Point) -> bool {
        let value = self.sum.at(point);
        value == 0 || (value > 0 && !self.is_equation)
    }
}

impl Condition {
    fn holds(&self, point: &Point) -> bool {
        match self {
            Condition::Row(row) => row.holds(point),
            Condition::All(parts) => parts.iter().all(|part| part.holds(point)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(point)),
        }
    }

    /// Whole numbers near 0 that meet it and the others. If it is a choice, it is split at once.
    pub fn solve(&self, others: &[Condition], budget: &Budget) -> Result<Point, NoPoint> {
        let (mut rows, mut choices) = (Vec::with_capacity(others.len()), Vec::new());
        for other in others {
            other.gather(&mut rows, &mut choices)?;
        }
        let cases = match self {
            Condition::Any(cases) => cases,
            _ => core::slice::from_ref(self),
        };
        split(cases, &rows, &choices, budget)
    }

    fn gather<'a>(
        &'a self,
        rows: &mut Vec<Row>,
        choices: &mut Vec<&'a [Condition]>,
    ) -> Result<(), NoPoint> {
        match self {
            Condition::Row(row) => add(rows, *row)?,
            Condition::All(parts) => {
                for part in parts {
                    part.gather(rows, choices)?;
                }
            }
            Condition::Any(cases) => choices.push(cases),
        }
        Ok(())
    }
}

/// Solves the rows with each case in turn. A further choice is split only if the point misses it.
fn split<'a>(
    cases: &'a [Condition],
    rows: &[Row],
    choices: &[&'a [Condition]],
    budget: &Budget,
) -> Result<Point, NoPoint> {
    let solve = |case: &'a Condition| {
        budget.spend(1).map_err(|_| NoPoint::GaveUp)?;
        let (mut own, mut choices) = (Vec::with_capacity(rows.len() + 4), choices.to_vec());
        own.extend_from_slice(rows);
        case.gather(&mut own, &mut choices)?;
        if choices.is_empty() {
            return eliminate(own, budget);
        }
        let point = eliminate(own.clone(), budget)?;
        let is_missed = |cases: &&[Condition]| !cases.iter().any(|case| case.holds(&point));
        match choices.iter().position(is_missed) {
            Some(place) => split(choices.remove(place), &own, &choices, budget),
            None => Ok(point),
        }
    };
    let mut outcomes = cases.iter().map(solve);
    let found = outcomes.find(|outcome| *outcome != Err(NoPoint::Contradiction));
    found.unwrap_or(Err(NoPoint::Contradiction))
}

/// Adds a row in lowest terms, unless another about the same sum implies it or rules it out.
fn add(rows: &mut Vec<Row>, mut row: Row) -> Result<(), NoPoint> {
    let Sum { factors, constant } = &mut row.sum;
    let sizes = factors.iter().map(|factor| factor.abs());
    let divisor = match sizes.clone().fold(0, |bits, size| bits | size) {
        small @ (0 | 1) => small,
        _ => sizes.fold(0, gcd),
    };
    if divisor == 0 {
        let holds = row.holds(&Point::default());
        return holds.then_some(()).ok_or(NoPoint::Contradiction);
    }
    if divisor > 1 {
        if row.is_equation && *constant % i64::from(divisor) != 0 {
            return Err(NoPoint::Contradiction);
        }
        factors.iter_mut().for_each(|factor| *factor /= divisor);
        *constant = constant.div_euclid(divisor.into());
    }
    let (Sum { factors, constant }, opposite) = (row.sum, row.sum.factors.map(|factor| -factor));
    for other in rows.iter() {
        // The value of the row where the other is 0, and whether the two grow together.
        let (value, is_parallel) = match &other.sum.factors {
            same if *same == factors => (constant - other.sum.constant, true),
            same if *same == opposite => (constant + other.sum.constant, false),
            _ => continue,
        };
        let (may_rise, may_fall) = (
            !other.is_equation && is_parallel,
            !other.is_equation && !is_parallel,
        );
        if (value < 0 && !may_rise) || (value > 0 && !may_fall && row.is_equation) {
            return Err(NoPoint::Contradiction);
        }
        if other.is_equation || (may_rise && value >= 0 && !row.is_equation) {
            return Ok(());
        }
    }
    rows.push(row);
    (rows.len() <= MOST_ROWS)
        .then_some(())
        .ok_or(NoPoint::GaveUp)
}

/// Removes the unknowns one by one, and then fits them in, the last first.
fn eliminate(mut rows: Vec<Row>, budget: &Budget) -> Result<Point, NoPoint> {
    let mut removed = Vec::with_capacity(2 * rows.len());
    // Each column, with where its rows start among the removed ones.
    let mut order = Vec::with_capacity(WIDTH);
    while let Some((column, equation)) = cheapest(&rows) {
        (budget.spend(1 + rows.len() as u64 / 2)).map_err(|_| NoPoint::GaveUp)?;
        let start = removed.len();
        order.push((column, start));
        removed.extend(rows.extract_if(.., |row| row.factor(column) != 0));
        let bounds = &removed[start..];
        for row in bounds {
            if let Some(equation) = &equation {
                add(&mut rows, row.without(column, equation)?)?;
            } else if row.factor(column) > 0 {
                for upper in bounds.iter().filter(|upper| upper.factor(column) < 0) {
                    add(&mut rows, row.without(column, upper)?)?;
                }
            }
        }
    }
    let mut point = Point::default();
    for (column, start) in order.into_iter().rev() {
        point[column] = fit(column, &removed[start..], &point).ok_or(NoPoint::GaveUp)?;
        removed.truncate(start);
    }
    Ok(point)
}

/// The unknown whose removal makes the fewest rows, with an equation that has it, if any does.
fn cheapest(rows: &[Row]) -> Option<(usize, Option<Row>)> {
    let columns = 0..WIDTH;
    if let Some(equation) = rows.iter().find(|row| row.is_equation) {
        let present = columns.filter(|&column| equation.factor(column) != 0);
        let column = present.min_by_key(|&column| equation.factor(column).abs())?;
        return Some((column, Some(*equation)));
    }
    let (mut lower, mut upper) = ([0u32; WIDTH], [0u32; WIDTH]);
    for row in rows {
        for (column, factor) in row.sum.factors.iter().enumerate() {
            lower[column] += u32::from(*factor > 0);
            upper[column] += u32::from(*factor < 0);
        }
    }
    let present = columns.filter(|&column| lower[column] + upper[column] > 0);
    let column = present.min_by_key(|&column| lower[column] * upper[column])?;
    Some((column, None))
}

/// The value nearest to 0 with which the rows hold. The point has 0 in this column.
fn fit(column: usize, rows: &[Row], point: &Point) -> Option<i64> {
    let (mut least, mut most) = (1 - VALUE_LIMIT, VALUE_LIMIT - 1);
    for row in rows {
        let (factor, rest) = (row.factor(column), row.sum.at(point));
        let sides = [(factor, rest), (-factor, -rest)];
        for (factor, rest) in &sides[..1 + usize::from(row.is_equation)] {
            match factor {
                1 => least = least.max(-rest),
                -1 => most = most.min(*rest),
                2.. => least = least.max(-rest.div_euclid(*factor)),
                _ => most = most.min(rest.div_euclid(-factor)),
            }
        }
    }
    (least <= most).then(|| 0.clamp(least, most))
}

fn within(number: i64, limit: i64) -> Option<i64> {
    (-limit < number && number < limit).then_some(number)
}

fn gcd(mut first: i32, mut second: i32) -> i32 {
    while second != 0 && first != 1 {
        (first, second) = (second, first % second);
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    const REACH: i64 = 4;

    fn random_row(random: &mut Random) -> Condition {
        let mut sum = Sum::constant(random.below(17) as i64 - 8).unwrap();
        for column in 0..3 {
            let factor = *random.pick(&[0, 0, 0, 1, 1, -1, -1, 2, -2, 3]);
            sum.add_unknown(column, factor).unwrap();
        }
        let is_equation = random.below(4) == 0;
        Condition::Row(Row { sum, is_equation })
    }

    fn random_condition(random: &mut Random, depth: u32) -> Condition {
        if depth == 0 {
            return random_row(random);
        }
        let parts =
            Vec::from_iter((0..1 + random.below(2)).map(|_| random_condition(random, depth - 1)));
        match random.below(3) {
            0 => Condition::All(parts),
            _ => Condition::Any(parts),
        }
    }

    fn bound(column: usize, sign: i32) -> Condition {
        let mut sum = Sum::constant(REACH).unwrap();
        sum.add_unknown(column, sign).unwrap();
        let is_equation = false;
        Condition::Row(Row { sum, is_equation })
    }

    fn points() -> impl Iterator<Item = Point> {
        let side = 2 * REACH + 1;
        (0..side.pow(3)).map(move |number| {
            let mut point = Point::default();
            for column in 0..3 {
                point[column as usize] = number / side.pow(column) % side - REACH;
            }
            point
        })
    }

    #[test]
    fn it_agrees_with_trying_every_point_of_a_box() {
        let mut random = Random::new(1);
        let (mut solved, mut refuted) = (0, 0);
        for _ in 0..3000 {
            let mut parts = Vec::from_iter((0..3).flat_map(|at| [bound(at, 1), bound(at, -1)]));
            for _ in 0..1 + random.below(5) {
                parts.push(random_condition(&mut random, 2));
            }
            let (last, others) = parts.split_last().unwrap();
            let outcome = last.solve(others, &Budget::new(100_000));
            let condition = Condition::All(parts);
            match outcome {
                Ok(point) => {
                    assert!(condition.holds(&point));
                    solved += 1;
                }
                Err(NoPoint::Contradiction) => {
                    assert!(!points().any(|point| condition.holds(&point)));
                    refuted += 1;
                }
                Err(NoPoint::GaveUp) => {}
            }
        }
        assert!(solved > 1000 && refuted > 100, "{solved} and {refuted}");
    }

    #[test]
    fn a_choice_within_a_choice_is_split_once() {
        let nested = Condition::Any(vec![Condition::Any(Vec::new())]);
        let outcome = Condition::All(Vec::new()).solve(&[nested], &Budget::new(10));
        assert!(outcome == Err(NoPoint::Contradiction));
    }

    #[test]
    fn numbers_that_could_overflow_are_refused() {
        let large = Sum::constant(VALUE_LIMIT - 1).unwrap();
        assert!(Sum::constant(VALUE_LIMIT).is_none() && Sum::constant(i64::MIN).is_none());
        assert!(large.combine(1, &large, 1).is_none());
        assert!(Sum::default().combine(FACTOR_LIMIT, &large, 0).is_none());
        assert!(Sum::default().add_unknown(0, i32::MIN).is_none());
    }
}
