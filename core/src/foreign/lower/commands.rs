//! The calls that are statements: assertions, printing, and changes to a list.

use super::super::effects::stream;
use super::super::idioms;
use super::super::ranges::{plus, subtract};
use super::super::scan::is_among;
use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::prelude::*;
use crate::program::Role;
use crate::term::{Op, Term};

impl Lowering<'_> {
    /// The calls that are statements of their own. Says whether this is one.
    pub(super) fn idiom(&mut self, call: &Expr) -> Read<bool> {
        let (word, place) = (call.callee(), call.place);
        let is_own = self
            .file
            .find(word)
            .is_some_and(|found| self.file.functions[found].body.is_some());
        match &call.parts[..] {
            _ if self.dialect == Dialect::Dafny && is_own => return Ok(false),
            [claim, ..] if idioms::is_assertion(word) => self.assert(claim, Manner::Code, place)?,
            [claim, ..] if idioms::is_assumption(word) => {
                let claim = self.assumed(claim, true)?;
                self.assume(claim, Role::Written, place);
            }
            _ if idioms::is_failure(word) => self.check(&Term::truth(false), Role::Written, place),
            [targets @ .., claim] if word == ":|" => {
                let mut variables = Vec::new();
                for target in targets {
                    let word = target
                        .as_name()
                        .ok_or_else(|| unsupported(place, "`:|` on an entry"))?;
                    variables.push(Variable::new(
                        word,
                        target.place,
                        Some(self.value(target)?.kind),
                    ));
                }
                let exists = Expr::leaf(Form::Absent, place)
                    .with(Form::Binder(Quantity::Exists, variables), claim.clone());
                let exists = self.assumed(&exists, false)?;
                self.demand(&exists, "finds no value to choose", place);
            }
            _ if is_own => return Ok(false),
            _ if idioms::is_exit(word) || word == "raise" => {
                call.parts.iter().try_for_each(|part| self.printed(part))?;
                if word == "raise" {
                    self.remark(
                        place,
                        "runs that raise an exception on purpose not judged".into(),
                    );
                }
                self.assume(Term::truth(false), Role::Written, place);
            }
            [_] if word == ".close" => {}
            parts if idioms::is_printing(word) || is_among(word, "free srand") => {
                if word == "free" {
                    self.remark(place, "`free` passed over".into());
                }
                parts.iter().try_for_each(|part| self.printed(part))?;
            }
            [earlier, last]
                if is_among(stream(call), "cin cout cerr") && self.find(stream(call)).is_none() =>
            {
                if earlier.as_name().is_none() {
                    self.evaluate(earlier)?;
                }
                if word == "<<" {
                    self.printed(last)?;
                } else {
                    self.read_in(last)?;
                }
            }
            [list, rest @ ..]
                if is_among(
                    word,
                    ".append .extend .insert .clear .reverse .forall Arrays.fill",
                ) =>
            {
                self.change_in_place(word, list, rest, call)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn read_in(&mut self, target: &Expr) -> Read<()> {
        let any = Expr::leaf(Form::Any, target.place);
        self.assign_all(core::slice::from_ref(target), &[any], target.place)
    }

    /// `scanf`, which gives the number of values that it has read.
    pub(super) fn scanned(&mut self, targets: &[Expr]) -> Read<Value> {
        for target in targets {
            match (target.callee(), &target.parts[..]) {
                ("&x", [target]) => self.read_in(target)?,
                _ => return Err(unsupported(target.place, "this use of `scanf`")),
            }
            self.remark(target.place, "`scanf` taken to succeed".into());
        }
        Ok(Value::number(Term::num(targets.len())))
    }

    fn change_in_place(&mut self, word: &str, list: &Expr, rest: &[Expr], call: &Expr) -> Read<()> {
        let place = call.place;
        if word == ".forall"
            && let [entries] = rest
        {
            let array = self.measured(list)?;
            let term = self.assigned_at_once(&array, entries)?;
            return self.replace_contents(list, Value::new(term, array.kind), place);
        }
        let values = self.values(rest)?;
        let array = self.measured(list)?;
        let length = array.length();
        let mut entry = Term::zero();
        if let Some(last) = values.last().filter(|_| word != ".extend") {
            if array.kind.scalar == Scalar::Bool && last.kind != Type::BOOL {
                self.revise(array.guess.as_ref(), self.usual_array())?;
            }
            if !last.kind.is_single() {
                return Err(unsupported(place, "arrays of several dimensions"));
            }
            entry = self
                .converted(last.clone(), array.entry_kind(), place)?
                .term;
        }
        let before = |index: &Term, limit: &Term, rest: &Term| {
            either(&compare(Op::Lt, index, limit), &array.at(index), rest)
        };
        let changed = match (word, &values[..]) {
            (".append", [_]) => self.table(&plus(&length, 1), array.kind, &|index| {
                before(index, &length, &entry)
            }),
            (".extend", [more]) => {
                self.combine_arrays(Op::Add, array.clone(), more.clone(), place)?
            }
            (".insert", [at, _]) => {
                let at = self.as_number(at, place)?;
                self.model(
                    &at.within(Term::zero(), plus(&length, 1)),
                    "inserts outside a list",
                    place,
                );
                let after =
                    |index: &Term| either(&index.equals(&at), &entry, &array.at(&plus(index, -1)));
                self.table(&plus(&length, 1), array.kind, &|index| {
                    before(index, &at, &after(index))
                })
            }
            (".clear", []) => self.zeros(&Term::zero(), array.kind),
            (".reverse", []) => self.reversed(&array),
            ("Arrays.fill", [_]) => self.table(&length, array.kind, &|_| entry.clone()),
            _ => {
                return Err(unsupported(
                    place,
                    &format!("`{}` with these arguments", word.trim_start_matches('.')),
                ));
            }
        };
        self.replace_contents(list, changed, place)
    }

    pub(super) fn reversed(&self, array: &Value) -> Value {
        let length = array.length();
        self.table(&length, array.kind, &|index| {
            array.at(&subtract(&plus(&length, -1), index))
        })
    }

    pub(super) fn popped(&mut self, list: &Expr, index: Option<&Expr>, call: &Expr) -> Read<Value> {
        let index = index.map_or(Ok(Value::number(Term::integer(-1))), |index| {
            self.value(index)
        })?;
        let array = self.measured(list)?;
        let (at, last) = (
            self.position(&array, &index, call)?,
            plus(&array.length(), -1),
        );
        let entry = self.saved(&array.at(&at), array.entry_kind(), call.place);
        let kept = |index: &Term| match at == last {
            true => array.at(index),
            false => either(
                &compare(Op::Lt, index, &at),
                &array.at(index),
                &array.at(&plus(index, 1)),
            ),
        };
        self.replace_contents(list, self.table(&last, array.kind, &kept), call.place)?;
        Ok(Value::new(entry, array.entry_kind()))
    }
}
