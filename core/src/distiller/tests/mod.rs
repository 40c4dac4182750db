//! What the distiller makes of chosen programs.

pub(crate) mod generator;
mod properties;

use super::counting::count;
use super::*;
use crate::eval::{self, State};
use crate::notation::{ascii, ascii_with};
use crate::prelude::*;
use crate::report::ProcessKind;
use crate::syntax::testing::expression;
use crate::term::{Name, Op};

const QUADRATIC: &str = "n x WHERE n a = CASE a OF Zero -> 0 | Succ u -> n u + 1";
const EXPONENTIAL: &str = "p x WHERE p a = CASE a OF Zero -> 0 | Succ u -> Succ (p (p u))";

fn distilled(source: &str, level: Level) -> (Residual, Process) {
    let (read, budget) = (expression(source), Budget::new(5_000_000));
    let rules = Rules::new(read.definitions.iter(), &budget);
    let distillation = distil(&read.term, &rules, level, false, &budget).unwrap();
    assert_eq!(distillation.level, level);
    (
        distillation.program(&rules, &read.definitions, &budget),
        distillation.process,
    )
}

fn printed(source: &str, level: Level) -> String {
    let (program, _) = distilled(source, level);
    ascii_with(&program.term, &program.definitions)
}

/// The reductions that the source, level 1 and level 2 take for each value of `x`, which is also
/// the value of the program.
fn reductions(source: &str, sizes: [u64; 3]) -> [[u64; 3]; 3] {
    let texts = [
        source.into(),
        printed(source, Level::One),
        printed(source, Level::Two),
    ];
    texts.map(|text| {
        let read = expression(&text);
        let counts = sizes.map(|size| {
            let closed = read.term.assign(&Name::new("x"), &Term::num(size));
            let (value, reductions) = count(&closed, &read.definitions, 1_000_000).unwrap();
            assert_eq!(value, Term::num(size));
            reductions
        });
        std::println!("{counts:?} at {sizes:?}: {text}");
        counts
    })
}

#[test]
fn only_level_two_makes_a_quadratic_function_linear() {
    let by_condition = "n x WHERE n a = IF a = 0 THEN 0 ELSE n (a - 1) + 1";
    for source in [QUADRATIC, by_condition] {
        let [source, one, two] = reductions(source, [10, 20, 40]);
        assert!(source[2] > 3 * source[1] && one[2] > 3 * one[1]);
        assert_eq!(two[2] - two[1], 2 * (two[1] - two[0]));
    }
}

#[test]
fn only_level_two_makes_an_exponential_function_linear() {
    let [source, one, two] = reductions(EXPONENTIAL, [4, 8, 12]);
    assert!(source[2] > 15 * source[1] && one[2] > 15 * one[1]);
    assert_eq!(two[2] - two[1], two[1] - two[0]);
}

#[test]
fn operators_are_read_back() {
    for level in [Level::One, Level::Two] {
        assert_eq!(printed("(x + y) + z", level), "x + (y + z)");
        let conjunction = distilled(r"(p /\ q) /\ r", level).0.term;
        assert_eq!(conjunction.args()[0].to_string(), "p");
        for plain in [
            "x * y", "x ^ y", "x - y", "x / y", "x % y", "x > y", "x <= y", "x <> y",
        ] {
            assert_eq!(printed(plain, level), plain);
        }
    }
    let own = "m x y WHERE m a b = IF a = 0 THEN 0 ELSE b + m (a - 1) b";
    assert_eq!(printed(own, Level::One), "x * y");
}

#[test]
fn functions_as_values_are_driven_away() {
    let source = r"twice (\a. Succ a) x WHERE twice f a = f (f a)";
    assert_eq!(
        distilled(source, Level::One).0.term,
        expression("Succ (Succ x)").term
    );
}

#[test]
fn generalising_leaks_no_variable() {
    let product = "m x y WHERE m a b = CASE a OF Zero -> 0 | Succ u -> m u b + b";
    for source in ["(y * k) * k", product] {
        let mut tally = properties::Tally::default();
        properties::check_residuals(&expression(source), true, &mut tally);
        assert!(tally.agreed >= 16 && tally.too_slow == 0);
    }
}

#[test]
fn a_function_made_on_the_way_keeps_its_definition() {
    let stalling = "k v h = CASE v OF Zero -> 0 | Succ p -> k h h";
    for source in [
        format!(
            "g y (k x 0) 0 WHERE g v x c = CASE v OF Zero -> 0 | Succ p -> Succ (g p (x - v) (Succ c)); {stalling}"
        ),
        format!(
            "g y (k x 0) WHERE g v x = CASE v OF Zero -> 0 | Succ p -> g p (v - x); {stalling}"
        ),
        "g y 0 (g y 0 0) = 0 WHERE g x v y = CASE x OF Zero -> v
           | Succ p -> g (g p 0 0) (Succ x) (CASE y OF Zero -> 0 | Succ x -> 0)"
            .into(),
    ] {
        let (program, _) = distilled(&source, Level::Two);
        let mut tally = properties::Tally::default();
        properties::check(
            &expression(&source),
            &program.term,
            &program.definitions,
            &mut tally,
        );
        assert!(tally.agreed > 0 && tally.too_slow == 0, "{source}");
    }
}

