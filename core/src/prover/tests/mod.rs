mod arrays;
mod integers;

use super::*;
use crate::eval::{self, Value};
use crate::syntax::read_theorem;
use crate::syntax::testing::{expression, program, term};

const GCD: &str = "WHERE gcd a b = IF b = 0 THEN a ELSE gcd b (a % b)";
const STEPS: u64 = 1_000_000;

fn answer(source: &str, effort: Effort) -> Answer {
    let read = read_theorem(source).value.expect(source);
    let budget = Budget::new(STEPS);
    let answer = Prover::new(&read.definitions).prove(&[], &read.term, effort, &budget);
    if let Answer::Invalid(state) = &answer {
        let value = eval::truth(&read.term, state, &read.definitions, &Budget::new(STEPS));
        assert_eq!(value, Ok(false), "{source} in {state:?}");
    }
    answer
}

#[track_caller]
fn assert_valid(effort: Effort, statements: &str) {
    let mut missed = Vec::from_iter(statements.trim().lines());
    missed.retain(|statement| !answer(statement, effort).is_valid());
    assert!(missed.is_empty(), "not proved:\n{}", missed.join("\n"));
}

#[track_caller]
fn assert_invalid(effort: Effort, statements: &str) {
    let mut missed = Vec::from_iter(statements.trim().lines());
    missed.retain(|statement| !matches!(answer(statement, effort), Answer::Invalid(_)));
    assert!(missed.is_empty(), "not refuted:\n{}", missed.join("\n"));
}

fn terminates(definitions: &str) -> bool {
    let read = expression(&format!("0 WHERE {definitions}"));
    Prover::new(&read.definitions).untrusted().is_empty()
}

#[test]
fn linear_arithmetic_is_over_the_naturals() {
    assert_valid(
        Effort::Linear,
        r"
        3 * x + 5 * y <> 7
        2 * x <> 2 * y + 1
        ~(27 <= 11 * x + 13 * y /\ 11 * x + 13 * y <= 45 /\ 9 * y <= 7 * x + 10 /\ 7 * x <= 9 * y + 4)
        n / 2 + (n + 1) / 2 = n
        n % 10 % 2 = n % 2
        a - b - c = a - (b + c)
        a / 0 = 0 /\ a % 0 = a
        (CASE n OF Zero -> 0 | Succ m -> m + 1) = n
        (p => q) /\ p => q
        twice (\x. x + k) n = n + 2 * k WHERE twice f x = f (f x)
        (a + b) ^ 2 = a * a + 2 * a * b + b * b",
    );
    assert_invalid(
        Effort::Linear,
        r"
        a + (b - c) = a + b - c
        3 * x + 5 * y <> 8
        1000003 * x <> 999983 * y + 1
        (p => q) /\ q => p
        x = y /\ y = x + 0 => x = 0",
    );
}

#[test]
fn products_keep_order_and_cancel() {
    assert_valid(
        Effort::Algebra,
        r"
        a < b <=> a ^ 3 < b ^ 3
        c > 0 /\ a * c = b * c => a = b
        a * b = 0 => a = 0 \/ b = 0
        x * y = 7 => x + y = 8
        a * b + b * c + c * a <= a * a + b * b + c * c
        a ^ 3 + b ^ 3 >= a * a * b + a * b * b
        x < w /\ y < h => y * w + x < w * h
        n * (n + 1) * (2 * n + 1) % 6 = 0
        (a * a + b * b) % 4 <> 3",
    );
    assert_invalid(
        Effort::Algebra,
        r"
        a * c = b * c => a = b
        x * y <> 221 \/ x = 1 \/ y = 1
        x * x <> 10201
        n * (n + 1) % 4 = 0",
    );
}

#[test]
fn division_by_a_variable_allows_for_zero() {
    assert_valid(
        Effort::Algebra,
        r"
        b > 0 => a * b / b = a
        a / b / c = a / (b * c)
        a * c % (b * c) = a % b * c
        0 < c /\ c <= d => a / d <= a / c
        a % m * (b % m) % m = a * b % m
        a % d = 0 /\ b % a = 0 => b % d = 0
        x > 0 => n < ((x + n / x) / 2 + 1) ^ 2
        x < w => (y * w + x) / w = y",
    );
    assert_invalid(
        Effort::Algebra,
        r"
        n % d < d
        a * b / b = a
        (a + b) / b = a / b + 1
        c <= d => a / d <= a / c
        a * c / (b * c) = a / b",
    );
}

