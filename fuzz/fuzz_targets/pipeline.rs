//! Any text gets a verdict, and the verdict stands up to a second look.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use loopstill_core::command::{Format, Part, execute, export};
use loopstill_core::{Method, Options, Run, Verdict, check, prove, verify};

const METHODS: [Method; 5] = [
    Method::Auto,
    Method::Distil,
    Method::Paper,
    Method::Iteration,
    Method::Derive,
];
const FORMATS: [Format; 4] = [Format::Smt2, Format::Chc, Format::Latex, Format::Markdown];

fuzz_target!(|source: &str| -> Corpus {
    // One method and one export for each text keep the runs short; its length picks them.
    let options = Options::from(METHODS[source.len() % METHODS.len()]);
    let run = verify(source, &options);
    match run.verdict {
        Verdict::Error if prove(source).verdict == Verdict::Error => return Corpus::Reject,
        Verdict::Error => return Corpus::Keep,
        Verdict::Proved => confirm_proof(source, &run),
        Verdict::Refuted => confirm_refutation(source, &run),
        _ => assert!(run.reason.is_some()),
    }
    let format = FORMATS[source.len() % FORMATS.len()];
    if let Err(diagnostics) = export(source, format, Part::All, &options) {
        assert!(!diagnostics.is_empty());
    }
    Corpus::Keep
});

/// The annotated program passes the check, and runs on small inputs do not break it.
fn confirm_proof(source: &str, run: &Run) {
    let annotated = run.annotated.as_ref().expect("a proof is written out");
    assert_eq!(check(annotated).verdict, Verdict::Proved, "{annotated}");
    let Ok(on_zeros) = execute(annotated, &[], &[]) else {
        return;
    };
    assert_ne!(on_zeros.holds, Some(false), "{annotated}");
    // Not every heading is an input, and `execute` refuses those that are not.
    let is_input =
        |name: &&String| execute(annotated, &[(name.to_string(), "0".into())], &[]).is_ok();
    let values = source.bytes().rev().map(|byte| (byte % 7).to_string());
    let names = on_zeros.headings.iter().filter(is_input).cloned();
    let inputs: Vec<(String, String)> = names.zip(values).collect();
    let executed = execute(annotated, &inputs, &[]).expect("the inputs are its variables");
    assert_ne!(executed.holds, Some(false), "{annotated}\n{inputs:?}");
}

/// The counterexample does not satisfy the specification when it is run again.
fn confirm_refutation(source: &str, run: &Run) {
    let start = run.counterexample.clone().expect("a refutation has inputs");
    let inputs: Vec<(String, String)> = start.inputs.into_iter().collect();
    // Inputs may be longer than `execute` takes.
    if let Ok(executed) = execute(source, &inputs, &start.choices) {
        assert_ne!(executed.holds, Some(true), "{inputs:?}");
    }
}
