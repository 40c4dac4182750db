//! Equations that fit the samples: for an accumulator, and for the entries of a range. Each gives
//! its subject as a polynomial in the indices, plus multiples of other data.

use super::Source;
use super::formulas::{entries, implication, reads, replaced};
use super::properties::Property;
use super::scene::{Case, Range, Scene};
use crate::arithmetic::Polynomial;
use crate::arithmetic::null_space::{Basis, Column, multiply, residue, whole_numbers};
use crate::eval::Value;
use crate::methods::shapes::tidy;
use crate::methods::textbook::factored;
use crate::prelude::*;
use crate::term::{Aggregate, Head, Integer, Op, Term};

const MOST_POINTS: usize = 100;
const HIGHEST_DEGREE: usize = 4;
const MOST_MONOMIALS: usize = 9;
const MOST_SPLITS: usize = 4;
const MOST_AGGREGATES: usize = 60;
/// An equation counts only with this many more points than could be fitted by chance.
const SPARE_POINTS: usize = 4;

/// A state, and a value for the scene's index.
type Point = (usize, u64);

/// Independent columns, each with the product whose values it holds.
#[derive(Default)]
struct Table {
    basis: Basis,
    products: Vec<(Polynomial, Column)>,
    /// How many of them are 1 or a single index.
    linear: usize,
}

impl Scene<'_, '_> {
    pub(super) fn fit_accumulators(&mut self) {
        let (mut subjects, mut data): (Vec<Term>, Vec<Term>) = (self.scalars().into_iter())
            .filter(|it| it.sort().is_number())
            .partition(|it| self.here.moves(it));
        subjects.retain(|it| {
            it.as_var()
                .is_none_or(|name| !self.here.guard.mentions(name) || !self.is_index(it))
        });
        data.retain(|it| !self.is_index(it));
        let (wholes, mut parts) = self.aggregates();
        data.extend(wholes.iter().cloned());
        for array in self.arrays() {
            parts.extend(
                self.cursors()
                    .into_iter()
                    .map(|it| Term::select(array.clone(), it)),
            );
        }
        for case in self.cases.clone() {
            let points = Vec::from_iter(case.states.iter().take(MOST_POINTS).map(|&it| (it, 0)));
            for subject in core::mem::take(&mut subjects) {
                let equations = self.equations(&subject, &points, false, &data, &parts);
                let mut is_found = false;
                for equation in equations {
                    is_found |= self.offer(&case, equation, Source::Fitted);
                }
                if !is_found {
                    self.scaled(&subject, &wholes, &parts, &case);
                    subjects.push(subject);
                }
            }
        }
    }

    /// A property for each range in which a changing array's entries follow a rule.
    pub(super) fn fit_entries(&mut self) -> Vec<Property> {
        let (all, mut found) = (self.cases[0].clone(), Vec::new());
        let mut arrays = self.arrays();
        arrays.retain(|array| array.sort().entry().is_some_and(|it| it.is_number()));
        let entry = |array: &Term| Term::select(array.clone(), Term::var(&self.bound[0]));
        let mut data = self.scalars();
        data.retain(|it| it.sort().is_number() && !self.is_index(it) && !self.here.moves(it));
        data.extend(arrays.iter().filter(|it| !self.here.moves(it)).map(entry));
        arrays.retain(|array| self.here.moves(array) && !self.is_only_rearranged(array));
        for subject in Vec::from_iter(arrays.iter().map(entry)) {
            for tests in self.splits() {
                let mut fitted: Vec<Range> = Vec::new();
                for range in self.ranges.clone() {
                    if !range.is_seen(&all) || fitted.iter().any(|it| it.contains(&range, &all)) {
                        continue;
                    }
                    let mut points = points_of(&range);
                    points.retain(|point| {
                        tests
                            .iter()
                            .all(|test| self.values(test, &[*point]) == Some(vec![1]))
                    });
                    points.truncate(MOST_POINTS);
                    for equation in self.equations(&subject, &points, true, &data, &[]) {
                        fitted.push(range.clone());
                        found.push(Property::new(
                            implication(tests.clone(), equation),
                            Source::Fitted,
                        ));
                    }
                }
            }
        }
        found
    }

