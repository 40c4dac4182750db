//! Z3 as a second opinion: it must read our exports, and find no counter-model to what we prove.
//!
//! `LOOPSTILL_FORMULAS` sets the number of random formulas, and `LOOPSTILL_SEED` the first seed.

mod formula;
mod generator;
mod solver;

use formula::{DEFINITIONS, SMT_DEFINITIONS, VARIABLES};
use generator::{Generator, THEORIES};
use loopstill_core::command::{Format, Part, export};
use loopstill_core::{Options, Verdict, check, prove, verify};
use loopstill_tests::{Sample, corpus};
use solver::{Reply, ask};
use std::env;

/// The formulas that one run of Z3 gets.
const BATCH: usize = 200;

#[test]
fn written_invariants_have_no_counter_model() {
    let programs = Vec::from_iter(["annotated", "annotated-more"].into_iter().flat_map(corpus));
    for Sample { name, source } in &programs {
        assert_eq!(check(source).verdict, Verdict::Proved, "{name}");
    }
    assert_no_counter_model(&programs);
}

#[test]
fn found_invariants_have_no_counter_model() {
    let annotated = |Sample { name, source }| {
        let source = verify(&source, &Options::default()).annotated?;
        Some(Sample { name, source })
    };
    assert_no_counter_model(&Vec::from_iter(
        corpus("valid").into_iter().filter_map(annotated),
    ));
}

#[test]
fn a_weak_invariant_has_a_counter_model() {
    let source = "i := 0; WHILE i < n DO { True } i := i + 1 { i = n }";
    let replies = ask(&exported(source, Format::Smt2));
    assert_eq!(replies, [Reply::Unsat, Reply::Unsat, Reply::Sat]);
}

#[test]
fn both_exports_keep_our_meaning() {
    let claims = [
        "2 - 5 = 0",
        "y = 0 => x / y = 0",
        "y = 0 => x % y = x",
        r"x = 0 /\ y = 0 => x ^ y = 1",
        r"x = 2 /\ y = 3 => x ^ y = 8",
        "x ^ 2 >= 0",
        "div + and' >= div",
        "(CASE x OF Zero -> 0 | Succ p -> p + 1) = x",
        r"twice (\a. a + y) x = x + 2 * y WHERE twice f a = f (f a)",
        r"sum (\a. a + y) 2 = 2 * y + 1 WHERE sum f m = CASE m OF Zero -> 0 | Succ p -> f p + sum f p",
        r"even 4 WHERE even m = m = 0 \/ odd (m - 1); odd m = m > 0 /\ even (m - 1)",
        "pick (x < x) 2 = 7 WHERE pick c m = IF m = 0 THEN (IF c THEN 5 ELSE 7) ELSE pick c (m - 1)",
    ];
    for claim in claims {
        let (claim, definitions) = claim.split_at(claim.find("WHERE").unwrap_or(claim.len()));
        let holds = format!("SKIP {{ {claim} }} {definitions}");
        let fails = format!("SKIP {{ ~({claim}) }} {definitions}");
        assert_eq!(
            ask(&exported(&holds, Format::Smt2)),
            [Reply::Unsat],
            "{holds}"
        );
        assert_eq!(
            ask(&exported(&fails, Format::Smt2)),
            [Reply::Sat],
            "{fails}"
        );
        assert_ne!(
            ask(&exported(&holds, Format::Chc)),
            [Reply::Unsat],
            "{holds}"
        );
        assert_eq!(
            ask(&exported(&fails, Format::Chc)),
            [Reply::Unsat],
            "{fails}"
        );
    }
}

#[test]
fn horn_clauses_never_contradict_the_corpus() {
    for (folder, right, wrong) in [
        ("valid", Reply::Sat, Reply::Unsat),
        ("invalid", Reply::Unsat, Reply::Sat),
    ] {
        let mut decided = 0;
        for Sample { name, source } in corpus(folder) {
            let replies = ask(&exported(&source, Format::Chc));
            assert!(
                replies.len() == 1 && replies[0] != wrong,
                "{name}: {replies:?}"
            );
            decided += usize::from(replies[0] == right);
        }
        assert!(
            decided >= 5,
            "Z3 decided only {decided} of the {folder} programs"
        );
    }
}

#[test]
fn a_function_that_may_not_terminate_is_not_exported() {
    let source = "SKIP { f x = 0 } WHERE f a = f a + 1";
    for format in [Format::Smt2, Format::Chc] {
        assert!(export(source, format, Part::All, &Options::default()).is_err());
    }
}

#[test]
fn proved_random_formulas_have_no_counter_model() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().expect(name));
    let (count, first): (u64, u64) = (
        setting("LOOPSTILL_FORMULAS", 600),
        setting("LOOPSTILL_SEED", 0),
    );
    let mut proved = Vec::new();
    let mut verdicts = [[0; 3]; THEORIES.len()];
    for seed in first..first + count {
        let theory = seed as usize % THEORIES.len();
        let mut generator = Generator::new(seed, THEORIES[theory]);
        let formula = generator.plausible();
        let source = format!("{} WHERE {DEFINITIONS}", formula.source());
        let column = match prove(&source).verdict {
            Verdict::Proved => 0,
            Verdict::Refuted => 1,
            Verdict::Unknown => 2,
            _ => panic!("cannot read {source}"),
        };
        verdicts[theory][column] += 1;
        if column == 0 {
            assert_eq!(
                generator.counterexample(&formula, 12, 300),
                None,
                "seed {seed}: {source}"
            );
            proved.push(formula);
        }
    }
    let mut confirmed = 0;
    for batch in proved.chunks(BATCH) {
        let mut script = SMT_DEFINITIONS.to_string();
        for name in VARIABLES {
            script += &format!("(declare-const {name} Int) (assert (>= {name} 0))\n");
        }
        for formula in batch {
            script += &format!(
                "(push) (assert (not {})) (check-sat) (pop)\n",
                formula.smt()
            );
        }
        let replies = ask(&script);
        assert_eq!(replies.len(), batch.len());
        for (formula, reply) in batch.iter().zip(replies) {
            assert_ne!(reply, Reply::Sat, "{}", formula.source());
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
        proved.len()
    );
    assert_eq!(verdicts[0][2], 0, "linear arithmetic must be complete");
    assert!(2 * confirmed > proved.len());
}

fn assert_no_counter_model(programs: &[Sample]) {
    let (mut confirmed, mut all) = (0, 0);
    for Sample { name, source } in programs {
        let replies = ask(&exported(source, Format::Smt2));
        assert!(!replies.contains(&Reply::Sat), "{name}: {replies:?}");
        confirmed += replies
            .iter()
            .filter(|reply| **reply == Reply::Unsat)
            .count();
        all += replies.len();
    }
    println!(
        "Z3 confirms {confirmed} of {all} obligations in {} programs",
        programs.len()
    );
    assert!(2 * confirmed > all);
}

fn exported(source: &str, format: Format) -> String {
    export(source, format, Part::All, &Options::default())
        .unwrap_or_else(|errors| panic!("{source}\n{errors:?}"))
}
