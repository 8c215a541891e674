//! Compiles the run-time library, with what it uses of Rust's own, into the one object file that this crate carries.
//!
//! Cargo cannot hand one crate's artifact to another, so this calls `rustc` itself.

use std::env;
use std::process::Command;

fn main() {
    let variable = |name| env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"));
    let sources = variable("DEP_ARR_RUNTIME_SOURCES");
    println!("cargo::rerun-if-changed={sources}");
    let options = ["opt-level=2", "lto", "codegen-units=1", "panic=abort", "relocation-model=pic"];
    let status = Command::new(variable("RUSTC"))
        .arg(format!("{sources}/lib.rs"))
        .args(["--crate-name=arr_runtime", "--crate-type=staticlib", "--edition=2024", "--cfg=standalone"])
        .args(options.map(|option| format!("-C{option}")))
        .arg(format!("--remap-path-prefix={sources}=arr-runtime"))
        .arg(format!("--target={}", variable("TARGET")))
        .arg(format!("--out-dir={}", variable("OUT_DIR")))
        // Without the archive, which we do not need, the object would lack the standard library.
        .arg("--emit=obj,link")
        .status();
    assert!(status.is_ok_and(|status| status.success()), "cannot compile the run-time library");
}
