//! Seeded formulas over integers and arrays that hold in a few small states.

use super::formula::{Formula, State};
use crate::random::Random;

/// Each adds its own constructs to those of linear arithmetic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theory {
    Linear,
    Products,
    Divisions,
    Powers,
    Stores,
    Ranges,
    Folds,
}

pub const THEORIES: [Theory; 7] = [
    Theory::Linear,
    Theory::Products,
    Theory::Divisions,
    Theory::Powers,
    Theory::Stores,
    Theory::Ranges,
    Theory::Folds,
];

const DIVISIONS: [&str; 6] = ["/", "%", "quot", "rem", "floordiv", "floormod"];
const RELATIONS: [&str; 8] = ["=", "=", "=", "<>", "<", "<=", ">", ">="];
const FREE: usize = 3;

pub struct Generator {
    random: Random,
    theory: Theory,
    /// How many bound variables are in scope.
    bound: usize,
}

impl Generator {
    pub fn new(seed: u64, theory: Theory) -> Generator {
        Generator {
            random: Random::new(seed),
            theory,
            bound: 0,
        }
    }

    /// An implication that survives some small states, whose premise can hold and whose conclusion
    /// can fail. Half conclude a variant of a premise, as the step of an induction does.
    pub fn plausible(&mut self) -> Formula {
        let tests = self.random.pick(&[10, 60, 300]);
        let is_varied = self.random.below(2) == 0;
        loop {
            let first = self.formula();
            let conclusion = if is_varied {
                self.varied(&first)
            } else {
                self.formula()
            };
            let mut premise = first;
            for _ in 0..self.random.below(3) {
                let other = match self.random.below(3) {
                    0 => Formula::infix(self.index(), self.random.pick(&RELATIONS), self.index()),
                    1 => self.comparison(),
                    _ => self.formula(),
                };
                premise = Formula::infix(premise, r"/\", other);
            }
            let is_repeated = premise.source().contains(&conclusion.source());
            let denial = Formula::infix(premise.clone(), "=", Formula::Numeral(0));
            let whole = Formula::infix(premise, "=>", conclusion.clone());
            if !is_repeated
                && self.counterexample(&whole, 3, tests).is_none()
                && [denial, conclusion]
                    .iter()
                    .all(|part| self.counterexample(part, 3, 20).is_some())
            {
                return whole;
            }
        }
    }

    /// A state with values up to this size in which the formula is false.
    pub fn counterexample(&mut self, formula: &Formula, size: u64, tests: u32) -> Option<State> {
        let mut states = (0..tests).map(|_| {
            let mut signed =
                |size: u64| i128::from(self.random.below(2 * size + 1)) - i128::from(size);
            State {
                numbers: [(); 5].map(|()| signed(size)),
                lengths: [(); 2].map(|()| signed(size).abs()),
                entries: [[(); 7]; 2].map(|array| array.map(|()| signed(size / 2))),
            }
        });
        states.find(|state| formula.value(state) == Some(0))
    }

    /// The formula with one small change.
    fn varied(&mut self, formula: &Formula) -> Formula {
        let mut changed = formula.clone();
        match &mut changed {
            Formula::Array(_) => return self.stored(changed),
            Formula::Numeral(_) | Formula::Number(_) => {
                let step = Formula::Numeral(self.random.pick(&[1, 1, 2]));
                return Formula::infix(changed, self.random.pick(&["+", "-"]), step);
            }
            Formula::Apply(name, _) if RELATIONS.contains(name) && self.random.below(4) == 0 => {
                *name = self.random.pick(&RELATIONS);
            }
            Formula::Apply(name, _) if DIVISIONS.contains(name) && self.random.below(2) == 0 => {
                *name = self.random.pick(&DIVISIONS);
            }
            Formula::Apply(_, parts) | Formula::Range(.., parts) => {
                let place = self.random.below(parts.len() as u64) as usize;
                parts[place] = self.varied(&parts[place]);
            }
        }
        if self.random.below(6) == 0 {
            self.varied(&changed)
        } else {
            changed
        }
    }

    fn formula(&mut self) -> Formula {
        match (self.random.below(10), self.theory) {
            (0, _) => {
                let connective = self.random.pick(&[r"/\", r"\/", "=>", "<=>"]);
                Formula::infix(self.comparison(), connective, self.comparison())
            }
            (1..=7, Theory::Ranges) => self.range(&["ALL", "ALL", "EX"]),
            (1..=2, Theory::Folds) => {
                Formula::Apply("permutation", vec![self.array(), self.array()])
            }
            (3..=8, Theory::Folds) => {
                let fold = self.range(&["SUM", "SUM", "COUNT", "PRODUCT", "MAX", "MIN"]);
                let other = if self.random.below(3) == 0 {
                    self.varied(&fold)
                } else {
                    self.term(1)
                };
                Formula::infix(fold, self.random.pick(&RELATIONS), other)
            }
            _ => self.comparison(),
        }
    }

    fn comparison(&mut self) -> Formula {
        let deepest = if self.has_arrays() {
            1
        } else {
            self.random.pick(&[1, 2, 2, 3])
        };
        let other = self.random.below(2) as u32;
        Formula::infix(
            self.term(deepest),
            self.random.pick(&RELATIONS),
            self.term(other),
        )
    }

    fn range(&mut self, words: &[&'static str]) -> Formula {
        let word = self.random.pick(words);
        let low = if self.random.below(2) == 0 {
            Formula::Numeral(0)
        } else {
            self.index()
        };
        let (high, place) = (self.index(), FREE + self.bound);
        self.bound += 1;
        let body = match word {
            "ALL" | "EX" if self.bound == 1 && self.random.below(5) == 0 => self.range(words),
            "ALL" | "EX" | "COUNT" => self.comparison(),
            _ => self.term(1),
        };
        self.bound -= 1;
        Formula::Range(word, place, vec![low, high, body])
    }

    fn term(&mut self, depth: u32) -> Formula {
        if depth == 0 {
            return self.leaf();
        }
        if self.has_arrays() && self.random.below(4) > 0 {
            return Formula::Apply("select", vec![self.array(), self.index()]);
        }
        let shallower = self.random.below(depth.into()) as u32;
        let [left, right] = [depth - 1, shallower].map(|depth| self.term(depth));
        let operator = match (self.random.below(12), self.theory) {
            (0..=3, Theory::Products) | (0, Theory::Divisions | Theory::Powers) => "*",
            (1..=5, Theory::Divisions) => self.random.pick(&DIVISIONS),
            (1..=5, Theory::Powers) => return Formula::infix(right, "^", self.index()),
            (6, _) if depth > 1 => {
                return Formula::Apply("IF", vec![self.comparison_of_leaves(), left, right]);
            }
            (6..=7, _) => {
                return Formula::infix(left, self.random.pick(&DIVISIONS), self.numeral());
            }
            (8, _) => return Formula::infix(left, "*", self.numeral()),
            (9..=10, _) => "-",
            _ => "+",
        };
        Formula::infix(left, operator, right)
    }

    fn comparison_of_leaves(&mut self) -> Formula {
        Formula::infix(self.leaf(), self.random.pick(&["<", "="]), self.leaf())
    }

    fn array(&mut self) -> Formula {
        let array = Formula::Array(self.random.pick(&[0, 0, 1]));
        if self
            .random
            .below(if self.theory == Theory::Stores { 2 } else { 6 })
            == 0
        {
            return self.stored(array);
        }
        array
    }

    fn stored(&mut self, array: Formula) -> Formula {
        let [index, other] =
            [(); 2].map(|()| Formula::Number(self.random.below(FREE as u64) as usize));
        let at = |index: &Formula| Formula::Apply("select", vec![array.clone(), index.clone()]);
        let store = |array, index, value| Formula::Apply("store", vec![array, index, value]);
        match self.random.below(3) {
            0 => store(
                store(array.clone(), index.clone(), at(&other)),
                other,
                at(&index),
            ),
            1 => store(array, index, other),
            _ => store(array, index, self.numeral()),
        }
    }

    fn index(&mut self) -> Formula {
        match self.random.below(8) {
            0 => Formula::infix(
                self.leaf(),
                self.random.pick(&["+", "-"]),
                Formula::Numeral(1),
            ),
            1 if self.has_arrays() => Formula::Apply("len", vec![Formula::Array(0)]),
            _ => self.leaf(),
        }
    }

    fn leaf(&mut self) -> Formula {
        match self.random.below(5) {
            0 => self.numeral(),
            1..=3 if self.bound > 0 => {
                Formula::Number(FREE + self.random.below(self.bound as u64) as usize)
            }
            _ => Formula::Number(self.random.pick(&[0, 0, 1, 1, 2])),
        }
    }

    fn numeral(&mut self) -> Formula {
        Formula::Numeral(self.random.pick(&[0, 1, 1, 2, 2, 3, 5, -1, -1, -2, -3]))
    }

    fn has_arrays(&self) -> bool {
        matches!(self.theory, Theory::Stores | Theory::Ranges | Theory::Folds)
    }
}
