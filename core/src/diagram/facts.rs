//! Reads off a conjunct what it says of which stretch of which array.

use super::clauses::{Clause, Splitter, speaks_of_arrays};
use super::samples::{Edge, Visits};
use crate::prelude::*;
use crate::prover::Prover;
use crate::report::{Text, text};
use crate::term::{Aggregate, Head, Integer, Name, Op, Sort, Term};

/// No larger conjunct could be drawn, and reading one recurses.
const LARGEST_CONJUNCT: u64 = 200;

#[derive(Clone)]
pub(super) struct Fact {
    pub array: Name,
    /// Absent where it is about the whole array.
    pub range: Option<[Edge; 2]>,
    /// Empty for a cell that is only pointed at.
    pub label: Text,
    /// The part of the invariant that it shows.
    pub claim: Term,
}

pub(super) struct Reader<'a> {
    pub prover: &'a Prover,
    pub visits: &'a Visits<'a>,
    /// A fact about several arrays is drawn on one that the loop changes.
    pub changed: Vec<Name>,
}

/// A clause's literals, by what each does.
#[derive(Default)]
struct Sorted {
    /// Polynomials in the binders that are at least 0 within the range.
    bounds: Vec<Edge>,
    /// Indices of which nothing is said.
    exceptions: Vec<Term>,
    /// What must be true, whatever the binders are, for anything to be said.
    conditions: Vec<Term>,
    body: Vec<Term>,
}

