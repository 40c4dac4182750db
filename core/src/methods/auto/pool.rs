//! The candidates: assertions that held in every sample state and may be conjuncts of an invariant.

use crate::prelude::*;
use crate::report::{Text, text};
use crate::term::{Name, Op, Term};

/// A candidate's place in the pool.
pub(super) type Id = usize;

pub(super) struct Candidate {
    pub loop_index: usize,
    pub term: Term,
    pub origin: Origin,
    pub variables: Vec<Name>,
}

/// Where a candidate comes from.
#[derive(Clone)]
pub(super) enum Origin {
    /// A conjunct of what is asked for after the loop.
    Wish,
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
    Congruence(Name),
    Geometric(Name),
    Comparison,
    /// What an earlier method proposed.
    Earlier,
    /// Holds only under a condition.
    Case,
    Inequality,
    /// The weakest precondition of an obligation.
    Demand,
}

pub(super) struct Pool {
    pub candidates: Vec<Candidate>,
    /// By loop index, the candidates that no sample has ruled out, most promising first.
    pub ranked: Vec<Vec<Id>>,
    known: BTreeSet<(usize, Term)>,
}

impl Pool {
    pub fn new(loops: usize) -> Self {
        Pool {
            candidates: Vec::new(),
            ranked: vec![Vec::new(); loops],
            known: BTreeSet::new(),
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
            variables: term.free_variables(),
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

    /// Those of these candidates that belong to one loop, in the order in which a reader wants them.
    pub fn among(&self, loop_index: usize, ids: &BTreeSet<Id>) -> Vec<&Candidate> {
        let mut found: Vec<&Candidate> = ids.iter().map(|&id| &self.candidates[id]).collect();
        found.retain(|candidate| candidate.loop_index == loop_index);
        found.sort_by_key(|candidate| {
            (
                candidate.is_long_shot(),
                !candidate.is_equation(),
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
    /// Lower ranks are tried first and given up last. Bounds of a kind keep their order, which is tightest first.
    pub fn rank(&self) -> (u8, u64) {
        let size = self.term.size();
        match self.origin {
            Origin::Wish => (0, size),
            Origin::LinearEquation => (1, size),
            Origin::Mutation { apt: true, .. } | Origin::Tail(_) => (2, size),
            Origin::PolynomialEquation | Origin::EquationWith(_) => (3, size),
            Origin::Assignment => (4, size),
            Origin::GuardBound(_) => (5, 0),
            Origin::Congruence(_) => (6, 0),
            Origin::EntryBound(_) => (7, 0),
            Origin::TestBound(_) => (8, 0),
            Origin::Comparison => (9, 0),
            Origin::Geometric(_) => (10, 0),
            Origin::Earlier | Origin::Mutation { .. } => (11, size),
            Origin::Case => (12, size),
            Origin::Inequality => (13, size),
            Origin::Demand => (14, size),
        }
    }

    pub fn is_equation(&self) -> bool {
        matches!(self.term.as_binary(), Some((Op::Eq | Op::Iff, ..)))
    }

    /// Whether it is one of the many that hold by chance, which are used only where nothing else serves.
    pub fn is_long_shot(&self) -> bool {
        self.rank().0 > 10
    }

    /// Whether it is worth giving to a prover that is in doubt, with no state to show the need for it.
    pub fn is_staple(&self) -> bool {
        self.rank().0 <= 7 || matches!(self.origin, Origin::Geometric(_))
    }
}

impl Origin {
    pub fn describe(&self) -> Text {
        match self {
            Origin::Wish => text!["Part of what is asked for, as it stands."],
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
            Origin::Congruence(name) => {
                text![name, " moves in equal steps, so its remainder stays."]
            }
            Origin::Geometric(name) => text![name, " changes by the same factor each time."],
            Origin::Comparison => text!["A comparison that held in every sample."],
            Origin::Earlier => text!["Proposed by the paper's method."],
            Origin::Case => text!["It held in every sample of this case."],
            Origin::Inequality => {
                text!["An inequality that held in every sample, and in some with nothing to spare."]
            }
            Origin::Demand => text!["Just what an obligation asks of this loop."],
        }
    }
}
