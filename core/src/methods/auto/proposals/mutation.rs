//! Candidates made from the postcondition, after Furia and Meyer (2010): an invariant is often
//! the postcondition with a conjunct dropped or with a constant turned into a variable.

use super::Proposer;
use crate::eval::State;
use crate::methods::auto::pool::Origin;
use crate::methods::auto::sampling::is_formula;
use crate::methods::shapes::{as_comparison, atoms, difference, is_linear, shifted, tidy};
use crate::prelude::*;
use crate::random::Random;
use crate::term::{Head, Name, Op, Term};

const MOST_VARIABLES: usize = 8;
const MOST_OCCURRENCES: usize = 6;
const MOST_EXITS: usize = 12;
const LARGEST_REPLACED: u64 = 5;

impl Proposer<'_> {
    /// Each conjunct as it stands.
    pub fn goals(&mut self, goals: &[Term]) {
        for goal in goals {
            self.offer(goal.clone(), Origin::Goal);
        }
    }

    pub fn mutations(&mut self, goals: &[Term]) {
        let mut exits = self.states_where(&self.here.guard.negated());
        exits.truncate(MOST_EXITS);
        let stand_ins = self.stand_ins();
        for goal in goals {
            let cleared = without_division(goal);
            let parts = atoms(goal)
                .into_iter()
                .filter(|atom| atom != goal)
                .chain(bounds_of_quotient(goal));
            for form in cleared.iter().cloned().chain([goal.clone()]).chain(parts) {
                // Of `s = a / b` and `b * s = a`, the second is easier to keep true.
                let is_second_best =
                    as_quotient(&form).is_some_and(|(_, dividend, _)| !is_linear(dividend));
                self.offer(form.clone(), Origin::Goal);
                self.replace_subterms(&form, &stand_ins, &exits, is_second_best);
                self.tail_forms(&form);
            }
        }
    }

    /// Terms that may say how far the loop has come.
    pub(super) fn stand_ins(&self) -> Vec<Term> {
        let here = self.here;
        let is_flag = |name: &&Name| {
            !self.states.is_empty()
                && self.states.iter().all(|state| {
                    u8::try_from(state[*name].to_number()).is_ok_and(|value| value <= 1)
                })
        };
        let mut found: Vec<Term> = here
            .moving
            .iter()
            .filter(|name| name.sort().is_number() && !is_flag(name))
            .take(MOST_VARIABLES)
            .map(Term::var)
            .collect();
        // An inner loop works on the round that an enclosing loop has reached.
        let counted_outside = |name: &&Name| {
            name.sort().is_number()
                && self
                    .facts
                    .loops
                    .iter()
                    .any(|other| other.moving.contains(name))
        };
        found.extend(here.fixed.iter().filter(counted_outside).map(Term::var));
        for variable in found.clone() {
            found.extend([shifted(&variable, -1), shifted(&variable, 1)]);
        }
        for name in here.moving.iter().take(MOST_VARIABLES) {
            let (variable, recurrence) = (Term::var(name), &here.recurrences[name]);
            let start = here.entry.get(name).filter(|start| **start != Term::zero());
            match (recurrence.stride(), start) {
                (Some(..=-1), Some(start)) => {
                    let turns = difference(start, &variable);
                    found.extend([0, 1, -1].map(|by| shifted(&turns, by)));
                }
                (Some(1), Some(start)) => found.push(difference(&variable, start)),
                (Some(stride @ 2..), _) => {
                    found.push(shifted(&variable, -stride));
                    found.push(self.facts.dialect.divide(&variable, &Term::integer(stride)));
                }
                _ => {}
            }
            for divisor in &recurrence.divisors {
                found.push(Term::binary(Op::Mul, divisor.clone(), variable.clone()));
            }
        }
        distinct(found)
    }

    fn replace_subterms(
        &mut self,
        goal: &Term,
        stand_ins: &[Term],
        exits: &[&State],
        is_second_best: bool,
    ) {
        let definitions = &self.facts.program.definitions;
        let is_replaceable = |part: &Term| {
            part.size() <= LARGEST_REPLACED
                && part.sort().is_number()
                && !is_formula(part, definitions)
                && !matches!(part.head(), Head::Lambda(_))
        };
        let is_bound = as_comparison(goal).is_some_and(|(op, ..)| op != Op::Eq);
        for old in goal.subterms(&is_replaceable) {
            let places = goal.positions(&|part| *part == old);
            for new in stand_ins.iter().filter(|new| **new != old) {
                let meets = self.meet_at_exit(&old, new, exits);
                // A numeral, or a variable that the loop itself computes, gives way only to its equal.
                let is_name = matches!(old.head(), Head::Var(_) | Head::Length);
                if !meets && (!is_name || self.here.moves(&old)) {
                    continue;
                }
                let apt = !is_second_best && (!is_bound || (meets && !exits.is_empty()));
                let mut mutants = vec![goal.replace(|part| (*part == old).then(|| new.clone()))];
                if (2..=MOST_OCCURRENCES).contains(&places.len()) {
                    mutants.extend(places.iter().map(|place| replace_at(goal, place, new)));
                }
                for mutant in mutants.iter().map(tidy) {
                    if !is_circular(&mutant) {
                        let apt = apt && !(is_bound && self.holds_by_chance(&mutant));
                        self.offer(
                            mutant,
                            Origin::Mutation {
                                old: old.clone(),
                                new: new.clone(),
                                apt,
                            },
                        );
                    }
                }
            }
        }
    }

    /// Whether it also holds where each variable takes its value from a different sample.
    fn holds_by_chance(&self, formula: &Term) -> bool {
        let names = formula.free_variables();
        let mut random = Random::new(7);
        (0..self.states.len().min(MOST_EXITS * 2)).all(|_| {
            let value =
                |name: &Name| Some((name.clone(), random.pick(self.states).get(name)?.clone()));
            let state: State = names.iter().filter_map(value).collect();
            self.budget.spend(4).is_ok()
                && self.evaluator.holds(formula, &state, self.budget) == Some(true)
        })
    }

    /// Whether the two are equal in most of the states where the loop ends.
    fn meet_at_exit(&self, old: &Term, new: &Term, exits: &[&State]) -> bool {
        if !self.here.knows(old) {
            return true;
        }
        let same = old.equals(new);
        let differ =
            |state: &&&State| self.evaluator.holds(&same, state, self.budget) != Some(true);
        exits.iter().filter(differ).nth(exits.len() / 3).is_none()
    }

    /// `f(current) = f(initial)`, perhaps with an accumulator added or multiplied in.
    fn tail_forms(&mut self, goal: &Term) {
        let (here, definitions) = (self.here, &self.facts.program.definitions);
        let is_result = |part: &Term| {
            !here.moves(part)
                && !part.args().is_empty()
                && !part.sort().is_array()
                && part.as_binary().is_none_or(|(op, ..)| op.is_arithmetic())
        };
        for whole in goal.subterms(&is_result) {
            let origin = Origin::Tail(whole.clone());
            for rest in self.rewound(&whole) {
                if is_formula(&whole, definitions) {
                    self.offer(Term::binary(Op::Iff, rest, whole.clone()), origin.clone());
                    continue;
                }
                self.offer(rest.equals(&whole), origin.clone());
                for (sum, product) in self.accumulator_pairs() {
                    let times = |left, right| Term::binary(Op::Mul, left, right);
                    let scaled = rest.operands(Op::Mul).into_iter().fold(product, times);
                    self.offer(
                        Term::binary(Op::Add, sum, scaled).equals(&whole),
                        origin.clone(),
                    );
                }
                for accumulator in self.moving(MOST_VARIABLES) {
                    for op in [Op::Add, Op::Mul] {
                        let combine =
                            |rest: &Term| Term::binary(op, accumulator.clone(), rest.clone());
                        let total = match rest.as_binary() {
                            Some((modulo, value, modulus)) if modulo.is_remainder() => {
                                Term::binary(modulo, combine(value), modulus.clone())
                            }
                            _ => combine(&rest),
                        };
                        self.offer(total.equals(&whole), origin.clone());
                        if let Some(start) =
                            accumulator.as_var().and_then(|name| here.entry.get(name))
                        {
                            let (whole, start) = (whole.clone(), start.clone());
                            self.offer(
                                total.equals(&tidy(&Term::binary(op, whole, start))),
                                origin.clone(),
                            );
                        }
                    }
                }
            }
        }
    }

    /// Each variable that starts at 0 and is no counter, with each such that starts at 1.
    fn accumulator_pairs(&self) -> Vec<(Term, Term)> {
        let starting_at = |value: Term| {
            let starts = self
                .here
                .entry
                .iter()
                .filter(move |(_, start)| **start == value);
            let names = starts.filter(|(name, _)| self.here.recurrences[name].stride().is_none());
            names.map(|(name, _)| Term::var(name)).take(MOST_VARIABLES)
        };
        let pairs = |sum: Term| starting_at(Term::one()).map(move |it| (sum.clone(), it));
        starting_at(Term::zero()).flat_map(pairs).collect()
    }

    /// The term with start values replaced, in every combination, by the variables that start with them.
    pub(super) fn rewound(&self, term: &Term) -> Vec<Term> {
        let mut versions = vec![term.clone()];
        for (name, start) in &self.here.entry {
            let variable = Term::var(name);
            // Under a remainder, `a % m` is as good as `a`.
            let start = match start.as_binary() {
                Some((op, value, _))
                    if op.is_remainder() && !term.contains(|part| part == start) =>
                {
                    value
                }
                _ => start,
            };
            let mut next = Vec::new();
            for version in versions
                .iter()
                .filter(|_| !start.free_variables().is_empty())
            {
                next.push(version.replace(|part| (part == start).then(|| variable.clone())));
                let places = version.positions(&|part| part == start);
                next.extend(
                    places
                        .iter()
                        .take(3)
                        .map(|place| replace_at(version, place, &variable)),
                );
            }
            versions = distinct(versions.into_iter().chain(next).take(24));
        }
        versions.split_off(1)
    }
}

