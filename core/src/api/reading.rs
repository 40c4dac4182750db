//! Gets text ready for the engine.

use super::Options;
use super::warnings::{other_language, warnings};
use crate::foreign::{self, Document, Looks, Unit};
use crate::hoare;
use crate::notation::ascii;
use crate::prelude::*;
use crate::program::{Assertion, Program, StatementKind};
use crate::prover::Prover;
use crate::report::{Diagnostic, Fragment, Language, Severity, plain, worded};
use crate::syntax::{self, Reading};
use crate::term::{Numbers, Term};

/// Obligations repeat what is known before them, so their total size can grow with the square of this.
const MOST_STATEMENTS: usize = 4000;

/// Turns a file's bytes into text, whether it is in UTF-8, UTF-16 or Windows-1252.
///
/// # Errors
/// The bytes are not text, or there are too many.
pub fn decode(bytes: &[u8]) -> Result<String, Vec<Diagnostic>> {
    let Reading { value, diagnostics } = syntax::decode(bytes);
    value.ok_or(diagnostics)
}

/// Lays a program in the plain notation out in the standard way, keeping its comments.
///
/// # Errors
/// The text is not a program, or is in another language.
pub fn format(source: &str, options: &Options) -> Result<String, Vec<Diagnostic>> {
    let Reading { value, diagnostics } = syntax::format(source);
    let language = match (options.language, &value) {
        (Some(language), _) => language,
        (None, Some(_)) => Language::Imp,
        (None, None) => match foreign::looks(source) {
            Looks::Surely(language) => language,
            _ => load(source).map_or(Language::Imp, |loaded| loaded.language()),
        },
    };
    if language == Language::Imp {
        return value.ok_or(diagnostics);
    }
    let name = language.name();
    let message = format!(
        "This is {name}, and only the plain notation can be laid out. Use a formatter for {name}."
    );
    Err(vec![Diagnostic::about_whole(message)])
}

/// The variables that a program in the plain notation may read before it assigns them.
///
/// # Errors
/// The text is not such a program.
pub fn inputs(source: &str) -> Result<Vec<String>, Vec<Diagnostic>> {
    let Reading { value, diagnostics } = syntax::read_program(source);
    let names = hoare::inputs(&value.ok_or(diagnostics)?);
    Ok(names.iter().map(ToString::to_string).collect())
}

/// A program with its prover, and the warnings about it.
pub(crate) struct Loaded {
    pub source: String,
    /// Of a file with functions, the one that was named, or else the first with a loop.
    pub program: Program,
    pub prover: Prover,
    pub diagnostics: Vec<Diagnostic>,
    /// The language, the kind of numbers, and whatever was assumed or passed over.
    pub reading: String,
    /// The whole file, if it is in another language than the plain notation.
    pub document: Option<Document>,
}

pub(crate) fn load(source: &str) -> Result<Loaded, Vec<Diagnostic>> {
    load_as(source, &Options::default())
}

pub(crate) fn load_as(source: &str, options: &Options) -> Result<Loaded, Vec<Diagnostic>> {
    if options.total {
        return load_total(source, options);
    }
    let function = options.function.as_deref();
    let in_language = |language| {
        let document = foreign::read(source, language, function)?;
        let (program, diagnostics) = (document.units[0].program.clone(), document.warnings());
        Loaded::new(source, program, diagnostics, Some(document))
    };
    if let Some(language) = options
        .language
        .filter(|language| *language != Language::Imp)
    {
        return in_language(language);
    }
    let looks = foreign::looks(source);
    if let (Looks::Surely(language), None) = (looks, options.language)
        && !syntax::is_program(source)
    {
        return in_language(language);
    }
    let Reading { value, diagnostics } = syntax::read_program(source);
    match (value, function) {
        (Some(program), None) => return Loaded::new(source, program, diagnostics, None),
        (Some(_), Some(name)) => {
            let message = format!(
                "This program is in the plain notation, so it has no function `{name}` to judge."
            );
            return Err(vec![Diagnostic::about_whole(message)]);
        }
        (None, _) => {}
    }
    match (looks, options.language) {
        (Looks::Surely(language), _) => {
            let message = format!(
                "This looks like {}, but it was to be read in the plain notation.",
                language.name()
            );
            Err(vec![Diagnostic {
                language: Some(language),
                ..Diagnostic::about_whole(message)
            }])
        }
        (Looks::Rather(language), None) if language != Language::Imp => in_language(language)
            .map_err(|errors| {
                // The reader that got further is more likely the right one.
                let is_further = errors[0].span.start > diagnostics[0].span.start;
                let is_clearer = language == Language::Python
                    || errors[0].message.starts_with("Loopstill does not read");
                if is_further || is_clearer {
                    errors
                } else {
                    diagnostics
                }
            }),
        // The plain notation reads much pseudocode, and a few errors say best what it cannot.
        (Looks::Unread(notation), _) if notation != "pseudocode" || diagnostics.len() > 2 => {
            let message = format!(
                "This looks like {notation}, which Loopstill does not read. It reads its own plain notation, C, Python and Dafny."
            );
            Err(vec![Diagnostic::about_whole(message)])
        }
        _ => Err(diagnostics),
    }
}

