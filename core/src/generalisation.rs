//! Generalisation: what two terms have in common, with variables where they differ.

use crate::prelude::*;
use crate::term::{Head, Hint, Name, Substitution, Term};

/// The paper's triple (E″, θ, θ′): `term` under `left` is the first term, and under `right` the second.
#[derive(Clone, Debug)]
pub(crate) struct Generalisation {
    pub term: Term,
    /// The new variables, in order of first occurrence.
    pub variables: Vec<Name>,
    pub left: Substitution,
    pub right: Substitution,
}

/// What becomes of a difference that mentions a variable bound around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnderBinders {
    /// The whole binder is generalised.
    Widen,
    /// It becomes a function variable applied to the bound ones, so the substitutions give the
    /// terms back up to β-reduction.
    Abstract,
}

/// Names the variable for a pair of differing subterms.
pub(crate) type Fresh<'a> = &'a mut dyn FnMut(&Term, &Term) -> Name;

/// The paper's `left △ right`: equal pairs of differing subterms share one variable.
pub(crate) fn most_specific(
    left: &Term,
    right: &Term,
    binders: UnderBinders,
    fresh: Fresh,
) -> Generalisation {
    let mut named = Map::new();
    generalise(left, right, binders, &mut |left, right| {
        let pair = (left.clone(), right.clone());
        named
            .entry(pair)
            .or_insert_with(|| fresh(left, right))
            .clone()
    })
}

/// The paper's `left ⊓ right`: every difference gets a variable of its own.
pub(crate) fn generalise(
    left: &Term,
    right: &Term,
    binders: UnderBinders,
    fresh: Fresh,
) -> Generalisation {
    let mut result = Generalisation {
        term: left.clone(),
        variables: Vec::new(),
        left: Substitution::new(),
        right: Substitution::new(),
    };
    result.term = result.common(left, right, binders, fresh);
    result
}

impl Generalisation {
    fn common(&mut self, left: &Term, right: &Term, binders: UnderBinders, fresh: Fresh) -> Term {
        if left == right {
            return left.clone();
        }
        if same_root(left, right) && (binders == UnderBinders::Abstract || can_descend(left, right))
        {
            let pairs = left.args().iter().zip(right.args());
            let args = pairs.map(|(left, right)| self.common(left, right, binders, fresh));
            return left.with_args(args.collect());
        }
        let mut bound = Set::new();
        loose_indices(left, 0, &mut bound);
        loose_indices(right, 0, &mut bound);
        let (left, right) = (abstract_over(left, &bound), abstract_over(right, &bound));
        let name = fresh(&left, &right);
        if self.left.insert(name.clone(), left).is_none() {
            self.variables.push(name.clone());
        }
        self.right.insert(name.clone(), right);
        let arguments = bound
            .iter()
            .map(|&index| Term::new(Head::Bound(index), Vec::new()));
        arguments.fold(Term::var(&name), Term::apply)
    }
}

fn same_root(left: &Term, right: &Term) -> bool {
    left.head() == right.head() && left.args().len() == right.args().len()
}

/// Whether every difference below this common root is free of bound variables, or lies within a
/// part that is.
fn can_descend(left: &Term, right: &Term) -> bool {
    left.args().iter().zip(right.args()).all(|(left, right)| {
        let closed = !left.has_loose_variables() && !right.has_loose_variables();
        closed || left == right || (same_root(left, right) && can_descend(left, right))
    })
}

fn loose_indices(term: &Term, binders: u32, found: &mut Set<u32>) {
    if !term.has_loose_variables() {
        return;
    }
    if let Head::Bound(index) = term.head() {
        found.extend(index.checked_sub(binders));
    }
    for (position, arg) in term.args().iter().enumerate() {
        loose_indices(
            arg,
            binders + u32::from(term.head().binder(position).is_some()),
            found,
        );
    }
}

/// The closed function that gives `term` when applied to the bound variables, lowest index first.
fn abstract_over(term: &Term, bound: &Set<u32>) -> Term {
    let placeholder = |index: u32| Name::new(&format!("#bound{index}"));
    let count = bound.last().map_or(0, |last| last + 1);
    let opened = (0..count).fold(term.clone(), |body, index| {
        body.open(&Term::var(&placeholder(index)))
    });
    bound.iter().rev().fold(opened, |body, &index| {
        Term::new(
            Head::Lambda(Hint(Name::new("b"))),
            vec![body.close(&placeholder(index))],
        )
    })
}

