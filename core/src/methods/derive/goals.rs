//! The walk that brings each loop what must hold after it, the last loop first.

use super::Deriving;
use super::facts::{Fact, Origin};
use crate::hoare::{Backward, Exits, Passage, is_left_early};
use crate::methods::{Attempt, Failure};
use crate::prelude::*;
use crate::program::{Loop, Role, Statement};
use crate::report::text;
use crate::simplifier::Simplifier;
use crate::term::{Name, Op, Term};

const MOST_GOALS: usize = 24;
const LARGEST_GOAL: u64 = 200;

/// A claim that must hold where its premises do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Goal {
    pub premises: Vec<Term>,
    pub claim: Term,
}

impl Goal {
    /// The conjuncts of an assertion, also those under an implication.
    pub fn all(premises: &[Term], assertion: &Term) -> Vec<Goal> {
        let goals = |claim: Term| match claim.as_binary() {
            Some((Op::Implies, premise, rest)) => {
                Goal::all(&[premises, &premise.conjuncts()].concat(), rest)
            }
            _ => vec![Goal {
                premises: premises.to_vec(),
                claim,
            }],
        };
        assertion.conjuncts().into_iter().flat_map(goals).collect()
    }

    pub fn whole(&self) -> Term {
        match self.premises.is_empty() {
            true => self.claim.clone(),
            false => Term::conjunction(self.premises.clone()).implies(&self.claim),
        }
    }
}

impl Deriving<'_> {
    /// Stops at a loop that is known to fall short, unless a loop before it may yet make up for that.
    pub(super) fn pass_backwards(&mut self) -> Attempt<()> {
        let program = self.program;
        let post = Goal::all(&[], &program.postcondition.term);
        Walk { deriving: self }
            .statement(&program.body, post, &[])
            .map(drop)
    }

    pub(super) fn forget_backwards(&mut self) {
        for course in &mut self.loops {
            course.facts.retain(|fact| fact.origin != Origin::Backwards);
            course.backwards = None;
        }
    }
}

struct Walk<'w, 'a> {
    deriving: &'w mut Deriving<'a>,
}

impl Walk<'_, '_> {
    /// Without what `return -1` leaves of a postcondition's cases.
    fn decided(&self, goals: Vec<Goal>) -> Vec<Goal> {
        let mut simplifier = Simplifier::new(self.deriving.prover, self.deriving.budget);
        let decided =
            |goal: Goal| Goal::all(&[], &simplifier.without_constant_tests(&goal.whole()));
        distinct(goals.into_iter().flat_map(decided))
    }
}

fn without(mut goals: Vec<Goal>, names: &[Name]) -> Vec<Goal> {
    goals.retain(|goal| !goal.claim.mentions_any(names));
    (goals.iter_mut()).for_each(|goal| goal.premises.retain(|it| !it.mentions_any(names)));
    goals
}

fn under(premise: &Term, mut goals: Vec<Goal>) -> Vec<Goal> {
    (goals.iter_mut()).for_each(|goal| drop(goal.premises.splice(..0, premise.conjuncts())));
    goals
}

impl Backward for Walk<'_, '_> {
    type Condition = Vec<Goal>;
    type Error = Box<Failure>;

    fn pass(&mut self, _: &Statement, passage: Passage<Vec<Goal>>) -> Attempt<Vec<Goal>> {
        let mut goals = match passage {
            Passage::Assignment(name, value, mut below) => {
                for goal in &mut below {
                    let terms = goal.premises.iter_mut().chain([&mut goal.claim]);
                    terms.for_each(|term| *term = term.assign(name, value));
                }
                below
            }
            Passage::Choice(name, below) => without(below, core::slice::from_ref(name)),
            Passage::Block(locals, inside) => without(inside, locals),
            Passage::Assertion(assertion, below) if assertion.role == Role::Written => {
                [Goal::all(&[], &assertion.term), below].concat()
            }
            // What the language demands is left to the bounds.
            Passage::Assertion(_, below) => below,
            Passage::Assumption(assumption, below) => under(&assumption.term, below),
            Passage::Conditional(test, [mut then, mut otherwise]) => {
                let both = Vec::from_iter(then.extract_if(.., |goal| otherwise.contains(goal)));
                otherwise.retain(|goal| !both.contains(goal));
                [both, under(test, then), under(&test.negated(), otherwise)].concat()
            }
            Passage::Jump(_, there) => there.unwrap_or_default(),
        };
        goals.retain(|goal| goal.whole().size() <= LARGEST_GOAL);
        goals.truncate(MOST_GOALS);
        Ok(goals)
    }

    fn while_loop(
        &mut self,
        _: &Statement,
        each: &Loop,
        below: Vec<Goal>,
        exits: &Exits<Vec<Goal>>,
    ) -> Attempt<Vec<Goal>> {
        let index = each.index;
        let is_innermost = each.body.loops().is_empty();
        let within = match is_innermost {
            true => under(&each.guard, self.statement(&each.body, Vec::new(), exits)?),
            false => Vec::new(),
        };
        let (mut below, within) = (self.decided(below), self.decided(within));
        self.deriving.state_forwards(index);
        let lost = self.deriving.search_backwards(index, &below, &within);
        if let Some(lost) = lost.filter(|_| index == 0 && !is_left_early(each)) {
            let reason = text![
                "The body does not keep ",
                &lost,
                ", and no recurrence that was solved gives it."
            ];
            let mut failure = Failure::new(reason, Some(each.head));
            failure.best = Some(self.deriving.invariants());
            return Err(failure);
        }
        let course = &self.deriving.loops[index];
        let own = course
            .facts
            .iter()
            .filter(|fact| fact.origin == Origin::Backwards);
        let mut needed =
            Vec::from_iter(own.filter_map(Fact::term).flat_map(|it| Goal::all(&[], it)));
        needed.extend(
            each.invariant
                .iter()
                .flat_map(|it| Goal::all(&[], &it.term)),
        );
        // What the loop leaves alone must hold before it.
        below.retain(|goal| !course.moves(&goal.whole()));
        if !is_innermost {
            self.statement(&each.body, needed.clone(), exits)?;
        }
        Ok([needed, below].concat())
    }
}
