//! The sizes of C's arrays: as they are declared or allocated, and as `sizeof` gives them.

use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::{Op, Term};

impl<'a> Lowering<'a> {
    /// One of C's arrays with its entries, or a pointer to new memory.
    pub(super) fn declare_pointer(
        &mut self,
        variable: &Variable,
        expr: &Expr,
        place: Place,
    ) -> Read<()> {
        let source = if matches!(expr.form, Form::Cast(_)) {
            &expr.parts[0]
        } else {
            expr
        };
        let is_size = |part: &Expr| part.callee().starts_with("sizeof");
        let factors = match (source.callee(), &source.parts[..]) {
            ("calloc", [count, size]) if is_size(size) => Some((count, size)),
            (
                "malloc" | "alloca",
                [
                    Expr {
                        form: Form::Op(Op::Mul),
                        parts,
                        ..
                    },
                ],
            ) if is_size(&parts[0]) != is_size(&parts[1]) => {
                let size = usize::from(is_size(&parts[1]));
                Some((&parts[1 - size], &parts[size]))
            }
            _ => None,
        };
        if factors.is_some_and(|(_, size)| self.width_in(size) != Some(variable.width)) {
            let construct = format!(
                "memory for `{}` that is measured in another type",
                variable.word
            );
            return Err(unsupported(source.place, &construct));
        }
        let (count, mut variable) = (factors.map(|(count, _)| count), variable.clone());
        variable.detail = variable.detail.or(count.cloned().map(Box::new));
        if count.is_some() && source.callee() != "calloc" {
            return self.declare_all(&[variable], &[], place);
        }
        if count.is_none() && !matches!(source.form, Form::List) {
            return Err(unsupported(
                place,
                "a pointer that is set to anything but new memory",
            ));
        }
        let entries = if count.is_some() {
            Expr::leaf(Form::List, place)
        } else {
            source.clone()
        };
        variable
            .detail
            .get_or_insert(Box::new(Expr::number(entries.parts.len() as u32, place)));
        let entries = self.list(&entries)?;
        let slot = self.declare(&variable, Type::INT);
        self.give_extent(slot, &variable)?;
        let array = self.binding(slot).value.clone();
        let entries = self.table(&array.length(), entries.kind, &|index| entries.at(index));
        let entries = self.converted(entries, array.kind, place)?;
        self.assign_at_once(
            Vec::from_iter(array.term.as_var().map(|name| (name.clone(), entries.term))),
            place,
        );
        Ok(())
    }

    /// A function with a parameter `int a[n]` is proved for arrays that have so many entries.
    pub(super) fn require_sizes(&mut self, place: Place) -> Read<()> {
        for parameter in &self.function().parameters {
            let (word, callee) = (&parameter.word, &self.function().word);
            let Some(size) = parameter
                .detail
                .as_ref()
                .filter(|_| self.dialect.is_like_c())
            else {
                self.note_lost_size(parameter, place)?;
                continue;
            };
            let Some([low, high]) = self.read(word, place)?.range else {
                self.remark(
                    place,
                    format!("size of `{word}` in the call of `{callee}` not checked"),
                );
                continue;
            };
            let size = self.number(size)?;
            let zero = Term::zero();
            let fits = [(&low, &zero), (&zero, &size), (&size, &high)];
            self.model(
                &Term::conjunction(fits.map(|(less, more)| compare(Op::Le, less, more))),
                &format!("gives `{callee}` an array that lacks the size declared for `{word}`"),
                place,
            );
        }
        Ok(())
    }

    /// Warns if the caller knows an array's bounds, and the callee is judged without them.
    fn note_lost_size(&mut self, parameter: &Variable, place: Place) -> Read<()> {
        let (word, function) = (&parameter.word, self.function());
        let is_bounding = |part: &Expr| {
            part.callee().starts_with("\\valid") && part.contains(&|it| it.as_name() == Some(word))
        };
        if parameter
            .kind
            .is_some_and(|kind| kind.shape == Shape::Pointer)
            && !(function.clauses(Purpose::Requires)).any(|it| it.expr.contains(&is_bounding))
            && self.read(word, place)?.range.is_some()
        {
            self.has_unchecked_bounds = true;
            let warning = format!(
                "`{}` does not say how long `{word}` is, so a proof does not show that it keeps within \
                 this array. Say so above it, as in `//@ requires \\valid({word} + (0 .. n - 1));`.",
                function.word
            );
            self.warn(place, String::new(), warning);
        }
        Ok(())
    }

    /// The one declaration that a name may refer to, and whether it is of a whole array.
    fn declaration(&self, name: &Expr) -> Option<(&'a Variable, bool)> {
        let word = name.as_name()?;
        let mut found = Vec::new();
        for function in [self.function(), &self.file.functions[self.file.outside()]] {
            found.extend(function.parameters.iter().map(|it| (it, false)));
            visit(function.statements(), &mut |statement| {
                if let Action::Declare(variables, values) = &statement.action {
                    let is_listed = values.iter().any(|it| matches!(it.form, Form::List));
                    found.extend(
                        variables
                            .iter()
                            .map(|it| (it, is_listed || it.detail.is_some())),
                    );
                }
            });
        }
        found.retain(|(variable, _)| variable.word == *word);
        let first = *found.first()?;
        let is_alike =
            |other: &(&Variable, bool)| (other.0.width, other.1) == (first.0.width, first.1);
        found.iter().all(is_alike).then_some(first)
    }

    /// The [`Variable::width`] of the type or the entry that stands in a `sizeof`.
    fn width_in(&self, size: &Expr) -> Option<u32> {
        let Some(operand) = size.parts.first() else {
            return Some(0);
        };
        match &operand.form {
            Form::Number(width) if size.callee() == "sizeof type" => u32::try_from(width).ok(),
            Form::Index => Some(self.declaration(&operand.parts[0])?.0.width),
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn size_of(&mut self, call: &Expr) -> Read<Value> {
        let refusal = || {
            unsupported(
                call.place,
                "`sizeof` of anything but an integer type, an array and its entries",
            )
        };
        let operand = call.parts.first().ok_or_else(refusal)?;
        let (width, count) = match self.declaration(operand) {
            Some((array, true)) => (array.width, Some(self.measured(operand)?.length())),
            _ => (self.width_in(call).ok_or_else(refusal)?, None),
        };
        let (width, phrase) = match width {
            0 => (4, "an entry of an array taken to fill 4 bytes"),
            _ => (width, "sizes of types taken as on a 64-bit machine"),
        };
        self.remark(call.place, phrase.into());
        let width = Term::num(width);
        let size = count.map_or(width.clone(), |count| compare(Op::Mul, &width, &count));
        Ok(Value::new(size, Type::single(Scalar::Unsigned)))
    }
}
