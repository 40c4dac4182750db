//! Two parameters may be one array. Each way for that to be so is a program of its own.

use super::tree::{Read, Word, problem};
use super::{Document, Plan, Text, Unit, lower};
use crate::prelude::*;
use crate::term::{Name, Sort, Term};

/// Five arrays can be grouped in 52 ways.
const MOST_ARRAYS: usize = 4;

/// The unit, in which all arrays differ, and then the other cases that its precondition allows.
pub(super) fn cases(text: &Text, unit: Unit) -> Read<Vec<Unit>> {
    let (sharing, function) = (unit.sharing.clone(), unit.plan.function);
    let is_written = |position: usize| sharing[position].is_some_and(|(_, is_written)| is_written);
    let mut units = vec![unit];
    if !(0..sharing.len()).any(is_written) {
        return Ok(units);
    }
    if sharing.iter().flatten().count() > MOST_ARRAYS {
        let message = format!(
            "This changes one of more than {MOST_ARRAYS} arrays that may be the same, which is the limit."
        );
        return Err(problem(text.file.functions[function].place, message));
    }
    let mut groupings = vec![Vec::new()];
    for (position, own) in sharing.iter().enumerate() {
        let may_join = |first: usize| {
            own.zip(sharing[first])
                .is_some_and(|(own, other)| own.0 == other.0)
        };
        for grouping in core::mem::take(&mut groupings) {
            let firsts = (0..=position)
                .filter(|&first| first == position || grouping[first] == first && may_join(first));
            groupings.extend(firsts.map(|first| [&grouping[..], &[first]].concat()));
        }
    }
    for aliases in groupings {
        // Arrays that are only read behave the same whether or not they are one.
        let matters = |first: usize| {
            (0..aliases.len()).any(|member| aliases[member] == first && is_written(member))
        };
        let joined: Vec<usize> = (0..aliases.len())
            .filter(|&member| aliases[member] != member)
            .collect();
        if !joined.is_empty() && joined.iter().all(|member| matters(aliases[*member])) {
            let case = lower::unit(
                text,
                &Plan {
                    function,
                    aliases,
                    ..Plan::default()
                },
            )?;
            let is_excluded = case
                .program
                .precondition
                .term
                .conjuncts()
                .contains(&Term::truth(false));
            units.extend((!is_excluded).then_some(case));
        }
    }
    Ok(units)
}

/// Each parameter that is the same array as an earlier one, after that one.
pub(super) fn pairs<'t>(text: &'t Text, plan: &Plan) -> Vec<[&'t Word; 2]> {
    let parameters = &text.file.functions[plan.function].parameters;
    let joined = plan
        .aliases
        .iter()
        .enumerate()
        .filter(|(member, first)| member != *first);
    joined
        .map(|(member, first)| [&parameters[*first].word, &parameters[member].word])
        .collect()
}

impl Document {
    /// What an invariant of the case with different arrays says in this case.
    pub fn in_case(&self, case: &Unit, invariant: &Term) -> Term {
        let pairs = pairs(&self.text, &case.plan);
        let renamed = |name: &Name| {
            pairs
                .iter()
                .find(|[_, second]| ***second == *name.as_str())
                .map(|[first, _]| name.respelt(first))
        };
        invariant.replace(|part| {
            let name = part.as_var()?;
            let renamed = name
                .as_old()
                .map_or_else(|| renamed(name), |name| Some(renamed(&name)?.old()))?;
            Some(Term::var(&renamed))
        })
    }

    /// The test that tells this case from the function's others, as a term that only prints.
    pub(super) fn test_of_case(&self, case: &Unit) -> Term {
        let all = self
            .units
            .iter()
            .filter(|other| other.is_of_same_function(case));
        let all = distinct(all.flat_map(|other| pairs(&self.text, &other.plan)));
        let parameters = &self.text.file.functions[case.plan.function].parameters;
        let group = |word: &Word| {
            parameters
                .iter()
                .position(|it| it.word == *word)
                .map(|at| case.plan.aliases.get(at).copied().unwrap_or(at))
        };
        let sign = if self.language() == crate::report::Language::Python {
            "is"
        } else {
            "=="
        };
        Term::conjunction(all.into_iter().map(|[first, second]| {
            let same = Term::var(&Name::of(&format!("({first} {sign} {second})"), Sort::Bool));
            if group(first) == group(second) {
                same
            } else {
                same.negated()
            }
        }))
    }
}
