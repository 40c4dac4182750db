//! The candidates: assertions that held in every sample state and may be conjuncts of an invariant.

mod source;

pub(super) use source::Source;

use super::facts::LoopFacts;
use super::shapes::weight;
use crate::arithmetic::Polynomial;
use crate::methods::textbook::{self, Forms, Roles};
use crate::prelude::*;
use crate::report::{Text, text};
use crate::term::{Name, Op, Term};

/// A candidate's place in the pool.
pub(super) type Id = usize;

pub(super) struct Candidate {
    pub loop_index: usize,
    pub term: Term,
    pub origin: Origin,
    pub weight: u64,
}

/// Where a candidate comes from.
#[derive(Clone)]
pub(super) enum Origin {
    /// A conjunct of what is asked for after the loop.
    Goal,
    /// The same with one term put for another. It is `apt` if there is more to say for it than that it held.
    Mutation {
        old: Term,
        new: Term,
        apt: bool,
    },
    /// What is done and what is left to do together make this term.
    Tail(Term),
    LinearEquation,
    PolynomialEquation,
    /// An equation in which this term is one of the unknowns.
    EquationWith(Term),
    Assignment,
    /// From this comparison in the guard.
    GuardBound(Term),
    /// From a comparison elsewhere in the program.
    TestBound(Term),
    EntryBound(Name),
    Sign(Name),
    /// An assumption or a test from before the loop.
    Assumed,
    Flag,
    Congruence(Name),
    Geometric(Name),
    /// Solutions of this variable's recurrence.
    Growth(Name),
    Quotient(Name),
    /// A candidate of the loop on this line.
    OtherLoop {
        line: u32,
        as_it_stands: bool,
    },
    /// What was known of the values on entry, in terms of the present ones.
    EntryEquation,
    EntryFact,
    Comparison,
    /// Holds only under a condition.
    Case,
    Inequality,
    /// The weakest precondition of an obligation.
    Demand,
    Array(Source),
}

/// How likely a kind of candidate is to belong in an invariant, likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Promise {
    Goal,
    LinearEquation,
    GuardBound,
    Equation,
    Recurrence,
    Congruence,
    EntryBound,
    Geometric,
    TestBound,
    Comparison,
    LongShot,
}

pub(super) struct Pool {
    pub candidates: Vec<Candidate>,
    /// By loop index, the candidates that no sample has ruled out, most promising first.
    pub ranked: Vec<Vec<Id>>,
    known: Set<(usize, Term)>,
}

impl Pool {
    pub fn new(loops: usize) -> Self {
        Pool {
            candidates: Vec::new(),
            ranked: vec![Vec::new(); loops],
            known: Set::new(),
        }
    }

    pub fn contains(&self, loop_index: usize, term: &Term) -> bool {
        self.known.contains(&(loop_index, term.clone()))
    }

    pub fn add(&mut self, loop_index: usize, term: Term, origin: Origin) {
        if !self.known.insert((loop_index, term.clone())) {
            return;
        }
        let candidate = Candidate {
            loop_index,

            weight: weight(&term),
            term,
            origin,
        };
        let ranked = &mut self.ranked[loop_index];
        let place =
            ranked.partition_point(|&other| self.candidates[other].rank() <= candidate.rank());
        ranked.insert(place, self.candidates.len());
        self.candidates.push(candidate);
    }

    pub fn of_loop(&self, loop_index: usize) -> impl Iterator<Item = &Candidate> {
        self.ranked[loop_index]
            .iter()
            .map(|&id| &self.candidates[id])
    }

    pub fn weight(&self, ids: &Set<Id>) -> u64 {
        ids.iter()
            .map(|&id| self[id].weight + if self[id].is_long_shot() { 4 } else { 1 })
            .sum()
    }

    /// Those of these candidates that belong to one loop, in the order in which a reader wants them.
    pub fn among(&self, loop_index: usize, ids: &Set<Id>) -> Vec<&Candidate> {
        let mut found: Vec<&Candidate> = ids.iter().map(|&id| &self.candidates[id]).collect();
        found.retain(|candidate| candidate.loop_index == loop_index);
        found.arrange_by(|candidate| {
            (
                candidate.is_long_shot(),
                !candidate.is_equation(),
                !candidate.is_telling(),
                candidate.rank().0,
            )
        });
        found
    }
}

impl core::ops::Index<Id> for Pool {
    type Output = Candidate;

    fn index(&self, id: Id) -> &Candidate {
        &self.candidates[id]
    }
}

impl Candidate {
    /// The ways to word it.
    pub fn forms(&self, here: &LoopFacts) -> Forms {
        let (
            Origin::LinearEquation
            | Origin::PolynomialEquation
            | Origin::EquationWith(_)
            | Origin::EntryEquation,
            Some((Op::Eq, left, right)),
        ) = (&self.origin, self.term.as_binary())
        else {
            return Forms {
                balanced: self.term.clone(),
                solved: None,
            };
        };
        let difference = &Polynomial::from_term(left) - &Polynomial::from_term(right);
        let roles = Roles {
            moving: &here.moving,
            fixed: &here.fixed,
        };
        // Over the integers a linear equation was solved for a variable when it was made.
        match difference.degree() == 1 && left.as_var().is_some() && super::shapes::is_signed(left)
        {
            true => textbook::with_solved(self.term.clone(), &difference, &roles),
            false => textbook::equation(&difference, &roles),
        }
    }

