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

    /// Whole numbers near 0 that meet it.
    pub fn solve(&self, budget: &Budget) -> Result<Point, NoPoint> {
        self.solve_with(Vec::with_capacity(16), Vec::new(), budget)
    }

    /// A choice is split only when the point for the rows so far meets none of its cases.
    fn solve_with<'a>(
        &'a self,
        mut rows: Vec<Row>,
        mut choices: Vec<&'a [Condition]>,
        budget: &Budget,
    ) -> Result<Point, NoPoint> {
        self.gather(&mut rows, &mut choices)?;
        let point = eliminate(rows.clone(), budget)?;
        let is_unmet = |cases: &&&[Condition]| !cases.iter().any(|case| case.holds(&point));
        let Some(cases) = choices.iter().find(is_unmet) else {
            return Ok(point);
        };
        for case in *cases {
            match case.solve_with(rows.clone(), choices.clone(), budget) {
                Err(NoPoint::Contradiction) => {}
                outcome => return outcome,
            }
        }
        Err(NoPoint::Contradiction)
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

/// Adds a row in lowest terms. Of two lower bounds on one sum, the greater is kept.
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
    let is_parallel = |other: &&mut Row| {
        !row.is_equation && !other.is_equation && other.sum.factors == row.sum.factors
    };
    if let Some(other) = rows.iter_mut().find(is_parallel) {
        other.sum.constant = other.sum.constant.min(row.sum.constant);
    } else if rows.len() < MOST_ROWS {
        rows.push(row);
    } else {
        return Err(NoPoint::GaveUp);
    }
    Ok(())
}

/// Removes one unknown from the rows, solves what is left, and fits that unknown in.
fn eliminate(mut rows: Vec<Row>, budget: &Budget) -> Result<Point, NoPoint> {
    (budget.spend(1 + rows.len() as u64 / 2)).map_err(|_| NoPoint::GaveUp)?;
    let Some((column, equation)) = cheapest(&rows) else {
        return Ok(Point::default());
    };
    let mut bounds = Vec::with_capacity(rows.len());
    bounds.extend(rows.extract_if(.., |row| row.factor(column) != 0));
    // The row is multiplied by a positive number, and so is the other unless it is an equation.
    let mut cancel = |row: &Row, other: &Row| {
        let (own, others) = (row.factor(column), other.factor(column));
        let sum = (row.sum).combine(others.abs(), &other.sum, -own * others.signum());
        let sum = sum.ok_or(NoPoint::GaveUp)?;
        add(&mut rows, Row { sum, ..*row })
    };
    for row in &bounds {
        if let Some(equation) = &equation {
            cancel(row, equation)?;
        } else if row.factor(column) > 0 {
            for upper in bounds.iter().filter(|upper| upper.factor(column) < 0) {
                cancel(row, upper)?;
            }
        }
    }
    let mut point = eliminate(rows, budget)?;
    point[column] = fit(column, &bounds, &point).ok_or(NoPoint::GaveUp)?;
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
            sum.add_unknown(column, random.below(7) as i32 - 3).unwrap();
        }
        let is_equation = random.below(4) == 0;
        Condition::Row(Row { sum, is_equation })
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
                let cases = (0..1 + random.below(2)).map(|_| random_row(&mut random));
                parts.push(Condition::Any(cases.collect()));
            }
            let condition = Condition::All(parts);
            match condition.solve(&Budget::new(100_000)) {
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
    fn numbers_that_could_overflow_are_refused() {
        let large = Sum::constant(VALUE_LIMIT - 1).unwrap();
        assert!(Sum::constant(VALUE_LIMIT).is_none() && Sum::constant(i64::MIN).is_none());
        assert!(large.combine(1, &large, 1).is_none());
        assert!(Sum::default().combine(FACTOR_LIMIT, &large, 0).is_none());
        assert!(Sum::default().add_unknown(0, i32::MIN).is_none());
    }
}
