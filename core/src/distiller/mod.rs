//! The distiller: fold/unfold transformation of the whole functional language, after Hamilton's
//! hierarchy of transformers. It knows no arithmetic; operators are functions of its prelude.

mod counting;
mod descent;
mod drive;
mod focus;
mod graph;
mod names;
mod process;
mod read_back;
mod recursion;
mod reduce;
mod residual;
mod rules;
mod simplify;
#[cfg(test)]
pub(crate) mod tests;
mod whistle;

pub(crate) use counting::count;
pub(crate) use descent::descends;
pub(crate) use focus::scrutinee;
pub(crate) use names::Names;
pub(crate) use process::{Phrase, Piece, Process, assignments, phrase, text};
pub(crate) use recursion::{Recursion, recognise, recursion};
pub(crate) use reduce::{Operators, Reducer, is_unwieldy, one_less};
pub(crate) use residual::{Residual, results};
pub(crate) use rules::Rules;
pub(crate) use simplify::simplify;
pub(crate) use whistle::{counted_out, counted_up};

use crate::budget::{Budget, Exhausted};
use crate::report::ProcessKind;
use crate::term::{Definition, Definitions, Term};
use drive::Driver;

/// How far up the hierarchy of transformers to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Positive supercompilation, which folds and generalises terms.
    One = 1,
    /// Distillation, which folds and generalises the results of level 1.
    #[default]
    Two = 2,
}

/// A transformed term, and the process tree that led to it.
pub(crate) struct Distillation {
    source: Term,
    graph: Term,
    pub process: Process,
    /// The level that was reached within the budget.
    pub level: Level,
}

/// Transforms a term. Where level 2 runs out of steps, the result of level 1 stands.
/// `is_total` says that all the functions in the rules are known to terminate.
pub(crate) fn distil(
    term: &Term,
    rules: &Rules,
    level: Level,
    is_total: bool,
    budget: &Budget,
) -> Result<Distillation, Exhausted> {
    let at = |level| {
        let driven = Driver::new(rules, term, is_total, budget).transform(term, level)?;
        let mut process = driven.process;
        if process.term != *term {
            let note = phrase!["Make the reductions that need no decision."];
            process = Process::new(ProcessKind::Unfold, term, note).over([process]);
        }
        Ok(Distillation {
            source: term.clone(),
            graph: driven.graph,
            process,
            level,
        })
    };
    let lower = at(Level::One)?;
    match level {
        Level::One => Ok(lower),
        Level::Two => at(Level::Two).or(Ok(lower)),
    }
}

/// Whether the term and these functions speak only of what is built from `Zero` and `Succ`.
pub(crate) fn is_over_naturals<'a>(
    term: &Term,
    mut definitions: impl Iterator<Item = &'a Definition>,
) -> bool {
    term.is_over_naturals() && definitions.all(|definition| definition.body.is_over_naturals())
}

impl Distillation {
    /// The residual program, in which every loop is a new function.
    pub fn residual(&self, rules: &Rules) -> Residual {
        self.residualise(&self.graph, rules)
    }

    /// The residual program for people: with operators read back, and with those of the source's
    /// `definitions` that it still calls.
    pub fn program(&self, rules: &Rules, definitions: &Definitions, budget: &Budget) -> Residual {
        let read = read_back::read_back(&self.graph, &self.source, &[], rules, budget);
        let mut program = self.residualise(read.as_ref().unwrap_or(&self.graph), rules);
        for definition in definitions.iter() {
            program.definitions.insert(definition.clone());
        }
        Residual::calling(program.term, &program.definitions)
    }

    fn residualise(&self, graph: &Term, rules: &Rules) -> Residual {
        let taken = self.source.free_variables().into_iter();
        let mut names = Names::avoiding(taken.chain(rules.functions().cloned()));
        residual::residualise(&counted_up(graph), &mut names)
    }
}
