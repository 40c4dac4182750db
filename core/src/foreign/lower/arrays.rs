//! Arrays, lists and sequences: entries, slices, literals and comparisons.

use super::super::effects::from;
use super::super::ranges::{add, plus};
use super::super::tree::*;
use super::Lowering;
use super::scope::Slot;
use super::value::*;
use crate::prelude::*;
use crate::program::Role;
use crate::syntax::Place;
use crate::term::{Integer, Op, Term};

impl Lowering<'_> {
    /// The type of an array that is written without one.
    pub(super) fn usual_array(&self) -> Type {
        Type::INT.shaped(match self.dialect {
            Dialect::C => Shape::Pointer,
            Dialect::Dafny => Shape::Sequence,
            Dialect::C0 | Dialect::Java | Dialect::Python => Shape::Array,
        })
    }

    /// An array whose entries can be told by their indices.
    pub(super) fn as_array(&mut self, value: Value, place: Place) -> Read<Value> {
        match value.kind.shape {
            Shape::Pointer | Shape::Array | Shape::Sequence => Ok(value),
            Shape::Sorted => Err(unsupported(place, "`sorted` other than in a comparison")),
            Shape::Bag | Shape::Other => Err(unsupported(place, "this use of a multiset")),
            Shape::Single => {
                self.revise(value.guess.as_ref(), self.usual_array())?;
                Err(problem(
                    place,
                    "Expected an array here, of one dimension.".into(),
                ))
            }
        }
    }

    /// An array whose length is known.
    pub(super) fn measured(&mut self, expr: &Expr) -> Read<Value> {
        let mut value = self.value(expr)?;
        if matches!(value.kind.shape, Shape::Bag | Shape::Sorted) {
            return Err(unsupported(
                expr.place,
                "this use of a multiset or a sorted list",
            ));
        }
        value = self.as_array(value, expr.place)?;
        if value.kind.shape == Shape::Pointer && value.range.is_none() {
            return Err(problem(
                expr.place,
                "The length of this array is not known. State it with `\\valid`.".into(),
            ));
        }
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn entry(&mut self, expr: &Expr) -> Read<Value> {
        // `result[0]` is one of several results.
        if let (Some(word), Form::Number(position)) = (expr.parts[0].as_name(), &expr.parts[1].form)
            && &**word == "result"
            && let word = Word::from(format!("{RESULT}[{position}]"))
            && self.find(&word).is_some()
            && self.manner == Manner::Informal
        {
            return self.read(&word, expr.place);
        }
        let values = self.values(&expr.parts)?;
        if values[0].kind.shape == Shape::Bag {
            return Ok(Value::number(self.occurrences(&values[0], &values[1].term)));
        }
        let array = self.as_array(values[0].clone(), expr.parts[0].place)?;
        let index = self.position(&array, &values[1], expr)?;
        Ok(Value::new(array.at(&index), array.entry_kind()))
    }

    /// The index that a subscript means, with the check of its bounds.
    pub(super) fn position(
        &mut self,
        array: &Value,
        index: &Value,
        subscript: &Expr,
    ) -> Read<Term> {
        let place = subscript.place;
        let mut index = self.as_number(index, place)?;
        let name = subscript.parts[0]
            .as_name()
            .map_or("an array".into(), |word| format!("`{word}`"));
        let fault = format!("leaves the bounds of {name}");
        let [low, high] = match (array.kind.shape, &array.range) {
            (Shape::Pointer, Some(range)) => range.clone(),
            (Shape::Pointer, None) => {
                self.remark(place, format!("bounds of {name} not known, so not checked"));
                return Ok(index);
            }
            _ => [Term::zero(), array.length()],
        };
        if self.dialect == Dialect::Python {
            index = self.counted_from_start(&index, &high, place);
        }
        self.demand(&index.within(low, high), &fault, place);
        Ok(index)
    }

    /// Python counts a negative index from the end. Few programs do that with a variable, so the
    /// first attempt checks that none is negative, and keeps its terms plain.
    fn counted_from_start(&mut self, index: &Term, length: &Term, place: Place) -> Term {
        let is_forward = compare(Op::Le, &Term::zero(), index);
        if self.is_evident(&is_forward) {
            return index.clone();
        }
        if index.as_integer().is_some() {
            return add(length, index);
        }
        if self.is_exact {
            return either(&is_forward, index, &add(index, length));
        }
        self.is_simplified = true;
        self.model(&is_forward, "counts an index from the end of a list", place);
        index.clone()
    }

    #[inline(never)]
    pub(super) fn slice(&mut self, expr: &Expr) -> Read<Value> {
        let place = expr.place;
        let mut values = vec![
            match self.dialect == Dialect::C && !expr.parts[2].is_absent() {
                true => self
                    .value(&expr.parts[0])
                    .and_then(|it| self.as_array(it, place))?,
                false => self.measured(&expr.parts[0])?,
            },
        ];
        let is_unbounded = values[0].kind.shape == Shape::Pointer && values[0].range.is_none();
        let length = values[0].length();
        for (part, default) in expr.parts[1..].iter().zip([Term::zero(), length.clone()]) {
            match part.form {
                Form::Absent => values.push(Value::number(default)),
                _ => self.append(&mut values, part)?,
            }
        }
        let (mut low, mut high) = (
            self.as_number(&values[1], place)?,
            self.as_number(&values[2], place)?,
        );
        let is_python = self.dialect == Dialect::Python;
        if is_python {
            [low, high] = [low, high].map(|end| self.counted_from_start(&end, &length, place));
        }
        let at_most = |low: &Term, high: &Term| compare(Op::Le, low, high);
        let fits = Term::conjunction([
            at_most(&Term::zero(), &low),
            at_most(&low, &high),
            at_most(&high, &length),
        ]);
        if is_unbounded {
            self.demand(
                &at_most(&low, &high),
                "takes a slice that ends before it starts",
                place,
            );
        } else if !is_python {
            self.demand(&fits, "takes a slice that is out of bounds", place);
        } else if self.is_exact {
            let clamped = |end: &Term, least: &Term| {
                let kept = |holds: Term, end: &Term, limit: &Term| {
                    if self.is_evident(&holds) {
                        end.clone()
                    } else {
                        either(&holds, end, limit)
                    }
                };
                kept(
                    at_most(least, end),
                    &kept(at_most(end, &length), end, &length),
                    least,
                )
            };
            low = clamped(&low, &Term::zero());
            high = clamped(&high, &low);
        } else {
            self.is_simplified |= !fits.conjuncts().iter().all(|part| self.is_evident(part));
            self.model(
                &fits,
                "takes a slice that reaches past the ends of its list",
                place,
            );
        }
        let array = &values[0];
        let [start, _] = array.bounds();
        let kind = array.kind.shaped(if is_python {
            Shape::Array
        } else {
            Shape::Sequence
        });
        Ok(Value {
            range: Some([add(&start, &low), add(&start, &high)]),
            ..Value::new(array.term.clone(), kind)
        })
    }

    /// The array of this length whose entries are given by a function of the index.
    pub(super) fn table(&self, length: &Term, kind: Type, entry: &dyn Fn(&Term) -> Term) -> Value {
        let index = self.index_name();
        Value::new(
            Term::table(length.clone(), &index, &entry(&Term::var(&index))),
            kind,
        )
    }

    #[inline(never)]
    pub(super) fn list(&mut self, expr: &Expr) -> Read<Value> {
        if let [
            only @ Expr {
                form: Form::Each, ..
            },
        ] = &expr.parts[..]
        {
            return self.comprehension(only);
        }
        let values = self.values(&expr.parts)?;
        let mut kind = self.usual_array();
        let is_of_truths =
            !values.is_empty() && values.iter().all(|value| value.kind == Type::BOOL);
        if values.iter().any(|value| !value.kind.is_single()) {
            return Err(unsupported(expr.place, "arrays of several dimensions"));
        }
        kind.scalar = if is_of_truths {
            Scalar::Bool
        } else {
            Scalar::Int
        };
        let mut entries = Vec::new();
        for value in values {
            entries.push(
                self.converted(value, kind.shaped(Shape::Single), expr.place)?
                    .term,
            );
        }
        let length = Term::num(entries.len());
        // C fills the rest of an array with zeros.
        if entries.is_empty() || matches!(self.dialect, Dialect::C | Dialect::C0) {
            entries.push(if is_of_truths {
                Term::truth(false)
            } else {
                Term::zero()
            });
        }
        Ok(self.table(&length, kind, &|index| picked(&entries, 0, index)))
    }

    #[inline(never)]
    pub(super) fn allocation(&mut self, kind: Type, expr: &Expr) -> Read<Value> {
        let ([length, contents], place) = (&[&expr.parts[0], &expr.parts[1]], expr.place);
        if matches!(contents.form, Form::List) {
            let list = self.value(contents)?;
            if !length.is_absent() {
                let length = self.number(length)?;
                self.demand(
                    &length.equals(&list.length()),
                    "gives an array too many or too few entries",
                    place,
                );
            }
            return self.converted(list, kind, place);
        }
        let length = self.number(length)?;
        self.demand(
            &at_least_zero(&length),
            "makes an array of negative length",
            place,
        );
        if !contents.is_absent() {
            let table = self.tabulated(&length, contents)?;
            return self.converted(table, kind, place);
        }
        if self.dialect != Dialect::Dafny {
            return Ok(self.zeros(&length, kind));
        }
        let any = self.choice(
            Type {
                scalar: if kind.is_natural() {
                    Scalar::Int
                } else {
                    kind.scalar
                },
                ..kind
            },
            place,
        );
        Ok(self.table(&length, kind, &|index| {
            let entry = any.at(index);
            if kind.is_natural() {
                either(&at_least_zero(&entry), &entry, &Term::zero())
            } else {
                entry
            }
        }))
    }

    pub(super) fn zeros(&self, length: &Term, kind: Type) -> Value {
        self.table(length, kind, &|_| {
            if kind.scalar == Scalar::Bool {
                Term::truth(false)
            } else {
                Term::zero()
            }
        })
    }

    /// Notes the size with which one of C's arrays is declared.
    pub(super) fn give_extent(&mut self, slot: Slot, variable: &Variable) -> Read<()> {
        if let Some(size) = variable
            .detail
            .as_ref()
            .filter(|_| self.dialect.is_like_c())
        {
            let size = self.number(size)?;
            if !self.is_evident(&at_least_zero(&size)) {
                self.remark(
                    variable.place,
                    "sizes of arrays taken to be at least 0".into(),
                );
                self.assume(at_least_zero(&size), Role::Written, variable.place);
            }
            self.set_extent(slot, [Term::zero(), size], variable.place);
        }
        Ok(())
    }

    /// The bounds of a pointer stay as they are now, whatever becomes of the variables in them.
    pub(super) fn set_extent(&mut self, slot: Slot, bounds: [Term; 2], place: Place) {
        if self.binding(slot).value.kind.shape == Shape::Array {
            let length = self.binding(slot).value.length();
            return self.assume(length.equals(&bounds[1]), Role::Written, place);
        }
        let is_at_entry =
            self.out.iter().all(|each| each.assigned().is_empty()) && self.callers.is_empty();
        let is_global =
            matches!(slot, Slot::Global(_)) && self.plan.function != self.file.outside();
        let range = bounds.map(|bound| {
            let variables = bound.free_variables();
            if variables.is_empty() || !is_global && self.is_steady(&bound, from(place.start)) {
                bound
            } else if is_at_entry
                && !is_global
                && variables.iter().all(|name| self.entries.contains(name))
            {
                self.old(&bound, true)
            } else {
                let name = self.temporary("size", crate::term::Sort::Int);
                self.emit(
                    crate::program::StatementKind::Assign(name.clone(), bound),
                    place,
                );
                Term::var(&name)
            }
        });
        self.binding(slot).value.range = Some(range);
    }

    /// `a + (low .. high)`, `&a[low .. high]` or `a`, as the array and the indices of ACSL's `\valid`.
    pub(super) fn region<'e>(&mut self, expr: &'e Expr) -> Read<(&'e Expr, [Term; 2])> {
        let inner = if expr.callee() == "&x" {
            &expr.parts[0]
        } else {
            expr
        };
        let zero = Expr::number(0, expr.place);
        let (array, low, high) = match (&inner.form, &inner.parts[..]) {
            (Form::Op(Op::Add), [array, range]) if range.callee() == ".." => {
                (array, &range.parts[0], &range.parts[1])
            }
            (Form::Op(Op::Add) | Form::Index, [array, index]) => (array, index, index),
            (Form::Slice, [array, low, high]) => (array, low, high),
            _ => (inner, &zero, &zero),
        };
        Ok((
            array,
            [self.number(low)?, plus(&self.number(high)?, Integer::ONE)],
        ))
    }
}

/// The entry at `index` of a list that starts at `first`. The last stands for all beyond.
fn picked(entries: &[Term], first: usize, index: &Term) -> Term {
    if entries.iter().all(|entry| *entry == entries[0]) {
        return entries[0].clone();
    }
    let (before, after) = entries.split_at(entries.len() / 2);
    let middle = first + before.len();
    let is_before = compare(Op::Lt, index, &Term::num(middle));
    either(
        &is_before,
        &picked(before, first, index),
        &picked(after, middle, index),
    )
}
