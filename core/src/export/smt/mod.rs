//! Programs for other solvers: proof obligations in SMT-LIB, and Horn clauses as CHC-COMP has them.
//!
//! Every number is an `Int` that is constrained to be at least 0. An error is a sentence that says
//! what cannot be written.

mod clause;
mod first_order;
mod horn;
mod text;

pub(crate) use horn::horn;

use crate::hoare::{self, Target};
use crate::prelude::*;
use crate::program::Program;
use crate::term::Term;
use first_order::FirstOrder;

/// The obligations of a program whose loops have these invariants, by index.
pub(crate) fn smt2(program: &Program, invariants: &[Term]) -> Result<String, String> {
    let mut first_order = FirstOrder::new(&program.definitions);
    let mut obligations = hoare::obligations(program, invariants);
    for obligation in &mut obligations {
        for term in obligation
            .hypotheses
            .iter_mut()
            .chain([&mut obligation.goal])
        {
            *term = first_order.lower(term)?;
        }
    }
    let definitions = first_order.finish()?;
    let writer = text::Writer::new(&definitions);
    let mut lines = vec![
        "; Proof obligations from Loopstill. Each holds if its check answers unsat.".to_string(),
        "(set-logic ALL)".to_string(),
    ];
    lines.extend(writer.definitions(definitions.iter()));
    for obligation in &obligations {
        let claim = match obligation.target {
            Target::Entry(_) => "the invariant holds on entry",
            Target::Preservation(_) => "the body preserves the invariant",
            Target::Assertion => "the assertion holds",
        };
        lines.push(format!("\n; Line {}: {claim}.", obligation.span.line));
        lines.push("(push 1)".into());
        let mut facts = obligation.hypotheses.clone();
        facts.push(Term::not(obligation.goal.clone()));
        let names: Set<_> = facts.iter().flat_map(Term::free_variables).collect();
        for name in names.iter().map(text::variable) {
            lines.push(format!("(declare-const {name} Int)"));
            lines.push(format!("(assert (>= {name} 0))"));
        }
        lines.extend(
            facts
                .iter()
                .map(|fact| format!("(assert {})", writer.formula(fact))),
        );
        lines.extend(["(check-sat)".into(), "(pop 1)".into()]);
    }
    Ok(lines.join("\n") + "\n")
}
