//! WLP through a loop's body, one statement at a time and with the paths kept apart.

use super::alignment::Alignment;
use super::path::Path;
use super::state::LoopSearch;
use super::steps::{Listing, Move};
use super::{Attempt, Paper};
use crate::hoare::{Backward, Exits, Passage};
use crate::methods::Failure;
use crate::prelude::*;
use crate::program::{Label, Loop, Role, Statement, StatementKind};
use crate::term::{Name, Op, Substitution, Term};

/// More paths than this are generalised together where they meet.
const MOST_PATHS: usize = 8;

/// The loop at this place in a sequence, if the user wrote an assertion directly after it.
pub(super) fn given_postcondition(parts: &[Statement], place: usize) -> Option<(&Loop, &Term)> {
    let statement = match &parts[place].kind {
        StatementKind::Labelled(Label::Break(_), inner) => inner,
        _ => &parts[place],
    };
    match (&statement.kind, &parts.get(place + 1)?.kind) {
        (StatementKind::While(each), StatementKind::Assert(assertion))
            if assertion.role == Role::Written =>
        {
            Some((each, &assertion.term))
        }
        _ => None,
    }
}

/// The equations of a loop's postcondition that say what an assigned variable comes to.
pub(super) fn summary(each: &Loop, post: &Term) -> Substitution {
    let assigned = each.body.assigned();
    let mut summary = Substitution::new();
    for conjunct in post.conjuncts() {
        let Some((Op::Eq, left, right)) = conjunct.as_binary() else {
            continue;
        };
        for (side, value) in [(left, right), (right, left)] {
            if let Some(name) = side
                .as_var()
                .filter(|name| assigned.contains(name) && !value.mentions_any(&assigned))
            {
                summary.insert(name.clone(), value.clone());
            }
        }
    }
    summary
}

impl Paper<'_, '_> {
    /// The conjuncts of the paper's WLP(S, P), for the body S of the loop being searched. Paths
    /// that leave the loop are not among them.
    pub(super) fn paths(
        &mut self,
        search: &mut LoopSearch,
        assertion: &Term,
    ) -> Attempt<Vec<Path>> {
        let unchanged = |name: &Name| (name.clone(), Term::var(name));
        let end = Path {
            after: search.assigned.iter().map(unchanged).collect(),
            ..Path::ending_in(assertion)
        };
        self.through_body(search, vec![end], &[])
    }

    /// The paths on which the body jumps out of the loop.
    pub(super) fn leaving_paths(
        &mut self,
        search: &mut LoopSearch,
        exits: &Exits<Term>,
    ) -> Attempt<Vec<Path>> {
        let exit = |(label, there): &(Label, Term)| (*label, vec![Path::ending_in(there)]);
        self.through_body(search, Vec::new(), &Vec::from_iter(exits.iter().map(exit)))
    }

    fn through_body(
        &mut self,
        search: &mut LoopSearch,
        ends: Vec<Path>,
        exits: &Exits<Vec<Path>>,
    ) -> Attempt<Vec<Path>> {
        let body = &search.each.body;
        let listing = if self.session.trace.is_enabled() {
            Listing::of(body, self.session.unit)
        } else {
            Listing::default()
        };
        let mut walk = Walk {
            paper: self,
            search,
            listing,
            summary: Substitution::new(),
        };
        walk.statement(body, ends, exits)
    }
}

struct Walk<'w, 'a, 's, 'l> {
    paper: &'w mut Paper<'a, 's>,
    search: &'w mut LoopSearch<'l>,
    listing: Listing<'l>,
    /// What the postcondition just passed says of the inner loop that comes next.
    summary: Substitution,
}

impl Backward for Walk<'_, '_, '_, '_> {
    type Condition = Vec<Path>;
    type Error = Box<Failure>;

    fn pass(&mut self, statement: &Statement, passage: Passage<Vec<Path>>) -> Attempt<Vec<Path>> {
        let (below, how) = match passage {
            Passage::Assignment(name, value, below) => (below, Move::Assignment(name, value)),
            Passage::Choice(name, below) => (below, Move::Choice(name)),
            // What the language demands is left to the checker, or it would pile up in every turn.
            Passage::Assertion(assertion, below) if assertion.role != Role::Written => {
                return Ok(below);
            }
            Passage::Assertion(assertion, below) => (below, Move::Assertion(&assertion.term)),
            Passage::Assumption(assumption, below) => (below, Move::Assumption(&assumption.term)),
            Passage::Conditional(condition, branches) => {
                return Ok(self.conditional(statement, condition, branches));
            }
            Passage::Block(_, inside) => return Ok(inside),
            Passage::Jump(_, there) => (there.unwrap_or_default(), Move::Jump),
        };
        let above = below.iter().map(|path| moved(path, &how)).collect();
        self.arrive(statement, &how, &below, above)
    }

