//! The types of arrays, and which of them have a length that matters.

use super::unify::{BOOL, NAT, Shape, Ty};
use super::{Checker, Equality, Meaning, Part, Variable};
use crate::prelude::*;
use crate::syntax::built_in::Primitive;
use crate::syntax::parse::Vocabulary;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Expr, Form, Quantifier};
use crate::term::{Aggregate, Name};

/// What an array takes its length from. `None` is a length that the text mentions.
type Source = Option<Variable>;

/// For each source, the arrays whose length matters if its own does.
pub(super) type Lengths = Map<Source, Vec<Variable>>;

impl<'a> Checker<'a, '_> {
    /// Checks that the expression is an array, and gives its type and that of its entries.
    pub(super) fn array(&mut self, expr: &'a Expr) -> (Ty, Ty) {
        let entry = self.types.unknown();
        let array = self.array_of(entry, expr.place);
        self.check(expr, array);
        (array, entry)
    }

    pub(super) fn array_of(&mut self, entry: Ty, place: Place) -> Ty {
        self.entries.push((place, entry));
        self.types.array(entry)
    }

    /// An array, the numbers in its brackets, and perhaps a new entry.
    pub(super) fn subscripted(
        &mut self,
        array: &'a Expr,
        indices: &'a [Expr],
        value: Option<&'a Expr>,
    ) -> (Ty, Ty) {
        if let Form::Name(name) = &*array.form
            && name.as_str() == "length"
            && let [Expr { form, .. }] = indices
            && let Form::Name(inner) = &**form
            && inner.as_str().starts_with(char::is_uppercase)
        {
            let message = format!("The length is written `len {inner}`, and indices start at 0.");
            self.problems.error(array.place, message);
        }
        if self.setting.vocabulary < Vocabulary::Extended
            && matches!(&*array.form, Form::Name(name) if Primitive::named(name).is_some())
        {
            // The last reading tells `len [x]` from an entry of an array with that name.
            self.problems.error(array.place, "This may be a function.");
        }
        let (whole, entry) = self.array(array);
        indices.iter().for_each(|index| self.check(index, NAT));
        value.inspect(|value| self.check(value, entry));
        (whole, entry)
    }

    pub(super) fn list(&mut self, items: &'a [Expr], place: Place) -> Ty {
        let entry = self.types.unknown();
        items.iter().for_each(|item| self.check(item, entry));
        self.array_of(entry, place)
    }

    /// The primitive that a name with this many arguments stands for, if nothing hides it.
    pub(super) fn primitive_named(
        &mut self,
        name: &Name,
        count: usize,
        expected: Ty,
    ) -> Option<Primitive> {
        let primitive = Primitive::named(name).filter(|_| count > 0 && !self.is_function(name))?;
        // `max` and `min` take two numbers too.
        let is_shared = matches!(primitive, Primitive::Fold(Aggregate::Max | Aggregate::Min));
        let is_on_array = count == 1
            && self.setting.vocabulary == Vocabulary::Extended
            && !matches!(self.types.shape(expected), Shape::Function(..));
        (!is_shared || is_on_array).then_some(primitive)
    }

    #[inline(never)]
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        head: &'a Expr,
        arguments: &[&'a Expr],
    ) -> Ty {
        self.typing.is_recent = true;
        (self.typing.meanings).insert(head.place.start, Meaning::Primitive(primitive));
        let entry = match (primitive, arguments) {
            (Primitive::Old, [operand]) => {
                if self.current.is_some() {
                    let message =
                        "`old` cannot stand in a definition. Pass its value as an argument.";
                    self.problems.error(head.place, message);
                }
                return self.infer(operand);
            }
            (Primitive::Op(_), [_, _]) => {
                arguments
                    .iter()
                    .for_each(|operand| self.check(operand, NAT));
                return NAT;
            }
            (Primitive::Length, [_]) | (Primitive::Permutation, [_, _]) => self.types.unknown(),
            (Primitive::Sorted | Primitive::Fold(_), [_]) => NAT,
            _ => {
                let count = if primitive.arity() == 1 {
                    "one argument"
                } else {
                    "two arguments"
                };
                let message =
                    format!("`{head}` takes {count}. For another meaning, define it after WHERE.");
                self.problems.error(head.place, message);
                return self.types.unknown();
            }
        };
        for argument in arguments {
            let (found, array) = (self.infer(argument), self.array_of(entry, argument.place));
            self.measured.push((head, argument.place, [found, array]));
            self.pass_length(&[None], &self.sources(argument));
        }
        match primitive {
            Primitive::Sorted => self.note_quantifier(head.place, BOOL),
            Primitive::Permutation => BOOL,
            _ => NAT,
        }
    }

    /// Gives the type back.
    pub(super) fn note_quantifier(&mut self, place: Place, ty: Ty) -> Ty {
        if self.part == Part::Code {
            let message = "ALL and EX may stand only in assertions: a program cannot run them.";
            self.problems.error(place, message);
        } else {
            self.quantifying.extend(self.current);
        }
        ty
    }

    /// What an expression that has been checked takes its length from, if it is an array.
    pub(super) fn sources(&self, expr: &Expr) -> Vec<Source> {
        let (head, arguments) = expr.spine();
        match &*head.form {
            Form::List(_) | Form::Slice(_) | Form::Ranged(Quantifier::Array, ..) => vec![None],
            Form::Store([array, ..]) | Form::Where(array, _) => self.sources(array),
            Form::If([_, first, second]) | Form::Case(_, [(_, first), (_, second)]) => {
                [self.sources(first), self.sources(second)].concat()
            }
            Form::Name(name) => match (self.typing.meanings.get(&head.place.start), &arguments[..])
            {
                (Some(Meaning::Variable(variable)), []) => vec![Some(variable.clone())],
                (Some(Meaning::Function(id)), _) => {
                    vec![Some(Variable::Declared(name.clone(), *id))]
                }
                (Some(Meaning::Primitive(Primitive::Old)), [operand]) => self.sources(operand),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    pub(super) fn pass_length(&mut self, from: &[Source], to: &[Source]) {
        // One array stands for the others, so that the links stay in proportion to the text.
        let Some(first) = to.iter().flatten().next() else {
            return;
        };
        for source in from {
            self.lengths
                .entry(source.clone())
                .or_default()
                .push(first.clone());
        }
        let rest = to.iter().flatten().skip(1).cloned();
        self.lengths
            .entry(Some(first.clone()))
            .or_default()
            .extend(rest);
    }

    /// Arrays that are assigned to each other, or compared, share a length.
    pub(super) fn share_length(&mut self, first: &[Source], second: &[Source]) {
        self.pass_length(first, second);
        self.pass_length(second, first);
    }

    /// Whoever writes `sum n` and uses `n` as a number has only forgotten to define `sum`.
    pub(super) fn check_measured(&mut self) {
        for (function, place, [found, array]) in core::mem::take(&mut self.measured) {
            if let Shape::Nat | Shape::Bool = self.types.shape(found) {
                let message = format!(
                    "`{function}` takes an array. For another meaning, define it after WHERE."
                );
                self.problems.error(function.place, message);
            } else {
                self.require(place, found, array);
            }
        }
    }

    pub(super) fn settle_arrays(&mut self) {
        for (place, entry) in core::mem::take(&mut self.entries) {
            let message = match self.types.shape(entry) {
                Shape::Array(_) => "An array holds numbers or truth values: there are no matrices.",
                Shape::Function(..) => "An array cannot hold functions.",
                Shape::Bool => {
                    self.typing.truth_lists.insert(place.start);
                    continue;
                }
                Shape::Nat | Shape::Unknown => continue,
            };
            self.problems.error(place, message);
        }
        let mut pending = vec![None];
        while let Some(source) = pending.pop() {
            let reached = self.lengths.get(&source).into_iter().flatten().cloned();
            pending.extend(
                reached
                    .filter(|each| self.typing.bounded.insert(each.clone()))
                    .map(Some),
            );
        }
        for (operand, ty) in core::mem::take(&mut self.equalities) {
            let equality = match self.types.shape(ty) {
                Shape::Nat | Shape::Unknown => continue,
                Shape::Function(..) => {
                    self.problems
                        .error(operand.place, "Functions cannot be compared.");
                    continue;
                }
                Shape::Bool => Equality::Truths,
                Shape::Array(entry) => Equality::Arrays {
                    of_truths: self.types.shape(entry) == Shape::Bool,
                    are_bounded: (self.sources(operand).iter()).all(|source| {
                        source
                            .as_ref()
                            .is_none_or(|each| self.typing.bounded.contains(each))
                    }),
                },
            };
            self.typing.equalities.insert(operand.place.start, equality);
        }
    }
}
