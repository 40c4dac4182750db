//! Terms as trees for the page to set as mathematics.

use super::notation::{Binders, Notation, needs_brackets};
use super::term::{ascii, write};
use crate::prelude::*;
use crate::report::{Formula, Fragment, NodeKind, Tree};
use crate::term::{Head, Name, Op, Term};

/// About how many nodes of one term are shown.
const SHOWN_NODES: u64 = 400;
/// JSON readers recurse, and each level of a tree is two levels of JSON.
const SHOWN_DEPTH: u32 = 48;
/// The length of text that stands for a term too large to show.
const SHOWN_BYTES: usize = 2000;

/// The term for display. Parts of a huge term are folded, so the result is always small.
pub(crate) fn formula(term: &Term) -> Formula {
    Formula {
        ascii: if term.size() <= SHOWN_NODES {
            ascii(term)
        } else {
            write(term, Notation::Ascii, SHOWN_BYTES)
        },
        size: term.size() as f64,
        tree: tree(term, SHOWN_NODES, SHOWN_DEPTH, &mut Binders::new(term)),
    }
}

impl From<&Term> for Fragment {
    fn from(term: &Term) -> Self {
        Fragment::Math(formula(term))
    }
}

impl From<&Name> for Fragment {
    fn from(name: &Name) -> Self {
        Fragment::from(&Term::var(name))
    }
}

fn tree(term: &Term, nodes: u64, depth: u32, binders: &mut Binders) -> Tree {
    let arity = term.args().len() as u64;
    let folded = arity > 0 && (depth == 0 || nodes <= arity);
    let (kind, label) = if folded {
        (NodeKind::Folded, term.size().to_string())
    } else {
        node(term.head(), binders)
    };
    let mut result = Tree {
        kind,
        label,
        binds: None,
        bracketed: false,
        children: Vec::new(),
    };
    if folded {
        return result;
    }
    for (position, share) in shares(term, nodes.saturating_sub(1))
        .into_iter()
        .enumerate()
    {
        let bound = term.head().binder(position).map(|hint| binders.enter(hint));
        let argument = &term.args()[position];
        let mut child = tree(argument, share, depth - 1, binders);
        child.bracketed = child.kind != NodeKind::Folded && is_bracketed(term, position);
        result.children.push(child);
        if let Some(name) = bound {
            binders.leave();
            if kind == NodeKind::Binder {
                result.label.push_str(name.as_str());
            }
            result.binds = Some(name.to_string());
        }
    }
    result
}

/// Divides the nodes among the arguments: small ones are shown whole, large ones share the rest.
fn shares(term: &Term, mut nodes: u64) -> Vec<u64> {
    let mut shares: Vec<u64> = term.args().iter().map(Term::size).collect();
    let mut smallest_first: Vec<&mut u64> = shares.iter_mut().collect();
    smallest_first.arrange();
    let waiting = (1..=smallest_first.len() as u64).rev();
    for (share, waiting) in smallest_first.into_iter().zip(waiting) {
        *share = (*share).min(nodes / waiting);
        nodes -= *share;
    }
    shares
}

/// A raised exponent and the arguments in `f(a, b)` are set apart already.
fn is_bracketed(parent: &Term, position: usize) -> bool {
    match (parent.head(), position) {
        (Head::Op(Op::Pow), 1) | (Head::Call(_) | Head::Succ, _) => false,
        (Head::Op(Op::Pow), _) if *parent.args()[0].head() == Head::Apply => true,
        _ => needs_brackets(parent, position),
    }
}

fn node(head: &Head, binders: &Binders) -> (NodeKind, String) {
    let (kind, label) = match head {
        Head::Num(value) => return (NodeKind::Number, value.to_string()),
        Head::Bound(index) => return (NodeKind::Variable, binders.name(*index)),
        Head::Bool(true) => (NodeKind::Truth, "True"),
        Head::Bool(false) => (NodeKind::Truth, "False"),
        Head::Var(name) => (NodeKind::Variable, name.as_str()),
        Head::Succ => (NodeKind::Call, "Succ"),
        Head::Call(name) => (NodeKind::Call, name.as_str()),
        Head::Not => (NodeKind::Not, "¬"),
        Head::Op(op) => (operator_kind(*op), Notation::Unicode.operator(*op)),
        Head::Apply => (NodeKind::Apply, "@"),
        Head::Lambda(_) => (NodeKind::Binder, "λ"),
        Head::All(_) => (NodeKind::Binder, "∀"),
        Head::Exists(_) => (NodeKind::Binder, "∃"),
        Head::If => (NodeKind::If, "IF"),
        Head::Case(_) => (NodeKind::Case, "CASE"),
    };
    (kind, label.into())
}

fn operator_kind(op: Op) -> NodeKind {
    match op {
        Op::Pow => NodeKind::Power,
        _ if op.is_arithmetic() => NodeKind::Operator,
        _ if op.is_relation() => NodeKind::Relation,
        _ => NodeKind::Connective,
    }
}
