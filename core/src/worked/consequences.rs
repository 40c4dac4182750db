//! Moves that draw new facts from the hypotheses by logic alone.

use super::algebra::is_difference;
use super::branch::Branch;
use super::facts::{alternatives, comparison, negation};
use super::laws::{is_atom, moved, unwritten};
use super::linear::Uses;
use crate::arithmetic::{Monomial, Polynomial};
use crate::prelude::*;
use crate::report::{Move, Text, text};
use crate::term::{Head, Name, Numbers, Op, Sort, Substitution, Term};

const MOST_INSTANCES: usize = 64;
const MOST_WITNESSES: usize = 8;

/// A condition on which to take cases, with what would be known if it held.
pub(super) type Doubt = (Term, Term);

impl Branch {
    /// Names a value that a fact says exists, or draws the one alternative that a fact leaves.
    pub fn draw_consequences(&mut self) -> bool {
        for (place, fact) in self.facts.live() {
            if let (Head::Exists(hint), [body]) = fact.view() {
                let name = self.facts.fresh(&hint.0, &self.goal);
                let reason = text!["§ gives such a ", &name];
                self.facts.spend(place);
                let instance = body.open(&Term::var(&name));
                let step = self.note(Move::Suppose, &instance, reason, 0);
                step.about(place);
                step.claim = Term::exists(&name, &instance);
                return true;
            }
            for clause in clauses(&fact) {
                let (mut open, mut uses) = (Vec::new(), 0);
                for part in clause {
                    match self.facts.holds(&negation(&part)) {
                        Some(more) => uses |= more,
                        None => open.push(part),
                    }
                }
                let left = Term::disjunction(open.clone());
                if open.len() <= 1 && self.facts.holds(&left).is_none() {
                    self.facts.spend(place);
                    self.note(Move::Fact, &left, text!["from §"], uses)
                        .about(place);
                    return true;
                }
            }
        }
        false
    }

    /// Applies each fact about all indices to those in the goal, or to those in the facts too.
    pub fn instantiate(&mut self, is_wide: bool, doubts: &mut Vec<Doubt>) {
        let atoms = self.atoms(is_wide);
        for (place, fact) in self.facts.live() {
            let (mut variables, mut premises, mut body) = (Vec::new(), Vec::new(), fact);
            loop {
                body = match body.view() {
                    (Head::All(hint), [inner]) => {
                        let name = hint.0.respelt(&format!("{}#{}", hint.0, variables.len()));
                        variables.push((name.clone(), hint.0.clone()));
                        inner.open(&Term::var(&name))
                    }
                    (Head::Op(Op::Implies), [premise, conclusion]) if !variables.is_empty() => {
                        premises.extend(premise.conjuncts());
                        conclusion.clone()
                    }
                    _ => break,
                };
            }
            let mut choices = vec![Substitution::new(); usize::from(!variables.is_empty())];
            for (name, _) in &variables {
                let mut longer = Vec::new();
                for value in matches(name, &body, &atoms) {
                    for mut choice in choices.iter().take(MOST_INSTANCES).cloned() {
                        choice.insert(name.clone(), value.clone());
                        longer.push(choice);
                    }
                }
                choices = longer;
            }
            for choice in choices.iter().take(MOST_INSTANCES) {
                let instance = body.substitute(choice);
                let mut range = Vec::from_iter(premises.iter().map(|it| it.substitute(choice)));
                let mut reason = text!["§ for "];
                for (name, written) in &variables {
                    let value = &choice[name];
                    if name.sort() == Sort::Nat && value.sort() != Sort::Nat {
                        range.push(Term::binary(Op::Ge, value.clone(), Term::zero()));
                    }
                    reason.extend((reason.len() > 1).then(|| ", ".into()));
                    reason.extend(self::choice(written, value));
                }
                // What follows from the facts is seldom worth a line, unless it takes several.
                if self
                    .facts
                    .holds(&instance)
                    .is_some_and(|it| it.count_ones() <= 1)
                {
                    continue;
                }
                let answers = Vec::from_iter(range.iter().map(|it| self.facts.decide(it)));
                if answers.iter().flatten().any(|(holds, _)| !holds) {
                    continue;
                }
                match answers.iter().position(Option::is_none) {
                    Some(open) => doubts.push((range[open].clone(), instance)),
                    None => {
                        let uses = answers.iter().flatten().fold(0, |all, it| all | it.1);
                        self.note(Move::Fact, &instance, reason, uses).about(place);
                    }
                }
            }
        }
    }

    /// Values that may make the goal's body true, if the goal says that one exists.
    pub fn witnesses(&self) -> Vec<Term> {
        let (Head::Exists(hint), [body]) = self.goal.view() else {
            return Vec::new();
        };
        let name = hint.0.respelt("#");
        let mut values = matches(&name, &body.open(&Term::var(&name)), &self.atoms(true));
        values.truncate(MOST_WITNESSES);
        let next = values.first().map(|it| moved(it, 1));
        values.extend(next.into_iter().chain([Term::zero()]));
        values.retain(|it| it.sort() <= name.sort());
        distinct(values)
    }

