//! Output files that appear together or not at all.

mod target;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use self::target::Target;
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
        let write = || {
            let file = File::options().write(true).open(self.temporary.path())?;
            part(&file)?;
            file.sync_data()
        };
        write().map_err(|error| OutputError::new(&self.name, error.into()))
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
