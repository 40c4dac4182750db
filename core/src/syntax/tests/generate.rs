//! Well-typed terms and programs, drawn from a list of choices so that failures shrink.

use crate::notation::sorted_between;
use crate::prelude::*;
use crate::term::{Aggregate, Name, Op, Sort, Term};

/// The functions that generated terms call.
pub(super) const DEFINITIONS: &str =
    "WHERE f a b = a + b; c = 7; small a = a < 3; twice g a = g (g (a + 1))";

/// Few names, so that binders often collide; and some that are words in other notations.
const NAMES: [&str; 6] = ["x", "y", "x'", "mod", "done", "λ"];

pub(super) struct Choices<'a>(pub core::slice::Iter<'a, u8>);

pub(super) enum Code {
    Assign(Name, Term),
    Assert(Term),
    If(Term, Vec<Code>, Vec<Code>),
    While(Term, Option<Term>, Vec<Code>),
    Local(Name, Vec<Code>),
}

impl Choices<'_> {
    /// Once the choices run out, always the first option, which ends the recursion.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |byte| usize::from(*byte) % count)
    }

    fn name(&mut self) -> Name {
        NAMES[self.below(NAMES.len())].into()
    }

    fn op(&mut self, ops: &[Op]) -> Op {
        ops[self.below(ops.len())]
    }

    pub fn natural(&mut self, depth: u32) -> Term {
        use Op::*;
        let Some(depth) = depth.checked_sub(1) else {
            return Term::var(&self.name());
        };
        let part = |choices: &mut Self| choices.natural(depth);
        match self.below(14) {
            0 | 1 => Term::var(&self.name()),
            2 => Term::num(self.below(200)),
            3 => Term::succ(part(self)),
            4 => Term::call(&"f".into(), vec![part(self), part(self)]),
            5 => Term::call(&"c".into(), Vec::new()),
            6 => Term::conditional(self.truth(depth, false), part(self), part(self)),
            7 => Term::case(part(self), part(self), &self.name(), &part(self)),
            8 => Term::apply(Term::lambda(&self.name(), &part(self)), part(self)),
            9 => {
                let function = Term::lambda(&self.name(), &part(self));
                Term::call(&"twice".into(), vec![function, part(self)])
            }
            _ => Term::binary(
                self.op(&[Add, Monus, Mul, Div, Mod, Pow]),
                part(self),
                part(self),
            ),
        }
    }

    pub fn truth(&mut self, depth: u32, quantified: bool) -> Term {
        use Op::*;
        let Some(depth) = depth.checked_sub(1) else {
            return Term::truth(self.below(2) == 0);
        };
        let part = |choices: &mut Self| choices.truth(depth, quantified);
        match self.below(12) {
            1 => Term::not(part(self)),
            2 => Term::call(&Name::of("small", Sort::Bool), vec![self.natural(depth)]),
            3 => Term::conditional(part(self), part(self), part(self)),
            4 if quantified => Term::all(&self.name(), &part(self)),
            5 if quantified => Term::exists(&self.name(), &part(self)),
            6..=8 => Term::binary(self.op(&[And, Or, Implies, Iff]), part(self), part(self)),
            _ => {
                let op = self.op(&[Eq, Ne, Lt, Le, Gt, Ge]);
                Term::binary(op, self.natural(depth), self.natural(depth))
            }
        }
    }

    /// One to three statements, of which the first is no assertion.
    pub fn sequence(&mut self, depth: u32) -> Vec<Code> {
        (0..=self.below(3))
            .map(|place| self.statement(depth, place > 0))
            .collect()
    }

    fn statement(&mut self, depth: u32, may_assert: bool) -> Code {
        match if depth == 0 { 0 } else { self.below(8) } {
            1 if may_assert => Code::Assert(self.truth(2, true)),
            2 => Code::If(self.truth(2, false), self.sequence(depth - 1), Vec::new()),
            3 => {
                let condition = self.truth(2, false);
                Code::If(
                    condition,
                    self.sequence(depth - 1),
                    self.sequence(depth - 1),
                )
            }
            4 | 5 => {
                let invariant = (self.below(2) == 1).then(|| self.truth(2, true));
                Code::While(self.truth(2, false), invariant, self.sequence(depth - 1))
            }
            6 => Code::Local(self.name(), self.sequence(depth - 1)),
            _ => Code::Assign(self.name(), self.natural(2)),
        }
    }
}