impl Reader<'_> {
    /// The facts in a conjunct, and whether they say all that it does.
    pub fn read(&self, conjunct: &Term) -> (Vec<Fact>, bool) {
        if conjunct.size() > LARGEST_CONJUNCT || !speaks_of_arrays(conjunct) {
            return (Vec::new(), false);
        }
        let mut splitter = Splitter::new(self.prover, conjunct);
        let (mut facts, mut is_whole) = (Vec::new(), true);
        for clause in splitter.clauses(conjunct, true) {
            let found = self.read_clause(&clause, &mut splitter);
            is_whole &= found.is_some();
            facts.extend(found.into_iter().flatten());
        }
        (facts, is_whole)
    }

    fn read_clause(&self, clause: &Clause, splitter: &mut Splitter) -> Option<Vec<Fact>> {
        let sorted = sort(clause);
        let body = Term::disjunction(sorted.body.iter().cloned());
        let mut facts = match &clause.binders[..] {
            [] if sorted.body.len() == 1 => {
                vec![self.of_literal(&body, sorted.conditions.is_empty(), splitter)?]
            }
            [binder] => {
                // Cases of an entry are mostly written, and best read, as an implication.
                let body = match &sorted.body[..] {
                    [unless, claim] => unless.negated().implies(claim),
                    _ => body.clone(),
                };
                vec![self.of_range(binder, &sorted.bounds, &body, false)?]
            }
            [one, other] => self.of_pairs([one, other], &sorted.bounds, &body)?,
            _ => return None,
        };
        let premises = clause
            .literals
            .iter()
            .filter(|it| !sorted.body.contains(it));
        let mut claim = Term::conjunction(premises.map(Term::negated)).implies(&body);
        for binder in clause.binders.iter().rev() {
            claim = Term::all(binder, &claim);
        }
        for fact in &mut facts {
            fact.claim = claim.clone();
            if !sorted.conditions.is_empty() {
                let condition = Term::conjunction(sorted.conditions.iter().cloned());
                fact.label.splice(..0, text!["if ", &condition, ": "]);
            }
            for index in distinct(sorted.exceptions.iter().cloned()) {
                fact.label.extend(text![", but for index ", &index]);
            }
        }
        if !clause.binders.is_empty() {
            body.visit(|part| {
                let is_fixed = !clause.binders.iter().any(|binder| part.mentions(binder));
                facts.extend(cell(part, Text::new()).filter(|_| is_fixed));
            });
        }
        Some(facts)
    }

    fn of_literal(
        &self,
        literal: &Term,
        is_certain: bool,
        splitter: &mut Splitter,
    ) -> Option<Fact> {
        let (head, args) = literal.view();
        if matches!(head, Head::Exists(_) | Head::Not)
            && let [denial] = &splitter.clauses(literal, false)[..]
            && let [binder] = &denial.binders[..]
        {
            let sorted = sort(denial);
            let body = Term::conjunction(sorted.body.iter().map(Term::negated));
            return self.of_range(binder, &sorted.bounds, &body, true);
        }
        let mut parts = Vec::new();
        literal.visit(|part| parts.push(part));
        parts.retain(|part| !part.has_loose_variables());
        for part in &parts {
            let (range, hint, body) = match part.view() {
                (Head::Fold(_, hint), [low, high, body]) => ([edge(low), edge(high)], hint, body),
                (Head::Table(hint), [length, body]) => ([Edge::zero(), edge(length)], hint, body),
                _ => continue,
            };
            let binder = splitter.fresh(&hint.0);
            let body = body.open(&Term::var(&binder));
            let (entry, offset) = self.subject(&body, &binder)?;
            let label = match (part.head(), opposite(literal, part)) {
                (Head::Fold(aggregate, _), Some((op, other))) if body == entry => {
                    text![format!("{} {} ", word(*aggregate), sign(op)), &other]
                }
                _ => text![literal],
            };
            return fact(&entry, range.map(|end| &end + &offset), label);
        }
        if let (Head::Permutation, [one, other]) = (head, args) {
            let is_first = self.rank(one.as_var()?) <= self.rank(other.as_var()?);
            let (array, other) = if is_first { (one, other) } else { (other, one) };
            return Some(Fact {
                array: array.as_var()?.clone(),
                range: None,
                label: text!["a permutation of ", other],
                claim: literal.clone(),
            });
        }
        // The index of a cell that need not be there may be anything, such as -1.
        parts.iter().filter(|_| is_certain).find_map(|part| {
            let label = comparison(literal, part, None).unwrap_or_else(|| text![literal]);
            cell(part, label)
        })
    }

    /// What the body says of every index within the bounds, or of some.
    fn of_range(&self, binder: &Name, bounds: &[Edge], body: &Term, some: bool) -> Option<Fact> {
        let (entry, offset) = self.subject(body, binder)?;
        let [low, high] = self.ends(binder, bounds).map(|end| Some(&end? + &offset));
        let (low, high) = (low?, high?);
        if let Some((op, other)) = opposite(body, &entry).filter(|_| !some)
            && let (Head::Select, [array, index]) = other.view()
            && *array == entry.args()[0]
            && let Some(step) = (&edge(index) - &edge(&entry.args()[1])).as_constant()
        {
            if step == Integer::ONE && op != Op::Ne {
                return fact(&entry, [low, high.plus(1)], text![order(op)]);
            } else if step == Integer::NEG_ONE && op != Op::Ne {
                return fact(&entry, [low.plus(-1), high], text![order(op.mirrored()?)]);
            }
        }
        // A formula in full is read with the binder as the cell's own index.
        let label = match (comparison(body, &entry, Some(binder)), some) {
            (Some(short), false) => short,
            (Some(short), true) => [text!["some entry "], short].concat(),
            (None, _) if !offset.is_zero() => return None,
            (None, false) => text![body],
            (None, true) => text![body, " for some ", binder],
        };
        fact(&entry, [low, high], label)
    }

    /// What the body says of each entry in one range against each in another, or in the same.
    fn of_pairs(&self, mut binders: [&Name; 2], bounds: &[Edge], body: &Term) -> Option<Vec<Fact>> {
        let (links, own): (Vec<Edge>, Vec<Edge>) = (bounds.iter().cloned())
            .partition(|bound| binders.iter().all(|it| bound.mentions(&Term::var(it))));
        let is_ordered = match &links[..] {
            [] => false,
            [link] => {
                let rise = &variable(binders[1]) - &variable(binders[0]);
                let is_slack = |rest: Edge| rest.is_zero() || rest.plus(1).is_zero();
                if is_slack(link + &rise) {
                    binders.reverse();
                } else if !is_slack(link - &rise) {
                    return None;
                }
                true
            }
            _ => return None,
        };
        let [first, second] = binders.map(|binder| self.subject(body, binder));
        let ((first, shift), (second, other_shift)) = (first?, second?);
        let (op, _) = opposite(body, &first).filter(|(_, other)| *other == second)?;
        let is_one_array = first.args()[0] == second.args()[0];
        if shift != other_shift || (is_ordered && !is_one_array) {
            return None;
        }
        let [[low, high], [other_low, other_high]] =
            binders.map(|binder| self.ends(binder, &own).map(|end| Some(&end? + &shift)));
        let (low, other_high) = (low?, other_high?);
        let against = |op, entry: &Term, [from, to]: [&Edge; 2]| {
            let (from, to) = (self.visits.term(from), self.visits.term(to));
            let words = format!("{} all of ", sign(op));
            text![words, &entry.args()[0], "[", &from, "..", &to, ")"]
        };
        if !is_ordered {
            let label = against(op, &second, [&other_low?, &other_high]);
            return Some(vec![fact(&first, [low, high?], label)?]);
        }
        // Where both ranges reach, the entries are in order; beyond that they only bound the others.
        let is_before =
            |one: &Edge, other: &Edge| self.visits.total(one) < self.visits.total(other);
        let high = (high.filter(|it| is_before(it, &other_high))).unwrap_or(other_high.clone());
        let other_low = (other_low.filter(|it| is_before(&low, it))).unwrap_or(low.clone());
        let both = [other_low.clone(), high.clone()];
        let mut facts = vec![fact(&first, both.clone(), text![order(op)])?];
        if high != other_high {
            let label = against(op, &first, [&high, &other_high]);
            facts.extend(fact(&first, [low.clone(), high], label));
        }
        if low != other_low {
            let label = against(op.mirrored()?, &first, [&low, &other_low]);
            facts.extend(fact(&first, both, label));
        }
        Some(facts)
    }

    /// The tightest of the bounds on each side of a binder.
    fn ends(&self, binder: &Name, bounds: &[Edge]) -> [Option<Edge>; 2] {
        let (atom, variable) = (Term::var(binder), variable(binder));
        let (mut lows, mut highs) = (Vec::new(), Vec::new());
        if binder.sort() == Sort::Nat {
            lows.push(Edge::zero());
        }
        for bound in bounds {
            lows.push(&variable - bound);
            highs.push((bound + &variable).plus(1));
        }
        [(lows, -1), (highs, 1)].map(|(mut ends, direction)| {
            ends.retain(|end| !end.mentions(&atom));
            (ends.into_iter()).min_by_key(|end| direction * self.visits.total(end))
        })
    }

    /// The entry that the body is about, and how far its index is from the binder.
    fn subject(&self, body: &Term, binder: &Name) -> Option<(Term, Edge)> {
        let mut entries = Vec::new();
        body.visit(|part| {
            if let (Head::Select, [array, index]) = part.view()
                && let Some(array) = array.as_var().filter(|_| !part.has_loose_variables())
            {
                let offset = &edge(index) - &variable(binder);
                if !offset.occurrences().any(|atom| atom.mentions(binder)) {
                    entries.push(((self.rank(array), !offset.is_zero()), part, offset));
                }
            }
        });
        let (_, entry, offset) = entries.into_iter().min_by_key(|entry| entry.0)?;
        Some((entry.clone(), offset))
    }

    /// Lower for an array that is more worth drawing.
    fn rank(&self, array: &Name) -> u8 {
        u8::from(!self.changed.contains(array)) + u8::from(array.as_old().is_some())
    }
}

