//! Driving, folding and generalising. The two levels share all of it, and differ only in what
//! they remember of a configuration: level 1 its text, level 2 the graph that level 1 makes of it.

use super::descent::descends;
use super::focus::{Focus, Sort, focus};
use super::reduce::{Operators, Reducer, is_unwieldy};
use super::residual::{as_graph, residualise};
use super::whistle::{self, Ancestor, Comparison, counted_out, counted_up};
use super::{Level, Names, Phrase, Process, Rules, assignments, graph, phrase};
use crate::budget::{Budget, Exhausted};
use crate::generalisation::Generalisation;
use crate::prelude::*;
use crate::report::ProcessKind::{Case, Constructor, Fold, Generalise, Leaf, Unfold, Whistle};
use crate::term::{Definitions, Head, Name, Op, Substitution, Term};
use core::mem;

/// The longest path through the process tree, and the largest graph.
const LONGEST_PATH: u32 = 90;
const LARGEST_GRAPH: u64 = 4_000;

/// A graph, and how it came about.
pub(super) struct Driven {
    pub graph: Term,
    pub process: Process,
}

/// Why driving gave up on a path.
enum Signal {
    Exhausted,
    /// The ancestor with this label is to be driven again, generalised.
    Restart {
        label: u32,
        common: Box<Generalisation>,
        /// The path down to the whistle, which grows as the signal rises.
        trail: Box<Process>,
    },
}

impl From<Exhausted> for Signal {
    fn from(_: Exhausted) -> Self {
        Signal::Exhausted
    }
}

type Outcome = Result<Driven, Signal>;

pub(super) struct Driver<'a> {
    reducer: Reducer<'a>,
    budget: &'a Budget<'a>,
    pub names: Names,
    /// The names for what is generalised in the arguments of a call, by position, if any are wanted.
    pub parameters: &'a [Name],
    /// Whether every function is known to terminate, so that any variable may be inspected.
    is_total: bool,
    level: Level,
    history: Vec<Ancestor>,
    /// The functions that level 2 has made of loops. They are known only here, so no graph may call one.
    adopted: Definitions,
    depth: u32,
    labels: u32,
}

impl<'a> Driver<'a> {
    pub fn new(rules: &Rules, term: &Term, is_total: bool, budget: &'a Budget<'a>) -> Self {
        let taken = term.free_variables().into_iter();
        Driver {
            reducer: Reducer::new(rules.clone(), Operators::Unfolded, budget),
            budget,
            names: Names::avoiding(taken.chain(rules.functions().cloned())),
            parameters: &[],
            is_total,
            level: Level::One,
            history: Vec::new(),
            adopted: Definitions::default(),
            depth: 0,
            labels: 0,
        }
    }

    /// Transforms a term with an empty history.
    pub fn transform(&mut self, term: &Term, level: Level) -> Result<Driven, Exhausted> {
        let outer = (
            mem::replace(&mut self.level, level),
            mem::take(&mut self.history),
        );
        let outcome = self.drive(term);
        (self.level, self.history) = outer;
        outcome.map_err(|_| Exhausted)
    }

    fn drive(&mut self, term: &Term) -> Outcome {
        let term = self.reducer.normalise(term)?;
        if self.depth > LONGEST_PATH || is_unwieldy(&term) {
            return Err(Signal::Exhausted);
        }
        self.budget.spend(30 + 4 * term.size())?;
        self.depth += 1;
        let outcome = match (focus(&term, self.reducer.rules()), self.level) {
            (Focus::Value | Focus::Neutral, _) => self.take_apart(&term),
            (next, Level::One) => self.supercompile(&term, matches!(next, Focus::Inspect(..))),
            (_, Level::Two) => self.distil(&term),
        };
        self.depth -= 1;
        let driven = outcome?;
        if driven.graph.size() > LARGEST_GRAPH || driven.graph.depth() > graph::DEEPEST {
            return Err(Signal::Exhausted);
        }
        Ok(driven)
    }

    /// Level 1 at a configuration that can be unfolded.
    fn supercompile(&mut self, term: &Term, branches: bool) -> Outcome {
        let current = self.ancestor(term, branches);
        match whistle::compare(&current, &self.history, self.budget)? {
            Comparison::Instance(old, theta) => self.fold(term, &old, &theta, Phrase::new()),
            Comparison::New => self.record(current, term),
            Comparison::Whistle(old) => {
                if let Some(variable) = self.peelable(term)? {
                    return self.split(term, &variable, Sort::Natural, Self::drive);
                }
                self.blow(term, &old, &current)?;
                self.take_apart(term)
            }
        }
    }

