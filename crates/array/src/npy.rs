//! NumPy's `.npy` files.

mod header;
mod part;

use std::cmp::Ordering;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::array::size_in_bytes;
use crate::{Array, ArrayError};
use header::Header;
pub use part::{Reader, write_part};

/// The most axes that a file may have, as in NumPy.
pub const MAX_RANK: usize = 64;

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
    #[error("expected Booleans, integers, float32 or float64, but got {0}")]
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

/// Reads a file or a pipe of any version, order and endianness. Unsigned integers keep their bits.
pub fn read(path: impl AsRef<Path>) -> Result<Array, ReadError> {
    let path = path.as_ref();
    read_array(path).map_err(|cause| ReadError { path: path.to_owned(), cause })
}

/// Writes `array` as `numpy.save` would. Integers become signed, and `index` becomes `int64`.
pub fn write(array: &Array, mut output: impl Write) -> io::Result<()> {
    output.write_all(&header::encode(array.element(), array.shape())?)?;
    output.write_all(array.bytes())
}

fn read_array(path: &Path) -> Result<Array, Cause> {
    let mut file = File::open(path)?;
    let (header, header_size) = Header::read(&mut file)?;
    let expected = size_in_bytes(header.element, &header.shape)? as u64;

    // A false claim is caught before allocating. A pipe has no size, but pages that no data reach cost nothing.
    let metadata = file.metadata()?;
    if metadata.is_file() {
        check_size(expected, metadata.len().saturating_sub(header_size as u64))?;
    }
    let mut array = Array::zeroed(header.element, &header.shape)?;
    let given = fill(&mut file, array.bytes_mut())? + fill(&mut file, &mut [0])?;
    check_size(expected, given as u64)?;
    to_native(array, &header)
}

/// `array`, whose bytes are as a file with this `header` has them, in our byte order and in row-major order.
fn to_native(mut array: Array, header: &Header) -> Result<Array, Cause> {
    if header.big_endian {
        array.bytes_mut().chunks_exact_mut(header.element.bytes()).for_each(<[u8]>::reverse);
    }
    array.normalise_booleans();
    if header.column_major && header.shape.len() > 1 && !array.is_empty() {
        array = to_row_major(&array)?;
    }
    Ok(array)
}

fn check_size(expected: u64, given: u64) -> Result<(), Cause> {
    match given.cmp(&expected) {
        Ordering::Less => Err(Cause::Truncated { expected, given }),
        Ordering::Equal => Ok(()),
        Ordering::Greater => Err(Cause::TrailingBytes(expected)),
    }
}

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

/// Reorders a non-empty array whose bytes have the first axis varying fastest.
fn to_row_major(source: &Array) -> Result<Array, ArrayError> {
    let (shape, size) = (source.shape(), source.element().bytes());
    let strides: Vec<usize> =
        (0..shape.len()).map(|axis| size * shape[..axis].iter().product::<usize>()).collect();
    let mut result = Array::zeroed(source.element(), shape)?;
    let (mut index, mut offset) = (vec![0; shape.len()], 0);
    for element in result.bytes_mut().chunks_exact_mut(size) {
        element.copy_from_slice(&source.bytes()[offset..offset + size]);
        for axis in (0..shape.len()).rev() {
            index[axis] += 1;
            offset += strides[axis];
            if index[axis] < shape[axis] {
                break;
            }
            index[axis] = 0;
            offset -= strides[axis] * shape[axis];
        }
    }
    Ok(result)
}
