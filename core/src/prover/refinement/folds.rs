//! The laws of sums, products, maxima and minima over ranges, and of arrays as arguments.
//!
//! Each is built as a term. A new variable `w` stands for an index that is known to exist.

use super::Refinement;
use super::matching::solve;
use super::ranges::HIGHEST_NUMERAL;
use super::view::View;
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Integer, Unknown};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::prover::encoding::Symbol;
use crate::term::{Aggregate, Head, Name, Op, Sort, Term};

/// The most laws of these kinds for one query.
const MOST_LAWS: usize = 120;

/// Which laws to add.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FoldLaws {
    /// Those that relate the folds in the case as the model suggests.
    Suggested,
    /// Peel both ends off the query's own folds, and bound them by their extremes.
    Ends,
    /// Split ranges where others end.
    Splits,
    /// Write each out over the small range that the model gives it.
    Points,
}

/// A law that has been stated of one or two unknowns.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stated {
    Definition,
    Last,
    First,
    Extremes,
    Alike(Unknown),
    Split(Unknown),
    Point([Integer; 2]),
}

struct Fold {
    unknown: Unknown,
    aggregate: Aggregate,
    term: Term,
    generation: u32,
    /// The bounds in the model.
    range: [Integer; 2],
}

fn binary(op: Op, left: &Term, right: &Term) -> Term {
    Term::binary(op, left.clone(), right.clone())
}

impl Fold {
    fn low(&self) -> &Term {
        &self.term.args()[0]
    }

    fn high(&self) -> &Term {
        &self.term.args()[1]
    }

    fn body(&self) -> &Term {
        &self.term.args()[2]
    }

    fn at(&self, index: &Term) -> Term {
        self.body().open(index)
    }

    fn over(&self, low: &Term, high: &Term) -> Term {
        (self.term).with_args(vec![low.clone(), high.clone(), self.body().clone()])
    }

    fn holds(&self, index: &Term) -> Term {
        index.within(self.low().clone(), self.high().clone())
    }

    fn width(&self) -> Term {
        binary(Op::Sub, self.high(), self.low())
    }

    fn span(&self) -> Integer {
        &self.range[1] - &self.range[0]
    }

    fn op(&self) -> Op {
        match self.aggregate {
            Aggregate::Product => Op::Mul,
            Aggregate::Sum | Aggregate::Max | Aggregate::Min => Op::Add,
        }
    }

    fn is_extreme(&self) -> bool {
        matches!(self.aggregate, Aggregate::Max | Aggregate::Min)
    }

    /// l < h => F(l, h) = F(l, h - 1) + f(h - 1), or = f(l) + F(l + 1, h)
    fn peeled(&self, is_last: bool) -> Term {
        let (low, high) = (self.low(), self.high());
        let (rest, index) = if is_last {
            let last = binary(Op::Sub, high, &Term::one());
            (self.over(low, &last), last)
        } else {
            (
                self.over(&binary(Op::Add, low, &Term::one()), high),
                low.clone(),
            )
        };
        let whole = Term::binary(self.op(), rest, self.at(&index));
        binary(Op::Lt, low, high).implies(&self.term.equals(&whole))
    }

    /// M = f(w) /\ l <= w /\ (w < h \/ w = l) /\ ALL k. l <= k < h => f(k) <= M
    fn attained(&self, witness: &Term, variable: &Name) -> Term {
        let op = if self.aggregate == Aggregate::Max {
            Op::Le
        } else {
            Op::Ge
        };
        let index = Term::var(variable);
        let bounded = self
            .holds(&index)
            .implies(&binary(op, &self.at(&index), &self.term));
        Term::conjunction([
            self.term.equals(&self.at(witness)),
            Term::disjunction([self.holds(witness), witness.equals(self.low())]),
            Term::all(variable, &bounded),
        ])
    }

