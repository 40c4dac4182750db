//! What the rounds of one search share: samples, candidates and the prover's answers.

use super::pool::{Candidate, Id, Origin, Pool};
use super::proposals::Proposer;
use super::rounds::Round;
use super::sampling::{Evaluator, Samples};
use super::selection::{Event, Obstacle, Oracle, Patience, Selection};
use super::shapes::{distinct, implication};
use super::survey::{Site, Survey};
use crate::budget::Budget;
use crate::eval::State;
use crate::methods::LoopFindings;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::Term;

const MOST_IMAGINED_RUNS: usize = 12;
const MOST_DEMANDS: usize = 12;
const MOST_SHOWN: usize = 6;

pub(super) struct Workshop<'a> {
    pub survey: &'a Survey<'a>,
    pub evaluator: &'a Evaluator<'a>,
    pub samples: Samples<'a>,
    pub pool: Pool,
    pub oracle: Oracle<'a>,
    /// What happened in the latest selection.
    pub events: Vec<Event>,
    /// Whether the prover left a question of the latest selection open.
    pub had_doubts: bool,
    /// The candidates of the latest selection in which only the prover's doubt stood in the way.
    pub nearest: Option<BTreeSet<Id>>,
    prover: &'a Prover,
    /// How many samples have been asked for.
    wanted: usize,
    /// By loop index: states that follow from counterexamples, and guesses that samples ruled out.
    imagined: Vec<Vec<State>>,
    rejected: Vec<Vec<(Term, Origin)>>,
}

impl<'a> Workshop<'a> {
    pub fn new(survey: &'a Survey<'a>, prover: &'a Prover, evaluator: &'a Evaluator<'a>) -> Self {
        let loops = survey.sites.len();
        Workshop {
            survey,
            evaluator,
            samples: Samples::new(survey),
            pool: Pool::new(loops),
            oracle: Oracle::new(survey, prover, evaluator),
            events: Vec::new(),
            had_doubts: false,
            nearest: None,
            prover,
            wanted: 0,
            imagined: vec![Vec::new(); loops],
            rejected: vec![Vec::new(); loops],
        }
    }

    /// Gathers more samples if so many were not asked for before, and weeds the pool with them.
    pub fn sample(&mut self, wanted: usize, budget: &Budget) {
        if wanted <= self.wanted {
            return;
        }
        self.wanted = wanted;
        let known: Vec<usize> = self.samples.real.iter().map(Vec::len).collect();
        self.samples.gather(
            wanted,
            self.survey,
            self.evaluator,
            self.prover,
            &budget.share(budget.left() / 3 * 2),
        );
        let Pool {
            ranked, candidates, ..
        } = &mut self.pool;
        for (index, ids) in ranked.iter_mut().enumerate() {
            ids.retain(|&id| {
                let Candidate { term, origin, .. } = &candidates[id];
                let mut fresh = self.samples.real[index][known[index]..].iter().take(60);
                let is_broken =
                    fresh.any(|state| self.evaluator.holds(term, state, budget) == Some(false));
                if is_broken && !candidates[id].is_long_shot() {
                    self.rejected[index].push((term.clone(), origin.clone()));
                }
                !is_broken
            });
        }
    }

    /// Adds the round's candidates to the pool, and gives their places.
    pub fn propose(
        &mut self,
        round: Round,
        earlier: &[LoopFindings],
        budget: &Budget,
    ) -> core::ops::Range<Id> {
        let first = self.pool.candidates.len();
        let is_starved = self.samples.real.iter().any(Vec::is_empty) && !self.events.is_empty();
        if round == Round::Feedback || is_starved {
            self.imagine(budget);
        }
        for (done, site) in self.survey.sites.iter().enumerate() {
            let index = site.each.index;
            let demands = if round == Round::Feedback {
                self.demands(site)
            } else {
                Vec::new()
            };
            let real = &self.samples.real[index];
            let mixed = (round == Round::Feedback || real.is_empty()).then(|| {
                self.imagined[index]
                    .iter()
                    .chain(real.iter().take(80))
                    .cloned()
                    .collect::<Vec<_>>()
            });
            let mut proposer = Proposer {
                survey: self.survey,
                site,
                states: mixed.as_ref().unwrap_or(real),
                evaluator: self.evaluator,
                pool: &mut self.pool,
                rejected: &mut self.rejected[index],
                budget: &budget.share(budget.left() / (self.survey.sites.len() - done) as u64),
            };
            if real.is_empty() && round != Round::Recurrences {
                proposer.linear_equations();
            }
            round.propose(&mut proposer, &earlier[index].proposals);
            proposer.states = if real.is_empty() {
                proposer.states
            } else {
                real
            };
            for (premises, goal) in demands {
                proposer.mutations(core::slice::from_ref(&goal));
                proposer.offer(
                    implication(&Term::conjunction(premises), &goal),
                    Origin::Demand,
                );
            }
        }
        first..self.pool.candidates.len()
    }

