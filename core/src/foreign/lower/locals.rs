//! Python's local variables, which exist before they have a value.
//!
//! One that may be read too early gets a witness: a truth value that says whether it is assigned.

use super::super::effects::{Change, REBINDING, from};
use super::super::tree::*;
use super::Lowering;
use super::scope::{Binding, Slot, Standing};
use super::value::{Guess, connect};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::syntax::Place;
use crate::term::{Name, Op, Term};

impl Lowering<'_> {
    /// Declares the names that a Python function assigns, which are local throughout it.
    pub(super) fn declare_assigned(&mut self) {
        if self.dialect != Dialect::Python || self.frame.function == self.file.outside() {
            return;
        }
        for word in self.own_effects().words(from(0), &[Change::Assigned]) {
            if matches!(self.find(word), Some(Slot::Local(_))) {
                continue;
            }
            self.bind_unborn(word);
            if self.hints.contains_key(&self.need_of_witness(word)) {
                let (position, place) = (self.bindings.len() - 1, self.function().place);
                let meaning = format!("says whether `{word}` has a value yet");
                let name = self.ghost(&format!("has_{word}"), Type::BOOL, &meaning, place);
                self.emit(
                    StatementKind::Assign(name.clone(), Term::truth(false)),
                    place,
                );
                self.frame.witnesses.push((position, name));
            }
        }
    }

    /// Under this an attempt notes for the next that the variable needs a witness.
    fn need_of_witness(&self, word: &str) -> Guess {
        (self.function().place.start, format!("has {word}").into())
    }

    /// The variable's witness, unless it surely has a value here.
    pub(super) fn witness(&self, slot: Slot) -> Option<Name> {
        let mut witnesses = self.frame.witnesses.iter();
        let (position, name) =
            witnesses.find(|it| matches!(slot, Slot::Local(at) if at == it.0))?;
        let variable = self.bindings[*position].value.term.as_var();
        (!variable.is_some_and(|it| self.certain.contains(it))).then(|| name.clone())
    }

    /// Notes that the witness's variable is assigned if the condition holds.
    pub(super) fn testify(&mut self, witness: Name, condition: &Term, place: Place) {
        let value = connect(Op::Or, condition, &Term::var(&witness));
        self.emit(StatementKind::Assign(witness, value), place);
    }

    /// Answers for a variable that is read here, for the first time if it `is_new`.
    pub(super) fn check_assigned(&mut self, slot: Slot, is_new: bool, place: Place) -> Read<()> {
        let Binding {
            word,
            value,
            standing,
        } = self.binding(slot).clone();
        let is_unset = |name| standing == Standing::Variable && !self.certain.contains(name);
        let is_python = self.dialect == Dialect::Python && self.manner == Manner::Code;
        if !is_python || !value.term.as_var().is_some_and(is_unset) {
            return Ok(());
        } else if matches!(slot, Slot::Global(_)) {
            self.note_early_read(&word, place);
            return Ok(());
        }
        // No assignment to it is over yet, and none follows that a loop could bring back here.
        let later = from(place.start + 1);
        let is_assigned = if is_new && !self.own_effects().changes(&word, later, REBINDING) {
            self.certain.extend(value.term.as_var().cloned());
            Term::truth(false)
        } else if let Some(witness) = self.witness(slot) {
            Term::var(&witness)
        } else {
            return self.revise(Some(&self.need_of_witness(&word)), Type::BOOL);
        };
        let fault = format!("reads `{word}` before it has a value");
        self.demand(&is_assigned, &fault, place);
        Ok(())
    }

    /// A fragment's variable is an input until it is assigned, but a script asks for its inputs.
    fn note_early_read(&mut self, word: &Word, place: Place) {
        if self.frame.function != self.file.outside() || self.plan.function != self.file.outside() {
            return;
        }
        let phrase = format!("`{word}` taken as input");
        if self.file.words.contains("input") && self.remarks.iter().all(|it| it.phrase != phrase) {
            let warning = format!(
                "`{word}` may have no value here, and Python would stop. It is taken to be one more input."
            );
            self.warn(place, phrase, warning);
        } else if self.own_effects().ever(word, &[Change::Assigned]) {
            self.remark(place, phrase);
        }
    }

    /// Notes what surely has a value on one more way out of the innermost loop.
    pub(super) fn note_exit(&mut self) {
        let certain = &self.certain;
        (self.certain_after.get_or_insert_with(|| certain.clone()))
            .retain(|name| certain.contains(name));
    }
}
