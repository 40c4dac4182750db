//! Solves an inductive definition: guesses a term for each unknown, and tests it on sample states.
//!
//! The tests only sift guesses. Whatever comes of them must still pass the checker.

use super::definition::{InductiveDefinition, Subject, Turn};
use crate::arithmetic::{Integer, Polynomial, common_divisor};
use crate::budget::Budget;
use crate::eval::{self, State, Value};
use crate::prelude::*;
use crate::random::Random;
use crate::term::{Definitions, Head, Name, Op, Sort, Substitution, Term};

const SAMPLES: usize = 64;
/// Sample numbers take this many values, and sample arrays have an entry for each.
const SPREAD: u64 = 6;
const HIGHEST_DEGREE: usize = 6;

/// The conjunct through which the loop's progress can be read off the state.
pub(super) struct Counter {
    pub conjunct: Term,
    pub unknown: Name,
    pub value: Term,
    /// What is left of the conjunct: that the value is no less than its last.
    pub bound: Option<Term>,
    /// For `x + v = n`: `x` and `n`.
    pub rising: Option<(Term, Term)>,
    /// The number of iterations to come, where each takes the value down by 1.
    pub remaining: Option<Term>,
    minus: Op,
}

pub(super) struct Solution {
    pub unknown: Name,
    pub value: Term,
    /// The value as a polynomial over a denominator, where it was fitted as one.
    pub fraction: Option<(Polynomial, Integer)>,
    /// Whether it is the postcondition's value at the end less, or over, its value now.
    pub is_remainder: bool,
}

pub(super) struct Solver<'a> {
    pub definition: &'a InductiveDefinition,
    pub guard: &'a Term,
    pub functions: &'a Definitions,
    pub budget: &'a Budget<'a>,
}

impl Counter {
    pub fn find(definition: &InductiveDefinition, guard: &Term) -> Option<Counter> {
        let minus = definition.numbers.minus();
        let guarded = guard.free_variables();
        let conjuncts = definition.template.conjuncts();
        let is_about_guard = |conjunct: &&Term| {
            let is_allowed = |name: &Name| guarded.contains(name) || definition.is_unknown(name);
            conjunct.free_variables().iter().all(is_allowed)
        };
        conjuncts
            .iter()
            .filter(is_about_guard)
            .find_map(|conjunct| {
                let (Op::Eq, left, right) = conjunct.as_binary()? else {
                    return None;
                };
                let (open, known) = if definition.has_unknowns(left) {
                    (left, right)
                } else {
                    (right, left)
                };
                let mut summands = open.operands(Op::Add);
                let unknown = summands.pop()?.as_var()?.clone();
                let subject = definition
                    .subjects
                    .iter()
                    .find(|subject| subject.unknown == unknown)?;
                if summands
                    .iter()
                    .chain([known])
                    .any(|term| definition.has_unknowns(term))
                {
                    return None;
                }
                let rising = Term::chain(Op::Add, summands).map(|counter| (counter, known.clone()));
                let floor = (rising.as_ref().map(|(counter, _)| counter.clone()))
                    .or(subject.last.clone().filter(|last| *last != Term::zero()));
                let distance =
                    floor
                        .as_ref()
                        .map_or(known.clone(), |floor| match floor.as_negation() {
                            Some(size) => Term::binary(Op::Add, known.clone(), size.clone()),
                            None => Term::binary(minus, known.clone(), floor.clone()),
                        });
                let next = Polynomial::atom(Term::var(&unknown)).plus(1);
                let counts = |turn: &Turn| {
                    turn.earlier
                        .get(&unknown)
                        .is_some_and(|earlier| Polynomial::from_term(earlier) == next)
                };
                Some(Counter {
                    conjunct: conjunct.clone(),
                    value: if rising.is_some() {
                        distance.clone()
                    } else {
                        known.clone()
                    },
                    bound: floor.map(|floor| Term::binary(Op::Le, floor, known.clone())),
                    remaining: definition.turns.iter().all(counts).then_some(distance),
                    unknown,
                    rising,
                    minus,
                })
            })
    }

    /// The term as it would read if the loop were to end now: `k ^ x` for `k ^ n`.
    pub fn so_far(&self, term: &Term) -> Option<Term> {
        let (counter, limit) = self.rising.as_ref()?;
        let (end, now) = match limit.as_binary() {
            Some((Op::Add, end, extra)) if extra.as_num().is_some() => (
                end,
                Term::binary(self.minus, counter.clone(), extra.clone()),
            ),
            _ => (limit, counter.clone()),
        };
        Some(term.replace(|part| {
            (part == limit)
                .then(|| counter.clone())
                .or((part == end).then(|| now.clone()))
        }))
    }
}

