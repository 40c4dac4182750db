//! The steps of a backward pass.

use super::super::facts::Origin;
use super::super::findings::{Backwards, Growing};
use super::super::forward::same;
use super::{Teller, names, rewrite, terms};
use crate::methods::shapes::tidy;
use crate::prelude::*;
use crate::report::{
    Branch, ClosedForm, DefinedVariable, Exit, InductiveDefinition, Picture, Simplification,
    SimplifiedPath, Text, Wlp, WlpPath, formula, text,
};
use crate::term::{Name, Substitution, Term};

impl Teller<'_, '_> {
    pub fn backwards(&mut self, backwards: &Backwards) {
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
                    ": if that holds before a turn, then with the guard and what else is known, so does what the turn needs. So it is left as it is. "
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
            .find(|it| !tidy(&it.wanted).conjuncts().contains(&it.conjunct))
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
        let spelling = self.spelling;
        let line = format!(
            "{} {} {}",
            line(&|name| spelling.print(&Term::var(name))),
            spelling.becomes(),
            line(&|name| spelling.print(&assignment[name]))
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
            solutions.push(formula(&same(&subject, &value)));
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