#[test]
fn a_function_that_need_not_end_is_still_distilled() {
    let (program, _) = distilled(
        "f x WHERE f a = CASE a OF Zero -> 7 | Succ u -> f (Succ a)",
        Level::Two,
    );
    let run = |x: u8| {
        let closed = program.term.assign(&Name::new("x"), &Term::num(x));
        count(&closed, &program.definitions, 200).map(|(value, _)| value)
    };
    assert_eq!((run(0), run(1)), (Some(Term::num(7u8)), None));
}

#[test]
fn large_numerals_are_not_counted_out() {
    assert_eq!(printed("x < 100000", Level::Two), "x < 100000");
    assert_eq!(
        printed(
            "f 20 WHERE f a = IF a = 0 THEN 1 ELSE a * f (a - 1)",
            Level::Two
        ),
        "2432902008176640000"
    );
}

#[test]
fn the_tree_shows_whistle_generalisation_and_fold() {
    let tree = distilled(QUADRATIC, Level::Two).1.tree();
    for kind in [ProcessKind::Whistle, ProcessKind::Fold] {
        let mut nodes = (0..)
            .zip(&tree.nodes)
            .filter(|(_, node)| node.kind == kind)
            .peekable();
        assert!(nodes.peek().is_some());
        assert!(nodes.all(|(place, node)| node.back.is_some_and(|back| back < place)));
    }
    assert!(
        tree.nodes
            .iter()
            .any(|node| node.kind == ProcessKind::Generalise)
    );
}

#[test]
fn the_prelude_agrees_with_the_evaluator() {
    use Op::*;
    let (none, budget) = (Definitions::default(), Budget::new(1_000_000));
    let numbers = || (0..5u8).map(Term::num).collect::<Vec<_>>();
    for op in [
        Add, Monus, Mul, Div, Mod, Pow, Eq, Ne, Lt, Le, Gt, Ge, And, Or, Implies, Iff,
    ] {
        let values = if op.is_connective() {
            [false, true].map(Term::truth).into()
        } else {
            numbers()
        };
        for (left, right) in values
            .iter()
            .flat_map(|a| values.iter().map(move |b| (a, b)))
        {
            let term = Term::binary(op, left.clone(), right.clone());
            let expected = match op.is_arithmetic() {
                true => eval::number(&term, &State::new(), &none, &budget).map(Term::integer),
                false => eval::truth(&term, &State::new(), &none, &budget).map(Term::truth),
            };
            assert_eq!(
                count(&term, &none, 100_000).map(|run| run.0),
                expected.ok(),
                "{term}"
            );
        }
    }
}

/// `/` and `%` descend by the law `SubDescends`, which is proved without them.
#[test]
fn the_other_operators_descend_structurally() {
    use Op::*;
    let rules = Rules::prelude();
    let name = |op| Name::new(&format!("{op:?}"));
    fn as_calls(term: &Term, name: &dyn Fn(Op) -> Name) -> Term {
        let term = term.map_args(|arg| as_calls(arg, name));
        term.as_binary().map_or(term.clone(), |(op, ..)| {
            Term::call(&name(op), term.args().to_vec())
        })
    }
    let ends = |op| {
        let mut definition = (**rules.get(&crate::term::Head::Op(op)).unwrap()).clone();
        (definition.name, definition.body) = (name(op), as_calls(&definition.body, &name));
        descends(
            &[definition].into_iter().collect(),
            &|_| true,
            &Budget::new(100_000),
        )
        .unwrap()
    };
    assert!(
        [Add, Monus, Mul, Pow, Eq, Ne, Lt, Le, Gt, Ge]
            .into_iter()
            .all(ends)
    );
    assert!(!ends(Div));
}

#[test]
fn the_simplifier_is_given_terms_without_new_functions() {
    let simplified = |source: &str| {
        let definitions = "double a = CASE a OF Zero -> Zero | Succ p -> Succ (Succ (double p));
                           add a b = CASE a OF Zero -> b | Succ p -> Succ (add p b);
                           fact a = IF a = 0 THEN 1 ELSE a * fact (a - 1)";
        let read = expression(&format!("{source} WHERE {definitions}"));
        simplify(
            &read.term,
            &Rules::prelude(),
            &read.definitions,
            &Budget::new(1_000_000),
        )
        .map(|term| ascii(&term))
    };
    assert_eq!(
        simplified("double (Succ x)").as_deref(),
        Some("double x + 2")
    );
    assert_eq!(
        simplified("fact (k + 1)").as_deref(),
        Some("(k + 1) * fact k")
    );
    assert_eq!(simplified(r"(\a. a * 2) x").as_deref(), Some("x * 2"));
    assert_eq!(
        simplified("add (add x y) z").as_deref(),
        Some("x + (y + z)")
    );
    assert_eq!(simplified("fact k"), None);
    assert_eq!(simplified("double (x + y)"), None);
}
