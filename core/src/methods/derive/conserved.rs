//! Solves polynomial recurrences, by finding what no turn changes.
//!
//! A turn adds a polynomial to a variable. That is summed by undetermined coefficients: among the
//! monomials whose own changes could cancel it, linear algebra finds a combination that does.

use super::course::Course;
use super::equations::{eliminate, polynomial, put, solve, zero_of};
use super::turns::Turn;
use crate::arithmetic::null_space::{Basis, residue, whole_numbers};
use crate::arithmetic::{Integer, Monomial, Polynomial};
use crate::budget::Budget;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Name, Op, Term};

const MOST_MONOMIALS: usize = 48;
const HIGHEST_DEGREE: usize = 8;
/// Where turns differ and variables are this few, every product of two is allowed.
const FEW_VARIABLES: usize = 4;
const STEPS_PER_PARITY: u64 = 3_000;

/// One turn, on polynomials.
struct Recurrence {
    after: Map<Term, Polynomial>,
    /// Atoms with the values that this turn's conditions give them, in the order of putting in.
    known: Vec<(Term, Polynomial)>,
    /// What else its conditions say is 0.
    zeros: Vec<Polynomial>,
}

struct Solver<'s> {
    course: &'s Course<'s>,
    recurrences: Vec<Recurrence>,
    /// The variables that have a closed form.
    solved: Map<Term, Polynomial>,
    budget: &'s Budget<'s>,
}

/// Polynomials that are 0 on every visit, each with the variable that it was found for.
pub(super) fn conserved(
    course: &Course,
    names: &[Name],
    prover: &Prover,
    budget: &Budget,
) -> Vec<(Name, Polynomial)> {
    let recurrence = |turn| Recurrence::new(course, turn, names, prover, budget);
    let mut solver = Solver {
        course,
        recurrences: course.turns.iter().map(recurrence).collect(),
        solved: Map::new(),
        budget,
    };
    let mut found: Vec<(Name, Polynomial)> = Vec::new();
    let mut helpers = Vec::new();
    for name in in_order(course, names) {
        let subject = Term::var(&name);
        let Some(mut zero) = solver.equation(&subject, &helpers) else {
            helpers.push(subject);
            continue;
        };
        for (other, equation) in &found {
            zero = eliminate(&zero, &Term::var(other), equation).unwrap_or(zero);
        }
        match solve(&zero, &subject) {
            Some(value) => drop(solver.solved.insert(subject, value)),
            None => helpers.push(subject),
        }
        found.extend((!zero.is_zero()).then_some((name, zero)));
    }
    found
}

/// Counters first, and each variable after those that it is made from.
fn in_order(course: &Course, names: &[Name]) -> Vec<Name> {
    let rank = |name: &Name| {
        let mut sources = vec![name.clone()];
        for _ in names {
            let values = (course.turns.iter())
                .flat_map(|turn| sources.iter().filter_map(|it| turn.after.get(it)));
            let more = Vec::from_iter(
                values
                    .flat_map(Term::free_variables)
                    .filter(|it| names.contains(it)),
            );
            sources = distinct([sources, more].concat());
        }
        let stride = course
            .stride(&Term::var(name))
            .and_then(|it| it.as_constant());
        let is_unit = stride.is_some_and(|it| it == Integer::ONE || it == Integer::NEG_ONE);
        (sources.len(), !is_unit, !course.each.guard.mentions(name))
    };
    let mut ranked = Vec::from_iter(names.iter().map(|name| (rank(name), name.clone())));
    ranked.arrange_by(|pair| pair.0);
    ranked.into_iter().map(|pair| pair.1).collect()
}

