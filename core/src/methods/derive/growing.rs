//! Conjuncts that grow with each step back: their normal form, and what the growth comes to.

use super::Deriving;
use super::course::{Counter, Course};
use super::equations::{polynomial, written};
use super::findings::{Growing, Solved};
use super::scene::{Reply, Scene};
use super::search::{Search, hole};
use super::turns::Turn;
use crate::arithmetic::{Monomial, Polynomial};
use crate::methods::shapes::tidy;
use crate::prelude::*;
use crate::term::{Head, Name, Op, Sort, Substitution, Term};

impl Growing {
    /// `x = n` as `x + v = n`, which says that `x <= n`.
    pub fn counting(course: &Course, counter: &Counter) -> Growing {
        let (variable, limit) = (Term::var(&counter.name), &counter.limit);
        let hole = Name::of("#0", Sort::Nat);
        let sum = |term: &Term| tidy(&Term::binary(Op::Add, term.clone(), Term::var(&hole)));
        let (frame, low, high) = match counter.is_rising {
            true => (sum(&variable).equals(limit), &variable, limit),
            false => (variable.equals(&sum(limit)), limit, &variable),
        };
        let size = |change: Polynomial| {
            written(
                &if counter.is_rising { change } else { -&change },
                course.numbers,
            )
        };
        Growing {
            wanted: variable.equals(limit),
            frame,
            last: Term::zero(),
            step: Some((
                Op::Add,
                course.changes(&variable).into_iter().map(size).collect(),
            )),
            is_counter: true,
            solved: Some(Solved {
                subject: Term::var(&hole),
                value: written(&(&polynomial(high) - &polynomial(low)), course.numbers),
                closed: Term::binary(Op::Le, low.clone(), high.clone()),
            }),
            hole,
        }
    }

    /// The normal form of `result = E`, where the loop leaves `E` alone.
    pub fn of(course: &Course, claim: &Term, number: usize) -> Option<Growing> {
        let (op, result, whole) = match claim.as_binary()? {
            (op @ (Op::Eq | Op::Iff), left, right) if !course.moves(right) => (op, left, right),
            (op @ (Op::Eq | Op::Iff), left, right) if !course.moves(left) => (op, right, left),
            _ => return None,
        };
        let hole = hole(number, result);
        let step = (op == Op::Eq).then(|| course.joined(result)).flatten();
        let (side, last) = match &step {
            Some((op, _)) => (
                Term::binary(*op, result.clone(), Term::var(&hole)),
                Term::num(u8::from(*op == Op::Mul)),
            ),
            None => (Term::var(&hole), result.clone()),
        };
        Some(Growing {
            wanted: claim.clone(),
            frame: Term::binary(op, side, whole.clone()),
            hole,
            last,
            step,
            is_counter: false,
            solved: None,
        })
    }

    /// What the hole holds before a turn, given what it holds after it.
    pub fn earlier(&self, course: &Course, later: &Term, assignment: &Substitution) -> Term {
        let later = later.substitute(assignment);
        let Some((op, joined)) = &self.step else {
            return later;
        };
        let mut joined = joined.iter().rev();
        let joined = course.by_turn(&mut |_| joined.next().cloned().unwrap_or_else(Term::zero));
        Term::binary(*op, joined, later)
    }

    /// What the turns still to come will do is what all were to do, with the present values for
    /// the inputs. That is a solution if it has the variable's recurrence.
    pub fn solve(&mut self, scene: &Scene, search: &Search) {
        let (course, unknown) = (scene.course, Term::var(&self.hole));
        if !search.variables.occur_in(&search.settled()[&self.hole]) {
            return;
        }
        let [side, whole] = [0, 1].map(|at| &self.frame.args()[at]);
        let mut solutions = Vec::new();
        if let Some((op, joined)) = &self.step {
            let rests = [false, true]
                .map(|is_strict| course.at_present(whole, &side.free_variables(), is_strict));
            let weights = course
                .weights(joined)
                .into_iter()
                .filter(|_| *op == Op::Add);
            let weighted = weights.filter_map(|weight| {
                Term::chain(Op::Mul, [vec![weight], rests[0].operands(Op::Mul)].concat())
            });
            let start = tidy(&side.args()[0].substitute(&course.start));
            let less_start = (*op == Op::Add && start.as_num().is_some()).then(|| {
                tidy(&Term::binary(
                    course.numbers.minus(),
                    rests[0].clone(),
                    start,
                ))
            });
            let values = distinct(rests.iter().cloned().chain(weighted).chain(less_start));
            solutions.extend(values.into_iter().map(|value| (unknown.clone(), value)));
        }
        solutions.push((side.clone(), course.at_present(whole, &[], false)));
        let mut best = Reply::No;
        for (subject, value) in solutions {
            let closed = tidy(
                &self
                    .frame
                    .replace(|part| (*part == subject).then(|| value.clone())),
            );
            if best < Reply::Yes
                && course.moves(&value)
                && course.may_state(&closed)
                && scene.holds_on_entry(&closed)
            {
                let reply = scene.keeps(&closed).0;
                if reply > best {
                    (best, self.solved) = (
                        reply,
                        Some(Solved {
                            subject,
                            value,
                            closed,
                        }),
                    );
                }
            }
        }
    }

