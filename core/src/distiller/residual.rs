//! Residualisation: each loop of a graph becomes a function, and each jump a call.

use super::Names;
use super::graph::{self, Node};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Definition, Definitions, Head, Name, Term};

/// A term with the new functions that it calls.
pub(crate) struct Residual {
    pub term: Term,
    pub definitions: Definitions,
}

impl Residual {
    /// A term with those of the definitions that it needs.
    pub fn calling(term: Term, definitions: &Definitions) -> Residual {
        let called = definitions.reachable_from(&term);
        let needed = definitions.iter().filter(|it| called.contains(&it.name));
        Residual {
            definitions: needed.cloned().collect(),
            term,
        }
    }
}

/// A jump to a loop outside the graph becomes a call of a function without a definition.
pub(super) fn residualise(graph: &Term, names: &mut Names) -> Residual {
    let mut lifter = Lifter {
        names,
        definitions: Vec::new(),
        captured: Map::new(),
        made: Map::new(),
    };
    let term = lifter.lift(graph);
    Residual {
        term,
        definitions: lifter.definitions.into_iter().collect(),
    }
}

struct Lifter<'a> {
    names: &'a mut Names,
    /// In the order of their loops, so that an outer one comes first.
    definitions: Vec<Definition>,
    /// For each new function, the free variables of its loop, which it takes as last parameters.
    captured: Map<Name, Vec<Name>>,
    /// The function for each loop so far, so that loops equal up to renaming share one.
    made: Map<(Term, usize), Name>,
}

impl Lifter<'_> {
    fn lift(&mut self, graph: &Term) -> Term {
        let (function, args, captured) = match graph::node(graph) {
            Some(Node::Loop(function, initial)) => {
                let captured = self.free_in(function);
                (self.define(function, initial, &captured), initial, captured)
            }
            Some(Node::Back(label, args)) if let Some(function) = label.as_var() => {
                let captured = self.captured.get(function).cloned().unwrap_or_default();
                (function.clone(), args, captured)
            }
            _ => return self.lift_parts(graph),
        };
        let args = args.iter().map(|arg| self.lift(arg));
        Term::call(
            &function,
            args.chain(captured.iter().map(Term::var)).collect(),
        )
    }

    fn lift_parts(&mut self, graph: &Term) -> Term {
        let (mut head, mut args) = (graph.head().clone(), Vec::new());
        for (position, arg) in graph.args().iter().enumerate() {
            args.push(match graph.head().binder(position) {
                Some(hint) => {
                    let name = self.names.like(hint.as_str());
                    if let Head::Case(hint) | Head::Lambda(hint) = &mut head {
                        hint.0 = name.clone();
                    }
                    self.lift(&arg.open(&Term::var(&name))).close(&name)
                }
                None => self.lift(arg),
            });
        }
        match (&head, args.as_slice()) {
            // A variable that a loop used is now passed to it once, so its `let` may go.
            (Head::Apply, [function, value])
                if let (Head::Lambda(hint), [body]) = function.view() =>
            {
                graph::bind(&hint.0, value, &body.open(&Term::var(&hint.0)))
            }
            _ => Term::new(head, args),
        }
    }

    /// The variables that a loop uses, and those that the outer loops it jumps to need.
    fn free_in(&self, function: &Term) -> Vec<Name> {
        let needed = |name| self.captured.get(&name).cloned().unwrap_or(vec![name]);
        distinct(function.free_variables().into_iter().flat_map(needed))
    }

    fn define(&mut self, function: &Term, initial: &[Term], captured: &[Name]) -> Name {
        let is_inner = (function.free_variables().iter()).any(|it| self.captured.contains_key(it));
        let shape = (graph::abstracted(captured, function), initial.len());
        if let Some(name) = self.made.get(&shape) {
            return name.clone();
        }
        let name = self.names.like("f");
        // A loop that never returns has any type, so two alike may need different ones.
        if !is_inner && returns(function) {
            self.made.insert(shape, name.clone());
        }
        self.captured.insert(name.clone(), captured.to_vec());
        let mut body = function.args()[0].open(&Term::var(&name));
        let mut parameters = Vec::new();
        for _ in initial {
            let parameter = self
                .names
                .like(body.head().binder(0).map_or("v", Name::as_str));
            body = body.args()[0].open(&Term::var(&parameter));
            parameters.push(parameter);
        }
        parameters.extend_from_slice(captured);
        let place = self.definitions.len();
        let body = self.lift(&body);
        let is_truth = |result: &Term| match result.head() {
            Head::Op(op) => !op.is_arithmetic(),
            head => matches!(
                head,
                Head::Bool(_) | Head::Not | Head::All(_) | Head::Exists(_)
            ),
        };
        let definition = Definition {
            name: name.clone(),
            parameters,
            is_predicate: results(&body).into_iter().any(is_truth),
            body,
        };
        self.definitions.insert(place, definition);
        name
    }
}