    /// Looks in the pool for candidates that prove the program.
    pub fn select(&mut self, round: Round, budget: &Budget) -> Result<BTreeSet<Id>, Obstacle> {
        let mut selection = self.selection(round.patience(self.survey), BTreeSet::new());
        let outcome = selection.prove_program(budget);
        let Selection { chosen, events, .. } = selection;
        let is_doubt = |obstacle: &Obstacle| obstacle.counterexample.is_none();
        let first_doubt = events
            .iter()
            .position(|event| matches!(event, Event::Dropped(_, why) if is_doubt(why)));
        self.had_doubts = first_doubt.is_some() || outcome.as_ref().is_err_and(is_doubt);
        if self.had_doubts
            && self.nearest.as_ref().is_none_or(|_| {
                !matches!(round, Round::Cases | Round::Feedback | Round::Persistence)
            })
        {
            self.nearest = Some(chosen_after(&events[..first_doubt.unwrap_or(events.len())]));
        }
        self.events = events;
        outcome.map(|()| chosen)
    }

    /// Those of the chosen candidates that the proof needs.
    pub fn minimise(&mut self, chosen: &BTreeSet<Id>, budget: &Budget) -> BTreeSet<Id> {
        let mut selection = self.selection(Patience::AsBefore, chosen.clone());
        selection.minimise(budget);
        selection.chosen
    }

    /// A few of the most telling candidates that can be proved, whatever the postcondition.
    pub fn provable(&mut self, budget: &Budget) -> BTreeSet<Id> {
        let mut telling = BTreeSet::new();
        for ids in &self.pool.ranked {
            let is_bound = |id: &&Id| matches!(self.pool[**id].origin, Origin::GuardBound(_));
            telling.extend(
                ids.iter()
                    .filter(|&&id| self.pool[id].rank().0 <= 3)
                    .take(MOST_SHOWN - 2),
            );
            telling.extend(ids.iter().find(is_bound));
        }
        let mut selection = self.selection(Round::Recurrences.patience(self.survey), telling);
        selection
            .prove_chosen(budget)
            .map_or(BTreeSet::new(), |()| selection.chosen)
    }

    /// For each loop, the conjunction of these candidates in the given wording.
    pub fn invariants(
        &self,
        ids: &BTreeSet<Id>,
        wording: impl Fn(&Candidate) -> Term,
    ) -> Vec<Term> {
        let invariant =
            |index| Term::conjunction(self.pool.among(index, ids).into_iter().map(&wording));
        (0..self.survey.sites.len()).map(invariant).collect()
    }

    fn selection(&mut self, patience: Patience, chosen: BTreeSet<Id>) -> Selection<'_, 'a> {
        Selection {
            survey: self.survey,
            pool: &self.pool,
            evaluator: self.evaluator,
            oracle: &mut self.oracle,
            patience,
            alive: self.pool.ranked.iter().flatten().copied().collect(),
            chosen,
            events: Vec::new(),
        }
    }

    /// Runs on from the states that broke candidates. No candidate rules them out, so they may be real.
    fn imagine(&mut self, budget: &Budget) {
        let broken = self.events.iter().filter_map(|event| match event {
            Event::Dropped(id, why) => Some((
                self.pool[*id].loop_index,
                why.counterexample.as_ref()?.end.clone(),
            )),
            Event::Chosen(..) => None,
        });
        for (index, state) in distinct(broken).into_iter().take(MOST_IMAGINED_RUNS) {
            let reached =
                self.samples
                    .imagine(self.survey, &self.survey.sites[index], state, budget);
            for (known, states) in self.imagined.iter_mut().zip(reached) {
                *known = distinct(known.drain(..).chain(states));
            }
        }
    }

    /// What the candidates that were needed, but could not be kept, ask of this loop.
    fn demands(&self, site: &Site) -> Vec<(Vec<Term>, Term)> {
        let weakest = self.events.iter().filter_map(|event| match event {
            Event::Dropped(id, why) => {
                site.weakest(&self.survey.duties[why.duty], &self.pool[*id].term)
            }
            Event::Chosen(..) => None,
        });
        distinct(weakest.take(MOST_DEMANDS))
    }
}

fn chosen_after(events: &[Event]) -> BTreeSet<Id> {
    let mut chosen = BTreeSet::new();
    for event in events {
        match event {
            Event::Chosen(id, _) => chosen.insert(*id),
            Event::Dropped(id, _) => chosen.remove(id),
        };
    }
    chosen
}
