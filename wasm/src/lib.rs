//! The bridge to JavaScript: text in, plain data out.

#[cfg(feature = "playground")]
mod page;

use js_sys::{Array, Map, Object};
use loopstill_core::{self as engine, Options, Run};
use serde::de::value::MapDeserializer;
use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::{Deserializer, Error, Serializer};
use wasm_bindgen::prelude::*;

/// Much of a run goes on small allocations, at which this is quicker than the default.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[wasm_bindgen(typescript_custom_section)]
const RELEASED_TYPES: &str = include_str!("../released.d.ts");

#[wasm_bindgen]
extern "C" {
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
    let options = options
        .map_or_else(|| Ok(Options::default()), |given| read_options(&given))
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

/// Read as a struct, an object would be asked only for the known fields, and a misspelt one would
/// pass unseen. So it is read as its entries.
fn read_options(given: &JsValue) -> Result<Options, Error> {
    let object = Object::try_from(given)
        .ok_or_else(|| Error::invalid_type(Unexpected::Other("value"), &"an object"))?;
    let entries = Object::entries(object)
        .into_iter()
        .map(JsCast::unchecked_into::<Array>)
        .filter(|entry| !entry.get(1).is_undefined())
        .map(|entry| {
            let [key, value] = [0, 1].map(|place| Deserializer::from(entry.get(place)));
            (key, value)
        });
    Options::deserialize(MapDeserializer::<_, Error>::new(entries))
}

/// The run in exactly the shape of the command line's JSON.
fn plain(run: &Run) -> JsValue {
    let serializer = Serializer::new().serialize_missing_as_null(true);
    with_objects(run.serialize(&serializer).expect("a run is plain data"))
}

/// Turns each `Map` into an object. The serializer would do so by assigning, which loses a
/// variable that is called `__proto__`.
fn with_objects(value: JsValue) -> JsValue {
    if let Some(array) = value.dyn_ref::<Array>() {
        return array.iter().map(with_objects).collect::<Array>().into();
    }
    let entries: JsValue = match Object::try_from(&value) {
        None => return value,
        Some(map) if map.has_type::<Map>() => Array::from(map).into(),
        Some(object) => Object::entries(object).into(),
    };
    let object = Object::from_entries(&with_objects(entries));
    object.expect("these are entries").into()
}
