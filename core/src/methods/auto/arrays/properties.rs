//! Properties of one index, read off the assertions, the tests and the stores of the program.

use super::Source;
use super::formulas::{Quantified, entries, implication, opposite, reads, replaced, same};
use super::scene::Scene;
use crate::arithmetic::Polynomial;
use crate::methods::auto::facts::{LoopFacts, Recall};
use crate::methods::shapes::{as_comparison, atoms, tidy};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::term::{Head, Op, Substitution, Term};

const MOST_PROPERTIES: usize = 160;
const MOST_NUMERALS: usize = 4;
const MOST_EXCHANGED: usize = 4;
const LARGEST_PROPERTY: u64 = 70;

/// A formula about the scene's index.
pub(super) struct Property {
    pub term: Term,
    pub source: Source,
    /// Whether it is worth saying that some entry has it.
    pub is_sought: bool,
    /// What the index must satisfy for the formula to make sense.
    pub domain: Vec<Term>,
}

/// One way through a loop's body, over the values at its head.
pub(super) struct Turn {
    pub tests: Vec<Term>,
    pub values: Substitution,
}

impl Property {
    pub fn new(term: Term, source: Source) -> Property {
        Property {
            term,
            source,
            is_sought: false,
            domain: Vec::new(),
        }
    }
}

impl Scene<'_, '_> {
    pub(super) fn properties(&self) -> Vec<Property> {
        let mut found = Vec::new();
        for assertion in &self.assertions {
            self.asked(assertion, &mut found);
        }
        self.untouched(&mut found);
        self.with_numerals(&mut found);
        if self.is_guarded {
            self.with_other_variables(&mut found);
        }
        let mut loops = Vec::from_iter(&self.facts.loops);
        loops.arrange_by(|other| other.each.index.abs_diff(self.here.each.index));
        for other in loops.into_iter().take(12) {
            let turns = self.turns(other);
            self.tested(other, &turns, &mut found);
            for turn in &turns {
                self.stored(turn, &mut found);
            }
        }
        found.arrange_by(|property| property.source);
        let sought: Set<Term> = found
            .iter()
            .filter(|it| it.is_sought)
            .map(|it| it.term.clone())
            .collect();
        let mut seen = Set::new();
        found.retain_mut(|property| {
            let term = &property.term;
            property.is_sought = sought.contains(term);
            let is_idle = term
                .as_binary()
                .is_some_and(|(_, left, right)| left == right);
            let mirrored = term.as_binary().and_then(|(op, left, right)| {
                Some(Term::binary(op.mirrored()?, right.clone(), left.clone()))
            });
            !is_idle
                && term.size() <= LARGEST_PROPERTY
                && term.mentions(&self.bound[0])
                && self.knows(term)
                && mirrored.is_none_or(|it| !seen.contains(&it))
                && seen.insert(term.clone())
        });
        found.truncate(MOST_PROPERTIES);
        found
    }

    /// The ways through a loop's body, without what the assertions on them add.
    pub(super) fn turns(&self, other: &LoopFacts) -> Vec<Turn> {
        let clauses = &self.facts.clauses;
        let asserted = clauses.iter().filter(|it| it.target_loop().is_none());
        let asserted: Set<Term> = asserted
            .flat_map(|it| it.obligation.goal.conjuncts())
            .collect();
        let _ = self.proposer.budget.spend(4 * clauses.len() as u64);
        let guard = other.each.guard.conjuncts();
        let mut seen = Set::new();
        let turns = other.turns(clauses).map(|(clause, visit)| {
            let facts = Vec::from_iter(clause.facts_after(visit).cloned());
            let recall = Recall::new(other.variables(), &visit.values).with_equations(&facts);
            let tests = facts.iter().filter(|fact| !asserted.contains(fact));
            let tests = tests.filter_map(|fact| recall.term(fact));
            let is_test = |fact: &Term| {
                !guard.contains(fact)
                    && fact
                        .as_binary()
                        .is_none_or(|(_, left, right)| left != right)
            };
            let value = |name| recall.term(&Term::var(name).substitute(&clause.obligation.after));
            Turn {
                tests: tests.filter(is_test).map(|it| tidy(&it)).collect(),
                values: (other.moving.iter())
                    .filter_map(|name| Some((name.clone(), tidy(&value(name)?))))
                    .collect(),
            }
        });
        turns
            .filter(|turn| seen.insert((turn.tests.clone(), turn.values.clone())))
            .collect()
    }

