//! The one tree that all three parsers build. It follows the source, and knows no sorts yet.

use crate::prelude::*;
use crate::syntax::Place;
use crate::term::{Aggregate, Natural, Op};

pub(super) use super::types::{Dialect, Scalar, Shape, Type};

pub(super) type Word = Rc<str>;

/// The name of a function's result, which no program can declare.
pub(super) const RESULT: &str = "\\result";

/// What Python's `/` is refused as.
pub(super) const TRUE_DIVISION: &str =
    "`/`, which gives a floating-point number in Python; `//` divides integers";

pub(super) const STRINGS: &str = "strings and characters";
/// What stands for a labelled comment that is not an expression.
pub(super) const PROSE: &str = "prose";
/// The same for words that may not be meant as a claim at all.
pub(super) const ASIDE: &str = "an aside";

/// A line of a comment that starts so claims nothing.
pub(super) const NOTE: &str = "Note: ";

/// Why something cannot be read. Work on a function stops at its first.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub place: Place,
    pub message: String,
    /// Text to put in its place.
    pub fix: Option<String>,
}

pub(super) type Read<T> = Result<T, Rc<Problem>>;

pub(super) fn problem(place: Place, message: String) -> Rc<Problem> {
    Rc::new(Problem {
        place,
        message,
        fix: None,
    })
}

pub(super) fn unsupported(place: Place, construct: &str) -> Rc<Problem> {
    problem(place, format!("Loopstill does not read {construct}."))
}

/// Something that was assumed or passed over.
#[derive(Clone, Debug)]
pub(super) struct Remark {
    pub place: Place,
    /// A phrase for the reading, unless it is empty.
    pub phrase: String,
    /// A sentence, if the user probably meant something else.
    pub warning: Option<String>,
    /// The sentence only explains.
    pub is_note: bool,
}

