//! Terms as one line of text.

use super::notation::{Binders, Notation, needs_brackets};
use crate::prelude::*;
use crate::term::{Definition, Definitions, Head, Name, Term};
use core::fmt;

/// Shared subterms can make a text astronomically long. This is well past what can be read back.
const LONGEST_TEXT: usize = 1 << 20;

/// The text that reads back as this term.
pub(crate) fn ascii(term: &Term) -> String {
    write(term, Notation::Ascii, LONGEST_TEXT)
}

pub(crate) fn unicode(term: &Term) -> String {
    write(term, Notation::Unicode, LONGEST_TEXT)
}

/// The term, followed by a `WHERE` with the definitions that it needs.
pub(crate) fn ascii_with(term: &Term, definitions: &Definitions) -> String {
    let needed = definitions.reachable_from(term);
    let equations: Vec<String> = definitions
        .iter()
        .filter(|definition| needed.contains(&definition.name))
        .map(equation)
        .collect();
    if equations.is_empty() {
        ascii(term)
    } else {
        format!("{term} WHERE {}", equations.join("; "))
    }
}

pub(super) fn equation(definition: &Definition) -> String {
    let parameters = definition.parameters.iter().map(Term::var).collect();
    let call = Term::call(&definition.name, parameters);
    format!("{call} = {}", definition.body)
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&ascii(self))
    }
}

/// What is still to be written. An explicit stack of these lets terms be of any depth.
enum Piece<'a> {
    Text(&'a str),
    Term(&'a Term),
    /// The argument of a term at a position, in parentheses if it needs them.
    Argument(&'a Term, usize),
    Bind(&'a Name),
    Unbind,
}

/// Writes the term, but stops with `...` once the text is longer than `limit` bytes.
pub(super) fn write(term: &Term, notation: Notation, limit: usize) -> String {
    let mut text = String::new();
    let mut binders = Binders::new(term);
    let mut pending = vec![Piece::Term(term)];
    while let Some(piece) = pending.pop() {
        if text.len() > limit {
            text.push_str("...");
            break;
        }
        match piece {
            Piece::Text(words) => text.push_str(words),
            Piece::Bind(hint) => text.push_str(binders.enter(hint).as_str()),
            Piece::Unbind => binders.leave(),
            Piece::Argument(parent, position) => {
                if needs_brackets(parent, position) {
                    text.push('(');
                    pending.push(Piece::Text(")"));
                }
                pending.push(Piece::Term(&parent.args()[position]));
            }
            Piece::Term(term) => match term.head() {
                Head::Num(value) => text.push_str(&value.to_string()),
                Head::Bound(index) => text.push_str(&binders.name(*index)),
                _ => pending.extend(pieces(term, notation).into_iter().rev()),
            },
        }
    }
    text
}

fn pieces(term: &Term, notation: Notation) -> Vec<Piece<'_>> {
    use Piece::{Bind, Text, Unbind};
    let argument = |position| Piece::Argument(term, position);
    let symbol = |ascii, unicode| Text(notation.choose(ascii, unicode));
    let binder = |sign, hint| vec![sign, Bind(hint), Text(". "), argument(0), Unbind];
    match term.head() {
        Head::Num(_) | Head::Bound(_) => Vec::new(),
        Head::Bool(true) => vec![Text("True")],
        Head::Bool(false) => vec![Text("False")],
        Head::Var(name) => vec![Text(name.as_str())],
        Head::Succ => vec![Text("Succ "), argument(0)],
        Head::Not => vec![symbol("~", "¬"), argument(0)],
        Head::Op(op) => {
            let sign = Text(notation.operator(*op));
            vec![argument(0), Text(" "), sign, Text(" "), argument(1)]
        }
        Head::Call(name) => {
            let arguments = (0..term.args().len()).flat_map(|place| [Text(" "), argument(place)]);
            [Text(name.as_str())].into_iter().chain(arguments).collect()
        }
        Head::Apply => vec![argument(0), Text(" "), argument(1)],
        Head::Lambda(hint) => binder(symbol("\\", "λ"), &hint.0),
        Head::All(hint) => binder(symbol("ALL ", "∀"), &hint.0),
        Head::Exists(hint) => binder(symbol("EX ", "∃"), &hint.0),
        Head::If => vec![
            Text("IF "),
            argument(0),
            Text(" THEN "),
            argument(1),
            Text(" ELSE "),
            argument(2),
        ],
        Head::Case(hint) => vec![
            Text("CASE "),
            argument(0),
            symbol(" OF Zero -> ", " OF Zero → "),
            argument(1),
            Text(" | Succ "),
            Bind(&hint.0),
            symbol(" -> ", " → "),
            argument(2),
            Unbind,
        ],
    }
}
