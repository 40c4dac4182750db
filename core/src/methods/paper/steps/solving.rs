//! The steps from a putative invariant to a closed one.

use super::super::closed_form::{Counter, Solution, Solver};
use super::super::definition::{InductiveDefinition, Subject, Turn};
use super::super::state::LoopSearch;
use super::listed;
use crate::budget::Budget;
use crate::prelude::*;
use crate::program::Loop;
use crate::prover::Prover;
use crate::report::{
    self, Branch, ClosedForm, DefinedVariable, Note, Picture, Rewrite, Table, formula, text,
};
use crate::simplifier::Simplifier;
use crate::term::{Definitions, Numbers, Op, Substitution, Term};

const STEPS_TO_EXPLAIN: u64 = 100_000;
const ROWS: usize = 4;

pub fn definition(
    search: &LoopSearch,
    definition: &InductiveDefinition,
    solutions: &[Solution],
    entry: &Substitution,
    prover: &Prover,
) -> Note {
    let budget = Budget::new(STEPS_TO_EXPLAIN);
    let mut simplifier = Simplifier::new(prover, &budget);
    // Two subjects that hold one variable cannot each have values of their own.
    let is_entangled = |subject: &Subject| {
        let mut own = subject.written.free_variables();
        own.retain(|name| search.variables.contains(name));
        let holders = definition.subjects.iter();
        holders
            .filter(|other| other.written.mentions_any(&own))
            .count()
            > 1
    };
    let is_defined = |subject: &Subject| {
        let has_earlier = |turn: &Turn| turn.earlier.contains_key(&subject.unknown);
        subject.last.is_some() && definition.turns.iter().all(has_earlier) && !is_entangled(subject)
    };
    let mut define = |subject: &Subject| {
        let is_stated = !is_entangled(subject) || !solutions.is_empty();
        let solution = solutions
            .iter()
            .find(|solution| solution.unknown == subject.unknown);
        let initial = solution
            .map(|solution| solution.value.substitute(entry))
            .filter(|it| !it.mentions_any(&search.assigned));
        let earlier = definition.turns.iter().filter_map(|turn| {
            let value = definition.as_written(turn.earlier.get(&subject.unknown)?);
            Some(Branch {
                conditions: turn.conditions.iter().map(formula).collect(),
                value: formula(&value),
            })
        });
        DefinedVariable {
            subject: formula(&subject.written),
            last: subject.last.as_ref().filter(|_| is_stated).map(formula),
            earlier: earlier.filter(|_| is_stated).collect(),
            initial: initial.map(|initial| formula(&simplifier.normal_form(&initial))),
        }
    };
    let variables = definition.subjects.iter().map(&mut define).collect();
    let subjects = listed(
        definition
            .subjects
            .iter()
            .map(|subject| text![&subject.written]),
    );
    let mut explanation = [
        text!["Not just any value will do for "],
        subjects,
        match definition.subjects.iter().find(|subject| solutions.is_empty() && !is_defined(subject)) {
            None => text![". The value at the exit is known, and each pass back through the body showed how it changes. That is an inductive definition."],
            Some(subject) => text![
                ". An inductive definition needs the value at the exit, and how each pass back through the body changes it. The search did not show both for ",
                &subject.written,
                "."
            ],
        },
    ]
    .concat();
    let is_whole =
        |subject: &&Subject| subject.written.as_var().is_none() && !is_entangled(subject);
    if let Some(whole) = definition.subjects.iter().find(is_whole) {
        let number = match definition.numbers {
            Numbers::Naturals => "a natural number",
            Numbers::Integers => "an integer",
        };
        explanation.extend(text![
            " ",
            &whole.written,
            format!(
                " is taken as a whole, since only the whole is sure to be {number} at the exit."
            )
        ]);
    }
    for conjunct in definition
        .guarding
        .iter()
        .filter(|it| search.variables.occur_in(it))
    {
        explanation.extend(text![
            " ",
            conjunct,
            " stands for the guard, which fails at the exit, so it is left out and needs no definition."
        ]);
    }
    let picture = report::InductiveDefinition {
        putative: formula(&search.putative),
        variables,
    };
    Note {
        heading: "Define the generalisation variables".into(),
        explanation,
        span: Some(search.each.head),
        picture: Picture::Definition(picture),
    }
}

