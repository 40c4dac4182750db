//! Takes a whole program: finds each loop's postcondition, searches, and has the checker choose.

use super::forms::Forms;
use super::paths::{given_postcondition, summary};
use super::search::LARGEST_ASSERTION;
use super::{Attempt, Paper, steps};
use crate::checker::{Finding, Proved, check};
use crate::hoare::{Source, Target, obligations, variable_of, wlp};
use crate::methods::Failure;
use crate::methods::conclusion::loop_label;
use crate::prelude::*;
use crate::program::{Loop, Program, Statement, StatementKind};
use crate::prover::Effort;
use crate::report::text;
use crate::term::{Op, Substitution, Term};

impl Paper<'_, '_> {
    /// `body` is the program's, or one that does the same.
    pub(super) fn prove(mut self, body: &Statement, effort: Effort) -> Attempt<Proved> {
        self.settle(body, &self.session.program.postcondition.term)?;
        let proved = self.choose(effort)?;
        for (each, solved) in self.session.program.loops().into_iter().zip(&self.solved) {
            let chosen = &proved.invariants()[each.index];
            if let Some(solved) = solved.as_ref().filter(|solved| *solved != chosen) {
                self.session.trace.position.loop_index = Some(each.index as u32);
                self.session.trace.record(|| {
                    steps::final_form(
                        &loop_label(self.session.program, each.index),
                        each,
                        solved,
                        chosen,
                    )
                });
            }
        }
        Ok(proved)
    }

    /// Makes proposals for the loops in the statement, last first, and returns its precondition.
    fn settle(&mut self, statement: &Statement, post: &Term) -> Attempt<Term> {
        let pre = match &statement.kind {
            StatementKind::Sequence(parts) => return self.settle_sequence(parts, post),
            StatementKind::While(each) => return self.settle_loop(each, post),
            StatementKind::Block { body, .. } if !body.loops().is_empty() => {
                self.settle(body, post)?
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } if !statement.loops().is_empty() => {
                let cases = [
                    (condition.clone(), self.settle(then, post)?),
                    (condition.negated(), self.settle(otherwise, post)?),
                ];
                Term::conjunction(cases.map(|(case, pre)| Term::binary(Op::Implies, case, pre)))
            }
            _ => bounded_wlp(statement, post).ok_or_else(|| {
                Failure::new(
                    text!["What must hold before this statement is too large to work with."],
                    Some(statement.span),
                )
            })?,
        };
        Ok(pre)
    }

    fn settle_sequence(&mut self, parts: &[Statement], post: &Term) -> Attempt<Term> {
        let mut pre = post.clone();
        let is_needed = |paper: &Self| paper.proposals.iter().any(Vec::is_empty);
        for place in (0..parts.len()).rev() {
            if !is_needed(self) {
                break;
            }
            pre = match (&parts[place].kind, given_postcondition(parts, place)) {
                (StatementKind::While(each), Some(given)) => {
                    let invariant = self.settle_loop(each, given)?;
                    // What later code needs, and the summary can express, must already hold before the loop.
                    let (assigned, summary) = (each.body.assigned(), summary(each, given));
                    let later = pre
                        .conjuncts()
                        .into_iter()
                        .map(|conjunct| conjunct.substitute(&summary));
                    Term::conjunction(
                        invariant
                            .conjuncts()
                            .into_iter()
                            .chain(later.filter(|it| !it.mentions_any(&assigned))),
                    )
                }
                _ if place > 0 && given_postcondition(parts, place - 1).is_some() => pre,
                _ => self.settle(&parts[place], &pre)?,
            };
        }
        Ok(pre)
    }

    fn settle_loop(&mut self, each: &Loop, post: &Term) -> Attempt<Term> {
        if let Some(solved) = &self.solved[each.index] {
            return Ok(solved.clone());
        }
        // Inner loops whose postconditions are given come first: they serve as summaries.
        let mut given = Vec::new();
        each.body.visit(&mut |statement| {
            if let StatementKind::Sequence(parts) = &statement.kind {
                given.extend(
                    (0..parts.len()).filter_map(|place| {
                        Some((&parts[place], given_postcondition(parts, place)?))
                    }),
                );
            }
        });
        for (inner, post) in given.into_iter().rev() {
            self.settle(inner, post)?;
        }

        let forms = self.solve(each, post)?;
        self.propose(each, &forms);
        self.settle(&each.body, &forms.backward)?;
        Ok(forms.backward)
    }

