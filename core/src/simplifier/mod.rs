//! Brings assertions to the form in which the paper compares them.
//!
//! Every rewrite keeps the assertion's meaning and names what justifies it. No verdict rests on
//! that, though: the simplifier only helps the search to propose.

mod bounds;
mod form;
mod quotient;

use crate::budget::Budget;
use crate::notation::ascii_with;
use crate::prelude::*;
use crate::prover::{Law, Prover};
use crate::report::{Basis, LawUse, dropped_conjunct, formula};
use crate::term::Term;

const STEPS_PER_QUESTION: u64 = 20_000;

pub(crate) struct Simplifier<'a> {
    prover: &'a Prover,
    budget: &'a Budget<'a>,
    /// What holds wherever the assertions stand. A rewrite keeps their meaning in such states.
    known: &'a [Term],
    rewrites: Vec<Rewrite>,
}

struct Rewrite {
    reason: Reason,
    before: Term,
    after: Term,
}

#[derive(Clone, Copy)]
enum Reason {
    Law(Law),
    Distillation,
    /// With a title.
    Arithmetic(&'static str),
}

impl<'a> Simplifier<'a> {
    pub fn new(prover: &'a Prover, budget: &'a Budget<'a>) -> Self {
        Simplifier {
            prover,
            budget,
            known: &[],
            rewrites: Vec::new(),
        }
    }

    pub fn knowing(self, known: &'a [Term]) -> Self {
        Simplifier { known, ..self }
    }

    /// The simplified form of a conjunction; `False` if it is found unsatisfiable.
    pub fn simplify(&mut self, assertion: &Term) -> Term {
        let distilled = self.distil(assertion);
        let mut conjuncts = self.normal_form(&distilled).conjuncts();
        if conjuncts.len() > 1 && self.implies(&conjuncts, &Term::truth(false)) {
            return Term::truth(false);
        }
        self.combine_quotients(&mut conjuncts);
        self.move_subtrahends(&mut conjuncts);
        self.drop_implied(&mut conjuncts);
        if self.meet_bounds(&mut conjuncts) {
            self.drop_implied(&mut conjuncts);
        }
        Term::conjunction(conjuncts)
    }

    /// Known facts and conjuncts of an unsatisfiable assertion that cannot hold together, with none to spare.
    pub fn conflict(&mut self, assertion: &Term) -> Vec<Term> {
        let mut conjuncts = [self.known, &self.normal_form(assertion).conjuncts()].concat();
        for place in (0..conjuncts.len()).rev() {
            if self.follows(&without(&conjuncts, place), &Term::truth(false)) {
                conjuncts.remove(place);
            }
        }
        conjuncts
    }

    /// The rewrites made so far, in order.
    pub fn laws_used(&self) -> Vec<LawUse> {
        let describe = |rewrite: &Rewrite| {
            let (title, basis) = match rewrite.reason {
                // The laws of numbers are proved from the definitions over the naturals.
                Reason::Law(law) if law > Law::NotImplies && !rewrite.before.is_over_naturals() => {
                    (law.title(), Basis::Arithmetic)
                }
                Reason::Law(law) => (
                    law.title(),
                    Basis::Law {
                        name: law.name().into(),
                    },
                ),
                Reason::Arithmetic(title) => (title, Basis::Arithmetic),
                Reason::Distillation => {
                    let source = ascii_with(&rewrite.before, self.prover.definitions());
                    ("Distillation", Basis::Distillation { source })
                }
            };
            LawUse {
                title: title.into(),
                basis,
                before: formula(&rewrite.before),
                after: formula(&rewrite.after),
                gone: dropped_conjunct(&rewrite.before, &rewrite.after),
            }
        };
        self.rewrites.iter().take(24).map(describe).collect()
    }

    /// Whether linear arithmetic shows the implication, with what is known.
    pub fn implies(&self, hypotheses: &[Term], goal: &Term) -> bool {
        self.follows(&[self.known, hypotheses].concat(), goal)
    }

    fn follows(&self, hypotheses: &[Term], goal: &Term) -> bool {
        let budget = self.budget.share(STEPS_PER_QUESTION);
        self.prover.follows_linearly(hypotheses, goal, &budget)
    }

    fn rewrite(&mut self, reason: Reason, before: &Term, after: Term) -> Term {
        if *before != after && !before.has_loose_variables() {
            self.rewrites.push(Rewrite {
                reason,
                before: before.clone(),
                after: after.clone(),
            });
        }
        after
    }
}

fn without(conjuncts: &[Term], place: usize) -> Vec<Term> {
    [&conjuncts[..place], &conjuncts[place + 1..]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::ascii;
    use crate::prover::{Answer, Effort};
    use crate::syntax::testing::expression;

    fn check(source: &str, expected: &str) {
        let read = expression(source);
        let (prover, budget) = (Prover::new(&read.definitions), Budget::new(1_000_000));
        let simplified = Simplifier::new(&prover, &budget).simplify(&read.term);
        assert_eq!(ascii(&simplified), expected);
        let same = Term::binary(crate::term::Op::Iff, read.term, simplified);
        assert!(matches!(
            prover.prove(&[], &same, Effort::Full, &budget),
            Answer::Valid(_)
        ));
    }

    #[test]
    fn negations_are_pushed_in() {
        check(
            r"~(a < b \/ ~(c = d => e > f)) ",
            r"a >= b /\ (c = d => e > f)",
        );
    }

    #[test]
    fn sums_and_products_nest_to_the_right_with_constants_unfolded() {
        check("x + 1 + 1 = y * k * k", "x + (1 + 1) = y * (k * k)");
    }

    #[test]
    fn bounds_that_meet_become_an_equation() {
        check(r"x < n /\ x + 1 >= n", "x + 1 = n");
        check(r"x <= n /\ x + 1 > n", "x + 1 = n + 1");
        check(r"x > 0 /\ x - 1 <= 0", "x = 1");
        check("x <= 0", "x <= 0");
    }

    #[test]
    fn quotient_and_remainder_combine() {
        check(r"x % 2 = 1 /\ x / 2 = v", "x = 2 * v + 1");
        check(r"~(x % 2 = 1) /\ x / 2 = v", "x = 2 * v");
        check(r"x > 0 /\ x % 2 = 1 /\ x / 2 <= 0", "x = 1");
        check(r"x % 3 <> 1 /\ x / 3 = v", r"x % 3 <> 1 /\ x / 3 = v");
    }

    #[test]
    fn functions_are_distilled() {
        check(r"y = (\a. a + x + 1) 2", "y = 2 + (x + 1)");
        check(
            "y = (CASE Succ x OF Zero -> 0 | Succ p -> p * k)",
            "y = x * k",
        );
    }

    #[test]
    fn an_unsatisfiable_path_is_false() {
        check(r"x > 0 /\ x % 2 = 0 /\ x / 2 <= 0", "False");
    }

    #[test]
    fn a_subtraction_that_may_stop_at_zero_stays() {
        check("x - 1 = v", "x - 1 = v");
    }
}
