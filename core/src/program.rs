//! Programs with their specifications: the paper's imperative language.

use crate::prelude::*;
use crate::term::{Definitions, Head, Name, Numbers, Op, Term};
use serde::Serialize;

/// A stretch of the source text, in each of the units that its readers count in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Span {
    /// The line where it starts, from 1.
    pub line: u32,
    /// The character in that line where it starts, from 1.
    pub column: u32,
    /// Its start in UTF-16 code units, as editors in browsers count.
    pub from: u32,
    /// Its end in UTF-16 code units.
    pub to: u32,
    /// Its start in bytes of UTF-8.
    #[serde(skip)]
    pub start: u32,
    /// Its end in bytes of UTF-8.
    #[serde(skip)]
    pub end: u32,
}

/// The triple `{ precondition } body { postcondition }`.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub precondition: Assertion,
    pub body: Statement,
    pub postcondition: Assertion,
    pub definitions: Definitions,
    pub origins: Map<Name, Origin>,
    pub numbers: Numbers,
    /// What `%` means in its language.
    pub remainder: Op,
}

/// What the reader knows of a definition, beyond its equation.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// Its name where it is defined, or where it is first used if it is built in.
    pub span: Span,
    /// How many leading parameters are program variables that calls in the source leave out.
    pub captured: usize,
    /// Its type, with all its parameters.
    pub kind: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Nat,
    Bool,
    Function(Box<Type>, Box<Type>),
}

#[derive(Clone, Debug)]
pub(crate) struct Assertion {
    pub term: Term,
    pub span: Span,
    pub role: Role,
}

/// Why an assertion or an assumption stands in the program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// The user wrote it.
    #[default]
    Written,
    /// The language demands it. The phrase names the fault, and follows "the run": "divides by zero".
    Demanded(Rc<str>),
    /// What happens otherwise is not modelled, so a run that breaks it refutes nothing. The phrase
    /// is as for `Demanded`.
    Modelled(Rc<str>),
    /// It stands in for a call. A run that assumes it need not be a real one, and refutes nothing.
    Promised,
    /// It is what a loop is [given](Loop::given).
    Given,
}

/// A place to which control can jump forwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Label {
    /// The end of the loop with this index.
    Break(usize),
    /// The end of its body, before the step of a `for`.
    Continue(usize),
    /// The end of the program, before its postcondition.
    Return,
    /// The end of some other statement, such as a `switch`.
    Other(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Skip,
    Assign(Name, Term),
    Sequence(Vec<Statement>),
    If {
        condition: Term,
        then: Box<Statement>,
        otherwise: Box<Statement>,
    },
    /// The reader renames a local that would shadow another variable, so none does.
    Block {
        locals: Vec<Name>,
        body: Box<Statement>,
    },
    While(Loop),
    Assert(Assertion),
    /// Runs in which it is false end here, and count for nothing.
    Assume(Assertion),
    /// Gives the variable any value of its sort.
    Choose(Name),
    /// A statement that a `Leave` inside it can end early.
    Labelled(Label, Box<Statement>),
    /// Goes to the end of the nearest enclosing statement with this label. There must be one.
    Leave(Label),
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// Its place among the program's loops in source order, from 0.
    pub index: usize,
    pub guard: Term,
    /// The invariant that the user wrote.
    pub invariant: Option<Assertion>,
    /// What the language guarantees at the loop's head, such as the bounds of a `for` loop's
    /// counter. It is proved like the invariant, but nobody has to write it.
    pub given: Vec<Term>,
    /// The variant that the user wrote.
    pub variant: Option<Variant>,
    /// The variables that an invariant may name, where the language hides some.
    pub visible: Option<Set<Name>>,
    pub body: Box<Statement>,
    /// `WHILE guard DO`.
    pub head: Span,
}

/// Terms that each turn lowers, compared lexicographically.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub terms: Vec<Term>,
    pub span: Span,
}

impl Assertion {
    pub fn written(term: Term, span: Span) -> Assertion {
        Assertion {
            term,
            span,
            role: Role::Written,
        }
    }
}

impl Program {
    /// The loops, in source order.
    pub fn loops(&self) -> Vec<&Loop> {
        self.body.loops()
    }

    /// The precondition, the postcondition, and every term in the body.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms = vec![&self.precondition.term, &self.postcondition.term];
        self.body
            .visit(&mut |statement| terms.extend(statement.terms()));
        terms
    }

    /// The invariants that the user wrote, with `True` for a loop that has none.
    pub fn written(&self) -> Vec<Term> {
        let invariant = |each: &Loop| match &each.invariant {
            Some(written) => written.term.clone(),
            None => Term::truth(true),
        };
        self.loops().into_iter().map(invariant).collect()
    }

    /// The variables that are not local to a block, in order of first occurrence.
    pub fn variables(&self) -> Vec<Name> {
        let locals = self.body.locals();
        let mut names = self.names();
        names.retain(|name| !locals.contains(name));
        names
    }

    /// Every variable, locals too, in order of first occurrence.
    pub fn names(&self) -> Vec<Name> {
        fn note<'a>(term: &'a Term, names: &mut Vec<&'a Name>) {
            term.visit(|part| names.extend(part.as_var()));
        }
        let mut names = Vec::new();
        note(&self.precondition.term, &mut names);
        self.body.visit(&mut |statement| {
            names.extend(statement.target());
            if let StatementKind::Block { locals, .. } = &statement.kind {
                names.extend(locals);
            }
            (statement.terms().into_iter()).for_each(|term| note(term, &mut names));
        });
        note(&self.postcondition.term, &mut names);
        distinct(names).into_iter().cloned().collect()
    }
}

