//! Searches for a chain of rewrites that takes a goal to `True`.

use super::Law;
use crate::budget::Budget;
use crate::distiller::{Phrase, Process, Reducer, counted_out, counted_up, phrase};
use crate::generalisation::instance;
use crate::prelude::*;
use crate::report::ProcessKind;
use crate::term::{Head, Name, Op, Term};

/// The most goals looked at in one search, and how deep the searches for conditions may nest.
const MOST_GOALS: usize = 400;
const MOST_NESTING: u32 = 3;

/// The label of a proof's root, to which a use of the induction hypothesis refers.
pub(super) const ROOT: u32 = 0;

/// What may be used at one place in a proof.
#[derive(Clone, Default)]
pub(super) struct Context {
    rules: Vec<Rule>,
    /// What is assumed to be false.
    denied: Vec<Term>,
}

/// Why a rule may be used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Law(Law),
    Hypothesis,
    Assumption,
}

/// Under the conditions, `from` is `to`, whatever the open variables stand for.
#[derive(Clone)]
struct Rule {
    open: Vec<Name>,
    conditions: Vec<Term>,
    from: Term,
    to: Term,
    origin: Origin,
    /// Whether it is a law read from right to left, which is tried only as a last resort.
    is_backward: bool,
}

impl Context {
    /// Adds a statement that holds for all values of its variables but the fixed one.
    pub fn admit(&mut self, statement: &Term, fixed: Option<&Name>, origin: Origin) {
        let mut open = statement.free_variables();
        open.retain(|name| origin != Origin::Assumption && Some(name) != fixed);
        let (conditions, conclusion) = premises(statement);
        let mut add = |from: &Term, to: &Term, is_backward| {
            let matches_anything = from.as_var().is_some_and(|name| open.contains(name));
            if !matches_anything && from.as_num().is_none() {
                self.rules.push(Rule {
                    open: open.clone(),
                    conditions: conditions.clone(),
                    from: counted_out(from),
                    to: to.clone(),
                    origin,
                    is_backward,
                });
            }
        };
        match conclusion.view() {
            (Head::Not, [denied]) => add(denied, &Term::truth(false), false),
            _ => add(&conclusion, &Term::truth(true), false),
        }
        if let Some((Op::Eq | Op::Iff, left, right)) = conclusion.as_binary() {
            add(left, right, false);
            add(right, left, matches!(origin, Origin::Law(_)));
        }
    }

    pub fn assume(&mut self, fact: &Term) {
        self.admit(fact, None, Origin::Assumption);
        if let (Head::Not, [denied]) = fact.view() {
            self.denied.push(denied.clone());
        }
    }

    /// The context without the assumption that this is false.
    fn doubting(&self, denied: &Term) -> Context {
        let mut context = self.clone();
        let denied = counted_out(denied);
        context
            .rules
            .retain(|rule| rule.origin != Origin::Assumption || rule.from != denied);
        context
    }
}

/// The conjuncts of the premises of an implication, and its conclusion.
fn premises(statement: &Term) -> (Vec<Term>, Term) {
    match statement.as_binary() {
        Some((Op::Implies, premise, rest)) => {
            let (others, conclusion) = premises(rest);
            ([premise.conjuncts(), others].concat(), conclusion)
        }
        _ => (Vec::new(), statement.clone()),
    }
}

/// The nodes of a chain of rewrites, the first of them first, and the laws that it uses.
#[derive(Clone, Default)]
struct Chain {
    steps: Vec<Process>,
    laws: Set<Law>,
}

impl Chain {
    fn into_process(self) -> Process {
        let end = Process::new(
            ProcessKind::Leaf,
            &Term::truth(true),
            phrase!["This case is proved."],
        );
        self.steps
            .into_iter()
            .rev()
            .fold(end, |rest, step| step.over([rest]))
    }
}

pub(super) struct Rewriter<'a> {
    reducer: Reducer<'a>,
    budget: &'a Budget<'a>,
    pub used: Set<Law>,
}

impl<'a> Rewriter<'a> {
    pub fn new(reducer: Reducer<'a>, budget: &'a Budget<'a>) -> Self {
        Rewriter {
            reducer,
            budget,
            used: Set::new(),
        }
    }

    /// Proves a goal without splitting it. The last attempt at a goal tries harder.
    pub fn close(&mut self, goal: &Term, context: &Context, is_last: bool) -> Option<Process> {
        let (mut chain, mut context) = (Chain::default(), context.clone());
        let goal = self.unfold(goal, &mut chain)?;
        let (assumptions, conclusion) = premises(&goal);
        if let Some(assumed) = Term::chain(Op::And, assumptions.iter().cloned()) {
            let note = phrase!["Assume ", &assumed, "."];
            chain
                .steps
                .push(Process::new(ProcessKind::Constructor, &goal, note));
            assumptions
                .iter()
                .for_each(|assumption| context.assume(assumption));
        }
        let rest = match assumptions.contains(&Term::truth(false)) {
            true => Chain::default(),
            false => self.conclude(&conclusion, &context, is_last)?,
        };
        self.used.extend(rest.laws);
        chain.steps.extend(rest.steps);
        Some(chain.into_process())
    }

