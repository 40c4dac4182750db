//! Has the prover check the steps that were found, and writes them out as numbered lines.

use super::branch::{SOURCE, Step};
use super::linear::Uses;
use crate::budget::Budget;
use crate::prelude::*;
use crate::prover::{Effort, Prover};
use crate::report::{Fragment, Move, Text, WorkedLine, formula};
use crate::term::Term;

const STEPS_PER_LINE: u64 = 200_000;

/// Facts that go by one number: their places, and what they say together.
pub(super) type Numbered = (Uses, u32, Term);

pub(super) struct Writer<'a> {
    pub prover: &'a Prover,
    pub budget: &'a Budget<'a>,
    /// The facts that may be cited, the latest last.
    pub scope: Vec<Numbered>,
    pub last_number: u32,
    pub lines: Vec<WorkedLine>,
}

impl Writer<'_> {
    /// Whether the prover agrees with every step, given only the facts that the step names.
    pub fn confirms(&mut self, steps: &[Step]) -> bool {
        let outer = self.scope.len();
        let is_confirmed = steps.iter().all(|step| {
            let cited = Vec::from_iter(self.cited(step.uses).map(|it| it.2.clone()));
            let share = self.budget.share(STEPS_PER_LINE);
            let holds = step.kind == Move::Leap
                || (self
                    .prover
                    .prove(&cited, &step.claim, Effort::Algebra, &share))
                .is_valid();
            let before = self.scope.len();
            self.scope
                .extend(step.formula.clone().map(|it| (step.adds, 0, it)));
            let holds = holds && self.confirms(&step.inner);
            if step.kind == Move::Case {
                self.scope.truncate(before);
            }
            holds
        });
        self.scope.truncate(outer);
        is_confirmed
    }

    pub fn write(&mut self, steps: &[Step], depth: u32) {
        let outer = self.scope.len();
        for (place, step) in steps.iter().enumerate() {
            // A goal that has become `True` needs no last line.
            if step.kind == Move::Done && step.claim.as_bool() == Some(true) && place > 0 {
                continue;
            }
            let is_true = step.kind == Move::Same && step.formula == Some(Term::truth(true));
            let before = self.scope.len();
            let uses = if step.kind == Move::Show {
                0
            } else {
                step.uses
            };
            let mut line = WorkedLine {
                depth: depth + u32::from(matches!(step.kind, Move::Case | Move::Part)),
                kind: if is_true { Move::Done } else { step.kind },
                number: None,
                formula: step.formula.as_ref().filter(|_| !is_true).map(formula),
                changed: step.changed.clone(),
                reason: self.reason(step, uses),
                cites: self.cited(uses).map(|it| it.1).collect(),
            };
            if let Some(fact) = step.formula.clone().filter(|_| step.adds != 0) {
                self.last_number += 1;
                line.number = Some(self.last_number);
                self.scope.push((step.adds, self.last_number, fact));
            }
            let depth = line.depth;
            // The same law in several places is one move.
            let repeats = |last: &mut WorkedLine| {
                (last.kind, line.kind) == (Move::Same, Move::Same) && last.reason == line.reason
            };
            if let Some(last) = self.lines.pop_if(repeats) {
                line.changed.extend(last.changed);
            }
            self.lines.push(line);
            self.write(&step.inner, depth);
            if step.kind == Move::Case {
                self.scope.truncate(before);
            }
        }
        self.scope.truncate(outer);
    }

    fn cited(&self, uses: Uses) -> impl Iterator<Item = &Numbered> {
        self.scope.iter().filter(move |it| it.0 & uses != 0)
    }

    fn reason(&self, step: &Step, uses: Uses) -> Text {
        let numbers = |uses| Vec::from_iter(self.cited(uses).map(|it| format!("({})", it.1)));
        let (source, mut others) = (numbers(step.source), numbers(uses));
        others.retain(|it| !source.contains(it));
        let mut reason = step.reason.clone();
        for fragment in &mut reason {
            if let Fragment::Words(words) = fragment {
                if source.len() == 1 {
                    *words = words.replace("contradict each other", "is impossible");
                }
                *words = words.replace(SOURCE, &listed(&source));
            }
        }
        if !others.is_empty() {
            reason.push(format!(", by {}", listed(&others)).into());
        }
        reason
    }
}

fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}
