//! Lays statements out in lines, and puts the comments back among them.

use crate::prelude::*;
use crate::syntax::problem::{Place, ends_line};
use crate::syntax::scan::{Comment, Scan};
use crate::syntax::tree::{Control, Equation, Expr, LoopHead, Statement, StatementForm, Triple};
use crate::term::Name;
use core::fmt::{self, Display, Formatter};

/// All that some editor shows as one.
const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const INDENT: usize = 2;
/// Deeper lines are indented no further, so that the text stays in proportion to its source.
const DEEPEST: usize = 40;

/// An expression or a term, as a page needs it.
pub(in crate::syntax) trait Printed: Display {
    /// The parts of `a[i := e]`.
    fn as_store(&self) -> Option<&[Self]>
    where
        Self: Sized;
    fn is_variable(&self, name: &Name) -> bool;
}

/// Items with a separator between them.
pub(super) struct Joined<'a, T>(pub &'a [T], pub &'a str);

impl<T: Display> Display for Joined<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (place, item) in self.0.iter().enumerate() {
            f.write_str(if place > 0 { self.1 } else { "" })?;
            item.fmt(f)?;
        }
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Page {
    lines: Vec<Line>,
}

struct Line {
    indent: usize,
    text: String,
    /// Where in the source its text comes from. A comment goes with the line that is nearest.
    anchor: Option<u32>,
    is_end: bool,
}

impl Page {
    pub(in crate::syntax) fn of_triple<E: Printed>(triple: &Triple<E>) -> Page {
        let mut page = Page::under(triple.heading);
        if let Some(written) = &triple.precondition {
            page.assertion(0, &written.claim, written.place.start);
        }
        page.sequence(&triple.statements, 0);
        let written = &triple.postcondition;
        page.assertion(0, &written.claim, written.place.start);
        page.equations(&triple.equations);
        page
    }

    pub(in crate::syntax) fn of_theorem(
        heading: Option<Place>,
        claim: &Expr,
        equations: &[Equation<Expr>],
    ) -> Page {
        let mut page = Page::under(heading);
        page.line(0, claim.to_string(), claim.place.start);
        page.equations(equations);
        page
    }

    fn under(heading: Option<Place>) -> Page {
        let mut page = Page::default();
        if let Some(place) = heading {
            page.line(0, "INTEGERS".into(), place.start);
        }
        page
    }

    fn line(&mut self, indent: usize, text: String, anchor: impl Into<Option<u32>>) {
        self.lines.push(Line {
            indent: indent.min(DEEPEST),
            is_end: text == "END",
            text,
            anchor: anchor.into(),
        });
    }

    fn assertion(&mut self, indent: usize, claim: &dyn Display, anchor: u32) {
        self.line(indent, format!("{{ {claim} }}"), anchor);
    }

    fn append(&mut self, text: &str) {
        if let Some(line) = self.lines.last_mut() {
            line.text.push_str(text);
        }
    }

    fn equations<E: Printed>(&mut self, equations: &[Equation<E>]) {
        for (place, equation) in equations.iter().enumerate() {
            let anchor = equation.function.place.start;
            if place == 0 {
                self.line(0, format!("WHERE {equation}"), anchor);
            } else {
                self.append(";");
                self.line("WHERE ".len(), equation.to_string(), anchor);
            }
        }
    }

    fn sequence<E: Printed>(&mut self, statements: &[Statement<E>], indent: usize) {
        let last = statements.iter().rposition(|each| !each.is_assertion());
        for (place, statement) in statements.iter().enumerate() {
            self.statement(statement, indent);
            if !statement.is_assertion() && Some(place) != last {
                self.append(";");
            }
        }
    }