/// Reads a program that lacks only its postcondition as if that were `True`.
fn load_total(source: &str, options: &Options) -> Result<Loaded, Vec<Diagnostic>> {
    let partial = Options {
        total: false,
        ..options.clone()
    };
    let mut loaded = load_as(source, &partial).or_else(|errors| {
        let missing = errors
            .iter()
            .find(|it| it.message.starts_with(syntax::MISSING_POSTCONDITION));
        match missing.and_then(|it| source.split_at_checked(it.span.end as usize)) {
            Some((before, after)) => load_as(&format!("{before} {{ True }}{after}"), &partial),
            None => Err(errors),
        }
    })?;
    (loaded.diagnostics).retain(|it| !it.message.starts_with(foreign::NOTHING_CLAIMED));
    Ok(loaded)
}

/// An error if the program is too long to be run or verified.
pub(super) fn refuse_size(program: &Program) -> Option<Diagnostic> {
    let mut statements = Vec::new();
    program
        .body
        .visit(&mut |statement| statements.push(statement.span));
    let message =
        format!("This program has more than {MOST_STATEMENTS} statements, which is the limit.");
    Some(Diagnostic::new(
        Severity::Error,
        *statements.get(MOST_STATEMENTS)?,
        message,
    ))
}

impl Loaded {
    fn new(
        source: &str,
        program: Program,
        mut diagnostics: Vec<Diagnostic>,
        document: Option<Document>,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        let others = document.iter().flat_map(|document| &document.units[1..]);
        let refusal = others.clone().find_map(|unit| refuse_size(&unit.program));
        if let Some(refusal) = refuse_size(&program).or(refusal) {
            diagnostics.push(refusal);
            return Err(diagnostics);
        }
        let prover = Prover::new(&program.definitions);
        diagnostics.extend(warnings(&program, &prover));
        diagnostics.extend(document.is_none().then(|| other_language(source)).flatten());
        for unit in others.filter(|unit| !unit.is_aliased() && !unit.program.loops().is_empty()) {
            diagnostics.extend(warnings(
                &unit.program,
                &Prover::new(&unit.program.definitions),
            ));
        }
        let reading = match (&document, program.numbers) {
            (Some(document), _) => document.reading(),
            (None, Numbers::Naturals) => "plain notation, natural numbers".into(),
            (None, Numbers::Integers) => "plain notation, unbounded integers".into(),
        };
        Ok(Loaded {
            source: source.into(),
            program,
            prover,
            diagnostics,
            reading,
            document,
        })
    }

    pub fn language(&self) -> Language {
        self.document
            .as_ref()
            .map_or(Language::Imp, Document::language)
    }

    /// The function that `program` is, if it is in another language.
    pub fn unit(&self) -> Option<&Unit> {
        self.document.as_ref().map(|document| &document.units[0])
    }

    /// The name of the function that `program` is, unless the text is a bare fragment.
    pub fn function(&self) -> Option<&str> {
        self.document.as_ref()?.name(self.unit()?)
    }

    /// The names of the functions that can be judged.
    pub fn functions(&self) -> Vec<&str> {
        self.document
            .as_ref()
            .map_or(Vec::new(), Document::functions)
    }

    /// The term in the text's language.
    pub fn print(&self, term: &Term) -> String {
        self.unit()
            .map_or_else(|| ascii(term), |unit| unit.voice.print(term))
    }

    /// The sentence, with its formulas in the text's language.
    pub fn say(&self, text: &[Fragment]) -> String {
        say(self.unit(), text)
    }

    /// Reads an assertion in the scope of a loop, and puts it in the place of the invariant that
    /// is written there. The diagnostics point into the assertion.
    pub fn set_invariant(&mut self, index: usize, assertion: &str) -> Result<(), Vec<Diagnostic>> {
        if let Some(document) = &mut self.document {
            document.set_invariant(&self.source, index, assertion)?;
            self.program = document.units[0].program.clone();
        } else {
            let Reading { value, diagnostics } = syntax::read_assertion(assertion, &self.program);
            let read = value.ok_or(diagnostics)?;
            self.program.definitions = read.definitions;
            self.program
                .body
                .edit(&mut |statement| match &mut statement.kind {
                    StatementKind::While(each) if each.index == index => {
                        each.invariant = Some(Assertion::written(read.term.clone(), each.head));
                    }
                    _ => {}
                });
        }
        self.prover = Prover::new(&self.program.definitions);
        Ok(())
    }
}

pub(super) fn say(unit: Option<&Unit>, text: &[Fragment]) -> String {
    match unit {
        Some(unit) => worded(text, &|formula| unit.voice.print(&formula.0)),
        None => plain(text),
    }
}
