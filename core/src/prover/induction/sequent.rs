//! What is to be proved, in the form that the search works on.

use crate::prelude::*;
use crate::term::{Head, Name, Op, Sort, Term};

/// The hypotheses imply the goal, for all values of the free variables.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sequent {
    pub hypotheses: Vec<Term>,
    pub goal: Term,
}

impl Sequent {
    /// Moves the premises of a statement into the hypotheses, one conjunct each.
    pub fn of(statement: &Term) -> Sequent {
        let (mut hypotheses, mut goal) = (Vec::new(), statement);
        while let Some((Op::Implies, premise, conclusion)) = goal.as_binary() {
            hypotheses.extend(premise.conjuncts());
            goal = conclusion;
        }
        Sequent {
            hypotheses,
            goal: goal.clone(),
        }
    }

    pub fn statement(&self) -> Term {
        implication(&self.hypotheses, &self.goal)
    }

    /// Puts `e` for `x` wherever a hypothesis says `x = e`. The result says the same.
    pub fn without_equations(mut self) -> Sequent {
        while let Some((place, name, value)) =
            (self.hypotheses.iter().enumerate()).find_map(|(place, fact)| solved(place, fact))
        {
            self.hypotheses.remove(place);
            for part in self.hypotheses.iter_mut().chain([&mut self.goal]) {
                *part = part.assign(&name, &value);
            }
            if self.statement().size() > 1_000 {
                break;
            }
        }
        self
    }
}

fn solved(place: usize, fact: &Term) -> Option<(usize, Name, Term)> {
    let (Op::Eq, left, right) = fact.as_binary()? else {
        return None;
    };
    [(left, right), (right, left)]
        .into_iter()
        .find_map(|(variable, value)| {
            let name = variable.as_var().filter(|name| !value.mentions(name))?;
            let fits =
                name.sort() != Sort::Nat || value.sort() == Sort::Nat || value.is_over_naturals();
            fits.then(|| (place, name.clone(), value.clone()))
        })
}

pub(super) fn implication(hypotheses: &[Term], goal: &Term) -> Term {
    match Term::chain(Op::And, hypotheses.iter().cloned()) {
        Some(premise) => Term::binary(Op::Implies, premise, goal.clone()),
        None => goal.clone(),
    }
}

pub(super) fn is_quantified(term: &Term) -> bool {
    term.contains(|part| matches!(part.head(), Head::All(_) | Head::Exists(_)))
}

/// A quantifier among the connectives of a statement.
pub(super) struct Quantifier<'a> {
    pub hint: &'a Name,
    pub body: &'a Term,
    /// Whether the proof may choose the value, as for `EX` in a goal and `ALL` in a hypothesis.
    pub is_chosen: bool,
    /// What joins several instances of it.
    pub join: Op,
}

/// Replaces the outermost quantifiers for which `change` has an answer. An equivalence with a
/// quantifier in it becomes two implications, since it both asserts and assumes each side.
pub(super) fn map_quantifiers(
    term: &Term,
    is_asserted: bool,
    change: &mut dyn FnMut(Quantifier, bool) -> Option<Term>,
) -> Term {
    let mut map = |part: &Term, is_asserted| map_quantifiers(part, is_asserted, change);
    match term.view() {
        _ if !is_quantified(term) => term.clone(),
        (Head::Not, [operand]) => Term::not(map(operand, !is_asserted)),
        (Head::Op(Op::And | Op::Or), _) => term.map_args(|part| map(part, is_asserted)),
        (Head::Op(Op::Implies), [premise, conclusion]) => term.with_args(vec![
            map(premise, !is_asserted),
            map(conclusion, is_asserted),
        ]),
        (Head::If, [condition, then, otherwise]) => {
            let branches = [map(then, is_asserted), map(otherwise, is_asserted)];
            term.with_args([condition.clone()].into_iter().chain(branches).collect())
        }
        (Head::Op(Op::Iff), [left, right]) if term.size() < 200 => {
            let is_nested = |side: &Term| {
                side.contains(|part| *part.head() == Head::Op(Op::Iff) && is_quantified(part))
            };
            if is_nested(left) || is_nested(right) {
                return term.clone();
            }
            map(
                &Term::binary(Op::And, left.implies(right), right.implies(left)),
                is_asserted,
            )
        }
        (head @ (Head::All(hint) | Head::Exists(hint)), [body]) => {
            let exists = matches!(head, Head::Exists(_));
            let quantifier = Quantifier {
                hint: &hint.0,
                body,
                is_chosen: exists == is_asserted,
                join: if exists { Op::Or } else { Op::And },
            };
            change(quantifier, is_asserted).unwrap_or_else(|| term.clone())
        }
        _ => term.clone(),
    }
}

/// Gives a new free variable to each outer quantifier whose value the proof may not choose.
pub(super) fn skolemised(statement: &Term) -> Term {
    fn under(term: &Term, is_asserted: bool, taken: &mut Set<Name>) -> Term {
        map_quantifiers(term, is_asserted, &mut |quantifier, is_asserted| {
            if quantifier.is_chosen {
                return None;
            }
            let name = quantifier.hint.variant(|name| taken.contains(name));
            taken.insert(name.clone());
            Some(under(
                &quantifier.body.open(&Term::var(&name)),
                is_asserted,
                taken,
            ))
        })
    }
    under(
        statement,
        true,
        &mut statement.free_variables().into_iter().collect(),
    )
}

/// The calls of the user's functions that mention no bound variable, each once.
pub(super) fn calls(term: &Term) -> Vec<Term> {
    term.subterms(&|part| matches!(part.head(), Head::Call(_)))
}

/// The numbers among the operands and arguments that mention no bound variable, outermost first.
pub(super) fn numbers(term: &Term) -> Vec<Term> {
    let mut numbers = Vec::new();
    term.visit(|part| {
        for (position, arg) in part.args().iter().enumerate() {
            let is_number = match part.head() {
                Head::Op(op) => !op.is_connective(),
                Head::Succ => true,
                Head::Case(_) => position == 0,
                // What an application gives is not known.
                Head::Call(_) => !arg.contains(|inner| *inner.head() == Head::Apply),
                Head::Select | Head::Fold(..) | Head::Table(_) => true,
                _ => false,
            };
            if is_number && arg.sort().is_number() && !arg.has_loose_variables() {
                numbers.push(arg.clone());
            }
        }
    });
    distinct(numbers)
}
