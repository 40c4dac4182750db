//! What the distiller may unfold: the prelude's operators and the user's functions alike.

use super::focus::{Focus, Sort, focus};
use super::reduce::{Operators, Reducer};
use crate::budget::Budget;
use crate::prelude::*;
use crate::syntax;
use crate::term::{Definition, Head, Name, Op, Term};

/// The operators, each with the name of its definition in the prelude.
const OPERATORS: [(Head, &str); 17] = [
    (Head::Op(Op::Add), "plus"),
    (Head::Op(Op::Monus), "minus"),
    (Head::Op(Op::Mul), "times"),
    (Head::Op(Op::Pow), "power"),
    (Head::Op(Op::Div), "quotient"),
    (Head::Op(Op::Mod), "remainder"),
    (Head::Op(Op::Eq), "equal"),
    (Head::Op(Op::Ne), "unequal"),
    (Head::Op(Op::Lt), "less"),
    (Head::Op(Op::Le), "atMost"),
    (Head::Op(Op::Gt), "greater"),
    (Head::Op(Op::Ge), "atLeast"),
    (Head::Not, "negation"),
    (Head::Op(Op::And), "conjunction"),
    (Head::Op(Op::Or), "disjunction"),
    (Head::Op(Op::Implies), "implication"),
    (Head::Op(Op::Iff), "equivalence"),
];

/// The most `CASE`s that may stand for the comparisons on one path through a definition.
const MOST_SPLITS: u32 = 4;

/// What it costs to set up a set of rules.
const SETTING_UP_STEPS: u64 = 3_000;

/// The definition behind each head that can be unfolded.
#[derive(Clone)]
pub(crate) struct Rules(Map<Head, Rc<Definition>>);

impl Rules {
    /// The operators alone.
    pub fn prelude() -> Rules {
        let reading = syntax::read_expression(include_str!("prelude.imp"));
        let definitions = reading.value.expect("the prelude reads").definitions;
        let rules = OPERATORS.into_iter().filter_map(|(head, name)| {
            let definition = definitions.iter().find(|each| each.name.as_str() == name)?;
            Some((head, Rc::new(definition.clone())))
        });
        Rules(rules.collect())
    }

    /// One definition alone, so that every other operator and function stays as it is written.
    pub(super) fn only(head: Head, definition: &Definition) -> Rules {
        Rules(Map::from_iter([(head, Rc::new(definition.clone()))]))
    }

    /// The operators and these functions.
    pub fn new<'a>(
        definitions: impl IntoIterator<Item = &'a Definition>,
        budget: &Budget,
    ) -> Rules {
        Rules::prelude().with(&Vec::from_iter(definitions), budget)
    }

    /// Adds the functions, with tests such as `a = 0` turned into `CASE`s, so that both ways of
    /// writing a recursion are driven alike.
    pub fn with(&self, definitions: &[&Definition], budget: &Budget) -> Rules {
        let mut rules = self.clone();
        // What is not paid for stays as it was written, which means the same.
        budget.spend(SETTING_UP_STEPS).ok();
        let budget = budget.share(100_000);
        let mut reducer = Reducer::new(rules.clone(), Operators::Kept, &budget);
        for &definition in definitions {
            let body = by_cases(&definition.body, MOST_SPLITS, &mut reducer);
            rules.insert(Definition {
                body: body.unwrap_or_else(|| definition.body.clone()),
                ..definition.clone()
            });
        }
        rules
    }

    pub fn insert(&mut self, definition: Definition) {
        (self.0).insert(Head::Call(definition.name.clone()), Rc::new(definition));
    }

    pub fn get(&self, head: &Head) -> Option<&Rc<Definition>> {
        self.0.get(head)
    }

    /// The names of the functions that are not operators.
    pub fn functions(&self) -> impl Iterator<Item = &Name> {
        self.0.keys().filter_map(|head| match head {
            Head::Call(name) => Some(name),
            _ => None,
        })
    }
}

/// The body with its leading comparisons of a variable and a small numeral decided by cases.
fn by_cases(body: &Term, splits: u32, reducer: &mut Reducer) -> Option<Term> {
    let (Head::If, [condition, ..]) = body.view() else {
        return Some(body.clone());
    };
    let Some(variable) = compared_with_numeral(condition, splits, reducer.rules()) else {
        return Some(body.clone());
    };
    let subject = Term::var(&variable);
    let mut branch = |pattern: Term| {
        let refined = reducer.normalise(&body.assign(&variable, &pattern)).ok()?;
        by_cases(&refined, splits - 1, reducer)
    };
    let zero = branch(Term::zero())?;
    let successor = branch(Term::succ(subject.clone()))?;
    Some(Term::case(subject, zero, &variable, &successor))
}

/// The variable that the condition first compares with a numeral below `limit`.
fn compared_with_numeral(condition: &Term, limit: u32, rules: &Rules) -> Option<Name> {
    let is_small = |term: &Term| term.as_num().is_some_and(|value| *value < limit.into());
    match condition.view() {
        (Head::Op(op), [left, right])
            if op.is_relation() && (is_small(left) || is_small(right)) =>
        {
            let is_plain = left.as_var().or(right.as_var()).is_some();
            match focus(condition, rules) {
                Focus::Inspect(subject, Sort::Natural) if is_plain => subject.as_var().cloned(),
                _ => None,
            }
        }
        (Head::Op(Op::And | Op::Or) | Head::Not, [first, ..]) => {
            compared_with_numeral(first, limit, rules)
        }
        _ => None,
    }
}
