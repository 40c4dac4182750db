//! WLP and the obligations, against the interpreter.

use super::wlp::wlp;
use super::*;
use crate::budget::Budget;
use crate::eval::{self, State};
use crate::prelude::*;
use crate::random::Random;
use crate::syntax::testing::{program, term};
use crate::term::Term;

const VARIABLES: [&str; 3] = ["a", "b", "c"];

fn expression(random: &mut Random, depth: u32) -> String {
    match random.below(if depth == 0 { 2 } else { 4 }) {
        0 => random.below(4).to_string(),
        1 => random.pick(&VARIABLES).to_string(),
        _ => {
            let op = random.pick(&["+", "-", "*", "/", "%"]);
            format!(
                "({} {op} {})",
                expression(random, depth - 1),
                expression(random, depth - 1)
            )
        }
    }
}

fn condition(random: &mut Random) -> String {
    let op = random.pick(&["=", "<>", "<", "<=", ">", ">="]);
    format!("{} {op} {}", expression(random, 1), expression(random, 1))
}

fn statement(random: &mut Random, depth: u32) -> String {
    match random.below(if depth == 0 { 4 } else { 12 }) {
        0..=3 => format!("{} := {}", random.pick(&VARIABLES), expression(random, 2)),
        4 => format!(
            "BEGIN SKIP; {{ {} \\/ {} }} END",
            condition(random),
            condition(random)
        ),
        5..=7 => {
            let (then, otherwise) = (statement(random, depth - 1), statement(random, depth - 1));
            format!(
                "IF {} THEN BEGIN {then} END ELSE BEGIN {otherwise} END",
                condition(random)
            )
        }
        _ => format!(
            "{}; {}",
            statement(random, depth - 1),
            statement(random, depth - 1)
        ),
    }
}

/// Calls the test with seeded loop-free triples and start states, and with whether the run is right.
fn for_random_runs(test: impl Fn(&crate::program::Program, &State, bool)) {
    let mut random = Random::new(7);
    let mut right = 0;
    for _ in 0..400 {
        let program = program(&format!(
            "{} {{ {} }}",
            statement(&mut random, 4),
            condition(&mut random)
        ));
        for _ in 0..5 {
            let start: State = VARIABLES
                .iter()
                .map(|&name| (name.into(), random.below(6).into()))
                .collect();
            let (choose, observe) = (&mut |_: &_| 0u64.into(), &mut |_: &_, _: &_| {});
            let budget = &Budget::new(100_000);
            let ending = Interpreter {
                program: &program,
                budget,
                choose,
                observe,
                is_hypothetical: false,
            }
            .run(&mut start.clone());
            assert!(matches!(ending, Ok(()) | Err(Halt::Violated(_))));
            right += u32::from(ending.is_ok());
            test(&program, &start, ending.is_ok());
        }
    }
    assert!(
        (400..1600).contains(&right),
        "the triples should be a mix of right and wrong"
    );
}

fn holds(term: &Term, state: &State) -> bool {
    eval::truth(term, state, &Default::default(), &Budget::new(u64::MAX)).unwrap()
}

#[test]
fn wlp_holds_just_when_the_run_is_right() {
    for_random_runs(|program, start, is_right| {
        assert_eq!(
            holds(&wlp(&program.body, &program.postcondition.term, &[]), start),
            is_right
        );
    });
}

#[test]
fn the_obligations_hold_just_when_the_run_is_right() {
    // Without loops and locals, each symbol is defined by a fact, perhaps under a branch's condition.
    fn define(fact: &Term, state: &mut State) {
        fact.visit(|part| {
            if let Some((crate::term::Op::Eq, left, right)) = part.as_binary()
                && let Some(symbol) = left.as_var().filter(|symbol| !state.contains_key(symbol))
            {
                let value = eval::value(right, state, &Default::default(), &Budget::new(u64::MAX));
                state.insert(symbol.clone(), value.unwrap());
            }
        });
    }
    for_random_runs(|program, start, is_right| {
        let is_met = |obligation: &Obligation| {
            let mut state = start.clone();
            obligation
                .hypotheses
                .iter()
                .for_each(|fact| define(fact, &mut state));
            !obligation.hypotheses.iter().all(|fact| holds(fact, &state))
                || holds(&obligation.goal, &state)
        };
        assert_eq!(obligations(program, &[]).iter().all(is_met), is_right);
    });
}

#[test]
fn wlp_quantifies_what_a_loop_assigns_and_what_a_block_declares() {
    let looping = program("WHILE x < n DO x := x + 1 { x = n }");
    let expected =
        r"x <= n /\ (ALL x. (x < n /\ x <= n => x + 1 <= n) /\ (~(x < n) /\ x <= n => x = n))";
    assert_eq!(
        wlp(
            &looping.body,
            &looping.postcondition.term,
            &[term("x <= n")]
        ),
        term(expected)
    );
    let choosing = program("BEGIN VAR t; u := t END { u = 0 }");
    assert_eq!(
        wlp(&choosing.body, &choosing.postcondition.term, &[]),
        term("ALL t. t = 0")
    );
}

#[test]
fn many_conditionals_give_one_small_obligation() {
    let body = "IF x % 2 = 0 THEN x := x + y ELSE y := x + y;".repeat(40);
    let found = obligations(&program(&format!("{body} SKIP {{ x + y >= 0 }}")), &[]);
    assert_eq!(found.len(), 1);
    assert!(found[0].hypotheses.iter().map(Term::size).sum::<u64>() < 2000);
}

#[test]
fn inputs_are_the_variables_that_may_be_read_first() {
    let read = inputs(&program(
        "x := n; IF x > 0 THEN y := 1; WHILE x > 0 DO z := 1 { y = z }",
    ));
    assert_eq!(read, ["n".into(), "y".into(), "z".into()]);
}