    /// Uses the loop's given postcondition as its summary if that says enough, and else searches anew.
    fn while_loop(
        &mut self,
        statement: &Statement,
        inner: &Loop,
        below: Vec<Path>,
        _: &Exits<Vec<Path>>,
    ) -> Attempt<Vec<Path>> {
        let assigned = inner.body.assigned();
        let summary = core::mem::take(&mut self.summary);
        let mut above: Vec<Path> = below.iter().map(|path| path.substitute(&summary)).collect();
        let mut how = Move::Summary(summary);
        for (path, original) in above.iter_mut().zip(&below) {
            if path.assertion.mentions_any(&assigned) {
                let post = &original.assertion;
                let exits = [(Label::Break(inner.index), post.clone())];
                path.assertion = self.paper.solve(inner, post, &exits)?.backward;
                how = Move::InnerSearch;
            }
            path.forget(&assigned);
        }
        self.arrive(statement, &how, &below, above)
    }

    fn sequence(
        &mut self,
        parts: &[Statement],
        mut paths: Vec<Path>,
        exits: &Exits<Vec<Path>>,
    ) -> Attempt<Vec<Path>> {
        for place in (0..parts.len()).rev() {
            // A loop's postcondition is dealt with together with the loop.
            match place
                .checked_sub(1)
                .and_then(|before| given_postcondition(parts, before))
            {
                Some((inner, post)) => self.summary = summary(inner, post),
                None => paths = self.statement(&parts[place], paths, exits)?,
            }
        }
        Ok(paths)
    }

    /// The steps go up the listing, so the second branch comes first.
    fn branches(
        &mut self,
        [then, otherwise]: [&Statement; 2],
        below: Vec<Path>,
        exits: &Exits<Vec<Path>>,
    ) -> Attempt<[Vec<Path>; 2]> {
        let second = self.statement(otherwise, below.clone(), exits)?;
        Ok([self.statement(then, below, exits)?, second])
    }
}

/// The path as it reads above a simple statement.
fn moved(path: &Path, how: &Move) -> Path {
    let mut path = path.clone();
    match *how {
        Move::Assignment(name, value) => {
            return path.substitute(&Substitution::from([(name.clone(), value.clone())]));
        }
        Move::Choice(name) => {
            let conjuncts = path.assertion.conjuncts().into_iter();
            path.assertion = Term::conjunction(conjuncts.filter(|it| !it.mentions(name)));
            path.forget(core::slice::from_ref(name));
        }
        Move::Assertion(asserted) => {
            path.assertion = Term::binary(Op::And, asserted.clone(), path.assertion);
        }
        Move::Assumption(assumed) => path.conditions.insert(0, assumed.clone()),
        Move::Conditional(_) | Move::OneWay(_) | Move::Jump => {}
        Move::Summary(_) | Move::InnerSearch => {}
    }
    path
}

impl Walk<'_, '_, '_, '_> {
    /// Charges for the paths above a statement, and shows how they came about.
    fn arrive(
        &mut self,
        statement: &Statement,
        how: &Move,
        below: &[Path],
        above: Vec<Path>,
    ) -> Attempt<Vec<Path>> {
        for path in &above {
            // Running out shows when room is asked for.
            let _ = self.paper.budget.spend(4 * path.after.len() as u64);
            self.paper
                .require_room(self.search.each, &path.conjunction(None))?;
        }
        self.record(statement, how, below, &above);
        Ok(above)
    }

    fn record(&mut self, statement: &Statement, how: &Move, below: &[Path], above: &[Path]) {
        if !above.is_empty() {
            let trace = &mut self.paper.session.trace;
            trace.record(|| self.listing.step(statement, how, below, above));
        }
    }

    fn conditional(
        &mut self,
        statement: &Statement,
        condition: &Term,
        branches: [Vec<Path>; 2],
    ) -> Vec<Path> {
        let cases = [condition.clone(), Term::not(condition.clone())];
        let how = match branches.iter().position(Vec::is_empty) {
            Some(unused) => Move::OneWay(&cases[1 - unused]),
            None => Move::Conditional(condition),
        };
        let mut paths = Vec::new();
        for (case, branch) in cases.iter().zip(branches) {
            for mut path in branch {
                path.conditions.insert(0, case.clone());
                paths.push(path);
            }
        }
        self.record(statement, &how, &paths, &paths);
        if paths.len() > MOST_PATHS {
            vec![self.merge(paths)]
        } else {
            paths
        }
    }

    /// One path that stands for all of these.
    fn merge(&mut self, mut paths: Vec<Path>) -> Path {
        let mut merged = paths.remove(0);
        let mut simplifier = self.paper.simplifier(self.search.each);
        merged.conditions.clear();
        merged.assertion = simplifier.normal_form(&merged.assertion);
        for (number, path) in (2..).zip(paths) {
            merged
                .after
                .retain(|name, value| path.after.get(name) == Some(value));
            let assertion = simplifier.normal_form(&path.assertion);
            if assertion != merged.assertion {
                let labels = ["the paths so far".into(), format!("path {number}")];
                merged.assertion = self.paper.generalise(
                    self.search,
                    &Alignment::of(&merged.assertion, &assertion),
                    labels,
                );
            }
        }
        merged
    }
}
