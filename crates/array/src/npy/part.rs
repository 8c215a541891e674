//! Files of which each process reads or writes only a part.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::header::{self, Header};
use super::{Cause, ReadError, check_size, to_native};
use crate::array::size_in_bytes;
use crate::{Array, Element};

/// A regular file whose header has been read.
pub struct Reader {
    path: PathBuf,
    file: File,
    header: Header,
    /// Where the data begin.
    start: u64,
}

impl Reader {
    /// Opens the file, and checks its size.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let open = || {
            if !path.metadata()?.is_file() {
                return Err(Cause::NotNpy("a stream or a folder, of which no part can be read alone"));
            }
            let mut file = File::open(path)?;
            let (header, start) = Header::read(&mut file)?;
            let given = file.metadata()?.len().saturating_sub(start as u64);
            check_size(size_in_bytes(header.element, &header.shape)? as u64, given)?;
            Ok(Self { path: path.to_owned(), file, header, start: start as u64 })
        };
        open().map_err(|cause| ReadError { path: path.to_owned(), cause })
    }

    /// The type of the elements.
    pub fn element(&self) -> Element {
        self.header.element
    }

    /// The extents of the whole array.
    pub fn shape(&self) -> &[usize] {
        &self.header.shape
    }

    /// Whether the first axis varies fastest in the file.
    pub fn is_column_major(&self) -> bool {
        self.header.column_major
    }

    /// A part that has `shape`. Its elements are at the offsets in `stretches`, which are in the file's own order.
    pub fn read(
        &self,
        shape: &[usize],
        stretches: impl Iterator<Item = Range<usize>>,
    ) -> Result<Array, ReadError> {
        let read = || {
            let (mut part, size) = (Array::zeroed(self.element(), shape)?, self.element().bytes());
            let mut done = 0;
            for stretch in stretches {
                let bytes = &mut part.bytes_mut()[done..][..stretch.len() * size];
                self.file.read_exact_at(bytes, self.start + (stretch.start * size) as u64)?;
                done += bytes.len();
            }
            to_native(part, &self.header)
        };
        read().map_err(|cause| ReadError { path: self.path.clone(), cause })
    }
}

/// Writes the elements of `part` at the offsets in `stretches`, in the file of an array of `shape`. Just one of the
/// writers passes `with_header`.
pub fn write_part(
    file: &File,
    shape: &[usize],
    part: &Array,
    stretches: impl Iterator<Item = Range<usize>>,
    with_header: bool,
) -> io::Result<()> {
    let (header, size) = (header::encode(part.element(), shape)?, part.element().bytes());
    if with_header {
        file.write_all_at(&header, 0)?;
    }
    let mut done = 0;
    for stretch in stretches {
        let bytes = &part.bytes()[done..][..stretch.len() * size];
        file.write_all_at(bytes, (header.len() + stretch.start * size) as u64)?;
        done += bytes.len();
    }
    // Some file systems report a full disk only now.
    file.sync_data()
}