/// Whether some equation in it gives a variable in terms of itself, or a comparison has equal sides.
fn is_circular(formula: &Term) -> bool {
    atoms(formula)
        .iter()
        .filter_map(as_comparison)
        .any(|(op, left, right)| {
            left == right
                || (op == Op::Eq && left.as_var().is_some_and(|name| right.mentions(name)))
        })
}

/// `b * s = a` for `s = a / b`.
fn without_division(goal: &Term) -> Option<Term> {
    let (result, dividend, divisor) = as_quotient(goal)?;
    let product = match divisor.as_num() {
        Some(_) => Term::binary(Op::Mul, divisor.clone(), result.clone()),
        None => Term::binary(Op::Mul, result.clone(), divisor.clone()),
    };
    Some(product.equals(dividend))
}

/// `q * b <= a` and `a < (q + 1) * b` for `q = a / b`.
fn bounds_of_quotient(goal: &Term) -> Vec<Term> {
    let Some((result, dividend, divisor)) =
        as_quotient(goal).filter(|(_, dividend, _)| is_linear(dividend))
    else {
        return Vec::new();
    };
    let times = |factor: Term| Term::binary(Op::Mul, factor, divisor.clone());
    vec![
        Term::binary(Op::Le, times(result.clone()), dividend.clone()),
        Term::binary(Op::Lt, dividend.clone(), times(shifted(result, 1))),
    ]
}

fn as_quotient(goal: &Term) -> Option<(&Term, &Term, &Term)> {
    let (Op::Eq, left, right) = goal.as_binary()? else {
        return None;
    };
    [(left, right), (right, left)]
        .into_iter()
        .find_map(|(result, quotient)| match quotient.as_binary()? {
            (op, dividend, divisor) if op.is_quotient() => Some((result, dividend, divisor)),
            _ => None,
        })
}

fn replace_at(term: &Term, place: &[u32], new: &Term) -> Term {
    let Some((&position, rest)) = place.split_first() else {
        return new.clone();
    };
    let mut args = term.args().to_vec();
    args[position as usize] = replace_at(&args[position as usize], rest, new);
    term.with_args(args)
}
