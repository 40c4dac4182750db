//! The weakest liberal precondition.

use super::backward::Passage;
use crate::prelude::*;
use crate::term::{Name, Op, Sort, Term};

impl Passage<'_, Term> {
    /// WLP of the statement, unless it would have to quantify over arrays.
    pub fn wlp(self) -> Option<Term> {
        Some(match self {
            Passage::Assignment(name, value, post) => post.assign(name, value),
            Passage::Choice(name, post) => for_all(core::slice::from_ref(name), post)?,
            Passage::Assertion(assertion, post) => {
                Term::binary(Op::And, assertion.term.clone(), post)
            }
            Passage::Assumption(assumption, post) => assumption.term.implies(&post),
            Passage::Conditional(condition, [then, otherwise]) => Term::binary(
                Op::And,
                condition.implies(&then),
                Term::not(condition.clone()).implies(&otherwise),
            ),
            Passage::Block(locals, inside) => for_all(locals, inside)?,
            Passage::Jump(_, there) => there.unwrap_or(Term::truth(true)),
        })
    }
}

/// Quantifies over those of the names that occur. No term can do that for an array.
pub(crate) fn for_all(names: &[Name], body: Term) -> Option<Term> {
    let free: Set<Name> = body.free_variables().into_iter().collect();
    let mut occurring = names.iter().rev().filter(|name| free.contains(name));
    occurring.try_fold(body, |body, name| match name.sort() {
        Sort::Nat | Sort::Int => Some(Term::all(name, &body)),
        Sort::Bool => Some(Term::conjunction(
            [true, false].map(|value| body.assign(name, &Term::truth(value))),
        )),
        Sort::Array(_) | Sort::Function => None,
    })
}

#[cfg(test)]
pub(super) use whole::wlp;

/// WLP of whole programs, against which the tests hold the obligations and the interpreter.
#[cfg(test)]
mod whole {
    use super::super::backward::{Backward, Exits};
    use super::*;
    use crate::program::{Loop, Statement};

    /// WLP(S, Q), with each loop's invariant taken from `invariants` by its index.
    pub fn wlp(statement: &Statement, post: &Term, invariants: &[Term]) -> Term {
        let pre = Invariants(invariants).statement(statement, post.clone(), &[]);
        pre.expect("no array is quantified")
    }

    struct Invariants<'a>(&'a [Term]);

    impl Backward for Invariants<'_> {
        type Condition = Term;
        type Error = ();

        fn pass(&mut self, _: &Statement, passage: Passage<Term>) -> Result<Term, ()> {
            passage.wlp().ok_or(())
        }

        fn while_loop(
            &mut self,
            _: &Statement,
            each: &Loop,
            post: Term,
            exits: &Exits<Term>,
        ) -> Result<Term, ()> {
            let and = |left, right| Term::binary(Op::And, left, right);
            let invariant = each.given.iter().chain([&self.0[each.index]]);
            let invariant = Term::conjunction(invariant.cloned());
            let when = |guard| and(guard, invariant.clone());
            let needed = self.statement(&each.body, invariant.clone(), exits)?;
            let kept = when(each.guard.clone()).implies(&needed);
            let enough = when(Term::not(each.guard.clone())).implies(&post);
            // Without the quantifier these two would speak of the first iteration only.
            let always = for_all(&crate::hoare::carried(each), and(kept, enough)).ok_or(())?;
            Ok(and(invariant, always))
        }
    }
}
