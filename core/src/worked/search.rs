//! The order in which moves are tried.
//!
//! It works as a student does: tidy the goal, take it apart, collect what the hypotheses say of its
//! terms, and only then take cases. What turns out not to be needed is struck out afterwards.

use super::branch::{Branch, SOURCE, Step, prune};
use super::consequences::choice;
use super::facts::{negation, plain};
use super::laws::{Laws, is_atom};
use super::linear::Uses;
use crate::budget::Budget;
use crate::prelude::*;
use crate::report::{Move, text};
use crate::term::{Definitions, Head, Op, Term};

/// What one move costs, in the steps of a budget.
const STEPS_PER_MOVE: u64 = 2000;
const LONGEST_BRANCH: usize = 160;
const LARGEST_GOAL: u64 = 400;

/// A way to get more out of the hypotheses, where the goal's form suggests nothing.
#[derive(Clone, Copy)]
enum Stage {
    Instances { is_wide: bool },
    Bounds,
    Equations,
    Quotients,
    Rewriting,
    Products { of_bounds: bool },
}

const STAGES: [Stage; 11] = [
    Stage::Instances { is_wide: false },
    Stage::Bounds,
    Stage::Equations,
    Stage::Instances { is_wide: true },
    Stage::Equations,
    Stage::Instances { is_wide: true },
    Stage::Quotients,
    Stage::Rewriting,
    Stage::Products { of_bounds: false },
    Stage::Products { of_bounds: false },
    Stage::Products { of_bounds: true },
];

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
            // Each of these is tried once, or for as long as it finds something to do.
            let is_again = match STAGES.get(stage) {
                Some(Stage::Equations) => branch.use_equation(),
                Some(Stage::Rewriting) => {
                    branch.use_equation_in_facts() || branch.work_out_differences()
                }
                Some(&once) => {
                    match once {
                        Stage::Instances { is_wide } => branch.instantiate(is_wide, &mut later),
                        Stage::Products { of_bounds } => branch.multiply(of_bounds),
                        Stage::Bounds => branch.tighten(),
                        _ => branch.divide(),
                    }
                    false
                }
                None => {
                    if let Some(steps) = self.by_witness(&branch) {
                        return Some([branch.steps, steps].concat());
                    }
                    if let Some(doubt) = branch.best_doubt(doubts, later.clone()) {
                        return self.each_case(branch, &doubt);
                    }
                    // An equation that is put in is one fact less for the last line to add up.
                    branch.substitute(&|_, _| true).then_some(true)?
                }
            };
            stage += usize::from(!is_again);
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
        if let Some(uses) = positive_power(&mut branch, condition) {
            let reason = text!["a power of a positive number is positive"];
            branch.note(Move::Fact, condition, reason, uses);
            return self.prove(branch);
        }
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

/// The facts by which a condition such as `2 ^ k >= 1` has no other case.
fn positive_power(branch: &mut Branch, condition: &Term) -> Option<Uses> {
    let (Op::Ge, power, least) = condition.as_binary()? else {
        return None;
    };
    let (op, base, _) = power.as_binary()?;
    let is_positive = Term::binary(Op::Ge, base.clone(), Term::one());
    (op == Op::Pow && *least == Term::one()).then(|| branch.facts.holds(&is_positive))?
}

/// The claims that together are the goal.
fn parts(goal: &Term) -> Option<Vec<Term>> {
    match goal.as_binary()? {
        (Op::And, ..) => Some(goal.conjuncts()),
        (Op::Iff, left, right) => Some(vec![left.implies(right), right.implies(left)]),
        _ => None,
    }
}
