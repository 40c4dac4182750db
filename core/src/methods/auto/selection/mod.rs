//! Finds a set of candidates that is inductive and strong enough, if the pool has one.
//!
//! Houdini (Flanagan and Leino, 2001) assumes all candidates and drops those that fail. We start
//! from none, and take one in only to rule out a counterexample. A goal is dropped only when its
//! counterexample satisfies every candidate that is left, just as there. So nothing is lost, and
//! the prover sees a few hypotheses and not hundreds.

mod oracle;
mod perturbation;

pub(super) use oracle::{Counterexample, Oracle};

use super::facts::ProgramFacts;
use super::pool::{Id, Origin, Pool};
use super::sampling::{Evaluator, Samples};
use crate::budget::Budget;
use crate::hoare::Target;
use crate::methods::auto::limits::{STEPS_TO_GLANCE, STEPS_TO_PERTURB};
use crate::prelude::*;
use crate::prover::Effort;
use crate::term::{Head, Op, Term};
use oracle::{Attempt, Question, Reply};

/// How many candidates are added at once for a prover in doubt.
const MOST_REINFORCEMENTS: usize = 8;

/// The steps that one question may take.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    Steps {
        algebra: u64,
        full: u64,
    },
    /// A little more than the same goal took when it was last proved.
    AsBefore,
}

pub(super) struct Selection<'s, 'a> {
    pub facts: &'a ProgramFacts<'a>,
    pub pool: &'s Pool,
    pub samples: &'s Samples<'a>,
    pub evaluator: &'a Evaluator<'a>,
    pub oracle: &'s mut Oracle<'a>,
    pub patience: Patience,
    /// The candidates that may be chosen.
    pub alive: Set<Id>,
    pub chosen: Set<Id>,
    pub events: Vec<Event>,
}

/// A goal of a clause that could not be proved as things stood.
#[derive(Clone)]
pub(super) struct Obstacle {
    pub clause: usize,
    pub goal: Term,
    /// Absent where the prover could not tell.
    pub counterexample: Option<Rc<Counterexample>>,
}

#[derive(Clone)]
pub(super) enum Event {
    Chosen(Id, Obstacle),
    Dropped(Id, Obstacle),
}

impl Selection<'_, '_> {
    /// Chooses candidates until they and the user's assertions are all proved, or one of the latter cannot be.
    pub fn prove_program(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        self.settle_all(true, budget)
    }

    /// Makes the chosen candidates inductive, with no regard for what the user asks.
    pub fn prove_chosen(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        self.settle_all(false, budget)
    }

    /// Gives up every chosen candidate that the proof can do without, the clumsiest first.
    pub fn minimise(&mut self, budget: &Budget) {
        let mut order: Vec<Id> = self.chosen.iter().copied().collect();
        order.arrange_by(|&id| (self.pool[id].is_long_shot(), self.pool[id].weight, id));
        for id in order.into_iter().rev() {
            let before = self.chosen.clone();
            if self.chosen.remove(&id) {
                self.alive = self.chosen.clone();
                if self.prove_program(budget).is_err() {
                    self.chosen = before;
                }
            }
        }
    }

    fn settle_all(&mut self, with_required: bool, budget: &Budget) -> Result<(), Obstacle> {
        while let Some((clause, goal, candidate)) = self.next_goal(with_required, budget) {
            let Err(obstacle) = self.advance(clause, &goal, budget) else {
                continue;
            };
            match candidate {
                Some(id) if !budget.is_exhausted() => self.drop(id, obstacle, budget),
                _ => return Err(obstacle),
            }
        }
        Ok(())
    }

    /// What the user asks for comes first, so that a pool which cannot give it fails at once.
    fn next_goal(&self, with_required: bool, budget: &Budget) -> Option<(usize, Term, Option<Id>)> {
        let clauses = || self.facts.clauses.iter().enumerate();
        let required = clauses().filter(|_| with_required);
        let required = required.flat_map(|(place, clause)| {
            clause.required.iter().map(move |goal| (place, goal, None))
        });
        let own = |is_entry: bool| {
            let clauses = clauses().filter(move |(_, clause)| {
                matches!(clause.obligation.target, Target::Entry(_)) == is_entry
            });
            clauses.flat_map(move |(place, clause)| {
                let ids = self
                    .chosen
                    .iter()
                    .filter(|&&id| Some(self.pool[id].loop_index) == clause.target_loop());
                ids.map(move |&id| (place, &self.pool[id].term, Some(id)))
            })
        };
        let mut looked_at = 0;
        let next = required
            .chain(own(true))
            .chain(own(false))
            .find(|(clause, goal, _)| {
                looked_at += 1;
                !self.oracle.has_proved(*clause, goal, &self.chosen)
            });
        // Running out here shows in the next question.
        let _ = budget.spend(looked_at * (2 + self.chosen.len() as u64 / 8));
        next.map(|(clause, goal, id)| (clause, goal.clone(), id))
    }

