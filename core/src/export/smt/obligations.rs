//! Proof obligations as one SMT-LIB script.
//!
//! Obligations that follow one another share most of their hypotheses. Those stay on the solver's
//! stack, so that the script grows with the program and not with its square.

use super::first_order::FirstOrder;
use super::{STEPS_TO_EXPORT, Script, text};
use crate::budget::Budget;
use crate::hoare::{Obligation, Target, obligations};
use crate::prelude::*;
use crate::program::{Program, Role};
use crate::term::{Name, Term};

/// The obligations of a program whose loops have these invariants, by index.
pub(crate) fn smt2(program: &Program, invariants: &[Term]) -> Result<String, String> {
    let budget = Budget::new(STEPS_TO_EXPORT);
    let mut checks = Checks {
        first_order: FirstOrder::new(&program.definitions, &budget),
        names: Set::new(),
        script: Script::default(),
    };
    // The solver's stack holds these hypotheses, and each of its levels starts at one of the places.
    let (mut held, mut levels): (&[Term], Vec<usize>) = (&[], Vec::new());
    for obligation in &obligations(program, invariants) {
        let wanted = &obligation.hypotheses;
        let shared = held
            .iter()
            .zip(wanted)
            .take_while(|(old, new)| old == new)
            .count();
        let mut kept = held.len();
        while kept > shared
            && let Some(start) = levels.pop()
        {
            checks.script.line("(pop 1)")?;
            kept = start;
        }
        checks.script.line(&format!(
            "\n; Line {}: {}.",
            obligation.span.line,
            claim(obligation)
        ))?;
        // What was shared once is likely to be shared again, so it gets a level of its own.
        for added in [kept..shared, shared..wanted.len()] {
            if !added.is_empty() {
                levels.push(added.start);
                checks.push(&wanted[added])?;
            }
        }
        held = wanted;
        checks.push(&[Term::not(obligation.goal.clone())])?;
        checks.script.line("(check-sat)\n(pop 1)")?;
    }

    let mut script = Script::default();
    script.line("; Proof obligations from Loopstill. Each holds if its check answers unsat.")?;
    script.line("(set-logic ALL)")?;
    if let Some(command) = text::definitions(checks.first_order.finish()?.iter()) {
        script.line(&command)?;
    }
    for name in checks.names.iter() {
        for (symbol, sort) in text::symbols(name) {
            script.line(&format!("(declare-const {symbol} {sort})"))?;
        }
        if let Some(range) = text::range(name) {
            script.line(&format!("(assert {range})"))?;
        }
    }
    script.line(checks.script.0.trim_end())?;
    Ok(script.0)
}

/// The part of the script that follows the declarations.
struct Checks<'a> {
    first_order: FirstOrder<'a>,
    names: Set<Name>,
    script: Script,
}

impl Checks<'_> {
    fn push(&mut self, facts: &[Term]) -> Result<(), String> {
        self.script.line("(push 1)")?;
        for fact in facts {
            let fact = self.first_order.lower(fact)?;
            self.names.extend(fact.free_variables());
            self.script
                .line(&format!("(assert {})", text::formula(&fact)))?;
        }
        Ok(())
    }
}

fn claim(obligation: &Obligation) -> String {
    let subject = match &obligation.role {
        Role::Demanded(fault) | Role::Modelled(fault) => {
            return format!("no run {}", fault.replace(char::is_control, " "));
        }
        Role::Given => "what the language guarantees",
        Role::Written | Role::Promised => "the invariant",
    };
    match obligation.target {
        Target::Entry(_) => format!("{subject} holds on entry"),
        Target::Preservation(_) => format!("the body preserves {subject}"),
        Target::Assertion => "the assertion holds".into(),
    }
}
