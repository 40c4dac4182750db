//! What each function may change and call, as far as its text shows.

use super::idioms::{is_assertion, is_check, is_printing};
use super::scan::is_among;
use super::tree::*;
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    Declared,
    /// The name gets another value.
    Assigned,
    /// An entry of the array does.
    Stored,
    /// The list grows or shrinks.
    Resized,
    /// A function that is called changes the global variable of this name.
    Elsewhere,
}

#[derive(Default)]
pub(super) struct Effects {
    /// With the offset at which each happens.
    changes: Set<(Word, Change, u32)>,
    /// The functions that it calls, directly or through others.
    pub callees: Set<usize>,
    /// The functions whose results it needs.
    pub used: Set<usize>,
    pub has_loop: bool,
    /// It speaks of a value at its entry.
    pub has_old: bool,
    pub mentions: Vec<Mention>,
    /// The names that it computes with, or compares by size.
    pub numbers: Set<Word>,
}

/// A name in an expression.
pub(super) struct Mention {
    pub word: Word,
    pub place: Place,
    /// It is not just the target of an assignment.
    pub is_read: bool,
    /// It stands in an assertion or a postcondition.
    pub is_claimed: bool,
}

impl Effects {
    pub fn changes(&self, word: &str, within: Place, kinds: &[Change]) -> bool {
        self.words(within, kinds).any(|changed| **changed == *word)
    }

    pub fn words<'a>(
        &'a self,
        within: Place,
        kinds: &'a [Change],
    ) -> impl Iterator<Item = &'a Word> {
        let changes = self.changes.iter();
        changes
            .filter(move |(_, how, at)| kinds.contains(how) && within.contains(*at))
            .map(|it| &it.0)
    }

    pub fn ever(&self, word: &str, kinds: &[Change]) -> bool {
        self.changes(word, from(0), kinds)
    }

    pub fn count(&self, word: &str, kinds: &[Change]) -> usize {
        self.words(from(0), kinds)
            .filter(|changed| ***changed == *word)
            .count()
    }

    /// The offset of the first change of one of these kinds.
    pub fn first(&self, kinds: &[Change]) -> Option<u32> {
        let changes = self.changes.iter().filter(|it| kinds.contains(&it.1));
        changes.map(|it| it.2).min()
    }

    pub fn size(&self) -> usize {
        self.changes.len()
    }
}

pub(super) const IN_PLACE: &[Change] = &[Change::Stored, Change::Resized];
pub(super) const REBINDING: &[Change] = &[Change::Declared, Change::Assigned];
pub(super) const UPDATING: &[Change] = &[
    Change::Assigned,
    Change::Stored,
    Change::Resized,
    Change::Elsewhere,
];
pub(super) const ANY_CHANGE: &[Change] = &[
    Change::Declared,
    Change::Assigned,
    Change::Stored,
    Change::Resized,
    Change::Elsewhere,
];

/// All of the text from an offset on.
pub(super) fn from(start: u32) -> Place {
    Place {
        start,
        end: u32::MAX,
    }
}

/// The words that stand for variables declared outside functions.
pub(super) fn global_words(file: &File, effects: &[Effects]) -> Set<Word> {
    effects[file.outside()]
        .words(from(0), REBINDING)
        .cloned()
        .collect()
}

