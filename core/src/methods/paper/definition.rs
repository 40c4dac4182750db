//! The inductive definition of the generalisation variables.
//!
//! They are not free to take any value. Counting back from the exit they move together: each has a
//! last value, and an earlier value in terms of the state and of the values one iteration later.

use super::state::LoopSearch;
use super::{Attempt, Paper, Variables};
use crate::arithmetic::Polynomial;
use crate::generalisation::instance;
use crate::prelude::*;
use crate::term::{Head, Name, Numbers, Op, Sort, Substitution, Term};

pub(super) struct InductiveDefinition {
    /// The putative invariant, with one unknown for each subject.
    pub template: Term,
    pub subjects: Vec<Subject>,
    /// The paths through the body that some run can take.
    pub turns: Vec<Turn>,
    /// The conjuncts of the putative invariant that stand for the guard, and are not in the template.
    pub guarding: Vec<Term>,
    pub numbers: Numbers,
}

/// A generalisation variable, or the whole factor or summand that holds it. In `y * (z * w)` only
/// `z * w` is sure to be a natural number at the exit, where it is 1.
pub(super) struct Subject {
    pub unknown: Name,
    pub written: Term,
    pub last: Option<Term>,
}

pub(super) struct Turn {
    pub conditions: Vec<Term>,
    /// The assigned variables' values after the body.
    pub after: Substitution,
    /// Each unknown's value before the body. In it, an unknown stands for its value after the body.
    pub earlier: Substitution,
}

impl InductiveDefinition {
    pub fn is_unknown(&self, name: &Name) -> bool {
        self.subjects.iter().any(|subject| subject.unknown == *name)
    }

    pub fn has_unknowns(&self, term: &Term) -> bool {
        term.contains(|part| part.as_var().is_some_and(|name| self.is_unknown(name)))
    }

    /// The term with each unknown written as in the putative invariant.
    pub fn as_written(&self, term: &Term) -> Term {
        let pairs = self
            .subjects
            .iter()
            .map(|subject| (subject.unknown.clone(), subject.written.clone()));
        term.substitute(&pairs.collect())
    }

    /// Puts unknowns into `part` of the putative invariant, given what stands there at the exit.
    fn abstracted(&mut self, part: &Term, at_exit: Option<&Term>, search: &mut LoopSearch) -> Term {
        if !search.variables.occur_in(part) {
            return part.clone();
        }
        if let Some(((op, left, right), at_exit)) = part.as_binary().zip(at_exit) {
            if op == self.numbers.minus() && left == at_exit {
                return Term::binary(
                    op,
                    left.clone(),
                    self.subject(right, Some(Term::zero()), search),
                );
            }
            let (mut operands, mut start) = (part.operands(op), at_exit.operands(op));
            let shared = operands
                .iter()
                .zip(&start)
                .take_while(|(now, then)| now == then)
                .count();
            let has_grown = shared > 0 && operands.len() > start.len();
            if matches!(op, Op::Add | Op::Mul) && has_grown {
                let growth =
                    Term::right_chain(op, operands.split_off(shared)).expect("it has grown");
                let unit = Term::num(u8::from(op == Op::Mul));
                let last = Term::right_chain(op, start.split_off(shared)).unwrap_or(unit);
                operands.push(self.subject(&growth, Some(last), search));
                return Term::right_chain(op, operands).expect("it was just extended");
            }
        }
        let is_relation = |term: &Term| term.as_binary().is_some_and(|(op, ..)| op.is_relation());
        match at_exit {
            Some(at_exit)
                if !part.args().is_empty()
                    && (part.head() == at_exit.head()
                        || is_relation(part) && is_relation(at_exit)) =>
            {
                let pairs = part.args().iter().zip(at_exit.args());
                part.with_args(
                    pairs
                        .map(|(part, at_exit)| self.abstracted(part, Some(at_exit), search))
                        .collect(),
                )
            }
            None if !part.args().is_empty() => {
                part.map_args(|arg| self.abstracted(arg, None, search))
            }
            _ if part.has_loose_variables() => {
                part.map_args(|arg| self.abstracted(arg, None, search))
            }
            _ => self.subject(part, at_exit.cloned(), search),
        }
    }

    fn subject(&mut self, written: &Term, last: Option<Term>, search: &mut LoopSearch) -> Term {
        if let Some(known) = self
            .subjects
            .iter()
            .find(|subject| subject.written == *written)
        {
            return Term::var(&known.unknown);
        }
        let sort = match written.sort() {
            Sort::Int => self.numbers.sort(),
            sort => sort,
        };
        let unknown = search.variables.fresh_of(sort, written, written);
        self.subjects.push(Subject {
            unknown: unknown.clone(),
            written: written.clone(),
            last,
        });
        Term::var(&unknown)
    }

