//! Quantifiers and aggregates, whether written with a bound variable or as Python's generators.

use super::super::ranges::{add, plus, subtract, take_range};
use super::super::tree::*;
use super::Lowering;
use super::checks::are_passive;
use super::value::*;
use crate::prelude::*;
use crate::program::{Role, Statement, StatementKind};
use crate::syntax::Place;
use crate::term::{Aggregate, Integer, Name, Op, Sort, Term};

/// What a `for` runs through: a counter, and what each turn makes of it.
pub(super) struct Course {
    /// The counter's first value, and the one that it stops at. There is none for `integers`.
    pub ends: Option<[Term; 2]>,
    pub step: Integer,
    pub items: Vec<Value>,
}

/// The entries of an aggregate, in terms of its variable.
struct Terms {
    variable: Name,
    ends: Option<[Term; 2]>,
    filter: Term,
    element: Value,
}

impl Lowering<'_> {
    /// Emits the checks of a binder's body, for every value of its variables.
    fn emit_for_all(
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

    /// What a loop or a generator runs through, in terms of a counter of this name.
    pub(super) fn course(&mut self, source: &Expr, counter: &Term) -> Read<Course> {
        let (place, parts) = (source.place, &source.parts[..]);
        let counting = |ends, step| Course {
            ends,
            step,
            items: vec![Value::number(counter.clone())],
        };
        let is_own = self.file.find(source.callee()).is_some();
        Ok(match (if is_own { "" } else { source.callee() }, parts) {
            ("range" | "xrange", [_] | [_, _] | [_, _, _]) => {
                let values = self.values(parts)?;
                let mut ends = values
                    .iter()
                    .map(|value| self.as_number(value, place))
                    .collect::<Read<Vec<_>>>()?;
                let step = ends
                    .get(2)
                    .map_or(Some(Integer::ONE), Term::as_integer)
                    .filter(|step| !step.is_zero());
                let step = step.ok_or_else(|| {
                    unsupported(place, "a `range` whose step is not a numeral other than 0")
                })?;
                if ends.len() == 1 {
                    ends.insert(0, Term::zero());
                }
                counting(Some([ends[0].clone(), ends[1].clone()]), step)
            }
            ("reversed" | "enumerate" | "zip", [first, rest @ ..]) => {
                self.descend(place)?;
                let mut course = self.course(first, counter)?;
                let ends = course.ends.clone().filter(|_| course.step == Integer::ONE);
                let [low, high] =
                    ends.ok_or_else(|| unsupported(place, "this combination of ranges"))?;
                let turn = subtract(counter, &low);
                match (source.callee(), rest) {
                    ("reversed", []) => {
                        (course.ends, course.step) =
                            (Some([plus(&high, -1), plus(&low, -1)]), Integer::NEG_ONE)
                    }
                    ("enumerate", []) => course.items.insert(0, Value::number(turn)),
                    ("enumerate", [start]) => course
                        .items
                        .insert(0, Value::number(add(&turn, &self.number(start)?))),
                    ("zip", [second]) => {
                        let other = self.measured(second)?;
                        let end = add(&low, &other.length());
                        course.ends =
                            Some([low, either(&compare(Op::Le, &high, &end), &high, &end)]);
                        course
                            .items
                            .push(Value::new(other.at(&turn), other.entry_kind()));
                    }
                    _ => return Err(unsupported(place, "this combination of ranges")),
                }
                self.depth -= 1;
                course
            }
            _ if source
                .as_name()
                .is_some_and(|word| &**word == "integers" && self.find(word).is_none()) =>
            {
                counting(None, Integer::ONE)
            }
            _ => {
                let array = self.measured(source)?;
                let items = vec![Value::new(select(&array.term, counter), array.entry_kind())];
                Course {
                    ends: Some(array.bounds()),
                    step: Integer::ONE,
                    items,
                }
            }
        })
    }

    /// The names in the target of a `for`, one for each item.
    pub(super) fn targets<'e>(target: &'e Expr, course: &Course) -> Read<&'e [Expr]> {
        let targets = if matches!(target.form, Form::Tuple) {
            &target.parts
        } else {
            core::slice::from_ref(target)
        };
        if targets.len() != course.items.len()
            || targets.iter().any(|each| each.as_name().is_none())
        {
            return Err(unsupported(target.place, "tuples"));
        }
        Ok(targets)
    }

    /// The entries of a generator, or of anything that a `for` can run through.
    fn terms_of(&mut self, quantity: Quantity, expr: &Expr) -> Read<Terms> {
        let expr = match (&expr.form, &expr.parts[..]) {
            (
                Form::List,
                [
                    only @ Expr {
                        form: Form::Each, ..
                    },
                ],
            ) => only,
            _ => expr,
        };
        let (place, scope) = (expr.place, self.bindings.len());
        let generator = Some(&expr.parts).filter(|_| matches!(expr.form, Form::Each));
        let counted = generator.filter(|parts| {
            parts[1].callee() == "range"
                || parts[1].as_name().is_some_and(|word| &**word == "integers")
        });
        let variable = match counted.and_then(|parts| parts[0].as_name()) {
            Some(word) => self.bound_name(word),
            None => self.index_name(),
        };
        let counter = Term::var(&variable);
        self.bind_constant(&"".into(), Value::number(counter.clone()));
        let course = self.course(generator.map_or(expr, |parts| &parts[1]), &counter)?;
        let (mut ends, mut filter) = (course.ends.clone(), Term::truth(true));
        let is_backwards = course.step < Integer::ZERO;
        if let Some([first, stop]) = &course.ends {
            if is_backwards {
                ends = Some([plus(stop, 1), plus(first, 1)]);
            }
            if course.step != Integer::ONE && quantity == Quantity::Table {
                return Err(unsupported(
                    place,
                    "a list that is made from a range with a step",
                ));
            }
            if course.step != Integer::ONE && course.step != Integer::NEG_ONE {
                filter = compare(
                    Op::Mod,
                    &subtract(&counter, first),
                    &Term::integer(course.step.clone()),
                )
                .equals(&Term::zero());
            }
        }
        let Some(parts) = generator else {
            self.bindings.truncate(scope);
            let [element] =
                <[Value; 1]>::try_from(course.items).map_err(|_| unsupported(place, "tuples"))?;
            return Ok(Terms {
                variable,
                ends,
                filter,
                element,
            });
        };
        for (target, item) in Self::targets(&parts[0], &course)?.iter().zip(&course.items) {
            self.bind_constant(&target.as_name().cloned().unwrap_or_default(), item.clone());
        }
        let range = ends
            .clone()
            .map_or(Term::truth(true), |[low, high]| counter.within(low, high));
        let guard = and(&range, &filter);
        let (element, mut checks) = self.under(&guard, &mut |this| {
            let condition = this.condition(&parts[2])?;
            filter = and(&filter, &condition);
            let (element, checks) =
                this.under(&condition, &mut |this| match (quantity, &parts[3].form) {
                    (_, Form::Each) if quantity != Quantity::Table => {
                        this.aggregate(quantity, &parts[3])
                    }
                    (Quantity::All | Quantity::Exists, _) => {
                        this.condition(&parts[3]).map(Value::truth)
                    }
                    _ => this.value(&parts[3]),
                })?;
            this.emit_for_all(&[], &condition, checks, place)
                .map(|()| element)
        })?;
        let mut reached = guard.clone();
        // `all` and `any` stop at the first entry that settles them.
        if matches!(quantity, Quantity::All | Quantity::Exists) && !checks.is_empty() {
            if self.is_exact {
                let earlier = self.index_name();
                let goes_on = if quantity == Quantity::All {
                    element.term.clone()
                } else {
                    element.term.negated()
                };
                let goes_on = provided(&and(&range, &filter), &goes_on)
                    .assign(&variable, &Term::var(&earlier));
                let is_earlier = compare(
                    if is_backwards { Op::Gt } else { Op::Lt },
                    &Term::var(&earlier),
                    &counter,
                );
                reached = and(
                    &guard,
                    &Term::all(&earlier, &provided(&is_earlier, &goes_on)),
                );
            } else {
                self.is_simplified = true;
                for check in &mut checks {
                    if let StatementKind::Assert(claim) = &mut check.kind
                        && let Role::Demanded(fault) = &claim.role
                    {
                        claim.role = Role::Modelled(fault.clone());
                    }
                }
            }
        }
        self.emit_for_all(core::slice::from_ref(&variable), &reached, checks, place)?;
        self.bindings.truncate(scope);
        if !element.kind.is_single() {
            return Err(unsupported(place, "arrays of several dimensions"));
        }
        Ok(Terms {
            variable,
            ends,
            filter,
            element,
        })
    }

    /// Python's `all`, `any`, `sum`, `max` and so on.
    pub(super) fn aggregate(&mut self, quantity: Quantity, source: &Expr) -> Read<Value> {
        let terms = self.terms_of(quantity, source)?;
        self.folded(quantity, terms, source.place)
    }

    #[inline(never)]
    pub(super) fn comprehension(&mut self, source: &Expr) -> Read<Value> {
        let Terms {
            variable,
            ends,
            filter,
            element,
        } = self.terms_of(Quantity::Table, source)?;
        let (Some([low, high]), Some(true)) = (ends, filter.as_bool()) else {
            return Err(unsupported(
                source.place,
                "a list that is made with a condition",
            ));
        };
        let entry = element
            .term
            .assign(&variable, &add(&low, &Term::var(&variable)));
        Ok(Value::new(
            Term::table(subtract(&high, &low), &variable, &entry),
            element.kind.shaped(Shape::Array),
        ))
    }

    /// `x in source`.
    pub(super) fn membership(&mut self, call: &Expr) -> Read<Term> {
        let sought = self.value(&call.parts[0])?;
        if !sought.kind.is_single() {
            return Err(unsupported(call.place, "arrays of several dimensions"));
        }
        let source = &call.parts[1];
        if matches!(source.form, Form::List | Form::Tuple)
            && !source.contains(&|part| matches!(part.form, Form::Each))
        {
            let members = self.values(&source.parts)?;
            let tests = members
                .iter()
                .map(|member| self.comparison(Op::Eq, &sought, member, call.place));
            return Ok(Term::disjunction(tests.collect::<Read<Vec<_>>>()?));
        }
        let source = if source.callee() == "multiset" && source.parts.len() == 1 {
            &source.parts[0]
        } else {
            source
        };
        let mut terms = self.terms_of(Quantity::Count, source)?;
        if let (Some([low, high]), true) = (
            &terms.ends,
            terms.element.term.as_var() == Some(&terms.variable),
        ) {
            let sought = self.as_number(&sought, call.place)?;
            return Ok(and(
                &sought.within(low.clone(), high.clone()),
                &terms.filter.assign(&terms.variable, &sought),
            ));
        }
        terms.element = Value::truth(same(&terms.element.term, &sought.term));
        Ok(self.folded(Quantity::Exists, terms, call.place)?.term)
    }

    pub(super) fn occurrences(&self, array: &Value, sought: &Term) -> Term {
        let (index, [low, high]) = (self.index_name(), array.bounds());
        let found = same(&select(&array.term, &Term::var(&index)), sought);
        Term::fold(Aggregate::Sum, low, high, &index, &indicator(&found))
    }

    fn folded(&mut self, quantity: Quantity, terms: Terms, place: Place) -> Read<Value> {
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
