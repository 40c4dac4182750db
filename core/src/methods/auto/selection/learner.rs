//! Makes candidates on demand, as in learning from implications (Garg et al., 2014).
//!
//! The disjunctions of up to three bounds are too many to list. But the choice needs one only when
//! a counterexample has to be ruled out, and then it is a small covering problem: of the bounds
//! that are false in that state, find a few such that each allowed state satisfies one.

use super::features::{Feature, features};
use crate::budget::Budget;
use crate::eval::State;
use crate::methods::auto::facts::{LoopFacts, ProgramFacts};
use crate::methods::auto::pool::Candidate;
use crate::methods::auto::sampling::Evaluator;
use crate::prelude::*;
use crate::term::{Integer, Op, Term};

const MOST_LITERALS: usize = 3;
/// What each further disjunct costs, beside its feature.
const COST_OF_LITERAL: u32 = 3;

#[derive(Default)]
pub(crate) struct Learner {
    /// By loop index.
    tables: Vec<Table>,
}

struct Table {
    features: Vec<Feature>,
    /// The features' values in each state that an invariant must allow.
    rows: Set<Row>,
}

type Row = Vec<Option<i64>>;

#[derive(Clone, Copy)]
struct Literal {
    feature: usize,
    op: Op,
    level: i64,
}

/// A literal with its cost, and one bit for each row in which it is false.
struct Choice {
    literal: Literal,
    cost: u32,
    misses: Vec<u64>,
}

impl Learner {
    pub fn add_loop(&mut self, facts: &ProgramFacts, here: &LoopFacts, guesses: &[&Candidate]) {
        self.tables.push(Table {
            features: features(facts, here, guesses),
            rows: Set::new(),
        });
    }

    /// From now on every candidate for this loop holds in these states.
    pub fn allow(
        &mut self,
        index: usize,
        states: &[State],
        evaluator: &Evaluator,
        budget: &Budget,
    ) {
        let table = &mut self.tables[index];
        for state in states.iter().take_while(|_| !budget.is_exhausted()) {
            table.rows.insert(table.row(state, evaluator, budget));
        }
    }

    /// The cheapest disjunction that is false in this state and true in all that are allowed.
    pub(super) fn separate(
        &self,
        index: usize,
        state: &State,
        is_new: &dyn Fn(&Term) -> bool,
        evaluator: &Evaluator,
        budget: &Budget,
    ) -> Option<Term> {
        let table = &self.tables[index];
        let mut choices = table.choices(&table.row(state, evaluator, budget), budget);
        for _ in 0..MOST_LITERALS {
            let mut cover = Cover {
                choices: &choices,
                best: (u32::MAX, Vec::new()),
                budget,
            };
            let all = vec![u64::MAX; table.rows.len() / 64 + 1];
            for depth in 1..=MOST_LITERALS {
                cover.extend(&mut Vec::new(), 0, &all, depth);
            }
            let mut places = cover.best.1;
            places.arrange();
            let term = table.worded(places.iter().map(|&it| choices[it].literal).collect())?;
            if is_new(&term) {
                return Some(term);
            }
            // The prover could not tell whether that one holds.
            choices.remove(places.pop()?);
        }
        None
    }
}

impl Table {
    fn row(&self, state: &State, evaluator: &Evaluator, budget: &Budget) -> Row {
        let value = |feature: &Feature| {
            let number = evaluator.number(&feature.term, state, budget)?;
            let extreme = if number < Integer::ZERO {
                i64::MIN
            } else {
                i64::MAX
            };
            Some(number.try_into().unwrap_or(extreme))
        };
        self.features.iter().map(value).collect()
    }

