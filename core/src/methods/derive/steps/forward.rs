//! The steps of a forward pass.

use super::super::facts::Origin;
use super::super::findings::Forwards;
use super::{Teller, names, rewrite};
use crate::prelude::*;
use crate::report::{ClosedForm, Picture, Table, formula, text};
use crate::term::{Name, Substitution, Term};

impl Teller<'_, '_> {
    /// `before` is what is known before the statements that lead to the loop.
    pub fn forwards(&mut self, forwards: &Forwards, before: &Term) {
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
}
