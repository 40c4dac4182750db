//! Values that are printed or thrown away. They may be of any type, but must not fail.

use super::super::idioms;
use super::super::scan::is_among;
use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::term::{Name, Op, Term};

/// The library's functions that leave the arrays which they are given as they are.
const READERS: &str = "str repr len list tuple set sorted reversed enumerate zip map filter sum min max \
    any all in is [::] .join .format .index .count .copy .length .Length multiset sizeof Arrays.toString";
/// Those that cannot fail on values of the right types.
const HARMLESS: &str = "str repr len list tuple set sorted reversed enumerate zip map sum float round \
    abs bin hex type format range .join .format .upper .lower .center .ljust .rjust sizeof Arrays.toString";
/// What is often printed, or given to a function that prints, without being declared.
const LIBRARY_NAMES: &str =
    "stdin stdout stderr errno endl null this int float bool abs pi e inf String";

/// Whether its form shows that it is one of Python's strings.
fn is_text(expr: &Expr) -> bool {
    match &expr.form {
        Form::Unsupported(STRINGS) => true,
        Form::Op(Op::Add | Op::Mul) => expr.parts.iter().any(is_text),
        Form::Op(Op::FloorMod) => is_text(&expr.parts[0]),
        _ => is_among(expr.callee(), "str repr .join .format"),
    }
}

/// Whether the root of the expression may fail, though its parts do not.
fn may_fail(expr: &Expr) -> bool {
    match &expr.form {
        Form::Call(word) => !is_among(word, HARMLESS),
        Form::Op(op) if op.is_remainder() => !is_text(expr),
        Form::Op(op) => *op == Op::Pow || op.is_quotient(),
        form => matches!(form, Form::Index | Form::Unsupported(TRUE_DIVISION)),
    }
}

