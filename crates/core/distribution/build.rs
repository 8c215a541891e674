//! Tells `arr-native` where the sources are, since the run-time library that it carries needs them.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=sources={}/src", std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it"));
}
