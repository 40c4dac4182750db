//! Seeded formulas that hold in a few small states, so that most are true or very nearly so.

use crate::formula::{Formula, State, VARIABLES};
use crate::random::Random;

/// Each adds its own constructs to those of linear arithmetic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theory {
    Linear,
    Products,
    Division,
    Powers,
    Functions,
    Quantifiers,
}

pub const THEORIES: [Theory; 6] = [
    Theory::Linear,
    Theory::Products,
    Theory::Division,
    Theory::Powers,
    Theory::Functions,
    Theory::Quantifiers,
];

pub struct Generator {
    random: Random,
    theory: Theory,
    /// Earlier terms. Using them again makes the parts of a formula bear on one another.
    terms: Vec<Formula>,
}

impl Generator {
    pub fn new(seed: u64, theory: Theory) -> Generator {
        Generator {
            random: Random::new(seed),
            theory,
            terms: Vec::new(),
        }
    }

    /// An implication that survives some small states. Its premise can hold and its conclusion can
    /// fail, except in one formula out of four.
    pub fn plausible(&mut self) -> Formula {
        let (may_be_idle, tests) = (self.random.below(4) == 0, self.random.pick(&[8, 40, 200]));
        loop {
            self.terms.clear();
            let premises = Vec::from_iter((0..=self.random.below(3)).map(|_| self.formula(1)));
            let premise = premises
                .into_iter()
                .reduce(|left, right| Formula::infix(left, r"/\", right))
                .unwrap();
            let conclusion = self.formula(1);
            let denial = Formula::infix(
                premise.clone(),
                "=>",
                Formula::infix(Formula::Numeral(0), "=", Formula::Numeral(1)),
            );
            let whole = Formula::infix(premise, "=>", conclusion.clone());
            if self.counterexample(&whole, 4, tests).is_none()
                && (may_be_idle
                    || self.theory == Theory::Quantifiers
                    || [denial, conclusion]
                        .iter()
                        .all(|part| self.counterexample(part, 4, 30).is_some()))
            {
                return whole;
            }
        }
    }

    /// A state with values below the bound in which the formula is false.
    pub fn counterexample(&mut self, formula: &Formula, bound: u64, tests: u32) -> Option<State> {
        let mut states = (0..tests).map(|_| VARIABLES.map(|_| self.random.below(bound).into()));
        states.find(|state| formula.value(state) == Some(0))
    }

    fn formula(&mut self, depth: u32) -> Formula {
        match self.random.below(6) {
            0 if depth > 0 => {
                let connective = self.random.pick(&[r"/\", r"\/", "=>", "<=>"]);
                Formula::infix(self.formula(depth - 1), connective, self.formula(depth - 1))
            }
            1..=3 if depth > 0 && self.theory == Theory::Quantifiers => {
                let (kind, index) = (self.random.pick(&["ALL", "EX"]), self.random.pick(&[2, 3]));
                let mut body = self.formula(0);
                if self.random.below(2) == 0 {
                    body = Formula::infix(body, self.random.pick(&[r"/\", "=>"]), self.formula(0));
                }
                if self.random.below(6) == 0 {
                    body = Formula::Quantifier(
                        self.random.pick(&["ALL", "EX"]),
                        5 - index,
                        Box::new(body),
                    );
                }
                Formula::Quantifier(kind, index, Box::new(body))
            }
            _ => {
                let relation = self
                    .random
                    .pick(&["=", "=", "=", "<>", "<", "<=", ">", ">="]);
                let depths = [
                    self.random.pick(&[1, 2, 2, 3]),
                    self.random.pick(&[0, 1, 2]),
                ];
                Formula::infix(self.term(depths[0]), relation, self.term(depths[1]))
            }
        }
    }

    fn term(&mut self, depth: u32) -> Formula {
        if depth == 0 {
            return match self.random.below(4) {
                0 => self.numeral(),
                _ => Formula::Variable(self.random.pick(&[0, 0, 1, 1, 2, 2, 3])),
            };
        }
        if !self.terms.is_empty() && self.random.below(4) == 0 {
            let place = self.random.below(self.terms.len() as u64);
            return self.terms[place as usize].clone();
        }
        let depths = [depth - 1, self.random.below(depth.into()) as u32];
        let [left, right] = depths.map(|depth| self.term(depth));
        let term = match (self.random.below(16), self.theory) {
            (0..=3, Theory::Products)
            | (0..=1, Theory::Division | Theory::Powers)
            | (0, Theory::Functions | Theory::Quantifiers) => Formula::infix(left, "*", right),
            (2..=6, Theory::Division) | (2, Theory::Powers) => {
                Formula::infix(left, self.random.pick(&["/", "%"]), right)
            }
            (3..=6, Theory::Powers) => Formula::infix(right, "^", self.term(u32::from(depth > 1))),
            (1..=2, Theory::Functions) => Formula::Call("gcd", vec![left, right]),
            (3..=6, Theory::Functions) => {
                Formula::Call(self.random.pick(&["fact", "fib", "bits"]), vec![right])
            }
            (7, _) if depth > 1 => {
                let condition =
                    Formula::infix(self.term(0), self.random.pick(&["<", "="]), self.term(0));
                Formula::If(Box::new([condition, left, right]))
            }
            (7..=10, _) => Formula::infix(
                left,
                self.random.pick(&["*", "*", "/", "%"]),
                self.numeral(),
            ),
            (11..=12, _) => Formula::infix(left, "-", right),
            _ => Formula::infix(left, "+", right),
        };
        self.terms.push(term.clone());
        term
    }

    fn numeral(&mut self) -> Formula {
        Formula::Numeral(self.random.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7, 10]))
    }
}
