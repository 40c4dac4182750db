//! The words and pictures of a derivation. It is told once it is known which parts the proof needs.

use super::Deriving;
use super::backward::Backwards;
use super::facts::{Fact, Origin};
use super::forward::Forwards;
use super::growing::Growing;
use super::search::{Event, Search};
use super::turns::Course;
use crate::embedding::Numerals;
use crate::methods::Session;
use crate::methods::algorithm::Approximations;
use crate::methods::conclusion::loop_label;
use crate::methods::paper::steps::{self as paper, listed};
use crate::notation::ascii;
use crate::prelude::*;
use crate::report::{
    Branch, ClosedForm, DefinedVariable, Exit, Growth, InductiveDefinition, Note, Picture, Rewrite,
    Simplification, SimplifiedPath, Stage, Table, Text, Trace, Wlp, WlpPath, formula, text,
};
use crate::term::{Name, Substitution, Term};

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
    pub fn parts(&self, origin: Origin) -> Vec<Term> {
        let facts = self.facts.iter().filter(|fact| fact.origin == origin);
        facts.filter_map(Fact::term).cloned().collect()
    }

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
}

impl<'t, 's> Teller<'t, 's> {
    fn new(session: &'t mut Session<'s>, course: &'t Course<'t>, stage: Stage) -> Self {
        session.trace.begin_stage(stage);
        session.trace.begin_search(course.each);
        session.trace.position.approximation = Some(1);
        Teller {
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

    /// `before` is what is known before the statements that lead to the loop.
    fn forwards(&mut self, forwards: &Forwards, before: &Term) {
        let (course, search) = (self.course, &forwards.search);
        let all = &search.approximations;
        let mut ghosts = Vec::from_iter(course.ghosts.iter().map(|pair| pair.0.clone()));
        ghosts.retain(|ghost| all.get(1).mentions(ghost));
        let mut opening = text![
            "The search can also run forwards. Its first approximation is the state in which the loop is reached."
        ];
        if !ghosts.is_empty() {
            opening.extend(
                [
                    text![" What was there before is called "],
                    names(&ghosts),
                    text!["."],
                ]
                .concat(),
            );
        }
        let is_same = all
            .get(1)
            .conjuncts()
            .iter()
            .all(|it| before.conjuncts().contains(it));
        let picture = rewrite(
            &if is_same {
                Term::truth(true)
            } else {
                before.clone()
            },
            all.get(1),
        );
        self.say("Start where the loop begins", opening, picture);
        self.search(search, &|teller, number| {
            let mut explanation = text![format!(
                "Each variable gets the value that one turn gives it, which is approximation ({}).",
                number + 1
            )];
            if number == 1 {
                explanation.extend(text![
                    " Nothing is worked out, so that the terms can be seen to grow."
                ]);
                explanation.extend(teller.reading());
            }
            teller.say(
                "Forwards through the body",
                explanation,
                rewrite(all.get(number), all.get(number + 1)),
            );
            all.get(number + 1).size()
        });

        let (open, assignment) = (forwards.open(), course.assignment());
        let renamed = Substitution::from_iter(open.iter().cloned());
        let row = |(name, variable): &(Name, Term)| {
            text![
                variable,
                &course.start[name],
                &assignment[name].substitute(&renamed)
            ]
        };
        let found = course.parts(Origin::Forwards);
        let mut explanation =
            text!["Each new variable has a first value and a next one: a recurrence."];
        explanation.extend(match found.iter().any(Term::has_arrays) {
            true => text![" What piles up, one index in each turn, becomes a range of indices."],
            false => text![" Solving them, and removing the number of turns, leaves what holds between the variables."],
        });
        if ghosts.iter().any(|ghost| {
            forwards
                .solved
                .iter()
                .any(|fact| fact.plainest().mentions(ghost))
        }) {
            explanation.extend(text![
                " The start values are put in from what is known before the loop."
            ]);
        }
        let picture = ClosedForm {
            putative: formula(all.latest()),
            unrolled: Some(Table {
                headings: text!["variable", "at the start", "one turn later"],
                rows: open.iter().map(row).collect(),
            }),
            solutions: found
                .iter()
                .map(|fact| formula(&fact.substitute(&renamed)))
                .collect(),
            invariant: formula(&Term::conjunction(found)),
        };
        self.say(
            "Solve the recurrences",
            explanation,
            Picture::ClosedForm(picture),
        );
    }

    fn backwards(&mut self, backwards: &Backwards) {
        let (course, search) = (self.course, &backwards.search);
        let all = &search.approximations;
        self.exit(backwards);
        let assignment = course.assignment();
        self.search(search, &|teller, number| {
            let (below, next) = (all.get(number), all.get(number + 1));
            let above = below.substitute(&assignment);
            teller.wlp(below, &above, &assignment, number);
            let kept = Vec::from_iter(backwards.kept.iter().flat_map(|kept| kept.conjuncts()));
            let mut explanation = Text::new();
            if !kept.is_empty() {
                explanation.extend([text!["The body keeps "], terms(&kept), text![
                    ": what is needed before a turn follows from the same assertion, so nothing changes there. "
                ]].concat());
            }
            if !backwards.growing.is_empty() {
                explanation.extend(text!["What the turn contributes is gathered on the right, apart from the variable. "]);
            }
            explanation.extend(text![format!("That is approximation ({}).", number + 1)]);
            let heading = if kept.is_empty() { "Bring it to normal form" } else { "Keep what the body keeps" };
            teller.say(heading, explanation, simplification(&above, next));
            above.size()
        });
        if !backwards.growing.is_empty() {
            self.solve(backwards, &assignment);
        }
    }

    /// The steps up to the first approximation.
    fn exit(&mut self, backwards: &Backwards) {
        let course = self.course;
        let counters = course.counters();
        let reached = Vec::from_iter(
            counters
                .iter()
                .map(|it| Term::var(&it.name).equals(&it.limit)),
        );
        let growing = backwards.growing.iter().map(|it| it.wanted.clone());
        let wanted = distinct(growing.chain(backwards.kept.iter().map(|it| it.wanted.clone())));
        let assertion = Term::conjunction(distinct([&reached[..], &wanted].concat()));
        let mut post = wanted;
        post.retain(|it| !reached.contains(it));
        let guard = Term::conjunction(course.guards.clone());
        let mut explanation = text!["The loop goes on while ", &guard, " holds."];
        if !reached.is_empty() {
            explanation.extend(
                [
                    text![" A run that counts to the end stops with "],
                    terms(&reached),
                    text!["."],
                ]
                .concat(),
            );
        }
        if !post.is_empty() {
            explanation.extend(
                [
                    text![" What follows the loop needs "],
                    terms(&post),
                    text![", and the search works backwards from there."],
                ]
                .concat(),
            );
        }
        let known = course.parts(Origin::Forwards);
        if !known.is_empty() {
            explanation.extend([text![" It takes "], terms(&known), text![" as known."]].concat());
        }
        let picture = Exit {
            guard: formula(&guard),
            postcondition: formula(&Term::conjunction(if post.is_empty() {
                reached
            } else {
                post
            })),
            assertion: formula(&assertion),
        };
        self.say(
            "Start where the loop ends",
            explanation,
            Picture::Exit(picture),
        );

        let mut now = assertion;
        let mut rewrite_to = |teller: &mut Self, after: Term, heading: &str, explanation: Text| {
            if after != now {
                teller.say(
                    heading,
                    explanation,
                    rewrite(&core::mem::replace(&mut now, after.clone()), &after),
                );
            }
        };
        let growing = Vec::from_iter(backwards.growing.iter().map(|it| it.wanted.clone()));
        let mut conjuncts = [
            growing,
            backwards
                .kept
                .iter()
                .map(|it| it.conjunct.clone())
                .collect(),
        ]
        .concat();
        if let Some(read) = backwards
            .kept
            .iter()
            .find(|it| !it.wanted.conjuncts().contains(&it.conjunct))
        {
            let explanation = text![
                "At the exit the counter has met its limit, so ",
                &read.wanted,
                " can be said as ",
                &read.conjunct,
                ". Said so, it makes sense in every turn."
            ];
            rewrite_to(
                self,
                Term::conjunction(conjuncts.clone()),
                "Put the counter for its limit",
                explanation,
            );
        }
        for kept in &backwards.kept {
            for pair in kept.conjuncts().windows(2) {
                conjuncts.push(pair[1].clone());
                let explanation = text![
                    "Take ",
                    &pair[0],
                    " back through the body, and cancel what is known. What is left over is ",
                    &pair[1],
                    ", so that must hold as well."
                ];
                rewrite_to(
                    self,
                    Term::conjunction(conjuncts.clone()),
                    "Add what the body needs to keep it",
                    explanation,
                );
            }
        }
        let first = backwards.search.approximations.get(1).clone();
        let mut expected = first.conjuncts();
        expected.retain(|it| !conjuncts.contains(it));
        if !expected.is_empty() {
            let explanation = text![
                "A 0 or a 1 stands for what the turns still to come will contribute, which at the exit is nothing. Terms will grow there, and generalisation cannot lose the variable beside it."
            ];
            rewrite_to(self, first, "Mark where the terms will grow", explanation);
        }
    }

    fn wlp(&mut self, below: &Term, above: &Term, assignment: &Substitution, number: usize) {
        let mut assigned = self.course.moving.clone();
        assigned.retain(|name| below.mentions(name));
        let line =
            |side: &dyn Fn(&Name) -> String| Vec::from_iter(assigned.iter().map(side)).join(", ");
        let line = format!(
            "{} := {}",
            line(&Name::to_string),
            line(&|name| ascii(&assignment[name]))
        );
        let mut explanation = [
            text!["Taken as a whole, the body is one assignment. Put its values for "],
            names(&assigned),
            text!["."],
        ]
        .concat();
        if number == 1 {
            explanation.extend(self.reading());
        }
        let path = WlpPath {
            conditions: Vec::new(),
            below: formula(below),
            above: formula(above),
            changed: below
                .positions(&|part| part.as_var().is_some_and(|name| assigned.contains(name))),
        };
        let picture = Wlp {
            lines: vec![line],
            current: 0,
            is_idle: false,
            paths: vec![path],
        };
        self.say("Back through the body", explanation, Picture::Wlp(picture));
    }

    fn solve(&mut self, backwards: &Backwards, assignment: &Substitution) {
        let (course, search) = (self.course, &backwards.search);
        let putative = formula(search.approximations.latest());
        let define = |growing: &Growing| {
            let variable = &search.settled()[&growing.hole];
            DefinedVariable {
                subject: formula(variable),
                last: Some(formula(&growing.last)),
                earlier: vec![Branch {
                    conditions: Vec::new(),
                    value: formula(&growing.earlier(course, variable, assignment)),
                }],
                initial: None,
            }
        };
        let variables = Vec::from_iter(
            backwards
                .growing
                .iter()
                .map(|it| search.settled()[&it.hole].clone()),
        );
        let explanation = [text!["Not just any value will do for "], terms(&variables), text![
            ". The value at the exit is known, and the pass back through the body showed how it changes. That is a recurrence."
        ]].concat();
        let picture = InductiveDefinition {
            putative: putative.clone(),
            variables: backwards.growing.iter().map(define).collect(),
        };
        self.say(
            "Define the generalisation variables",
            explanation,
            Picture::Definition(picture),
        );

        let (mut explanation, mut solutions) = (Text::new(), Vec::new());
        for growing in &backwards.growing {
            let Some((subject, value)) = growing.solution(search) else {
                continue;
            };
            explanation.extend(match growing.is_counter {
                true => text![
                    &subject,
                    " is the way still to go, which is never negative: ",
                    &Term::conjunction(growing.closed()),
                    ". "
                ],
                false => text![
                    &subject,
                    " has the recurrence of ",
                    &value,
                    ", which is the whole task with the present values for its inputs. "
                ],
            });
            solutions.push(formula(&super::forward::same(&subject, &value)));
        }
        explanation.extend(text![
            "What results speaks of the program's variables alone."
        ]);
        let invariant = formula(&Term::conjunction(backwards.closed()));
        let picture = ClosedForm {
            putative,
            unrolled: None,
            solutions,
            invariant,
        };
        self.say("Solve for them", explanation, Picture::ClosedForm(picture));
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

fn simplification(before: &Term, after: &Term) -> Picture {
    let path = SimplifiedPath {
        conditions: Vec::new(),
        before: formula(before),
        after: formula(after),
        laws: Vec::new(),
        dropped: None,
    };
    Picture::Simplification(Simplification { paths: vec![path] })
}

fn terms(terms: &[Term]) -> Text {
    listed(terms.iter().map(|term| text![term]))
}

fn names(names: &[Name]) -> Text {
    listed(names.iter().map(|name| text![name]))
}
