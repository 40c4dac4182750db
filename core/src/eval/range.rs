//! Bounds outside which a quantifier's body cannot have the truth value that is sought.

use super::Stop;
use super::machine::Machine;
use super::quantifier::depends;
use super::scope::Scope;
use crate::prelude::*;
use crate::term::{Head, Integer, Name, Op, Sort, Term};
use dashu_base::{Abs, DivEuclid};

/// Quantifiers inside the body are looked into until there are this many variables.
const MOST_VARIABLES: u32 = 4;

/// The least and the greatest value, where known.
pub(super) type Range = [Option<Integer>; 2];

/// `constant + factors[0] * x0 + ... >= 0`, for the quantified variables from the outermost.
#[derive(Clone, Default)]
struct Linear {
    constant: Integer,
    factors: [Integer; MOST_VARIABLES as usize],
}

impl Linear {
    fn plus(mut self, other: &Linear, times: &Integer) -> Linear {
        self.constant += &other.constant * times;
        let pairs = self.factors.iter_mut().zip(&other.factors);
        for (mine, theirs) in pairs.filter(|(_, theirs)| !theirs.is_zero()) {
            *mine += theirs * times;
        }
        self
    }

    fn variable(place: u32) -> Linear {
        let mut linear = Linear::default();
        linear.factors[place as usize] = Integer::ONE;
        linear
    }
}

impl<'a> Machine<'a> {
    /// A range of the variable that holds every value for which the body may be as `wanted`.
    pub fn range(
        &mut self,
        variable: &Name,
        body: &'a Term,
        wanted: bool,
        scope: &Scope<'a>,
    ) -> Result<Range, Stop> {
        let mut needs = Vec::from_iter((variable.sort() == Sort::Nat).then(|| Linear::variable(0)));
        self.gather(body, wanted, &scope.bind(Integer::ZERO)?, 1, &mut needs)?;
        let mut ranges: [Range; MOST_VARIABLES as usize] = Default::default();
        let rounds = needs
            .iter()
            .filter(|need| !need.factors[1].is_zero())
            .count();
        for _ in 0..=rounds.min(1) * MOST_VARIABLES as usize {
            self.budget.spend(needs.len() as u64)?;
            needs.iter().for_each(|need| narrow(&mut ranges, need));
        }
        let [range, ..] = ranges;
        Ok(range)
    }

    /// Collects inequalities that some values of the inner variables must satisfy. The scope
    /// holds 0 for each of the `count` variables.
    fn gather(
        &mut self,
        formula: &'a Term,
        wanted: bool,
        scope: &Scope<'a>,
        count: u32,
        needs: &mut Vec<Linear>,
    ) -> Result<(), Stop> {
        self.budget.spend(1)?;
        match (formula.view(), wanted) {
            _ if !formula.has_loose_variables() || formula.depth() > 40 => {}
            ((Head::Not, [operand]), _) => self.gather(operand, !wanted, scope, count, needs)?,
            ((Head::Op(op @ Op::And), [left, right]), true)
            | ((Head::Op(op @ (Op::Or | Op::Implies)), [left, right]), false) => {
                self.gather(left, *op != Op::Or, scope, count, needs)?;
                self.gather(right, wanted, scope, count, needs)?;
            }
            ((Head::Exists(hint), [body]), true) | ((Head::All(hint), [body]), false) => {
                // Two quantifiers side by side must not share a place.
                let is_free = |need: &Linear| need.factors[count as usize].is_zero();
                if count < MOST_VARIABLES && needs.iter().all(is_free) {
                    needs.extend((hint.0.sort() == Sort::Nat).then(|| Linear::variable(count)));
                    self.gather(body, wanted, &scope.bind(Integer::ZERO)?, count + 1, needs)?;
                }
            }
            ((Head::Op(op), [left, right]), _) if let Some(opposite) = op.negated() => {
                if !is_linear(left, count) || !is_linear(right, count) {
                    return Ok(());
                }
                let sides = (
                    self.linear(left, scope, count),
                    self.linear(right, scope, count),
                );
                let (Ok(left), Ok(right)) = sides else {
                    return Ok(self.budget.spend(1)?);
                };
                let mut at_least = |high: &Linear, low: &Linear, gap: u8| {
                    let mut need = high.clone().plus(low, &Integer::NEG_ONE);
                    need.constant -= gap;
                    needs.push(need);
                };
                let op = if wanted { *op } else { opposite };
                if matches!(op, Op::Eq | Op::Ge | Op::Gt) {
                    at_least(&left, &right, u8::from(op == Op::Gt));
                }
                if matches!(op, Op::Eq | Op::Le | Op::Lt) {
                    at_least(&right, &left, u8::from(op == Op::Lt));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn linear(&mut self, term: &'a Term, scope: &Scope<'a>, count: u32) -> Result<Linear, Stop> {
        Ok(match term.view() {
            _ if !depends(term, count) => Linear {
                constant: self.run(term, scope)?.number()?,
                ..Linear::default()
            },
            (Head::Bound(index), _) => Linear::variable(count - 1 - index),
            (Head::Op(op), [left, right]) => {
                let is_left_constant = !depends(left, count);
                let left = self.linear(left, scope, count)?;
                let right = self.linear(right, scope, count)?;
                match op {
                    Op::Add => left.plus(&right, &Integer::ONE),
                    Op::Sub => left.plus(&right, &Integer::NEG_ONE),
                    Op::Mul if is_left_constant => Linear::default().plus(&right, &left.constant),
                    Op::Mul => Linear::default().plus(&left, &right.constant),
                    _ => return Err(Stop::Meaningless),
                }
            }
            _ => return Err(Stop::Meaningless),
        })
    }
}

fn is_linear(term: &Term, count: u32) -> bool {
    match term.view() {
        _ if !depends(term, count) => true,
        (Head::Bound(_), _) => true,
        (Head::Op(Op::Mul), [left, right]) if depends(left, count) && depends(right, count) => {
            false
        }
        (Head::Op(Op::Add | Op::Sub | Op::Mul), parts) => {
            parts.iter().all(|part| is_linear(part, count))
        }
        _ => false,
    }
}

/// Tightens each variable's range by what the others leave room for.
fn narrow(ranges: &mut [Range], need: &Linear) {
    let present = || (0..).zip(&need.factors).filter(|part| !part.1.is_zero());
    for (place, factor) in present() {
        let greatest = |(other, factor): (usize, &Integer)| {
            Some(ranges[other][usize::from(*factor > Integer::ZERO)].as_ref()? * factor)
        };
        let mut others = present().filter(|part| part.0 != place).map(greatest);
        let Some(mut room) = others.try_fold(need.constant.clone(), |sum, part| Some(sum + part?))
        else {
            continue;
        };
        if !factor.abs().is_one() {
            room = room.div_euclid(factor.abs());
        }
        let [low, high] = &mut ranges[place];
        if *factor > Integer::ZERO {
            *low = low.take().max(Some(-room));
        } else if high.as_ref().is_none_or(|high| room < *high) {
            *high = Some(room);
        }
    }
}