    /// The part of the putative invariant that was solved for, and its value.
    pub fn solution(&self, search: &Search) -> Option<(Term, Term)> {
        let solved = self.solved.as_ref()?;
        Some((
            solved.subject.substitute(search.settled()),
            solved.value.clone(),
        ))
    }

    pub fn closed(&self) -> Option<Term> {
        Some(self.solved.as_ref()?.closed.clone())
    }
}

impl Deriving<'_> {
    /// Whether all that is asked is a recursive function of what the one loop uses up, as with `gcd`
    /// or a digit sum. Such a loop is that function in disguise, which the distiller shows best.
    pub(super) fn consumes_arguments(&self) -> bool {
        let (post, [course]) = (&self.program.postcondition.term, &self.loops[..]) else {
            return false;
        };
        let is_consumed = |part: &Term| {
            matches!(part.head(), Head::Call(name) if self.prover.is_recursive(name))
                && !course.moves(part)
                && (course.guards.iter())
                    .flat_map(Term::free_variables)
                    .any(|name| {
                        course.start.get(&name).is_some_and(|start| {
                            start.as_var().is_some() && part.args().contains(start)
                        })
                    })
        };
        post.conjuncts().len() == 1 && post.args().iter().any(is_consumed)
    }
}

impl Course<'_> {
    /// Whether the turns add to the term or multiply it, and by what each does.
    fn joined(&self, result: &Term) -> Option<(Op, Vec<Term>)> {
        let mut own = result.free_variables();
        own.retain(|name| self.moving.contains(name));
        let terms = |values: Vec<Polynomial>| {
            let terms = Vec::from_iter(values.iter().map(|value| written(value, self.numbers)));
            let is_exact = self.numbers.minus() == Op::Sub
                || values
                    .iter()
                    .all(|it| it.is_zero() || !it.sides().0.is_zero());
            (is_exact && !terms.iter().any(|term| term.mentions_any(&own))).then_some(terms)
        };
        let factor = |turn: &Turn| {
            let (factor, rest) =
                polynomial(&turn.read(result)).divide(&Monomial::atom(result.clone()));
            rest.is_zero().then_some(factor)
        };
        let factors = || self.turns.iter().map(factor).collect::<Option<Vec<_>>>();
        (terms(self.changes(result)).map(|added| (Op::Add, added)))
            .or_else(|| Some((Op::Mul, terms(factors()?)?)))
    }

    /// The variables that start at 1 and scale all that is added.
    fn weights(&self, added: &[Term]) -> Vec<Term> {
        let scales = |weight: &Term| {
            (added.iter()).all(|it| {
                polynomial(it)
                    .divide(&Monomial::atom(weight.clone()))
                    .1
                    .is_zero()
            })
        };
        let names = self
            .moving
            .iter()
            .filter(|name| self.start[*name] == Term::one());
        names.map(Term::var).filter(scales).collect()
    }

    /// The term with each start value replaced by the variable that had it, apart from these. If
    /// `is_strict`, an argument that a function's recursion leaves alone stays.
    fn at_present(&self, term: &Term, excepted: &[Name], is_strict: bool) -> Term {
        let mut names = self.moving.clone();
        names.retain(|name| !excepted.contains(name) && self.nameable.contains(name));
        names.arrange_by(|name| !self.guards.iter().any(|guard| guard.mentions(name)));
        let holder = |value: &Term| {
            names
                .iter()
                .find(|name| self.start[*name] == *value)
                .map(Term::var)
        };
        let inside = |arg: &Term| self.at_present(arg, excepted, is_strict);
        match term.view() {
            _ if term.as_integer().is_none()
                && let Some(variable) = holder(term) =>
            {
                variable
            }
            // A numeral is an input only as an argument.
            (Head::Call(name), args) => {
                let arg = |(place, arg): (usize, &Term)| match is_strict
                    && !self.recurs_on(name, place)
                {
                    true => arg.clone(),
                    false => holder(arg).unwrap_or_else(|| inside(arg)),
                };
                term.with_args(args.iter().enumerate().map(arg).collect())
            }
            _ => term.map_args(inside),
        }
    }
}
