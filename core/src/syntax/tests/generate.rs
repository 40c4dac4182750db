//! Well-typed terms and programs, drawn from a list of choices so that failures shrink.

use crate::prelude::*;
use crate::term::{Name, Op, Sort, Term};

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