impl Recurrence {
    fn new(course: &Course, turn: &Turn, names: &[Name], prover: &Prover, budget: &Budget) -> Self {
        let value = |name| (Term::var(name), polynomial(&turn.read(&Term::var(name))));
        let after: Map<Term, Polynomial> = names.iter().map(value).collect();
        let conditions = Vec::from_iter(
            turn.tests
                .iter()
                .chain(&turn.assumed)
                .flat_map(Term::conjuncts),
        );
        let mut zeros = Vec::new();
        for quotient in distinct(after.values().flat_map(Polynomial::occurrences).cloned()) {
            let (modulo, dividend, divisor) = match quotient.as_binary() {
                Some((Op::Div, dividend, divisor)) => (Op::Mod, dividend, divisor),
                Some((Op::Quot, dividend, divisor)) => (Op::Rem, dividend, divisor),
                Some((Op::FloorDiv, dividend, divisor)) => (Op::FloorMod, dividend, divisor),
                _ => continue,
            };
            let mut remainder = Term::binary(modulo, dividend.clone(), divisor.clone());
            if *divisor == Term::num(2u8) {
                let positive = Term::binary(Op::Le, Term::zero(), dividend.clone());
                let known = [&conditions[..], &[positive]].concat();
                let is_it = |parity: &Term| {
                    prover.follows_linearly(
                        &known,
                        &remainder.equals(parity),
                        &budget.share(STEPS_PER_PARITY),
                    )
                };
                remainder = [Term::zero(), Term::one()]
                    .into_iter()
                    .find(is_it)
                    .unwrap_or(remainder);
            }
            let whole = Term::binary(
                Op::Add,
                Term::binary(Op::Mul, divisor.clone(), quotient.clone()),
                remainder,
            );
            zeros.extend(zero_of(&dividend.equals(&whole)));
        }
        zeros.extend(conditions.iter().filter_map(zero_of));
        let mut known: Vec<(Term, Polynomial)> = Vec::new();
        zeros.retain_mut(|zero| {
            *zero = known
                .iter()
                .fold(zero.clone(), |zero, (atom, value)| put(&zero, atom, value));
            let moving = Vec::from_iter(
                zero.occurrences()
                    .filter(|it| it.as_var().is_some() && course.moves(it)),
            );
            let is_inner = zero
                .occurrences()
                .any(|atom| atom.mentions_any(&course.obscure));
            let value = |atom: &&Term| {
                let (factor, rest) = zero.divide(&Monomial::atom((*atom).clone()));
                let factor = factor
                    .as_constant()
                    .filter(|it| it.is_one() || *it == Integer::NEG_ONE)?;
                Some(((*atom).clone(), rest.scale(&-factor)))
            };
            let solved = moving.iter().find_map(value).filter(|_| !is_inner);
            let is_left = solved.is_none();
            known.extend(solved);
            is_left
        });
        Recurrence {
            after,
            known,
            zeros,
        }
    }
}

