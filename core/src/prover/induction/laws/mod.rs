//! The named laws of the operators. Each is proved from the prelude and the laws before it.

mod proof;
mod rewriting;
mod table;

pub(crate) use table::Law;

use crate::report::{LawProof, formula};
use crate::syntax;
use crate::term::Term;

/// A law as it is written down.
struct Entry {
    name: &'static str,
    title: &'static str,
    source: &'static str,
    plan: Plan,
}

/// How to look for a law's proof. A wrong plan can only fail. All but the first go on to make
/// the given splits where they are needed, and to rewrite each case by the given laws.
#[derive(Clone, Copy)]
enum Plan {
    /// Unfolding alone.
    Distil,
    /// No induction.
    Rewrite(&'static [Split], &'static [Law]),
    /// Induction on a variable, from its predecessor.
    Induct(&'static str, &'static [Split], &'static [Law]),
    /// Induction on a variable, from all smaller values.
    Descend(&'static str, &'static [Split], &'static [Law]),
}

/// A way to divide a goal into cases.
enum Split {
    /// `a` is zero or `Succ a'`.
    Shape(&'static str),
    /// A condition is true or false.
    Cases(&'static str),
}

impl Law {
    /// The name by which its proof is asked for.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// What it says, in plain words.
    pub fn title(self) -> &'static str {
        self.entry().title
    }

    /// Its statement, in the ASCII form that reads back.
    pub fn source(self) -> &'static str {
        self.entry().source
    }

    pub fn named(name: &str) -> Option<Law> {
        Law::ALL.iter().copied().find(|law| law.name() == name)
    }

    pub fn statement(self) -> Term {
        read(self.source())
    }

    /// The proof, found anew. A test holds that every law has one.
    pub fn proof(self) -> LawProof {
        let (process, uses) = proof::prove(self).expect("every law is proved");
        LawProof {
            name: self.name().into(),
            title: self.title().into(),
            statement: formula(&self.statement()),
            uses: uses.iter().map(|law| law.name().into()).collect(),
            tree: process.tree(),
        }
    }
}

fn read(source: &str) -> Term {
    let reading = syntax::read_theorem(source);
    reading.value.expect("the table of laws reads").term
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::notation::ascii;
    use crate::prelude::*;
    use crate::prover::induction::samples;
    use crate::term::Definitions;

    #[test]
    fn every_law_is_proved_from_the_prelude_and_earlier_laws() {
        let unproved = |law: &&Law| match proof::prove(**law) {
            Some((_, uses)) => uses.iter().any(|used| used >= law),
            None => true,
        };
        assert_eq!(
            Law::ALL.iter().filter(unproved).collect::<Vec<_>>(),
            [&Law::AddZero; 0]
        );
    }

    #[test]
    fn every_law_holds_on_small_numbers() {
        for law in Law::ALL {
            let budget = Budget::new(1_000_000);
            let found = samples::refute(&law.statement(), &Definitions::default(), &budget);
            assert_eq!(found, None, "{law:?}");
        }
    }

    #[test]
    fn no_plan_proves_a_falsehood() {
        for law in Law::ALL {
            let statement = law.statement();
            // Moving one occurrence of a variable by one spoils most statements.
            for place in statement.positions(&|part| part.as_var().is_some()) {
                let spoiled = bumped(&statement, &place);
                let budget = Budget::new(1_000_000);
                let is_numeric = syntax::read_theorem(&ascii(&spoiled)).value.is_some();
                if is_numeric
                    && samples::refute(&spoiled, &Definitions::default(), &budget).is_some()
                {
                    assert!(
                        proof::follow(*law, &spoiled, &Budget::new(100_000)).is_none(),
                        "{spoiled}"
                    );
                }
            }
        }
    }

    fn bumped(term: &Term, place: &[u32]) -> Term {
        let Some((&position, rest)) = place.split_first() else {
            return Term::succ(term.clone());
        };
        let mut args = term.args().to_vec();
        args[position as usize] = bumped(&args[position as usize], rest);
        term.with_args(args)
    }

    #[test]
    fn a_proof_names_the_laws_that_it_uses() {
        let proof = Law::named("MulCommutes").unwrap().proof();
        assert_eq!(proof.uses, ["EqReflexive", "MulZero", "MulSucc"]);
        assert!(proof.tree.nodes.iter().any(|node| node.back == Some(0)));
    }
}
