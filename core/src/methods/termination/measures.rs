//! The terms that are tried as components of a variant, in the order in which a person would.

use super::shape::{Shape, gaps, without_constant};
use crate::arithmetic::{Monomial, Polynomial};
use crate::prelude::*;
use crate::term::{Integer, Numbers, Op, Sort, Term};

/// Pairs are formed from this many quantities.
const MOST_PAIRED: usize = 6;
/// How many turns ahead a component may look, to count off a loop's last turns.
const FURTHEST_AHEAD: usize = 6;

/// The kinds of component, plainest first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// How far the guard is from failing, or a variable.
    Gap,
    /// The gaps of other tests, and sums, differences and extremes of two variables.
    Combination,
    /// Whether a test holds, and the speed at which a gap grows.
    Phase,
    /// Whether the loop will go on for some more turns.
    Lookahead,
    /// A gap that counts only where a test holds.
    Piece,
}

pub(super) fn measures(shape: &Shape, kind: Kind, numbers: Numbers) -> Vec<Term> {
    let term = |form: &Polynomial| form.to_term_in(numbers);
    let quantities = Vec::from_iter(shape.quantities().into_iter().map(Polynomial::atom));
    let guards = Vec::from_iter(shape.guards.iter().flat_map(gaps));
    let both_ways = |atom: &Term| [atom.clone(), atom.negated()];
    let conditions = Vec::from_iter(shape.guards.iter().chain(&shape.tests).flat_map(both_ways));
    let mut found = Vec::new();
    match kind {
        Kind::Gap => {
            found.extend(guards.iter().chain(&quantities).map(term));
            let total = (guards.iter()).fold(Polynomial::zero(), |total, gap| &total + gap);
            found.push(term(&total));
            // A remainder that must reach 0 may get there by rising.
            let is_remainder = |part: &Term| part.as_binary().is_some_and(|it| it.0.is_remainder());
            for rest in shape
                .guards
                .iter()
                .flat_map(|it| it.subterms(&is_remainder))
            {
                let divisor = rest.args()[1].clone();
                let missing = Term::binary(numbers.minus(), divisor.clone(), rest.clone());
                found.push(rest.with_args(vec![missing, divisor]));
            }
        }
        Kind::Combination => {
            found.extend(conditions.iter().flat_map(gaps).map(|gap| term(&gap)));
            let paired = &quantities[..quantities.len().min(MOST_PAIRED)];
            let pairs = (0..paired.len())
                .flat_map(|second| (0..second).map(move |first| (&paired[first], &paired[second])));
            for (first, second) in pairs.clone() {
                found.extend(
                    [first + second, first - second, second - first]
                        .iter()
                        .map(term),
                );
            }
            for form in &quantities {
                found.extend([form.plus(1), (-form).plus(1)].iter().map(term));
            }
            for gap in shape.guards.iter().map(gaps) {
                if let [rising, falling] = &gap[..] {
                    let is_rising = rising.to_relation(Op::Gt);
                    found.push(Term::conditional(is_rising, term(rising), term(falling)));
                }
            }
            for (first, second) in pairs {
                let (first, second) = (term(first), term(second));
                for op in [Op::Le, Op::Ge] {
                    let is_first = Term::binary(op, first.clone(), second.clone());
                    found.push(Term::conditional(is_first, first.clone(), second.clone()));
                }
            }
        }
        Kind::Phase => {
            let flags = shape.variables.iter().filter(|it| it.sort() == Sort::Bool);
            let flags = flags.flat_map(|flag| both_ways(&Term::var(flag)));
            found.extend(conditions.iter().cloned().chain(flags).map(indicator));
            let mut forms = guards;
            for _ in 0..2 {
                let speeds = |form: &Polynomial| {
                    Vec::from_iter(shape.successors(form).iter().map(|next| next - form))
                };
                forms = distinct(forms.iter().flat_map(speeds));
                forms.retain(|speed| speed.occurrences().all(|atom| atom.as_var().is_some()));
                forms.truncate(2 * MOST_PAIRED);
                found.extend(forms.iter().map(|speed| term(&speed.plus(1))));
            }
        }
        Kind::Lookahead => {
            let guard = &shape.each.guard;
            let next = |ahead: &Term| shape.before_turn(ahead);
            let ahead = core::iter::successors(Some(guard.clone()), next).take(FURTHEST_AHEAD);
            let mut so_far = Vec::new();
            for guard in ahead {
                so_far.push(guard);
                found.push(indicator(Term::conjunction(so_far.clone())));
            }
        }
        Kind::Piece => {
            let signs = shape.guards.iter().flat_map(gaps);
            let signs = signs.map(|gap| gap.to_relation(Op::Gt));
            let forms = conditions.iter().flat_map(gaps).chain(quantities);
            let forms = distinct(forms.flat_map(|form| [form.plus(1), form]));
            for condition in distinct(conditions.iter().cloned().chain(signs)) {
                found.push(indicator(condition.clone()));
                let piece = |form| Term::conditional(condition.clone(), term(form), Term::zero());
                found.extend(forms.iter().map(piece));
            }
        }
    }
    found.retain(|measure| shape.changes(measure));
    distinct(found)
}

pub(super) fn indicator(condition: Term) -> Term {
    Term::conditional(condition, Term::one(), Term::zero())
}

/// The greater of the measure and 0.
pub(super) fn clamped(measure: &Term) -> Term {
    if measure.sort() == Sort::Nat {
        return measure.clone();
    }
    let is_positive = Term::binary(Op::Gt, measure.clone(), Term::zero());
    Term::conditional(is_positive, measure.clone(), Term::zero())
}

/// Simpler terms that may serve in a measure's place, the simplest first.
pub(super) fn plainer(shape: &Shape, measure: &Term, numbers: Numbers) -> Vec<Term> {
    let form = Polynomial::from_term_signed(measure);
    let is_moving = |(monomial, _): &&(Monomial<Term>, Integer)| {
        monomial.factors().iter().any(|atom| shape.changes(atom))
    };
    let moving: Polynomial = form.monomials().iter().filter(is_moving).cloned().collect();
    let mut forms = Vec::from_iter(moving.is_natural().then_some(moving));
    forms.extend(Some(without_constant(&form)).filter(|bare| !(-bare).is_natural()));
    // The gap of `i <= 100` is `101 - i`, but a variant may be 0 on the last turn.
    let is_inclusive = |atom: &Term| {
        matches!(atom.as_binary(), Some((Op::Le | Op::Ge, ..))) && gaps(atom).contains(&form)
    };
    if numbers == Numbers::Integers && shape.guards.iter().any(is_inclusive) {
        forms.push(form.plus(-1));
    }
    forms.retain(|other| *other != form);
    let terms = forms.iter().map(|form| form.to_term_in(numbers));
    terms.chain([measure.clone()]).collect()
}