fn sort(clause: &Clause) -> Sorted {
    let mut sorted = Sorted::default();
    let is_bound = |term: &Term| clause.binders.iter().any(|binder| term.mentions(binder));
    let is_binder = |term: &Term| term.as_var().is_some() && is_bound(term);
    for literal in &clause.literals {
        let premise = literal.negated();
        let is_about_entries = speaks_of_arrays(literal);
        let is_claimed = is_bound(literal) || (is_about_entries && clause.binders.is_empty());
        if !is_claimed {
            sorted.conditions.push(premise);
            continue;
        }
        let gap = |high: &Term, low: &Term| &edge(high) - &edge(low);
        match premise.as_binary().filter(|_| !is_about_entries) {
            Some((Op::Le, low, high) | (Op::Ge, high, low)) => sorted.bounds.push(gap(high, low)),
            Some((Op::Lt, low, high) | (Op::Gt, high, low)) => {
                sorted.bounds.push(gap(high, low).plus(-1));
            }
            Some((Op::Ne, binder, index) | (Op::Ne, index, binder))
                if is_binder(binder) && !is_bound(index) =>
            {
                sorted.exceptions.push(index.clone());
            }
            _ => sorted.body.push(literal.clone()),
        }
    }
    sorted
}

pub(super) fn edge(term: &Term) -> Edge {
    Edge::from_term_signed(term)
}