pub fn closed_form(
    search: &LoopSearch,
    definition: &InductiveDefinition,
    counter: &Counter,
    solutions: &[Solution],
    invariant: &Term,
    functions: &Definitions,
) -> Note {
    let equation = |solution: &Solution| {
        Term::binary(
            Op::Eq,
            definition.as_written(&Term::var(&solution.unknown)),
            solution.value.clone(),
        )
    };
    let mut explanation = text![
        "The conjunct ",
        &definition.as_written(&counter.conjunct),
        " tells how far the loop has to go: ",
        &equation(&solutions[0]),
        "."
    ];
    if solutions.len() > 1 {
        let others = listed(
            solutions[1..]
                .iter()
                .map(|solution| text![&equation(solution)]),
        );
        explanation.extend(
            [
                text![" Unrolling the definition suggests "],
                others,
                text!["."],
            ]
            .concat(),
        );
    }
    explanation.extend(text![
        " What results speaks of the program's variables alone."
    ]);
    let budget = Budget::new(STEPS_TO_EXPLAIN);
    let solver = Solver {
        definition,
        guard: &search.guard,
        functions,
        budget: &budget,
    };
    let picture = ClosedForm {
        putative: formula(&search.putative),
        unrolled: unrolled(&solver),
        solutions: solutions
            .iter()
            .map(|solution| formula(&equation(solution)))
            .collect(),
        invariant: formula(invariant),
    };
    Note {
        heading: "Solve for them".into(),
        explanation,
        span: Some(search.each.head),
        picture: Picture::ClosedForm(picture),
    }
}

/// The subjects' values at the exit and just before it, where there is only one way to get there.
fn unrolled(solver: &Solver) -> Option<Table> {
    let InductiveDefinition {
        subjects,
        turns,
        numbers,
        ..
    } = solver.definition;
    if turns.len() != 1 {
        return None;
    }
    let columns: Vec<_> = subjects
        .iter()
        .map(|subject| solver.unrolled(subject, ROWS))
        .collect::<Option<_>>()?;
    let row = |left: usize| {
        let values = columns.iter().map(|column| {
            (&solver
                .definition
                .as_written(&column[left].to_term_in(*numbers)))
                .into()
        });
        [left.to_string().into()]
            .into_iter()
            .chain(values)
            .collect()
    };
    let subjects = subjects.iter().map(|subject| (&subject.written).into());
    let headings = ["iterations to come".into()]
        .into_iter()
        .chain(subjects)
        .collect();
    Some(Table {
        headings,
        rows: (0..ROWS).map(row).collect(),
    })
}

/// `place` says which loop it is, where there are several.
pub fn final_form(place: &str, each: &Loop, solved: &Term, chosen: &Term, signs: &[Term]) -> Note {
    let mut new = chosen.conjuncts();
    new.retain(|conjunct| !solved.conjuncts().contains(conjunct));
    let (heading, explanation) = if each.invariant.is_some() {
        (
            "Strengthen the written invariant",
            text![
                "The invariant that was written is kept. With what the search found, it becomes ",
                chosen,
                "."
            ],
        )
    } else if new.is_empty() {
        (
            "Leave out what the loop does not change",
            text![
                "A loop keeps what is known of the variables that it does not assign, so ",
                chosen,
                " is enough."
            ],
        )
    } else if new.iter().all(|conjunct| signs.contains(conjunct)) {
        (
            "Add the signs",
            text![
                "The search took ",
                &Term::conjunction(new),
                " as known. Over the integers the invariant has to say so."
            ],
        )
    } else {
        (
            "Say it forwards",
            text![
                "The closed form speaks of the work still to do. ",
                chosen,
                " speaks of the work done so far, as a person would, so that is the invariant to prove."
            ],
        )
    };
    let picture = Picture::Rewrite(Rewrite {
        before: formula(solved),
        after: formula(chosen),
    });
    Note {
        heading: format!("{place}{heading}"),
        explanation,
        span: Some(each.head),
        picture,
    }
}
