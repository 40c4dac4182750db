//! Proving one statement.

use super::findings::counterexample;
use crate::budget::Budget;
use crate::checker::{self, Refuted, Theorem, Valid};
use crate::distiller::{self, Process, phrase};
use crate::eval::State;
use crate::prelude::*;
use crate::program::Span;
use crate::prover::Prover;
use crate::prover::induction::{self, Explanation};
use crate::report::{
    Diagnostic, Formula, Fragment, ProcessKind, ProcessTree, Run, Severity, Text, Verdict, data,
    formula, plain, text,
};
use crate::syntax::{self, Expression, Reading};

/// The steps for the verdict, and for finding a proof to show.
const DECIDING_STEPS: u64 = 5_000_000;
const EXPLAINING_STEPS: u64 = 2_500_000;

/// Proves or refutes `A [WHERE defs]`, whose free variables are universal. Notes among the
/// diagnostics say how it was proved, and give the witnesses for `EX`.
///
/// ```
/// use loopstill_core::{Verdict, prove};
///
/// assert_eq!(prove("n < 2 ^ n").verdict, Verdict::Proved);
/// assert_eq!(prove("n * n <= 2 ^ n").counterexample.unwrap().inputs["n"], "3");
/// ```
pub fn prove(source: &str) -> Run {
    Trial::of(source).map_or_else(
        |diagnostics| Run::new(Verdict::Error, diagnostics),
        |trial| trial.run(),
    )
}

/// As [`prove`], with the proof.
pub fn prove_with_tree(source: &str) -> RunWithTree {
    let (run, tree) = match Trial::of(source) {
        Ok(trial) => (trial.run(), trial.tree()),
        Err(diagnostics) => (Run::new(Verdict::Error, diagnostics), None),
    };
    RunWithTree { run, tree }
}

data! {
    /// A verdict on a statement. Serialised, it has the run's fields and the proof as `tree`.
    #[non_exhaustive]
    pub struct RunWithTree {
        /// The verdict.
        #[serde(flatten)]
        pub run: Run,
        tree: Option<ProcessTree>,
    }

    /// A verdict on a statement, for the page.
    pub(crate) struct TheoremView {
        pub statement: Formula,
        pub verdict: Verdict,
        pub explanation: Text,
        pub tree: Option<ProcessTree>,
    }
}

pub(crate) fn theorem_view(source: &str) -> Result<TheoremView, Vec<Diagnostic>> {
    let trial = Trial::of(source)?;
    Ok(TheoremView {
        statement: formula(&trial.statement.term),
        verdict: trial.verdict(),
        explanation: trial.sentences().join(&Fragment::from(" ")),
        tree: trial.tree(),
    })
}

/// A statement and what became of it.
struct Trial {
    statement: Expression,
    warnings: Vec<Diagnostic>,
    outcome: Outcome,
}

enum Outcome {
    Proved(Valid, Option<Explanation>),
    Refuted(Refuted),
    /// Why not, and where.
    Unknown(Text, Span),
}

impl Trial {
    fn of(source: &str) -> Result<Trial, Vec<Diagnostic>> {
        let Reading { value, diagnostics } = syntax::read_theorem(source);
        let Some(statement) = value else {
            return Err(diagnostics);
        };
        Ok(Trial {
            outcome: decide(&statement),
            statement,
            warnings: diagnostics,
        })
    }

    fn verdict(&self) -> Verdict {
        match self.outcome {
            Outcome::Proved(..) => Verdict::Proved,
            Outcome::Refuted(_) => Verdict::Refuted,
            Outcome::Unknown(..) => Verdict::Unknown,
        }
    }

    fn run(&self) -> Run {
        let mut run = Run::new(self.verdict(), self.warnings.clone());
        let mut span = self.statement.span;
        match &self.outcome {
            Outcome::Proved(..) => {}
            Outcome::Refuted(refuted) => run.counterexample = Some(counterexample(refuted)),
            Outcome::Unknown(reason, place) => (run.reason, span) = (Some(plain(reason)), *place),
        }
        let note = |sentence: &Text| Diagnostic::new(Severity::Note, span, plain(sentence));
        run.diagnostics.extend(self.sentences().iter().map(note));
        run
    }

