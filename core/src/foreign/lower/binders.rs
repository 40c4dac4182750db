//! Quantifiers and aggregates, whether written with a bound variable or as Python's generators.

use super::super::ranges::{plus, take_range};
use super::super::tree::*;
use super::Lowering;
use super::checks::are_passive;
use super::value::*;
use crate::prelude::*;
use crate::program::Statement;
use crate::syntax::Place;
use crate::term::{Aggregate, Name, Op, Sort, Term};

/// The entries of an aggregate, in terms of its variable.
pub(super) struct Terms {
    pub variable: Name,
    pub ends: Option<[Term; 2]>,
    pub filter: Term,
    pub element: Value,
}

impl Lowering<'_> {
    /// Emits the checks of a binder's body, for every value of its variables.
    pub(super) fn emit_for_all(
        &mut self,
        variables: &[Name],
        guard: &Term,
        checks: Vec<Statement>,
        place: Place,
    ) -> Read<()> {
        if !are_passive(&checks, false) {
            return Err(unsupported(
                place,
                "side effects, or calls of functions that are not pure, under a quantifier",
            ));
        }
        self.emit_wrapped(checks, &|claim| {
            let claim = provided(guard, claim);
            variables.iter().rev().fold(claim, |body, name| {
                if body.mentions(name) {
                    Term::all(name, &body)
                } else {
                    body
                }
            })
        });
        Ok(())
    }

    /// Binds the variables, and gives their names and what their types say of them.
    fn bind_variables(&mut self, variables: &[Variable]) -> Read<(Vec<Name>, Term)> {
        let (mut names, mut guard) = (Vec::new(), Term::truth(true));
        for variable in variables {
            let kind = variable.kind.unwrap_or(Type::INT);
            if kind.sort() != Sort::Int {
                return Err(unsupported(
                    variable.place,
                    "a bound variable that is not an integer",
                ));
            }
            let name = self.bound_name(&variable.word);
            if kind.is_natural() {
                guard = and(&guard, &compare(Op::Le, &Term::zero(), &Term::var(&name)));
            }
            self.bind_constant(&variable.word, Value::new(Term::var(&name), kind));
            names.push(name);
        }
        Ok((names, guard))
    }

    #[inline(never)]
    pub(super) fn binder(
        &mut self,
        quantity: Quantity,
        variables: &[Variable],
        expr: &Expr,
    ) -> Read<Value> {
        let (scope, place) = (self.bindings.len(), expr.place);
        let (names, mut guard) = self.bind_variables(variables)?;
        if !expr.parts[0].is_absent() {
            let (range, checks) = self.under(&guard, &mut |this| {
                this.condition(&expr.parts[0]).map(Value::truth)
            })?;
            self.emit_for_all(&names, &guard, checks, place)?;
            guard = and(&guard, &range.term);
        }
        let is_numeric = matches!(quantity, Quantity::Fold(_));
        let (body, checks) = self.under(&guard, &mut |this| match is_numeric {
            true => this.number(&expr.parts[1]).map(Value::number),
            false => this.condition(&expr.parts[1]).map(Value::truth),
        })?;
        self.emit_for_all(&names, &guard, checks, place)?;
        self.bindings.truncate(scope);
        let innermost = names.iter().rev();
        match quantity {
            Quantity::All => Ok(Value::truth(
                innermost.fold(provided(&guard, &body.term), |body, name| {
                    Term::all(name, &body)
                }),
            )),
            Quantity::Exists => Ok(Value::truth(
                innermost.fold(and(&guard, &body.term), |body, name| {
                    Term::exists(name, &body)
                }),
            )),
            Quantity::Table => Err(unsupported(place, "a function as a value")),
            Quantity::Fold(_) | Quantity::Count => {
                let mut guards = guard.conjuncts();
                let mut element = body;
                if quantity == Quantity::Count {
                    guards.extend(element.term.conjuncts());
                    element = Value::truth(Term::truth(true));
                }
                let ends = take_range(&names[0], &[], &mut guards).filter(|_| names.len() == 1);
                let terms = Terms {
                    variable: names[0].clone(),
                    ends,
                    filter: Term::conjunction(guards),
                    element,
                };
                self.folded(quantity, terms, place)
            }
        }
    }

    /// The array of this length whose entries a function of the index gives.
    pub(super) fn tabulated(&mut self, length: &Term, function: &Expr) -> Read<Value> {
        let terms = self.applied([Term::zero(), length.clone()], function)?;
        let kind = terms.element.kind.many(self.usual_array().shape);
        Ok(Value::new(
            Term::table(length.clone(), &terms.variable, &terms.element.term),
            kind,
        ))
    }

    /// ACSL's `\sum(low, high, \lambda integer k; e)` and its like.
    pub(super) fn extended(&mut self, quantity: Quantity, call: &Expr) -> Read<Value> {
        let ends = [
            self.number(&call.parts[0])?,
            plus(&self.number(&call.parts[1])?, 1),
        ];
        let terms = self.applied(ends, &call.parts[2])?;
        self.folded(quantity, terms, call.place)
    }

    fn applied(&mut self, [low, high]: [Term; 2], function: &Expr) -> Read<Terms> {
        let Form::Binder(Quantity::Table, variables) = &function.form else {
            return Err(problem(
                function.place,
                "Expected a function of the index here.".into(),
            ));
        };
        let scope = self.bindings.len();
        let (mut names, _) = self.bind_variables(&variables[..1])?;
        let guard = Term::var(&names[0]).within(low.clone(), high.clone());
        let (element, checks) = self.under(&guard, &mut |this| this.value(&function.parts[1]))?;
        self.emit_for_all(&names, &guard, checks, function.place)?;
        self.bindings.truncate(scope);
        if !element.kind.is_single() {
            return Err(unsupported(function.place, "arrays of several dimensions"));
        }
        Ok(Terms {
            variable: names.remove(0),
            ends: Some([low, high]),
            filter: Term::truth(true),
            element,
        })
    }

    /// The array after Dafny's `forall i | range { a[i] := e; }`.
    pub(super) fn assigned_at_once(&mut self, array: &Value, entries: &Expr) -> Read<Term> {
        let Form::Binder(_, variables) = &entries.form else {
            return Err(unsupported(entries.place, "this method"));
        };
        let scope = self.bindings.len();
        let (names, mut guard) = self.bind_variables(variables)?;
        let (range, checks) = self.under(&guard, &mut |this| {
            this.condition(&entries.parts[0]).map(Value::truth)
        })?;
        self.emit_for_all(&names, &guard, checks, entries.place)?;
        guard = and(&guard, &range.term);
        let (entry, checks) = self.under(&guard, &mut |this| {
            this.value(&entries.parts[2])?;
            let entry = this.value(&entries.parts[1])?;
            this.converted(entry, array.entry_kind(), entries.place)
        })?;
        self.emit_for_all(&names, &guard, checks, entries.place)?;
        self.bindings.truncate(scope);
        let entry = either(&guard, &entry.term, &array.at(&Term::var(&names[0])));
        Ok(Term::table(array.length(), &names[0], &entry))
    }

    pub(super) fn occurrences(&self, array: &Value, sought: &Term) -> Term {
        let (index, [low, high]) = (self.index_name(), array.bounds());
        let found = same(&select(&array.term, &Term::var(&index)), sought);
        Term::fold(Aggregate::Sum, low, high, &index, &indicator(&found))
    }

    pub(super) fn folded(&mut self, quantity: Quantity, terms: Terms, place: Place) -> Read<Value> {
        let Terms {
            variable,
            ends,
            filter,
            element,
        } = terms;
        let aggregate = match quantity {
            Quantity::All | Quantity::Exists => {
                let range = ends.map_or(Term::truth(true), |[low, high]| {
                    Term::var(&variable).within(low, high)
                });
                let (guard, claim) = (and(&range, &filter), self.as_truth(&element, place)?);
                return Ok(Value::truth(match (quantity, claim.view()) {
                    // Guards stand together after all the variables, as people write them.
                    (Quantity::All, (crate::term::Head::All(inner), [body])) => {
                        let inner = inner.0.variant(|name| {
                            claim.mentions(name) || guard.mentions(name) || *name == variable
                        });
                        Term::all(
                            &variable,
                            &Term::all(&inner, &provided(&guard, &body.open(&Term::var(&inner)))),
                        )
                    }
                    (Quantity::All, _) => Term::all(&variable, &provided(&guard, &claim)),
                    _ => Term::exists(&variable, &and(&guard, &claim)),
                }));
            }
            Quantity::Fold(aggregate) => aggregate,
            Quantity::Count | Quantity::Table => Aggregate::Sum,
        };
        let [low, high] = ends.ok_or_else(|| {
            unsupported(place, "an aggregate whose range is not `low <= k < high`")
        })?;
        let body = match (quantity, aggregate) {
            (Quantity::Count, _) => indicator(&and(&filter, &self.as_truth(&element, place)?)),
            (_, Aggregate::Sum) => {
                either(&filter, &self.as_number(&element, place)?, &Term::zero())
            }
            (_, Aggregate::Product) => {
                either(&filter, &self.as_number(&element, place)?, &Term::one())
            }
            _ if filter.as_bool() != Some(true) => {
                return Err(unsupported(place, "a maximum or minimum with a condition"));
            }
            _ => {
                self.demand(
                    &compare(Op::Lt, &low, &high),
                    "takes the maximum or minimum of nothing",
                    place,
                );
                self.as_number(&element, place)?
            }
        };
        Ok(Value::number(Term::fold(
            aggregate, low, high, &variable, &body,
        )))
    }
}
