//! Conjuncts of the postcondition that the body keeps, and so need no generalising.

use super::course::{Counter, Course};
use super::equations::{
    divides, eliminate, isolate, just_missed, neat, plus, polynomial, solve, written, zero_of,
};
use super::facts::Origin;
use super::findings::Kept;
use super::goals::Goal;
use super::scene::{Reply, Scene};
use super::turns::Turn;
use crate::arithmetic::{Monomial, Polynomial};
use crate::methods::shapes::{is_opaque, tidy};
use crate::prelude::*;
use crate::term::{Aggregate, Head, Name, Op, Term};

const MOST_SUPPORTS: usize = 4;
const MOST_UNFOLDINGS: usize = 3;

impl Course<'_> {
    /// Of several cases, the one that speaks of what the loop works through.
    fn moving_case(&self, claim: &Term) -> Term {
        let mut cases = claim.operands(Op::Or);
        cases.retain(|case| self.moves(case) || !self.readings(case).is_empty());
        match &cases[..] {
            [only] => only.clone(),
            _ => claim.clone(),
        }
    }

    fn moving_part(&self, claim: &Term) -> Option<Term> {
        let mut conjuncts = claim.conjuncts();
        conjuncts.retain(|it| {
            self.moves(it) && !matches!(it.as_binary(), Some((_, left, right)) if left == right)
        });
        Some(Term::conjunction(conjuncts)).filter(|part| self.moves(part) && self.may_state(part))
    }

    /// What the claim says at the exit, where a counter has met its limit: first with the counter
    /// for the limits of ranges and recursions, and then for the limit wherever it stands.
    fn readings(&self, claim: &Term) -> Vec<Term> {
        let counters = self.counters();
        let mut readings =
            Vec::from_iter(counters.iter().map(|counter| self.up_to(claim, counter)));
        for (_, zero) in self.guards.iter().filter_map(just_missed) {
            let (moving, fixed): (Vec<Term>, _) =
                zero.atoms().into_iter().partition(|atom| self.moves(atom));
            // Two variables that close in on each other meet too.
            let is_counted =
                |atom: &Term| counters.iter().any(|it| Some(&it.name) == atom.as_var());
            let replaceable = match &moving[..] {
                [counter] if is_counted(counter) => fixed,
                [first, second] if first.as_var().and(second.as_var()).is_some() => moving,
                _ => continue,
            };
            for atom in replaceable {
                let value = solve(&zero, &atom).map(|value| written(&value, self.numbers));
                readings.push(claim.replace(|part| value.clone().filter(|_| *part == atom)));
            }
        }
        readings.retain(|reading| reading != claim);
        distinct(
            readings
                .iter()
                .map(|reading| neat(&tidy(reading), self.numbers)),
        )
    }

    /// Whether the function's recursion changes its argument at this place.
    pub fn recurs_on(&self, function: &Name, place: usize) -> bool {
        self.program.definitions.get(function).is_some_and(|definition| {
            let parameter = Term::var(&definition.parameters[place]);
            let changes = |part: &Term| matches!(part.view(), (Head::Call(name), args) if name == function && args[place] != parameter);
            definition.body.contains(changes)
        })
    }

    fn up_to(&self, term: &Term, counter: &Counter) -> Term {
        let moved = |end: &Term| {
            let beyond = &polynomial(end) - &polynomial(&counter.limit);
            let is_near = beyond.as_constant().is_some() && !end.has_loose_variables();
            is_near.then(|| plus(&Term::var(&counter.name), &beyond, self.numbers))
        };
        let is_index = |side: &Term| matches!(side.head(), Head::Bound(_));
        let upper = usize::from(counter.is_rising);
        let ends = match term.view() {
            (Head::Fold(..), _) => vec![upper],
            (Head::Op(Op::Lt | Op::Le), sides) if is_index(&sides[1 - upper]) => vec![upper],
            (Head::Op(Op::Gt | Op::Ge), sides) if is_index(&sides[upper]) => vec![1 - upper],
            (Head::Call(name), args) => {
                let is_end =
                    |at: &usize| args[*at] == counter.limit || args[*at].as_integer().is_none();
                (0..args.len())
                    .filter(|at| is_end(at) && self.recurs_on(name, *at))
                    .collect()
            }
            _ => Vec::new(),
        };
        let arg = |(at, arg): (usize, &Term)| {
            (ends.contains(&at).then(|| moved(arg)).flatten())
                .unwrap_or_else(|| self.up_to(arg, counter))
        };
        term.with_args(term.args().iter().enumerate().map(arg).collect())
    }
}

