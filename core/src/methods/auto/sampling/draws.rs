//! Random values for inputs and for free choices.

use crate::eval::Value;
use crate::methods::auto::facts::ProgramFacts;
use crate::methods::auto::facts::has_entries;
use crate::prelude::*;
use crate::random::Random;
use crate::term::{Integer, Name, Sort};

const SMALL: u64 = 11;
const LARGEST_SCALE: u64 = 700;
/// Arrays are short, since a guess about one is evaluated at every index.
const USUAL_LENGTH: u64 = 8;
const LONGEST: usize = 200;

pub(super) struct Draws {
    pub random: Random,
    /// Values are drawn below this. It grows while loops end too soon to show much.
    scale: u64,
    /// The program's numerals, near which its tests change.
    landmarks: Vec<Integer>,
    has_lengths: bool,
    /// Where entries matter, numbers stay small, so that they can be indices and be found.
    has_entries: bool,
    runs: u64,
    /// Half the runs have no negative inputs, since many loops do little with them.
    may_be_negative: bool,
    /// For each free choice of this run, the chance in 120 of being 0 or false.
    biases: Map<Name, u64>,
}

impl Draws {
    pub fn new(facts: &ProgramFacts) -> Self {
        Draws {
            random: Random::new(5),
            scale: SMALL,
            landmarks: facts.numerals.iter().cloned().collect(),
            has_lengths: facts.dialect.has_lengths,
            has_entries: has_entries(facts.program),
            runs: 0,
            may_be_negative: false,
            biases: Map::new(),
        }
    }

    pub fn begin_run(&mut self) {
        self.may_be_negative = !self.may_be_negative;
        self.biases.clear();
        self.runs += 1;
    }

    /// The size of all inputs in the first few runs, so that the shortest arrays are seen.
    pub fn edge(&self) -> Option<u64> {
        (self.has_entries && self.runs <= 3).then(|| self.runs.saturating_sub(1))
    }

    /// Aims at runs of a few turns.
    pub fn adjust_scale(&mut self, has_ended: bool, turns: usize) {
        if has_ended && turns < 5 && !self.has_entries {
            self.scale = (self.scale + self.scale / 2).min(LARGEST_SCALE);
        } else if !has_ended || turns > 12 {
            self.scale = (self.scale / 3).max(SMALL);
        }
    }

    /// A number that is not negative.
    pub fn size(&mut self) -> Integer {
        let bound = match self.random.below(8) {
            0 => 2,
            1..=3 => SMALL,
            4 => SMALL.max(self.scale / 4),
            _ => self.scale,
        };
        self.edge()
            .unwrap_or_else(|| self.random.below(bound))
            .into()
    }

    pub fn value(&mut self, sort: Sort) -> Value {
        match sort {
            Sort::Nat | Sort::Function => self.size().into(),
            Sort::Bool => Value::Truth(self.random.below(2) == 0),
            Sort::Int => {
                let size = match self.random.below(12) {
                    0 if !self.landmarks.is_empty() => {
                        self.random.pick(&self.landmarks) + self.random.below(3) - 1u8
                    }
                    _ => self.size(),
                };
                let is_negative = self.may_be_negative && self.random.below(5) < 2;
                Value::Number(if is_negative { -size } else { size })
            }
            Sort::Array(_) => {
                let length = match self.has_lengths {
                    true => self
                        .edge()
                        .unwrap_or_else(|| self.random.below(USUAL_LENGTH)),
                    false => 2 * SMALL,
                };
                let array = self.array(sort, length as usize);
                array.unwrap_or_else(|| Value::least(sort))
            }
        }
    }

    /// Entries come from a narrow or a wide range, so that some arrays have repeats, and a third
    /// of the arrays are sorted.
    pub fn array(&mut self, sort: Sort, length: usize) -> Option<Value> {
        let entry = sort.entry().filter(|_| length <= LONGEST)?;
        let range = *self.random.pick(&[2, 3, 3, 5, SMALL, 40]);
        let has_negatives = entry == Sort::Int && self.random.below(2) == 0;
        let least = -Integer::from(if has_negatives { range / 2 } else { 0 });
        let cell = |_| match entry {
            Sort::Bool => self.value(entry),
            _ => Value::Number(&least + self.random.below(range)),
        };
        let mut cells: Vec<Value> = (0..length).map(cell).collect();
        if self.random.below(3) == 0 {
            cells.arrange();
        }
        Some(Value::array(sort, cells))
    }

    /// A free choice often acts as a coin, so each has its own bias in each run.
    pub fn choice(&mut self, name: &Name) -> Value {
        let biases: &[u64] = match name.sort() {
            Sort::Nat => &[60, 40, 15, 4],
            _ => &[60, 60, 40, 15, 2, 105],
        };
        let bias = *(self.biases.entry(name.clone())).or_insert_with(|| *self.random.pick(biases));
        match name.sort() {
            sort if !sort.is_array() && self.random.below(120) < bias => Value::least(sort),
            Sort::Bool => Value::Truth(true),
            sort => self.value(sort),
        }
    }
}
