//! C's preprocessor, as far as exercises use it.

use super::super::idioms::is_check;
use super::super::scan::{Comment, Kind, Token, is_among};
use super::super::tree::{Read, Remark, problem, unsupported};
use crate::prelude::*;
use crate::syntax::{Place, limits};

/// Macros can double a text with each definition.
const MOST_TOKENS: usize = 400_000;

#[derive(Default)]
pub(super) struct Macros<'a> {
    definitions: Map<&'a str, Macro<'a>>,
    produced: core::cell::Cell<usize>,
}

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
}

impl<'a> Macros<'a> {
    /// Obeys the directives, and drops the comments in what they leave out.
    pub fn preprocess(
        &mut self,
        tokens: &[Token<'a>],
        comments: &mut Vec<Comment>,
        remarks: &mut Vec<Remark>,
    ) -> Read<Vec<Token<'a>>> {
        let is_directive = |token: &Token| token.starts_line && token.text == "#";
        let mut output = Vec::new();
        let mut conditions: Vec<bool> = Vec::new();
        let (mut rest, end) = tokens.split_at(tokens.len() - 1);
        let mut resumed = 0;
        loop {
            let is_active = !conditions.contains(&false);
            let (text, after) =
                rest.split_at(rest.iter().position(is_directive).unwrap_or(rest.len()));
            if is_active {
                self.expand(text, &mut Vec::new(), &mut output)?;
            } else {
                let left_out = resumed..after.first().unwrap_or(&end[0]).place.start;
                comments.retain(|comment| !left_out.contains(&comment.inside.start));
            }
            let Some((hash, after)) = after.split_first() else {
                output.extend(end);
                return Ok(output);
            };
            let length = after.iter().position(|token| token.starts_line);
            let line;
            (line, rest) = after.split_at(length.unwrap_or(after.len()));
            let place = hash.place.to(line.last().unwrap_or(hash).place);
            resumed = place.end;
            let words: Vec<&str> = line.iter().map(|token| token.text).collect();
            match words[..] {
                [test @ ("ifdef" | "ifndef"), name] => {
                    let is_defined = self.definitions.contains_key(name);
                    if is_active && !is_defined {
                        remarks.push(taken_as_undefined(name, place)?);
                    }
                    conditions.push(is_defined == (test == "ifdef"));
                }
                ["if", value @ ("0" | "1")] => conditions.push(value == "1"),
                ["else"] => conditions
                    .last_mut()
                    .into_iter()
                    .for_each(|last| *last ^= true),
                ["endif"] => _ = conditions.pop(),
                ["define", _, ..] if is_active => self.define(&line[1..], place)?,
                ["include" | "pragma" | "use" | "define", ..] | [] => {}
                [word, ..] => return Err(unsupported(place, &format!("this `#{word}`"))),
            }
        }
    }

    fn define(&mut self, line: &[Token<'a>], place: Place) -> Read<()> {
        let (name, mut body) = (line[0], &line[1..]);
        let mut parameters = None;
        if body
            .first()
            .is_some_and(|open| open.text == "(" && open.place.start == name.place.end)
        {
            let close = body.iter().position(|token| token.text == ")");
            let close = close.ok_or_else(|| problem(place, "This macro lacks a `)`.".into()))?;
            let words = body[..close]
                .iter()
                .filter(|token| token.kind == Kind::Word);
            parameters = Some(words.map(|token| token.text).collect());
            body = &body[close + 1..];
        }
        // A home-made `assert` often just exits, and is meant as an assertion all the same.
        if is_check(name.text) {
            return Ok(());
        }
        let body = body.to_vec();
        match self
            .definitions
            .insert(name.text, Macro { parameters, body })
        {
            Some(_) => Err(unsupported(place, "a macro that is defined twice")),
            None => Ok(()),
        }
    }

    /// The tokens of a macro's body take the place of its use. `open` names those being expanded.
    pub fn expand(
        &self,
        mut rest: &[Token<'a>],
        open: &mut Vec<&'a str>,
        output: &mut Vec<Token<'a>>,
    ) -> Read<()> {
        while let Some((&first, after)) = rest.split_first() {
            rest = after;
            self.produced.set(self.produced.get() + 1);
            if self.produced.get() > MOST_TOKENS || open.len() > limits::NESTING {
                let message = format!(
                    "The macros here expand to more than {MOST_TOKENS} symbols or {} levels, which are the limits.",
                    limits::NESTING
                );
                return Err(problem(first.place, message));
            }
            let found = self.definitions.get(first.text).filter(|found| {
                let is_called = rest.first().is_some_and(|next| next.text == "(");
                (found.parameters.is_none() || is_called) && !open.contains(&first.text)
            });
            let Some(Macro { parameters, body }) = found else {
                output.push(first);
                continue;
            };
            let mut place = first.place;
            let mut values = Vec::new();
            if let Some(parameters) = parameters {
                let (arguments, length) = arguments(rest);
                if arguments.len() != parameters.len().max(1) {
                    let message =
                        format!("These are not the arguments that `{}` takes.", first.text);
                    return Err(problem(place, message));
                }
                place = place.to(rest[length - 1].place);
                rest = &rest[length..];
                open.push("");
                for (name, argument) in parameters.iter().zip(arguments) {
                    let mut value = Vec::new();
                    self.expand(argument, open, &mut value)?;
                    values.push((*name, value));
                }
                open.pop();
            }
            let mut replaced = Vec::new();
            for token in body {
                match values.iter().find(|(name, _)| *name == token.text) {
                    Some((_, value)) if replaced.len() <= MOST_TOKENS => replaced.extend(value),
                    _ => replaced.push(*token),
                }
            }
            replaced.iter_mut().for_each(|token| token.place = place);
            open.push(first.text);
            self.expand(&replaced, open, output)?;
            open.pop();
        }
        Ok(())
    }
}

/// Headers are not read, so a macro that the text does not define is taken to have no definition.
/// That would be wrong of one that the standard library or the compiler defines.
fn taken_as_undefined(name: &str, place: Place) -> Read<Remark> {
    const WHOLE: &str = "NULL EOF BUFSIZ assert bool true false __GNUC__ __STDC__ __STDC_VERSION__";
    const STEMS: &str = "CHAR SCHAR UCHAR SHRT USHRT INT UINT LONG ULONG LLONG ULLONG INT32 UINT32 \
        INT64 UINT64 SIZE RAND EXIT";
    let is_limit = name.split_once('_').is_some_and(|(stem, end)| {
        is_among(stem, STEMS) && is_among(end, "MIN MAX BIT SUCCESS FAILURE")
    });
    if is_limit || is_among(name, WHOLE) {
        let construct = format!("a test for `{name}`, which a header or the compiler may define");
        return Err(unsupported(place, &construct));
    }
    Ok(Remark {
        is_note: false,
        place,
        phrase: format!("`{name}` taken not to be defined elsewhere"),
        warning: None,
    })
}

/// The arguments in the parentheses that open the tokens, and how many tokens all that takes.
/// There are none if the parentheses are not closed.
fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<&'t [Token<'a>]>, usize) {
    let (mut found, mut start, mut depth) = (Vec::new(), 1, 0);
    for (at, token) in tokens.iter().enumerate() {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        if depth == 0 || (depth == 1 && token.text == ",") {
            found.push(&tokens[start..at]);
            start = at + 1;
        }
        if depth == 0 {
            return (found, at + 1);
        }
    }
    (Vec::new(), 0)
}
