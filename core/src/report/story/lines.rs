//! The line of the idea for each topic, written from the run's own formulas.

use crate::prelude::*;
use crate::report::{
    Derivation, Formula, Fragment, Picture, Requirement, Status, Step, Text, labels, text,
};
use crate::term::{Op, Term};

/// A larger formula would not stay on a line or two, and is named instead.
const LARGEST_QUOTED: u64 = 48;
/// Likewise for the words and formulas that describe a drawing.
const MOST_PIECES: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Topic<'a> {
    /// The parts of a route's only search.
    Start,
    Preparing,
    Turning,
    Generalising,
    Solving,
    Iterating,
    /// The whole of one of several searches.
    Search(u32),
    Guessing,
    Choosing,
    Requirement(Requirement),
    Requirements,
    Outline,
    Drawing,
    /// A step that speaks for itself, under this heading.
    Own(&'a str),
}

/// The title and the sentence. `is_chosen` says that a line on choosing states the invariant.
pub(super) fn line(
    derivation: &Derivation,
    topic: Topic,
    steps: &[&Step],
    is_chosen: bool,
) -> (String, Text) {
    let (first, last) = (steps[0], steps[steps.len() - 1]);
    let approximation = |place: usize| {
        let search = &derivation.searches[first.search? as usize];
        Some(&search.approximations.get(place)?.formula)
    };
    let invariant = match &derivation.invariants[..] {
        [only] => conjunction(only, "the invariant"),
        _ => "each invariant".into(),
    };
    let is_forwards = is_forwards(derivation, first);
    let (title, opening, middle, closing) = match (topic, &last.picture) {
        (Topic::Start, _) if is_forwards => {
            let start = quoted(approximation(0), "a known state");
            (
                "Start at the beginning",
                "The loop is reached with ",
                start,
                ".",
            )
        }
        (Topic::Start, picture) => {
            let exit = match picture {
                Picture::Exit(exit) => Some(&exit.assertion),
                _ => approximation(0),
            };
            let exit = quoted(exit, "the postcondition");
            (
                "Start at the exit",
                "When the loop ends, ",
                exit,
                " must hold.",
            )
        }
        (Topic::Preparing, _) => {
            let prepared = match &first.picture {
                Picture::Rewrite(rewrite) => Some(&rewrite.after),
                _ => None,
            };
            let prepared = quoted(prepared, "the first approximation");
            (&first.heading[..], "That gives ", prepared, ".")
        }
        (Topic::Turning, _) if is_forwards => {
            let next = quoted(approximation(1), "a longer assertion");
            ("Work forwards", "One turn later, ", next, " holds.")
        }
        (Topic::Turning, _) if approximation(0) == approximation(1) => {
            let same = "the very same assertion".into();
            ("Work backwards", "One turn earlier, ", same, " must hold.")
        }
        (Topic::Turning, _) => {
            let next = quoted(approximation(1), "a longer assertion");
            ("Work backwards", "One turn earlier, ", next, " must hold.")
        }
        (Topic::Generalising, Picture::Renaming(_)) if steps.len() == 1 => {
            let words = "Nothing new has come, so the body keeps it.";
            return ("Stop when it repeats".into(), text![words]);
        }
        (Topic::Generalising, _) => {
            let opening = "Put new variables where the turns differ, until ";
            ("Generalise", opening, repeated(steps), " repeats.")
        }
        (Topic::Solving, Picture::ClosedForm(solved)) if is_forwards => {
            let found = quoted(Some(&solved.invariant), "what ties the variables together");
            (&last.heading[..], "That gives ", found, ".")
        }
        (Topic::Solving, Picture::ClosedForm(solved)) => {
            let found = conjunction(&solved.solutions, "their closed forms");
            let opening = "Counting back from the exit gives ";
            ("Solve for the new variables", opening, found, ".")
        }
        (Topic::Iterating, _) => {
            let words =
                "Each round adds what must hold one turn earlier, until nothing new is needed.";
            return ("Strengthen, round by round".into(), text![words]);
        }
        (Topic::Search(search), _) => return whole_search(derivation, search, steps),
        (Topic::Guessing, Picture::Candidates(guesses)) => {
            let guesses = guesses.rows.iter().map(|row| &row.formula);
            let is_used = |it: &&Formula| derivation.invariants.iter().any(|all| all.contains(it));
            let sample = guesses.clone().rfind(is_used).or(guesses.clone().next());
            let opening = "Collect assertions that hold in sample runs, such as ";
            ("Guess", opening, quoted(sample, "bounds"), ".")
        }
        (Topic::Choosing, _) => (
            "Choose",
            "Those that a proof needs make up ",
            invariant,
            ".",
        ),
        (Topic::Drawing, Picture::Diagram(diagram))
            if diagram.moments.len() == 3
                && diagram.moments[1].description.len() <= MOST_PIECES =>
        {
            let halfway = diagram.moments[1].description.clone();
            return (
                "Draw it".into(),
                [text!["After some turns the regions are "], halfway].concat(),
            );
        }
        (Topic::Drawing, _) => {
            let words = "The indices cut the array into regions, each with what holds in it.";
            return ("Draw it".into(), text![words]);
        }
        (Topic::Outline, _) => {
            let words = "The program, with an assertion between every two statements.";
            return ("The whole proof".into(), text![words]);
        }
        (Topic::Requirements | Topic::Requirement(_), _) => {
            let is_said = is_chosen && derivation.invariants.len() == 1;
            let name = if is_said {
                "the invariant".into()
            } else {
                invariant
            };
            return proof(topic, steps, name);
        }
        (_, Picture::Rewrite(rewrite)) => {
            let result = quoted(Some(&rewrite.after), "the invariant");
            (&last.heading[..], "That gives ", result, ".")
        }
        (_, Picture::Distillation(it)) => return (last.heading.clone(), it.gist.clone()),
        (_, Picture::Variant(found)) => {
            let components = Vec::from_iter(found.components.iter().map(|it| text![&it.0]));
            let variant = components.join(&Fragment::from(", or else "));
            let given = match found.support.is_empty() {
                true => Text::new(),
                false => text![", given ", conjunction(&found.support, "an invariant")],
            };
            let words = [text!["Each turn lowers "], variant, given, text!["."]].concat();
            return (last.heading.clone(), words);
        }
        _ => return (first.heading.clone(), first_sentence(&first.explanation)),
    };
    (title.into(), text![opening, middle, closing])
}

