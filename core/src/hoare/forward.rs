//! The one walk forwards through statements, on symbols. Its users differ in what they make of
//! loops and assertions.

use super::symbolic::{Symbolic, Symbols};
use crate::prelude::*;
use crate::program::{Assertion, Label, Loop, Statement, StatementKind};
use crate::term::{Name, Term};

/// Paths through a stretch of conditionals are kept apart up to this number, since each then
/// reads and proves more simply. Beyond it they are merged where they meet.
pub(crate) const MOST_PATHS: u64 = 8;

/// One way through a program, or several merged, with whatever the walk's user marks it with.
#[derive(Clone)]
pub(crate) struct Path<M> {
    pub state: Symbolic,
    pub mark: M,
}

/// The paths that come out of a statement: at its end, and by jumps to labels outside it.
pub(crate) struct Flow<M> {
    pub onward: Vec<Path<M>>,
    pub leaving: Vec<(Label, Path<M>)>,
}

pub(crate) trait Forward {
    type Mark: Clone;
    type Error;

    fn symbols(&mut self) -> &mut Symbols;

    /// The mark of two paths that are merged, given that of a path from before they parted.
    fn joined(before: &Self::Mark, first: Self::Mark, second: Self::Mark) -> Self::Mark;

    /// The one path that goes on from two, where the user will not have them merged on symbols.
    fn meet(
        &mut self,
        _: &Path<Self::Mark>,
        _: &Path<Self::Mark>,
    ) -> Result<Option<Path<Self::Mark>>, Self::Error> {
        Ok(None)
    }

    fn assertion(
        &mut self,
        assertion: &Assertion,
        path: &mut Path<Self::Mark>,
    ) -> Result<(), Self::Error>;

    /// At most one path may go onward.
    fn while_loop(
        &mut self,
        each: &Loop,
        path: Path<Self::Mark>,
    ) -> Result<Flow<Self::Mark>, Self::Error>;

    /// Hears of each statement that a path is about to take.
    fn charge(&mut self, _: &Path<Self::Mark>) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Hears of the symbol for each free choice.
    fn chosen(&mut self, _: Name, _: &Path<Self::Mark>) {}

    /// Takes the paths through the statement. At most `room` go onward, or as many as came in.
    fn statement(
        &mut self,
        statement: &Statement,
        mut paths: Vec<Path<Self::Mark>>,
        room: u64,
    ) -> Result<Flow<Self::Mark>, Self::Error> {
        paths.iter().try_for_each(|path| self.charge(path))?;
        let mut flow = Flow::of(Vec::new());
        let fits = |paths: usize| path_count(statement).saturating_mul(paths as u64) <= room;
        match &statement.kind {
            StatementKind::Skip => flow.onward = paths,
            StatementKind::Assign(name, term) => {
                for path in &mut paths {
                    path.state.assign(name, term, self.symbols());
                }
                flow.onward = paths;
            }
            StatementKind::Choose(name) => {
                self.choose(core::slice::from_ref(name), &mut paths);
                flow.onward = paths;
            }
            StatementKind::Assume(assumption) => {
                (paths.iter_mut()).for_each(|path| path.state.assume(&assumption.term));
                flow.onward = paths;
            }
            StatementKind::Assert(assertion) => {
                (paths.iter_mut()).try_for_each(|path| self.assertion(assertion, path))?;
                flow.onward = paths;
            }
            StatementKind::Sequence(parts) => {
                // Splitting early would repeat all that follows, so it is all or nothing.
                let fits = fits(paths.len());
                let last_loop = parts.iter().rposition(|part| !part.loops().is_empty());
                for (position, part) in parts.iter().enumerate() {
                    let may_split = fits && last_loop.is_none_or(|last| position >= last);
                    let room = if may_split { room } else { paths.len() as u64 };
                    let mut next = self.statement(part, paths, room)?;
                    flow.leaving.append(&mut next.leaving);
                    paths = next.onward;
                }
                flow.onward = paths;
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let apart = fits(paths.len());
                for path in paths {
                    let branches = [Some(&**then), Some(&**otherwise)];
                    flow.add(self.conditional(condition, branches, path, apart)?);
                }
            }
            StatementKind::Block { locals, body } => {
                self.choose(locals, &mut paths);
                flow = self.statement(body, paths, room)?;
                let leaving = flow.leaving.iter_mut().map(|(_, path)| path);
                for path in flow.onward.iter_mut().chain(leaving) {
                    path.state.values.retain(|name, _| !locals.contains(name));
                }
            }
            StatementKind::While(each) => {
                for path in paths {
                    flow.add(self.while_loop(each, path)?);
                }
            }
            StatementKind::Labelled(label, body) => {
                let each_room = (room / paths.len().max(1) as u64).max(1);
                for path in paths {
                    flow.add(self.labelled(*label, body, path, each_room)?);
                }
            }
            StatementKind::Leave(label) => {
                flow.leaving = paths.into_iter().map(|path| (*label, path)).collect();
            }
        }
        Ok(flow)
    }

