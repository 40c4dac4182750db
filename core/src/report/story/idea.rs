//! The opening of a story: one line for each topic on the route, from the run's own formulas.

use super::Point;
use crate::prelude::*;
use crate::report::{
    Derivation, Fate, Formula, Fragment, Picture, Requirement, Status, Step, Text, text,
};
use crate::term::Term;

/// A shorter route is its own summary.
const SHORTEST_ROUTE: usize = 4;
const MOST_POINTS: usize = 7;
/// After this many lines, the requirements share one.
const MOST_BEFORE_PROOF: usize = 2;
/// A larger formula would not stay on a line or two, and is named instead.
const LARGEST_QUOTED: u64 = 48;

#[derive(Clone, Copy, PartialEq)]
enum Topic<'a> {
    Exit,
    Backwards,
    Generalising,
    Solving,
    Iterating,
    /// All that is done for one of several loops.
    Loop(u32),
    Guessing,
    Choosing,
    Requirement(Requirement),
    Requirements,
    Outline,
    Drawing,
    /// A step that speaks for itself, under this heading.
    Own(&'a str),
}

pub(super) fn of(derivation: &Derivation, route: &[usize]) -> Vec<Point> {
    if route.len() < SHORTEST_ROUTE {
        return Vec::new();
    }
    let searches = &derivation.searches;
    let is_nested = searches
        .iter()
        .any(|search| search.loop_index != searches[0].loop_index);
    let first_loop = derivation.steps.iter().find_map(|step| step.loop_index);
    let is_of_other = |step: &Step| step.loop_index.is_some() && step.loop_index != first_loop;
    let has_several_loops = derivation.steps.iter().any(is_of_other);
    let mut chapters: Vec<(Topic, usize, Vec<&Step>)> = Vec::new();
    for &place in route {
        let step = &derivation.steps[place];
        let is_finding = |it: &&(Topic, _, _)| !matches!(it.0, Topic::Requirement(_));
        let is_long = chapters.iter().filter(is_finding).count() > MOST_BEFORE_PROOF;
        let topic = match topic(step) {
            _ if is_nested && step.search.is_some() => Topic::Loop(step.loop_index.unwrap_or(0)),
            Some(Topic::Requirement(_)) if is_long || has_several_loops => Topic::Requirements,
            // The outline gathers what the lines before it have said.
            Some(Topic::Outline) if chapters.len() > MOST_BEFORE_PROOF + 2 => continue,
            Some(topic) => topic,
            None => continue,
        };
        match chapters.iter_mut().find(|chapter| chapter.0 == topic) {
            Some((_, _, steps)) => steps.push(step),
            None => chapters.push((topic, place, vec![step])),
        }
    }
    if chapters.len() > MOST_POINTS {
        chapters.drain(MOST_POINTS - 2..chapters.len() - 2);
    }
    let point = |(topic, place, steps): &(Topic, usize, Vec<&Step>)| {
        let (title, text) = line(derivation, *topic, steps);
        let step = *place as u32;
        Point { title, text, step }
    };
    chapters.iter().map(point).collect()
}

/// Rewording an invariant that has been found is no part of the idea.
fn topic(step: &Step) -> Option<Topic<'_>> {
    Some(match &step.picture {
        Picture::Exit(_) => Topic::Exit,
        Picture::Simplification(_) if step.approximation == Some(1) => Topic::Exit,
        Picture::Wlp(_) | Picture::Simplification(_) | Picture::Embedding(_) => Topic::Backwards,
        Picture::Generalisation(_) | Picture::Renaming(_) => Topic::Generalising,
        Picture::Definition(_) | Picture::ClosedForm(_) => Topic::Solving,
        Picture::Distillation(it) if it.gist.is_empty() => return None,
        Picture::Iteration(_) => Topic::Iterating,
        Picture::Rewrite(_) if step.search.is_none() => return None,
        Picture::Candidates(it) if it.rows.iter().all(|row| row.fate == Fate::Proposed) => {
            it.rows.first().map(|_| Topic::Guessing)?
        }
        Picture::Candidates(_) => Topic::Choosing,
        Picture::Requirement(judgement) => Topic::Requirement(judgement.requirement),
        Picture::Outline(_) => Topic::Outline,
        Picture::Diagram(_) => Topic::Drawing,
        _ => Topic::Own(&step.heading),
    })
}

