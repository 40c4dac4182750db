//! Python's local variables, which exist before they have a value.

use super::super::effects::{Change, REBINDING, from};
use super::super::tree::*;
use super::Lowering;
use super::scope::{Binding, Slot, Standing};
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::Term;

impl Lowering<'_> {
    /// Declares the names that a Python function assigns, which are local throughout it.
    pub(super) fn declare_assigned(&mut self) {
        if self.dialect != Dialect::Python || self.frame.function == self.file.outside() {
            return;
        }
        for word in self.own_effects().words(from(0), &[Change::Assigned]) {
            if !matches!(self.find(word), Some(Slot::Local(_))) {
                self.bind_unborn(word);
            }
        }
    }

    /// Answers for a variable that is read here, for the first time if it `is_new`.
    pub(super) fn check_assigned(&mut self, slot: Slot, is_new: bool, place: Place) {
        let is_local = self.dialect == Dialect::Python && matches!(slot, Slot::Local(_));
        if !is_local || self.manner != Manner::Code {
            return;
        }
        let Binding {
            word,
            value,
            standing,
        } = self.binding(slot).clone();
        let is_unset = |name| standing == Standing::Variable && !self.certain.contains(name);
        // No assignment to it is over yet, and none follows that a loop could bring back here.
        if is_new
            && !self
                .own_effects()
                .changes(&word, from(place.start + 1), REBINDING)
        {
            let fault = format!("reads `{word}` before it has a value");
            self.demand(&Term::truth(false), &fault, place);
            self.certain.extend(value.term.as_var().cloned());
        } else if value.term.as_var().is_some_and(is_unset) {
            let phrase = format!("`{word}` taken to hold any value until it is assigned");
            self.remark(place, phrase);
        }
    }
}
