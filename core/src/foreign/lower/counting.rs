//! Python's and Dafny's `for`, whose bounds are worked out once.

use super::super::effects::{REBINDING, UPDATING};
use super::super::ranges::{plus, subtract};
use super::super::tree::{self, *};
use super::Lowering;
use super::generators::Course;
use super::loops::Parts;
use super::scope::Standing;
use super::value::*;
use crate::prelude::*;
use crate::program::{Statement, StatementKind};
use crate::syntax::Place;
use crate::term::{Head, Integer, Name, Op, Sort, Term};

impl Lowering<'_> {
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
        let line = self.positions.span(place).line;
        let meaning = format!("keeps a bound of the loop on line {line}");
        let name = self.ghost(stem, Type::INT, &meaning, place);
        self.emit(StatementKind::Assign(name.clone(), bound.clone()), place);
        Term::var(&name)
    }

    pub(super) fn for_each(
        &mut self,
        each: &tree::Loop,
        target: &Expr,
        place: Place,
    ) -> Read<Box<Parts>> {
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
        let mut witness = None;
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
            witness = self.witness(slot);
            let is_kept = self.is_read_outside(&word, place);
            let earlier = is_kept.then(|| self.saved(&variable.term, Type::INT, head));
            (name, earlier)
        } else {
            let line = self.positions.span(head).line;
            let meaning = format!("is the position that the loop on line {line} takes next");
            (self.ghost("index", Type::INT, &meaning, head), None)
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
        let mut changed: Vec<Name> = body
            .iter()
            .chain(&turn)
            .flat_map(Statement::assigned)
            .collect();
        changed.push(counter.clone());
        for name in items
            .iter()
            .flat_map(|item| item.term.free_variables())
            .filter(|name| changed.contains(name))
        {
            // A list is read as it is at each turn, and a slice as it was before the loop.
            let is_live = !each.subject.contains(&|part| match &part.form {
                Form::Name(_) | Form::Number(_) => false,
                Form::Call(word) => {
                    !matches!(&**word, "enumerate" | "reversed" | "zip" | "range" | "len")
                }
                _ => true,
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
        if let Some(witness) = witness {
            let is_entered = compare(if is_rising { Op::Lt } else { Op::Gt }, &first, &stop);
            self.testify(witness, &is_entered, head);
        }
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
        // `own` is where the loop starts.
        fn scan(list: &[Stmt], word: &Word, since: u32, own: u32) -> bool {
            list.iter()
                .filter(|statement| statement.place.end > since)
                .any(|statement| match &statement.action {
                    Action::Loop(each) => {
                        let sets =
                            matches!(&each.style, Style::Each(target) if reads(target, word));
                        let is_around = statement.place.start < own && own < statement.place.end;
                        reads(&each.subject, word)
                            || scan(&each.otherwise, word, 0, own)
                            || (!sets || is_around) && scan(&each.body, word, 0, own)
                    }
                    Action::If(condition, then, otherwise) => {
                        reads(condition, word)
                            || scan(then, word, since, own)
                            || scan(otherwise, word, since, own)
                    }
                    Action::Block(inner) => scan(inner, word, since, own),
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
            || scan(function.statements(), word, place.start, place.start)
            || function.nature == Nature::Outside && self.file.functions.len() > 1
    }

    /// Dafny's `for`, whose counter ends at its bound.
    pub(super) fn counting_loop(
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
}
