//! A loop's body as lines of the language that it was written in.

use crate::foreign::Unit;
use crate::notation::ascii;
use crate::prelude::*;
use crate::program::{Role, Statement, StatementKind};
use crate::report::Language;
use crate::term::{Head, Name, Term};

/// Each line comes with the statement that it starts.
#[derive(Default)]
pub struct Listing<'l>(pub(super) Vec<(String, Option<&'l Statement>)>);

impl<'l> Listing<'l> {
    pub fn of(body: &'l Statement, unit: Option<&Unit>) -> Self {
        let mut listing = Listing::default();
        listing.add(body, Spelling(unit), 0);
        listing
    }

    fn add(&mut self, statement: &'l Statement, spelling: Spelling, depth: usize) {
        let indent = "  ".repeat(depth);
        let mut line = |text: String| self.0.push((format!("{indent}{text}"), Some(statement)));
        let around = |forms, term| {
            spelling
                .choose(forms)
                .replacen('_', &spelling.print(term), 1)
        };
        match &statement.kind {
            StatementKind::Skip if spelling.0.is_none() => line("SKIP".into()),
            StatementKind::Skip => {}
            StatementKind::Assign(name, value) => line(spelling.assignment(name, value)),
            StatementKind::Assert(assertion) if assertion.role == Role::Written => {
                line(around("{ _ }|assert(_)|assert _|assert _", &assertion.term))
            }
            // Nobody wrote the checks that the language makes, and no step passes them.
            StatementKind::Assert(_) => {}
            StatementKind::Assume(assumption) => line(around(
                "ASSUME _|assume(_)|assume _|assume _",
                &assumption.term,
            )),
            StatementKind::While(inner) => {
                let forms = "WHILE _ DO …|while (_) …|while _: …|while _ …";
                line(around(forms, &inner.guard))
            }
            StatementKind::Choose(name) => {
                line(around("_ := *|_ = *|_ = *|_ := *", &Term::var(name)))
            }
            StatementKind::Leave(label) if spelling.0.is_none() => line(label.keyword().into()),
            StatementKind::Leave(label) => line(label.keyword().to_ascii_lowercase()),
            StatementKind::Sequence(parts) => {
                for part in parts {
                    self.add(part, spelling, depth);
                }
            }
            StatementKind::Block { body, .. } | StatementKind::Labelled(_, body) => {
                self.add(body, spelling, depth)
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                line(around("IF _ THEN|if (_)|if _:|if _", condition));
                self.add(then, spelling, depth + 1);
                let word = spelling.choose("ELSE|else|else:|else");
                self.0.push((format!("{indent}{word}"), None));
                let count = self.0.len();
                if !matches!(otherwise.kind, StatementKind::Skip) {
                    self.add(otherwise, spelling, depth + 1);
                }
                if self.0.len() == count {
                    self.0.pop();
                }
            }
        }
    }
}

/// The language of a function, or else the plain notation.
#[derive(Clone, Copy)]
pub struct Spelling<'u>(pub Option<&'u Unit>);

impl Spelling<'_> {
    pub fn print(self, term: &Term) -> String {
        self.0
            .map_or_else(|| ascii(term), |unit| unit.voice.print(term))
    }

    /// The sign between a variable and its new value.
    pub fn becomes(self) -> &'static str {
        self.choose(":=|=|=|:=")
    }

    fn assignment(self, name: &Name, value: &Term) -> String {
        let variable = Term::var(name);
        let (target, value) = match value.view() {
            (Head::Store, [array, index, entry]) if *array == variable => {
                (Term::select(variable, index.clone()), entry)
            }
            _ => (variable, value),
        };
        let (target, value) = (self.print(&target), self.print(value));
        format!("{target} {} {value}", self.becomes())
    }

    /// One of the forms for the plain notation, C, Python and Dafny, which `|` parts.
    fn choose(self, forms: &'static str) -> &'static str {
        let place = match self.0.map_or(Language::Imp, |unit| unit.voice.language()) {
            Language::Imp => 0,
            Language::C => 1,
            Language::Python => 2,
            Language::Dafny => 3,
        };
        forms.split('|').nth(place).unwrap_or(forms)
    }
}