    /// Proves the goal, or chooses candidates that bring a proof nearer.
    fn advance(&mut self, clause: usize, goal: &Term, budget: &Budget) -> Result<(), Obstacle> {
        let visits = &self.facts.clauses[clause].visits;
        let is_assumed = |id: &&Id| {
            visits
                .iter()
                .any(|visit| visit.loop_index == self.pool[**id].loop_index)
        };
        let is_apt = |id: &Id| bears_on(&self.pool[*id].term, goal);
        let assumed = self.chosen.iter().filter(is_assumed).copied();
        let support: Set<Id> = assumed.filter(is_apt).collect();
        let reinforced: Set<Id> = support
            .iter()
            .copied()
            .chain(self.reinforcements(clause, goal))
            .collect();
        let mut obstacle = Obstacle {
            clause,
            goal: goal.clone(),
            counterexample: None,
        };
        let (plain, reinforced) = (
            Question {
                clause,
                goal,
                support: &support,
            },
            Question {
                clause,
                goal,
                support: &reinforced,
            },
        );
        let attempts = self.attempts(clause, goal);
        let glance = attempts.first().map(|first| {
            (
                &plain,
                Attempt {
                    steps: first.steps.min(STEPS_TO_GLANCE),
                    effort: Effort::Algebra,
                },
            )
        });
        let earnest = attempts
            .iter()
            .flat_map(|&attempt| [(&plain, attempt), (&reinforced, attempt)]);
        for (tries, (question, attempt)) in glance.into_iter().chain(earnest).enumerate() {
            let reply = match self.oracle.ask(question, attempt, self.pool, budget) {
                Reply::Doubt if tries == 0 => self.perturb(question, budget),
                reply => reply,
            };
            match reply {
                Reply::Yes => {
                    question
                        .support
                        .iter()
                        .for_each(|&id| self.choose(id, &obstacle));
                    return Ok(());
                }
                Reply::No(counterexample) => {
                    let separator = self.separator(clause, goal, &counterexample, budget);
                    obstacle.counterexample = Some(counterexample);
                    return separator
                        .map(|id| self.choose(id, &obstacle))
                        .ok_or(obstacle);
                }
                Reply::Doubt => {}
            }
        }
        Err(obstacle)
    }

    fn perturb(&mut self, question: &Question, budget: &Budget) -> Reply {
        let clause = &self.facts.clauses[question.clause];
        let Some(index) = clause.visits.last().map(|visit| visit.loop_index) else {
            return Reply::Doubt;
        };
        let assumed: Vec<Term> = self
            .pool
            .among(index, question.support)
            .iter()
            .map(|it| it.term.clone())
            .collect();
        let place = (
            &self.facts.loops[index],
            self.samples.real[index].as_slice(),
        );
        let found = perturbation::perturb(
            (clause, question.goal),
            place,
            &assumed,
            self.evaluator,
            &budget.share(STEPS_TO_PERTURB),
        );
        found.map_or(Reply::Doubt, |found| {
            self.oracle.remember(question.clause, found)
        })
    }

    fn attempts(&self, clause: usize, goal: &Term) -> Vec<Attempt> {
        match self.patience {
            Patience::Steps { algebra, full } => {
                let mut attempts = vec![Attempt {
                    effort: Effort::Algebra,
                    steps: algebra,
                }];
                attempts.extend((full > 0).then_some(Attempt {
                    effort: Effort::Full,
                    steps: full,
                }));
                attempts
            }
            Patience::AsBefore => {
                // The cost of a proof about entries varies far more with its hypotheses.
                let glances = if goal.has_arrays() { 6 } else { 1 };
                let more = |cost: Attempt| Attempt {
                    steps: 2 * cost.steps + glances * STEPS_TO_GLANCE,
                    ..cost
                };
                self.oracle
                    .cost(clause, goal)
                    .map(more)
                    .into_iter()
                    .collect()
            }
        }
    }

