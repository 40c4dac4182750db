//! How operators are spelled, how tightly they bind, and what bound variables are called.

use crate::prelude::*;
use crate::term::{Head, Name, Op, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// The form that reads back.
    Ascii,
    Unicode,
}

impl Notation {
    pub fn choose(self, ascii: &'static str, unicode: &'static str) -> &'static str {
        match self {
            Notation::Ascii => ascii,
            Notation::Unicode => unicode,
        }
    }

    pub fn operator(self, op: Op) -> &'static str {
        match op {
            Op::Add => "+",
            Op::Sub => self.choose("-", "−"),
            Op::Mul => self.choose("*", "·"),
            Op::Div => "/",
            Op::Mod => "%",
            Op::Pow => "^",
            Op::Eq => "=",
            Op::Ne => self.choose("<>", "≠"),
            Op::Lt => "<",
            Op::Le => self.choose("<=", "≤"),
            Op::Gt => ">",
            Op::Ge => self.choose(">=", "≥"),
            Op::And => self.choose("/\\", "∧"),
            Op::Or => self.choose("\\/", "∨"),
            Op::Implies => self.choose("=>", "⇒"),
            Op::Iff => self.choose("<=>", "⇔"),
        }
    }
}

/// How tightly a form binds, loosest first. The parser and the printers share this table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// Binders, `IF` and `CASE`, which reach as far to the right as they can.
    Open,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Power,
    Application,
    Atom,
}

impl Level {
    /// The level of an operator, and the loosest that its left and right operands may have.
    pub fn of_operator(op: Op) -> (Level, [Level; 2]) {
        use Level::*;
        match op {
            Op::Iff => (Iff, [Iff, Implies]),
            Op::Implies => (Implies, [Or, Implies]),
            Op::Or => (Or, [And, Or]),
            Op::And => (And, [Not, And]),
            Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => (Relation, [Sum, Sum]),
            Op::Add | Op::Sub => (Sum, [Sum, Product]),
            Op::Mul | Op::Div | Op::Mod => (Product, [Product, Power]),
            Op::Pow => (Power, [Application, Power]),
        }
    }

    fn of(term: &Term) -> Level {
        match term.view() {
            (_, []) => Level::Atom,
            (Head::Op(op), _) => Level::of_operator(*op).0,
            (Head::Not, _) => Level::Not,
            (Head::Succ | Head::Call(_) | Head::Apply, _) => Level::Application,
            _ => Level::Open,
        }
    }
}

/// Whether the argument of `parent` at `position` needs parentheses in a line of text.
pub(super) fn needs_brackets(parent: &Term, position: usize) -> bool {
    let argument = &parent.args()[position];
    let loosest = match (parent.head(), position) {
        (Head::Op(op), _) => Level::of_operator(*op).1[position],
        // `~x = 0` would read back, but people take it for `(~x) = 0`.
        (Head::Not, _) if *argument.head() == Head::Not => Level::Not,
        (Head::Not, _) | (Head::Apply, 0) => Level::Application,
        (Head::Succ | Head::Call(_) | Head::Apply, _) => Level::Atom,
        (Head::If | Head::Case(_), 0 | 1) => Level::Iff,
        _ => Level::Open,
    };
    Level::of(argument) < loosest
}

/// The names of the bound variables around a subterm, chosen so that none captures another name.
pub(super) struct Binders<'a> {
    whole: &'a Term,
    /// Found at the first binder, since most terms have none.
    taken: Option<BTreeSet<Name>>,
    enclosing: Vec<Name>,
}

impl<'a> Binders<'a> {
    pub fn new(whole: &'a Term) -> Self {
        Binders {
            whole,
            taken: None,
            enclosing: Vec::new(),
        }
    }

    pub fn enter(&mut self, hint: &Name) -> Name {
        let taken = self.taken.get_or_insert_with(|| {
            let mut names = BTreeSet::new();
            self.whole.visit(|part| {
                if let Head::Var(name) | Head::Call(name) = part.head() {
                    names.insert(name.clone());
                }
            });
            names
        });
        let name = hint.variant(|name| taken.contains(name));
        taken.insert(name.clone());
        self.enclosing.push(name.clone());
        name
    }

    pub fn leave(&mut self) {
        if let (Some(name), Some(taken)) = (self.enclosing.pop(), &mut self.taken) {
            taken.remove(&name);
        }
    }

    /// A variable whose binder is outside the whole term has no name, and shows its index.
    pub fn name(&self, index: u32) -> String {
        match self.enclosing.iter().rev().nth(index as usize) {
            Some(name) => name.to_string(),
            None => format!("?{}", index as usize - self.enclosing.len()),
        }
    }
}