#[test]
fn powers_allow_for_zero() {
    assert_valid(
        Effort::Algebra,
        r"
        (a * b) ^ (m + n) = a ^ m * a ^ n * b ^ (n + m)
        6 ^ n = 2 ^ n * 3 ^ n
        2 ^ m < 2 ^ n <=> m < n
        (a % m) ^ n % m = a ^ n % m
        10 ^ n % 9 = 1
        m <= n => 2 ^ n % 2 ^ m = 0
        0 < k /\ k <= n /\ a > 0 => a ^ n / a ^ k * a = a ^ n / a ^ (k - 1)
        k % 2 = 1 => x * (x * x) ^ (k / 2) = x ^ k",
    );
    assert_invalid(
        Effort::Algebra,
        r"
        0 ^ n = 0
        a ^ n > 0
        m <= n => a ^ m <= a ^ n
        m <= n => a ^ n / a ^ m = a ^ (n - m)
        a ^ n = a * a ^ (n - 1)
        a < b => a ^ n < b ^ n
        2 ^ n < 1000000",
    );
}

#[test]
fn functions_are_unfolded() {
    for claim in [
        "gcd a b = gcd b a",
        "b <= a => gcd (a - b) b = gcd a b",
        "gcd a (a + b) = gcd a b",
    ] {
        assert_valid(Effort::Algebra, &format!("{claim} {GCD}"));
    }
    assert_invalid(Effort::Algebra, &format!("gcd (a - b) b = gcd a b {GCD}"));
}

#[test]
fn quantifiers_get_witnesses_and_instances() {
    assert_valid(
        Effort::Algebra,
        r"
        EX k. n = 2 * k \/ n = 2 * k + 1
        (EX k. a = k * d) <=> a % d = 0
        (ALL k. k < n => k * k < m) /\ n > 3 => m > 9
        ALL a. EX b. b > a",
    );
    assert_invalid(Effort::Algebra, "EX p. n = p + 1");
    assert!(!answer("EX b. ALL a. b > a", Effort::Algebra).is_valid());
}

#[test]
fn a_witness_is_named() {
    let (hypothesis, goal) = (term("EX k. p = 2 ^ k"), term("EX k. 2 * p = 2 ^ k"));
    let prover = Prover::new(&Definitions::default());
    let Answer::Valid(technique) =
        prover.prove(&[hypothesis], &goal, Effort::Full, &Budget::new(STEPS))
    else {
        panic!("not proved");
    };
    assert!(
        technique.describe().ends_with("taking k + 1 for k"),
        "{technique:?}"
    );
}

#[test]
fn descent_may_be_by_any_measure() {
    for definitions in [
        "f m n = IF m = 0 THEN n + 1 ELSE IF n = 0 THEN f (m - 1) 1 ELSE f (m - 1) (f m (n - 1))",
        "f i n = IF i > n THEN 0 ELSE i + f (i + 1) n",
        r"f n b = IF n = 0 \/ b < 2 THEN 0 ELSE 1 + f (n / b) b",
        r"f a b = IF a = 0 \/ b = 0 THEN a + b ELSE IF a > b THEN f (a - b) b ELSE f a (b - a)",
        "f a b = IF a = 0 THEN b ELSE f b (a - 1)",
        "f a b = IF a < 2 THEN b ELSE f (b + 1) (a - 2)",
        r"f n = n = 0 \/ g (n - 1); g n = n > 0 /\ f n",
        r"f n = IF n = 0 THEN 0 ELSE (\x. f (n - 1) + x) 3",
    ] {
        assert!(terminates(definitions), "{definitions}");
    }
}

#[test]
fn endless_recursion_is_not_trusted() {
    for definitions in [
        "f a = f a + 1",
        "f a = f (a - 1) + 1",
        "f a b = IF a = 0 THEN 0 ELSE f b a + 1",
        "f n b = IF n = 0 THEN 0 ELSE 1 + f (n / b) b",
        "f i n = IF i = n THEN 0 ELSE 1 + f (i + 1) n",
        "f a b = IF a = b THEN a ELSE IF a > b THEN f (a - b) b ELSE f a (b - a)",
        "f a b = IF a > 0 THEN f (a - 1) (b + 1) ELSE IF b > 0 THEN f (a + 1) (b - 1) ELSE 0",
        "f n = IF n = 0 THEN 1 ELSE f (f (n - 1))",
        r"f n = IF n = 0 THEN 0 ELSE (\x. f x + 1) n",
        "f n = IF n = 0 THEN 0 ELSE g (n - 1); g n = f (n + 1)",
    ] {
        assert!(!terminates(definitions), "{definitions}");
    }
    assert!(!answer("g 0 = g 0 WHERE g a = f a; f a = f a + 1", Effort::Full).is_valid());
}

