//! Compiling ahead of time.

use std::num::NonZeroUsize;

use arr_native::{Format, Function, Interface};

use crate::codegen::note_placement;
use crate::diagnostic::whole;
use crate::{Diagnostic, Error, Program, Result, Settings, Signature};

/// What kind of [`Library`] to make.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LibraryOptions {
    /// Each public function `f` becomes the C function `<prefix>_f`.
    pub prefix: String,
    /// The kind of file.
    pub format: Format,
    /// The most threads that a call uses, until the library's user sets another number; `None` for every core.
    pub threads: Option<NonZeroUsize>,
}

impl LibraryOptions {
    /// A library that uses every core.
    pub fn new(prefix: &str, format: Format) -> Self {
        Self { prefix: prefix.to_owned(), format, threads: None }
    }
}

/// A library for C, which needs neither LLVM nor MLIR.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Library {
    /// The shared library or the object file.
    pub bytes: Vec<u8>,
    /// The header that declares and documents its functions.
    pub header: String,
    /// The remarks and warnings of the compilation.
    pub remarks: Vec<Diagnostic>,
}

impl Program {
    /// Compiles every public function for C. `settings` replace those of the module.
    ///
    /// This runs `cc`, `ld` and `objcopy`, or what the variables `CC`, `LD` and `OBJCOPY` name. For a grid,
    /// `mpicc` or `MPICC` takes the place of `cc`.
    pub fn compile_library(mut self, settings: &Settings, options: &LibraryOptions) -> Result<Library> {
        let LibraryOptions { prefix, format, threads } = options;
        let (target, entries) = (self.target(settings)?, self.current_entries());
        let callable = entries.names().map(|name| entries.get(name)).collect::<Result<Vec<_>>>()?;
        let describe = |(host, signature): (&&Signature, _)| Function {
            name: host.name.clone(),
            location: host.position.to_string(),
            signature,
        };
        let functions = callable.iter().zip(self.entry_points(&callable)).map(describe).collect();
        let file = whole(self.file());
        let failed = |problem| Error::new(file.clone(), problem);
        let mut interface = Interface::new(prefix, functions, target.clone(), *threads).map_err(failed)?;
        let code = self.generate_code(&target)?;
        for function in interface.functions_mut() {
            note_placement(self.op(), &function.name, &mut function.signature);
        }
        let bytes = interface.link(&code, *format).map_err(failed)?;
        Ok(Library { bytes, header: interface.header(), remarks: self.remarks().to_vec() })
    }
}
