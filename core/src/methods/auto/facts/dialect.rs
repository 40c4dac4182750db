//! The operators in which guesses are written: those of the program's own language.

use crate::methods::shapes::{difference, tidy};
use crate::prelude::*;
use crate::program::Program;
use crate::term::{Head, Numbers, Op, Term};

#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub numbers: Numbers,
    pub quotient: Op,
    pub remainder: Op,
    /// Whether arrays have lengths. In the plain notation they need not.
    pub has_lengths: bool,
}

impl Dialect {
    pub fn of(program: &Program) -> Dialect {
        let terms = program.terms();
        let has = |head: Head| (terms.iter()).any(|term| term.contains(|it| *it.head() == head));
        // Python's reader writes Euclidean division where the two agree, and so do guesses.
        let (quotient, remainder) = match program.remainder {
            Op::Rem => (Op::Quot, Op::Rem),
            _ if has(Head::Op(Op::FloorDiv)) || has(Head::Op(Op::FloorMod)) => {
                (Op::FloorDiv, Op::FloorMod)
            }
            _ => (Op::Div, Op::Mod),
        };
        Dialect {
            numbers: program.numbers,
            quotient,
            remainder,
            has_lengths: has(Head::Length),
        }
    }

    pub fn is_signed(self) -> bool {
        self.numbers == Numbers::Integers
    }

    pub fn divide(self, dividend: &Term, divisor: &Term) -> Term {
        Term::binary(self.quotient, dividend.clone(), divisor.clone())
    }

    pub fn modulo(self, dividend: &Term, divisor: &Term) -> Term {
        let remainder = Term::binary(self.remainder, dividend.clone(), divisor.clone());
        tidy(&remainder)
    }

    /// Ways to say that two terms leave the same remainder, the plainest first. C's remainder has
    /// the sign of the dividend, so there only the second is right for all signs.
    pub fn congruences(self, left: &Term, right: &Term, modulus: &Term) -> Vec<Term> {
        let remainder = self.modulo(right, modulus);
        let mut forms = vec![self.modulo(left, modulus).equals(&remainder)];
        if self.remainder == Op::Rem && remainder != Term::zero() {
            let gap = self.modulo(&difference(left, right), modulus);
            forms.push(gap.equals(&Term::zero()));
        }
        forms
    }

    /// The guess with the program's own subtraction throughout.
    pub fn spelt(self, guess: &Term) -> Term {
        crate::methods::textbook::spelt(guess, self.numbers)
    }
}
