//! Dafny has no powers and no sums, so a term with one brings a recursive function along.

use super::super::ranges::plus;
use super::super::tree::Dialect;
use super::writer::{Level, Piece, Writer};
use super::{Voice, native};
use crate::prelude::*;
use crate::term::{Aggregate, Head, Name, Op, Sort, Term};

impl Writer<'_> {
    /// Adds a function, whose text has `@` for its name, and gives that name.
    fn helper(&mut self, stem: &str, text: &str) -> String {
        for number in 1.. {
            let word = if number == 1 {
                format!("{stem}'")
            } else {
                format!("{stem}'{number}")
            };
            let named = text.replace('@', &word);
            if !self
                .helpers
                .iter()
                .any(|it| it.starts_with(&format!("function {word}(")))
            {
                self.helpers.push(named);
                return word;
            } else if self.helpers.contains(&named) {
                return word;
            }
        }
        stem.into()
    }

    pub(super) fn power(&mut self, base: &Term, exponent: &Term) -> Piece {
        let text = "function @(b: int, e: int): int\n{\n  if e <= 0 then 1 else b * @(b, e - 1)\n}";
        let word = self.helper("power", text);
        (
            format!("{word}({}, {})", self.any(base), self.any(exponent)),
            Level::Atom,
        )
    }

    /// A fold, as a function of its bounds and of the variables in its body.
    pub(super) fn recursion(&mut self, fold: &Term) -> Piece {
        let (Head::Fold(aggregate, _), [low, high, body]) = fold.view() else {
            return (String::new(), Level::Atom);
        };
        let outer = body.free_variables();
        let [start, end] = ["lo", "hi"].map(|word| Term::var(&Name::of(word, Sort::Int)));
        let inner: Vec<Name> = (1..)
            .zip(&outer)
            .map(|(number, name)| name.respelt(&format!("x{number}")))
            .collect();
        let body = body.substitute(
            &outer
                .iter()
                .cloned()
                .zip(inner.iter().map(Term::var))
                .collect(),
        );
        let mut voice = Voice {
            spellings: Map::new(),
            ..self.voice.clone()
        };
        voice.sequences.extend(inner.iter().cloned());
        let arguments = inner
            .iter()
            .map(Term::var)
            .chain([start.clone(), plus(&end, -1)]);
        let (rest, last) = (
            Term::call(&Name::of("@", Sort::Int), arguments.collect()),
            body.open(&plus(&end, -1)),
        );
        let better = |op| {
            Term::conditional(
                Term::binary(op, last.clone(), rest.clone()),
                last.clone(),
                rest.clone(),
            )
        };
        let (stem, least, first, further) = match aggregate {
            Aggregate::Sum => (
                "sum",
                0,
                Term::zero(),
                Term::binary(Op::Add, rest.clone(), last.clone()),
            ),
            Aggregate::Product => (
                "product",
                0,
                Term::one(),
                Term::binary(Op::Mul, rest.clone(), last.clone()),
            ),
            Aggregate::Max => ("max", 1, body.open(&start), better(Op::Gt)),
            Aggregate::Min => ("min", 1, body.open(&start), better(Op::Lt)),
        };
        let whole = Term::conditional(
            Term::binary(Op::Le, end, plus(&start, least)),
            first,
            further,
        );
        // Each entry is read only within bounds, so that the function requires nothing.
        let whole = native::spelt_out(&guarded(&whole), Dialect::Dafny);
        let whole = Writer::new(&voice, &whole, self.helpers).any(&whole);
        let kind = |name: &Name| match name.sort() {
            Sort::Bool => "bool",
            sort if sort == Sort::Bool.array() => "seq<bool>",
            Sort::Array(_) => "seq<int>",
            _ => "int",
        };
        let parameters: String = inner
            .iter()
            .map(|name| format!("{name}: {}, ", kind(name)))
            .collect();
        let word = self.helper(stem, &format!("function @({parameters}lo: int, hi: int): int\n  decreases hi - lo\n{{\n  {whole}\n}}"));
        let mut passed: Vec<String> = outer
            .iter()
            .map(Term::var)
            .map(|it| {
                if it.sort().is_array() {
                    self.sequence(&it)
                } else {
                    self.any(&it)
                }
            })
            .collect();
        passed.extend([self.any(low), self.any(high)]);
        (format!("{word}({})", passed.join(", ")), Level::Atom)
    }
}

fn guarded(term: &Term) -> Term {
    let term = term.map_args(guarded);
    match term.view() {
        (Head::Select, [array, index]) => {
            let outside = if term.sort() == Sort::Bool {
                Term::truth(false)
            } else {
                Term::zero()
            };
            Term::conditional(
                index.within(Term::zero(), Term::length(array.clone())),
                term.clone(),
                outside,
            )
        }
        _ => term,
    }
}
