//! How many obligations get a calculation, and whether its lines are true and small.
//!
//! An obligation is worked out if each of its conjuncts is, and a conjunct is if its calculation
//! has no leap and passes the audit below, which reads only the lines that a user sees.

use super::worked;
use crate::api::testing::{judgements, of_ending};
use crate::budget::Budget;
use crate::eval::{self, State, Value};
use crate::prelude::*;
use crate::prover::{Effort, Prover};
use crate::random::Random;
use crate::report::{Calculation, Judgement, Move, Requirement, WorkedPath, plain};
use crate::syntax::testing::term;
use crate::term::{Head, Integer, Name, Op, Sort, Term};
use std::path::{Path, PathBuf};

const STATES_PER_LINE: usize = 40;
const BARE_REASONS: [&str; 6] = [
    "arithmetic",
    "logic",
    "this is",
    "both sides",
    "contradict",
    "impossible",
];

/// What a line asserts: that its conclusion follows from its premises.
struct Inference {
    premises: Vec<Term>,
    conclusion: Term,
    /// Whether it names no law, and so has to be plain arithmetic.
    is_bare: bool,
}

fn inferences(path: &WorkedPath, calculation: &Calculation) -> Vec<Inference> {
    let mut facts = Map::from_iter((1..).zip(path.given.iter().map(|it| it.formula.0.clone())));
    let mut goals: Vec<Term> = Vec::new();
    let mut found = Vec::new();
    let mut assumed = Term::truth(true);
    let lines = &calculation.lines;
    for (place, line) in lines.iter().enumerate() {
        let own = line.formula.clone().map_or(Term::truth(true), |it| it.0);
        let depth = line.depth as usize;
        let goal = goals.get(depth - usize::from(matches!(line.kind, Move::Case | Move::Part)));
        let goal = goal.cloned().unwrap_or(own.clone());
        let premises = Vec::from_iter(line.cites.iter().map(|it| facts[it].clone()));
        let new_in = |term: &Term, old: &[Term]| {
            let mut names = term.free_variables();
            names.retain(|name| !old.iter().any(|it| it.mentions(name)));
            names
        };
        let siblings = || {
            let around = |it: &&crate::report::WorkedLine| it.depth >= line.depth;
            let first = place - lines[..place].iter().rev().take_while(around).count();
            let all = lines[first..].iter().take_while(around);
            let all = all.filter(|it| (it.depth, it.kind) == (line.depth, line.kind));
            // A case's own parts are deeper, so the next line this deep and of this kind is a sibling.
            all.filter_map(|it| Some(it.formula.clone()?.0))
        };
        let conclusion = match line.kind {
            Move::Show => {
                let body = assumed.implies(&own);
                let names = new_in(&body, core::slice::from_ref(&goal));
                let names = names.iter().rev();
                names
                    .fold(body, |body, name| Term::all(name, &body))
                    .implies(&goal)
            }
            Move::Part => Term::conjunction(siblings()).implies(&goal),
            Move::Case => Term::disjunction(siblings()),
            Move::Same => Term::binary(Op::Iff, goal.clone(), own.clone()),
            Move::Enough => own.implies(&goal),
            Move::Fact => own.clone(),
            Move::Suppose if premises.is_empty() => {
                assumed = own.clone();
                Term::truth(true)
            }
            Move::Suppose => (new_in(&own, &premises).iter())
                .fold(own.clone(), |body, name| Term::exists(name, &body)),
            Move::Done | Move::Leap => goal.clone(),
        };
        facts.extend(line.number.map(|number| (number, own.clone())));
        goals.truncate(depth);
        let sets_goal = matches!(
            line.kind,
            Move::Show | Move::Part | Move::Same | Move::Enough
        );
        goals.push(if sets_goal { own } else { goal });
        let reason = plain(&line.reason);
        let is_last = lines.get(place + 1).is_none_or(|next| {
            next.depth <= line.depth && matches!(next.kind, Move::Case | Move::Part)
        });
        assert_eq!(
            is_last,
            matches!(line.kind, Move::Done | Move::Leap),
            "{reason}"
        );
        assert!(!reason.is_empty() || matches!(line.kind, Move::Show | Move::Case));
        found.push(Inference {
            premises,
            conclusion,
            is_bare: BARE_REASONS.iter().any(|it| reason.contains(it)),
        });
    }
    found
}

