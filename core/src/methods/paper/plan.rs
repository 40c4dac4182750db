//! Takes a whole program: finds each loop's postcondition, searches, and has the checker choose.

use super::body::{given_postcondition, summary};
use super::forms::Forms;
use super::state::LARGEST_ASSERTION;
use super::{Attempt, Paper, steps};
use crate::checker::{Finding, Proved, check};
use crate::hoare::{Backward, Exits, Passage, Source, Target, obligations, variable_of, walk};
use crate::methods::Failure;
use crate::methods::background::without_spare_signs;
use crate::methods::conclusion::loop_label;
use crate::prelude::*;
use crate::program::{Loop, Program, Role, Statement, StatementKind};
use crate::prover::Effort;
use crate::report::text;
use crate::term::{Substitution, Term};

/// Each conditional can double a precondition, so a longer statement is not even tried.
const MOST_STATEMENTS: u32 = 30;

impl Paper<'_, '_> {
    /// `body` is the program's, perhaps with more assertions.
    pub(super) fn prove(mut self, body: &Statement, effort: Effort) -> Attempt<Proved> {
        let (program, prover) = (self.session.program, self.session.prover);
        self.statement(body, program.postcondition.term.clone(), &[])?;
        let proved = self.choose(effort)?;
        let proved = without_spare_signs(proved, self.backgrounds, program, prover, self.budget);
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
                        &self.backgrounds[each.index].signs,
                    )
                });
            }
        }
        Ok(proved)
    }

    fn propose(&mut self, each: &Loop, Forms { backward, forward }: &Forms) {
        let assigned = each.body.assigned();
        // The loop keeps what is known of other variables.
        let own = |form: &Term| {
            let mut conjuncts = form.conjuncts();
            conjuncts.retain(|conjunct| conjunct.mentions_any(&assigned));
            self.backgrounds[each.index].invariant(conjuncts)
        };
        let proposals = distinct(forward.iter().chain([backward]).map(own));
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

/// The walk makes proposals for the loops, last first, and carries up what each needs of the last.
impl Backward for Paper<'_, '_> {
    type Condition = Term;
    type Error = Box<Failure>;

    fn statement(
        &mut self,
        statement: &Statement,
        post: Term,
        exits: &Exits<Term>,
    ) -> Attempt<Term> {
        if !self.proposals.iter().any(Vec::is_empty) {
            return Ok(post);
        }
        let is_whole = matches!(
            statement.kind,
            StatementKind::Sequence(_) | StatementKind::Labelled(..)
        );
        if is_whole || !statement.loops().is_empty() {
            return walk(self, statement, post, exits);
        }
        let mut count = 0;
        statement.visit(&mut |_| count += 1);
        let pre = (count <= MOST_STATEMENTS).then(|| walk(self, statement, post, exits));
        (pre.transpose()?
            .filter(|pre| pre.size() <= LARGEST_ASSERTION))
        .ok_or_else(|| unworkable(statement, "is too large to work with"))
    }

    fn pass(&mut self, statement: &Statement, passage: Passage<Term>) -> Attempt<Term> {
        let has_loops = || !statement.loops().is_empty();
        match passage {
            // What the language demands is left to the checker.
            Passage::Assertion(assertion, post) if assertion.role != Role::Written => Ok(post),
            Passage::Conditional(condition, [then, otherwise]) if has_loops() => {
                let cases = [
                    condition.implies(&then),
                    condition.negated().implies(&otherwise),
                ];
                Ok(Term::conjunction(cases))
            }
            // Nothing before a block can arrange what is said of its locals.
            Passage::Block(locals, inside) if has_loops() && inside.mentions_any(locals) => {
                let conjuncts = inside.conjuncts().into_iter();
                Ok(Term::conjunction(
                    conjuncts.filter(|it| !it.mentions_any(locals)),
                ))
            }
            passage => (passage.wlp()).ok_or_else(|| {
                unworkable(statement, "speaks of all arrays, which no assertion can")
            }),
        }
    }

    fn sequence(
        &mut self,
        parts: &[Statement],
        mut pre: Term,
        exits: &Exits<Term>,
    ) -> Attempt<Term> {
        for place in (0..parts.len()).rev() {
            pre = match given_postcondition(parts, place) {
                Some((each, given)) => {
                    let invariant = self.statement(&parts[place], given.clone(), exits)?;
                    // What later code needs, and the summary can express, must already hold before the loop.
                    let (assigned, summary) = (each.body.assigned(), summary(each, given));
                    let later = (pre.conjuncts().into_iter())
                        .map(|conjunct| conjunct.substitute(&summary))
                        .filter(|it| !it.mentions_any(&assigned));
                    Term::conjunction(invariant.conjuncts().into_iter().chain(later))
                }
                None if place > 0 && given_postcondition(parts, place - 1).is_some() => pre,
                None => self.statement(&parts[place], pre, exits)?,
            };
        }
        Ok(pre)
    }

    fn while_loop(
        &mut self,
        _: &Statement,
        each: &Loop,
        post: Term,
        exits: &Exits<Term>,
    ) -> Attempt<Term> {
        if let Some(solved) = &self.solved[each.index] {
            return Ok(solved.clone());
        }
        // Inner loops whose postconditions are given come first: they serve as summaries.
        let mut given = Vec::new();
        each.body.visit(&mut |statement| {
            if let StatementKind::Sequence(parts) = &statement.kind {
                let summarised =
                    |place| Some((&parts[place], given_postcondition(parts, place)?.1));
                given.extend((0..parts.len()).filter_map(summarised));
            }
        });
        for (inner, post) in given.into_iter().rev() {
            self.statement(inner, post.clone(), exits)?;
        }

        let forms = self.solve(each, &post, exits)?;
        self.propose(each, &forms);
        self.statement(&each.body, forms.backward.clone(), exits)?;
        Ok(forms.backward)
    }
}

fn unworkable(statement: &Statement, why: &str) -> Box<Failure> {
    let reason = format!("What must hold before this statement {why}.");
    Failure::new(text![reason], Some(statement.span))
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
