//! Tells a text's language by the looks of its lines.

use super::scan::{is_among, is_line_end};
use crate::prelude::*;
use crate::report::Language;

/// What a text looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Looks {
    /// It has a function's heading, or something else that only this language has.
    Surely(Language),
    /// Its statements are written as in this language, which the plain notation borrows from.
    Rather(Language),
    /// A notation that is not read, by name.
    Unread(&'static str),
}

/// The language that a text seems to be in: the plain notation, if no other.
pub(crate) fn detect(source: &str) -> Language {
    match looks(source) {
        Looks::Surely(language) | Looks::Rather(language) => language,
        Looks::Unread(_) => Language::Imp,
    }
}

const C_TYPES: &str =
    "int long short char unsigned signed void bool _Bool boolean size_t float double";

pub(crate) fn looks(source: &str) -> Looks {
    let code = without_comments(source);
    let lines: Vec<&str> = code
        .split(is_line_end)
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    let words = || (code.split(|next| !is_in_word(next))).filter(|word| !word.is_empty());
    let has_word = |list| words().any(|word| is_among(&word.to_ascii_lowercase(), list));
    let has = |texts: &[&str]| texts.iter().any(|text| code.contains(text));
    let opens = |list, test: &dyn Fn(&str) -> bool| {
        lines
            .iter()
            .any(|line| is_among(first_word(line), list) && test(line))
    };
    let is_heading = |line: &str| {
        line.split_once('(')
            .is_some_and(|(name, _)| name.trim().contains(' ') && !name.contains('='))
    };
    let assigns = has(&[":="]);

    if opens("def", &|line| is_heading(line) && !line.contains(":=")) {
        return Looks::Surely(Language::Python);
    }
    if opens("method field", &|_| {
        has(&[": Int", ":Int", ": Ref", "acc(", "Seq["])
    }) {
        return Looks::Unread("Viper");
    }
    if opens("procedure", &|line| line.contains("returns")) {
        return Looks::Unread("Boogie");
    }
    let has_dafny_body = has(&["{"]) && (assigns || has_word("requires ensures"));
    if opens("method lemma", &|line| line.contains('('))
        || has_dafny_body
            && opens("function predicate ghost", &|line| {
                is_heading(line) && line.contains(':')
            })
    {
        return Looks::Surely(Language::Dafny);
    }
    if opens("let module use", &|_| {
        has_word("done ref") || has(&["invariant {", "ensures {", "use int"])
    }) {
        return Looks::Unread("Why3");
    }
    if opens("fn pub", &|line| line.contains("fn ") && line.contains('(')) {
        return Looks::Unread("Rust");
    }
    let is_c_heading = |line: &str| is_heading(line) && has(&["{"]);
    let is_directive = |line: &str| {
        ["#include", "#define", "#use"]
            .iter()
            .any(|word| line.trim_start().starts_with(word))
    };
    if !assigns
        && (opens(C_TYPES, &is_c_heading)
            || opens("public private static extern", &is_c_heading)
            || source.split(is_line_end).any(is_directive))
    {
        return Looks::Surely(Language::C);
    }
    let has_plain_words = has_word("then begin od fi end done skip endwhile")
        || has_word("do") && !has(&["do {", "do{"]) && !lines.contains(&"do");
    let has_arrows = has(&["←"])
        || lines.iter().any(|line| {
            line[first_word(line).len()..]
                .trim_start()
                .starts_with("<- ")
        });
    if has_arrows {
        return Looks::Unread("pseudocode");
    }
    if !assigns && !has_plain_words && !has(&["{"]) {
        let has_block = opens("while for if", &|line| {
            line.ends_with(':') || line.contains(": ")
        });
        if has_block || opens("assert", &|_| !has(&[";"])) {
            return Looks::Rather(Language::Python);
        }
    }
    if !assigns && !has_plain_words && has(&[";"]) && has(&["=", "++", "--"]) {
        let has_c_head = opens("while for if", &|line| {
            line[first_word(line).len()..].trim_start().starts_with('(')
        });
        if has_c_head
            || has(&["while (", "while(", "assert(", "assert ("])
            || opens(C_TYPES, &|_| true)
        {
            return Looks::Rather(Language::C);
        }
    }
    let has_dafny_words = has(&["var "]) || has_word("invariant requires ensures assert");
    if assigns
        && !has_plain_words
        && has(&[";"])
        && has(&["{"])
        && has_dafny_words
        && !has(&[" = "])
    {
        return Looks::Rather(Language::Dafny);
    }
    if words().count() >= 8 && !has(&["=", "{", ";"]) && !has_word("skip") {
        return Looks::Unread("prose");
    }
    Looks::Rather(Language::Imp)
}

fn is_in_word(next: char) -> bool {
    next.is_alphanumeric() || next == '_'
}

fn first_word(line: &str) -> &str {
    &line[..line.find(|next| !is_in_word(next)).unwrap_or(line.len())]
}

/// The text without what any of the languages takes for a comment, and without docstrings.
fn without_comments(source: &str) -> String {
    const COMMENTS: [(&str, &str); 5] = [
        ("/*", "*/"),
        ("(*", "*)"),
        ("\"\"\"", "\"\"\""),
        ("//", ""),
        ("#", ""),
    ];
    let (mut code, mut rest) = (String::new(), source.trim_start_matches('\u{feff}'));
    let mut has_closers = [true; COMMENTS.len()];
    while let Some(first) = rest.chars().next() {
        let mut length = 0;
        let comments = COMMENTS.iter().zip(&mut has_closers);
        for ((opener, closer), has_closer) in comments.take_while(|_| first.is_ascii_punctuation())
        {
            let Some(inside) = rest.strip_prefix(opener).filter(|_| *has_closer) else {
                continue;
            };
            if closer.is_empty() {
                // In Python `//` divides, and the line's colon tells.
                let line = &inside[..inside.find(is_line_end).unwrap_or(inside.len())];
                let is_code =
                    *opener == "//" && line.trim_end().ends_with(':') && !code.ends_with('\n');
                length = opener.len() + line.trim_end().len() - usize::from(is_code);
            } else if *opener != "(*" || inside.starts_with([' ', '*', '\n']) {
                let end = inside.find(closer);
                *has_closer = end.is_some();
                length = end.map_or(0, |end| opener.len() + end + closer.len());
            }
        }
        if length == 0 {
            code.push(if first.is_whitespace() && !is_line_end(first) {
                ' '
            } else {
                first
            });
            length = first.len_utf8();
        }
        rest = &rest[length..];
    }
    code
}
