//! The search for a run that never ends. Where a sample run shows no sign of ending, what holds of
//! its later states is sifted to a set that it cannot leave (Gupta et al., 2008).

use super::guesses::{Guesser, Ladder};
use super::limits::{STEPS_PER_REPLAY, STEPS_TO_SIMPLIFY};
use super::runs::Run;
use super::shape::{Shape, gaps};
use super::sifting::{Guesses, joined, needed, sift};
use super::turns::{end_turns_with, value_of};
use super::{Ending, EndingSearch, support};
use crate::arithmetic::Polynomial;
use crate::budget::Budget;
use crate::checker::{Endless, Recurrence, Thoroughness, check, refute};
use crate::eval::{State, Value};
use crate::hoare::inputs;
use crate::hoare::variant::{at_turn_start, remembered, staying};
use crate::prelude::*;
use crate::program::{Assertion, StatementKind};
use crate::prover::Effort;
use crate::term::{Name, Op, Sort, Substitution, Term};

/// The later states of a run that are looked at.
const MOST_STATES: usize = 32;
/// More regions than this make a set that nobody would read.
const MOST_REGIONS: usize = 6;
/// The runs that are looked into, of those in one batch that do not end.
const MOST_ATTEMPTS: usize = 6;

impl EndingSearch<'_> {
    /// Makes more sample runs, and looks into those that go on in a loop without a variant.
    pub(super) fn sample(&mut self, count: usize, budget: &Budget) -> Option<Ending> {
        let mut attempts = 0;
        for _ in 0..count {
            let run = self.runner.next(budget)?;
            if run
                .stall
                .is_some_and(|(index, _)| self.variants[index].is_none())
            {
                attempts += 1;
                if attempts <= MOST_ATTEMPTS.max(count / 6)
                    && let Some(endless) = self.explain(&run, &budget.share(budget.left() / 3))
                {
                    return Some(Ending::Never(endless));
                }
            }
            self.runs.push(run);
        }
        None
    }

    /// Solves for a run that few inputs may have: one with a turn that changes nothing that matters,
    /// or else with a turn that comes no nearer to the end.
    pub(super) fn find_standstill(&mut self, budget: &Budget) -> Option<Ending> {
        let tests: [fn(&Shape) -> Term; 2] = [changes_something, narrows_a_gap];
        tests.into_iter().find_map(|test| {
            let mut tested = self.runner.program().clone();
            for shape in self
                .shapes
                .iter()
                .filter(|it| self.variants[it.each.index].is_none())
            {
                let moves = Assertion::written(test(shape), shape.each.head);
                end_turns_with(&mut tested, shape.each.index, moves);
            }
            let share = budget.share(budget.left() / 3);
            let found = refute(&tested, self.prover, Thoroughness::Search, &share)?;
            let run = self.runner.run(found.start(), Substitution::new(), budget);
            self.explain(&run, budget).map(Ending::Never)
        })
    }

    /// Proves, if it can, that a run which was stopped would never have ended.
    fn explain(&self, run: &Run, budget: &Budget) -> Option<Endless> {
        let (index, first) = run.stall?;
        let shape = &self.shapes[index];
        let visits = &run.visits[first..];
        let later = &visits[visits.len() / 2..];
        let own = later.iter().filter(|(at, _)| *at == index);
        let states = Vec::from_iter(own.rev().take(MOST_STATES).map(|(_, state)| state));
        let mut choices = run.habits.clone();
        let is_chosen = |name: &Name| {
            shape.each.body.contains(|kind| match kind {
                StatementKind::Choose(chosen) => chosen == name,
                StatementKind::Block { locals, .. } => locals.contains(name),
                _ => false,
            })
        };
        choices.retain(|name, _| is_chosen(name));

        let mut guesses = Guesses::new();
        let own = |ladder| (index, ladder);
        guesses.extend(
            self.descriptions(shape, states.clone(), budget)
                .into_iter()
                .map(own),
        );
        let inner = self.shapes.iter().filter(|it| it.outer.contains(&index));
        let later = Vec::from_iter(support::some(later));
        guesses.extend(inner.flat_map(|inner| self.guesses(inner, &later, budget)));
        let close = |more: Vec<Term>| {
            let more = more.into_iter().map(|guess| own(vec![guess]));
            let guesses = guesses.iter().cloned().chain(more).collect();
            self.close(run, guesses, &choices, &budget.share(budget.left() / 2))
        };
        let argument = (close(Vec::new()))
            .or_else(|| close(self.regions(shape, &states, budget)?))
            .or_else(|| close(vec![orbit(shape, &states)?]))?;
        let endless = Endless::by(self.program, &argument, self.prover, budget)?;
        Some(self.simplified(endless, &budget.share(STEPS_TO_SIMPLIFY)))
    }

    /// What the states have in common, the plainest first: fixed values, the guard, and bounds.
    fn descriptions(&self, shape: &Shape, states: Vec<&State>, budget: &Budget) -> Vec<Ladder> {
        let fixed = |name: &Name| {
            let value = states.first()?.get(name)?;
            let is_fixed = states.iter().all(|state| state.get(name) == Some(value));
            Some(vec![has_value(name, value).filter(|_| is_fixed)?])
        };
        let mut ladders = Vec::from_iter(shape.variables.iter().filter_map(fixed));
        ladders.extend(shape.each.guard.conjuncts().into_iter().map(|it| vec![it]));
        // A gap stays open if it grows, or if the gaps of the next turns do.
        let mut forms = Vec::from_iter(shape.guards.iter().flat_map(gaps));
        let mut latest = forms.clone();
        for _ in 0..2 {
            let next = |form: &Polynomial| {
                let successors = shape.successors(form).into_iter();
                Vec::from_iter(successors.flat_map(|next| [&next - form, next]))
            };
            latest = distinct(latest.iter().flat_map(next));
            latest.truncate(2 * MOST_REGIONS);
            forms.extend(latest.iter().cloned());
        }
        let guesser = Guesser {
            shape,
            states,
            numerals: &[],
            is_framed: false,
            prover: self.prover,
            budget,
        };
        ladders.extend(guesser.ladders(&self.tests(shape), &forms, &[]));
        distinct(ladders)
    }

    /// For a run that moves between regions, which its tests tell apart: what holds in each.
    fn regions(&self, shape: &Shape, states: &[&State], budget: &Budget) -> Option<Vec<Term>> {
        let holds = |test: &Term, state: &State| {
            value_of(test, state, self.prover, budget) == Some(Value::Truth(true))
        };
        let signs = shape.quantities().into_iter();
        let signs = signs.map(|quantity| Term::binary(Op::Gt, quantity, Term::zero()));
        let mut regions = vec![(Vec::new(), states.to_vec())];
        for test in shape
            .tests
            .iter()
            .chain(&shape.guards)
            .cloned()
            .chain(signs)
        {
            let mut split = Vec::new();
            for (tests, states) in &regions {
                let (yes, no): (Vec<&State>, _) = states.iter().partition(|it| holds(&test, it));
                if yes.is_empty() || no.is_empty() {
                    split.push((tests.clone(), states.clone()));
                    continue;
                }
                for (test, states) in [(test.clone(), yes), (test.negated(), no)] {
                    split.push(([&tests[..], &[test]].concat(), states));
                }
            }
            if split.len() <= MOST_REGIONS {
                regions = split;
            }
        }
        let mut guesses = Vec::new();
        for (tests, own) in &regions {
            let region = Term::conjunction(tests.iter().cloned());
            let both_ways = |test: &Term| [test.clone(), test.negated()];
            let value = |name| has_value(name, own.first()?.get(name)?);
            let facts = shape.tests.iter().flat_map(both_ways);
            let facts = facts.chain(shape.variables.iter().filter_map(value));
            let is_local = |fact: &Term| {
                let holds_in = |states: &[&State]| states.iter().all(|state| holds(fact, state));
                !tests.contains(fact) && holds_in(own) && !holds_in(states)
            };
            guesses.extend(facts.filter(is_local).map(|fact| region.implies(&fact)));
        }
        (!guesses.is_empty()).then_some(guesses)
    }

    /// Sifts the guesses to a set that the run stays in, and keeps only what that needs.
    fn close(
        &self,
        run: &Run,
        guesses: Guesses,
        choices: &Substitution,
        budget: &Budget,
    ) -> Option<Recurrence> {
        let (index, _) = run.stall?;
        let base = vec![Term::truth(true); self.shapes.len()];
        let program = staying(self.program, self.shapes[index].each, choices);
        let sifted = sift(&program, &base, guesses, Some(index), self.prover, budget)?;
        let is_closed = |guesses: &Guesses, budget: &Budget| {
            let (mut program, invariants) = (program.clone(), joined(&base, guesses));
            program.precondition.term = invariants[index].clone();
            check(&program, &invariants, self.prover, Effort::Algebra, budget).is_ok()
        };
        is_closed(&sifted, budget).then_some(())?;
        let share = budget.share(STEPS_TO_SIMPLIFY.min(budget.left() / 2));
        let fewer = needed(sifted, &|it| !share.is_exhausted() && is_closed(it, &share));
        Some(Recurrence {
            start: run.start.clone(),
            index,
            invariants: joined(&base, &fewer),
            choices: choices.clone(),
        })
    }

    /// Frees the choices that do not matter, and makes the inputs as plain as they can be.
    fn simplified(&self, mut best: Endless, budget: &Budget) -> Endless {
        let mut attempt = |change: &dyn Fn(&mut Recurrence)| {
            let mut argument = best.argument().clone();
            change(&mut argument);
            let Recurrence { start, choices, .. } = best.argument();
            let share = budget.share(STEPS_PER_REPLAY);
            if (start, choices) != (&argument.start, &argument.choices)
                && let Some(simpler) = Endless::by(self.program, &argument, self.prover, &share)
                && simpler.argument().start.choices.len() <= start.choices.len()
            {
                best = simpler;
            }
            best.argument().clone()
        };
        let read = inputs(self.program);
        let first = attempt(&|it| it.start.inputs.retain(|name, _| read.contains(name)));
        for name in first.choices.keys() {
            attempt(&|it| _ = it.choices.remove(name));
        }
        let lower = |value: &mut Value, to: u64| {
            if value
                .as_number()
                .is_some_and(|it| *it > to.into() || *it < 0.into())
            {
                *value = to.into();
            }
        };
        for to in [0, 1] {
            for name in &read {
                attempt(&|it| {
                    it.start
                        .inputs
                        .get_mut(name)
                        .into_iter()
                        .for_each(|it| lower(it, to))
                });
            }
            for place in 0..first.start.choices.len().min(MOST_STATES) {
                attempt(&|it| {
                    it.start
                        .choices
                        .get_mut(place)
                        .into_iter()
                        .for_each(|it| lower(it, to))
                });
            }
        }
        best
    }
}

