//! Horn clauses, and functions as predicates over their arguments and result.

use super::text;
use crate::prelude::*;
use crate::term::{Definition, Head, Name, Op, Sort, Term};

/// The most clauses for one function.
const MOST_PATHS: usize = 1_000;

#[derive(Clone)]
pub(super) struct Atom {
    pub predicate: String,
    pub arguments: Vec<Name>,
}

/// Without a head, a clause says that its body is impossible.
#[derive(Clone, Default)]
pub(super) struct Clause {
    pub atoms: Vec<Atom>,
    pub constraints: Vec<Term>,
    pub head: Option<Atom>,
}

/// Replaces calls by variables that an atom relates to the arguments.
#[derive(Default)]
pub(super) struct Relations {
    variables: u32,
}

impl Clause {
    pub fn write(&self) -> String {
        let atoms = self.atoms.iter().chain(&self.head);
        let arguments = atoms.flat_map(|atom| atom.arguments.iter().cloned());
        let mentioned = self.constraints.iter().flat_map(Term::free_variables);
        let mut names = Vec::from_iter(Set::from_iter(arguments.chain(mentioned)));
        if names.is_empty() {
            names.push(Name::of("unused", Sort::Bool));
        }
        let write = |atom: &Atom| {
            let symbols = atom.arguments.iter().flat_map(text::symbols);
            text::application(atom.predicate.clone(), symbols.map(|pair| pair.0).collect())
        };
        let mut body: Vec<String> = self.atoms.iter().map(write).collect();
        body.extend(names.iter().filter_map(text::range));
        body.extend(self.constraints.iter().map(text::formula));
        let (binders, body) = (text::binders(&names), text::conjunction(body));
        let head = self.head.as_ref().map_or("false".into(), write);
        format!("(assert (forall {binders}\n  (=> {body}\n      {head})))")
    }
}

impl Relations {
    /// The function's predicate, with one clause for each way through the body, so that a call is
    /// needed only where it is made.
    pub fn define(&mut self, definition: &Definition) -> Result<(Atom, Vec<Clause>), String> {
        let mut clauses = Vec::new();
        let result = self.variable(definition.name.sort());
        let mut pending = vec![vec![Term::var(&result).equals(&definition.body)]];
        let head = Atom {
            predicate: relation(&definition.name),
            arguments: definition
                .parameters
                .iter()
                .cloned()
                .chain([result])
                .collect(),
        };
        while let Some(constraints) = pending.pop() {
            if clauses.len() + pending.len() > MOST_PATHS {
                return Err(format!(
                    "The function {} has too many cases.",
                    definition.name
                ));
            }
            let Some((choice, [condition, then, otherwise])) =
                constraints.iter().find_map(lazy_choice)
            else {
                clauses.push(self.without_calls(Clause {
                    atoms: Vec::new(),
                    constraints,
                    head: Some(head.clone()),
                }));
                continue;
            };
            for (guard, branch) in [(condition.negated(), otherwise), (condition, then)] {
                let taken =
                    |term: &Term| term.replace(|part| (*part == choice).then(|| branch.clone()));
                pending.push(
                    [guard]
                        .into_iter()
                        .chain(constraints.iter().map(taken))
                        .collect(),
                );
            }
        }
        Ok((head, clauses))
    }

    /// Every function is total, so a call can be made whether or not its result is used.
    pub fn without_calls(&mut self, mut clause: Clause) -> Clause {
        let mut results = Map::new();
        for constraint in core::mem::take(&mut clause.constraints) {
            let constraint = self.extract(&constraint, &mut results, &mut clause);
            clause.constraints.push(constraint);
        }
        clause
    }

    fn extract(&mut self, term: &Term, results: &mut Map<Term, Term>, clause: &mut Clause) -> Term {
        // A call under a quantifier stays there. Lifted out of its guard, a recursive one would be
        // needed always, and its predicate would hold of nothing.
        if has_binder(term) {
            return term.clone();
        }
        let term = term.map_args(|part| self.extract(part, results, clause));
        if let Some((op @ (Op::Div | Op::Mod), dividend, divisor)) = term.as_binary()
            && divisor.as_num().is_none_or(|numeral| numeral.is_zero())
        {
            let [quotient, remainder] = self.divide(dividend, divisor, clause);
            return if op == Op::Div { quotient } else { remainder };
        }
        let Head::Call(name) = term.head() else {
            return term;
        };
        let result = results.entry(term.clone()).or_insert_with(|| {
            let mut arguments = Vec::new();
            for argument in term.args() {
                let passed = self.variable(argument.sort());
                clause.constraints.push(Term::var(&passed).equals(argument));
                arguments.push(passed);
            }
            let result = self.variable(name.sort());
            arguments.push(result.clone());
            clause.atoms.push(Atom {
                predicate: relation(name),
                arguments,
            });
            Term::var(&result)
        });
        result.clone()
    }

    /// Horn solvers know `div` and `mod` by numerals only, so any other division is spelled out.
    fn divide(&mut self, dividend: &Term, divisor: &Term, clause: &mut Clause) -> [Term; 2] {
        let sort = dividend.sort().max(divisor.sort());
        let [quotient, remainder] = [sort, sort].map(|sort| Term::var(&self.variable(sort)));
        let multiple = Term::binary(Op::Mul, divisor.clone(), quotient.clone());
        let whole = Term::binary(Op::Add, multiple, remainder.clone());
        let is_zero = |term: &Term| term.equals(&Term::zero());
        let is_small = match sort {
            Sort::Nat => Term::binary(Op::Lt, remainder.clone(), divisor.clone()),
            _ => Term::disjunction(
                [divisor.clone(), Term::negation(divisor.clone())]
                    .map(|size| remainder.within(Term::zero(), size)),
            ),
        };
        clause.constraints.extend([
            dividend.equals(&whole),
            Term::conditional(is_zero(divisor), is_zero(&quotient), is_small),
        ]);
        [quotient, remainder]
    }

    fn variable(&mut self, sort: Sort) -> Name {
        self.variables += 1;
        Name::of(&format!(".{}", self.variables), sort)
    }
}

/// The outermost subterm that makes a call only on some condition, with that condition and its
/// values where the condition holds and where it does not.
fn lazy_choice(term: &Term) -> Option<(Term, [Term; 3])> {
    let calls = |part: &Term| part.contains(|inner| matches!(inner.head(), Head::Call(_)));
    let [yes, no] = [true, false].map(Term::truth);
    let parts = match term.view() {
        _ if has_binder(term) => return None,
        (Head::If, [condition, then, otherwise]) => Some([condition, then, otherwise]),
        (Head::Op(Op::And), [left, right]) => Some([left, right, &no]),
        (Head::Op(Op::Or), [left, right]) => Some([left, &yes, right]),
        (Head::Op(Op::Implies), [left, right]) => Some([left, right, &yes]),
        _ => None,
    };
    match parts.filter(|[_, then, otherwise]| calls(then) || calls(otherwise)) {
        Some(parts) => Some((term.clone(), parts.map(Term::clone))),
        None => term.args().iter().find_map(lazy_choice),
    }
}

/// Whether its root is a quantifier, or a table whose entries depend on their index.
pub(super) fn has_binder(term: &Term) -> bool {
    match term.view() {
        (Head::Table(_), [_, body]) => body.has_loose_variables(),
        (head, _) => matches!(head, Head::All(_) | Head::Exists(_)),
    }
}

fn relation(function: &Name) -> String {
    text::symbol("graph.", function)
}
