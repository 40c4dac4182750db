//! A loop as the few ways in which one turn can go, each a simultaneous assignment.

use super::Deriving;
use super::backward::Backwards;
use super::equations::{just_missed, plus, polynomial, solve, value_in, written};
use super::facts::Fact;
use super::forward::Forwards;
use crate::arithmetic::{Integer, Polynomial};
use crate::hoare::{Backward, Exits, Passage, carried, is_left_early};
use crate::methods::background::nameable;
use crate::methods::shapes::tidy;
use crate::methods::{Attempt, Failure};
use crate::prelude::*;
use crate::program::{Loop, Program, Role, Statement};
use crate::report::text;
use crate::term::{Head, Name, Numbers, Op, Substitution, Term};

const MOST_LOOPS: usize = 12;
const MOST_TURNS: usize = 12;
const MOST_VARIABLES: usize = 16;
const LARGEST_VALUE: u64 = 200;

/// One way through the body and back to the head. Its terms are over the values at the head.
#[derive(Clone)]
pub(super) struct Turn {
    /// How its conditionals go.
    pub tests: Vec<Term>,
    /// What its assertions, assumptions and inner loops say.
    pub assumed: Vec<Term>,
    pub after: Substitution,
}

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

impl<'a> Deriving<'a> {
    /// Inner loops come first, since a turn passes them by their summaries.
    pub(super) fn read_loops(&mut self) -> Attempt<()> {
        if self.program.loops().len() > MOST_LOOPS {
            let reason = format!("Deriving takes at most {MOST_LOOPS} loops.");
            return Err(Failure::new(text![reason], None));
        }
        let entries = self.entries(&self.program.written());
        let mut taken = Vec::from_iter(self.program.names());
        for (each, entry) in self.program.loops().into_iter().zip(&entries) {
            let mut course = Course {
                program: self.program,
                each,
                numbers: self.program.numbers,
                nameable: nameable(self.program, each),
                moving: carried(each),
                turns: Vec::new(),
                obscure: Vec::new(),
                guards: each.guard.conjuncts(),
                start: Substitution::new(),
                ghosts: Vec::new(),
                forwards: None,
                backwards: None,
                facts: Vec::new(),
            };
            for name in course.moving.clone() {
                let ghost = fresh(&name.respelt(&format!("{name}0")), &mut taken);
                course.ghosts.push((ghost.clone(), name.clone()));
                let value = course.restate(&Term::var(&ghost), entry);
                (course.start).insert(name, value.map_or(Term::var(&ghost), |it| tidy(&it)));
            }
            self.loops.push(course);
        }
        for index in (0..self.loops.len()).rev() {
            self.read_turns(index, &mut taken)?;
            if self
                .loops
                .iter()
                .any(|outer| outer.encloses(&self.loops[index]))
            {
                self.solve_forwards(index);
            }
        }
        Ok(())
    }

    fn read_turns(&mut self, index: usize, taken: &mut Vec<Name>) -> Attempt<()> {
        let course = &self.loops[index];
        let each = course.each;
        if course.moving.len() > MOST_VARIABLES {
            return Err(too_large(each));
        }
        let unchanged = |name: &Name| (name.clone(), Term::var(name));
        let end = Turn {
            tests: Vec::new(),
            assumed: Vec::new(),
            after: course.moving.iter().map(unchanged).collect(),
        };
        let mut walk = Walk {
            loops: &self.loops,
            taken,
            obscure: Vec::new(),
        };
        let turns = walk.statement(&each.body, vec![end], &[]);
        let (turns, obscure) = (turns.map_err(|()| too_large(each))?, walk.obscure);
        let course = &mut self.loops[index];
        if let Some(first) = turns.first() {
            let is_shared = |test: &&Term| turns.iter().all(|turn| turn.tests.contains(test));
            let shared = first.tests.iter().filter(is_shared);
            course.guards.extend(shared.flat_map(Term::conjuncts));
        }
        (course.turns, course.obscure) = (turns, obscure);
        Ok(())
    }
}

fn too_large(each: &Loop) -> Box<Failure> {
    let reason = text!["This loop has too many paths or variables to derive its invariant."];
    Failure::new(reason, Some(each.head))
}

fn fresh(wanted: &Name, taken: &mut Vec<Name>) -> Name {
    let name = wanted.variant(|name| taken.iter().any(|other| other.as_str() == name.as_str()));
    taken.push(name.clone());
    name
}

