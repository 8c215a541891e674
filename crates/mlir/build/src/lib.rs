//! What our build scripts share: finding LLVM, running TableGen and compiling C++ glue.

mod llvm;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use llvm::Llvm;

impl Llvm {
    /// Links the package with the shared libraries of MLIR and LLVM, ahead of the archives that `mlir-sys` names.
    pub fn link_shared(&self) {
        let folder = self.prefix.join("lib");
        println!("cargo::rustc-link-search=native={}", folder.display());
        println!("cargo::rustc-link-lib=dylib=MLIR");
        println!("cargo::rustc-link-lib=dylib=LLVM");
        println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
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
