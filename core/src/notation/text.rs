//! Terms as one line of text.

use super::SHOWN_NODES;
use super::binders::Binders;
use super::brackets::needs_brackets;
use super::spelling::Notation;
use crate::prelude::*;
use crate::term::{Definition, Definitions, Head, Name, Term};
use core::fmt;

/// Shared subterms can make a text astronomically long. This is well past what can be read back.
const LONGEST_TEXT: usize = 1 << 20;
/// The length of text that stands for a term too large to show.
const SHOWN_BYTES: usize = 2000;

/// The text that reads back as this term.
pub(crate) fn ascii(term: &Term) -> String {
    write(term, Notation::Ascii, LONGEST_TEXT)
}

/// As [`ascii`], but cut short with `...` if the term is too large to show.
pub(crate) fn abridged(term: &Term) -> String {
    if term.size() <= SHOWN_NODES {
        ascii(term)
    } else {
        write(term, Notation::Ascii, SHOWN_BYTES)
    }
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

fn equation(definition: &Definition) -> String {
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
#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    Term(&'a Term),
    /// The argument of a term at a position, in parentheses if it needs them.
    Argument(&'a Term, usize),
    Bind(&'a Name),
    Unbind,
}

/// Writes the term, but stops with `...` once the text is longer than `limit` bytes.
fn write(term: &Term, notation: Notation, limit: usize) -> String {
    let mut text = String::with_capacity(48);
    let mut binders = Binders::new(term);
    let mut pending = Vec::with_capacity(24);
    pending.push(Piece::Term(term));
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
                Head::Var(name) => text.push_str(name.as_str()),
                _ => add_pieces(term, notation, &mut pending),
            },
        }
    }
    text
}

/// Puts the pieces of a term on the stack, so that the first is on top.
fn add_pieces<'a>(term: &'a Term, notation: Notation, pending: &mut Vec<Piece<'a>>) {
    use Piece::{Bind, Text, Unbind};
    let argument = |position| Piece::Argument(term, position);
    let symbol = |ascii, unicode| Text(notation.choose(ascii, unicode));
    let binder = |sign, hint| [sign, Bind(hint), Text(". "), argument(0), Unbind];
    let mut add = |pieces: &[Piece<'a>]| pending.extend(pieces.iter().rev());
    match term.head() {
        Head::Num(_) | Head::Bound(_) | Head::Var(_) => {}
        Head::Bool(true) => add(&[Text("True")]),
        Head::Bool(false) => add(&[Text("False")]),
        Head::Succ => add(&[Text("Succ "), argument(0)]),
        Head::Not => add(&[symbol("~", "¬"), argument(0)]),
        Head::Op(op) => {
            let sign = Text(notation.operator(*op));
            add(&[argument(0), Text(" "), sign, Text(" "), argument(1)]);
        }
        Head::Call(name) => {
            for position in (0..term.args().len()).rev() {
                add(&[Text(" "), argument(position)]);
            }
            add(&[Text(name.as_str())]);
        }
        Head::Select => add(&[argument(0), Text("["), argument(1), Text("]")]),
        Head::Store => add(&[
            argument(0),
            Text("["),
            argument(1),
            Text(" := "),
            argument(2),
            Text("]"),
        ]),
        Head::Length => add(&[Text("len "), argument(0)]),
        Head::Permutation => add(&[Text("permutation "), argument(0), Text(" "), argument(1)]),
        Head::Table(hint) => add(&[
            Text("(ARRAY "),
            argument(0),
            Text(" OF "),
            Bind(&hint.0),
            Text(" : "),
            argument(1),
            Unbind,
            Text(")"),
        ]),
        Head::Fold(_, hint) => add(&[
            Text("(FOLD "),
            argument(0),
            Text(", "),
            argument(1),
            Text(" OF "),
            Bind(&hint.0),
            Text(" : "),
            argument(2),
            Unbind,
            Text(")"),
        ]),
        Head::Apply => add(&[argument(0), Text(" "), argument(1)]),
        Head::Lambda(hint) => add(&binder(symbol("\\", "λ"), &hint.0)),
        Head::All(hint) => add(&binder(symbol("ALL ", "∀"), &hint.0)),
        Head::Exists(hint) => add(&binder(symbol("EX ", "∃"), &hint.0)),
        Head::If => add(&[
            Text("IF "),
            argument(0),
            Text(" THEN "),
            argument(1),
            Text(" ELSE "),
            argument(2),
        ]),
        Head::Case(hint) => add(&[
            Text("CASE "),
            argument(0),
            symbol(" OF Zero -> ", " OF Zero → "),
            argument(1),
            Text(" | Succ "),
            Bind(&hint.0),
            symbol(" -> ", " → "),
            argument(2),
            Unbind,
        ]),
    }
}
