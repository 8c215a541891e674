//! `.npz` files: ZIP archives with a `.npy` file for each array.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::reader::{in_file, read_stream};
use super::{Cause, ReadError};
use crate::Array;

/// An archive whose directory has been read.
pub struct Archive {
    path: PathBuf,
    zip: ZipArchive<BufReader<File>>,
    names: Vec<String>,
}

impl From<ZipError> for Cause {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::Io(error) => Self::Io(error),
            other => Self::BadArchive(format!("got: {}", other.to_string().to_lowercase())),
        }
    }
}

impl Archive {
    /// Whether the name of `path` says that it is an archive.
    pub fn is_named(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npz"))
    }

    /// Opens what `numpy.savez` or `numpy.savez_compressed` wrote.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        in_file(path, || {
            // The directory is at the end, so a pipe will not do.
            if !path.metadata()?.is_file() {
                return Err(Cause::BadArchive("it is a stream or a folder".into()));
            }
            let mut zip = ZipArchive::new(BufReader::new(File::open(path)?))?;
            let count = zip.len();
            let name = |number| {
                let name = zip.by_index_raw(number)?.name()?.into_owned();
                Ok(name.strip_suffix(".npy").unwrap_or(&name).to_owned())
            };
            let names = (0..count).map(name).collect::<Result<_, Cause>>()?;
            Ok(Self { path: path.to_owned(), zip, names })
        })
    }

    /// The names of the arrays, in the order in which they were saved.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// What diagnostics call the array at `position` among the names.
    pub fn path_of(&self, position: usize) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.push(format!("[{}]", self.names[position].escape_debug()));
        path.into()
    }

    /// The array at `position` among the names.
    pub fn read(&mut self, position: usize) -> Result<Array, ReadError> {
        in_file(&self.path_of(position), || {
            let mut member = self.zip.by_index(position)?;
            let size = member.size();
            read_stream(member.by_ref(), Some(size))
        })
    }
}

/// Writes `arrays` as `numpy.savez` would, under the names `arr_0`, `arr_1` and so on.
pub fn write_archive(arrays: &[Array], output: impl Write) -> io::Result<()> {
    let mut zip = ZipWriter::new_stream(output);
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored).large_file(true);
    for (number, array) in arrays.iter().enumerate() {
        zip.start_file(format!("arr_{number}.npy"), options)?;
        super::write(array, &mut zip)?;
    }
    Ok(zip.finish().map(drop)?)
}
