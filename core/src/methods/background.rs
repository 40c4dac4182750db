//! What is known at a loop's head before any search: what the language gives, and which integers
//! are never negative there. With that, a program over the integers reads like one over the naturals.

use crate::budget::Budget;
use crate::checker::{Proved, check};
use crate::hoare::{Target, obligations};
use crate::prelude::*;
use crate::program::{Loop, Program, Role, StatementKind};
use crate::prover::{Effort, Prover};
use crate::term::{Name, Op, Sort, Term};

const STEPS_PER_SIGN: u64 = 10_000;
/// What may be spent on proving the program once more, without one sign.
const STEPS_PER_OMISSION: u64 = 150_000;

/// The facts about one loop's head.
#[derive(Default)]
pub(super) struct Background {
    /// The variables that an invariant may name.
    nameable: Set<Name>,
    /// What holds on every visit.
    pub known: Vec<Term>,
    /// The part of it that an invariant has to repeat, because the loop assigns its variables.
    pub signs: Vec<Term>,
}

impl Background {
    /// By loop index.
    pub fn of(program: &Program, prover: &Prover, budget: &Budget) -> Vec<Background> {
        let loops = program.loops();
        let nameable: Vec<_> = loops.iter().map(|each| nameable(program, each)).collect();
        let mut signs: Vec<_> = (loops.iter().zip(&nameable))
            .map(|(each, nameable)| possible_signs(each, nameable))
            .collect();
        let budget = budget.share(budget.left() / 4);
        while drop_unproved(program, &mut signs, prover, &budget) {}
        let background = |((each, nameable), mut signs): ((&Loop, _), Vec<Term>)| {
            signs.retain(|sign| !each.given.contains(sign));
            let given = each.given.iter().flat_map(Term::conjuncts);
            let known = distinct(given.chain(signs.iter().cloned()));
            let assigned = each.body.assigned();
            signs.retain(|sign| sign.mentions_any(&assigned));
            Background {
                nameable,
                known,
                signs,
            }
        };
        (loops.into_iter().zip(nameable).zip(signs))
            .map(background)
            .collect()
    }

    pub fn may_state(&self, assertion: &Term) -> bool {
        (assertion.free_variables().iter()).all(|name| self.nameable.contains(name))
    }

    /// The signs, followed by the conjuncts that may stand in an invariant.
    pub fn invariant(&self, mut conjuncts: Vec<Term>) -> Term {
        conjuncts.retain(|conjunct| self.may_state(conjunct));
        Term::conjunction(distinct(self.signs.iter().cloned().chain(conjuncts)))
    }
}

/// The same proof without those signs that it can do without.
pub(super) fn without_spare_signs(
    mut proved: Proved,
    backgrounds: &[Background],
    program: &Program,
    prover: &Prover,
    budget: &Budget,
) -> Proved {
    let written = program.written();
    for (index, background) in backgrounds.iter().enumerate() {
        let own = written[index].conjuncts();
        for sign in (background.signs.iter().rev()).filter(|sign| !own.contains(sign)) {
            let mut invariants = proved.invariants().to_vec();
            let rest = invariants[index].conjuncts().into_iter();
            invariants[index] = Term::conjunction(rest.filter(|conjunct| conjunct != sign));
            let share = budget.share(STEPS_PER_OMISSION);
            if let Ok(shorter) = check(program, &invariants, prover, Effort::Algebra, &share) {
                proved = shorter;
            }
        }
    }
    proved
}

/// The variables that are in scope at the loop's head, and that the language does not hide.
pub(super) fn nameable(program: &Program, each: &Loop) -> Set<Name> {
    let mut names = Set::from_iter(program.variables());
    names.extend(each.given.iter().flat_map(Term::free_variables));
    program.body.visit(&mut |statement| {
        if let StatementKind::Block { locals, body } = &statement.kind
            && body.loops().iter().any(|inner| inner.index == each.index)
        {
            names.extend(locals.iter().cloned());
        }
    });
    if let Some(visible) = &each.visible {
        names.retain(|name| visible.contains(name));
    }
    names
}

/// `0 <= x` for each integer that the loop works with.
fn possible_signs(each: &Loop, nameable: &Set<Name>) -> Vec<Term> {
    let mut names = each.guard.free_variables();
    each.body.visit(&mut |statement| {
        names.extend(statement.target().cloned());
        names.extend(statement.terms().into_iter().flat_map(Term::free_variables));
    });
    names.retain(|name| name.sort() == Sort::Int && nameable.contains(name));
    let sign = |name: &Name| Term::binary(Op::Le, Term::zero(), Term::var(name));
    distinct(names).iter().map(sign).collect()
}

/// Drops the signs that do not follow even from all of them, and says whether there were any.
fn drop_unproved(
    program: &Program,
    signs: &mut [Vec<Term>],
    prover: &Prover,
    budget: &Budget,
) -> bool {
    let count = |signs: &[Vec<Term>]| signs.iter().map(Vec::len).sum::<usize>();
    let before = count(signs);
    if before == 0 {
        return false;
    }
    let invariants = signs.iter().cloned().map(Term::conjunction);
    for obligation in obligations(program, &Vec::from_iter(invariants)) {
        let (Target::Entry(index) | Target::Preservation(index)) = obligation.target else {
            continue;
        };
        if obligation.role == Role::Given {
            continue;
        }
        signs[index].retain(|sign| {
            let (known, goal) = (&obligation.hypotheses, sign.substitute(&obligation.after));
            let share = budget.share(STEPS_PER_SIGN);
            goal.args()[1].sort() == Sort::Nat
                || known.contains(&goal)
                || prover.proves(known, &goal, Effort::Algebra, &share)
        });
    }
    count(signs) < before
}
