//! Help with a student's own attempt: what is wrong with an invariant, hints towards a right one,
//! and whether a guessed approximation is the one that the search finds.

mod guess;
mod ladder;
mod shape;
#[cfg(test)]
mod tests;

pub(crate) use guess::judge_guess;
pub(crate) use ladder::Attempt;

use crate::prelude::*;
use crate::program::Program;
use crate::report::{Fault, Judgement, Remark, Requirement, Standing, Status, Verdict, text};

/// Heads the written invariants with their worst fault.
pub(crate) fn diagnosis(program: &Program, verdict: Verdict, judgements: &[Judgement]) -> Remark {
    let loops = program.loops();
    let is_blank =
        !loops.is_empty() && program.written().iter().all(|it| it.conjuncts().is_empty());
    let fault = worst(judgements.iter()).and_then(|it| Some((it, it.breach.as_ref()?)));
    let (standing, title, mut words) = match (verdict, fault) {
        (Verdict::Proved, _) => (
            Standing::Right,
            "Proved",
            text!["Every requirement holds, so this proves the program."],
        ),
        (Verdict::Refuted, _) => (
            Standing::Wrong,
            "Refuted",
            text!["A run breaks the specification, so no invariant can prove this program."],
        ),
        _ if is_blank => (
            Standing::Blank,
            "Your turn",
            text![
                "What is true each time that ",
                &loops[0].guard,
                " is tested? Type a first attempt. It is judged as you type, and need not be right."
            ],
        ),
        (_, Some((judgement, breach))) => {
            let need = format!(", which line {} needs.", judgement.span.line);
            let (title, before, after) = match (breach.fault, judgement.requirement) {
                (Fault::FalseInRun, Requirement::Entry) => (
                    "False at the start",
                    "A run reaches the loop with ",
                    " false.",
                ),
                (Fault::FalseInRun, _) => (
                    "False after a turn",
                    "In a real run, a turn makes ",
                    " false.",
                ),
                (Fault::NotInductive, _) => (
                    "Not preserved",
                    "It allows a state from which a turn makes ",
                    " false.",
                ),
                _ => ("Too weak", "It does not guarantee ", &*need),
            };
            (
                Standing::Wrong,
                title,
                text![before, breach.conjunct.clone(), after],
            )
        }
        (_, None) => (
            Standing::Undecided,
            "Not decided",
            text![
                "The prover could neither show every requirement nor find a state that breaks one."
            ],
        ),
    };
    let blamed = fault.and_then(|it| {
        it.0.loop_index
            .filter(|_| (it.1.fault, it.0.requirement) != (Fault::TooWeak, Requirement::Entry))
    });
    if let Some(index) =
        blamed.filter(|_| loops.len() > 1 && verdict == Verdict::Unknown && !is_blank)
    {
        words.push(format!(" See the loop on line {}.", loops[index as usize].head.line).into());
    }
    Remark::new(standing, title, words)
}

/// The failure to mend first. Nothing can be built on an invariant that a real run breaks.
fn worst<'a>(judgements: impl Iterator<Item = &'a Judgement>) -> Option<&'a Judgement> {
    let failures = judgements.filter(|it| it.status != Status::Proved);
    failures.min_by_key(|it| match &it.breach {
        Some(breach) => u8::from(breach.fault != Fault::FalseInRun),
        None => 2,
    })
}
