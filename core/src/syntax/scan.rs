//! Cuts the source into tokens and comments, and notes how they are laid out.

use super::limits;
use super::problem::{Character, Place, Problems, ends_line};
use super::pseudocode::{Frame, Line};
use super::spelling::{self, is_raised};
use super::token::{Cue, Keyword, Kind};
use crate::prelude::*;
use crate::term::Op;
use alloc::borrow::Cow;
use logos::{Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

const TAB_WIDTH: u32 = 4;

pub(super) struct Scan<'a> {
    pub source: &'a str,
    /// The last is always `EndOfText`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Comment<'a>>,
    pub problems: Problems,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub cue: Option<Cue>,
    pub place: Place,
    pub layout: Layout,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub line: u32,
    /// How far from the margin it appears.
    pub column: u32,
    /// The column of the first token in its line.
    pub indent: u32,
    pub starts_line: bool,
}

pub(super) struct Comment<'a> {
    /// What stands between the delimiters.
    pub text: &'a str,
    pub place: Place,
    pub follows_code: bool,
}

pub(super) fn scan(source: &str) -> Scan<'_> {
    let mut scanner = Scanner {
        lexer: Kind::lexer(source),
        scan: Scan {
            source,
            tokens: Vec::new(),
            comments: Vec::new(),
            problems: Problems::default(),
        },
        reached: 0,
        brackets: Vec::new(),
        frame: Frame::default(),
        here: Layout {
            starts_line: true,
            ..Layout::default()
        },
    };
    while let Some(kind) = scanner.lexer.next() {
        scanner.token(kind.unwrap_or(Kind::Stray));
    }
    // Messages about what is missing point at the end of the code, not past the last comment.
    let end = scanner.scan.tokens.last().map_or(0, |last| last.place.end);
    scanner.here.starts_line = true;
    scanner.push(Kind::EndOfText, None, Place::at(end));
    mark_blocks(&mut scanner.scan.tokens);
    scanner.frame.warn_of_changed_inputs(&mut scanner.scan);
    scanner.scan
}

/// Textbooks on semantics group statements with parentheses. Those become `BEGIN` and `END`.
fn mark_blocks(tokens: &mut [Token]) {
    use Keyword::*;
    // For each open parenthesis, whether it holds an assignment, once that is known.
    let mut open: Vec<(usize, Option<bool>)> = Vec::new();
    for index in 0..tokens.len() {
        let before = tokens[index.saturating_sub(1)];
        let mut learn = |holds| open.last_mut().map(|top| *top.1.get_or_insert(holds));
        match tokens[index].kind {
            Kind::LeftParen | Kind::LeftSquare | Kind::Raise => {
                let is_operand = matches!(
                    before.kind,
                    Kind::Operator(_) | Kind::Becomes | Kind::Keyword(If | While)
                );
                let is_taken = is_operand || before.cue == Some(Cue::For);
                open.push((index, is_taken.then_some(false)));
            }
            Kind::Becomes => _ = learn(true),
            Kind::Keyword(Where) => _ = learn(false),
            Kind::RightParen | Kind::RightSquare => {
                if let Some((opening, Some(true))) = open.pop() {
                    (tokens[opening].kind, tokens[index].kind) =
                        (Kind::Keyword(Begin), Kind::Keyword(End));
                    if let Some(outer) = open.last_mut() {
                        outer.1.get_or_insert(true);
                    }
                }
            }
            _ => {}
        }
    }
}

impl<'a> Scan<'a> {
    /// The text of a name or numeral, in its one spelling.
    pub fn spelling(&self, place: Place) -> Cow<'a, str> {
        spelling::fold(place.of(self.source))
    }
}

struct Scanner<'a> {
    lexer: Lexer<'a, Kind>,
    scan: Scan<'a>,
    /// The offset that `here` describes.
    reached: u32,
    here: Layout,
    /// The round and square brackets that are open.
    brackets: Vec<Kind>,
    frame: Frame,
}

