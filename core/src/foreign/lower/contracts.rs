//! Contracts: what a call must establish, and what it may then rely on.

use super::super::effects::{Change, REBINDING, UPDATING, from};
use super::super::tree::*;
use super::Lowering;
use super::expression::is_constant;
use super::scope::{Slot, Standing};
use super::value::*;
use crate::prelude::*;
use crate::program::{Role, StatementKind};
use crate::syntax::Place;
use crate::term::{Op, Substitution, Term};

impl Lowering<'_> {
    pub(super) fn changes_globals(&self, function: usize) -> bool {
        self.changed_globals(function).next().is_some()
    }

    fn changed_globals(&self, function: usize) -> impl Iterator<Item = &Word> {
        let (effects, parameters) = (
            &self.effects[function],
            &self.file.functions[function].parameters,
        );
        effects.words(from(0), UPDATING).filter(move |word| {
            let is_local = parameters.iter().any(|it| it.word == **word)
                || self.dialect == Dialect::Python && effects.ever(word, REBINDING);
            self.global_words.contains(*word)
                && (!is_local || effects.ever(word, &[Change::Elsewhere]))
        })
    }

    /// Checks the precondition of the function that has just been entered.
    pub(super) fn require(&mut self, place: Place) -> Read<()> {
        let function = self.function();
        let fault = format!("calls `{}` where its precondition is false", function.word);
        // Nothing has changed yet, so each value is its own old one.
        self.frame.before = Some(Substitution::new());
        for clause in function.clauses(Purpose::Requires) {
            self.may_introduce = clause.manner == Manner::Informal;
            self.if_readable(clause, &mut |this| {
                let claim = this.specified(clause.manner, &mut |this| {
                    if this.may_introduce {
                        this.name_start_values(&clause.expr)?;
                    }
                    this.required(clause)
                })?;
                // Any value may do for a name that the precondition brings in, so no run refutes it.
                let is_free = |part: &Expr| {
                    part.as_name()
                        .is_some_and(|word| this.find(word).is_some() && this.is_brought_in(word))
                };
                if clause.expr.contains(&is_free) {
                    let event = format!("may call `{}` outside its precondition", function.word);
                    this.model(&claim, &event, place);
                } else {
                    this.demand(&claim, &fault, place);
                }
                Ok(())
            })?;
        }
        self.may_introduce = false;
        Ok(())
    }

    /// Whether no declaration stands behind the word.
    fn is_brought_in(&self, word: &Word) -> bool {
        !self.global_words.contains(word) && !matches!(self.find(word), Some(Slot::Local(_)))
    }

    /// A precondition `x == X` gives the name `X` to the argument.
    fn name_start_values(&mut self, claim: &Expr) -> Read<()> {
        match (&claim.form, &claim.parts[..]) {
            (Form::Op(Op::And), parts) => {
                return parts
                    .iter()
                    .try_for_each(|part| self.name_start_values(part));
            }
            (Form::Chain(ops), [left, right]) if ops[..] == [Op::Eq] => {
                for (name, source) in [(right, left), (left, right)] {
                    if let (Some(word), Some(given)) = (name.as_name(), source.as_name())
                        && self.is_brought_in(word)
                        && !self.is_brought_in(given)
                        && !is_constant(word)
                    {
                        let value = self.value(source)?;
                        let term = self.saved(&self.whole(&value), value.kind, claim.place);
                        self.bind_constant(word, Value::new(term, value.kind));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Saves for `old` all that the function which has just been entered may change. Gives each
    /// such variable with its word and its copy.
    #[inline(never)]
    pub(super) fn save_entry(&mut self, place: Place) -> Read<Vec<(Word, Value, Term)>> {
        let (function, effects) = (self.function(), self.own_effects());
        let mut changed: Vec<Word> = self.changed_globals(self.frame.function).cloned().collect();
        let is_changed = |it: &&Variable| effects.ever(&it.word, UPDATING);
        changed.extend(
            function
                .parameters
                .iter()
                .filter(is_changed)
                .map(|it| it.word.clone()),
        );
        let (mut before, mut saved) = (Substitution::new(), Vec::new());
        for word in distinct(changed) {
            let slot = self.slot(&word, place)?;
            let is_shadowed =
                matches!(slot, Slot::Local(_)) && effects.ever(&word, &[Change::Elsewhere]);
            if is_shadowed {
                return Err(unsupported(
                    place,
                    "a call of a function whose parameter hides a global variable that changes",
                ));
            }
            if self.binding(slot).standing == Standing::Constant {
                continue;
            }
            let variable = self.read(&word, place)?;
            let earlier = self.saved(&variable.term, variable.kind, place);
            before.extend(
                variable
                    .term
                    .as_var()
                    .map(|name| (name.clone(), earlier.clone())),
            );
            saved.push((word, variable, earlier));
        }
        self.frame.before = Some(before);
        Ok(saved)
    }

    /// Forgets all that the function may change, and assumes its postcondition.
    pub(super) fn promise(&mut self, place: Place) -> Read<Vec<Value>> {
        let (function, effects) = (self.function(), self.own_effects());
        for (word, variable, earlier) in self.save_entry(place)? {
            self.choose(&variable, place);
            if variable.kind.shape == Shape::Array
                && !effects.ever(&word, &[Change::Resized, Change::Assigned])
            {
                self.assume(
                    variable.length().equals(&length(&earlier)),
                    Role::Promised,
                    place,
                );
            }
        }
        self.declare_results();
        let results = self.results();
        let start = self.out.len();
        let mut claims = Vec::new();
        for clause in function.clauses(Purpose::Ensures) {
            // One that speaks of the callee's locals tells its caller nothing.
            let unreadable = self.attempt(&mut |this| {
                this.ensured(clause, true)
                    .map(|claim| claims.extend(claim.conjuncts()))
            })?;
            if let Some(problem) = unreadable.filter(|_| clause.manner != Manner::Informal) {
                return Err(problem);
            }
        }
        self.out.truncate(start);
        for result in &results {
            // A result that the contract spells out is computed, so that runs need not guess it.
            let defines = |claim: &Term| match claim.as_binary() {
                Some((Op::Eq | Op::Iff, left, right)) if *left == result.term => {
                    let is_closed = results
                        .iter()
                        .all(|other| other.term.as_var().is_none_or(|name| !right.mentions(name)));
                    is_closed.then(|| right.clone())
                }
                _ => None,
            };
            match (claims.iter().find_map(defines), result.term.as_var()) {
                (Some(term), Some(name)) => {
                    claims.retain(|claim| defines(claim).as_ref() != Some(&term));
                    claims.extend(self.range_of(result).conjuncts());
                    self.emit(StatementKind::Assign(name.clone(), term), place);
                }
                _ => self.choose(result, place),
            }
        }
        let is_lemma = function.nature == Nature::Lemma;
        self.assume(
            Term::conjunction(claims),
            if is_lemma {
                Role::Written
            } else {
                Role::Promised
            },
            place,
        );
        if !is_lemma {
            self.promised.insert(self.frame.function);
        }
        Ok(results)
    }

    /// One postcondition of the present function. It `is_assumed` by a caller, or else to be proved.
    pub(super) fn ensured(&mut self, clause: &Clause, is_assumed: bool) -> Read<Term> {
        let (scope, function) = (self.bindings.len(), self.function());
        // The proof would be about the local, and its use about the global.
        let declaring = if self.dialect == Dialect::Python {
            REBINDING
        } else {
            &[Change::Declared]
        };
        let is_ambiguous = |part: &Expr| {
            part.as_name().is_some_and(|word| {
                (self.global_words.contains(word)
                    || is_assumed && self.globals.iter().any(|it| it.word == *word))
                    && self.own_effects().ever(word, declaring)
                    && function.parameters.iter().all(|it| it.word != *word)
            })
        };
        if (is_assumed || clause.manner != Manner::Informal)
            && function.nature != Nature::Outside
            && clause.expr.contains(&is_ambiguous)
        {
            return Err(unsupported(
                clause.place,
                "a postcondition that names a global variable which a local one hides",
            ));
        }
        if let ([slot], Manner::Informal) = (&self.frame.results[..], clause.manner)
            && function.parameters.iter().all(|it| &*it.word != "result")
        {
            let slot = *slot;
            self.give_birth(slot, Type::INT);
            let result = self.binding(slot).value.clone();
            self.bind_constant(&"result".into(), result);
        }
        // Locals do not hide parameters, and in ACSL and JML a parameter has its value at entry.
        let first = self.frame.first_binding;
        let count = function.parameters.len() + function.results.len();
        let is_at_entry = clause.manner != Manner::Informal || self.is_for_callers(clause);
        for position in
            (first..first + count).filter(|_| is_at_entry && function.nature != Nature::Outside)
        {
            let mut binding = self.bindings[position].clone();
            if position < first + function.parameters.len() {
                binding.value.term = self.old(&binding.value.term, false);
            }
            self.bindings.push(binding);
        }
        let claim = self.specified(clause.manner, &mut |this| match is_assumed {
            true => this.assumed(&clause.expr, false),
            false => this.condition(&clause.expr),
        })?;
        self.bindings.truncate(scope);
        Ok(claim)
    }
}
