//! What the rounds of one search share: samples, candidates and the prover's answers.

mod feedback;

use super::facts::ProgramFacts;
use super::pool::{Candidate, Id, Origin, Pool};
use super::proposals::Proposer;
use super::rounds::Round;
use super::sampling::{Evaluator, Samples};
use super::selection::{Event, Obstacle, Oracle, Patience, Selection};
use crate::budget::Budget;
use crate::eval::State;
use crate::methods::textbook::with_ranges;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::Term;

const MOST_TAKEN_SINGLY: usize = 6;
const MOST_SHOWN: usize = 4;

pub(super) struct SearchState<'a> {
    pub facts: &'a ProgramFacts<'a>,
    pub evaluator: &'a Evaluator<'a>,
    pub samples: Samples<'a>,
    pub pool: Pool,
    pub oracle: Oracle<'a>,
    /// What happened in the latest selection.
    pub events: Vec<Event>,
    /// Whether the prover has left a question open.
    pub had_doubts: bool,
    /// The candidates of a selection in which only the prover's doubt stood in the way.
    pub nearest: Option<Set<Id>>,
    came_near: bool,
    /// How often each candidate has been dropped because the prover could not tell.
    doubts: Map<Id, u32>,
    prover: &'a Prover,
    /// How many samples have been asked for.
    wanted: usize,
    /// By loop index: states that follow from counterexamples, and guesses that samples ruled out.
    imagined: Vec<Vec<State>>,
    rejected: Vec<Vec<(Term, Origin)>>,
    imagined_from: Set<(usize, State)>,
}

impl<'a> SearchState<'a> {
    pub fn new(
        facts: &'a ProgramFacts<'a>,
        prover: &'a Prover,
        evaluator: &'a Evaluator<'a>,
        budget: &Budget,
    ) -> Self {
        let loops = facts.loops.len();
        SearchState {
            facts,
            evaluator,
            samples: Samples::new(facts, evaluator, budget),
            pool: Pool::new(loops),
            oracle: Oracle::new(facts, prover, evaluator),
            events: Vec::new(),
            had_doubts: false,
            nearest: None,
            came_near: false,
            doubts: Map::new(),
            prover,
            wanted: 0,
            imagined: vec![Vec::new(); loops],
            rejected: vec![Vec::new(); loops],
            imagined_from: Set::new(),
        }
    }