    /// Level 2 at a configuration that can be unfolded. Where it gains nothing, level 1 stands.
    fn distil(&mut self, term: &Term) -> Outcome {
        let lower = self.transform(term, Level::One)?;
        if !graph::has_loops(&lower.graph) {
            return Ok(lower);
        }
        let current = self.ancestor(&lower.graph, true);
        let (program, told) = self.adopt(&lower.graph)?;
        match whistle::compare(&current, &self.history, self.budget)? {
            Comparison::Instance(old, theta) => self.fold(term, &old, &theta, told),
            Comparison::Whistle(old) => self.blow(term, &old, &current).map(|()| lower),
            Comparison::New => {
                let before = graph::intermediate_results(&lower.graph);
                if before == 0 {
                    return Ok(lower);
                }
                let (label, program) = (current.label, self.reducer.normalise(&program)?);
                let mut driven = self.record(current, &program)?;
                let is_better = graph::intermediate_results(&driven.graph) < before;
                if !is_better || !self.is_justified(&driven, label)? {
                    return Ok(lower);
                }
                driven.process.term = term.clone();
                driven.process.note.splice(0..0, told);
                Ok(driven)
            }
        }
    }

    fn ancestor(&mut self, key: &Term, branches: bool) -> Ancestor {
        self.labels += 1;
        Ancestor {
            label: self.labels,
            key: counted_out(key),
            variables: key.free_variables(),
            branches,
        }
    }

    /// Remembers a configuration and unfolds it; a whistle further down may come back to it.
    fn record(&mut self, current: Ancestor, term: &Term) -> Outcome {
        self.history.push(current.clone());
        let outcome = self.advance(term);
        self.history.pop();
        match outcome {
            Ok(Driven { graph, process }) => {
                self.budget
                    .spend(graph.size() * (1 + current.variables.len() as u64))?;
                Ok(Driven {
                    graph: graph::close(&graph::label(current.label), &current.variables, &graph),
                    process: process.labelled(current.label),
                })
            }
            Err(Signal::Restart {
                label,
                common,
                trail,
            }) if label == current.label => self.restart(term, &common, trail.labelled(label)),
            Err(signal) => Err(signal),
        }
    }

    /// Splits cases until the redex can be reduced, and reduces it. No fold can come between, so
    /// every loop makes a step.
    fn advance(&mut self, term: &Term) -> Outcome {
        self.budget.spend(10 + 3 * term.size())?;
        match focus(term, self.reducer.rules()) {
            Focus::Inspect(subject, sort) => self.split(term, &subject, sort, Self::resume),
            Focus::Step { redex, result } => {
                let mut node = Process::new(Unfold, term, phrase!["Unfold ", &redex, "."]);
                let next = reduced(term, &redex, &result);
                let graph = self.child(&mut node, None, |driver| driver.drive(&next))?;
                Ok(Driven {
                    graph,
                    process: node,
                })
            }
            Focus::Value | Focus::Neutral => self.drive(term),
        }
    }

    /// Goes on after a case split. The step that the split made possible gets no node of its own.
    fn resume(&mut self, term: &Term) -> Outcome {
        match focus(term, self.reducer.rules()) {
            Focus::Step { redex, result } => self.drive(&reduced(term, &redex, &result)),
            _ if self.depth > LONGEST_PATH => Err(Signal::Exhausted),
            _ => {
                self.depth += 1;
                let outcome = self.advance(term);
                self.depth -= 1;
                outcome
            }
        }
    }

