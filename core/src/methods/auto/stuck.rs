//! Says why no proof was found, what came closest, and what the user could do.

use super::rounds::Round;
use super::survey::Site;
use super::textbook;
use super::workshop::Workshop;
use crate::budget::Budget;
use crate::checker::{self, Proved, judgements};
use crate::methods::{Failure, Session};
use crate::notation::ascii;
use crate::prelude::*;
use crate::report::{Edit, Requirement, Status, Text, formula, text};
use crate::term::{Head, Name, Op, Term};

const STEPS_TO_EXAMINE: u64 = 800_000;

/// No invariant can help once a sample run breaks an assertion or a written invariant.
pub(super) fn hopeless(workshop: &Workshop, budget: &Budget) -> Option<Box<Failure>> {
    let written = workshop.survey.sites.iter().find_map(|site| {
        let written = site.each.invariant.as_ref()?;
        let mut states = workshop.samples.real[site.each.index].iter().rev().take(24);
        states
            .any(|state| workshop.evaluator.holds(&written.term, state, budget) == Some(false))
            .then_some(written)
    });
    let broken = workshop.samples.violated.or(written)?;
    let reason = text![
        "In a sample run ",
        &broken.term,
        format!(
            " on line {} was false, so no proof can exist.",
            broken.span.line
        )
    ];
    Some(Failure::new(reason, Some(broken.span)))
}

/// Has the checker judge the best that was found. That seldom gives a proof, and otherwise shows what is missing.
pub(super) fn conclude(
    session: &Session,
    workshop: &mut Workshop,
    tried: &[Round],
    budget: &Budget,
) -> Result<Proved, Box<Failure>> {
    let (program, sites) = (session.program, &workshop.survey.sites);
    let nearest = workshop.nearest.take().filter(|ids| !ids.is_empty());
    let is_doubt = nearest.is_some();
    let ids = nearest.unwrap_or_else(|| workshop.provable(&budget.share(budget.left() / 4)));
    let found = workshop.invariants(&ids, |candidate| {
        textbook::forms(candidate, &sites[candidate.loop_index]).balanced
    });
    let best = session.with_written(&found);

    let share = budget.share((budget.left() / 2).min(STEPS_TO_EXAMINE));
    let examination = match checker::examine(program, &best, session.prover, &share) {
        Ok(proved) => return Ok(proved),
        Err(examination) => examination,
    };
    let unproved = examination
        .findings()
        .iter()
        .find(|finding| finding.failure.is_some());
    let unproved = unproved.expect("an examination that proves nothing has a failure");
    let mut failure = Failure::open(program, best.clone(), unproved);
    let open = judgements(program, &examination)
        .into_iter()
        .find(|judgement| judgement.status != Status::Proved);
    let site = open
        .as_ref()
        .and_then(|open| open.loop_index)
        .map_or(sites.last(), |index| sites.get(index as usize));
    let details = &mut failure.details;
    details.tried = distinct(tried.iter().map(|round| round.subject()))
        .into_iter()
        .map(sentence)
        .collect();
    if let Some(site) = site {
        let invariant = &best[site.each.index];
        let is_undecided = is_doubt
            && open
                .as_ref()
                .is_none_or(|open| open.status == Status::Unknown);
        // One that is merely too weak is a good start; one that the loop breaks is not.
        let is_kept = (open.as_ref()).is_none_or(|open| {
            open.status == Status::Unknown || open.requirement == Requirement::Exit
        });
        details.best = Some(formula(invariant));
        details.suggestion = Some(suggestion(workshop, site, invariant, is_undecided));
        details.edit = (site.each.invariant.is_none()
            && is_kept
            && !invariant.conjuncts().is_empty())
        .then(|| Edit {
            label: "Write this invariant into the loop".into(),
            span: site.each.head,
            replacement: format!(
                "WHILE {} DO {{ {} }}",
                ascii(&site.each.guard),
                ascii(invariant)
            ),
        });
    }
    details.open = open;
    failure.best = Some(best);
    Err(failure)
}

fn sentence(subject: &str) -> Text {
    text![format!(
        "{}{}.",
        subject[..1].to_ascii_uppercase(),
        &subject[1..]
    )]
}

fn suggestion(workshop: &Workshop, site: &Site, invariant: &Term, is_undecided: bool) -> Text {
    let (index, line) = (site.each.index, site.each.head.line);
    if is_undecided {
        return text![
            "The invariant ",
            invariant,
            " held in every sample state, and may well be right: the prover found neither a proof nor a counterexample. \
             Try adding the fact that your own proof would use, as a conjunct of the invariant or as an assertion in the body."
        ];
    }
    if workshop.samples.real[index].is_empty() {
        return text![format!(
            "No sample run reached the loop on line {line}. Write its invariant in braces after DO."
        )];
    }
    let is_described = |name: &Name| {
        let mut conjuncts = invariant.conjuncts().into_iter();
        conjuncts.any(|it| it.head() == &Head::Op(Op::Eq) && it.mentions(name))
    };
    let is_asked_for = |name: &Name| site.wishes.iter().any(|wish| wish.mentions(name));
    let is_loose = |name: &&Name| {
        is_asked_for(name) && !is_described(name) && site.recurrences[*name].stride().is_none()
    };
    match site.moving.iter().find(is_loose) {
        Some(name) => text![
            "Nothing was found that says what ",
            name,
            format!(
                " holds after each turn of the loop on line {line}. Write that in braces after DO, with a WHERE function if \
                     it has no closed form. Bounds and other simple facts will be added for you."
            )
        ],
        None => text![format!(
            "Write what you know of the loop on line {line} in braces after DO; it need not be complete. \
             Check also that the precondition says all that the program relies on."
        )],
    }
}
