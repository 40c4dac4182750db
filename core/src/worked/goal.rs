//! Moves that the form of the goal asks for: taking it apart, and the last line.

use super::algebra::is_bracketed;
use super::branch::{Branch, SOURCE, Step};
use super::facts::{alternatives, comparison, negation, plain};
use super::linear::{Uses, is_few};
use crate::prelude::*;
use crate::report::{Move, text};
use crate::term::{Head, Op, Term};

const VACUOUS: &str = "a false premise implies anything";

impl Branch {
    /// Ends the branch, if its goal follows at a glance.
    pub fn close(&mut self) -> bool {
        let goal = self.goal.clone();
        let direct = self.facts.holds(&goal).filter(is_few);
        let Some(uses) = direct.or(self.facts.linear.conflict) else {
            return false;
        };
        let is_stated = self.facts.find(&goal) == Some(uses);
        // A fact that was drawn just to be the goal is its last line.
        let is_own = |it: &&Step| it.kind == Move::Fact && it.adds == uses && is_stated;
        if let Some(step) = self.steps.iter().find(is_own).cloned() {
            self.push(Step {
                kind: Move::Done,
                formula: None,
                adds: 0,
                ..step
            });
            return true;
        }
        let is_trivial = goal.args().len() == 2 && goal.args()[0] == goal.args()[1];
        if direct.is_some() && !is_stated && !is_trivial && self.spell_out(uses) {
            return self.close();
        }
        let reason = match goal.head() {
            _ if direct.is_none() && uses.count_ones() == 1 => "§ is impossible",
            _ if direct.is_none() => "§ contradict each other",
            _ if is_stated => "this is §",
            Head::Permutation => "an array is a permutation of itself",
            Head::Op(Op::Implies) if goal.args()[0] == Term::truth(false) => VACUOUS,
            Head::Op(Op::Eq | Op::Le | Op::Ge | Op::Iff) if is_trivial => "both sides are the same",
            _ if comparison(&goal).is_none() && !goal.contains(|it| comparison(it).is_some()) => {
                "logic"
            }
            _ => "arithmetic",
        };
        let step = self.push(Step::new(Move::Done, None, text![reason], uses, goal));
        step.about(if reason.contains(SOURCE) { uses } else { 0 });
        true
    }

    /// Makes a move that leaves the goal's last line less to do.
    fn spell_out(&mut self, uses: Uses) -> bool {
        let goal = self.goal.clone();
        if let Some((Op::Or | Op::Implies, ..)) = goal.as_binary() {
            let mut true_ones = alternatives(&goal);
            true_ones.retain(|it| self.facts.holds(it) == Some(uses) && it.as_bool().is_none());
            let Some(part) = true_ones.pop() else {
                return false;
            };
            let is_vacuous = (goal.as_binary()).is_some_and(|(op, _, conclusion)| {
                op == Op::Implies && !alternatives(conclusion).contains(&part)
            });
            let reason = match (is_vacuous, goal.head()) {
                (true, _) => VACUOUS,
                (_, Head::Op(Op::Or)) => "one alternative will do",
                _ => "the conclusion will do",
            };
            self.aim(Move::Enough, part, text![reason], 0);
            return true;
        }
        let needs_algebra = *goal.head() == Head::Op(Op::Eq) && goal.contains(is_bracketed);
        let is_clearer =
            |place, [from, _]: [&Term; 2]| place & uses != 0 && from.as_var().is_some();
        (needs_algebra && self.substitute(&is_clearer)) || self.multiply_out(uses)
    }

    /// Makes the move that the form of the goal asks for, if it leaves one goal.
    pub fn take_apart(&mut self) -> bool {
        let whole = self.goal.clone();
        if plain(&whole) != whole {
            self.aim(Move::Same, plain(&whole), text!["move the negation in"], 0);
            return true;
        }
        let (mut rest, mut names) = (whole.clone(), Vec::new());
        while let (Head::All(hint), [body]) = rest.view() {
            names.push(self.facts.fresh(&hint.0, &rest));
            rest = body.open(&Term::var(&names[names.len() - 1]));
        }
        let mut reason = Vec::new();
        for name in &names {
            reason.extend(text![
                if reason.is_empty() { "take any " } else { ", " },
                name
            ]);
        }
        let (assumed, left) = match rest.as_binary() {
            Some((Op::Implies, premise, conclusion)) => {
                reason.push(
                    if names.is_empty() {
                        "assume the premise"
                    } else {
                        " in the range"
                    }
                    .into(),
                );
                (premise.clone(), conclusion.clone())
            }
            _ if !names.is_empty() => (Term::truth(true), rest.clone()),
            Some((Op::Or, ..)) => {
                // The largest alternative is the one that needs taking apart.
                let mut others = alternatives(&rest);
                others.arrange_by(Term::size);
                let kept = others.remove(others.len() - 1);
                reason = text!["otherwise there is nothing to show"];
                (Term::conjunction(others.iter().map(negation)), kept)
            }
            _ => return false,
        };
        let mut inner = self.fork();
        let own = inner.facts.add(&assumed);
        if let Some(uses) = inner.facts.linear.conflict.filter(|_| !names.is_empty()) {
            let reason = text!["the range is empty"];
            self.aim(Move::Same, Term::truth(true), reason, uses & !own);
            return true;
        }
        let step = self.note(Move::Suppose, &assumed, reason, 0);
        // The line that names the new variables stays, even if nothing cites it.
        step.formula = step.formula.take().filter(|_| own != 0);
        let claim = assumed.implies(&left).implies(&rest);
        self.aim(Move::Show, left, Vec::new(), own).claim = claim;
        true
    }
}
