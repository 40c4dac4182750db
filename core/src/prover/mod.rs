//! Decides whether hypotheses imply a goal, for all values of the free variables.
//!
//! A [`Query`] is encoded as a circuit of polynomial inequalities, and refinement adds true laws
//! until the circuit has no solution or one of its solutions is a real counterexample.

mod answer;
mod cache;
mod confinement;
mod encoding;
mod guards;
pub(crate) mod induction;
mod limits;
mod query;
mod refinement;
mod signs;
mod sketch;
mod slicing;
mod strategy;
mod termination;
#[cfg(test)]
mod tests;

pub(crate) use answer::{Answer, Effort, Technique};
pub(crate) use induction::Law;

use crate::budget::Budget;
use crate::distiller::Rules;
use crate::eval::{self, State, value_in};
use crate::prelude::*;
use crate::term::{Definitions, Head, Integer, Name, Op, Sort, Substitution, Term};
use core::cell::{OnceCell, RefCell};
use dashu_base::Abs;
use limits::STEPS_TO_SHRINK;
use sketch::{Glimpse, glimpse};

/// Proves statements about one set of definitions.
pub(crate) struct Prover {
    definitions: Definitions,
    /// Whether they all speak of naturals alone.
    are_over_naturals: bool,
    recursive: Set<Name>,
    untrusted: Set<Name>,
    lemmas: induction::Lemmas,
    studies: induction::Studies,
    /// Whether a function looks only within the ranges of its arrays, for those that were asked about.
    confined: RefCell<Map<Name, bool>>,
    prelude: OnceCell<Rules>,
    cached: cache::Answers,
}

impl Prover {
    pub fn new(definitions: &Definitions) -> Prover {
        let mut prover = Prover {
            definitions: definitions.clone(),
            are_over_naturals: definitions.iter().all(|found| {
                let parameters = found.parameters.iter().map(Term::var).collect();
                Term::call(&found.name, parameters).is_over_naturals()
                    && found.body.is_over_naturals()
            }),
            recursive: Set::new(),
            lemmas: induction::Lemmas::default(),
            studies: induction::Studies::default(),
            confined: RefCell::default(),
            prelude: OnceCell::new(),
            cached: RefCell::default(),
            untrusted: definitions.iter().map(|found| found.name.clone()).collect(),
        };
        termination::admit_definitions(&mut prover);
        prover
    }

    pub fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    /// The operators' definitions, which are read only once.
    pub fn prelude(&self) -> &Rules {
        self.prelude.get_or_init(Rules::prelude)
    }

    /// The definitions that were not shown to terminate, and those that call one of them.
    pub fn untrusted(&self) -> &Set<Name> {
        &self.untrusted
    }

    /// Whether the function calls itself, directly or through others.
    pub fn is_recursive(&self, function: &Name) -> bool {
        self.recursive.contains(function)
    }

    /// The answer depends on the query, the effort and the budget, and on nothing else. A query
    /// that mentions an untrusted function is never valid.
    pub fn prove(
        &self,
        hypotheses: &[Term],
        goal: &Term,
        effort: Effort,
        budget: &Budget,
    ) -> Answer {
        let terms = || hypotheses.iter().chain([goal]);
        let answer = match glimpse(hypotheses, goal, budget) {
            Glimpse::Valid => Answer::Valid(Technique::linear()),
            Glimpse::Broken(sketch, point)
                if let state = sketch.state(&point)
                    && self.is_broken_by(&state, hypotheses, goal, budget) =>
            {
                return Answer::Invalid(state);
            }
            _ => self.prove_conjuncts(hypotheses, goal, effort, budget),
        };
        match answer {
            Answer::Valid(_) if !self.trusts_all(hypotheses, goal) => Answer::Open,
            Answer::Invalid(found) => {
                let value = |name| value_in(&found, name);
                let names: Vec<Name> = terms().flat_map(Term::free_variables).collect();
                Answer::Invalid(
                    names
                        .iter()
                        .map(|name| (name.clone(), value(name)))
                        .collect(),
                )
            }
            answer => answer,
        }
    }

    /// Whether [`Self::prove`] finds it valid. This spares the work of a counterexample.
    pub fn proves(
        &self,
        hypotheses: &[Term],
        goal: &Term,
        effort: Effort,
        budget: &Budget,
    ) -> bool {
        let is_valid = match glimpse(hypotheses, goal, budget) {
            Glimpse::Valid => true,
            Glimpse::Broken(..) => false,
            Glimpse::Unclear => (self.prove_conjuncts(hypotheses, goal, effort, budget)).is_valid(),
        };
        is_valid && self.trusts_all(hypotheses, goal)
    }

