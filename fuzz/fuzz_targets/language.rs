//! Any bytes are refused with places inside the text, or else judged. What is proved breaks on no
//! run from zeros, and its annotated text reads back and is not refuted.

use loopstill_core::command::{decode, execute_unwatched};
use loopstill_core::{Language, Options, Verdict, check_with, verify};

pub fn check(bytes: &[u8], language: Language) {
    let Ok(source) = decode(bytes) else {
        return;
    };
    let mut options = Options::default();
    options.language = Some(language);
    let run = verify(&source, &options);
    for each in &run.diagnostics {
        let place = each.span.start as usize..each.span.end as usize;
        assert!(source.get(place).is_some(), "{each:?}");
    }
    let Some(annotated) = run.annotated else {
        return;
    };
    if let Ok(executed) = execute_unwatched(&source, &options, &[]) {
        assert_ne!(executed.holds, Some(false), "{}", executed.summary);
    }
    let verdict = check_with(&annotated, &options).verdict;
    assert!(
        matches!(verdict, Verdict::Proved | Verdict::Unknown),
        "{annotated}"
    );
}
