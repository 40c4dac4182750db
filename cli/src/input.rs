//! Finds the files that the arguments name, and hands their text to the engine.

use loopstill_core::command::{self, decode};
use loopstill_core::{Diagnostic, Language};
use std::fs::File;
use std::io::{self, Read};
use std::panic::{UnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// More than the engine accepts in any encoding, so a file that is cut here is refused as too long.
const MOST_BYTES: u64 = 4 << 20;

pub type Answer<T> = Result<T, Vec<Diagnostic>>;

/// What the engine made of a file.
pub struct Answered<T> {
    pub name: String,
    /// Empty if the file could not be read.
    pub source: String,
    pub answer: Answer<T>,
}

/// The language that a file's extension stands for.
pub fn language_of(path: &Path) -> Option<Language> {
    command::language_of_extension(path.extension()?.to_str()?)
}

/// The programs that a folder stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Plain,
    AnyLanguage,
}

/// The files named, with each folder replaced by the programs in and below it, in order of name.
/// A folder that cannot be listed or has no programs stays, so that reading it says what is wrong.
pub fn expand(paths: &[PathBuf], wanted: Wanted) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        if path.is_dir() && !is_standard_input(path) {
            files.extend(programs_below(path, wanted));
        }
        if files.len() == before {
            files.push(path.clone());
        }
    }
    files
}

fn programs_below(folder: &Path, wanted: Wanted) -> impl Iterator<Item = PathBuf> {
    let is_visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let is_program = move |path: &Path| {
        let is_wanted = |language| wanted == Wanted::AnyLanguage || language == Language::Imp;
        language_of(path).is_some_and(is_wanted) && (path.is_file() || !path.exists())
    };
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
    walk.filter_entry(is_visible)
        .filter_map(move |entry| match entry {
            Ok(entry) => Some(entry.into_path()).filter(|path| is_program(path)),
            Err(error) => error.path().map(Path::to_owned),
        })
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Puts a question about a file to the engine. Whatever goes wrong becomes a diagnostic.
pub fn ask<T>(path: &Path, question: impl FnOnce(&str) -> Answer<T> + UnwindSafe) -> Answered<T> {
    let name = path.to_string_lossy().into_owned();
    let text = read(path)
        .map_err(|error| refusal(format!("This cannot be read: {error}.")))
        .and_then(|bytes| guarded(|| decode(&bytes)));
    match text {
        Ok(source) => Answered {
            name,
            answer: guarded(|| question(&source)),
            source,
        },
        Err(diagnostics) => Answered {
            name,
            source: String::new(),
            answer: Err(diagnostics),
        },
    }
}

pub fn refusal(message: String) -> Vec<Diagnostic> {
    vec![command::error(message)]
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let stream: Box<dyn Read> = if is_standard_input(path) {
        Box::new(io::stdin())
    } else if path.is_dir() {
        path.read_dir()?;
        return Err(io::Error::other(
            "it is a folder with no .imp file, or other program, to use",
        ));
    } else {
        Box::new(File::open(path)?)
    };
    let mut bytes = Vec::new();
    stream.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn guarded<T>(work: impl FnOnce() -> Answer<T> + UnwindSafe) -> Answer<T> {
    catch_unwind(work).unwrap_or_else(|_| {
        let message = "Loopstill failed on this file. The fault is ours: please report it.";
        Err(refusal(message.into()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_the_engine_becomes_a_diagnostic() {
        let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml");
        let answered = ask::<()>(&manifest, |_| panic!("a fault in the engine"));
        let diagnostics = answered.answer.unwrap_err();
        assert!(diagnostics[0].message.contains("Loopstill failed"));
    }
}
