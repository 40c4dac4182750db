//! The laws by which a line may replace one term with an equal one.

use super::facts::{Facts, negation};
use super::linear::Uses;
use crate::arithmetic::{Monomial, Polynomial};
use crate::prelude::*;
use crate::report::{Text, text};
use crate::term::{Aggregate, Definitions, Head, Name, Numbers, Op, Sort, Term};

pub(super) struct Rewrite {
    pub to: Term,
    pub reason: Text,
    pub uses: Uses,
}

pub(super) struct Laws<'a> {
    pub facts: &'a mut Facts,
    pub definitions: &'a Definitions,
    /// The atoms of the facts, and then those that only the goal has. A law that could go on for
    /// ever, such as unfolding, applies only where it leads to one of these.
    pub atoms: Vec<Term>,
    pub stated: usize,
    /// Conditions that would let a law apply, if it were known whether they hold.
    pub doubts: Vec<Term>,
}

/// Whether arithmetic takes the term for an unknown, though it has parts.
pub(super) fn is_atom(term: &Term) -> bool {
    match term.view() {
        (Head::Op(Op::Pow), [_, exponent]) => exponent.as_num().is_none(),
        (Head::Op(op), [_, divisor]) if op.is_quotient() || op.is_remainder() => {
            divisor.as_num().is_none()
        }
        (head, _) => matches!(head, Head::Select | Head::Call(_) | Head::Fold(..)),
    }
}

/// `term + by`, with like terms collected.
pub(super) fn moved(term: &Term, by: i8) -> Term {
    let numbers = match term.sort() {
        Sort::Nat => Numbers::Naturals,
        _ => Numbers::Integers,
    };
    (Polynomial::from_term(term).plus(by)).to_term_in(numbers)
}

fn rewrite(to: Term, reason: Text, uses: Uses) -> Option<Rewrite> {
    Some(Rewrite { to, reason, uses })
}