    /// Gathers more samples if so many were not asked for before, and weeds the pool with them.
    pub fn sample(&mut self, wanted: usize, budget: &Budget) {
        if wanted <= self.wanted {
            return;
        }
        self.wanted = wanted;
        let known: Vec<usize> = self.samples.real.iter().map(Vec::len).collect();
        self.samples
            .gather(wanted, self.prover, &budget.share(budget.left() / 3 * 2));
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
    pub fn propose(&mut self, round: Round, budget: &Budget) -> core::ops::Range<Id> {
        let first = self.pool.candidates.len();
        let is_starved = self.samples.real.iter().any(Vec::is_empty) && !self.events.is_empty();
        let runs = if round == Round::Feedback || is_starved {
            self.imagine(budget)
        } else {
            Vec::new()
        };
        for (done, here) in self.facts.loops.iter().enumerate() {
            if budget.spend(8 * self.facts.size()).is_err() {
                break;
            }
            let index = here.each.index;
            let demands = if round == Round::Feedback {
                self.demands(here)
            } else {
                Vec::new()
            };
            let real = &self.samples.real[index];
            let with_real = |states: &Vec<State>| {
                states
                    .iter()
                    .chain(real.iter().take(80))
                    .cloned()
                    .collect::<Vec<_>>()
            };
            // One imagined run may be real where another is not, so the first few are also taken singly.
            let mut worlds = Vec::new();
            if round == Round::Feedback || real.is_empty() {
                worlds.push(with_real(&self.imagined[index]));
                let singly = runs
                    .iter()
                    .map(|run| &run[index])
                    .filter(|states| !states.is_empty());
                worlds.extend(singly.take(MOST_TAKEN_SINGLY).map(with_real));
            }
            let mut proposer = Proposer {
                facts: self.facts,
                here,
                states: worlds.first().unwrap_or(real),
                evaluator: self.evaluator,
                pool: &mut self.pool,
                rejected: &mut self.rejected[index],
                budget: &budget.share(budget.left() / (self.facts.loops.len() - done) as u64),
            };
            if real.is_empty() {
                proposer.linear_equations();
            }
            round.propose(&mut proposer);
            for demand in demands {
                proposer.offer(demand, Origin::Demand);
            }
            for world in worlds.iter().skip(1) {
                proposer.states = world;
                proposer.linear_equations();
                proposer.equations_by_case();
            }
        }
        first..self.pool.candidates.len()
    }

    /// Looks in the pool for candidates that prove the program.
    pub fn select(&mut self, round: Round, budget: &Budget) -> Result<Set<Id>, Obstacle> {
        // Candidates that keep the prover in doubt would use up every round, so they wait for the last.
        let is_resting =
            |(id, doubts): &(&Id, &u32)| **doubts > u32::from(self.pool[**id].is_telling());
        let resting: Vec<Id> = self
            .doubts
            .iter()
            .filter(is_resting)
            .map(|(id, _)| *id)
            .collect();
        let mut selection = self.selection(round.patience(self.facts), Set::new());
        selection
            .alive
            .retain(|id| round == Round::Persistence || !resting.contains(id));
        let outcome = selection.prove_program(budget);
        let Selection { chosen, events, .. } = selection;
        let is_doubt = |obstacle: &Obstacle| obstacle.counterexample.is_none();
        let first_doubt = events
            .iter()
            .position(|event| matches!(event, Event::Dropped(_, why) if is_doubt(why)));
        let has_doubts = first_doubt.is_some() || outcome.as_ref().is_err_and(is_doubt);
        self.had_doubts |= has_doubts;
        for event in events.iter().filter(|_| round != Round::Recurrences) {
            if matches!(event, Event::Dropped(_, why) if is_doubt(why)) {
                *self.doubts.entry(event.candidate()).or_default() += 1;
            }
        }
        // A doubt about a candidate comes after all that the user asks has been shown to follow from it.
        let is_near = round != Round::Recurrences
            && first_doubt.is_some_and(|place| self.pool[events[place].candidate()].is_telling());
        let is_exit_in_doubt = first_doubt.is_none() && has_doubts;
        if !self.came_near
            && (is_near || is_exit_in_doubt)
            && matches!(
                round,
                Round::Mutation | Round::Polynomials | Round::ExtraTerms
            )
        {
            self.nearest = Some(chosen_after(&events[..first_doubt.unwrap_or(events.len())]));
            self.came_near = is_near;
        }
        self.events = events;
        outcome.map(|()| chosen)
    }

    /// Those of the chosen candidates that the proof needs.
    pub fn minimise(&mut self, chosen: &Set<Id>, budget: &Budget) -> Set<Id> {
        let mut selection = self.selection(Patience::AsBefore, chosen.clone());
        selection.minimise(budget);
        selection.chosen
    }

    /// A lighter proof, found by giving up each long shot in turn and choosing among plainer
    /// candidates for what it did.
    pub fn lighten(&mut self, mut proof: Set<Id>, budget: &Budget) -> Set<Id> {
        let mut long_shots: Vec<Id> = proof.iter().copied().collect();
        long_shots.retain(|&id| self.pool[id].is_long_shot());
        long_shots.arrange_by(|&id| self.pool[id].weight);
        for id in long_shots.into_iter().rev() {
            let mut others = proof.clone();
            if !others.remove(&id) {
                continue;
            }
            let mut selection = self.selection(Round::Recurrences.patience(self.facts), others);
            let (pool, chosen) = (selection.pool, &selection.chosen);
            selection
                .alive
                .retain(|other| chosen.contains(other) || !pool[*other].is_long_shot());
            let share = budget.share(budget.left() / 3);
            if selection.prove_program(&share).is_ok() {
                selection.minimise(&share);
                if selection.pool.weight(&selection.chosen) < selection.pool.weight(&proof) {
                    proof = selection.chosen;
                }
            }
        }
        proof
    }

    /// A few of the most telling candidates that can be proved, whatever the postcondition.
    pub fn provable(&mut self, budget: &Budget) -> Set<Id> {
        let (mut bounds, mut telling) = (Set::new(), Set::new());
        for ids in &self.pool.ranked {
            let is_bound = |id: &&Id| matches!(self.pool[**id].origin, Origin::GuardBound(_));
            bounds.extend(ids.iter().find(is_bound));
            telling.extend(
                ids.iter()
                    .filter(|&&id| self.pool[id].is_telling())
                    .take(MOST_SHOWN),
            );
        }
        let patience = Round::Recurrences.patience(self.facts);
        let both = telling.iter().chain(&bounds).copied().collect();
        let proved = [both, bounds].into_iter().find_map(|wanted| {
            let mut selection = self.selection(patience, wanted);
            let pool = selection.pool;
            selection.alive.retain(|&id| !pool[id].is_long_shot());
            selection
                .prove_chosen(&budget.share(budget.left() / 4 * 3))
                .ok()?;
            Some(selection.chosen)
        });
        proved.unwrap_or_default()
    }

    pub fn holds_in_samples(&self, loop_index: usize, formula: &Term, budget: &Budget) -> bool {
        let mut states = self.samples.real[loop_index].iter().take(60);
        states.all(|state| self.evaluator.holds(formula, state, budget) != Some(false))
    }

    /// For each loop, the conjunction of these candidates in the given wording.
    pub fn invariants(&self, ids: &Set<Id>, wording: impl Fn(&Candidate) -> Term) -> Vec<Term> {
        let invariant = |index| {
            let conjuncts = self.pool.among(index, ids).into_iter().map(&wording);
            Term::conjunction(with_ranges(conjuncts.collect()))
        };
        (0..self.facts.loops.len()).map(invariant).collect()
    }

    fn selection(&mut self, patience: Patience, chosen: Set<Id>) -> Selection<'_, 'a> {
        Selection {
            facts: self.facts,
            alive: self.pool.ranked.iter().flatten().copied().collect(),
            pool: &self.pool,
            samples: &self.samples,
            evaluator: self.evaluator,
            oracle: &mut self.oracle,
            patience,
            chosen,
            events: Vec::new(),
        }
    }
}

fn chosen_after(events: &[Event]) -> Set<Id> {
    let mut chosen = Set::new();
    for event in events {
        match event {
            Event::Chosen(id, _) => chosen.insert(*id),
            Event::Dropped(id, _) => chosen.remove(id),
        };
    }
    chosen
}