/// The effects of each function of the file.
pub(super) fn of(file: &File) -> Vec<Effects> {
    let (mut all, calls): (Vec<Effects>, Vec<_>) =
        file.functions.iter().map(|each| direct(file, each)).unzip();
    let globals = global_words(file, &all);
    let mut has_grown = true;
    while core::mem::take(&mut has_grown) {
        // What a caller needs to know of each function: the parameters and the globals it changes.
        let summary = |(function, effects): (&Function, &Effects)| {
            let mut changed = Set::new();
            for (word, how, _) in effects.changes.iter() {
                let position = function.parameters.iter().position(|it| it.word == *word);
                let is_local = file.dialect == Dialect::Python && *how == Change::Assigned;
                match position {
                    Some(_) if IN_PLACE.contains(how) => {
                        _ = changed.insert((position, word.clone(), *how))
                    }
                    _ if *how == Change::Declared || is_local || !globals.contains(word) => {}
                    Some(_) if *how != Change::Elsewhere => {}
                    _ => _ = changed.insert((None, word.clone(), Change::Elsewhere)),
                }
            }
            (changed, effects.callees.clone())
        };
        let summaries: Vec<_> = file.functions.iter().zip(&all).map(summary).collect();
        for (effects, calls) in all.iter_mut().zip(&calls) {
            for &(callee, call) in calls {
                let (changed, further) = &summaries[callee];
                for (position, word, how) in changed.iter() {
                    let word = position.map_or(Some(word), |position| {
                        call.parts.get(position).and_then(root)
                    });
                    has_grown |= word.is_some_and(|word| {
                        effects
                            .changes
                            .insert((word.clone(), *how, call.place.start))
                    });
                }
                for reached in further.iter().chain([&callee]) {
                    has_grown |= effects.callees.insert(*reached);
                }
            }
        }
    }
    all
}

/// The variable that an assignment to the expression changes.
fn root(target: &Expr) -> Option<&Word> {
    match target.form {
        Form::Index | Form::Cast(_) => root(&target.parts[0]),
        Form::Call(_) if target.callee() == "&x" => root(&target.parts[0]),
        _ => target.as_name(),
    }
}

/// The name that a chain of `<<` or `>>` starts with, as C++'s `cout` does.
pub(super) fn stream(expr: &Expr) -> &str {
    match expr.callee() {
        "<<" | ">>" => stream(&expr.parts[0]),
        _ => expr.as_name().map_or("", |word| word),
    }
}

/// Whether `target += value` extends a list, which Python does in place.
pub(super) fn is_extension(value: &Expr) -> bool {
    match value.form {
        Form::List | Form::Slice => true,
        Form::Op(_) => value.parts.iter().any(is_extension),
        _ => false,
    }
}

