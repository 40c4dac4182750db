//! Which steps are off the route, and the line that stands for each stretch of them.

use super::{Aside, AsideKind};
use crate::prelude::*;
use crate::report::{Derivation, Picture, Step, text};

/// A longer route shows only the first pass through each body statement by statement.
const LONGEST_IN_FULL: usize = 28;

/// By step: why it is folded, with a number that tells neighbouring asides of one kind apart.
type Folds = [Option<(AsideKind, usize)>];

pub(super) fn of(derivation: &Derivation) -> Vec<Aside> {
    let steps = &derivation.steps;
    let mut folds = vec![None; steps.len()];
    fold_dead_ends(steps, &mut folds);
    fold_repeated_searches(derivation, &mut folds);
    for (step, fold) in steps.iter().zip(&mut folds) {
        if matches!(&step.picture, Picture::Wlp(wlp) if wlp.is_idle) {
            fold.get_or_insert((AsideKind::Idle, 0));
        }
    }
    if folds.iter().filter(|fold| fold.is_none()).count() > LONGEST_IN_FULL {
        fold_later_passes(steps, &mut folds);
    }
    if let Some(last) = folds.last_mut() {
        *last = None;
    }

    let mut asides = Vec::new();
    let mut first = 0;
    for stretch in folds.chunk_by(|one, other| one == other) {
        if let Some((kind, _)) = stretch[0] {
            asides.push(aside(derivation, kind, first, first + stretch.len() - 1));
        }
        first += stretch.len();
    }
    asides
}

/// A dead end takes with it all that was done since the one before.
fn fold_dead_ends(steps: &[Step], folds: &mut Folds) {
    let mut first = 0;
    for (last, step) in steps.iter().enumerate() {
        if step.is_dead_end {
            folds[first..=last].fill(Some(match step.picture {
                Picture::Candidates(_) => (AsideKind::Guesses, 0),
                _ => (AsideKind::Attempt, last),
            }));
            first = last + 1;
        }
    }
}

/// Of the searches for one loop, the last is the one that gives its invariant.
fn fold_repeated_searches(derivation: &Derivation, folds: &mut Folds) {
    let Derivation {
        steps, searches, ..
    } = derivation;
    let mut extents: Vec<Option<(usize, usize)>> = vec![None; searches.len()];
    for (place, step) in steps.iter().enumerate() {
        let mut inside = step.search.filter(|_| folds[place].is_none());
        while let Some(search) = inside {
            extents[search as usize].get_or_insert((place, place)).1 = place;
            inside = searches[search as usize].parent;
        }
    }
    // A search begins after those around it, so going backwards an outer fold covers an inner one.
    let mut told = Vec::new();
    for (search, extent) in searches.iter().zip(extents).rev() {
        let Some((first, last)) = extent else {
            continue;
        };
        let subject = (search.loop_index, search.stage);
        if told.contains(&subject) {
            folds[first..=last].fill(Some((AsideKind::Search, search.loop_index as usize)));
        }
        told.push(subject);
    }
}

/// The step that ends a pass begins by stating its result, so nothing is lost with the pass.
fn fold_later_passes(steps: &[Step], folds: &mut Folds) {
    let mut first_passes = Map::new();
    for (place, step) in steps.iter().enumerate() {
        let is_open = matches!(folds[place], None | Some((AsideKind::Idle, _)));
        if let (true, Picture::Wlp(_), Some(search)) = (is_open, &step.picture, step.search) {
            if !first_passes.contains_key(&search) {
                first_passes.insert(search, step.approximation);
            }
            if first_passes[&search] != step.approximation {
                let is_inner = |fold: &&mut _| matches!(fold, Some((AsideKind::Search, _)));
                for fold in folds[..place].iter_mut().rev().take_while(is_inner) {
                    *fold = Some((AsideKind::Pass, 0));
                }
                folds[place] = Some((AsideKind::Pass, 0));
            }
        }
    }
}

fn aside(derivation: &Derivation, kind: AsideKind, first: usize, last: usize) -> Aside {
    let (steps, closing) = (&derivation.steps[first..=last], &derivation.steps[last]);
    let (title, summary) = match kind {
        AsideKind::Attempt => (closing.heading.clone(), closing.explanation.clone()),
        AsideKind::Guesses => {
            let rounds = distinct(steps.iter().map(|step| step.stage.name));
            let tried = format!("Tried: {}.", rounds.join("; ").to_lowercase());
            ("Guesses that are not enough".into(), text![tried])
        }
        AsideKind::Search => {
            let search = steps[0].search.unwrap_or_default();
            let line = derivation.searches[search as usize].line;
            (
                format!("A search of the loop on line {line}"),
                text!["The last search of that loop is told in full."],
            )
        }
        AsideKind::Pass => (
            "Back through the body again".into(),
            text!["The moves are those of the first pass."],
        ),
        AsideKind::Idle => (
            match steps {
                [only] => only.heading.clone(),
                _ => format!("Back through {} statements", steps.len()),
            },
            text!["The assertion passes unchanged."],
        ),
    };
    Aside {
        kind,
        title,
        summary,
        first: first as u32,
        last: last as u32,
    }
}
