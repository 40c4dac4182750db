//! Declarations and assignments.

use super::super::effects::is_extension;
use super::super::tree::*;
use super::Lowering;
use super::scope::{Slot, Standing, is_choice};
use super::value::*;
use crate::prelude::*;
use crate::program::StatementKind;
use crate::syntax::Place;
use crate::term::{Head, Name, Op, Substitution, Term};

/// Assignments that are to happen at once, each in terms of the state before them all.
type Pending = Vec<(Name, Term)>;

impl Lowering<'_> {
    /// The values for this many targets: one from each expression, or all from one call.
    pub(super) fn values_for(
        &mut self,
        count: usize,
        exprs: &[Expr],
        place: Place,
    ) -> Read<Vec<Value>> {
        let values = match exprs {
            [call] if count > 1 && !call.callee().is_empty() => self.call(call)?,
            _ => self.values(exprs)?,
        };
        if values.len() != count {
            return Err(problem(
                place,
                format!("This has {count} variables but {} values.", values.len()),
            ));
        }
        Ok(values)
    }

    pub(super) fn declare_all(
        &mut self,
        variables: &[Variable],
        exprs: &[Expr],
        place: Place,
    ) -> Read<()> {
        if exprs.is_empty() || exprs.iter().all(|expr| matches!(expr.form, Form::Any)) {
            for variable in variables {
                let slot = self.declare(variable, Type::INT);
                let value = self.binding(slot).value.clone();
                self.emit(
                    StatementKind::Choose(value.term.as_var().cloned().unwrap_or(Name::new(""))),
                    place,
                );
                self.give_extent(slot, variable)?;
                let value = self.binding(slot).value.clone();
                self.assume(self.range_of(&value), crate::program::Role::Written, place);
            }
            return Ok(());
        }
        if let ([variable], [expr]) = (variables, exprs)
            && variable
                .kind
                .is_some_and(|kind| kind.shape == Shape::Pointer)
        {
            return self.declare_pointer(variable, expr, place);
        }
        // In C's family a variable is in scope in its own first value, and has none there.
        if let ([variable], [expr]) = (variables, exprs)
            && self.dialect.is_like_c()
            && expr.contains(&|part| part.as_name() == Some(&variable.word))
        {
            let message = format!("`{}` is used in its own first value.", variable.word);
            return Err(problem(place, message));
        }
        let mut values = self.values_for(variables.len(), exprs, place)?;
        let mut pending = Pending::new();
        // The new variables must not take the names of those that the values speak of.
        for (position, (variable, value)) in variables.iter().zip(values.drain(..)).enumerate() {
            self.refuse_second_name(&variable.word, &value, exprs, position, place)?;
            // The subject of a `switch` stays unsigned.
            let kind = match value.kind.scalar {
                Scalar::Unsigned => value.kind,
                _ => Self::inferred(&value),
            };
            let slot = self.declare(variable, kind);
            self.plan_assignment(slot, value, &mut pending, place)?;
        }
        self.assign_at_once(pending, place);
        Ok(())
    }

    /// The type of a variable that is declared by its first value.
    fn inferred(value: &Value) -> Type {
        match value.kind {
            kind if kind.is_natural() && kind.shape != Shape::Array => Type::INT.shaped(kind.shape),
            kind => kind,
        }
    }

    /// The variable that an assignment changes.
    fn assignable(&mut self, target: &Expr) -> Read<Slot> {
        let Some(word) = target.as_name() else {
            return Err(match target.form {
                Form::Index => unsupported(target.place, "arrays of several dimensions"),
                _ => unsupported(
                    target.place,
                    "an assignment to anything but a variable or an entry of an array",
                ),
            });
        };
        let slot = self.slot(word, target.place)?;
        if self.binding(slot).standing == Standing::Constant
            || self.is_specifying && !self.temporaries_only(slot)
        {
            return Err(problem(
                target.place,
                format!("`{word}` cannot be changed here."),
            ));
        }
        Ok(slot)
    }

    fn temporaries_only(&mut self, slot: Slot) -> bool {
        matches!(slot, Slot::Local(_)) && !self.callers.is_empty()
    }

    /// Converts the value to the variable's type, which it may settle or widen.
    pub(super) fn plan_assignment(
        &mut self,
        slot: Slot,
        value: Value,
        pending: &mut Pending,
        place: Place,
    ) -> Read<()> {
        let kind = Self::inferred(&value);
        self.give_birth(slot, kind);
        let variable = self.binding(slot).value.clone();
        let is_wider = match (variable.kind.is_single(), kind.is_single()) {
            (true, false) => true,
            (false, true) => false,
            _ if self.dialect == Dialect::Dafny => kind == Type::BOOL && variable.kind != kind,
            _ => variable.kind.scalar == Scalar::Bool && kind.scalar != Scalar::Bool,
        };
        if is_wider {
            self.revise(variable.guess.as_ref(), kind)?;
        }
        if variable.kind.shape == Shape::Pointer && !self.binding(slot).word.starts_with('\\') {
            return Err(unsupported(place, "an assignment to a pointer"));
        }
        let is_far = matches!(slot, Slot::Global(_)) && self.frame.function != self.file.outside();
        if is_far && variable.kind.is_reference() {
            return Err(unsupported(
                place,
                "a function that gives a global variable another array",
            ));
        }
        if matches!(variable.kind.shape, Shape::Other | Shape::Sorted) {
            return Err(unsupported(place, "a variable of this type"));
        }
        let value = self.converted(value, variable.kind, place)?;
        if let Some(name) = variable.term.as_var() {
            pending.retain(|(earlier, _)| earlier != name);
            pending.push((name.clone(), self.whole(&value)));
        }
        Ok(())
    }

    /// The array that a store changes.
    fn storable(&mut self, target: &Expr) -> Read<(Name, Value)> {
        let slot = self.assignable(target)?;
        let word = self.binding(slot).word.clone();
        let array = self.read(&word, target.place)?;
        let array = self.as_array(array, target.place)?;
        let function = self.function();
        let is_listed = |clause: &Clause| {
            clause
                .expr
                .parts
                .iter()
                .any(|part| part.as_name() == Some(&word))
        };
        let is_parameter = function.parameters.iter().any(|each| each.word == word);
        if self.dialect == Dialect::Dafny
            && is_parameter
            && !function.clauses(Purpose::Modifies).any(is_listed)
        {
            return Err(problem(
                target.place,
                format!("This changes `{word}`, so its method needs `modifies {word}`."),
            ));
        }
        match array.term.as_var() {
            Some(name) if array.kind.is_reference() || array.guess.is_some() => {
                Ok((name.clone(), array.clone()))
            }
            _ => Err(problem(
                target.place,
                format!("The entries of `{word}` cannot be changed."),
            )),
        }
    }

    pub(super) fn replace_contents(
        &mut self,
        list: &Expr,
        contents: Value,
        place: Place,
    ) -> Read<()> {
        let (name, array) = self.storable(list)?;
        if contents.kind.sort() != array.kind.sort() {
            self.revise(array.guess.as_ref(), self.usual_array())?;
        }
        let contents = self.converted(contents, array.kind, place)?;
        self.assign_at_once(vec![(name, self.whole(&contents))], place);
        Ok(())
    }

    fn plan_store(
        &mut self,
        target: &Expr,
        index: &Term,
        value: Value,
        pending: &mut Pending,
    ) -> Read<()> {
        let (name, array) = self.storable(&target.parts[0])?;
        if array.kind.scalar == Scalar::Bool && value.kind != Type::BOOL {
            self.revise(array.guess.as_ref(), self.usual_array())?;
        }
        if !value.kind.is_single() {
            return Err(unsupported(target.place, "arrays of several dimensions"));
        }
        let entry = self
            .converted(value, array.entry_kind(), target.place)?
            .term;
        let earlier = pending.iter().position(|(earlier, _)| *earlier == name);
        let before = earlier.map_or(array.term, |position| pending.remove(position).1);
        pending.push((name, Term::store(before, index.clone(), entry)));
        Ok(())
    }

    pub(super) fn assign_all(
        &mut self,
        targets: &[Expr],
        exprs: &[Expr],
        place: Place,
    ) -> Read<()> {
        let mut values = Vec::new();
        if targets.len() != exprs.len() {
            values = self.values_for(targets.len(), exprs, place)?;
        }
        for (target, expr) in targets.iter().zip(exprs).skip(values.len()) {
            // `x := *` chooses a value of the type of `x`.
            let kind = match (&expr.form, &target.form) {
                (Form::Any, Form::Index) => self.storable(&target.parts[0])?.1.entry_kind(),
                (Form::Any, _) => self.value(target)?.kind,
                _ => {
                    self.append(&mut values, expr)?;
                    continue;
                }
            };
            values.push(self.choice(kind, place));
        }
        self.assign_values(targets, values, exprs, place)
    }

    pub(super) fn assign_values(
        &mut self,
        targets: &[Expr],
        values: Vec<Value>,
        exprs: &[Expr],
        place: Place,
    ) -> Read<()> {
        let (mut pending, mut witnesses) = (Pending::new(), Vec::new());
        for (position, (target, value)) in targets.iter().zip(values).enumerate() {
            if !matches!(target.form, Form::Index) {
                let slot = self.assignable(target)?;
                let word = self.binding(slot).word.clone();
                let inputs = self.frame.first_binding + self.function().parameters.len();
                if self.dialect == Dialect::Dafny && matches!(slot, Slot::Local(at) if at < inputs)
                {
                    let message = format!(
                        "Dafny does not let a method assign its parameter `{word}`. Copy it to a `var` first."
                    );
                    return Err(problem(target.place, message));
                }
                witnesses.extend(self.witness(slot));
                self.refuse_second_name(&word, &value, exprs, position, place)?;
                self.plan_assignment(slot, value, &mut pending, place)?;
                continue;
            }
            let (index, checks) = self.under(&Term::truth(true), &mut |this| {
                let (index, (_, array)) = (
                    this.value(&target.parts[1])?,
                    this.storable(&target.parts[0])?,
                );
                this.position(&array, &index, target).map(Value::number)
            })?;
            // Python works out each subscript once the targets before it are assigned.
            let done: Substitution = pending
                .iter()
                .filter(|_| self.dialect == Dialect::Python)
                .cloned()
                .collect();
            let changed: Vec<Name> = checks.iter().flat_map(|check| check.assigned()).collect();
            if value.term.mentions_any(&changed)
                || targets.len() > 1 && !super::checks::are_passive(&checks, true)
            {
                return Err(unsupported(target.place, "side effects in this subscript"));
            }
            let lengths_kept = |claim: &Term| {
                claim
                    .substitute(&done)
                    .replace(|part| (*part.head() == Head::Length).then(|| length(&part.args()[0])))
            };
            self.emit_wrapped(checks, &lengths_kept);
            self.plan_store(target, &lengths_kept(&index.term), value, &mut pending)?;
        }
        self.assign_at_once(pending, place);
        for witness in witnesses {
            self.testify(witness, &Term::truth(true), place);
        }
        Ok(())
    }

    /// `target = value` or `target += value`, whose own value is the target's after or before.
    #[inline(never)]
    pub(super) fn update(
        &mut self,
        op: Option<Op>,
        expr: &Expr,
        gives_earlier: bool,
    ) -> Read<Value> {
        let ([target, source], place) = (&[&expr.parts[0], &expr.parts[1]], expr.place);
        let is_entry = matches!(target.form, Form::Index);
        let mut values = Vec::new();
        let mut current = None;
        if is_entry {
            let (index, (_, array)) = (
                self.value(&target.parts[1])?,
                self.storable(&target.parts[0])?,
            );
            let index = self.position(&array, &index, target)?;
            current = op.map(|_| Value::new(array.at(&index), array.entry_kind()));
            values.push(Value::number(index));
        } else if op.is_some() {
            current = Some(self.value(target)?);
        }
        values.extend(current);
        let start = self.out.len();
        self.append(&mut values, source)?;
        // The bounds are checked already, so they must still be the same.
        if is_entry {
            let (name, _) = self.storable(&target.parts[0])?;
            if !self.keeps_length(&name, &self.out[start..]) {
                return Err(unsupported(
                    place,
                    "an update of an entry that also changes the array's length",
                ));
            }
        }
        let mut value = values.swap_remove(values.len() - 1);
        let mut earlier = None;
        if let (Some(op), Some(current)) = (op, values.last()) {
            if !current.kind.is_single() || !value.kind.is_single() {
                if !is_extension(source) || op != Op::Add || self.dialect != Dialect::Python {
                    return Err(unsupported(place, "this operator on an array or a pointer"));
                }
                let extended = self.combine_arrays(op, current.clone(), value, place)?;
                return self
                    .replace_contents(target, extended.clone(), place)
                    .map(|()| extended);
            }
            value = self.arithmetic(op, current.clone(), value, place)?;
            earlier = gives_earlier
                .then(|| Value::new(self.saved(&current.term, current.kind, place), current.kind));
        }
        if !is_entry {
            self.assign_values(&expr.parts[..1], vec![value], &expr.parts[1..], place)?;
            return earlier.map_or_else(|| self.value(target), Ok);
        }
        let (name, _) = self.storable(&target.parts[0])?;
        let mut index = values[0].term.clone();
        let mut pending = Pending::new();
        self.plan_store(target, &index, value, &mut pending)?;
        if index.mentions(&name) {
            index = self.saved(&index, Type::INT, place);
        }
        self.assign_at_once(pending, place);
        let (_, array) = self.storable(&target.parts[0])?;
        Ok(earlier.unwrap_or_else(|| Value::new(array.at(&index), array.entry_kind())))
    }

    /// Orders the assignments so that none overwrites what a later one reads.
    pub(super) fn assign_at_once(&mut self, mut pending: Pending, place: Place) {
        if self.choose_directly(&pending) {
            return;
        }
        let mut deferred = Pending::new();
        while !pending.is_empty() {
            let is_unread = |name: &Name| {
                pending
                    .iter()
                    .all(|(other, term)| other == name || !term.mentions(name))
            };
            let free = pending.iter().position(|(name, _)| is_unread(name));
            let (mut name, term) = pending.remove(free.unwrap_or(0));
            if free.is_none() {
                let temporary = self.temporary(name.as_str(), name.sort());
                deferred.push((
                    core::mem::replace(&mut name, temporary.clone()),
                    Term::var(&temporary),
                ));
            }
            self.emit(StatementKind::Assign(name, term), place);
        }
        for (name, term) in deferred {
            self.emit(StatementKind::Assign(name, term), place);
        }
    }

    /// Makes `x = unknown()` a choice of `x` itself. Says whether it is of that form.
    fn choose_directly(&mut self, pending: &Pending) -> bool {
        let [(name, term)] = &pending[..] else {
            return false;
        };
        let Some(chosen) = term
            .as_var()
            .filter(|chosen| is_choice(chosen) && chosen.sort() == name.sort())
        else {
            return false;
        };
        // A parameter may stand for the choice, and be read again.
        if self
            .bindings
            .iter()
            .any(|it| it.value.term.mentions(chosen))
        {
            return false;
        }
        let claims = self.out.iter().rev().take_while(|each| match &each.kind {
            StatementKind::Assume(claim) | StatementKind::Assert(claim) => {
                !claim.term.mentions(name)
            }
            _ => false,
        });
        let start = self.out.len() - claims.count();
        if start == 0
            || !matches!(&self.out[start - 1].kind, StatementKind::Choose(found) if found == chosen)
        {
            return false;
        }
        let claims = self.out.split_off(start);
        self.out[start - 1].kind = StatementKind::Choose(name.clone());
        self.changed(name);
        self.emit_wrapped(claims, &|claim| claim.assign(chosen, &Term::var(name)));
        true
    }
}
