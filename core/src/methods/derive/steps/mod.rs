//! The words and pictures of a derivation. It is told once it is known which parts the proof needs.

mod backward;
mod forward;

use super::Deriving;
use super::course::Course;
use super::facts::Origin;
use super::findings::Backwards;
use super::search::{Event, Search};
use crate::embedding::Numerals;
use crate::methods::Session;
use crate::methods::algorithm::Approximations;
use crate::methods::conclusion::loop_label;
use crate::methods::paper::steps::Spelling;
use crate::methods::paper::steps::{self as paper, listed};
use crate::prelude::*;
use crate::report::{Growth, Note, Picture, Rewrite, Stage, Text, Trace, formula, text};
use crate::term::{Name, Term};

pub(super) const FORWARDS: Stage = Stage {
    name: "Deriving forwards",
    credit: "Loopstill, after Hamilton (2017) and Kovács (2008)",
};
pub(super) const BACKWARDS: Stage = Stage {
    name: "Deriving backwards",
    credit: "Loopstill, after Hamilton (2017)",
};

impl Deriving<'_> {
    /// Records the searches that gave a part of the invariants, and what was added to them.
    pub fn tell(mut self, session: &mut Session) {
        let (invariants, taken) = (self.invariants(), self.taken());
        for (course, invariant) in self.loops.iter_mut().zip(&invariants) {
            if course.parts(Origin::Forwards).is_empty() {
                course.forwards = None;
            }
            let backwards = course.backwards.take();
            course.backwards = backwards.and_then(|it| it.within(course, invariant, taken.clone()));
            let findings = &mut session.loops[course.each.index];
            (findings.approximations, findings.putative) = (Vec::new(), None);
            findings.solutions = course.solutions();
            let forwards = course.forwards.as_ref().map(|it| &it.search);
            if let Some(search) = course.backwards.as_ref().map(|it| &it.search).or(forwards) {
                findings.approximations = search.approximations.all.clone();
                findings.putative = Some(search.approximations.latest().clone());
            }
        }
        if !session.trace.is_enabled() {
            return;
        }
        let mut order = Vec::from_iter(&self.loops);
        // A loop is passed after the loops inside it.
        order.arrange_by(|it| {
            (
                it.each.index + it.each.body.loops().len(),
                it.each.body.loops().len(),
            )
        });
        for course in &order {
            if let Some(forwards) = &course.forwards {
                let mut outer = self.loops.iter().filter(|outer| outer.encloses(course));
                let before = outer
                    .next_back()
                    .map_or(&self.program.precondition.term, |it| &it.each.guard);
                Teller::new(session, course, FORWARDS).forwards(forwards, before);
            }
        }
        for course in order.iter().rev() {
            if let Some(backwards) = &course.backwards {
                Teller::new(session, course, BACKWARDS).backwards(backwards);
            }
        }
        for (course, invariant) in self.loops.iter().zip(&invariants) {
            session.trace.position.search = None;
            session.trace.position.loop_index = Some(course.each.index as u32);
            if let Some(note) = completion(
                course,
                invariant,
                &loop_label(self.program, course.each.index),
            ) {
                session.trace.record(|| note);
            }
        }
    }
}

impl Course<'_> {
    /// What the generalisation variables of its last search come to.
    fn solutions(&self) -> Vec<(Term, Term)> {
        match (&self.backwards, &self.forwards) {
            (Some(backwards), _) => backwards
                .growing
                .iter()
                .filter_map(|it| it.solution(&backwards.search))
                .collect(),
            (None, Some(forwards)) => {
                let open = forwards
                    .open()
                    .into_iter()
                    .filter(|it| it.0.sort().is_number());
                open.map(|(name, variable)| (variable, Term::var(&name)))
                    .collect()
            }
            (None, None) => Vec::new(),
        }
    }
}

struct Teller<'t, 's> {
    trace: &'t mut Trace<'s>,
    course: &'t Course<'t>,
    spelling: Spelling<'s>,
}

impl<'t, 's> Teller<'t, 's> {
    fn new(session: &'t mut Session<'s>, course: &'t Course<'t>, stage: Stage) -> Self {
        session.trace.begin_stage(stage);
        session.trace.begin_search(course.each);
        session.trace.position.approximation = Some(1);
        Teller {
            spelling: Spelling(session.unit),
            trace: &mut session.trace,
            course,
        }
    }

