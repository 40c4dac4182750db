//! Says whether a variant is bounded below and lowered, and shows a turn in which it is not.

use super::EndingSearch;
use super::limits::STEPS_TO_SHRINK;
use super::narration::tuple;
use super::shape::Shape;
use super::turns::{Turn, Turns, end_turns_with, value_of};
use crate::budget::Budget;
use crate::checker::{self, Thoroughness, assignments, claim, refute};
use crate::eval::{State, Value};
use crate::hoare::variant::{Assertions, Descent, at_turn_start, descending};
use crate::hoare::{Obligation, obligations};
use crate::prelude::*;
use crate::program::Assertion;
use crate::prover::{Answer, Effort, Technique};
use crate::report::{Breach, Fault, Judgement, Requirement, Status, Text, formula, text};
use crate::term::{Name, Term};

/// The judgement that a user should hear of first, if any is not proved.
pub(super) fn worst(judgements: &[Judgement]) -> Option<&Judgement> {
    let with = |status| judgements.iter().find(|it| it.status == status);
    with(Status::Broken).or_else(|| with(Status::Unknown))
}

impl EndingSearch<'_> {
    /// The bound and the descent of each variant, by loop index, in the present setting.
    pub(super) fn judge(&self, variants: &[Option<Vec<Term>>], budget: &Budget) -> Vec<Judgement> {
        let obligations = obligations(&self.remembering(), &self.invariants());
        let mut judgements = Vec::new();
        for (shape, variant) in self.shapes.iter().zip(variants) {
            let Some(variant) = variant else { continue };
            let turns = Turns::new(shape.each, &obligations, self.prover);
            for requirement in [Requirement::Bound, Requirement::Descent] {
                let share = budget.share(budget.left() / 2);
                judgements.push(self.judge_one(shape, variant, requirement, &turns, &share));
            }
        }
        judgements
    }

    /// Where a written variant fails in a real run, no invariant can help, so that is what to say.
    pub(super) fn blame_runs(&self, judgements: &mut [Judgement], budget: &Budget) {
        let written = self.written();
        for judgement in judgements
            .iter_mut()
            .filter(|it| it.status != Status::Proved)
        {
            let index = judgement.loop_index.unwrap_or_default() as usize;
            let (shape, Some(variant)) = (&self.shapes[index], &written[index]) else {
                continue;
            };
            let goal = goal(shape, variant, judgement.requirement);
            let mut tested = descending(self.program, &[], Assertions::Ignored);
            let test = Assertion::written(goal.clone(), judgement.span);
            end_turns_with(&mut tested, index, test);
            let share = budget.share(budget.left() / 2);
            let run = refute(&tested, self.prover, Thoroughness::Search, &share);
            let Some(run) = run.filter(|run| run.assertion().term == goal) else {
                continue;
            };
            let (after, at_start) = (run.state(), at_turn_start(shape.each));
            let value = |name: &Name| {
                let then = Term::var(name).substitute(&at_start);
                Some((name.clone(), after.get(then.as_var()?)?.clone()))
            };
            let before: State = after.keys().filter_map(value).collect();
            self.show_turn(judgement, variant, [&before, after], true, budget);
        }
    }

    fn judge_one(
        &self,
        shape: &Shape,
        variant: &[Term],
        requirement: Requirement,
        turns: &Turns,
        budget: &Budget,
    ) -> Judgement {
        let each = shape.each;
        let goal = goal(shape, variant, requirement);
        let posed = |way: &&Obligation| Obligation {
            goal: goal.substitute(&way.after),
            ..(*way).clone()
        };
        let posed = Vec::from_iter(turns.ways.iter().map(posed));
        let mut judgement = Judgement {
            requirement,
            loop_index: Some(each.index as u32),
            span: each.variant.as_ref().map_or(each.head, |it| it.span),
            claims: Vec::new(),
            status: Status::Proved,
            explanation: Text::new(),
            breach: None,
            posed: checker::posed(self.program, &self.invariants(), &Vec::from_iter(&posed)),
        };
        for claim in posed.iter().map(|way| claim(self.program, way)) {
            if !judgement.claims.contains(&claim) {
                judgement.claims.push(claim);
            }
        }
        let mut techniques: Option<Technique> = None;
        for (position, way) in posed.iter().enumerate() {
            let Obligation {
                hypotheses, goal, ..
            } = way;
            let share = budget.share(budget.left() / 2);
            match self.prover.prove(hypotheses, goal, Effort::Full, &share) {
                Answer::Valid(found) => {
                    techniques = techniques.into_iter().chain([found]).reduce(Technique::and);
                }
                Answer::Open => judgement.status = Status::Unknown,
                Answer::Invalid(model) => {
                    let names = Vec::from_iter(model.keys().cloned());
                    let share = budget.share(STEPS_TO_SHRINK);
                    let model = self.prover.shrink(hypotheses, goal, model, &names, &share);
                    let shown = shown(shape, variant)
                        .iter()
                        .map(Term::var)
                        .collect::<Vec<_>>();
                    let Turn { before, after, .. } = turns.turn(position, model, &shown, budget);
                    self.show_turn(&mut judgement, variant, [&before, &after], false, budget);
                    return judgement;
                }
            }
        }
        judgement.explanation = match (judgement.status, techniques) {
            (Status::Proved, None) => text!["No turn comes back to the loop's head."],
            (Status::Proved, Some(way)) => {
                text![format!("Proved for all states, by {}.", way.describe())]
            }
            _ => {
                let wish = match requirement {
                    Requirement::Bound => " is bounded below",
                    _ => " falls on every turn",
                };
                let opening = text!["The prover could neither show that "];
                [
                    opening,
                    tuple(variant),
                    text![wish, " nor find a turn against that."],
                ]
                .concat()
            }
        };
        judgement
    }

    /// Makes the judgement tell of a turn that breaks it.
    fn show_turn(
        &self,
        judgement: &mut Judgement,
        variant: &[Term],
        states: [&State; 2],
        is_real: bool,
        budget: &Budget,
    ) {
        let shape = &self.shapes[judgement.loop_index.unwrap_or_default() as usize];
        let value = |term: &Term, state: &State| value_of(term, state, self.prover, budget);
        let [before, after] = states.map(|state| {
            let pair = |name: &Name| Some((name.to_string(), state.get(name)?.to_string()));
            Vec::from_iter(shown(shape, variant).iter().filter_map(pair))
        });
        let [high, low] = states.map(|state| {
            let values = variant.iter().filter_map(|term| value(term, state));
            let values = Vec::from_iter(values.map(|value| value.to_string())).join(", ");
            if variant.len() > 1 {
                format!("({values})")
            } else {
                values
            }
        });
        let holds = |test: &&Term| value(test, states[0]) == Some(Value::Truth(true));
        let fails = |test: &Term| value(test, states[0]) == Some(Value::Truth(false));
        let mut open = shape
            .paths
            .iter()
            .filter(|path| !path.conditions.iter().any(fails));
        let path = open.next().filter(|_| shape.paths.len() > 1);
        let tests = path
            .into_iter()
            .flat_map(|path| &path.conditions)
            .filter(holds);
        let path = match Term::conjunction(tests.cloned()) {
            tests if tests.as_bool().is_some() => Text::new(),
            tests => text![", by the path on which ", &tests, ","],
        };
        let (fault, verdict) = match judgement.requirement {
            Requirement::Bound => (Fault::NotBounded, " is not bounded below: "),
            _ => (Fault::NotLowered, " is not lowered: "),
        };
        let (from, to) = (assignments(&before), assignments(&after));
        let (opening, closing) = match is_real {
            true => ("in a real run a turn goes", ""),
            false => (
                "the invariant and the guard allow a turn",
                " If no real run has such a turn, add an invariant that rules it out.",
            ),
        };
        let change = match (fault, high == low) {
            (Fault::NotBounded, _) if variant.len() == 1 => format!("begins at {high}"),
            (_, true) => format!("stays {high}"),
            _ => format!("goes from {high} to {low}"),
        };
        judgement.explanation = [
            text!["The variant "],
            tuple(variant),
            text![format!("{verdict}{opening} from {from}")],
            path,
            text![format!(" to {to}, and the variant {change}.{closing}")],
        ]
        .concat();
        judgement.status = Status::Broken;
        let is_blamed = |term: &&Term| value(term, states[0]) != value(term, states[1]);
        let component = variant.iter().find(is_blamed).or(variant.last());
        judgement.breach = component.map(|component| Breach {
            fault,
            state: before,
            after: Some(after),
            conjunct: formula(component),
        });
    }
}

fn goal(shape: &Shape, variant: &[Term], requirement: Requirement) -> Term {
    let descent = Descent::of(variant, &at_turn_start(shape.each));
    match requirement {
        Requirement::Bound => descent.is_bounded,
        _ => descent.is_lowered,
    }
}

/// The variables of the variant and of the loop's tests.
fn shown(shape: &Shape, variant: &[Term]) -> Vec<Name> {
    let terms = [&shape.each.guard].into_iter().chain(variant);
    let terms = terms.chain(&shape.guards).chain(&shape.tests);
    let others = shape
        .changing
        .iter()
        .filter(|it| shape.variables.contains(it));
    distinct(terms.flat_map(Term::free_variables).chain(others.cloned()))
}
