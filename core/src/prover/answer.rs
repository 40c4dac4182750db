//! What the prover is asked for, and what it says.

use crate::eval::State;
use crate::prelude::*;

/// How hard to try. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// Linear arithmetic on polynomial normal forms, with monomials and calls as unknowns.
    Linear,
    /// Also products, division, powers, quantifiers and the unfolding of definitions.
    Algebra,
    /// Also distillation and induction.
    Full,
}

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Valid(Technique),
    /// Evaluation has confirmed that the hypotheses hold in this state and the goal does not.
    Invalid(State),
    Open,
}

/// How a statement was proved, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Technique {
    parts: Vec<String>,
}

impl Answer {
    pub fn is_valid(&self) -> bool {
        matches!(self, Answer::Valid(_))
    }
}

impl Technique {
    /// The technique that goes without saying beside any other.
    pub(super) fn linear() -> Technique {
        Technique { parts: Vec::new() }
    }

    pub(super) fn new(description: &str) -> Technique {
        Technique {
            parts: vec![description.into()],
        }
    }

    /// A phrase that can follow "by".
    pub fn describe(&self) -> String {
        match self.parts.as_slice() {
            [] => "linear arithmetic".into(),
            [only] => only.clone(),
            [first @ .., last] => format!("{} and {last}", first.join(", ")),
        }
    }

    pub fn and(mut self, other: Technique) -> Technique {
        for part in other.parts {
            if !self.parts.contains(&part) {
                self.parts.push(part);
            }
        }
        self
    }
}
