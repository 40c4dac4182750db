//! Terms as one line of text.

use super::SHOWN_NODES;
use super::binders::Binders;
use super::brackets::Level;
use super::figure::{Figure, Stretch};
use super::spelling::{Notation, aggregate_word, function_for};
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
                    writer.add(&[Text("("), At(Level::Open, term), Text(")")])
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

    fn symbol(&self, ascii: &'static str, unicode: &'static str) -> Piece<'a> {
        Text(self.notation.choose(ascii, unicode))
    }

    fn sign(&mut self, op: Op) {
        self.add(&[Text(" "), Text(self.notation.operator(op)), Text(" ")]);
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

    fn binder(&mut self, sign: Piece<'a>, hint: &'a Name, term: &'a Term) {
        self.add(&[
            sign,
            Announce(hint),
            Text(". "),
            Enter(hint),
            argument(term, 0),
            Leave,
        ]);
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
            Head::Not => self.add(&[self.symbol("~", "¬"), argument(0)]),
            Head::Op(op) => match function_for(*op, self.is_over_integers) {
                Some(function) => self.call(function, term.args()),
                None => {
                    self.add(&[argument(0)]);
                    self.sign(*op);
                    self.add(&[argument(1)]);
                }
            },
            Head::Select => self.add(&[argument(0), Text("["), argument(1), Text("]")]),
            Head::Store => {
                self.add(&[argument(0), Text("["), argument(1)]);
                self.add(&[Text(" := "), argument(2), Text("]")]);
            }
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
            Head::Lambda(hint) => self.binder(self.symbol("\\", "λ"), &hint.0, term),
            Head::All(hint) => self.binder(self.symbol("ALL ", "∀"), &hint.0, term),
            Head::Exists(hint) => self.binder(self.symbol("EX ", "∃"), &hint.0, term),
            Head::If => {
                self.add(&[Text("IF "), argument(0), Text(" THEN "), argument(1)]);
                self.add(&[Text(" ELSE "), argument(2)]);
            }
            Head::Case(hint) => {
                let arrow = self.symbol(" -> ", " → ");
                self.add(&[Text("CASE "), argument(0), Text(" OF Zero"), arrow]);
                self.add(&[argument(1), Text(" | Succ "), Announce(&hint.0), arrow]);
                self.add(&[Enter(&hint.0), argument(2), Leave]);
            }
        }
    }

    fn figure(&mut self, term: &'a Term, figure: &Figure) {
        match (figure, term.head()) {
            (Figure::Negation, _) => self.add(&[self.symbol("-", "−"), argument(term, 1)]),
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
                self.add(&[Text("[")]);
                for (position, item) in items.iter().enumerate() {
                    self.add(&[Text(if position > 0 { ", " } else { "" })]);
                    self.part(term, item, Level::Open);
                }
                self.add(&[Text("]")]);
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
                self.add(&[
                    Rest(first),
                    Text(" "),
                    Text(self.notation.operator(Op::And)),
                ]);
                self.add(&[Text(" "), argument(chain, 1)]);
            }
            Some((op, ..)) => {
                self.sign(op);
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
        self.add(&[
            Text("("),
            Text(word),
            Text(" "),
            Announce(hint),
            Text(" : "),
            low,
        ]);
        self.sign(Op::Le);
        self.add(&[Announce(hint)]);
        self.sign(upper);
        self.add(&[
            high,
            Text(" : "),
            Enter(hint),
            At(Level::Open, body),
            Leave,
            Text(")"),
        ]);
    }

    fn stretch(&mut self, term: &'a Term, stretch: &Stretch) {
        self.part(term, &stretch.array, Level::Atom);
        let Some(high) = &stretch.high else {
            return;
        };
        self.add(&[Text("[")]);
        match &stretch.low {
            Some(low) => self.part(term, low, Level::Sum),
            None => self.add(&[Text("0")]),
        }
        self.add(&[Text("..")]);
        self.part(term, high, Level::Sum);
        self.add(&[Text(")")]);
    }

    /// The part at a place, inside the binders on the way to it.
    fn part(&mut self, mut term: &'a Term, place: &Path, level: Level) {
        let mut binders = 0;
        for position in place.iter().map(|step| *step as usize) {
            if let Some(hint) = term.head().binder(position) {
                self.add(&[Enter(hint)]);
                binders += 1;
            }
            term = &term.args()[position];
        }
        self.add(&[At(level, term)]);
        self.pending.extend(core::iter::repeat_n(Leave, binders));
    }
}
