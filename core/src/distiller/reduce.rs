//! The reductions that need no decision, made anywhere in a term.
//!
//! Driving makes them before it compares configurations. `Succ a < Succ b` is then `a < b` in
//! every place at once, and folds where the whistle would otherwise have blown.

use super::Rules;
use super::focus::{predecessor, scrutinee, select};
use crate::budget::{Budget, Exhausted};
use crate::eval;
use crate::prelude::*;
use crate::term::{Head, Natural, Op, Term};

/// The deepest and the largest term that is worked on.
pub(crate) const DEEPEST: u32 = 100;
pub(crate) const LARGEST: u64 = 3_000;
/// The most unfoldings, and the deepest nesting of them, spent on one redex.
const FUEL: u32 = 400;
const NESTING: u32 = 160;
/// Numerals up to this one are counted out in successors; larger ones are computed with.
pub(super) const COUNTED: u8 = 12;

/// How `+ * / % ^` are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operators {
    /// As any other function.
    Unfolded,
    /// They stay as written, and `x + 1` counts as a successor.
    Kept,
}

/// Makes reductions, and remembers their results.
pub(crate) struct Reducer<'a> {
    rules: Rules,
    operators: Operators,
    budget: &'a Budget<'a>,
    known: Map<Term, Term>,
    fuel: u32,
}

impl<'a> Reducer<'a> {
    pub fn new(rules: Rules, operators: Operators, budget: &'a Budget<'a>) -> Self {
        Reducer {
            rules,
            operators,
            budget,
            known: Map::new(),
            fuel: 0,
        }
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    pub(super) fn rules_mut(&mut self) -> &mut Rules {
        &mut self.rules
    }

    /// An equal term with the reductions made. A redex that runs on too long is left as it is.
    pub fn normalise(&mut self, term: &Term) -> Result<Term, Exhausted> {
        self.budget.spend(3)?;
        if term.args().is_empty() && self.rules.get(term.head()).is_none() || is_unwieldy(term) {
            return Ok(term.clone());
        }
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        let args = term.args().iter().map(|arg| self.normalise(arg));
        let redex = term.with_args(args.collect::<Result<_, _>>()?);
        self.fuel = FUEL;
        let result = self.contract(&redex, 0).unwrap_or(redex);
        self.remember(term, &result);
        Ok(result)
    }

    /// The normal form, or `None` at a limit.
    fn reduce(&mut self, term: &Term, nesting: u32) -> Option<Term> {
        if term.args().is_empty() && self.rules.get(term.head()).is_none() {
            return Some(term.clone());
        }
        self.budget.spend(3).ok()?;
        if let Some(known) = self.known.get(term) {
            return Some(known.clone());
        }
        if nesting > NESTING || is_unwieldy(term) {
            return None;
        }
        // The scrutinee goes first, so that a branch that is not taken costs nothing.
        let result = match self.choose(term, nesting)? {
            Some(branch) => self.reduce(&branch, nesting + 1)?,
            None => {
                let args = term.args().iter().map(|arg| self.reduce(arg, nesting + 1));
                let redex = term.with_args(args.collect::<Option<_>>()?);
                self.contract(&redex, nesting + 1)?
            }
        };
        self.remember(term, &result);
        (!is_unwieldy(&result)).then_some(result)
    }

    /// Reduces at the root of a term whose arguments are reduced.
    fn contract(&mut self, term: &Term, nesting: u32) -> Option<Term> {
        let next = match term.view() {
            (Head::Succ, [inner]) => inner.as_num().map(|value| Term::num(value + Natural::ONE)),
            (Head::If | Head::Case(_), _) => self.choose(term, nesting)?,
            (Head::Apply, [function, argument]) => match function.view() {
                (Head::Lambda(_), [body]) => {
                    self.burn(body)?;
                    Some(body.open(argument))
                }
                _ => None,
            },
            (Head::Op(op), [left, right]) => match (left.as_num(), right.as_num()) {
                (Some(left), Some(right)) if self.computes(left, right) => {
                    Some(self.compute(*op, left, right)?)
                }
                _ if self.keeps(*op) => None,
                _ => self.unfold(term, nesting)?,
            },
            _ => self.unfold(term, nesting)?,
        };
        match next {
            Some(next) => self.reduce(&next, nesting + 1),
            None => Some(term.clone()),
        }
    }

    /// The body of a call, if all the tests at its head are decided. A body without tests is
    /// unfolded only if it calls no function, since nothing shows that it gets anywhere.
    fn unfold(&mut self, call: &Term, nesting: u32) -> Option<Option<Term>> {
        let Some(definition) = self.rules.get(call.head()).cloned() else {
            return Some(None);
        };
        let calls = |part: &Term| matches!(part.head(), Head::Call(_));
        if scrutinee(&definition.body).is_none() && definition.body.contains(calls) {
            return Some(None);
        }
        self.burn(&definition.body)?;
        let mut body = definition.unfold(call.args());
        while scrutinee(&body).is_some() && !call.args().contains(&body) {
            match self.choose(&body, nesting)? {
                Some(branch) => body = branch,
                None => return Some(None),
            }
        }
        Some(Some(body))
    }

    /// The branch that an `IF` or a `CASE` takes, if that is decided.
    fn choose(&mut self, case: &Term, nesting: u32) -> Option<Option<Term>> {
        let Some(subject) = scrutinee(case) else {
            return Some(None);
        };
        let mut value = self.reduce(subject, nesting + 1)?;
        if self.operators == Operators::Kept
            && let Some(lesser) = one_less(&value)
        {
            value = Term::succ(lesser);
        }
        Some(select(case, &value))
    }

    fn keeps(&self, op: Op) -> bool {
        self.operators == Operators::Kept && op.is_arithmetic() && op != Op::Monus
    }

    fn computes(&self, left: &Natural, right: &Natural) -> bool {
        self.operators == Operators::Kept || *left.max(right) > COUNTED.into()
    }

    fn compute(&self, op: Op, left: &Natural, right: &Natural) -> Option<Term> {
        let (left, right) = (&left.clone().into(), &right.clone().into());
        if op.is_relation() {
            return eval::relation(op, left, right).ok().map(Term::truth);
        }
        eval::arithmetic(op, left, right, &self.budget.share(200))
            .ok()
            .map(Term::integer)
    }

    /// Pays for substituting into a body.
    fn burn(&mut self, body: &Term) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.budget.spend(5 + 2 * body.size().min(LARGEST)).ok()
    }

    fn remember(&mut self, term: &Term, result: &Term) {
        if self.known.len() > 20_000 {
            self.known.clear();
        }
        if !is_unwieldy(result) {
            self.known.insert(term.clone(), result.clone());
        }
    }
}

pub(crate) fn is_unwieldy(term: &Term) -> bool {
    term.depth() > DEEPEST || term.size() > LARGEST
}

/// The predecessor of a term that is plainly positive, such as `x + 2`.
pub(crate) fn one_less(term: &Term) -> Option<Term> {
    let Some((Op::Add, left, right)) = term.as_binary() else {
        return predecessor(term);
    };
    let (left, right) = match one_less(right) {
        Some(lesser) => (left.clone(), lesser),
        None => (one_less(left)?, right.clone()),
    };
    Some(match (left == Term::zero(), right == Term::zero()) {
        (_, true) => left,
        (true, _) => right,
        _ => Term::binary(Op::Add, left, right),
    })
}
