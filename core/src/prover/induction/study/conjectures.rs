//! What might be true of a recursive function.

use super::closed_form::Values;
use crate::budget::Budget;
use crate::distiller::{one_less, scrutinee};
use crate::eval::{State, Value};
use crate::prelude::*;
use crate::prover::Prover;
use crate::prover::induction::samples;
use crate::prover::induction::schemes::plus;
use crate::prover::induction::sequent::{Sequent, calls, implication, numbers};
use crate::term::{Definition, Head, Name, Op, Sort, Substitution, Term};

/// A function under study, as a call on its parameters.
pub(super) struct Subject<'a> {
    pub call: Term,
    prover: &'a Prover,
    is_predicate: bool,
    /// The parameters that are numbers.
    variables: Vec<Term>,
    numerals: Vec<Term>,
    /// Small states in which the call could be evaluated.
    states: Vec<State>,
    budget: &'a Budget<'a>,
}

#[derive(Clone)]
pub(super) struct Conjecture {
    pub statement: Term,
    /// The calls whose presence makes it worth using.
    pub subjects: Vec<Term>,
}

impl<'a> Subject<'a> {
    /// Functions that call each other get the same parameters, so that one induction serves all.
    pub fn of_group(
        prover: &'a Prover,
        group: &[Name],
        budget: &'a Budget<'a>,
    ) -> Vec<Subject<'a>> {
        let definitions: Vec<_> = group
            .iter()
            .filter_map(|name| prover.definitions().get(name))
            .collect();
        let longest = definitions
            .iter()
            .map(|it| &it.parameters)
            .max_by_key(|it| it.len());
        let subject =
            |it: &&Definition| Subject::new(prover, it, &longest?[..it.parameters.len()], budget);
        definitions.iter().filter_map(subject).collect()
    }

    fn new(
        prover: &'a Prover,
        definition: &Definition,
        parameters: &[Name],
        budget: &'a Budget<'a>,
    ) -> Option<Self> {
        // A function over the integers is studied on the naturals, where its recursion mostly runs.
        let natural = |name: &Name| match name.sort() {
            Sort::Int => name.with_sort(Sort::Nat),
            _ => name.clone(),
        };
        let parameters = &Vec::from_iter(parameters.iter().map(natural));
        let own = definition.parameters.iter().map(natural);
        let fits =
            |(own, shared): (Name, &Name)| own.sort() == shared.sort() && !own.sort().is_array();
        if definition.name.sort().is_array() || !own.zip(parameters).all(fits) {
            return None;
        }
        let definitions = prover.definitions();
        let call = Term::call(&definition.name, parameters.iter().map(Term::var).collect());
        let variables = numbers(&call);
        let takes_function =
            |part: &Term| *part.head() == Head::Apply && part.args()[0].as_var().is_some();
        if parameters.len() > 5 || variables.is_empty() || definition.body.contains(takes_function)
        {
            return None;
        }
        let share = budget.share(budget.left() / 8);
        let has_value = |state: &State| match definition.is_predicate {
            true => samples::holds(&call, state, definitions, &share).is_some(),
            false => samples::value(&call, state, definitions, &share).is_some(),
        };
        let mut states: Vec<State> = samples::states(parameters, 75).filter(has_value).collect();
        if states.len() < 8 {
            return None;
        }
        let mut numerals = Set::new();
        definition
            .body
            .visit(|part| numerals.extend(part.as_num().filter(|it| **it > 1u8.into())));
        // A function of decimal digits looks like the identity on the smallest numbers.
        if let Some(&largest) = numerals.last() {
            let scaled = |state: &State| {
                state
                    .iter()
                    .map(|(name, value)| {
                        (
                            name.clone(),
                            Value::from_number(name.sort(), value.to_number() * largest + 1u8),
                        )
                    })
                    .collect()
            };
            let larger: Vec<State> = states
                .iter()
                .rev()
                .step_by(3)
                .take(6)
                .map(scaled)
                .filter(has_value)
                .collect();
            states.extend(larger.into_iter().filter(|_| *largest > 3u8.into()));
        }
        Some(Subject {
            call,
            prover,
            is_predicate: definition.is_predicate,
            variables,
            numerals: numerals
                .into_iter()
                .take(3)
                .map(|it| Term::num(it.clone()))
                .collect(),
            states,
            budget,
        })
    }

    /// A guess at what the call equals: always, or else on some simple condition.
    pub fn definition(&self, relatives: &[Name]) -> Option<Term> {
        let relatives = self.relatives(relatives);
        let mut conditions = vec![Term::truth(true)];
        for variable in self.variables.iter().rev() {
            conditions.push(Term::binary(Op::Gt, variable.clone(), Term::zero()));
            let others = self.variables.iter().filter(|other| *other != variable);
            let below = |other: &Term| {
                [Op::Le, Op::Lt].map(|op| Term::binary(op, other.clone(), variable.clone()))
            };
            conditions.extend(others.flat_map(below));
        }
        let share = self.budget.share(self.budget.left() / 4);
        conditions
            .iter()
            .enumerate()
            .find_map(|(place, condition)| {
                let values = self.values(condition, &share);
                let relatives = if place == 0 {
                    relatives.as_slice()
                } else {
                    &[]
                };
                let guess = match self.is_predicate {
                    true => values.equivalence(relatives),
                    false => values.equation(relatives),
                };
                Some(implication(&condition.conjuncts(), &guess?))
            })
    }

    /// Other things that may hold. Of each list, the first that can be proved is enough.
    pub fn properties(&self) -> Vec<Vec<Conjecture>> {
        if self.is_predicate {
            return Vec::new();
        }
        let call = &self.call;
        let about = |statement| Conjecture {
            statement,
            subjects: vec![call.clone()],
        };
        let compare = |op, other: &Term| Term::binary(op, call.clone(), other.clone());
        let is_positive = |term: &Term| Term::binary(Op::Gt, term.clone(), Term::zero());
        let when = |condition, goal| about(Term::binary(Op::Implies, condition, goal));
        let any_positive = Term::disjunction(self.variables.iter().map(is_positive));
        let conditions = [any_positive]
            .into_iter()
            .chain(self.variables.iter().map(is_positive));
        let mut positivity = vec![about(is_positive(call))];
        positivity.extend(conditions.map(|condition| when(condition, is_positive(call))));
        let mut lists = vec![positivity];
        if call.sort() == Sort::Int {
            lists.insert(0, vec![about(compare(Op::Ge, &Term::zero()))]);
        }
        for variable in &self.variables {
            let at_most = compare(Op::Le, variable);
            let bounds = [
                compare(Op::Gt, variable),
                compare(Op::Ge, variable),
                at_most,
            ];
            lists.push(bounds.map(about).into());
        }
        match call.args() {
            [only] => lists.push(vec![self.monotonicity(only)]),
            [first, second] if self.variables.len() == 2 => {
                lists.extend(
                    self.like_a_divisor(first, second)
                        .into_iter()
                        .map(|it| vec![it]),
                );
            }
            _ => {}
        }
        lists
    }

    /// The same, with integers again for the parameters that the definition never tests.
    pub fn widened(&self, conjecture: &Conjecture) -> Option<Conjecture> {
        let Head::Call(function) = self.call.head() else {
            return None;
        };
        let definition = self.prover.definitions().get(function)?;
        let mut tested = Set::new();
        definition.body.visit(|part| {
            tested.extend(scrutinee(part).into_iter().flat_map(Term::free_variables));
        });
        let carried = (definition.parameters.iter().zip(self.call.args()))
            .filter(|(own, _)| own.sort() == Sort::Int && !tested.contains(own))
            .filter_map(|(_, variable)| variable.as_var());
        let theta: Substitution = carried
            .map(|name| (name.clone(), Term::var(&name.with_sort(Sort::Int))))
            .collect();
        (!theta.is_empty()).then(|| Conjecture {
            statement: conjecture.statement.substitute(&theta),
            subjects: Vec::from_iter(conjecture.subjects.iter().map(|it| it.substitute(&theta))),
        })
    }

    pub fn bears_out(&self, conjecture: &Conjecture) -> bool {
        let statement = Sequent::of(&conjecture.statement)
            .without_equations()
            .statement();
        let definitions = self.prover.definitions();
        samples::refute(&statement, definitions, self.budget).is_none()
    }

    fn monotonicity(&self, variable: &Term) -> Conjecture {
        let other = self.spare("y");
        let later = self.call.with_args(vec![other.clone()]);
        let ordered = |low: &Term, high: &Term| Term::binary(Op::Le, low.clone(), high.clone());
        Conjecture {
            statement: implication(&[ordered(variable, &other)], &ordered(&self.call, &later)),
            subjects: vec![self.call.clone(), later],
        }
    }

    /// For a function that counts up to a limit: one more for the limit is one more step at the
    /// end. Induction on the limit needs this, as the definition only takes steps at the start.
    pub fn last_steps(&self) -> Option<Vec<Conjecture>> {
        let Head::Call(name) = self.call.head() else {
            return None;
        };
        let definition = self.prover.definitions().get(name)?;
        let body = definition.unfold(self.call.args());
        let next = calls(&body)
            .into_iter()
            .find(|it| it.head() == self.call.head())?;
        let changes = || self.call.args().iter().zip(next.args());
        let (counter, _) = changes().find(|(old, new)| one_less(new).as_ref() == Some(*old))?;
        let is_compared = |limit: &Term| {
            body.contains(|part| {
                part.args().len() == 2
                    && part.args().contains(limit)
                    && part.args().contains(counter)
                    && part.as_binary().is_some_and(|(op, ..)| op.is_relation())
            })
        };
        let (limit, _) = changes().find(|(old, new)| old == new && is_compared(old))?;
        let accumulator = changes().find(|(old, new)| old != new && *old != counter);
        let with = |pairs: &[(&Term, &Term)]| {
            self.call.map_args(|arg| {
                pairs
                    .iter()
                    .find(|it| it.0 == arg)
                    .map_or(arg, |it| it.1)
                    .clone()
            })
        };
        let further = self.spare("k");
        let longer = with(&[(limit, &further)]);
        let mut conjectures = Vec::new();
        // The last step starts at the old limit, or past it if the limit is included.
        for start in [limit, &further] {
            let last = [(counter, start), (limit, &further)];
            let totals = match accumulator {
                Some((sum, _)) => vec![with(&[last[0], last[1], (sum, &self.call)])],
                None => [Op::Add, Op::Mul]
                    .map(|op| Term::binary(op, self.call.clone(), with(&last)))
                    .into(),
            };
            let premises = [
                Term::binary(Op::Eq, further.clone(), plus(limit, 1)),
                Term::binary(Op::Le, counter.clone(), start.clone()),
            ];
            conjectures.extend(totals.into_iter().map(|total| Conjecture {
                statement: implication(&premises, &Term::binary(Op::Eq, longer.clone(), total)),
                subjects: vec![self.call.clone(), longer.clone()],
            }));
        }
        Some(conjectures)
    }

    /// What holds of a greatest common divisor, however it is defined.
    fn like_a_divisor(&self, first: &Term, second: &Term) -> Vec<Conjecture> {
        let call = &self.call;
        let at = |left: &Term, right: &Term| call.with_args(vec![left.clone(), right.clone()]);
        let equal = |left: &Term, right: &Term| Term::binary(Op::Eq, left.clone(), right.clone());
        let divides = |whole: &Term| {
            equal(
                &Term::binary(Op::Mod, whole.clone(), call.clone()),
                &Term::zero(),
            )
        };
        let statements = [
            equal(call, &at(second, first)),
            Term::binary(Op::And, divides(first), divides(second)),
        ];
        let about = |statement| Conjecture {
            statement,
            subjects: vec![call.clone()],
        };
        let rest = self.spare("r");
        let subtracting = |whole: &Term, part: &Term, smaller: Term| Conjecture {
            statement: implication(
                &[equal(
                    whole,
                    &Term::binary(Op::Add, rest.clone(), part.clone()),
                )],
                &equal(call, &smaller),
            ),
            subjects: vec![call.clone(), smaller],
        };
        let steps = [
            subtracting(first, second, at(&rest, second)),
            subtracting(second, first, at(first, &rest)),
        ];
        statements.map(about).into_iter().chain(steps).collect()
    }

    /// Families of calls that the function may be a combination of: other functions at its
    /// parameters, and itself with its accumulators at their neutral values.
    fn relatives(&self, functions: &[Name]) -> Vec<Vec<Term>> {
        let mut families = Vec::new();
        for definition in functions
            .iter()
            .filter_map(|name| self.prover.definitions().get(name))
        {
            let at = |args: &[&Term]| {
                Term::call(&definition.name, args.iter().copied().cloned().collect())
            };
            let is_numeric = definition.parameters.iter().all(|it| it.sort().is_number());
            if definition.is_predicate != self.is_predicate || !is_numeric {
                continue;
            }
            for first in &self.variables {
                let others = self.variables.iter().filter(|second| *second != first);
                match definition.parameters.len() {
                    1 => families.extend([
                        vec![at(&[first])],
                        vec![at(&[first]), at(&[&plus(first, 1)])],
                    ]),
                    2 => families.extend(others.map(|second| vec![at(&[first, second])])),
                    _ => {}
                }
            }
        }
        let fixed = |call: &Term, variable: &Term, value: u8| {
            call.replace(|part| (part == variable).then(|| Term::num(value)))
        };
        if let [.., earlier, last] = self.variables.as_slice() {
            for variable in self.variables.iter().rev() {
                families.extend([0, 1].map(|value| vec![fixed(&self.call, variable, value)]));
            }
            let both =
                |values: [u8; 2]| fixed(&fixed(&self.call, earlier, values[0]), last, values[1]);
            families.extend((self.variables.len() > 2).then(|| vec![both([0, 1]), both([1, 0])]));
        }
        families
    }

    fn values<'b>(&'b self, condition: &Term, budget: &'b Budget<'b>) -> Values<'b> {
        let definitions = self.prover.definitions();
        let meets =
            |state: &&State| samples::holds(condition, state, definitions, budget) == Some(true);
        Values {
            call: &self.call,
            variables: self.variables.clone(),
            numerals: self.numerals.clone(),
            states: self.states.iter().filter(meets).cloned().collect(),
            definitions,
            budget,
        }
    }

    fn spare(&self, name: &str) -> Term {
        Term::var(&Name::new(name).variant(|name| self.call.mentions(name)))
    }
}
