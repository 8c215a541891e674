//! Compiles the C++ glue; and the run-time library, with what it uses of Rust's own, into the one object file that
//! this crate carries.
//!
//! Cargo cannot hand one crate's artifact to another, so this calls `rustc` itself.

use std::env;
use std::process::Command;

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

/// Compiles the crate `name` into the output folder.
fn compile(name: &str, arguments: &[&str]) {
    let sources = variable(&format!("DEP_{}_SOURCES", name.to_uppercase()));
    println!("cargo::rerun-if-changed={sources}");
    let options = ["opt-level=2", "codegen-units=1", "panic=abort", "relocation-model=pic"];
    let status = Command::new(variable("RUSTC"))
        .arg(format!("{sources}/lib.rs"))
        .args([&format!("--crate-name={name}"), "--edition=2024"])
        .args(options.map(|option| format!("-C{option}")))
        .arg(format!("--remap-path-prefix={sources}={}", name.replace('_', "-")))
        .arg(format!("--target={}", variable("TARGET")))
        .arg(format!("--out-dir={}", variable("OUT_DIR")))
        .args(arguments)
        .status();
    assert!(status.is_ok_and(|status| status.success()), "cannot compile {name} for the run-time library");
}

fn main() {
    println!("cargo:rerun-if-changed=cpp");
    arr_build::Llvm::find().compile(
        "arr_native_glue",
        &["cpp/Compile.cpp", "cpp/Jit.cpp", "cpp/Units.cpp", "cpp/Workarounds.cpp"],
    );
    compile("arr_distribution", &["--crate-type=rlib"]);
    let distribution = format!("--extern=arr_distribution={}/libarr_distribution.rlib", variable("OUT_DIR"));
    // Without the archive, which we do not need, the object would lack the standard library.
    compile(
        "arr_runtime",
        &["--crate-type=staticlib", "--cfg=standalone", "-Clto", "--emit=obj,link", &distribution],
    );
}
