//! The calls that are statements: assertions, printing, and changes to a list.

use super::super::idioms;
use super::super::ranges::{plus, subtract};
use super::super::scan::is_among;
use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::program::Role;
use crate::term::{Op, Term};

/// The library's functions that leave the arrays which they are given as they are.
const READERS: &str = "str repr len list tuple set sorted reversed enumerate zip map filter sum min max \
    any all in is [::] .join .format .index .count .copy .length .Length multiset sizeof Arrays.toString";
/// Those that cannot fail on values of the right types.
const HARMLESS: &str = "str repr len list tuple set sorted reversed enumerate zip map sum float round \
    .join .format sizeof Arrays.toString";
/// What is often printed, or given to a function that prints, without being declared.
const LIBRARY_NAMES: &str = "stdin stdout stderr errno null this int float bool abs pi e inf";

impl Lowering<'_> {
    /// The calls that are statements of their own. Says whether this is one.
    pub(super) fn idiom(&mut self, call: &Expr) -> Read<bool> {
        let (word, place) = (call.callee(), call.place);
        let is_own = self
            .file
            .find(word)
            .is_some_and(|found| self.file.functions[found].body.is_some());
        match &call.parts[..] {
            _ if self.dialect == Dialect::Dafny && is_own => return Ok(false),
            [claim, ..] if idioms::is_assertion(word) => self.assert(claim, Manner::Code, place)?,
            [claim, ..] if idioms::is_assumption(word) => {
                let claim = self.assumed(claim, true)?;
                self.assume(claim, Role::Written, place);
            }
            _ if idioms::is_failure(word) => self.check(&Term::truth(false), Role::Written, place),
            [targets @ .., claim] if word == ":|" => {
                let mut variables = Vec::new();
                for target in targets {
                    let word = target
                        .as_name()
                        .ok_or_else(|| unsupported(place, "`:|` on an entry"))?;
                    variables.push(Variable::new(
                        word,
                        target.place,
                        Some(self.value(target)?.kind),
                    ));
                }
                let exists = Expr::leaf(Form::Absent, place)
                    .with(Form::Binder(Quantity::Exists, variables), claim.clone());
                let exists = self.assumed(&exists, false)?;
                self.demand(&exists, "finds no value to choose", place);
            }
            _ if is_own => return Ok(false),
            _ if idioms::is_exit(word) || word == "raise" => {
                call.parts.iter().try_for_each(|part| self.printed(part))?;
                if word == "raise" {
                    self.remark(
                        place,
                        "runs that raise an exception on purpose not judged".into(),
                    );
                }
                self.assume(Term::truth(false), Role::Written, place);
            }
            parts if idioms::is_printing(word) || is_among(word, "free srand .close") => {
                if word == "free" {
                    self.remark(place, "`free` passed over".into());
                }
                parts.iter().try_for_each(|part| self.printed(part))?;
            }
            [_, targets @ ..] if word == "scanf" => {
                for target in targets {
                    let [target] = &target.parts
                        [..target.parts.len().min(usize::from(target.callee() == "&x"))]
                    else {
                        return Err(unsupported(target.place, "this use of `scanf`"));
                    };
                    self.assign_all(
                        core::slice::from_ref(target),
                        &[Expr::leaf(Form::Any, place)],
                        place,
                    )?;
                }
            }
            [list, rest @ ..]
                if is_among(
                    word,
                    ".append .extend .insert .clear .reverse .forall Arrays.fill",
                ) =>
            {
                self.change_in_place(word, list, rest, call)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// What is printed does not matter, but what evaluating it checks or changes does.
    pub(super) fn printed(&mut self, expr: &Expr) -> Read<()> {
        let outcome = self.attempt(&mut |this| this.value(expr).map(|_| ()))?;
        let Some(problem) = outcome else {
            return Ok(());
        };
        let is_conditional = matches!(
            expr.form,
            Form::Each | Form::Binder(..) | Form::If | Form::Op(Op::And | Op::Or)
        );
        if self.may_act(expr)
            || self.is_misspelt(expr)
            || is_conditional && expr.contains(&|part| self.may_act(part))
        {
            return Err(problem);
        }
        if !is_conditional {
            expr.parts.iter().try_for_each(|part| self.printed(part))?;
            let may_fail = match &expr.form {
                Form::Unsupported(TRUE_DIVISION) => !self.check_divisor(expr)?,
                Form::Call(word) => !is_among(word, HARMLESS),
                form => matches!(form, Form::Index | Form::Op(Op::Pow | Op::FloorDiv)),
            };
            if !may_fail {
                return Ok(());
            }
        }
        let line = self.positions.span(expr.place).line;
        self.remark(
            expr.place,
            format!("a value on line {line} not checked for faults"),
        );
        Ok(())
    }

    /// Whether it is a name that neither the text nor a library is likely to declare.
    fn is_misspelt(&self, expr: &Expr) -> bool {
        expr.as_name().is_some_and(|word| {
            let is_of_library = word.contains('.')
                || is_among(word, LIBRARY_NAMES)
                || self.dialect == Dialect::Python && is_among(word, READERS);
            word.starts_with(char::is_lowercase)
                && !is_of_library
                && self.find(word).is_none()
                && self.file.find(word).is_none()
                && !self.global_words.contains(word)
        })
    }

    /// Python's `/` is not read, but it too fails on zero. Says whether that could be checked.
    #[inline(never)]
    fn check_divisor(&mut self, quotient: &Expr) -> Read<bool> {
        let divisor = &quotient.parts[1];
        if divisor.contains(&|part| self.may_act(part)) {
            return Ok(false);
        }
        let problem = self.attempt(&mut |this| {
            let divisor = this.number(divisor)?;
            let claim = compare(Op::Ne, &divisor, &Term::zero());
            this.demand(&claim, "divides by zero", quotient.place);
            Ok(())
        })?;
        Ok(problem.is_none())
    }

    /// Whether the root of the expression may change something.
    fn may_act(&self, expr: &Expr) -> bool {
        let word = expr.callee();
        let is_array = |part: &Expr| {
            let mut bindings = self.bindings.iter().chain(&self.globals);
            bindings.any(|it| part.as_name() == Some(&it.word) && it.value.kind.is_reference())
        };
        matches!(expr.form, Form::Assign(_))
            || self.file.find(word).is_some()
            || is_among(word, "&x .pop")
            || idioms::is_check(word)
            || idioms::is_exit(word)
            || !word.is_empty() && !is_among(word, READERS) && expr.parts.iter().any(is_array)
    }

    fn change_in_place(&mut self, word: &str, list: &Expr, rest: &[Expr], call: &Expr) -> Read<()> {
        let place = call.place;
        if word == ".forall"
            && let [entries] = rest
        {
            let array = self.measured(list)?;
            let term = self.assigned_at_once(&array, entries)?;
            return self.replace_contents(list, Value::new(term, array.kind), place);
        }
        let values = self.values(rest)?;
        let array = self.measured(list)?;
        let length = array.length();
        let mut entry = Term::zero();
        if let Some(last) = values.last().filter(|_| word != ".extend") {
            if array.kind.scalar == Scalar::Bool && last.kind != Type::BOOL {
                self.revise(array.guess.as_ref(), self.usual_array())?;
            }
            if !last.kind.is_single() {
                return Err(unsupported(place, "arrays of several dimensions"));
            }
            entry = self
                .converted(last.clone(), array.entry_kind(), place)?
                .term;
        }
        let before = |index: &Term, limit: &Term, rest: &Term| {
            either(&compare(Op::Lt, index, limit), &array.at(index), rest)
        };
        let changed = match (word, &values[..]) {
            (".append", [_]) => self.table(&plus(&length, 1), array.kind, &|index| {
                before(index, &length, &entry)
            }),
            (".extend", [more]) => {
                self.combine_arrays(Op::Add, array.clone(), more.clone(), place)?
            }
            (".insert", [at, _]) => {
                let at = self.as_number(at, place)?;
                self.model(
                    &at.within(Term::zero(), plus(&length, 1)),
                    "inserts outside a list",
                    place,
                );
                let after =
                    |index: &Term| either(&index.equals(&at), &entry, &array.at(&plus(index, -1)));
                self.table(&plus(&length, 1), array.kind, &|index| {
                    before(index, &at, &after(index))
                })
            }
            (".clear", []) => self.zeros(&Term::zero(), array.kind),
            (".reverse", []) => self.reversed(&array),
            ("Arrays.fill", [_]) => self.table(&length, array.kind, &|_| entry.clone()),
            _ => {
                return Err(unsupported(
                    place,
                    &format!("`{}` with these arguments", word.trim_start_matches('.')),
                ));
            }
        };
        self.replace_contents(list, changed, place)
    }

    pub(super) fn reversed(&self, array: &Value) -> Value {
        let length = array.length();
        self.table(&length, array.kind, &|index| {
            array.at(&subtract(&plus(&length, -1), index))
        })
    }

    pub(super) fn popped(&mut self, list: &Expr, index: Option<&Expr>, call: &Expr) -> Read<Value> {
        let index = index.map_or(Ok(Value::number(Term::integer(-1))), |index| {
            self.value(index)
        })?;
        let array = self.measured(list)?;
        let (at, last) = (
            self.position(&array, &index, call)?,
            plus(&array.length(), -1),
        );
        let entry = self.saved(&array.at(&at), array.entry_kind(), call.place);
        let kept = |index: &Term| match at == last {
            true => array.at(index),
            false => either(
                &compare(Op::Lt, index, &at),
                &array.at(index),
                &array.at(&plus(index, 1)),
            ),
        };
        self.replace_contents(list, self.table(&last, array.kind, &kept), call.place)?;
        Ok(Value::new(entry, array.entry_kind()))
    }
}
