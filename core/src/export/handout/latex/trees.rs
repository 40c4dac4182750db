//! Term trees, embeddings and process trees, drawn as the page draws them. Lengths are in points.

use super::super::document::{Line, Look, TermTree, kind_label, preorder};
use super::characters::words;
use super::line;
use super::mathematics::{Setter, style};
use crate::notation::Tree;
use crate::prelude::*;
use crate::report::{ProcessKind, ProcessTree};
use crate::term::Path;

/// A drawing shrinks to the page's width. One larger than this could not be read, and is left out.
const WIDEST: i32 = 760;
const TALLEST: i32 = 600;
const GAP: i32 = 4;
/// The width of a term's smallest node, the distance between its levels, and between two terms.
const NODE: i32 = 15;
const LEVEL: i32 = 24;
const BETWEEN: i32 = 28;
const PROCESS_LEVEL: i32 = 46;
const WIDEST_BOX: i32 = 300;
/// Room for the edges that lead back to an ancestor.
const BACK_MARGIN: i32 = 28;

/// Nodes come after their parents. `y` counts downwards.
#[derive(Default)]
struct Node {
    parent: Option<usize>,
    width: i32,
    x: i32,
    y: i32,
}

/// A term's nodes, with their places in it.
type Parts<'a> = Vec<(Path, &'a Tree)>;

/// Centres each node over its children, with subtrees as close as their outlines allow. Gives the
/// width and the height of the whole.
fn arrange(nodes: &mut [Node], level: i32) -> (i32, i32) {
    let mut outlines: Vec<Vec<(i32, i32)>> = vec![Vec::new(); nodes.len()];
    for place in (0..nodes.len()).rev() {
        let children =
            Vec::from_iter((0..nodes.len()).filter(|&it| nodes[it].parent == Some(place)));
        let (mut below, mut last): (Vec<(i32, i32)>, _) = (Vec::new(), 0);
        for &child in &children {
            let overlaps = below.iter().zip(&outlines[child]);
            last = overlaps
                .map(|(left, right)| left.1 - right.0 + GAP)
                .max()
                .unwrap_or(0);
            nodes[child].x = last;
            for (depth, (from, to)) in outlines[child].iter().enumerate() {
                match below.get_mut(depth) {
                    Some(row) => row.1 = to + last,
                    None => below.push((from + last, to + last)),
                }
            }
        }
        children
            .iter()
            .for_each(|&child| nodes[child].x -= last / 2);
        let half = nodes[place].width / 2;
        outlines[place].push((-half, half));
        outlines[place].extend(
            below
                .iter()
                .map(|(from, to)| (from - last / 2, to - last / 2)),
        );
    }
    let (left, right) =
        (outlines[0].iter()).fold((0, 0), |all, row| (all.0.min(row.0), all.1.max(row.1)));
    nodes[0].x = -left;
    for place in 0..nodes.len() {
        if let Some(parent) = nodes[place].parent {
            nodes[place].x += nodes[parent].x;
            nodes[place].y = nodes[parent].y + level;
        }
    }
    (right - left, (outlines[0].len() as i32 - 1) * level)
}

fn edges(nodes: &[Node]) -> String {
    let edge = |node: &Node| {
        let above = &nodes[node.parent?];
        Some(format!(
            "\\edge{{{} -{} m {} -{} l}}\n",
            above.x, above.y, node.x, node.y
        ))
    };
    nodes.iter().filter_map(edge).collect()
}

