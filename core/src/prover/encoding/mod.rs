//! From terms to a circuit: a number becomes a polynomial, and a formula a literal.
//!
//! Whatever is not a polynomial becomes an unknown, with true facts that define it. An unknown is
//! marked as natural only where it cannot be negative, and each law states its premises on signs.
//! Where a truth value, a function or an array is passed as an argument it counts as a number: 0
//! or 1, or a code that nothing is known about.

mod arrays;
mod calls;
mod conditionals;
mod operators;
mod powers;

use super::query::{Query, operands};
use super::{Prover, Technique};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Circuit, Literal, Unknown};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Aggregate, Head, Name, Op, Sort, Term};
use alloc::collections::BTreeMap;

/// How deeply terms may nest, with definitions unfolded.
const GREATEST_DEPTH: u32 = 600;

/// How many of a query's bounds are kept at hand to settle signs.
const MOST_FLOORS: usize = 24;

pub(super) struct Encoding<'a> {
    pub prover: &'a Prover,
    pub budget: &'a Budget<'a>,
    pub circuit: Circuit,
    /// By unknown.
    entries: Vec<Entry>,
    unknowns: BTreeMap<Atom, Unknown>,
    numbers: BTreeMap<Term, Polynomial>,
    formulas: Map<Term, Literal>,
    /// Each `ALL` or `EX` that was met, by the literal that says "for all": for `EX`, its negation.
    /// Each has the generation in which it was met.
    pub quantifiers: Map<Literal, (Term, u32)>,
    /// The calls, powers, quotients and remainders that were met.
    pub applications: Vec<Term>,
    /// How many unfoldings lie between the query and what is being encoded now.
    pub generation: u32,
    depth: u32,
    /// Whether the query and the definitions speak of naturals alone.
    is_over_naturals: bool,
    /// Integer variables, and sums, that the query's facts keep from being negative.
    naturals: Set<Name>,
    floors: Vec<Polynomial>,
    /// The values of the arrays that the query binds.
    arrays: Map<Name, Term>,
    /// The generation in which each index was first read, in any array.
    indices: Map<Polynomial, u32>,
}

/// What an unknown stands for. Equal atoms are the same unknown.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Atom {
    pub symbol: Symbol,
    pub arguments: Vec<Polynomial>,
}

/// Each is a function of its arguments.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Variable(Name),
    /// The code of a lambda.
    Function(Term),
    /// `-`, `/`, `%` or `^`; or `*`, where the product is too large to multiply out.
    Op(Op),
    /// The first argument if the literal is true, and else the second.
    Choice(Literal),
    /// A defined function. Arguments beyond its parameters are passed to its result.
    Call(Name),
    /// The first argument applied to the rest.
    Apply,
    /// `(a ^ n - b ^ n) / m`, with the arguments `a`, `b`, `m` and `n`.
    Excess,
    /// An array variable's entry at the argument, and its length.
    Entry(Name),
    Length(Name),
    /// The same for the result of a recursive function. The index comes after its arguments.
    EntryOfCall(Name),
    LengthOfCall(Name),
    /// The code of an array, or of its contents within its range.
    Array {
        array: Term,
        contents: bool,
    },
    /// A fold of this body between the two arguments.
    Fold(Aggregate, Term),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub atom: Atom,
    pub generation: u32,
    /// For a call, a fold or a part of an array: the term as it was first written.
    pub term: Option<Term>,
}

type Encoded<T> = Result<T, Exhausted>;

impl<'a> Encoding<'a> {
    /// Encodes the query's facts as the circuit's requirements.
    pub fn of(query: &Query, prover: &'a Prover, budget: &'a Budget<'a>) -> Encoded<Self> {
        let mut terms = query.hypotheses.iter().chain([query.goal]);
        let mut encoding = Encoding {
            prover,
            budget,
            circuit: Circuit::new(),
            entries: Vec::new(),
            unknowns: BTreeMap::new(),
            numbers: BTreeMap::new(),
            formulas: Map::new(),
            quantifiers: Map::new(),
            applications: Vec::new(),
            generation: 0,
            depth: 0,
            is_over_naturals: terms.all(|term| prover.is_over_naturals(term)),
            naturals: query.natural_variables(budget)?,
            floors: Vec::new(),
            arrays: Map::new(),
            indices: Map::new(),
        };
        for (name, term) in query.needed_bindings() {
            if name.sort().is_array() {
                encoding.arrays.insert(name.clone(), term.clone());
                continue;
            }
            let value = encoding.number(term)?;
            encoding.numbers.insert(Term::var(name), value);
        }
        for (term, holds) in &query.facts {
            let literal = encoding.formula(term)?.signed(*holds);
            encoding.circuit.require(literal);
            if !encoding.is_over_naturals && encoding.floors.len() < MOST_FLOORS {
                let bounds = encoding.circuit.facts(&[literal]);
                (encoding.floors).extend(bounds.into_iter().map(|bound| bound.sum));
            }
        }
        Ok(encoding)
    }

