//! Keeps the TypeScript types equal to the Rust ones. `UPDATE_TYPES=1 cargo test typescript` rewrites them.

use super::playground::{Question, Reply};
use crate::prelude::*;
use ts_rs::{Config, TS, TypeVisitor};

const HEADER: &str = "// Generated from the Rust types by `UPDATE_TYPES=1 cargo test -p loopstill-core typescript`.\n";

/// The declarations of some types and of all that they mention, by name.
#[derive(Default)]
struct Declarations(Map<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_none() || self.0.contains_key(&T::ident(&config)) {
            return;
        }
        let declaration = format!(
            "\n{}export {}\n",
            T::docs().unwrap_or_default(),
            T::decl(&config)
        );
        self.0.insert(T::ident(&config), declaration);
        T::visit_dependencies(self);
    }
}

fn keep_current(file: &str, declarations: Declarations) {
    keep_text_current(file, &String::from_iter(declarations.0.into_values()));
}

fn keep_text_current(file: &str, body: &str) {
    let path = format!("{}/../{file}", env!("CARGO_MANIFEST_DIR"));
    let text = format!("{HEADER}{body}");
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap() == text,
        "{file} is out of date: see its first line"
    );
}

#[test]
fn the_page_has_the_types_of_the_conversation() {
    let mut declarations = Declarations::default();
    declarations.visit::<Question>();
    declarations.visit::<Reply>();
    keep_current("wasm/playground.d.ts", declarations);
}

#[test]
fn the_npm_package_has_the_released_types() {
    let mut declarations = Declarations::default();
    declarations.visit::<super::Options>();
    declarations.visit::<super::Run>();
    keep_current("wasm/released.d.ts", declarations);
}

#[test]
fn the_page_has_the_labels_of_the_hand_outs() {
    let entry = |(name, text): &(&str, &str)| format!("  {name}: {text:?},\n");
    let entries = String::from_iter(crate::report::labels::ALL.iter().map(entry));
    let body = format!("\nexport const LABELS = {{\n{entries}}};\n");
    keep_text_current("www/src/engine/labels.ts", &body);
}