impl Scene<'_, '_> {
    /// The first reading of the goal that is proved to be kept, or else the first that is not refuted.
    pub fn kept(&mut self, goal: &Goal) -> Option<Kept> {
        let (course, mut guarded) = (self.course, goal.clone());
        let is_guard = |premise: &Term| {
            course.guards.contains(premise) || course.guards.contains(&premise.negated())
        };
        guarded.premises.retain(|premise| !is_guard(premise));
        let mut doubtful = None;
        let forms = [
            Goal {
                claim: course.moving_case(&goal.claim),
                ..guarded.clone()
            },
            guarded,
        ];
        let bare = forms.iter().map(|form| form.claim.clone());
        for wanted in distinct(bare.chain(forms.iter().chain([goal]).map(Goal::whole))) {
            let mut readings = course.readings(&wanted);
            // Without a counter, what is wanted is more likely to be kept as it stands.
            readings.insert(
                if course.counters().is_empty() {
                    0
                } else {
                    readings.len()
                },
                tidy(&wanted),
            );
            for conjunct in readings.into_iter().flat_map(|it| course.moving_part(&it)) {
                let (reply, supports) = self.support(&conjunct);
                let found = Kept {
                    wanted: wanted.clone(),
                    conjunct,
                    supports,
                };
                match reply {
                    Reply::Yes => return Some(found),
                    Reply::Perhaps => drop(doubtful.get_or_insert(found)),
                    Reply::No => {}
                }
            }
        }
        doubtful
    }

    /// Whether the claim is an invariant, and the further equations with which it is.
    fn support(&mut self, claim: &Term) -> (Reply, Vec<Term>) {
        let (mut chain, mut subjects) = (vec![claim.clone()], Vec::new());
        let before = self.known.len();
        let reply = loop {
            let last = &chain[chain.len() - 1];
            if chain.len() > MOST_SUPPORTS + 1 || !self.holds_on_entry(last) {
                break Reply::No;
            }
            let (reply, turn) = self.keeps(last);
            let Some(needed) = turn.and_then(|turn| self.remainder(last, turn, &mut subjects))
            else {
                break reply;
            };
            self.known.push(last.clone());
            chain.push(needed);
        };
        self.known.truncate(before);
        (reply, chain.split_off(1))
    }

    /// What is left of an equation's WLP when the equations so far have been used in it.
    fn remainder(
        &self,
        equation: &Term,
        turn: &Turn,
        subjects: &mut Vec<(Term, Polynomial)>,
    ) -> Option<Term> {
        let course = self.course;
        let subject = |zero: &Polynomial| {
            let is_counter = |atom: &Term| course.stride(atom).is_some();
            let is_free = |atom: &&Term| {
                atom.as_var().is_some() && course.moves(atom) && isolate(zero, atom).is_some()
            };
            zero.occurrences()
                .filter(is_free)
                .min_by_key(|atom| is_counter(atom))
                .cloned()
        };
        let zero = zero_of(equation)?;
        subjects.push((subject(&zero)?, zero));
        let needed = tidy(&turn.read(equation));
        let reduced = |needed: &Term| {
            let mut zero = zero_of(needed)?;
            for (atom, known) in subjects.iter() {
                zero = eliminate(&zero, atom, known)?;
            }
            let first = zero.monomials().first()?.0.clone();
            let common = (zero.monomials().iter()).fold(first, |common: Monomial, (other, _)| {
                common.without(&common.without(other))
            });
            Some(zero.divide(&common).0).filter(|zero| subject(zero).is_some())
        };
        let unfolded = needed.replace(|part| self.unfolded(part, equation, turn));
        let zero = [&needed, &unfolded]
            .into_iter()
            .filter_map(reduced)
            .min_by_key(|zero| zero.monomials().len())?;
        let remainder = course.equation(&zero, Origin::Backwards).plainest().clone();
        // The forward pass says the same without dividing, and with one power where this has two.
        let powers =
            remainder.subterms(&|part| *part.head() == Head::Op(Op::Pow) && is_opaque(part));
        let bases = distinct(powers.iter().map(|power| power.args()[0].clone()));
        (course.may_state(&remainder) && !divides(&remainder) && bases.len() == powers.len())
            .then(|| neat(&remainder, course.numbers))
    }

    /// A call or a sum that the turn has made one step longer, with that step taken off.
    fn unfolded(&self, part: &Term, before: &Term, turn: &Turn) -> Option<Term> {
        if part.has_loose_variables() || before.contains(|it| it == part) {
            return None;
        }
        let mut body = match part.view() {
            (Head::Fold(Aggregate::Sum, _), [low, high, body]) => {
                let last = plus(high, &Polynomial::constant(-1), self.course.numbers);
                let rest = part.with_args(vec![low.clone(), last.clone(), body.clone()]);
                return Some(Term::binary(Op::Add, rest, body.open(&last)));
            }
            (Head::Call(name), args) => self.prover.definitions().get(name)?.unfold(args),
            _ => return None,
        };
        let holds = |test: &Term| self.follows(&self.premises(turn), test) == Reply::Yes;
        for _ in 0..MOST_UNFOLDINGS {
            body = match body.view() {
                (Head::If, [test, _, otherwise]) if holds(&test.negated()) => otherwise.clone(),
                (Head::If, [test, then, _]) if holds(test) => then.clone(),
                (Head::Case(_), [number, _, successor]) => successor.open(&plus(
                    number,
                    &Polynomial::constant(-1),
                    self.course.numbers,
                )),
                (Head::If, _) => return None,
                _ => break,
            };
        }
        Some(tidy(&body))
    }
}
