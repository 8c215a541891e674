//! Why a file is refused.

use std::io;
use std::path::PathBuf;

use crate::ArrayError;

/// A file that could not be read as an array.
#[derive(Debug, thiserror::Error)]
#[error("cannot read '{}': {cause}", path.display())]
pub struct ReadError {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    /// The system could not open or read it.
    #[error("{}", .0.to_string().to_lowercase())]
    Io(#[from] io::Error),
    /// It is something else, described here.
    #[error("expected a .npy file, but got {0}")]
    NotNpy(&'static str),
    /// It is no archive that can be read, for the reason given.
    #[error("expected a .npz archive, but {0}")]
    BadArchive(String),
    /// Its major and minor version are unknown.
    #[error("expected .npy version 1.0, 2.0 or 3.0, but got {0}.{1}")]
    Version(u8, u8),
    /// It ends before its data begin.
    #[error("the file is truncated inside its header")]
    TruncatedHeader,
    /// Its header is not one that NumPy writes, for the reason given.
    #[error("the header is malformed: {0}")]
    MalformedHeader(String),
    /// Its elements, described here, have no [`Element`](crate::Element).
    #[error("expected Booleans, integers, or real or complex floats of up to 64 bits, but got {0}")]
    UnsupportedElements(String),
    /// It has fewer bytes of data than its header claims.
    #[error("the file is truncated: its header claims {expected} bytes of data, but {given} follow")]
    Truncated {
        /// The size that the header implies.
        expected: u64,
        /// The size of the data.
        given: u64,
    },
    /// It has bytes after its data, whose size is given.
    #[error("the file is too long: trailing bytes follow the {0} bytes of data that its header claims")]
    TrailingBytes(u64),
    /// Its array does not fit in memory.
    #[error(transparent)]
    Array(#[from] ArrayError),
}