    /// A counterexample no larger than `state`, measured by the sum of the sizes of `names`.
    /// It is a least one where the arithmetic is linear and the budget suffices.
    pub fn shrink(
        &self,
        hypotheses: &[Term],
        goal: &Term,
        mut state: State,
        names: &[Name],
        budget: &Budget,
    ) -> State {
        let Some(total) = Term::chain(Op::Add, names.iter().map(size_of)) else {
            return state;
        };
        let size = |state: &State| {
            let values = names.iter().filter_map(|name| state.get(name));
            values.map(|value| value.to_number().abs()).sum()
        };
        let (mut least, mut most): (Integer, Integer) = (Integer::ZERO, size(&state));
        while least < most && !budget.is_exhausted() {
            let middle = (&least + &most) / 2u8;
            let bound = Term::binary(Op::Le, total.clone(), Term::integer(middle.clone()));
            let bounded = [hypotheses, &[bound]].concat();
            let share = budget.share(STEPS_TO_SHRINK.max(budget.left() / 8));
            match self.prove(&bounded, goal, Effort::Algebra, &share) {
                Answer::Invalid(smaller) => (most, state) = (size(&smaller), smaller),
                Answer::Valid(_) | Answer::Open => least = middle + 1u8,
            }
        }
        state
    }

    /// Whether the term, and all that it can call, speaks of naturals alone. Only such terms are
    /// distilled.
    pub fn is_over_naturals(&self, term: &Term) -> bool {
        self.are_over_naturals && term.is_over_naturals()
    }

    /// Whether a number cannot be negative, whatever its variables hold.
    fn is_natural(&self, term: &Term) -> bool {
        term.sort() != Sort::Int || self.is_over_naturals(term)
    }

    /// The term itself if it is a natural, and else the greater of it and 0.
    fn at_least_zero(&self, term: Term) -> Term {
        match self.is_natural(&term) {
            true => term,
            false => Term::binary(Op::Monus, term, Term::zero()),
        }
    }

    /// Values that may be put for these variables: the given ones, but none below 0 for a natural.
    fn well_sorted(&self, values: Substitution) -> Substitution {
        let fitted = |(name, value): (Name, Term)| match name.sort() {
            Sort::Nat => (name, self.at_least_zero(value)),
            _ => (name, value),
        };
        values.into_iter().map(fitted).collect()
    }

    /// What a statement that holds for all values of its variables says of these.
    fn instance(&self, statement: &Term, values: &Substitution) -> Term {
        let doubtful = values
            .iter()
            .filter(|(name, value)| name.sort() == Sort::Nat && !self.is_natural(value));
        let signs = doubtful.map(|(_, value)| Term::binary(Op::Ge, value.clone(), Term::zero()));
        let instance = statement.substitute(values);
        Term::chain(Op::And, signs).map_or(instance.clone(), |signs| signs.implies(&instance))
    }

    fn is_broken_by(
        &self,
        state: &State,
        hypotheses: &[Term],
        goal: &Term,
        budget: &Budget,
    ) -> bool {
        let truth = |term| eval::truth(term, state, &self.definitions, budget);
        truth(goal) == Ok(false) && hypotheses.iter().all(|term| truth(term) == Ok(true))
    }

    fn trusts_all(&self, hypotheses: &[Term], goal: &Term) -> bool {
        let is_untrusted =
            |term: &Term| matches!(term.head(), Head::Call(name) if !self.trusts(name));
        let mut terms = hypotheses.iter().chain([goal]);
        terms.all(|term| term.is_direct() || !term.contains(is_untrusted))
    }

    fn trusts(&self, function: &Name) -> bool {
        self.definitions.get(function).is_some() && !self.untrusted.contains(function)
    }
}

/// How far a variable's value is from the least of its sort.
fn size_of(name: &Name) -> Term {
    let variable = Term::var(name);
    match name.sort() {
        Sort::Nat | Sort::Bool | Sort::Function => variable,
        Sort::Array(_) => Term::length(variable),
        Sort::Int => {
            let is_negative = Term::binary(Op::Lt, variable.clone(), Term::zero());
            Term::conditional(is_negative, Term::negation(variable.clone()), variable)
        }
    }
}
