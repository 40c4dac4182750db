//! Loops: each becomes one `WHILE`, with a real guard wherever that is exact.

use super::super::effects::Change;
use super::super::tree::{self, *};
use super::checks::are_passive;
use super::jumps::{sequence, settle};
use super::scope::{Slot, Standing};
use super::value::*;
use super::{Lowering, Site};
use crate::prelude::*;
use crate::program::{Label, Loop, Role, Statement, StatementKind, Variant};
use crate::syntax::Place;
use crate::term::{Name, Sort, Substitution, Term};
use core::mem::take;

/// A loop in the making.
pub(super) struct Parts {
    pub index: usize,
    pub guard: Term,
    pub body: Vec<Statement>,
    pub given: Vec<Term>,
    /// What runs when the guard turns out false, and not after a `break`.
    pub after: Vec<Statement>,
}

impl Lowering<'_> {
    #[inline(never)]
    pub(super) fn repetition(&mut self, each: &tree::Loop, place: Place) -> Read<()> {
        // What is known here need not hold in a later turn.
        let known = self.facts.len();
        let (scope, certain) = (self.bindings.len(), self.certain.clone());
        let was_outermost = core::mem::replace(&mut self.is_outermost, false);
        let outer = self.certain_after.take();
        let mut born: Vec<Word> = self
            .bindings
            .iter()
            .enumerate()
            .filter(|(at, it)| {
                it.standing == Standing::Unborn && self.witness(Slot::Local(*at)).is_none()
            })
            .map(|(_, it)| it.word.clone())
            .collect();
        let mut parts = match &each.style {
            Style::While | Style::DoWhile => self.guarded_loop(each, place),
            Style::Each(target) => {
                born.retain(|word| {
                    target.as_name() != Some(word) || each.subject.callee() != "range"
                });
                self.for_each(each, target, place)
            }
            Style::Count { counter, is_down } => self.counting_loop(each, counter, *is_down, place),
        }?;
        self.facts.truncate(known);
        // A `break` in the `else` leaves the loop around.
        let at_breaks = core::mem::replace(&mut self.certain_after, outer);
        self.certain = certain;
        self.finish_loop(each, &mut parts, &born, place)?;
        self.bindings.truncate(scope);
        self.is_outermost = was_outermost;
        match at_breaks {
            Some(certain) if parts.guard.as_bool() == Some(true) => self.certain = certain,
            Some(certain) => self.certain.retain(|name| certain.contains(name)),
            None => {}
        }
        Ok(())
    }

    pub(super) fn new_loop(&mut self) -> usize {
        self.loops += 1;
        self.loops - 1
    }

    /// The statements of the body, up to where `continue` goes.
    pub(super) fn loop_body(
        &mut self,
        each: &tree::Loop,
        index: usize,
        place: Place,
    ) -> Read<Vec<Statement>> {
        self.frame.loops.push((index, place.start));
        let mut body = self.block(&each.body)?;
        self.frame.loops.pop();
        settle(Label::Continue(index), &mut body);
        Ok(body)
    }

    fn leave_unless(&mut self, guard: &Term, index: usize, place: Place) -> Vec<Statement> {
        let (start, leave) = (
            self.out.len(),
            self.statement(StatementKind::Leave(Label::Break(index)), place),
        );
        self.emit_if(&guard.negated(), vec![leave], Vec::new(), place);
        self.out.split_off(start)
    }

    fn guarded_loop(&mut self, each: &tree::Loop, place: Place) -> Read<Box<Parts>> {
        let index = self.new_loop();
        let (guard, mut test) = self.under(&Term::truth(true), &mut |this| {
            this.condition(&each.subject).map(Value::truth)
        })?;
        let mut body = self.loop_body(each, index, place)?;
        body.append(&mut self.block(&each.step)?);
        let mut parts = Box::new(Parts {
            index,
            guard: guard.term,
            body,
            given: Vec::new(),
            after: Vec::new(),
        });
        let is_tested_last = matches!(each.style, Style::DoWhile);
        if !is_tested_last && are_passive(&test, true) {
            // The test's checks and choices come before each visit to the head.
            self.out.extend(test.iter().cloned());
            parts.body.append(&mut test);
        } else if !is_tested_last && let Some(effect) = effect_of(&test) {
            parts.guard = parts.guard.substitute(&effect);
            parts.body.splice(0..0, test.iter().cloned());
            parts.after = test;
        } else {
            if !each.otherwise.is_empty() {
                return Err(unsupported(
                    each.head,
                    "`else` on a loop whose guard has such side effects",
                ));
            }
            let guard = core::mem::replace(&mut parts.guard, Term::truth(true));
            if guard.as_bool() != Some(true) {
                test.append(&mut self.leave_unless(&guard, index, each.subject.place));
            }
            let at = if is_tested_last { parts.body.len() } else { 0 };
            parts.body.splice(at..at, test);
        }
        Ok(parts)
    }

    pub(super) fn keeps_length(&self, array: &Name, body: &[Statement]) -> bool {
        !body.iter().any(|statement| {
            statement.contains(|kind| match kind {
                StatementKind::Assign(name, term) => {
                    name == array && length(term) != length(&Term::var(array))
                }
                // A call may change what an array holds, and a Python function its length as well.
                StatementKind::Choose(name) => name == array && self.may_resize(array),
                _ => false,
            })
        })
    }

    fn may_resize(&self, array: &Name) -> bool {
        let (word, effects) = (self.voice.spelling(array), self.own_effects());
        let is_renamed = !self.plan.aliases.is_empty() || !self.callers.is_empty();
        effects.ever(word, &[Change::Assigned, Change::Resized])
            || is_renamed && self.dialect == Dialect::Python
    }

    /// What the types say of the variables that the body changes.
    fn type_ranges(&mut self, body: &[Statement], place: Place) -> Vec<Term> {
        let mut changed: Vec<Name> = body.iter().flat_map(Statement::assigned).collect();
        let variables: Vec<Value> = self
            .bindings
            .iter()
            .chain(&self.globals)
            .map(|it| it.value.clone())
            .collect();
        let mut given = Vec::new();
        for variable in variables {
            let Some(name) = variable.term.as_var().filter(|name| changed.contains(name)) else {
                continue;
            };
            changed.retain(|other| other != name);
            // The checker sees for itself that a store keeps the length.
            let is_plain = body
                .iter()
                .all(|statement| statement.only_stores_into(name));
            if variable.kind.shape == Shape::Array && !is_plain && self.keeps_length(name, body) {
                let size = self.temporary("length", Sort::Int);
                self.emit(
                    StatementKind::Assign(size.clone(), variable.length()),
                    place,
                );
                given.push(variable.length().equals(&Term::var(&size)));
            }
            given.extend(self.range_of(&variable).conjuncts());
        }
        given
    }

    /// The variables that can be named here, without those that have no value before the loop.
    fn visible(&self, unborn: &[Word]) -> Set<Name> {
        let bindings = self
            .bindings
            .iter()
            .enumerate()
            .skip(self.frame.first_binding);
        let named = bindings.filter(|(position, it)| {
            let is_nearest =
                matches!(self.find(&it.word), Some(Slot::Local(found)) if found == *position);
            is_nearest && !it.word.starts_with('\\') && !unborn.contains(&it.word)
        });
        named
            .filter_map(|(_, it)| it.value.term.as_var().cloned())
            .collect()
    }

    #[inline(never)]
    fn finish_loop(
        &mut self,
        each: &tree::Loop,
        parts: &mut Parts,
        unborn: &[Word],
        place: Place,
    ) -> Read<()> {
        let (index, guard) = (parts.index, parts.guard.clone());
        let (body, mut given) = (take(&mut parts.body), take(&mut parts.given));
        given.append(&mut self.type_ranges(&body, each.head));
        let span = self.positions.span(place);
        let mut lowered = Loop {
            index,
            guard,
            invariant: None,
            given,
            variant: None,
            visible: Some(self.visible(unborn)),
            body: Box::new(sequence(body, span)),
            head: self.positions.span(each.head),
        };
        if self.callers.is_empty() {
            self.annotations(each, &mut lowered)?;
            let assigned = lowered.body.assigned();
            let extent = |name: &Name| {
                let mut values = self
                    .bindings
                    .iter()
                    .chain(&self.globals)
                    .map(|it| &it.value);
                values
                    .rfind(|it| it.term.as_var() == Some(name))?
                    .range
                    .clone()
            };
            let assigned = assigned.iter().map(|it| (it.clone(), extent(it))).collect();
            self.sites.push(Site::new(each, assigned));
        } else {
            self.has_borrowed_loops = true;
        }
        let mut whole = vec![Statement {
            kind: StatementKind::While(lowered),
            span,
        }];
        whole.append(&mut parts.after);
        whole.append(&mut self.block(&each.otherwise)?);
        settle(Label::Break(index), &mut whole);
        self.out.append(&mut whole);
        Ok(())
    }

    /// Reads the loop's invariant and variant. They serve only the proof, so they need no checks.
    fn annotations(&mut self, each: &tree::Loop, lowered: &mut Loop) -> Read<()> {
        let replaced = |purpose| {
            let mut latest = self.plan.invariants.iter().rev();
            latest
                .find(|(head, it)| *head == each.head.start && it.purpose == purpose)
                .map(|(_, it)| it)
        };
        let (replacement, variant) = (replaced(Purpose::Invariant), replaced(Purpose::Variant));
        let replacements = replacement.into_iter().chain(variant);
        let is_kept = |it: &&Clause| replacements.clone().all(|new| new.purpose != it.purpose);
        let written = each.clauses.iter().filter(is_kept);
        let (start, was_simplified) = (self.out.len(), self.is_simplified);
        let was_exact = core::mem::replace(&mut self.is_exact, false);
        let (mut conjuncts, mut whole) = (Vec::new(), None::<Place>);
        for clause in written.chain(replacements.clone()) {
            self.if_readable(clause, &mut |this| {
                let manner = if clause.manner == Manner::Code && this.dialect != Dialect::Dafny {
                    Manner::Formal
                } else {
                    clause.manner
                };
                if clause.purpose == Purpose::Invariant {
                    conjuncts
                        .push(this.specified(manner, &mut |this| this.condition(&clause.expr))?);
                    whole = Some(whole.map_or(clause.place, |whole| whole.to(clause.place)));
                } else if clause.purpose == Purpose::Variant
                    && !clause.expr.contains(&|part| matches!(part.form, Form::Any))
                {
                    let is_tuple = matches!(clause.expr.form, Form::Tuple);
                    let mut terms = Vec::new();
                    for part in if is_tuple {
                        &clause.expr.parts[..]
                    } else {
                        core::slice::from_ref(&clause.expr)
                    } {
                        terms.push(this.specified(manner, &mut |this| {
                            this.value(part).map(|value| measure(&value))
                        })?);
                    }
                    let span = this
                        .positions
                        .span(variant.map_or(clause.place, |_| each.head));
                    lowered
                        .variant
                        .get_or_insert(Variant {
                            terms: Vec::new(),
                            span,
                        })
                        .terms
                        .append(&mut terms);
                }
                Ok(())
            })?;
            if !are_passive(&self.out.split_off(start), false) {
                return Err(unsupported(
                    clause.place,
                    "calls of functions that are not pure, or choices, in an invariant",
                ));
            }
        }
        (self.is_exact, self.is_simplified) = (was_exact, was_simplified);
        let conjuncts = conjuncts.iter().flat_map(Term::conjuncts);
        let place = if replacement.is_some() {
            Some(each.head)
        } else {
            whole
        };
        lowered.invariant =
            place.map(|place| self.assertion(Term::conjunction(conjuncts), Role::Written, place));
        Ok(())
    }
}

/// The number that stands for a value in a variant.
fn measure(value: &Value) -> Term {
    match value.kind {
        Type::BOOL => indicator(&value.term),
        kind if kind.is_single() => value.term.clone(),
        _ => value.length(),
    }
}

/// What statements that only assign and check do to the variables.
fn effect_of(statements: &[Statement]) -> Option<Substitution> {
    let mut effect = Substitution::new();
    for statement in statements.iter().filter(|_| statements.len() <= 8) {
        match &statement.kind {
            StatementKind::Assign(name, term) => {
                _ = effect.insert(name.clone(), term.substitute(&effect))
            }
            StatementKind::Assert(_) => {}
            _ => return None,
        }
    }
    (statements.len() <= 8).then_some(effect)
}
