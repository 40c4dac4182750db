//! One sample run. It can be taken up again at a loop's head: to choose anew where its choices
//! ended it, or after a leap over turns that are all alike.

use super::draws::Draws;
use crate::budget::Budget;
use crate::eval::{State, Value, value_in};
use crate::hoare::{Halt, Interpreter};
use crate::methods::auto::facts::ProgramFacts;
use crate::prelude::*;
use crate::program::{Label, Loop, Statement, StatementKind};
use crate::term::Name;
use core::cell::Cell;
use dashu_base::BitTest;

/// Of a longer stretch, the first states and the last few are kept.
pub(super) const MOST_STATES_SEEN: usize = 160;
const LAST_STATES: usize = 20;
const MOST_BITS: usize = 1000;

/// The values of a loop's variables, and then of its ghosts.
pub(super) type Row = Vec<Value>;

pub(super) struct Run<'a, 'p> {
    facts: &'a ProgramFacts<'p>,
    pub state: State,
    /// The free choices that are made or settled, of which `made` lie behind.
    pub choices: Vec<Value>,
    made: usize,
    /// By loop index: the states of the latest stretch, and the values on entry.
    pub rows: Vec<Vec<Row>>,
    entries: Vec<Option<Row>>,
    /// The last loop head that it passed, and the one before.
    pub head: Option<Head>,
    earlier: Option<Head>,
    /// Whether it will be taken up again, and so must remember that head.
    is_resumable: bool,
}

pub(super) struct Head {
    pub loop_index: usize,
    pub state: State,
    made: usize,
}

impl<'a, 'p> Run<'a, 'p> {
    pub fn new(
        facts: &'a ProgramFacts<'p>,
        state: State,
        choices: Vec<Value>,
        is_resumable: bool,
    ) -> Self {
        Run {
            facts,
            state,
            choices,
            made: 0,
            rows: vec![Vec::new(); facts.loops.len()],
            entries: vec![None; facts.loops.len()],
            head: None,
            earlier: None,
            is_resumable,
        }
    }

    /// Whether it can go another way from its last loop head. Where the guard is a choice, which
    /// is made just before the head, it goes back one more turn.
    pub fn step_back(&mut self) -> bool {
        let Some(head) = &self.head else { return false };
        if head.made < self.made {
            return true;
        }
        let index = head.loop_index;
        let has_chosen = |it: &mut Head| it.loop_index == index && it.made < self.made;
        let earlier = self.earlier.take_if(has_chosen);
        if earlier.is_none() || self.facts.loops[index].coins().is_empty() {
            return false;
        }
        self.rows[index].pop();
        self.head = earlier;
        true
    }

    /// Runs the statement, from the last loop head if it has passed one.
    pub fn go(
        &mut self,
        statement: &'p Statement,
        draws: &mut Draws,
        budget: &Budget,
    ) -> Result<(), Halt<'p>> {
        let from = self.head.take().map(|head| {
            (self.state, self.made) = (head.state, head.made);
            self.choices.truncate(head.made);
            self.rows[head.loop_index].pop();
            head.loop_index
        });
        let made = Cell::new(self.made);
        let observe = &mut |each: &Loop, state: &State| {
            let here = &self.facts.loops[each.index];
            let value = |name| value_in(state, name);
            // The loops inside this one start afresh in its next turn.
            self.entries[each.index + 1..=each.index + here.inner_loops].fill(None);
            let entry = self.entries[each.index]
                .get_or_insert_with(|| here.ghosts.values().map(value).collect());
            let row: Row = here.variables().map(value).chain(entry.clone()).collect();
            let is_modest = |value: &Value| value.to_number().bit_len() <= MOST_BITS;
            if budget.spend(1 + row.len() as u64 / 2).is_ok() && row.iter().all(is_modest) {
                let rows = &mut self.rows[each.index];
                if rows.len() > MOST_STATES_SEEN {
                    rows.remove(MOST_STATES_SEEN - LAST_STATES);
                }
                rows.push(row);
                self.earlier = self.head.take();
                self.head = self.is_resumable.then(|| Head {
                    loop_index: each.index,
                    state: state.clone(),
                    made: made.get(),
                });
            }
        };
        let choose = &mut |name: &Name| {
            let place = made.replace(made.get() + 1);
            self.choices.truncate(match self.choices.get(place) {
                Some(settled) if settled.has_sort(name.sort()) => usize::MAX,
                _ => place,
            });
            if place == self.choices.len() {
                self.choices.push(draws.choice(name));
            }
            self.choices[place].clone()
        };
        let mut interpreter = Interpreter {
            program: self.facts.program,
            budget,
            choose,
            observe,
            is_hypothetical: false,
        };
        let ending = match from {
            Some(index) => resume(&mut interpreter, statement, index, &mut self.state),
            None => interpreter.execute(statement, &mut self.state),
        };
        self.made = made.get();
        ending.map(|_| ())
    }
}

/// Runs the rest of a statement, from the head of a loop inside it.
fn resume<'p>(
    interpreter: &mut Interpreter<'_, 'p>,
    statement: &'p Statement,
    index: usize,
    state: &mut State,
) -> Result<Option<Label>, Halt<'p>> {
    let is_the_loop =
        |kind: &StatementKind| matches!(kind, StatementKind::While(each) if each.index == index);
    let (inner, rest): (&Statement, &[Statement]) = match &statement.kind {
        StatementKind::While(each) if each.index != index => {
            (&each.body, core::slice::from_ref(statement))
        }
        StatementKind::Sequence(parts)
            if let Some(place) = parts.iter().position(|part| part.contains(is_the_loop)) =>
        {
            (&parts[place], &parts[place + 1..])
        }
        StatementKind::If { then, .. } if then.contains(is_the_loop) => (then, &[]),
        StatementKind::If { otherwise, .. } => (otherwise, &[]),
        StatementKind::Block { body, .. } => (body, &[]),
        StatementKind::Labelled(label, body) => {
            return Ok(resume(interpreter, body, index, state)?.filter(|left| left != label));
        }
        _ => return interpreter.execute(statement, state),
    };
    let mut left = resume(interpreter, inner, index, state)?;
    for part in rest {
        if left.is_none() {
            left = interpreter.execute(part, state)?;
        }
    }
    Ok(left)
}
