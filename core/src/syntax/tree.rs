//! A text as it was written, with the place of each part.
//!
//! Statements are generic in their expressions, so that one layout serves both a source that is
//! being formatted and a program of terms.

use super::problem::Place;
use crate::prelude::*;
use crate::term::{Aggregate, Name, Natural, Op};

/// A name where it is written. No two that declare something start at the same offset.
#[derive(Clone)]
pub(super) struct Word {
    pub name: Name,
    pub place: Place,
}

pub(super) struct Triple<E> {
    /// The place of `INTEGERS`.
    pub heading: Option<Place>,
    pub precondition: Option<Assertion<E>>,
    pub statements: Vec<Statement<E>>,
    pub postcondition: Assertion<E>,
    pub equations: Vec<Equation<E>>,
}

pub(super) struct Assertion<E> {
    pub claim: E,
    /// With the braces.
    pub place: Place,
}

#[derive(Clone)]
pub(super) struct Equation<E> {
    pub function: Word,
    pub parameters: Vec<Word>,
    /// Whether it is written `f(a, b) = …`.
    pub listed: bool,
    pub body: E,
}

pub(super) struct Statement<E> {
    pub form: Box<StatementForm<E>>,
    pub place: Place,
}

pub(super) enum StatementForm<E> {
    Skip,
    /// With several targets, the assignment is simultaneous.
    Assign(Vec<(Word, E)>),
    /// `x := *`
    Choose(Word),
    Assert(Assertion<E>),
    Assume(Assertion<E>),
    Break,
    Continue,
    Return(Option<E>),
    /// `if B -> S [] C -> T fi`, or the body of a guarded loop.
    Guarded(Vec<(E, Statement<E>)>),
    If {
        condition: E,
        then: Statement<E>,
        /// With the place of the `ELSE`.
        otherwise: Option<(Place, Statement<E>)>,
    },
    Loop(LoopHead<E>, Statement<E>),
    Block {
        locals: Vec<Word>,
        statements: Vec<Statement<E>>,
    },
}

pub(super) struct LoopHead<E> {
    pub control: Control<E>,
    pub invariant: Option<Assertion<E>>,
    pub variant: Option<Variant<E>>,
    /// Without the invariant.
    pub place: Place,
}

pub(super) struct Variant<E> {
    pub terms: Vec<E>,
    pub place: Place,
}

pub(super) enum Control<E> {
    /// `do … od`, whose guards are those of its body.
    Guarded,
    While(E),
    For(Range<E>),
}

/// `counter := first TO last`, both included.
pub(super) struct Range<E> {
    pub counter: Word,
    pub first: E,
    pub last: E,
    pub downwards: bool,
    pub step: Option<E>,
}

#[derive(Clone)]
pub(super) struct Expr {
    pub form: Box<Form>,
    pub place: Place,
    /// How many operators deep it is.
    pub height: usize,
}

#[derive(Clone)]
pub(super) enum Form {
    /// Stands for text with an error in it, so that the rest can still be checked.
    Invalid,
    Number(Natural),
    Truth(bool),
    Zero,
    Succ,
    /// The guard `*`, which may be true or false.
    Either,
    Name(Name),
    Parenthesised(Expr),
    Not(Expr),
    Negative(Expr),
    Factorial(Expr),
    /// Any operator but a relation.
    Binary(Op, Expr, Expr),
    /// One comparison, or a chain such as `0 <= r < d`.
    Compare(Expr, Vec<(Op, Expr)>),
    /// `f x`
    Apply(Expr, Expr),
    /// `f(x, y)`
    Call(Expr, Vec<Expr>),
    Bind(Binder, Vec<Word>, Expr),
    /// `(Q k : range : E)`
    Ranged(Quantifier, Vec<Word>, [Expr; 2]),
    /// `a[i]`
    Index([Expr; 2]),
    /// `a[i := e]`, which is also what `a[i] := e` assigns to `a`.
    Store([Expr; 3]),
    /// `a[low..high)`
    Slice([Expr; 3]),
    /// `[x, y]`
    List(Vec<Expr>),
    If([Expr; 3]),
    /// The parser sees to it that the two patterns are each other's complement.
    Case(Expr, [(Pattern, Expr); 2]),
    Where(Expr, Vec<Equation<Expr>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binder {
    Lambda,
    All,
    Exists,
}

/// What `(Q k : range : E)` makes of the values of `E`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quantifier {
    All,
    Exists,
    Fold(Aggregate),
    Count,
    Array,
}

#[derive(Clone)]
pub(super) enum Pattern {
    Zero,
    Succ(Word),
    Truth(bool),
}

impl<E> Statement<E> {
    #[inline(never)]
    pub fn new(form: StatementForm<E>, place: Place) -> Self {
        Statement {
            form: Box::new(form),
            place,
        }
    }