    /// The weakest literals that are false in this row, cheapest first, without those that a
    /// cheaper one outdoes.
    fn choices(&self, bad: &Row, budget: &Budget) -> Vec<Choice> {
        let mut choices = Vec::new();
        for (place, (feature, value)) in self.features.iter().zip(bad).enumerate() {
            let Some(value) = *value else { continue };
            let own = feature
                .own_levels
                .iter()
                .flat_map(|it| [it - 1, *it, it + 1]);
            let own: Set<i64> = own.filter(|it| feature.levels.contains(it)).collect();
            for (levels, extra) in [(&own, 0), (&feature.levels, 2)] {
                let bounds = [
                    (Op::Le, levels.iter().rfind(|it| **it < value), extra),
                    (Op::Ge, levels.iter().find(|it| **it > value), extra),
                    (
                        Op::Ne,
                        feature
                            .own_levels
                            .iter()
                            .find(|it| **it == value && extra == 0),
                        1,
                    ),
                ];
                for (op, level, extra) in bounds {
                    let Some(&level) = level else { continue };
                    let literal = Literal {
                        feature: place,
                        op,
                        level,
                    };
                    let mut misses = vec![0; self.rows.len() / 64 + 1];
                    for (at, row) in self.rows.iter().enumerate() {
                        misses[at / 64] |= u64::from(!literal.holds(row)) << (at % 64);
                    }
                    let cost = COST_OF_LITERAL + feature.cost + extra;
                    choices.push(Choice {
                        literal,
                        cost,
                        misses,
                    });
                }
            }
        }
        // Running out here shows in the search for a cover.
        let _ = budget.spend((choices.len() * (8 + self.rows.len() / 24)) as u64);
        choices.arrange_by(|choice| choice.cost);
        let mut kept: Vec<Choice> = Vec::new();
        for choice in choices {
            let outdoes = |other: &Choice| {
                (other.misses.iter().zip(&choice.misses)).all(|(other, own)| other & !own == 0)
            };
            if !kept.iter().any(outdoes) {
                kept.push(choice);
            }
        }
        kept
    }

    /// The disjunction as an implication, whose conclusion is made as strong as the rows allow.
    fn worded(&self, mut literals: Vec<Literal>) -> Option<Term> {
        let mut last = literals.pop()?;
        let feature = &self.features[last.feature];
        let left_over = self
            .rows
            .iter()
            .filter(|row| !literals.iter().any(|it| it.holds(row)));
        let values: Set<i64> = left_over.filter_map(|row| row[last.feature]).collect();
        if let Some((least, most)) = values.iter().next().zip(values.last()) {
            let tightest = match last.op {
                Op::Le => feature.levels.iter().find(|level| *level >= most),
                Op::Ge => feature.levels.iter().rfind(|level| *level <= least),
                _ => None,
            };
            last.level = tightest.copied().unwrap_or(last.level);
            if least == most && *least == last.level && feature.own_levels.contains(least) {
                last.op = Op::Eq;
            }
        }
        let premise = |it: &Literal| {
            let (op, level) = match it.op {
                Op::Le => (Op::Ge, it.level + 1),
                Op::Ge => (Op::Le, it.level - 1),
                _ => (Op::Eq, it.level),
            };
            self.features[it.feature].literal(op, level)
        };
        let conclusion = feature.literal(last.op, last.level);
        Some(match literals.is_empty() {
            true => conclusion,
            false => Term::conjunction(literals.iter().map(premise)).implies(&conclusion),
        })
    }
}

impl Literal {
    fn holds(&self, row: &Row) -> bool {
        row[self.feature].is_some_and(|value| match self.op {
            Op::Le => value <= self.level,
            Op::Ge => value >= self.level,
            _ => value != self.level,
        })
    }
}

/// The search for the cheapest choices that leave no row out.
struct Cover<'a> {
    choices: &'a [Choice],
    /// The least cost so far, with the places of its choices.
    best: (u32, Vec<usize>),
    budget: &'a Budget<'a>,
}

impl Cover<'_> {
    /// Adds up to `room` choices that come after those taken, for the rows that those `miss`.
    fn extend(&mut self, taken: &mut Vec<usize>, cost: u32, missed: &[u64], room: usize) {
        let first = taken.last().map_or(0, |last| last + 1);
        if self
            .budget
            .spend(1 + (self.choices.len() - first) as u64 / 24)
            .is_err()
        {
            return;
        }
        for (place, choice) in self.choices.iter().enumerate().skip(first) {
            if cost + choice.cost * room as u32 >= self.best.0 {
                return;
            }
            let mut still = missed
                .iter()
                .zip(&choice.misses)
                .map(|(old, new)| old & new);
            taken.push(place);
            if room > 1 {
                self.extend(taken, cost + choice.cost, &Vec::from_iter(still), room - 1);
            } else if still.all(|word| word == 0) {
                self.best = (cost + choice.cost, taken.clone());
            }
            taken.pop();
        }
    }
}
