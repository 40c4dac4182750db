//! The order in which moves are tried.
//!
//! It works as a student does: tidy the goal, take it apart, collect what the hypotheses say of its
//! terms, and only then take cases. What turns out not to be needed is struck out afterwards.

use super::algebra::is_bracketed;
use super::branch::{Branch, SOURCE, Step, prune};
use super::consequences::choice;
use super::facts::{alternatives, comparison, negation, plain};
use super::laws::{Laws, is_atom};
use super::linear::{Uses, is_few};
use crate::budget::Budget;
use crate::prelude::*;
use crate::report::{Move, text};
use crate::term::{Definitions, Head, Op, Term};

/// What one move costs, in the steps of a budget.
const STEPS_PER_MOVE: u64 = 2000;
const LONGEST_BRANCH: usize = 160;
const LARGEST_GOAL: u64 = 400;
const VACUOUS: &str = "a false premise implies anything";

pub(super) struct Search<'a> {
    pub definitions: &'a Definitions,
    pub budget: &'a Budget<'a>,
}

impl Search<'_> {
    /// The branch's steps, carried on to the end.
    pub fn prove(&self, mut branch: Branch) -> Option<Vec<Step>> {
        let mut stage = 0;
        let mut later = Vec::new();
        loop {
            self.budget.spend(STEPS_PER_MOVE).ok()?;
            let is_lost = branch.steps.len() > LONGEST_BRANCH || branch.goal.size() > LARGEST_GOAL;
            if is_lost || branch.facts.is_full() {
                return None;
            }
            if branch.close() {
                return Some(branch.steps);
            }
            let mut doubts = Vec::new();
            if self.rewrite(&mut branch, true, &mut doubts) || branch.take_apart() {
                continue;
            }
            if let Some(parts) = parts(&branch.goal) {
                return self.each_part(branch, parts);
            }
            if branch.draw_consequences() {
                continue;
            }
            if let Some(doubt) = doubts.first() {
                return self.each_case(branch, doubt);
            }
            if self.rewrite(&mut branch, false, &mut doubts) {
                continue;
            }
            stage += 1;
            match stage {
                1 | 4 | 6 => branch.instantiate(stage > 1, &mut later),
                2 => branch.tighten(),
                3 | 5 if branch.use_equation() => stage -= 1,
                3 | 5 => {}
                7 => branch.divide(),
                8 if branch.use_equation_in_facts() => stage -= 1,
                8 => {}
                9..=11 => branch.multiply(stage == 11),
                _ => {
                    if let Some(steps) = self.by_witness(&branch) {
                        return Some([branch.steps, steps].concat());
                    }
                    let doubt = branch.best_doubt(doubts, later)?;
                    return self.each_case(branch, &doubt);
                }
            }
        }
    }

    /// Applies one law, to the goal or else to a fact.
    fn rewrite(&self, branch: &mut Branch, is_goal: bool, doubts: &mut Vec<Term>) -> bool {
        let facts = branch.facts.live();
        let mut atoms = distinct(facts.iter().flat_map(|it| it.1.subterms(&is_atom)));
        let stated = atoms.len();
        let mut own = branch.goal.subterms(&is_atom);
        own.arrange_by(|it| it.free_variables().len());
        atoms = distinct(atoms.into_iter().chain(own));
        let mut laws = Laws {
            facts: &mut branch.facts,
            definitions: self.definitions,
            atoms,
            stated,
            doubts: Vec::new(),
        };
        let found = match is_goal {
            true => laws.first(&branch.goal).map(|it| (None, it)),
            false => (facts.iter()).find_map(|fact| Some((Some(fact), laws.first(&fact.1)?))),
        };
        doubts.append(&mut laws.doubts);
        let Some((fact, (from, mut law))) = found else {
            return false;
        };
        if fact.is_some() {
            law.reason.insert(0, format!("from {SOURCE}: ").into());
        }
        let step = branch.replace(fact, [&from, &law.to], law.reason, law.uses);
        step.about(fact.map_or(0, |it| it.0));
        true
    }

    fn each_part(&self, mut branch: Branch, parts: Vec<Term>) -> Option<Vec<Step>> {
        let mut claim = Term::conjunction(parts.clone()).implies(&branch.goal);
        for (number, part) in (1..).zip(&parts) {
            let mut inner = branch.fork();
            inner.goal = part.clone();
            let reason = text![format!("part {number} of {}", parts.len())];
            let claim = core::mem::replace(&mut claim, Term::truth(true));
            let step = Step::new(Move::Part, Some(part), reason, 0, claim);
            branch.push(step).inner = self.prove(inner)?;
        }
        Some(branch.steps)
    }

    fn each_case(&self, mut branch: Branch, condition: &Term) -> Option<Vec<Step>> {
        let splits = branch.splits.checked_sub(1)?;
        if [plain(condition), negation(condition)].contains(&branch.goal) {
            let denial = negation(&branch.goal);
            let own = branch
                .note(Move::Suppose, &denial, text!["suppose not"], 0)
                .adds;
            branch.aim(Move::Show, Term::truth(false), Vec::new(), own);
            return self.prove(Branch { splits, ..branch });
        }
        let mut cases = Vec::new();
        for case in [plain(condition), negation(condition)] {
            let mut inner = Branch {
                splits,
                ..branch.fork()
            };
            inner.note(Move::Case, &case, Vec::new(), 0);
            let mut heading = inner.steps.remove(0);
            heading.inner = self.prove(inner)?;
            // A proof that does without its case serves for both.
            if prune(&mut heading.inner) & heading.adds == 0 {
                return Some([branch.steps, heading.inner].concat());
            }
            cases.push(heading);
        }
        branch.steps.append(&mut cases);
        Some(branch.steps)
    }

    fn by_witness(&self, branch: &Branch) -> Option<Vec<Step>> {
        let (Head::Exists(hint), [body]) = branch.goal.view() else {
            return None;
        };
        branch.witnesses().into_iter().find_map(|value| {
            let mut inner = Branch {
                splits: 0,
                ..branch.fork()
            };
            let reason = [text!["take "], choice(&hint.0, &value)].concat();
            let instance = body.open(&value);
            let changed = instance.positions(&|it| *it == value);
            inner.aim(Move::Enough, instance, reason, 0).changed = changed;
            self.prove(inner)
        })
    }
}

/// The claims that together are the goal.
fn parts(goal: &Term) -> Option<Vec<Term>> {
    match goal.as_binary()? {
        (Op::And, ..) => Some(goal.conjuncts()),
        (Op::Iff, left, right) => Some(vec![left.implies(right), right.implies(left)]),
        _ => None,
    }
}

impl Branch {
    /// Ends the branch, if its goal follows at a glance.
    fn close(&mut self) -> bool {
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
    fn take_apart(&mut self) -> bool {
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