impl Solver<'_> {
    /// A closed form for every unknown, or the subject that has none.
    pub fn solve(&self, counter: Option<&Counter>) -> Result<Vec<Solution>, &Subject> {
        let mut solutions = Vec::from_iter(
            counter.map(|counter| Solution::plain(&counter.unknown, counter.value.clone())),
        );
        for subject in &self.definition.subjects {
            if solutions
                .iter()
                .any(|solution| solution.unknown == subject.unknown)
            {
                continue;
            }
            let is_number = subject.unknown.sort().is_number();
            let counter = counter.filter(|_| is_number).ok_or(subject)?;
            let mut guesses = (self.repetitions(subject, counter).into_iter())
                .chain(core::iter::once_with(|| self.polynomial(subject, counter)).flatten())
                .chain(core::iter::once_with(|| self.remainders(subject, counter)).flatten());
            let solution = guesses
                .find(|guess| self.fits(subject, guess, &solutions, counter))
                .ok_or(subject)?;
            solutions.push(solution);
        }
        Ok(solutions)
    }

    /// The subject's values at the exit and for some iterations before it, along the first path.
    pub fn unrolled(&self, subject: &Subject, count: usize) -> Option<Vec<Polynomial>> {
        let turn = self.definition.turns.first()?;
        let step = Polynomial::from_term_signed(turn.earlier.get(&subject.unknown)?);
        let unknown = Term::var(&subject.unknown);
        let mut values = vec![Polynomial::from_term_signed(subject.last.as_ref()?)];
        while values.len() < count {
            let later = values.last()?.substitute(|atom| {
                Some(Polynomial::from_term_signed(&atom.substitute(&turn.after)))
            })?;
            self.budget
                .spend(60 * later.monomials().len() as u64)
                .ok()
                .filter(|()| later.monomials().len() < 40)?;
            values.push(step.substitute(|atom| (*atom == unknown).then(|| later.clone()))?);
        }
        Some(values)
    }

    /// Repeated addition is a product, and repeated multiplication a power.
    fn repetitions(&self, subject: &Subject, counter: &Counter) -> Vec<Solution> {
        let mut guesses = Vec::from_iter(subject.last.clone());
        for earlier in self
            .definition
            .turns
            .iter()
            .filter_map(|turn| turn.earlier.get(&subject.unknown))
        {
            for (op, repeated) in [(Op::Add, Op::Mul), (Op::Mul, Op::Pow)] {
                let mut operands = earlier.operands(op);
                operands.retain(|operand| operand.as_var() != Some(&subject.unknown));
                let Some(each) =
                    Term::chain(op, operands).filter(|each| !self.definition.has_unknowns(each))
                else {
                    continue;
                };
                let times = counter.remaining.as_ref().unwrap_or(&counter.value).clone();
                let all = if op == Op::Add && each == Term::one() {
                    times
                } else {
                    Term::binary(repeated, each, times)
                };
                let unit = Term::num(u8::from(op == Op::Mul));
                let last = subject.last.clone().filter(|last| *last != unit);
                guesses.extend(Term::chain(op, [all].into_iter().chain(last)));
            }
        }
        guesses
            .into_iter()
            .map(|value| Solution::plain(&subject.unknown, value))
            .collect()
    }

    /// Fits a polynomial in the number of iterations to come, by Newton's forward differences.
    fn polynomial(&self, subject: &Subject, counter: &Counter) -> Option<Solution> {
        let remaining = Polynomial::from_term_signed(counter.remaining.as_ref()?);
        let mut differences = self.unrolled(subject, HIGHEST_DEGREE + 2)?;
        let (mut numerator, mut denominator) = (Polynomial::zero(), Integer::ONE);
        let mut falling = Polynomial::one();
        for order in 0..=HIGHEST_DEGREE as i64 {
            let scale = Integer::from(order.max(1));
            numerator = &numerator.scale(&scale) + &differences[0].checked_mul(&falling)?;
            denominator *= scale;
            falling = falling.checked_mul(&remaining.plus(-order))?;
            differences = differences
                .windows(2)
                .map(|pair| &pair[1] - &pair[0])
                .collect();
            if differences.iter().all(Polynomial::is_zero) {
                let divisor = common_divisor(
                    numerator
                        .monomials()
                        .iter()
                        .map(|pair| &pair.1)
                        .chain([&denominator]),
                );
                let (numerator, denominator) = (
                    numerator.map_coefficients(|each| each / &divisor),
                    denominator / &divisor,
                );
                let whole = numerator.to_term_in(self.definition.numbers);
                let value = match denominator.is_one() {
                    true => whole,
                    false => Term::binary(Op::Div, whole, Term::integer(denominator.clone())),
                };
                return Some(Solution {
                    fraction: Some((numerator, denominator)),
                    ..Solution::plain(&subject.unknown, value)
                });
            }
        }
        None
    }

    /// Guesses from the other side of the subject's equation, which may call the user's functions.
    fn remainders(&self, subject: &Subject, counter: &Counter) -> Vec<Solution> {
        let conjuncts = self.definition.template.conjuncts();
        let sides = conjuncts
            .iter()
            .filter(|conjunct| conjunct.mentions(&subject.unknown))
            .flat_map(Term::args)
            .filter(|side| side.sort().is_number());
        let mut guesses = Vec::new();
        for goal in sides.filter(|side| !self.definition.has_unknowns(side)) {
            if let Some(so_far) = counter.so_far(goal) {
                let rest = |op| {
                    Solution::plain(
                        &subject.unknown,
                        Term::binary(op, goal.clone(), so_far.clone()),
                    )
                };
                guesses.extend([counter.minus, Op::Div].map(|op| Solution {
                    is_remainder: true,
                    ..rest(op)
                }));
            }
            let mut shapes = vec![goal];
            goal.visit(|part| shapes.extend(matches!(part.head(), Head::Call(_)).then_some(part)));
            for shape in shapes
                .into_iter()
                .filter(|shape| !shape.has_loose_variables() && shape.sort().is_number())
            {
                let at_counter = shape
                    .free_variables()
                    .into_iter()
                    .filter(|name| name.sort().is_number())
                    .map(|name| shape.assign(&name, &counter.value));
                guesses.extend(at_counter.map(|value| Solution::plain(&subject.unknown, value)));
            }
        }
        guesses
    }

    /// Whether the guess has the subject's last and earlier values in every sample state.
    fn fits(
        &self,
        subject: &Subject,
        guess: &Solution,
        solved: &[Solution],
        counter: &Counter,
    ) -> bool {
        let equals = |value: Term| Term::binary(Op::Eq, guess.value.clone(), value);
        let mut cases = Vec::from_iter(
            subject
                .last
                .clone()
                .map(|last| (vec![self.guard.negated()], equals(last))),
        );
        for turn in &self.definition.turns {
            let Some(earlier) = turn.earlier.get(&subject.unknown) else {
                return false;
            };
            let later: Substitution = solved
                .iter()
                .chain([guess])
                .map(|it| (it.unknown.clone(), it.value.substitute(&turn.after)))
                .collect();
            let conditions = turn
                .conditions
                .iter()
                .chain([self.guard])
                .cloned()
                .collect();
            cases.push((conditions, equals(earlier.substitute(&later))));
        }
        let claims = cases.into_iter().map(|(conditions, claim)| {
            Term::binary(
                Op::Implies,
                Term::conjunction(conditions.into_iter().chain(counter.bound.clone())),
                claim,
            )
        });
        let claim = Term::conjunction(claims);
        // A remainder is taken of what the loop has done so far, which presumes that it has started.
        let least = u64::from(guess.is_remainder);
        let mut state: State = (claim.free_variables().into_iter())
            .map(|name| (name, 0u64.into()))
            .collect();
        let mut random = Random::new(2);
        (0..SAMPLES).all(|_| {
            for (name, value) in state.iter_mut() {
                *value = sample(name.sort(), least, &mut random);
            }
            eval::truth(&claim, &state, self.functions, self.budget) == Ok(true)
        })
    }
}

fn sample(sort: Sort, least: u64, random: &mut Random) -> Value {
    match sort.entry() {
        Some(entry) => {
            let cells = (0..SPREAD + 2).map(|_| sample(entry, least, random));
            Value::array(sort, cells.collect())
        }
        None if sort == Sort::Bool => Value::Truth(random.below(2) == 1),
        None => (least + random.below(SPREAD)).into(),
    }
}

impl Solution {
    fn plain(unknown: &Name, value: Term) -> Solution {
        Solution {
            unknown: unknown.clone(),
            value,
            fraction: None,
            is_remainder: false,
        }
    }
}
