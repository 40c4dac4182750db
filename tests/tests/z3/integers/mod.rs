//! The same second opinion over the integers, truth values and arrays.

mod formula;
mod generator;

use crate::random::seeds;
use crate::solver::{Reply, ask};
use crate::{BATCH, assert_exports_decide, assert_no_counter_model, exported};
use formula::SMT_DECLARATIONS;
use generator::{Generator, THEORIES};
use loopstill_core::command::Format;
use loopstill_core::{Options, Verdict, check, prove, verify};
use loopstill_tests::Sample;

/// Right programs with sufficient invariants, each with a slip that makes it wrong.
const PROGRAMS: [(&str, [&str; 2]); 9] = [
    (
        r"{ n <= 0 } x := 0; WHILE x > n DO { n <= x } x := x - 1 { x = n }",
        ["x - 1", "x - 2"],
    ),
    (
        r"i := 0; seen := False;
          WHILE i < 9 DO { seen <=> i > 4 } BEGIN IF i = 4 THEN seen := True; i := i + 1 END { seen }",
        ["i = 4", "i = 9"],
    ),
    (
        r"{ n >= 0 } i := 0;
          WHILE True DO { i <= n } BEGIN IF i >= n THEN BREAK; i := i + 1 END { i = n }",
        ["i >= n", "i > n"],
    ),
    (
        r"i := 0; s := 0;
          WHILE i < n DO { s >= 0 } BEGIN i := i + 1; IF d < 0 THEN CONTINUE; s := s + d END { s >= 0 }",
        ["d < 0", "d < -1"],
    ),
    (
        r"r := -1; IF n < 0 THEN RETURN; r := 0;
          WHILE r < n DO { r <= n } BEGIN IF r = m THEN RETURN; r := r + 1 END { r = -1 \/ r = m \/ r = n }",
        ["IF r = m", "IF r > m"],
    ),
    (
        r"x := 0; WHILE x < 5 DO { x < 7 } BEGIN VAR d; ASSUME d <= 2; x := x + d END { x < 7 }",
        ["d <= 2", "d <= 3"],
    ),
    (
        r"i := 0; WHILE i < len a DO { 0 <= i /\ (ALL k : 0 <= k < i : a[k] = -1) }
          BEGIN a[i] := -1; i := i + 1 END { (ALL k : 0 <= k < len a : a[k] = -1) }",
        ["i := 0", "i := 1"],
    ),
    (
        r"i := 0; s := 0; WHILE i < len a DO { 0 <= i /\ i <= len a /\ s = (SUM k : 0 <= k < i : a[k]) }
          BEGIN s := s + a[i]; i := i + 1 END { s = (SUM k : 0 <= k < len a : a[k]) }",
        ["s + a[i]", "s - a[i]"],
    ),
    (
        r"{ len a = 2 } IF a[0] > a[1] THEN BEGIN t := a[0]; a[0] := a[1]; a[1] := t END
          { sorted a /\ permutation a (old(a)) }",
        ["a[1] := t", "a[1] := t - 9"],
    ),
];

#[test]
fn both_exports_keep_our_meaning_of_integers_and_arrays() {
    let claims = [
        "2 - 5 = -3",
        r"x = -7 /\ y = -2 => x / y = 4 /\ x % y = 1",
        r"x = -7 /\ y = 2 => quot x y = -3 /\ rem x y = -1",
        r"x = 7 /\ y = -2 => floordiv x y = -4 /\ floormod x y = -1",
        r"y = 0 => quot x y + floordiv x y = 0 /\ rem x y = x /\ floormod x y = x",
        r"x = -2 /\ y = 3 => x ^ y = -8 /\ y ^ x = 1",
        "x < 0 => (CASE x OF Zero -> 7 | Succ p -> p) = 7",
        r"(p <=> x < 0) /\ ~p => x >= 0",
        r"a[x := -1][x] = -1 /\ len (a[x := -1]) = len a /\ len a >= 0",
        r"len a = 5 => len (a[1..3)) = 2 /\ a[1..3)[1] = a[2]",
        r"[4, -1][1] = -1 /\ len [4, -1] = 2",
        "(SUM k : -1 <= k < 2 : a[k]) = a[-1] + a[0] + a[1]",
        r"(PRODUCT k : 2 <= k < 5 : k) = 24 /\ (COUNT k : 0 <= k < 3 : k > 0) = 2",
        r"(MAX k : 0 <= k < 3 : 0 - k) = 0 /\ (MIN k : 0 <= k < 3 : 0 - k) = -2",
        "permutation [1, 2] [2, 1]",
        "down a 2 = a[0] + a[1] WHERE down c m = IF m <= 0 THEN 0 ELSE c[m - 1] + down c (m - 1)",
    ];
    let undecided = Vec::from_iter(
        claims
            .iter()
            .filter(|claim| !assert_exports_decide("INTEGERS", claim)),
    );
    assert!(2 * undecided.len() < claims.len(), "{undecided:#?}");
}

