//! What sorting needs: parts in order, parts that lie below others, and the same entries as at the start.

use super::Source;
use super::formulas::{Quantified, entries, order_of};
use super::scene::{Case, Range, Scene};
use crate::notation::sorted_between;
use crate::prelude::*;
use crate::term::{Head, Op, Term};

impl Scene<'_, '_> {
    pub(super) fn order(&mut self) {
        for array in self.arrays() {
            if !self.here.moves(&array) {
                continue;
            }
            self.with_hole_filled(&array);
            let mut ops = Vec::new();
            for assertion in &self.assertions {
                assertion.visit(|part| {
                    ops.extend(order_of(part).filter(|_| part.contains(|it| *it == array)))
                });
            }
            // An assertion may compare the entries either way round, so the samples give the direction.
            for op in distinct(ops.iter().map(|&op| op.min(op.mirrored().unwrap_or(op)))) {
                let directions = [op, op.mirrored().unwrap_or(op)];
                let [rising, falling] = directions.map(|op| self.steps_in_order(&array, op));
                let op = directions[usize::from(falling > rising)];
                self.sorted_parts(&array, op);
                self.separations(&array, op);
            }
        }
    }

    /// How many neighbours in the samples are in this order, and differ.
    fn steps_in_order(&self, array: &Term, op: Op) -> usize {
        let values = self
            .states
            .iter()
            .filter_map(|state| state.get(array.as_var()?)?.as_array());
        let pairs = values.flat_map(|value| value.cells.windows(2));
        pairs
            .filter(|pair| {
                pair[0] != pair[1] && (pair[0] < pair[1]) == matches!(op, Op::Lt | Op::Le)
            })
            .count()
    }

    /// The widest ranges in order, and the wider ones that are so but for one entry.
    fn sorted_parts(&mut self, array: &Term, op: Op) {
        let mut plain: Vec<Range> = Vec::new();
        let holes = self.cursors().into_iter().filter(|it| self.here.moves(it));
        for hole in Vec::from_iter([None].into_iter().chain(holes.map(Some))) {
            let sorted =
                |scene: &Self, range: &Range| scene.sorted(array, op, range, hole.as_ref());
            let mut test = |scene: &mut Self, range: &Range, case: &Case| {
                let is_still = |end: &Term| !scene.here.moves(end) || !scene.is_cursor(end);
                let is_apt = hole.is_none()
                    || (case.premises.is_empty()
                        && is_still(&range.low)
                        && is_still(&range.high)
                        && !plain.iter().any(|it| it.contains(range, case)));
                is_apt && scene.holds_in(&sorted(scene, range), case)
            };
            for (case, range, _) in self.widest(&mut test, true) {
                self.offer(&case, sorted(self, &range), Source::Sorted);
                // The entry next to a sorted part often fits in too, but need not be spoken of.
                let mut inner = range.clone();
                for (end, by) in [(&mut inner.low, 1), (&mut inner.high, -1)] {
                    let nearer = self.plus(end, by);
                    if nearer.size() < end.size() && hole.is_none() {
                        *end = nearer;
                    }
                }
                self.offer(&case, sorted(self, &inner), Source::Sorted);
                plain.extend((hole.is_none() && case.premises.is_empty()).then_some(range));
            }
        }
    }

    fn sorted(&self, array: &Term, op: Op, range: &Range, hole: Option<&Term>) -> Term {
        let _ = self.proposer.budget.spend(40);
        if op == Op::Le && hole.is_none() {
            return sorted_between(array, &range.low, &range.high, self.bound[0].sort());
        }
        let [first, second] = [0, 1].map(|place| Term::var(&self.bound[place]));
        let mut guards = first.within(range.low.clone(), second.clone()).conjuncts();
        guards.push(Term::binary(Op::Lt, second.clone(), range.high.clone()));
        // The entry in the hole is on its way to the fixed end of the range.
        let traveller = if self.is_cursor(&range.low) {
            &first
        } else {
            &second
        };
        guards.extend(hole.map(|hole| traveller.equals(hole).negated()));
        self.compared_pairs(guards, array, op, array)
    }

    /// Every entry up to a cursor against every entry from it on, or from one in another array.
    fn separations(&mut self, array: &Term, op: Op) {
        let [first, second] = [0, 1].map(|place| Term::var(&self.bound[place]));
        let tested = self
            .here
            .tests()
            .into_iter()
            .flat_map(|test| entries(&test));
        let others = tested.filter(|entry| entry.args()[0] != *array);
        let others = others.map(|entry| (entry.args()[0].clone(), entry.args()[1].clone()));
        let own = self
            .cursors()
            .into_iter()
            .map(|cursor| (array.clone(), cursor));
        for (other, cursor) in distinct(own.chain(others)) {
            let Some(end) = self.end_of(&other) else {
                continue;
            };
            // An array without a length may run from 1 to its end inclusive.
            let beyond = (!self.facts.dialect.has_lengths).then(|| self.plus(&end, 1));
            for end in beyond.into_iter().chain([end]) {
                let separated = |scene: &Self, range: &Range| {
                    let mut guards = first
                        .within(range.low.clone(), range.high.clone())
                        .conjuncts();
                    guards.extend(second.within(cursor.clone(), end.clone()).conjuncts());
                    scene.compared_pairs(guards, array, op, &other)
                };
                let mut test = |scene: &mut Self, range: &Range, case: &Case| {
                    (other != *array || range.high == cursor)
                        && !scene.is_cursor(&range.low)
                        && scene.holds_in(&separated(scene, range), case)
                };
                let found = self.widest(&mut test, true);
                for (case, range, _) in &found {
                    self.offer(case, separated(self, range), Source::Separated);
                }
                if found.iter().any(|(case, ..)| case.premises.is_empty()) {
                    break;
                }
            }
        }
    }

    fn compared_pairs(&self, guards: Vec<Term>, left: &Term, op: Op, right: &Term) -> Term {
        let entry =
            |array: &Term, place| Term::select(array.clone(), Term::var(&self.bound[place]));
        let whole = Quantified {
            is_universal: true,
            variables: self.bound[..2].to_vec(),
            guards,
            body: Term::binary(op, entry(left, 0), entry(right, 1)),
        };
        whole.close()
    }

    /// While a variable holds an entry that was taken out, the array is a permutation only with it put back.
    fn with_hole_filled(&mut self, array: &Term) {
        let all = self.cases[0].clone();
        let is_permutation = |part: &Term| *part.head() == Head::Permutation;
        let asked = self
            .assertions
            .iter()
            .flat_map(|it| it.subterms(&is_permutation));
        for permutation in distinct(asked) {
            if !self.here.knows(&permutation)
                || self.offer(&all, permutation.clone(), Source::Partial)
            {
                continue;
            }
            for held in self.scalars() {
                if held.as_var().is_none() || self.is_index(&held) || !held.sort().is_number() {
                    continue;
                }
                for hole in self.cursors() {
                    let filled = Term::store(array.clone(), hole, held.clone());
                    let guess = permutation.replace(|part| (part == array).then(|| filled.clone()));
                    if self.holds_in(&guess, &all) {
                        self.offer(&all, guess, Source::Partial);
                    }
                }
            }
        }
    }
}
