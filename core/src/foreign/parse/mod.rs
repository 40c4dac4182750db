//! Tokens to the [`tree`](super::tree): a cursor and a grammar of expressions that all three
//! languages share, and for each its statements and declarations.

mod annotations;
mod arrange;
mod c_declarations;
mod c_statements;
mod contracts;
mod dafny_declarations;
mod dafny_statements;
mod informal;
mod macros;
mod operands;
mod operators;
mod python;
mod quantifiers;
mod words;

use super::scan::{Comment, Kind, Token, is_among, scan};
use super::tree::*;
use crate::prelude::*;
use crate::report::Language;
use crate::syntax::{Place, limits};
use macros::Macros;

/// The functions of one file. Each is lowered with an eye on all the others.
const MOST_FUNCTIONS: usize = 200;

pub(super) fn file(source: &str, language: Language) -> Read<File> {
    let mut parser = Parser::new(source, language)?;
    let words = parser
        .tokens
        .iter()
        .filter(|token| token.kind == Kind::Word);
    let words = distinct(words.map(|token| token.text));
    let mut outside = Function::new("main", Place::at(0), Nature::Outside);
    outside.whole.end = source.len() as u32;
    let mut statements = Vec::new();
    loop {
        let start = parser.at;
        let step = match language {
            Language::Python => parser.python_item(&mut statements),
            Language::Dafny => parser.dafny_item(&mut statements),
            Language::C | Language::Imp => parser.c_item(&mut statements),
        };
        match step {
            Ok(true) => {}
            Ok(false) => break,
            Err(problem) => {
                outside.problem.get_or_insert(problem);
                parser.skip_item(start);
            }
        }
        if let Some(last) = parser.functions.get(MOST_FUNCTIONS) {
            let message =
                format!("This file has more than {MOST_FUNCTIONS} functions, which is the limit.");
            return Err(problem(last.place, message));
        }
    }
    parser.finish_outside(outside, statements);
    Ok(File {
        source: source.into(),
        dialect: parser.dialect,
        functions: parser.functions,
        remarks: parser.remarks,
        words: words.into_iter().map(Word::from).collect(),
    })
}

/// Reads one assertion that is given apart from the source, with the source's macros.
pub(super) fn assertion(text: &str, source: &str, language: Language) -> Read<Clause> {
    let mut parser = Parser::new(source, language)?;
    parser.source = text;
    let place = Place::from(0..text.len());
    let manner = match language {
        Language::Dafny => Manner::Code,
        Language::Python => Manner::Informal,
        Language::C | Language::Imp => Manner::Formal,
    };
    let mut expr = None;
    let mut read = |manner| {
        parser.inside(&[place], manner, &mut |parser| {
            let parts = match manner {
                Manner::Informal => parser.claims()?,
                _ => parser.expressions()?,
            };
            expr = Some(parser.tuple_of(parts, place));
            parser.eat(";");
            parser.expect_end()
        })
    };
    // Beside ACSL, it may be written as in a comment.
    match read(manner) {
        Err(problem) if manner == Manner::Formal => read(Manner::Informal).or(Err(problem)),
        outcome => outcome,
    }?;
    Ok(Clause {
        purpose: Purpose::Invariant,
        expr: expr.unwrap_or(Expr::leaf(Form::Absent, place)),
        manner: Manner::Formal,
        place,
    })
}