    /// With the least summand `m` and the greatest `M` of a range of width `n`: n * m <= S <= n * M,
    /// and 0 <= m => M <= S. The bounds for 0 and 1 are also given without products.
    fn between(&self, [least, greatest]: &[Term; 2], variable: &Name) -> Term {
        let (sum, width, index) = (&self.term, &self.width(), &Term::var(variable));
        let (low, high, zero) = (&self.at(least), &self.at(greatest), &Term::zero());
        let bounded = Term::conjunction([
            binary(Op::Le, low, &self.at(index)),
            binary(Op::Le, &self.at(index), high),
        ]);
        let mut laws = vec![
            self.holds(least),
            self.holds(greatest),
            Term::all(variable, &self.holds(index).implies(&bounded)),
            binary(Op::Le, zero, low).implies(&binary(Op::Le, high, sum)),
            binary(Op::Le, high, zero).implies(&binary(Op::Le, sum, low)),
            binary(Op::Le, &Term::one(), low).implies(&binary(Op::Le, width, sum)),
            binary(Op::Le, high, &Term::one()).implies(&binary(Op::Le, sum, width)),
        ];
        let is_count = matches!(self.body().view(), (Head::If, [_, one, zero]) if one.as_num().is_some() && zero.as_num().is_some());
        if !is_count {
            laws.push(binary(Op::Le, &binary(Op::Mul, width, low), sum));
            laws.push(binary(Op::Le, sum, &binary(Op::Mul, width, high)));
        }
        binary(Op::Lt, self.low(), self.high()).implies(&Term::conjunction(laws))
    }

    /// Folds of one width are equal, or differ `w` places in.
    fn alike(&self, other: &Fold, witness: &Term) -> Term {
        let theirs = binary(Op::Add, witness, &binary(Op::Sub, other.low(), self.low()));
        let differs = binary(Op::Ne, &self.at(witness), &other.at(&theirs));
        Term::disjunction([
            binary(Op::Ne, &self.width(), &other.width()),
            self.term.equals(&other.term),
            Term::binary(Op::And, self.holds(witness), differs),
        ])
    }

    /// l <= m <= h => F(l, h) = F(l, m) + F(m, h)
    fn split(&self, middle: &Term) -> Term {
        let parts = [
            self.over(self.low(), middle),
            self.over(middle, self.high()),
        ];
        let is_between = [(self.low(), middle), (middle, self.high())];
        Term::conjunction(is_between.map(|(low, high)| binary(Op::Le, low, high)))
            .implies(&self.term.equals(&binary(self.op(), &parts[0], &parts[1])))
    }

    /// Two sums over one range differ by what they do at `point`, or also differ at `w`.
    fn but_for(&self, other: &Term, point: &Term, witness: &Term) -> Term {
        let theirs = |index: &Term| other.args()[2].open(index);
        let gap = Term::binary(Op::Sub, self.at(point), theirs(point));
        let gap = Term::conditional(self.holds(point), gap, Term::zero());
        let elsewhere = Term::conjunction([
            self.holds(witness),
            binary(Op::Ne, witness, point),
            binary(Op::Ne, &self.at(witness), &theirs(witness)),
        ]);
        Term::disjunction([self.term.equals(&binary(Op::Add, other, &gap)), elsewhere])
    }

    /// If the bounds are these numerals, the fold is its terms written out.
    fn written_out(&self) -> Term {
        let [low, high] = self.range.clone().map(Term::integer);
        let width = u8::try_from(self.span()).unwrap_or(0);
        let terms = (0..width).map(|place| self.at(&Term::integer(&self.range[0] + place)));
        let is_here = Term::conjunction([self.low().equals(&low), self.high().equals(&high)]);
        Term::chain(self.op(), terms).map_or(Term::truth(true), |whole| {
            Term::conditional(is_here, self.term.equals(&whole), Term::truth(true))
        })
    }
}

