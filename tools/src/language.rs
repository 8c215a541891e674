//! Reading a program in the language that its file's name implies.

use std::path::Path;

use arr::Program;
use arr_files::{Source, SourceError};

/// Whether the name of a file says that it is SaC-λ. Any other program is MLIR.
pub fn is_sac(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sac"))
}

/// A program that has been read, but not parsed.
pub struct ProgramFile {
    source: Source,
    is_sac: bool,
}

impl ProgramFile {
    /// Reads the file at `path`, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, SourceError> {
        let is_sac = is_sac(path);
        let source = if is_sac { arr_files::read_text(path) } else { arr_files::read_raw(path) }?;
        Ok(Self { source, is_sac })
    }

    /// What diagnostics call the file.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// Parses and checks the program.
    pub fn parse(&self) -> arr::Result<Program> {
        let Source { name, bytes } = &self.source;
        if self.is_sac { arr_sac::import(name, bytes) } else { Program::parse(name, bytes) }
    }

    /// As [`Self::parse`], with no copy of the text, and none kept.
    pub fn into_program(self) -> arr::Result<Program> {
        if self.is_sac {
            self.parse()
        } else {
            Program::parse_cow(&self.source.name, self.source.bytes.into())
        }
    }
}
