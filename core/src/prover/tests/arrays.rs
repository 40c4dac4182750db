//! Statements about arrays, ranges and folds.

use super::integers::over_integers;
use super::*;

#[test]
fn entries_at_equal_indices_are_equal() {
    assert_valid(
        Effort::Linear,
        &over_integers(r"i <= j /\ j <= i => a[i] = a[j]"),
    );
    assert_invalid(Effort::Linear, &over_integers("i <= j => a[i] = a[j]"));
}

#[test]
fn quantifiers_are_instantiated_at_what_is_read() {
    assert_valid(
        Effort::Algebra,
        &over_integers(
            r"
        (ALL k : 0 <= k < i : a[k] <= m) /\ m < a[i] => (ALL k : 0 <= k < i + 1 : a[k] <= a[i])
        sorted a /\ 0 <= m /\ m < len a /\ a[m] < x => (ALL k : 0 <= k <= m : a[k] <> x)
        (EX k : 0 <= k < i : a[k] = m) => (EX k : 0 <= k < i + 1 : m = a[k])
        (ALL k : 0 <= k < n : b[k] = a[n - 1 - k]) => (ALL k : 0 <= k < n : a[k] = b[n - 1 - k])
        (ALL k : 0 <= k < n : (EX j : 0 <= j < n : a[k] = b[j])) /\ (ALL j : 0 <= j < n : b[j] > 0) => (ALL k : 0 <= k < n : a[k] > 0)
        (ALL k : 1 <= k < n : a[k - 1] < a[k]) /\ n > 2 => a[0] < a[2]
        (ALL k : 0 <= k < n : a[k] = k * k) /\ 0 < i /\ i < n => a[i] = a[i - 1] + 2 * i - 1
        (ALL k : 0 <= k < n : a[k] < m) /\ (ALL k : 0 <= k < n : a[k] > m) => n <= 0",
        ),
    );
    assert_invalid(
        Effort::Algebra,
        &over_integers(
            r"
        (ALL k : 0 <= k < i : a[k] <= m) => (ALL k : 0 <= k < i + 1 : a[k] <= m)
        sorted a /\ 0 <= m /\ m < len a /\ a[m] <= x => (ALL k : 0 <= k <= m : a[k] <> x)
        (ALL k : 0 <= k < len a : a[k] = k + 1) => len a < 4
        (ALL k : 0 <= k < len a : a[k] > 0) => (EX k : 0 <= k < len a : a[k] > 0)
        sorted a => a[0] <= a[1]",
        ),
    );
}

#[test]
fn folds_are_peeled_split_and_compared() {
    assert_valid(
        Effort::Algebra,
        &over_integers(
            r"
        i >= 0 => (SUM k : 0 <= k < i + 1 : a[k]) = (SUM k : 0 <= k < i : a[k]) + a[i]
        i < n => (PRODUCT k : i <= k < n : a[k]) = a[i] * (PRODUCT k : i + 1 <= k < n : a[k])
        0 <= i /\ i <= n => (SUM k : 0 <= k < n : a[k]) = (SUM k : 0 <= k < i : a[k]) + (SUM k : i <= k < n : a[k])
        (ALL k : 0 <= k < n : a[k] = b[k]) => (SUM k : 0 <= k < n : a[k]) = (SUM k : 0 <= k < n : b[k])
        (SUM k : 0 <= k < n : 2 * a[k] - b[k]) + (SUM k : 0 <= k < n : b[k]) = 2 * (SUM k : 0 <= k < n : a[k])
        (SUM k : 0 <= k < n : a[k + 1]) = (SUM k : 1 <= k < n + 1 : a[k])
        n >= 0 => (COUNT k : 0 <= k < n : a[k] > 0) <= n
        (ALL k : 0 <= k < n : a[k] >= 0) => (SUM k : 0 <= k < n : a[k]) >= 0
        n >= 0 /\ (ALL k : 0 <= k < n : a[k] = c) => (SUM k : 0 <= k < n : a[k]) = n * c
        0 <= i /\ i < n /\ a[i] = x => (COUNT k : 0 <= k < n : a[k] = x) > 0
        i > 0 => (MAX k : 0 <= k < i + 1 : a[k]) = max (MAX k : 0 <= k < i : a[k]) (a[i])
        (MIN k : 0 <= k < 1 : a[k]) = a[0]
        permutation a b /\ permutation b c => permutation c a",
        ),
    );
    assert_invalid(
        Effort::Algebra,
        &over_integers(
            r"
        (SUM k : 0 <= k < i + 1 : a[k]) = (SUM k : 0 <= k < i : a[k]) + a[i]
        (SUM k : 0 <= k < n : a[k]) >= 0
        (COUNT k : 0 <= k < n : a[k] > 0) <= n
        (SUM k : 0 <= k < len a : a[k]) = (SUM k : 1 <= k < len a : a[k])
        len a > 2 => (MAX k : 0 <= k < len a : a[k]) = a[0]
        len a = len b => permutation a b",
        ),
    );
}

#[test]
fn only_a_function_that_stays_in_range_is_confined() {
    let is_confined = |test| {
        let source =
            format!("INTEGERS f a 0 = 0 WHERE f b i = IF {test} THEN b[i] + f b (i + 1) ELSE 0");
        let read = read_theorem(&source).value.unwrap();
        let function = &read.definitions.iter().next().unwrap().name;
        Prover::new(&read.definitions).is_confined(function)
    };
    assert!(is_confined(r"0 <= i /\ i < len b"));
    assert!(!is_confined("i < len b"));
}

#[test]
fn a_recursion_over_an_array_can_be_taken_apart_at_its_other_end() {
    const UP: &str = "WHERE up b i n = IF i >= n THEN 0 ELSE b[i] + up b (i + 1) n";
    const DOWN: &str = "WHERE down b n = IF n <= 0 THEN 1 ELSE down b (n - 1) * b[n - 1]";
    assert_valid(
        Effort::Full,
        &over_integers(&format!(
            r"
        0 <= j => up a 0 (j + 1) = up a 0 j + a[j] {UP}
        0 <= j => up a 0 j = (SUM k : 0 <= k < j : a[k]) {UP}
        0 <= j /\ (ALL k : 0 <= k < j : a[k] = c[k]) => down a j = down c j {DOWN}"
        )),
    );
    assert_invalid(
        Effort::Full,
        &over_integers(&format!("up a 0 (j + 1) = up a 0 j + a[j] {UP}")),
    );
}
