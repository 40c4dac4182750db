//! Records the steps of a run while it is made.

use super::*;
use crate::prelude::*;
use crate::program::{Loop, Span};
use crate::term::Term;

/// Beyond this many steps, only those that conclude the run are kept.
const MOST_STEPS: usize = 1500;

/// What a method says about a step; the trace adds where in the run it stands.
pub(crate) struct Note {
    pub heading: String,
    pub explanation: Text,
    pub span: Option<Span>,
    pub picture: Picture,
}

/// Where in the run the next step stands.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub stage: Stage,
    pub loop_index: Option<u32>,
    pub search: Option<u32>,
    pub approximation: Option<u32>,
}

pub(crate) struct Trace<'a> {
    /// Absent where nobody will look at the steps, so that they cost nothing.
    derivation: Option<Derivation>,
    pub position: Position,
    progress: &'a dyn Fn(&str),
}

impl<'a> Trace<'a> {
    /// `progress` is told the name of each stage as it begins.
    pub fn new(enabled: bool, progress: &'a dyn Fn(&str)) -> Self {
        let position = Position::at(Stage::CHECKING);
        Trace {
            derivation: enabled.then(Derivation::default),
            position,
            progress,
        }
    }

    /// A trace that records nothing and tells nobody.
    pub fn silent() -> Self {
        Trace::new(false, &|_| {})
    }

    pub fn is_enabled(&self) -> bool {
        self.derivation.is_some()
    }

    pub fn begin_stage(&mut self, stage: Stage) {
        (self.progress)(stage.name);
        self.position = Position::at(stage);
    }

    /// Starts a search inside the present one, and returns the position to go back to after it.
    pub fn begin_search(&mut self, each: &Loop) -> Position {
        let outer = self.position;
        let loop_index = each.index as u32;
        let search = self.derivation.as_mut().map(|derivation| {
            derivation.searches.push(Search {
                loop_index,
                line: each.head.line,
                stage: outer.stage,
                parent: outer.search,
                approximations: Vec::new(),
                growth: Vec::new(),
            });
            derivation.searches.len() as u32 - 1
        });
        self.position = Position {
            loop_index: Some(loop_index),
            search,
            ..Position::at(outer.stage)
        };
        outer
    }

    /// Adds a step unless it is empty, and returns its place. The note is made only for a reader.
    pub fn record(&mut self, note: impl FnOnce() -> Note) -> Option<u32> {
        let Position {
            stage,
            loop_index,
            search,
            approximation,
        } = self.position;
        let steps = &mut self.derivation.as_mut()?.steps;
        if steps.len() >= MOST_STEPS && search.is_some() {
            return None;
        }
        let Note {
            heading,
            explanation,
            span,
            picture,
        } = note();
        if is_empty(&picture, steps.last(), search.is_some()) {
            return None;
        }
        steps.push(Step {
            heading,
            explanation,
            stage,
            loop_index,
            search,
            approximation,
            span,
            is_dead_end: matches!(picture, Picture::Stuck(_)),
            picture,
        });
        self.last_step()
    }

    /// Says that an attempt fails with the last step, as a picture of being stuck does by itself.
    pub fn mark_dead_end(&mut self) {
        if let Some(last) = self.derivation.as_mut().and_then(|it| it.steps.last_mut()) {
            last.is_dead_end = true;
        }
    }

    /// Says that the first release went another way from here.
    pub fn depart(&mut self) {
        if let Some(derivation) = &mut self.derivation {
            let next = derivation.steps.len() as u32;
            derivation.departure.get_or_insert(next);
        }
    }

    /// Takes back the step that has just rewritten a loop's invariant, if this would only undo it.
    pub fn retract(&mut self, loop_index: usize, before: &Term, after: &Term) -> bool {
        let Some(Derivation { steps, .. }) = &mut self.derivation else {
            return false;
        };
        let is_undone = |step: &mut Step| {
            let Picture::Rewrite(earlier) = &step.picture else {
                return false;
            };
            (step.loop_index, step.search) == (Some(loop_index as u32), None)
                && earlier.after.0 == *before
                && says_the_same(&earlier.before.0, after)
        };
        steps.pop_if(is_undone).is_some()
    }

    pub fn last_step(&self) -> Option<u32> {
        (self.derivation.as_ref()?.steps.len() as u32).checked_sub(1)
    }

    /// Lists what the last step produced as the present search's next approximation.
    pub fn approximation(&mut self, formula: impl FnOnce() -> Formula) {
        if let Some((step, search)) = self.last_step().zip(self.search()) {
            search.approximations.push(Approximation {
                formula: formula(),
                step,
            });
        }
    }

    /// Notes the sizes after the pass through the body that the last step completed.
    pub fn growth(&mut self, growth: Growth) {
        if let Some((step, search)) = self.last_step().zip(self.search()) {
            search.growth.push((step, growth));
        }
    }

    pub fn colour(&mut self, variable: &str, colour: u32) {
        if let Some(derivation) = &mut self.derivation {
            derivation.colours.insert(variable.into(), colour);
        }
    }

    pub fn clear(&mut self) {
        self.derivation = self.is_enabled().then(Derivation::default);
        self.position = Position::at(Stage::CHECKING);
    }

    /// Stops recording until the result is handed to [`Trace::resume`].
    pub fn pause(&mut self) -> Option<Derivation> {
        self.derivation.take()
    }

    pub fn resume(&mut self, paused: Option<Derivation>) {
        self.derivation = paused;
    }

    pub fn finish(self) -> Derivation {
        let mut derivation = self.derivation.unwrap_or_default();
        if let Some(last) = derivation.steps.last_mut() {
            last.is_dead_end = false;
        }
        derivation
    }

    fn search(&mut self) -> Option<&mut Search> {
        self.derivation
            .as_mut()?
            .searches
            .get_mut(self.position.search? as usize)
    }
}

/// Whether a step would only say again what has been said, at most in another order.
fn is_empty(picture: &Picture, previous: Option<&Step>, is_in_search: bool) -> bool {
    match (picture, previous.map(|step| &step.picture)) {
        // In a search, that nothing changes is news.
        (Picture::Rewrite(Rewrite { before, after }), _) if !is_in_search => {
            says_the_same(&before.0, &after.0)
        }
        (Picture::Simplification(Simplification { paths }), Some(Picture::Exit(_))) => {
            paths.iter().all(|path| path.before == path.after)
        }
        _ => false,
    }
}

/// Whether they have the same conjuncts, in any order and either way round.
fn says_the_same(one: &Term, other: &Term) -> bool {
    let repeats = |one: &Term, other: &Term| {
        let known = other.conjuncts();
        one.conjuncts().iter().all(|conjunct| {
            let mirrored = conjunct.as_binary().and_then(|(op, left, right)| {
                Some(Term::binary(
                    op.mirrored().filter(|_| op.is_relation())?,
                    right.clone(),
                    left.clone(),
                ))
            });
            known.contains(conjunct) || mirrored.is_some_and(|it| known.contains(&it))
        })
    };
    repeats(one, other) && repeats(other, one)
}

impl Position {
    fn at(stage: Stage) -> Self {
        Position {
            stage,
            loop_index: None,
            search: None,
            approximation: None,
        }
    }
}

impl Stage {
    pub const CHECKING: Stage = Stage {
        name: "The proof",
        credit: "Floyd (1967) and Hoare (1969)",
    };
}
