//! Puts the answer on termination into words and steps.

use super::limits::STEPS_TO_TELL;
use super::runs::Runner;
use super::{Ending, EndingSearch, Setting};
use crate::budget::Budget;
use crate::checker::{
    Endless, Ends, Finding, Start, Watch, assignments, opening, start_within_cells,
};
use crate::eval::State;
use crate::hoare::inputs;
use crate::hoare::variant::{Assertions, changing, descending, is_remembered, remembered};
use crate::methods::conclusion::{loop_label, record_failure, record_requirements};
use crate::methods::{Failure, Session};
use crate::prelude::*;
use crate::program::{Loop, Program, Span, StatementKind};
use crate::prover::Prover;
use crate::report::{FoundVariant, Fragment, Judgement, Note, Picture, Stage, Text, formula, text};
use crate::term::{Head, Name, Op, Term};

/// The runs from which one is picked to show a variant, and the turns that it should have.
const RUNS_TO_PICK_FROM: usize = 24;
const TURNS_SHOWN: usize = 8;
/// A larger set of states is no explanation.
const LARGEST_CAUSE: u64 = 120;

const VARIANTS: Stage = Stage {
    name: "Termination",
    credit: "Turing (1949) and Floyd (1967)",
};
const RECURRENCE: Stage = Stage {
    name: "The endless run",
    credit: "Gupta et al. (2008)",
};

/// The answer in a sentence, and the place that it is about.
/// A variant that needs an invariant must not be handed in without it.
fn given(support: &Term) -> Text {
    match support.size() {
        _ if support.conjuncts().is_empty() => Text::new(),
        ..=16 => text![", given ", support],
        _ => text![", given an invariant"],
    }
}

pub(crate) fn summary(program: &Program, ending: &Ending) -> (Text, Option<Span>) {
    let loops = program.loops();
    match ending {
        Ending::Unknown(failure) => (failure.reason.clone(), failure.span),
        Ending::Never(endless) => {
            let each = loops[endless.argument().index];
            (never_ends(program, each, endless), Some(each.head))
        }
        Ending::Ends(ends) => {
            let place = |(each, variant): (&&Loop, &Vec<Term>)| {
                [
                    tuple(variant),
                    text![format!(" on line {}", each.head.line)],
                ]
                .concat()
            };
            let words = match ends.variants() {
                [] => text!["The program has no loop, so it ends."],
                [only] => [
                    text!["The loop ends: each turn lowers "],
                    tuple(only),
                    given(&ends.invariants()[0]),
                    text!["."],
                ]
                .concat(),
                all => {
                    let places = listed(loops.iter().zip(all).map(place).collect());
                    [
                        text!["Every loop ends: each turn lowers "],
                        places,
                        text!["."],
                    ]
                    .concat()
                }
            };
            (words, None)
        }
    }
}

/// The start of an endless run with the choices for many more turns.
pub(crate) fn continued(program: &Program, prover: &Prover, endless: &Endless) -> Start {
    let argument = endless.argument();
    let (habits, budget) = (argument.choices.clone(), Budget::new(STEPS_TO_TELL));
    let run = Runner::new(program, prover).run(&argument.start, habits, &budget);
    match run.start.choices.len() > argument.start.choices.len() {
        true => run.start,
        false => argument.start.clone(),
    }
}

/// Records the steps, and gives the judgements that were made: those of `written`, and for a
/// reader of steps those on every variant of a proof.
pub(super) fn record(
    session: &mut Session,
    ending: &Ending,
    written: Option<Vec<Judgement>>,
) -> Vec<Judgement> {
    let mut judgements = written.unwrap_or_default();
    if !session.trace.is_enabled() {
        return judgements;
    }
    session.trace.begin_stage(VARIANTS);
    match ending {
        Ending::Ends(ends) => judgements = record_variants(session, ends),
        Ending::Never(endless) => {
            record_requirements(session, judgements.clone());
            record_endless(session, endless);
        }
        Ending::Unknown(failure) => {
            record_requirements(session, judgements.clone());
            record_failure(session, "It is not known whether the program ends", failure);
        }
    }
    judgements
}

