//! Reading off a fold what the loop computes.

use super::function::{call, is_call, sliced};
use crate::budget::Budget;
use crate::distiller::recognise;
use crate::hoare::Obligation;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Definition, Head, Name, Op, Term};

/// The most ways to put variables for start values that are looked at in one term.
const MOST_VARIANTS: usize = 64;
const STEPS_PER_QUESTION: u64 = 5_000;

/// A parameter that each fold only adds to, or only multiplies: `loop(x, s) = s + more(x)`.
pub(super) struct Accumulator {
    pub name: Name,
    pub op: Op,
    /// What the turns that are left will add to it, or multiply it by.
    pub more: Definition,
}

/// A term that may be the value of a function, over that function's parameters.
pub(super) struct Reading {
    /// Whether the function is the accumulator's, and not the loop's own.
    pub is_of_more: bool,
    pub value: Term,
    /// The definition that has the same graph. Without one, the value is from the postcondition.
    pub twin: Option<Term>,
}

/// The parameters that a loop changes, each with its value over the program's variables, and what
/// is known where the loop is entered.
pub(super) struct Entry<'a> {
    pub changing: Vec<(Name, Term)>,
    pub obligation: &'a Obligation,
    pub prover: &'a Prover,
    pub budget: &'a Budget<'a>,
}

impl Accumulator {
    /// `+` and `*` are associative and commutative, so the accumulator may be brought in last.
    pub fn of(function: &Definition, more: &Name) -> Option<Accumulator> {
        let attempt = |(place, name): (usize, &Name), op| {
            let body = taken_out(&function.body, function, more, place, op)?;
            let more = sliced(&Definition {
                name: more.clone(),
                body,
                ..function.clone()
            })?;
            let name = name.clone();
            (!more.parameters.contains(&name)).then_some(Accumulator { name, op, more })
        };
        let mut parameters = function.parameters.iter().enumerate();
        parameters.find_map(|it| attempt(it, Op::Add).or_else(|| attempt(it, Op::Mul)))
    }

    /// The loop's value, given that of the turns that are left.
    pub fn around(&self, more: Term) -> Term {
        Term::binary(self.op, Term::var(&self.name), more)
    }
}

/// The body of `more`: what each leaf combines with the parameter at this place.
fn taken_out(
    body: &Term,
    function: &Definition,
    more: &Name,
    place: usize,
    op: Op,
) -> Option<Term> {
    if let (Head::If | Head::Case(_), [subject, first, second]) = body.view() {
        let [first, second] = [first, second].map(|it| taken_out(it, function, more, place, op));
        return Some(body.with_args(vec![subject.clone(), first?, second?]));
    }
    let is_fold = is_call(body, function);
    let mut operands = if is_fold { &body.args()[place] } else { body }.operands(op);
    let own = Some(&function.parameters[place]);
    operands.remove(operands.iter().position(|it| it.as_var() == own)?);
    operands.extend(is_fold.then(|| Term::call(more, body.args().to_vec())));
    Some(Term::chain(op, operands).unwrap_or(Term::num(u8::from(op == Op::Mul))))
}

impl Entry<'_> {
    /// What the function and its accumulator's may be, the surest first. `goal` is what the
    /// postcondition says that the first call gives.
    pub fn readings(
        &self,
        function: &Definition,
        accumulator: Option<&Accumulator>,
        goal: &Term,
    ) -> Vec<Reading> {
        let definitions = self.prover.definitions();
        let called = definitions.reachable_from(goal);
        let known = Vec::from_iter(definitions.iter().filter(|it| called.contains(&it.name)));
        let variants = self.variants(goal, true);
        let (mut readings, mut operator) = (Vec::new(), None);
        let more = accumulator.map(|it| (true, &it.more));
        for (is_of_more, function) in [(false, function)].into_iter().chain(more) {
            let reading = |value, twin| Reading {
                is_of_more,
                value,
                twin,
            };
            let found = recognise(function, &known, self.prover.prelude(), self.budget);
            if let Some((value, twin)) = found {
                // The user's own function reads better than an operator that does the same.
                if known.is_empty() || matches!(value.head(), Head::Call(_)) {
                    readings.insert(0, reading(without_unit(value), Some(twin)));
                    continue;
                }
                operator = Some(reading(without_unit(value), Some(twin)));
            }
            let own = call(function);
            let fits = |value: &&Term| {
                (self.changing.iter()).all(|(name, _)| value.mentions(name) == own.mentions(name))
            };
            readings.extend((variants.iter().filter(fits)).map(|it| reading(it.clone(), None)));
        }
        readings.extend(operator);
        readings
    }

    /// The term with changing parameters for any of the parts that are their start values.
    pub fn variants(&self, term: &Term, of_numerals: bool) -> Vec<Term> {
        let mut lists = vec![Vec::new()];
        for arg in term.args() {
            let variants = self.variants(arg, of_numerals);
            let mut longer = Vec::new();
            for list in &lists {
                longer.extend((variants.iter()).map(|it| [list, &[it.clone()][..]].concat()));
            }
            longer.truncate(MOST_VARIANTS);
            lists = longer;
        }
        let mut variants = Vec::new();
        if term.sort().is_number() && (of_numerals || term.as_num().is_none()) {
            let starting = self
                .changing
                .iter()
                .filter(|it| self.starts_as(&it.1, term));
            variants.extend(starting.map(|(name, _)| Term::var(name)));
        }
        variants.extend(lists.into_iter().map(|list| term.with_args(list)));
        distinct(variants)
    }

    fn starts_as(&self, value: &Term, start: &Term) -> bool {
        let same = value.equals(start).substitute(&self.obligation.after);
        let budget = self.budget.share(STEPS_PER_QUESTION);
        value.sort().is_number()
            && !start.has_loose_variables()
            && (self.prover).follows_linearly(&self.obligation.hypotheses, &same, &budget)
    }
}

/// `d` for `d * 1`.
fn without_unit(value: Term) -> Term {
    match value.as_binary() {
        Some((Op::Mul, count, unit)) if *unit == Term::one() => count.clone(),
        _ => value,
    }
}
