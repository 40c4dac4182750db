//! One case of a proof while it is being found: its facts, its goal, and its steps so far.

use super::facts::Facts;
use super::linear::Uses;
use crate::prelude::*;
use crate::report::{Move, Text};
use crate::term::{Op, Path, Sort, Term};

/// In a reason, this stands for the number of the step's source.
pub(super) const SOURCE: &str = "§";

/// A line before it has numbers.
#[derive(Clone)]
pub(super) struct Step {
    pub kind: Move,
    pub formula: Option<Term>,
    pub changed: Vec<Path>,
    pub reason: Text,
    /// The fact that the reason is about, if any.
    pub source: Uses,
    /// All the facts that it needs.
    pub uses: Uses,
    /// The places of the facts that it adds.
    pub adds: Uses,
    /// What the prover must show from those that it needs.
    pub claim: Term,
    /// The rest of the case or the part that it begins.
    pub inner: Vec<Step>,
}

#[derive(Clone)]
pub(super) struct Branch {
    pub facts: Facts,
    pub goal: Term,
    pub steps: Vec<Step>,
    /// How many more times it may be split into cases.
    pub splits: u32,
}

impl Step {
    pub fn new(kind: Move, formula: Option<&Term>, reason: Text, uses: Uses, claim: Term) -> Step {
        Step {
            kind,
            formula: formula.cloned(),
            changed: Vec::new(),
            reason,
            source: 0,
            uses,
            adds: 0,
            claim,
            inner: Vec::new(),
        }
    }

    pub fn about(&mut self, source: Uses) {
        self.source = source;
        self.uses |= source;
    }
}

impl Branch {
    /// A branch that goes on from here, with no steps of its own yet.
    pub fn fork(&self) -> Branch {
        Branch {
            facts: self.facts.clone(),
            goal: self.goal.clone(),
            steps: Vec::new(),
            splits: self.splits,
        }
    }

    pub fn push(&mut self, step: Step) -> &mut Step {
        self.steps.push(step);
        self.steps.last_mut().expect("a step was pushed")
    }

    /// Notes a fact. Unless it is an assumption, it must follow from those that it uses.
    pub fn note(&mut self, kind: Move, fact: &Term, reason: Text, uses: Uses) -> &mut Step {
        let claim = match kind {
            Move::Fact => fact.clone(),
            _ => Term::truth(true),
        };
        let adds = self.facts.add(fact);
        self.push(Step {
            adds,
            ..Step::new(kind, Some(fact), reason, uses, claim)
        })
    }

    /// Takes a new goal, which must imply the present one.
    pub fn aim(&mut self, kind: Move, goal: Term, reason: Text, uses: Uses) -> &mut Step {
        let step = Step::new(kind, Some(&goal), reason, uses, goal.implies(&self.goal));
        self.goal = goal;
        self.push(step)
    }

    /// Replaces a term in the goal, or else in the fact at this place, with an equal one.
    pub fn replace(
        &mut self,
        within: Option<&(Uses, Term)>,
        [from, to]: [&Term; 2],
        reason: Text,
        uses: Uses,
    ) -> &mut Step {
        let old = within.map_or(&self.goal, |it| &it.1).clone();
        let new = old.replace(|it| (it == from).then(|| to.clone()));
        let step = match within {
            None => self.aim(Move::Same, new.clone(), reason, uses),
            Some(&(place, _)) => {
                self.facts.spend(place);
                self.note(Move::Fact, &new, reason, uses | place)
            }
        };
        step.changed = old.positions(&|it| it == from);
        step.claim = match from.sort() {
            Sort::Bool => Term::binary(Op::Iff, from.clone(), to.clone()),
            // The prover compares arrays only by what is said of them.
            Sort::Array(_) => Term::binary(Op::Iff, old, new),
            _ => from.equals(to),
        };
        step
    }
}

/// Drops the facts that nothing comes to need, and gives the earlier facts that the rest need.
pub(super) fn prune(steps: &mut Vec<Step>) -> Uses {
    let mut needed = 0;
    for place in (0..steps.len()).rev() {
        let step = &mut steps[place];
        let inner = prune(&mut step.inner);
        if matches!(step.kind, Move::Fact | Move::Suppose)
            && needed & step.adds == 0
            && step.adds != 0
        {
            steps.remove(place);
        } else {
            needed = (needed | inner) & !step.adds | step.uses;
        }
    }
    needed
}