    /// What the unknowns must be for the template to become this assertion.
    fn read_off(&self, assertion: &Term) -> Substitution {
        let mut earlier = Substitution::new();
        for pattern in self
            .template
            .conjuncts()
            .iter()
            .filter(|pattern| self.has_unknowns(pattern))
        {
            let matches =
                |conjunct: &Term| instance(pattern, conjunct, &|name| self.is_unknown(name));
            earlier.extend(
                assertion
                    .conjuncts()
                    .iter()
                    .find_map(matches)
                    .unwrap_or_default(),
            );
        }
        earlier
    }
}

impl Paper<'_, '_> {
    pub(super) fn define(&mut self, search: &mut LoopSearch) -> Attempt<InductiveDefinition> {
        let mut definition = InductiveDefinition {
            template: Term::truth(true),
            subjects: Vec::new(),
            turns: Vec::new(),
            guarding: Vec::new(),
            numbers: self.session.program.numbers,
        };
        let exit: Vec<Term> = (search.exit.conjuncts().iter())
            .map(|conjunct| inclusive(conjunct, definition.numbers))
            .collect();
        // The guard holds before every iteration, so it may survive generalisation; at the exit it is false.
        let guard = self
            .simplifier(search.each)
            .normal_form(&search.guard)
            .conjuncts();
        let mut conjuncts = search.putative.conjuncts();
        let is_open = |name: &Name| search.variables.contains(name);
        let is_guarding = |conjunct: &mut Term| {
            guard
                .iter()
                .any(|part| instance(conjunct, part, &is_open).is_some())
        };
        definition.guarding = conjuncts.extract_if(.., is_guarding).collect();
        let abstracted = conjuncts.iter().map(|conjunct| {
            definition.abstracted(
                conjunct,
                counterpart(conjunct, &exit, &search.variables),
                search,
            )
        });
        definition.template = Term::conjunction(abstracted.collect::<Vec<_>>());
        if definition.subjects.is_empty() {
            return Ok(definition);
        }

        // This pass repeats the search's last one, so it is not shown again.
        let paused = self.session.trace.pause();
        let paths = self.paths(search, &definition.template);
        let simplified = paths.as_ref().map_or(Vec::new(), |paths| {
            self.simplify(search, Some(&search.each.guard), paths)
        });
        self.session.trace.resume(paused);

        for (path, assertion) in paths?.into_iter().zip(simplified) {
            if assertion.as_bool() != Some(false) {
                let earlier = definition.read_off(&assertion);
                definition.turns.push(Turn {
                    conditions: path.conditions,
                    after: path.after,
                    earlier,
                });
            }
        }
        Ok(definition)
    }
}

/// The conjunct at the exit whose variables are most like this one's, among those that it can have
/// grown from.
fn counterpart<'e>(conjunct: &Term, exit: &'e [Term], variables: &Variables) -> Option<&'e Term> {
    let may_be_origin = |other: &Term| {
        let is_alike = other.head() == conjunct.head();
        // A side with nothing generalised has stayed as it was. Only bounds that meet become
        // another relation, an equation, and that moves a side by no more than a constant.
        let is_kept = |(now, then): (&Term, &Term)| {
            let moved =
                || (&Polynomial::from_term(now) - &Polynomial::from_term(then)).as_constant();
            variables.occur_in(now) || moved().is_some_and(|by| !is_alike || by.is_zero())
        };
        (is_alike || *conjunct.head() == Head::Op(Op::Eq))
            && conjunct.args().iter().zip(other.args()).all(is_kept)
    };
    let likeness = |other: &Term| {
        let (shared, own): (Vec<_>, Vec<_>) =
            (other.free_variables().into_iter()).partition(|name| conjunct.mentions(name));
        let is_alike = other.head() == conjunct.head();
        (!shared.is_empty() && may_be_origin(other)).then_some((
            core::cmp::Reverse(own.len()),
            shared.len(),
            is_alike,
        ))
    };
    (exit.iter().rev())
        .filter_map(|other| Some((likeness(other)?, other)))
        .max_by_key(|pair| pair.0)
        .map(|pair| pair.1)
}

/// `x < 3` as `x <= 2`, whose right side is the last value of a counter that falls.
fn inclusive(conjunct: &Term, numbers: Numbers) -> Term {
    match conjunct.as_binary() {
        Some((Op::Lt, left, right))
            if let Some(bound) = right.as_integer()
                && (numbers == Numbers::Integers || !bound.is_zero()) =>
        {
            Term::binary(Op::Le, left.clone(), Term::integer(bound - 1))
        }
        _ => conjunct.clone(),
    }
}