impl Scanner<'_> {
    fn token(&mut self, kind: Kind) {
        let first = self.lexer.slice().chars().next().unwrap_or(' ');
        match kind {
            Kind::LineComment => self.line_comment(),
            Kind::UpdateByOne(Op::Monus) if self.starts_dashed_comment() => self.line_comment(),
            Kind::BlockComment if self.is_free_guard() => {
                self.lexer.bump(1);
                self.push(Kind::Operator(Op::Mul), None, self.lexer.span().into());
            }
            Kind::BlockComment => self.block_comment(first),
            Kind::Number if self.is_line_number() => _ = self.extend(|c| ".:)".contains(c)),
            Kind::Stray if is_raised(first) => self.exponent(),
            Kind::Stray if first == '_' || is_xid_start(first) => self.word(),
            _ => self.push(kind, None, self.lexer.span().into()),
        }
    }

    /// `while (*)` opens no comment.
    fn is_free_guard(&self) -> bool {
        let last = self.scan.tokens.last().map(|token| token.kind);
        self.lexer.slice() == "(*"
            && self.lexer.remainder().starts_with(')')
            && matches!(last, Some(Kind::Keyword(Keyword::While | Keyword::If)))
    }

    /// Ada's `-- note`, unlike `x--`, `--x` and `a -- b`.
    fn starts_dashed_comment(&mut self) -> bool {
        self.advance(self.lexer.span().start as u32);
        let rest = self.lexer.remainder();
        let is_set_off = rest.is_empty()
            || rest.starts_with(|c: char| c.is_whitespace() || c == '{' || c == '-');
        let words = || {
            rest.lines()
                .take(1)
                .flat_map(str::split_whitespace)
                .take(2)
                .filter(|word| word.starts_with(char::is_alphabetic))
        };
        let ends_phrase = match &self.scan.tokens[..] {
            [.., last]
                if !last.kind.ends_operand()
                    || matches!(last.cue, Some(Cue::Loop | Cue::EndLoop | Cue::EndIf)) =>
            {
                true
            }
            [.., sign, _] => {
                matches!(sign.kind, Kind::Operator(_) | Kind::Becomes) && words().count() == 2
            }
            _ => false,
        };
        is_set_off && self.brackets.is_empty() && (self.here.starts_line || ends_phrase)
    }

    fn word(&mut self) {
        let place = self.extend(|c| {
            let is_prime_or_index = matches!(c, '\'' | '′' | '’' | '₀'..='₉');
            let is_operator = is_raised(c) || c == '·';
            is_prime_or_index || (is_xid_continue(c) && !is_operator)
        });
        if self.frame_line(place) {
            return;
        }
        let lowercase = self.scan.spelling(place).to_ascii_lowercase();
        if lowercase.chars().count() > limits::NAME_LENGTH {
            let limit = limits::NAME_LENGTH;
            let message = format!("This name is too long: the limit is {limit} characters.");
            self.scan.problems.error(place, message);
        } else if let Some(character) = spelling::refused(&lowercase) {
            let message = format!(
                "A name cannot hold {}: two names could then look alike and yet differ. \
                Type the name again, in ordinary letters.",
                Character(character)
            );
            self.scan.problems.error(place, message);
        }
        let kind = Keyword::of(&lowercase).map_or(Kind::Name, Kind::Keyword);
        self.push(kind, Cue::of(&lowercase), place);
    }

    fn is_line_number(&mut self) -> bool {
        self.advance(self.lexer.span().start as u32);
        self.here.starts_line
            && self
                .frame
                .counts(self.lexer.slice(), self.lexer.remainder())
    }

    /// Takes a line of the frame around pseudocode, if one starts with this word.
    fn frame_line(&mut self, word: Place) -> bool {
        self.advance(word.start);
        let Some(line) = self
            .here
            .starts_line
            .then(|| self.frame.line(&self.scan, word))
            .flatten()
        else {
            return false;
        };
        if let Line::Clause(cue) = line {
            self.push(Kind::Name, Some(cue), word);
            return true;
        }
        let place = self.extend(|c| c != '\n' && c != '\r');
        self.comment(place, 0, 0);
        if line == Line::Demand {
            let message = "This may rule out some inputs, but it is not an assertion. Say what it \
                           demands in a line such as `Pre: n > 0`, or make it a comment.";
            let fix = format!("// {}", place.of(self.scan.source));
            self.scan.problems.fixable(place, message, fix);
        } else if line == Line::Description {
            let message = "This line is read as a comment, so it is neither assumed nor checked.";
            self.scan.problems.warning(place, message, None);
        }
        true
    }

    /// Scans `ⁿ⁺¹` as `Raise n + 1 )`.
    fn exponent(&mut self) {
        let run = self.extend(is_raised);
        self.push(Kind::Raise, None, Place::at(run.start));
        let mut start = run.start;
        for raised in run.of(self.scan.source).chars() {
            let end = start + raised.len_utf8() as u32;
            let place = Place { start, end };
            let kind = match Kind::lexer(&self.scan.spelling(place)).next() {
                Some(Ok(Kind::Stray)) => Kind::Name,
                Some(Ok(kind)) => kind,
                _ => Kind::Stray,
            };
            match self.scan.tokens.last_mut() {
                Some(last) if kind == Kind::Number && last.kind == kind => last.place.end = end,
                _ => self.push(kind, None, place),
            }
            start = end;
        }
        self.push(Kind::RightParen, None, Place::at(run.end));
    }

    fn line_comment(&mut self) {
        let sign = self.lexer.slice().len();
        let place = self.extend(|c| c != '\n' && c != '\r');
        self.comment(place, sign, 0);
        self.warn_of_division(place);
        // Some editors start a new line at these and others do not, so what follows may look like code.
        let text = place.of(self.scan.source).trim_end();
        if let Some((at, separator)) = text
            .match_indices(['\u{85}', '\u{2028}', '\u{2029}'])
            .next()
        {
            let start = place.start as usize + at;
            let message = "This comment holds a character that only some editors show as a line break. \
                Replace it with a real one, or with a space.";
            self.scan
                .problems
                .fixable((start..start + separator.len()).into(), message, "\n");
        }
    }

    /// `x := x // 2` is a whole statement and a comment, but Python means something else by it.
    fn warn_of_division(&mut self, comment: Place) {
        let Some(text) = comment.of(self.scan.source).strip_prefix("//") else {
            return;
        };
        let last = self.scan.tokens.last().map(|token| token.kind);
        let follows_operand = last.is_some_and(Kind::ends_operand);
        let divisor = text.split(['#', ';']).next().unwrap_or(text).trim();
        let first_operand = divisor
            .split(['+', '-', '*', '/', '%'])
            .next()
            .unwrap_or(divisor);
        let is_divisor = divisor.len() == 1 || first_operand.trim().parse::<u64>().is_ok();
        if follows_operand && is_divisor && !self.here.starts_line {
            let sign = Place {
                start: comment.start,
                end: comment.start + 2,
            };
            let message = "`//` starts a comment. To divide, write `/`, which rounds down.";
            self.scan.problems.warning(sign, message, Some("/".into()));
        }
    }

    /// `(* *)` nests, as in ML; `/* */` does not, as in C.
    fn block_comment(&mut self, first: char) {
        let opening = Place::from(self.lexer.span());
        let closing = if first == '(' { "*)" } else { "*/" };
        let rest = self.lexer.remainder().as_bytes();
        let (mut length, mut open) = (0, 1);
        while open > 0 && length < rest.len() {
            if rest[length..].starts_with(closing.as_bytes()) {
                (length, open) = (length + 2, open - 1);
            } else if first == '(' && rest[length..].starts_with(b"(*") {
                (length, open) = (length + 2, open + 1);
            } else {
                length += 1;
            }
        }
        self.lexer.bump(length);
        if open == 0 {
            self.comment(self.lexer.span().into(), 2, 2);
        } else {
            let message = format!("This comment is never closed: `{closing}` is missing.");
            self.scan.problems.error(opening, message);
        }
    }

    fn comment(&mut self, place: Place, opening: usize, closing: usize) {
        self.advance(place.start);
        let text = place.of(self.scan.source);
        self.scan.comments.push(Comment {
            text: &text[opening..text.len() - closing],
            place,
            follows_code: !self.here.starts_line,
        });
    }

    /// Adds to the current token all following characters that pass the test.
    fn extend(&mut self, test: impl Fn(char) -> bool) -> Place {
        let rest = self.lexer.remainder();
        self.lexer
            .bump(rest.find(|c| !test(c)).unwrap_or(rest.len()));
        self.lexer.span().into()
    }

    fn push(&mut self, mut kind: Kind, cue: Option<Cue>, place: Place) {
        match kind {
            Kind::LeftParen | Kind::LeftSquare | Kind::Raise => self.brackets.push(kind),
            Kind::RightParen | Kind::RightSquare => _ = self.brackets.pop(),
            Kind::Semicolon | Kind::LeftBrace | Kind::RightBrace => self.brackets.clear(),
            Kind::Becomes if self.brackets.last() == Some(&Kind::LeftSquare) => kind = Kind::MapsTo,
            _ => {}
        }
        self.advance(place.start);
        if self.here.starts_line {
            self.here.indent = self.here.column;
        }
        self.scan.tokens.push(Token {
            kind,
            cue,
            place,
            layout: self.here,
        });
        self.here.starts_line = false;
    }

    fn advance(&mut self, offset: u32) {
        let mut rest = self.scan.source[self.reached as usize..].chars();
        while self.reached < offset
            && let Some(character) = rest.next()
        {
            self.reached += character.len_utf8() as u32;
            let here = &mut self.here;
            match character {
                _ if ends_line(character, rest.as_str()) => {
                    (here.line, here.column, here.starts_line) = (here.line + 1, 0, true);
                }
                '\t' => here.column += TAB_WIDTH - here.column % TAB_WIDTH,
                '\u{feff}' => {}
                _ => here.column += 1,
            }
        }
    }
}