    fn say(&mut self, heading: &str, explanation: Text, picture: Picture) {
        let (heading, span) = (heading.into(), Some(self.course.each.head));
        self.trace.record(|| Note {
            heading,
            explanation,
            span,
            picture,
        });
    }

    /// Tells a search whose first approximation has just been shown. `step` tells one pass.
    fn search(&mut self, search: &Search, step: &dyn Fn(&mut Self, usize) -> u64) {
        let (each, all) = (self.course.each, &search.approximations);
        let mut so_far = Approximations::default();
        let mut raw_size = all.get(1).size();
        let mut has_stepped = true;
        for (number, event) in (1..).zip(&search.events) {
            let latest = all.get(number);
            so_far.all.push(latest.clone());
            self.trace.approximation(|| formula(latest));
            if has_stepped {
                let (iteration, simplified_size) = (so_far.history.len() as u32, latest.size());
                self.trace.growth(Growth {
                    iteration,
                    raw_size,
                    simplified_size,
                    clauses: 1,
                });
            }
            let embedded = match event {
                Event::Fold(earlier, theta) => {
                    self.trace
                        .record(|| paper::renaming(each, &so_far, *earlier, theta));
                    break;
                }
                Event::Generalisation(earlier, _) => Some(*earlier),
                Event::Step => None,
            };
            if has_stepped && number > 1 {
                self.trace
                    .record(|| paper::embedding(each, &so_far, embedded, Numerals::Chains, None));
            }
            self.trace.position.approximation = Some(number as u32 + 1);
            has_stepped = embedded.is_none();
            if let Event::Generalisation(earlier, common) = event {
                self.trace
                    .record(|| paper::generalisation_of(each, &so_far, *earlier, common));
            } else {
                so_far.history.push(number);
                raw_size = step(self, number);
            }
        }
        for (name, colour) in search.variables.colours() {
            self.trace.colour(name, colour);
        }
        self.trace.position.approximation = None;
    }

    /// How the body is read, where that needs saying.
    fn reading(&self) -> Text {
        let mut text = Text::new();
        if self.course.has_inner_loops() {
            text.extend(text![
                " An inner loop is passed in one stride, by what it is known to compute."
            ]);
        }
        let assignment = self.course.assignment();
        let unknown = assignment.values().flat_map(Term::free_variables);
        let unknown =
            distinct(unknown.filter(|name| {
                !self.course.nameable.contains(name) && name.as_str().ends_with('\'')
            }));
        if !unknown.is_empty() {
            text.extend(
                [
                    text![" The turn itself settles "],
                    names(&unknown),
                    text!["."],
                ]
                .concat(),
            );
        }
        text
    }
}

/// The step from what the searches gave to the whole invariant, if that says more.
fn completion(course: &Course, invariant: &Term, place: &str) -> Option<Note> {
    let backwards = course
        .backwards
        .iter()
        .flat_map(Backwards::closed)
        .collect();
    let found = [course.parts(Origin::Forwards), backwards];
    let is_joint = found.iter().all(|part| !part.is_empty());
    let written = course
        .each
        .invariant
        .iter()
        .flat_map(|it| it.term.conjuncts());
    let found = Term::conjunction(found.concat());
    let before = distinct(written.chain(found.conjuncts()));
    let mut bounds = invariant.conjuncts();
    bounds.retain(|it| !before.contains(it));
    let (heading, explanation) = match bounds.is_empty() {
        false => ("Add the bounds", [
            text!["A variable that moves one way stays beyond its start, and one that the guard tests can pass its limit by one step only. Of such bounds the proof needs "],
            terms(&bounds),
            text!["."],
        ].concat()),
        true if course.each.invariant.is_some() && !found.conjuncts().is_empty() => (
            "Strengthen the written invariant",
            text!["The invariant that was written is kept, and what was derived is added to it."],
        ),
        true if is_joint => ("Join the two passes", text!["The invariant is what holds from the start, with what the exit needs."]),
        true => return None,
    };
    let before = if found.conjuncts().is_empty() {
        &course.each.guard
    } else {
        &found
    };
    Some(Note {
        heading: format!("{place}{heading}"),
        explanation,
        span: Some(course.each.head),
        picture: rewrite(before, invariant),
    })
}

fn rewrite(before: &Term, after: &Term) -> Picture {
    Picture::Rewrite(Rewrite {
        before: formula(before),
        after: formula(after),
    })
}

fn terms(terms: &[Term]) -> Text {
    listed(terms.iter().map(|term| text![term]))
}

fn names(names: &[Name]) -> Text {
    listed(names.iter().map(|name| text![name]))
}
