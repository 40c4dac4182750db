//! What the paths into, through and out of a loop say about it.

use super::{Clause, LARGEST_HINT, LoopFacts, Recall, clauses::is_gap};
use crate::hoare::Target;
use crate::methods::shapes::{atoms, tidy};
use crate::prelude::*;
use crate::program::{Role, StatementKind};
use crate::term::{Name, Term};

const MOST_GHOSTS: usize = 4;
const MOST_PREMISES: usize = 4;
const MOST_GOALS: usize = 16;
const MOST_CONDITIONS: usize = 16;

impl LoopFacts<'_> {
    pub(super) fn find_entry(&mut self, clauses: &[Clause]) {
        let mut values: Map<&Name, Set<Option<Term>>> = Map::new();
        for Clause { obligation, .. } in self.entries(clauses) {
            let recall =
                Recall::new(&self.fixed, &obligation.after).with_equations(&obligation.hypotheses);
            for name in &self.moving {
                let value = recall.term(&Term::var(name).substitute(&obligation.after));
                values
                    .entry(name)
                    .or_default()
                    .insert(value.map(|value| tidy(&value)));
            }
        }
        let agreed = values.into_iter().filter(|(_, values)| values.len() == 1);
        self.entry = agreed
            .filter_map(|(name, mut values)| Some((name.clone(), values.pop_first()??)))
            .collect();
        let lost = self
            .moving
            .iter()
            .filter(|name| name.sort().is_number() && !self.entry.contains_key(name))
            .take(MOST_GHOSTS);
        self.ghosts = lost
            .map(|name| (name.respelt(&format!("{name}#entry")), name.clone()))
            .collect();
        if let Some(Clause { obligation, .. }) = self.entries(clauses).next() {
            let recall = Recall::new(self.variables(), &obligation.after);
            let latest = obligation.hypotheses.iter().rev().take(2 * MOST_GOALS);
            let plain = latest.filter(|fact| fact.size() <= LARGEST_HINT && !is_gap(fact));
            self.assumed = plain.rev().filter_map(|fact| recall.term(fact)).collect();
        }
    }

    pub(super) fn find_guard(&mut self, clauses: &[Clause]) {
        let mut assertions = Vec::new();
        let jumps = |kind: &StatementKind| matches!(kind, StatementKind::Leave(_));
        if !self.each.body.contains(jumps) {
            return;
        }
        let mut common: Option<Vec<Term>> = None;
        for (clause, visit) in self.turns(clauses) {
            let recall = Recall::new(self.variables(), &visit.values);
            let mut path: Vec<Term> = (clause.facts_after(visit))
                .filter(|fact| fact.size() <= LARGEST_HINT)
                .filter_map(|fact| recall.term(fact))
                .collect();
            path.retain(|fact| common.as_ref().is_none_or(|common| common.contains(fact)));
            common = Some(path);
            // An assertion is assumed once it is passed, but keeps no turn from being taken.
            let asserted = clauses.iter().filter(|it| it.target_loop().is_none());
            assertions.extend(asserted.filter_map(|it| recall.term(&it.obligation.goal)));
        }
        let asserted: Vec<Term> = assertions.iter().flat_map(Term::conjuncts).collect();
        let tests = common
            .into_iter()
            .flatten()
            .filter(|it| !asserted.contains(it));
        let tests = tests
            .map(|test| tidy(&test))
            .filter(|it| it.as_bool().is_none());
        self.guard = Term::conjunction(distinct(self.guard.conjuncts().into_iter().chain(tests)));
    }

    pub(super) fn find_conditions(&mut self, clauses: &[Clause]) {
        let mut tests = Vec::new();
        self.each
            .body
            .visit(&mut |statement| match &statement.kind {
                StatementKind::If { condition, .. } => tests.push(condition.clone()),
                StatementKind::While(inner) => tests.push(inner.guard.clone()),
                _ => {}
            });
        for (clause, visit) in self.turns(clauses) {
            let recall = Recall::new(self.variables(), &visit.values);
            let guard = self.guard.conjuncts();
            let known = clause
                .facts_after(visit)
                .filter_map(|fact| recall.term(fact));
            let path: Vec<Term> = known
                .filter(|fact| !guard.contains(fact))
                .map(|fact| tidy(&fact))
                .collect();
            if (2..=4).contains(&path.len()) {
                self.branches.push(Term::conjunction(path.clone()));
            }
            tests.extend(path);
        }
        let mut seen = atoms(&self.guard);
        for test in tests
            .iter()
            .filter(|test| test.size() <= LARGEST_HINT)
            .flat_map(atoms)
        {
            let is_new = !seen.contains(&test) && !seen.contains(&test.negated());
            let is_open = !test.free_variables().is_empty();
            if is_new && is_open && self.knows(&test) && self.conditions.len() < MOST_CONDITIONS {
                seen.push(test.clone());
                self.conditions.push(test);
            }
        }
    }

    pub(super) fn find_goals(&mut self, clauses: &[Clause], assertions: &[Term]) {
        let mut goals = Vec::new();
        let guard = atoms(&self.guard);
        let is_guard = |fact: &Term| {
            atoms(fact)
                .iter()
                .any(|it| guard.contains(it) || guard.contains(&it.negated()))
        };
        // What the user asks for comes before what the language demands.
        let mut clauses: Vec<&Clause> = clauses.iter().collect();
        clauses.arrange_by(|clause| clause.obligation.role != Role::Written);
        for clause in clauses {
            for conjunct in &clause.required {
                if let Some((premises, goal)) = self.weakest(clause, conjunct) {
                    if clause.target_loop().is_none() {
                        let tests = premises
                            .iter()
                            .filter(|it| !is_guard(it) && !assertions.contains(it));
                        let tests: Vec<Term> = tests.flat_map(Term::conjuncts).collect();
                        if (1..=3).contains(&tests.len()) {
                            self.premises.push(Term::conjunction(tests));
                        }
                    }
                    self.demands
                        .push(Term::conjunction(premises).implies(&goal));
                    goals.extend(
                        (clause.obligation.target != Target::Preservation(self.each.index))
                            .then_some(goal),
                    );
                }
            }
        }
        let is_near = |goal: &&Term| {
            goal.size() <= LARGEST_HINT
                && goal
                    .free_variables()
                    .iter()
                    .any(|name| self.variables().any(|it| it == name))
        };
        goals.extend(assertions.iter().filter(is_near).cloned());
        goals.arrange_by(|goal| !self.moves(goal));
        self.goals = distinct(goals);
        self.goals.truncate(MOST_GOALS);
        self.demands.truncate(MOST_GOALS);
        self.premises = distinct(self.premises.drain(..));
        self.premises.truncate(MOST_PREMISES);
    }
}