#[test]
fn many_conditionals_are_not_taken_path_by_path() {
    for (invariant, branch) in [
        (
            "x + y = t",
            "IF x >= a# THEN BEGIN x := x - a#; y := y + a# END",
        ),
        (
            "x + y = t",
            "IF a# > 0 THEN BEGIN z := x; x := y; y := z END",
        ),
        (
            "y = x * t",
            "IF a# > 0 THEN BEGIN x := x + 1; y := y + t END",
        ),
        ("x >= t", "IF a# > x THEN x := a#"),
        (
            "x <= y",
            "IF a# > 0 THEN BEGIN x := x + 1; y := y + 2 END ELSE y := y + 1",
        ),
    ] {
        let body = Vec::from_iter((0..40).map(|place| branch.replace('#', &place.to_string())));
        let program = program(&format!(
            "{{ {invariant} }} {} {{ {invariant} }}",
            body.join("; ")
        ));
        let (prover, budget) = (Prover::new(&program.definitions), Budget::new(STEPS / 5));
        for each in crate::hoare::obligations(&program, &[]) {
            let answer = prover.prove(&each.hypotheses, &each.goal, Effort::Algebra, &budget);
            assert!(answer.is_valid(), "{branch}");
        }
    }
}

#[test]
fn independent_hypotheses_count_both_ways() {
    let facts = |last: &str| {
        (0..12)
            .map(|place| format!(r"x{place} * x{place} > {place} /\ "))
            .collect::<String>()
            + last
    };
    assert_invalid(Effort::Algebra, &facts(r"y * y = 9 => a > 0"));
    assert_valid(Effort::Algebra, &facts(r"y * y = 8 => a > 0"));
}

#[test]
fn huge_terms_are_not_expanded() {
    assert_valid(
        Effort::Algebra,
        "(a + b + c) ^ 1000 = (c + b + a) ^ 1000\n9 ^ 9 ^ 9 ^ 9 > 0",
    );
    let doubled = |term: Term, _| Term::binary(Op::Add, term.clone(), term);
    let shared = (0..200).fold(term("x"), doubled);
    let goal = Term::binary(Op::Ge, shared, term("x"));
    let prover = Prover::new(&Definitions::default());
    assert!(
        prover
            .prove(&[], &goal, Effort::Linear, &Budget::new(STEPS))
            .is_valid()
    );
}

#[test]
fn a_huge_constant_is_divided_exactly() {
    let huge = Term::integer(Integer::ONE << 17_000);
    let prover = Prover::new(&Definitions::default());
    for (residue, holds) in [(1u8, true), (2, false)] {
        let remainder = Term::binary(Op::Mod, huge.clone(), Term::num(3u8));
        let claims =
            [Op::Eq, Op::Ge].map(|op| Term::binary(op, remainder.clone(), Term::num(residue)));
        for claim in claims {
            let answer = prover.prove(&[], &claim, Effort::Linear, &Budget::new(STEPS));
            assert_eq!(answer.is_valid(), holds);
        }
    }
}

#[test]
fn a_short_budget_leaves_a_false_statement_unproved() {
    let prover = Prover::new(&Definitions::default());
    let goal = term(r"a > 2 /\ b > 2 /\ a % b = 1 => a * a + b <> 19");
    for steps in (0..8_000).step_by(23) {
        assert!(
            !prover
                .prove(&[], &goal, Effort::Algebra, &Budget::new(steps))
                .is_valid()
        );
    }
}

#[test]
fn counterexamples_shrink() {
    let prover = Prover::new(&Definitions::default());
    let names = ["x", "y"].map(Name::new);
    let state =
        |values: [u64; 2]| State::from_iter(names.clone().into_iter().zip(values.map(Value::from)));
    let goal = term("3 * x + 7 * y <> 1000");
    let least = prover.shrink(&[], &goal, state([331, 1]), &names, &Budget::new(STEPS));
    assert_eq!(least, state([2, 142]));
}
