//! What holds of every term and every program.

use super::corpus;
use super::generate::{Choices, Code, DEFINITIONS};
use super::meaning;
use crate::notation::{packed_tree, unicode};
use crate::prelude::*;
use crate::program::{Statement, StatementKind};
use crate::syntax::laws::check_reader;
use crate::syntax::testing::{program, term, value};
use crate::syntax::{annotate, format, print_program};
use crate::term::{Name, Op, Term};
use core::mem::Discriminant;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// How a notation writes each construct: `C` stands for the condition, `I` for the invariant,
/// `V` for the variable, `E` for the value, and `S` and `T` for the statements inside.
struct Notation {
    assign: &'static str,
    separator: &'static str,
    one_branch: &'static str,
    two_branches: &'static str,
    repetition: &'static str,
    invariant: &'static str,
}

const PLAIN: Notation = Notation {
    assign: "V := E",
    separator: "; ",
    one_branch: "if C then begin S end",
    two_branches: "if C then begin S end else begin T end",
    repetition: "while C do I begin S end",
    invariant: "{ E }",
};

const OTHERS: [Notation; 4] = [
    Notation {
        one_branch: "if C then S fi",
        two_branches: "if C then S else T fi",
        repetition: "while C do I S od",
        ..PLAIN
    },
    Notation {
        separator: "\n",
        one_branch: "if C then\nS\nend",
        two_branches: "if C then\nS\nelse\nT\nend",
        repetition: "while C do I\nS\nend",
        ..PLAIN
    },
    Notation {
        assign: "V = E;",
        separator: " ",
        one_branch: "if (C) { S }",
        two_branches: "if (C) { S } else { T }",
        repetition: "while (C) I { S }",
        invariant: "invariant (E);",
    },
    Notation {
        assign: "V = E",
        separator: "\n",
        one_branch: "if C then\nS\nend if",
        two_branches: "if C then\nS\nelse\nT\nend if",
        repetition: "while C\nI\ndo\nS\ndone",
        invariant: "invariant (E)",
    },
];

fn fill(template: &str, parts: &[(char, String)]) -> String {
    let piece = |letter: char| match parts.iter().find(|part| part.0 == letter) {
        Some(part) => part.1.clone(),
        None => letter.to_string(),
    };
    template.chars().map(piece).collect()
}

fn write(code: &[Code], notation: &Notation) -> String {
    let inside = |code| write(code, notation);
    let statements = code.iter().map(|statement| match statement {
        Code::Assign(name, value) => fill(
            notation.assign,
            &[('V', name.to_string()), ('E', value.to_string())],
        ),
        Code::Assert(claim) => format!("{{ {claim} }}"),
        Code::If(condition, then, otherwise) => {
            let template = match otherwise.is_empty() {
                true => notation.one_branch,
                false => notation.two_branches,
            };
            let parts = [
                ('C', condition.to_string()),
                ('S', inside(then)),
                ('T', inside(otherwise)),
            ];
            fill(template, &parts)
        }
        Code::While(guard, invariant, body) => {
            let invariant = invariant
                .iter()
                .map(|claim| fill(notation.invariant, &[('E', claim.to_string())]));
            let parts = [
                ('C', guard.to_string()),
                ('I', invariant.collect()),
                ('S', inside(body)),
            ];
            fill(notation.repetition, &parts)
        }
        Code::Local(name, body) => format!("begin var {name}; {} end", inside(body)),
    });
    statements.collect::<Vec<_>>().join(notation.separator)
}

fn source(code: &[Code], notation: &Notation) -> String {
    format!("{}\n{{ True }} {DEFINITIONS}", write(code, notation))
}

fn choices() -> impl Strategy<Value = Vec<u8>> {
    proptest::collection::vec(any::<u8>(), 0..300)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_printed_term_reads_back(bytes in choices()) {
        let original = Choices(bytes.iter()).truth(6, true);
        for text in [original.to_string(), unicode(&original)] {
            let read_back = program(&format!("SKIP {{ {text} }} {DEFINITIONS}"));
            prop_assert_eq!(&read_back.postcondition.term, &original);
        }
    }

    #[test]
    fn a_printed_term_over_integers_and_arrays_reads_back(bytes in choices()) {
        // The first conjunct says what the free names are, since `len a` alone would not.
        let original = Choices(bytes.iter()).claim(5);
        let original = Term::binary(Op::And, term("a[x] = -y"), original);
        prop_assert_eq!(&term(&original.to_string()), &original, "{}", original);
        prop_assert_eq!(&term(&unicode(&original)), &original);
        prop_assert!(packed_tree(&original).starts_with("f∧,2 "));
    }

    #[test]
    fn a_printed_program_reads_back(bytes in choices()) {
        let original = program(&source(&Choices(bytes.iter()).sequence(3), &PLAIN));
        let printed = print_program(&original);
        let read_back = program(&printed);
        prop_assert_eq!(shape(&read_back.body), shape(&original.body), "{}", printed);
        prop_assert_eq!(read_back.definitions, original.definitions);
    }

    #[test]
    fn every_notation_gives_the_same_program(bytes in choices()) {
        let code = Choices(bytes.iter()).sequence(3);
        let expected = meaning(&source(&code, &PLAIN));
        for notation in &OTHERS {
            let text = source(&code, notation);
            prop_assert_eq!(&meaning(&text), &expected, "{}", text);
        }
    }

    #[test]
    fn formatting_keeps_every_comment_and_is_idempotent(bytes in choices(), places in choices()) {
        let plain = source(&Choices(bytes.iter()).sequence(3), &OTHERS[0]);
        let mut places = Choices(places.iter());
        let commented: String = plain
            .split(' ')
            .map(|word| match places.below(16) {
                1 => format!("{word} /* note */ "),
                2 => format!("{word} (* note *) (* note *) "),
                _ => format!("{word} "),
            })
            .collect();
        let tidy = value(format(&commented), &commented);
        prop_assert_eq!(tidy.matches("note").count(), commented.matches("note").count());
        prop_assert_eq!(&value(format(&tidy), &tidy), &tidy);
        prop_assert_eq!(meaning(&tidy), meaning(&plain));
    }

    #[test]
    fn annotated_text_reads_back_with_its_invariants(bytes in choices(), more in choices()) {
        let text = source(&Choices(bytes.iter()).sequence(3), &PLAIN);
        let original = program(&text);
        let variables = original.variables();
        let mut choices = Choices(more.iter());
        let invariants: Vec<Term> = (original.loops().iter())
            .map(|_| {
                let is_stranger = |name: &Name| !variables.contains(name);
                let drawn = choices.truth(3, true);
                drawn.replace(|part| part.as_var().is_some_and(is_stranger).then(Term::zero))
            })
            .collect();
        let read_back = program(&annotate(&text, &original, &invariants));
        let written = read_back.loops().into_iter().map(|each| each.invariant.clone().unwrap().term);
        prop_assert_eq!(written.collect::<Vec<_>>(), invariants);
    }
}

/// The statements in order, each with its kind and terms, and without its span.
fn shape(body: &Statement) -> Vec<(Discriminant<StatementKind>, Vec<Name>, Vec<&Term>)> {
    let mut parts = Vec::new();
    body.visit(&mut |statement| {
        let kind = core::mem::discriminant(&statement.kind);
        parts.push((kind, statement.assigned(), statement.terms()));
    });
    parts
}

#[test]
fn the_readers_laws_hold_of_half_typed_programs() {
    for source in corpus::sources(&["paper", "traps"]) {
        for (end, _) in source.char_indices() {
            check_reader(&source.as_bytes()[..end]);
        }
    }
}
