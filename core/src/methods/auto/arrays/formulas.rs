//! Takes quantified formulas apart and puts them together.

use crate::methods::shapes::tidy;
use crate::notation::sorted_between;
use crate::prelude::*;
use crate::term::{Head, Name, Op, Sort, Term};

/// Quantifiers of one kind in a row, opened: `ALL variables. guards => body`, or
/// `EX variables. guards /\ body`.
pub(super) struct Quantified {
    pub is_universal: bool,
    pub variables: Vec<Name>,
    /// The comparisons between indices that bound the variables.
    pub guards: Vec<Term>,
    pub body: Term,
}

impl Quantified {
    /// The variables take the given names, and there are no more of them than names.
    pub fn open(formula: &Term, names: &[Name]) -> Option<Quantified> {
        let is_universal = match formula.head() {
            Head::All(_) => true,
            Head::Exists(_) => false,
            _ => return None,
        };
        let (mut variables, mut guards, mut body) = (Vec::new(), Vec::new(), formula.clone());
        while let (Head::All(hint) | Head::Exists(hint), [inner]) = body.view()
            && matches!(body.head(), Head::All(_)) == is_universal
            && hint.0.sort().is_number()
            && let Some(name) = names.get(variables.len())
        {
            variables.push(name.clone());
            body = inner.open(&Term::var(name));
            let mut others = Vec::new();
            let mut sift = |formula: &Term| {
                for part in formula.conjuncts() {
                    let is_order =
                        matches!(part.head(), Head::Op(Op::Lt | Op::Le | Op::Gt | Op::Ge));
                    match is_order && !reads(&part) {
                        true => guards.push(part),
                        false => others.push(part),
                    }
                }
            };
            if is_universal {
                while let Some((Op::Implies, premise, conclusion)) = body.as_binary() {
                    sift(premise);
                    body = conclusion.clone();
                }
                body = implication(others, body);
            } else {
                sift(&body);
                body = Term::conjunction(others);
            }
        }
        (!variables.is_empty()).then_some(Quantified {
            is_universal,
            variables,
            guards,
            body,
        })
    }

    pub fn close(&self) -> Term {
        let guards = self.guards.iter().cloned();
        let (inner, bind): (_, fn(&Name, &Term) -> Term) = match self.is_universal {
            true => (implication(guards.collect(), self.body.clone()), Term::all),
            false => (
                Term::conjunction(guards.chain(self.body.conjuncts())),
                Term::exists,
            ),
        };
        (self.variables.iter().rev()).fold(inner, |body, name| bind(name, &body))
    }
}

/// `premises => conclusion`, with one arrow.
pub(super) fn implication(mut premises: Vec<Term>, mut conclusion: Term) -> Term {
    if let Some((Op::Implies, premise, rest)) = conclusion.as_binary() {
        premises.extend(premise.conjuncts());
        conclusion = rest.clone();
    }
    match premises.is_empty() {
        true => conclusion,
        false => Term::conjunction(premises).implies(&conclusion),
    }
}

/// The negation, taken inside quantifiers.
pub(super) fn opposite(formula: &Term) -> Term {
    match formula.view() {
        (Head::All(hint), [body]) => Term::new(Head::Exists(hint.clone()), vec![opposite(body)]),
        (Head::Exists(hint), [body]) => Term::new(Head::All(hint.clone()), vec![opposite(body)]),
        (Head::Op(Op::Implies), [premise, conclusion]) => Term::conjunction(
            premise
                .conjuncts()
                .into_iter()
                .chain([opposite(conclusion)]),
        ),
        (Head::Op(Op::And), _) => {
            let (guards, rest): (Vec<Term>, _) =
                (formula.conjuncts().into_iter()).partition(|part| {
                    part.as_binary().is_some_and(|it| it.0.is_relation()) && !reads(part)
                });
            match rest.as_slice() {
                [only] => implication(guards, opposite(only)),
                [] => formula.negated(),
                _ => implication(guards, Term::conjunction(rest).negated()),
            }
        }
        _ => formula.negated(),
    }
}

/// `j < k` for `j + 1 <= k`, and `k <= i` for `k < i + 1`, in the bounds of quantifiers.
pub(super) fn plainly(formula: &Term) -> Term {
    let before = |bound: &Term| match bound.as_binary() {
        Some((Op::Add, base, one)) if *one == Term::one() && !base.has_loose_variables() => {
            Some(base.clone())
        }
        _ => None,
    };
    formula.replace(|part| match part.view() {
        (Head::All(_), _) if is_sorted_figure(part) => Some(part.clone()),
        (Head::Op(Op::Le), [low, index]) if matches!(index.head(), Head::Bound(_)) => {
            Some(Term::binary(Op::Lt, before(low)?, index.clone()))
        }
        (Head::Op(Op::Lt), [index, high]) if matches!(index.head(), Head::Bound(_)) => {
            Some(Term::binary(Op::Le, index.clone(), before(high)?))
        }
        _ => None,
    })
}

/// Whether it is written as `sorted`, which it must go on being.
fn is_sorted_figure(formula: &Term) -> bool {
    let model = sorted_between(formula, formula, formula, Sort::Int);
    let hint = |term: &Term| term.head().binder(0).map(|name| name.to_string());
    hint(formula) == hint(&model)
}

/// The comparison, if the formula orders two entries of one array at quantified places.
pub(super) fn order_of(formula: &Term) -> Option<Op> {
    let (op, left, right) = formula.as_binary()?;
    let is_entry = |side: &Term| *side.head() == Head::Select && side.has_loose_variables();
    let is_order = matches!(op, Op::Lt | Op::Le | Op::Gt | Op::Ge);
    (is_order && is_entry(left) && is_entry(right) && left.args()[0] == right.args()[0])
        .then_some(op)
}

/// Whether the term depends on entries, or may do so through a call.
pub(crate) fn reads(term: &Term) -> bool {
    term.contains(|part| {
        matches!(
            part.head(),
            Head::Select | Head::Call(_) | Head::Permutation
        )
    })
}

/// The reads that stand under no binder of their own.
pub(super) fn entries(term: &Term) -> Vec<Term> {
    term.subterms(&|part| *part.head() == Head::Select && part.args()[0].as_var().is_some())
}

/// Equality of numbers or of truth values.
pub(super) fn same(left: &Term, right: &Term) -> Term {
    match right.as_bool() {
        Some(true) => left.clone(),
        Some(false) => left.negated(),
        None if left.sort().is_number() => left.equals(right),
        None => Term::binary(Op::Iff, left.clone(), right.clone()),
    }
}

pub(super) fn replaced(term: &Term, old: &Term, new: &Term) -> Term {
    tidy(&term.replace(|part| (part == old).then(|| new.clone())))
}