/// Whether at most four hypotheses give it, with no knowledge of quantifiers, functions, powers,
/// sums or arrays, and without multiplying two hypotheses.
fn is_small(inference: &Inference, prover: &Prover) -> bool {
    let mut unknowns = Vec::new();
    let mut hide = |term: &Term| {
        super::facts::plain(term).replace(|part| {
            let is_hidden = super::laws::is_atom(part)
                || matches!(
                    part.head(),
                    Head::All(_) | Head::Exists(_) | Head::Permutation
                );
            is_hidden.then(|| {
                unknowns.push(part.clone());
                let place = unknowns.iter().position(|it| it == part).unwrap();
                Term::var(&Name::of(&format!("#{place}"), part.sort()))
            })
        })
    };
    let premises = Vec::from_iter(inference.premises.iter().map(&mut hide));
    let (goal, budget) = (hide(&inference.conclusion), Budget::new(100_000));
    premises.len() <= 4
        && prover
            .prove(&premises, &goal, Effort::Linear, &budget)
            .is_valid()
}

/// Evaluates it in small states, and says whether any of them satisfied its premises.
fn is_exercised(inference: &Inference, prover: &Prover, random: &mut Random) -> bool {
    let Inference {
        premises,
        conclusion,
        ..
    } = inference;
    let names = distinct(
        premises
            .iter()
            .chain([conclusion])
            .flat_map(Term::free_variables),
    );
    let mut count = 0;
    for round in 0..STATES_PER_LINE {
        let spread = 2 + round as u64 % 4;
        let mut number = |sort| {
            let least = if sort == Sort::Int && round % 3 == 0 {
                -1
            } else {
                0
            };
            Value::from_number(sort, Integer::from(random.below(spread)) + least)
        };
        let mut state = State::new();
        for name in &names {
            let value = match name.sort().entry() {
                Some(entry) => {
                    Value::array(name.sort(), (0..spread).map(|_| number(entry)).collect())
                }
                None => number(name.sort()),
            };
            state.insert(name.clone(), value);
        }
        let value = |term: &Term, state: &State| {
            eval::value(term, state, prover.definitions(), &Budget::new(3000)).ok()
        };
        // Chance would seldom satisfy an equation.
        for (op, left, right) in premises.iter().filter_map(Term::as_binary) {
            if let (Op::Eq, Some(name), Some(value)) = (op, left.as_var(), value(right, &state))
                && value.has_sort(name.sort())
            {
                state.insert(name.clone(), value);
            }
        }
        if premises
            .iter()
            .all(|it| value(it, &state) == Some(Value::Truth(true)))
            && let Some(truth) = value(conclusion, &state)
        {
            assert_eq!(
                truth,
                Value::Truth(true),
                "{premises:?} give {conclusion:?} in {state:?}"
            );
            count += 1;
        }
        if count == 8 {
            break;
        }
    }
    count > 0
}

fn written_out(path: &WorkedPath) -> String {
    let mut page = format!("{}\n", plain(&path.title).replace('`', ""));
    for (number, given) in (1..).zip(&path.given) {
        page += &format!(
            "({number}) {}   [{}]\n",
            given.formula.ascii(),
            given.origin
        );
    }
    for line in path.calculations.iter().flat_map(|it| &it.lines) {
        let formula = line.formula.as_ref().map(|it| format!(" {}", it.ascii()));
        let reason = plain(&line.reason).replace('`', "");
        let indent = "  ".repeat(line.depth as usize);
        let label = match (line.kind, line.number) {
            (Move::Case, Some(number)) => format!("Case ({number})"),
            (_, Some(number)) => format!("({number})"),
            (kind, None) => format!("{kind:?}"),
        };
        page += &format!(
            "{indent}{label}{}   [{reason}]\n",
            formula.unwrap_or_default()
        );
    }
    page.replace("   []", "")
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(folder.read_dir().unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    let below = |path: PathBuf| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    };
    paths.into_iter().flat_map(below).collect()
}

/// With `--nocapture` this prints every proof, and the figures last.
fn measure(folder: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/corpus");
    let (mut all, mut done, mut written, mut written_done) = (0, 0, 0, 0);
    let (mut lines, mut exercised) = (0, 0);
    let mut random = Random::new(1);
    for file in files(&root.join(folder)) {
        std::println!("==== {}", file.display());
        let mut seen = Vec::new();
        for judgement in judgements(&std::fs::read_to_string(&file).unwrap()) {
            let prover = Prover::new(&judgement.posed.definitions);
            let proof = worked(&judgement);
            all += proof.omitted;
            for (problem, path) in judgement.posed.problems.iter().zip(&proof.paths) {
                // The way from one loop to another is part of a requirement of each.
                if seen.contains(problem) {
                    continue;
                }
                seen.push(problem.clone());
                let page = written_out(path);
                let mut is_done = true;
                for calculation in &path.calculations {
                    is_done &= calculation.lines.iter().all(|it| it.kind != Move::Leap);
                    for inference in inferences(path, calculation) {
                        is_done = is_done && (!inference.is_bare || is_small(&inference, &prover));
                        lines += 1;
                        exercised += u32::from(is_exercised(&inference, &prover, &mut random));
                    }
                }
                let mark = if is_done { "worked" } else { "NOT WORKED" };
                std::println!("-- {:?}, {mark}: {page}", judgement.requirement);
                let is_written = !path.is_demanded;
                all += 1;
                done += u32::from(is_done);
                written += u32::from(is_written);
                written_done += u32::from(is_written && is_done);
            }
        }
    }
    std::println!(
        "{folder}: {done} of {all} obligations are worked out; without the language's own checks, \
         {written_done} of {written}. {exercised} of {lines} lines met a state with their premises true."
    );
    assert!(100 * done >= 85 * all && 100 * written_done >= 85 * written);
    assert!(100 * exercised >= 80 * lines);
}