    /// The conditions under which entries are fitted: none at first, and later each test on indices
    /// that a loop has made so far.
    fn splits(&self) -> Vec<Vec<Term>> {
        if !self.is_guarded {
            return vec![Vec::new()];
        }
        let mut found = Vec::new();
        for other in &self.facts.loops[..=self.here.each.index] {
            let counter = other.moving.iter().find(|name| other.guard.mentions(name));
            for test in self
                .turns(other)
                .iter()
                .flat_map(|turn| &turn.tests)
                .filter(|it| !reads(it))
            {
                let test = counter.map_or(test.clone(), |name| test.assign(name, &self.index()));
                found.extend((self.knows(&test) && !self.here.moves(&test)).then(|| vec![test]));
            }
        }
        distinct(found).into_iter().take(MOST_SPLITS).collect()
    }

    /// Whether all that is stored in the array was read from it.
    fn is_only_rearranged(&self, array: &Term) -> bool {
        let mut stored = Vec::new();
        for turn in self.turns(self.here) {
            for value in turn.values.values() {
                let stores = value.subterms(&|part| *part.head() == Head::Store);
                stored.extend(stores.iter().map(|store| store.args()[2].clone()));
            }
        }
        let is_own =
            |value: &Term| *value.head() == Head::Select && value.contains(|it| it == array);
        !stored.is_empty() && stored.iter().all(is_own)
    }

    /// The folds and calls that assertions name or loops add up: as they are, and over a part.
    fn aggregates(&self) -> (Vec<Term>, Vec<Term>) {
        let is_aggregate = |part: &Term| {
            matches!(part.head(), Head::Fold(..) | Head::Call(_)) && part.sort().is_number()
        };
        let mut wholes = Vec::from_iter(
            self.assertions
                .iter()
                .flat_map(|it| it.subterms(&is_aggregate)),
        );
        // A function's parameters may be what a property's variable is put for.
        for assertion in &self.assertions {
            assertion.visit(|part| {
                if is_aggregate(part) && part.has_loose_variables() {
                    let cursors = self
                        .cursors()
                        .into_iter()
                        .map(|cursor| tidy(&part.open(&cursor)));
                    wholes.extend(cursors.filter(|it| !it.has_loose_variables()));
                }
            });
        }
        wholes.extend(self.sums());
        wholes = distinct(wholes);
        let mut parts = Vec::from_iter(
            wholes
                .iter()
                .flat_map(|it| self.parts_of(it))
                .chain(wholes.clone()),
        );
        parts.retain(|it| self.here.knows(it) && self.travels(it));
        wholes.retain(|it| self.here.knows(it) && !self.travels(it));
        parts = distinct(parts);
        // Of two parts that say the same, a reader wants the one that is empty at the start.
        let is_passed = |part: &Term| matches!(part.substitute(&self.here.entry).args(), [low, high, _] if low == high);
        parts.arrange_by(|part| (part.size(), !is_passed(part)));
        parts.truncate(MOST_AGGREGATES);
        (wholes, parts)
    }

    /// For each amount that a turn adds to a variable or to a fixed entry, its sum over the array.
    fn sums(&self) -> Vec<Term> {
        let mut found = Vec::new();
        for turn in self.turns(self.here) {
            for (name, value) in turn.values.iter() {
                let (before, after) = match value.view() {
                    (Head::Store, [array, place, stored]) if !self.here.moves(place) => {
                        (Term::select(array.clone(), place.clone()), stored)
                    }
                    _ => (Term::var(name), value),
                };
                let gain = &Polynomial::from_term_signed(after) - &Polynomial::atom(before.clone());
                if gain.is_zero() || gain.mentions(&before) || !before.sort().is_number() {
                    continue;
                }
                let mut amount = if gain.sides().0.is_zero() {
                    -&gain
                } else {
                    gain
                }
                .to_term();
                let tests = turn.tests.iter().filter(|it| reads(it)).cloned();
                if let Some(test) = Term::chain(Op::And, tests) {
                    amount = Term::conditional(test, amount, Term::zero());
                }
                let end = entries(&amount)
                    .first()
                    .and_then(|it| self.end_of(&it.args()[0]));
                for body in self
                    .generalised(&amount)
                    .iter()
                    .filter(|it| !self.here.moves(it))
                {
                    found.extend(end.clone().map(|end| {
                        Term::fold(Aggregate::Sum, Term::zero(), end, &self.bound[0], body)
                    }));
                }
            }
        }
        found
    }

