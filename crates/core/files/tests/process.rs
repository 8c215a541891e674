//! Signals and standard streams. Each test runs itself again as a child process, which plays the tool.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use arr_files::{Outputs, handle_interrupts, read_source};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::low_level::{exit, raise};

const IN_CHILD: &str = "ARR_FILES_TEST_CHILD";

/// Runs `tool` after the shell command `setup`, in a folder whose one file, `out`, must survive unchanged.
fn run(setup: &str, input: &str, tool: impl FnOnce()) -> Output {
    if env::var_os(IN_CHILD).is_some() {
        handle_interrupts("tool").unwrap();
        tool();
        exit(0);
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    // The test itself may have been started in the background, where Ctrl-C is ignored.
    let mut child = Command::new("env")
        .args(["--default-signal", "sh", "-c", &format!("{setup}\nexec \"$0\" \"$@\"")])
        .arg(env::current_exe().unwrap())
        .args(["--exact", "--nocapture", thread::current().name().unwrap()])
        .env(IN_CHILD, "1")
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "old");
    output
}

fn assert_interrupts_a_write(signal: i32, message: &str) {
    let output = run("", "", || {
        let mut outputs = Outputs::new();
        outputs.write("first", |file| write!(file, "new")).unwrap();
        let interrupted = |_: &mut dyn Write| raise(signal).map(|()| thread::sleep(Duration::from_secs(60)));
        outputs.write("out", interrupted).unwrap();
        outputs.commit().unwrap();
    });
    let expected = if signal == SIGTERM { (Some(1), None) } else { (None, Some(signal)) };
    assert_eq!((output.status.code(), output.status.signal()), expected);
    assert_eq!(str::from_utf8(&output.stderr), Ok(message));
}

#[test]
fn ctrl_c_leaves_nothing_behind() {
    assert_interrupts_a_write(SIGINT, "tool: error: interrupted by Ctrl-C (SIGINT)\n");
}

#[test]
fn a_hangup_leaves_nothing_behind() {
    assert_interrupts_a_write(SIGHUP, "tool: error: interrupted by SIGHUP\n");
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let output = run("trap '' INT HUP", "", || {
        [SIGINT, SIGHUP, SIGTERM].into_iter().for_each(|signal| raise(signal).unwrap());
        thread::sleep(Duration::from_secs(60));
    });
    assert_eq!(str::from_utf8(&output.stderr), Ok("tool: error: interrupted by SIGTERM\n"));
}

#[test]
fn termination_leaves_nothing_behind() {
    assert_interrupts_a_write(SIGTERM, "tool: error: interrupted by SIGTERM\n");
}

#[test]
fn a_file_size_limit_is_an_ordinary_error() {
    let output = run("ulimit -f 1", "", || {
        eprint!("{}", Outputs::new().write("out", |file| file.write_all(&[0; 4096])).unwrap_err());
    });
    assert_eq!(str::from_utf8(&output.stderr), Ok("out: error: cannot write: file too large"));
}

#[test]
fn a_dash_is_the_standard_stream() {
    let output = run("", "a\r\nb", || {
        let source = read_source("-").unwrap();
        let mut outputs = Outputs::new();
        outputs
            .write("-", |stream| stream.write_all(&[source.name.as_bytes(), &source.bytes].concat()))
            .unwrap();
        outputs.commit().unwrap();
    });
    assert!(output.stdout.ends_with(b"<stdin>a\nb"), "{output:?}");
}