/// A search that works backwards never starts by rewriting.
fn is_forwards(derivation: &Derivation, step: &Step) -> bool {
    let opening = derivation.steps.iter().find(|it| it.search == step.search);
    opening.is_some_and(|it| matches!(it.picture, Picture::Rewrite(_)))
}

fn whole_search(derivation: &Derivation, search: u32, steps: &[&Step]) -> (String, Text) {
    let search = &derivation.searches[search as usize];
    let start = search.approximations.first().map(|first| &first.formula);
    let (direction, mut words) = match is_forwards(derivation, steps[0]) {
        true => (
            "forwards",
            text![
                "Start from ",
                quoted(start, "the first state"),
                ", and generalise the turns."
            ],
        ),
        false => (
            "backwards",
            text![
                "Start at the exit, and go back until ",
                repeated(steps),
                " repeats."
            ],
        ),
    };
    if let Picture::ClosedForm(solved) = &steps[steps.len() - 1].picture
        && solved.invariant.size() <= LARGEST_QUOTED
    {
        words.extend(text![" Solving gives ", &solved.invariant.0, "."]);
    }
    let is_alone = (derivation.searches.iter()).all(|other| other.loop_index == search.loop_index);
    let title = match is_alone {
        true => format!("Work {direction}"),
        false => format!("Line {}, {direction}", search.line),
    };
    (title, words)
}

fn repeated(steps: &[&Step]) -> Fragment {
    let putative = steps.iter().find_map(|step| match &step.picture {
        Picture::Renaming(renaming) => Some(&renaming.later_formula),
        _ => None,
    });
    quoted(putative, "one assertion")
}

fn proof(topic: Topic, steps: &[&Step], invariant: Fragment) -> (String, Text) {
    let judgements = steps.iter().filter_map(|step| match &step.picture {
        Picture::Requirement(judgement) => Some((step, judgement)),
        _ => None,
    });
    let mut of_variant = true;
    let mut goal = None;
    for (step, judgement) in judgements {
        if judgement.status != Status::Proved {
            return (step.heading.clone(), first_sentence(&judgement.explanation));
        }
        of_variant &= matches!(
            judgement.requirement,
            Requirement::Bound | Requirement::Descent
        );
        if let [only] = &judgement.claims[..] {
            goal = Some(&only.goal);
        }
    }
    let (title, text) = match topic {
        Topic::Requirement(Requirement::Entry) => (
            labels::ENTRY,
            text!["When the loop is reached, ", invariant, " holds."],
        ),
        Topic::Requirement(Requirement::Preservation) => (
            labels::PRESERVATION,
            text!["If it holds before a turn, it holds after."],
        ),
        Topic::Requirement(Requirement::Exit) => {
            let goal = quoted(goal, "what the rest of the program needs");
            (
                labels::EXIT,
                text!["When the loop ends, it gives ", goal, "."],
            )
        }
        Topic::Requirement(Requirement::Assertion) => (
            "Assertions",
            text!["Those that no loop comes before hold too."],
        ),
        Topic::Requirement(Requirement::Bound) => {
            ("Bound", text!["It is at least 0 when a turn begins."])
        }
        Topic::Requirement(Requirement::Descent) => {
            ("Descent", text!["It is less when the turn ends."])
        }
        _ if of_variant => (
            "Prove it",
            text!["Each variant falls, and stays at least 0."],
        ),
        _ => {
            let closing = " holds on entry, is kept by each turn, and is enough at the exit.";
            ("Prove it", text!["Show that ", invariant, closing])
        }
    };
    (title.into(), text)
}

fn conjunction(conjuncts: &[Formula], name: &str) -> Fragment {
    let whole = Term::conjunction(conjuncts.iter().map(|it| it.0.clone()));
    quoted(Some(&Formula(whole)), name)
}

fn quoted(formula: Option<&Formula>, name: &str) -> Fragment {
    match formula {
        Some(formula) if formula.size() <= LARGEST_QUOTED => (&unpadded(&formula.0)).into(),
        _ => name.into(),
    }
}

/// Without the `+ 0` and `* 1` that only mark for the search where a term will grow.
pub(super) fn unpadded(term: &Term) -> Term {
    let term = term.map_args(unpadded);
    match term.as_binary() {
        Some((Op::Add, left, right)) if *right == Term::zero() => left.clone(),
        Some((Op::Mul, left, right)) if *right == Term::one() => left.clone(),
        _ => term,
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
