//! The commands that turn a file into some other text.

use crate::arguments::Reading;
use crate::grid::grid;
use crate::input::{Answer, Answered, Wanted, ask, expand, is_standard_input, refusal};
use crate::snippet;
use crate::status::Status;
use crate::terminal::Terminal;
use loopstill_core::{Diagnostic, Options, command};
use std::fs;
use std::io::{self, Write};
use std::panic::UnwindSafe;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Prints the document that the engine makes of a file.
pub fn convert(
    terminal: &mut Terminal,
    file: &Path,
    writer: impl FnOnce(&str) -> Answer<String> + UnwindSafe,
) -> Status {
    let Some(text) = accepted(terminal, ask(file, writer)) else {
        return Status::BadInput;
    };
    terminal.print_document(&text);
    Status::Success
}

pub fn distill(terminal: &mut Terminal, file: &Path, level: command::Level, json: bool) -> Status {
    let answered = ask(file, |source| command::distill(source, level));
    if let (Ok(distilled), false) = (&answered.answer, json) {
        explain(terminal, &answered, &distilled.diagnostics);
    }
    match accepted(terminal, answered) {
        Some(distilled) if json => terminal.print_json(&file.to_string_lossy(), &distilled),
        Some(distilled) => terminal.print_document(&distilled.residual),
        None => return Status::BadInput,
    }
    Status::Success
}

pub fn run(
    terminal: &mut Terminal,
    file: &Path,
    options: &Options,
    inputs: &[(String, String)],
    choices: &[String],
    json: bool,
) -> Status {
    let choices: Vec<String> = choices.iter().flat_map(|list| split_values(list)).collect();
    let answered = ask(file, |source| {
        command::execute_with(source, options, inputs, &choices)
    });
    let Some(executed) = accepted(terminal, answered) else {
        return Status::BadInput;
    };
    let status = match executed.holds {
        Some(true) => Status::Success,
        Some(false) => Status::Refuted,
        None => Status::Unknown,
    };
    if json {
        terminal.print_json(&file.to_string_lossy(), &executed);
    } else {
        let table = grid(&executed.headings, &executed.rows);
        let summary = terminal.palette.status(status, &executed.summary);
        terminal.print(&format!("{table}\n{summary}\n"));
    }
    status
}

/// Splits a list at the commas that are not inside an array.
fn split_values(list: &str) -> Vec<String> {
    let mut is_inside = false;
    let separates = |next| {
        is_inside = next == '[' || is_inside && next != ']';
        next == ',' && !is_inside
    };
    list.split(separates).map(String::from).collect()
}

pub fn format(terminal: &mut Terminal, files: &[PathBuf], write: bool) -> Status {
    let mut status = Status::Success;
    for file in expand(files, Wanted::Plain) {
        let in_place = write && !is_standard_input(&file);
        let answered = ask(&file, |source| {
            let text = command::format(source, &Reading::default().of(&file, Options::default()))?;
            if in_place && text != source {
                let cause = |error| refusal(format!("This cannot be written: {error}."));
                replace(&file, &text).map_err(cause)?;
            }
            Ok(text)
        });
        match accepted(terminal, answered) {
            Some(_) if in_place => {}
            Some(text) => terminal.print_document(&text),
            None => status = Status::BadInput,
        }
    }
    status
}

/// The old text stays until the new one is whole.
fn replace(file: &Path, text: &str) -> io::Result<()> {
    let file = file.canonicalize()?;
    let metadata = fs::metadata(&file)?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is not a file that may be changed"));
    }
    let mut draft = NamedTempFile::new_in(file.parent().unwrap_or(&file))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.persist(file)?;
    Ok(())
}

/// The answer, or else nothing after its diagnostics have gone to standard error.
pub fn accepted<T>(terminal: &mut Terminal, answered: Answered<T>) -> Option<T> {
    if let Err(diagnostics) = &answered.answer {
        explain(terminal, &answered, diagnostics);
    }
    answered.answer.ok()
}

fn explain<T>(terminal: &mut Terminal, file: &Answered<T>, diagnostics: &[Diagnostic]) {
    let palette = terminal.error_palette;
    terminal.print_error(&snippet::render(
        &file.name,
        &file.source,
        diagnostics,
        palette,
    ));
}
