//! Expressions as they were written, in our own spelling and spacing.

use super::layout::{Joined, Printed};
use crate::notation::{Level, Notation, Phrase, aggregate_word};
use crate::syntax::tree::{Binder, Equation, Expr, Form, Pattern, Quantifier, Word};
use crate::term::{Name, Op};
use core::fmt::{self, Display, Formatter};

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &*self.form {
            Form::Invalid => f.write_str("?"),
            Form::Number(value) => value.fmt(f),
            Form::Truth(value) => Pattern::Truth(*value).fmt(f),
            Form::Zero => f.write_str("Zero"),
            Form::Succ => f.write_str("Succ"),
            Form::Either => f.write_str("*"),
            Form::Name(name) => name.fmt(f),
            Form::Parenthesised(inner) => phrase(f, Phrase::Bracketed, &[inner]),
            Form::Not(operand) if level(operand) == Level::Not => {
                phrase(f, Phrase::Not, &[operand])
            }
            Form::Not(operand) => phrase(f, Phrase::Not, &[&At(Level::Application, operand)]),
            Form::Negative(operand) => phrase(f, Phrase::Negative, &[&At(Level::Power, operand)]),
            Form::Index([array, index]) => phrase(f, Phrase::Index, &[&Indexed(array), index]),
            Form::Store([array, index, value]) => {
                phrase(f, Phrase::Store, &[&Indexed(array), index, value])
            }
            Form::Slice([array, low, high]) => {
                phrase(f, Phrase::Slice, &[&Indexed(array), low, high])
            }
            Form::List(items) => phrase(f, Phrase::List, &[&Joined(items, ", ")]),
            Form::Ranged(quantifier, words, [range, body]) => {
                let word = match quantifier {
                    Quantifier::All => "ALL",
                    Quantifier::Exists => "EX",
                    Quantifier::Fold(aggregate) => aggregate_word(*aggregate),
                    Quantifier::Count => "COUNT",
                    Quantifier::Array => "ARRAY",
                };
                phrase(
                    f,
                    Phrase::Ranged,
                    &[&word, &Joined(words, ", "), range, body],
                )
            }
            Form::Factorial(operand) => write!(f, "{}!", At(Level::Atom, operand)),
            Form::Binary(op, left, right) => {
                At(Level::of_operator(*op).1[0], left).fmt(f)?;
                right_operand(*op, right, f)
            }
            Form::Compare(first, links) => {
                At(Level::Sum, first).fmt(f)?;
                for (place, (op, operand)) in links.iter().enumerate() {
                    // A bare `^` in the middle of a chain would be taken for a mistyped "and".
                    if place + 1 < links.len() && has_bare_power(operand) {
                        write!(f, " {} ({operand})", Notation::Ascii.operator(*op))?;
                    } else {
                        right_operand(*op, operand, f)?;
                    }
                }
                Ok(())
            }
            Form::Apply(function, argument) => {
                let function = At(Level::Application, function);
                match &*argument.form {
                    Form::Call(old, _) if old.is_variable(&"old".into()) => {
                        write!(f, "{function} {argument}")
                    }
                    _ => write!(f, "{function} {}", At(Level::Atom, argument)),
                }
            }
            Form::Call(function, arguments) => {
                let function = At(Level::Application, function);
                write!(f, "{function}({})", Joined(arguments, ", "))
            }
            Form::Bind(binder, words, body) => {
                let binder = match binder {
                    Binder::Lambda => Phrase::Lambda,
                    Binder::All => Phrase::All,
                    Binder::Exists => Phrase::Exists,
                };
                phrase(f, binder, &[&Joined(words, " "), body])
            }
            Form::If([condition, then, otherwise]) => {
                phrase(f, Phrase::If, &[condition, then, otherwise])
            }
            Form::Case(subject, [(first, one), (second, other)]) => {
                phrase(f, Phrase::Case, &[subject, first, one, second, other])
            }
            Form::Where(body, equations) => match *body.form {
                Form::Where(..) => write!(f, "({body}) WHERE {}", Joined(equations, "; ")),
                _ => write!(f, "{body} WHERE {}", Joined(equations, "; ")),
            },
        }
    }
}

fn phrase(f: &mut Formatter<'_>, phrase: Phrase, parts: &[&dyn Display]) -> fmt::Result {
    let mut parts = parts.iter();
    for word in phrase.words(Notation::Ascii) {
        f.write_str(word)?;
        parts.next().map_or(Ok(()), |part| part.fmt(f))?;
    }
    Ok(())
}

fn right_operand(op: Op, operand: &Expr, f: &mut Formatter<'_>) -> fmt::Result {
    let operand = At(Level::of_operator(op).1[1], operand);
    write!(f, " {} {operand}", Notation::Ascii.operator(op))
}

fn has_bare_power(expr: &Expr) -> bool {
    match &*expr.form {
        Form::Binary(op, left, right) => {
            *op == Op::Pow || has_bare_power(left) || has_bare_power(right)
        }
        _ => false,
    }
}

fn level(expr: &Expr) -> Level {
    match &*expr.form {
        Form::Not(_) => Level::Not,
        Form::Binary(op, ..) => Level::of_operator(*op).0,
        Form::Compare(..) => Level::Relation,
        Form::Negative(_) => Level::Sign,
        Form::Index([array, _]) | Form::Store([array, ..]) | Form::Slice([array, ..])
            if matches!(*array.form, Form::Call(..)) =>
        {
            Level::Application
        }
        Form::Apply(..) | Form::Call(..) | Form::Factorial(_) => Level::Application,
        Form::Bind(..) | Form::Ranged(..) | Form::If(_) | Form::Case(..) | Form::Where(..) => {
            Level::Open
        }
        _ => Level::Atom,
    }
}

/// An expression in a place that allows nothing looser than the level.
struct At<'a>(Level, &'a Expr);

impl Display for At<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if level(self.1) < self.0 {
            phrase(f, Phrase::Bracketed, &[self.1])
        } else {
            self.1.fmt(f)
        }
    }
}

/// What stands before square brackets.
struct Indexed<'a>(&'a Expr);

impl Display for Indexed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self.0.form {
            Form::Call(..) | Form::Index(_) | Form::Store(_) | Form::Slice(_) => self.0.fmt(f),
            _ => At(Level::Atom, self.0).fmt(f),
        }
    }
}

impl Printed for Expr {
    fn as_store(&self) -> Option<&[Expr]> {
        match &*self.form {
            Form::Store(parts) => Some(parts),
            _ => None,
        }
    }

    fn is_variable(&self, name: &Name) -> bool {
        matches!(&*self.form, Form::Name(own) if own == name)
    }
}

impl Display for Word {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Zero => f.write_str("Zero"),
            Pattern::Succ(word) => write!(f, "Succ {word}"),
            Pattern::Truth(true) => f.write_str("True"),
            Pattern::Truth(false) => f.write_str("False"),
        }
    }
}

impl<E: Display> Display for Equation<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.function.fmt(f)?;
        if self.listed {
            write!(f, "({})", Joined(&self.parameters, ", "))?;
        } else if !self.parameters.is_empty() {
            write!(f, " {}", Joined(&self.parameters, " "))?;
        }
        write!(f, " = {}", self.body)
    }
}
