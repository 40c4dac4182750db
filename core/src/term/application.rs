//! Applying functions to arguments.

use super::{Head, Term};
use crate::prelude::*;

impl Term {
    /// `f a b` as `f` and `[a, b]`.
    pub fn spine(&self) -> (&Term, Vec<Term>) {
        let (mut function, mut arguments) = (self, Vec::new());
        while let (Head::Apply, [inner, argument]) = function.view() {
            arguments.push(argument.clone());
            function = inner;
        }
        arguments.reverse();
        (function, arguments)
    }

    pub fn applied_to(&self, arguments: &[Term]) -> Term {
        arguments.iter().cloned().fold(self.clone(), Term::apply)
    }

    /// An application with its first argument moved into the lambda, or all of them moved into the
    /// branches of the conditional, that it applies.
    pub fn beta_reduct(&self) -> Option<Term> {
        let (function, arguments) = self.spine();
        match (function.view(), arguments.as_slice()) {
            ((Head::Lambda(_), [body]), [first, rest @ ..]) => {
                Some(body.open(first).applied_to(rest))
            }
            ((head @ (Head::If | Head::Case(_)), [subject, first, second]), [_, ..]) => {
                let binders = u32::from(head.binder(2).is_some());
                let shifted: Vec<Term> = arguments.iter().map(|part| part.shift(binders)).collect();
                let branches = [first.applied_to(&arguments), second.applied_to(&shifted)];
                Some(function.with_args([subject.clone()].into_iter().chain(branches).collect()))
            }
            _ => None,
        }
    }
}
