//! One loop: what its turns do to a term, which variables count, and what it leaves behind.

use super::equations::{just_missed, plus, polynomial, solve, written};
use super::facts::{Fact, Origin};
use super::findings::{Backwards, Forwards};
use super::turns::Turn;
use crate::arithmetic::{Integer, Polynomial};
use crate::hoare::{carried, is_left_early};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::term::{Head, Name, Numbers, Op, Substitution, Term};

/// What is known of one loop.
pub(super) struct Course<'a> {
    pub program: &'a Program,
    pub each: &'a Loop,
    pub numbers: Numbers,
    pub nameable: Set<Name>,
    /// The variables that it carries from turn to turn.
    pub moving: Vec<Name>,
    pub turns: Vec<Turn>,
    /// The symbols in the turns for what inner loops leave behind and no equation gives.
    pub obscure: Vec<Name>,
    /// What holds before every turn that comes back: the guard, and the tests that keep it from jumping.
    pub guards: Vec<Term>,
    /// The start value of each moving variable: a term over the others, or else its ghost.
    pub start: Substitution,
    /// The names that stand for start values, each with its variable.
    pub ghosts: Vec<(Name, Name)>,
    pub forwards: Option<Forwards>,
    pub backwards: Option<Backwards>,
    /// The conjuncts of its invariant.
    pub facts: Vec<Fact>,
}

/// A variable whose value at the exit can be read off the guard.
pub(super) struct Counter {
    pub name: Name,
    pub limit: Term,
    pub is_rising: bool,
}