#[test]
fn most_obligations_of_the_exercises_on_numbers_are_worked_out_in_true_lines() {
    measure("valid");
}

#[test]
fn most_obligations_of_the_exercises_on_arrays_are_worked_out_in_true_lines() {
    measure("arrays");
}

fn page(judgements: &[Judgement], requirement: Requirement) -> String {
    let judgement = judgements.iter().find(|it| it.requirement == requirement);
    worked(judgement.unwrap())
        .paths
        .iter()
        .map(written_out)
        .collect()
}

#[test]
fn a_sum_is_kept_by_splitting_off_its_last_term() {
    let source = r"i := 0; s := 0;
        WHILE i < n DO { s = (SUM k : 0 <= k < i : a[k]) } BEGIN s := s + a[i]; i := i + 1 END { True }";
    let expected = "The invariant
(1) s = (SUM k : 0 <= k < i : a[k])   [invariant]
Show s + a[i] = (SUM k : 0 <= k <= i : a[k])   [substitute s + a[i] for s, i + 1 for i; below i + 1 is up to i]
Same s + a[i] = (SUM k : 0 <= k < i : a[k]) + a[i]   [split off the last term]
Done   [arithmetic, by (1)]
";
    assert_eq!(
        page(&judgements(source), Requirement::Preservation),
        expected
    );
}

#[test]
fn a_leap_names_the_hypotheses_that_it_needs_and_the_technique() {
    let source = r"{ m > 7 } x := m; y := n; z := 3;
        WHILE x > y DO { z < 5 /\ gcd x y = gcd m n } x := x - y { True }";
    let page = page(&judgements(source), Requirement::Preservation);
    assert!(
        page.contains("the prover shows it from (1) and (2), by lemmas"),
        "{page}"
    );
    assert!(!page.contains("m > 7"), "{page}");
}

#[test]
fn a_variant_has_worked_proofs_too() {
    let judgements = of_ending("INTEGERS i := 0; WHILE i < n DO i := i + 2 { True }");
    assert!(
        page(&judgements, Requirement::Bound)
            .contains("Show n - i >= 0\nDone   [arithmetic, by (1)]")
    );
    assert!(page(&judgements, Requirement::Descent).contains("Show n - (i + 2) < n - i\nDone"));
}

#[test]
fn the_audit_refuses_a_big_step_and_a_false_one() {
    let inference = |premises: &[&str], conclusion| Inference {
        premises: premises.iter().map(|it| term(it)).collect(),
        conclusion: term(conclusion),
        is_bare: true,
    };
    let prover = Prover::new(&Default::default());
    assert!(is_small(&inference(&["x < n"], "x + 1 <= n"), &prover));
    assert!(!is_small(
        &inference(&["y = k ^ x"], "y * k = k ^ (x + 1)"),
        &prover
    ));
    let false_line = || {
        let prover = Prover::new(&Default::default());
        is_exercised(
            &inference(&["x <= n"], "x < n"),
            &prover,
            &mut Random::new(1),
        )
    };
    assert!(std::panic::catch_unwind(false_line).is_err());
}

#[test]
fn quotient_and_remainder_are_read_off_the_invariant() {
    let source = r"INTEGERS { a >= 0 /\ b > 0 } q := 0; r := a;
        WHILE r >= b DO { a = q * b + r /\ r >= 0 } BEGIN r := r - b; q := q + 1 END
        { q = a / b /\ r = a % b }";
    let page = page(&judgements(source), Requirement::Exit);
    assert!(
        page.contains("r = r % b") && !page.contains("Leap"),
        "{page}"
    );
}

#[test]
fn a_power_of_two_is_not_split_into_cases() {
    let source = "k := 0; s := 0;
        WHILE k <> n DO { s = 2 ^ k - 1 } BEGIN s := s + 2 ^ k; k := k + 1 END { s = 2 ^ n - 1 }";
    let page = page(&judgements(source), Requirement::Preservation);
    assert!(
        page.contains("2 ^ k >= 1   [a power of a positive"),
        "{page}"
    );
    assert!(!page.contains("Case") && !page.contains("Leap"), "{page}");
}