#[test]
fn z3_agrees_on_programs_with_jumps_choices_and_arrays() {
    let (mut samples, mut decided) = (Vec::new(), 0);
    for (program, [right, wrong]) in PROGRAMS {
        let source = format!("INTEGERS {program}");
        let faulty = source.replacen(right, wrong, 1);
        assert_eq!(check(&source).verdict, Verdict::Proved, "{source}");
        assert_eq!(
            verify(&faulty, &Options::default()).verdict,
            Verdict::Refuted,
            "{faulty}"
        );
        let replies = ask(&exported(&faulty, Format::Smt2));
        assert!(
            replies.iter().any(|reply| *reply != Reply::Unsat),
            "{faulty}"
        );
        for (text, contrary) in [(&source, Reply::Unsat), (&faulty, Reply::Sat)] {
            let reply = ask(&exported(text, Format::Chc))[0];
            assert_ne!(reply, contrary, "{text}");
            decided += usize::from(reply != Reply::Unknown);
        }
        samples.push(Sample {
            name: program.into(),
            source,
        });
    }
    assert!(decided >= 12, "Z3 decided only {decided} sets of clauses");
    assert_no_counter_model(&samples);
}

#[test]
fn proved_random_formulas_over_integers_and_arrays_have_no_counter_model() {
    let mut scripts = Vec::new();
    let mut verdicts = [[0; 3]; THEORIES.len()];
    for seed in seeds(560) {
        let theory = seed as usize % THEORIES.len();
        let mut generator = Generator::new(seed, THEORIES[theory]);
        let formula = generator.plausible();
        let source = format!("INTEGERS {}", formula.source());
        let answer = prove(&source);
        let column = match answer.verdict {
            Verdict::Proved => 0,
            Verdict::Refuted => 1,
            Verdict::Unknown => 2,
            _ => panic!("cannot read {source}\n{:?}", answer.diagnostics),
        };
        verdicts[theory][column] += 1;
        if column == 0 {
            let found = [4, 9].map(|size| generator.counterexample(&formula, size, 400));
            assert_eq!(found, [None, None], "seed {seed}: {source}");
            let mut definitions = Vec::new();
            let claim = formula.smt(&mut definitions);
            let definitions = definitions.join("\n");
            // Z3 keeps recursive functions past a pop, so each formula has names of its own.
            let check = format!("(push) {definitions} (assert (not {claim})) (check-sat) (pop)\n")
                .replace("fold.", &format!("fold.{seed}."))
                .replace("count.", &format!("count.{seed}."));
            scripts.push((source, check));
        }
    }
    let mut confirmed = 0;
    for batch in scripts.chunks(BATCH) {
        let checks = String::from_iter(batch.iter().map(|(_, check)| check.as_str()));
        for ((source, _), reply) in batch
            .iter()
            .zip(ask(&(SMT_DECLARATIONS.to_string() + &checks)))
        {
            assert_ne!(reply, Reply::Sat, "{source}");
            confirmed += usize::from(reply == Reply::Unsat);
        }
    }
    for (theory, [proved, refuted, unknown]) in THEORIES.iter().zip(verdicts) {
        println!("{theory:?}: {proved} proved, {refuted} refuted, {unknown} unknown");
        assert!(
            proved > 0 && refuted > 0,
            "the formulas of {theory:?} are one-sided"
        );
    }
    println!(
        "Z3 confirms {confirmed} of {} and gives up on the rest",
        scripts.len()
    );
    assert_eq!(verdicts[0][2], 0, "linear arithmetic must be complete");
    assert!(2 * confirmed > scripts.len());
}