    fn conclude(&mut self, goal: &Term, context: &Context, is_last: bool) -> Option<Chain> {
        if let Some(chain) = self.search(goal, context, false, 0) {
            return Some(chain);
        }
        for denied in context.denied.iter().filter(|_| is_last) {
            if let Some(mut chain) = self.search(denied, &context.doubting(denied), false, 0) {
                let note = phrase!["This case cannot arise, for ", denied, " holds after all."];
                chain
                    .steps
                    .insert(0, Process::new(ProcessKind::Lemma, goal, note));
                return Some(chain);
            }
        }
        is_last.then(|| self.search(goal, context, true, 0))?
    }

    /// Best first: short chains to small goals are tried before others.
    fn search(
        &mut self,
        goal: &Term,
        context: &Context,
        backward: bool,
        nesting: u32,
    ) -> Option<Chain> {
        let mut start = Chain::default();
        let goal = self.unfold(goal, &mut start)?;
        let mut seen = Set::from([goal.clone()]);
        let mut open = Map::from([((0, goal), start)]);
        while let Some(((_, goal), chain)) = open.pop_first() {
            if goal.as_bool() == Some(true) {
                return Some(chain);
            }
            if seen.len() > MOST_GOALS >> (4 * nesting.min(1)) {
                return None;
            }
            for (next, step) in self.rewrites(&goal, context, backward, nesting)? {
                let mut chain = chain.clone();
                chain.steps.extend(step.steps);
                chain.laws.extend(step.laws);
                let next = self.unfold(&next, &mut chain)?;
                if next.as_bool() == Some(true) {
                    return Some(chain);
                }
                if seen.insert(next.clone()) {
                    open.insert((next.size() + 2 * chain.steps.len() as u64, next), chain);
                }
            }
        }
        None
    }

    /// Every goal that is one rewrite away.
    fn rewrites(
        &mut self,
        goal: &Term,
        context: &Context,
        backward: bool,
        nesting: u32,
    ) -> Option<Vec<(Term, Chain)>> {
        let counted = counted_out(goal);
        let mut parts = Set::new();
        counted.visit(|part| parts.extend((!part.has_loose_variables()).then_some(part)));
        self.budget
            .spend(counted.size() * context.rules.len() as u64)
            .ok()?;
        let mut found = Vec::new();
        for part in parts.into_iter().rev() {
            let mut moves = Vec::from_iter(self.expand_division(part, goal));
            for rule in context
                .rules
                .iter()
                .filter(|rule| backward || !rule.is_backward)
            {
                moves.extend(self.apply(rule, part, goal, context, nesting));
            }
            for (result, chain) in moves {
                found.push((
                    counted.replace(|it| (it == part).then(|| result.clone())),
                    chain,
                ));
            }
        }
        Some(found)
    }

    /// What a rule makes of a part of the goal, if it matches and its conditions can be proved.
    fn apply(
        &mut self,
        rule: &Rule,
        part: &Term,
        goal: &Term,
        context: &Context,
        nesting: u32,
    ) -> Option<(Term, Chain)> {
        // A variable that the match leaves open stands for itself, which is as good an instance as any.
        let theta = instance(&rule.from, part, &|name| rule.open.contains(name))?;
        let result = rule.to.substitute(&theta);
        let mut chain = Chain::default();
        let reason = match rule.origin {
            Origin::Law(law) => {
                chain.laws.insert(law);
                format!("By the law “{}”, ", law.title())
            }
            Origin::Hypothesis => "By the induction hypothesis, ".into(),
            Origin::Assumption => "By assumption, ".into(),
        };
        let note = match result.as_bool() {
            Some(true) => phrase![reason, &counted_up(part), " holds."],
            Some(false) => phrase![reason, &counted_up(part), " does not hold."],
            None => phrase![reason, &counted_up(part), " is ", &counted_up(&result), "."],
        };
        let mut step = Process::new(ProcessKind::Lemma, goal, note);
        step.back = (rule.origin == Origin::Hypothesis).then_some(ROOT);
        for condition in &rule.conditions {
            if nesting == MOST_NESTING {
                return None;
            }
            let proof = self.search(&condition.substitute(&theta), context, false, nesting + 1)?;
            chain.laws.extend(&proof.laws);
            step.children
                .push(proof.into_process().along(Some(phrase!["its condition"])));
        }
        chain.steps.push(step);
        Some((result, chain))
    }

    /// `/` and `%` test a condition, so they do not unfold by themselves.
    fn expand_division(&self, part: &Term, goal: &Term) -> Option<(Term, Chain)> {
        let (Op::Div | Op::Mod, _, divisor) = part.as_binary()? else {
            return None;
        };
        let body = self.reducer.rules().get(part.head())?.unfold(part.args());
        let note: Phrase = phrase!["Unfold ", part, "."];
        let chain = Chain {
            steps: vec![Process::new(ProcessKind::Unfold, goal, note)],
            laws: Set::new(),
        };
        (*divisor.head() == Head::Succ).then_some((body, chain))
    }

    fn unfold(&mut self, goal: &Term, chain: &mut Chain) -> Option<Term> {
        let goal = counted_up(goal);
        let unfolded = self.reducer.normalise(&goal).ok()?;
        if unfolded != goal {
            let note = phrase!["Unfold the definitions."];
            chain
                .steps
                .push(Process::new(ProcessKind::Unfold, &goal, note));
        }
        Some(unfolded)
    }
}
