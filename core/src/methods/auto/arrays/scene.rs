//! One loop's sample states, with the boundaries that cut its arrays into ranges.

use super::Source;
use super::assertions::assertions;
use super::formulas::{entries, implication, order_of, plainly, reads};
use super::indices::Indices;
use crate::eval::{State, Value};
use crate::methods::auto::facts::{LoopFacts, ProgramFacts};
use crate::methods::auto::pool::Origin;
use crate::methods::auto::proposals::Proposer;
use crate::methods::shapes::{atoms, shifted};
use crate::prelude::*;
use crate::random::Random;
use crate::term::{Integer, Name, Op, Sort, Term};

const MOST_STATES: usize = 120;
const MOST_BASES: usize = 10;
const MOST_CASES: usize = 10;
/// Fewer states than this show nothing about a case.
pub(super) const FEWEST_STATES: usize = 3;

pub(super) struct Scene<'s, 'a> {
    pub proposer: &'s mut Proposer<'a>,
    pub facts: &'a ProgramFacts<'a>,
    pub here: &'a LoopFacts<'a>,
    pub is_guarded: bool,
    /// Names for bound variables. A property speaks of the first.
    pub bound: Vec<Name>,
    /// The samples, shuffled. A read outside an array has no value in them.
    pub states: Vec<State>,
    /// The conjuncts of what the user asserts and assumes, also with predicates written out.
    pub assertions: Vec<Term>,
    pub indices: Indices,
    pub boundaries: Vec<Boundary>,
    /// The widest first.
    pub ranges: Vec<Range>,
    /// The first is that of all states.
    pub cases: Vec<Case>,
}

pub(super) struct Boundary {
    pub term: Term,
    /// By state.
    pub values: Vec<i64>,
    /// Whether the program itself names it, as opposed to a neighbour.
    is_named: bool,
}

#[derive(Clone)]
pub(super) struct Range {
    pub low: Term,
    pub high: Term,
    /// By state, bit `k + 1` for each index `k`. Bit 0 stands for all that are negative.
    pub cells: Rc<[u64]>,
}

#[derive(Clone)]
pub(super) struct Case {
    pub premises: Vec<Term>,
    pub states: Rc<[usize]>,
}

impl<'s, 'a> Scene<'s, 'a> {
    pub fn new(proposer: &'s mut Proposer<'a>, is_guarded: bool) -> Self {
        let (facts, here) = (proposer.facts, proposer.here);
        let names = ["k", "l", "p", "q", "r", "u", "v"].map(|text| facts.fresh(text));
        let mut bound = Vec::from(names);
        bound.arrange_by(|name| name.as_str().len());
        bound.truncate(3);
        let assertions = assertions(facts, here, &bound);
        let mut scene = Scene {
            states: strict_states(proposer),
            indices: Indices::of(facts, &assertions),
            proposer,
            facts,
            here,
            is_guarded,
            bound,
            assertions,
            boundaries: Vec::new(),
            ranges: Vec::new(),
            cases: Vec::new(),
        };
        scene.find_boundaries();
        scene.find_ranges();
        scene.find_cases();
        scene
    }

    /// The variable that a property speaks of.
    pub fn index(&self) -> Term {
        Term::var(&self.bound[0])
    }

    pub fn arrays(&self) -> Vec<Term> {
        let arrays = self.here.variables().filter(|name| name.sort().is_array());
        arrays.map(Term::var).collect()
    }

    /// Whether an invariant of this loop can hold the term, under a quantifier if need be.
    pub fn knows(&self, term: &Term) -> bool {
        self.here.knows(&term.close(&self.bound[0]))
    }

    /// `term + by` in the program's own arithmetic.
    pub fn plus(&self, term: &Term, by: impl Into<Integer>) -> Term {
        match term.as_integer() {
            Some(number) if self.facts.dialect.is_signed() => Term::integer(number + by.into()),
            _ => self.facts.dialect.spelt(&shifted(term, by)),
        }
    }

    /// Whether the term changes in this loop or in one around it.
    pub fn travels(&self, term: &Term) -> bool {
        let index = self.here.each.index;
        let mut around = self.facts.loops[..=index].iter();
        around.any(|outer| outer.each.index + outer.inner_loops >= index && outer.moves(term))
    }

    /// The boundaries that travel.
    pub fn cursors(&self) -> Vec<Term> {
        let terms = self.boundaries.iter().map(|it| it.term.clone());
        terms.filter(|term| self.is_cursor(term)).collect()
    }

