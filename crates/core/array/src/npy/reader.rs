//! Reading an array, whole or in part.

use std::cmp::Ordering;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::header::Header;
use super::{Cause, ReadError, fill};
use crate::array::size_in_bytes;
use crate::{Array, ArrayError, DataType};

/// Reads a file or a pipe of any version, order and endianness. Unsigned integers keep their bits.
pub fn read(path: impl AsRef<Path>) -> Result<Array, ReadError> {
    let path = path.as_ref();
    in_file(path, || {
        let mut file = File::open(path)?;
        let size =
            Some(file.metadata()?).filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        read_stream(&mut file, size)
    })
}

/// The array that is all of `input`, which has `size` bytes if that is known.
pub(super) fn read_stream(input: &mut impl Read, size: Option<u64>) -> Result<Array, Cause> {
    let (header, _) = read_header(input, size)?;
    let mut array = Array::zeroed(header.data_type.element(), &header.shape)?;
    let data = fill(input, array.bytes_mut())?;
    let trailing = fill(input, &mut [0])?;
    check_size(array.bytes().len() as u64, (data + trailing) as u64)?;
    to_native(array, &header)
}

/// The header, and where the data begin.
fn read_header(input: &mut impl Read, size: Option<u64>) -> Result<(Header, u64), Cause> {
    let (header, start) = Header::read(input)?;
    let claimed = size_in_bytes(header.data_type.element(), &header.shape)? as u64;
    // A false claim is caught before allocating. A pipe has no size, but pages that no data reach cost nothing.
    size.map_or(Ok(()), |size| check_size(claimed, size.saturating_sub(start as u64)))?;
    Ok((header, start as u64))
}

/// A file whose header has been read, so that each process can read only its part.
pub struct Reader {
    path: PathBuf,
    file: File,
    header: Header,
    /// Where the data begin.
    start: u64,
}

impl Reader {
    /// Opens a regular file, and checks its size.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        in_file(path, || {
            if !path.metadata()?.is_file() {
                return Err(Cause::NotNpy("a stream or a folder, of which no part can be read alone"));
            }
            let mut file = File::open(path)?;
            let size = file.metadata()?.len();
            let (header, start) = read_header(&mut file, Some(size))?;
            Ok(Self { path: path.to_owned(), file, header, start })
        })
    }

    /// What the elements stand for.
    pub fn data_type(&self) -> DataType {
        self.header.data_type
    }

    /// The extents of the whole array.
    pub fn shape(&self) -> &[usize] {
        &self.header.shape
    }

    /// Whether the first axis varies fastest in the file.
    pub fn is_column_major(&self) -> bool {
        self.header.column_major
    }

    /// A part that has `shape`. Its elements are at the offsets in `spans`, which are in the file's own order.
    pub fn read_part(
        &self,
        shape: &[usize],
        spans: impl Iterator<Item = Range<usize>>,
    ) -> Result<Array, ReadError> {
        in_file(&self.path, || {
            let element = self.data_type().element();
            let (mut part, size) = (Array::zeroed(element, shape)?, element.bytes());
            let mut done = 0;
            for span in spans {
                let bytes = &mut part.bytes_mut()[done..][..span.len() * size];
                self.file.read_exact_at(bytes, self.start + (span.start * size) as u64)?;
                done += bytes.len();
            }
            to_native(part, &self.header)
        })
    }
}

/// Names the file in the error of a `step`.
pub(super) fn in_file<T>(path: &Path, step: impl FnOnce() -> Result<T, Cause>) -> Result<T, ReadError> {
    step().map_err(|cause| ReadError { path: path.to_owned(), cause })
}

fn check_size(expected: u64, given: u64) -> Result<(), Cause> {
    match given.cmp(&expected) {
        Ordering::Less => Err(Cause::Truncated { expected, given }),
        Ordering::Equal => Ok(()),
        Ordering::Greater => Err(Cause::TrailingBytes(expected)),
    }
}

/// `array`, whose bytes are as a file with this `header` has them, in our byte order and in row-major order.
fn to_native(mut array: Array, header: &Header) -> Result<Array, Cause> {
    if header.big_endian {
        array.bytes_mut().chunks_exact_mut(header.data_type.element().bytes()).for_each(<[u8]>::reverse);
    }
    array.normalise_booleans();
    array = array.with_data_type(header.data_type)?;
    if header.column_major && header.shape.len() > 1 && !array.is_empty() {
        array = to_row_major(&array)?;
    }
    Ok(array)
}

/// Reorders a non-empty array whose bytes have the first axis varying fastest.
fn to_row_major(source: &Array) -> Result<Array, ArrayError> {
    let (shape, size) = (source.data_type().value_shape(source.shape()), source.data_type().bytes());
    let strides: Vec<usize> =
        (0..shape.len()).map(|axis| size * shape[..axis].iter().product::<usize>()).collect();
    let mut result = Array::zeroed(source.element(), source.shape())?.with_data_type(source.data_type())?;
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