fn direct<'a>(file: &File, function: &'a Function) -> (Effects, Vec<(usize, &'a Expr)>) {
    fn assigned(target: &Expr, how: Change, effects: &mut Effects) {
        if matches!(target.form, Form::Tuple) {
            return target
                .parts
                .iter()
                .for_each(|part| assigned(part, how, effects));
        }
        let is_entry = target.contains(&|part| matches!(part.form, Form::Index));
        let how = if is_entry { Change::Stored } else { how };
        effects
            .changes
            .extend(root(target).map(|word| (word.clone(), how, target.place.start)));
    }
    let mut effects = Effects::default();
    let mut exprs: Vec<&Expr> = function
        .contract
        .iter()
        .map(|clause| &clause.expr)
        .collect();
    for clause in function
        .clauses(Purpose::Modifies)
        .filter(|_| file.dialect == Dialect::Dafny)
    {
        (clause.expr.parts.iter()).for_each(|part| assigned(part, Change::Stored, &mut effects));
    }
    // With no body to show otherwise, all that a C function's postcondition or `assigns` names may change.
    if function.body.is_none() && file.dialect.is_like_c() {
        for parameter in function
            .parameters
            .iter()
            .filter(|it| it.kind.is_some_and(Type::is_reference))
        {
            effects.changes.insert((
                parameter.word.clone(),
                Change::Stored,
                parameter.place.start,
            ));
        }
        let is_parameter = |word: &Word| function.parameters.iter().any(|it| it.word == *word);
        for clause in function
            .clauses(Purpose::Ensures)
            .chain(function.clauses(Purpose::Modifies))
        {
            clause.expr.visit(&mut |part| {
                if part.as_name().is_some_and(|word| !is_parameter(word)) {
                    assigned(part, Change::Assigned, &mut effects);
                }
            });
        }
    }
    visit(
        function.statements(),
        &mut |statement| match &statement.action {
            Action::Declare(variables, values) => {
                exprs.extend(
                    values
                        .iter()
                        .chain(variables.iter().filter_map(|it| it.detail.as_deref())),
                );
                effects.changes.extend(
                    variables
                        .iter()
                        .map(|it| (it.word.clone(), Change::Declared, it.place.start)),
                );
            }
            Action::Assign(targets, values) => {
                targets
                    .iter()
                    .for_each(|target| assigned(target, Change::Assigned, &mut effects));
                exprs.extend(targets.iter().chain(values));
            }
            Action::Loop(each) => {
                effects.has_loop = true;
                exprs.push(&each.subject);
                exprs.extend(each.clauses.iter().map(|clause| &clause.expr));
                match &each.style {
                    Style::Each(target) => assigned(target, Change::Assigned, &mut effects),
                    Style::Count { counter, .. } => {
                        effects.changes.insert((
                            counter.word.clone(),
                            Change::Declared,
                            counter.place.start,
                        ));
                    }
                    Style::While | Style::DoWhile => {}
                }
            }
            Action::Evaluate(expr) | Action::If(expr, ..) | Action::Clause(Clause { expr, .. }) => {
                exprs.push(expr)
            }
            Action::Return(values) => exprs.extend(values),
            Action::Block(_)
            | Action::Break
            | Action::Continue
            | Action::Goto(_)
            | Action::Label(_) => {}
        },
    );
    let mut calls = Vec::new();
    let mut dropped: Vec<&Expr> = Vec::new();
    visit(function.statements(), &mut |statement| {
        if let Action::Evaluate(expr) = &statement.action {
            dropped.push(expr);
            if file.dialect == Dialect::Python && is_printing(expr.callee()) {
                dropped.extend(&expr.parts);
            }
        }
    });
    for &expr in &exprs {
        expr.visit(&mut |part| {
            effects.has_old |= is_among(part.callee(), "old \\old \\at unchanged");
            let how = match (&part.form, part.callee()) {
                (Form::Assign(Some(_)), _) if is_extension(&part.parts[1]) => Change::Resized,
                (Form::Assign(_), _) | (_, "&x") => Change::Assigned,
                (_, word) if is_among(word, ".append .pop .extend .insert .clear") => {
                    Change::Resized
                }
                (_, word) if is_among(word, ".forall .reverse Arrays.fill") => Change::Stored,
                (_, ">>") if stream(part) == "cin" => {
                    return assigned(&part.parts[1], Change::Assigned, &mut effects);
                }
                (Form::Call(word), _) if !is_check(word) => {
                    return calls.extend(file.find(word).map(|callee| (callee, part)));
                }
                _ => return,
            };
            part.parts
                .first()
                .into_iter()
                .for_each(|target| assigned(target, how, &mut effects));
        });
    }
    let mut claims = Vec::from_iter(
        function
            .clauses(Purpose::Ensures)
            .map(|it| it.expr.place.start),
    );
    visit(
        function.statements(),
        &mut |statement| match &statement.action {
            Action::Clause(clause)
                if matches!(clause.purpose, Purpose::Assert | Purpose::Ensures) =>
            {
                claims.push(clause.expr.place.start);
            }
            _ => {}
        },
    );
    let claims = Set::from_iter(claims);
    for expr in exprs {
        let is_claimed = is_assertion(expr.callee()) || claims.contains(&expr.place.start);
        expr.visit(&mut |part| {
            let mention = |word: &Word| Mention {
                word: word.clone(),
                place: part.place,
                is_read: !(effects.changes).contains(&(
                    word.clone(),
                    Change::Assigned,
                    part.place.start,
                )),
                is_claimed,
            };
            let mention = part.as_name().map(mention);
            effects.mentions.extend(mention);
            let computes = match &part.form {
                Form::Op(op) => !op.is_connective(),
                Form::Chain(ops) => !matches!(ops[..], [Op::Eq | Op::Ne]),
                Form::Call(name) => is_among(name, "abs max min range pow gcd"),
                form => matches!(form, Form::Assign(Some(_))),
            };
            let operands = part.parts.iter().filter(|_| computes);
            effects
                .numbers
                .extend(operands.flat_map(Expr::as_name).cloned());
        });
    }
    for &(callee, call) in &calls {
        if !dropped.iter().any(|it| core::ptr::eq(*it, call)) {
            effects.used.insert(callee);
        }
    }
    (effects, calls)
}
