//! The kind and the label of each node in a display tree, and which nodes below it are shown.

use super::brackets::Level;
use super::figure::{Figure, Stretch};
use super::spelling::Notation;
use crate::prelude::*;
use crate::term::{Aggregate, Head, Op, Path, Term};
use alloc::borrow::Cow;

/// How a node is laid out. A packed tree gives it as a letter, in this order from `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename_all = "camelCase"))]
pub(crate) enum NodeKind {
    Number,
    Truth,
    Variable,
    /// Infix `+ − · / %`.
    Operator,
    /// Infix `= ≠ < ≤ > ≥`. In a chain it may lack its left part.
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
    /// Is not shown: its children, if any, stand in its place among its parent's parts.
    Implicit,
    /// `−x`
    Negation,
    /// `a[i]`
    Select,
    /// `a[i := v]`
    Store,
    /// The two ends and the body. The label is `Σ`, `Π`, `#`, `max` or `min`, and then the relation
    /// to the upper end, `<` or `≤`.
    Aggregate,
    /// The length and the entry at the bound index.
    Table,
    /// `[x, y]`
    List,
    /// `a[l..h)`. The label gives the order of the parts by these letters; without `l` it is 0.
    Slice,
    /// Two parts side by side, as `0 ≤ k` and `< n`.
    Chain,
}

/// How a node is shown.
pub(super) enum Part {
    /// In parentheses if it is looser than the level.
    At(Level),
    /// As the rest of a chain, without its first operand.
    Rest,
    /// As this kind with this label, and with only some places below it.
    Through(NodeKind, String, Places),
}

pub(super) type Places = Vec<(Path, Part)>;

impl Part {
    /// Takes out what the places say of the argument at a position.
    pub fn below(places: &mut Places, position: u32) -> Part {
        let mut inner = Places::new();
        for (mut place, part) in places.extract_if(.., |(place, _)| place[0] == position) {
            place.remove(0);
            if place.is_empty() {
                return part;
            }
            inner.push((place, part));
        }
        Part::Through(NodeKind::Implicit, String::new(), inner)
    }
}

/// Without places, all the arguments are shown.
pub(super) fn layout(
    term: &Term,
    part: Part,
    is_over_integers: bool,
) -> (NodeKind, Cow<'_, str>, Option<Places>) {
    let figure = Figure::of(term);
    let last = || (vec![1], Part::At(allowed(term, 1)));
    let (kind, label) = kind_and_label(term.head(), is_over_integers);
    let (kind, label, places) = match (part, figure) {
        (Part::Through(kind, label, places), _) => (kind, label.into(), places),
        (part, Some(Figure::Chain)) => {
            let first = if let Part::Rest = part {
                part
            } else {
                Part::At(Level::Open)
            };
            (
                NodeKind::Chain,
                label,
                vec![(vec![0], first), (vec![1], Part::Rest)],
            )
        }
        (Part::Rest, _) if kind == NodeKind::Relation => (kind, label, vec![last()]),
        (Part::Rest, _) => (kind, label, vec![(vec![0], Part::Rest), last()]),
        (_, None) => return (kind, label, None),
        (_, Some(Figure::Negation)) => (NodeKind::Negation, label, vec![last()]),
        (_, Some(Figure::List(items))) => {
            let shown = items
                .into_iter()
                .map(|place| (place, Part::At(Level::Open)));
            (NodeKind::List, "[]".into(), shown.collect())
        }
        (
            _,
            Some(Figure::Fold {
                is_count,
                is_closed,
                parts,
            }),
        ) => {
            let sign = if is_count { "count" } else { &label };
            let label = [sign, if is_closed { "≤" } else { "<" }].concat();
            let levels = [Level::Sum, Level::Sum, Level::Product].map(Part::At);
            (kind, label.into(), parts.into_iter().zip(levels).collect())
        }
        (_, Some(Figure::Slice(stretch))) => {
            let (label, places) = slice(stretch, 0);
            (NodeKind::Slice, label.into(), places)
        }
        (_, Some(Figure::Sorted(stretch))) => {
            let argument = if stretch.high.is_none() {
                (stretch.array, Part::At(Level::Open))
            } else {
                // The inner quantifier serves as the slice.
                let (label, places) = slice(stretch, 1);
                (vec![0], Part::Through(NodeKind::Slice, label, places))
            };
            (NodeKind::Call, "sorted".into(), vec![argument])
        }
    };
    (kind, label, Some(places))
}

