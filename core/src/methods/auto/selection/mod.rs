//! Finds a set of candidates that is inductive and strong enough, if the pool has one.
//!
//! Houdini (Flanagan and Leino, 2001) assumes all candidates and drops those that fail. We start
//! from none, and take one in only to rule out a counterexample. A goal is dropped only when its
//! counterexample satisfies every candidate that is left, just as there. So nothing is lost, and
//! the prover sees a few hypotheses and not hundreds.

mod nudging;
mod oracle;

pub(super) use oracle::{Counterexample, Oracle};

use super::pool::{Id, Pool};
use super::sampling::Evaluator;
use super::survey::Survey;
use crate::budget::Budget;
use crate::eval::State;
use crate::hoare::Target;
use crate::prelude::*;
use crate::prover::Effort;
use crate::term::Term;
use oracle::{Attempt, Question, Reply};

/// How many candidates are added at once for a prover in doubt.
const MOST_REINFORCEMENTS: usize = 8;
/// Most questions are settled within this. The others are tried on nudged states before any more is spent.
const STEPS_TO_GLANCE: u64 = 8000;
const STEPS_TO_NUDGE: u64 = 20_000;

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
    pub survey: &'a Survey<'a>,
    pub pool: &'s Pool,
    /// By loop index.
    pub samples: &'s [Vec<State>],
    pub evaluator: &'a Evaluator<'a>,
    pub oracle: &'s mut Oracle<'a>,
    pub patience: Patience,
    /// The candidates that may be chosen.
    pub alive: Set<Id>,
    pub chosen: Set<Id>,
    pub events: Vec<Event>,
}

/// A goal of a duty that could not be proved as things stood.
#[derive(Clone)]
pub(super) struct Obstacle {
    pub duty: usize,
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
        while let Some((duty, goal, candidate)) = self.next_goal(with_required, budget) {
            let Err(obstacle) = self.advance(duty, &goal, budget) else {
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
        let duties = || self.survey.duties.iter().enumerate();
        let required = duties().filter(|_| with_required);
        let required = required
            .flat_map(|(place, duty)| duty.required.iter().map(move |goal| (place, goal, None)));
        let own = |is_entry: bool| {
            let duties = duties().filter(move |(_, duty)| {
                matches!(duty.obligation.target, Target::Entry(_)) == is_entry
            });
            duties.flat_map(move |(place, duty)| {
                let ids = self
                    .chosen
                    .iter()
                    .filter(|&&id| Some(self.pool[id].loop_index) == duty.target_loop());
                ids.map(move |&id| (place, &self.pool[id].term, Some(id)))
            })
        };
        let mut looked_at = 0;
        let next = required
            .chain(own(true))
            .chain(own(false))
            .find(|(duty, goal, _)| {
                looked_at += 1;
                !self.oracle.has_proved(*duty, goal, &self.chosen)
            });
        // Running out here shows in the next question.
        let _ = budget.spend(looked_at * (2 + self.chosen.len() as u64 / 8));
        next.map(|(duty, goal, id)| (duty, goal.clone(), id))
    }

    /// Proves the goal, or chooses candidates that bring a proof nearer.
    fn advance(&mut self, duty: usize, goal: &Term, budget: &Budget) -> Result<(), Obstacle> {
        let visits = &self.survey.duties[duty].visits;
        let is_assumed = |id: &&Id| {
            visits
                .iter()
                .any(|visit| visit.loop_index == self.pool[**id].loop_index)
        };
        let support: Set<Id> = self.chosen.iter().filter(is_assumed).copied().collect();
        let reinforced: Set<Id> = support
            .iter()
            .copied()
            .chain(self.reinforcements(duty))
            .collect();
        let mut obstacle = Obstacle {
            duty,
            goal: goal.clone(),
            counterexample: None,
        };
        let (plain, reinforced) = (
            Question {
                duty,
                goal,
                support: &support,
            },
            Question {
                duty,
                goal,
                support: &reinforced,
            },
        );
        let attempts = self.attempts(duty, goal);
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
                Reply::Doubt if tries == 0 => self.nudge(question, budget),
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
                    let separator = self.separator(duty, goal, &counterexample, budget);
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

    fn nudge(&mut self, question: &Question, budget: &Budget) -> Reply {
        let duty = &self.survey.duties[question.duty];
        let Some(index) = duty.visits.last().map(|visit| visit.loop_index) else {
            return Reply::Doubt;
        };
        let assumed: Vec<Term> = self
            .pool
            .among(index, question.support)
            .iter()
            .map(|it| it.term.clone())
            .collect();
        let place = (&self.survey.sites[index], self.samples[index].as_slice());
        let found = nudging::nudge(
            (duty, question.goal),
            place,
            &assumed,
            self.evaluator,
            &budget.share(STEPS_TO_NUDGE),
        );
        found.map_or(Reply::Doubt, |found| {
            self.oracle.remember(question.duty, found)
        })
    }

    fn attempts(&self, duty: usize, goal: &Term) -> Vec<Attempt> {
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
                let more = |cost: Attempt| Attempt {
                    steps: 2 * cost.steps + STEPS_TO_GLANCE,
                    ..cost
                };
                self.oracle.cost(duty, goal).map(more).into_iter().collect()
            }
        }
    }

    /// The likeliest candidates of the loops that the duty last passed.
    fn reinforcements(&self, duty: usize) -> impl Iterator<Item = Id> {
        let visits = self.survey.duties[duty].visits.iter().rev().take(3);
        let ids = visits
            .flat_map(|visit| &self.pool.ranked[visit.loop_index])
            .copied();
        let is_spare = |id: &Id| {
            self.pool[*id].is_staple() && self.alive.contains(id) && !self.chosen.contains(id)
        };
        ids.filter(is_spare).take(MOST_REINFORCEMENTS)
    }

    /// The best candidate that is false somewhere along the counterexample. One of an earlier loop
    /// waits unless that loop sets a variable of the goal, since the values of the others are often arbitrary.
    fn separator(
        &self,
        duty: usize,
        goal: &Term,
        counterexample: &Counterexample,
        budget: &Budget,
    ) -> Option<Id> {
        let duty = &self.survey.duties[duty];
        let symbols = goal.substitute(&duty.obligation.after).free_variables();
        let mut best = None;
        for (distance, (index, state)) in counterexample.heads.iter().rev().enumerate() {
            let visit = duty
                .visits
                .iter()
                .find(|visit| visit.loop_index == *index)?;
            let symbol = |name| visit.values.get(name).and_then(Term::as_var);
            let is_aside = !self.survey.sites[*index]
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
        let is_broken = |other: &&Id| {
            let end = obstacle.counterexample.as_ref().map(|found| &found.end);
            **other == id
                || end.is_some_and(|end| {
                    self.evaluator.holds(&self.pool[**other].term, end, budget) == Some(false)
                })
        };
        let ranked = self.pool.ranked[self.pool[id].loop_index].iter();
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
