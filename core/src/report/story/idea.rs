//! The opening of a story: the steps of the route, gathered into a few topics.

use super::Point;
use super::lines::{Topic, line, unpadded};
use crate::prelude::*;
use crate::report::{Derivation, Fate, Formula, Picture, Step, text};

/// A shorter route is its own summary.
const SHORTEST_ROUTE: usize = 4;
const MOST_POINTS: usize = 7;
/// After this many lines, the requirements share one.
const MOST_BEFORE_PROOF: usize = 2;

pub(super) fn of(derivation: &Derivation, route: &[usize]) -> Vec<Point> {
    if route.len() < SHORTEST_ROUTE {
        return Vec::new();
    }
    let is_true = |it: &Formula| it.0.as_bool() == Some(true);
    let invariants = &derivation.invariants;
    let is_unsought = matches!(derivation.steps[0].picture, Picture::Requirement(_));
    if is_unsought && !invariants.is_empty() && invariants.iter().flatten().all(is_true) {
        return vec![Point {
            title: "No invariant is needed".into(),
            text: text![
                "Whatever the program claims follows from its tests and statements alone. To see one found, say what the loop should achieve."
            ],
            step: route[0] as u32,
        }];
    }
    let has_several = |part: fn(&Step) -> Option<u32>| {
        distinct(route.iter().filter_map(|&it| part(&derivation.steps[it]))).len() > 1
    };
    let (searches, loops) = (has_several(|it| it.search), has_several(|it| it.loop_index));
    let mut chapters: Vec<(Topic, usize, Vec<&Step>)> = Vec::new();
    for &place in route {
        let step = &derivation.steps[place];
        let is_finding = |it: &&(Topic, _, _)| !matches!(it.0, Topic::Requirement(_));
        let is_long = chapters.iter().filter(is_finding).count() > MOST_BEFORE_PROOF;
        let topic = match (topic(step, chapters.is_empty()), step.search) {
            (_, Some(search)) if searches => Topic::Search(search),
            (Some(Topic::Requirement(_)), _) if is_long || loops => Topic::Requirements,
            // The outline only gathers what the lines before it have said.
            (Some(Topic::Outline), _) if chapters.len() > MOST_BEFORE_PROOF + 2 => continue,
            (Some(topic), _) => topic,
            (None, _) => continue,
        };
        match chapters.iter_mut().find(|chapter| chapter.0 == topic) {
            Some((_, _, steps)) => steps.push(step),
            None => chapters.push((topic, place, vec![step])),
        }
    }
    if chapters.len() > MOST_POINTS {
        chapters.drain(MOST_POINTS - 2..chapters.len() - 2);
    }
    let is_chosen = chapters.iter().any(|it| it.0 == Topic::Choosing);
    let point = |(topic, place, steps): &(Topic, usize, Vec<&Step>)| {
        let (title, text) = line(derivation, *topic, steps, is_chosen);
        let step = *place as u32;
        Point { title, text, step }
    };
    chapters.iter().map(point).collect()
}

/// Rewording an invariant that has been found is no part of the idea.
fn topic(step: &Step, is_first: bool) -> Option<Topic<'_>> {
    let is_early = step.approximation == Some(1);
    Some(match &step.picture {
        Picture::Exit(_) => Topic::Start,
        Picture::Simplification(_) if is_early => Topic::Start,
        Picture::Rewrite(_) if is_early && is_first => Topic::Start,
        Picture::Rewrite(it) if is_early && unpadded(&it.after.0) != it.after.0 => return None,
        Picture::Rewrite(_) if is_early => Topic::Preparing,
        Picture::Rewrite(_) if step.approximation.is_some() => Topic::Turning,
        Picture::Rewrite(_) if !is_first => return None,
        Picture::Wlp(_) | Picture::Simplification(_) | Picture::Embedding(_) => Topic::Turning,
        Picture::Generalisation(_) | Picture::Renaming(_) => Topic::Generalising,
        Picture::Definition(_) | Picture::ClosedForm(_) => Topic::Solving,
        Picture::Distillation(it) if it.gist.is_empty() => return None,
        Picture::Iteration(_) => Topic::Iterating,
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
