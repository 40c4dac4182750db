//! What call-by-name evaluation of an open term needs next.

use super::Rules;
use crate::term::{Head, Natural, Term};

/// The next move of driving.
pub(crate) enum Focus {
    /// A constructor or a λ.
    Value,
    /// A variable, an application of one, or a quantifier: nothing can unfold it.
    Neutral,
    /// Evaluation waits for the constructor of this neutral subterm.
    Inspect(Term, Sort),
    /// Evaluation replaces this subterm.
    Step { redex: Term, result: Term },
}

/// The two data types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Natural,
    Truth,
}

/// Splits a term into its context and its redex. An operator or a function that inspects its
/// arguments stays folded until they are constructors, so configurations stay readable.
pub(crate) fn focus(term: &Term, rules: &Rules) -> Focus {
    let step = |result| Focus::Step {
        redex: term.clone(),
        result,
    };
    match term.view() {
        (Head::Num(_) | Head::Bool(_) | Head::Succ | Head::Lambda(_), _) => Focus::Value,
        (Head::If | Head::Case(_), [subject, ..]) => match select(term, subject) {
            Some(branch) => step(branch),
            None => inspect(term, rules),
        },
        (Head::Apply, [function, argument]) => match function.view() {
            (Head::Lambda(_), [body]) => step(body.open(argument)),
            _ => focus(function, rules),
        },
        (head, args) => {
            let Some(definition) = rules.get(head) else {
                return Focus::Neutral;
            };
            let mut body = definition.unfold(args);
            let mut inputs = args.to_vec();
            while let Some(subject) = scrutinee(&body).filter(|it| inputs.contains(it)) {
                inputs.extend(predecessor(subject));
                match select(&body, subject) {
                    Some(branch) if !inputs.contains(&branch) => body = branch,
                    Some(branch) => return step(branch),
                    None => return inspect(&body, rules),
                }
            }
            step(body)
        }
    }
}

fn inspect(case: &Term, rules: &Rules) -> Focus {
    let subject = &case.args()[0];
    let sort = match case.head() {
        Head::If => Sort::Truth,
        _ => Sort::Natural,
    };
    match focus(subject, rules) {
        Focus::Neutral => Focus::Inspect(subject.clone(), sort),
        focus => focus,
    }
}

/// What an `IF` or a `CASE` inspects.
pub(crate) fn scrutinee(term: &Term) -> Option<&Term> {
    matches!(term.head(), Head::If | Head::Case(_)).then(|| &term.args()[0])
}

/// The branch of an `IF` or a `CASE` that this value of its scrutinee selects.
pub(super) fn select(case: &Term, value: &Term) -> Option<Term> {
    match (case.view(), value.head()) {
        ((Head::If, [_, then, _]), Head::Bool(true)) => Some(then.clone()),
        ((Head::If, [_, _, otherwise]), Head::Bool(false)) => Some(otherwise.clone()),
        ((Head::Case(_), [_, zero, _]), Head::Num(value)) if value.is_zero() => Some(zero.clone()),
        ((Head::Case(_), [_, _, successor]), _) => Some(successor.open(&predecessor(value)?)),
        _ => None,
    }
}

/// What a successor or a positive numeral is the successor of.
pub(crate) fn predecessor(term: &Term) -> Option<Term> {
    match term.view() {
        (Head::Succ, [inner]) => Some(inner.clone()),
        (Head::Num(value), _) if !value.is_zero() => Some(Term::num(value - Natural::ONE)),
        _ => None,
    }
}
