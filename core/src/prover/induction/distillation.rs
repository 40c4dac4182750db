//! Proof by distillation, as in Hamilton's Poitín: transform the statement, and look at what is left.

use crate::budget::Budget;
use crate::distiller::{self, Level, Process, Residual, Rules};
use crate::prelude::*;
use crate::term::{Head, Term};

/// The process tree, if distilling the statement at this level proves it. The caller vouches that
/// every function that the statement calls terminates.
pub(crate) fn by_distillation(
    statement: &Term,
    rules: &Rules,
    level: Level,
    budget: &Budget,
) -> Option<Process> {
    let distillation = distiller::distil(statement, rules, level, true, budget).ok()?;
    is_always_true(&distillation.residual(rules), budget).then_some(distillation.process)
}

/// Whether every run of the program ends, and ends in `True`.
fn is_always_true(program: &Residual, budget: &Budget) -> bool {
    let mut reached = Set::new();
    let mut pending = distiller::results(&program.term);
    while let Some(result) = pending.pop() {
        match result.head() {
            Head::Bool(true) => {}
            Head::Call(name) if let Some(definition) = program.definitions.get(name) => {
                if reached.insert(name) {
                    pending.extend(distiller::results(&definition.body));
                }
            }
            _ => return false,
        }
    }
    distiller::descends(&program.definitions, &|name| reached.contains(name), budget) == Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::expression;

    /// Asks at both levels, and vouches for the functions whether they deserve it or not.
    fn proves(source: &str) -> bool {
        let (read, budget) = (expression(source), Budget::new(5_000_000));
        let rules = Rules::new(read.definitions.iter(), &budget);
        let at = |level| by_distillation(&read.term, &rules, level, &budget).is_some();
        at(Level::One) || at(Level::Two)
    }

    const EVEN: &str = "even a = CASE a OF Zero -> True | Succ p -> odd p;
                        odd a = CASE a OF Zero -> False | Succ p -> even p";

    #[test]
    fn bounds_that_meet_are_an_equation_by_unfolding_alone() {
        assert!(proves(r"x < n /\ x + 1 >= n <=> x + 1 = n"));
        assert!(!proves(r"x < n /\ x + 2 >= n <=> x + 1 = n"));
    }

    #[test]
    fn the_two_uses_of_a_variable_stay_together() {
        assert!(proves(r"a <= b /\ b <= c => a <= c"));
    }

    #[test]
    fn mutual_recursion_is_unfolded() {
        let double = "double a = IF a = 0 THEN 0 ELSE 2 + double (a - 1)";
        assert!(proves(&format!("even (double n) WHERE {double}; {EVEN}")));
        assert!(!proves(&format!("odd (double n) WHERE {double}; {EVEN}")));
    }

    #[test]
    fn jumps_do_not_match_by_label_alone() {
        let swapping = "g x y z = CASE x OF Zero -> even y | Succ u -> g u (Succ z) y";
        assert!(!proves(&format!("g x 2 1 WHERE {swapping}; {EVEN}")));
    }

    #[test]
    fn inspecting_a_variable_is_not_progress() {
        assert!(!proves(
            "h x y WHERE h x y = CASE x OF Zero -> True | Succ u -> h y y"
        ));
        assert!(proves(
            "h x y WHERE h x y = CASE x OF Zero -> True | Succ u -> h y u"
        ));
    }

    #[test]
    fn a_loop_that_never_ends_proves_nothing() {
        assert!(!proves(r"spin x /\ True WHERE spin a = spin (Succ a)"));
    }
}
