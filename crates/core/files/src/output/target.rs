//! What an output's path leads to.

use std::ffi::CString;
use std::fs::{self, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::Cause;
use crate::is_standard_stream;

pub(super) enum Target {
    StandardOutput,
    /// A device, a pipe, or a descriptor that the caller opened, such as `/dev/stdout`.
    Stream,
    /// A regular file, old or new. Neither path has a link in it.
    File {
        folder: PathBuf,
        path: PathBuf,
        permissions: Option<Permissions>,
    },
}

impl Target {
    pub(super) fn of(path: &Path) -> Result<Self, Cause> {
        if is_standard_stream(path) {
            return Ok(Self::StandardOutput);
        }
        // This also refuses a loop of links, which bounds the recursion below.
        let existing = match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(Cause::Folder),
            Ok(metadata) => check_write_permission(path).map(|()| Some(metadata))?,
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        let (folder, path) = resolve_folder(path)?;
        // `/dev/stdout` and `/dev/fd` lead here. Even if the descriptor is a file's, its opener wants it kept.
        let is_descriptor = folder.starts_with("/proc");
        match &existing {
            Some(metadata) if is_descriptor || !metadata.is_file() => return Ok(Self::Stream),
            None if is_descriptor => return Err(io::Error::from_raw_os_error(libc::ENOENT).into()),
            _ => {}
        }
        if let Ok(destination) = fs::read_link(&path) {
            return Self::of(&folder.join(destination));
        }
        Ok(Self::File { folder, path, permissions: existing.map(|metadata| metadata.permissions()) })
    }
}

/// The real folder of `path`, and `path` within it. The file itself need not exist.
fn resolve_folder(path: &Path) -> Result<(PathBuf, PathBuf), Cause> {
    // `file_name` overlooks a trailing `/` or `/.`.
    let name = path.file_name().filter(|name| path.as_os_str().as_bytes().ends_with(name.as_bytes()));
    let name = name.ok_or(Cause::Folder)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = folder.canonicalize().map_err(|error| match error.kind() {
        ErrorKind::NotFound => Cause::MissingFolder(folder.to_owned()),
        _ => error.into(),
    })?;
    let path = folder.join(name);
    Ok((folder, path))
}

/// A rename would replace a read-only file, and opening a pipe to find out would wait for its reader.
fn check_write_permission(path: &Path) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: `path` ends in a NUL and outlives the call.
    if unsafe { libc::access(path.as_ptr(), libc::W_OK) } == 0 {
        Ok(())
    } else {
        Err(io::Error::last_os_error())
    }
}