struct Parser<'a> {
    source: &'a str,
    dialect: Dialect,
    manner: Manner,
    tokens: Vec<Token<'a>>,
    at: usize,
    /// Those not yet looked at, the next one last.
    comments: Vec<Comment>,
    macros: Macros<'a>,
    /// What `typedef` has named, each with its width.
    types: Map<&'a str, (Type, u32)>,
    /// For each enclosing loop or `switch`, the label at which a `switch` ends.
    breaks: Vec<Option<Word>>,
    /// How deep the expressions are nested here, and the statements.
    depth: [usize; 2],
    /// The Python class whose methods are being read.
    class: Option<&'a str>,
    functions: Vec<Function>,
    remarks: Vec<Remark>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str, language: Language) -> Read<Self> {
        let whole = Place::from(0..source.len());
        let (mut tokens, mut comments) = scan(source, whole, language, Manner::Code);
        let (mut macros, mut remarks) = (Macros::default(), Vec::new());
        let dialect = match language {
            Language::Python => Dialect::Python,
            Language::Dafny => Dialect::Dafny,
            Language::C | Language::Imp => {
                let dialect = c_declarations::dialect(source, &tokens);
                tokens = macros.preprocess(&tokens, &mut comments, &mut remarks)?;
                dialect
            }
        };
        comments.reverse();
        Ok(Parser {
            source,
            dialect,
            manner: Manner::Code,
            tokens,
            at: 0,
            comments,
            macros,
            types: Map::new(),
            breaks: Vec::new(),
            depth: [0, 0],
            class: None,
            functions: Vec::new(),
            remarks,
        })
    }

    fn ahead(&self, by: usize) -> Token<'a> {
        self.tokens[(self.at + by).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn next(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    fn is(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn is_any(&self, texts: &str) -> bool {
        is_among(self.peek().text, texts)
    }

    fn is_at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is(text);
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text) {
            return Ok(());
        }
        Err(self.expected(&format!("`{text}`")))
    }

    fn expect_end(&self) -> Read<()> {
        if self.is_at_end() {
            return Ok(());
        }
        Err(self.expected("an operator"))
    }

    fn expected(&self, wanted: &str) -> Rc<Problem> {
        let Token {
            kind,
            text,
            place,
            starts_line,
            ..
        } = self.peek();
        let shown = &text[..text.floor_char_boundary(40)];
        let code = text.chars().next().map_or(0, u32::from);
        let message = match kind {
            Kind::Stray if text == "/*" => "This comment is never closed.".into(),
            Kind::Stray if text.starts_with(['"', '\'']) => "This string is never closed.".into(),
            Kind::Stray => format!(
                "The character `{}` (U+{code:04X}) has no meaning here in {}.",
                text.escape_debug(),
                self.dialect.language().name()
            ),
            Kind::End => format!("Expected {wanted}, but the text ends."),
            Kind::Newline => format!("Expected {wanted}, but the line ends."),
            _ if starts_line && wanted == "`;`" => {
                return problem(
                    self.since(self.last()),
                    "A `;` is missing after this.".into(),
                );
            }
            _ => format!("Expected {wanted}, not `{shown}`."),
        };
        problem(place, message)
    }

    /// The place of the token that was read last, line ends apart.
    fn last(&self) -> Place {
        let mut read = self.tokens[..self.at].iter().rev();
        let last = read.find(|token| token.kind != Kind::Newline);
        last.map_or(self.peek().place, |token| token.place)
    }

    fn since(&self, start: Place) -> Place {
        start.to(self.last())
    }

    fn word(&mut self) -> Read<Token<'a>> {
        let Token {
            kind, text, place, ..
        } = self.peek();
        if kind != Kind::Word {
            return Err(self.expected("a name"));
        }
        if text.chars().count() > limits::NAME_LENGTH {
            let limit = limits::NAME_LENGTH;
            let message =
                format!("This name has more than {limit} characters, which is the limit.");
            return Err(problem(place, message));
        }
        Ok(self.next())
    }

    fn too_deep(place: Place) -> Rc<Problem> {
        let limit = limits::NESTING;
        problem(
            place,
            format!("This is nested more than {limit} levels deep, which is the limit."),
        )
    }

    /// Counts one more level of expressions (0) or statements (1). The caller counts it off again.
    fn descend(&mut self, kind: usize) -> Read<()> {
        self.depth[kind] += 1;
        if self.depth[kind] > limits::NESTING {
            return Err(Self::too_deep(self.peek().place));
        }
        Ok(())
    }

    fn check_length(&self, length: usize) -> Read<()> {
        let limit = limits::NESTING;
        if length <= limit {
            return Ok(());
        }
        let message = format!("This list has more than {limit} members, which is the limit.");
        Err(problem(self.last(), message))
    }

    /// Passes over one token, or over all up to the bracket that closes it.
    fn skip_group(&mut self) {
        let mut depth = 0;
        loop {
            depth += i32::from(self.is_any("( [ {")) - i32::from(self.is_any(") ] }"));
            if self.next().kind == Kind::End || depth <= 0 {
                return;
            }
        }
    }

    /// Goes past a top-level item that could not be read, with its comments.
    fn skip_item(&mut self, start: usize) {
        (self.at, self.depth) = (start, [0, 0]);
        self.breaks.clear();
        let indent = self.peek().indent;
        while self.dialect == Dialect::Dafny && self.is_any(dafny_declarations::MODIFIERS) {
            self.next();
        }
        loop {
            let is_last = self.is_any("; {");
            match self.dialect {
                Dialect::Python | Dialect::Dafny => _ = self.next(),
                _ => self.skip_group(),
            }
            let next = self.peek();
            let is_past = match self.dialect {
                Dialect::Python => next.starts_line && next.indent <= indent,
                Dialect::Dafny => {
                    self.is_any(dafny_declarations::OPENERS)
                        && self.tokens[self.at - 1].text != "function"
                }
                _ => is_last,
            };
            if is_past || self.is_at_end() {
                break;
            }
        }
        let end = self.last().end;
        self.comments.retain(|comment| comment.inside.start > end);
    }

    /// Adds a function whose name is known. If the rest cannot be read, that is kept with it.
    fn add_function(&mut self, mut function: Function, start: usize, outcome: Read<()>) {
        match outcome {
            Ok(()) => self.gather_contract(&mut function),
            Err(problem) => {
                function.problem = Some(problem);
                self.skip_item(start);
            }
        }
        // A call would mean the later of two definitions in Python, and either of them elsewhere.
        if function.body.is_some() || function.problem.is_some() {
            let is_rival = |it: &&mut Function| it.word == function.word && it.body.is_some();
            for earlier in self.functions.iter_mut().filter(is_rival) {
                let twice = unsupported(function.place, "two different functions of one name");
                earlier.problem = Some(function.problem.clone().unwrap_or(twice));
            }
        }
        let clauses = function.contract.iter().map(|clause| clause.place);
        function.whole = clauses.fold(self.since(self.tokens[start].place), Place::to);
        self.functions.push(function);
    }

    /// Parses parts of the source that are inside comments, as one text.
    fn inside(
        &mut self,
        parts: &[Place],
        manner: Manner,
        work: &mut dyn FnMut(&mut Self) -> Read<()>,
    ) -> Read<()> {
        let mut scanned = Vec::new();
        for part in parts {
            scanned.pop();
            scanned.append(&mut scan(self.source, *part, self.dialect.language(), manner).0);
        }
        if manner == Manner::Informal {
            words::join_phrases(&mut scanned);
        }
        let mut tokens = Vec::new();
        self.macros.expand(&scanned, &mut Vec::new(), &mut tokens)?;
        let tokens = core::mem::replace(&mut self.tokens, tokens);
        let before = (self.at, self.manner, self.depth);
        (self.at, self.manner) = (0, manner);
        let outcome = work(self);
        (self.at, self.manner, self.depth) = before;
        self.tokens = tokens;
        outcome
    }

    fn remark(&mut self, place: Place, phrase: &str, warning: Option<&str>) {
        self.remarks.push(Remark {
            warning: warning.map(String::from),
            ..Remark::new(place, phrase)
        });
    }

    fn statement_from(&self, start: Place, action: Action) -> Stmt {
        Stmt {
            action,
            place: self.since(start),
        }
    }

    /// A loop whose head has just been read.
    fn new_loop(&self, start: Place, style: Style, subject: Expr) -> Box<Loop> {
        Box::new(Loop {
            style,
            subject,
            clauses: Vec::new(),
            body: Vec::new(),
            step: Vec::new(),
            otherwise: Vec::new(),
            head: self.since(start),
            clauses_end: self.last().end,
        })
    }
}