    /// Lower ranks are tried first. Bounds of a kind keep their order, which is tightest first.
    pub fn rank(&self) -> (Promise, u64) {
        let weight = self.weight;
        match self.origin {
            Origin::Goal if weight > self.term.size() => (Promise::Equation, weight),
            Origin::Goal => (Promise::Goal, weight),
            Origin::LinearEquation => (Promise::LinearEquation, weight),
            Origin::GuardBound(_) => (Promise::GuardBound, 0),
            Origin::Mutation { apt: true, .. }
            | Origin::Tail(_)
            | Origin::Growth(_)
            | Origin::OtherLoop {
                as_it_stands: true, ..
            } => (Promise::Equation, weight),
            Origin::OtherLoop { .. } => (Promise::EntryBound, weight),
            Origin::PolynomialEquation | Origin::EquationWith(_) | Origin::EntryEquation => {
                (Promise::Equation, weight + 1)
            }
            Origin::Quotient(_) | Origin::Assignment | Origin::Flag => {
                (Promise::Recurrence, weight)
            }
            Origin::Array(source) => source.rank(weight),
            Origin::Congruence(_) => (Promise::Congruence, 0),
            Origin::EntryBound(_) | Origin::Sign(_) => (Promise::EntryBound, 0),
            Origin::Geometric(_) => (Promise::Geometric, 0),
            Origin::TestBound(_) | Origin::EntryFact | Origin::Assumed => (Promise::TestBound, 0),
            Origin::Comparison => (Promise::Comparison, 0),
            Origin::Mutation { .. } | Origin::Case | Origin::Inequality => {
                (Promise::LongShot, weight)
            }
            Origin::Demand => (Promise::LongShot, 2 * weight),
        }
    }

    /// Whether it says what the loop computes, and not just how far it may go.
    pub fn is_telling(&self) -> bool {
        matches!(
            self.rank().0,
            Promise::Goal | Promise::LinearEquation | Promise::Equation
        )
    }

    pub fn is_equation(&self) -> bool {
        matches!(self.term.as_binary(), Some((Op::Eq | Op::Iff, ..)))
    }

    /// Whether it rounds, stops at 0 or quantifies.
    pub fn is_awkward(&self) -> bool {
        self.weight > self.term.size() && !matches!(self.origin, Origin::Goal)
    }

    /// Whether it is one of the many that hold by chance, which are used only where nothing else serves.
    pub fn is_long_shot(&self) -> bool {
        self.rank().0 == Promise::LongShot
    }

    /// Whether it is worth giving to a prover that is in doubt, with no state to show the need for it.
    pub fn is_staple(&self) -> bool {
        self.rank().0 <= Promise::Geometric
    }
}

impl Origin {
    pub fn describe(&self) -> Text {
        match self {
            Origin::Goal => text!["Part of what is asked for, as it stands."],
            Origin::Mutation { old, new, .. } => {
                text!["What is asked for, with ", new, " in place of ", old, "."]
            }
            Origin::Tail(whole) => text!["What is still to be computed leads to ", whole, "."],
            Origin::LinearEquation => text!["The variables change in step with each other."],
            Origin::PolynomialEquation => text!["A polynomial equation that fits every sample."],
            Origin::EquationWith(term) => text![
                "An equation that fits every sample once ",
                term,
                " may occur in it."
            ],
            Origin::Assignment => text!["An assignment that is still true at the loop's head."],
            Origin::GuardBound(guard) => {
                text!["The guard ", guard, ", allowing for one more turn."]
            }
            Origin::TestBound(test) => text!["A bound suggested by ", test, "."],
            Origin::EntryBound(name) => text![name, " stays on one side of a start value."],
            Origin::Sign(name) => text![name, " is never negative."],
            Origin::Assumed => text!["It was known before the loop, and may stay true."],
            Origin::Flag => text!["What a truth value has stood for in every sample."],
            Origin::Congruence(name) => {
                text![name, " moves in equal steps, so its remainder stays."]
            }
            Origin::Geometric(name) => text![name, " changes by the same factor each time."],
            Origin::Growth(name) => text!["Each turn multiplies ", name, " by the same amount."],
            Origin::Quotient(name) => text!["Each turn divides ", name, " by the same amount."],
            Origin::OtherLoop { line, .. } => {
                text![format!("Taken over from the loop on line {line}.")]
            }
            Origin::EntryEquation | Origin::EntryFact => {
                text!["What was known on entry, with the turns since then undone."]
            }
            Origin::Comparison => text!["A comparison that held in every sample."],
            Origin::Case => text!["It held in every sample of this case."],
            Origin::Inequality => {
                text!["An inequality that held in every sample, and in some with nothing to spare."]
            }
            Origin::Array(source) => source.describe(),
            Origin::Demand => text!["Just what an obligation asks of this loop."],
        }
    }
}
