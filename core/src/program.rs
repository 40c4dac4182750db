//! Programs with their specifications: the paper's imperative language.

use crate::prelude::*;
use crate::term::{Definitions, Name, Term};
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

/// The triple `{ precondition } body { postcondition }`. All its variables hold naturals.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub precondition: Assertion,
    pub body: Statement,
    pub postcondition: Assertion,
    pub definitions: Definitions,
    pub origins: Map<Name, Origin>,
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
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// Its place among the program's loops in source order, from 0.
    pub index: usize,
    pub guard: Term,
    /// The invariant that the user wrote.
    pub invariant: Option<Assertion>,
    pub body: Box<Statement>,
    /// `WHILE guard DO`.
    pub head: Span,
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
        let mut names = self.precondition.term.free_variables();
        self.body.visit(&mut |statement| {
            match &statement.kind {
                StatementKind::Assign(name, _) => names.push(name.clone()),
                StatementKind::Block { locals, .. } => names.extend(locals.iter().cloned()),
                _ => {}
            }
            names.extend(statement.terms().into_iter().flat_map(Term::free_variables));
        });
        names.extend(self.postcondition.term.free_variables());
        distinct(names)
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
            StatementKind::Block { body, .. } | StatementKind::While(Loop { body, .. }) => {
                body.visit(visitor);
            }
            StatementKind::Skip | StatementKind::Assign(..) | StatementKind::Assert(_) => {}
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
            StatementKind::Block { body, .. } | StatementKind::While(Loop { body, .. }) => {
                body.edit(editor);
            }
            StatementKind::Skip | StatementKind::Assign(..) | StatementKind::Assert(_) => {}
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
            | StatementKind::Assert(Assertion { term, .. }) => vec![term],
            StatementKind::While(Loop {
                guard, invariant, ..
            }) => [guard]
                .into_iter()
                .chain(invariant.iter().map(|written| &written.term))
                .collect(),
            _ => Vec::new(),
        }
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

    /// The variables that this statement assigns and that outlive it, in order of first assignment.
    pub fn assigned(&self) -> Vec<Name> {
        let locals = self.locals();
        let mut names = Vec::new();
        self.visit(&mut |statement| match &statement.kind {
            StatementKind::Assign(name, _) if !locals.contains(name) => names.push(name.clone()),
            _ => {}
        });
        distinct(names)
    }
}
