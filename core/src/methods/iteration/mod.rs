//! Induction-iteration (Suzuki and Ishihata, 1977).
//!
//! P₀ = ¬B ⇒ Q and Pᵢ₊₁ = B ⇒ WLP(S, Pᵢ) say that the loop is right if it ends after exactly 0, 1,
//! 2, … iterations. Their conjunction Iⱼ grows until it implies the next one, if it ever does.
//! A jump out of the loop is one more way to end, and so belongs to P₀.

mod steps;

use super::background::{Background, without_spare_signs};
use super::{Attempt, Failure, Session};
use crate::budget::Budget;
use crate::checker::{Proved, check};
use crate::hoare::{
    Backward, Exits, Obligation, Passage, Source, Target, is_left_early, obligations, walk,
};
use crate::prelude::*;
use crate::program::{Loop, Statement, StatementKind};
use crate::prover::{Answer, Effort};
use crate::report::{Growth, Stage, formula, text};
use crate::simplifier::Simplifier;
use crate::term::{Op, Substitution, Term};

const MOST_ROUNDS: u32 = 40;
const STEPS_PER_QUESTION: u64 = 100_000;
/// Formulas share their parts, so it is the distinct nodes that cost memory and time.
const MOST_NODES: u64 = 200_000;
const DEEPEST: u32 = 400;

pub(super) fn search(session: &mut Session, limit: u32, budget: &Budget) -> Attempt<Proved> {
    session.trace.begin_stage(Stage {
        name: "Induction-iteration",
        credit: "Suzuki and Ishihata (1977)",
    });
    let (program, prover) = (session.program, session.prover);
    let share = budget.share(budget.left() / 3 * 2);
    let backgrounds = Background::of(program, prover, &share);
    let invariants = |found: Vec<Vec<Term>>| -> Vec<Term> {
        let pairs = backgrounds.iter().zip(found);
        pairs
            .map(|(background, found)| background.invariant(found))
            .collect()
    };
    let found = vec![Vec::new(); backgrounds.len()];
    let mut entries = obligations(program, &session.with_written(&invariants(found.clone())));
    entries.retain(|obligation| matches!(obligation.target, Target::Entry(_)));
    let mut method = Method {
        session,
        backgrounds: &backgrounds,
        limit: limit.min(MOST_ROUNDS),
        budget: &share,
        entries,
        found,
        waiting: program.loops().len(),
    };
    method.statement(&program.body, program.postcondition.term.clone(), &[])?;
    let found = invariants(method.found);
    let invariants = session.with_written(&found);
    let proved = check(program, &invariants, prover, Effort::Full, budget)
        .map_err(|open| Failure::open(program, invariants, &open))?;
    Ok(without_spare_signs(
        proved,
        &backgrounds,
        program,
        prover,
        budget,
    ))
}

struct Method<'a, 's> {
    session: &'a mut Session<'s>,
    /// By loop index.
    backgrounds: &'a [Background],
    limit: u32,
    budget: &'a Budget<'a>,
    /// What is known where each loop is entered.
    entries: Vec<Obligation>,
    /// By loop index. An inner loop gains clauses each time that the outer one goes round.
    found: Vec<Vec<Term>>,
    /// How many loops are still without their invariant. Once none is, the walk has no more to do.
    waiting: usize,
}

/// The state of one loop's search.
struct LoopSearch<'l> {
    each: &'l Loop,
    entry: Obligation,
    /// The variables' values on any visit to the head, and what is known of them.
    head: Substitution,
    known: Vec<Term>,
    /// The clauses of Iⱼ.
    invariant: Vec<Term>,
    latest: Round,
    rounds: u32,
    raw_size: u64,
    /// Whether the latest round holds on entry, where the prover can tell.
    established: Option<bool>,
}

impl LoopSearch<'_> {
    fn whole(&self) -> Term {
        Term::conjunction(self.invariant.iter().cloned())
    }
}

/// One Pᵢ.
struct Round {
    raw: Term,
    /// Its implications, simplified, without those that hold anyway.
    clauses: Vec<Term>,
}

/// WLP, with each loop's invariant found on the way.
impl Backward for Method<'_, '_> {
    type Condition = Term;
    type Error = Box<Failure>;

    fn pass(&mut self, statement: &Statement, passage: Passage<Term>) -> Attempt<Term> {
        let pre = passage
            .wlp()
            .or((self.waiting == 0).then(|| Term::truth(true)));
        pre.ok_or_else(|| {
            let reason = text![
                "What must hold before this statement speaks of all arrays, which no assertion can."
            ];
            Failure::new(reason, Some(statement.span))
        })
    }

