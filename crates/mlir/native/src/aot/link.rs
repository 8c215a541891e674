//! Joins the parts of a library with the system's C compiler and binutils.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use arr_files::TemporaryFolder;

use crate::Code;
use crate::aot::Interface;
use crate::code::write_object;

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/arr_runtime.o"));

/// The kind of file to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A shared library.
    Shared,
    /// One position-independent object file, to be linked with `-lm`.
    Object,
}

impl Interface {
    /// The library of `code`, which has the entry points of this interface.
    pub fn link(&self, code: &Code, format: Format) -> Result<Vec<u8>, String> {
        let scratch =
            |error| format!("cannot use a temporary folder in {}: {error}", env::temp_dir().display());
        let (wrappers, folder) = (self.wrappers(), TemporaryFolder::create().map_err(scratch)?);
        let folder = folder.path();
        let globals = self.symbols().join("\n") + "\n";
        let parts =
            [("runtime.o", RUNTIME), ("wrappers.c", wrappers.as_bytes()), ("globals", globals.as_bytes())];
        parts.iter().try_for_each(|(name, bytes)| fs::write(folder.join(name), bytes)).map_err(scratch)?;
        let mut units = String::new();
        for (number, object) in code.objects.iter().enumerate() {
            fs::write(folder.join(format!("unit{number}.o")), object).map_err(scratch)?;
            units += &format!(" unit{number}.o");
        }
        if code.has_routines {
            std::os::unix::fs::symlink(routines()?, folder.join("routines.a")).map_err(scratch)?;
            let symbol = arr_routines::SYMBOL.to_string_lossy();
            let arguments =
                format!("-r -S --force-group-allocation --gc-sections -u {symbol} routines.a -o routines.o");
            run(folder, "LD", "ld", &arguments)?;
            // It has its own copy of Rust's library.
            run(folder, "OBJCOPY", "objcopy", &format!("--keep-global-symbol={symbol} routines.o"))?;
            units += " routines.o";
        }
        let file = io::BufWriter::new(fs::File::create(folder.join("constants.o")).map_err(scratch)?);
        write_object(&code.constants, &self.target, file)
            .map_err(|error| scratch(io::Error::other(error.to_string())))?;
        // Each step copies the constants, so they join at the last that can take them.
        let constants = if format == Format::Object { " constants.o" } else { "" };

        let (variable, compiler) = if self.grid().is_some() { ("MPICC", "mpicc") } else { ("CC", "cc") };
        // They only move words, and an optimiser takes quadratic time over hundreds of arguments.
        run(folder, variable, compiler, "-std=gnu99 -Og -fPIC -c wrappers.c")?;
        // The kernels keep their lines. Those of Rust's library would be most of the file.
        run(folder, "OBJCOPY", "objcopy", "--strip-debug runtime.o")?;
        // Groups must go, or a linker would keep one library's copy of a section whose symbols are local to each.
        run(
            folder,
            "LD",
            "ld",
            &format!("-r --force-group-allocation wrappers.o{units}{constants} runtime.o -o joined.o"),
        )?;
        run(
            folder,
            "OBJCOPY",
            "objcopy",
            "--remove-section=.llvm* --keep-global-symbols=globals joined.o library.o",
        )?;
        if format == Format::Object {
            return fs::read(folder.join("library.o")).map_err(scratch);
        }
        // It stays loaded, since results and threads may outlive a `dlclose`.
        run(
            folder,
            variable,
            compiler,
            "-shared -Wl,--gc-sections,-z,nodelete,-z,noexecstack library.o constants.o -lm -o library.so",
        )?;
        fs::read(folder.join("library.so")).map_err(scratch)
    }
}

/// The archive of `arr-routines`. It is too large for every tool to carry, and Cargo cannot hand it to this crate.
fn routines() -> Result<PathBuf, String> {
    const ARCHIVE: &str = "libarr_routines.a";
    let beside = |path| Some(env::current_exe().ok()?.parent()?.join(path).join(ARCHIVE));
    let places = [env::var_os("ARR_ROUTINES").map(PathBuf::from), beside("."), beside("../lib")];
    places.into_iter().flatten().find_map(|path| path.canonicalize().ok()).ok_or_else(|| {
        format!(
            "a library with a Fourier transform or a factorisation needs {ARCHIVE}; `cargo build --release -p arr-routines` \
             makes it, and it goes beside this program or where ARR_ROUTINES says"
        )
    })
}

/// Runs the tool that `variable` names, or else `default`, in `folder`. The arguments are our own text, so no name
/// or path of the user's can pass for an option.
fn run(folder: &Path, variable: &str, default: &str, arguments: &str) -> Result<(), String> {
    let named =
        env::var_os(variable).filter(|tool| !tool.is_empty()).unwrap_or_else(|| OsString::from(default));
    let tool = named.to_string_lossy();
    let mut words = tool.split_whitespace().chain(arguments.split(' '));
    let mut command = Command::new(words.next().unwrap_or(default));
    let output = command.args(words).current_dir(folder).stdin(Stdio::null()).output();
    let output = output.map_err(|error| {
        let packages = if variable == "MPICC" { "libopenmpi-dev" } else { "gcc and binutils" };
        format!("cannot run '{tool}': {error}; install {packages}, or set {variable}")
    })?;
    if output.status.success() {
        return Ok(());
    }
    Err(format!(
        "'{tool}' failed ({}): {}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    ))
}