    pub fn is_assertion(&self) -> bool {
        matches!(*self.form, StatementForm::Assert(_))
    }

    /// The statements directly inside this one.
    pub fn children(&self) -> Vec<&Self> {
        match &*self.form {
            StatementForm::If {
                then, otherwise, ..
            } => [then]
                .into_iter()
                .chain(otherwise.iter().map(|each| &each.1))
                .collect(),
            StatementForm::Loop(_, body) => vec![body],
            StatementForm::Block { statements, .. } => statements.iter().collect(),
            StatementForm::Guarded(arms) => arms.iter().map(|arm| &arm.1).collect(),
            StatementForm::Skip | StatementForm::Assign(_) | StatementForm::Choose(_) => Vec::new(),
            StatementForm::Assert(_) | StatementForm::Assume(_) => Vec::new(),
            StatementForm::Break | StatementForm::Continue | StatementForm::Return(_) => Vec::new(),
        }
    }

    /// A `CONTINUE` in this statement that is not inside a loop of its own.
    pub fn continuation(&self) -> Option<Place> {
        match *self.form {
            StatementForm::Continue => Some(self.place),
            StatementForm::Loop(..) => None,
            _ => self.children().into_iter().find_map(Self::continuation),
        }
    }

    /// The statements as one, in a block only if they need it.
    pub fn group(locals: Vec<Word>, mut statements: Vec<Self>, place: Place) -> Self {
        if locals.is_empty() && statements.len() == 1 && !statements[0].is_assertion() {
            return statements.remove(0);
        }
        Statement::new(StatementForm::Block { locals, statements }, place)
    }
}

impl Expr {
    #[inline(never)]
    pub fn new(form: Form, place: Place) -> Expr {
        Expr {
            height: form.height(),
            form: Box::new(form),
            place,
        }
    }

    /// The expression inside any parentheses.
    pub fn bare(&self) -> &Expr {
        let mut expr = self;
        while let Form::Parenthesised(inner) = &*expr.form {
            expr = inner;
        }
        expr
    }

    /// What is applied, and all the arguments that it is applied to.
    pub fn spine(&self) -> (&Expr, Vec<&Expr>) {
        let mut arguments = Vec::new();
        let mut head = self.bare();
        loop {
            head = match &*head.form {
                Form::Apply(function, argument) => {
                    arguments.push(argument);
                    function.bare()
                }
                Form::Call(function, listed) => {
                    arguments.extend(listed.iter().rev());
                    function.bare()
                }
                _ => break,
            };
        }
        arguments.reverse();
        (head, arguments)
    }
}

impl Form {
    fn height(&self) -> usize {
        fn above<'a>(first: &Expr, others: impl IntoIterator<Item = &'a Expr>) -> usize {
            let heights = others.into_iter().map(|other| other.height);
            1 + heights.fold(first.height, usize::max)
        }
        match self {
            Form::Invalid
            | Form::Number(_)
            | Form::Truth(_)
            | Form::Zero
            | Form::Either
            | Form::Succ
            | Form::Name(_) => 0,
            Form::Parenthesised(inner) => inner.height,
            Form::Not(operand) | Form::Negative(operand) | Form::Factorial(operand) => {
                above(operand, [])
            }
            Form::Binary(_, left, right) | Form::Apply(left, right) => above(left, [right]),
            Form::Compare(first, links) => {
                above(first, links.iter().map(|link| &link.1)) + links.len() - 1
            }
            Form::Call(function, arguments) => above(function, arguments) + arguments.len() - 1,
            Form::Bind(_, words, body) => body.height + words.len(),
            Form::Ranged(_, words, [range, body]) => above(range, [body]) + words.len(),
            Form::Index([array, index]) => above(array, [index]),
            Form::If([first, rest @ ..])
            | Form::Store([first, rest @ ..])
            | Form::Slice([first, rest @ ..]) => above(first, rest),
            Form::List(items) => {
                items.len() + items.iter().map(|item| item.height).max().unwrap_or(0)
            }
            Form::Case(scrutinee, arms) => above(scrutinee, arms.iter().map(|arm| &arm.1)),
            Form::Where(body, equations) => above(body, equations.iter().map(|each| &each.body)),
        }
    }
}
