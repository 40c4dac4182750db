//! Statements over the integers.

use super::*;
use crate::random::Random;

pub(super) fn over_integers(statements: &str) -> String {
    let lines = statements.trim().lines();
    lines.map(|line| format!("INTEGERS {line}\n")).collect()
}

#[test]
fn linear_arithmetic_allows_negative_numbers() {
    assert_valid(
        Effort::Linear,
        &over_integers(
            r"
        a + (b - c) = a + b - c
        (a - b) / 2 * 2 + (a - b) % 2 = a - b
        -7 / 2 = -4 /\ -7 % 2 = 1 /\ 7 / -2 = -3 /\ 7 % -2 = 1
        x / -3 = -(x / 3)
        x < 0 => x / 2 < 0
        0 <= x % 5 /\ x % 5 < 5
        2 * x <> 2 * y - 1",
        ),
    );
    assert_invalid(
        Effort::Linear,
        &over_integers(
            r"
        x >= 0
        3 * x + 5 * y <> 7
        x / 2 <= x
        x > -1 /\ y >= x - 1 => y >= 0
        x + y >= 0 => x >= 0",
        ),
    );
}

#[test]
fn laws_hold_only_under_their_premises_on_signs() {
    assert_valid(
        Effort::Algebra,
        &over_integers(
            r"
        x * x >= 0
        x * x + y * y >= 2 * x * y
        x < 0 /\ y < 0 => x * y > 0
        x > y /\ z < 0 => x * z < y * z
        x * y = 0 => x = 0 \/ y = 0
        x * x >= x
        b <> 0 => 0 <= a % b
        b > 0 => (a + b) / b = a / b + 1
        b < 0 => a % b < -b
        a >= 0 /\ b > 0 => 0 <= a / b /\ a / b <= a
        n >= 0 => x ^ (n + 1) = x * x ^ n
        i < n => 2 ^ (n - i) = 2 * 2 ^ (n - i - 1)
        n > 0 /\ n % 2 = 1 => x * (x * x) ^ (n / 2) = x ^ n
        n >= 0 => (-1) ^ (n + 1) = -((-1) ^ n)
        n < 0 => x ^ n = 1
        (EX k. x = 2 * k) => (EX k. x - 2 = 2 * k)",
        ),
    );
    assert_invalid(
        Effort::Algebra,
        &over_integers(
            r"
        x * y >= 0
        x > y => x * x > y * y
        x * x * x >= 0
        a / b <= a
        b > 0 /\ a < b => a / b = 0
        a / b / c = a / (b * c)
        x ^ (n + 1) = x * x ^ n
        n >= 0 => x ^ n >= 0
        n >= 0 => (-2) ^ n = 2 ^ n
        a % b >= 0",
        ),
    );
}

#[test]
fn functions_over_the_integers_get_lemmas_for_the_naturals() {
    const SUM: &str = "WHERE sum m = IF m <= 0 THEN m ELSE m + sum (m - 1)";
    const POWER: &str = "WHERE p b m = IF m <= 0 THEN 1 ELSE b * p b (m - 1)";
    assert_valid(
        Effort::Full,
        &over_integers(&format!(
            r"
        n >= 0 => 2 * sum n = n * (n + 1) {SUM}
        n >= 0 => sum n >= 0 {SUM}
        n > 0 /\ n % 2 = 0 => p (x * x) (n / 2) = p x n {POWER}
        a >= 0 /\ b >= 0 => p x (a + b) = p x a * p x b {POWER}
        fact n >= 1
        a > b /\ b > 0 => gcd (a - b) b = gcd a b"
        )),
    );
    assert_invalid(
        Effort::Full,
        &over_integers(&format!(
            r"
        2 * sum n = n * (n + 1) {SUM}
        sum n >= 0 {SUM}"
        )),
    );
}

#[test]
fn a_descent_that_passes_zero_does_not_terminate() {
    let is_trusted = |test| {
        let source = format!("INTEGERS f 1 = 0 WHERE f m = IF m {test} 0 THEN 0 ELSE f (m - 1)");
        let read = read_theorem(&source).value.unwrap();
        Prover::new(&read.definitions).untrusted().is_empty()
    };
    assert!(is_trusted("<="));
    assert!(!is_trusted("="));
}

/// At every point of a small grid, each operator must be provably what the evaluator says it is.
#[test]
fn every_operator_is_encoded_as_it_is_evaluated() {
    use Op::*;
    let prover = Prover::new(&Definitions::default());
    let [a, b] = ["a", "b"].map(|name| Term::var(&Name::of(name, Sort::Int)));
    let mut random = Random::new(1);
    for op in [Sub, Monus, Div, Mod, Quot, Rem, FloorDiv, FloorMod, Pow] {
        for _ in 0..40 {
            let [left, right] = [7, 3].map(|most| Integer::from(random.below(2 * most + 1)) - most);
            let value = eval::arithmetic(op, &left, &right, &Budget::new(STEPS)).unwrap();
            // Two bounds, so that the variables are not simply replaced.
            let pins = [(&a, &left), (&b, &right)].map(|(variable, value)| {
                variable.within(Term::integer(value.clone()), Term::integer(value + 1))
            });
            for divisor in [b.clone(), Term::integer(right.clone())] {
                let claim =
                    Term::binary(op, a.clone(), divisor).equals(&Term::integer(value.clone()));
                let ask =
                    |goal: &Term| prover.prove(&pins, goal, Effort::Full, &Budget::new(STEPS));
                assert!(ask(&claim).is_valid(), "{left} {op:?} {right}");
                assert!(!ask(&claim.negated()).is_valid(), "{left} {op:?} {right}");
            }
        }
    }
}
