//! Second names for an array: those that an assignment gives, and those that a function returns.

use super::super::effects::{Change, IN_PLACE, REBINDING, UPDATING, from};
use super::super::tree::*;
use super::Lowering;
use super::value::Value;
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::{Op, Term};

impl Lowering<'_> {
    /// Arrays are values here, so two names may share one only if neither changes it from now on.
    pub(super) fn refuse_second_name(
        &mut self,
        target: &Word,
        value: &Value,
        sources: &[Expr],
        position: usize,
        place: Place,
    ) -> Read<()> {
        if !value.is_shared {
            return Ok(());
        }
        let (source, mut arrays) = (&sources[position.min(sources.len() - 1)], Vec::new());
        source.visit(&mut |part| arrays.extend(part.as_name().and_then(|word| self.find(word))));
        let arrays: Vec<Term> = arrays
            .into_iter()
            .map(|slot| self.binding(slot).value.term.clone())
            .collect();
        // The other targets of one assignment may change it too.
        let now = if sources.len() > 1 {
            place.start
        } else {
            source.place.end
        };
        let start = self
            .frame
            .loops
            .first()
            .map_or(now, |outermost| outermost.1);
        let kinds = [Change::Stored, Change::Resized, Change::Elsewhere];
        let is_returned = source.contains(&|part| self.file.find(part.callee()).is_some());
        // So may any function, if this is the first value of a global variable.
        let is_global = self.is_outermost && !self.callers.is_empty();
        let elsewhere = self.effects.iter().filter(|_| is_global);
        let elsewhere = elsewhere.flat_map(|effects| effects.words(from(0), IN_PLACE));
        for word in self
            .own_effects()
            .words(from(start), &kinds)
            .chain(elsewhere)
        {
            let term = self
                .find(word)
                .map(|slot| self.binding(slot).value.term.clone());
            if word == target
                || is_returned && self.global_words.contains(word)
                || term.is_some_and(|term| term.sort().is_array() && arrays.contains(&term))
            {
                let construct =
                    format!("a second name for an array that is then changed through `{word}`");
                return Err(unsupported(source.place, &construct));
            }
        }
        Ok(())
    }

    /// Whether the parameter surely gets another array before any is changed, as in `a = a[:]`,
    /// and no second name keeps the one that it had.
    pub(super) fn is_replaced_first(&self, word: &Word) -> bool {
        let first = self.own_effects().first(&UPDATING[1..]).unwrap_or(u32::MAX);
        let replaces = |statement: &Stmt| {
            let targets = match &statement.action {
                Action::Assign(targets, _) => &targets[..],
                Action::Evaluate(expr) if matches!(expr.form, Form::Assign(None)) => {
                    &expr.parts[..1]
                }
                _ => &[],
            };
            targets.iter().any(|target| target.as_name() == Some(word))
        };
        let statements = self.function().statements();
        statements.iter().position(replaces).is_some_and(|at| {
            statements[at].place.end <= first && !passes_on(&statements[..=at], &|it| it == word)
        })
    }

    /// Marks the results that may be an argument, a global array or each other.
    pub(super) fn mark_shared(&self, callee: usize, results: &mut [Value]) {
        let function = &self.file.functions[callee];
        let is_fresh = |clause: &Clause| clause.expr.contains(&|part| part.callee() == "fresh");
        let is_argument = |word: &Word| {
            let mut parameters = function.parameters.iter();
            parameters.any(|it| it.word == *word && it.kind.is_none_or(Type::is_reference))
        };
        let mut reached = self.effects[callee].callees.iter().chain([&callee]);
        let arrays = results.iter().filter(|it| it.kind.is_reference()).count();
        let is_shared = arrays > 1
            || arrays == 1
                && !function.clauses(Purpose::Ensures).any(is_fresh)
                && (function.body.is_none()
                    || passes_on(function.statements(), &is_argument)
                    || reached.any(|each| {
                        let each = &self.file.functions[*each];
                        passes_on(each.statements(), &|word| self.may_be_global_array(word))
                    }));
        for result in results {
            result.is_shared = is_shared && result.kind.is_reference();
        }
    }

    /// Whether what stands outside functions may change this global array through another name.
    pub(super) fn is_changed_indirectly(&self, word: &Word) -> bool {
        let outside = self.file.outside();
        self.may_be_global_array(word)
            && self.effects[outside]
                .words(from(0), IN_PLACE)
                .next()
                .is_some()
            && passes_on(self.file.functions[outside].statements(), &|other| {
                other == word
            })
    }

    fn may_be_global_array(&self, word: &Word) -> bool {
        let mut is_number = false;
        for statement in self.file.functions[self.file.outside()].statements() {
            is_number |= match &statement.action {
                Action::Declare(variables, _) => {
                    variables[0].word == *word && variables[0].kind.is_some_and(Type::is_single)
                }
                Action::Assign(targets, values) => {
                    targets[0].as_name() == Some(word)
                        && matches!(values[0].form, Form::Number(_) | Form::Truth(_))
                        && self.effects[self.file.outside()].count(word, REBINDING) == 1
                }
                _ => false,
            };
        }
        self.global_words.contains(word) && !is_number
    }
}

/// Whether the statements may return, or give to a variable, what one of these words names.
fn passes_on(statements: &[Stmt], is_source: &dyn Fn(&Word) -> bool) -> bool {
    fn flows(value: &Expr, is_source: &dyn Fn(&Word) -> bool) -> bool {
        match &value.form {
            Form::Name(word) => is_source(word),
            Form::Call(word)
                if word.starts_with('.')
                    || matches!(&**word, "len" | "list" | "sum" | "min" | "max") =>
            {
                false
            }
            Form::If
            | Form::Call(_)
            | Form::Cast(_)
            | Form::Let(_)
            | Form::Op(Op::And | Op::Or) => value.parts.iter().any(|part| flows(part, is_source)),
            Form::Assign(None) => flows(&value.parts[1], is_source),
            _ => false,
        }
    }
    let assigns = |expr: &Expr| {
        expr.contains(&|part| matches!(part.form, Form::Assign(_)) && flows(part, is_source))
    };
    let mut may = false;
    visit(statements, &mut |statement| {
        may |= match &statement.action {
            Action::Assign(_, values) | Action::Declare(_, values) | Action::Return(values) => {
                (values.iter()).any(|value| flows(value, is_source) || assigns(value))
            }
            Action::Evaluate(expr) | Action::If(expr, ..) => assigns(expr),
            Action::Loop(each) => assigns(&each.subject),
            _ => false,
        }
    });
    may
}