fn line(derivation: &Derivation, topic: Topic, steps: &[&Step]) -> (String, Text) {
    let (first, last) = (steps[0], steps[steps.len() - 1]);
    let search = first.search.map(|it| &derivation.searches[it as usize]);
    let approximation = |place: usize| {
        let made = search.and_then(|search| search.approximations.get(place));
        quoted(made.map(|it| &it.formula), "a certain assertion")
    };
    let invariant = |index: Option<u32>| {
        let conjuncts = index.and_then(|index| derivation.invariants.get(index as usize));
        let whole = conjuncts.map(|all| Term::conjunction(all.iter().map(|it| it.0.clone())));
        quoted(whole.map(Formula).as_ref(), "the invariant")
    };
    let only_loop = (derivation.invariants.len() == 1).then_some(0);
    let (title, text) = match (topic, &last.picture) {
        (Topic::Exit, _) => (
            "Start at the exit",
            text!["When the loop ends, ", approximation(0), " must hold."],
        ),
        (Topic::Backwards, _) => (
            "Work backwards",
            text!["One turn earlier, ", approximation(1), " must hold."],
        ),
        (Topic::Generalising, Picture::Renaming(renaming)) => {
            let repeated = quoted(Some(&renaming.later_formula), "one assertion");
            match steps.len() {
                1 => ("Stop when it repeats", text![repeated, " comes back."]),
                _ => (
                    "Generalise",
                    text![
                        "Put new variables where the turns differ, until ",
                        repeated,
                        " repeats."
                    ],
                ),
            }
        }
        (Topic::Generalising, _) => (
            "Generalise",
            text!["Put new variables where the turns differ."],
        ),
        (Topic::Solving, Picture::ClosedForm(solved)) => {
            let equations = solved.solutions.iter().map(|it| it.0.clone());
            let all = Formula(Term::conjunction(equations));
            let words = text![
                "Counting back from the exit gives ",
                quoted(Some(&all), "their closed forms"),
                "."
            ];
            ("Solve for the new variables", words)
        }
        (Topic::Solving, _) => (
            "Define the new variables",
            text!["Each pass through the body shows how they change."],
        ),
        (Topic::Iterating, _) => (
            "Strengthen, round by round",
            text!["Each round adds what must hold one turn earlier, until nothing new is needed."],
        ),
        (Topic::Loop(index), _) => {
            let line = search.map_or(0, |search| search.line);
            let mut words = text!["Work back from its exit"];
            for step in steps {
                if let Picture::Renaming(renaming) = &step.picture {
                    let repeated = quoted(Some(&renaming.later_formula), "an assertion");
                    words.extend(text![" until ", repeated, " repeats"]);
                }
            }
            if !derivation.invariants.is_empty() {
                words.extend(text![". That leads to ", invariant(Some(index))]);
            }
            words.extend(text!["."]);
            return (format!("The loop on line {line}"), words);
        }
        (Topic::Guessing, Picture::Candidates(guesses)) => {
            let guesses = guesses.rows.iter().map(|row| &row.formula);
            let is_used = |it: &&Formula| derivation.invariants.iter().any(|all| all.contains(it));
            let sample = guesses.clone().rfind(is_used).or(guesses.clone().next());
            let opening = "Collect assertions that hold in sample runs, such as ";
            ("Guess", text![opening, quoted(sample, "bounds"), "."])
        }
        (Topic::Choosing, _) => (
            "Choose",
            match only_loop {
                Some(_) => text!["Keep those that a proof needs: ", invariant(only_loop), "."],
                None => text!["Keep those that a proof needs, for each loop."],
            },
        ),
        (Topic::Drawing, _) => (
            "Draw it",
            text!["The indices cut the array into regions, each with what holds in it."],
        ),
        (Topic::Requirements | Topic::Requirement(_) | Topic::Outline, _) => {
            // The line on choosing has just said what it is.
            let is_chosen = |step: &Step| self::topic(step) == Some(Topic::Choosing);
            let is_said = derivation.steps.iter().any(is_chosen);
            let name = match derivation.invariants.len() {
                0 | 1 => invariant(only_loop.filter(|_| !is_said)),
                _ => "each invariant".into(),
            };
            return proof(topic, steps, name);
        }
        (_, Picture::Rewrite(rewrite)) => {
            let result = quoted(Some(&rewrite.after), "a longer assertion");
            return (last.heading.clone(), text!["That gives ", result, "."]);
        }
        (_, Picture::Distillation(it)) => return (last.heading.clone(), it.gist.clone()),
        (_, Picture::Variant(found)) => {
            let components = Vec::from_iter(found.components.iter().map(|it| text![&it.0]));
            let variant = components.join(&Fragment::from(", or else "));
            let words = [text!["Each turn lowers "], variant, text!["."]].concat();
            return (last.heading.clone(), words);
        }
        _ => return (first.heading.clone(), first_sentence(&first.explanation)),
    };
    (title.into(), text)
}

