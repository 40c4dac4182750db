//! A first look at a question. Most are a few linear facts, which are settled by elimination in a
//! tenth of the time that encoding them would take.
//!
//! A sketch says no more than its question: any part that is not linear becomes an unknown, and
//! what does not fit is left out. So where the sketch has no solution, the question is valid.

use super::limits::STEPS_TO_SKETCH;
use crate::arithmetic::elimination::{Condition, NoPoint, Point, Row, Sum, WIDTH};
use crate::budget::Budget;
use crate::eval::{State, Value};
use crate::prelude::*;
use crate::term::{Head, Op, Sort, Term};

const MOST_HYPOTHESES: usize = 40;
const LARGEST_FACT: u64 = 80;
const ANYTHING: Condition = Condition::All(Vec::new());

pub(super) struct Sketch<'a> {
    /// By column.
    unknowns: Vec<&'a Term>,
    /// Whether it says all that the question does.
    is_exact: bool,
}

pub(super) enum Glimpse<'a> {
    Valid,
    /// A solution of an exact sketch.
    Broken(Sketch<'a>, Point),
    Unclear,
}

pub(super) fn glimpse<'a>(hypotheses: &'a [Term], goal: &'a Term, budget: &Budget) -> Glimpse<'a> {
    if hypotheses.len() > MOST_HYPOTHESES || budget.spend(1).is_err() {
        return Glimpse::Unclear;
    }
    if hypotheses.contains(goal) {
        return Glimpse::Valid;
    }
    let budget = budget.share(STEPS_TO_SKETCH.min(budget.left() / 2));
    let mut sketch = Sketch {
        unknowns: Vec::with_capacity(WIDTH),
        is_exact: true,
    };
    let mut parts = Vec::with_capacity(hypotheses.len() + 4);
    // The goal and the latest facts have the first claim on the columns.
    let assumed = hypotheses.iter().rev().map(|term| (term, true));
    for (term, holds) in [(goal, false)].into_iter().chain(assumed) {
        if term.size() > LARGEST_FACT || term.has_loose_variables() {
            sketch.is_exact = false;
            parts.push(ANYTHING);
        } else if budget.spend(1 + term.size() / 4).is_ok() {
            parts.push(sketch.condition(term, holds));
        } else {
            return Glimpse::Unclear;
        }
    }
    for (column, unknown) in sketch.unknowns.iter().enumerate() {
        if unknown.sort() == Sort::Nat {
            parts.extend(at_least(column, 0, true));
        }
    }
    match parts[0].solve(&parts[1..], &budget) {
        Err(NoPoint::Contradiction) => Glimpse::Valid,
        Ok(point) if sketch.is_exact => Glimpse::Broken(sketch, point),
        Ok(_) | Err(NoPoint::GaveUp) => Glimpse::Unclear,
    }
}

impl<'a> Sketch<'a> {
    pub fn state(&self, point: &Point) -> State {
        let entry = |(unknown, value): (&&Term, &i64)| {
            let name = unknown.as_var()?.clone();
            Some((name, Value::from_number(unknown.sort(), (*value).into())))
        };
        self.unknowns.iter().zip(point).filter_map(entry).collect()
    }

    /// What follows from the formula having this truth value.
    fn condition(&mut self, term: &'a Term, holds: bool) -> Condition {
        let joined = |is_all, parts| match is_all {
            true => Condition::All(parts),
            false => Condition::Any(parts),
        };
        let found = match term.view() {
            (Head::Bool(value), _) => Some(joined(*value == holds, Vec::new())),
            (Head::Not, [operand]) => Some(self.condition(operand, !holds)),
            (Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [left, right]) => {
                let left = self.condition(left, holds != (*op == Op::Implies));
                let parts = vec![left, self.condition(right, holds)];
                Some(joined((*op == Op::And) == holds, parts))
            }
            (Head::Op(op), [left, right]) if op.is_relation() => {
                self.comparison(*op, left, right, holds)
            }
            _ if term.sort() == Sort::Bool => {
                (self.column(term)).and_then(|column| at_least(column, 1, holds))
            }
            _ => None,
        };
        self.is_exact &= found.is_some();
        found.unwrap_or(ANYTHING)
    }

    fn comparison(
        &mut self,
        op: Op,
        left: &'a Term,
        right: &'a Term,
        holds: bool,
    ) -> Option<Condition> {
        let op = if holds { op } else { op.negated()? };
        let (mut excess, sign) = match op {
            Op::Le => (Sum::default(), -1),
            Op::Lt => (Sum::constant(-1)?, -1),
            Op::Gt => (Sum::constant(-1)?, 1),
            _ => (Sum::default(), 1),
        };
        self.add(left, sign, &mut excess)?;
        self.add(right, -sign, &mut excess)?;
        let row = |sum, is_equation| Condition::Row(Row { sum, is_equation });
        if op != Op::Ne {
            return Some(row(excess, op == Op::Eq));
        }
        let beyond = |sign| Some(row(excess.combine(sign, &Sum::constant(-1)?, 1)?, false));
        Some(Condition::Any(vec![beyond(1)?, beyond(-1)?]))
    }