    /// The condition whose cases are most likely to help.
    pub fn best_doubt(&mut self, of_laws: Vec<Term>, mut of_ranges: Vec<Doubt>) -> Option<Term> {
        of_ranges.retain(|it| self.facts.decide(&it.0).is_none());
        let settles = |(condition, gain): &&Doubt| {
            let mut facts = self.facts.clone();
            facts.add(&Term::conjunction([condition.clone(), gain.clone()]));
            facts.holds(&self.goal).or(facts.linear.conflict).is_some()
        };
        let mut doubts = Vec::from_iter(of_ranges.iter().find(settles).map(|it| it.0.clone()));
        for (_, fact) in self.facts.live() {
            for clause in clauses(&fact) {
                if clause.iter().all(|it| self.facts.holds(it).is_none()) {
                    doubts.extend(clause);
                }
            }
        }
        doubts.extend(of_laws);
        doubts.extend(of_ranges.into_iter().map(|it| it.0));
        // Entries that differ stand at different places.
        let entries = self.atoms(true);
        for (place, first) in entries.iter().enumerate() {
            for second in &entries[..place] {
                if let [
                    (Head::Select, [array, index]),
                    (Head::Select, [same, other]),
                ] = [first.view(), second.view()]
                    && array == same
                    && self.differ(first, second)
                {
                    doubts.push(index.equals(other));
                }
            }
        }
        let terms = self.facts.live().into_iter().map(|it| it.1);
        for term in [self.goal.clone()].into_iter().chain(terms) {
            let mut differences = term.subterms(&is_difference);
            differences.arrange_by(|it| it.args().iter().any(|it| it.size() > 1));
            for difference in differences {
                let [left, right] = [0, 1].map(|place| difference.args()[place].clone());
                doubts.push(Term::binary(Op::Ge, left, right));
            }
        }
        doubts
            .into_iter()
            .find(|it| self.facts.decide(it).is_none())
    }

    /// Notes the equations that two opposite bounds give.
    pub fn tighten(&mut self) {
        let mut facts = self.facts.live();
        facts.arrange_by(|it| matches!(it.1.head(), Head::Op(Op::Lt | Op::Gt)));
        for (_, fact) in facts {
            let equation = match comparison(&fact) {
                Some((Op::Le | Op::Ge, left, right)) => left.equals(right),
                Some((Op::Lt, low, high) | (Op::Gt, high, low)) => match high.as_var() {
                    None if low.as_var().is_some() => low.equals(&moved(high, -1)),
                    _ => high.equals(&moved(low, 1)),
                },
                _ => continue,
            };
            let (all, found) = (self.facts.all(), self.facts.holds(&equation));
            let is_stated = |uses: Uses| {
                (all.iter()).any(|(place, it)| *place == uses && *it.head() == Head::Op(Op::Eq))
            };
            if let Some(uses) = found.filter(|uses| *uses != 0 && !is_stated(*uses)) {
                self.note(Move::Fact, &equation, text!["arithmetic"], uses);
            }
        }
    }

    fn differ(&self, first: &Term, second: &Term) -> bool {
        let mut facts = self.facts.clone();
        for (_, fact) in self.facts.live() {
            let alike = fact.replace(|it| (it == first).then(|| second.clone()));
            if alike != fact {
                facts.add(&alike);
            }
        }
        facts.linear.conflict.is_some()
    }

    fn atoms(&self, is_wide: bool) -> Vec<Term> {
        let mut atoms = self.goal.subterms(&is_atom);
        if is_wide || atoms.is_empty() {
            let facts = self.facts.live().into_iter().rev();
            atoms.extend(facts.flat_map(|it| it.1.subterms(&is_atom)));
        }
        distinct(atoms)
    }
}

/// Says which value a bound variable is given.
pub(super) fn choice(variable: &Name, value: &Term) -> Text {
    match value.as_var() == Some(variable) {
        true => text!["this ", value],
        false => text![&Term::var(variable).equals(value)],
    }
}

/// The choices that a fact leaves: in each list, some claim holds.
fn clauses(fact: &Term) -> Vec<Vec<Term>> {
    match fact.as_binary() {
        Some((Op::Or | Op::Implies, ..)) => vec![alternatives(fact)],
        Some((Op::Iff, left, right)) => vec![
            vec![negation(left), right.clone()],
            vec![left.clone(), negation(right)],
        ],
        _ => Vec::new(),
    }
}

/// The values of a variable for which some atom of the body has the index of one of these.
fn matches(name: &Name, body: &Term, atoms: &[Term]) -> Vec<Term> {
    let variable = Term::var(name);
    let is_open = |it: &Name| it.as_str().contains('#');
    let mut values = Vec::new();
    for pattern in body.subterms(&is_atom) {
        for atom in atoms.iter().filter(|it| it.head() == pattern.head()) {
            if *atom.head() == Head::Select
                && unwritten(&atom.args()[0]) != unwritten(&pattern.args()[0])
            {
                continue;
            }
            for (index, known) in pattern.args().iter().zip(atom.args()) {
                if *index == variable && !known.has_loose_variables() {
                    values.push(known.clone());
                    continue;
                }
                let index = Polynomial::from_term_signed(index);
                let (factor, rest) = index.divide(&Monomial::atom(variable.clone()));
                let value = &(&Polynomial::from_term_signed(known) - &rest) * &factor;
                let numbers = match name.sort() {
                    Sort::Nat => Numbers::Naturals,
                    _ => Numbers::Integers,
                };
                let value = value.to_term_in(numbers);
                if &factor * &factor == Polynomial::one()
                    && !value.has_loose_variables()
                    && !value.free_variables().iter().any(is_open)
                {
                    values.push(value);
                }
            }
        }
    }
    distinct(values)
}