impl Remark {
    pub fn new(place: Place, phrase: &str) -> Remark {
        Remark {
            place,
            phrase: phrase.into(),
            warning: None,
            is_note: false,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub form: Form,
    pub parts: Vec<Expr>,
    pub place: Place,
    pub depth: u32,
}

/// What stands at the root of an expression. The comments give the parts.
#[derive(Clone, Debug)]
pub(super) enum Form {
    Number(Natural),
    Truth(bool),
    Name(Word),
    /// A part that was left out.
    Absent,
    /// Dafny's `*`.
    Any,
    /// A construct that parses, and is an error wherever its value is needed.
    Unsupported(&'static str),
    Not,
    Negate,
    Op(Op),
    /// Comparisons, with one more part than there are of them.
    Chain(Vec<Op>),
    /// `[condition, then, else]`
    If,
    /// Also stands for fields and methods, as `.length`, and for operators that are not an [`Op`].
    Call(Word),
    /// `[array, index]`
    Index,
    /// `[array, low, high]`
    Slice,
    List,
    Tuple,
    /// `[operand]`
    Cast(Type),
    /// `[length, contents]`
    New(Type),
    /// `[range, body]`
    Binder(Quantity, Vec<Variable>),
    /// `[target, source, condition, element]`, Python's generator. One with several `for` has
    /// another as its element.
    Each,
    /// `[value, body]`
    Let(Word),
    /// `[target, value]`, as in `x = e` and `x += e`.
    Assign(Option<Op>),
    /// `[assignment]`, whose value is that of its target before.
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    All,
    Exists,
    Fold(Aggregate),
    Count,
    /// A function of the variable, which gives the entries of an array.
    Table,
}

impl Expr {
    pub fn new(form: Form, parts: Vec<Expr>, place: Place) -> Expr {
        Expr {
            place: parts.iter().fold(place, |all, part| all.to(part.place)),
            depth: parts.iter().map(|part| part.depth + 1).max().unwrap_or(0),
            form,
            parts,
        }
    }

    pub fn leaf(form: Form, place: Place) -> Expr {
        Expr::new(form, Vec::new(), place)
    }

    pub fn name(word: &str, place: Place) -> Expr {
        Expr::leaf(Form::Name(word.into()), place)
    }

    pub fn number(value: u32, place: Place) -> Expr {
        Expr::leaf(Form::Number(value.into()), place)
    }

    pub fn call(word: &str, parts: Vec<Expr>, place: Place) -> Expr {
        Expr::new(Form::Call(word.into()), parts, place)
    }

    pub fn under(self, form: Form) -> Expr {
        let place = self.place;
        Expr::new(form, vec![self], place)
    }

    pub fn with(self, form: Form, other: Expr) -> Expr {
        let place = self.place;
        Expr::new(form, vec![self, other], place)
    }

    pub fn as_name(&self) -> Option<&Word> {
        match &self.form {
            Form::Name(word) => Some(word),
            _ => None,
        }
    }

    /// The function that it calls, or the empty text.
    pub fn callee(&self) -> &str {
        match &self.form {
            Form::Call(word) => word,
            _ => "",
        }
    }

    /// Whether it is what a postcondition calls the function's result.
    pub fn is_result(&self) -> bool {
        self.as_name()
            .is_some_and(|word| matches!(&**word, "result" | RESULT))
    }

    pub fn is_absent(&self) -> bool {
        matches!(self.form, Form::Absent)
    }

    pub fn visit<'a>(&'a self, visitor: &mut dyn FnMut(&'a Expr)) {
        visitor(self);
        self.parts.iter().for_each(|part| part.visit(visitor));
    }

    pub fn contains(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.contains(test))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub word: Word,
    pub place: Place,
    /// Absent where it is to be inferred.
    pub kind: Option<Type>,
    /// The `n` of `int a[n]`, or a parameter's default.
    pub detail: Option<Box<Expr>>,
    /// It is `restrict`, so no other pointer reaches what it does.
    pub is_apart: bool,
    /// It gets its start value outside the text.
    pub is_external: bool,
    /// In C, the bytes that it or one of its entries fills. 0 if its type does not show that.
    pub width: u32,
}

impl Variable {
    pub fn new(word: &str, place: Place, kind: Option<Type>) -> Variable {
        Variable {
            word: word.into(),
            place,
            kind,
            detail: None,
            is_apart: false,
            is_external: false,
            width: 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Stmt {
    pub action: Action,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    /// With a value for each, one call for all, or none.
    Declare(Vec<Variable>, Vec<Expr>),
    /// Targets and values, all at once.
    Assign(Vec<Expr>, Vec<Expr>),
    Evaluate(Expr),
    Block(Vec<Stmt>),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Loop(Box<Loop>),
    Break,
    Continue,
    Goto(Word),
    Label(Word),
    Return(Vec<Expr>),
    Clause(Clause),
}

#[derive(Clone, Debug)]
pub(super) struct Loop {
    pub style: Style,
    /// The guard, or what the loop runs through.
    pub subject: Expr,
    pub clauses: Vec<Clause>,
    pub body: Vec<Stmt>,
    /// The step of C's `for`.
    pub step: Vec<Stmt>,
    /// Python's `else`.
    pub otherwise: Vec<Stmt>,
    pub head: Place,
    /// Where the head and the clauses that follow it end.
    pub clauses_end: u32,
}

#[derive(Clone, Debug)]
pub(super) enum Style {
    While,
    DoWhile,
    /// `for target in subject`.
    Each(Expr),
    /// Dafny's `for`, whose subject is the pair of its bounds.
    Count {
        counter: Variable,
        is_down: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub purpose: Purpose,
    pub expr: Expr,
    pub manner: Manner,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Requires,
    Ensures,
    Modifies,
    Invariant,
    Variant,
    Assert,
    Assume,
}

/// Where a piece of text stands, which bears on its grammar and its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Manner {
    Code,
    /// ACSL, JML and C0's annotations.
    Formal,
    /// An ordinary comment such as `// Pre: n > 0`, which may turn out to be prose.
    Informal,
}

impl Stmt {
    pub fn evaluate(expr: Expr) -> Stmt {
        Stmt {
            place: expr.place,
            action: Action::Evaluate(expr),
        }
    }

    pub fn clause(purpose: Purpose, expr: Expr, manner: Manner, place: Place) -> Stmt {
        let action = Action::Clause(Clause {
            purpose,
            expr,
            manner,
            place,
        });
        Stmt { action, place }
    }

    pub fn purpose(&self) -> Option<Purpose> {
        match &self.action {
            Action::Clause(clause) => Some(clause.purpose),
            _ => None,
        }
    }
}

impl From<Clause> for Stmt {
    fn from(clause: Clause) -> Stmt {
        Stmt::clause(clause.purpose, clause.expr, clause.manner, clause.place)
    }
}

/// Visits the statements and all inside them.
pub(super) fn visit<'a>(list: &'a [Stmt], visitor: &mut dyn FnMut(&'a Stmt)) {
    for statement in list {
        visitor(statement);
        let inner: [&[Stmt]; 3] = match &statement.action {
            Action::Block(body) => [body, &[], &[]],
            Action::If(_, then, otherwise) => [then, otherwise, &[]],
            Action::Loop(each) => [&each.body, &each.step, &each.otherwise],
            _ => continue,
        };
        inner.into_iter().for_each(|list| visit(list, visitor));
    }
}

#[derive(Clone, Debug)]
pub(super) struct Function {
    pub word: Word,
    /// The place of its name.
    pub place: Place,
    /// All of its text, with the contract.
    pub whole: Place,
    pub nature: Nature,
    pub parameters: Vec<Variable>,
    pub results: Vec<Variable>,
    pub contract: Vec<Clause>,
    pub body: Option<Vec<Stmt>>,
    /// It matters only if the function is judged or called.
    pub problem: Option<Rc<Problem>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nature {
    Method,
    /// Dafny's function or ACSL's logic function. Its body returns one expression.
    Logical,
    Lemma,
    /// All that stands outside functions.
    Outside,
}

impl Function {
    pub fn new(word: &str, place: Place, nature: Nature) -> Function {
        Function {
            word: word.into(),
            place,
            whole: place,
            nature,
            parameters: Vec::new(),
            results: Vec::new(),
            contract: Vec::new(),
            body: None,
            problem: None,
        }
    }

    pub fn statements(&self) -> &[Stmt] {
        self.body.as_deref().unwrap_or_default()
    }

    pub fn clauses(&self, purpose: Purpose) -> impl Iterator<Item = &Clause> + Clone {
        (self.contract.iter()).filter(move |clause| clause.purpose == purpose)
    }

    pub fn has(&self, purpose: Purpose) -> bool {
        self.clauses(purpose).next().is_some()
    }
}

pub(super) struct File {
    pub source: String,
    pub dialect: Dialect,
    /// In source order, but with what stands outside them last.
    pub functions: Vec<Function>,
    pub remarks: Vec<Remark>,
    /// Every word outside comments, so that new names can avoid them.
    pub words: Set<Word>,
}

impl File {
    /// A definition is preferred to a prototype.
    pub fn find(&self, word: &str) -> Option<usize> {
        let named = |needs_body: bool| {
            self.functions.iter().position(|each| {
                *each.word == *word
                    && each.nature != Nature::Outside
                    && (!needs_body || each.body.is_some() || each.problem.is_some())
            })
        };
        named(true).or_else(|| named(false))
    }

    pub fn outside(&self) -> usize {
        self.functions.len() - 1
    }
}