    fn propose(&mut self, each: &Loop, Forms { backward, forward }: &Forms) {
        let (assigned, locals) = (each.body.assigned(), Vec::from_iter(each.body.locals()));
        // The loop keeps what is known of other variables, and its locals are out of scope at its head.
        let own = |form: &Term| {
            let conjuncts = form.conjuncts().into_iter();
            Term::conjunction(
                conjuncts.filter(|it| it.mentions_any(&assigned) && !it.mentions_any(&locals)),
            )
        };
        let proposals = distinct(forward.iter().chain([backward]).map(own));
        self.session.loops[each.index]
            .proposals
            .extend(proposals.iter().cloned());
        self.proposals[each.index] = proposals;
        self.solved[each.index] = Some(backward.clone());
    }

    /// Starts from each loop's first proposal, and moves on wherever an obligation fails.
    fn choose(&mut self, effort: Effort) -> Attempt<Proved> {
        let (program, prover) = (self.session.program, self.session.prover);
        let mut choices = vec![0; self.proposals.len()];
        loop {
            let chosen: Vec<Term> = self
                .proposals
                .iter()
                .zip(&choices)
                .map(|(all, &choice)| all[choice].clone())
                .collect();
            let invariants = self.session.with_written(&chosen);
            let open = match check(
                program,
                &invariants,
                prover,
                effort,
                &self.budget.share(self.budget.left() / 2),
            ) {
                Ok(proved) => return Ok(proved),
                Err(open) => open,
            };
            match suspects(&open).find(|&index| choices[index] + 1 < self.proposals[index].len()) {
                Some(index) => choices[index] += 1,
                None => return Err(Failure::open(program, invariants, &open)),
            }
        }
    }
}

/// The loops whose invariants an obligation depends on most directly.
fn suspects(open: &Finding) -> impl Iterator<Item = usize> {
    let source = match open.obligation.source {
        Source::Body(index) | Source::Exit(index) => Some(index),
        Source::Start => None,
    };
    match open.obligation.target {
        Target::Entry(index) => [Some(index), source],
        Target::Preservation(index) => [source, Some(index)],
        Target::Assertion => [source, None],
    }
    .into_iter()
    .flatten()
}

/// WLP of a statement without loops, unless it is too large.
fn bounded_wlp(statement: &Statement, post: &Term) -> Option<Term> {
    let mut count = 0;
    statement.visit(&mut |_| count += 1);
    // Each conditional can double the result, so a long statement is not even tried.
    (count <= 30)
        .then(|| wlp(statement, post, &[]))
        .filter(|pre| pre.size() <= LARGEST_ASSERTION)
}

/// For each loop, the values that its assigned variables have on entry, as far as they can be
/// written with the variables that it leaves alone.
pub(super) fn entry_values(program: &Program) -> Vec<Substitution> {
    let loops = program.loops();
    let mut entries = vec![Substitution::new(); loops.len()];
    for obligation in obligations(program, &vec![Term::truth(true); loops.len()]) {
        let Target::Entry(index) = obligation.target else {
            continue;
        };
        let assigned = loops[index].body.assigned();
        let in_scope = |symbol: crate::term::Name| {
            let variable = variable_of(&symbol);
            let is_current =
                Term::var(&variable).substitute(&obligation.after) == Term::var(&symbol);
            (is_current && !assigned.contains(&variable)).then(|| (symbol, Term::var(&variable)))
        };
        for (name, value) in obligation
            .after
            .iter()
            .filter(|(name, _)| assigned.contains(name))
        {
            if let Some(names) = value.free_variables().into_iter().map(in_scope).collect() {
                entries[index].insert(name.clone(), value.substitute(&names));
            }
        }
    }
    entries
}