    /// `sum >= 0`, which is plainly true if one of the query's facts shows it.
    pub fn sign(&mut self, sum: &Polynomial) -> Literal {
        if (self.floors.iter()).any(|floor| (sum - floor).is_non_negative()) {
            return Literal::TRUE;
        }
        self.circuit.non_negative(sum)
    }

    pub fn formula(&mut self, term: &Term) -> Encoded<Literal> {
        self.budget.spend(2)?;
        if let Some(literal) = self.formulas.get(term) {
            return Ok(*literal);
        }
        let literal = self.nested(|this| this.new_formula(term))?;
        self.formulas.insert(term.clone(), literal);
        Ok(literal)
    }

    pub fn number(&mut self, term: &Term) -> Encoded<Polynomial> {
        let sum = if let Some(value) = term.as_num() {
            Polynomial::constant(value.clone())
        } else if let Some(sum) = self.numbers.get(term) {
            sum.clone()
        } else {
            let sum = self.nested(|this| this.new_number(term))?;
            self.numbers.insert(term.clone(), sum.clone());
            sum
        };
        self.budget.spend(1 + sum.cost())?;
        Ok(sum)
    }

    pub fn entry(&self, unknown: Unknown) -> &Entry {
        &self.entries[unknown.index as usize]
    }

    pub fn entries(&self) -> impl Iterator<Item = (Unknown, &Entry)> {
        (self.unknowns.values()).map(|unknown| (*unknown, self.entry(*unknown)))
    }

    /// A read is as old as its index, so that facts can be chained from array to array.
    pub fn generation_of(&self, unknown: Unknown) -> u32 {
        let entry = self.entry(unknown);
        let index = match entry.atom.symbol {
            Symbol::Entry(_) | Symbol::EntryOfCall(_) => entry.atom.arguments.last(),
            _ => None,
        };
        *index
            .and_then(|index| self.indices.get(index))
            .unwrap_or(&entry.generation)
    }

    /// The polynomial of a term that has been encoded already.
    pub fn known_number(&self, term: &Term) -> Option<&Polynomial> {
        self.numbers.get(term)
    }

    /// The operands, if the unknown stands for this operation.
    pub fn operation(&self, unknown: Unknown, op: Op) -> Option<(Polynomial, Polynomial)> {
        let Atom { symbol, arguments } = &self.entry(unknown).atom;
        (*symbol == Symbol::Op(op)).then(|| (arguments[0].clone(), arguments[1].clone()))
    }

    pub fn variables(&self) -> impl Iterator<Item = (&Name, Unknown)> {
        (self.unknowns.iter()).map_while(|(atom, unknown)| match &atom.symbol {
            Symbol::Variable(name) => Some((name, *unknown)),
            _ => None,
        })
    }

    /// The reasoning that the terms so far call for, beyond linear arithmetic.
    pub fn technique(&self) -> Technique {
        let uses = |op| {
            let mut atoms = self.entries.iter().map(|entry| &entry.atom);
            atoms.any(|atom| atom.symbol == Symbol::Op(op) && atom.arguments[1].degree() > 0)
        };
        if uses(Op::Pow) {
            Technique::new("the laws of powers")
        } else if uses(Op::Div) {
            Technique::new("the laws of division")
        } else if self.numbers.values().any(|sum| sum.degree() > 1) {
            Technique::new("polynomial algebra")
        } else {
            Technique::linear()
        }
    }

    fn nested<T>(&mut self, encode: impl FnOnce(&mut Self) -> Encoded<T>) -> Encoded<T> {
        if self.depth >= GREATEST_DEPTH {
            return Err(Exhausted);
        }
        self.depth += 1;
        let result = encode(self);
        self.depth -= 1;
        result
    }