    /// Positive information: in each branch, the pattern stands for the subject everywhere.
    fn split(
        &mut self,
        term: &Term,
        subject: &Term,
        sort: Sort,
        proceed: fn(&mut Self, &Term) -> Outcome,
    ) -> Outcome {
        let mut node = Process::new(Case, term, phrase!["Take the cases of ", subject, "."]);
        let field = self.names.like(subject.as_var().map_or("u", Name::as_str));
        let (op, patterns) = match sort {
            Sort::Natural => (Op::Eq, [Term::zero(), Term::succ(Term::var(&field))]),
            Sort::Truth => (Op::Iff, [Term::truth(true), Term::truth(false)]),
        };
        let scrutinee = match subject.as_var() {
            Some(_) => subject.clone(),
            None => self.child(&mut node, None, |driver| driver.take_apart(subject))?,
        };
        let [first, second] = &patterns;
        let mut branch = |pattern: &Term| {
            let edge = phrase![&Term::binary(op, subject.clone(), pattern.clone())];
            let refined = reduced(term, subject, pattern);
            self.child(&mut node, Some(edge), |driver| proceed(driver, &refined))
        };
        let (first, second) = (branch(first)?, branch(second)?);
        self.budget.spend(second.size())?;
        let graph = match sort {
            Sort::Natural => Term::case(scrutinee, first, &field, &second),
            Sort::Truth => Term::conditional(scrutinee, first, second),
        };
        Ok(Driven {
            graph,
            process: node,
        })
    }

    /// Keeps the root and drives the parts.
    fn take_apart(&mut self, term: &Term) -> Outcome {
        let mut node = match term.args() {
            [] => Process::new(Leaf, term, phrase!["Nothing is left to unfold."]),
            _ => Process::new(
                Constructor,
                term,
                phrase!["The root stays; drive what is under it."],
            ),
        };
        let mut args = Vec::new();
        for (position, arg) in term.args().iter().enumerate() {
            let bound = (term.head().binder(position)).map(|hint| self.names.like(hint.as_str()));
            let part = bound
                .as_ref()
                .map_or(arg.clone(), |name| arg.open(&Term::var(name)));
            let graph = self.child(&mut node, None, |driver| driver.drive(&part))?;
            args.push(bound.map_or(graph.clone(), |name| graph.close(&name)));
        }
        let graph = match term.head() {
            Head::Call(name) if self.adopted.get(name).is_some() => {
                as_graph(name, &args, &self.adopted, &mut self.names, self.budget)?
            }
            _ => term.with_args(args),
        };
        Ok(Driven {
            graph,
            process: node,
        })
    }

    fn fold(&mut self, term: &Term, old: &Ancestor, theta: &Substitution, told: Phrase) -> Outcome {
        let mut node = Process::new(Fold, term, told).referring_to(old.label);
        let (mut args, mut shown) = (Vec::new(), Substitution::new());
        for variable in &old.variables {
            let value = self.as_program(&theta[variable])?;
            shown.insert(variable.clone(), value.clone());
            args.push(self.bound_part(&mut node, variable, &value)?);
        }
        let changes = assignments(&shown);
        let link = if changes.is_empty() { "" } else { ", with " };
        node.note
            .extend(phrase!["This is its ancestor again", link]);
        node.note
            .extend(changes.into_iter().chain(phrase![": fold."]));
        Ok(Driven {
            graph: graph::back(&graph::label(old.label), args),
            process: node,
        })
    }

    /// Sends the ancestor its generalisation, if there is one that makes progress.
    fn blow(&mut self, term: &Term, old: &Ancestor, current: &Ancestor) -> Result<(), Signal> {
        self.budget.spend(10 * current.key.size())?;
        let mut fresh = |left: &Term, right: &Term| {
            let mut pairs = old.key.args().iter().zip(current.key.args());
            let place = pairs.position(|pair| pair == (left, right));
            let parameter = place.and_then(|place| self.parameters.get(place));
            parameter.cloned().unwrap_or_else(|| self.names.like("v"))
        };
        let Some(common) = whistle::generalise(&old.key, &current.key, self.level, &mut fresh)
        else {
            return Ok(());
        };
        let note = match self.level {
            Level::One => "Its ancestor is embedded in it, so this path might grow for ever.",
            Level::Two => {
                "Its ancestor's graph is embedded in its own: they recurse alike, but grow."
            }
        };
        Err(Signal::Restart {
            label: old.label,
            common: Box::new(common),
            trail: Box::new(Process::new(Whistle, term, phrase![note]).referring_to(old.label)),
        })
    }

    /// Drives `let v = e, … in G` in place of a configuration, keeping each `v` opaque.
    fn restart(&mut self, term: &Term, common: &Generalisation, trail: Process) -> Outcome {
        let general = self.as_program(&common.term)?;
        let note = phrase![
            "The whistle blew, so start again from the more general ",
            &general,
            "."
        ];
        let first_try = trail.along(Some(phrase!["first try"]));
        let mut node = Process::new(Generalise, term, note).over([first_try]);
        let edge = Some(phrase!["generalised"]);
        let mut graph = self.child(&mut node, edge, |driver| driver.drive(&general))?;
        for variable in &common.variables {
            let value = self.as_program(&common.left[variable])?;
            let value = self.bound_part(&mut node, variable, &value)?;
            self.budget.spend(2 * graph.size())?;
            graph = graph::bind(variable, &value, &graph);
        }
        Ok(Driven {
            graph,
            process: node,
        })
    }