fn variable(name: &Name) -> Edge {
    Edge::atom(Term::var(name))
}

fn fact(entry: &Term, range: [Edge; 2], label: Text) -> Option<Fact> {
    Some(Fact {
        array: entry.args()[0].as_var()?.clone(),
        range: Some(range),
        label,
        claim: Term::truth(true),
    })
}

/// A fact about the one cell that the term reads, if it is an entry of an array as it now is.
fn cell(entry: &Term, label: Text) -> Option<Fact> {
    let (Head::Select, [array, index]) = entry.view() else {
        return None;
    };
    let is_present = array.as_var()?.as_old().is_none() && !entry.has_loose_variables();
    fact(entry, [edge(index), edge(index).plus(1)], label).filter(|_| is_present)
}

/// The `op` and `other` for which the relation says `side op other`.
fn opposite(relation: &Term, side: &Term) -> Option<(Op, Term)> {
    match relation.as_binary().filter(|(op, ..)| op.is_relation())? {
        (op, left, right) if left == side => Some((op, right.clone())),
        (op, left, right) if right == side => Some((op.mirrored()?, left.clone())),
        _ => None,
    }
}

/// A relation without the entry that it is about, such as `< x`, if that is clear.
fn comparison(relation: &Term, entry: &Term, binder: Option<&Name>) -> Option<Text> {
    let (op, other) = opposite(relation, entry)?;
    if let (Head::Select, [array, index]) = entry.view()
        && let Some(array) = array.as_var().filter(|_| op == Op::Eq)
        && other == Term::select(Term::var(&array.old()), index.clone())
    {
        return Some(text!["unchanged"]);
    }
    let is_fixed = !binder.is_some_and(|binder| other.mentions(binder));
    is_fixed.then(|| text![format!("{} ", sign(op)), &other])
}

fn sign(relation: Op) -> &'static str {
    crate::notation::Notation::Unicode.operator(relation)
}

/// What a range is called in which each entry stands in this relation to each later one.
fn order(relation: Op) -> &'static str {
    match relation {
        Op::Le => "sorted",
        Op::Lt => "strictly rising",
        Op::Ge => "sorted downwards",
        Op::Gt => "strictly falling",
        Op::Eq => "all equal",
        _ => "all different",
    }
}

fn word(aggregate: Aggregate) -> &'static str {
    match aggregate {
        Aggregate::Sum => "sum",
        Aggregate::Product => "product",
        Aggregate::Max => "maximum",
        Aggregate::Min => "minimum",
    }
}
