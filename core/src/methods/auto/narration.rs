//! The steps that show the search. Nothing here bears on its outcome.

use super::facts::LoopFacts;
use super::pool::Id;
use super::rounds::Round;
use super::selection::{Event, Obstacle};
use super::state::SearchState;
use crate::checker::assignments;
use crate::eval::State;
use crate::hoare::Target;
use crate::methods::Session;
use crate::prelude::*;
use crate::report::{
    Candidate, Candidates, Fate, Note, Picture, Rewrite, Stage, Table, Text, formula, text,
};
use crate::term::{Name, Term};
use core::ops::Range;

const MOST_ROWS: usize = 12;
const MOST_SAMPLES: usize = 8;
/// Steps that are about one loop are recorded for this many loops at most.
const MOST_LOOPS: usize = 6;

const SELECTING: Stage = Stage {
    name: "Choosing among the candidates",
    credit: "Flanagan and Leino (2001) and Loopstill",
};
const PRESENTING: Stage = Stage {
    name: "Tidying the invariant",
    credit: "Loopstill",
};

/// One step for each loop that has new candidates.
pub(super) fn proposals(
    session: &mut Session,
    search: &SearchState,
    round: Round,
    fresh: &Range<Id>,
) {
    let is_first = matches!(round, Round::Recurrences | Round::Ranges);
    session.trace.begin_stage(round.stage());
    if !session.trace.is_enabled() {
        return;
    }
    let loops = &search.facts.loops;
    for here in loops.iter().take(MOST_LOOPS) {
        let index = here.each.index;
        let ids: Vec<Id> = search.pool.ranked[index]
            .iter()
            .copied()
            .filter(|id| fresh.contains(id))
            .collect();
        if ids.is_empty() && !is_first {
            continue;
        }
        let states = &search.samples.real[index];
        let evidence = match (ids.len(), states.len()) {
            (_, 0) => {
                " No sample run reached this loop, so only the prover can weed the guesses.".into()
            }
            (0, _) => {
                " No such guess holds in all the states that sample runs reached here.".into()
            }
            (found, states) => format!(
                " Sample runs reached the loop's head in {}, and {} in all of them. That is evidence, not proof.",
                count(states, "state", "different states"),
                count(found, "guess holds", "guesses hold"),
            ),
        };
        let rows = ids.iter().map(|&id| {
            row(
                search,
                id,
                Fate::Proposed,
                search.pool[id].origin.describe(),
            )
        });
        let shows_samples = is_first || matches!(round, Round::Polynomials | Round::ExtraTerms);
        let samples = (shows_samples && !states.is_empty()).then(|| table(here, states));
        session.trace.position.loop_index = Some(index as u32);
        session.trace.record(|| Note {
            heading: on_line(here, loops.len(), round.heading()),
            explanation: text![round.idea(), evidence],
            span: Some(here.each.head),
            picture: picture(samples, rows, ids.len()),
        });
    }
    session.trace.position.loop_index = None;
}

/// Which candidates were taken in and dropped, and how that ended.
pub(super) fn selection(session: &mut Session, search: &SearchState, obstacle: Option<&Obstacle>) {
    if obstacle.is_none() {
        session.trace.begin_stage(SELECTING);
    }
    if !session.trace.is_enabled() {
        return;
    }
    let latest: Map<Id, &Event> = search
        .events
        .iter()
        .map(|event| (event.candidate(), event))
        .collect();
    let mut events: Vec<&Event> = distinct(search.events.iter().map(Event::candidate))
        .iter()
        .map(|id| latest[id])
        .collect();
    events.arrange_by(|event| matches!(event, Event::Dropped(..)));
    let rows = events.iter().map(|event| match event {
        Event::Chosen(id, need) => {
            let fate = if obstacle.is_none() {
                Fate::Kept
            } else {
                Fate::Proposed
            };
            row(search, *id, fate, why_chosen(search, *id, need))
        }
        Event::Dropped(id, why) => row(search, *id, Fate::Dropped, why_dropped(search, *id, why)),
    });
    let (heading, explanation) = match obstacle {
        None if events.is_empty() => (
            "No candidate is needed",
            text!["What is asked for follows without any of them."],
        ),
        None => (
            "Keep the candidates that make a proof",
            text![
                "We start with none. Whenever the prover finds a state that breaks a requirement, a candidate that rules \
                 that state out is taken in, and must then be proved itself. With these, no such state is left."
            ],
        ),
        Some(obstacle) => ("These are not enough", shortfall(search, obstacle)),
    };
    session.trace.record(|| Note {
        heading: heading.into(),
        explanation,
        span: obstacle.map(|obstacle| search.facts.clauses[obstacle.clause].obligation.span),
        picture: picture(None, rows, events.len()),
    });
    if obstacle.is_some() {
        session.trace.mark_dead_end();
    }
}

