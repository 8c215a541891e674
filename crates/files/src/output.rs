//! Output files that appear together or not at all.

use std::ffi::CString;
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::temporary::{Registry, Temporary};
use crate::{describe, is_standard_stream};

/// The outputs of one run. Each file is written beside its target, and takes its place at [`commit`](Self::commit).
/// Dropping the set before that leaves every target as it was.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("answer.txt");
/// let mut outputs = arr_files::Outputs::new();
/// outputs.write(&path, |file| writeln!(file, "42"))?;
/// assert!(!path.exists());
/// outputs.commit()?;
/// assert_eq!(std::fs::read_to_string(&path)?, "42\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
#[must_use = "no file appears until the set is committed"]
pub struct Outputs {
    staged: Vec<Staged>,
}

#[derive(Debug)]
struct Staged {
    /// The path as the user gave it.
    name: PathBuf,
    target: PathBuf,
    temporary: Temporary,
}

/// An output that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{name}: error: cannot write: {cause}")]
pub struct OutputError {
    name: String,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("the folder '{}' does not exist", .0.display())]
    MissingFolder(PathBuf),
    #[error("the path names a folder, not a file")]
    Folder,
    #[error("another output goes to the same file")]
    Duplicate,
}

impl OutputError {
    fn new(path: &Path, cause: Cause) -> Self {
        let name = if is_standard_stream(path) { "<stdout>".to_owned() } else { path.display().to_string() };
        Self { name, cause }
    }
}

impl Outputs {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the output at `path`, whose bytes `contents` writes. A symbolic link is followed, and an older
    /// file passes on its permissions.
    ///
    /// Standard output (`-`), a device or a pipe cannot be replaced, and gets the bytes at once.
    pub fn write(
        &mut self,
        path: impl AsRef<Path>,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        let path = path.as_ref();
        self.stage(path, contents).map_err(|cause| OutputError::new(path, cause))
    }

    /// Adds an empty output for several processes to fill, and gives the path of its [`SharedOutput`]. Gives `None`, and
    /// adds nothing, if `path` is a stream.
    pub fn reserve(&mut self, path: impl AsRef<Path>) -> Result<Option<PathBuf>, OutputError> {
        let path = path.as_ref();
        if !matches!(Target::of(path).map_err(|cause| OutputError::new(path, cause))?, Target::File { .. }) {
            return Ok(None);
        }
        self.write(path, |_| Ok(()))?;
        Ok(self.staged.last().map(|staged| staged.temporary.path().to_owned()))
    }

    /// Moves every file to its target. An interrupt comes before all of the moves or after them, but if the
    /// system refuses one, those before it stand.
    pub fn commit(self) -> Result<(), OutputError> {
        let mut registry = Registry::lock();
        self.staged.iter().try_for_each(|Staged { name, target, temporary }| {
            registry.rename(temporary, target).map_err(|error| OutputError::new(name, error.into()))
        })
    }

    fn stage(
        &mut self,
        path: &Path,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Cause> {
        match Target::of(path)? {
            Target::StandardOutput => write_buffered(io::stdout(), contents)?,
            Target::Stream => write_buffered(File::options().append(true).open(path)?, contents)?,
            Target::File { folder, path: target, permissions } => {
                if self.staged.iter().any(|staged| staged.target == target) {
                    return Err(Cause::Duplicate);
                }
                let (temporary, file) = Temporary::create_in(&folder)?;
                if let Some(permissions) = permissions {
                    file.set_permissions(permissions)?;
                }
                write_buffered(&file, contents)?;
                // Some file systems report a full disk only now.
                file.sync_data()?;
                self.staged.push(Staged { name: path.to_owned(), target, temporary });
            }
        }
        Ok(())
    }
}

/// An output that some process has reserved. Unless that one commits it first, it is removed when this is dropped or on
/// an interrupt, so it does not outlast a run in which any process lives to clean up.
#[derive(Debug)]
pub struct SharedOutput {
    name: PathBuf,
    temporary: Temporary,
}

impl SharedOutput {
    /// The output that the user calls `name`, which [`Outputs::reserve`] has put at `reserved`.
    pub fn new(name: &Path, reserved: &Path) -> Self {
        Self { name: name.to_owned(), temporary: Temporary::adopt(reserved) }
    }

    /// Lets `part` write to the file.
    pub fn write(&self, part: impl FnOnce(&File) -> io::Result<()>) -> Result<(), OutputError> {
        let written = File::options().write(true).open(self.temporary.path()).and_then(|file| part(&file));
        written.map_err(|error| OutputError::new(&self.name, error.into()))
    }
}

/// Checks that [`Outputs::write`] could open `path`, so that a tool can fail before its work. Changes nothing.
pub fn check_writable(path: impl AsRef<Path>) -> Result<(), OutputError> {
    let path = path.as_ref();
    let check = || {
        if let Target::File { folder, .. } = Target::of(path)? {
            Temporary::create_in(&folder)?;
        }
        Ok(())
    };
    check().map_err(|cause| OutputError::new(path, cause))
}

fn write_buffered(
    output: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    contents(&mut output)?;
    output.flush()
}

enum Target {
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
    fn of(path: &Path) -> Result<Self, Cause> {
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
        if folder.starts_with("/proc") || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return existing.map(|_| Self::Stream).ok_or(io::Error::from_raw_os_error(libc::ENOENT).into());
        }
        match fs::read_link(&path) {
            Ok(destination) => Self::of(&folder.join(destination)),
            Err(_) => {
                Ok(Self::File { folder, path, permissions: existing.map(|metadata| metadata.permissions()) })
            }
        }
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