impl Laws<'_> {
    /// The first subterm to which a law applies, from the inside out.
    pub fn first(&mut self, term: &Term) -> Option<(Term, Rewrite)> {
        // A branch that is not taken, or a write that is not read, needs no work.
        let looked_at = match term.head() {
            Head::If | Head::Case(_) => &term.args()[..1],
            Head::Select
                if *term.args()[0].head() == Head::Store && !term.has_loose_variables() =>
            {
                &term.args()[1..]
            }
            _ => term.args(),
        };
        if let Some(found) = looked_at.iter().find_map(|arg| self.first(arg)) {
            return Some(found);
        }
        if term.has_loose_variables() {
            return None;
        }
        let found = match term.head() {
            Head::Select => self.law(term).or_else(|| self.align(term)),
            _ => self.align(term).or_else(|| self.law(term)),
        };
        Some((term.clone(), found.filter(|it| it.to != *term)?))
    }

    fn decide(&mut self, condition: &Term) -> Option<(bool, Uses)> {
        let answer = self.facts.decide(condition);
        self.doubts
            .extend(answer.is_none().then(|| condition.clone()));
        answer
    }

    fn law(&mut self, term: &Term) -> Option<Rewrite> {
        match term.view() {
            (Head::Select, [array, index]) => self.entry(array, index),
            (Head::Store, [array, index, value])
                if *value == Term::select(array.clone(), index.clone()) =>
            {
                rewrite(array.clone(), text!["the write changes nothing"], 0)
            }
            (Head::Length, [array]) => match array.view() {
                (Head::Store, _) => rewrite(
                    Term::length(unwritten(array).clone()),
                    text!["a write keeps the length"],
                    0,
                ),
                (Head::Table(_), [length, _]) => {
                    let uses = self.facts.relates(Op::Ge, length, &Term::zero())?;
                    rewrite(length.clone(), text!["count the entries"], uses)
                }
                _ => None,
            },
            (Head::If | Head::Case(_), _) => {
                let (condition, branches) = branches(term)?;
                let (holds, uses) = self.decide(&condition)?;
                let known = if holds {
                    condition
                } else {
                    negation(&condition)
                };
                rewrite(
                    branches[usize::from(!holds)].clone(),
                    text!["here ", &known],
                    uses,
                )
            }
            (Head::Call(name), args) => self.unfold(name, args),
            (Head::Fold(aggregate, _), _) => self.fold(*aggregate, term),
            (Head::Op(Op::Pow), [base, exponent]) if is_atom(term) || exponent.size() == 1 => {
                self.power(base, exponent)
            }
            (Head::Op(op), [dividend, divisor]) if is_atom(term) => {
                self.division(*op, dividend, divisor)
            }
            (Head::Permutation, [array, other]) => {
                let (before, uses) = self.unswapped(array)?;
                let reason = text!["a swap within the array only moves its entries"];
                rewrite(Term::permutation(before, other.clone()), reason, uses)
            }
            _ => None,
        }
    }

    fn entry(&mut self, array: &Term, index: &Term) -> Option<Rewrite> {
        match array.view() {
            (Head::Store, [inner, place, value]) => {
                let is_there = index.equals(place);
                match self.decide(&is_there)? {
                    (true, uses) => rewrite(value.clone(), text!["read what was written"], uses),
                    (false, uses) => rewrite(
                        Term::select(inner.clone(), index.clone()),
                        text!["the write is elsewhere: ", &is_there.negated()],
                        uses,
                    ),
                }
            }
            (Head::Table(_), [_, body]) => rewrite(body.open(index), text!["read the entry"], 0),
            _ => None,
        }
    }

    /// The array without a swap that was its last change.
    fn unswapped(&mut self, array: &Term) -> Option<(Term, Uses)> {
        let (Head::Store, [inner, second, value]) = array.view() else {
            return None;
        };
        let mut within = |index: &Term, array: &Term| {
            (self.facts).holds(&index.within(Term::zero(), Term::length(array.clone())))
        };
        let entry = |array: &Term, index: &Term| Term::select(array.clone(), index.clone());
        let (Head::Store, [start, first, copied]) = inner.view() else {
            return None;
        };
        let uses = within(first, start)? | within(second, start)?;
        let uses = uses | self.facts.relates(Op::Eq, copied, &entry(start, second))?;
        Some(
            match self.facts.relates(Op::Eq, value, &entry(start, first)) {
                Some(more) => (start.clone(), uses | more),
                None => (
                    Term::store(start.clone(), first.clone(), value.clone()),
                    uses,
                ),
            },
        )
    }

    /// Unfolds a call as far as its tests are decided, if its own further calls are known ones.
    fn unfold(&mut self, name: &Name, args: &[Term]) -> Option<Rewrite> {
        let (mut body, mut uses) = (self.definitions.get(name)?.unfold(args), 0);
        while let Some((condition, branches)) = branches(&body)
            && let Some((holds, more)) = self.facts.decide(&condition)
        {
            (body, uses) = (branches[usize::from(!holds)].clone(), uses | more);
        }
        let definitions = self.definitions;
        let returns = |call: &Term| {
            matches!(call.head(), Head::Call(_)) && definitions.reachable_from(call).contains(name)
        };
        let calls = body.subterms(&returns);
        let is_open = branches(&body).is_some();
        for call in &calls {
            match self.known(call, &Term::call(name, args.to_vec())) {
                Some((known, more)) => {
                    body = body.replace(|it| (it == call).then(|| known.clone()));
                    uses |= more;
                }
                // Two functions that call each other reach a known call in two steps.
                None if !is_open && call.head() != &Head::Call(name.clone()) => {}
                None => return None,
            }
        }
        rewrite(body, text!["unfold ", name], uses)
    }

    fn fold(&mut self, aggregate: Aggregate, fold: &Term) -> Option<Rewrite> {
        let [low, high, body] = fold.args() else {
            return None;
        };
        let (neutral, op, word) = match aggregate {
            Aggregate::Sum => (Term::zero(), Op::Add, "term"),
            Aggregate::Product => (Term::one(), Op::Mul, "factor"),
            Aggregate::Max => (body.open(low), Op::Gt, "entry"),
            Aggregate::Min => (body.open(low), Op::Lt, "entry"),
        };
        if let Some(uses) = self.facts.relates(Op::Le, high, low) {
            return rewrite(neutral, text!["the range is empty"], uses);
        }
        if let Some(uses) = self.facts.relates(Op::Eq, high, &moved(low, 1)) {
            return rewrite(
                body.open(low),
                text![format!("the range has one {word}")],
                uses,
            );
        }
        // A maximum of nothing is of no use.
        let least = moved(low, i8::from(op.is_relation()));
        let filled = self.facts.relates(Op::Lt, &least, high)?;
        let last = moved(high, -1);
        for (end, bounds) in [("last", [low, &last]), ("first", [&moved(low, 1), high])] {
            let rest = fold.with_args(vec![bounds[0].clone(), bounds[1].clone(), body.clone()]);
            let Some((rest, uses)) = self.known(&rest, fold) else {
                continue;
            };
            let single = body.open(if end == "last" { &rest.args()[1] } else { low });
            let whole = match op.is_relation() {
                true => {
                    let wins = Term::binary(op, single.clone(), rest.clone());
                    Term::conditional(wins, single, rest)
                }
                false if end == "last" => Term::binary(op, rest, single),
                false => Term::binary(op, single, rest),
            };
            return rewrite(
                whole,
                text![format!("split off the {end} {word}")],
                uses | filled,
            );
        }
        None
    }

    fn power(&mut self, base: &Term, exponent: &Term) -> Option<Rewrite> {
        let raised = |base: &Term, exponent| Term::binary(Op::Pow, base.clone(), exponent);
        if let Some(uses) = self.facts.relates(Op::Eq, exponent, &Term::zero()) {
            return rewrite(Term::one(), text!["the exponent is 0"], uses);
        }
        if let Some(uses) = self.facts.relates(Op::Eq, exponent, &Term::one()) {
            return rewrite(base.clone(), text!["the exponent is 1"], uses);
        }
        if exponent.as_num().is_some() {
            return None;
        }
        if let Some((Op::Mul, root, same)) = base.as_binary()
            && root == same
        {
            let doubled = Term::binary(Op::Mul, Term::num(2u8), exponent.clone());
            return rewrite(
                raised(root, doubled),
                text!["a square doubles the exponent"],
                0,
            );
        }
        let positive = self.facts.relates(Op::Gt, exponent, &Term::zero())?;
        let whole = raised(base, exponent.clone());
        let (lower, uses) = self.known(&raised(base, moved(exponent, -1)), &whole)?;
        let product = Term::binary(Op::Mul, lower, base.clone());
        rewrite(product, text!["split off one factor"], uses | positive)
    }

    fn division(&mut self, op: Op, dividend: &Term, divisor: &Term) -> Option<Rewrite> {
        if let Some(uses) = (self.facts).holds(&dividend.within(Term::zero(), divisor.clone())) {
            let value = if op.is_quotient() {
                Term::zero()
            } else {
                dividend.clone()
            };
            return rewrite(value, text!["the divisor does not go into it"], uses);
        }
        let mut uses = 0;
        let value = self.facts.linear.polynomial(dividend, &mut uses);
        let (times, rest) = value.divide(&Monomial::atom(divisor.clone()));
        let left = Term::binary(op, rest.to_term(), divisor.clone());
        if times.is_zero() || dividend.sort() == Sort::Nat && !rest.is_natural() {
            return None;
        }
        if op.is_remainder() {
            return rewrite(
                left,
                text!["multiples of the divisor leave no remainder"],
                uses,
            );
        }
        uses |= self.facts.relates(Op::Ne, divisor, &Term::zero())?;
        let sum = Term::binary(Op::Add, times.to_term(), left);
        rewrite(sum, text!["divide the multiples of the divisor"], uses)
            .filter(|_| times.is_natural())
    }

    /// Writes an atom as an earlier one whose arguments are equal, or else tidies its arguments.
    fn align(&mut self, term: &Term) -> Option<Rewrite> {
        let place = self.atoms.iter().position(|it| it == term)?;
        let earlier = self.atoms[..place].to_vec();
        // An atom that is only a clumsier way to write this one is tidied in its turn.
        let is_clumsy = |(it, uses): &(&Term, Uses)| *uses == 0 && it.size() > term.size();
        let mut equal = earlier
            .iter()
            .filter_map(|it| Some((it, self.equal(term, it)?)));
        if let Some((known, uses)) = equal.find(|it| !is_clumsy(it)) {
            let pairs = term
                .args()
                .iter()
                .zip(known.args())
                .filter(|(own, other)| own != other);
            let equations = Term::conjunction(pairs.map(|(own, other)| own.equals(other)));
            return rewrite(known.clone(), text!["as ", &equations], uses);
        }
        let mut uses = 0;
        let tidy = term.map_args(|arg| {
            let mut own = 0;
            if !arg.sort().is_number() || arg.has_loose_variables() {
                return arg.clone();
            }
            let numbers = if arg.sort() == Sort::Nat {
                Numbers::Naturals
            } else {
                Numbers::Integers
            };
            let tidy = self
                .facts
                .linear
                .polynomial(arg, &mut own)
                .to_term_in(numbers);
            if tidy.size() >= arg.size() || own != 0 && place < self.stated {
                return arg.clone();
            }
            uses |= own;
            tidy
        });
        rewrite(tidy, text!["simplify"], uses).filter(|it| it.to != *term)
    }

    /// An atom in sight, other than `except`, that has the same value as this one.
    fn known(&mut self, atom: &Term, except: &Term) -> Option<(Term, Uses)> {
        let mut atoms = self.atoms.clone().into_iter().filter(|it| it != except);
        atoms.find_map(|it| self.equal(atom, &it).map(|uses| (it, uses)))
    }

    fn equal(&mut self, first: &Term, second: &Term) -> Option<Uses> {
        (first.head() == second.head()).then_some(())?;
        let mut uses = 0;
        for (own, other) in first.args().iter().zip(second.args()) {
            if own != other {
                let is_plain = |it: &Term| it.sort().is_number() && !it.has_loose_variables();
                (is_plain(own) && is_plain(other)).then_some(())?;
                uses |= self.facts.relates(Op::Eq, own, other)?;
            }
        }
        Some(uses)
    }
}

/// The test of a conditional, and its values where that is true and where it is false.
fn branches(term: &Term) -> Option<(Term, [Term; 2])> {
    match term.view() {
        (Head::If, [test, then, otherwise]) => {
            Some((test.clone(), [then.clone(), otherwise.clone()]))
        }
        (Head::Case(_), [number, zero, successor]) => {
            let earlier = Term::binary(Op::Monus, number.clone(), Term::one());
            let is_positive = Term::binary(Op::Gt, number.clone(), Term::zero());
            Some((is_positive, [successor.open(&earlier), zero.clone()]))
        }
        _ => None,
    }
}

/// The array before any writes.
pub(super) fn unwritten(array: &Term) -> &Term {
    match array.view() {
        (Head::Store, [inner, ..]) => unwritten(inner),
        _ => array,
    }
}
