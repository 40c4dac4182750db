//! A call-by-name evaluator that counts its reductions, with the operators taken from the prelude.
//! It is the one yardstick for a source and its residuals.

use super::Rules;
use super::focus::select;
use crate::prelude::*;
use crate::term::{Definitions, Head, Term};

/// The value of a closed term and the number of unfoldings, β-steps and case selections that it
/// took; `None` past the limit, or where a case meets a quantifier.
pub(crate) fn count(term: &Term, definitions: &Definitions, limit: u64) -> Option<(Term, u64)> {
    let mut rules = Rules::prelude();
    definitions
        .iter()
        .for_each(|definition| rules.insert(definition.clone()));
    // Cases that wait for their scrutinee, and applications that wait for their function.
    let mut waiting: Vec<Term> = Vec::new();
    let (mut term, mut successors, mut reductions) = (term.clone(), 0u64, 0);
    while reductions <= limit {
        term = match (term.view(), waiting.last()) {
            ((Head::If | Head::Case(_) | Head::Apply, [first, ..]), _) => {
                waiting.push(term.clone());
                first.clone()
            }
            ((head, args), _) if let Some(definition) = rules.get(head) => {
                reductions += 1;
                definition.unfold(args)
            }
            ((Head::Succ, [inner]), None) => {
                successors += 1;
                inner.clone()
            }
            ((Head::Num(value), _), None) => {
                return Some((Term::num(value + successors), reductions));
            }
            (_, None) => return Some((term, reductions)),
            ((head, args), Some(frame)) => {
                let next = match head {
                    Head::Lambda(_) => args[0].open(&frame.args()[1]),
                    _ => select(frame, &term)?,
                };
                waiting.pop();
                reductions += 1;
                next
            }
        };
    }
    None
}
