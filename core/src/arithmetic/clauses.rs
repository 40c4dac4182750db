//! Propositional reasoning: unit propagation with two watched literals, and clause learning.

use super::Literal;
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;

/// Clauses, and a partial assignment that grows by decisions and their consequences.
#[derive(Default)]
pub(super) struct Clauses {
    /// Each watches its first two literals.
    clauses: Vec<Vec<Literal>>,
    /// By literal: the clauses to visit when it becomes false.
    watchers: Vec<Vec<usize>>,
    /// By gate.
    assignments: Vec<Option<Assignment>>,
    /// The true literals, oldest first.
    pub trail: Vec<Literal>,
    /// Where on the trail each decision stands.
    decisions: Vec<usize>,
    propagated: usize,
    /// Whether the clauses are known to have no solution.
    pub is_refuted: bool,
}

#[derive(Clone, Copy)]
struct Assignment {
    literal: Literal,
    level: usize,
    /// The clause that forced it. Decisions have none, and level 0 needs none.
    reason: Option<usize>,
}

impl Clauses {
    pub fn make_room(&mut self, gates: usize) {
        self.assignments.resize(gates, None);
        self.watchers.resize_with(2 * gates, Vec::new);
    }

    /// The number of decisions in force.
    pub fn level(&self) -> usize {
        self.decisions.len()
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.assignments[literal.gate()].map(|assignment| assignment.literal == literal)
    }

    /// Adds a clause. No decision may be in force.
    pub fn add(&mut self, mut clause: Vec<Literal>) {
        if clause.iter().any(|part| self.value(*part) == Some(true)) {
            return;
        }
        clause.retain(|part| self.value(*part).is_none());
        clause.arrange();
        clause.dedup();
        match clause.as_slice() {
            [] => self.is_refuted = true,
            [only] => self.assign(*only, None),
            _ => _ = self.watch(clause),
        }
    }

    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.assign(literal, None);
    }

    /// Assigns what the clauses force. Returns a clause that became false, if there is one.
    pub fn propagate(&mut self, budget: &Budget) -> Result<Option<Vec<Literal>>, Exhausted> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            let mut watchers = core::mem::take(&mut self.watchers[(!literal).index()]);
            let steps = 1 + watchers.len() as u64 / 2;
            let mut conflict = None;
            watchers
                .retain(|&index| conflict.is_some() || self.visit(index, !literal, &mut conflict));
            self.watchers[(!literal).index()] = watchers;
            budget.spend(steps)?;
            if conflict.is_some() {
                return Ok(conflict);
            }
            self.propagated += 1;
        }
        Ok(None)
    }

    /// Resolves a false clause up to its first unique implication point, undoes the decisions
    /// that the result does not need, and asserts it.
    pub fn learn(&mut self, conflict: &[Literal], budget: &Budget) -> Result<(), Exhausted> {
        let levels = conflict.iter().map(|part| self.level_of(*part));
        let level = levels.max().unwrap_or(0);
        if level == 0 {
            self.is_refuted = true;
            return Ok(());
        }
        let mut seen = vec![false; self.assignments.len()];
        let mut learnt = Vec::new();
        let (mut clause, mut open, mut place) = (conflict, 0, self.trail.len());
        let point = loop {
            budget.spend(1 + clause.len() as u64 / 4)?;
            for &part in clause {
                if !core::mem::replace(&mut seen[part.gate()], true) {
                    match self.level_of(part) {
                        0 => {}
                        found if found == level => open += 1,
                        _ => learnt.push(part),
                    }
                }
            }
            place -= 1;
            while !seen[self.trail[place].gate()] {
                place -= 1;
            }
            open -= 1;
            let latest = self.trail[place];
            match self.assignments[latest.gate()].and_then(|assignment| assignment.reason) {
                Some(reason) if open > 0 => clause = &self.clauses[reason],
                _ => break !latest,
            }
        };
        learnt.arrange_by(|part| core::cmp::Reverse(self.level_of(*part)));
        self.undo(learnt.first().map_or(0, |part| self.level_of(*part)));
        learnt.insert(0, point);
        let reason = (learnt.len() > 1).then(|| self.watch(learnt));
        self.assign(point, reason);
        Ok(())
    }

    /// Keeps only the first `level` decisions.
    pub fn undo(&mut self, level: usize) {
        if let Some(&start) = self.decisions.get(level) {
            for literal in self.trail.drain(start..) {
                self.assignments[literal.gate()] = None;
            }
            self.decisions.truncate(level);
            self.propagated = start;
        }
    }

    /// Looks at a clause whose watched literal became false. Tells whether it still watches that.
    fn visit(
        &mut self,
        index: usize,
        watched: Literal,
        conflict: &mut Option<Vec<Literal>>,
    ) -> bool {
        if self.clauses[index][0] == watched {
            self.clauses[index].swap(0, 1);
        }
        let clause = &self.clauses[index];
        let first = clause[0];
        if self.value(first) == Some(true) {
            return true;
        }
        if let Some(place) = (2..clause.len()).find(|&at| self.value(clause[at]) != Some(false)) {
            self.watchers[clause[place].index()].push(index);
            self.clauses[index].swap(1, place);
            return false;
        }
        match self.value(first) {
            None => self.assign(first, Some(index)),
            Some(_) => *conflict = Some(clause.clone()),
        }
        true
    }

    fn level_of(&self, literal: Literal) -> usize {
        self.assignments[literal.gate()].map_or(0, |assignment| assignment.level)
    }

    fn assign(&mut self, literal: Literal, reason: Option<usize>) {
        self.assignments[literal.gate()] = Some(Assignment {
            literal,
            level: self.level(),
            reason,
        });
        self.trail.push(literal);
    }

    fn watch(&mut self, clause: Vec<Literal>) -> usize {
        for part in &clause[..2] {
            self.watchers[part.index()].push(self.clauses.len());
        }
        self.clauses.push(clause);
        self.clauses.len() - 1
    }
}