    fn new_formula(&mut self, term: &Term) -> Encoded<Literal> {
        Ok(match term.view() {
            (Head::Bool(value), _) => Literal::constant(*value),
            (Head::Not, [operand]) => !self.formula(operand)?,
            (Head::Op(op @ (Op::And | Op::Or)), _) => {
                let is_and = *op == Op::And;
                let mut parts = Vec::new();
                for operand in operands(term, *op) {
                    parts.push(self.formula(&operand)?.signed(is_and));
                }
                self.circuit.all(parts).signed(is_and)
            }
            (Head::Op(op @ (Op::Implies | Op::Iff)), [left, right]) => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                match op {
                    Op::Implies => self.circuit.implies(left, right),
                    _ => self.circuit.choice(left, right, !right),
                }
            }
            (Head::Op(op), [left, right]) if op.is_relation() && !left.sort().is_array() => {
                self.relation(*op, left, right)?
            }
            (Head::If | Head::Case(_), _) => self.cases(term, Self::formula)?,
            (Head::Op(op), _) if op.is_relation() => self.circuit.proposition(),
            (Head::Permutation, [first, second]) => {
                self.formula(&arrays::equal_counts(first, second))?
            }
            (Head::Select, _) if let Some(reduct) = self.access_reduct(term)? => {
                self.formula(&reduct)?
            }
            (Head::All(_) | Head::Exists(_), _) => {
                let literal = self.circuit.proposition();
                self.quantifiers
                    .insert(literal, (term.clone(), self.generation));
                literal.signed(matches!(term.head(), Head::All(_)))
            }
            _ => match self.reduct(term)? {
                Some(reduct) => self.formula(&reduct)?,
                None => {
                    let value = self.number(term)?;
                    self.circuit.positive(&value)
                }
            },
        })
    }

    fn relation(&mut self, op: Op, left: &Term, right: &Term) -> Encoded<Literal> {
        let (left, right) = (self.number(left)?, self.number(right)?);
        self.budget.spend(4 + left.cost() + right.cost())?;
        let excess = self.without_conditionals(&left - &right)?;
        Ok(match op {
            Op::Eq | Op::Ne => self.circuit.zero(&excess).signed(op == Op::Eq),
            Op::Ge | Op::Lt => self.circuit.non_negative(&excess).signed(op == Op::Ge),
            _ => self.circuit.positive(&excess).signed(op == Op::Gt),
        })
    }

    fn new_number(&mut self, term: &Term) -> Encoded<Polynomial> {
        match term.view() {
            _ if term.sort().is_array() => self.code(term, false),
            (Head::Var(name), _) => {
                let is_natural = name.sort() != Sort::Int || self.naturals.contains(name);
                let value = self.opaque(Symbol::Variable(name.clone()), Vec::new(), is_natural);
                if name.sort() == Sort::Bool {
                    self.describe(&value, term);
                }
                Ok(value)
            }
            (Head::Lambda(_), _) => {
                Ok(self.opaque(Symbol::Function(term.clone()), Vec::new(), true))
            }
            (Head::Succ, [predecessor]) => Ok(self.number(predecessor)?.plus(1)),
            (Head::Op(Op::Add), _) => {
                let mut summands = Vec::new();
                for operand in operands(term, Op::Add) {
                    summands.extend_from_slice(self.number(&operand)?.monomials());
                }
                Ok(summands.into_iter().collect())
            }
            (Head::Op(op), [left, right]) if op.is_arithmetic() => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                if op.is_quotient() || op.is_remainder() || *op == Op::Pow {
                    self.applications.push(term.clone());
                }
                self.operate(*op, &left, &right)
            }
            (Head::If | Head::Case(_), _) => self.conditional(term),
            (Head::Call(_) | Head::Apply, _) => match self.reduct(term)? {
                Some(reduct) => self.number(&reduct),
                None => self.call(term),
            },
            (Head::Num(_) | Head::Bound(_) | Head::Succ, _) => Err(Exhausted),
            (Head::Store | Head::Table(_), _) => Err(Exhausted),
            (Head::Select | Head::Length, _) => self.access(term),
            (Head::Fold(aggregate, _), _) => self.fold(*aggregate, term),
            (
                Head::Bool(_)
                | Head::Not
                | Head::Op(_)
                | Head::All(_)
                | Head::Exists(_)
                | Head::Permutation,
                _,
            ) => {
                let literal = self.formula(term)?;
                self.choice(literal, &Polynomial::one(), &Polynomial::zero())
            }
        }
    }

    /// Pays for a substitution into the term.
    pub fn charge_for_copy(&self, term: &Term) -> Encoded<()> {
        let mut nodes = 0;
        term.visit(|_| nodes += 1);
        self.budget.spend(2 * nodes)
    }

    /// The unknown for an atom, and whether it is new and so has yet to be defined.
    fn intern(
        &mut self,
        symbol: Symbol,
        arguments: Vec<Polynomial>,
        is_natural: bool,
    ) -> (Unknown, bool) {
        let atom = Atom { symbol, arguments };
        if let Some(unknown) = self.unknowns.get(&atom) {
            return (*unknown, false);
        }
        let unknown = self.circuit.unknown(is_natural);
        self.unknowns.insert(atom.clone(), unknown);
        self.entries.push(Entry {
            atom,
            generation: self.generation,
            term: None,
        });
        (unknown, true)
    }

    /// An unknown without a definition, which brings its arguments into the cases that hold it.
    fn opaque(
        &mut self,
        symbol: Symbol,
        arguments: Vec<Polynomial>,
        is_natural: bool,
    ) -> Polynomial {
        let (unknown, is_new) = self.intern(symbol, arguments, is_natural);
        if is_new {
            let arguments = &self.entries[unknown.index as usize].atom.arguments;
            for (monomial, _) in arguments.iter().flat_map(Polynomial::varying) {
                let mention = self.circuit.mention(monomial);
                self.circuit.define(unknown, mention);
            }
        }
        Polynomial::atom(unknown)
    }
}
