//! Termination as partial correctness: programs whose assertions say that a loop ends, or that it
//! goes on for ever.

use crate::prelude::*;
use crate::program::{Assertion, Label, Loop, Program, Role, Statement, StatementKind};
use crate::term::{Name, Op, Substitution, Term};

/// What becomes of a program's own assertions in a proof that it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Assertions {
    /// They must be proved too, and then may be used. So must what a loop is given.
    Kept,
    /// Runs go on as if they were not there, wherever the program then still has a meaning.
    Ignored,
}

/// The variable that holds what `name` held when the present turn of the loop began. No program
/// can spell it.
pub(crate) fn remembered(name: &Name, each: &Loop) -> Name {
    name.respelt(&format!("{name}@{}", each.index + 1))
}

pub(crate) fn is_remembered(name: &Name) -> bool {
    name.as_str().contains('@')
}

/// The program's own variables that a turn of the loop may change.
pub(crate) fn changing(each: &Loop) -> Vec<Name> {
    let mut names = each.body.assigned();
    names.retain(|name| !is_remembered(name));
    names
}

/// Makes a term speak of the start of the present turn.
pub(crate) fn at_turn_start(each: &Loop) -> Substitution {
    let pair = |name: Name| (name.clone(), Term::var(&remembered(&name, each)));
    changing(each).into_iter().map(pair).collect()
}

/// What must hold at the end of a turn: the first component that changes falls, and it was not
/// negative. So no component can fall for ever while those before it stay as they are.
pub(crate) struct Descent {
    pub is_lowered: Term,
    pub is_bounded: Term,
}

impl Descent {
    pub fn of(variant: &[Term], at_start: &Substitution) -> Descent {
        let (mut unchanged, mut falls, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        for now in variant {
            let before = now.substitute(at_start);
            let is_lower = Term::binary(Op::Lt, now.clone(), before.clone());
            let fall = Term::conjunction(unchanged.iter().cloned().chain([is_lower]));
            let bound = Term::binary(Op::Ge, before.clone(), Term::zero());
            bounds.push(match variant {
                [_] => bound,
                _ => fall.implies(&bound),
            });
            falls.push(fall);
            unchanged.push(now.equals(&before));
        }
        Descent {
            is_lowered: Term::disjunction(falls),
            is_bounded: Term::conjunction(bounds),
        }
    }

    pub fn whole(self) -> Term {
        Term::binary(Op::And, self.is_lowered, self.is_bounded)
    }
}

/// The program without its postcondition, in which each turn of a loop remembers its start, and
/// ends by asserting the descent of that loop's variant, by index, if it has one. A turn that
/// jumps out of the loop is the last, and need not descend.
pub(crate) fn descending(
    program: &Program,
    variants: &[Option<Vec<Term>>],
    assertions: Assertions,
) -> Program {
    // Outside its precondition, a function need not end or keep its promise.
    let is_call = |kind: &StatementKind| match kind {
        StatementKind::Assume(assumption) => assumption.role == Role::Promised,
        _ => false,
    };
    let is_ignoring = assertions == Assertions::Ignored && !program.body.contains(is_call);
    let is_ignored = |assertion: &Assertion| match assertion.role {
        Role::Written | Role::Given => is_ignoring,
        Role::Demanded(_) => is_ignoring && program.definitions.is_empty(),
        Role::Modelled(_) | Role::Promised => false,
    };
    let mut descending = program.clone();
    descending.postcondition.term = Term::truth(true);
    descending
        .body
        .edit(&mut |statement| match &mut statement.kind {
            StatementKind::Assert(assertion) if is_ignored(assertion) => {
                statement.kind = StatementKind::Skip;
            }
            StatementKind::While(each) => {
                if assertions == Assertions::Ignored {
                    each.given.clear();
                }
                let descent = variants.get(each.index).and_then(Option::as_ref);
                let descent = descent.map(|variant| Descent::of(variant, &at_turn_start(each)));
                *each.body = turn(each, None, descent.map(Descent::whole));
            }
            _ => {}
        });
    descending
}

/// The loop alone, with assertions which say that its guard holds and that nothing ends the run
/// or leaves the loop. A free choice of a variable in `choices` takes the value that its term had
/// at the start of the turn. Any other is left free.
pub(crate) fn staying(program: &Program, each: &Loop, choices: &Substitution) -> Program {
    let mut each = each.clone();
    let at_start = at_turn_start(&each);
    let assertion = |term| StatementKind::Assert(Assertion::written(term, each.head));
    let chosen = |name: &Name| {
        let value = choices.get(name)?.substitute(&at_start);
        Some(StatementKind::Assign(name.clone(), value))
    };
    let mut labels: Set<Label> = Set::new();
    each.body.visit(&mut |statement| {
        if let StatementKind::Leave(label) = statement.kind {
            labels.insert(label);
        }
    });
    each.body.edit(&mut |statement| {
        let span = statement.span;
        match &mut statement.kind {
            StatementKind::Assume(assumption) => {
                statement.kind = assertion(match assumption.role {
                    // The run that a promise describes need not be a real one.
                    Role::Promised => Term::truth(false),
                    _ => assumption.term.clone(),
                });
            }
            StatementKind::Choose(name) if let Some(kind) = chosen(name) => statement.kind = kind,
            StatementKind::Block { locals, body } => {
                let starts = locals.iter().filter_map(chosen);
                let parts = starts.map(|kind| Statement { kind, span });
                body.kind = StatementKind::Sequence(parts.chain([(**body).clone()]).collect());
            }
            StatementKind::While(inner) => inner.given.clear(),
            _ => {}
        }
    });
    // A jump out of the body lands before a false assertion, which a whole turn jumps over.
    if !labels.is_empty() {
        let part = |kind| Statement {
            kind,
            span: each.head,
        };
        let sequence = |first, second| StatementKind::Sequence(vec![part(first), part(second)]);
        let labelled = |body, &label| StatementKind::Labelled(label, Box::new(part(body)));
        let end = Label::Other(usize::MAX);
        let body = sequence(each.body.kind.clone(), StatementKind::Leave(end));
        let left = labels.iter().fold(body, labelled);
        each.body.kind = labelled(sequence(left, assertion(Term::truth(false))), &end);
    }
    each.given.clear();
    let guard = core::mem::replace(&mut each.guard, Term::truth(true));
    *each.body = turn(&each, Some(guard), None);
    let mut staying = program.clone();
    staying.precondition.term = Term::truth(true);
    staying.postcondition.term = Term::truth(true);
    staying.body.kind = StatementKind::While(each);
    staying
}

/// The loop's body between two assertions, after it has remembered the start of the turn.
fn turn(each: &Loop, first: Option<Term>, last: Option<Term>) -> Statement {
    let span = (each.variant.as_ref()).map_or(each.head, |written| written.span);
    let remember = |name: Name| StatementKind::Assign(remembered(&name, each), Term::var(&name));
    let assertion = |term| StatementKind::Assert(Assertion::written(term, span));
    let parts = (changing(each).into_iter().map(remember))
        .chain(first.map(assertion))
        .chain([each.body.kind.clone()])
        .chain(last.map(assertion));
    Statement {
        kind: StatementKind::Sequence(parts.map(|kind| Statement { kind, span }).collect()),
        span: each.body.span,
    }
}
