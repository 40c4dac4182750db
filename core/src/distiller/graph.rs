//! The result of driving: a term with loops in it.
//!
//! A loop binds its label and its parameters as a λ does, so graphs that recurse alike are equal
//! terms. Instance, embedding and generalisation therefore work on graphs as they stand, and two
//! jumps match only if their labels are paired and their arguments match.

use crate::prelude::*;
use crate::term::{Head, Name, Term};

/// The marks cannot be written in the language, so they clash with no function.
const LOOP: &str = "#loop";
const BACK: &str = "#back";

/// The greatest depth of a graph.
pub(super) const DEEPEST: u32 = 300;

/// The nodes that a graph has and a term has not.
pub(super) enum Node<'a> {
    /// `λlabel. λparameters. body`, and the parameters' first values.
    Loop(&'a Term, &'a [Term]),
    /// The label of a loop, and its parameters' next values.
    Back(&'a Term, &'a [Term]),
}

pub(super) fn node(graph: &Term) -> Option<Node<'_>> {
    match graph.view() {
        (Head::Call(mark), [first, rest @ ..]) if mark.as_str().starts_with(LOOP) => {
            Some(Node::Loop(first, rest))
        }
        (Head::Call(mark), [first, rest @ ..]) if mark.as_str().starts_with(BACK) => {
            Some(Node::Back(first, rest))
        }
        _ => None,
    }
}

pub(super) fn has_loops(graph: &Term) -> bool {
    graph.contains(|part| matches!(node(part), Some(Node::Loop(..))))
}

/// In how many places the result of a loop is passed on, not returned. Level 2 is there to make
/// these fewer.
pub(super) fn intermediate_results(graph: &Term) -> usize {
    let passed = match (node(graph), graph.view()) {
        (Some(Node::Loop(_, args) | Node::Back(_, args)), _) => args,
        (_, (Head::Apply, args)) => &args[1..],
        (_, (Head::If | Head::Case(_), args)) => &args[..1],
        _ => &[],
    };
    let recurses = |term: &&Term| term.contains(|part| node(part).is_some());
    let below: usize = graph.args().iter().map(intermediate_results).sum();
    below + passed.iter().filter(recurses).count()
}

/// Whether every loop still has its body, which generalising must not take away.
pub(super) fn is_whole(graph: &Term) -> bool {
    !graph.contains(|part| match node(part) {
        Some(Node::Loop(function, initial)) => {
            let binders = core::iter::successors(Some(function), |term| match term.view() {
                (Head::Lambda(_), [body]) => Some(body),
                _ => None,
            });
            binders.count() < initial.len() + 2
        }
        _ => false,
    })
}

/// The variable that stands for a label until its loop is closed.
pub(super) fn label(number: u32) -> Name {
    Name::new(&format!("#{number}"))
}

pub(super) fn back(label: &Name, args: Vec<Term>) -> Term {
    marked(BACK, Term::var(label), args)
}

/// Wraps the body in a loop, if anything jumps back to it. Each jump has one argument for each of
/// the variables. Those that no jump changes stay free, so that they can be generalised.
pub(super) fn close(label: &Name, variables: &[Name], body: &Term) -> Term {
    if !body.mentions(label) {
        return body.clone();
    }
    let mut changed = Set::new();
    body.visit(|part| {
        let pairs = variables.iter().zip(jump(part, label).unwrap_or_default());
        changed.extend(
            pairs
                .filter(|(name, arg)| arg.as_var() != Some(name))
                .map(|pair| pair.0),
        );
    });
    // The order of use does not depend on how the configuration was written.
    let mut parameters = body.free_variables();
    parameters.retain(|name| changed.contains(name));
    let places: Vec<usize> = (parameters.iter())
        .filter_map(|name| variables.iter().position(|variable| variable == name))
        .collect();
    let function = abstracted(&parameters, &keep_arguments(body, label, &places));
    let initial = parameters.iter().map(Term::var).collect();
    marked(LOOP, Term::lambda(label, &function), initial)
}

/// `λnames. body`
pub(super) fn abstracted(names: &[Name], body: &Term) -> Term {
    (names.iter().rev()).fold(body.clone(), |body, name| Term::lambda(name, &body))
}

/// `let name = value in body`, inlined where that copies no work.
pub(super) fn bind(name: &Name, value: &Term, body: &Term) -> Term {
    if is_data(value) || uses(body, name) <= 1 {
        body.assign(name, value)
    } else {
        Term::apply(Term::lambda(name, body), value.clone())
    }
}

pub(super) fn is_data(term: &Term) -> bool {
    match term.view() {
        (Head::Succ, [inner]) => is_data(inner),
        (head, _) => matches!(head, Head::Var(_) | Head::Num(_) | Head::Bool(_)),
    }
}

/// How often a variable is used; a use under a λ counts as many, unless the λ is a `let`.
fn uses(term: &Term, name: &Name) -> u64 {
    match term.view() {
        (Head::Var(found), _) => u64::from(found == name),
        (Head::Apply, [function, value]) if matches!(function.head(), Head::Lambda(_)) => {
            uses(&function.args()[0], name) + uses(value, name)
        }
        (Head::Lambda(_), [body]) => 2 * uses(body, name).min(1),
        (_, args) => args.iter().map(|arg| uses(arg, name)).sum(),
    }
}

fn marked(mark: &str, first: Term, rest: Vec<Term>) -> Term {
    let head = Name::new(&format!("{mark}{}", rest.len()));
    Term::call(&head, [first].into_iter().chain(rest).collect())
}

/// The arguments, if this is a jump to the label.
fn jump<'a>(graph: &'a Term, label: &Name) -> Option<&'a [Term]> {
    match node(graph)? {
        Node::Back(target, args) if target.as_var() == Some(label) => Some(args),
        _ => None,
    }
}

fn keep_arguments(graph: &Term, label: &Name, places: &[usize]) -> Term {
    let keep = |part: &Term| keep_arguments(part, label, places);
    match jump(graph, label) {
        Some(args) => back(
            label,
            places.iter().map(|&place| keep(&args[place])).collect(),
        ),
        None => graph.map_args(keep),
    }
}
