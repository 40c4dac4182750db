//! Arrays, slices and old entries, as each language writes them.

use super::super::ranges::{add, is_zero};
use super::super::tree::Dialect;
use super::writer::{Level, Piece, Writer, atom, is_old_array};
use crate::notation::ascii;
use crate::prelude::*;
use crate::term::{Head, Name, Op, Term};

impl Writer<'_> {
    pub(super) fn slice(&mut self, array: &Term, low: &Term, high: &Term) -> String {
        let low = if is_zero(low) {
            String::new()
        } else {
            self.any(low)
        };
        let high = if *high == Term::length(array.clone()) {
            String::new()
        } else {
            self.any(high)
        };
        match self.voice.dialect {
            Dialect::Python if low.is_empty() && high.is_empty() => self.any(array),
            Dialect::Python => format!("{}[{low}:{high}]", self.at(array, Level::Atom)),
            _ if is_old_array(array) && !self.is_sequence(array) => {
                format!("{}[{low}..{high}]", self.sequence(array))
            }
            _ => format!("{}[{low}..{high}]", self.at(array, Level::Atom)),
        }
    }

    fn is_sequence(&self, array: &Term) -> bool {
        match array.head() {
            Head::Var(name) | Head::Call(name) => {
                self.voice
                    .sequences
                    .contains(&name.as_old().unwrap_or(name.clone()))
                    || self.bound.contains(name)
            }
            _ => true,
        }
    }

    /// An array as a value.
    pub fn sequence(&mut self, array: &Term) -> String {
        match array.as_var().and_then(Name::as_old) {
            _ if !self.is(Dialect::Dafny) || self.is_sequence(array) => self.at(array, Level::Atom),
            Some(name) => format!("old({}[..])", self.voice.spelling(&name)),
            None => format!("{}[..]", self.any(array)),
        }
    }

    #[inline(never)]
    pub(super) fn array(&mut self, term: &Term) -> Piece {
        let (is_python, is_dafny) = (self.is(Dialect::Python), self.is(Dialect::Dafny));
        atom(match term.view() {
            (Head::Select, [array, index]) if is_old_array(array) && !is_python => {
                return self.old_entry(array, index);
            }
            (Head::Select, [array, index]) => match array.view() {
                (Head::Store, [inner, at, entry]) if !is_dafny => {
                    return self.conditional(
                        &index.equals(at),
                        entry,
                        &Term::select(inner.clone(), index.clone()),
                    );
                }
                (Head::Table(_), [_, body]) => return self.write(&body.open(index)),
                _ => format!("{}[{}]", self.at(array, Level::Atom), self.any(index)),
            },
            (Head::Length, [array]) => match self.voice.dialect {
                Dialect::Python => format!("len({})", self.any(array)),
                Dialect::Dafny if self.is_sequence(array) => format!("|{}|", self.any(array)),
                Dialect::Dafny => format!("{}.Length", self.at(array, Level::Atom)),
                Dialect::Java => format!("{}.length", self.at(array, Level::Atom)),
                Dialect::C | Dialect::C0 => format!("\\length({})", self.any(array)),
            },
            (Head::Store, [array, index, entry]) if is_dafny => format!(
                "{}[{} := {}]",
                self.sequence(array),
                self.any(index),
                self.any(entry)
            ),
            (Head::Store, [array, index, entry]) if is_python => {
                let name = self.bind(&Name::of("k", crate::term::Sort::Int));
                let place = Term::var(&name);
                let earlier = Term::select(array.clone(), place.clone());
                let entry = Term::conditional(place.equals(index), entry.clone(), earlier);
                let table = Term::table(Term::length(array.clone()), &name, &entry);
                self.unbind(1);
                return self.array(&table);
            }
            (Head::Table(hint), [length, body]) if is_python || is_dafny => {
                let name = self.bind(&hint.0);
                let entry = body.open(&Term::var(&name));
                let text = match as_slice(&name, length, &entry) {
                    Some((array, low, high)) => self.slice(array, &low, &high),
                    None if is_python => format!(
                        "[{} for {name} in range({})]",
                        self.at(&entry, Level::Or),
                        self.any(length)
                    ),
                    None => format!("seq({}, {name} => {})", self.any(length), self.any(&entry)),
                };
                self.unbind(1);
                text
            }
            (Head::Permutation, [first, second]) => {
                let [first, second] = [first, second].map(|array| self.sequence(array));
                let word = if is_python { "sorted" } else { "multiset" };
                if is_python || is_dafny {
                    return (
                        format!("{word}({first}) == {word}({second})"),
                        Level::Relation,
                    );
                }
                format!("\\permutation({first}, {second})")
            }
            _ => return (ascii(term), Level::Open),
        })
    }

    /// An entry of an array as it was at the start, at an index as it is now.
    fn old_entry(&mut self, array: &Term, index: &Term) -> Piece {
        let word = array
            .as_var()
            .and_then(Name::as_old)
            .map(|name| String::from(self.voice.spelling(&name)))
            .unwrap_or_default();
        let is_timeless = |name: &Name| {
            self.bound.contains(name) || self.voice.steady.contains(name) || name.as_old().is_some()
        };
        let is_plain = match self.voice.dialect {
            Dialect::Dafny => {
                !index.contains(|part| matches!(part.head(), Head::Select | Head::Call(_)))
            }
            _ => index.free_variables().iter().all(is_timeless),
        };
        if is_plain {
            let index = self.any(index);
            return self.old(&format!("{word}[{index}]"));
        }
        if self.is(Dialect::Dafny) {
            return atom(format!("{}[{}]", self.sequence(array), self.any(index)));
        }
        let (index, name) = (
            self.any(index),
            self.bind(&Name::of("at", crate::term::Sort::Int)),
        );
        self.unbind(1);
        let kind = if self.is(Dialect::C) { "" } else { "int " };
        atom(format!(
            "(\\let {kind}{name} = {index}; {})",
            self.old(&format!("{word}[{name}]")).0
        ))
    }
}

/// The array and the bounds of a table whose entry at `name` is `array[low + name]`.
fn as_slice<'t>(name: &Name, length: &Term, entry: &'t Term) -> Option<(&'t Term, Term, Term)> {
    let (Head::Select, [array, index]) = entry.view() else {
        return None;
    };
    let low = match index.as_binary() {
        None if index.as_var() == Some(name) => Term::zero(),
        Some((Op::Add, low, rest) | (Op::Add, rest, low)) if rest.as_var() == Some(name) => {
            low.clone()
        }
        _ => return None,
    };
    let high = match length.as_binary() {
        Some((Op::Sub, high, from)) if *from == low => high.clone(),
        _ => add(&low, length),
    };
    (!array.mentions(name) && !low.mentions(name)).then_some((array, low, high))
}
