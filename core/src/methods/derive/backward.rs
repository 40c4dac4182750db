//! The backward pass on one loop: keep what the body keeps, generalise what grows, and solve for it.

use super::Deriving;
use super::course::Course;
use super::equations::divides;
use super::facts::{Fact, Origin};
use super::findings::{Backwards, Growing, Kept};
use super::goals::Goal;
use super::scene::{Reply, Scene};
use super::search::Search;
use crate::methods::shapes::is_linear;
use crate::prelude::*;
use crate::term::{Name, Substitution, Term};

impl Deriving<'_> {
    /// `below` must hold when the guard fails, and `within` at the head for the body's sake. Gives
    /// a claim that the invariant is known not to establish, if there is one.
    pub(super) fn search_backwards(
        &mut self,
        index: usize,
        below: &[Goal],
        within: &[Goal],
    ) -> Option<Term> {
        let mut scene = self.scene(index);
        let course = scene.course;
        let ended = course.each.guard.negated();
        let mut goals = self.inherited(course);
        if ended.as_bool() != Some(false) {
            goals.extend(below.iter().map(|goal| (goal.clone(), Some(&ended))));
        }
        goals.extend(within.iter().map(|goal| (goal.clone(), None)));
        let kept = scene.keep(&mut goals);

        // With a second way to end, the counter need not tell how far the loop has to go.
        let counter = course.counters().pop().filter(|_| course.guards.len() == 1);
        let mut growing =
            Vec::from_iter(counter.map(|counter| Growing::counting(course, &counter)));
        for (number, (goal, _)) in (1..).zip(&goals) {
            // Of a plain quotient or remainder, the forward pass may well say the same without dividing.
            let is_plain = |side: &Term| divides(side) && side.args().iter().all(is_linear);
            if course.forwards.is_some() || !goal.claim.args().iter().any(is_plain) {
                growing.extend(Growing::of(course, &goal.claim, number));
            }
        }
        let mut backwards = Backwards::search(course, kept, growing, self.taken());
        let mut found = Vec::new();
        if let Some(Backwards {
            search,
            kept,
            growing,
        }) = &mut backwards
        {
            found.extend(kept.iter().flat_map(Kept::conjuncts));
            for growing in growing.iter_mut().filter(|it| !it.is_counter) {
                growing.solve(&scene, search);
                if let Some(closed) = growing.closed() {
                    goals.retain(|(goal, _)| goal.claim != growing.wanted);
                    scene.known.push(closed.clone());
                    found.push(closed);
                }
            }
        }
        let lost = goals
            .iter()
            .find(|(goal, ended)| ended.is_some() && scene.meets(goal, *ended) == Reply::No);
        let lost = lost.map(|(goal, _)| goal.whole());
        let course = &mut self.loops[index];
        let facts = found
            .into_iter()
            .map(|term| Fact::new(Origin::Backwards, vec![term]));
        course.facts.extend(facts);
        course.backwards = backwards;
        lost
    }

    /// An inner loop that has no summary is first asked to keep what the loops around it keep.
    fn inherited<'e>(&self, course: &Course) -> Vec<Wanted<'e>> {
        let around = self
            .loops
            .iter()
            .filter(|outer| outer.encloses(course) && !outer.obscure.is_empty());
        let kept = around.flat_map(|outer| outer.parts(Origin::Backwards));
        let goals = kept
            .filter(|it| course.moves(it))
            .flat_map(|it| Goal::all(&[], &it));
        goals.map(|goal| (goal, None)).collect()
    }
}

/// A goal, with the failed guard if it is wanted at the exit.
type Wanted<'e> = (Goal, Option<&'e Term>);

impl Scene<'_, '_> {
    fn meets(&self, goal: &Goal, ended: Option<&Term>) -> Reply {
        let premises = Vec::from_iter(ended.into_iter().chain(&goal.premises).cloned());
        self.follows(&premises, &goal.claim)
    }

    /// Takes out the goals that hold anyway, and those that the body keeps.
    fn keep(&mut self, goals: &mut Vec<Wanted>) -> Vec<Kept> {
        let mut kept = Vec::new();
        // One conjunct may be kept only beside another, so those that are not get a second look.
        for _ in 0..2 {
            let before = kept.len();
            goals.retain(|(goal, ended)| {
                if self.meets(goal, *ended) == Reply::Yes {
                    return false;
                }
                let Some(found) = self.kept(goal) else {
                    return self.course.moves(&goal.whole());
                };
                self.known.extend(found.conjuncts());
                kept.push(found);
                false
            });
            if kept.len() == before {
                break;
            }
        }
        kept
    }
}

impl Backwards {
    fn search(
        course: &Course,
        kept: Vec<Kept>,
        growing: Vec<Growing>,
        taken: Vec<Name>,
    ) -> Option<Backwards> {
        let steady = kept.iter().flat_map(Kept::conjuncts);
        let frame = Term::conjunction(growing.iter().map(|it| it.frame.clone()).chain(steady));
        let assignment = course.assignment();
        let advance = |later: &Substitution| {
            let earlier = |it: &Growing| {
                (
                    it.hole.clone(),
                    it.earlier(course, &later[&it.hole], &assignment),
                )
            };
            growing.iter().map(earlier).collect()
        };
        let last = growing
            .iter()
            .map(|it| (it.hole.clone(), it.last.clone()))
            .collect();
        let search = Search::run(&frame, last, &advance, taken)?;
        Some(Backwards {
            search,
            kept,
            growing,
        })
    }

    /// The same search without the conjuncts that came to nothing, if the invariant needs any.
    pub fn within(
        mut self,
        course: &Course,
        invariant: &Term,
        taken: Vec<Name>,
    ) -> Option<Backwards> {
        let needed = invariant.conjuncts();
        let is_needed = |term: &Term| term.conjuncts().iter().all(|it| needed.contains(it));
        self.kept.retain(|it| is_needed(&it.conjunct));
        self.kept
            .iter_mut()
            .for_each(|it| it.supports.retain(is_needed));
        self.growing
            .retain(|it| it.closed().is_some_and(|it| is_needed(&it)));
        let has_more = !self.kept.is_empty() || self.growing.iter().any(|it| !it.is_counter);
        (has_more || !self.growing.is_empty() && course.forwards.is_none()).then_some(())?;
        Backwards::search(course, self.kept, self.growing, taken)
    }

    /// The putative invariant, with its variables solved.
    pub fn closed(&self) -> Vec<Term> {
        let kept = self.kept.iter().flat_map(Kept::conjuncts);
        self.growing
            .iter()
            .filter_map(Growing::closed)
            .chain(kept)
            .collect()
    }
}
