//! Clauses in ordinary comments, which may be prose, or loose about what their names mean.

use super::super::effects::Mention;
use super::super::effects::{Change, REBINDING};
use super::super::scan::is_among;
use super::super::tree::*;
use super::Lowering;
use crate::prelude::*;
use crate::program::Role;
use crate::syntax::Place;
use crate::term::{Op, Term};

const NO_REFUTATION: &str =
    "A run that fails may be one that it rules out, and so refutes nothing.";

impl Lowering<'_> {
    /// Does work on a clause. One in an ordinary comment may be prose, and is then passed over.
    pub(super) fn if_readable(
        &mut self,
        clause: &Clause,
        work: &mut dyn FnMut(&mut Self) -> Read<()>,
    ) -> Read<()> {
        if clause.manner != Manner::Informal {
            return work(self);
        }
        let Some(failure) = self.attempt(work)? else {
            return Ok(());
        };
        let place = clause.place;
        let mut words = place.of(&self.file.source).split(' ');
        let hint = match words.any(|word| is_among(word, "all every each some exists forall")) {
            true => "To speak of entries, write as in `for all 0 <= k < n: a[k] > 0`.",
            false => "Write a formula, such as `n >= 0` or `result == 2 * n`.",
        };
        let cause = match clause.expr.form {
            Form::Unsupported(PROSE | ASIDE) => {
                format!(
                    "It is not an expression of {}. {hint}",
                    self.dialect.language().name()
                )
            }
            _ => failure.message.clone(),
        };
        let mut warning =
            format!("This comment looks like a specification, but it was passed over. {cause}");
        let is_own = self.callers.is_empty();
        let is_sure = !matches!(clause.expr.form, Form::Unsupported(ASIDE));
        let claim = match clause.purpose {
            Purpose::Ensures if is_own => Some("postcondition"),
            Purpose::Assert if is_sure => Some("assertion"),
            Purpose::Requires => {
                warning = format!("This precondition was passed over. {NO_REFUTATION} {cause}");
                if is_own {
                    self.forgo_refutation(place);
                }
                None
            }
            _ => None,
        };
        if let Some(claim) = claim.filter(|_| !matches!(self.unread, Some((_, true)))) {
            let message = format!("This {claim} cannot be read. {cause}");
            self.unread = Some((problem(place, message), is_sure));
        }
        let line = self.positions.span(place).line;
        self.warn(
            place,
            format!("comment on line {line} passed over"),
            warning,
        );
        Ok(())
    }

    /// A value in the place of a claim. A number there is a flag, or else the sign of a sentence
    /// that does not mean what the language makes of it, as in `r == 0 or 1`.
    #[inline(never)]
    pub(super) fn loose_condition(&mut self, expr: &Expr) -> Read<Term> {
        let value = self.value(expr)?;
        let may_be_flag = match (&expr.form, &expr.parts[..]) {
            _ if value.kind == Type::BOOL || !value.kind.is_single() => true,
            // `sum of a and b` must not say that `b` is true.
            (Form::Name(word), _) => {
                let effects = self.own_effects();
                let is_elsewhere = |it: &Mention| it.word == *word && it.place != expr.place;
                !effects.numbers.contains(word) && effects.mentions.iter().any(is_elsewhere)
            }
            // `r == a if c else b` chooses what `r` equals.
            (Form::If, [condition, then, otherwise]) if matches!(&then.form, Form::Chain(ops) if ops.len() == 1) =>
            {
                let mut claim = then.clone();
                let parts = vec![condition.clone(), then.parts[1].clone(), otherwise.clone()];
                claim.parts[1] = Expr::new(Form::If, parts, expr.place);
                return self.condition(&claim);
            }
            // So does `r == c ? a : b`.
            (
                Form::If,
                [
                    Expr {
                        form: Form::Chain(ops),
                        parts,
                        ..
                    },
                    then,
                    otherwise,
                ],
            ) if self.dialect.is_like_c() && ops[0] == Op::Eq => {
                let condition = match &parts[1..] {
                    [only] => only.clone(),
                    rest => Expr::new(Form::Chain(ops[1..].to_vec()), rest.to_vec(), expr.place),
                };
                let chosen = vec![condition, then.clone(), otherwise.clone()];
                let chosen = Expr::new(Form::If, chosen, expr.place);
                return self.condition(&parts[0].clone().with(Form::Chain(vec![Op::Eq]), chosen));
            }
            (form, _) => matches!(form, Form::Index | Form::Call(_)),
        };
        if !may_be_flag {
            let text = expr.place.of(&self.file.source);
            let text = &text[..text.floor_char_boundary(40)];
            let message =
                format!("`{text}` is a number, and no claim. Write each comparison in full.");
            return Err(problem(expr.place, message));
        }
        self.as_truth(&value, expr.place)
    }

    /// From here on a run need not be one that the author allows.
    fn forgo_refutation(&mut self, place: Place) {
        self.assume(Term::truth(true), Role::Promised, place);
    }

    /// "Proved" would be taken to cover a claim that was not read.
    pub(super) fn refuse_unread(&mut self) -> Read<()> {
        match self.unread.take() {
            Some((unread, _)) if !self.has_specification => Err(unread),
            Some((unread, true)) => Err(Rc::new(Problem {
                place: unread.place,
                message: format!("{} To prove only the rest, make it a note.", unread.message),
                fix: Some(format!("{NOTE}{}", unread.place.of(&self.file.source))),
            })),
            _ => Ok(()),
        }
    }

    /// A precondition may bring in a name, as `n == N` does. One that nothing uses is likelier a
    /// slip, or a word of prose.
    pub(super) fn doubt_strangers(&mut self) {
        let function = self.function();
        for word in Vec::from_iter(self.globals.iter().map(|it| it.word.clone())) {
            let is_it = |part: &Expr| part.as_name() == Some(&word);
            let defines = |part: &Expr| {
                matches!(&part.form, Form::Chain(ops) if ops.contains(&Op::Eq))
                    && part.contains(&is_it)
            };
            let mut requires = function.clauses(Purpose::Requires);
            let mut mentions = self
                .own_effects()
                .mentions
                .iter()
                .filter(|it| it.word == word);
            let is_required =
                |place: Place| requires.clone().any(|it| it.place.contains(place.start));
            let Some(first) = mentions.clone().next() else {
                continue;
            };
            if function.nature != Nature::Outside
                && !self.global_words.contains(&word)
                && mentions.all(|it| is_required(it.place))
                && !requires.any(|it| it.expr.contains(&defines))
            {
                let warning = format!(
                    "`{word}` is not a parameter, so this precondition may not say what is meant. {NO_REFUTATION}"
                );
                self.warn(
                    first.place,
                    format!("`{word}` taken to be any number"),
                    warning,
                );
                self.forgo_refutation(first.place);
            }
        }
    }

    /// Whether a postcondition speaks only of the result and the parameters. It is then addressed
    /// to callers, who know a parameter only as they passed it.
    pub(super) fn is_for_callers(&self, clause: &Clause) -> bool {
        let (function, effects) = (self.function(), self.own_effects());
        let is_parameter = |word: &Word| function.parameters.iter().any(|it| it.word == *word);
        let is_inner = |part: &Expr| match part.as_name() {
            Some(word) if !is_parameter(word) && !part.is_result() => {
                let is_it = |part: &Expr| part.as_name() == Some(word);
                let binds = |part: &Expr| match &part.form {
                    Form::Binder(_, variables) => variables.iter().any(|it| it.word == *word),
                    Form::Let(bound) => bound == word,
                    form => matches!(form, Form::Each) && part.parts[0].contains(&is_it),
                };
                let is_start_value =
                    (function.clauses(Purpose::Requires)).any(|it| it.expr.contains(&is_it));
                (effects.ever(word, REBINDING) || is_start_value) && !clause.expr.contains(&binds)
            }
            _ => part.callee().ends_with("old"),
        };
        !function.results.is_empty()
            && !is_parameter(&"result".into())
            && clause.expr.contains(&Expr::is_result)
            && !clause.expr.contains(&is_inner)
    }

    /// Says which value a parameter that is assigned has in a postcondition.
    pub(super) fn note_changed_parameters(&mut self, clause: &Clause) {
        fn names(expr: &Expr, word: &Word) -> bool {
            expr.as_name() == Some(word)
                || !expr.callee().ends_with("old")
                    && expr.parts.iter().any(|part| names(part, word))
        }
        for Variable { word, .. } in &self.function().parameters {
            if clause.manner == Manner::Informal
                && self.own_effects().ever(word, &[Change::Assigned])
                && names(&clause.expr, word)
            {
                let is_single = self
                    .find(word)
                    .is_some_and(|slot| self.binding(slot).value.kind.is_single());
                let value = match is_single && self.is_for_callers(clause) {
                    true => "its first value".into(),
                    false => format!("its last value, and `old({word})` its first"),
                };
                self.remark(
                    clause.place,
                    format!("`{word}` in the postcondition is {value}"),
                );
            }
        }
    }
}
