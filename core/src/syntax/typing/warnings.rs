//! Names that are legal but probably not what was meant.

use super::Checker;
use super::unify::Shape;
use crate::prelude::*;
use crate::syntax::spelling::partner;
use crate::term::{Name, Numbers};

impl Checker<'_, '_> {
    /// A name that only the postcondition mentions is most often a slip of the pen.
    pub(super) fn warn_of_lone_names(&mut self) {
        let (lone, others): (Vec<_>, Vec<_>) = self
            .free
            .iter()
            .partition(|(_, free)| free.only_in_postcondition);
        let by_lowercase: Map<String, &Name> = others
            .into_iter()
            .map(|(name, _)| (name.as_str().to_ascii_lowercase(), name))
            .collect();
        for (name, free) in lone {
            let meant = by_lowercase.get(&name.as_str().to_ascii_lowercase());
            let advice = meant.map_or("Is it misspelt?".into(), |meant| {
                format!("Did you mean `{meant}`?")
            });
            let message = format!(
                "`{name}` occurs only in the postcondition, so it may hold any value. {advice}"
            );
            self.problems
                .warning(free.first, message, meant.map(ToString::to_string));
        }
    }

    /// The same for an assertion that is read on its own.
    pub(super) fn warn_of_strangers(&mut self) {
        if self.typing.program.is_none() {
            return;
        }
        for (name, free) in self
            .free
            .iter()
            .filter(|(name, _)| !self.given.contains_key(name))
        {
            let message = format!("The program has no variable `{name}`.");
            self.problems.warning(free.first, message, None);
        }
    }

    /// In `{ I /\ i < n }`, the `I` most often stands for an invariant that is not written out.
    pub(super) fn warn_of_placeholders(&mut self) {
        for (name, free) in self
            .free
            .iter()
            .filter(|(_, free)| self.is_program && !free.is_in_code)
        {
            if self.types.shape(free.ty) == Shape::Bool {
                let message = format!(
                    "No statement mentions `{name}`, so it is an input that may be true or false. If it stands for an assertion, write that out."
                );
                self.problems.warning(free.first, message, None);
            }
        }
    }

    pub(super) fn warn_of_endless_loops(&mut self) {
        for guard in self
            .endless
            .iter()
            .filter(|_| self.typing.numbers == Numbers::Naturals)
        {
            let message = "This guard is never false: every natural number is at least 0, and \
                `a - b` stops at 0. For negative numbers, write INTEGERS as the first word.";
            self.problems.warning(*guard, message, None);
        }
    }

    /// A Cyrillic `х` is not a Latin `x`, but nobody can see that.
    pub(super) fn warn_of_lookalikes(&mut self) {
        for (name, free) in self
            .free
            .iter()
            .filter(|(name, _)| !name.as_str().is_ascii())
        {
            let latin: String = name.as_str().chars().map(latin_lookalike).collect();
            if latin.is_ascii() && self.free.contains_key(&Name::new(&latin)) {
                let message = format!(
                    "This looks like `{latin}`, but it has letters of another alphabet, \
                    so it is a different variable."
                );
                self.problems.warning(free.first, message, Some(latin));
            }
        }
    }
}

fn latin_lookalike(letter: char) -> char {
    const PAIRS: &str = "аaеeоoрpсcуyхxіiјjѕsАAВBЕEКKМMНHОOРPСCТTХXοoΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧX";
    partner(PAIRS, letter).unwrap_or(letter)
}
