//! Gathers facts onto bars, and finds where the cuts fall at each moment.

use super::facts::{Fact, Reader, edge};
use super::samples::Edge;
use super::samples::Visits;
use crate::eval::State;
use crate::prelude::*;
use crate::report::{self, Cut, Formula, Region};
use crate::term::{Head, Integer, Name, Term};

/// The width of a region that is not always one cell.
const WIDE: i32 = 4;

pub(super) struct Bar {
    pub array: Name,
    /// Each with where it falls in the middle turns. No two ever change order there.
    pub edges: Vec<(Edge, Vec<i32>)>,
    /// Each with the claims that its labels show.
    pub regions: Vec<(Region, Vec<Term>)>,
}

/// Draws the fact on the first bar of its array that it fits. Says whether it could be drawn.
pub(super) fn add(bars: &mut Vec<Bar>, fact: &Fact, reader: &Reader) -> bool {
    let visits = reader.visits;
    let range = (fact.range.clone()).unwrap_or_else(|| extent(&fact.array, reader));
    let [Some(from), Some(to)] = range.map(|end| placed(end, visits)) else {
        return false;
    };
    let fits = |bar: &Bar| bar.array == fact.array && bar.admits(&from.1) && bar.admits(&to.1);
    let index = match bars.iter().position(fits) {
        Some(index) => index,
        None if fact.label.is_empty() => return true,
        None => {
            bars.push(Bar {
                array: fact.array.clone(),
                edges: Vec::new(),
                regions: Vec::new(),
            });
            bars.len() - 1
        }
    };
    let bar = &mut bars[index];
    let (from, to) = (bar.cut(from), bar.cut(to));
    if fact.label.is_empty() {
        return true;
    }
    let is_same = |(region, _): &(Region, _)| (region.from, region.to) == (from, to);
    if !bar.regions.iter().any(is_same) {
        let labels = Vec::new();
        bar.regions.push((Region { from, to, labels }, Vec::new()));
    }
    for (region, claims) in bar.regions.iter_mut().filter(|it| is_same(it)) {
        if !region.labels.contains(&fact.label) {
            region.labels.push(fact.label.clone());
        }
        claims.push(fact.claim.clone());
    }
    true
}

impl Bar {
    /// Lengthens the bar to all of the array that the program speaks of.
    pub fn complete(&mut self, reader: &Reader) {
        for (end, direction) in extent(&self.array, reader).into_iter().zip([-1, 1]) {
            let beyond = |places: &[i32]| direction * places.iter().sum::<i32>();
            if let Some(end) = placed(end, reader.visits)
                && self.edges.iter().all(|(_, it)| beyond(it) < beyond(&end.1))
            {
                self.cut(end);
            }
        }
    }

    /// Where the cuts are drawn for some states. Those that always coincide there are drawn as one.
    pub fn places(&self, visits: &Visits, states: &[&State]) -> Option<Vec<i32>> {
        let mut cuts = Vec::new();
        for (index, (edge, _)) in self.edges.iter().enumerate() {
            let places = visits.places(edge, states)?;
            cuts.push((places.iter().sum::<i32>(), index, places));
        }
        cuts.arrange();
        let mut drawn = vec![0; cuts.len()];
        for ((_, earlier, left), (_, later, right)) in cuts.iter().zip(&cuts[1..]) {
            let is_always = |gap: &i32| left.iter().zip(right).all(|(from, to)| to - from == *gap);
            drawn[*later] = drawn[*earlier] + (0..2).find(is_always).unwrap_or(WIDE);
        }
        Some(drawn)
    }

    pub fn report(&self, visits: &Visits) -> report::Bar {
        let cut = |(edge, _): &(Edge, _)| {
            let is_after = edge.constant_part() == Integer::ONE && edge.as_constant().is_none();
            let index = Formula(visits.term(&edge.plus(-i32::from(is_after))));
            Cut { index, is_after }
        };
        report::Bar {
            array: Formula(Term::var(&self.array)),
            cuts: self.edges.iter().map(cut).collect(),
            regions: self.regions.iter().map(|it| it.0.clone()).collect(),
        }
    }

    fn admits(&self, places: &[i32]) -> bool {
        self.edges.iter().all(|(_, known)| {
            let pairs = || known.iter().zip(places);
            pairs().all(|(one, other)| one <= other) || pairs().all(|(one, other)| one >= other)
        })
    }

    fn cut(&mut self, edge: (Edge, Vec<i32>)) -> u32 {
        let known = self.edges.iter().position(|known| known.0 == edge.0);
        known.unwrap_or_else(|| {
            self.edges.push(edge);
            self.edges.len() - 1
        }) as u32
    }
}

fn placed(edge: Edge, visits: &Visits) -> Option<(Edge, Vec<i32>)> {
    let places = visits.places(&edge, &visits.middle)?;
    Some((edge, places))
}

/// The outermost fixed ends of the ranges in the specification; or else 0 and the array's length.
fn extent(array: &Name, reader: &Reader) -> [Edge; 2] {
    let (visits, program) = (reader.visits, reader.visits.program);
    let length = Term::length(Term::var(array));
    let assigned = program.body.assigned();
    let is_fixed = |atom: &Term| {
        *atom.head() == Head::Length || !assigned.iter().any(|name| atom.mentions(name))
    };
    let mut ends = Vec::new();
    for assertion in [&program.postcondition, &program.precondition] {
        for fact in (assertion.term.conjuncts().iter()).flat_map(|it| reader.read(it).0) {
            let range = fact
                .range
                .filter(|_| fact.array == *array && !fact.label.is_empty());
            ends.extend(range.into_iter().flatten());
        }
    }
    ends.retain(|end| end.occurrences().all(is_fixed));
    let first = ends.iter().min_by_key(|end| visits.total(end));
    let last = ends.iter().min_by_key(|end| -visits.total(end));
    let last = last.filter(|end| end.as_constant().is_none() || Some(*end) != first);
    let first = first.filter(|end| Some(*end) != last);
    [
        first.cloned().unwrap_or_else(Edge::zero),
        last.cloned().unwrap_or_else(|| edge(&length)),
    ]
}
