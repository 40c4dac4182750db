//! Expressions to terms.

use super::{Built, Elaborator, Slot};
use crate::prelude::*;
use crate::syntax::built_in::FACTORIAL;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Binder, Expr, Form, Pattern, Word};
use crate::syntax::typing::{Equality, Meaning, Variable};
use crate::term::{Head, Hint, Name, Op, Term};

/// A head that takes a fixed number of arguments.
struct Callee {
    head: Head,
    /// The variables that every call passes first.
    captured: Vec<Variable>,
    parameters: Vec<Name>,
}

impl Elaborator<'_> {
    pub(super) fn term(&mut self, expr: &Expr) -> Built<Term> {
        let expr = expr.bare();
        self.spend(1, expr.place)?;
        match &*expr.form {
            // The statement that it guards takes `*` out first.
            Form::Invalid | Form::Either | Form::Zero => Ok(Term::zero()),
            Form::Number(value) => Ok(Term::num(value.clone())),
            Form::Truth(value) => Ok(Term::truth(*value)),
            Form::Succ | Form::Name(_) | Form::Apply(..) | Form::Call(..) => self.application(expr),
            Form::Parenthesised(inner) | Form::Where(inner, _) => self.term(inner),
            Form::Not(operand) => self.node(Head::Not, &[operand]),
            Form::Negative(operand) => Ok(Term::negation(self.term(operand)?)),
            Form::Index(parts) => self.node(Head::Select, &parts.each_ref()),
            Form::Store(parts) => self.node(Head::Store, &parts.each_ref()),
            Form::Slice(parts) => self.slice(parts),
            Form::List(items) => self.list(items, expr.place),
            Form::Ranged(quantifier, words, parts) => self.ranged(*quantifier, words, parts),
            Form::Binary(Op::Monus, left, right) => {
                self.node(Head::Op(self.typing.numbers.minus()), &[left, right])
            }
            Form::Factorial(operand) => {
                self.node(Head::Call(self.built_ins[&FACTORIAL].clone()), &[operand])
            }
            Form::Binary(Op::And, left, right) => self.conjunction(left, right),
            Form::Binary(op, left, right) => self.node(Head::Op(*op), &[left, right]),
            Form::Compare(first, links) => Ok(Term::conjunction(self.comparisons(first, links)?)),
            Form::Bind(binder, words, body) => self.binding(*binder, words, body),
            Form::If(parts) => self.node(Head::If, &parts.each_ref()),
            Form::Case(scrutinee, arms) => self.case(scrutinee, arms),
        }
    }

    pub(super) fn node(&mut self, head: Head, operands: &[&Expr]) -> Built<Term> {
        let mut args = Vec::with_capacity(operands.len());
        for operand in operands {
            args.push(self.term(operand)?);
        }
        Ok(Term::new(head, args))
    }

    /// `a <= b < c /\ d` is `a <= b /\ b < c /\ d`, with no brackets of its own around the chain.
    fn conjunction(&mut self, left: &Expr, right: &Expr) -> Built<Term> {
        let mut conjuncts = match &*left.form {
            Form::Compare(first, links) => self.comparisons(first, links)?,
            _ => vec![self.term(left)?],
        };
        conjuncts.push(self.term(right)?);
        Ok(Term::conjunction(conjuncts))
    }

    fn comparisons(&mut self, first: &Expr, links: &[(Op, Expr)]) -> Built<Vec<Term>> {
        let mut left = self.term(first)?;
        let mut comparisons = Vec::new();
        for (op, operand) in links {
            if !comparisons.is_empty() {
                self.spend(left.size(), operand.place)?;
            }
            let right = self.term(operand)?;
            let equality = match self.typing.equalities.get(&operand.place.start) {
                None => None,
                Some(Equality::Truths) => Some(Term::binary(Op::Iff, left.clone(), right.clone())),
                Some(&Equality::Arrays {
                    of_truths,
                    are_bounded,
                }) => Some(self.equal_arrays([&left, &right], of_truths, are_bounded)),
            };
            comparisons.push(match equality {
                Some(equality) if *op == Op::Ne => Term::not(equality),
                Some(equality) => equality,
                None => Term::binary(*op, left, right.clone()),
            });
            left = right;
        }
        Ok(comparisons)
    }

    fn binding(&mut self, binder: Binder, words: &[Word], body: &Expr) -> Built<Term> {
        let body = self.under(words, body)?;
        Ok(words.iter().rfold(body, |body, word| {
            let hint = self.hint(word);
            let head = match binder {
                Binder::Lambda => Head::Lambda(hint),
                Binder::All => Head::All(hint),
                Binder::Exists => Head::Exists(hint),
            };
            Term::new(head, vec![body])
        }))
    }

    pub(super) fn hint(&self, word: &Word) -> Hint {
        Hint(self.sorted(&Variable::declared(word)))
    }

    fn under(&mut self, words: &[Word], body: &Expr) -> Built<Term> {
        for word in words {
            self.slots
                .insert(Variable::declared(word), Slot::Bound(self.binders));
            self.binders += 1;
        }
        let body = self.term(body);
        self.binders -= words.len() as u32;
        body
    }

    fn case(&mut self, scrutinee: &Expr, arms: &[(Pattern, Expr); 2]) -> Built<Term> {
        match arms {
            [(Pattern::Succ(word), successor), (_, zero)]
            | [(_, zero), (Pattern::Succ(word), successor)] => {
                let args = vec![
                    self.term(scrutinee)?,
                    self.term(zero)?,
                    self.under(core::slice::from_ref(word), successor)?,
                ];
                Ok(Term::new(Head::Case(self.hint(word)), args))
            }
            [(Pattern::Truth(true), then), (_, otherwise)] | [(_, otherwise), (_, then)] => {
                self.node(Head::If, &[scrutinee, then, otherwise])
            }
        }
    }

    fn application(&mut self, expr: &Expr) -> Built<Term> {
        let (head, arguments) = expr.spine();
        if let (Form::Name(_), Some(Meaning::Primitive(primitive))) =
            (&*head.form, self.typing.meanings.get(&head.place.start))
        {
            return self.primitive(*primitive, &arguments);
        }
        let (mut term, rest) = match (&*head.form, self.callee(head)) {
            (_, Some(callee)) => {
                let (own, rest) = arguments.split_at(arguments.len().min(callee.parameters.len()));
                (self.call(callee, own, expr.place)?, rest)
            }
            (Form::Name(name), None) => (self.variable_at(name, head.place), &arguments[..]),
            _ => (self.term(head)?, &arguments[..]),
        };
        for argument in rest {
            term = Term::apply(term, self.term(argument)?);
        }
        Ok(term)
    }

    fn callee(&self, head: &Expr) -> Option<Callee> {
        let unnamed = |count| vec![Name::of("m", self.typing.numbers.sort()); count];
        let (head, captured, parameters) =
            match (&*head.form, self.typing.meanings.get(&head.place.start)) {
                (Form::Succ, _) => (Head::Succ, Vec::new(), unnamed(1)),
                (Form::Name(_), Some(Meaning::Function(id))) => {
                    let written = &self.typing.functions[id].equation.parameters;
                    (
                        Head::Call(self.functions[id].clone()),
                        self.captures[id].iter().cloned().collect(),
                        written.iter().map(|word| self.hint(word).0).collect(),
                    )
                }
                (Form::Name(_), Some(Meaning::BuiltIn(built_in))) => {
                    let head = Head::Call(self.built_ins[built_in].clone());
                    (head, Vec::new(), unnamed(built_in.arity))
                }
                (Form::Name(_), Some(Meaning::Given(name, left_out))) => {
                    let definition = self.typing.program?.definitions.get(name)?;
                    let parameters = definition.parameters[left_out.len()..].to_vec();
                    (Head::Call(name.clone()), left_out.clone(), parameters)
                }
                _ => return None,
            };
        Some(Callee {
            head,
            captured,
            parameters,
        })
    }

    /// A call with all its arguments. Those that are not given are taken by lambdas around it.
    fn call(&mut self, callee: Callee, given: &[&Expr], place: Place) -> Built<Term> {
        let missing = &callee.parameters[given.len()..];
        self.spend(
            2 * (callee.captured.len() + 2 * missing.len()) as u64,
            place,
        )?;
        self.binders += missing.len() as u32;
        let mut args: Vec<Term> = callee
            .captured
            .iter()
            .map(|each| self.variable(each))
            .collect();
        for argument in given {
            args.push(self.term(argument)?);
        }
        self.binders -= missing.len() as u32;
        args.extend((0..missing.len() as u32).rev().map(bound));
        Ok(missing
            .iter()
            .rfold(Term::new(callee.head, args), |body, name| {
                Term::new(Head::Lambda(Hint(name.clone())), vec![body])
            }))
    }

    pub(super) fn variable_at(&self, name: &Name, place: Place) -> Term {
        match self.typing.meanings.get(&place.start) {
            Some(Meaning::Variable(variable)) => self.variable(variable),
            _ => Term::var(name),
        }
    }

    fn variable(&self, variable: &Variable) -> Term {
        match self.slots.get(variable) {
            Some(Slot::Bound(level)) => bound(self.binders - 1 - level),
            Some(Slot::Named(name)) => Term::var(name),
            None => Term::var(&self.sorted(variable)),
        }
    }
}

pub(super) fn bound(index: u32) -> Term {
    Term::new(Head::Bound(index), Vec::new())
}