    fn while_loop(
        &mut self,
        _: &Statement,
        each: &Loop,
        post: Term,
        exits: &Exits<Term>,
    ) -> Attempt<Term> {
        let (outer, waiting) = (self.session.trace.begin_search(each), self.waiting);
        // Inner loops are searched again and again, so they count only when this one is done.
        self.waiting = usize::MAX;
        let invariant = self.iterate(each, &post, exits);
        self.waiting = waiting - 1 - each.body.loops().len();
        self.session.trace.position = outer;
        invariant
    }

    fn statement(
        &mut self,
        statement: &Statement,
        post: Term,
        exits: &Exits<Term>,
    ) -> Attempt<Term> {
        if self.waiting == 0 {
            return Ok(post);
        }
        let pre = walk(self, statement, post, exits)?;
        if matches!(statement.kind, StatementKind::Sequence(_)) {
            return Ok(pre);
        }
        let mut nodes = 0;
        pre.visit(|_| nodes += 1);
        if nodes > MOST_NODES || pre.depth() > DEEPEST || self.budget.spend(nodes / 2).is_err() {
            let reason = "The limit on work was reached before the next round was complete.";
            return Err(Failure::new(text![reason], Some(statement.span)));
        }
        Ok(pre)
    }
}

impl Method<'_, '_> {
    /// Suzuki and Ishihata's algorithm, for one loop.
    fn iterate(&mut self, each: &Loop, post: &Term, exits: &Exits<Term>) -> Attempt<Term> {
        let mut search = self.begin(each);
        let mut round = self.first_round(each, post, exits)?;
        for _ in 0..=self.limit {
            self.add(&mut search, round);
            self.require_entry(&mut search)?;
            round = self.next(&search)?;
            if self.is_inductive(&search, &round) {
                return Ok(self.adopt(search));
            }
        }
        Err(steps::out_of_rounds(
            each,
            self.limit,
            search.invariant.len(),
        ))
    }

