//! Distilling one function by itself, to see how it recurses. Only that function is unfolded, so
//! its arguments may be integers or arrays too.

use super::drive::{Driven, Driver};
use super::graph::{self, Node};
use super::whistle::{counted_out, counted_up, instance};
use super::{Level, Piece, Process, Rules, phrase};
use crate::budget::Budget;
use crate::prelude::*;
use crate::report::ProcessKind::{Case, Fold, Generalise, Leaf, Unfold};
use crate::term::{Definition, Head, Name, Op, Term};

/// A call, driven until it folds.
pub(crate) struct Recursion {
    /// The function as its graph has it: each result is a leaf, and each call a fold.
    pub equations: Definition,
    pub process: Process,
}

/// Drives the function from these arguments. If generalising them does not give its parameters,
/// it is driven from those.
pub(crate) fn recursion(
    function: &Definition,
    arguments: &[Term],
    budget: &Budget,
) -> Option<Recursion> {
    let head = Head::Call(function.name.clone());
    let general = on_parameters(&head, function);
    let first = Term::call(&function.name, arguments.to_vec());
    let Driven { graph, mut process } = drive(&first, function, budget)
        .filter(|driven| arrives_at(&driven.process, &general))
        .or_else(|| drive(&general, function, budget))?;
    let loops = graph.subterms(&|part| matches!(graph::node(part), Some(Node::Loop(..))));
    let [only] = &loops[..] else {
        return None;
    };
    let mut body = only.args()[0].args()[0].open(&Term::zero());
    let mut changing = Vec::new();
    for _ in 1..only.args().len() {
        let name = body.head().binder(0)?.clone();
        body = body.args()[0].open(&Term::var(&name));
        changing.push(name);
    }
    let body = body.replace(|part| {
        let Node::Back(_, values) = graph::node(part)? else {
            return None;
        };
        let value = |parameter: &Name| match changing.iter().position(|it| it == parameter) {
            Some(place) => values[place].clone(),
            None => Term::var(parameter),
        };
        Some(general.with_args(function.parameters.iter().map(value).collect()))
    });
    outline(&mut process, &head);
    Some(Recursion {
        equations: Definition {
            body: counted_up(&body),
            ..function.clone()
        },
        process,
    })
}

/// A call of an operator or of one of the `known` functions that has the graph of `function`, with
/// that definition as it was compared.
pub(crate) fn recognise(
    function: &Definition,
    known: &[&Definition],
    prelude: &Rules,
    budget: &Budget,
) -> Option<(Term, Term)> {
    // Tests against small numerals become cases, so that `m > 0` and `m = 0` give one graph.
    let rules = prelude.with(&[known, &[function]].concat(), budget);
    let graph_of = |head: &Head| {
        let definition = rules.get(head)?;
        let call = on_parameters(head, definition);
        let graph = counted_out(&drive(&call, definition, budget)?.graph);
        let is_whole = (definition.parameters.iter()).all(|name| graph.mentions(name));
        (is_whole && graph::has_loops(&graph)).then_some((call, graph))
    };
    let (_, own) = graph_of(&Head::Call(function.name.clone()))?;
    let calls = known.iter().map(|it| Head::Call(it.name.clone()));
    calls
        .chain([Op::Mul, Op::Pow].map(Head::Op))
        .find_map(|head| {
            let (call, graph) = graph_of(&head)?;
            let found = counted_up(&call.substitute(&instance(&graph, &own)?));
            Some((found, call.equals(&rules.get(&head)?.body)))
        })
}

fn on_parameters(head: &Head, definition: &Definition) -> Term {
    let parameters = definition.parameters.iter().map(Term::var);
    Term::new(head.clone(), parameters.collect())
}

fn drive(call: &Term, definition: &Definition, budget: &Budget) -> Option<Driven> {
    let rules = Rules::only(call.head().clone(), definition);
    let mut driver = Driver::new(&rules, call, false, budget);
    driver.parameters = &definition.parameters;
    driver.transform(call, Level::One).ok()
}

fn arrives_at(process: &Process, general: &Term) -> bool {
    match process.kind {
        Generalise => arrives_at(&process.children[1], general),
        _ => process.term == *general,
    }
}

/// Leaves out the nodes in which the distiller only walks over what it may not unfold.
fn outline(process: &mut Process, function: &Head) {
    if let (Unfold, [only]) = (process.kind, &mut process.children[..])
        && only.kind == Case
    {
        process.kind = Case;
        process.note.push(" ".into());
        process.note.append(&mut only.note);
        process.children = core::mem::take(&mut only.children);
    }
    match process.kind {
        _ if !process.term.contains(|part| part.head() == function) => {
            process.kind = Leaf;
            process.note = phrase!["The loop has ended, and this is its result."];
            process.children.clear();
        }
        Case => process.children.retain(|child| child.edge.is_some()),
        Generalise => process.children.truncate(2),
        Fold => process.children.clear(),
        _ => {}
    }
    if let Some([Piece::Math(test)]) = process.edge.as_deref_mut()
        && let Some((Op::Iff, subject, value)) = test.as_binary()
    {
        *test = match value.as_bool() {
            Some(true) => subject.clone(),
            _ => subject.negated(),
        };
    }
    for child in &mut process.children {
        outline(child, function);
    }
}