    fn sentences(&self) -> Vec<Text> {
        match &self.outcome {
            Outcome::Proved(_, Some(Explanation::Distillation(_))) => vec![text![
                "Proved by distillation: every result of the residual program is True, and every loop in it descends."
            ]],
            Outcome::Proved(valid, None) => {
                vec![text![format!(
                    "Proved by {}.",
                    valid.technique().describe()
                )]]
            }
            Outcome::Proved(valid, Some(Explanation::Induction(proof, lemmas))) => {
                let mut sentences = vec![match &proof.induction {
                    Some(scheme) => [
                        text!["Proved by induction "],
                        distiller::text(scheme),
                        text!["."],
                    ]
                    .concat(),
                    None if !proof.witnesses.is_empty() => text!["Proved by giving a witness."],
                    None => text![format!("Proved by {}.", valid.technique().describe())],
                }];
                for (variable, values) in &proof.witnesses {
                    let values: Vec<Text> = values.iter().map(|value| text![value]).collect();
                    let start = text!["A witness for ", variable, " is "];
                    sentences
                        .push([start, values.join(&Fragment::from(" or ")), text!["."]].concat());
                }
                let found = |lemma: &Rc<induction::Lemma>| {
                    text!["Found and proved on the way: ", &lemma.statement, "."]
                };
                sentences.extend(lemmas.iter().map(found));
                sentences
            }
            Outcome::Refuted(refuted) => vec![self.refutation(&refuted.start().inputs)],
            Outcome::Unknown(reason, _) => vec![reason.clone()],
        }
    }

    fn refutation(&self, state: &State) -> Text {
        let mut sentence = text!["The statement is false"];
        for (place, (name, value)) in state.iter().enumerate() {
            let link = if place == 0 { " when " } else { " and " };
            sentence.extend(text![
                link,
                name,
                " is ",
                value
                    .to_term()
                    .as_ref()
                    .map_or(value.to_string().into(), crate::report::Fragment::from)
            ]);
        }
        sentence.push(".".into());
        sentence
    }

    fn tree(&self) -> Option<ProcessTree> {
        let Outcome::Proved(_, Some(explanation)) = &self.outcome else {
            return None;
        };
        Some(match explanation {
            Explanation::Distillation(process) => process.tree(),
            Explanation::Induction(proof, lemmas) if lemmas.is_empty() => proof.process.tree(),
            Explanation::Induction(proof, lemmas) => {
                let note =
                    phrase!["First prove lemmas about the functions, guessed from their values."];
                let lemmas = lemmas
                    .iter()
                    .map(|lemma| lemma.process.clone().along(Some(phrase!["lemma"])));
                let rest = proof.process.clone().along(Some(phrase!["then"]));
                Process::new(ProcessKind::Lemma, &self.statement.term, note)
                    .over(lemmas)
                    .over([rest])
                    .tree()
            }
        })
    }
}

fn decide(statement: &Expression) -> Outcome {
    let Expression {
        term,
        definitions,
        origins,
        span,
        ..
    } = statement;
    let prover = Prover::new(definitions);
    match checker::theorem(term, &prover, &Budget::new(DECIDING_STEPS)) {
        Theorem::Proved(valid) => Outcome::Proved(
            valid,
            induction::explain(&prover, term, &Budget::new(EXPLAINING_STEPS)),
        ),
        Theorem::Refuted(refuted) => Outcome::Refuted(refuted),
        Theorem::Unknown => {
            let called = definitions.reachable_from(term);
            let refused = called.intersection(prover.untrusted());
            // A function that only calls the culprit is untrusted too, and reaches more.
            let reach = |name: &&_| {
                let body = definitions.get(name).map(|definition| &definition.body);
                (
                    !prover.is_recursive(name),
                    body.map(|body| definitions.reachable_from(body).len()),
                )
            };
            match refused.min_by_key(reach) {
                Some(function) => Outcome::Unknown(
                    text![
                        "The definition of ",
                        function,
                        " was not shown to terminate, so no proof may use it."
                    ],
                    origins.get(function).map_or(*span, |origin| origin.span),
                ),
                None => Outcome::Unknown(
                    text![
                        "No counterexample was found, and no proof by arithmetic, distillation or induction."
                    ],
                    *span,
                ),
            }
        }
    }
}
