//! Terms as one line of text.

use super::SHOWN_NODES;
use super::binders::Binders;
use super::brackets::Level;
use super::figure::{Figure, Stretch};
use super::spelling::{Notation, Phrase, aggregate_word, function_for};
use crate::prelude::*;
use crate::term::{Definition, Definitions, Head, Name, Op, Path, Sort, Term};
use Piece::{Announce, At, Enter, Leave, Rest, Text};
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
    let heading = if is_over_integers(term) {
        "INTEGERS "
    } else {
        ""
    };
    if equations.is_empty() {
        format!("{heading}{term}")
    } else {
        format!("{heading}{term} WHERE {}", equations.join("; "))
    }
}

/// Whether the term has an integer variable or an exact difference.
pub(super) fn is_over_integers(term: &Term) -> bool {
    let is_integer = |name: &Name| name.sort().entry().unwrap_or(name.sort()) == Sort::Int;
    !term.is_over_naturals()
        && term.contains(|part| match part.head() {
            Head::Var(name) | Head::Call(name) => is_integer(name),
            head => {
                *head == Head::Op(Op::Sub)
                    || head
                        .binder(part.args().len().saturating_sub(1))
                        .is_some_and(is_integer)
            }
        })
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
    /// A term, in parentheses if it is looser than the level.
    At(Level, &'a Term),
    /// The rest of a chain of comparisons, whose first operand is written already.
    Rest(&'a Term),
    /// The name that a binder will get.
    Announce(&'a Name),
    Enter(&'a Name),
    Leave,
}

struct Writer<'a> {
    notation: Notation,
    is_over_integers: bool,
    pending: Vec<Piece<'a>>,
}

/// Writes the term, but stops with `...` once the text is longer than `limit` bytes.
fn write(term: &Term, notation: Notation, limit: usize) -> String {
    let mut text = String::with_capacity(48);
    let mut binders = Binders::new(term);
    let mut writer = Writer {
        notation,
        is_over_integers: is_over_integers(term),
        pending: Vec::with_capacity(24),
    };
    writer.pending.push(At(Level::Open, term));
    while let Some(piece) = writer.pending.pop() {
        if text.len() > limit {
            text.push_str("...");
            break;
        }
        // Pieces are added in reading order, and then turned so that the first is on top.
        let start = writer.pending.len();
        match piece {
            Text(words) => text.push_str(words),
            Announce(hint) => text.push_str(binders.choose(hint).as_str()),
            Enter(hint) => _ = binders.enter(hint),
            Leave => binders.leave(),
            Rest(chain) => writer.rest(chain),
            At(level, term) => match term.head() {
                Head::Num(value) => text.push_str(&value.to_string()),
                Head::Bound(index) => text.push_str(&binders.name(*index)),
                Head::Var(name) => text.push_str(name.as_str()),
                _ if writer.level(term) < level => {
                    writer.phrase(Phrase::Bracketed, &[&[At(Level::Open, term)]])
                }
                _ => match Figure::of(term) {
                    Some(figure) => writer.figure(term, &figure),
                    None => writer.plain(term),
                },
            },
        }
        writer.pending[start..].reverse();
    }
    text
}

fn argument(term: &Term, position: usize) -> Piece<'_> {
    At(Level::allowed(term, position), &term.args()[position])
}

impl<'a> Writer<'a> {
    fn add(&mut self, pieces: &[Piece<'a>]) {
        self.pending.extend_from_slice(pieces);
    }

    fn phrase(&mut self, phrase: Phrase, parts: &[&[Piece<'a>]]) {
        let mut parts = parts.iter();
        for word in phrase.words(self.notation) {
            self.add(&[Text(word)]);
            self.add(parts.next().copied().unwrap_or_default());
        }
    }

    fn sign(&self, op: Op) -> [Piece<'a>; 3] {
        [Text(" "), Text(self.notation.operator(op)), Text(" ")]
    }

    fn level(&self, term: &Term) -> Level {
        match term.head() {
            Head::Op(op) if function_for(*op, self.is_over_integers).is_some() => {
                Level::Application
            }
            _ => Level::of(term),
        }
    }

    fn call(&mut self, function: &'a str, arguments: &'a [Term]) {
        self.add(&[Text(function)]);
        for argument in arguments {
            self.add(&[Text(" "), At(Level::Atom, argument)]);
        }
    }

    fn binder(&mut self, phrase: Phrase, hint: &'a Name, term: &'a Term) {
        let body = [Enter(hint), argument(term, 0), Leave];
        self.phrase(phrase, &[&[Announce(hint)], &body]);
    }

    fn with_arguments(&mut self, phrase: Phrase, term: &'a Term) {
        let pieces = Vec::from_iter((0..term.args().len()).map(|place| argument(term, place)));
        self.phrase(phrase, &Vec::from_iter(pieces.chunks(1)));
    }

    fn plain(&mut self, term: &'a Term) {
        let argument = |position| argument(term, position);
        match term.head() {
            // The first three are written at once, and a fold is always a figure.
            Head::Num(_) | Head::Bound(_) | Head::Var(_) | Head::Fold(..) => {}
            Head::Bool(true) => self.add(&[Text("True")]),
            Head::Bool(false) => self.add(&[Text("False")]),
            Head::Succ => self.call("Succ", term.args()),
            Head::Length => self.call("len", term.args()),
            Head::Permutation => self.call("permutation", term.args()),
            Head::Call(name) => self.call(name.as_str(), term.args()),
            Head::Not => self.with_arguments(Phrase::Not, term),
            Head::Op(op) => match function_for(*op, self.is_over_integers) {
                Some(function) => self.call(function, term.args()),
                None => {
                    self.add(&[argument(0)]);
                    self.add(&self.sign(*op));
                    self.add(&[argument(1)]);
                }
            },
            Head::Select => self.with_arguments(Phrase::Index, term),
            Head::Store => self.with_arguments(Phrase::Store, term),
            Head::Table(hint) => {
                let length = At(Level::Sum, &term.args()[0]);
                self.ranged(
                    "ARRAY",
                    &hint.0,
                    [Text("0"), length],
                    Op::Lt,
                    &term.args()[1],
                );
            }
            Head::Apply => self.add(&[argument(0), Text(" "), argument(1)]),
            Head::Lambda(hint) => self.binder(Phrase::Lambda, &hint.0, term),
            Head::All(hint) => self.binder(Phrase::All, &hint.0, term),
            Head::Exists(hint) => self.binder(Phrase::Exists, &hint.0, term),
            Head::If => self.with_arguments(Phrase::If, term),
            Head::Case(hint) => self.phrase(
                Phrase::Case,
                &[
                    &[argument(0)],
                    &[Text("Zero")],
                    &[argument(1)],
                    &[Text("Succ "), Announce(&hint.0)],
                    &[Enter(&hint.0), argument(2), Leave],
                ],
            ),
        }
    }

    fn figure(&mut self, term: &'a Term, figure: &Figure) {
        match (figure, term.head()) {
            (Figure::Negation, _) => self.phrase(Phrase::Negative, &[&[argument(term, 1)]]),
            (Figure::Chain, _) => self.add(&[argument(term, 0), Rest(&term.args()[1])]),
            (
                Figure::Fold {
                    is_count,
                    is_closed,
                    parts: [low, high, body],
                },
                Head::Fold(aggregate, hint),
            ) => {
                let word = if *is_count {
                    "COUNT"
                } else {
                    aggregate_word(*aggregate)
                };
                let ends = [low, high].map(|end| At(Level::Sum, term.at(end)));
                let upper = if *is_closed { Op::Le } else { Op::Lt };
                self.ranged(word, &hint.0, ends, upper, term.at(body));
            }
            (Figure::Fold { .. }, _) => {}
            (Figure::List(items), _) => {
                let mut pieces = Vec::new();
                for (position, item) in items.iter().enumerate() {
                    pieces.push(Text(if position > 0 { ", " } else { "" }));
                    pieces.extend(part(term, item, Level::Open));
                }
                self.phrase(Phrase::List, &[&pieces]);
            }
            (Figure::Slice(stretch), _) => self.stretch(term, stretch),
            (Figure::Sorted(stretch), _) => {
                self.add(&[Text("sorted ")]);
                self.stretch(term, stretch);
            }
        }
    }

    fn rest(&mut self, chain: &'a Term) {
        match chain.as_binary() {
            Some((Op::And, first, rest)) if Figure::of(chain).is_some() => {
                self.add(&[Rest(first), Rest(rest)])
            }
            Some((Op::And, first, _)) => {
                self.add(&[Rest(first)]);
                self.add(&self.sign(Op::And));
                self.add(&[argument(chain, 1)]);
            }
            Some((op, ..)) => {
                self.add(&self.sign(op));
                self.add(&[argument(chain, 1)]);
            }
            None => {}
        }
    }

    fn ranged(
        &mut self,
        word: &'a str,
        hint: &'a Name,
        [low, high]: [Piece<'a>; 2],
        upper: Op,
        body: &'a Term,
    ) {
        let name = Announce(hint);
        let range = [
            &[low][..],
            &self.sign(Op::Le),
            &[name],
            &self.sign(upper),
            &[high],
        ];
        let body = [Enter(hint), At(Level::Open, body), Leave, Text(")")];
        let parts = [
            &[Text("("), Text(word)][..],
            &[name],
            &range.concat(),
            &body,
        ];
        self.phrase(Phrase::Ranged, &parts);
    }

    fn stretch(&mut self, term: &'a Term, stretch: &Stretch) {
        let array = part(term, &stretch.array, Level::Atom);
        let end = |place| part(term, place, Level::Sum);
        let low = stretch.low.as_ref().map_or(vec![Text("0")], end);
        match &stretch.high {
            Some(high) => self.phrase(Phrase::Slice, &[&array, &low, &end(high)]),
            None => self.add(&array),
        }
    }
}

/// The part at a place, inside the binders on the way to it.
fn part<'a>(mut term: &'a Term, place: &Path, level: Level) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for position in place.iter().map(|step| *step as usize) {
        pieces.extend(term.head().binder(position).map(Enter));
        term = &term.args()[position];
    }
    let binders = pieces.len();
    pieces.push(At(level, term));
    pieces.extend(core::iter::repeat_n(Leave, binders));
    pieces
}
