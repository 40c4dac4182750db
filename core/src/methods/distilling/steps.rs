//! The steps that show a loop being distilled. Each says whose work it is.

use super::function::{Countdown, call};
use super::reading::{Accumulator, Reading};
use super::{Distilled, in_program, same};
use crate::checker::Proved;
use crate::distiller::{Process, assignments, counted_up, text as told};
use crate::methods::Session;
use crate::prelude::*;
use crate::program::Span;
use crate::report::{Branch, Distilling, Note, Picture, ProcessKind, Stage, Text, Trace};
use crate::report::{formula, text};
use crate::term::{Definition, Head, Op, Term};

pub(super) const STAGE: Stage = Stage {
    name: "Distilling the loop",
    credit: "Hamilton (2007); Basu and Misra (1975)",
};

type Row = (&'static str, Branch);

struct Teller<'a, 't> {
    trace: &'a mut Trace<'t>,
    span: Span,
}

pub(super) fn record(session: &mut Session, distilled: &[Distilled], proved: Option<&Proved>) {
    if !session.trace.is_enabled() {
        return;
    }
    if session.trace.position.stage != STAGE {
        session.trace.begin_stage(STAGE);
    }
    session.trace.position.loop_index = Some(0);
    let mut teller = Teller {
        span: session.program.loops()[0].head,
        trace: &mut session.trace,
    };
    let mut rows = Vec::new();
    for each in distilled {
        if proved.is_some() && each.readings.is_empty() {
            continue;
        }
        teller.function(each);
        if let Some(countdown) = &each.countdown {
            teller.countdown(countdown);
        }
        teller.tree(&each.recursion.process);
        let function = &each.recursion.equations;
        teller.equations(function);
        let reading = each.readings.first();
        let accumulator = each.accumulator.as_ref();
        let accumulator = accumulator.filter(|_| reading.is_none_or(|it| it.is_of_more));
        if let Some(accumulator) = accumulator {
            teller.accumulator(function, accumulator);
        }
        if let Some((reading, value)) = reading.zip(each.value()) {
            let read = accumulator.map_or(function, |it| &it.more);
            teller.reading(read, reading, each);
            let first = &each.recursion.process.term;
            if *first != call(function) {
                rows.push(row("First call", &same(first.clone(), each.goal.clone())));
            }
            rows.push(row("Each call", &same(call(function), value)));
            rows.extend(each.countdown.as_ref().and_then(turns_left));
        }
    }
    if let Some(proved) = proved {
        let invariant = &proved.invariants()[0];
        rows.push(row("Invariant", invariant));
        let mut explanation = text![
            "A turn leads from one call to another of the same value. So at the loop's head that \
             value is always the first call's, which the postcondition names."
        ];
        if invariant.conjuncts().len() > distilled.len() {
            explanation.push(" The other conjuncts say where the function is called.".into());
        }
        explanation.push(" This is only a proposal: the proof comes next.".into());
        teller.step(
            "Read off the invariant",
            explanation,
            listing(
                rows,
                text!["Every call has the value of the first: ", invariant, "."],
            ),
        );
    }
}

impl Teller<'_, '_> {
    fn function(
        &mut self,
        Distilled {
            function, result, ..
        }: &Distilled,
    ) {
        let explanation = text![
            "Let ",
            &call(function),
            " be the value that ",
            result,
            " will have when the loop ends, if it is at its head now. A turn is then a call with \
             the variables' new values."
        ];
        let rows = vec![definition("Function", function)];
        self.step(
            "Write the loop as a function",
            explanation,
            listing(
                rows,
                text![
                    &call(function),
                    " is the value that ",
                    result,
                    " ends with."
                ],
            ),
        );
    }

    fn countdown(&mut self, countdown: &Countdown) {
        let explanation = text![
            "The loop uses ",
            &countdown.counter,
            " only to count, and has ",
            &countdown.distance,
            " turns left. So let the function take that number apart, which is what the distiller \
             can follow: it is zero, or the successor of a smaller one."
        ];
        let mut rows = Vec::from_iter(turns_left(countdown));
        rows.push(definition("Function", &countdown.function));
        self.step(
            "Count the turns that are left",
            explanation,
            listing(rows, Text::new()),
        );
    }

    fn tree(&mut self, process: &Process) {
        let gist = text!["The distiller unfolds the call until it meets one that it has seen."];
        let drives = "The distiller drives ";
        let how = ": it unfolds the call and takes the cases, and leaves the operators alone. ";
        let folds = "Each turn leads to an instance of that call, which folds back to it, so the \
                     tree closes into a graph.";
        if process.kind != ProcessKind::Generalise {
            let explanation = text![drives, &process.term, how, folds];
            return self.step("Drive, and fold", explanation, drawing(process, gist));
        }
        let explanation = text![
            drives,
            &process.term,
            how,
            "It meets a call in which the first is embedded. That could go on for ever, so the \
             whistle blows."
        ];
        let first_try = process.children[0].clone().along(None);
        self.step(
            "Drive the first call",
            explanation,
            drawing(&first_try, Text::new()),
        );
        let mut general = process;
        while general.kind == ProcessKind::Generalise {
            general = &general.children[1];
        }
        let explanation = text![
            "The distiller puts variables where the calls differ, and starts again from ",
            &general.term,
            ". ",
            folds
        ];
        self.step("Generalise, and fold", explanation, drawing(process, gist));
    }

    fn equations(&mut self, function: &Definition) {
        let explanation = text![
            "The graph is a set of equations, one for each way through it. A leaf says what the \
             loop returns, and a fold which two calls have the same value."
        ];
        let rows = equations(&call(function), &function.body);
        self.step(
            "Read the graph as equations",
            explanation,
            listing(rows, Text::new()),
        );
    }

    fn accumulator(&mut self, function: &Definition, accumulator: &Accumulator) {
        let (does, will_do) = match accumulator.op {
            Op::Add => ("only added to", "add to it"),
            _ => ("only multiplied", "multiply it by"),
        };
        let more = call(&accumulator.more);
        let explanation = text![
            "At a fold, ",
            &accumulator.name,
            format!(" is {does}, and nothing else depends on it. So it can be taken out, leaving "),
            &more,
            format!(
                ": what the remaining turns {will_do}. This step rests on the laws of arithmetic, \
                 and is not the distiller's."
            )
        ];
        let mut rows = equations(&more, &accumulator.more.body);
        rows.push(row("So", &same(call(function), accumulator.around(more))));
        self.step(
            "Take out the accumulator",
            explanation,
            listing(rows, Text::new()),
        );
    }

    fn reading(&mut self, function: &Definition, reading: &Reading, of: &Distilled) {
        let goal = &of.goal;
        let (own, value) = (call(function), &reading.value);
        let result = row("So", &same(own.clone(), value.clone()));
        let plain = in_program(value, of.countdown.as_ref());
        let gist = match reading.is_of_more {
            true => text!["The turns that are left contribute ", &plain, "."],
            false => text!["The loop computes ", &plain, "."],
        };
        let Some(twin) = &reading.twin else {
            let explanation = text![
                "The distiller knows no function with this graph. But the postcondition names \
                 the value at the start, ",
                goal,
                ". With variables for their start values that is ",
                value,
                ". Whether it satisfies the equations is for the proof to say."
            ];
            let rows = vec![row("At the start", goal), ("Perhaps", result.1)];
            return self.step(
                "Ask the postcondition what it is",
                explanation,
                listing(rows, gist),
            );
        };
        let mut explanation = text![
            "The distiller makes the same graph of ",
            &own,
            " as of ",
            &twin.args()[0]
        ];
        let names = twin.args()[0].free_variables();
        if value.head() == twin.args()[0].head() {
            let changes = told(&assignments(names.iter().zip(value.args())));
            explanation.extend((!changes.is_empty()).then(|| ", with ".into()));
            explanation.extend(changes);
        }
        explanation.push(". They recurse alike, and so agree on the natural numbers.".into());
        let found = equations(&own, &function.body).into_iter();
        let known = equations(&twin.args()[0], &twin.args()[1]).into_iter();
        let rows = (found.map(|it| ("Found", it.1))).chain(known.map(|it| ("Known", it.1)));
        let rows = rows.chain([result]).collect();
        self.step("Recognise the graph", explanation, listing(rows, gist));
    }

    fn step(&mut self, heading: &str, explanation: Text, picture: Distilling) {
        self.trace.record(|| Note {
            heading: heading.into(),
            explanation,
            span: Some(self.span),
            picture: Picture::Distillation(picture),
        });
    }
}

fn listing(rows: Vec<Row>, gist: Text) -> Distilling {
    let tree = None;
    Distilling { rows, tree, gist }
}

fn drawing(process: &Process, gist: Text) -> Distilling {
    let (rows, tree) = (Vec::new(), Some(process.tree()));
    Distilling { rows, tree, gist }
}

fn row(label: &'static str, value: &Term) -> Row {
    let (conditions, value) = (Vec::new(), formula(value));
    (label, Branch { conditions, value })
}

fn definition(label: &'static str, function: &Definition) -> Row {
    row(label, &same(call(function), function.body.clone()))
}

fn turns_left(countdown: &Countdown) -> Option<Row> {
    let equation = Term::var(&countdown.parameter).equals(&countdown.distance);
    (countdown.distance.as_var().is_none()).then(|| row("Turns left", &equation))
}

/// One row for each leaf, and then one for each fold.
fn equations(call: &Term, body: &Term) -> Vec<Row> {
    let (mut leaves, mut folds) = (Vec::new(), Vec::new());
    let mut pending = vec![(Vec::new(), call.clone(), counted_up(body))];
    while let Some((conditions, left, body)) = pending.pop() {
        match body.view() {
            (Head::If, [test, then, otherwise]) => {
                for (test, branch) in [(test.negated(), otherwise), (test.clone(), then)] {
                    let conditions = [conditions.clone(), vec![formula(&test)]].concat();
                    pending.push((conditions, left.clone(), branch.clone()));
                }
            }
            (Head::Case(hint), [subject, zero, next]) if let Some(name) = subject.as_var() => {
                let fewer = Term::var(&hint.0);
                let cases = [
                    (Term::succ(fewer.clone()), next.open(&fewer)),
                    (Term::zero(), zero.clone()),
                ];
                for (pattern, branch) in cases {
                    pending.push((conditions.clone(), left.assign(name, &pattern), branch));
                }
            }
            _ => {
                let (label, rows) = match body.contains(|part| part.head() == call.head()) {
                    true => ("Fold", &mut folds),
                    false => ("Leaf", &mut leaves),
                };
                let value = formula(&same(left, body));
                rows.push((label, Branch { conditions, value }));
            }
        }
    }
    leaves.append(&mut folds);
    leaves
}
