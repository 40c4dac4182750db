//! The operations that SMT-LIB lacks, in terms of those that it has.

use crate::prelude::*;
use crate::term::{Aggregate, Definition, Head, Name, Op, Sort, Term};

/// A quotient or remainder of C or Python by the Euclidean ones. Any other term stays as it is.
pub(super) fn euclidean(term: Term) -> Term {
    let Some((op @ (Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod), dividend, divisor)) =
        term.as_binary()
    else {
        return term;
    };
    let own = if op.is_quotient() { Op::Div } else { Op::Mod };
    let plain = Term::binary(own, dividend.clone(), divisor.clone());
    let minus = |term: &Term| Term::negation(term.clone());
    let (sign, mirrored) = match op {
        Op::FloorDiv => (divisor, Term::binary(own, minus(dividend), minus(divisor))),
        Op::FloorMod => (
            divisor,
            minus(&Term::binary(own, minus(dividend), minus(divisor))),
        ),
        _ => (
            dividend,
            minus(&Term::binary(own, minus(dividend), divisor.clone())),
        ),
    };
    match sign.sort() {
        Sort::Nat => plain,
        _ => Term::conditional(
            Term::binary(Op::Ge, sign.clone(), Term::zero()),
            plain,
            mirrored,
        ),
    }
}

/// `^` as a recursive function on numbers of this sort.
pub(super) fn power(name: Name) -> Definition {
    let parameters = ["a", "n"].map(|text| name.respelt(text));
    let [base, exponent] = parameters.each_ref().map(Term::var);
    let (is_last, fewer) = countdown(&exponent);
    let rest = Term::call(&name, vec![base.clone(), fewer]);
    Definition {
        name,
        parameters: parameters.into(),
        body: Term::conditional(is_last, Term::one(), Term::binary(Op::Mul, base, rest)),
        is_predicate: false,
    }
}

/// Whether a number takes the zero branch of a `CASE`, and its predecessor if it does not.
pub(super) fn countdown(number: &Term) -> (Term, Term) {
    let (test, minus) = match number.is_over_naturals() {
        true => (Op::Eq, Op::Monus),
        false => (Op::Le, Op::Sub),
    };
    (
        Term::binary(test, number.clone(), Term::zero()),
        Term::binary(minus, number.clone(), Term::one()),
    )
}

/// A fold as a recursive function of its bounds and of the free variables of its body, which is
/// still under its binder.
pub(super) fn fold(name: Name, aggregate: Aggregate, body: &Term) -> Definition {
    let bounds = ["low", "high"].map(|text| Name::of(text, Sort::Int));
    let [low, high] = bounds.each_ref().map(Term::var);
    let parameters = Vec::from_iter(bounds.into_iter().chain(body.free_variables()));
    let last = Term::binary(Op::Sub, high.clone(), Term::one());
    let mut arguments = Vec::from_iter(parameters.iter().map(Term::var));
    arguments[1] = last.clone();
    let (rest, entry) = (Term::call(&name, arguments), body.open(&last));
    let best = |op| {
        let is_better = Term::binary(op, entry.clone(), rest.clone());
        (
            body.open(&low),
            Term::conditional(is_better, entry.clone(), rest.clone()),
        )
    };
    let (empty, combined) = match aggregate {
        Aggregate::Sum => (
            Term::zero(),
            Term::binary(Op::Add, rest.clone(), entry.clone()),
        ),
        Aggregate::Product => (
            Term::one(),
            Term::binary(Op::Mul, rest.clone(), entry.clone()),
        ),
        Aggregate::Max => best(Op::Gt),
        Aggregate::Min => best(Op::Lt),
    };
    Definition {
        name,
        parameters,
        body: Term::conditional(Term::binary(Op::Le, high, low), empty, combined),
        is_predicate: false,
    }
}

/// The arrays are equally long, and each entry of the first occurs equally often in both.
pub(super) fn permutation(first: &Term, second: &Term, [place, other]: [Name; 2]) -> Term {
    let at = |array: &Term, index: &Name| Term::select(array.clone(), Term::var(index));
    let length = Term::length(first.clone());
    let count = |array: &Term| {
        let is_same = same(at(array, &other), at(first, &place));
        let counted = Term::conditional(is_same, Term::one(), Term::zero());
        Term::fold(
            Aggregate::Sum,
            Term::zero(),
            length.clone(),
            &other,
            &counted,
        )
    };
    let is_inside = Term::var(&place).within(Term::zero(), length.clone());
    Term::conjunction([
        length.equals(&Term::length(second.clone())),
        Term::all(
            &place,
            &is_inside.implies(&count(first).equals(&count(second))),
        ),
    ])
}

/// Two arrays have the same length, and the same entry at every integer.
pub(super) fn same_arrays(first: &Term, second: &Term, index: &Name) -> Term {
    let [mine, theirs] = [first, second].map(|array| entry(array, &Term::var(index)));
    Term::conjunction([
        Term::length(first.clone()).equals(&Term::length(second.clone())),
        Term::all(index, &same(mine, theirs)),
    ])
}

fn same(first: Term, second: Term) -> Term {
    let op = if first.sort() == Sort::Bool {
        Op::Iff
    } else {
        Op::Eq
    };
    Term::binary(op, first, second)
}

/// Whether the array is built on a table whose entries differ, which SMT-LIB has no term for.
pub(super) fn is_tabulated(array: &Term) -> bool {
    match array.view() {
        (Head::Table(_), [_, body]) => body.has_loose_variables(),
        (Head::Store, [inner, ..]) => is_tabulated(inner),
        (Head::If, [_, then, otherwise]) => is_tabulated(then) || is_tabulated(otherwise),
        _ => false,
    }
}

/// `array[index]`, looked up in any table that the array is built on.
pub(super) fn entry(array: &Term, index: &Term) -> Term {
    match array.view() {
        (Head::Table(_), [_, body]) => body.open(index),
        (Head::Store, [inner, place, value]) if is_tabulated(inner) => {
            Term::conditional(index.equals(place), value.clone(), entry(inner, index))
        }
        (Head::If, [condition, then, otherwise]) if is_tabulated(array) => Term::conditional(
            condition.clone(),
            entry(then, index),
            entry(otherwise, index),
        ),
        _ => Term::select(array.clone(), index.clone()),
    }
}