    /// An array may change while its length does not.
    pub fn is_cursor(&self, boundary: &Term) -> bool {
        let mut names = boundary.free_variables().into_iter();
        names.any(|name| name.sort().is_number() && self.travels(&Term::var(&name)))
    }

    /// Where the array ends, as the program says it.
    pub fn end_of(&self, array: &Term) -> Option<Term> {
        let is_end = |it: &&Boundary| {
            it.is_named && it.term.as_integer().is_none() && !self.is_cursor(&it.term)
        };
        let lengths = self
            .column(&Term::length(array.clone()))
            .filter(|_| self.facts.dialect.has_lengths);
        let mut ends = Vec::from_iter(
            self.boundaries
                .iter()
                .filter(|it| is_end(it) || Some(&it.values) == lengths.as_ref()),
        );
        ends.arrange_by(|it| {
            (
                Some(&it.values) != lengths.as_ref(),
                -it.values.iter().sum::<i64>(),
            )
        });
        ends.first().map(|it| it.term.clone())
    }

    pub fn holds(&self, formula: &Term, state: &State) -> Option<bool> {
        (self.proposer.evaluator).holds(formula, state, self.proposer.budget)
    }

    pub fn number(&self, term: &Term, state: &State) -> Option<Integer> {
        (self.proposer.evaluator).number(term, state, self.proposer.budget)
    }

    pub fn holds_in(&self, formula: &Term, case: &Case) -> bool {
        let mut states = case.states.iter();
        states.all(|&state| self.holds(formula, &self.states[state]) == Some(true))
    }

    pub fn offer(&mut self, case: &Case, guess: Term, source: Source) -> bool {
        let guess = match case.premises.is_empty() {
            true => guess,
            false => implication(case.premises.clone(), guess),
        };
        let is_order = |part: &Term| order_of(part).is_some() && self.here.moves(part);
        let source = match source {
            Source::Partial | Source::Asked | Source::Tested if guess.contains(is_order) => {
                Source::Ordered
            }
            _ => source,
        };
        self.proposer.offer(plainly(&guess), Origin::Array(source))
    }

    /// The numbers and truth values that the loop knows, with entries at fixed places among them.
    pub fn scalars(&self) -> Vec<Term> {
        let variables = self.here.variables().filter(|name| !name.sort().is_array());
        let cells = self.facts.terms.iter().flat_map(|term| entries(term));
        let cells = cells.filter(|cell| self.here.knows(cell) && !self.here.moves(&cell.args()[1]));
        distinct(variables.map(Term::var).chain(cells))
    }

    pub fn is_index(&self, term: &Term) -> bool {
        (term.as_var()).is_some_and(|name| self.indices.variables.contains(name))
    }

    fn column(&self, term: &Term) -> Option<Vec<i64>> {
        let value = |state| i32::try_from(self.number(term, state)?).ok().map(i64::from);
        self.states.iter().map(value).collect()
    }

    /// Of boundaries that agree in every sample, the first stands for all.
    fn find_boundaries(&mut self) {
        let variables = self.indices.variables.iter().map(Term::var);
        let lengths = self.arrays().into_iter().map(Term::length);
        let lengths = lengths.filter(|_| self.facts.dialect.has_lengths);
        let mut bases = Vec::from_iter(
            variables
                .chain(self.indices.places.iter().cloned())
                .chain(lengths),
        );
        bases.retain(|base| {
            self.here.knows(base) && base.as_integer().is_none_or(|it| it > Integer::ONE)
        });
        bases.arrange_by(|base| {
            (
                base.size(),
                base.free_variables().iter().any(|it| it.as_old().is_some()),
                !self.here.guard.contains(|it| it == base),
                self.here.moves(base) != base.as_var().is_some(),
            )
        });
        bases.insert(0, Term::zero());
        for base in distinct(bases) {
            if self.boundaries.len() < MOST_BASES {
                self.add_boundary(base, true);
            }
        }
        for (place, by) in [1, -1]
            .into_iter()
            .flat_map(|by| (0..MOST_BASES).map(move |it| (it, by)))
        {
            if let Some(base) = self
                .boundaries
                .get(place)
                .filter(|it| it.is_named && (place > 0 || by > 0))
            {
                self.add_boundary(self.plus(&base.term, by), false);
            }
        }
    }

    fn add_boundary(&mut self, term: Term, is_named: bool) {
        if let Some(values) = self.column(&term)
            && self.boundaries.iter().all(|known| known.values != values)
        {
            self.boundaries.push(Boundary {
                term,
                values,
                is_named,
            });
        }
    }