    fn statement<E: Printed>(&mut self, statement: &Statement<E>, indent: usize) {
        let anchor = statement.place.start;
        match &*statement.form {
            StatementForm::Skip => self.line(indent, "SKIP".into(), anchor),
            StatementForm::Assign(pairs) => {
                let each = pairs
                    .iter()
                    .flat_map(|(target, value)| entries(&target.name, value));
                let (targets, values): (Vec<_>, Vec<_>) = each.unzip();
                let text = format!("{} := {}", Joined(&targets, ", "), Joined(&values, ", "));
                self.line(indent, text, anchor);
            }
            StatementForm::Assert(assertion) => {
                self.assertion(indent, &assertion.claim, anchor);
            }
            StatementForm::Choose(word) => self.line(indent, format!("{word} := *"), anchor),
            StatementForm::Assume(assumption) => {
                self.line(indent, format!("ASSUME {}", assumption.claim), anchor)
            }
            StatementForm::Break => self.line(indent, "BREAK".into(), anchor),
            StatementForm::Continue => self.line(indent, "CONTINUE".into(), anchor),
            StatementForm::Return(None) => self.line(indent, "RETURN".into(), anchor),
            StatementForm::Return(Some(value)) => {
                self.line(indent, format!("RETURN {value}"), anchor)
            }
            StatementForm::Guarded(arms) => {
                self.guarded(["IF", "FI"], arms, statement.place, indent)
            }
            StatementForm::If { .. } => self.conditional(statement, indent),
            StatementForm::Loop(head, body) => {
                if let (Control::Guarded, StatementForm::Guarded(arms)) =
                    (&head.control, &*body.form)
                {
                    return self.guarded([&loop_head(head), "OD"], arms, statement.place, indent);
                }
                self.line(indent, loop_head(head), anchor);
                self.statement(body, indent + INDENT);
            }
            StatementForm::Block { locals, statements } => {
                let text = match &locals[..] {
                    [] => "BEGIN".into(),
                    _ => format!("BEGIN VAR {};", Joined(locals, " ")),
                };
                // A block that the source only implies starts and ends where its statements do.
                let end = statement.place.end;
                let opens = statements
                    .first()
                    .is_none_or(|first| first.place.start > anchor);
                let closes = statements.iter().all(|each| each.place.end < end);
                self.line(indent, text, opens.then_some(anchor));
                self.sequence(statements, indent + INDENT);
                self.line(indent, "END".into(), end.checked_sub(1).filter(|_| closes));
            }
        }
    }

    fn guarded<E: Printed>(
        &mut self,
        [opening, closing]: [&str; 2],
        arms: &[(E, Statement<E>)],
        place: Place,
        indent: usize,
    ) {
        let mut start = format!("{opening} ");
        if opening.len() > closing.len() {
            self.line(indent, opening.into(), place.start);
            start = "   ".into();
        }
        for (position, (guard, body)) in arms.iter().enumerate() {
            self.line(
                indent,
                format!("{start}{guard} ->"),
                (position == 0).then_some(place.start),
            );
            match &*body.form {
                StatementForm::Block { locals, statements } if locals.is_empty() => {
                    self.sequence(statements, indent + 2 * INDENT)
                }
                _ => self.statement(body, indent + 2 * INDENT),
            }
            start = "[] ".into();
        }
        self.line(indent, closing.into(), place.end.checked_sub(1));
    }

    /// An `IF` with the whole chain of `ELSE IF`s that follows it.
    fn conditional<E: Printed>(&mut self, mut statement: &Statement<E>, indent: usize) {
        let mut keyword = "IF";
        while let StatementForm::If {
            condition,
            then,
            otherwise,
        } = &*statement.form
        {
            self.line(
                indent,
                format!("{keyword} {condition} THEN"),
                statement.place.start,
            );
            if otherwise.is_some() && would_take_else(then) {
                self.line(indent + INDENT, "BEGIN".into(), None);
                self.statement(then, indent + 2 * INDENT);
                self.line(indent + INDENT, "END".into(), None);
            } else {
                self.statement(then, indent + INDENT);
            }
            let Some((place, branch)) = otherwise else {
                return;
            };
            if !matches!(*branch.form, StatementForm::If { .. }) {
                self.line(indent, "ELSE".into(), place.start);
                return self.statement(branch, indent + INDENT);
            }
            (statement, keyword) = (branch, "ELSE IF");
        }
    }

    /// The text, with the comments and the blank lines of the source that it was read from.
    pub(in crate::syntax) fn text(mut self, scan: &Scan) -> String {
        // A line that has moved down, as the last part of a `for` does, takes no comments with it.
        let mut reached = None;
        for line in &mut self.lines {
            line.anchor = line.anchor.filter(|anchor| Some(*anchor) > reached);
            reached = reached.max(line.anchor);
        }
        let mut anchors = self.lines.iter().filter_map(|line| line.anchor).skip(1);
        let mut writer = Writer {
            source: scan.source,
            text: String::new(),
            ends_in_code: false,
        };
        let mut comments = scan.comments.iter().peekable();
        for line in &self.lines {
            let anchor = line.anchor.unwrap_or(0);
            let indent = line.indent + if line.is_end { INDENT } else { 0 };
            while let Some(comment) = comments.next_if(|next| next.place.start < anchor) {
                writer.comment(comment, indent);
            }
            writer.line(
                line.indent,
                &line.text,
                line.anchor.filter(|_| !line.is_end),
            );
            writer.ends_in_code = true;
            if line.anchor.is_some() {
                let next_anchor = anchors.next().unwrap_or(u32::MAX);
                let is_trailing =
                    |next: &&Comment| next.follows_code && next.place.start < next_anchor;
                if let Some(comment) = comments.next_if(is_trailing) {
                    writer.comment(comment, line.indent);
                }
            }
        }
        comments.for_each(|comment| writer.comment(comment, 0));
        writer.text + "\n"
    }
}

