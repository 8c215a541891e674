//! What our build scripts share: finding LLVM, running TableGen and compiling C++ glue.

use std::path::{Path, PathBuf};
use std::process::{Command, exit};
use std::{env, fmt};

const MAJOR_VERSION: &str = "22";
/// The variable that `mlir-sys` reads, so that both find the same installation.
const PREFIX_VARIABLE: &str = "MLIR_SYS_220_PREFIX";

/// An installation of LLVM and MLIR.
pub struct Llvm {
    prefix: PathBuf,
}

impl Llvm {
    /// Finds the installation, or ends the build with a message that says what is needed.
    pub fn find() -> Self {
        println!("cargo:rerun-if-env-changed={PREFIX_VARIABLE}");
        let folder = env::var_os(PREFIX_VARIABLE).map(|prefix| Path::new(&prefix).join("bin"));
        let config = folder.unwrap_or_default().join("llvm-config");
        let ask = |question| match Command::new(&config).arg(question).output() {
            Ok(answer) => String::from_utf8_lossy(&answer.stdout).trim().to_owned(),
            Err(error) => need_llvm(format_args!("cannot run {}: {error}", config.display())),
        };
        let version = ask("--version");
        if version.split('.').next() != Some(MAJOR_VERSION) {
            need_llvm(format_args!("{} belongs to LLVM {version}", config.display()));
        }
        let llvm = Self { prefix: ask("--prefix").into() };
        for part in ["bin/clang++", "bin/mlir-tblgen", "include/mlir/IR/OpBase.td"] {
            if !llvm.prefix.join(part).exists() {
                need_llvm(format_args!("{} is missing", llvm.prefix.join(part).display()));
            }
        }
        llvm
    }

    /// Runs one `mlir-tblgen` generator over `source`, writing `output` into Cargo's output folder.
    pub fn tablegen(&self, source: &str, generator: &str, output: &str) {
        let folder = Path::new(source).parent().unwrap_or(Path::new("."));
        println!("cargo:rerun-if-changed={}", folder.display());
        let status = Command::new(self.prefix.join("bin/mlir-tblgen"))
            .args([source, generator])
            .args([Path::new("-I"), folder, Path::new("-I"), &self.prefix.join("include")])
            .args([Path::new("-o"), &out_dir().join(output)])
            .status();
        assert!(status.is_ok_and(|status| status.success()), "mlir-tblgen {generator} failed on {source}");
    }

    /// Compiles `sources` into the static library `name`, and links it.
    pub fn compile(&self, name: &str, sources: &[&str]) {
        for source in sources {
            println!("cargo:rerun-if-changed={source}");
        }
        cc::Build::new()
            .cpp(true)
            // g++ derives other type IDs for traits than the clang++ that built MLIR.
            .compiler(self.prefix.join("bin/clang++"))
            .std("c++17")
            .flags(["-fno-exceptions", "-Wno-unused-parameter", "-isystem"])
            .flag(self.prefix.join("include"))
            .include(out_dir())
            .define("NDEBUG", None)
            .debug(false)
            .files(sources)
            .compile(name);
    }
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR for build scripts").into()
}

fn need_llvm(problem: fmt::Arguments) -> ! {
    println!(
        "cargo::error=arr needs LLVM, MLIR and clang {MAJOR_VERSION}, but {problem}. Install the packages that \
         the README lists, then put their bin folder first on PATH or set {PREFIX_VARIABLE}."
    );
    exit(0)
}
