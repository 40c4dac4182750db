//! Terms as trees, for setting as mathematics. Parts of a huge term are folded.

use super::SHOWN_NODES;
use super::binders::Binders;
use super::brackets::Level;
use super::spelling::Notation;
use crate::prelude::*;
use crate::term::{Head, Name, Op, Term};
use alloc::borrow::Cow;

/// Whatever shows a tree recurses through it.
const SHOWN_DEPTH: u32 = 48;

#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Tree {
    pub kind: NodeKind,
    /// What a drawing of the tree writes in this node: `∧`, `x`, `12`, `gcd`, `λk`, `CASE`.
    pub label: String,
    /// The variable that a binder or a `CASE` binds.
    #[cfg_attr(test, ts(optional))]
    pub binds: Option<String>,
    /// Whether it needs parentheses where it stands, with exponents raised.
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub bracketed: bool,
    #[cfg_attr(test, ts(as = "Option<Vec<Tree>>", optional))]
    pub children: Vec<Tree>,
}

/// How a node is laid out. A packed tree gives it as a letter, in this order from `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename_all = "camelCase"))]
pub(crate) enum NodeKind {
    Number,
    Truth,
    Variable,
    /// Infix `+ − · / %`.
    Operator,
    /// Infix `= ≠ < ≤ > ≥`.
    Relation,
    /// Infix `∧ ∨ ⇒ ⇔`.
    Connective,
    /// Base and exponent.
    Power,
    Not,
    /// `label(children, …)`; also `Succ`.
    Call,
    /// Function and argument, side by side.
    Apply,
    /// `label. child`, for `λx`, `∀x` and `∃x`.
    Binder,
    If,
    Case,
    /// Stands for a subterm that is too large to show; the label is its size.
    Folded,
}

pub(crate) fn tree(term: &Term) -> Tree {
    let mut nodes = Vec::new();
    walk(term, &mut |node| {
        let childless = Tree {
            kind: node.kind,
            label: node.label.into(),
            binds: node.binds.map(|name| name.to_string()),
            bracketed: node.bracketed,
            children: Vec::new(),
        };
        nodes.push((childless, node.children));
    });
    let mut finished = Vec::new();
    while let Some((mut tree, children)) = nodes.pop() {
        tree.children
            .extend((0..children).map_while(|_| finished.pop()));
        finished.push(tree);
    }
    finished.pop().expect("a term has a root")
}

/// The tree as one short string, since trees would otherwise be most of a reply.
///
/// Nodes come outermost first, with a space after each. A node is the letter of its kind, in
/// capitals if it is bracketed, and its label; then `,` and the number of its children, unless it
/// has none; then `,` and the variable that it binds, if any. So `x + 1` is `d+,2 cx a1 `.
pub(crate) fn packed_tree(term: &Term) -> String {
    let mut packed = String::with_capacity(96);
    walk(term, &mut |node| {
        let first = if node.bracketed { b'A' } else { b'a' };
        packed.push(char::from(first + node.kind as u8));
        packed.push_str(&node.label);
        match node.children {
            0 => {}
            2 => packed.push_str(",2"),
            count => packed.push_str(&format!(",{count}")),
        }
        if let Some(name) = node.binds {
            packed.push_str(&format!(",{name}"));
        }
        packed.push(' ');
    });
    packed
}

/// A node of the tree without its children.
struct Node<'a> {
    kind: NodeKind,
    label: Cow<'a, str>,
    binds: Option<Name>,
    bracketed: bool,
    children: usize,
}

/// Visits the nodes that are shown, outermost and leftmost first.
fn walk(term: &Term, visit: &mut dyn FnMut(Node)) {
    let binders = Binders::new(term);
    Walk { binders, visit }.term(term, false, SHOWN_NODES, SHOWN_DEPTH);
}

struct Walk<'a> {
    binders: Binders<'a>,
    visit: &'a mut dyn FnMut(Node),
}

impl Walk<'_> {
    fn term(&mut self, term: &Term, bracketed: bool, nodes: u64, depth: u32) {
        let children = term.args().len();
        if children > 0 && (depth == 0 || nodes <= children as u64) {
            return (self.visit)(Node {
                kind: NodeKind::Folded,
                label: term.size().to_string().into(),
                binds: None,
                bracketed: false,
                children: 0,
            });
        }
        let (kind, mut label) = kind_and_label(term.head(), &self.binders);
        let hint = term.head().binder(children.saturating_sub(1));
        let binds = hint.map(|hint| self.binders.choose(hint));
        if let (NodeKind::Binder, Some(name)) = (kind, &binds) {
            label.to_mut().push_str(name.as_str());
        }
        (self.visit)(Node {
            kind,
            label,
            binds,
            bracketed,
            children,
        });
        let shares = (term.size() > nodes).then(|| shares(term, nodes.saturating_sub(1)));
        for (position, argument) in term.args().iter().enumerate() {
            let bound = term
                .head()
                .binder(position)
                .map(|hint| self.binders.enter(hint));
            let share = shares.as_ref().map_or(nodes, |shares| shares[position]);
            self.term(argument, is_bracketed(term, position), share, depth - 1);
            if bound.is_some() {
                self.binders.leave();
            }
        }
    }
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
        // A long conjunction is built in halves, which tells its reader nothing.
        (Head::Op(Op::And), 0)
            if parent.size() > 100 && parent.args()[0].head() == parent.head() =>
        {
            false
        }
        (Head::Op(Op::Pow), _) if *parent.args()[0].head() == Head::Apply => true,
        _ => Level::of(&parent.args()[position]) < Level::allowed(parent, position),
    }
}

fn kind_and_label<'a>(head: &'a Head, binders: &Binders) -> (NodeKind, Cow<'a, str>) {
    let (kind, label) = match head {
        Head::Num(value) => return (NodeKind::Number, value.to_string().into()),
        Head::Bound(index) => return (NodeKind::Variable, binders.name(*index).into()),
        Head::Bool(true) => (NodeKind::Truth, "True"),
        Head::Bool(false) => (NodeKind::Truth, "False"),
        Head::Var(name) => (NodeKind::Variable, name.as_str()),
        Head::Succ => (NodeKind::Call, "Succ"),
        Head::Call(name) => (NodeKind::Call, name.as_str()),
        Head::Select => (NodeKind::Call, "select"),
        Head::Store => (NodeKind::Call, "store"),
        Head::Length => (NodeKind::Call, "len"),
        Head::Permutation => (NodeKind::Call, "permutation"),
        Head::Table(_) => (NodeKind::Call, "array"),
        Head::Fold(..) => (NodeKind::Call, "fold"),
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