/// Whether some way through the graph ends in anything but a jump.
fn returns(graph: &Term) -> bool {
    match (graph::node(graph), graph.view()) {
        (Some(Node::Back(..)), _) => false,
        (Some(Node::Loop(inner, _)), _) | (_, (Head::Lambda(_) | Head::Apply, [inner, ..])) => {
            returns(inner)
        }
        (_, (Head::If | Head::Case(_), [_, first, second])) => returns(first) || returns(second),
        _ => true,
    }
}

/// The converse of residualising: a call of one of the functions, as a loop.
pub(super) fn as_graph(
    function: &Name,
    arguments: &[Term],
    functions: &Definitions,
    names: &mut Names,
    budget: &Budget,
) -> Result<Term, Exhausted> {
    let mut inliner = Inliner {
        functions,
        names,
        budget,
        open: Vec::new(),
    };
    inliner.call(function, arguments.to_vec(), 0)
}

struct Inliner<'a> {
    functions: &'a Definitions,
    names: &'a mut Names,
    budget: &'a Budget<'a>,
    /// The functions whose loops enclose this point, with their labels.
    open: Vec<(Name, Name)>,
}

impl Inliner<'_> {
    fn call(
        &mut self,
        function: &Name,
        arguments: Vec<Term>,
        depth: u32,
    ) -> Result<Term, Exhausted> {
        if let Some((_, label)) = self.open.iter().find(|(open, _)| open == function) {
            return Ok(graph::back(label, arguments));
        }
        let Some(definition) = self.functions.get(function) else {
            return Ok(Term::call(function, arguments));
        };
        let label = self.names.like("#label");
        let parameters = definition.parameters.iter();
        let parameters = Vec::from_iter(parameters.map(|name| self.names.like(name.as_str())));
        let body = definition.unfold(&Vec::from_iter(parameters.iter().map(Term::var)));
        self.open.push((function.clone(), label.clone()));
        let body = self.term(&body, depth)?;
        self.open.pop();
        self.budget
            .spend(body.size().saturating_mul(2 + parameters.len() as u64))?;
        let closed = graph::close(&label, &parameters, &body);
        let pairs = parameters.iter().zip(&arguments);
        Ok(pairs.fold(closed, |graph, (name, value)| {
            graph::bind(name, value, &graph)
        }))
    }

    fn term(&mut self, term: &Term, depth: u32) -> Result<Term, Exhausted> {
        if depth > graph::DEEPEST {
            return Err(Exhausted);
        }
        let mut args = Vec::new();
        for (position, arg) in term.args().iter().enumerate() {
            args.push(match term.head().binder(position) {
                Some(hint) => {
                    let name = self.names.like(hint.as_str());
                    self.term(&arg.open(&Term::var(&name)), depth + 1)?
                        .close(&name)
                }
                None => self.term(arg, depth + 1)?,
            });
        }
        match term.head() {
            Head::Call(function) => self.call(function, args, depth + 1),
            _ => Ok(term.with_args(args)),
        }
    }
}

/// The subterms in result position: the leaves under `IF`, `CASE` and `let`.
pub(crate) fn results(term: &Term) -> Vec<&Term> {
    match term.view() {
        (Head::If | Head::Case(_), [_, first, second]) => {
            [results(first), results(second)].concat()
        }
        (Head::Apply, [function, _]) if matches!(function.head(), Head::Lambda(_)) => {
            results(&function.args()[0])
        }
        _ => vec![term],
    }
}
