//! `(Q k : range : E)`. A fold needs the ends of its range, which are read off the comparisons.

use super::{Built, Elaborator, Slot};
use crate::notation::shifted_by;
use crate::prelude::*;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Expr, Quantifier, Word};
use crate::syntax::typing::Variable;
use crate::term::{Aggregate, Head, Integer, Name, Numbers, Op, Term};

/// `low + gap <= high`.
#[derive(Clone)]
struct Order {
    low: Term,
    gap: i32,
    high: Term,
}

/// A part of a range.
struct Condition {
    /// As written; `None` if it only follows from others.
    term: Option<Term>,
    order: Option<Order>,
}

impl Elaborator<'_> {
    #[inline(never)]
    pub(super) fn ranged(
        &mut self,
        quantifier: Quantifier,
        words: &[Word],
        [range, body]: &[Expr; 2],
    ) -> Built<Term> {
        // No text can spell these names.
        let sort = self.typing.numbers.sort();
        let dummies = Vec::from_iter(
            words
                .iter()
                .map(|word| Name::of(&format!("#{}", word.place.start), sort)),
        );
        for (word, dummy) in words.iter().zip(&dummies) {
            self.slots
                .insert(Variable::declared(word), Slot::Named(dummy.clone()));
        }
        let place = range.place;
        let (range, body) = (self.term(range)?, self.term(body)?);
        self.spend((range.size() + body.size()) * words.len() as u64, place)?;
        self.bind(quantifier, words, &dummies, [range, body], place)
    }

    #[inline(never)]
    fn bind(
        &mut self,
        quantifier: Quantifier,
        words: &[Word],
        dummies: &[Name],
        [range, body]: [Term; 2],
        place: Place,
    ) -> Built<Term> {
        let variables = words.iter().zip(dummies).rev();
        let aggregate = match quantifier {
            Quantifier::All | Quantifier::Exists => {
                let is_all = quantifier == Quantifier::All;
                let head = if is_all { Head::All } else { Head::Exists };
                let body = match range.conjuncts() {
                    conjuncts if conjuncts.is_empty() => body,
                    _ if is_all => range.implies(&body),
                    conjuncts => Term::conjunction(conjuncts.into_iter().chain([body])),
                };
                return Ok(variables.fold(body, |body, (word, dummy)| {
                    Term::new(head(self.hint(word)), vec![body.close(dummy)])
                }));
            }
            Quantifier::Fold(aggregate) => Some(aggregate),
            Quantifier::Count => Some(Aggregate::Sum),
            Quantifier::Array => None,
        };
        let mut conditions: Vec<Condition> =
            range.conjuncts().into_iter().map(Condition::of).collect();
        let mut ends = Vec::new();
        for (position, (word, _)) in variables.clone().enumerate() {
            let inner = &dummies[dummies.len() - 1 - position..];
            ends.push(self.take_ends(inner, &mut conditions).ok_or_else(|| {
                let name = &word.name;
                let message = format!(
                    "This range must give both ends of `{name}`, as `0 <= {name} < n` does."
                );
                self.problems.error(place, message)
            })?);
        }
        // What merely follows for the outer variables says when an inner range is empty.
        let is_exact = (conditions.iter()).all(|each| {
            each.term.is_none()
                && !each.order.iter().any(|order| {
                    order.low.mentions_any(dummies) || order.high.mentions_any(dummies)
                })
        });
        let mut filter: Vec<Term> = conditions
            .into_iter()
            .filter_map(|each| each.term)
            .collect();
        let mut term = match aggregate {
            _ if quantifier == Quantifier::Count => {
                filter.push(body);
                Term::conditional(Term::conjunction(filter), Term::one(), Term::zero())
            }
            Some(Aggregate::Sum | Aggregate::Product) if filter.is_empty() => body,
            Some(Aggregate::Sum) => {
                Term::conditional(Term::conjunction(filter), body, Term::zero())
            }
            Some(Aggregate::Product) => {
                Term::conditional(Term::conjunction(filter), body, Term::one())
            }
            Some(Aggregate::Max | Aggregate::Min) if is_exact => body,
            None if is_exact && words.len() == 1 => body,
            _ => {
                let message = "This range may only give the two ends, as `0 <= k < n` does. Say the rest with ALL and EX.";
                return Err(self.problems.error(place, message));
            }
        };
        for ((word, dummy), [low, high]) in variables.zip(ends) {
            term = match aggregate {
                Some(aggregate) => Term::new(
                    Head::Fold(aggregate, self.hint(word)),
                    vec![low, high, term.close(dummy)],
                ),
                None => {
                    let index = shifted_by(&low, Term::var(dummy));
                    // Opening, unlike substitution, minds the outer binders in the index.
                    let entry = term.close(dummy).open(&index).close(dummy);
                    Term::new(
                        Head::Table(self.hint(word)),
                        vec![self.distance(low, high), entry],
                    )
                }
            };
        }
        Ok(term)
    }

    /// Takes `low <= k < high` out of the conditions, where `k` is the first of the `inner`
    /// variables, and leaves what follows for the outer ones.
    fn take_ends(&self, inner: &[Name], conditions: &mut Vec<Condition>) -> Option<[Term; 2]> {
        let variable = Term::var(&inner[0]);
        let mut take = |sides: fn(&Order) -> [&Term; 2]| {
            let fits = |order: &Order| {
                *sides(order)[0] == variable && !sides(order)[1].mentions_any(inner)
            };
            let position = conditions
                .iter()
                .position(|each| each.order.as_ref().is_some_and(fits))?;
            conditions.remove(position).order
        };
        let from_zero = (self.typing.numbers == Numbers::Naturals).then(|| Order {
            low: Term::zero(),
            gap: 0,
            high: variable.clone(),
        });
        let below = take(|order| [&order.high, &order.low]).or(from_zero)?;
        let above = take(|order| [&order.low, &order.high])?;
        let ends = [
            self.offset(&below.low, below.gap),
            self.offset(&above.high, 1 - above.gap),
        ];
        let order = Order {
            low: below.low,
            gap: below.gap + above.gap,
            high: above.high,
        };
        conditions.push(Condition {
            term: None,
            order: Some(order),
        });
        Some(ends)
    }

    fn offset(&self, term: &Term, by: i32) -> Term {
        match (term.as_integer(), term.as_binary()) {
            _ if by == 0 => term.clone(),
            (Some(value), _) if by > 0 => Term::integer(value + Integer::from(by)),
            (_, Some((Op::Sub, whole, less))) if less.as_integer() == Some(by.into()) => {
                whole.clone()
            }
            _ if by > 0 => Term::binary(Op::Add, term.clone(), Term::integer(by)),
            _ => Term::binary(
                self.typing.numbers.minus(),
                term.clone(),
                Term::integer(-by),
            ),
        }
    }
}

impl Condition {
    fn of(term: Term) -> Condition {
        let order = term.as_binary().and_then(|(op, left, right)| {
            let (low, high) = match op {
                Op::Le | Op::Lt => (left.clone(), right.clone()),
                Op::Ge | Op::Gt => (right.clone(), left.clone()),
                _ => return None,
            };
            let gap = i32::from(matches!(op, Op::Lt | Op::Gt));
            Some(Order { low, gap, high })
        });
        Condition {
            term: Some(term),
            order,
        }
    }
}