/// The label and the places of a slice whose node stands `depth` below the stretch's.
fn slice(stretch: Stretch, depth: usize) -> (String, Places) {
    let named = [
        (Some(stretch.array), 'a'),
        (stretch.low, 'l'),
        (stretch.high, 'h'),
    ];
    let mut parts = Vec::from_iter(
        named
            .into_iter()
            .filter_map(|(place, letter)| Some((place?, letter))),
    );
    parts.arrange();
    let shown = |(place, letter): &(Path, char)| {
        let level = if *letter == 'a' {
            Level::Atom
        } else {
            Level::Sum
        };
        (place[depth..].to_vec(), Part::At(level))
    };
    (
        parts.iter().map(|part| part.1).collect(),
        parts.iter().map(shown).collect(),
    )
}

/// As in a line of text, but a raised exponent and the arguments in `f(a, b)` are set apart already.
pub(super) fn allowed(parent: &Term, position: usize) -> Level {
    let argument = &parent.args()[position];
    match (parent.head(), position) {
        (Head::Op(Op::Pow), 1) => Level::Open,
        (Head::Call(_) | Head::Succ | Head::Length | Head::Permutation, _) => Level::Open,
        // A long conjunction is built in halves, which tells its reader nothing. Nor does a chain.
        (Head::Op(Op::And), 0)
            if argument.head() == parent.head()
                && (parent.size() > 100 || Figure::of(argument).is_some()) =>
        {
            Level::Open
        }
        (Head::Op(Op::Pow), _) if *argument.head() == Head::Apply => Level::Atom,
        // Here a sum has no parentheses of its own.
        (Head::Op(op), _)
            if op.is_arithmetic()
                && matches!(argument.head(), Head::Fold(..))
                && (position == 0 || *op != Op::Add) =>
        {
            Level::Never
        }
        _ => Level::allowed(parent, position),
    }
}

fn kind_and_label(head: &Head, is_over_integers: bool) -> (NodeKind, Cow<'_, str>) {
    let (kind, label) = match head {
        Head::Num(value) => return (NodeKind::Number, value.to_string().into()),
        // The walk knows its name.
        Head::Bound(_) => (NodeKind::Variable, ""),
        Head::Bool(true) => (NodeKind::Truth, "True"),
        Head::Bool(false) => (NodeKind::Truth, "False"),
        Head::Var(name) => (NodeKind::Variable, name.as_str()),
        Head::Succ => (NodeKind::Call, "Succ"),
        Head::Call(name) => (NodeKind::Call, name.as_str()),
        Head::Select => (NodeKind::Select, "[]"),
        Head::Store => (NodeKind::Store, "[:=]"),
        Head::Length => (NodeKind::Call, "len"),
        Head::Permutation => (NodeKind::Call, "permutation"),
        Head::Table(_) => (NodeKind::Table, "ARRAY"),
        Head::Fold(Aggregate::Sum, _) => (NodeKind::Aggregate, "Σ"),
        Head::Fold(Aggregate::Product, _) => (NodeKind::Aggregate, "Π"),
        Head::Fold(Aggregate::Max, _) => (NodeKind::Aggregate, "max"),
        Head::Fold(Aggregate::Min, _) => (NodeKind::Aggregate, "min"),
        Head::Not => (NodeKind::Not, "¬"),
        Head::Op(Op::Monus) if is_over_integers => (NodeKind::Operator, "∸"),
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
