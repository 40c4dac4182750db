//! The page's own conversation with the engine.
//!
//! It crosses as JSON text: one string leaves the worker, and the browser's parser builds the objects.

use loopstill_core::playground::answer;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

#[derive(Serialize)]
struct Progress<'a> {
    stage: &'a str,
}

/// Answers a `Question` with a `Reply`; see `playground.d.ts`. The worker, if one is given, posts
/// each stage as it begins, and marks it on the timeline of the browser's profiler.
#[wasm_bindgen]
pub fn playground(
    request: &str,
    #[wasm_bindgen(unchecked_optional_param_type = "object")] worker: Option<
        DedicatedWorkerGlobalScope,
    >,
) -> Result<String, JsError> {
    let timeline = worker.as_ref().and_then(|worker| worker.performance());
    if let Some(timeline) = &timeline {
        timeline.clear_marks();
    }
    // A report that is lost harms nothing.
    let report = |stage: &str| {
        if let Some((worker, timeline)) = worker.as_ref().zip(timeline.as_ref()) {
            _ = timeline.mark(stage);
            _ = serde_wasm_bindgen::to_value(&Progress { stage })
                .map(|message| worker.post_message(&message));
        }
    };
    let response = answer(serde_json::from_str(request)?, &report);
    Ok(serde_json::to_string(&response)?)
}
