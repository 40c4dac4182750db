//! What is said of a file besides its verdict: its reading, its warnings, and where a fault lies.

use super::tree::{Dialect, Nature, Remark};
use super::{Document, NOTHING_CLAIMED, Unit, sharing};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::report::{Diagnostic, Language, Severity};
use crate::syntax::limits;

impl Document {
    /// What was assumed or passed over in the functions that are judged.
    fn remarks(&self) -> Vec<&Remark> {
        let functions = &self.text.file.functions;
        let is_relevant = |remark: &&Remark| {
            let owner = functions
                .iter()
                .position(|function| function.whole.contains(remark.place.start));
            !self.is_chosen
                || self.units.iter().any(|unit| {
                    owner.is_some_and(|owner| {
                        owner == unit.plan.function
                            || self.text.effects[unit.plan.function]
                                .callees
                                .contains(&owner)
                    })
                })
        };
        let parsed = self.text.file.remarks.iter().filter(is_relevant);
        parsed
            .chain(self.units.iter().flat_map(|unit| &unit.remarks))
            .collect()
    }

    /// The language, the kind of numbers, and whatever was assumed or passed over.
    pub fn reading(&self) -> String {
        let file = &self.text.file;
        let language = match file.dialect {
            Dialect::C0 => "C0",
            Dialect::Java => "Java",
            dialect => dialect.language().name(),
        };
        let mut phrases = vec![format!("{language}, unbounded integers")];
        phrases.extend(self.remarks().iter().map(|remark| remark.phrase.clone()));
        let is_judged = |function: &usize| {
            self.units
                .iter()
                .any(|unit| unit.plan.function == *function)
        };
        for unit in &self.units {
            for trusted in unit.promised.iter().filter(|it| !is_judged(it)) {
                phrases.push(format!(
                    "`{}` taken to meet its contract",
                    file.functions[*trusted].word
                ));
            }
            if unit.is_aliased() {
                phrases.push("arrays may be passed twice".into());
            }
            if !unit.lemmas.is_empty() || file.functions[unit.plan.function].nature == Nature::Lemma
            {
                phrases.push("lemmas used only where proved from their statements".into());
            }
        }
        if !self.is_chosen
            && file.functions[file.outside()].word.is_empty()
            && self.text.effects[file.outside()]
                .callees
                .iter()
                .next()
                .is_some()
        {
            phrases.push("calls outside functions passed over".into());
        }
        phrases.retain(|phrase| !phrase.is_empty());
        distinct(phrases).join("; ")
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |place, message: &str| {
            Diagnostic::new(
                Severity::Warning,
                self.text.positions.span(place),
                message.into(),
            )
        };
        let mut warnings = Vec::new();
        for remark in self.remarks() {
            let found = remark.warning.as_ref().map(|message| Diagnostic {
                severity: if remark.is_note {
                    Severity::Note
                } else {
                    Severity::Warning
                },
                ..warning(remark.place, message)
            });
            warnings.extend(found.filter(|found| !warnings.contains(found)));
        }
        let asserts = |unit: &Unit| {
            unit.has_specification
                || unit.program.postcondition.term.as_bool() != Some(true)
                || unit.program.body.contains(|kind| matches!(kind, StatementKind::Assert(it) if it.role == crate::program::Role::Written))
        };
        if !self.units.iter().any(asserts) {
            let remedy = match self.language() {
                Language::Dafny => "an `ensures` clause",
                Language::Python => "an `assert`, or a comment such as `# post: result >= 0`",
                _ => "an `assert`, or a comment such as `// post: result >= 0`",
            };
            let message = &format!(
                "{NOTHING_CLAIMED}, so a proof shows only that no run divides by zero or commits \
                 another such fault. Say what should hold with {remedy}."
            );
            warnings.push(warning(
                self.text.file.functions[self.units[0].plan.function].place,
                message,
            ));
        }
        warnings.truncate(limits::PROBLEMS);
        warnings
    }

    /// Says which function, and which case of it, a message is about, where that is not plain.
    pub fn context(&self, unit: &Unit) -> String {
        let pairs = sharing::pairs(&self.text, &unit.plan);
        let same: Vec<String> = pairs
            .iter()
            .map(|[first, second]| format!("`{first}` and `{second}` are the same array"))
            .collect();
        let is_alone = self
            .units
            .iter()
            .all(|other| other.is_of_same_function(unit));
        match (self.name(unit).filter(|_| !is_alone), same.is_empty()) {
            (None, true) => String::new(),
            (None, false) => format!("Where {}: ", same.join(", and ")),
            (Some(name), true) => format!("In `{name}`: "),
            (Some(name), false) => format!("In `{name}`, where {}: ", same.join(", and ")),
        }
    }
}
