//! Every file of the corpus reads, prints, formats and takes invariants.

use crate::notation::ascii_with;
use crate::prelude::*;
use crate::syntax::testing::{program, term, value};
use crate::syntax::{annotate, format, print_program, read_program, read_theorem};
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/corpus")
}

/// The texts of the `.imp` files under these folders.
pub(super) fn sources(folders: &[&str]) -> Vec<String> {
    let mut pending: Vec<PathBuf> = folders.iter().map(|folder| root().join(folder)).collect();
    let mut sources = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "imp") {
            sources.push(std::fs::read_to_string(path).unwrap());
        }
    }
    assert!(!sources.is_empty());
    sources.sort();
    sources
}

pub(super) fn programs() -> Vec<String> {
    sources(&["annotated", "invalid", "paper", "traps", "valid"])
}

#[test]
fn programs_read_without_a_warning_and_print_to_text_that_reads_back() {
    for source in programs() {
        assert_eq!(read_program(&source).diagnostics, [], "{source}");
        let printed = print_program(&program(&source));
        assert_eq!(print_program(&program(&printed)), printed);
    }
}

#[test]
fn theorems_read_and_print_to_text_that_reads_back() {
    for source in sources(&["theorems"]) {
        let theorem = value(read_theorem(&source), &source);
        let printed = ascii_with(&theorem.term, &theorem.definitions);
        assert_eq!(term(&printed), theorem.term);
    }
}

#[test]
fn formatting_keeps_comments_and_is_idempotent() {
    // Some of the tricky programs are wrong in ways that the reader already refuses.
    let tricky = sources(&["tricky"]);
    for source in sources(&[""])
        .into_iter()
        .filter(|source| !tricky.contains(source))
    {
        let tidy = value(format(&source), &source);
        assert_eq!(value(format(&tidy), &tidy), tidy);
        for comment in source.lines().filter(|line| line.starts_with("//")) {
            assert!(tidy.contains(comment), "{tidy}");
        }
    }
}

#[test]
fn annotating_keeps_the_layout() {
    for source in sources(&["invalid", "paper", "valid"]) {
        let read = program(&source);
        let invariants = vec![term("1 < 2"); read.loops().len()];
        let expected = source.replace(" DO", " DO { 1 < 2 }");
        assert_eq!(annotate(&source, &read, &invariants), expected);
    }
}

#[test]
fn the_papers_approximations_print_as_they_are_written() {
    let table = std::fs::read_to_string(root().join("paper/approximations.tsv")).unwrap();
    let written: Vec<&str> = table
        .lines()
        .filter_map(|row| row.split('\t').nth(3))
        .collect();
    assert_eq!(written.len(), 23);
    for text in written {
        assert_eq!(term(text).to_string(), text);
    }
}