    fn begin<'l>(&mut self, each: &'l Loop) -> LoopSearch<'l> {
        let entry = (self.entries.iter()).find(|entry| entry.target == Target::Entry(each.index));
        let entry = entry.expect("every loop is entered").clone();
        // At the head, what was known on entry still holds of the variables that the loop leaves alone.
        let mut head = entry.after.clone();
        for name in each.body.assigned() {
            head.insert(
                name.clone(),
                Term::var(&name.respelt(&format!("{name}#head"))),
            );
        }
        let written = each.invariant.iter().map(|written| &written.term);
        let facts = written.chain(&self.backgrounds[each.index].known);
        let mut known = entry.hypotheses.clone();
        known.extend(facts.map(|fact| fact.substitute(&head)));
        self.session.loops[each.index].approximations.clear();
        LoopSearch {
            each,
            entry,
            head,
            known,
            invariant: Vec::new(),
            latest: Round {
                raw: Term::truth(true),
                clauses: Vec::new(),
            },
            rounds: 0,
            raw_size: 0,
            established: None,
        }
    }

    fn first_round(&mut self, each: &Loop, post: &Term, exits: &Exits<Term>) -> Attempt<Round> {
        let mut raw = Term::not(each.guard.clone()).implies(post);
        if is_left_early(each) {
            let leaving = self.statement(&each.body, Term::truth(true), exits)?;
            raw = Term::conjunction([raw, each.guard.implies(&leaving)]);
        }
        Ok(Round {
            clauses: self.clauses(each, &raw),
            raw,
        })
    }

    /// Makes Iⱼ from Iⱼ₋₁ and Pⱼ.
    fn add(&mut self, search: &mut LoopSearch, round: Round) {
        search.rounds += 1;
        self.session.trace.position.approximation = Some(search.rounds);
        search.invariant.extend(round.clauses.iter().cloned());
        (search.known).extend(
            round
                .clauses
                .iter()
                .map(|clause| clause.substitute(&search.head)),
        );
        search.raw_size = search.raw_size.saturating_add(round.raw.size());
        search.latest = round;
        self.session.loops[search.each.index]
            .approximations
            .push(search.whole());
    }

    fn require_entry(&mut self, search: &mut LoopSearch) -> Attempt<()> {
        let entry = &search.entry;
        let established = self.all_follow(&entry.hypotheses, &search.latest.clauses, &entry.after);
        // After another loop, too little is known yet to say that the entry fails.
        search.established = established.filter(|&holds| holds || entry.source == Source::Start);
        if search.established != Some(false) {
            return Ok(());
        }
        self.record(search, None);
        Err(steps::false_on_entry(search.each, search.rounds - 1))
    }

    /// Pⱼ₊₁. If it is too large to make, Pⱼ is shown all the same.
    fn next(&mut self, search: &LoopSearch) -> Attempt<Round> {
        let next = self.next_round(search.each, &search.latest);
        next.inspect_err(|_| self.record(search, None))
    }

    fn is_inductive(&mut self, search: &LoopSearch, next: &Round) -> bool {
        let inductive = self.all_follow(&search.known, &next.clauses, &search.head);
        self.record(search, inductive);
        inductive == Some(true)
    }

    fn record(&mut self, search: &LoopSearch, inductive: Option<bool>) {
        let (whole, trace) = (search.whole(), &mut self.session.trace);
        let growth = Growth {
            iteration: search.rounds - 1,
            raw_size: search.raw_size,
            simplified_size: whole.size(),
            clauses: search.invariant.len() as u64,
        };
        trace.record(|| {
            steps::step(
                search.each,
                &search.latest,
                search.established,
                inductive,
                growth,
            )
        });
        trace.approximation(|| formula(&whole));
        trace.growth(growth);
    }

    fn adopt(&mut self, search: LoopSearch) -> Term {
        let (index, whole) = (search.each.index, search.whole());
        self.session.loops[index].putative = Some(whole.clone());
        let mut new = search.invariant;
        new.retain(|clause| !self.found[index].contains(clause));
        self.found[index].extend(new);
        whole
    }

    fn next_round(&mut self, each: &Loop, round: &Round) -> Attempt<Round> {
        // No label is given, so nothing is asked of the runs that jump out: P₀ has seen to them.
        let mut back = |post: &Term| -> Attempt<Term> {
            Ok(each
                .guard
                .implies(&self.statement(&each.body, post.clone(), &[])?))
        };
        let simplified = back(&Term::conjunction(round.clauses.iter().cloned()))?;
        // A second pass would search the inner loops a second time.
        let raw = if each.body.loops().is_empty() {
            back(&round.raw)?
        } else {
            simplified.clone()
        };
        Ok(Round {
            clauses: self.clauses(each, &simplified),
            raw,
        })
    }

    fn clauses(&self, each: &Loop, formula: &Term) -> Vec<Term> {
        let mut clauses = Vec::new();
        let mut pending = vec![(Vec::new(), formula.clone())];
        while let Some((mut premises, conclusion)) = pending.pop() {
            let has_budget = self.budget.spend(10).is_ok();
            match conclusion.as_binary().filter(|_| has_budget) {
                Some((Op::Implies, premise, rest)) => {
                    premises.push(premise.clone());
                    pending.push((premises, rest.clone()));
                }
                Some((Op::And, first, second)) => {
                    pending.extend([
                        (premises.clone(), second.clone()),
                        (premises, first.clone()),
                    ]);
                }
                _ => clauses.extend(self.clause(each, premises, &conclusion)),
            }
        }
        clauses
    }

    /// `premises ⇒ conclusion` simplified, unless it holds anyway.
    fn clause(&self, each: &Loop, premises: Vec<Term>, conclusion: &Term) -> Option<Term> {
        let mut simplifier = Simplifier::new(self.session.prover, self.budget)
            .knowing(&self.backgrounds[each.index].known);
        let premise = simplifier.simplify(&Term::conjunction(premises));
        // Nesting a long product to the right would make it too deep to handle.
        let conclusion = if conclusion.size() < 120 {
            simplifier.normal_form(conclusion)
        } else {
            conclusion.clone()
        };
        match premise.as_bool() {
            Some(false) => None,
            _ if conclusion.size() < 120
                && simplifier.implies(&premise.conjuncts(), &conclusion) =>
            {
                None
            }
            Some(true) => Some(conclusion),
            None => Some(premise.implies(&conclusion)),
        }
    }

    /// Whether the hypotheses imply every clause, read at these values; `None` if the prover cannot tell.
    fn all_follow(
        &self,
        hypotheses: &[Term],
        clauses: &[Term],
        values: &Substitution,
    ) -> Option<bool> {
        let budget = self.budget.share(4 * STEPS_PER_QUESTION);
        for clause in clauses {
            let goal = clause.substitute(values);
            match self.session.prover.prove(
                hypotheses,
                &goal,
                Effort::Full,
                &budget.share(STEPS_PER_QUESTION),
            ) {
                Answer::Valid(_) => {}
                Answer::Invalid(_) => return Some(false),
                Answer::Open => return None,
            }
        }
        Some(true)
    }
}
