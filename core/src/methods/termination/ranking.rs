//! The search for one loop's variant. It takes one component after another, each of which no
//! remaining turn raises, until one falls on all the turns that leave the others unchanged.

use super::farkas::{Demand, Polyhedron, solve};
use super::limits::STEPS_TO_POLISH;
use super::measures::{Kind, clamped, measures, plainer};
use super::shape::Shape;
use super::turns::{Turn, Turns, value_of};
use crate::arithmetic::Polynomial;
use crate::budget::Budget;
use crate::eval::State;
use crate::hoare::variant::Descent;
use crate::prelude::*;
use crate::term::{Integer, Numbers, Op, Term};

/// Each kind of component may add this many, some of which will turn out to be needless.
const COMPONENTS_PER_KIND: usize = 6;
/// The polyhedra that one linear program may take in.
const MOST_POLYHEDRA: usize = 16;
const MOST_PHASES: usize = 3;

/// A way to look for a variant.
pub(super) type Method = fn(&Shape, &Turns, Numbers, &Budget) -> Option<Vec<Term>>;

/// A variant from the guard's gaps and the variables alone, which is all that most loops need.
pub(super) fn glance(
    shape: &Shape,
    turns: &Turns,
    numbers: Numbers,
    budget: &Budget,
) -> Option<Vec<Term>> {
    let mut ranking = Ranking::new(shape, turns, numbers, budget);
    ranking.pool = measures(shape, Kind::Gap, numbers);
    let last = ranking.last_from_pool()?;
    Some(ranking.polished(vec![last]))
}

pub(super) fn search(
    shape: &Shape,
    turns: &Turns,
    numbers: Numbers,
    budget: &Budget,
) -> Option<Vec<Term>> {
    let mut ranking = Ranking::new(shape, turns, numbers, budget);
    let last = ranking.last_components()?;
    Some(ranking.polished(last))
}

struct Ranking<'a> {
    shape: &'a Shape<'a>,
    turns: &'a Turns<'a>,
    numbers: Numbers,
    budget: &'a Budget<'a>,
    pool: Vec<Term>,
    /// The measures so far. Each counts as 0 where it is negative.
    taken: Vec<Term>,
    /// That none of them changes.
    unchanged: Vec<Term>,
    /// Turns in which none of them changes.
    samples: Vec<Turn>,
}

impl<'a> Ranking<'a> {
    fn new(shape: &'a Shape, turns: &'a Turns, numbers: Numbers, budget: &'a Budget) -> Self {
        Ranking {
            shape,
            turns,
            numbers,
            budget,
            pool: Vec::new(),
            taken: Vec::new(),
            unchanged: Vec::new(),
            samples: Vec::new(),
        }
    }

    fn last_components(&mut self) -> Option<Vec<Term>> {
        let mut tried_with = None;
        for kind in [Kind::Combination, Kind::Phase, Kind::Lookahead, Kind::Piece] {
            if kind == Kind::Combination {
                self.pool = measures(self.shape, Kind::Gap, self.numbers);
            }
            let more = measures(self.shape, kind, self.numbers);
            self.pool = distinct(self.pool.drain(..).chain(more));
            for round in 0..=COMPONENTS_PER_KIND {
                if let Some(last) = self.last_from_pool() {
                    return Some(vec![last]);
                }
                let is_due = tried_with.is_none() || kind == Kind::Lookahead;
                if is_due && let Some(last) = self.last_by_solving(1) {
                    return Some(last);
                }
                tried_with.get_or_insert(usize::MAX);
                match (round < COMPONENTS_PER_KIND).then(|| self.next_from_pool()) {
                    Some(Some(next)) => self.take(next),
                    _ => break,
                }
            }
            if tried_with.replace(self.taken.len()) != Some(self.taken.len())
                && let Some(last) = (1..=MOST_PHASES).find_map(|it| self.last_by_solving(it))
            {
                return Some(last);
            }
        }
        for _ in 0..COMPONENTS_PER_KIND {
            let next = self.next_by_solving()?;
            self.take(next);
            let last = self.last_from_pool().map(|last| vec![last]);
            if let Some(last) = last.or_else(|| self.last_by_solving(1)) {
                return Some(last);
            }
        }
        None
    }

    /// A measure that falls on every remaining turn.
    fn last_from_pool(&mut self) -> Option<Term> {
        self.pool.clone().into_iter().find(|measure| {
            let falls = |turn| {
                let values = self.values(measure, turn);
                values.is_some_and(|(before, after)| after < before && before >= Integer::ZERO)
            };
            self.samples.iter().all(falls)
                && self.ensure(&self.descent(core::slice::from_ref(measure)))
        })
    }

    /// A measure that rises on no remaining turn, and falls on as many samples as can be.
    fn next_from_pool(&mut self) -> Option<Term> {
        let mut pool = self.pool.clone();
        loop {
            let mut best = (0, 0);
            let mut place = 0;
            pool.retain(|measure| {
                let Some(falls) = self.falls(measure) else {
                    return false;
                };
                if falls > best.0 {
                    best = (falls, place);
                }
                place += 1;
                true
            });
            let measure = (best.0 > 0).then(|| pool.remove(best.1))?;
            if self.ensure(&self.no_rise(&measure)) {
                return Some(measure);
            }
        }
    }