impl Solver<'_> {
    /// What each turn adds to the monomial.
    fn changes(&self, monomial: &Monomial) -> Option<Vec<Polynomial>> {
        let before = Polynomial::monomial(monomial.clone(), 1);
        let change = |recurrence: &Recurrence| {
            let after = before.substitute(|atom| recurrence.after.get(atom).cloned())?;
            self.reduced(&(&after - &before), recurrence)
        };
        self.recurrences.iter().map(change).collect()
    }

    fn reduced(&self, value: &Polynomial, recurrence: &Recurrence) -> Option<Polynomial> {
        let value = value.substitute(|atom| self.solved.get(atom).cloned())?;
        let value =
            (recurrence.known.iter()).fold(value, |value, (atom, known)| put(&value, atom, known));
        self.budget.spend(20 * value.cost()).ok()?;
        Some(value)
    }

    /// A polynomial in the subject and the helpers that no turn changes, less its start value.
    fn equation(&self, subject: &Term, helpers: &[Term]) -> Option<Polynomial> {
        let mut columns = self.columns(subject, helpers)?;
        columns
            .arrange_by(|(monomial, _)| (monomial.factors().contains(subject), monomial.degree()));
        // A multiple of what a turn's conditions say is 0 may be left over.
        for (place, recurrence) in self.recurrences.iter().enumerate() {
            for zero in &recurrence.zeros {
                let mut changes = vec![Polynomial::zero(); self.recurrences.len()];
                changes[place] = self.reduced(zero, recurrence)?;
                columns.insert(0, (Monomial::one(), changes));
            }
        }
        let mut rows = vec![Polynomial::zero(); self.recurrences.len()];
        for (_, changes) in &columns {
            for (row, change) in rows.iter_mut().zip(changes) {
                *row = &*row + &change.map_coefficients(|_| Integer::ONE);
            }
        }
        let (mut basis, mut independent) = (Basis::default(), Vec::new());
        for (monomial, changes) in columns {
            let entries = rows.iter().zip(&changes).flat_map(|(row, change)| {
                (row.monomials().iter()).map(|(monomial, _)| residue(&change.coefficient(monomial)))
            });
            let column: Vec<u64> = entries.collect();
            self.budget
                .spend(column.len() as u64 * (4 + basis.len() as u64) / 8)
                .ok()?;
            let has_subject = monomial.factors().contains(subject);
            independent.push(monomial);
            match basis.insert(column) {
                None => {}
                Some(weights) if has_subject => {
                    let kept: Polynomial = independent
                        .into_iter()
                        .zip(whole_numbers(&weights)?)
                        .collect();
                    let start =
                        |atom: &Term| Some(polynomial(self.course.start.get(atom.as_var()?)?));
                    return Some((&kept - &kept.substitute(start)?).primitive());
                }
                Some(_) => drop(independent.pop()),
            }
        }
        None
    }

    /// The monomials that may take part, each with its changes. One that a helper's change divides
    /// can be cancelled by the quotient times that helper.
    fn columns(
        &self,
        subject: &Term,
        helpers: &[Term],
    ) -> Option<Vec<(Monomial, Vec<Polynomial>)>> {
        let is_fixed = |atom: &Term| self.course.is_fixed(&Polynomial::atom(atom.clone()));
        let mut steps = Vec::new();
        for helper in helpers.iter().map(|helper| Monomial::atom(helper.clone())) {
            for change in self.changes(&helper)? {
                steps.extend(
                    change
                        .monomials()
                        .iter()
                        .map(|it| (helper.clone(), it.0.clone())),
                );
            }
        }
        let steps = distinct(steps);
        let mut wanted = vec![Monomial::atom(subject.clone())];
        let scales = steps
            .iter()
            .flat_map(|(_, step)| step.factors())
            .filter(|atom| is_fixed(atom));
        wanted.extend(distinct(
            scales.map(|scale| Monomial::new(vec![subject.clone(), scale.clone()])),
        ));
        if self.recurrences.len() > 1 && helpers.len() < FEW_VARIABLES {
            let variables = [helpers, core::slice::from_ref(subject)].concat();
            for (place, first) in variables.iter().enumerate() {
                wanted.extend(
                    variables[..place]
                        .iter()
                        .map(|second| Monomial::new(vec![first.clone(), second.clone()])),
                );
            }
        }
        let (seeds, mut columns) = (wanted.len(), Vec::new());
        let mut highest = 2;
        while let Some(monomial) = wanted.get(columns.len()).cloned() {
            let changes = self.changes(&monomial)?;
            // What an inner loop adds is said by the equation that sums it up.
            let zeros = self
                .recurrences
                .iter()
                .filter(|_| columns.is_empty())
                .flat_map(|it| &it.zeros);
            let reach = Vec::from_iter(changes.iter().chain(zeros));
            if columns.len() < seeds {
                highest = reach
                    .iter()
                    .fold(highest, |most, change| most.max(change.degree() + 1));
            }
            for (row, _) in reach.into_iter().flat_map(Polynomial::monomials) {
                for (helper, step) in steps.iter().filter(|(_, step)| step.divides(row)) {
                    let sum = row.without(step).times(helper);
                    if wanted.len() < MOST_MONOMIALS
                        && sum.degree() <= (highest + 1).min(HIGHEST_DEGREE)
                        && !wanted.contains(&sum)
                        && sum
                            .factors()
                            .iter()
                            .all(|atom| helpers.contains(atom) || is_fixed(atom))
                    {
                        wanted.push(sum);
                    }
                }
            }
            columns.push((monomial, changes));
        }
        Some(columns)
    }
}
