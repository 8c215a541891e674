//! What a set of outputs leaves on disk, on success and on failure.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;
use std::thread;

use arr_files::{OutputError, Outputs, check_writable};
use tempfile::{TempDir, tempdir};

fn save(path: impl AsRef<Path>, text: &str) -> Result<(), OutputError> {
    let mut outputs = Outputs::new();
    outputs.write(path, |file| file.write_all(text.as_bytes()))?;
    outputs.commit()
}

/// Every file in `folder`, as `name=contents`.
fn listing(folder: &TempDir) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .map(|path| format!("{}={}", path.file_name().unwrap().display(), fs::read_to_string(&path).unwrap()))
        .collect();
    files.sort();
    files
}

/// A folder with the file `a`, and uncommitted outputs to `a` and `b`.
fn staged() -> (TempDir, Outputs) {
    let (folder, mut outputs) = (tempdir().unwrap(), Outputs::new());
    fs::write(folder.path().join("a"), "old").unwrap();
    for name in ["a", "b"] {
        outputs.write(folder.path().join(name), |file| write!(file, "new")).unwrap();
    }
    (folder, outputs)
}

#[test]
fn files_appear_at_the_commit() {
    let (folder, outputs) = staged();
    assert!(listing(&folder).ends_with(&["a=old".to_owned()]));
    outputs.commit().unwrap();
    assert_eq!(listing(&folder), ["a=new", "b=new"]);
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let (folder, mut outputs) = staged();
    let result = outputs.write(folder.path().join("c"), |file| {
        file.write_all(&[0; 100_000])?;
        Err(io::Error::other("no More"))
    });
    assert!(result.unwrap_err().to_string().ends_with("c: error: cannot write: no More"));
    drop(outputs);
    assert_eq!(listing(&folder), ["a=old"]);
}

#[test]
fn a_refused_commit_leaves_no_temporary_file() {
    let (folder, outputs) = staged();
    let path = folder.path().join("a");
    fs::remove_file(&path).unwrap();
    fs::create_dir(&path).unwrap();
    assert!(outputs.commit().unwrap_err().to_string().ends_with("a: error: cannot write: is a directory"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let (folder, mut outputs) = staged();
    symlink("b", folder.path().join("link")).unwrap();
    let error = outputs.write(folder.path().join("link"), |_| Ok(())).unwrap_err();
    assert!(error.to_string().ends_with("another output goes to the same file"));
}

#[test]
fn links_are_followed_even_to_a_new_file() {
    let folder = tempdir().unwrap();
    let link = folder.path().join("first");
    symlink("second", &link).unwrap();
    symlink("third", folder.path().join("second")).unwrap();
    save(&link, "1").unwrap();
    save(&link, "2").unwrap();
    assert_eq!(listing(&folder), ["first=2", "second=2", "third=2"]);
    assert!(link.is_symlink());
}

#[test]
fn permissions_are_those_of_a_plain_write() {
    let folder = tempdir().unwrap();
    let [ours, plain] = ["ours", "plain"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    save(&ours, "").unwrap();
    fs::write(&plain, "").unwrap();
    assert_eq!(mode(&ours), mode(&plain));

    fs::set_permissions(&ours, Permissions::from_mode(0o750)).unwrap();
    save(&ours, "").unwrap();
    assert_eq!(mode(&ours), 0o750);

    // Both succeed for root, and fail for anyone else.
    fs::set_permissions(&ours, Permissions::from_mode(0o444)).unwrap();
    assert_eq!(save(&ours, "").is_ok(), fs::write(&ours, "").is_ok());
}

#[test]
fn a_fifo_is_written_directly() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("fifo");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    check_writable(&path).unwrap();
    thread::scope(|scope| {
        scope.spawn(|| save(&path, "text").unwrap());
        assert_eq!(fs::read_to_string(&path).unwrap(), "text");
    });
    assert!(fs::metadata(&path).unwrap().file_type().is_fifo());
}

#[test]
fn an_open_descriptor_keeps_its_file() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("log"), "old,").unwrap();
    let log = File::options().append(true).open(folder.path().join("log")).unwrap();
    save(format!("/dev/fd/{}", log.as_raw_fd()), "new").unwrap();
    assert_eq!(listing(&folder), ["log=old,new"]);
}

#[test]
fn a_full_disk_is_named() {
    let error = save("/dev/full", "text").unwrap_err();
    assert_eq!(error.to_string(), "/dev/full: error: cannot write: no space left on device");
}

#[test]
fn a_closed_pipe_is_named() {
    let (reader, writer) = io::pipe().unwrap();
    let result = Outputs::new().write(format!("/dev/fd/{}", writer.as_raw_fd()), |pipe| {
        drop(reader);
        pipe.write_all(&vec![0; 1 << 20])
    });
    assert!(result.unwrap_err().to_string().ends_with("cannot write: broken pipe"));
}

#[test]
fn bad_targets_are_found_early() {
    let folder = tempdir().unwrap();
    symlink("loop", folder.path().join("loop")).unwrap();
    for (name, cause) in [
        ("absent/out", "absent' does not exist"),
        (".", "names a folder, not a file"),
        ("new/", "names a folder, not a file"),
        ("loop", "too many levels of symbolic links"),
    ] {
        let path = folder.path().join(name);
        let error = check_writable(&path).unwrap_err().to_string();
        assert!(error.starts_with(path.to_str().unwrap()) && error.ends_with(cause), "{error}");
        assert_eq!(save(&path, "").unwrap_err().to_string(), error);
    }
}

#[test]
fn a_check_changes_nothing() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a"), "old").unwrap();
    for name in ["a", "b", &"n".repeat(255)] {
        check_writable(folder.path().join(name)).unwrap();
    }
    assert_eq!(listing(&folder), ["a=old"]);
}
