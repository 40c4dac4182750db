//! What a loop takes over from the code around it: what is known when it is entered, and what the
//! loops that follow it need.

use super::Proposer;
use crate::arithmetic::{Monomial, Polynomial};

use crate::methods::auto::facts::Recall;
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::tidy;
use crate::prelude::*;
use crate::term::{Name, Op, Term};

/// How many of another loop's candidates are passed on.
const MOST_PASSED_ON: usize = 5;
const MOST_COLUMNS: usize = 130;

impl Proposer<'_> {
    /// The best candidates of the enclosing and the following loops, as they stand and as they
    /// read before the code in between.
    pub fn needs_of_other_loops(&mut self) {
        let here = self.here;
        for clause in &self.facts.clauses {
            let Some(other) = clause
                .target_loop()
                .filter(|other| *other != here.each.index)
            else {
                continue;
            };
            if clause
                .visits
                .last()
                .is_none_or(|visit| visit.loop_index != here.each.index)
            {
                continue;
            }
            let line = self.facts.loops[other].each.head.line;
            for fact in self.telling(other) {
                self.offer(
                    fact.clone(),
                    Origin::OtherLoop {
                        line,
                        as_it_stands: true,
                    },
                );
                for guess in self.with_accumulator(&fact) {
                    self.offer(
                        guess,
                        Origin::OtherLoop {
                            line,
                            as_it_stands: false,
                        },
                    );
                }
                if let Some((_, goal)) = here.weakest(clause, &fact) {
                    self.offer(
                        goal,
                        Origin::OtherLoop {
                            line,
                            as_it_stands: false,
                        },
                    );
                }
            }
        }
    }

    /// A fact about a variable's value on entry stays true. Where the present values determine that
    /// value, it becomes a fact about them.
    pub fn facts_on_entry(&mut self, degree: usize) {
        let here = self.here;
        let entry = here.entries(&self.facts.clauses).next();
        let Some(clause) = entry.filter(|_| !here.ghosts.is_empty()) else {
            return;
        };
        let mut values = clause.obligation.after.clone();
        values.extend(here.ghosts.iter().map(|(ghost, name)| {
            (
                ghost.clone(),
                Term::var(name).substitute(&clause.obligation.after),
            )
        }));
        let recall =
            Recall::new(here.fixed.iter().chain(here.ghosts.keys()), &values).with_offsets();
        let is_haunted = |fact: &Term| here.ghosts.keys().any(|ghost| fact.mentions(ghost));
        let hypotheses = clause.hypotheses(|index| self.telling(index));
        let mut known: Vec<Term> = hypotheses
            .iter()
            .filter_map(|fact| recall.term(fact))
            .filter(is_haunted)
            .collect();
        if known.is_empty() || self.budget.spend(20 * hypotheses.len() as u64).is_err() {
            return;
        }
        for (ghost, equation) in self.entry_values(degree) {
            known = known
                .iter()
                .filter_map(|fact| eliminate(fact, &ghost, &equation))
                .collect();
        }
        for fact in known {
            let is_equation = matches!(fact.as_binary(), Some((Op::Eq, ..)));
            self.offer(
                fact,
                if is_equation {
                    Origin::EntryEquation
                } else {
                    Origin::EntryFact
                },
            );
        }
    }

    /// The fact with `sum + x` for `x`, where this loop moves parts of `x` into a sum that starts at 0.
    fn with_accumulator(&self, fact: &Term) -> Vec<Term> {
        let here = self.here;
        let sums = here
            .entry
            .iter()
            .filter(|(name, start)| **start == Term::zero() && !fact.mentions(name));
        let mut guesses = Vec::new();
        for (sum, _) in sums.take(MOST_PASSED_ON) {
            for name in here.ghosts.values().filter(|name| fact.mentions(name)) {
                guesses.push(fact.assign(
                    name,
                    &Term::binary(Op::Add, Term::var(sum), Term::var(name)),
                ));
            }
        }
        guesses
    }

    fn telling(&self, loop_index: usize) -> Vec<Term> {
        let candidates = self.pool.of_loop(loop_index).filter(|candidate| {
            candidate.is_telling() || matches!(candidate.origin, Origin::Quotient(_))
        });
        candidates
            .take(MOST_PASSED_ON)
            .map(|candidate| candidate.term.clone())
            .collect()
    }

    /// For each ghost that the loop's own variables determine, an equation that is linear in it.
    fn entry_values(&self, degree: usize) -> Map<Term, Polynomial> {
        let mut own = Set::new();
        self.here.statement.visit(&mut |statement| {
            own.extend(statement.terms().into_iter().flat_map(Term::free_variables))
        });
        own.extend(self.here.moving.iter().cloned());
        own.extend(self.here.entry.values().flat_map(Term::free_variables));
        let states: Vec<_> = self.states.iter().collect();
        let mut fit = self.fit(&states);
        fit.atoms
            .retain(|(atom, _)| atom.as_var().is_some_and(|name| own.contains(name)));
        let column = |ghost: &Name| self.column(&Term::var(ghost), &states);
        let ghosts: Vec<_> = self.here.ghosts.keys().filter_map(column).collect();
        let mut found = Map::new();
        for degree in 1..=degree {
            fit.up_to(degree, MOST_COLUMNS);
            for ghost in &ghosts {
                if !found.contains_key(&ghost.0) {
                    let equation = fit.with_terms(core::slice::from_ref(ghost), 0).pop();
                    found.extend(equation.map(|equation| (ghost.0.clone(), equation)));
                }
            }
            if found.len() == ghosts.len() {
                break;
            }
        }
        found
    }
}

/// The fact without the ghost, given an equation `factor * ghost + rest = 0` in which the factor is a number.
fn eliminate(fact: &Term, ghost: &Term, equation: &Polynomial) -> Option<Term> {
    let is_haunted = |term: &Term| term.contains(|part| part == ghost);
    if !is_haunted(fact) {
        return Some(fact.clone());
    }
    let (factor, rest) = equation.divide(&Monomial::atom(ghost.clone()));
    if let Some((Op::Eq, left, right)) = fact.as_binary() {
        let difference = &Polynomial::from_term_signed(left) - &Polynomial::from_term_signed(right);
        let (slope, offset) = difference.divide(&Monomial::atom(ghost.clone()));
        if !slope
            .occurrences()
            .chain(offset.occurrences())
            .any(is_haunted)
        {
            return Some(
                (&offset.checked_mul(&factor)? - &slope.checked_mul(&rest)?).to_equation(),
            );
        }
    }
    let value = [
        (Polynomial::one(), -&rest),
        (Polynomial::constant(-1), rest),
    ]
    .into_iter()
    .find(|(sign, _)| *sign == factor)?
    .1;
    Some(tidy(
        &fact.replace(|part| (part == ghost).then(|| value.to_term())),
    ))
}