/// The targets and values of an assignment. `a := a[i := e]` is written `a[i] := e`.
fn entries<'a, E: Printed>(target: &Name, value: &'a E) -> Vec<(String, &'a E)> {
    let (mut array, mut entries) = (value, Vec::new());
    while let Some([inner, index, entry]) = array.as_store() {
        entries.insert(0, (format!("{target}[{index}]"), entry));
        array = inner;
    }
    if entries.is_empty() || !array.is_variable(target) {
        return vec![(target.to_string(), value)];
    }
    entries
}

fn loop_head<E: Printed>(head: &LoopHead<E>) -> String {
    let mut text = match &head.control {
        Control::Guarded => "DO".into(),
        Control::While(guard) => format!("WHILE {guard} DO"),
        Control::For(range) => {
            let direction = if range.downwards { "DOWNTO" } else { "TO" };
            let step = range.step.as_ref().map(|step| format!(" STEP {step}"));
            format!(
                "FOR {} := {} {direction} {}{} DO",
                range.counter,
                range.first,
                range.last,
                step.unwrap_or_default()
            )
        }
    };
    if let Some(invariant) = &head.invariant {
        text += &format!(" {{ {} }}", invariant.claim);
    }
    if let Some(variant) = &head.variant {
        let terms = Joined(&variant.terms, ", ");
        text += &match (&head.control, variant.terms.len()) {
            // Without braces it would run on into the first guard.
            (Control::Guarded, _) => format!(" VARIANT {{ {terms} }}"),
            (_, 1) => format!(" VARIANT {terms}"),
            _ => format!(" VARIANT ({terms})"),
        };
    }
    text
}

/// Whether the statement ends in an `IF` without an `ELSE`.
fn would_take_else<E>(statement: &Statement<E>) -> bool {
    match &*statement.form {
        StatementForm::If { otherwise, .. } => otherwise
            .as_ref()
            .is_none_or(|(_, last)| would_take_else(last)),
        StatementForm::Loop(_, body) => would_take_else(body),
        _ => false,
    }
}

struct Writer<'a> {
    source: &'a str,
    text: String,
    ends_in_code: bool,
}

impl Writer<'_> {
    fn line(&mut self, indent: usize, text: &str, anchor: Option<u32>) {
        if !self.text.is_empty() {
            let is_set_apart = anchor.is_some_and(|anchor| self.follows_blank_line(anchor));
            self.text.push_str(if is_set_apart { "\n\n" } else { "\n" });
        }
        self.text.extend(core::iter::repeat_n(' ', indent));
        self.text.push_str(text);
    }

    /// Every kind of comment becomes lines that start with `//`.
    fn comment(&mut self, comment: &Comment, indent: usize) {
        let lines: Vec<&str> = match comment.text.contains(LINE_BREAKS) {
            true => (comment.text.trim().lines())
                .flat_map(|line| line.split(LINE_BREAKS))
                .map(|line| line.trim_start().trim_start_matches('*'))
                .collect(),
            false => vec![comment.text],
        };
        let is_ours = comment.place.of(self.source).starts_with("//");
        for (place, line) in lines.into_iter().enumerate() {
            let space = if is_ours || line.starts_with(' ') {
                ""
            } else {
                " "
            };
            let text = format!("//{space}{line}");
            if comment.follows_code && self.ends_in_code {
                self.text.push_str("  ");
                self.text.push_str(text.trim_end());
            } else {
                self.line(
                    indent,
                    text.trim_end(),
                    (place == 0).then_some(comment.place.start),
                );
            }
            self.ends_in_code = false;
        }
    }

    fn follows_blank_line(&self, offset: u32) -> bool {
        let before = self.source.get(..offset as usize).unwrap_or_default();
        let gap = &before[before.trim_end().len()..];
        let breaks = gap
            .char_indices()
            .filter(|&(at, c)| ends_line(c, &gap[at + c.len_utf8()..]));
        breaks.count() > 1
    }
}