    /// Adds the number to the sum, or with the sign -1 takes it away.
    fn add(&mut self, term: &'a Term, sign: i32, sum: &mut Sum) -> Option<()> {
        match term.view() {
            _ if !term.sort().is_number() => None,
            (Head::Num(value), _) => sum.add_constant(i64::try_from(value).ok()? * i64::from(sign)),
            (Head::Succ, [predecessor]) => {
                sum.add_constant(sign.into())?;
                self.add(predecessor, sign, sum)
            }
            (Head::Op(op @ (Op::Add | Op::Sub)), [left, right]) => {
                self.add(left, sign, sum)?;
                self.add(right, if *op == Op::Add { sign } else { -sign }, sum)
            }
            (Head::Op(Op::Mul), [left, right]) => {
                let (mut first, mut second) = (Sum::default(), Sum::default());
                self.add(left, sign, &mut first)?;
                self.add(right, 1, &mut second)?;
                *sum = match (first.as_constant(), second.as_constant()) {
                    (Some(factor), _) => sum.combine(1, &second, factor)?,
                    (_, Some(factor)) => sum.combine(1, &first, factor)?,
                    (None, None) => return sum.add_unknown(self.column(term)?, sign),
                };
                Some(())
            }
            _ => sum.add_unknown(self.column(term)?, sign),
        }
    }

    fn column(&mut self, term: &'a Term) -> Option<usize> {
        let known = self.unknowns.iter().position(|other| *other == term);
        if known.is_some() || self.unknowns.len() == WIDTH {
            return known;
        }
        self.is_exact &= term.as_var().is_some();
        self.unknowns.push(term);
        Some(self.unknowns.len() - 1)
    }
}

/// That `unknown >= least` has this truth value. A formula's unknown is positive where it is true.
fn at_least(column: usize, least: i64, holds: bool) -> Option<Condition> {
    let mut sum = Sum::constant(if holds { -least } else { least - 1 })?;
    sum.add_unknown(column, if holds { 1 } else { -1 })?;
    let is_equation = false;
    Some(Condition::Row(Row { sum, is_equation }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval;
    use crate::random::Random;
    use crate::term::{Definitions, Name};

    fn names() -> [Name; 3] {
        [("n", Sort::Nat), ("z", Sort::Int), ("p", Sort::Bool)].map(|it| Name::of(it.0, it.1))
    }

    fn number(random: &mut Random, depth: u32) -> Term {
        let operators = [
            Op::Add,
            Op::Add,
            Op::Sub,
            Op::Sub,
            Op::Mul,
            Op::Monus,
            Op::Rem,
        ];
        match random.below(if depth == 0 { 2 } else { 4 }) {
            0 => Term::num(random.below(4)),
            1 | 2 => Term::var(random.pick(&names()[..2])),
            _ => Term::binary(
                *random.pick(&operators),
                number(random, depth - 1),
                number(random, depth - 1),
            ),
        }
    }

    fn formula(random: &mut Random, depth: u32) -> Term {
        let relations = [Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge];
        let connectives = [Op::And, Op::Or, Op::Or, Op::Implies, Op::Iff];
        match random.below(if depth == 0 { 4 } else { 8 }) {
            0 => Term::var(&names()[2]),
            1..=3 => Term::binary(
                *random.pick(&relations),
                number(random, 2),
                number(random, 1),
            ),
            4 => Term::not(formula(random, depth - 1)),
            _ => Term::binary(
                *random.pick(&connectives),
                formula(random, depth - 1),
                formula(random, depth - 1),
            ),
        }
    }

    fn small_state(place: i64) -> State {
        let values = [place % 6, place / 6 % 11 - 5, place / 66];
        let entry = |(name, value): (Name, i64)| {
            (name.clone(), Value::from_number(name.sort(), value.into()))
        };
        names().into_iter().zip(values).map(entry).collect()
    }

    #[test]
    fn what_it_settles_agrees_with_the_evaluator() {
        let (mut random, budget) = (Random::new(2), Budget::new(u64::MAX));
        let (mut valid, mut broken) = (0, 0);
        for _ in 0..5000 {
            let [goal, hypotheses @ ..] = [3, 2, 1].map(|depth| formula(&mut random, depth));
            let claim = Term::conjunction(hypotheses.clone()).implies(&goal);
            let truth =
                |state: &State| eval::truth(&claim, state, &Definitions::default(), &budget);
            match glimpse(&hypotheses, &goal, &budget) {
                Glimpse::Valid => {
                    assert!(
                        (0..132).all(|place| truth(&small_state(place)) == Ok(true)),
                        "{claim:?}"
                    );
                    valid += 1;
                }
                Glimpse::Broken(sketch, point) => {
                    assert_eq!(truth(&sketch.state(&point)), Ok(false), "{claim:?}");
                    broken += 1;
                }
                Glimpse::Unclear => {}
            }
        }
        assert!(valid > 500 && broken > 500, "{valid} and {broken}");
    }
}
