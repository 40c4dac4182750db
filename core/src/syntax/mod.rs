//! Reading, typing and printing.
//!
//! Text is scanned to tokens and parsed to a [`tree`] that follows the source closely. [`typing`]
//! settles what each name means, and [`elaborate`] turns the tree into terms and programs.
//!
//! A text is first read with no words known but the keywords. Only if that fails is it read again
//! with the built-in functions and the words of other notations, such as `od` and `div`. So these
//! can never change the meaning of a program that is right without them. A third reading adds the
//! words that came after the first release, for the same reason.

mod annotate;
mod built_in;
mod decode;
mod elaborate;
mod format;
#[cfg(any(test, fuzzing))]
pub(crate) mod laws;
pub(crate) mod limits;
mod misreading;
mod parse;
mod print;
mod problem;
mod pseudocode;
mod scan;
mod spelling;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod typing;
mod typos;

#[cfg(test)]
pub(crate) use crate::program::Type;
pub(crate) use annotate::annotate;
pub(crate) use built_in::BuiltIn;
pub(crate) use decode::decode;
pub(crate) use format::format;
pub(crate) use print::print_program;
pub(crate) use problem::{Place, Positions};
pub(crate) use typos::is_typo;

use crate::prelude::*;
use crate::program::{Origin, Program, Span};
use crate::report::{Diagnostic, Severity};
use crate::term::{Definitions, Name, Numbers, Term};
use parse::Vocabulary;
use problem::Problems;
use scan::Scan;
use token::{Cue, Keyword, Kind};
use typing::{Scope, Setting};

/// What was read, with the errors and warnings. There is a value exactly when there is no error.
#[derive(Clone, Debug)]
pub(crate) struct Reading<T> {
    pub value: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Reading<T> {
    /// An error about a text as a whole.
    fn refusal(message: String) -> Self {
        Reading {
            value: None,
            diagnostics: vec![Diagnostic::about_whole(message)],
        }
    }
}

/// `E [WHERE defs]`.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub term: Term,
    pub definitions: Definitions,
    pub origins: Map<Name, Origin>,
    /// Tests hold residual programs to the types of their sources.
    #[cfg(test)]
    pub kind: Type,
    pub span: Span,
}

pub(crate) fn read_program(source: &str) -> Reading<Program> {
    let mut reading = read(source, |attempt| Some(attempt.program()?.1));
    if source.len() <= limits::SOURCE_BYTES {
        misreading::review(&mut reading, source, &|text| {
            read(text, |attempt| attempt.program().map(drop)).diagnostics
        });
    }
    reading
}

/// Whether [`read_program`] has a value. This spares the work of explaining why not.
pub(crate) fn is_program(source: &str) -> bool {
    if source.len() > limits::SOURCE_BYTES {
        return false;
    }
    let mut scan = scan::scan(source);
    scan.problems.is_terse = true;
    let diagnostics = try_vocabularies(&scan, &mut |attempt| drop(attempt.program()));
    lines_with_errors(&diagnostics).is_empty()
}

/// The program that the text would be if it began with `INTEGERS`.
pub(crate) fn read_over_integers(source: &str) -> Option<Program> {
    let reading = read(source, |attempt| {
        attempt.is_over_integers = true;
        Some(attempt.program()?.1)
    });
    reading.value
}

/// How the error begins which says that a program has no postcondition.
pub(crate) const MISSING_POSTCONDITION: &str = "The postcondition is missing.";

/// Reads an expression of any type. The sorts of its free variables are inferred.
pub(crate) fn read_expression(source: &str) -> Reading<Expression> {
    read(source, |attempt| {
        Some(attempt.expression(Scope::Expression)?.1)
    })
}

/// Reads an expression that must be a truth value.
pub(crate) fn read_theorem(source: &str) -> Reading<Expression> {
    read(source, |attempt| {
        Some(attempt.expression(Scope::Theorem)?.1)
    })
}

/// Reads an assertion about a program's variables. Its definitions extend the program's.
pub(crate) fn read_assertion(source: &str, program: &Program) -> Reading<Expression> {
    // A function that uses program variables may be called as the source calls it, or as we print
    // it, with those variables as its first arguments.
    let attempt = |lifted| {
        read(source, |attempt| {
            Some(attempt.expression(Scope::Within { program, lifted })?.1)
        })
    };
    let as_written = attempt(false);
    if as_written.value.is_some() {
        return as_written;
    }
    Some(attempt(true))
        .filter(|as_printed| as_printed.value.is_some())
        .unwrap_or(as_written)
}