    /// Where each summand has a weight, a variable may hold the weight at the cursor, or the
    /// partial sum with that weight taken out, as in Horner's rule.
    fn scaled(&mut self, subject: &Term, wholes: &[Term], parts: &[Term], case: &Case) {
        let mut guesses = Vec::new();
        for whole in wholes
            .iter()
            .filter(|it| matches!(it.head(), Head::Fold(..)))
        {
            let factors = whole.args()[2].open(&self.index()).operands(Op::Mul);
            let is_weight = |it: &&Term| entries(it).is_empty() && it.mentions(&self.bound[0]);
            for (weight, cursor) in factors
                .iter()
                .filter(is_weight)
                .flat_map(|it| self.cursors().into_iter().map(move |cursor| (it, cursor)))
            {
                let weight = weight.replace(|part| match part.view() {
                    (Head::Op(Op::Pow), [base, exponent]) => {
                        let exponent = Polynomial::from_term_signed(&replaced(
                            exponent,
                            &self.index(),
                            &cursor,
                        ));
                        Some(Term::binary(
                            Op::Pow,
                            base.clone(),
                            exponent.to_term_in(self.facts.dialect.numbers),
                        ))
                    }
                    _ => (*part == self.index()).then(|| cursor.clone()),
                });
                let product = Term::binary(Op::Mul, subject.clone(), weight.clone());
                guesses.push(subject.equals(&weight));
                guesses.extend(
                    parts
                        .iter()
                        .filter(|it| it.head() == whole.head())
                        .map(|part| product.equals(part)),
                );
            }
        }
        for guess in guesses {
            if self.holds_in(&guess, case) {
                self.offer(case, guess, Source::Fitted);
            }
        }
    }

    /// An equation with the indices alone, or else those with the data and one of the `parts`.
    fn equations(
        &mut self,
        subject: &Term,
        points: &[Point],
        has_index: bool,
        data: &[Term],
        parts: &[Term],
    ) -> Vec<Term> {
        let Some(wanted) = self
            .values(subject, points)
            .filter(|it| it.len() > SPARE_POINTS + 1)
        else {
            return Vec::new();
        };
        let mut table = Table::default();
        let solution =
            |scene: &Self, table: &mut Table| Vec::from_iter(scene.solve(table, subject, &wanted));
        self.extend(&mut table, Polynomial::one(), vec![1; points.len()]);
        let mut indices = Vec::from_iter(has_index.then(|| self.index()));
        let is_plain = |it: &Term| it != subject && it.as_num().is_none() && it.args().len() < 2;
        indices.extend(
            self.boundaries
                .iter()
                .map(|it| it.term.clone())
                .filter(is_plain),
        );
        for index in &indices {
            self.multiples(&mut table, index, points, 1);
        }
        table.linear = table.products.len();
        let mut lower = 1;
        for degree in 1..=HIGHEST_DEGREE {
            let (found, top) = (solution(self, &mut table), table.products.len());
            if !found.is_empty() {
                return found;
            }
            if degree == HIGHEST_DEGREE
                || top * (table.linear + degree) / (degree + 1) > points.len() * 2 / 5
            {
                break;
            }
            let mut seen = Set::new();
            for (first, second) in (lower..top)
                .flat_map(|it| (1..table.linear).map(move |other| (it, other)))
                .collect::<Vec<_>>()
            {
                let (product, column) = times(&table.products[first], &table.products[second]);
                if seen.insert(product.clone()) {
                    self.extend(&mut table, product, column);
                }
            }
            lower = top;
        }
        let mut found = Vec::new();
        for data in [&[], data] {
            for datum in data {
                let linear = table.linear;
                self.multiples(&mut table, datum, points, linear);
            }
            found = solution(self, &mut table);
            if !found.is_empty() {
                break;
            }
            let before = table.products.len();
            for part in parts {
                let linear = if data.is_empty() { 1 } else { table.linear };
                self.multiples(&mut table, part, points, linear);
                found.extend(solution(self, &mut table));
                table.truncate(before);
            }
            if !found.is_empty() {
                break;
            }
        }
        found
    }