fn record_variants(session: &mut Session, ends: &Ends) -> Vec<Judgement> {
    let (program, budget) = (session.program, Budget::new(STEPS_TO_TELL));
    let remembering = descending(program, &[], Assertions::Ignored);
    let mut search = EndingSearch::new(session, &remembering);
    search.setting = Setting {
        assertions: ends.assertions(),
        base: ends.invariants().to_vec(),
        support: Vec::new(),
    };
    let variants = Vec::from_iter(ends.variants().iter().cloned().map(Some));
    let judgements = search.judge(&variants, &Budget::new(super::STEPS_TO_DECIDE));
    let mut runner = Runner::new(program, session.prover);
    let runs = Vec::from_iter((0..RUNS_TO_PICK_FROM).filter_map(|_| runner.next(&budget)));
    let watch = |variant: &Vec<Term>| Watch {
        variant: variant.clone(),
        ..Watch::default()
    };
    let watches = Vec::from_iter(ends.variants().iter().map(watch));
    for (each, variant) in program.loops().into_iter().zip(ends.variants()) {
        let telling = runs.iter().min_by_key(|run| {
            let turns = run
                .visits
                .iter()
                .filter(|(at, _)| *at == each.index)
                .count();
            (turns < 2, run.stall.is_some(), turns.abs_diff(TURNS_SHOWN))
        });
        let support = ends.invariants()[each.index].conjuncts();
        session.trace.position.loop_index = Some(each.index as u32);
        let run = telling.filter(|_| session.trace.is_enabled()).map(|run| {
            let visits = run.visits.len() + usize::from(run.stall.is_none());
            let start = start_within_cells(program, &run.start);
            session.shown(opening(program, &start, &watches, visits))
        });
        session.trace.record(|| Note {
            heading: format!(
                "{}Find something that falls",
                loop_label(program, each.index)
            ),
            explanation: idea(each, variant, &support),
            span: Some(each.variant.as_ref().map_or(each.head, |it| it.span)),
            picture: Picture::Variant(FoundVariant {
                components: variant.iter().map(formula).collect(),
                support: support.iter().map(formula).collect(),
                run,
            }),
        });
        let is_own = |it: &&Judgement| it.loop_index == Some(each.index as u32);
        record_requirements(session, judgements.iter().filter(is_own).cloned().collect());
    }
    if let Some(each) = program
        .loops()
        .into_iter()
        .find(|each| !changing(each).is_empty())
    {
        let name = &changing(each)[0];
        session.trace.position.loop_index = None;
        session.trace.record(|| Note {
            heading: "The whole proof that it ends".into(),
            explanation: text![
                "Each turn begins by remembering the variables, ",
                name,
                " as ",
                &remembered(name, each),
                ", and ends by asserting that the variant has fallen. The rest is a proof like any other, read from the bottom up."
            ],
            span: None,
            picture: Picture::Outline(ends.outline(program)),
        });
    }
    judgements
}

fn idea(each: &Loop, variant: &[Term], support: &[Term]) -> Text {
    let mut words = text![match each.variant {
        Some(_) => "The variant that is written is ",
        None =>
            "A loop ends if it has a variant: something that each turn lowers, and that cannot go on falling. Here it is ",
    }];
    words.extend(tuple(variant));
    words.extend(text!["."]);
    if variant.len() > 1 {
        words.extend(text![
            " Its components are compared as words are in a dictionary: the first that changes must fall, and those after it may then do anything."
        ]);
    }
    if !support.is_empty() {
        let invariant = Term::conjunction(support.iter().cloned());
        words.extend(text![
            " The proof relies on the invariant ",
            &invariant,
            ", which is proved like any other."
        ]);
        if let Some(name) = invariant.free_variables().into_iter().find(is_remembered) {
            words.extend(text![
                " In it, ",
                &name,
                " is the value at the start of the outer loop's turn."
            ]);
        }
    }
    words
}

fn record_endless(session: &mut Session, endless: &Endless) {
    let (program, argument) = (session.program, endless.argument());
    let each = program.loops()[argument.index];
    let set = &argument.invariants[each.index];
    let start = continued(program, session.prover, endless);
    let watches = vec![Watch::default(); argument.invariants.len()];
    session.trace.begin_stage(RECURRENCE);
    session.trace.position.loop_index = Some(each.index as u32);
    let visits = endless.visits() + TURNS_SHOWN;
    let mut run = session.shown(opening(program, &start, &watches, visits));
    run.rows.pop();
    run.summary = text!["The run goes on like this for ever."];
    let proof = match set.as_bool() {
        Some(_) => text![" That is proved for all states."],
        None => text![
            " No run can show that, so it is proved: from every state in which ",
            set,
            " holds, the guard is true, nothing leaves the loop, and a turn leads to another such state."
        ],
    };
    session.trace.record(|| Note {
        heading: "A run that never ends".into(),
        explanation: [never_ends(program, each, endless), proof].concat(),
        span: Some(each.head),
        picture: Picture::FailingRun(run),
    });
}