pub(super) fn minimisation(
    session: &mut Session,
    search: &SearchState,
    chosen: &Set<Id>,
    needed: &Set<Id>,
) {
    if chosen == needed {
        return;
    }
    session.trace.begin_stage(PRESENTING);
    session.trace.record(|| {
        let kept = needed.iter().map(|&id| row(search, id, Fate::Kept, text!["No proof was found without it."]));
        let spare = chosen.difference(needed).map(|&id| row(search, id, Fate::Dropped, text!["True, but not needed."]));
        Note {
            heading: "Drop what the proof does not need".into(),
            explanation: text!["Each conjunct is left out in turn. If every requirement can still be proved, it stays out."],
            span: None,
            picture: picture(None, kept.chain(spare), chosen.len()),
        }
    });
}

pub(super) fn rewriting(session: &mut Session, plain: &[Term], worded: &[Term]) {
    let differs = |(plain, worded): &(&Term, &Term)| {
        let swapped =
            |conjunct: &Term| conjunct.with_args(conjunct.args().iter().rev().cloned().collect());
        plain
            .conjuncts()
            .iter()
            .zip(worded.conjuncts())
            .any(|(old, new)| *old != new && swapped(old) != new)
    };
    if plain.iter().zip(worded).any(|pair| differs(&pair)) {
        rewrites(
            session,
            "Write it as a textbook would",
            plain,
            worded,
            |_, after| {
                text![
                    "The equations came out multiplied out. Factored, with what the loop computes on the left, they read ",
                    after,
                    "."
                ]
            },
        );
    }
}

pub(super) fn replacement(session: &mut Session, before: &[Term], after: &[Term]) {
    rewrites(
        session,
        "A simpler invariant",
        before,
        after,
        |before, after| {
            text![
                before,
                " makes a proof, but is not what a person would write. Sample runs suggest ",
                after,
                ", which makes one too."
            ]
        },
    );
}

/// One step for each loop whose invariant has changed.
pub(crate) fn rewrites(
    session: &mut Session,
    heading: &str,
    before: &[Term],
    after: &[Term],
    explain: impl Fn(&Term, &Term) -> Text,
) {
    let loops = session.program.loops();
    for (each, (before, after)) in loops
        .iter()
        .zip(before.iter().zip(after))
        .filter(|(_, (old, new))| old != new)
    {
        if session.trace.retract(each.index, before, after) {
            continue;
        }
        if session.trace.position.stage != PRESENTING {
            session.trace.begin_stage(PRESENTING);
        }
        session.trace.position.loop_index = Some(each.index as u32);
        session.trace.record(|| Note {
            heading: heading.into(),
            explanation: explain(before, after),
            span: Some(each.head),
            picture: Picture::Rewrite(Rewrite {
                before: formula(before),
                after: formula(after),
            }),
        });
    }
}

fn shortfall(search: &SearchState, obstacle: &Obstacle) -> Text {
    let place = place(search, obstacle);
    match obstacle
        .counterexample
        .as_ref()
        .and_then(|found| found.heads.last())
    {
        Some((index, state)) => text![
            format!(
                "No candidate that is left rules out {} at the loop's head, and from there ",
                values(&search.facts.loops[*index], state)
            ),
            &obstacle.goal,
            format!(" is false {place}."),
        ],
        None => text![
            "With these candidates the prover could not show that ",
            &obstacle.goal,
            format!(" holds {place}.")
        ],
    }
}

