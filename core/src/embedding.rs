//! Homeomorphic embedding: whether one term can be had from another by deleting parts of it.

use crate::prelude::*;
use crate::term::{Head, Path, Term};
use alloc::collections::BTreeMap;

/// As atoms, numerals from this one up embed in larger ones. That keeps the relation a
/// well-quasi-order although there is no end of numerals.
const FIRST_ORDERED_NUMERAL: u16 = 1000;

/// How numerals take part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numerals {
    /// A numeral is a leaf, as in the search for invariants.
    Atoms,
    /// A numeral is a chain of `Succ`, as in the distiller.
    Chains,
}

/// Answers questions of embedding, and remembers the answers for pairs of subterms.
pub(crate) struct Embedder {
    numerals: Numerals,
    /// A B-tree, since this can grow with the product of the two sizes.
    known: BTreeMap<(Term, Term), bool>,
    work: u64,
}

/// Why the small term is coupled with the large one, or how far the attempt came.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Derivation {
    /// Matched nodes, as places in the small and in the large term.
    pub couples: Vec<(Path, Path)>,
    /// The nodes of the large term that were dived through.
    pub dives: Vec<Path>,
    /// The subterm of the small term that does not embed in its counterpart.
    pub failure: Option<(Path, Path)>,
}

impl Embedder {
    pub fn new(numerals: Numerals) -> Self {
        Embedder {
            numerals,
            known: BTreeMap::new(),
            work: 0,
        }
    }

    /// The paper's `small ⊴ large`.
    pub fn embeds(&mut self, small: &Term, large: &Term) -> bool {
        self.work += 1;
        if self.numerals == Numerals::Atoms && small.size() > large.size() {
            return false;
        }
        if large.args().is_empty() {
            return self.couples(small, large);
        }
        let pair = (small.clone(), large.clone());
        if let Some(&answer) = self.known.get(&pair) {
            return answer;
        }
        let answer =
            self.couples(small, large) || large.args().iter().any(|arg| self.embeds(small, arg));
        self.known.insert(pair, answer);
        answer
    }

    /// The paper's `small ⪯ large`: embedded, and coupled at the root.
    pub fn couples(&mut self, small: &Term, large: &Term) -> bool {
        if self.numerals == Numerals::Chains {
            match (small.view(), large.view()) {
                ((Head::Succ, [inner]), (Head::Num(value), _)) if !value.is_zero() => {
                    return self.embeds(inner, &Term::num(value - 1u8));
                }
                ((Head::Num(value), _), (Head::Succ, [inner])) if !value.is_zero() => {
                    return self.embeds(&Term::num(value - 1u8), inner);
                }
                _ => {}
            }
        }
        self.roots_match(small, large)
            && (small.args().iter().zip(large.args())).all(|(part, whole)| self.embeds(part, whole))
    }

    /// The number of pairs looked at since the last call, for charging to a budget.
    pub fn take_work(&mut self) -> u64 {
        core::mem::take(&mut self.work)
    }

    /// Any free variable matches any other; bound ones must have the same de Bruijn index.
    fn roots_match(&self, small: &Term, large: &Term) -> bool {
        match (small.head(), large.head()) {
            (Head::Var(_), Head::Var(_)) => true,
            (Head::Num(less), Head::Num(more)) if less < more => {
                self.numerals == Numerals::Chains || *less >= FIRST_ORDERED_NUMERAL.into()
            }
            (left, right) => left == right && small.args().len() == large.args().len(),
        }
    }

    /// Extends the derivation below two nodes that are meant to couple.
    fn derive_coupling(
        &mut self,
        small: &Term,
        large: &Term,
        at: (Path, Path),
        out: &mut Derivation,
    ) {
        if !self.roots_match(small, large) {
            out.failure.get_or_insert(at);
            return;
        }
        out.couples.push(at.clone());
        for (position, (part, whole)) in (0..).zip(small.args().iter().zip(large.args())) {
            let (mut whole, mut place) = (whole, below(&at.1, position));
            while !self.couples(part, whole)
                && let Some((next, arg)) = (0..)
                    .zip(whole.args())
                    .find(|(_, arg)| self.embeds(part, arg))
            {
                out.dives.push(place.clone());
                place.push(next);
                whole = arg;
            }
            self.derive_coupling(part, whole, (below(&at.0, position), place), out);
        }
    }
}

/// The derivation of `small ⪯ large`. It has a failure if there is none.
pub(crate) fn derive_coupling(small: &Term, large: &Term, numerals: Numerals) -> Derivation {
    let mut derivation = Derivation::default();
    let root = (Path::new(), Path::new());
    Embedder::new(numerals).derive_coupling(small, large, root, &mut derivation);
    derivation
}

/// The derivation of `small ⊴ large`, which may begin with dives.
pub(crate) fn derive_embedding(small: &Term, large: &Term) -> Derivation {
    // Under a common root, coupling at the top is embedding one level down.
    let wrapped = derive_coupling(
        &Term::not(small.clone()),
        &Term::not(large.clone()),
        Numerals::Atoms,
    );
    let unwrap = |(left, right): &(Path, Path)| (left[1..].to_vec(), right[1..].to_vec());
    Derivation {
        couples: wrapped.couples[1..].iter().map(unwrap).collect(),
        dives: wrapped
            .dives
            .iter()
            .map(|place| place[1..].to_vec())
            .collect(),
        failure: wrapped.failure.as_ref().map(unwrap),
    }
}

fn below(place: &Path, position: u32) -> Path {
    place.iter().copied().chain([position]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::term;

    fn embeds(small: &str, large: &str) -> bool {
        let (small, large) = (term(small), term(large));
        let answer = Embedder::new(Numerals::Atoms).embeds(&small, &large);
        assert_eq!(answer, derive_embedding(&small, &large).failure.is_none());
        answer
    }

    #[test]
    fn variables_embed_in_each_other_but_numerals_do_not_embed_in_them() {
        assert!(embeds("x", "y"));
        assert!(!embeds("x + 1", "x + v"));
    }

    #[test]
    fn small_numerals_are_distinct_and_large_ones_ordered() {
        assert!(!embeds("x + 1", "x + 2"));
        assert!(embeds("x + 1001", "x + 1002"));
        assert!(!embeds("x + 1002", "x + 1001"));
    }

    #[test]
    fn bound_variables_need_the_same_index() {
        assert!(embeds(r"ALL a b. a < 1", r"ALL c d. c + 1 < 1"));
        assert!(!embeds(r"ALL a b. a < 1", r"ALL c d. d < 1"));
    }

    #[test]
    fn the_distiller_sees_numerals_as_chains() {
        let (small, large) = (term("Succ 0"), term("5"));
        assert!(Embedder::new(Numerals::Chains).embeds(&small, &large));
        assert!(!Embedder::new(Numerals::Atoms).embeds(&small, &large));
    }

    #[test]
    fn a_derivation_records_couples_and_dives() {
        let derivation = derive_coupling(&term("x + 1"), &term("x + (1 + 1)"), Numerals::Atoms);
        assert_eq!(
            derivation.couples,
            [(vec![], vec![]), (vec![0], vec![0]), (vec![1], vec![1, 0])]
        );
        assert_eq!(derivation.dives, [vec![1]]);
    }

    #[test]
    fn a_failure_names_the_place() {
        let derivation = derive_coupling(&term("x + 1 = n"), &term("x + v = n"), Numerals::Atoms);
        assert_eq!(derivation.failure, Some((vec![0, 1], vec![0, 1])));
    }
}