impl Lowering<'_> {
    /// What is printed does not matter, but what evaluating it checks or changes does.
    pub(super) fn printed(&mut self, expr: &Expr) -> Read<()> {
        self.value_if_read(expr).map(|_| ())
    }

    fn value_if_read(&mut self, expr: &Expr) -> Read<Option<Value>> {
        let mut value = None;
        let outcome = self.attempt(&mut |this| this.value(expr).map(|it| value = Some(it)))?;
        let Some(problem) = outcome else {
            return Ok(value);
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
        let is_checked = match expr.form {
            _ if !is_conditional => self.check_parts(expr)?,
            Form::If => self.check_branches(expr)?,
            _ => !expr.contains(&may_fail),
        };
        if !is_checked {
            let line = self.positions.span(expr.place).line;
            let phrase = format!("a value on line {line} not checked for faults");
            // C's library and its floating-point numbers raise no errors.
            if self.dialect == Dialect::C && !is_conditional {
                self.remark(expr.place, phrase);
            } else {
                let warning = format!(
                    "This value is not read, so a proof does not show that working it out succeeds. {}",
                    problem.message
                );
                self.warn(expr.place, phrase, warning);
            }
        }
        Ok(None)
    }

    /// Evaluates the parts, and says whether all that may fail in the whole is checked too.
    #[inline(never)]
    fn check_parts(&mut self, expr: &Expr) -> Read<bool> {
        let (place, mut values) = (expr.place, Vec::new());
        for part in &expr.parts {
            values.push(self.value_if_read(part)?);
        }
        match (&expr.form, &values[..]) {
            (Form::Unsupported(TRUE_DIVISION), [_, Some(divisor)]) => {
                let claim = compare(Op::Ne, &self.as_number(divisor, place)?, &Term::zero());
                self.demand(&claim, "divides by zero", place);
            }
            (Form::Op(Op::Add | Op::Sub), [Some(other), None] | [None, Some(other)])
                if self.dialect == Dialect::Python && expr.parts.iter().any(is_text) =>
            {
                // What comes from outside with no type may well be a string.
                let is_open = |name: &Name| self.entries.contains(name) && other.guess.is_some();
                if other.kind.is_single() && other.term.as_var().is_some_and(is_open) {
                    let warning = "This is taken to be an integer, and Python cannot add one to a \
                                   string. If it is one, put `str(…)` around it.";
                    let phrase = "a sum with a string not checked for faults";
                    self.warn(place, phrase.into(), warning.into());
                } else {
                    let fault = "adds a string to what is not one, without `str(…)`,";
                    self.demand(&Term::truth(false), fault, place);
                }
            }
            (_, [Some(list), Some(sought)]) if expr.callee() == ".index" => {
                let list = self.as_array(list.clone(), place)?;
                let (index, [low, high]) = (self.index_name(), list.bounds());
                let entry = select(&list.term, &Term::var(&index));
                let is_found = same(&entry, &self.as_number(sought, place)?);
                let is_found = and(&Term::var(&index).within(low, high), &is_found);
                let fault = "asks for the index of what is not in the list";
                self.demand(&Term::exists(&index, &is_found), fault, place);
            }
            (_, [None, Some(list)]) if expr.callee() == ".join" && !list.kind.is_single() => {
                let is_empty = list.length().equals(&Term::zero());
                self.demand(&is_empty, "joins numbers as if they were strings", place);
            }
            _ if self.lacks_values(expr) => {
                self.demand(&Term::truth(false), "gives a format too few values", place);
            }
            _ => return Ok(!may_fail(expr)),
        }
        Ok(true)
    }

    /// Whether it fills a string that has more gaps than there are values.
    fn lacks_values(&self, expr: &Expr) -> bool {
        let [format, values @ ..] = &expr.parts[..] else {
            return false;
        };
        let text = format.place.of(&self.file.source);
        let count = |gaps: &[&str]| {
            gaps.iter()
                .map(|gap| text.matches(gap).count())
                .sum::<usize>()
        };
        let is_plain = self.dialect == Dialect::Python
            && matches!(format.form, Form::Unsupported(STRINGS))
            && count(&["{{", "%%"]) == 0
            && !values
                .iter()
                .any(|it| matches!(it.form, Form::Unsupported(_)));
        is_plain
            && match (&expr.form, values) {
                (
                    Form::Op(Op::FloorMod),
                    [
                        Expr {
                            form: Form::Tuple,
                            parts,
                            ..
                        },
                    ],
                ) => count(&["%d", "%s"]) > parts.len(),
                // A function of the text may give a tuple.
                (Form::Op(Op::FloorMod), [only]) => {
                    count(&["%d", "%s"]) > 1 && (only.as_name().is_some() || only.callee() == "len")
                }
                _ => expr.callee() == ".format" && count(&["{}"]) > values.len(),
            }
    }

    /// The same for a choice between two values.
    #[inline(never)]
    fn check_branches(&mut self, expr: &Expr) -> Read<bool> {
        let problem = self.attempt(&mut |this| {
            let condition = this.condition(&expr.parts[0])?;
            for (guard, part) in [condition.clone(), condition.negated()]
                .iter()
                .zip(&expr.parts[1..])
            {
                let (_, checks) = this.under(guard, &mut |this| {
                    this.printed(part).map(|()| Value::truth(guard.clone()))
                })?;
                this.emit_for_all(&[], guard, checks, part.place)?;
            }
            Ok(())
        })?;
        Ok(problem.is_none() || !expr.contains(&may_fail))
    }

    /// Whether it is a name that neither the text nor a library is likely to declare.
    fn is_misspelt(&self, expr: &Expr) -> bool {
        expr.as_name().is_some_and(|word| {
            let is_of_library = word.contains('.')
                || is_among(word, LIBRARY_NAMES)
                || self.dialect == Dialect::Python && is_among(word, READERS);
            (word.starts_with(char::is_lowercase)
                || self.find(&word.to_ascii_lowercase()).is_some())
                && !is_of_library
                && self.find(word).is_none()
                && self.file.find(word).is_none()
                && !self.global_words.contains(word)
        })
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
            || is_among(
                word,
                "&x .pop .remove .sort .append .extend .insert .clear .reverse",
            )
            || idioms::is_check(word)
            || idioms::is_exit(word)
            || !word.is_empty() && !is_among(word, READERS) && expr.parts.iter().any(is_array)
    }
}
