//! Whether an array that a function returns may have another name already.

use super::super::effects::{IN_PLACE, REBINDING, from};
use super::super::tree::*;
use super::Lowering;
use super::value::Value;
use crate::term::Op;

impl Lowering<'_> {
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
                    || passes_on(function, &is_argument)
                    || reached.any(|each| {
                        let each = &self.file.functions[*each];
                        passes_on(each, &|word| self.may_be_global_array(word))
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
            && passes_on(&self.file.functions[outside], &|other| other == word)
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

/// Whether the function may return, or give to a variable, what one of these words names.
fn passes_on(function: &Function, is_source: &dyn Fn(&Word) -> bool) -> bool {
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
    visit(function.statements(), &mut |statement| {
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
