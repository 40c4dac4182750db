//! Instances of quantifiers over arrays, after Bradley, Manna and Sipma: at the indices that the
//! case reads, and only those that its model does not already satisfy. Every instance is true, so
//! nothing here is trusted.

use super::matching::{around, numbers, solve};
use super::view::View;
use crate::arithmetic::Integer;
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::prover::encoding::{Encoding, Symbol};
use crate::term::{Head, Name, Op, Substitution, Term};

/// The most instances of one quantifier that are looked at, and that are added, in one turn.
const MOST_EXAMINED: usize = 400;
const MOST_ADDED: usize = 8;
const MOST_NODES: usize = 600;
/// Instances at numerals go up to this one.
pub(super) const HIGHEST_NUMERAL: u8 = 8;
/// The generation of an instance whose reads should bring no others.
const BARREN: u32 = 100;

/// How far afield values are sought.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// At the reads that are at most this many instances away from the query.
    Reads(u32),
    /// At the query's own reads, at the ends of ranges, at witnesses, and at the reads of other arrays.
    Neighbours,
    /// At small numerals, which complete a model to real arrays.
    Numerals,
}

/// The places at which one quantified variable is used.
#[derive(Default)]
pub(super) struct Uses {
    /// A symbol, a place among its term's arguments, and what stands there.
    arguments: Vec<(Symbol, usize, Term)>,
    /// The values to which it is equated, and those that bound it.
    points: Vec<Term>,
    bounds: Vec<Term>,
}

/// A value for a variable, with its generation and its value in the model.
type Candidate = (u32, Term, Option<Integer>);

pub(super) fn uses(
    encoding: &Encoding,
    variables: &[Name],
    body: &Term,
) -> Result<Vec<Uses>, Exhausted> {
    let mut uses = Vec::from_iter(variables.iter().map(|_| Uses::default()));
    let (mut pending, mut seen) = (vec![body.clone()], Set::new());
    while let Some(term) = pending.pop().filter(|_| seen.len() < MOST_NODES) {
        encoding.budget.spend(1 + term.size().min(400) / 8)?;
        if !term.mentions_any(variables) || !seen.insert(term.clone()) {
            continue;
        }
        let (symbol, reduct) = match term.view() {
            (Head::Select | Head::Length, _) => (
                Encoding::access_symbol(&term),
                encoding.access_reduct(&term)?,
            ),
            (Head::Call(name), args) if !encoding.prover.is_recursive(name) => {
                (None, encoding.body(name, args)?.map(|(body, _)| body))
            }
            (Head::Call(name), _) => (Some(Symbol::Call(name.clone())), None),
            (Head::Fold(aggregate, _), [.., body]) => {
                (Some(Symbol::Fold(*aggregate, body.clone())), None)
            }
            _ => (None, None),
        };
        if let Some(reduct) = reduct {
            pending.push(reduct);
            continue;
        }
        for (name, uses) in variables.iter().zip(&mut uses) {
            uses.note(name, variables, &term, symbol.as_ref());
        }
        pending.extend_from_slice(term.args());
    }
    Ok(uses)
}

impl Uses {
    fn note(&mut self, name: &Name, variables: &[Name], term: &Term, symbol: Option<&Symbol>) {
        let is_other = |other: &Name| other != name && variables.contains(other);
        let is_own = |part: &Term| {
            !part.has_loose_variables()
                && part.mentions(name)
                && !part.contains(|inner| inner.as_var().is_some_and(is_other))
        };
        if let Some(symbol) = symbol {
            for (place, argument) in term.args().iter().enumerate() {
                // The length of a slice stands in for it.
                let argument = match argument.view() {
                    (Head::Table(_), [length, _]) => length,
                    _ => argument,
                };
                if is_own(argument) {
                    (self.arguments).push((symbol.clone(), place, argument.clone()));
                }
            }
        } else if let Some((op, left, right)) = term.as_binary()
            && op.is_relation()
            && is_own(term)
            && let Some(value) = solve(name, left, right)
        {
            match op {
                Op::Eq | Op::Ne => self.points.push(value),
                _ => self.bounds.extend(around(&value, numbers(name))),
            }
        }
    }

