//! Temporary files and folders that neither an error nor an interrupt leaves behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static REGISTRY: Mutex<Registry> = Mutex::new(Registry { paths: Vec::new() });

/// Every temporary file and folder of the process. An interrupt waits while this is locked.
pub(crate) struct Registry {
    paths: Vec<PathBuf>,
}

impl Registry {
    pub(crate) fn lock() -> MutexGuard<'static, Self> {
        REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes `temporary` permanent as `target`.
    pub(crate) fn rename(&mut self, temporary: &Temporary, target: &Path) -> io::Result<()> {
        fs::rename(&temporary.path, target)?;
        self.paths.retain(|path| *path != temporary.path);
        Ok(())
    }

    pub(crate) fn remove_all(&mut self) {
        self.remove_if(|_| true);
    }

    fn remove_if(&mut self, condition: impl Fn(&Path) -> bool) {
        for path in self.paths.extract_if(.., |path| condition(path)) {
            // The failure that led here is the one worth reporting.
            let _ = remove(&path);
        }
    }
}

fn remove(path: &Path) -> io::Result<()> {
    if !path.symlink_metadata()?.is_dir() {
        return fs::remove_file(path);
    }
    // After an interrupt, a tool that is still running in the folder may add its output meanwhile.
    fs::remove_dir_all(path).or_else(|_| fs::remove_dir_all(path))
}

/// A file that is removed when this is dropped, unless it was renamed.
#[derive(Debug)]
pub(crate) struct Temporary {
    path: PathBuf,
}

impl Temporary {
    /// A new file in `folder`, with the permissions that any new file gets.
    pub(crate) fn create_in(folder: &Path) -> io::Result<(Self, File)> {
        let mut registry = Registry::lock();
        let (file, path) = tempfile::Builder::new()
            .prefix(".arr-")
            .make_in(folder, |path| File::create_new(path))?
            .keep()?;
        registry.paths.push(path.clone());
        Ok((Self { path }, file))
    }

    /// The temporary file that some process has made at `path`.
    pub(crate) fn adopt(path: &Path) -> Self {
        Registry::lock().paths.push(path.to_owned());
        Self { path: path.to_owned() }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        Registry::lock().remove_if(|path| path == self.path);
    }
}

/// A folder that is removed, with all that it holds, when this is dropped.
#[derive(Debug)]
pub struct TemporaryFolder(Temporary);

impl TemporaryFolder {
    /// A new folder in the system's place for them.
    pub fn create() -> io::Result<Self> {
        let mut registry = Registry::lock();
        let path = tempfile::Builder::new().prefix("arr-").tempdir()?.keep();
        registry.paths.push(path.clone());
        Ok(Self(Temporary { path }))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        self.0.path()
    }
}