    /// The pairs of boundaries that are seldom the wrong way round, and often far apart.
    fn find_ranges(&mut self) {
        let below = |bound: i64| (1u64 << (bound + 1).clamp(0, 63)) - 1;
        for low in &self.boundaries {
            for high in &self.boundaries {
                let pairs = || low.values.iter().zip(&high.values);
                let crossed = pairs().filter(|(low, high)| **low > **high + 1).count();
                let widths: Set<i64> = pairs().map(|(low, high)| (high - low).max(1)).collect();
                let is_wide = widths.len() > 2
                    || widths.last() > Some(&3)
                    || (low.term.as_num().is_some()
                        && high.term.as_num() > low.term.as_num()
                        && widths.last() > Some(&1));
                if is_wide && crossed * 5 <= self.states.len() {
                    let cells = |(low, high): (&i64, &i64)| {
                        below(*high.max(&0)) & !below(*low) & if low < high { !0 } else { 0 }
                    };
                    self.ranges.push(Range {
                        low: low.term.clone(),
                        high: high.term.clone(),
                        cells: pairs().map(cells).collect(),
                    });
                }
            }
        }
        let _ = (self.proposer.budget)
            .spend((self.boundaries.len().pow(2) * self.states.len() / 4) as u64);
        self.ranges.arrange_by(|range| {
            let size: u32 = range.cells.iter().map(|cells| cells.count_ones()).sum();
            (u32::MAX - size, range.low.size() + range.high.size())
        });
    }

    /// Flags, variables that still have their start values, and the tests of the guard.
    fn find_cases(&mut self) {
        let here = self.here;
        let mut conditions = Vec::new();
        for name in here.moving.iter().filter(|_| self.is_guarded) {
            let variable = Term::var(name);
            match (here.entry.get(name), here.recurrences[name].stride()) {
                _ if name.sort() == Sort::Bool => conditions.extend([variable.negated(), variable]),
                _ if !name.sort().is_number() => {}
                (Some(start), Some(stride)) => {
                    let op = if stride > 0 { Op::Gt } else { Op::Lt };
                    conditions.push(Term::binary(op, variable, start.clone()));
                }
                (Some(start), None) if !reads(start) => {
                    conditions.extend([variable.equals(start), variable.equals(start).negated()]);
                }
                _ => {}
            }
        }
        for test in atoms(&here.guard)
            .iter()
            .filter(|it| self.is_guarded && !reads(it))
        {
            conditions.push(test.clone());
            if test.as_binary().is_some_and(|(op, _, right)| {
                matches!(op, Op::Eq | Op::Ne) && right.as_integer().is_some()
            }) {
                conditions.push(test.negated());
            }
        }
        self.cases.push(Case {
            premises: Vec::new(),
            states: (0..self.states.len()).collect(),
        });
        for condition in conditions.into_iter().filter(|it| here.knows(it)) {
            let holds = |state: &usize| self.holds(&condition, &self.states[*state]) == Some(true);
            let states: Rc<[usize]> = (0..self.states.len()).filter(holds).collect();
            let is_new = self.cases.iter().all(|case| case.states != states);
            if is_new && states.len() >= FEWEST_STATES && self.cases.len() < MOST_CASES {
                self.cases.push(Case {
                    premises: vec![condition],
                    states,
                });
            }
        }
    }
}

impl Boundary {
    /// Whether it is 0, a variable or a length.
    pub fn is_mark(&self) -> bool {
        self.term == Term::zero() || (self.term.args().len() < 2 && self.term.as_num().is_none())
    }
}

impl Range {
    pub fn contains(&self, other: &Range, case: &Case) -> bool {
        (case.states.iter()).all(|&state| other.cells[state] & !self.cells[state] == 0)
    }

    /// Whether it has several entries in enough states of the case.
    pub fn is_seen(&self, case: &Case) -> bool {
        let wide = case
            .states
            .iter()
            .filter(|&&state| self.cells[state].count_ones() > 1);
        wide.take(FEWEST_STATES).count() == FEWEST_STATES
    }
}

fn strict_states(proposer: &Proposer) -> Vec<State> {
    let (mut states, mut random) = (proposer.states.to_vec(), Random::new(3));
    states.arrange_by(|_| random.below(1 << 20));
    states.truncate(MOST_STATES);
    for value in states.iter_mut().flat_map(State::values_mut) {
        if let Value::Array(array) = value
            && proposer.facts.dialect.has_lengths
        {
            Rc::make_mut(array).elsewhere = None;
        }
    }
    states
}
