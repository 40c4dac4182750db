//! What specifications say of memory: `old`, `fresh`, `\valid` and `\separated`.

use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::term::{Name, Op, Term};

impl Lowering<'_> {
    /// `old(e)`. A name that is bound outside it keeps the value that it was bound to.
    pub(super) fn at_entry(&mut self, inner: &Expr) -> Read<Value> {
        let outer = self.earlier.replace(self.frame.before.clone());
        let value = self.value(inner);
        self.earlier = outer;
        let mut value = value?;
        let is_snapshot = self.dialect == Dialect::Python || self.manner == Manner::Informal;
        // The old value of a reference is the same reference, to what the array holds now.
        if value.kind.is_reference() && !is_snapshot {
            return self.value(inner);
        }
        let is_local = |name: &Name| {
            name.as_old().is_none() && !self.entries.contains(name) && self.frame.before.is_none()
        };
        if is_snapshot && inner.as_name().is_some() && value.term.as_var().is_some_and(is_local) {
            return Err(problem(
                inner.place,
                "Only a parameter or an input has an `old` value.".into(),
            ));
        }
        value.is_shared = false;
        Ok(value)
    }

    /// Whether each value that the variable is given is an array that `new` has just made.
    pub(super) fn is_always_new(&self, word: &str) -> bool {
        let mut is_new = self
            .function()
            .parameters
            .iter()
            .all(|each| *each.word != *word);
        let is_made = |value: &Expr| matches!(value.form, Form::New(_));
        let is_given = |value: &Expr| {
            value
                .as_name()
                .is_some_and(|word| self.function().parameters.iter().any(|it| it.word == *word))
        };
        visit(self.function().statements(), &mut |statement| {
            if let Action::Assign(_, values) | Action::Declare(_, values) | Action::Return(values) =
                &statement.action
            {
                // No array that the caller knows may flow into any variable.
                let passes_on = |value: &Expr| match &value.form {
                    Form::If => value.parts[1..].iter().any(|part| {
                        !is_made(part) && part.contains(&is_given) && self.may_be_array(part)
                    }),
                    Form::Call(_) => self.may_be_array(value),
                    _ => is_given(value) && self.may_be_array(value),
                };
                is_new &= !values.iter().any(passes_on);
            }
        });
        is_new
    }

    fn may_be_array(&self, expr: &Expr) -> bool {
        let is_array = |variable: &Variable| variable.kind.is_some_and(Type::is_reference);
        match &expr.form {
            Form::Name(word) => self
                .function()
                .parameters
                .iter()
                .any(|it| it.word == *word && is_array(it)),
            Form::Call(word) => self
                .file
                .find(word)
                .is_some_and(|found| self.file.functions[found].results.iter().any(is_array)),
            Form::If => true,
            _ => false,
        }
    }

    /// `\valid` and `\separated`, other than where a function's own precondition states them.
    pub(super) fn validity(&mut self, is_separation: bool, regions: &[Expr]) -> Read<Term> {
        let (mut claim, mut arrays) = (Term::truth(true), Vec::new());
        for region in regions {
            let (array, [low, high]) = self.region(region)?;
            let value = self.value(array)?;
            let value = self.as_array(value, array.place)?;
            if is_separation && arrays.contains(&value.term) {
                return Err(unsupported(
                    region.place,
                    "`\\separated` of two parts of one array",
                ));
            }
            if !is_separation && (value.range.is_some() || value.kind.shape != Shape::Pointer) {
                let [first, end] = value.bounds();
                let mut inside = vec![compare(Op::Le, &first, &low), compare(Op::Le, &high, &end)];
                inside.retain(|part| !self.is_evident(part));
                claim = and(
                    &claim,
                    &provided(&compare(Op::Lt, &low, &high), &Term::conjunction(inside)),
                );
            } else if !is_separation {
                self.remark(
                    region.place,
                    "`\\valid` of an array of unknown length not checked".into(),
                );
            }
            arrays.push(value.term);
        }
        Ok(claim)
    }
}
