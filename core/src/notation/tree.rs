//! Terms as trees, for setting as mathematics. Parts of a huge term are folded.

use super::SHOWN_NODES;
use super::binders::Binders;
use super::brackets::Level;
use super::nodes::{NodeKind, Part, allowed, layout};
use super::text::is_over_integers;
use crate::prelude::*;
use crate::term::{Head, Name, Path, Term};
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

impl Tree {
    /// The nodes that are shown directly below this one, with their places.
    pub fn parts(&self) -> Vec<(Path, &Tree)> {
        let mut parts = Vec::new();
        for (position, child) in (0..).zip(&self.children) {
            let inner = match child.kind {
                NodeKind::Implicit => child.parts(),
                _ => vec![(Path::new(), child)],
            };
            parts.extend(
                inner
                    .into_iter()
                    .map(|(place, part)| ([&[position], &place[..]].concat(), part)),
            );
        }
        parts
    }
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
    let is_over_integers = is_over_integers(term);
    let mut walk = Walk {
        binders,
        is_over_integers,
        visit,
    };
    walk.term(term, Part::At(Level::Open), SHOWN_NODES, SHOWN_DEPTH);
}

struct Walk<'a> {
    binders: Binders<'a>,
    is_over_integers: bool,
    visit: &'a mut dyn FnMut(Node),
}

impl Walk<'_> {
    fn term(&mut self, term: &Term, part: Part, nodes: u64, depth: u32) {
        let mut children = term.args().len();
        let is_hidden = matches!(&part, Part::Through(_, _, places) if places.is_empty());
        if !is_hidden && children > 0 && (depth == 0 || nodes <= children as u64) {
            return (self.visit)(Node {
                kind: NodeKind::Folded,
                label: term.size().to_string().into(),
                binds: None,
                bracketed: false,
                children: 0,
            });
        }
        if is_hidden {
            children = 0;
        }
        let bracketed = matches!(part, Part::At(level) if Level::of(term) < level);
        let (kind, mut label, mut places) = match term.head() {
            Head::Bound(index) if !is_hidden => {
                (NodeKind::Variable, self.binders.name(*index).into(), None)
            }
            // A drawing has a node for it, although `0 ≤ k < n` names it only once.
            Head::Bound(index) => (NodeKind::Implicit, self.binders.name(*index).into(), None),
            _ => layout(term, part, self.is_over_integers),
        };
        let is_binder = matches!(
            kind,
            NodeKind::Binder | NodeKind::Case | NodeKind::Aggregate | NodeKind::Table
        );
        let hint = term
            .head()
            .binder(children.saturating_sub(1))
            .filter(|_| is_binder);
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
        for (position, argument) in term.args()[..children].iter().enumerate() {
            let bound = term
                .head()
                .binder(position)
                .map(|hint| self.binders.enter(hint));
            let share = shares.as_ref().map_or(nodes, |shares| shares[position]);
            let part = match &mut places {
                Some(places) => Part::below(places, position as u32),
                None => Part::At(allowed(term, position)),
            };
            self.term(argument, part, share, depth - 1);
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