impl Course<'_> {
    /// The conjuncts of its invariant that have this origin.
    pub fn parts(&self, origin: Origin) -> Vec<Term> {
        let facts = self.facts.iter().filter(|fact| fact.origin == origin);
        facts.filter_map(Fact::term).cloned().collect()
    }

    pub fn has_inner_loops(&self) -> bool {
        !self.each.body.loops().is_empty()
    }

    pub fn encloses(&self, other: &Course) -> bool {
        self.each
            .body
            .loops()
            .iter()
            .any(|it| it.index == other.each.index)
    }

    /// The variables of the loops around it, the innermost first.
    pub fn outer(&self) -> Vec<Name> {
        let is_around = |outer: &&Loop| {
            outer
                .body
                .loops()
                .iter()
                .any(|it| it.index == self.each.index)
        };
        let around = self.program.loops().into_iter().rev().filter(is_around);
        distinct(around.flat_map(|outer| {
            [outer.guard.free_variables(), carried(outer)]
                .concat()
                .into_iter()
                .filter(|it| outer.body.assigned().contains(it))
        }))
    }

    /// Whether a turn can change the term's value. A store keeps an array's length.
    pub fn moves(&self, term: &Term) -> bool {
        match term.view() {
            (Head::Var(name), _) => self.moving.contains(name),
            (Head::Length, [array]) if let Some(name) = array.as_var() => {
                self.moving.contains(name) && !self.each.body.only_stores_into(name)
            }
            (_, args) => args.iter().any(|arg| self.moves(arg)),
        }
    }

    /// Whether an invariant may say it.
    pub fn may_state(&self, term: &Term) -> bool {
        (term.free_variables().iter()).all(|name| self.nameable.contains(name))
    }

    pub fn is_fixed(&self, value: &Polynomial) -> bool {
        let is_own = |name: &Name| {
            self.nameable.contains(name) || self.ghosts.iter().any(|(ghost, _)| ghost == name)
        };
        (value.occurrences())
            .all(|atom| !self.moves(atom) && atom.free_variables().iter().all(is_own))
    }

    /// What each turn adds to the term.
    pub fn changes(&self, term: &Term) -> Vec<Polynomial> {
        let change = |turn: &Turn| &polynomial(&turn.read(term)) - &polynomial(term);
        self.turns.iter().map(change).collect()
    }

    /// What the turns that change the term add to it, if that is always the same.
    pub fn stride(&self, term: &Term) -> Option<Polynomial> {
        let mut changes = distinct(self.changes(term));
        changes.retain(|change| !change.is_zero());
        changes
            .pop()
            .filter(|change| changes.is_empty() && self.is_fixed(change))
    }

    /// One term for what each turn gives, with conditionals where they differ.
    pub fn by_turn(&self, value: &mut dyn FnMut(&Turn) -> Term) -> Term {
        let mut merged: Option<Term> = None;
        for turn in self.turns.iter().rev() {
            let own = value(turn);
            merged = Some(match merged {
                Some(rest) if rest != own => Term::conditional(self.condition(turn), own, rest),
                _ => own,
            });
        }
        merged.unwrap_or_else(Term::zero)
    }

    /// What tells this turn from the others.
    pub fn condition(&self, turn: &Turn) -> Term {
        let tests = turn.tests.iter().flat_map(Term::conjuncts);
        Term::conjunction(tests.filter(|test| !self.guards.contains(test)))
    }

    /// The whole body as one assignment.
    pub fn assignment(&self) -> Substitution {
        let value = |name: &Name| self.by_turn(&mut |turn| turn.read(&Term::var(name)));
        (self.moving.iter().map(|name| (name.clone(), value(name)))).collect()
    }

    pub fn counters(&self) -> Vec<Counter> {
        let counter = |guard: &Term| {
            let (op, gap) = just_missed(guard)?;
            let moving = distinct(gap.occurrences().filter(|atom| self.moves(atom)).cloned());
            let [variable] = &moving[..] else { return None };
            let name = variable.as_var()?.clone();
            let stride = self.stride(variable)?.as_constant()?;
            let is_rising = stride > Integer::ZERO;
            let is_unit = stride == Integer::ONE || stride == Integer::NEG_ONE;
            let limit = solve(&gap, variable).filter(|_| is_unit || op == Op::Ne)?;
            let as_written = guard.args().iter().find(|side| polynomial(side) == limit);
            Some(Counter {
                name,
                limit: as_written
                    .cloned()
                    .unwrap_or_else(|| written(&limit, self.numbers)),
                is_rising,
            })
        };
        self.guards.iter().filter_map(counter).collect()
    }

    /// A variable that every turn moves by 1 the same way, and whether it rises.
    pub fn clock(&self) -> Option<(Term, bool)> {
        let mut names = self.moving.clone();
        names.retain(|name| name.sort().is_number() && self.nameable.contains(name));
        names.arrange_by(|name| !self.each.guard.mentions(name));
        names.iter().map(Term::var).find_map(|variable| {
            let [change] = &distinct(self.changes(&variable))[..] else {
                return None;
            };
            let is_rising = *change == Polynomial::one();
            (is_rising || -change == Polynomial::one()).then_some((variable, is_rising))
        })
    }

    /// The number of turns taken so far.
    pub fn elapsed(&self) -> Option<Term> {
        let (clock, is_rising) = self.clock()?;
        let start = clock.substitute(&self.start);
        Some(match is_rising {
            true => plus(&clock, &-&polynomial(&start), self.numbers),
            false => plus(&start, &-&polynomial(&clock), self.numbers),
        })
    }

    /// The equations that give what it leaves in a variable, whatever that held before.
    pub fn results(&self) -> Term {
        let mut end = Turn {
            tests: Vec::new(),
            assumed: self.summary(),
            after: Substitution::new(),
        };
        let mut names = self.moving.clone();
        names.arrange_by(|name| !self.each.guard.mentions(name));
        end.after
            .extend(names.iter().map(|name| (name.clone(), Term::var(name))));
        names.retain(|name| end.settle(name, self.numbers) && !self.each.guard.mentions(name));
        let results = names
            .iter()
            .map(|name| Term::var(name).equals(&end.after[name]));
        Term::conjunction(results.filter(|it| self.may_state(it) && !self.moves(&it.args()[1])))
    }

    /// What holds when it has ended, in terms of the ghosts.
    pub fn summary(&self) -> Vec<Term> {
        let solved = self.forwards.iter().flat_map(|forwards| &forwards.solved);
        let mut summary = Vec::new();
        if !is_left_early(self.each) {
            let reached = |counter: Counter| Term::var(&counter.name).equals(&counter.limit);
            if self.guards.len() == 1 {
                summary.extend(self.counters().into_iter().map(reached));
            }
            summary.push(self.each.guard.negated());
        }
        summary.extend(solved.map(|fact| fact.plainest().clone()));
        summary
    }
}