impl Statement {
    /// Visits this statement and all inside it, in source order.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Statement)) {
        visitor(self);
        match &self.kind {
            StatementKind::Sequence(parts) => parts.iter().for_each(|part| part.visit(visitor)),
            StatementKind::If {
                then, otherwise, ..
            } => {
                then.visit(visitor);
                otherwise.visit(visitor);
            }
            StatementKind::Block { body, .. }
            | StatementKind::Labelled(_, body)
            | StatementKind::While(Loop { body, .. }) => {
                body.visit(visitor);
            }
            StatementKind::Skip | StatementKind::Assign(..) | StatementKind::Choose(_) => {}
            StatementKind::Assert(_) | StatementKind::Assume(_) | StatementKind::Leave(_) => {}
        }
    }

    /// Lets `editor` change every statement, the inner ones first.
    pub fn edit(&mut self, editor: &mut impl FnMut(&mut Statement)) {
        match &mut self.kind {
            StatementKind::Sequence(parts) => parts.iter_mut().for_each(|part| part.edit(editor)),
            StatementKind::If {
                then, otherwise, ..
            } => {
                then.edit(editor);
                otherwise.edit(editor);
            }
            StatementKind::Block { body, .. }
            | StatementKind::Labelled(_, body)
            | StatementKind::While(Loop { body, .. }) => {
                body.edit(editor);
            }
            StatementKind::Skip | StatementKind::Assign(..) | StatementKind::Choose(_) => {}
            StatementKind::Assert(_) | StatementKind::Assume(_) | StatementKind::Leave(_) => {}
        }
        editor(self);
    }

    /// The terms of this statement itself, not those of the statements inside it.
    pub fn terms(&self) -> Vec<&Term> {
        match &self.kind {
            StatementKind::Assign(_, term)
            | StatementKind::If {
                condition: term, ..
            }
            | StatementKind::Assert(Assertion { term, .. })
            | StatementKind::Assume(Assertion { term, .. }) => vec![term],
            StatementKind::While(Loop {
                guard, invariant, ..
            }) => [guard]
                .into_iter()
                .chain(invariant.iter().map(|written| &written.term))
                .collect(),
            StatementKind::Skip | StatementKind::Choose(_) | StatementKind::Leave(_) => Vec::new(),
            StatementKind::Sequence(_)
            | StatementKind::Block { .. }
            | StatementKind::Labelled(..) => Vec::new(),
        }
    }

    /// The variable that this statement itself changes.
    pub fn target(&self) -> Option<&Name> {
        match &self.kind {
            StatementKind::Assign(name, _) | StatementKind::Choose(name) => Some(name),
            StatementKind::Skip
            | StatementKind::Sequence(_)
            | StatementKind::If { .. }
            | StatementKind::Block { .. }
            | StatementKind::While(_)
            | StatementKind::Assert(_)
            | StatementKind::Assume(_)
            | StatementKind::Labelled(..)
            | StatementKind::Leave(_) => None,
        }
    }

    /// Whether this statement, or one inside it, passes the test.
    pub fn contains(&self, test: impl Fn(&StatementKind) -> bool) -> bool {
        let mut is_found = false;
        self.visit(&mut |statement| is_found |= test(&statement.kind));
        is_found
    }

    /// The loops in this statement, in source order.
    pub fn loops(&self) -> Vec<&Loop> {
        let mut loops = Vec::new();
        self.visit(&mut |statement| {
            if let StatementKind::While(found) = &statement.kind {
                loops.push(found);
            }
        });
        loops
    }

    /// The variables that the blocks in this statement declare.
    pub fn locals(&self) -> Set<Name> {
        let mut names = Set::new();
        self.visit(&mut |statement| {
            if let StatementKind::Block { locals, .. } = &statement.kind {
                names.extend(locals.iter().cloned());
            }
        });
        names
    }

    /// Whether the variable is an array of which this statement changes entries only, so that its
    /// length stays what it is.
    pub fn only_stores_into(&self, array: &Name) -> bool {
        let is_store = |mut value: &Term| {
            while let (Head::Store, [inner, ..]) = value.view() {
                value = inner;
            }
            value.as_var() == Some(array)
        };
        if !array.sort().is_array() {
            return false;
        }
        let mut only_stores = true;
        self.visit(&mut |statement| {
            only_stores &= statement.target() != Some(array)
                || matches!(&statement.kind, StatementKind::Assign(_, value) if is_store(value));
        });
        only_stores
    }

    /// The variables that this statement assigns and that outlive it, in order of first assignment.
    pub fn assigned(&self) -> Vec<Name> {
        let locals = self.locals();
        let mut names = Vec::new();
        self.visit(&mut |statement| names.extend(statement.target().cloned()));
        names.retain(|name| !locals.contains(name));
        distinct(names)
    }
}
