//! Z3 as a second opinion: it must read our exports, and find no counter-model to what we prove.
//!
//! `LOOPSTILL_FORMULAS` sets the number of random formulas, and `LOOPSTILL_SEED` the first seed.

mod formula;
mod generator;
mod integers;
mod random;
mod solver;

use formula::{DEFINITIONS, SMT_DEFINITIONS, VARIABLES};
use generator::{Generator, THEORIES};
use loopstill_core::command::{Format, Part, export};
use loopstill_core::{Options, Verdict, check, prove, verify};
use loopstill_tests::{Sample, corpus};
use solver::{Reply, ask};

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
        assert!(assert_exports_decide("", claim), "{claim}");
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
fn the_clauses_of_a_refuted_program_have_no_solution() {
    for source in [
        r"SKIP { p n } WHERE p x = ALL y. y > 5 /\ (x > 0 => p (x - 1))",
        r"SKIP { ~(p n) } WHERE p x = EX y. y < 2 /\ (x = 0 \/ p (x - 1))",
        r"SKIP { f n = 9 } WHERE f x = IF (ALL y. y < x => f (x - 1) >= 0) THEN 1 ELSE 2",
    ] {
        assert_eq!(
            verify(source, &Options::default()).verdict,
            Verdict::Refuted,
            "{source}"
        );
        assert_ne!(
            ask(&exported(source, Format::Chc)),
            [Reply::Sat],
            "{source}"
        );
    }
}

#[test]
fn horn_clauses_have_a_predicate_and_one_query_which_comes_last() {
    let sources = [
        "x := 1 { x = 1 }",
        "x := 0; WHILE x < n DO x := x + 1 { x = n }; y := x { y = n }",
    ];
    let samples = corpus("paper").into_iter().map(|sample| sample.source);
    for source in sources.map(String::from).into_iter().chain(samples) {
        let clauses = exported(&source, Format::Chc);
        assert!(clauses.contains("(declare-fun "), "{clauses}");
        assert_eq!(clauses.matches("\n      false)))").count(), 1, "{clauses}");
        assert!(
            clauses.ends_with("false)))\n(check-sat)\n(exit)\n"),
            "{clauses}"
        );
    }
    for source in sources {
        assert_eq!(ask(&exported(source, Format::Chc)), [Reply::Sat]);
    }
}

#[test]
fn exports_grow_with_the_program_and_not_with_its_square() {
    let program = |count: usize| {
        let steps = (0..count).map(|step| format!("x := x + y; {{ x + {step} >= y }};\n"));
        String::from_iter(steps) + "SKIP { x > y }"
    };
    for format in [Format::Smt2, Format::Chc] {
        let [short, long] = [400, 1600].map(|count| exported(&program(count), format).len());
        assert!(long < 5 * short, "{format:?}: {short} and {long} bytes");
    }
    // Sharing must not change an answer.
    let mut replies = ask(&exported(&program(100), Format::Smt2));
    assert_eq!(replies.pop(), Some(Reply::Sat));
    assert_eq!(replies, [Reply::Unsat; 100]);
}

#[test]
fn an_export_past_its_limits_is_refused() {
    let variables = String::from_iter((0..1500).map(|number| format!("v{number} := 0; ")));
    let loops = "WHILE x < n DO x := x + 1; ".repeat(300);
    let source = format!("{variables}{loops}SKIP {{ x >= n }}");
    let errors = export(&source, Format::Chc, Part::All, &Options::default()).unwrap_err();
    assert!(errors[0].message.contains("export"), "{errors:?}");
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
    let mut proved = Vec::new();
    let mut verdicts = [[0; 3]; THEORIES.len()];
    for seed in random::seeds(600) {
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

/// Both exports must find the claim true and its negation false. `opening` starts each program.
/// Z3 may give up on Horn clauses; this says whether it refuted those of the negation.
fn assert_exports_decide(opening: &str, claim: &str) -> bool {
    let (claim, definitions) = claim.split_at(claim.find("WHERE").unwrap_or(claim.len()));
    let holds = format!("{opening} SKIP {{ {claim} }} {definitions}");
    let fails = format!("{opening} SKIP {{ ~({claim}) }} {definitions}");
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
    let refutation = ask(&exported(&fails, Format::Chc));
    assert_ne!(refutation, [Reply::Sat], "{fails}");
    refutation == [Reply::Unsat]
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
