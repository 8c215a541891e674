//! Finding LLVM. This crate's own build script includes this file too.

use std::path::{Path, PathBuf};
use std::process::{Command, exit};
use std::{env, fmt};

const MAJOR_VERSION: &str = "22";
/// The variables that `mlir-sys` and `tblgen` read. Without its own, each looks on `PATH`.
const PREFIX_VARIABLES: [&str; 2] = ["MLIR_SYS_220_PREFIX", "TABLEGEN_220_PREFIX"];

/// An installation of LLVM and MLIR.
pub struct Llvm {
    pub(crate) prefix: PathBuf,
}

impl Llvm {
    /// Finds the installation that `mlir-sys` does, or ends the build with a message that says what is needed.
    pub fn find() -> Self {
        let [prefix, _] = PREFIX_VARIABLES.map(prefix);
        let llvm = Self { prefix };
        for part in ["bin/clang++", "bin/mlir-tblgen", "include/mlir/IR/OpBase.td"] {
            if !llvm.prefix.join(part).exists() {
                need_llvm(format_args!("{} is missing", llvm.prefix.join(part).display()));
            }
        }
        llvm
    }
}

fn prefix(variable: &str) -> PathBuf {
    println!("cargo::rerun-if-env-changed={variable}");
    let folder = env::var_os(variable).map(|prefix| Path::new(&prefix).join("bin"));
    let config = folder.unwrap_or_default().join("llvm-config");
    let ask = |question| match Command::new(&config).arg(question).output() {
        Ok(answer) => String::from_utf8_lossy(&answer.stdout).trim().to_owned(),
        Err(error) => need_llvm(format_args!("cannot run {}: {error}", config.display())),
    };
    let version = ask("--version");
    if version.split('.').next() != Some(MAJOR_VERSION) {
        need_llvm(format_args!("{} belongs to LLVM {version}", config.display()));
    }
    ask("--prefix").into()
}

fn need_llvm(problem: fmt::Arguments) -> ! {
    let [first, second] = PREFIX_VARIABLES;
    println!(
        "cargo::error=arr needs LLVM, MLIR and clang {MAJOR_VERSION}, but {problem}. Install the packages that \
         the README lists, then put their bin folder first on PATH, or set {first} and {second}."
    );
    exit(0)
}