impl Refinement<'_> {
    pub(super) fn add_fold_laws(&mut self, laws: FoldLaws, view: &View) -> Result<bool, Exhausted> {
        let mut folds = Vec::from_iter(view.unknowns.iter().filter_map(|it| self.fold(*it, view)));
        self.encoding
            .budget
            .spend((folds.len() * folds.len()) as u64)?;
        let mut is_news = false;
        for fold in &folds {
            is_news |= self.define_fold(fold)?;
        }
        if is_news {
            return Ok(true);
        }
        folds.retain(|fold| !fold.is_extreme());
        for fold in &folds {
            let others = folds
                .iter()
                .filter(|other| other.aggregate == fold.aggregate && other.unknown != fold.unknown);
            is_news |= match laws {
                FoldLaws::Suggested => self.relate(fold, others, view)?,
                FoldLaws::Ends if fold.generation == 0 => {
                    self.peel(fold, true)? | self.peel(fold, false)? | self.bound(fold)?
                }
                FoldLaws::Splits if fold.generation == 0 => self.split(fold, others)?,
                FoldLaws::Points if fold.span() <= HIGHEST_NUMERAL.into() => {
                    let point = Stated::Point(fold.range.clone());
                    self.state(fold.unknown, point, 3, |_| Ok(fold.written_out()))?
                }
                _ => false,
            };
        }
        Ok(is_news)
    }

    /// Arrays that stand at one place in calls of one function are equal, or differ in their
    /// lengths or at `w`.
    pub(super) fn compare_arguments(&mut self, view: &View) -> Result<bool, Exhausted> {
        let mut places: Map<(Symbol, usize), Set<Unknown>> = Map::new();
        for &unknown in view.unknowns {
            let atom = &self.encoding.entry(unknown).atom;
            for (place, code) in atom.arguments.iter().enumerate() {
                let is_array = |it: &&Unknown| {
                    matches!(self.encoding.entry(**it).atom.symbol, Symbol::Array { .. })
                };
                if let Some(code) = code.as_atom().filter(is_array) {
                    let key = (atom.symbol.clone(), place);
                    places.entry(key).or_default().insert(*code);
                }
            }
        }
        let mut is_news = false;
        for codes in places.values() {
            for (first, second) in codes
                .iter()
                .flat_map(|a| codes.iter().map(move |b| (*a, *b)))
            {
                if first < second && view.model.of(first) != view.model.of(second) {
                    is_news |= self.compare_arrays(first, second, view)?;
                }
            }
        }
        Ok(is_news)
    }

    fn compare_arrays(
        &mut self,
        first: Unknown,
        second: Unknown,
        view: &View,
    ) -> Result<bool, Exhausted> {
        let symbols = [first, second].map(|code| self.encoding.entry(code).atom.symbol.clone());
        let [
            Symbol::Array { array, contents },
            Symbol::Array {
                array: other,
                contents: theirs,
            },
        ] = symbols
        else {
            return Ok(false);
        };
        let lengths = [&array, &other].map(|it| Term::length(it.clone()));
        let values = [0, 1].map(|place| view.value(&self.encoding, &lengths[place], &[]));
        let is_apart = matches!(&values, [Some(one), Some(other)] if one != other);
        if is_apart || contents != theirs || !self.is_new(first, Stated::Alike(second)) {
            return Ok(false);
        }
        self.encoding.generation = 0;
        let index = self.index();
        let [mine, theirs] = [array, other].map(|it| Term::select(it, index.clone()));
        let same = if mine.sort() == Sort::Bool {
            Op::Iff
        } else {
            Op::Eq
        };
        let differs = Term::conjunction([
            match contents {
                true => index.within(Term::zero(), lengths[0].clone()),
                false => Term::truth(true),
            },
            Term::not(Term::binary(same, mine, theirs)),
        ]);
        let apart = Term::disjunction([binary(Op::Ne, &lengths[0], &lengths[1]), differs]);
        let apart = self.encoding.formula(&apart)?;
        let circuit = &mut self.encoding.circuit;
        let are_equal = circuit.equal(&Polynomial::atom(first), &Polynomial::atom(second));
        let law = circuit.any([are_equal, apart]);
        Ok(circuit.define(second, law))
    }

    fn fold(&self, unknown: Unknown, view: &View) -> Option<Fold> {
        let entry = self.encoding.entry(unknown);
        let Symbol::Fold(aggregate, _) = entry.atom.symbol else {
            return None;
        };
        Some(Fold {
            unknown,
            aggregate,
            term: entry.term.clone()?,
            generation: entry.generation,
            range: [0, 1].map(|end| view.model.value(&entry.atom.arguments[end])),
        })
    }

    /// Characterises a maximum or a minimum, and takes a store or a conditional out of other folds.
    fn define_fold(&mut self, fold: &Fold) -> Result<bool, Exhausted> {
        self.state(fold.unknown, Stated::Definition, fold.generation, |this| {
            if fold.is_extreme() {
                return Ok(fold.attained(&this.index(), &this.variable()));
            }
            let with = |array: &Term, other: &Term| {
                let body = fold
                    .body()
                    .replace(|part| (part == array).then(|| other.clone()));
                (fold.term).with_args(vec![fold.low().clone(), fold.high().clone(), body])
            };
            for array in fold.body().subterms(&|part| part.sort().is_array()) {
                if let Some(reduct) = this.encoding.array_reduct(&array)? {
                    return Ok(fold.term.equals(&with(&array, &reduct)));
                }
                match array.view() {
                    (Head::If, [condition, then, otherwise]) => {
                        let [then, otherwise] = [then, otherwise].map(|it| with(&array, it));
                        let either = Term::conditional(condition.clone(), then, otherwise);
                        return Ok(fold.term.equals(&either));
                    }
                    (Head::Store, [inner, place, _]) if fold.aggregate == Aggregate::Sum => {
                        let point = this.point_of(fold, &array, place)?;
                        return Ok(fold.but_for(&with(&array, inner), &point, &this.index()));
                    }
                    _ => {}
                }
            }
            Ok(Term::truth(true))
        })
    }

    /// The value of a fold's variable at which its body reads the array at this place.
    fn point_of(&mut self, fold: &Fold, array: &Term, place: &Term) -> Result<Term, Exhausted> {
        let variable = self.variable();
        let body = fold.at(&Term::var(&variable));
        let mut pending = body.subterms(&|part| *part.head() == Head::Select);
        while let Some(read) = pending.pop() {
            if read.args()[0] == *array {
                return Ok(solve(&variable, &read.args()[1], place).unwrap_or(place.clone()));
            }
            if let Some(reduct) = self.encoding.access_reduct(&read)? {
                self.encoding.charge_for_copy(&reduct)?;
                pending.extend(reduct.subterms(&|part| *part.head() == Head::Select));
            }
        }
        Ok(place.clone())
    }

    fn relate<'f>(
        &mut self,
        fold: &Fold,
        others: impl Iterator<Item = &'f Fold>,
        view: &View,
    ) -> Result<bool, Exhausted> {
        if fold.span() <= Integer::ZERO {
            return Ok(false);
        }
        let mut is_news = fold.span().is_one() && fold.generation < 2 && self.peel(fold, true)?;
        for other in others {
            let gap = fold.span() - other.span();
            let is_unequal = view.model.of(fold.unknown) != view.model.of(other.unknown);
            if gap.is_one() && fold.generation < 2 {
                let is_last = fold.range[0] == other.range[0];
                let is_first = fold.range[1] == other.range[1] || fold.body() != other.body();
                is_news |= is_last && self.peel(fold, true)?;
                is_news |= is_first && self.peel(fold, false)?;
            } else if gap.is_zero() && is_unequal && fold.unknown < other.unknown {
                let stated = Stated::Alike(other.unknown);
                is_news |= self.state(fold.unknown, stated, 0, |this| {
                    Ok(fold.alike(other, &this.index()))
                })?;
            }
        }
        Ok(is_news)
    }

    fn peel(&mut self, fold: &Fold, is_last: bool) -> Result<bool, Exhausted> {
        let stated = if is_last { Stated::Last } else { Stated::First };
        self.state(fold.unknown, stated, fold.generation + 1, |_| {
            Ok(fold.peeled(is_last))
        })
    }

    fn bound(&mut self, fold: &Fold) -> Result<bool, Exhausted> {
        let law =
            |this: &mut Self| Ok(fold.between(&[this.index(), this.index()], &this.variable()));
        Ok(fold.aggregate == Aggregate::Sum
            && self.state(fold.unknown, Stated::Extremes, 0, law)?)
    }

    fn split<'f>(
        &mut self,
        fold: &Fold,
        others: impl Iterator<Item = &'f Fold>,
    ) -> Result<bool, Exhausted> {
        let mut is_news = false;
        for other in others.filter(|other| other.generation == 0) {
            let is_inside = |end: &usize| {
                fold.range[0] < other.range[*end] && other.range[*end] < fold.range[1]
            };
            if let Some(end) = (0..2).find(is_inside) {
                let law = |_: &mut Self| Ok(fold.split(&other.term.args()[end]));
                is_news |= self.state(fold.unknown, Stated::Split(other.unknown), 1, law)?;
            }
        }
        Ok(is_news)
    }

    /// Adds a law to an unknown's definition, unless it is there already.
    fn state(
        &mut self,
        unknown: Unknown,
        stated: Stated,
        generation: u32,
        law: impl FnOnce(&mut Self) -> Result<Term, Exhausted>,
    ) -> Result<bool, Exhausted> {
        if !self.is_new(unknown, stated) {
            return Ok(false);
        }
        let law = law(self)?;
        self.encoding.charge_for_copy(&law)?;
        self.encoding.generation = generation;
        let law = self.encoding.formula(&law)?;
        self.note("the laws of ranges");
        Ok(self.encoding.circuit.define(unknown, law))
    }

    fn is_new(&mut self, unknown: Unknown, stated: Stated) -> bool {
        self.stated.len() < MOST_LAWS && self.stated.insert((unknown, stated))
    }

    fn variable(&mut self) -> Name {
        self.names.fresh(&Name::of("w", Sort::Int))
    }

    fn index(&mut self) -> Term {
        Term::var(&self.variable())
    }
}