/// The θ with `general`θ = `specific`, which may replace only the variables that `is_open` allows.
pub(crate) fn instance(
    general: &Term,
    specific: &Term,
    is_open: &dyn Fn(&Name) -> bool,
) -> Option<Substitution> {
    let mut theta = Substitution::new();
    let mut pending = vec![(general, specific)];
    while let Some((general, specific)) = pending.pop() {
        match general.as_var() {
            Some(name) if is_open(name) => {
                let value = theta
                    .entry(name.clone())
                    .or_insert_with(|| specific.clone());
                if value != specific || specific.has_loose_variables() {
                    return None;
                }
            }
            _ if same_root(general, specific) => {
                pending.extend(general.args().iter().zip(specific.args()));
            }
            _ => return None,
        }
    }
    Some(theta)
}

/// The one-to-one renaming of open variables that turns `from` into `to`.
pub(crate) fn renaming(
    from: &Term,
    to: &Term,
    is_open: &dyn Fn(&Name) -> bool,
) -> Option<Substitution> {
    if from.size() != to.size() {
        return None;
    }
    instance(to, from, is_open)?;
    instance(from, to, is_open)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::syntax::testing::term;
    use crate::term::Op;

    fn numbered() -> impl FnMut(&Term, &Term) -> Name {
        let mut count = 0;
        move |_, _| {
            count += 1;
            Name::new(&format!("g{count}"))
        }
    }

    fn common(left: &str, right: &str, binders: UnderBinders) -> Generalisation {
        most_specific(&term(left), &term(right), binders, &mut numbered())
    }

    #[test]
    fn equal_differences_share_a_variable_only_in_the_most_specific() {
        let (left, right) = (term("a + a"), term("b + b"));
        let plain = generalise(&left, &right, UnderBinders::Widen, &mut numbered());
        assert_eq!(plain.term, term("g1 + g2"));
        assert_eq!(
            common("a + a", "b + b", UnderBinders::Widen).term,
            term("g1 + g1")
        );
    }

    /// Few heads and few names, so that two terms often agree in part, under binders too.
    fn arbitrary(random: &mut Random, depth: u32) -> Term {
        let name = Name::from(*random.pick(&["a", "b"]));
        let choice = random.below(if depth == 0 { 2 } else { 8 });
        let mut part = || arbitrary(random, depth - 1);
        match choice {
            0 => Term::one(),
            1 => Term::var(&name),
            2 => Term::case(part(), part(), &name, &part()),
            3 => Term::apply(Term::lambda(&name, &part()), part()),
            _ => Term::binary(Op::Add, part(), part()),
        }
    }

    #[test]
    fn both_substitutions_give_the_terms_back() {
        let mut random = Random::new(3);
        for _ in 0..5000 {
            let (left, right) = (arbitrary(&mut random, 4), arbitrary(&mut random, 4));
            for method in [generalise, most_specific] {
                let common = method(&left, &right, UnderBinders::Widen, &mut numbered());
                assert_eq!(common.term.substitute(&common.left), left);
                assert_eq!(common.term.substitute(&common.right), right);
                assert!(common.left.values().all(|part| !part.has_loose_variables()));
            }
        }
    }

    #[test]
    fn no_bound_variable_escapes() {
        let (left, right) = ("EX i. i + x = 1", "EX i. i * x = 1");
        assert_eq!(
            common(left, right, UnderBinders::Widen).left[&"g1".into()],
            term(left)
        );
        let lifted = common(left, right, UnderBinders::Abstract);
        assert_eq!(lifted.left[&"g1".into()], term(r"\i. i + x"));
        assert_eq!(lifted.right[&"g1".into()], term(r"\i. i * x"));
        let inside = common("EX i. i = x", "EX i. i = x + 1", UnderBinders::Widen);
        assert_eq!(inside.term, term("EX i. i = g1"));
    }

    #[test]
    fn a_renaming_is_one_to_one_and_leaves_other_variables_alone() {
        let open = |name: &Name| name.as_str() != "x";
        assert!(renaming(&term("x + v"), &term("x + w"), &open).is_some());
        assert!(renaming(&term("x + v"), &term("x + x"), &open).is_none());
        assert!(renaming(&term("v + w"), &term("u + u"), &open).is_none());
    }
}
