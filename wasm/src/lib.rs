//! The bridge to JavaScript: text in, plain data out.
//!
//! Data crosses as JSON, so that it has exactly the shape of the command line's.

use loopstill_core::{self as engine, Options, Run};
use wasm_bindgen::prelude::*;

/// Much of a run goes on small allocations, at which this is quicker than the default.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[wasm_bindgen(typescript_custom_section)]
const RELEASED_TYPES: &str = include_str!("../released.d.ts");

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = JSON)]
    fn parse(json: &str) -> JsValue;

    #[wasm_bindgen(js_namespace = JSON, catch)]
    fn stringify(value: &JsValue) -> Result<Option<String>, JsValue>;

    /// An object with some of the fields of [`Options`].
    #[wasm_bindgen(typescript_type = "Partial<Options>")]
    pub type SomeOptions;
}

#[wasm_bindgen(start, private)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

/// Finds an invariant for each loop and proves the program, or finds a run that breaks it.
/// Throws if the options are not valid; faults in the program come back as diagnostics.
#[wasm_bindgen(unchecked_return_type = "Run")]
pub fn verify(source: &str, options: Option<SomeOptions>) -> Result<JsValue, JsValue> {
    let json = options
        .map(|given| stringify(&given))
        .transpose()?
        .flatten();
    let options: Options = serde_json::from_str(json.as_deref().unwrap_or("{}"))
        .map_err(|error| JsError::new(&format!("The options are not valid: {error}")))?;
    Ok(plain(&engine::verify(source, &options)))
}

/// Judges the invariants that are written in the program.
#[wasm_bindgen(unchecked_return_type = "Run")]
pub fn check(source: &str) -> JsValue {
    plain(&engine::check(source))
}

/// Proves or refutes one assertion, `A [WHERE definitions]`, whose free variables are universal.
#[wasm_bindgen(unchecked_return_type = "Run")]
pub fn prove(source: &str) -> JsValue {
    plain(&engine::prove(source))
}

fn plain(run: &Run) -> JsValue {
    parse(&serde_json::to_string(run).expect("a run is plain data"))
}

#[cfg(feature = "playground")]
mod page {
    use loopstill_core::playground::answer;
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(typescript_type = "(stage: string) => void")]
        pub type Progress;

        #[wasm_bindgen(method)]
        fn call(this: &Progress, receiver: JsValue, stage: &str);
    }

    /// Answers a `Question` with a `Reply`, both as JSON; see `playground.d.ts`.
    #[wasm_bindgen]
    pub fn playground(request: &str, progress: &Progress) -> Result<String, JsError> {
        let report = |stage: &str| progress.call(JsValue::UNDEFINED, stage);
        let response = answer(serde_json::from_str(request)?, &report);
        Ok(serde_json::to_string(&response)?)
    }
}