/// Terms over the integers, with arrays and ranges.
impl Choices<'_> {
    fn integer_name(&mut self) -> Name {
        Name::of(["x", "y", "k", "u"][self.below(4)], Sort::Int)
    }

    pub fn integer(&mut self, depth: u32) -> Term {
        use Op::*;
        let Some(depth) = depth.checked_sub(1) else {
            return Term::var(&self.integer_name());
        };
        let part = |choices: &mut Self| choices.integer(depth);
        match self.below(11) {
            0 => Term::var(&self.integer_name()),
            1 => Term::integer(self.below(5) as i32 - 2),
            2 => Term::negation(part(self)),
            3 => Term::select(self.array(depth), part(self)),
            4 => Term::length(self.array(depth)),
            5 | 6 => {
                let aggregates = [
                    Aggregate::Sum,
                    Aggregate::Product,
                    Aggregate::Max,
                    Aggregate::Min,
                ];
                let (aggregate, low) = (aggregates[self.below(4)], part(self));
                let high = match self.below(2) {
                    0 => part(self),
                    _ => Term::binary(Add, part(self), Term::one()),
                };
                Term::fold(aggregate, low, high, &self.integer_name(), &part(self))
            }
            7 => Term::conditional(self.claim(depth), Term::one(), Term::zero()),
            _ => {
                let ops = [
                    Add, Sub, Monus, Mul, Div, Mod, Pow, Quot, Rem, FloorDiv, FloorMod,
                ];
                Term::binary(self.op(&ops), part(self), part(self))
            }
        }
    }

    fn array(&mut self, depth: u32) -> Term {
        let (index, depth) = (self.integer_name(), depth.saturating_sub(1));
        let (at, part) = (Term::var(&index), |choices: &mut Self| {
            choices.integer(depth)
        });
        match if depth == 0 { 0 } else { self.below(6) } {
            1 => Term::store(self.array(depth), part(self), part(self)),
            2 => Term::table(part(self), &index, &part(self)),
            3 => {
                let entry = Term::conditional(at.equals(&Term::zero()), part(self), part(self));
                Term::table(Term::num(2u8), &index, &entry)
            }
            4 => {
                let low = Term::length(self.array(0));
                let entry = Term::select(self.array(depth), Term::binary(Op::Add, low.clone(), at));
                Term::table(Term::binary(Op::Sub, part(self), low), &index, &entry)
            }
            _ => Term::var(&Name::of("a", Sort::Int.array())),
        }
    }

    pub fn claim(&mut self, depth: u32) -> Term {
        use Op::*;
        let depth = depth.saturating_sub(1);
        let part = |choices: &mut Self| choices.integer(depth);
        match if depth == 0 { 0 } else { self.below(7) } {
            1 => Term::permutation(self.array(depth), self.array(depth)),
            2 => sorted_between(&self.array(depth), &part(self), &part(self), Sort::Int),
            3 => {
                let name = self.integer_name();
                let range = Term::var(&name).within(part(self), part(self));
                Term::all(
                    &name,
                    &Term::binary(self.op(&[And, Implies]), range, self.claim(depth)),
                )
            }
            4 => Term::binary(self.op(&[And, Or]), self.claim(depth), self.claim(depth)),
            _ => Term::binary(self.op(&[Eq, Le, Lt]), part(self), part(self)),
        }
    }
}
