//! Text to tokens and comments. What is wrong becomes a token too, since only the function in
//! which it stands is the worse for it.

use super::tree::Manner;
use crate::prelude::*;
use crate::report::Language;
use crate::syntax::Place;
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    Symbol,
    /// A string or a character, with its quotes.
    Quoted,
    /// The end of one of Python's logical lines.
    Newline,
    /// A stray character, or the opening of something that is never closed.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// A symbol has its usual spelling here, however it was typed.
    pub text: &'a str,
    pub place: Place,
    pub starts_line: bool,
    pub indent: Indent,
}

/// The indentation of a line with a tab as wide as eight spaces, and as one. Python demands that
/// both give the same blocks.
pub(super) type Indent = [u32; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Comment {
    /// What stands between its delimiters.
    pub inside: Place,
    pub starts_line: bool,
    pub indent: Indent,
}

/// Longer symbols come before those that they start with.
const IN_LOGIC: &str = "<=!=> <==> ==> <== :: ..";
const IN_PROSE: &str = "<=> --> => -> /\\ \\/ <> **";
const IN_C: &str = "<<= >>= ... ++ -- -> << >> += -= *= /= %= &= |= ^= && ||";
const IN_PYTHON: &str = "**= //= <<= >>= ** // -> << >> += -= *= /= %= &= |= ^= :=";
const IN_DAFNY: &str = ":= :| => -> && ||";
const IN_ALL: &str = "== != <= >= ( ) [ ] { } , ; : . ? + - * / % < > = ! ~ & | ^ # @";

/// What word processors and slides put for symbols.
const TYPESET: &[(char, &str)] = &[
    ('≤', "<="),
    ('⩽', "<="),
    ('≥', ">="),
    ('⩾', ">="),
    ('≠', "!="),
    ('≡', "=="),
    ('∧', "&&"),
    ('∨', "||"),
    ('¬', "!"),
    ('⇒', "==>"),
    ('⟹', "==>"),
    ('⇔', "<==>"),
    ('−', "-"),
    ('–', "-"),
    ('‐', "-"),
    ('‑', "-"),
    ('×', "*"),
    ('·', "*"),
    ('∗', "*"),
    ('→', "==>"),
    ('↔', "<==>"),
    ('∀', "forall"),
    ('∃', "exists"),
    ('∈', "in"),
];

pub(super) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// How the text ends its lines.
pub(crate) fn line_end(source: &str) -> &'static str {
    ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|end| source.contains(end))
        .unwrap_or("\n")
}

/// Scans a part of the source. The last token is `End`.
pub(super) fn scan(
    source: &str,
    part: Place,
    language: Language,
    manner: Manner,
) -> (Vec<Token<'_>>, Vec<Comment>) {
    let mut scanner = Scanner {
        source: &source[..part.end as usize],
        at: part.start as usize,
        language,
        manner,
        starts_line: true,
        indent: [0, 0],
        brackets: 0,
        tokens: Vec::new(),
        comments: Vec::new(),
    };
    while let Some(first) = scanner.rest().chars().next() {
        if !scanner.space(first) && !scanner.comment() {
            scanner.token(first);
        }
    }
    scanner.end_line();
    scanner.indent = [0, 0];
    scanner.push(Kind::End, 0);
    (scanner.tokens, scanner.comments)
}

