//! From a putative invariant to the closed assertions that the checker is offered.

use super::closed_form::{Counter, Solution, Solver};
use super::definition::InductiveDefinition;
use super::state::LoopSearch;
use super::{Attempt, Paper, lost, steps};
use crate::arithmetic::{Integer, Polynomial};
use crate::hoare::Exits;
use crate::methods::Failure;
use crate::prelude::*;
use crate::program::Loop;
use crate::report::text;
use crate::term::{Op, Substitution, Term};

pub(super) struct Forms {
    /// The putative invariant with its variables solved. It speaks of the work still to do.
    pub backward: Term,
    /// Assertions that speak of the work done so far, as people tend to write them.
    pub forward: Vec<Term>,
}

impl Paper<'_, '_> {
    /// Searches for the invariant of a loop with this postcondition, as a search of its own.
    pub(super) fn solve(
        &mut self,
        each: &Loop,
        post: &Term,
        exits: &Exits<Term>,
    ) -> Attempt<Forms> {
        let outer = self.session.trace.begin_search(each);
        let forms = self
            .approximate(each, post, exits)
            .and_then(|search| self.close(search));
        self.session.trace.position = outer;
        forms
    }

    fn close(&mut self, mut search: LoopSearch) -> Attempt<Forms> {
        let each = search.each;
        if let Some((variable, step)) = search
            .lost
            .take()
            .filter(|(name, _)| !search.putative.mentions(name))
        {
            return Err(lost::lost_variable(
                each,
                &variable,
                step,
                &search.putative,
                self.session.program.numbers,
            ));
        }
        let definition = self.define(&mut search)?;
        if definition.subjects.is_empty() {
            return Ok(Forms {
                backward: definition.template,
                forward: Vec::new(),
            });
        }
        let functions = &self.session.program.definitions;
        let solver = Solver {
            definition: &definition,
            guard: &search.guard,
            functions,
            budget: self.budget,
        };
        let counter = Counter::find(&definition, &search.guard);
        let solved = solver.solve(counter.as_ref());
        let entry = &self.entries[each.index];
        let known = solved.as_deref().unwrap_or_default();
        self.session
            .trace
            .record(|| steps::definition(&search, &definition, known, entry, self.session.prover));
        let solutions = solved.map_err(|subject| {
            let is_number = subject.unknown.sort().is_number();
            let reason = text![
                "No closed form was found for ",
                &subject.written,
                " in the putative invariant ",
                &search.putative,
                if is_number {
                    "."
                } else {
                    ": the method solves for numbers only."
                }
            ];
            Failure::new(reason, Some(each.head))
        })?;
        let counter = counter.expect("nothing is solved without a counter");

        let mut forward = Vec::from_iter(stopped_early(&counter, &search.post));
        let backward = match forward.first() {
            Some(first) if solutions.iter().any(|solution| solution.is_remainder) => first.clone(),
            _ => backward(&definition, &counter, &solutions),
        };
        forward.extend(accumulated(
            &definition,
            &counter,
            &solutions,
            entry,
            &search,
        ));
        self.session.trace.record(|| {
            steps::closed_form(
                &search,
                &definition,
                &counter,
                &solutions,
                &backward,
                functions,
            )
        });
        let pair = |solution: &Solution| {
            (
                definition.as_written(&Term::var(&solution.unknown)),
                solution.value.clone(),
            )
        };
        self.session.loops[each.index].solutions = solutions.iter().map(pair).collect();
        Ok(Forms { backward, forward })
    }
}

fn backward(definition: &InductiveDefinition, counter: &Counter, solutions: &[Solution]) -> Term {
    let values: Substitution = solutions
        .iter()
        .map(|it| (it.unknown.clone(), it.value.clone()))
        .collect();
    let close = |conjunct: Term| {
        if conjunct == counter.conjunct {
            return counter.bound.clone();
        }
        let mut fitted = solutions
            .iter()
            .filter(|solution| conjunct.mentions(&solution.unknown));
        let cleared = fitted.find_map(|solution| clear_fraction(&conjunct, solution));
        Some(cleared.unwrap_or(conjunct).substitute(&values))
    };
    Term::conjunction(
        definition
            .template
            .conjuncts()
            .into_iter()
            .filter_map(close),
    )
}

/// The equation with the polynomial put in and multiplied through by its denominator.
fn clear_fraction(conjunct: &Term, solution: &Solution) -> Option<Term> {
    let ((Op::Eq, left, right), (numerator, denominator)) =
        conjunct.as_binary().zip(solution.fraction.as_ref())?
    else {
        return None;
    };
    let unknown = Term::var(&solution.unknown);
    let difference = &Polynomial::from_term(left) - &Polynomial::from_term(right);
    let factor = difference.derivative(&unknown);
    let rest = difference.substitute(|atom| (*atom == unknown).then(Polynomial::zero))?;
    let cleared = (&factor.checked_mul(numerator)? + &rest.scale(denominator)).to_equation();
    (!cleared.mentions(&solution.unknown)).then_some(cleared)
}

/// The postcondition of a loop that ended now: `x <= n /\ y = k ^ x` from `y = k ^ n`.
fn stopped_early(counter: &Counter, post: &Term) -> Option<Term> {
    let is_trivial = |conjunct: &Term| matches!(conjunct.as_binary(), Some((Op::Eq | Op::Le | Op::Ge, left, right)) if left == right);
    let so_far = counter.so_far(post)?;
    let (now, limit) = counter.rising.as_ref()?;
    let started = match limit.as_binary() {
        Some((Op::Add, _, extra)) if extra.as_num().is_some() => {
            Some(Term::binary(Op::Le, extra.clone(), now.clone()))
        }
        _ => None,
    };
    let rest = so_far
        .conjuncts()
        .into_iter()
        .filter(|conjunct| !is_trivial(conjunct));
    Some(Term::conjunction(
        started.into_iter().chain(counter.bound.clone()).chain(rest),
    ))
}

/// Where `s + w` stays the same, `s` is its start value plus what `w` has lost since the start.
fn accumulated(
    definition: &InductiveDefinition,
    counter: &Counter,
    solutions: &[Solution],
    entry: &Substitution,
    search: &LoopSearch,
) -> Option<Term> {
    let mut conjuncts = Vec::from_iter(counter.bound.clone());
    for solution in solutions {
        let (numerator, denominator) = solution
            .fraction
            .clone()
            .unwrap_or_else(|| (Polynomial::from_term_signed(&solution.value), Integer::ONE));
        let mut sums = Vec::new();
        for conjunct in definition
            .template
            .conjuncts()
            .iter()
            .filter(|conjunct| **conjunct != counter.conjunct)
        {
            conjunct.visit(|part| match part.as_binary() {
                Some((Op::Add, sum, rest)) if rest.as_var() == Some(&solution.unknown) => {
                    sums.push(sum.clone())
                }
                _ => {}
            });
        }
        if sums.is_empty() && solution.unknown != counter.unknown {
            return None;
        }
        for sum in sums {
            let now = &Polynomial::from_term(&sum).scale(&denominator) + &numerator;
            let at_entry = now.to_term_in(definition.numbers).substitute(entry);
            if at_entry.mentions_any(&search.assigned) {
                return None;
            }
            conjuncts.push((&now - &Polynomial::from_term_signed(&at_entry)).to_equation());
        }
    }
    counter
        .rising
        .is_some()
        .then(|| Term::conjunction(conjuncts))
}