    /// Linear measures in so many phases, the last of which falls on every turn that remains.
    fn last_by_solving(&mut self, phases: usize) -> Option<Vec<Term>> {
        self.refine(Demand::Phases(phases), &|ranking, found| {
            let (last, earlier) = found.split_last().expect("there is a phase");
            let variant = earlier.iter().map(clamped).chain([last.clone()]);
            ranking.descent(&Vec::from_iter(variant))
        })
    }

    /// A linear measure that rises on no remaining turn, and falls on some.
    fn next_by_solving(&mut self) -> Option<Term> {
        let goal = |ranking: &Self, found: &[Term]| ranking.no_rise(&found[0]);
        let count = self.polyhedra().len();
        (0..count).find_map(|place| self.refine(Demand::Lowering(place), &goal)?.pop())
    }

    /// Solves for the polyhedra around the samples, and takes in more until the goal is proved.
    fn refine(
        &mut self,
        demand: Demand,
        goal: &dyn Fn(&Self, &[Term]) -> Term,
    ) -> Option<Vec<Term>> {
        let mut known = None;
        loop {
            let polyhedra = self.polyhedra();
            if known.replace(polyhedra.len()) == Some(polyhedra.len()) {
                return None;
            }
            let forms = solve(&polyhedra, &self.shape.quantities(), demand, self.budget)?;
            let found = Vec::from_iter(forms.iter().map(|form| form.to_term_in(self.numbers)));
            if self.ensure(&goal(self, &found)) {
                return Some(found);
            }
        }
    }

    fn polyhedra(&self) -> Vec<Polyhedron> {
        let quantities = self.shape.quantities();
        let around =
            |turn| Polyhedron::around(turn, self.turns, &self.unchanged, &quantities, self.budget);
        let mut polyhedra = distinct(self.samples.iter().map(around));
        polyhedra.truncate(MOST_POLYHEDRA);
        polyhedra
    }

    fn take(&mut self, measure: Term) {
        let mut samples = core::mem::take(&mut self.samples);
        samples.retain(|turn| self.change(&measure, turn).is_some_and(|it| it.is_eq()));
        self.samples = samples;
        let now = clamped(&measure);
        (self.unchanged).push(now.equals(&now.substitute(&self.turns.at_start)));
        self.taken.push(measure);
    }

    /// Drops the components that are not needed, and words the others as plainly as they can be.
    fn polished(&self, last: Vec<Term>) -> Vec<Term> {
        let mut measures = [&self.taken[..], &last].concat();
        let share = self.budget.share(STEPS_TO_POLISH);
        let is_variant = |variant: &[Term]| {
            let goal = self.descent(variant);
            self.turns.ensure(&[], &goal, &[], &share).is_ok()
        };
        let mut variant = Vec::from_iter(measures.iter().map(clamped));
        variant.pop();
        variant.extend(measures.last().cloned());
        for place in (0..variant.len()).rev() {
            let fewer = [&variant[..place], &variant[place + 1..]].concat();
            if !fewer.is_empty() && is_variant(&fewer) {
                variant = fewer;
                measures.remove(place);
            }
        }
        for (place, measure) in measures.iter().enumerate() {
            let is_solved = !self.pool.contains(measure);
            for plainer in plainer(self.shape, measure, self.numbers) {
                let mut other = variant.clone();
                other[place] = plainer;
                if other == variant || is_variant(&other) {
                    variant = other;
                    break;
                }
            }
            // Solving gives a constant that is large enough, and often far larger.
            for step in [1000, 100, 10] {
                loop {
                    let form = Polynomial::from_term_signed(&variant[place]).plus(-step);
                    let mut other = variant.clone();
                    other[place] = form.to_term_in(self.numbers);
                    if !is_solved || form.constant_part() < Integer::ZERO || !is_variant(&other) {
                        break;
                    }
                    variant = other;
                }
            }
        }
        variant
    }

    /// Whether every remaining turn ends with the goal true. One that does not becomes a sample.
    fn ensure(&mut self, goal: &Term) -> bool {
        let watched = Vec::from_iter(self.shape.variables.iter().map(Term::var));
        let outcome = (self.turns).ensure(&self.unchanged, goal, &watched, self.budget);
        outcome.map_err(|turn| self.samples.extend(turn)).is_ok()
    }

    fn descent(&self, variant: &[Term]) -> Term {
        Descent::of(variant, &self.turns.at_start).whole()
    }

    fn no_rise(&self, measure: &Term) -> Term {
        let now = clamped(measure);
        let before = now.substitute(&self.turns.at_start);
        Term::binary(Op::Le, now, before)
    }

    /// The number of samples on which the measure falls, if it rises on none.
    fn falls(&self, measure: &Term) -> Option<usize> {
        self.samples.iter().try_fold(0, |count, turn| {
            let change = self.change(measure, turn).filter(|it| it.is_le())?;
            Some(count + usize::from(change.is_lt()))
        })
    }

    fn change(&self, measure: &Term, turn: &Turn) -> Option<core::cmp::Ordering> {
        let (before, after) = self.values(measure, turn)?;
        Some(after.max(Integer::ZERO).cmp(&before.max(Integer::ZERO)))
    }

    fn values(&self, measure: &Term, turn: &Turn) -> Option<(Integer, Integer)> {
        let value = |state: &State| value_of(measure, state, self.turns.prover, self.budget);
        Some((
            value(&turn.before)?.to_number(),
            value(&turn.after)?.to_number(),
        ))
    }
}
