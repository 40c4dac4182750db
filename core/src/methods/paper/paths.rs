//! WLP through a loop's body, one statement at a time and with the paths kept apart.

use super::alignment::Alignment;
use super::search::Search;
use super::steps::{Listing, Move};
use super::{Attempt, Paper};
use crate::prelude::*;
use crate::program::{Loop, Statement, StatementKind};
use crate::term::{Name, Op, Substitution, Term};

/// More paths than this are generalised together where they meet.
const MOST_PATHS: usize = 8;

/// One way from a point in the body to its end. All its terms are over the values at that point.
#[derive(Clone)]
pub(super) struct Path {
    pub conditions: Vec<Term>,
    /// What must hold at the point, if this way is taken.
    pub assertion: Term,
    /// The assigned variables' values at the end of the body, where they are known.
    pub after: Substitution,
}

impl Path {
    pub fn conjunction(&self, guard: Option<&Term>) -> Term {
        let conditions = guard.into_iter().chain(&self.conditions).cloned();
        Term::conjunction(conditions.chain([self.assertion.clone()]))
    }

    fn substitute(&self, theta: &Substitution) -> Path {
        let after = self
            .after
            .iter()
            .map(|(name, value)| (name.clone(), value.substitute(theta)));
        Path {
            conditions: self
                .conditions
                .iter()
                .map(|condition| condition.substitute(theta))
                .collect(),
            assertion: self.assertion.substitute(theta),
            after: after.filter(|(_, value)| value.size() < 100).collect(),
        }
    }

    /// Gives up what speaks of these variables, apart from the assertion.
    fn forget(&mut self, names: &[Name]) {
        let is_free_of = |term: &Term| !term.mentions_any(names);
        self.conditions.retain(is_free_of);
        self.after.retain(|_, value| is_free_of(value));
    }
}

/// The assertion that directly follows the statement at this place in a sequence.
pub(super) fn given_postcondition(parts: &[Statement], place: usize) -> Option<&Term> {
    match (&parts[place].kind, &parts.get(place + 1)?.kind) {
        (StatementKind::While(_), StatementKind::Assert(assertion)) => Some(&assertion.term),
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
    /// The conjuncts of the paper's WLP(S, P), for the body S of the loop being searched.
    pub(super) fn paths(&mut self, search: &mut Search, assertion: &Term) -> Attempt<Vec<Path>> {
        let body = &search.each.body;
        let after = search
            .assigned
            .iter()
            .map(|name| (name.clone(), Term::var(name)))
            .collect();
        let listing = if self.session.trace.is_enabled() {
            Listing::of(body)
        } else {
            Listing::default()
        };
        let end = Path {
            conditions: Vec::new(),
            assertion: assertion.clone(),
            after,
        };
        Walk {
            paper: self,
            search,
            listing,
        }
        .statement(body, None, vec![end])
    }
}

struct Walk<'w, 'a, 's, 'l> {
    paper: &'w mut Paper<'a, 's>,
    search: &'w mut Search<'l>,
    listing: Listing<'l>,
}

impl Walk<'_, '_, '_, '_> {
    /// `given` is the postcondition that follows the statement, if it is a loop.
    fn statement(
        &mut self,
        statement: &Statement,
        given: Option<&Term>,
        below: Vec<Path>,
    ) -> Attempt<Vec<Path>> {
        let (above, how) = match &statement.kind {
            StatementKind::Skip | StatementKind::Assume(_) | StatementKind::Choose(_) => {
                return Ok(below);
            }
            StatementKind::Leave(_) => return Ok(below),
            StatementKind::Labelled(_, body) => return self.statement(body, None, below),
            StatementKind::Sequence(parts) => return self.sequence(parts, below),
            StatementKind::Block { body, .. } => return self.statement(body, None, below),
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let otherwise = self.statement(otherwise, None, below.clone())?;
                let then = self.statement(then, None, below)?;
                return Ok(self.conditional(statement, condition, then, otherwise));
            }
            StatementKind::Assign(name, value) => {
                let theta = Substitution::from([(name.clone(), value.clone())]);
                (
                    below.iter().map(|path| path.substitute(&theta)).collect(),
                    Move::Assignment(name, value),
                )
            }
            StatementKind::Assert(assertion) => {
                let both = |path: &Path| {
                    Term::binary(Op::And, assertion.term.clone(), path.assertion.clone())
                };
                (
                    below
                        .iter()
                        .map(|path| Path {
                            assertion: both(path),
                            ..path.clone()
                        })
                        .collect(),
                    Move::Assertion,
                )
            }
            StatementKind::While(inner) => self.inner_loop(inner, given, &below)?,
        };
        for path in &above {
            // Running out shows when room is asked for.
            let _ = self.paper.budget.spend(4 * path.after.len() as u64);
            self.paper
                .require_room(self.search.each, &path.conjunction(None))?;
        }
        self.paper
            .session
            .trace
            .record(|| self.listing.step(statement, &how, &below, &above));
        Ok(above)
    }

    fn sequence(&mut self, parts: &[Statement], mut paths: Vec<Path>) -> Attempt<Vec<Path>> {
        for place in (0..parts.len()).rev() {
            // A loop's postcondition is dealt with together with the loop.
            if place == 0 || given_postcondition(parts, place - 1).is_none() {
                paths = self.statement(&parts[place], given_postcondition(parts, place), paths)?;
            }
        }
        Ok(paths)
    }

    fn conditional(
        &mut self,
        statement: &Statement,
        condition: &Term,
        then: Vec<Path>,
        otherwise: Vec<Path>,
    ) -> Vec<Path> {
        let mut paths = Vec::new();
        for (condition, branch) in [
            (condition.clone(), then),
            (Term::not(condition.clone()), otherwise),
        ] {
            for mut path in branch {
                path.conditions.insert(0, condition.clone());
                paths.push(path);
            }
        }
        self.paper.session.trace.record(|| {
            self.listing
                .step(statement, &Move::Conditional(condition), &paths, &paths)
        });
        if paths.len() > MOST_PATHS {
            vec![self.merge(paths)]
        } else {
            paths
        }
    }

    /// One path that stands for all of these.
    fn merge(&mut self, mut paths: Vec<Path>) -> Path {
        let mut merged = paths.remove(0);
        let mut simplifier = self.paper.simplifier();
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

    /// Uses the loop's given postcondition as its summary if that says enough, and else searches anew.
    fn inner_loop(
        &mut self,
        inner: &Loop,
        given: Option<&Term>,
        below: &[Path],
    ) -> Attempt<(Vec<Path>, Move<'static>)> {
        let assigned = inner.body.assigned();
        let summary = given.map(|post| summary(inner, post)).unwrap_or_default();
        let mut above: Vec<Path> = below.iter().map(|path| path.substitute(&summary)).collect();
        let mut how = Move::Summary(summary);
        for (path, original) in above.iter_mut().zip(below) {
            if path.assertion.mentions_any(&assigned) {
                path.assertion = self.paper.solve(inner, &original.assertion)?.backward;
                how = Move::InnerSearch;
            }
            path.forget(&assigned);
        }
        Ok((above, how))
    }
}
