//! The values that a search for a failing run tries: small ones, scattered ones and smaller ones.

use crate::eval::Value;
use crate::prelude::*;
use crate::program::Program;
use crate::random::Random;
use crate::term::{Integer, Natural, Numbers, Sort};
use dashu_base::UnsignedAbs;

/// The value of a sort that comes at this place, simplest first: integers as 0, 1, -1, 2, …, and
/// arrays by their length plus the places of their entries.
pub(super) fn nth(sort: Sort, place: u32) -> Value {
    match (sort, sort.entry()) {
        (_, Some(entry)) => {
            // Each 1 in the binary digits ends an entry, which counts the 0s before it.
            let (mut cells, mut digits) = (Vec::new(), place);
            while digits > 0 {
                cells.push(nth(entry, digits.trailing_zeros()));
                digits = digits >> digits.trailing_zeros() >> 1;
            }
            Value::array(sort, cells)
        }
        (Sort::Int, _) if place.is_multiple_of(2) => (-Integer::from(place / 2)).into(),
        (Sort::Int, _) => Integer::from(place / 2 + 1).into(),
        _ => Value::from_number(sort, place.into()),
    }
}

/// The tuple after this one, in order of sum.
pub(super) fn next_by_sum(values: &[u32]) -> Option<Vec<u32>> {
    let mut next = values.to_vec();
    let last = core::mem::take(next.last_mut()?);
    match next.iter().rposition(|&value| value > 0) {
        Some(place) => {
            next[place] -= 1;
            next[place + 1] = last + 1;
        }
        None => next[0] = last + 1,
    }
    Some(next)
}

/// Draws values near a program's constants, and of every size.
pub(super) struct Scatter {
    pub random: Random,
    /// The numerals of the program and their neighbours.
    landmarks: Vec<Natural>,
}

impl Scatter {
    pub fn new(program: &Program) -> Scatter {
        let mut landmarks = Set::from([Natural::ZERO]);
        for term in program.terms() {
            term.visit(|part| {
                if let Some(value) = part.as_num().filter(|value| !value.is_zero()) {
                    landmarks.extend([value - 1u8, value.clone(), value + 1u8, value + 2u8]);
                }
            });
        }
        Scatter {
            random: Random::new(1),
            landmarks: landmarks.into_iter().collect(),
        }
    }

    /// Arrays get the given length, since a precondition often wants them all alike.
    pub fn draw(&mut self, sort: Sort, scale: u64, length: u64) -> Value {
        if let Some(entry) = sort.entry() {
            let mut cells = Vec::from_iter((0..length).map(|_| self.draw(entry, scale, 0)));
            if self.random.below(3) == 0 {
                cells.arrange();
            }
            return Value::array(sort, cells);
        }
        if sort == Sort::Bool {
            return Value::Truth(self.random.below(2) == 0);
        }
        let size = Integer::from(match self.random.below(4) {
            0 => Natural::from(self.random.below(4)),
            1 => self.random.pick(&self.landmarks).clone(),
            _ => Natural::from(self.random.below(scale)),
        });
        let is_negative = sort == Sort::Int && self.random.below(4) == 0;
        Value::Number(if is_negative { -size } else { size })
    }

    /// Free choices mostly act as coins, and a fault may need a long streak of one side.
    pub fn choices(&mut self, numbers: Numbers, scale: u64) -> Vec<Value> {
        let rarity = 2 + self.random.below(scale);
        let usual = self.random.below(2);
        let choice = |_| match self.random.below(rarity) {
            0 => Value::from(1 - usual),
            1 => self.draw(numbers.sort(), scale, 0),
            _ => Value::from(usual),
        };
        (0..scale.min(512)).map(choice).collect()
    }
}

/// Values that are simpler than this one, the simplest first.
pub(super) fn simpler(value: &Value) -> Box<dyn Iterator<Item = Value> + '_> {
    match value {
        Value::Truth(truth) => Box::new(truth.then_some(Value::Truth(false)).into_iter()),
        Value::Number(number) if *number < Integer::ZERO => {
            let nearer = lower(number.unsigned_abs()).map(|size| -Integer::from(size));
            Box::new(nearer.chain([-number]).map(Value::Number))
        }
        Value::Number(number) => Box::new(lower(number.unsigned_abs()).map(Value::from)),
        Value::Array(array) => {
            let with = move |change: &dyn Fn(&mut Vec<Value>)| {
                let mut changed = (**array).clone();
                change(&mut changed.cells);
                Value::Array(Rc::new(changed))
            };
            let length = array.cells.len();
            let cut = lower(length.into()).filter_map(|kept| usize::try_from(kept).ok());
            let cut = cut.map(move |kept| with(&|cells| cells.truncate(kept)));
            let thinned = (0..length).map(move |place| with(&|cells| _ = cells.remove(place)));
            let lowered = (0..length).flat_map(move |place| {
                let entries = simpler(&array.cells[place]);
                entries.map(move |entry| with(&|cells| cells[place] = entry.clone()))
            });
            Box::new(cut.chain(thinned).chain(lowered))
        }
    }
}

/// Values below this one, lowest first: the small ones, then ever closer from below.
fn lower(value: Natural) -> impl Iterator<Item = Natural> {
    let small = 0..u8::try_from(&value).unwrap_or(u8::MAX).min(12);
    let halvings = core::iter::successors(Some(&value >> 1), |gap| Some(gap >> 1));
    let gaps = halvings
        .take_while(|gap| *gap > Natural::from(12u8))
        .chain((1u8..=12).rev().map(Natural::from));
    let near = gaps.filter_map(move |gap| (&gap + 12u8 <= value).then(|| &value - gap));
    small.map(Natural::from).chain(near)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_come_in_order_of_sum() {
        let tuples: Vec<_> = core::iter::successors(Some(vec![0, 0]), |last| next_by_sum(last))
            .take(6)
            .collect();
        assert_eq!(tuples, [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]);
    }

    #[test]
    fn integers_and_arrays_come_simplest_first() {
        let first = |sort| format!("{:?}", Vec::from_iter((0..6).map(|place| nth(sort, place))));
        assert_eq!(first(Sort::Int), "[0, 1, -1, 2, -2, 3]");
        assert_eq!(
            first(Sort::Int.array()),
            "[[], [0], [1], [0, 0], [-1], [0, 1]]"
        );
    }
}
