//! Lemmas about the user's functions. They are guessed from values, and kept only once proved.
//!
//! They depend on the definitions alone, so they are found once, when first needed, in a fixed
//! order and under a budget of their own.

mod as_fold;
mod closed_form;
mod conjectures;
mod fit;

use super::samples;
use super::search::Induction;
use super::sequent::{Sequent, calls};
use crate::budget::Budget;
use crate::distiller::{Process, Rules, is_unwieldy};
use crate::generalisation::instance;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Definition, Head, Name, Op, Sort, Substitution, Term};
use conjectures::{Conjecture, Subject};
use core::cell::{Cell, OnceCell, RefCell};

/// The most steps for all the functions, for one group of them, and for one conjecture.
const ALL_STEPS: u64 = 2_500_000;
const GROUP_STEPS: u64 = 900_000;
const CONJECTURE_STEPS: u64 = 250_000;
/// The most recursive functions that are studied, and the most calls of one that are paired.
const MOST_FUNCTIONS: usize = 16;
const MOST_PAIRED: usize = 5;

/// What a prover has learnt about its definitions.
#[derive(Default)]
pub(crate) struct Lemmas {
    groundwork: OnceCell<Groundwork>,
    /// The groups whose study has begun, by place.
    studied: RefCell<Set<usize>>,
    spent: Cell<u64>,
    proved: RefCell<Vec<Rc<Lemma>>>,
}

pub(super) struct Groundwork {
    pub rules: Rules,
    /// The sets of mutually recursive functions, each after those that it calls.
    groups: Vec<Vec<Name>>,
}

/// A statement that has been proved for all values of its variables.
pub(crate) struct Lemma {
    pub statement: Term,
    pub process: Process,
    /// The calls that it is about. Their arguments are distinct variables.
    subjects: Vec<Term>,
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

/// The lemmas about a function. Those before it in the order are studied first.
pub(crate) fn about(prover: &Prover, function: &Name) -> Vec<Rc<Lemma>> {
    if !prover.is_recursive(function) || prover.untrusted().contains(function) {
        return Vec::new();
    }
    let groups = &groundwork(prover).groups;
    let last = groups.iter().position(|group| group.contains(function));
    for (place, group) in groups
        .iter()
        .enumerate()
        .take(last.map_or(0, |last| last + 1))
    {
        let is_trusted = !prover.untrusted().contains(&group[0]);
        if is_trusted && prover.lemmas.studied.borrow_mut().insert(place) {
            let allowed = GROUP_STEPS.min(ALL_STEPS - prover.lemmas.spent.get());
            let budget = Budget::new(allowed);
            study(prover, group, &groups[..place].concat(), &budget);
            let spent = prover.lemmas.spent.get() + allowed - budget.left();
            prover.lemmas.spent.set(spent.min(ALL_STEPS));
        }
    }
    let is_about = |lemma: &&Rc<Lemma>| *lemma.subjects[0].head() == Head::Call(function.clone());
    prover
        .lemmas
        .proved
        .borrow()
        .iter()
        .filter(is_about)
        .cloned()
        .collect()
}

pub(super) fn groundwork(prover: &Prover) -> &Groundwork {
    prover.lemmas.groundwork.get_or_init(|| {
        let definitions = prover.definitions();
        Groundwork {
            rules: prover.prelude().with(
                &Vec::from_iter(definitions.iter().filter(|_| prover.are_over_naturals)),
                &Budget::new(GROUP_STEPS),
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

fn study(prover: &Prover, group: &[Name], earlier: &[Name], budget: &Budget) {
    if let [only] = group {
        study_as_fold(prover, only, budget);
    }
    let mut relatives = earlier.to_vec();
    relatives.retain(|name| {
        !prover.untrusted().contains(name)
            && !about(prover, name).iter().any(|it| it.is_closed_form())
    });
    let subjects = Subject::of_group(prover, group, budget);
    // These come first, since rewriting an accumulator away would get in the way of their proofs.
    for subject in &subjects {
        keep_first(
            prover,
            subject,
            subject.last_steps().unwrap_or_default(),
            budget,
        );
    }
    let guesses: Vec<_> = subjects
        .iter()
        .map(|subject| subject.definition(&relatives))
        .collect();
    // Functions that call each other need each other's closed forms as hypotheses.
    let together: Vec<Term> = guesses.iter().flatten().cloned().collect();
    let joint = (together.len() > 1)
        .then(|| attempt(prover, &Term::conjunction(together), budget))
        .flatten();
    for (subject, guess) in subjects.iter().zip(guesses) {
        let process = guess
            .as_ref()
            .and_then(|it| joint.clone().or_else(|| attempt(prover, it, budget)));
        if let Some((statement, process)) = guess.zip(process) {
            let is_own = |call: &&Term| call.head() == subject.call.head();
            let is_complete = *statement.head() != Head::Op(Op::Implies)
                && calls(&statement).iter().filter(is_own).count() == 1;
            let subjects = vec![subject.call.clone()];
            keep(
                prover,
                subject,
                Conjecture {
                    statement,
                    subjects,
                },
                process,
                budget,
            );
            if is_complete {
                continue;
            }
        }
        for alternatives in subject.properties() {
            keep_first(prover, subject, alternatives, budget);
        }
    }
}

fn study_as_fold(prover: &Prover, function: &Name, budget: &Budget) -> Option<()> {
    let definitions = prover.definitions();
    let definition = definitions
        .get(function)
        .filter(|it| it.body.has_arrays())?;
    function.sort().is_number().then_some(())?;
    let mut guesses = as_fold::conjectures(definition)?.into_iter();
    let (process, statement) = guesses.find_map(|guess| {
        samples::refute(&guess, definitions, budget)
            .is_none()
            .then_some(())?;
        Some((attempt(prover, &guess, budget)?, guess))
    })?;
    let subjects = vec![Sequent::of(&statement).goal.args()[0].clone()];
    let lemma = Lemma {
        statement,
        process,
        subjects,
    };
    prover.lemmas.proved.borrow_mut().push(Rc::new(lemma));
    Some(())
}

/// Keeps the first of the conjectures that can be proved.
fn keep_first(prover: &Prover, subject: &Subject, conjectures: Vec<Conjecture>, budget: &Budget) {
    for conjecture in conjectures.into_iter().filter(|it| subject.bears_out(it)) {
        if let Some(process) = attempt(prover, &conjecture.statement, budget) {
            return keep(prover, subject, conjecture, process, budget);
        }
    }
}

fn attempt(prover: &Prover, conjecture: &Term, budget: &Budget) -> Option<Process> {
    let share = budget.share(CONJECTURE_STEPS);
    Some(
        Induction::new(prover, &share)
            .prove_directly(conjecture)?
            .process,
    )
}

/// Keeps what was proved, or better what it says for integers that the recursion only carries along.
fn keep(prover: &Prover, subject: &Subject, proved: Conjecture, process: Process, budget: &Budget) {
    let wider = subject.widened(&proved).filter(|it| subject.bears_out(it));
    let wider = wider.and_then(|it| Some((attempt(prover, &it.statement, budget)?, it)));
    let (
        process,
        Conjecture {
            statement,
            subjects,
        },
    ) = wider.unwrap_or((process, proved));
    let lemma = Lemma {
        statement,
        process,
        subjects,
    };
    prover.lemmas.proved.borrow_mut().push(Rc::new(lemma));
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

    fn is_closed_form(&self) -> bool {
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
