//! What Python's `for` runs through, in loops and in generators.

use super::super::ranges::{add, plus, subtract};
use super::super::tree::*;
use super::Lowering;
use super::binders::Terms;
use super::value::*;
use crate::prelude::*;
use crate::program::{Role, StatementKind};
use crate::term::{Aggregate, Integer, Op, Term};

impl Lowering<'_> {
    /// What a loop or a generator runs through, in terms of a counter of this name.
    pub(super) fn course(&mut self, source: &Expr, counter: &Term) -> Read<Course> {
        let (place, parts) = (source.place, &source.parts[..]);
        let counting = |ends, step| Course {
            ends,
            step,
            items: vec![Value::number(counter.clone())],
        };
        let is_own = self.file.find(source.callee()).is_some()
            || !source.callee().is_empty() && self.find(source.callee()).is_some();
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
        let is_lazy = matches!(expr.form, Form::Each);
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
                    // An inner range may be empty, and then has no greatest entry.
                    (Quantity::Fold(Aggregate::Max | Aggregate::Min), Form::Each) => Err(
                        unsupported(place, "`max` or `min` of a generator with several `for`"),
                    ),
                    (Quantity::Count, Form::Each) => {
                        Err(unsupported(place, "`in` a generator with several `for`"))
                    }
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
        // `all`, `any` and `in` stop at the first entry that settles them, but a list is made whole first.
        let may_stop = matches!(quantity, Quantity::All | Quantity::Exists | Quantity::Count);
        if is_lazy && may_stop && !checks.is_empty() {
            if self.is_exact && quantity != Quantity::Count {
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
        let mut sought = self.value(&call.parts[0])?;
        if !sought.kind.is_single() {
            return Err(unsupported(call.place, "arrays of several dimensions"));
        }
        let (source, start) = (&call.parts[1], self.out.len());
        if matches!(source.form, Form::List | Form::Tuple)
            && !source.contains(&|part| matches!(part.form, Form::Each))
        {
            let members = self.values(&source.parts)?;
            if let (Manner::Informal, [low, high]) = (self.manner, &members[..])
                && plus(&low.term, 1) != high.term
            {
                let message = "This could be an interval or a list of two. Write `a <= x <= b`, or \
                               `x == a or x == b`.";
                return Err(problem(source.place, message.into()));
            }
            self.protect(core::slice::from_mut(&mut sought), start, call.place);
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
        self.protect(core::slice::from_mut(&mut sought), start, call.place);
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
}

/// What a `for` runs through: a counter, and what each turn makes of it.
pub(super) struct Course {
    /// The counter's first value, and the one that it stops at. There is none for `integers`.
    pub ends: Option<[Term; 2]>,
    pub step: Integer,
    pub items: Vec<Value>,
}