/// The trees side by side, or else one above the other. `joins` go from the first to the second.
pub(super) fn terms(trees: &[TermTree], joins: &[(Path, Path, Look)], setter: &Setter) -> String {
    let shapes = Vec::from_iter(trees.iter().map(|tree| tree.formula.tree()));
    let mut placed: Vec<(Vec<Node>, Parts)> = Vec::new();
    let (mut width, mut height) = (-BETWEEN, 0);
    for shape in &shapes {
        let (mut nodes, mut parts) = (vec![Node::default()], vec![(Path::new(), shape)]);
        let mut place = 0;
        while let Some((path, tree)) = parts.get(place).cloned() {
            nodes[place].width = NODE.max(5 * tree.label.chars().count().min(12) as i32 + 6);
            for (position, child) in (0..).zip(&tree.children) {
                parts.push(([&path[..], &[position]].concat(), child));
                nodes.push(Node {
                    parent: Some(place),
                    ..Node::default()
                });
            }
            place += 1;
        }
        let (across, down) = arrange(&mut nodes, LEVEL);
        let (left, top) = match width + BETWEEN + across <= WIDEST {
            true => (width + BETWEEN, 0),
            false => (0, height + 2 * LEVEL),
        };
        for node in &mut nodes {
            (node.x, node.y) = (node.x + left, node.y + top);
        }
        (width, height) = (width.max(left + across), height.max(top + down));
        placed.push((nodes, parts));
    }
    if width > WIDEST || height > TALLEST {
        return String::new();
    }

    let at = |side: usize, path: &Path| {
        let (nodes, parts) = placed.get(side)?;
        Some(&nodes[parts.iter().position(|part| part.0 == *path)?])
    };
    let mut drawing = String::new();
    for (small, large, look) in joins {
        if let Some((from, to)) = at(0, small).zip(at(1, large)) {
            let pull = (to.x - from.x) / 12;
            let (near, far) = ((from.x + pull, from.y + NODE), (to.x - pull, to.y + NODE));
            drawing += &curve(
                &format!("\\join{{{}}}", style(*look)),
                from,
                [near, far],
                to,
            );
        }
    }
    for (tree, (nodes, parts)) in trees.iter().zip(&placed) {
        let (root, title) = (&nodes[0], words(&tree.title));
        drawing += &format!(
            "\\at{{{}}}{{{}}}{{\\aside{{{title}}}}}\n",
            root.x,
            NODE - root.y
        );
        drawing += &edges(nodes);
        for (Node { x, y, width, .. }, (path, part)) in nodes.iter().zip(parts) {
            let look = tree.marks.iter().rev().find(|mark| mark.0 == *path);
            let (look, label) = (
                look.map_or("plain".into(), |it| style(it.1)),
                setter.label(part),
            );
            drawing += &format!("\\node{{{look}}}{{{x}}}{{-{y}}}{{{width}}}{{{label}}}\n");
        }
    }
    format!("\\drawing{{{width}}}{{{height}}}{{%\n{drawing}}}\n")
}

/// Absent if the tree is too large to draw.
pub(super) fn process(tree: &ProcessTree, setter: &Setter) -> Option<String> {
    let order = preorder(tree);
    let order = Some(order).filter(|order| (1..100).contains(&order.len()))?;
    let mut nodes = Vec::new();
    for &(id, _) in &order {
        let node = &tree.nodes[id];
        let above = |other: &(usize, usize)| tree.nodes[other.0].children.contains(&(id as u32));
        let edge = node
            .edge
            .as_ref()
            .map_or(0, |edge| Line::from(edge).length());
        let width = 7 * node.term.ascii().len().max(edge).max(10) as i32 / 2 + 12;
        nodes.push(Node {
            parent: order.iter().position(above),
            width: Some(width).filter(|width| *width <= WIDEST_BOX)?,
            ..Node::default()
        });
    }
    let (width, height) = arrange(&mut nodes, PROCESS_LEVEL);
    if width > WIDEST || height > TALLEST {
        return None;
    }
    nodes.iter_mut().for_each(|node| node.x += BACK_MARGIN);
    let (mut lines, mut boxes) = (edges(&nodes), String::new());
    for (&(id, _), here) in order.iter().zip(&nodes) {
        let (node, Node { x, y, width, .. }) = (&tree.nodes[id], here);
        let look = match node.kind {
            ProcessKind::Fold | ProcessKind::Lemma => "coupled",
            ProcessKind::Whistle | ProcessKind::Generalise => "dive",
            _ => "plain",
        };
        let ancestor = order.iter().position(|it| Some(it.0 as u32) == node.back);
        if let Some(to) = ancestor.map(|place| &nodes[place]) {
            // The first node of a row on the left goes round that side, and any other round the right.
            let is_first = !nodes.iter().any(|it| it.y == *y && it.x < *x);
            let way = if is_first && *x < to.x { -1 } else { 1 };
            let rim = |node: &Node| Node {
                x: node.x + way * node.width / 2,
                y: node.y,
                ..Node::default()
            };
            let between = nodes.iter().filter(|it| (to.y..=*y).contains(&it.y));
            let furthest = between.map(|it| way * rim(it).x).max().unwrap_or(*x);
            let side = way * (furthest + BACK_MARGIN);
            let bends = [(side, here.y), (side, to.y)];
            lines += &curve(&format!("\\back{{{look}}}"), &rim(here), bends, &rim(to));
        }
        if let Some(edge) = &node.edge {
            let label = line(&edge.into(), setter);
            boxes += &format!("\\at{{{x}}}{{{}}}{{\\edgelabel{{{label}}}}}\n", 20 - y);
        }
        let (kind, term) = (kind_label(node.kind), setter.formula(&node.term, &[]));
        boxes += &format!("\\processbox{{{look}}}{{{x}}}{{-{y}}}{{{width}}}{{{kind}}}{{{term}}}\n");
    }
    let width = width + 2 * BACK_MARGIN;
    Some(format!(
        "\\drawing{{{width}}}{{{height}}}{{%\n{lines}{boxes}}}\n"
    ))
}

fn curve(command: &str, from: &Node, [near, far]: [(i32, i32); 2], to: &Node) -> String {
    format!(
        "{command}{{{} -{} m {} -{} {} -{} {} -{} c}}\n",
        from.x, from.y, near.0, near.1, far.0, far.1, to.x, to.y
    )
}
