//! Generalises two conjunctions, after lining their conjuncts up.

use super::variables::common_sort;
use crate::generalisation::{Generalisation, UnderBinders, most_specific};
use crate::prelude::*;
use crate::term::{Name, Term};

/// Two conjunctions with partners at the same places. A conjunct with no partner is left out.
pub(super) struct Alignment {
    pub sides: [Term; 2],
    pub dropped: [Vec<Term>; 2],
}

impl Alignment {
    /// Pairs off the conjuncts that have most in common first, and keeps the left side's order.
    pub fn of(left: &Term, right: &Term) -> Alignment {
        let (left, right) = (left.conjuncts(), right.conjuncts());
        let mut pairs = Vec::new();
        for (first, conjunct) in left.iter().enumerate() {
            pairs.extend(
                (0..right.len())
                    .map(|second| (common_leaves(conjunct, &right[second]), first, second)),
            );
        }
        pairs.arrange_by(|&(score, first, second)| {
            (core::cmp::Reverse(score), first.abs_diff(second))
        });
        let mut partners = Map::new();
        for (score, first, second) in pairs {
            if score > 0
                && !partners.contains_key(&first)
                && partners.values().all(|&taken| taken != second)
            {
                partners.insert(first, second);
            }
        }
        let places = [
            partners.keys().copied().collect::<Vec<_>>(),
            partners.values().copied().collect(),
        ];
        let split = |conjuncts: &[Term], places: &[usize]| {
            let rest = (0..conjuncts.len()).filter(|place| !places.contains(place));
            let kept = Term::conjunction(places.iter().map(|&place| conjuncts[place].clone()));
            (kept, rest.map(|place| conjuncts[place].clone()).collect())
        };
        let (left, right) = (split(&left, &places[0]), split(&right, &places[1]));
        Alignment {
            sides: [left.0, right.0],
            dropped: [left.1, right.1],
        }
    }

    /// The generalisation with placeholders for its variables, to look at before any name is spent.
    pub fn preview(&self) -> Generalisation {
        let mut count = 0;
        self.generalise(&mut |left, right| {
            count += 1;
            Name::of(&format!("#{count}"), common_sort(left, right))
        })
    }

    pub fn generalise(&self, fresh: &mut dyn FnMut(&Term, &Term) -> Name) -> Generalisation {
        most_specific(&self.sides[0], &self.sides[1], UnderBinders::Widen, fresh)
    }
}

/// The number of leaves that generalising the two terms would keep.
fn common_leaves(left: &Term, right: &Term) -> u64 {
    if left.head() != right.head() {
        return 0;
    }
    let below = left
        .args()
        .iter()
        .zip(right.args())
        .map(|(left, right)| common_leaves(left, right));
    below.sum::<u64>() + u64::from(left.args().is_empty())
}