/// "The loop on line 2 never ends when the run starts with n = 1: `i` stays 0."
fn never_ends(program: &Program, each: &Loop, endless: &Endless) -> Text {
    let argument = endless.argument();
    let set = &argument.invariants[each.index];
    let is_visible = |name: &Name| each.visible.as_ref().is_none_or(|it| it.contains(name));
    let values = |names: Vec<Name>, state: &State| {
        let pair = |name: &Name| Some((name.to_string(), state.get(name)?.to_string()));
        Vec::from_iter(names.iter().filter(|it| is_visible(it)).filter_map(pair))
    };
    let started = values(inputs(program), &argument.start.inputs);
    let reached = values(set.free_variables(), endless.state());
    let when = match (&started[..], &reached[..]) {
        (_, [_, ..]) if !argument.start.choices.is_empty() => {
            format!(" once the run reaches it with {}", assignments(&reached))
        }
        ([], _) => String::new(),
        _ => format!(" when the run starts with {}", assignments(&started)),
    };
    let mut words = text![format!(
        "The loop on line {} never ends{when}",
        each.head.line
    )];
    let choice = |(name, value): (&Name, &Term)| {
        // A reader's own variable has a name that the user never wrote.
        let mut line = None;
        each.body.visit(&mut |statement| {
            if statement.target() == Some(name) && name.as_str().contains('.') {
                line = Some(statement.span.line);
            }
        });
        match line {
            Some(line) => text![value, format!(" on line {line}")],
            None => text![name, " as ", value],
        }
    };
    if !argument.choices.is_empty() {
        words.extend(text![", if every turn chooses "]);
        words.extend(listed(argument.choices.iter().map(choice).collect()));
    }
    let has_moved = |pair: &(String, String)| started.iter().any(|it| it.0 == pair.0 && it != pair);
    let colon = if reached.iter().any(has_moved) {
        ": after a while "
    } else {
        ": "
    };
    [words, text![colon], cause(program, each, set), text!["."]].concat()
}

/// What the set says, leaving out the values of the guard's variables that nothing ever assigns.
fn cause(program: &Program, each: &Loop, set: &Term) -> Text {
    let changing = program.body.assigned();
    let mut conjuncts = set.conjuncts();
    let has_exit = each
        .body
        .contains(|kind| matches!(kind, StatementKind::Leave(_)));
    if each.guard.as_bool() == Some(true) && !has_exit {
        conjuncts.clear();
    }
    if set.mentions_any(&changing) {
        let guarded = each.guard.free_variables();

        conjuncts.retain(|it| it.mentions_any(&changing) || !it.mentions_any(&guarded));
    }
    let told = |conjunct: &Term| match conjunct.view() {
        (Head::Op(Op::Eq), [variable, value])
            if variable.as_var().is_some()
                && let Some(value) = value.as_integer() =>
        {
            text![variable, format!(" stays {value}")]
        }
        (Head::Not, [operand]) => text![operand, " stays false"],
        _ => text![conjunct, " stays true"],
    };
    match conjuncts.is_empty() {
        true => text!["its guard is always true, and nothing leaves it"],
        false if set.size() > LARGEST_CAUSE => {
            text!["it stays among states in which its guard is true"]
        }
        false => listed(conjuncts.iter().map(told).collect()),
    }
}

pub(super) fn no_variant(each: &Loop) -> Box<Failure> {
    let reason = text![format!(
        "It is not known whether the loop on line {} ends: neither a variant nor an endless run was found.",
        each.head.line
    )];
    let mut failure = Failure::new(reason, Some(each.head));
    failure.details.tried = vec![
        text!["Variants from the loop's tests, and linear ones, in tuples and in phases."],
        text!["Runs on small inputs, for one that stays in a set of states."],
    ];
    failure.details.suggestion = Some(text![
        "If you know a variant, write it in the loop, with the invariant that it needs."
    ]);
    failure
}

/// Each loop has a variant, but something on which they rest was not proved.
pub(super) fn unproved(program: &Program, open: Option<&Finding>) -> Box<Failure> {
    let opening =
        text!["Each loop has a variant, but the proof that the program ends is not complete. "];
    let mut failure = match open {
        Some(open) => Failure::open(program, Vec::new(), open),
        None => Failure::new(text!["It ran out of steps."], None),
    };
    failure.reason.splice(..0, opening);
    failure
}

/// `n - i`, or `(m - i, n - j)`.
pub(super) fn tuple(variant: &[Term]) -> Text {
    let parts = Vec::from_iter(variant.iter().map(|term| text![term])).join(&Fragment::from(", "));
    match variant {
        [_] => parts,
        _ => [text!["("], parts, text![")"]].concat(),
    }
}

/// "A, B and C".
fn listed(mut items: Vec<Text>) -> Text {
    let last = items.pop().unwrap_or_default();
    match items.is_empty() {
        true => last,
        false => [items.join(&Fragment::from(", ")), text![" and "], last].concat(),
    }
}
