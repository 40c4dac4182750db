//! The functions and methods that come with a language.

use super::super::idioms;
use super::super::ranges::plus;
use super::super::scan::is_among;
use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::program::Role;
use crate::syntax::BuiltIn;
use crate::term::{Aggregate, Integer, Name, Numbers, Op, Sort, Term};

impl Lowering<'_> {
    /// Whether the expression is a choice that could as well be one of a truth value.
    pub(super) fn is_free_choice(&self, expr: &Expr) -> bool {
        let word = expr.callee();
        let declared = self
            .file
            .find(word)
            .map(|found| &self.file.functions[found]);
        let is_open = declared
            .is_none_or(|it| it.body.is_none() && it.problem.is_none() && it.contract.is_empty());
        let is_bare_call = !word.is_empty() && !word.contains('.') && expr.parts.is_empty();
        matches!(expr.form, Form::Any)
            || is_bare_call && is_open && self.has_free_calls(word) && !self.is_specifying
    }

    /// Whether a call of this function with no definition is a free choice.
    pub(super) fn has_free_calls(&self, word: &str) -> bool {
        (self.dialect.is_like_c() || self.dialect == Dialect::Python && idioms::is_choice(word))
            && !idioms::is_check(word)
            && !idioms::is_exit(word)
    }

    /// The value of a call of a function that the text does not define, if the language does.
    #[inline(never)]
    pub(super) fn built_in(&mut self, call: &Expr) -> Read<Option<Value>> {
        let place = call.place;
        let word = call.callee();
        let word = ["Math.", "math.", "\\"]
            .iter()
            .find_map(|prefix| word.strip_prefix(prefix))
            .unwrap_or(word);
        let fold = |word| match word {
            "all" => Some(Quantity::All),
            "any" => Some(Quantity::Exists),
            "sum" => Some(Quantity::Fold(Aggregate::Sum)),
            "prod" | "product" => Some(Quantity::Fold(Aggregate::Product)),
            "max" => Some(Quantity::Fold(Aggregate::Max)),
            "min" => Some(Quantity::Fold(Aggregate::Min)),
            "numof" => Some(Quantity::Count),
            _ => None,
        };
        let is_input = |part: &Expr| part.callee() == "input";
        let is_python = self.dialect == Dialect::Python;
        Ok(Some(match (word, &call.parts[..]) {
            (
                _,
                [
                    _,
                    _,
                    Expr {
                        form: Form::Binder(..),
                        ..
                    },
                ],
            ) if let Some(quantity) = fold(word) => self.extended(quantity, call)?,
            (_, [source]) if let Some(quantity) = fold(word) => self.aggregate(quantity, source)?,
            (
                "len",
                [
                    Expr {
                        form: Form::List,
                        parts,
                        ..
                    },
                ],
            ) if let [
                each @ Expr {
                    form: Form::Each, ..
                },
            ] = &parts[..]
                && !matches!(each.parts[3].form, Form::Each) =>
            {
                let mut ones = each.clone();
                // Each entry is still worked out, and may fail.
                ones.parts[3] = each.parts[3]
                    .clone()
                    .with(Form::Let("".into()), Expr::number(1, place));
                self.aggregate(Quantity::Fold(Aggregate::Sum), &ones)?
            }
            ("len" | "length" | ".length" | ".Length", [array]) => {
                let inner = if array.callee() == "multiset" && array.parts.len() == 1 {
                    &array.parts[0]
                } else {
                    array
                };
                if word == ".Length" {
                    let value = self.value(inner)?;
                    self.revise(
                        value.guess.as_ref().filter(|_| value.kind.is_single()),
                        Type::INT.shaped(Shape::Array),
                    )?;
                }
                Value::number(self.measured(inner)?.length())
            }
            ("in", [_, _]) => Value::truth(self.membership(call)?),
            ("old", [inner]) => self.at_entry(inner)?,
            ("at", [inner, label]) => match label.as_name().map_or("", |word| word) {
                "Pre" | "Old" => self.at_entry(inner)?,
                "Here" => self.value(inner)?,
                _ => {
                    return Err(unsupported(
                        label.place,
                        "`\\at` with a label other than `Pre`, `Old` and `Here`",
                    ));
                }
            },
            ("int", [inner]) if is_input(inner) => self.choice(Type::INT, place),
            ("list", [inner])
                if let ("map", [function, words]) = (inner.callee(), &inner.parts[..])
                    && function.as_name().is_some_and(|word| &**word == "int")
                    && words.callee() == ".split"
                    && words.contains(&is_input) =>
            {
                self.choice(self.usual_array(), place)
            }
            ("scanf", [_, targets @ ..]) => self.scanned(targets)?,
            (",", [name, comparison]) => match self.value(name)? {
                truth if truth.kind == Type::BOOL => truth,
                _ => self.value(comparison)?,
            },
            (".nextInt" | ".nextLong", [_]) => self.choice(Type::INT, place),
            ("rand" | "random", []) if !is_python => {
                Value::number(self.choice(Type::single(Scalar::Nat), place).term)
            }
            ("int" | "+", [inner]) => {
                let value = self.value(inner)?;
                Value::new(
                    self.as_number(&value, place)?,
                    if value.kind.is_natural() {
                        value.kind
                    } else {
                        Type::INT
                    },
                )
            }
            ("bool", [inner]) => Value::truth(self.condition(inner)?),
            ("list" | ".copy" | ".clone", [source]) => match source.as_name() {
                Some(_) => Value {
                    is_shared: false,
                    ..self.measured(source)?
                },
                None => self.comprehension(source)?,
            },
            ("[::]", [array, low, high, step]) if low.is_absent() && high.is_absent() => {
                if self.number(step)?.as_integer() != Some(Integer::NEG_ONE) {
                    return Err(unsupported(
                        place,
                        "slices with a step, other than `[::-1]`",
                    ));
                }
                let array = self.measured(array)?;
                self.reversed(&array)
            }
            ("multiset" | "sorted" | "Counter", [array]) => {
                let array = self.measured(array)?;
                if word == "sorted" && !is_python {
                    let sorted = Value {
                        kind: array.kind.shaped(Shape::Sorted),
                        ..array.clone()
                    };
                    return self
                        .compare_arrays(Op::Eq, &array, &sorted, place)
                        .map(|term| Some(Value::truth(term)));
                }
                let shape = if word == "sorted" {
                    Shape::Sorted
                } else {
                    Shape::Bag
                };
                Value {
                    kind: array.kind.shaped(shape),
                    is_shared: false,
                    ..array
                }
            }
            ("permutation", [first, second]) => {
                let (first, second) = (self.measured(first)?, self.measured(second)?);
                Value::truth(Term::permutation(self.whole(&first), self.whole(&second)))
            }
            ("seq", [length, function]) => {
                let length = self.number(length)?;
                self.demand(
                    &at_least_zero(&length),
                    "makes a sequence of negative length",
                    place,
                );
                self.tabulated(&length, function)?
            }
            ("assert;", [claim, rest]) => {
                let claim = self.trusting(false, claim)?;
                let claim = self.as_truth(&claim, place)?;
                self.check(&claim, Role::Written, place);
                self.value(rest)?
            }
            ("fresh", [array]) => {
                let is_new = array.as_name().is_some_and(|word| self.is_always_new(word));
                if !is_new {
                    return Err(unsupported(
                        place,
                        "`fresh` of an array that is not plainly made by `new`",
                    ));
                }
                Value::truth(Term::truth(true))
            }
            ("valid" | "valid_read" | "separated", regions) => {
                Value::truth(self.validity(word == "separated", regions)?)
            }
            (".pop", [list, rest @ ..]) if rest.len() < 2 => {
                self.popped(list, rest.first(), call)?
            }
            ("unchanged", [array]) => {
                let now = self.measured(array)?;
                let before = Value {
                    term: self.old(&now.term, true),
                    ..now.clone()
                };
                Value::truth(self.same_entries(&now, &before))
            }
            ("gcd", [_, _]) | ("factorial", [_])
                if is_python || self.dialect.is_like_c() && self.is_specifying =>
            {
                self.predefined(word, call)?
            }
            ("sizeof" | "sizeof type", _) => self.size_of(call)?,
            ("float", _) => return Err(unsupported(place, "floating-point numbers")),
            ("&x", _) => return Err(unsupported(place, "pointers to variables")),
            ("input", _) => return Err(unsupported(place, "`input` other than in `int(input())`")),
            _ => return self.on_values(word, call),
        }))
    }

    /// The built-in functions that just take the values of their arguments.
    fn on_values(&mut self, word: &str, call: &Expr) -> Read<Option<Value>> {
        let place = call.place;
        if !is_among(
            word,
            "abs labs llabs min max pow floorDiv floorMod implies << >> & is .count [:=] Arrays.equals random.randint",
        ) {
            return Ok(None);
        }
        let values = self.values(&call.parts)?;
        // Two parameters that have no type yet may be lists.
        let compares_numbers = self.manner == Manner::Informal
            && values.iter().all(|it| it.kind.is_single())
            && (values.iter().any(|it| it.guess.is_none()) || call.contains(&Expr::is_result));
        let mut array = || self.as_array(values[0].clone(), place);
        match (word, &values[..]) {
            ("is", [left, right])
                if left.kind == Type::BOOL && right.kind == Type::BOOL || compares_numbers =>
            {
                return Ok(Some(Value::truth(same(&left.term, &right.term))));
            }
            ("is" | "Arrays.equals", [_, right]) => {
                let (left, right) = (array()?, self.as_array(right.clone(), place)?);
                let term = if word == "is" {
                    self.identical(&left, &right, place)?
                } else {
                    self.same_entries(&left, &right)
                };
                return Ok(Some(Value::truth(term)));
            }
            (".count", [_, sought]) if sought.kind.is_single() => {
                let array = array()?;
                return Ok(Some(Value::number(self.occurrences(&array, &sought.term))));
            }
            ("[:=]", [_, index, entry]) => {
                let array = array()?;
                let index = self.position(&array, index, call)?;
                let kind = if array.kind.is_natural() {
                    Type::INT
                } else {
                    array.entry_kind()
                };
                let entry = self.converted(entry.clone(), kind, place)?;
                return Ok(Some(Value::new(
                    Term::store(self.whole(&array), index, entry.term),
                    kind.shaped(array.kind.shape),
                )));
            }
            ("implies", [left, right]) => {
                return Ok(Some(Value::truth(
                    self.as_truth(left, place)?
                        .implies(&self.as_truth(right, place)?),
                )));
            }
            _ => {}
        }
        let numbers = values
            .iter()
            .map(|value| self.as_number(value, place))
            .collect::<Read<Vec<_>>>()?;
        let has_exact_powers =
            !self.dialect.is_like_c() && call.callee() == "pow" || self.is_specifying;
        let mut apply = |op, right: Value| {
            self.arithmetic(op, values[0].clone(), right, place)
                .map(Some)
        };
        let numeral = numbers
            .get(1)
            .and_then(Term::as_num)
            .and_then(|numeral| u16::try_from(numeral).ok());
        let power = |exponent| Value::number(Term::integer(Integer::ONE << usize::from(exponent)));
        match (word, &numbers[..], numeral) {
            ("abs" | "labs" | "llabs", [only], _) => Ok(Some(Value::number(either(
                &at_least_zero(only),
                only,
                &Term::negation(only.clone()),
            )))),
            ("min" | "max", [first, rest @ ..], _) => {
                let op = if word == "min" { Op::Le } else { Op::Ge };
                let best = rest.iter().fold(first.clone(), |best, next| {
                    either(&compare(op, &best, next), &best, next)
                });
                Ok(Some(Value::number(best)))
            }
            // In C, in Java and in `math` it gives a floating-point number.
            ("pow", [_, _], _) if has_exact_powers => apply(Op::Pow, values[1].clone()),
            ("floorDiv", [_, _], _) => apply(Op::FloorDiv, values[1].clone()),
            ("floorMod", [_, _], _) => apply(Op::FloorMod, values[1].clone()),
            ("<<", _, Some(by @ ..64)) => apply(Op::Mul, power(by)),
            (">>", _, Some(by @ ..64)) => apply(Op::FloorDiv, power(by)),
            ("&", _, Some(mask)) if (u32::from(mask) + 1).is_power_of_two() => {
                apply(Op::FloorMod, power(mask.count_ones() as u16))
            }
            ("<<" | ">>", [left, right], _) => {
                self.demand(&at_least_zero(right), "shifts by a negative number", place);
                let op = if word == "<<" { Op::Mul } else { Op::Div };
                let scale = compare(Op::Pow, &Term::num(2u8), right);
                let term = if *left == Term::one() && op == Op::Mul {
                    scale
                } else {
                    compare(op, left, &scale)
                };
                Ok(Some(Value::new(
                    term,
                    if values[0].kind.is_natural() {
                        values[0].kind
                    } else {
                        Type::INT
                    },
                )))
            }
            ("&", ..) => Err(unsupported(
                place,
                "the bitwise `&`, other than with a mask such as 1 or 255",
            )),
            ("random.randint", [low, high], _) => {
                self.demand(
                    &compare(Op::Le, low, high),
                    "draws a number from an empty range",
                    place,
                );
                let drawn = self.choice(Type::INT, place);
                self.assume(
                    drawn.term.within(low.clone(), plus(high, 1)),
                    Role::Written,
                    place,
                );
                Ok(Some(drawn))
            }
            _ => Err(unsupported(
                place,
                &format!("this use of `{}`", call.callee()),
            )),
        }
    }

    /// Python's `gcd` and `factorial`, which the plain notation has too.
    fn predefined(&mut self, word: &str, call: &Expr) -> Read<Value> {
        let values = self.values(&call.parts)?;
        let numbers = values
            .iter()
            .map(|value| self.as_number(value, call.place))
            .collect::<Read<Vec<_>>>()?;
        if word == "factorial" {
            self.demand(
                &at_least_zero(&numbers[0]),
                "takes the factorial of a negative number",
                call.place,
            );
        }
        let name = Name::of(word, Sort::Int);
        if self.file.find(word).is_some() && !self.means_library(word) {
            return Err(unsupported(
                call.place,
                &format!("the library's `{word}` beside one of the same name"),
            ));
        } else if self.definitions.get(&name).is_none() {
            let known = BuiltIn::named(&Name::new(word.trim_end_matches("orial")));
            known
                .and_then(|it| it.definition(word, Numbers::Integers))
                .into_iter()
                .for_each(|it| self.definitions.insert(it));
        }
        Ok(Value::number(Term::call(&name, numbers)))
    }
}
