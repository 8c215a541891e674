//! Compiling ahead of time.

pub use arr_aot::Format;
use arr_aot::{Function, Interface};
use arr_dialect::Settings;

use crate::diagnostic::whole;
use crate::{Diagnostic, Error, Program, Result};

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
    /// Compiles each public function `f` as the C function `<prefix>_f`. `settings` replace those of the module.
    ///
    /// This runs `cc`, `ld` and `objcopy`, or what the variables `CC`, `LD` and `OBJCOPY` name.
    pub fn compile_library(mut self, settings: &Settings, prefix: &str, format: Format) -> Result<Library> {
        let (target, entries) = (self.target(settings)?, self.current_entries());
        let mut functions = Vec::new();
        for name in entries.names() {
            let signature = entries.get(name)?;
            let location = signature.position.to_string();
            functions.push(Function {
                name: name.to_owned(),
                location,
                signature: self.entry_point(signature),
            });
        }
        let file = whole(self.file());
        let failed = |problem| Error::new(file.clone(), problem);
        let interface = Interface::new(prefix, functions, target.clone()).map_err(failed)?;
        let bytes = interface.link(&self.generate_code(&target)?, format).map_err(failed)?;
        Ok(Library { bytes, header: interface.header(), remarks: self.remarks().to_vec() })
    }
}