fn why_chosen(search: &SearchState, id: Id, need: &Obstacle) -> Text {
    let index = search.pool[id].loop_index;
    let place = place(search, need);
    match need
        .counterexample
        .iter()
        .flat_map(|found| &found.heads)
        .find(|(other, _)| *other == index)
    {
        Some((_, state)) => text![
            format!(
                "Rules out {}, which makes ",
                values(&search.facts.loops[index], state)
            ),
            &need.goal,
            format!(" false {place}."),
        ],
        None => text!["Helps to prove ", &need.goal, format!(" {place}.")],
    }
}

fn why_dropped(search: &SearchState, id: Id, why: &Obstacle) -> Text {
    let place = place(search, why);
    match &why.counterexample {
        Some(found) => {
            let here = &search.facts.loops[search.pool[id].loop_index];
            text![format!(
                "It can be false {place}, with {}.",
                values(here, &found.end)
            )]
        }
        None => text![format!("It could not be proved {place}.")],
    }
}

fn place(search: &SearchState, obstacle: &Obstacle) -> String {
    let facts = search.facts;
    let obligation = &facts.clauses[obstacle.clause].obligation;
    let the_loop = |index: usize| match facts.loops.len() {
        1 => "the loop".into(),
        _ => format!("the loop on line {}", facts.loops[index].each.head.line),
    };
    match obligation.target {
        Target::Entry(index) => format!("on entry to {}", the_loop(index)),
        Target::Preservation(index) => format!("after a turn of {}", the_loop(index)),
        Target::Assertion if obligation.span == facts.program.postcondition.span => {
            "at the end".into()
        }
        Target::Assertion => format!("on line {}", obligation.span.line),
    }
}

fn values(here: &LoopFacts, state: &State) -> String {
    let value = |name: &Name| Some((name.to_string(), number(state, name)?));
    assignments(
        &here
            .variables()
            .take(MOST_SAMPLES)
            .filter_map(value)
            .collect::<Vec<_>>(),
    )
}

fn number(state: &State, name: &Name) -> Option<String> {
    let digits = state.get(name)?.to_string();
    Some(if name.sort().is_number() && digits.len() > 12 {
        format!("{}… ({} digits)", &digits[..4], digits.len())
    } else {
        digits
    })
}

/// The run with the most states among the first few, so that a reader can follow the turns.
fn table(here: &LoopFacts, states: &[State]) -> Table {
    let names: Vec<&Name> = here
        .fixed
        .iter()
        .take(4)
        .chain(here.moving.iter().take(6))
        .collect();
    let runs =
        states.chunk_by(|first, second| here.fixed.iter().all(|name| first[name] == second[name]));
    let mut runs: Vec<&[State]> = runs.take(MOST_SAMPLES).collect();
    runs.arrange_by(|run| core::cmp::Reverse(run.len()));
    let row = |state: &State| {
        names
            .iter()
            .filter_map(|name| number(state, name).map(Into::into))
            .collect()
    };
    Table {
        headings: names.iter().map(|&name| name.into()).collect(),
        rows: runs
            .into_iter()
            .flatten()
            .take(MOST_SAMPLES)
            .map(row)
            .collect(),
    }
}

fn row(search: &SearchState, id: Id, fate: Fate, note: Text) -> Candidate {
    let candidate = &search.pool[id];
    let line = search.facts.loops[candidate.loop_index].each.head.line;
    Candidate {
        line,
        formula: formula(&candidate.term),
        fate,
        note,
    }
}

fn picture(samples: Option<Table>, rows: impl Iterator<Item = Candidate>, total: usize) -> Picture {
    let omitted = total.saturating_sub(MOST_ROWS) as u32;
    Picture::Candidates(Candidates {
        samples,
        rows: rows.take(MOST_ROWS).collect(),
        omitted,
    })
}

fn on_line(here: &LoopFacts, loops: usize, heading: &str) -> String {
    if loops > 1 {
        format!("Line {}. {heading}", here.each.head.line)
    } else {
        heading.into()
    }
}

fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
