//! Compares a student's guess at an approximation with the search's own.

use crate::budget::Budget;
use crate::checker::{assignments, telling_model};
use crate::prelude::*;
use crate::prover::{Answer, Effort, Prover};
use crate::report::{Remark, Standing, text};
use crate::term::{Name, Substitution, Term};

const STEPS_TO_COMPARE: u64 = 3_000_000;
const STEPS_PER_DIRECTION: u64 = 100_000;
/// Every renaming of this many variables is tried.
const MOST_RENAMED: usize = 5;
const MOST_RENAMINGS: usize = 120;

/// Each formula comes with its generalisation variables, whose names do not matter.
pub(crate) fn judge_guess(
    prover: &Prover,
    (ours, our_names): (&Term, &[Name]),
    (guess, names): (&Term, &[Name]),
) -> Remark {
    let wrong = |title, words| Remark::new(Standing::Wrong, title, words);
    let (count, wanted) = (names.len(), our_names.len());
    if count != wanted {
        let plural = if wanted == 1 { "" } else { "s" };
        let words = format!(
            "The step has {wanted} generalisation variable{plural}, and yours has {count}."
        );
        return wrong("Not yet", text![words]);
    }
    let mut renamings = vec![Substitution::new()];
    for name in our_names {
        let mut longer = Vec::new();
        for renaming in renamings.iter().take(MOST_RENAMINGS) {
            for own in names
                .iter()
                .filter(|own| !renaming.values().any(|it| is_spelt(it, own)))
            {
                let mut renaming = renaming.clone();
                renaming.insert(name.clone(), Term::var(&own.with_sort(name.sort())));
                longer.push(renaming);
            }
        }
        renamings = longer;
    }
    let budget = Budget::new(STEPS_TO_COMPARE);
    let implies = |from: &Term, to: &Term| {
        let share = budget.share(STEPS_PER_DIRECTION);
        prover.prove(&from.conjuncts(), to, Effort::Full, &share)
    };
    let mut is_doubtful = false;
    let mut nearest = None;
    for renaming in &renamings {
        // Each of the guess's variables takes the sort of the one that it stands for.
        let sorted = |it: &Term| {
            let name = it.as_var().filter(|it| names.contains(it))?;
            renaming.values().find(|it| is_spelt(it, name)).cloned()
        };
        let sides = [guess.replace(sorted), ours.substitute(renaming)];
        let answers = [implies(&sides[0], &sides[1]), implies(&sides[1], &sides[0])];
        let is_half = answers.iter().any(Answer::is_valid);
        match answers {
            [Answer::Valid(_), Answer::Valid(_)] => {
                let words = text!["Yours means the same as the step's."];
                return Remark::new(Standing::Right, "Right", words);
            }
            [Answer::Invalid(_), _] | [_, Answer::Invalid(_)] if nearest.is_some() && !is_half => {}
            [Answer::Invalid(state), _] => nearest = Some((0, sides, state, is_half)),
            [_, Answer::Invalid(state)] => nearest = Some((1, sides, state, is_half)),
            // This renaming may be the right one, so the guess must not be called wrong.
            _ => is_doubtful = true,
        }
    }
    let Some((side, sides, state, is_half)) =
        nearest.filter(|_| !is_doubtful && count <= MOST_RENAMED)
    else {
        let words = text!["The prover could not tell whether yours means the same."];
        return Remark::new(Standing::Undecided, "Not decided", words);
    };
    let state = telling_model(&sides[side].conjuncts(), &sides[1 - side], &state, prover);
    let values = state
        .iter()
        .map(|(name, value)| (name.to_string(), value.to_string()));
    let values = assignments(&Vec::from_iter(values));
    let (title, yours, other) = [("Too weak", true, false), ("Too strong", false, true)][side];
    let words = format!("For {values}, yours is {yours} and the step's is {other}.");
    wrong(if is_half { title } else { "Not yet" }, text![words])
}

fn is_spelt(variable: &Term, name: &Name) -> bool {
    variable
        .as_var()
        .is_some_and(|it| it.as_str() == name.as_str())
}
