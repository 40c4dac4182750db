//! Standard output and standard error: colour, progress, closed pipes and control characters.

use crate::status::Status;
use annotate_snippets::renderer::{AnsiColor, Style};
use serde::Serialize;
use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

const ERASE_LINE: &str = "\r\x1b[K";
/// A progress line that wrapped could not be erased.
const PROGRESS_WIDTH: usize = 60;

pub struct Terminal {
    /// For standard output.
    pub palette: Palette,
    /// For standard error.
    pub error_palette: Palette,
    shows_progress: bool,
    /// Why standard output takes no more.
    failure: Option<ErrorKind>,
}

impl Terminal {
    pub fn new() -> Self {
        Terminal {
            palette: Palette::of(&io::stdout()),
            error_palette: Palette::of(&io::stderr()),
            shows_progress: false,
            failure: None,
        }
    }

    /// Prints text that is already harmless.
    pub fn print(&mut self, text: &str) {
        self.erase_progress();
        if self.is_closed() {
            return;
        }
        let mut output = io::stdout().lock();
        let written = output.write_all(text.as_bytes());
        if let Err(error) = written.and_then(|()| output.flush()) {
            self.failure = Some(error.kind());
            if error.kind() != ErrorKind::BrokenPipe {
                self.complain(&format!("The output could not be written: {error}."));
            }
        }
    }

    /// Prints a document: exactly into a file or a pipe, harmlessly on a screen.
    pub fn print_document(&mut self, text: &str) {
        let ending = if text.ends_with('\n') { "" } else { "\n" };
        if io::stdout().is_terminal() {
            self.print(&(harmless_lines(text) + ending));
        } else {
            self.print(&format!("{text}{ending}"));
        }
    }

    /// Prints one line of JSON, with the version of its format and the name of its file first.
    pub fn print_json(&mut self, file: &str, fields: impl Serialize) {
        #[derive(Serialize)]
        struct Line<'a, T> {
            format: u32,
            file: &'a str,
            #[serde(flatten)]
            fields: T,
        }
        let line = Line {
            format: 1,
            file,
            fields,
        };
        let json = serde_json::to_string(&line).expect("reports are plain data");
        let mut escaped = String::with_capacity(json.len() + 1);
        for character in json.chars() {
            if is_harmful(character) {
                escaped += &format!("\\u{:04x}", u32::from(character));
            } else {
                escaped.push(character);
            }
        }
        self.print(&(escaped + "\n"));
    }

    /// Prints text that is already harmless on standard error, where a failure cannot be reported.
    pub fn print_error(&mut self, text: &str) {
        self.erase_progress();
        let _ = io::stderr().write_all(text.as_bytes());
    }

    pub fn complain(&mut self, message: &str) {
        let label = self.error_palette.status(Status::BadInput, "error");
        self.print_error(&format!("{label}: {}\n", harmless(message)));
    }

    /// Says which file is in hand, until something else is printed.
    pub fn show_progress(&mut self, done: usize, total: usize, name: &str) {
        if total > 1 && understands_escapes(&io::stderr()) {
            let line = format!("[{}/{total}] {}", done + 1, harmless(name));
            self.print_error(&line.chars().take(PROGRESS_WIDTH).collect::<String>());
            self.shows_progress = true;
        }
    }

    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.shows_progress) {
            self.print_error(ERASE_LINE);
        }
    }

    pub fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    /// A reader that has seen enough is no failure, but a full disk is.
    pub fn status(&self) -> Status {
        match self.failure {
            None | Some(ErrorKind::BrokenPipe) => Status::Success,
            Some(_) => Status::BadInput,
        }
    }
}

/// Colours text, or leaves it plain. Either way the text comes out harmless.
#[derive(Clone, Copy)]
pub struct Palette {
    pub has_colour: bool,
}

impl Palette {
    fn of(stream: &impl IsTerminal) -> Self {
        let is_refused = env::var_os("NO_COLOR").is_some();
        Palette {
            has_colour: understands_escapes(stream) && !is_refused,
        }
    }

    pub fn bold(self, text: &str) -> String {
        self.paint(Style::new().bold(), text)
    }

    pub fn status(self, status: Status, text: &str) -> String {
        let colour = match status {
            Status::Success => AnsiColor::Green,
            Status::Unknown => AnsiColor::Yellow,
            Status::Refuted | Status::BadInput => AnsiColor::Red,
        };
        self.paint(colour.on_default().bold(), text)
    }

    fn paint(self, style: Style, text: &str) -> String {
        let style = if self.has_colour { style } else { Style::new() };
        format!("{style}{}{style:#}", harmless(text))
    }
}

fn understands_escapes(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The text on one line, with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> String {
    text.chars().map(disarm).collect()
}

/// As [`harmless`], but it keeps tabs and lines of any ending. Every byte offset stays as it was.
pub fn harmless_lines(text: &str) -> String {
    let text = text.replace("\r\n", " \n");
    let characters = text.chars().map(|character| match character {
        '\n' | '\r' => '\n',
        '\t' => '\t',
        _ => disarm(character),
    });
    characters.collect()
}

/// The stand-in has the same length in UTF-8.
fn disarm(character: char) -> char {
    match character.len_utf8() {
        _ if !is_harmful(character) => character,
        1 => '?',
        2 => '¿',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// Control characters, and those that break lines or reverse the direction of writing.
fn is_harmful(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