    /// Drives the value of a variable, unless it is plain data.
    fn bound_part(
        &mut self,
        node: &mut Process,
        name: &Name,
        value: &Term,
    ) -> Result<Term, Signal> {
        if graph::is_data(value) {
            return Ok(value.clone());
        }
        self.child(node, Some(phrase!["for ", name]), |driver| {
            driver.drive(value)
        })
    }

    /// Drives one child of a node, and keeps the trail of a restart that passes through.
    fn child(
        &mut self,
        node: &mut Process,
        edge: Option<Phrase>,
        work: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<Term, Signal> {
        match work(self) {
            Ok(Driven { graph, process }) => {
                node.children.push(process.along(edge));
                Ok(graph)
            }
            Err(mut signal) => {
                if let Signal::Restart { trail, .. } = &mut signal {
                    let above = Process::new(node.kind, &node.term, mem::take(&mut node.note));
                    let below = mem::replace(&mut **trail, above);
                    trail.children.push(below.along(edge));
                }
                Err(signal)
            }
        }
    }

    /// A variable whose successor case is smaller than the configuration, because it takes a
    /// `Succ` off what the variable is compared with. Generalising would lose that connection.
    fn peelable(&mut self, term: &Term) -> Result<Option<Term>, Exhausted> {
        if !self.is_total {
            return Ok(None);
        }
        let mut compared = Set::new();
        term.visit(|part| {
            if let Focus::Inspect(subject, Sort::Natural) = focus(part, self.reducer.rules()) {
                compared.extend(subject.as_var().cloned());
            }
        });
        self.budget
            .spend(4 * term.size() * u64::from(term.depth()))?;
        let size = counted_out(term).size();
        for name in compared {
            let variable = Term::var(&name);
            let peeled = self
                .reducer
                .normalise(&term.assign(&name, &Term::succ(variable.clone())))?;
            if counted_out(&peeled).size() < size {
                return Ok(Some(variable));
            }
        }
        Ok(None)
    }

    /// Part of a key, as a term that can be driven.
    fn as_program(&mut self, part: &Term) -> Result<Term, Exhausted> {
        Ok(self.adopt(&counted_up(part))?.0)
    }

    /// Makes the loops of a graph into functions that can be unfolded, and says what they are.
    fn adopt(&mut self, graph: &Term) -> Result<(Term, Phrase), Exhausted> {
        self.budget.spend(graph.size() * u64::from(graph.depth()))?;
        if !graph::has_loops(graph) {
            return Ok((graph.clone(), Phrase::new()));
        }
        let residual = residualise(graph, &mut self.names);
        let mut told = phrase!["Level 1 turns this into ", &residual.term];
        for (place, definition) in residual.definitions.iter().enumerate() {
            let parameters = definition.parameters.iter().map(Term::var).collect();
            let call = Term::call(&definition.name, parameters);
            let link = if place == 0 { ", where " } else { " and " };
            told.extend(phrase![link, &call, " is ", &definition.body]);
            self.reducer.rules_mut().insert(definition.clone());
            self.adopted.insert(definition.clone());
        }
        told.push(". ".into());
        Ok((residual.term, told))
    }

    /// A fold at level 2 is sound if the equation that it makes has just one solution.
    fn is_justified(&mut self, driven: &Driven, label: u32) -> Result<bool, Exhausted> {
        let is_loop = matches!(graph::node(&driven.graph), Some(graph::Node::Loop(..)));
        if !is_loop || driven.process.label != Some(label) {
            return Ok(true);
        }
        self.budget
            .spend(driven.graph.size() * u64::from(driven.graph.depth()))?;
        let definitions = residualise(&driven.graph, &mut self.names).definitions;
        let outermost = definitions.iter().next().map(|first| &first.name);
        descends(&definitions, &|name| Some(name) == outermost, self.budget)
    }
}

/// The configuration with `result` for every copy of `redex`.
fn reduced(term: &Term, redex: &Term, result: &Term) -> Term {
    term.replace(|part| (part == redex).then(|| result.clone()))
}