    /// What a formula about some entries says of an arbitrary one: with the scene's index for a
    /// variable of the places that it reads, or for such a place.
    pub(super) fn generalised(&self, formula: &Term) -> Vec<Term> {
        let (index, mut found) = (self.index(), Vec::new());
        let mut places = Vec::from_iter(entries(formula).iter().map(|it| it.args()[1].clone()));
        let calls = formula.subterms(&|part| matches!(part.head(), Head::Call(_)));
        places.extend(
            calls
                .iter()
                .flat_map(Term::args)
                .filter(|it| self.is_index(it))
                .cloned(),
        );
        for place in distinct(places) {
            let names = place.free_variables();
            for name in names.iter().filter(|name| name.sort().is_number()) {
                let variable = Term::var(name);
                let offset =
                    &Polynomial::from_term_signed(&place) - &Polynomial::atom(variable.clone());
                if let Some(offset) = offset.as_constant() {
                    found.push(replaced(formula, &variable, &self.plus(&index, -offset)));
                } else if self.facts.loops.iter().any(|it| it.moves(&variable)) {
                    found.push(replaced(formula, &variable, &index));
                }
            }
            if !names.is_empty() {
                let read = |part: &Term| match part.view() {
                    (Head::Select, [array, at]) if *at == place => {
                        Some(Term::select(array.clone(), index.clone()))
                    }
                    _ => None,
                };
                found.push(formula.replace(read));
            }
        }
        distinct(found)
    }

    fn asked(&self, assertion: &Term, found: &mut Vec<Property>) {
        let mut add = |term: &Term, is_sought| {
            found.push(Property {
                is_sought,
                ..Property::new(term.clone(), Source::Asked)
            })
        };
        let is_quantifier = |part: &Term| matches!(part.head(), Head::All(_) | Head::Exists(_));
        let quantifiers = assertion.subterms(&is_quantifier);
        if quantifiers.is_empty() {
            self.generalised(assertion)
                .iter()
                .for_each(|it| add(it, false));
        }
        for quantifier in quantifiers {
            let mut names = self.bound[..2].to_vec();
            for _ in 0..2 {
                let Some(mut opened) = Quantified::open(&quantifier, &names) else {
                    break;
                };
                names.reverse();
                opened.variables.retain(|name| *name != self.bound[0]);
                let whole = opened.close();
                opened.guards.retain(|guard| guard.mentions(&self.bound[1]));
                let property = opened.close();
                for part in property.conjuncts().iter().chain([&property]) {
                    add(part, !opened.is_universal);
                }
                add(&opposite(&property), opened.is_universal && self.is_guarded);
                // An index may run past the end of the range that is asked for.
                if self.is_guarded {
                    add(
                        &if opened.is_universal {
                            whole
                        } else {
                            opposite(&whole)
                        },
                        false,
                    );
                }
            }
        }
    }

    /// An entry against the numerals that the program compares entries with, or stores.
    fn with_numerals(&self, found: &mut Vec<Property>) {
        let mut numerals = Vec::new();
        for term in &self.facts.terms {
            term.visit(|part| match part.view() {
                (Head::Store, [.., value]) => numerals.push(value.clone()),
                (Head::Op(op), sides) if op.is_relation() && reads(part) => {
                    numerals.extend_from_slice(sides)
                }
                _ => {}
            });
        }
        numerals.retain(|it| it.as_integer().is_some());
        let numerals = distinct(numerals);
        for array in self.arrays().iter().filter(|it| self.here.moves(it)) {
            let entry = Term::select(array.clone(), self.index());
            for numeral in numerals
                .iter()
                .take(MOST_NUMERALS)
                .filter(|_| entry.sort().is_number())
            {
                found.push(Property::new(entry.equals(numeral), Source::Fitted));
                if self.is_guarded {
                    self.compared(&entry.equals(numeral), found);
                }
            }
        }
    }

    /// What is asked of one variable may so far hold of it or of another. What is asked of all
    /// pairs of indices may hold of another variable, for the pairs that end at a cursor.
    fn with_other_variables(&self, found: &mut Vec<Property>) {
        let mut moving = self.scalars();
        moving.retain(|it| it.sort().is_number() && self.here.moves(it));
        moving.truncate(MOST_EXCHANGED);
        let asked = found.iter().filter(|it| it.source == Source::Asked);
        for (term, is_sought) in Vec::from_iter(asked.map(|it| (it.term.clone(), it.is_sought))) {
            let pairs = Quantified::open(&term, &self.bound[1..2]);
            for own in moving.iter().filter(|own| term.contains(|it| it == *own)) {
                for other in moving
                    .iter()
                    .filter(|it| *it != own && self.is_index(it) == self.is_index(own))
                {
                    let Some(pairs) = &pairs else {
                        let either =
                            Term::binary(Op::Or, term.clone(), replaced(&term, own, other));
                        found.push(Property::new(either, Source::Held));
                        continue;
                    };
                    for cursor in self.cursors().iter().take(3) {
                        let term = replaced(&pairs.body.assign(&self.bound[1], cursor), own, other);
                        found.push(Property {
                            is_sought,
                            domain: pairs
                                .guards
                                .iter()
                                .map(|it| it.assign(&self.bound[1], cursor))
                                .collect(),
                            ..Property::new(term, Source::Held)
                        });
                    }
                }
            }
        }
    }

