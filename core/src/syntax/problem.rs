//! Places in the source, and what is wrong at them.

use super::limits;
use crate::prelude::*;
use crate::program::Span;
use crate::report::{Diagnostic, Severity};
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// The span of a range of bytes. Bounds inside a character or past the end move back.
#[cfg(any(test, fuzzing))]
pub(crate) fn span_of(source: &str, bytes: Range<usize>) -> Span {
    let end = source.floor_char_boundary(bytes.end);
    let start = source.floor_char_boundary(bytes.start).min(end);
    Positions::new(source).span(Place::from(start..end))
}

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub start: u32,
    pub end: u32,
}

impl Place {
    /// The empty place at an offset.
    pub fn at(offset: u32) -> Place {
        Place {
            start: offset,
            end: offset,
        }
    }

    /// The smallest place that covers both.
    pub fn to(self, other: Place) -> Place {
        Place {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn contains(self, offset: u32) -> bool {
        (self.start..self.end).contains(&offset)
    }

    pub fn of(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }
}

impl From<Range<usize>> for Place {
    fn from(bytes: Range<usize>) -> Self {
        Place {
            start: bytes.start as u32,
            end: bytes.end as u32,
        }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Place {
            start: span.start,
            end: span.end,
        }
    }
}

/// Converts offsets in bytes to the units that people and editors count in.
pub(crate) struct Positions {
    line_starts: Vec<u32>,
    /// The start of the text, and the end of each character that takes several bytes.
    marks: Vec<Offset>,
}

#[derive(Clone, Copy, Default)]
struct Offset {
    bytes: u32,
    characters: u32,
    utf16: u32,
}

impl Positions {
    pub fn new(source: &str) -> Self {
        let mut here = Offset::default();
        let mut line_starts = vec![0];
        let mut marks = vec![here];
        for character in source.chars() {
            let is_byte_order_mark = character == '\u{feff}' && here.bytes == 0;
            here.bytes += character.len_utf8() as u32;
            here.characters += u32::from(!is_byte_order_mark);
            here.utf16 += character.len_utf16() as u32;
            if ends_line(character, &source[here.bytes as usize..]) {
                line_starts.push(here.bytes);
            } else if !character.is_ascii() {
                marks.push(here);
            }
        }
        Positions { line_starts, marks }
    }

    pub fn span(&self, place: Place) -> Span {
        let line = self.line_starts.partition_point(|&at| at <= place.start);
        let start = self.offset(place.start);
        Span {
            line: line as u32,
            column: 1 + start.characters - self.offset(self.line_starts[line - 1]).characters,
            from: start.utf16,
            to: self.offset(place.end).utf16,
            start: place.start,
            end: place.end,
        }
    }

    fn offset(&self, bytes: u32) -> Offset {
        let mark = self.marks[self.marks.partition_point(|mark| mark.bytes <= bytes) - 1];
        let ascii = bytes - mark.bytes;
        Offset {
            bytes,
            characters: mark.characters + ascii,
            utf16: mark.utf16 + ascii,
        }
    }
}

/// Lines end in LF, CRLF or CR.
pub(super) fn ends_line(character: char, rest: &str) -> bool {
    character == '\n' || (character == '\r' && !rest.starts_with('\n'))
}

/// A character as a message names it: by its code, and by sight if it shows on its own.
pub(super) struct Character(pub char);

impl Display for Character {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (character, code) = (self.0, u32::from(self.0));
        if character.is_ascii_graphic() || character.escape_debug().len() == 1 {
            write!(f, "`{character}` (U+{code:04X})")
        } else {
            write!(f, "U+{code:04X}")
        }
    }
}

/// An error has been reported, and the work in hand is given up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reported;

#[derive(Clone)]
struct Problem {
    place: Place,
    message: String,
    fix: Option<String>,
}

/// The first few errors and warnings, at most one of each for a place.
#[derive(Clone, Default)]
pub(super) struct Problems {
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
    /// Whether it only matters that there is an error, so that the first is enough.
    pub is_terse: bool,
}

impl Problems {
    pub fn error(&mut self, place: Place, message: impl Into<String>) -> Reported {
        add(&mut self.errors, place, message.into(), None);
        Reported
    }

    /// An error that goes away when `fix` is put in place of the text at `place`.
    pub fn fixable(
        &mut self,
        place: Place,
        message: impl Into<String>,
        fix: impl Into<String>,
    ) -> Reported {
        add(&mut self.errors, place, message.into(), Some(fix.into()));
        Reported
    }

    pub fn warning(&mut self, place: Place, message: impl Into<String>, fix: Option<String>) {
        add(&mut self.warnings, place, message.into(), fix);
    }

    pub fn is_empty(&self) -> bool {
        self.errors.is_empty() && self.warnings.is_empty()
    }

    pub fn has_error(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether further errors would go unreported.
    pub fn is_full(&self) -> bool {
        self.errors.len() >= if self.is_terse { 1 } else { limits::PROBLEMS }
    }

    /// Errors and then warnings, each in source order.
    pub fn into_diagnostics(self, positions: &Positions) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for (severity, mut problems) in [
            (Severity::Error, self.errors),
            (Severity::Warning, self.warnings),
        ] {
            problems.arrange_by(|problem| problem.place);
            diagnostics.extend(problems.into_iter().map(|problem| Diagnostic {
                severity,
                span: positions.span(problem.place),
                message: problem.message,
                fix: problem.fix,
                language: None,
            }));
        }
        diagnostics
    }
}

fn add(problems: &mut Vec<Problem>, place: Place, message: String, fix: Option<String>) {
    let is_new = problems.iter().all(|old| old.place.start != place.start);
    if is_new && problems.len() < limits::PROBLEMS {
        problems.push(Problem {
            place,
            message,
            fix,
        });
    }
}
