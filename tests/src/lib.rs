//! Helpers that the cross-crate tests share.

pub mod programs;

use loopstill_core::Method;
use std::path::{Path, PathBuf};
use std::thread;

pub const METHODS: [Method; 4] = [
    Method::Paper,
    Method::Iteration,
    Method::Derive,
    Method::Auto,
];

/// The stack that the engine has in WebAssembly.
const STACK_BYTES: usize = 1024 * 1024;

/// Runs a test with no more stack than a browser gives.
pub fn on_small_stack(test: impl FnOnce() + Send) {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn_scoped(scope, test).unwrap();
    });
}

/// A file of the corpus.
pub struct Sample {
    /// Its path below the corpus.
    pub name: String,
    pub source: String,
}

/// The text of a file, given by its path below the corpus.
pub fn corpus_file(name: &str) -> String {
    std::fs::read_to_string(corpus_root().join(name))
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The `.imp` files in a folder of the corpus and in its subfolders, in order of name.
pub fn corpus(folder: &str) -> Vec<Sample> {
    corpus_in(folder, &[".imp"])
}

/// The same for the files with these endings.
pub fn corpus_in(folder: &str, endings: &[&str]) -> Vec<Sample> {
    let mut samples = Vec::new();
    let entries = std::fs::read_dir(corpus_root().join(folder))
        .unwrap_or_else(|error| panic!("{folder}: {error}"));
    for entry in entries.map(Result::unwrap) {
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            samples.extend(corpus_in(&name, endings));
        } else if endings.iter().any(|ending| name.ends_with(ending)) {
            samples.push(Sample {
                source: corpus_file(&name),
                name,
            });
        }
    }
    assert!(!samples.is_empty(), "{folder} holds no programs");
    samples.sort_by(|left, right| left.name.cmp(&right.name));
    samples
}

fn corpus_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus")
}