    /// The likeliest candidates of the loops that the clause last passed.
    fn reinforcements(&self, clause: usize, goal: &Term) -> impl Iterator<Item = Id> {
        let visits = self.facts.clauses[clause].visits.iter().rev().take(3);
        let ids = visits
            .flat_map(|visit| &self.pool.ranked[visit.loop_index])
            .copied();
        let is_spare = |id: &Id| {
            self.pool[*id].is_staple()
                && bears_on(&self.pool[*id].term, goal)
                && self.alive.contains(id)
                && !self.chosen.contains(id)
        };
        // Over the naturals the prover would have the signs for nothing.
        let is_sign = |id: &Id| matches!(self.pool[*id].origin, Origin::Sign(_));
        let (signs, others): (Vec<Id>, Vec<Id>) = ids.filter(is_spare).partition(is_sign);
        others.into_iter().take(MOST_REINFORCEMENTS).chain(signs)
    }

    /// The best candidate that is false somewhere along the counterexample. One of an earlier loop
    /// waits unless that loop sets a variable of the goal, since the values of the others are often arbitrary.
    fn separator(
        &self,
        clause: usize,
        goal: &Term,
        counterexample: &Counterexample,
        budget: &Budget,
    ) -> Option<Id> {
        let clause = &self.facts.clauses[clause];
        let symbols = goal.substitute(&clause.obligation.after).free_variables();
        let mut best = None;
        for (distance, (index, state)) in counterexample.heads.iter().rev().enumerate() {
            let visit = clause
                .visits
                .iter()
                .find(|visit| visit.loop_index == *index)?;
            let symbol = |name| visit.values.get(name).and_then(Term::as_var);
            let is_aside = !self.facts.loops[*index]
                .moving
                .iter()
                .filter_map(symbol)
                .any(|it| symbols.contains(it));
            for &id in self.pool.ranked[*index]
                .iter()
                .filter(|id| self.alive.contains(id) && !self.chosen.contains(id))
            {
                let candidate = &self.pool[id];

                let key = (
                    candidate.is_long_shot(),
                    if is_aside { distance } else { 0 },
                    candidate.rank(),
                );
                if best.is_none_or(|(least, _)| key < least)
                    && self.evaluator.holds(&candidate.term, state, budget) == Some(false)
                {
                    best = Some((key, id));
                }
            }
        }
        best.map(|(_, id)| id)
    }

    fn choose(&mut self, id: Id, need: &Obstacle) {
        if self.chosen.insert(id) {
            self.events.push(Event::Chosen(id, need.clone()));
        }
    }

    /// Drops a candidate, and with it all that the same counterexample makes false.
    fn drop(&mut self, id: Id, obstacle: Obstacle, budget: &Budget) {
        let index = self.pool[id].loop_index;
        let end = obstacle.counterexample.as_ref().map(|found| &found.end);
        let is_broken = |other: &&Id| {
            let term = &self.pool[**other].term;
            **other == id
                || end.is_some_and(|end| self.evaluator.holds(term, end, budget) == Some(false))
        };
        let ranked = self.pool.ranked[index].iter();
        let broken: Vec<Id> = ranked
            .filter(|id| self.alive.contains(id))
            .filter(is_broken)
            .copied()
            .collect();
        for id in broken {
            self.alive.remove(&id);
            if self.chosen.remove(&id) {
                self.events.push(Event::Dropped(id, obstacle.clone()));
            }
        }
    }
}

impl Event {
    pub fn candidate(&self) -> Id {
        let (Event::Chosen(id, _) | Event::Dropped(id, _)) = self;
        *id
    }
}

/// Whether a candidate is worth assuming for a goal. What counts entries and what orders them
/// seldom help each other, and together they keep the prover in doubt.
fn bears_on(candidate: &Term, goal: &Term) -> bool {
    let counts =
        |term: &Term| term.has_arrays() && term.contains(|it| *it.head() == Head::Permutation);
    let is_old = |part: &Term| part.as_var().is_some_and(|name| name.as_old().is_some());
    match (counts(candidate), counts(goal)) {
        (true, false) => goal.contains(|it| is_old(it) || matches!(it.head(), Head::Call(_))),
        (false, true) => {
            !matches!(candidate.head(), Head::All(_))
                || *goal.head() != Head::Permutation
                || candidate.contains(|it| *it.head() == Head::Op(Op::Eq))
        }
        _ => true,
    }
}
