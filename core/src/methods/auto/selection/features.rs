//! The quantities that a learnt candidate may bound, each with the levels at which it may do so.

use crate::arithmetic::{Integer, Polynomial};
use crate::methods::auto::facts::{LoopFacts, ProgramFacts};
use crate::methods::auto::pool::{Candidate, Origin};
use crate::methods::auto::shapes::{as_comparison, atoms, compared, is_linear, measure};
use crate::prelude::*;
use crate::term::{Numbers, Op, Term};

const MOST_FEATURES: usize = 110;
const MOST_PAIRED: usize = 6;
const LARGEST_ATOM: u64 = 30;

pub(super) struct Feature {
    /// A number, or a formula that counts as 1 or 0.
    pub term: Term,
    /// The number as a sum with no constant.
    form: Option<Polynomial>,
    /// The levels at which the program or a guess compares it, and those together with the other likely ones.
    pub own_levels: Set<i64>,
    pub levels: Set<i64>,
    /// How unlikely it is to belong in an invariant.
    pub cost: u32,
}

impl Feature {
    /// That it is at most, at least, equal to or other than the level.
    pub fn literal(&self, op: Op, level: i64) -> Term {
        match &self.form {
            Some(form) => compared(form, op, &level.into()),
            None if (level > 0) == (op != Op::Ne) => self.term.clone(),
            None => self.term.negated(),
        }
    }
}

/// The likeliest first: the program's own tests, the variables, what was guessed, and pairs.
pub(super) fn features(
    facts: &ProgramFacts,
    here: &LoopFacts,
    guesses: &[&Candidate],
) -> Vec<Feature> {
    let mut found = Features(Vec::new(), here);
    let asked = here.goals.iter().chain(&here.demands);
    for atom in here
        .tests()
        .into_iter()
        .chain(here.flags())
        .chain(asked.flat_map(atoms))
    {
        found.add_atom(&atom, 2);
    }
    let (moving, fixed) = (here.measured(&here.moving), here.measured(&here.fixed));
    let numbers: Vec<Term> = moving.iter().chain(&fixed).map(|it| measure(it)).collect();
    for number in &numbers {
        found.add_atom(&number.equals(&Term::zero()), 2);
    }
    for (name, start) in here
        .entry
        .iter()
        .filter(|(name, _)| name.sort().is_number())
    {
        found.add_atom(&Term::var(name).equals(start), 3);
    }
    for atom in here.assumed.iter().flat_map(atoms) {
        found.add_atom(&atom, 3);
    }
    found.add_drifts();
    let is_fitted = |guess: &&&Candidate| {
        matches!(
            guess.origin,
            Origin::Case | Origin::Conserved | Origin::LinearEquation
        )
    };
    let fitted = guesses
        .iter()
        .filter(is_fitted)
        .flat_map(|it| atoms(&it.term));
    for atom in distinct(fitted).iter().filter(|atom| is_linear(atom)) {
        if found.0.len() < MOST_FEATURES / 2 {
            found.add_atom(atom, 3 + atom.size() as u32 / 4);
        }
    }
    let two = Term::num(2u8);
    for number in numbers.iter().take(MOST_PAIRED) {
        let parity = facts.dialect.modulo(number, &two).equals(&Term::zero());
        found.add(parity, None, None, 5);
    }
    for (place, first) in numbers
        .iter()
        .enumerate()
        .take(moving.len().min(MOST_PAIRED))
    {
        for second in numbers[place + 1..].iter().take(2 * MOST_PAIRED) {
            found.add_atom(&first.equals(second), 4);
            let sum = Term::binary(Op::Add, first.clone(), second.clone());
            found.add_atom(&sum.equals(&Term::zero()), 6);
        }
    }
    let general: Vec<i64> = facts
        .levels()
        .iter()
        .filter_map(|it| it.try_into().ok())
        .collect();
    let mut features = found.0;
    for feature in features.iter_mut().filter(|it| it.form.is_some()) {
        let near = feature
            .own_levels
            .iter()
            .flat_map(|it| [it - 1, *it, it + 1]);
        feature.levels = near.chain(general.iter().copied()).collect();
    }
    features
}

struct Features<'a>(Vec<Feature>, &'a LoopFacts<'a>);

impl Features<'_> {
    fn add_atom(&mut self, atom: &Term, cost: u32) {
        let Some((_, left, right)) = as_comparison(atom) else {
            return self.add(atom.clone(), None, None, cost);
        };
        self.add_sum(
            &(&Polynomial::from_term(left) - &Polynomial::from_term(right)),
            cost,
        );
    }

    /// The feature that tells the sign of this sum.
    fn add_sum(&mut self, sum: &Polynomial, cost: u32) {
        let whole = sum.plus(-sum.constant_part());
        let Some((monomial, factor)) = whole.monomials().last() else {
            return;
        };
        let form = match *factor < Integer::ZERO {
            true => -&whole.primitive(),
            false => whole.primitive(),
        };
        let level = -sum.constant_part() * form.coefficient(monomial) / factor;
        let level = i32::try_from(level).ok().map(i64::from);
        self.add(form.to_term_in(Numbers::Integers), Some(form), level, cost);
    }

    /// A goal's margin lasts if no turn lowers it, so what a turn adds to it matters too.
    fn add_drifts(&mut self) {
        let here = self.1;
        for atom in here.goals.iter().flat_map(atoms) {
            let Some((_, left, right)) = as_comparison(&atom) else {
                continue;
            };
            let margin = &Polynomial::from_term(left) - &Polynomial::from_term(right);
            for turn in &here.turn_values {
                let after = margin.to_term_in(Numbers::Integers).substitute(turn);
                let after = Polynomial::from_term(&after);
                self.add_sum(&(&after - &margin), 4);
                self.add_sum(&after, 5);
            }
        }
    }

    fn add(&mut self, term: Term, form: Option<Polynomial>, level: Option<i64>, cost: u32) {
        let is_same = |other: &&mut Feature| other.term == term || other.term == term.negated();
        if let Some(known) = self.0.iter_mut().find(is_same) {
            known.own_levels.extend(level);
        } else if self.0.len() < MOST_FEATURES && term.size() <= LARGEST_ATOM && self.1.knows(&term)
        {
            self.0.push(Feature {
                own_levels: level.map_or([0, 1].into(), |level| [level].into()),
                levels: [0, 1].into(),
                term,
                form,
                cost,
            });
        }
    }
}
