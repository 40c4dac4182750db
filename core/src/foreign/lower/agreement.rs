//! Python states no types, yet a function must be judged with those that its callers rely on.

use super::super::tree::*;
use super::super::{Plan, Text};
use super::settled;
use super::value::rank;
use crate::prelude::*;
use crate::syntax::limits;

/// Widens the parameters and results of the functions that may be called by contract, until each
/// has the same types in its own program as in those of its callers.
pub(in crate::foreign) fn agree(text: &mut Text) -> Read<()> {
    let (functions, effects) = (&text.file.functions, &text.effects);
    let is_promised = |callee: &usize| {
        functions[*callee].has(Purpose::Ensures)
            || effects[*callee].has_loop
            || effects[*callee].callees.contains(callee)
    };
    let mut involved = Set::new();
    for (caller, effects) in effects.iter().enumerate() {
        let is_judged = !functions[caller].word.is_empty();
        for &callee in effects.callees.iter().filter(|it| is_promised(it)) {
            involved.extend([caller, callee].into_iter().filter(|_| is_judged));
        }
    }
    let promised: Vec<usize> = involved.iter().copied().filter(is_promised).collect();
    let (mut work, mut has_grown) = (0, text.file.dialect == Dialect::Python);
    while core::mem::take(&mut has_grown) {
        for &function in involved.iter() {
            let plan = Plan::of(function);
            let (outcome, mut lowering) = settled(text, &plan, work);
            work = lowering.work;
            match outcome {
                Err(problem) if work > limits::WORK => return Err(problem),
                // It is reported if the function is judged.
                Err(_) => {}
                Ok(_) => {
                    for result in lowering.results() {
                        lowering
                            .hints
                            .extend(result.guess.map(|guess| (guess, result.kind)));
                    }
                }
            }
            let hints = core::mem::take(&mut lowering.hints);
            drop(lowering);
            for callee in promised.iter().map(|it| &text.file.functions[*it]) {
                for variable in callee.parameters.iter().chain(&callee.results) {
                    let guess = (callee.place.start, variable.word.clone());
                    if let Some(&kind) = hints.get(&guess)
                        && text
                            .agreed
                            .get(&guess)
                            .is_none_or(|it| rank(*it) < rank(kind))
                    {
                        text.agreed.insert(guess, kind);
                        has_grown = true;
                    }
                }
            }
        }
    }
    Ok(())
}
