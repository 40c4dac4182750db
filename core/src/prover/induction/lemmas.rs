//! The lemmas that have been proved about the user's functions, and their use.

use super::sequent::{Sequent, calls};
use crate::budget::Budget;
use crate::distiller::{Process, Rules, is_unwieldy};
use crate::generalisation::instance;
use crate::prelude::*;
use crate::prover::Prover;
use crate::prover::limits::STEPS_FOR_RULES;
use crate::term::{Definition, Head, Name, Op, Sort, Substitution, Term};
use core::cell::{OnceCell, RefCell};

/// The most recursive functions that are studied, and the most calls of one that are paired.
const MOST_FUNCTIONS: usize = 16;
const MOST_PAIRED: usize = 5;

/// What a prover has learnt about its definitions.
#[derive(Default)]
pub(crate) struct Lemmas {
    groundwork: OnceCell<Groundwork>,
    proved: RefCell<Vec<Rc<Lemma>>>,
}

impl Lemmas {
    /// The caller has proved it.
    pub(super) fn add(&self, lemma: Lemma) {
        self.proved.borrow_mut().push(Rc::new(lemma));
    }
}

pub(super) struct Groundwork {
    pub rules: Rules,
    /// The sets of mutually recursive functions, each after those that it calls.
    pub groups: Vec<Vec<Name>>,
}

/// A statement that has been proved for all values of its variables.
pub(crate) struct Lemma {
    pub statement: Term,
    pub process: Process,
    /// The calls that it is about. Their arguments are distinct variables.
    pub(super) subjects: Vec<Term>,
}

/// An equal term, in which each call that has a closed form is replaced by it.
pub(crate) fn closed_forms(prover: &Prover, term: &Term) -> Term {
    fn rewrite(term: &Term, prover: &Prover) -> Term {
        let term = term.map_args(|arg| rewrite(arg, prover));
        let Head::Call(function) = term.head() else {
            return term;
        };
        let closed = about(prover, function)
            .iter()
            .find_map(|lemma| lemma.closed_form(prover, &term));
        closed.filter(|it| !is_unwieldy(it)).unwrap_or(term)
    }
    if prover.definitions().is_empty() || is_unwieldy(term) {
        return term.clone();
    }
    Some(rewrite(term, prover))
        .filter(|it| !is_unwieldy(it))
        .unwrap_or(term.clone())
}

/// What the lemmas say of these calls.
pub(crate) fn facts(prover: &Prover, calls: &[Term]) -> Vec<Term> {
    let mut facts = Vec::new();
    for call in calls {
        let Head::Call(function) = call.head() else {
            continue;
        };
        for lemma in about(prover, function) {
            let others = calls
                .iter()
                .filter(|other| other.head() == call.head() && *other != call);
            match lemma.subjects.len() {
                1 => facts.extend(lemma.instance(prover, &[call])),
                _ => facts.extend(
                    others
                        .take(MOST_PAIRED)
                        .filter_map(|other| lemma.instance(prover, &[call, other])),
                ),
            }
        }
    }
    facts
}

/// The conditional equations that tie one call to others, such as those for a step of subtraction.
pub(super) fn links(prover: &Prover, call: &Term, others: &[Term]) -> Vec<Term> {
    let Head::Call(function) = call.head() else {
        return Vec::new();
    };
    let mut links = Vec::new();
    for lemma in about(prover, function) {
        let is_equation = *Sequent::of(&lemma.statement).goal.head() == Head::Op(Op::Eq);
        if lemma.subjects.len() == 2 && is_equation {
            let others = others.iter().filter(|other| other.head() == call.head());
            let pairs = others
                .take(MOST_PAIRED)
                .flat_map(|other| [[call, other], [other, call]]);
            links.extend(pairs.filter_map(|pair| lemma.instance(prover, &pair)));
        }
    }
    links
}

/// The lemmas about a function that have been proved so far.
pub(super) fn about(prover: &Prover, function: &Name) -> Vec<Rc<Lemma>> {
    if !prover.trusts(function) {
        return Vec::new();
    }
    let is_about = |lemma: &&Rc<Lemma>| *lemma.subjects[0].head() == Head::Call(function.clone());
    let proved = prover.lemmas.proved.borrow();
    proved.iter().filter(is_about).cloned().collect()
}

pub(super) fn groundwork(prover: &Prover) -> &Groundwork {
    prover.lemmas.groundwork.get_or_init(|| {
        let definitions = prover.definitions();
        Groundwork {
            rules: prover.prelude().with(
                &Vec::from_iter(definitions.iter().filter(|_| prover.are_over_naturals)),
                &Budget::new(STEPS_FOR_RULES),
            ),
            groups: groups(prover),
        }
    })
}

/// Two recursive functions call each other just when they reach the same functions.
fn groups(prover: &Prover) -> Vec<Vec<Name>> {
    let definitions = prover.definitions();
    let mut groups: Map<Set<Name>, Vec<&Definition>> = Map::new();
    for definition in definitions.iter().take(8 * MOST_FUNCTIONS) {
        let reached = definitions.reachable_from(&definition.body);
        if reached.contains(&definition.name) {
            groups.entry(reached).or_default().push(definition);
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.arrange_by(|(reached, group)| (reached.len(), group[0].parameters.len()));
    let names =
        |(_, group): (_, Vec<&Definition>)| group.iter().map(|it| it.name.clone()).collect();
    groups.into_iter().take(MOST_FUNCTIONS).map(names).collect()
}

impl Lemma {
    fn instance(&self, prover: &Prover, calls: &[&Term]) -> Option<Term> {
        let mut theta = Substitution::new();
        for (subject, call) in self.subjects.iter().zip(calls) {
            for (name, value) in instance(subject, call, &|_| true)? {
                if *theta.entry(name).or_insert_with(|| value.clone()) != value {
                    return None;
                }
            }
        }
        Some(prover.instance(&self.statement, &theta))
    }

    /// The right side, if the lemma says what its call equals in plainer terms.
    pub(super) fn plain_side(&self) -> Option<&Term> {
        let (Op::Eq | Op::Iff, left, right) = self.statement.as_binary()? else {
            return None;
        };
        let has_numeral = |call: &Term| call.args().iter().any(|arg| arg.as_num().is_some());
        let is_plainer = |call: &Term| call.head() != left.head() || has_numeral(call);
        (self.subjects == [left.clone()] && calls(right).iter().all(is_plainer)).then_some(right)
    }

    pub(super) fn is_closed_form(&self) -> bool {
        self.plain_side().is_some_and(|side| {
            calls(side)
                .iter()
                .all(|call| call.head() != self.subjects[0].head())
        })
    }

    fn closed_form(&self, prover: &Prover, call: &Term) -> Option<Term> {
        let fits =
            |(own, given): (&Term, &Term)| own.sort() != Sort::Nat || prover.is_natural(given);
        (self.subjects[0].args().iter().zip(call.args()).all(fits)).then_some(())?;
        let definition = Definition {
            name: Name::new(""),
            parameters: self.subjects[0].free_variables(),
            body: self.plain_side()?.clone(),
            is_predicate: false,
        };
        Some(definition.unfold(call.args())).filter(|closed| !closed.contains(|part| part == call))
    }
}