    /// Takes one path through both branches, and merges them unless they are to stay `apart`.
    fn conditional(
        &mut self,
        condition: &Term,
        branches: [Option<&Statement>; 2],
        path: Path<Self::Mark>,
        apart: bool,
    ) -> Result<Flow<Self::Mark>, Self::Error> {
        let mut follow = |branch: Option<&Statement>, condition: &Term| {
            let mut path = path.clone();
            path.state.assume(condition);
            match branch {
                Some(branch) => {
                    self.statement(branch, vec![path], if apart { MOST_PATHS } else { 1 })
                }
                None => Ok(Flow::of(vec![path])),
            }
        };
        let mut flow = follow(branches[0], condition)?;
        flow.add(follow(branches[1], &condition.negated())?);
        if apart || flow.onward.len() < 2 {
            return Ok(flow);
        }
        let Ok([then, otherwise]) = <[_; 2]>::try_from(flow.onward) else {
            panic!("a branch without room was split");
        };
        if let Some(met) = self.meet(&then, &otherwise)? {
            flow.onward = vec![met];
            return Ok(flow);
        }
        let (condition, shared) = (path.state.read(condition), path.state.facts.len());
        let symbols = self.symbols();
        flow.onward = vec![Path {
            state: Symbolic::join(&condition, shared, then.state, otherwise.state, symbols),
            mark: Self::joined(&path.mark, then.mark, otherwise.mark),
        }];
        Ok(flow)
    }

    /// Takes one path through a labelled body, and merges what comes out until it fits the room.
    fn labelled(
        &mut self,
        label: Label,
        body: &Statement,
        path: Path<Self::Mark>,
        room: u64,
    ) -> Result<Flow<Self::Mark>, Self::Error> {
        let before = path.mark.clone();
        let mut flow = self.statement(body, vec![path], room)?;
        let arriving = flow.leaving.extract_if(.., |(to, _)| *to == label);
        let mut paths: Vec<_> = arriving.map(|(_, path)| path).collect();
        paths.append(&mut flow.onward);
        // The latest paths have the most in common.
        while paths.len() as u64 > room
            && let Some((second, first)) = paths.pop().zip(paths.pop())
        {
            let met = self.meet(&first, &second)?;
            paths.push(met.unwrap_or_else(|| Path {
                state: Symbolic::either(first.state, second.state, self.symbols()),
                mark: Self::joined(&before, first.mark, second.mark),
            }));
        }
        flow.onward = paths;
        Ok(flow)
    }

    fn choose(&mut self, variables: &[Name], paths: &mut [Path<Self::Mark>]) {
        for path in paths {
            for variable in variables {
                let symbol = path.state.forget(variable, self.symbols());
                self.chosen(symbol, path);
            }
        }
    }
}

impl<M> Flow<M> {
    pub fn of(onward: Vec<Path<M>>) -> Flow<M> {
        Flow {
            onward,
            leaving: Vec::new(),
        }
    }

    fn add(&mut self, mut other: Flow<M>) {
        self.onward.append(&mut other.onward);
        self.leaving.append(&mut other.leaving);
    }
}

/// The number of ways through a statement, with a loop counted as one and its jumps out as more.
fn path_count(statement: &Statement) -> u64 {
    match &statement.kind {
        StatementKind::Sequence(parts) => parts.iter().map(path_count).fold(1, u64::saturating_mul),
        StatementKind::If {
            then, otherwise, ..
        } => path_count(then).saturating_add(path_count(otherwise)),
        StatementKind::Block { body, .. } | StatementKind::Labelled(_, body) => path_count(body),
        StatementKind::While(each) => {
            let mut count = 1;
            each.body.visit(&mut |inner| {
                count += u64::from(matches!(inner.kind, StatementKind::Leave(_)));
            });
            count
        }
        StatementKind::Skip | StatementKind::Assign(..) | StatementKind::Choose(_) => 1,
        StatementKind::Assert(_) | StatementKind::Assume(_) | StatementKind::Leave(_) => 1,
    }
}