impl Course<'_> {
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
    fn summary(&self) -> Vec<Term> {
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

impl Turn {
    /// What the term comes to after this turn.
    pub fn read(&self, term: &Term) -> Term {
        let read = term.substitute(&self.after);
        match read.has_arrays() {
            true => tidy(&read),
            false => read,
        }
    }

    fn assign(&mut self, theta: &Substitution) {
        let conditions = self.tests.iter_mut().chain(&mut self.assumed);
        (conditions.chain(self.after.values_mut())).for_each(|term| *term = term.substitute(theta));
    }

    /// Puts in the symbol's value, if an equation among the assumptions gives it.
    fn settle(&mut self, symbol: &Name, numbers: Numbers) -> bool {
        let value = |(place, fact)| Some((place, value_in(fact, &Term::var(symbol), numbers)?));
        let Some((place, value)) = self.assumed.iter().enumerate().find_map(value) else {
            return false;
        };
        self.assumed.remove(place);
        self.assign(&Substitution::from([(symbol.clone(), value)]));
        true
    }
}

struct Walk<'w, 'a> {
    loops: &'w [Course<'a>],
    taken: &'w mut Vec<Name>,
    obscure: Vec<Name>,
}

impl Walk<'_, '_> {
    fn symbols(&mut self, names: &[Name]) -> Substitution {
        let symbol = |name: &Name| (name.clone(), Term::var(&fresh(name, self.taken)));
        names.iter().map(symbol).collect()
    }
}

impl Backward for Walk<'_, '_> {
    type Condition = Vec<Turn>;
    type Error = ();

    fn pass(&mut self, _: &Statement, passage: Passage<Vec<Turn>>) -> Result<Vec<Turn>, ()> {
        let (mut turns, theta) = match passage {
            Passage::Assignment(name, value, below) => {
                (below, Substitution::from([(name.clone(), value.clone())]))
            }
            Passage::Choice(name, below) => (below, self.symbols(core::slice::from_ref(name))),
            Passage::Block(locals, inside) => (inside, self.symbols(locals)),
            Passage::Assertion(claim, mut below) | Passage::Assumption(claim, mut below) => {
                if matches!(claim.role, Role::Written | Role::Promised) {
                    (below.iter_mut()).for_each(|turn| turn.assumed.extend(claim.term.conjuncts()));
                }
                return Ok(below);
            }
            Passage::Conditional(test, [mut then, mut otherwise]) => {
                (then.iter_mut()).for_each(|turn| turn.tests.insert(0, test.clone()));
                (otherwise.iter_mut()).for_each(|turn| turn.tests.insert(0, test.negated()));
                then.append(&mut otherwise);
                return (then.len() <= MOST_TURNS).then_some(then).ok_or(());
            }
            Passage::Jump(_, there) => return Ok(there.unwrap_or_default()),
        };
        turns.iter_mut().for_each(|turn| turn.assign(&theta));
        let mut terms = (turns.iter()).flat_map(|turn| turn.after.values().chain(&turn.tests));
        let fits = terms.all(|term| term.size() <= LARGEST_VALUE);
        drop(terms);
        fits.then_some(turns).ok_or(())
    }

    /// The inner loop leaves a symbol in each variable, of which its summary may give the value.
    fn while_loop(
        &mut self,
        _: &Statement,
        inner: &Loop,
        mut turns: Vec<Turn>,
        _: &Exits<Vec<Turn>>,
    ) -> Result<Vec<Turn>, ()> {
        let course = &self.loops[inner.index];
        let results = self.symbols(&inner.body.assigned());
        let mut theta = results.clone();
        theta.extend((course.ghosts.iter()).map(|(ghost, name)| (ghost.clone(), Term::var(name))));
        let summary = course.summary();
        for turn in &mut turns {
            turn.assign(&results);
            let summary = summary.iter().map(|fact| fact.substitute(&theta));
            turn.assumed.splice(..0, summary);
            let mut symbols = Vec::from_iter(results.values().flat_map(Term::free_variables));
            // A counter is settled by its limit before anything is settled by the counter.
            symbols
                .arrange_by(|symbol| !turn.assumed.first().is_some_and(|it| it.mentions(symbol)));
            symbols.retain(|symbol| !turn.settle(symbol, course.numbers));
            self.obscure.extend(symbols);
        }
        Ok(turns)
    }
}
