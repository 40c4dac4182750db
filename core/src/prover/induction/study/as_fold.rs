//! Guesses the fold that a recursive function over arrays computes.
//!
//! A definition takes entries off one end only. As a fold it can be taken apart at either.

use crate::arithmetic::{Integer, Polynomial};
use crate::prelude::*;
use crate::prover::induction::sequent::{calls, implication};
use crate::term::{Aggregate, Definition, Head, Name, Numbers, Op, Sort, Substitution, Term};

/// What one recursive call does to a parameter.
enum Stride {
    /// It adds this to a number.
    Adds(Integer),
    /// It drops an array's first entry, or its last.
    Drops { is_first: bool },
}

struct Recursion<'a> {
    definition: &'a Definition,
    strides: Vec<(Name, Stride)>,
}

/// Equations for the call on the definition's own parameters, each perhaps with premises.
pub(super) fn conjectures(definition: &Definition) -> Option<Vec<Term>> {
    let is_own = |call: &Term| *call.head() == Head::Call(definition.name.clone());
    let mut recursive = calls(&definition.body);
    recursive.retain(is_own);
    let [call] = &recursive[..] else {
        return None;
    };
    let recursion = Recursion::of(definition, call)?;
    // The tests on the way to the recursion, and what the last of them gives instead.
    let (mut tests, mut step, mut base) = (Vec::new(), &definition.body, None);
    while let (Head::If, [test, then, otherwise]) = step.view()
        && then.contains(is_own) != otherwise.contains(is_own)
    {
        (step, base) = if then.contains(is_own) {
            tests.push(test.clone());
            (then, Some(otherwise))
        } else {
            tests.push(test.negated());
            (otherwise, Some(then))
        };
    }
    let mut conjectures = Vec::new();
    for count in recursion.counts(&tests) {
        for (aggregate, unit) in [(Aggregate::Sum, 0u8), (Aggregate::Product, 1)] {
            let part = step.replace(|part| (part == call).then(|| Term::num(unit)));
            let equation = recursion.equation(aggregate, &part, base?, &count);
            let is_counted = Term::binary(Op::Ge, count.clone(), Term::zero());
            // All but the last test may be a requirement on the arguments.
            for required in [&[], &tests[..tests.len() - 1]] {
                let premises = [required, core::slice::from_ref(&is_counted)].concat();
                conjectures.push(implication(&premises, &equation));
            }
        }
    }
    Some(distinct(conjectures))
}

impl<'a> Recursion<'a> {
    fn of(definition: &'a Definition, call: &Term) -> Option<Self> {
        let mut strides = Vec::new();
        for (parameter, argument) in definition.parameters.iter().zip(call.args()) {
            let own = Term::var(parameter);
            let stride = match argument.view() {
                _ if *argument == own => continue,
                (Head::Table(_), [_, entry]) => {
                    let first = entry.open(&Term::zero());
                    let index = first.args().get(1).map(Polynomial::from_term_signed)?;
                    let is_first = !index.is_zero();
                    Stride::Drops { is_first }
                }
                _ => Stride::Adds(gap(argument, &own).as_constant()?),
            };
            strides.push((parameter.clone(), stride));
        }
        Some(Recursion {
            definition,
            strides,
        })
    }

    /// The parameters after so many calls.
    fn after(&self, count: &Term) -> Substitution {
        let index = Name::of("#index", Sort::Int);
        let later = |(name, stride): &(Name, Stride)| {
            let own = Term::var(name);
            let value = match stride {
                Stride::Adds(step) => {
                    let moved = Term::binary(Op::Mul, Term::integer(step.clone()), count.clone());
                    Term::binary(Op::Add, own, moved)
                }
                Stride::Drops { is_first } => {
                    let length = Term::binary(Op::Sub, Term::length(own.clone()), count.clone());
                    let start = if *is_first { count } else { &Term::zero() };
                    let place = Term::binary(Op::Add, Term::var(&index), start.clone());
                    Term::table(length, &index, &Term::select(own, place))
                }
            };
            (name.clone(), value)
        };
        self.strides.iter().map(later).collect()
    }

    /// Guesses at how many calls follow: the distances in the tests that each call lowers by one.
    fn counts(&self, tests: &[Term]) -> Vec<Term> {
        let fall = |atom: &Term| {
            let subject = atom.args().first().filter(|_| *atom.head() == Head::Length);
            let name = subject.unwrap_or(atom).as_var();
            match self.strides.iter().find(|(own, _)| Some(own) == name) {
                Some((_, Stride::Adds(step))) => -step,
                Some((_, Stride::Drops { .. })) => Integer::ONE,
                None => Integer::ZERO,
            }
        };
        let is_relation = |part: &Term| part.as_binary().is_some_and(|it| it.0.is_relation());
        let mut counts = Vec::new();
        for relation in tests.last().iter().flat_map(|it| it.subterms(&is_relation)) {
            let distance = gap(&relation.args()[0], &relation.args()[1]);
            let slope = distance.evaluate(fall) - distance.constant_part();
            if distance.degree() == 1 && (&slope * &slope).is_one() {
                let count = |extra: u8| distance.scale(&slope).plus(extra);
                counts.extend([0, 1].map(|extra| count(extra).to_term_in(Numbers::Integers)));
            }
        }
        counts
    }

    fn equation(&self, aggregate: Aggregate, part: &Term, base: &Term, count: &Term) -> Term {
        let index =
            Name::of("k", Sort::Int).variant(|name| self.definition.parameters.contains(name));
        let is_rising = self.strides.iter().any(|(_, stride)| match stride {
            Stride::Adds(step) => *step > Integer::ZERO,
            Stride::Drops { is_first } => *is_first,
        });
        // The fold goes up the array, whichever way the recursion goes.
        let calls_before = match is_rising {
            true => Term::var(&index),
            false => gap(count, &Term::var(&index))
                .plus(-1)
                .to_term_in(Numbers::Integers),
        };
        let body = read_through(&part.substitute(&self.after(&calls_before)));
        let fold = Term::fold(aggregate, Term::zero(), count.clone(), &index, &body);
        let op = if aggregate == Aggregate::Sum {
            Op::Add
        } else {
            Op::Mul
        };
        let whole = Term::binary(op, fold, base.substitute(&self.after(count)));
        let parameters = self.definition.parameters.iter().map(Term::var);
        Term::call(&self.definition.name, parameters.collect()).equals(&whole)
    }
}

/// The term with each read of a table replaced by the table's entry.
fn read_through(term: &Term) -> Term {
    let term = term.map_args(read_through);
    match term.view() {
        (Head::Select, [table, index]) if let (Head::Table(_), [_, entry]) = table.view() => {
            entry.open(index)
        }
        _ => term,
    }
}

fn gap(left: &Term, right: &Term) -> Polynomial {
    &Polynomial::from_term_signed(left) - &Polynomial::from_term_signed(right)
}