fn read<T>(source: &str, interpret: impl Fn(&mut Attempt) -> Option<T>) -> Reading<T> {
    if let Some(refusal) = limits::refuse_length(source.len()) {
        return refusal;
    }
    let mut value = None;
    let diagnostics = diagnose(source, &mut |attempt| value = interpret(attempt));
    let value = value.filter(|_| lines_with_errors(&diagnostics).is_empty());
    Reading { value, diagnostics }
}

/// All of [`read`] that need not be compiled once for each kind of value.
fn diagnose(source: &str, interpret: &mut dyn FnMut(&mut Attempt)) -> Vec<Diagnostic> {
    let scan = scan::scan(source);
    let diagnostics = try_vocabularies(&scan, interpret);
    let errors = lines_with_errors(&diagnostics);
    if errors.is_empty() || scan.problems.has_error() {
        return diagnostics;
    }
    let reread =
        &mut |text: &str| lines_with_errors(&try_vocabularies(&scan::scan(text), interpret));
    typos::misspelt_keyword(&scan, &errors, reread).unwrap_or(diagnostics)
}

fn try_vocabularies(scan: &Scan, interpret: &mut dyn FnMut(&mut Attempt)) -> Vec<Diagnostic> {
    let positions = Positions::new(scan.source);
    let mut attempt = |vocabulary| {
        let mut attempt = Attempt {
            scan,
            positions: &positions,
            vocabulary,
            problems: scan.problems.clone(),
            has_shorthand: false,
            is_recent: false,
            is_over_integers: false,
        };
        if !scan.problems.has_error() {
            interpret(&mut attempt);
        }
        attempt.problems
    };
    let mut problems = attempt(Vocabulary::Own);
    for vocabulary in [Vocabulary::Borrowed, Vocabulary::Extended] {
        if problems.has_error() {
            problems = attempt(vocabulary);
        }
    }
    problems.into_diagnostics(&positions)
}

fn lines_with_errors(diagnostics: &[Diagnostic]) -> Vec<u32> {
    let errors = diagnostics
        .iter()
        .filter(|each| each.severity == Severity::Error);
    errors.map(|error| error.span.line).collect()
}

/// One try at a text.
struct Attempt<'a> {
    scan: &'a Scan<'a>,
    positions: &'a Positions,
    vocabulary: Vocabulary,
    problems: Problems,
    /// Whether the program has a chain, a `for`, a simultaneous assignment or a built-in function.
    has_shorthand: bool,
    /// Whether it has something that the first release did not read.
    is_recent: bool,
    /// Whether to read it as if it began with `INTEGERS`.
    is_over_integers: bool,
}

impl Attempt<'_> {
    fn setting(&self) -> Setting {
        let declares = |pair: &[scan::Token]| {
            let word = pair[0].place.of(self.scan.source);
            pair[0].cue == Some(Cue::Type)
                && pair[1].kind == Kind::Name
                && matches!(word, "int" | "long")
        };
        let is_typed = |pair: &[scan::Token]| {
            let word = pair[1].place.of(self.scan.source);
            matches!(pair[0].kind, Kind::Colon | Kind::Keyword(Keyword::Of))
                && ["int", "integer"]
                    .iter()
                    .any(|each| word.eq_ignore_ascii_case(each))
        };
        let is_extended = self.vocabulary == Vocabulary::Extended;
        let is_over_integers = self.is_over_integers
            || parse::heading(self.scan).is_some()
            || (is_extended && self.scan.tokens.windows(2).any(is_typed));
        Setting {
            vocabulary: self.vocabulary,
            numbers: if is_over_integers {
                Numbers::Integers
            } else {
                Numbers::Naturals
            },
            is_pseudocode: parse::is_pseudocode(self.scan),
            declares_integers: self.scan.tokens.windows(2).any(declares),
        }
    }

    fn program(&mut self) -> Option<(tree::Triple<tree::Expr>, Program)> {
        let triple = parse::triple(self.scan, self.vocabulary, &mut self.problems)?;
        let typing = typing::triple(&triple, self.setting(), &mut self.problems)?;
        if typing.numbers == Numbers::Integers {
            misreading::refuse_naturals(self.scan, &mut self.problems).ok()?;
        }
        (self.has_shorthand, self.is_recent) = (typing.has_shorthand, typing.is_recent);
        let program = elaborate::program(&triple, &typing, self.positions, &mut self.problems)?;
        Some((triple, program))
    }

    fn expression(&mut self, scope: Scope) -> Option<(tree::Expr, Expression)> {
        let expr = parse::expression(self.scan, self.vocabulary, &mut self.problems)?;
        let typing = typing::expression(&expr, scope, self.setting(), &mut self.problems)?;
        let expression = elaborate::expression(&expr, &typing, self.positions, &mut self.problems)?;
        Some((expr, expression))
    }
}