    fn untouched(&self, found: &mut Vec<Property>) {
        let arrays = self.arrays();
        for array in arrays.iter().filter(|it| self.here.moves(it)) {
            for other in arrays
                .iter()
                .filter(|it| *it != array && it.sort() == array.sort())
            {
                let is_old = other.as_var().and_then(|it| it.as_old()).as_ref() == array.as_var();
                let [mine, theirs] =
                    [array, other].map(|it| Term::select(it.clone(), self.index()));
                let source = if is_old {
                    Source::Untouched
                } else {
                    Source::Stored
                };
                found.push(Property::new(same(&mine, &theirs), source));
            }
        }
    }

    fn tested(&self, other: &LoopFacts, turns: &[Turn], found: &mut Vec<Property>) {
        let mut tests = other.each.guard.conjuncts();
        other.each.body.visit(&mut |statement| {
            if let StatementKind::If { condition, .. } = &statement.kind {
                tests.push(condition.clone());
            }
        });
        for turn in turns {
            tests.extend(turn.tests.iter().cloned());
            for (name, value) in turn.values.iter().filter(|it| reads(it.1)) {
                let choices = value.subterms(&|part| *part.head() == Head::If);
                tests.extend(choices.iter().map(|choice| choice.args()[0].clone()));
                if !name.sort().is_array() && !name.sort().is_number() {
                    tests.push(value.clone());
                }
                for entry in entries(value)
                    .iter()
                    .filter(|it| name.sort().is_number() && it.sort().is_number())
                {
                    let held = Term::var(name).equals(entry);
                    let is_copy =
                        entry == value || matches!(value.head(), Head::If | Head::Call(_));
                    for term in self.generalised(&held).into_iter().filter(|_| is_copy) {
                        self.compared(&term, found);
                        found.push(Property {
                            is_sought: true,
                            ..Property::new(term, Source::Held)
                        });
                    }
                }
            }
        }
        tests.extend(Vec::from_iter(tests.iter().flat_map(atoms)));
        for test in distinct(tests)
            .iter()
            .filter(|it| reads(it) && it.size() <= LARGEST_PROPERTY)
        {
            for term in self.generalised(test) {
                self.compared(&term, found);
                for term in [term.negated(), term] {
                    found.push(Property {
                        is_sought: self.is_guarded,
                        ..Property::new(term, Source::Tested)
                    });
                }
            }
        }
    }

    fn compared(&self, test: &Term, found: &mut Vec<Property>) {
        if let Some((_, left, right)) = as_comparison(test) {
            for op in [Op::Le, Op::Ge, Op::Lt, Op::Gt, Op::Eq] {
                let term = Term::binary(op, left.clone(), right.clone());
                found.push(Property::new(term, Source::Compared));
            }
        }
    }

    /// Each store as an equation. What it read of its own array has since been overwritten, or has not.
    fn stored(&self, turn: &Turn, found: &mut Vec<Property>) {
        for (name, mut value) in turn.values.iter().filter(|it| it.0.sort().is_array()) {
            let (array, old) = (Term::var(name), Term::var(&name.old()));
            while let (Head::Store, [inner, place, stored]) = value.view() {
                value = inner;
                // An entry that a test moves about follows no rule.
                if *stored.head() == Head::Select
                    && stored.mentions(name)
                    && turn.tests.iter().any(reads)
                {
                    continue;
                }
                let target = Term::select(array.clone(), place.clone());
                let former = Term::select(old.clone(), place.clone());
                for (before, after) in [(&target, &former), (&array, &old), (&array, &array)] {
                    let equation = same(&target, &replaced(stored, before, after));
                    let tests = turn.tests.iter().map(|test| replaced(test, before, after));
                    let guarded = implication(tests.collect(), equation.clone());
                    for term in [equation, guarded]
                        .iter()
                        .flat_map(|it| self.generalised(it))
                    {
                        found.push(Property::new(term, Source::Stored));
                    }
                }
            }
        }
    }
}
