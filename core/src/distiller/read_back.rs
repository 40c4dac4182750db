//! Reads the parts of a graph that are instances of a definition back as calls of it.

use super::drive::Driver;
use super::whistle::{counted_out, counted_up, instance};
use super::{Level, Names, Rules, graph};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Head, Name, Op, Term};

/// The graph with operators, and calls of the given `functions`, in place of their unfoldings.
pub(super) fn read_back(
    graph: &Term,
    source: &Term,
    functions: &[Name],
    rules: &Rules,
    budget: &Budget,
) -> Result<Term, Exhausted> {
    let mut reader = Reader {
        shapes: Vec::new(),
        names: Names::default(),
        budget,
    };
    let calls = functions.iter().map(|name| Head::Call(name.clone()));
    let mut heads = Vec::from_iter(operators(source).into_iter().chain(calls));
    if !graph::has_loops(graph) {
        heads.retain(|head| {
            *head == Head::Not || matches!(head, Head::Op(op) if op.is_connective())
        });
    }
    for head in heads {
        let Some(definition) = rules.get(&head) else {
            continue;
        };
        let call = Term::new(head, definition.parameters.iter().map(Term::var).collect());
        let share = budget.share(20_000);
        if let Ok(driven) = Driver::new(rules, &call, false, &share).transform(&call, Level::One) {
            let shape = reader.read(&counted_out(&driven.graph))?;
            let keeps_all = definition
                .parameters
                .iter()
                .all(|name| shape.mentions(name));
            if keeps_all && (graph::has_loops(&shape) || *shape.head() == Head::If) {
                reader.shapes.push((shape, call));
            }
        }
    }
    Ok(counted_up(&reader.read(&counted_out(graph))?))
}

/// The operators, each after those that it is defined by. `a > b` unfolds as `b < a` does, so the
/// one that the source uses goes first.
fn operators(source: &Term) -> Vec<Head> {
    use Op::*;
    let mut orders = [Lt, Le, Gt, Ge];
    let uses = |op| source.contains(|part| *part.head() == Head::Op(op));
    orders.arrange_by(|op| !uses(*op));
    let binary = [Add, Monus, Mul, Pow, Eq, Ne].into_iter().chain(orders);
    // The graphs of these two are large, and hardly ever arise from anything else.
    let divisions = [Div, Mod].into_iter().filter(|op| uses(*op));
    let binary = binary
        .chain([And, Or, Implies])
        .chain(divisions)
        .map(Head::Op);
    [Head::Not].into_iter().chain(binary).collect()
}

struct Reader<'a> {
    /// Graphs, each with the call that it is the graph of.
    shapes: Vec<(Term, Term)>,
    names: Names,
    budget: &'a Budget<'a>,
}

impl Reader<'_> {
    /// Inner parts go first, as the shapes were read in the same way.
    fn read(&mut self, graph: &Term) -> Result<Term, Exhausted> {
        let mut args = Vec::new();
        for (position, arg) in graph.args().iter().enumerate() {
            if graph.head().binder(position).is_some() {
                self.budget.spend(2 * arg.size())?;
                let name = self.names.like("#bound");
                args.push(self.read(&arg.open(&Term::var(&name)))?.close(&name));
            } else {
                args.push(self.read(arg)?);
            }
        }
        self.budget.spend(5)?;
        let graph = graph.with_args(args);
        let mut candidates = self
            .shapes
            .iter()
            .filter(|(shape, _)| shape.head() == graph.head());
        let call =
            candidates.find_map(|(shape, call)| Some(call.substitute(&instance(shape, &graph)?)));
        Ok(call.unwrap_or(graph))
    }
}
