//! NumPy's `.npy` and `.npz` files.

#[cfg(feature = "npz")]
mod archive;
mod error;
mod header;
mod reader;
mod writer;

use std::io::{self, Read};

#[cfg(feature = "npz")]
pub use archive::{Archive, write_archive};
pub use error::{Cause, ReadError};
pub use reader::{Reader, read};
pub use writer::{write, write_part};

/// Reads until `buffer` is full or the input ends, and returns the number of bytes read.
fn fill(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
