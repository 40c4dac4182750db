//! Calls and applications. Only a function that is known to terminate is ever looked into.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Literal, Unknown};
use crate::budget::Exhausted;
use crate::eval::{self, State};
use crate::prelude::*;
use crate::prover::limits::STEPS_PER_CALL;
use crate::term::{Head, Name, Sort, Term};

impl Encoding<'_> {
    /// `call = body`, for the unknown of a call to a trusted function or of a part of its result.
    pub fn unfolding(&mut self, unknown: Unknown) -> Encoded<Option<Literal>> {
        let Some(term) = self.entry(unknown).term.clone() else {
            return Ok(None);
        };
        let is_access = matches!(term.head(), Head::Select | Head::Length);
        let (call, extra) = if is_access { &term.args()[0] } else { &term }.spine();
        let Head::Call(name) = call.head() else {
            return Ok(None);
        };
        let Some((mut body, mut is_predicate)) =
            self.body(name, &[call.args(), &extra].concat())?
        else {
            return Ok(None);
        };
        if is_access {
            body = term.with_args([&[body], &term.args()[1..]].concat());
            is_predicate = term.sort() == Sort::Bool;
        }
        let value = Polynomial::atom(unknown);
        if !is_predicate {
            return self.equation(&value, &body).map(Some);
        }
        let (holds, body) = (self.circuit.positive(&value), self.formula(&body)?);
        Ok(Some(self.circuit.choice(holds, body, !body)))
    }

    /// The value of a trusted function, if all its arguments are constants and it is soon found.
    pub fn evaluate(&self, name: &Name, arguments: &[Polynomial]) -> Option<Polynomial> {
        let definitions = self.prover.definitions();
        let definition = definitions.get(name)?;
        if !self.prover.trusts(name) || definition.parameters.len() != arguments.len() {
            return None;
        }
        let numeral = |sum: &Polynomial| sum.as_constant().map(Term::integer);
        let call = Term::call(name, arguments.iter().map(numeral).collect::<Option<_>>()?);
        let (state, budget) = (State::new(), self.budget.share(STEPS_PER_CALL));
        let value = if definition.is_predicate {
            eval::truth(&call, &state, definitions, &budget).map(|truth| u8::from(truth).into())
        } else {
            eval::number(&call, &state, definitions, &budget)
        };
        value.ok().map(Polynomial::constant)
    }

    /// The term after one step of beta reduction, or with a function that is not recursive
    /// replaced by its body.
    pub(super) fn reduct(&mut self, term: &Term) -> Encoded<Option<Term>> {
        let (function, extra) = term.spine();
        let (Head::Call(name), own) = function.view() else {
            self.charge_for_copy(function)?;
            return Ok(term.beta_reduct());
        };
        self.applications.push(function.clone());
        if self.prover.is_recursive(name) {
            return Ok(None);
        }
        let body = self.body(name, &[own, &extra].concat())?;
        Ok(body.map(|(body, _)| body))
    }

    /// A call or an application that has no reduct.
    pub(super) fn call(&mut self, term: &Term) -> Encoded<Polynomial> {
        let (function, extra) = term.spine();
        let (symbol, written) = match function.view() {
            (Head::Call(name), own) => (Symbol::Call(name.clone()), [own, &extra].concat()),
            (Head::Var(_), _) => (
                Symbol::Apply,
                [vec![function.clone()], extra.clone()].concat(),
            ),
            _ => return Err(Exhausted),
        };
        let argument = |part: &Term| match &symbol {
            Symbol::Call(name) if part.sort().is_array() => {
                self.code(part, self.prover.is_confined(name))
            }
            _ => self.number(part),
        };
        let arguments: Vec<Polynomial> = written.iter().map(argument).collect::<Encoded<_>>()?;
        let (mut is_predicate, mut is_natural) = (false, self.is_over_naturals);
        if let Symbol::Call(name) = &symbol {
            if let Some(value) = self.evaluate(name, &arguments) {
                return Ok(value);
            }
            let definition = self.prover.definitions().get(name);
            is_predicate = extra.is_empty() && definition.is_some_and(|found| found.is_predicate);
            let fits = |(parameter, argument): (&Name, &Polynomial)| {
                parameter.sort() != Sort::Nat || argument.is_non_negative()
            };
            let is_well_sorted = extra.is_empty()
                && definition.is_some_and(|it| it.parameters.iter().zip(&arguments).all(fits));
            is_natural |= is_predicate || (is_well_sorted && name.sort() == Sort::Nat);
        }
        let value = self.opaque(symbol, arguments, is_natural);
        if let Some(&unknown) = value.as_atom()
            && self.entry(unknown).term.is_none()
        {
            self.entries[unknown.index as usize].term = Some(term.clone());
            if is_predicate {
                let is_truth_value = self.circuit.at_most(&value, &Polynomial::one());
                self.circuit.define(unknown, is_truth_value);
            }
        }
        Ok(value)
    }

    /// The body of a trusted function on these arguments, and whether it is known to be a formula.
    pub fn body(&self, name: &Name, arguments: &[Term]) -> Encoded<Option<(Term, bool)>> {
        let definition = self.prover.definitions().get(name);
        let Some(definition) = definition.filter(|_| self.prover.trusts(name)) else {
            return Ok(None);
        };
        self.charge_for_copy(&definition.body)?;
        let parts = arguments.split_at_checked(definition.parameters.len());
        Ok(parts.map(|(own, extra)| {
            (
                definition.unfold(own).applied_to(extra),
                definition.is_predicate,
            )
        }))
    }

    /// `value = term`, by cases where the term is a conditional.
    fn equation(&mut self, value: &Polynomial, term: &Term) -> Encoded<Literal> {
        if matches!(term.head(), Head::If | Head::Case(_)) {
            return self
                .nested(|this| this.cases(term, |this, branch| this.equation(value, branch)));
        }
        let other = self.number(term)?;
        self.budget.spend(4 * other.cost())?;
        Ok(self.circuit.equal(value, &other))
    }
}