struct Scanner<'a> {
    source: &'a str,
    at: usize,
    language: Language,
    manner: Manner,
    starts_line: bool,
    indent: Indent,
    brackets: u32,
    tokens: Vec<Token<'a>>,
    comments: Vec<Comment>,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn line(&self) -> usize {
        self.rest().find(is_line_end).unwrap_or(self.rest().len())
    }

    fn push(&mut self, kind: Kind, length: usize) {
        self.tokens.push(Token {
            kind,
            text: &self.rest()[..length],
            place: Place::from(self.at..self.at + length),
            starts_line: self.starts_line,
            indent: self.indent,
        });
        self.at += length;
        self.starts_line = false;
    }

    fn end_line(&mut self) {
        let is_python = self.language == Language::Python && self.manner == Manner::Code;
        if is_python && self.brackets > 0 {
            return;
        }
        if is_python && !self.starts_line {
            self.push(Kind::Newline, 0);
        }
        (self.starts_line, self.indent) = (true, [0, 0]);
    }

    fn space(&mut self, first: char) -> bool {
        let rest = self.rest();
        let mut length = first.len_utf8();
        match first {
            '\n' | '\r' => self.end_line(),
            '\\' if rest[1..].starts_with("\r\n") => length = 3,
            '\\' if rest[1..].starts_with(is_line_end) => length = 2,
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}' | '\u{c}' => {}
            '@' if self.manner == Manner::Formal => {}
            // Text that is copied from a forum brings its fences along.
            '`' if self.starts_line && rest.starts_with("```") => length = self.line(),
            '`' if self.manner == Manner::Informal => {}
            _ if !first.is_whitespace() => return false,
            _ if self.starts_line => {
                let [wide, narrow] = self.indent;
                let wide = if first == '\t' { wide | 7 } else { wide };
                self.indent = [wide + 1, narrow + 1];
            }
            _ => {}
        }
        self.at += length;
        true
    }

    fn comment(&mut self) -> bool {
        let rest = self.rest();
        let is_python = self.language == Language::Python;
        let opener = if is_python { "#" } else { "//" };
        let (length, before, after) = if self.manner == Manner::Formal && rest.starts_with("//@") {
            (3, 3, 0)
        } else if rest.starts_with(opener) {
            (self.line(), opener.len(), 0)
        } else if !is_python && rest.starts_with("/*") {
            let Some(length) = self.block_comment() else {
                self.push(Kind::Stray, 2);
                self.at = self.source.len();
                return true;
            };
            (length, 2, 2)
        } else if self.language == Language::Dafny && rest.starts_with("{:") {
            // An attribute is a hint to Dafny's prover.
            self.at += rest.find('}').map_or(rest.len(), |end| end + 1);
            return true;
        } else {
            return false;
        };
        self.note(self.at + before..self.at + length - after);
        self.at += length;
        // After a backslash C takes the next line into the comment, and Java does not.
        let next = self.rest().trim_start();
        if self.language == Language::C
            && self.manner == Manner::Code
            && rest[..length].ends_with('\\')
            && !next.starts_with("//")
        {
            self.at -= 1;
            self.push(Kind::Stray, 1);
        }
        true
    }

    fn note(&mut self, inside: core::ops::Range<usize>) {
        self.comments.push(Comment {
            inside: inside.into(),
            starts_line: self.starts_line,
            indent: self.indent,
        });
    }

    /// Dafny's comments nest.
    fn block_comment(&self) -> Option<usize> {
        let bytes = self.rest().as_bytes();
        let (mut at, mut open) = (2, 1);
        while open > 0 {
            match bytes.get(at..at + 2)? {
                b"*/" => (at, open) = (at + 2, open - 1),
                b"/*" if self.language == Language::Dafny => (at, open) = (at + 2, open + 1),
                _ => at += 1,
            }
        }
        Some(at)
    }

    fn token(&mut self, first: char) {
        let rest = self.rest();
        let until = |from: usize, goes_on: &dyn Fn(char) -> bool| {
            let end = rest[from..].find(|next| !goes_on(next));
            end.map_or(rest.len(), |end| from + end)
        };
        let is_dafny = self.language == Language::Dafny;
        let is_logical = first == '\\' && rest[1..].starts_with(is_xid_start);
        if is_xid_start(first) || first == '_' || is_logical {
            let in_word =
                |next| is_xid_continue(next) && next != '·' || is_dafny && "'?".contains(next);
            let length = until(first.len_utf8(), &in_word);
            let is_prefix = self.language == Language::Python
                && matches!(&rest[..length], "f" | "r" | "b" | "u")
                && rest[length..].starts_with(['"', '\'']);
            if is_prefix {
                self.at += length;
            } else {
                self.push(Kind::Word, length);
            }
        } else if first.is_ascii_digit() {
            let in_number = |next: char| next.is_ascii_alphanumeric() || next == '_';
            let mut length = until(0, &in_number);
            // In a comment `2n` is a product.
            let digits = until(0, &|next| next.is_ascii_digit());
            let is_factor = rest[digits..].starts_with(|next| !"eElLuUfF_".contains(next));
            if self.manner == Manner::Informal && first != '0' && length == digits + 1 && is_factor
            {
                length = digits;
            }
            let fraction = rest[length..].strip_prefix('.');
            if fraction.is_some_and(|digits| digits.starts_with(|next: char| next.is_ascii_digit()))
            {
                length = until(length + 1, &in_number);
            }
            self.push(Kind::Number, length);
        } else if "\"'“‘".contains(first) {
            self.quoted(first);
        } else {
            self.symbol(first);
        }
    }

    fn quoted(&mut self, first: char) {
        let rest = self.rest();
        let is_long = self.language == Language::Python
            && (rest.starts_with("\"\"\"") || rest.starts_with("'''"));
        let opener = &rest[..if is_long { 3 } else { first.len_utf8() }];
        let closer = match first {
            '“' => "”",
            '‘' => "’",
            _ => opener,
        };
        let mut is_escaped = false;
        for (at, next) in rest.char_indices().skip(opener.chars().count()) {
            if !is_escaped && rest[at..].starts_with(closer) {
                if self.language == Language::Python && self.starts_line {
                    self.note(self.at + opener.len()..self.at + at);
                }
                return self.push(Kind::Quoted, at + closer.len());
            }
            if is_line_end(next) && !is_long {
                break;
            }
            is_escaped = next == '\\' && !is_escaped;
        }
        self.push(Kind::Stray, opener.len());
        self.at += self.line();
    }

    fn symbol(&mut self, first: char) {
        let when = |applies: bool, symbols| if applies { symbols } else { "" };
        let tables = [
            when(
                self.manner != Manner::Code || self.language == Language::Dafny,
                IN_LOGIC,
            ),
            when(self.manner == Manner::Informal, IN_PROSE),
            match self.language {
                Language::Python => IN_PYTHON,
                Language::Dafny => IN_DAFNY,
                Language::C | Language::Imp => IN_C,
            },
            when(self.manner == Manner::Informal, "&& ||"),
            IN_ALL,
        ];
        let rest = self.rest();
        // The longer symbols are all of punctuation, and most symbols stand alone.
        let is_alone = !rest[first.len_utf8()..]
            .starts_with(|next: char| next.is_ascii_punctuation() && !"();".contains(next));
        let symbol = if is_alone {
            IN_ALL.contains(first).then(|| &rest[..1])
        } else {
            let tables = tables.iter().filter(|table| table.contains(first));
            (tables.flat_map(|table| table.split_ascii_whitespace()))
                .find(|symbol| rest.starts_with(symbol))
        };
        if let Some(symbol) = symbol {
            self.push(Kind::Symbol, symbol.len());
            match first {
                '(' | '[' | '{' => self.brackets += 1,
                ')' | ']' | '}' => self.brackets = self.brackets.saturating_sub(1),
                _ => {}
            }
            return;
        }
        self.push(Kind::Stray, first.len_utf8());
        let usual = TYPESET.iter().find(|(typeset, _)| *typeset == first);
        if let (Some((_, text)), Some(token)) = (usual, self.tokens.last_mut()) {
            (token.kind, token.text) = (Kind::Symbol, text);
        }
    }
}

/// Whether the word is one of those in the list, which are set apart by spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    let mut words = list.as_bytes().split(|byte| *byte == b' ');
    list.contains(word) && words.any(|each| each == word.as_bytes())
}
