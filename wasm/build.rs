//! Gives the engine more than the linker's 1 MiB of stack, for the deepest terms that it accepts.

const STACK_BYTES: u32 = 4 << 20;

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|name| name == "wasm32") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
