//! Loops: each becomes one `WHILE`, with a real guard wherever that is exact.

use super::super::effects::{Change, REBINDING, UPDATING};
use super::super::ranges::{plus, subtract};
use super::super::tree::{self, *};
use super::binders::Course;
use super::checks::are_passive;
use super::jumps::{sequence, settle};
use super::scope::{Slot, Standing};
use super::value::*;
use super::{Lowering, Site};
use crate::prelude::*;
use crate::program::{Label, Loop, Role, Statement, StatementKind, Variant};
use crate::syntax::Place;
use crate::term::{Head, Integer, Name, Op, Sort, Substitution, Term};

/// A loop in the making.
struct Parts {
    index: usize,
    guard: Term,
    body: Vec<Statement>,
    given: Vec<Term>,
    /// What runs when the guard turns out false, and not after a `break`.
    after: Vec<Statement>,
}

impl Lowering<'_> {
    #[inline(never)]
    pub(super) fn repetition(&mut self, each: &tree::Loop, place: Place) -> Read<()> {
        // What is known here need not hold in a later turn.
        let known = self.facts.len();
        let (scope, certain) = (self.bindings.len(), self.certain.clone());
        let was_outermost = core::mem::replace(&mut self.is_outermost, false);
        let mut born: Vec<Word> = self
            .bindings
            .iter()
            .filter(|it| it.standing == Standing::Unborn)
            .map(|it| it.word.clone())
            .collect();
        let parts = match &each.style {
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
        self.finish_loop(each, parts, &born, place)?;
        self.bindings.truncate(scope);
        self.is_outermost = was_outermost;
        // A loop that only a `break` ends has run its first statements at least.
        if !matches!(each.subject.form, Form::Truth(true)) {
            self.certain = certain;
        }
        Ok(())
    }

    fn new_loop(&mut self) -> usize {
        self.loops += 1;
        self.loops - 1
    }

    /// The statements of the body, up to where `continue` goes.
    fn loop_body(&mut self, each: &tree::Loop, index: usize, place: Place) -> Read<Vec<Statement>> {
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

    /// A bound that is worked out once, as a term that the body leaves alone.
    fn fixed(&mut self, bound: &Term, stem: &str, body: &[Statement], place: Place) -> Term {
        let mut changed: Vec<Name> = body.iter().flat_map(Statement::assigned).collect();
        changed.extend(self.counter.clone());
        let lasting = bound.replace(|part| match part.view() {
            (Head::Length, [array]) => array
                .as_var()
                .filter(|name| self.keeps_length(name, body))
                .map(|_| Term::zero()),
            _ => None,
        });
        if !lasting.mentions_any(&changed) {
            return bound.clone();
        }
        let name = self.ghost(stem, "a bound of the loop", place);
        self.emit(StatementKind::Assign(name.clone(), bound.clone()), place);
        Term::var(&name)
    }

    fn keeps_length(&self, array: &Name, body: &[Statement]) -> bool {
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

    fn for_each(&mut self, each: &tree::Loop, target: &Expr, place: Place) -> Read<Box<Parts>> {
        let (head, placeholder) = (each.head, self.index_name());
        self.bind_constant(&"".into(), Value::number(Term::var(&placeholder)));
        let course = self.course(&each.subject, &Term::var(&placeholder))?;
        self.bindings.pop();
        let targets = Self::targets(target, &course)?;
        let Course {
            ends: Some([first, stop]),
            step,
            items,
        } = course
        else {
            return Err(unsupported(head, "a loop through all the integers"));
        };
        // The first target counts the turns itself, if it takes the counter's values and keeps them.
        let word = targets[0].as_name().cloned().unwrap_or_default();
        let inside = Place {
            start: head.end,
            end: place.end,
        };
        let is_own = items[0].term.as_var() == Some(&placeholder)
            && !self.own_effects().changes(&word, inside, UPDATING);
        let (counter, mut earlier) = if is_own {
            let slot = self.slot(&word, target.place)?;
            self.give_birth(slot, Type::INT);
            let variable = self.binding(slot).value.clone();
            if variable.kind != Type::INT {
                self.revise(variable.guess.as_ref(), Type::INT)?;
            }
            let name = variable
                .term
                .as_var()
                .filter(|_| variable.kind == Type::INT);
            let name = name
                .ok_or_else(|| problem(target.place, format!("`{word}` cannot count here.")))?
                .clone();
            let is_kept = self.is_read_outside(&word, place);
            let earlier = is_kept.then(|| self.saved(&variable.term, Type::INT, head));
            (name, earlier)
        } else {
            (self.ghost("index", "the position of the loop", head), None)
        };
        let (count, index, is_rising) =
            (Term::var(&counter), self.new_loop(), step > Integer::ZERO);
        self.changed(&counter);
        self.facts.extend(
            first
                .as_integer()
                .map(|_| compare(if is_rising { Op::Ge } else { Op::Le }, &count, &first)),
        );
        self.facts.extend(
            stop.as_integer()
                .map(|_| compare(if is_rising { Op::Lt } else { Op::Gt }, &count, &stop)),
        );
        let own = usize::from(is_own);
        let values = items[own..]
            .iter()
            .map(|item| Value::new(item.term.assign(&placeholder, &count), item.kind))
            .collect();
        let start = self.out.len();
        self.assign_values(
            &targets[own..],
            values,
            core::slice::from_ref(&each.subject),
            head,
        )?;
        let mut body = self.out.split_off(start);
        let mut turn = self.loop_body(each, index, place)?;
        let changed: Vec<Name> = turn.iter().flat_map(Statement::assigned).collect();
        for name in items
            .iter()
            .flat_map(|item| item.term.free_variables())
            .filter(|name| changed.contains(name))
        {
            // A list is read as it is at each turn, and a slice as it was before the loop.
            let is_live = !each.subject.contains(&|part| {
                matches!(part.form, Form::Slice | Form::List | Form::Op(_))
                    || part.callee() == "list"
            });
            let is_rebound =
                self.own_effects()
                    .changes(self.voice.spelling(&name), inside, REBINDING);
            if !name.sort().is_array() || !is_live || is_rebound || !self.keeps_length(&name, &turn)
            {
                return Err(unsupported(
                    head,
                    &format!("a loop that changes `{name}` while it runs through it"),
                ));
            }
        }
        body.append(&mut turn);
        self.counter = Some(counter.clone());
        let (first, stop) = (
            self.fixed(&first, "start", &body, head),
            self.fixed(&stop, "stop", &body, head),
        );
        self.counter = None;
        self.emit(StatementKind::Assign(counter.clone(), first.clone()), head);
        body.push(self.statement(
            StatementKind::Assign(counter.clone(), plus(&count, step.clone())),
            head,
        ));
        let [at_most, below] = if is_rising {
            [Op::Le, Op::Lt]
        } else {
            [Op::Ge, Op::Gt]
        };
        let limit = compare(
            at_most,
            &count,
            &plus(&stop, &step - if is_rising { 1 } else { -1 }),
        );
        let facts = core::mem::take(&mut self.facts);
        self.facts.extend(
            facts
                .iter()
                .filter(|fact| !fact.mentions(&counter))
                .cloned(),
        );
        let is_entered = self.is_evident(&compare(at_most, &first, &stop));
        self.facts = facts;
        let limit = if is_entered {
            limit
        } else {
            compare(Op::Or, &limit, &count.equals(&first))
        };
        let mut given = vec![compare(at_most, &first, &count), limit];
        if step != Integer::ONE && step != Integer::NEG_ONE {
            let size = Term::integer(if is_rising { step.clone() } else { -&step });
            given.push(compare(Op::Mod, &subtract(&count, &first), &size).equals(&Term::zero()));
        }
        // Afterwards Python's variable has the last value that it took, or the one it had before.
        let last = earlier.take().map(|earlier| {
            either(
                &compare(below, &first, &stop),
                &plus(&count, -step),
                &earlier,
            )
        });
        let after = Vec::from_iter(
            last.map(|last| self.statement(StatementKind::Assign(counter, last), head)),
        );
        Ok(Box::new(Parts {
            index,
            guard: compare(below, &count, &stop),
            body,
            given,
            after,
        }))
    }

    /// Whether anything may read the variable other than inside a loop that sets it.
    fn is_read_outside(&self, word: &Word, place: Place) -> bool {
        fn reads(expr: &Expr, word: &Word) -> bool {
            let hides = matches!(expr.form, Form::Each) && expr.parts[0].as_name() == Some(word);
            expr.as_name() == Some(word)
                || expr
                    .parts
                    .iter()
                    .skip(usize::from(hides))
                    .take(if hides { 1 } else { usize::MAX })
                    .any(|part| reads(part, word))
        }
        fn scan(list: &[Stmt], word: &Word, since: u32) -> bool {
            list.iter()
                .filter(|statement| statement.place.end > since)
                .any(|statement| match &statement.action {
                    Action::Loop(each) => {
                        let sets =
                            matches!(&each.style, Style::Each(target) if reads(target, word));
                        let is_around = statement.place.start < since;
                        reads(&each.subject, word)
                            || scan(&each.otherwise, word, 0)
                            || (!sets || is_around) && scan(&each.body, word, 0)
                    }
                    Action::If(condition, then, otherwise) => {
                        reads(condition, word)
                            || scan(then, word, since)
                            || scan(otherwise, word, since)
                    }
                    Action::Block(inner) => scan(inner, word, since),
                    Action::Assign(targets, values) => values
                        .iter()
                        .chain(targets.iter().filter(|target| target.as_name().is_none()))
                        .any(|expr| reads(expr, word)),
                    Action::Declare(_, values) | Action::Return(values) => {
                        values.iter().any(|expr| reads(expr, word))
                    }
                    Action::Evaluate(expr) | Action::Clause(Clause { expr, .. }) => {
                        reads(expr, word)
                    }
                    Action::Break | Action::Continue | Action::Goto(_) | Action::Label(_) => false,
                })
        }
        let function = self.function();
        function
            .clauses(Purpose::Ensures)
            .any(|clause| reads(&clause.expr, word))
            || scan(function.statements(), word, place.start)
            || function.nature == Nature::Outside && self.file.functions.len() > 1
    }

    /// Dafny's `for`, whose counter ends at its bound.
    fn counting_loop(
        &mut self,
        each: &tree::Loop,
        counter: &Variable,
        is_down: bool,
        place: Place,
    ) -> Read<Box<Parts>> {
        let head = each.head;
        if matches!(each.subject.parts[1].form, Form::Any) {
            return Err(unsupported(head, "a `for` with no bound"));
        }
        let (first, stop) = (
            self.number(&each.subject.parts[0])?,
            self.number(&each.subject.parts[1])?,
        );
        let order = |first: &Term, stop: &Term| {
            if is_down {
                [stop.clone(), first.clone()]
            } else {
                [first.clone(), stop.clone()]
            }
        };
        let [low, high] = order(&first, &stop);
        self.demand(
            &compare(Op::Le, &low, &high),
            "starts a `for` loop whose lower bound is above its upper one",
            head,
        );
        self.converted(
            Value::number(low.clone()),
            counter.kind.unwrap_or(Type::INT),
            head,
        )?;
        let slot = self.declare(
            &Variable {
                kind: Some(Type::INT),
                ..counter.clone()
            },
            Type::INT,
        );
        self.binding(slot).standing = Standing::Constant;
        let count = self.binding(slot).value.term.clone();
        let name = count.as_var().cloned().unwrap_or(Name::of("", Sort::Int));
        let index = self.new_loop();
        self.facts
            .extend(low.as_integer().map(|_| compare(Op::Le, &low, &count)));
        let mut body = self.loop_body(each, index, place)?;
        let (first, stop) = (
            self.fixed(&first, "start", &body, head),
            self.fixed(&stop, "stop", &body, head),
        );
        self.emit(StatementKind::Assign(name.clone(), first.clone()), head);
        let step = self.statement(
            StatementKind::Assign(name, plus(&count, if is_down { -1 } else { 1 })),
            head,
        );
        body.insert(if is_down { 0 } else { body.len() }, step);
        let [low, high] = order(&first, &stop);
        let given = vec![
            compare(Op::Le, &low, &count),
            compare(Op::Le, &count, &high),
        ];
        let guard = compare(if is_down { Op::Gt } else { Op::Lt }, &count, &stop);
        Ok(Box::new(Parts {
            index,
            guard,
            body,
            given,
            after: Vec::new(),
        }))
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
            if !variable.kind.is_single()
                && variable.kind.shape != Shape::Pointer
                && self.keeps_length(name, body)
            {
                let size = match self.sizes.get(name) {
                    Some(size) => size.clone(),
                    None if self.entries.contains(name) && !self.may_resize(name) => {
                        length(&Term::var(&name.old()))
                    }
                    None => {
                        let size = self.temporary("length", Sort::Int);
                        self.emit(
                            StatementKind::Assign(size.clone(), variable.length()),
                            place,
                        );
                        Term::var(&size)
                    }
                };
                given.push(variable.length().equals(&size));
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
        parts: Box<Parts>,
        unborn: &[Word],
        place: Place,
    ) -> Read<()> {
        let Parts {
            index,
            guard,
            body,
            mut given,
            after,
        } = *parts;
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
            self.sites.push(Site::new(each, assigned));
        } else {
            self.has_borrowed_loops = true;
        }
        let mut whole = vec![Statement {
            kind: StatementKind::While(lowered),
            span,
        }];
        whole.extend(after);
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