    fn values(&mut self, term: &Term, points: &[Point]) -> Option<Column> {
        let value = |&(state, index): &Point| {
            self.states[state].insert(self.bound[0].clone(), Value::from(index));
            Some(residue(&self.number(term, &self.states[state])?))
        };
        points.iter().map(value).collect()
    }

    /// Adds the term times each of the table's first products, unless it is there already.
    fn multiples(&mut self, table: &mut Table, term: &Term, points: &[Point], count: usize) {
        let Some(column) = self.values(term, points) else {
            return;
        };
        let own = (Polynomial::atom(term.clone()), column);
        for place in 0..count.min(table.products.len()) {
            let (product, column) = times(&own, &table.products[place]);
            if !self.extend(table, product, column) && place == 0 {
                return;
            }
        }
    }

    fn extend(&self, table: &mut Table, product: Polynomial, column: Column) -> bool {
        let is_new = table.products.len() + SPARE_POINTS < column.len()
            && self.charge(table, &column)
            && table.basis.insert(column.clone()).is_none();
        table.products.extend(is_new.then_some((product, column)));
        is_new
    }

    fn charge(&self, table: &Table, column: &Column) -> bool {
        let steps = 12 + column.len() * (table.products.len() + 2) / 50;
        self.proposer.budget.spend(steps as u64).is_ok()
    }

    /// `c * subject = sum`, if the subject's column depends on the table's.
    fn solve(&self, table: &mut Table, subject: &Term, wanted: &Column) -> Option<Term> {
        self.charge(table, wanted).then_some(())?;
        let weights = table.basis.insert(wanted.clone());
        table.basis.truncate(table.products.len());
        let mut weights = whole_numbers(&weights?)?;
        let mut left = Polynomial::atom(subject.clone()).scale(&weights.pop()?);
        let summands = table.products.iter().zip(&weights);
        let mut right = summands.fold(Polynomial::zero(), |sum, ((product, _), weight)| {
            &sum - &product.scale(weight)
        });
        let is_signed = self.facts.dialect.is_signed();
        if !is_signed {
            let (gains, losses) = right.sides();
            (left, right) = (&left + &losses, gains);
        }
        let sum = match right.as_constant() {
            Some(number) => Term::integer(number),
            None if right.sides().0.is_zero() => Term::negation(factored(&-&right, is_signed)),
            None => factored(&right, is_signed),
        };
        let is_modest = weights
            .iter()
            .all(|it| it.pow(2) < Integer::from(1u64 << 40));
        (is_modest && right.monomials().len() <= MOST_MONOMIALS)
            .then(|| self.facts.dialect.spelt(&left.to_term().equals(&sum)))
    }
}

impl Table {
    fn truncate(&mut self, length: usize) {
        self.basis.truncate(length);
        self.products.truncate(length);
    }
}

fn times(first: &(Polynomial, Column), second: &(Polynomial, Column)) -> (Polynomial, Column) {
    let values = first.1.iter().zip(&second.1);
    (
        &first.0 * &second.0,
        values
            .map(|(left, right)| multiply(*left, *right))
            .collect(),
    )
}

/// The ends of the range in each state, where a rule fails first, and some cells between them.
fn points_of(range: &Range) -> Vec<Point> {
    let mut points = Vec::new();
    for (state, cells) in range.cells.iter().enumerate().filter(|it| *it.1 > 1) {
        let (first, last) = (cells.trailing_zeros().max(1), cells.ilog2());
        let chosen = distinct([first, last, first + state as u32 % (last + 1 - first)]);
        points.extend(chosen.into_iter().map(|bit| (state, u64::from(bit - 1))));
    }
    points
}