    fn candidates(&self, name: &Name, reach: Reach, scene: &Scene) -> Vec<Candidate> {
        let Scene { encoding, view, .. } = scene;
        let (depth, is_wide) = match reach {
            Reach::Reads(depth) => (depth, self.arguments.is_empty()),
            Reach::Neighbours => (0, true),
            Reach::Numerals => {
                let numeral = |value: u8| (BARREN, Term::num(value), Some(value.into()));
                return (0..=HIGHEST_NUMERAL).map(numeral).collect();
            }
        };
        let mut found = Vec::from_iter(self.points.iter().map(|point| (0, point.clone())));
        for &unknown in view.unknowns {
            let entry = encoding.entry(unknown);
            let generation = encoding.generation_of(unknown);
            let Some(term) = entry.term.as_ref().filter(|_| generation <= depth) else {
                continue;
            };
            for (_, place, pattern) in self.arguments.iter().filter(|it| it.0 == entry.atom.symbol)
            {
                let ground = match &term.args()[*place] {
                    array if array.sort().is_array() => Term::length(array.clone()),
                    number => number.clone(),
                };
                found.extend(solve(name, pattern, &ground).map(|value| (generation, value)));
            }
            if let (Reach::Neighbours, (Head::Select, [_, index])) = (reach, term.view()) {
                found.push((generation, index.clone()));
                // A variable that is no index may stand for an entry.
                found.extend(
                    self.arguments
                        .is_empty()
                        .then(|| (generation, term.clone())),
                );
            }
        }
        if is_wide {
            let witnesses = scene.witnesses.iter().map(Term::var);
            let is_in_case = |witness: &Term| {
                let sum = encoding.known_number(witness);
                let unknown = sum.and_then(|sum| sum.as_atom());
                unknown.is_none_or(|it| encoding.entry(*it).generation <= depth)
            };
            let others = witnesses
                .filter(is_in_case)
                .chain(self.bounds.iter().cloned());
            found.extend(others.map(|value| (depth, value)));
        }
        found.retain(|(_, value)| value.sort().is_number());
        found.arrange_by(|(generation, value)| (*generation, value.size()));
        let mut candidates: Vec<Candidate> = Vec::new();
        for (generation, term) in found {
            let value = view.value(encoding, &term, &[]);
            let is_same = |old: &Candidate| old.1 == term || (value.is_some() && old.2 == value);
            if !candidates.iter().any(is_same) {
                candidates.push((generation, term, value));
            }
        }
        candidates
    }
}

/// What instances are chosen from.
pub(super) struct Scene<'s> {
    pub encoding: &'s Encoding<'s>,
    pub view: &'s View<'s>,
    pub witnesses: &'s [Name],
}

/// New values for the variables at which the body is not known to be as `wanted`, each with its
/// generation. Those that the model breaks come alone, if there are any.
pub(super) fn instances(
    (variables, uses): (&[Name], &[Uses]),
    (body, wanted): (&Term, bool),
    tried: &[Substitution],
    reach: Reach,
    scene: &Scene,
) -> Result<Vec<(u32, Substitution)>, Exhausted> {
    let budget = scene.encoding.budget;
    budget.spend((variables.len() * scene.view.unknowns.len()) as u64 / 2)?;
    let lists = variables.iter().zip(uses);
    let lists = Vec::from_iter(lists.map(|(name, uses)| uses.candidates(name, reach, scene)));
    let count = lists.iter().map(Vec::len).fold(1, usize::saturating_mul);
    let (mut broken, mut doubtful) = (Vec::new(), Vec::new());
    for number in 0..count.min(MOST_EXAMINED) {
        let mut digits = number;
        let choice = Vec::from_iter(lists.iter().map(|list| {
            let place = digits % list.len();
            digits /= list.len();
            &list[place]
        }));
        let named = || variables.iter().cloned().zip(&choice);
        let values = Vec::from_iter(named().map(|(name, it)| (name, it.2.clone())));
        let value = scene.view.value(scene.encoding, body, &values);
        if value.as_ref().is_some_and(|it| it.is_zero() != wanted) {
            continue;
        }
        let terms = named().map(|(name, it)| (name, it.1.clone())).collect();
        let terms = scene.encoding.prover.well_sorted(terms);
        budget.spend(2 + tried.len() as u64 / 4)?;
        if !tried.contains(&terms) {
            let generation = choice.iter().map(|it| it.0 + 1).max().unwrap_or(1);
            let list = if value.is_some() {
                &mut broken
            } else {
                &mut doubtful
            };
            list.push((generation, terms));
        }
    }
    let mut found = if broken.is_empty() { doubtful } else { broken };
    found.arrange_by(|(generation, _)| *generation);
    found.truncate(MOST_ADDED);
    Ok(found)
}