/// That a turn ends with another value in some variable that matters.
fn changes_something(shape: &Shape) -> Term {
    let differs = |name: &Name| {
        let (now, before) = (Term::var(name), Term::var(&remembered(name, shape.each)));
        match name.sort() {
            Sort::Bool => Some(Term::not(Term::binary(Op::Iff, now, before))),
            sort => sort.is_number().then(|| Term::binary(Op::Ne, now, before)),
        }
    };
    let names = shape
        .changing
        .iter()
        .filter(|it| shape.variables.contains(it));
    Term::disjunction(names.filter_map(differs))
}

/// That a turn ends with some part of the guard nearer to failing.
fn narrows_a_gap(shape: &Shape) -> Term {
    let at_start = at_turn_start(shape.each);
    Term::disjunction(shape.guards.iter().flat_map(gaps).map(|gap| {
        let now = gap.to_term();
        Term::binary(Op::Lt, now.clone(), now.substitute(&at_start))
    }))
}

/// That the state is one of these, if they come round again.
fn orbit(shape: &Shape, states: &[&State]) -> Option<Term> {
    let spelt = |state: &&State| {
        let value = |name| has_value(name, state.get(name)?);
        Term::conjunction(shape.variables.iter().filter_map(value))
    };
    let orbit = distinct(states.iter().rev().map(spelt));
    (1 < orbit.len() && orbit.len() < states.len()).then(|| Term::disjunction(orbit))
}

/// That the variable has this value, unless it is an array.
fn has_value(name: &Name, value: &Value) -> Option<Term> {
    match value {
        Value::Truth(true) => Some(Term::var(name)),
        Value::Truth(false) => Some(Term::not(Term::var(name))),
        _ => Some(Term::var(name).equals(&value.to_term()?)),
    }
}