fn proof(topic: Topic, steps: &[&Step], invariant: Fragment) -> (String, Text) {
    for step in steps {
        if let Picture::Requirement(judgement) = &step.picture
            && judgement.status != Status::Proved
        {
            return (step.heading.clone(), first_sentence(&judgement.explanation));
        }
    }
    let goal = |otherwise| match &steps[0].picture {
        Picture::Requirement(judgement) if judgement.claims.len() == 1 => {
            quoted(Some(&judgement.claims[0].goal), otherwise)
        }
        _ => otherwise.into(),
    };
    let (title, text) = match (topic, &steps[0].picture) {
        (Topic::Requirement(requirement), _) => match requirement {
            Requirement::Entry => (
                "Entry",
                text!["When the loop is reached, ", invariant, " holds."],
            ),
            Requirement::Preservation => (
                "Preservation",
                text!["If it holds before a turn, it holds after."],
            ),
            Requirement::Exit => (
                "Exit",
                text![
                    "When the loop ends, it gives ",
                    goal("what the rest of the program needs"),
                    "."
                ],
            ),
            Requirement::Assertion => ("Assertions", text!["Those before any loop hold too."]),
            Requirement::Bound => ("Bound", text!["It is at least 0 when a turn begins."]),
            Requirement::Descent => ("Descent", text!["It is less when the turn ends."]),
        },
        (_, Picture::Requirement(judgement))
            if matches!(
                judgement.requirement,
                Requirement::Bound | Requirement::Descent
            ) =>
        {
            (
                "Prove it",
                text!["Each variant falls, and stays at least 0."],
            )
        }
        (_, Picture::Requirement(_)) => (
            "Prove it",
            text![
                "Show that ",
                invariant,
                " holds on entry, is kept by each turn, and is enough at the exit."
            ],
        ),
        _ => (
            "The whole proof",
            text!["The program, with an assertion between every two statements."],
        ),
    };
    (title.into(), text)
}

fn quoted(formula: Option<&Formula>, name: &str) -> Fragment {
    match formula {
        Some(formula) if formula.size() <= LARGEST_QUOTED => formula.clone().into(),
        _ => name.into(),
    }
}

fn first_sentence(text: &[Fragment]) -> Text {
    let mut sentence = Text::new();
    for fragment in text {
        if let Fragment::Words(words) = fragment
            && let Some(stop) = words.find(". ")
        {
            sentence.push(words[..=stop].into());
            break;
        }
        sentence.push(fragment.clone());
    }
    sentence
}
