//! The chain `0 <= lo <= i <= hi <= len a` that opens an invariant about an array.

use super::arrays::reads;
use super::limits::STEPS_PER_TRIAL;
use super::narration;
use super::pool::{Candidate, Id, Origin, Source};
use super::state::SearchState;
use crate::budget::Budget;
use crate::checker::{self, Proved};
use crate::methods::Session;
use crate::methods::shapes::as_comparison;
use crate::prelude::*;
use crate::prover::Effort;
use crate::report::text;
use crate::term::Term;

/// The links of a chain that may prove false before the chain is given up.
const MOST_BANNED: usize = 3;

/// Has the checker judge the needed candidates, with the bounds first. Where it can be proved,
/// the whole chain is given, since a range makes sense only if it lies in the array.
pub(super) fn conclude(
    session: &mut Session,
    search: &SearchState,
    needed: &Set<Id>,
    budget: &Budget,
) -> Option<Proved> {
    let worded = |banned: Option<&[Term]>| {
        let loops = 0..search.facts.loops.len();
        Vec::from_iter(loops.map(|index| invariant(session, search, needed, index, banned, budget)))
    };
    let check = |version: &[Term], steps: u64| {
        let (invariants, effort) = (session.with_written(version), search.oracle.effort);
        checker::check(
            session.program,
            &invariants,
            session.prover,
            effort,
            &budget.share(steps),
        )
    };
    let (plain, mut banned) = (worded(None), Vec::new());
    let (version, proved) = loop {
        let chained = worded(Some(&banned));
        match check(&chained, budget.left() / 2).map_err(|finding| finding.failure) {
            Ok(proved) => break (chained, proved),
            Err(Some((link, _)))
                if !reads(&link) && !banned.contains(&link) && banned.len() < MOST_BANNED =>
            {
                banned.push(link)
            }
            Err(_) => break (plain.clone(), check(&plain, budget.left()).ok()?),
        }
    };
    narration::rewrites(
        session,
        "Say where the indices lie",
        &plain,
        &version,
        |_, after| {
            text![
                "A part of an array is well defined only if its ends lie in the array and in order, so we say that first: ",
                after,
                "."
            ]
        },
    );
    Some(proved)
}

fn invariant(
    session: &Session,
    search: &SearchState,
    needed: &Set<Id>,
    index: usize,
    banned: Option<&[Term]>,
    budget: &Budget,
) -> Term {
    let may_chain = banned.is_some();
    let each = search.facts.loops[index].each;
    let follows = |known: &[Term], bound: &Term| {
        let share = budget.share(STEPS_PER_TRIAL);
        session.prover.proves(known, bound, Effort::Linear, &share)
    };
    let mut own = Vec::from_iter(needed.iter().map(|&id| &search.pool[id]));
    own.retain(|candidate| candidate.loop_index == index);
    own.arrange_by(|candidate| place(candidate));
    let mut own = Vec::from_iter(own.into_iter().map(|candidate| candidate.term.clone()));
    for name in search.facts.loops[index]
        .variables()
        .filter(|name| may_chain && name.sort().is_array())
    {
        let [present, former] = [name, &name.old()].map(|it| Term::length(Term::var(it)));
        let same = [present.equals(&former), former.equals(&present)];
        if own.iter().any(|it| it.mentions(&name.old()))
            && search.holds_in_samples(index, &same[0], budget)
        {
            for conjunct in own.iter_mut().filter(|it| !same.contains(it)) {
                *conjunct = conjunct.replace(|part| (*part == former).then(|| present.clone()));
            }
        }
    }

    let mut known = each.given.clone();
    known.extend(
        each.invariant
            .iter()
            .flat_map(|it| it.term.conjuncts())
            .filter(|it| !reads(it)),
    );
    let here = &search.facts.loops[index];
    let stays = |fact: &&Term| {
        !reads(fact)
            && !fact
                .free_variables()
                .iter()
                .any(|name| name.sort().is_number() && here.moving.contains(name))
            && (!here.moves(fact) || search.holds_in_samples(index, fact, budget))
    };
    known.extend(here.assumed.iter().filter(stays).cloned());
    let said = known.len();
    let is_used = |link: &Term| {
        let moving = search.facts.loops[index]
            .moving
            .iter()
            .filter(|name| name.sort().is_number());
        let mut ends = moving.filter(|name| link.mentions(name));
        ends.all(|name| own.iter().any(|it| it.mentions(name)))
    };
    for link in search
        .pool
        .candidates
        .iter()
        .filter(|_| may_chain && each.invariant.is_none())
    {
        let is_link =
            matches!(link.origin, Origin::Array(Source::Link)) && link.loop_index == index;
        if is_link
            && is_used(&link.term)
            && banned.is_some_and(|it| !it.contains(&link.term))
            && search.holds_in_samples(index, &link.term, budget)
            && !follows(&known[..said], &link.term)
        {
            known.push(link.term.clone());
        }
    }
    let is_spare =
        |it: &Term| may_chain && !reads(it) && as_comparison(it).is_some() && follows(&known, it);
    let rest = Vec::from_iter(own.iter().filter(|it| !is_spare(it)).cloned());
    Term::conjunction(known.drain(said..).chain(rest))
}

/// Facts about the indices come first, then those about entries, and a permutation last.
fn place(candidate: &Candidate) -> u8 {
    let term = &candidate.term;
    match candidate.origin {
        Origin::Array(Source::Link) => 0,
        _ if !reads(term) => 1,
        Origin::Array(Source::Sorted) => 2,
        Origin::Array(Source::Untouched) => 4,
        _ if *term.head() == crate::term::Head::Permutation => 5,
        _ => 3,
    }
}
