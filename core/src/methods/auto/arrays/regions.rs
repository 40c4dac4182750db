//! Finds the widest ranges throughout which a property holds, and the narrowest in which some entry has it.

use super::Source;
use super::formulas::Quantified;
use super::properties::Property;
use super::scene::{Case, Range, Scene};
use crate::eval::Value;
use crate::prelude::*;
use crate::term::Term;

/// More ranges than this for one property hold by chance.
const MOST_REGIONS: usize = 4;

/// By state, the cells at which a property has been evaluated and those at which it holds.
type Known = Vec<(u64, u64)>;

impl Scene<'_, '_> {
    pub(super) fn regions(&mut self, property: &Property) {
        let term = self.facts.dialect.spelt(&property.term);
        let tested = Term::conjunction(property.domain.iter().cloned().chain([term.clone()]));
        let mut known: Known = vec![(1, 0); self.states.len()];
        let mut is_everywhere = |scene: &mut Self, range: &Range, case: &Case| {
            let cells = |state: &usize| range.cells[*state];
            case.states
                .iter()
                .all(|it| cells(it) & known[*it].0 & !known[*it].1 == 0)
                && (case.states.iter())
                    .all(|it| !scene.has_cell(&tested, false, *it, cells(it), &mut known))
        };
        for (case, range, is_widest) in self.widest(&mut is_everywhere, self.here.moves(&term)) {
            let source = match (is_widest, case.premises.is_empty()) {
                (false, _) => Source::Chance,
                (true, false) if property.source > Source::Separated => Source::Guarded,
                (true, _) => property.source,
            };
            self.offer(&case, self.quantified(true, &range, &term), source);
        }
        if property.is_sought {
            self.witnesses(&term, property.source, &mut known);
        }
    }

    /// For each case, the ranges that pass the test and lie in no other that does. If the formula
    /// does not move, a range that does not either is no invariant, and those in it are marked.
    pub(super) fn widest(
        &mut self,
        test: &mut dyn FnMut(&mut Self, &Range, &Case) -> bool,
        moves: bool,
    ) -> Vec<(Case, Range, bool)> {
        let mut found: Vec<(Case, Range, bool)> = Vec::new();
        let mut settled: Vec<Range> = Vec::new();
        for case in self.cases.clone() {
            let before = found.len();
            for range in self.ranges.clone() {
                if self.proposer.budget.spend(3).is_err() || found.len() >= before + MOST_REGIONS {
                    break;
                }
                let mut wider = found
                    .iter()
                    .filter(|it| it.0.premises.is_empty() || it.0.premises == case.premises);
                if wider.any(|it| it.1.contains(&range, &case))
                    || !range.is_seen(&case)
                    || !test(self, &range, &case)
                {
                    continue;
                }
                if moves
                    || self.here.moves(&range.low)
                    || self.here.moves(&range.high)
                    || !case.premises.is_empty()
                {
                    let is_widest = !settled.iter().any(|it| it.contains(&range, &case));
                    found.push((case.clone(), range, is_widest));
                } else {
                    settled.push(range);
                }
            }
        }
        found
    }

    /// Says that some entry has the property: of the whole array, and of the narrowest part that
    /// begins or ends with it.
    fn witnesses(&mut self, term: &Term, source: Source, known: &mut Known) {
        for case in self.cases.clone() {
            let mut found = Vec::new();
            for range in self.ranges.clone() {
                let is_anchored = range.low == Term::zero()
                    || (!self.is_cursor(&range.high) && range.high.args().len() < 2);
                let mut states = case.states.iter();
                if is_anchored
                    && states.all(|&it| self.has_cell(term, true, it, range.cells[it], known))
                {
                    found.push(range);
                }
            }
            let is_whole = |it: &&Range| {
                it.low == Term::zero() && !self.is_cursor(&it.high) && it.high.args().len() < 2
            };
            let chosen = found.last().into_iter().chain(found.iter().rfind(is_whole));
            for range in Vec::from_iter(chosen) {
                let source = if case.premises.is_empty() {
                    source
                } else {
                    Source::Guarded
                };
                self.offer(&case, self.quantified(false, range, term), source);
            }
            if case.premises.is_empty() && !found.is_empty() {
                return;
            }
        }
    }

    /// Whether the property is as `wanted` at one of these cells. Where it has no value it is false.
    fn has_cell(
        &mut self,
        term: &Term,
        wanted: bool,
        state: usize,
        cells: u64,
        known: &mut Known,
    ) -> bool {
        let (seen, held) = &mut known[state];
        loop {
            let (matching, open) = (if wanted { *held } else { *seen & !*held }, cells & !*seen);
            if matching & cells != 0 || open == 0 {
                return matching & cells != 0;
            }
            let bit = open.trailing_zeros();
            self.states[state].insert(self.bound[0].clone(), Value::from(u64::from(bit - 1)));
            *seen |= 1 << bit;
            *held |= u64::from(self.holds(term, &self.states[state]) == Some(true)) << bit;
        }
    }

    /// The property over the range, with a quantifier of its own drawn in beside the new one.
    fn quantified(&self, is_universal: bool, range: &Range, property: &Term) -> Term {
        let inner = Quantified::open(property, &self.bound[1..])
            .filter(|it| it.is_universal == is_universal);
        let mut whole = inner.unwrap_or(Quantified {
            is_universal,
            variables: Vec::new(),
            guards: Vec::new(),
            body: property.clone(),
        });
        whole.variables.insert(0, self.bound[0].clone());
        // Guards read as one chain where they can: `0 <= l < k`, then the range of `k`.
        let is_below = whole
            .guards
            .last()
            .is_some_and(|it| it.args()[1] == self.index());
        let place = if is_below { whole.guards.len() } else { 0 };
        whole.guards.splice(
            place..place,
            self.index()
                .within(range.low.clone(), range.high.clone())
                .conjuncts(),
        );
        whole.close()
    }
}
