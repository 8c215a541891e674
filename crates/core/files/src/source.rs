//! Reading a program into the form that a parser can safely take.

mod encoding;
mod nesting;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{describe, is_standard_stream};

/// The sizes of the largest programs that are read. Bytecode is the form for a network with its weights.
const MAX_TEXT_BYTES: u64 = 1 << 30;
const MAX_BYTECODE_BYTES: u64 = 1 << 36;

/// How deep brackets may nest in a program's text. MLIR's parser recurses at each.
const MAX_NESTING: usize = 1000;

const BYTECODE_MAGIC: &[u8] = b"ML\xefR";

/// A program, ready to parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What diagnostics call it: its path, or `<stdin>`.
    pub name: String,
    /// MLIR bytecode, or text with LF line ends and no byte-order mark, unless it is raw. Text need not be valid UTF-8.
    pub bytes: Vec<u8>,
}

impl Source {
    /// Whether this is MLIR bytecode, whose nesting has not been checked.
    pub fn is_bytecode(&self) -> bool {
        self.bytes.starts_with(BYTECODE_MAGIC)
    }
}

/// A program that could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{name}{}: error: {cause}", cause.place())]
pub struct SourceError {
    name: String,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("cannot read: {}", describe(.0))]
    Io(#[from] io::Error),
    #[error("the program is larger than the limit of {0} bytes")]
    TooLarge(u64),
    #[error("the text is {0}; save it as UTF-8")]
    Encoding(&'static str),
    #[error("expected a program, but got a binary file")]
    Binary,
    #[error("brackets nest deeper than the limit of {MAX_NESTING}")]
    TooDeep { line: usize, column: usize },
    #[error("expected '#-}}' after these resources, but the file ends; it may have been cut short")]
    Cut { line: usize, column: usize },
}

impl SourceError {
    /// The line and the column, counted from 1, unless it is about the whole program.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.cause.position()
    }

    /// What is wrong, without the name and the position.
    pub fn message(&self) -> String {
        self.cause.to_string()
    }
}

impl Cause {
    fn position(&self) -> Option<(usize, usize)> {
        match *self {
            Self::TooDeep { line, column } | Self::Cut { line, column } => Some((line, column)),
            _ => None,
        }
    }

    fn place(&self) -> String {
        self.position().map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default()
    }
}

/// Reads the program at `path`, or on standard input for `-`.
///
/// Bytecode passes untouched. Text may be UTF-8, or UTF-16 with a byte-order mark, and have any line ends.
/// Refuses a program that is too large, whose brackets nest too deep, or that is cut short within its resources.
pub fn read_source(path: impl AsRef<Path>) -> Result<Source, SourceError> {
    read(path.as_ref(), prepare)
}

/// As [`read_source`], for a language other than MLIR, whose own parser must limit nesting.
pub fn read_text(path: impl AsRef<Path>) -> Result<Source, SourceError> {
    read(path.as_ref(), encoding::normalise)
}

/// The first half of [`read_source`], for a parser that calls [`prepare_source`] itself.
pub fn read_raw(path: impl AsRef<Path>) -> Result<Source, SourceError> {
    read(path.as_ref(), Ok)
}

/// As [`read_source`], for a program that has arrived some other way.
pub fn prepare_source<'a>(name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Result<Source, SourceError> {
    let bytes = bytes.into();
    named(
        name.to_owned(),
        within(limit(&bytes), bytes.len() as u64).and_then(|()| prepare(bytes.into_owned())),
    )
}

fn read(path: &Path, prepare: fn(Vec<u8>) -> Result<Vec<u8>, Cause>) -> Result<Source, SourceError> {
    let (name, bytes) = if is_standard_stream(path) {
        ("<stdin>".to_owned(), read_at_most(io::stdin(), 0, limit))
    } else {
        (path.display().to_string(), read_file(path))
    };
    named(name, bytes.and_then(prepare))
}

fn named(name: String, bytes: Result<Vec<u8>, Cause>) -> Result<Source, SourceError> {
    match bytes {
        Ok(bytes) => Ok(Source { name, bytes }),
        Err(cause) => Err(SourceError { name, cause }),
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>, Cause> {
    let file = File::open(path)?;
    read_at_most(&file, file.metadata()?.len(), limit)
}

/// The largest size of a program that has this `start`.
fn limit(start: &[u8]) -> u64 {
    if start.starts_with(BYTECODE_MAGIC) { MAX_BYTECODE_BYTES } else { MAX_TEXT_BYTES }
}

fn within(limit: u64, size: u64) -> Result<(), Cause> {
    if size > limit { Err(Cause::TooLarge(limit)) } else { Ok(()) }
}

/// All of `input`, which has at least `size` bytes, unless that is more than the `limit` for its start.
fn read_at_most(mut input: impl Read, size: u64, limit: fn(&[u8]) -> u64) -> Result<Vec<u8>, Cause> {
    let mut bytes = Vec::new();
    input.by_ref().take(BYTECODE_MAGIC.len() as u64).read_to_end(&mut bytes)?;
    let limit = limit(&bytes);
    within(limit, size)?;
    bytes.try_reserve_exact(size as usize).map_err(io::Error::from)?;
    input.take(limit).read_to_end(&mut bytes)?;
    within(limit, bytes.len() as u64).map(|()| bytes)
}

fn prepare(bytes: Vec<u8>) -> Result<Vec<u8>, Cause> {
    if bytes.starts_with(BYTECODE_MAGIC) {
        return Ok(bytes);
    }
    let text = encoding::normalise(bytes)?;
    nesting::check(&text)?;
    Ok(text)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn error(path: &Path) -> String {
        read_source(path).unwrap_err().to_string().replace(path.to_str().unwrap(), "FILE")
    }

    #[test]
    fn text_is_cleaned_and_named() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "\u{feff}a\r\nb").unwrap();
        let name = file.path().display().to_string();
        assert_eq!(read_source(&file).unwrap(), Source { name, bytes: b"a\nb".to_vec() });
    }

    #[test]
    fn bytecode_is_untouched() {
        let bytes = [BYTECODE_MAGIC, b"\r\n\0", &[b'('; 2 * MAX_NESTING]].concat();
        assert_eq!(prepare(bytes.clone()).unwrap(), bytes);
    }

    #[test]
    fn deep_nesting_is_located() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "module {\r\n".repeat(20_000)).unwrap();
        assert_eq!(error(file.path()), "FILE:1001:8: error: brackets nest deeper than the limit of 1000");
    }

    #[test]
    fn unreadable_paths_name_the_cause() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(
            error(&folder.path().join("absent")),
            "FILE: error: cannot read: no such file or directory"
        );
        assert_eq!(error(folder.path()), "FILE: error: cannot read: is a directory");
    }

    #[test]
    fn a_large_file_is_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_TEXT_BYTES + 1).unwrap();
        assert_eq!(
            error(file.path()),
            "FILE: error: the program is larger than the limit of 1073741824 bytes"
        );
    }

    #[test]
    fn an_endless_stream_is_refused() {
        assert_eq!(read_at_most(&b"four"[..], 0, |_| 4).unwrap(), b"four");
        assert!(matches!(read_at_most(io::repeat(b' '), 0, |_| 4), Err(Cause::TooLarge(4))));
    }
}
