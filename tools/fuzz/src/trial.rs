//! Running `arr-agree` on a program. It has a process of its own, so a crash or a hang is one more verdict.

use std::io::{self, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

const CPU_SECONDS: u32 = 10;
const SECONDS: u32 = 300;
/// What ends a process that has used up its processor time.
const SIGKILL: i32 = 9;

/// Errors that show the test to be void, and the compiler to be right.
const VOID: [&str; 4] =
    ["faults in every round", "write 'arr.downgrade'", "cannot run axis", "a nest around it has them too"];

/// Upstream's own failures say nothing about us.
const NO_ORACLE: &str = "stock MLIR cannot lower";
/// The flags that its run takes.
const FOR_STOCK: [&str; 4] = ["--stock", "--fp", "--tolerance", "--reached"];

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With what the compiler did to the program.
    Agreed(Vec<String>),
    Void,
    Failed(Failure),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// What stays the same while the program is shrunk.
    pub kind: String,
    pub report: String,
}

/// Starts our other tools.
pub struct Tools {
    folder: PathBuf,
}

impl Tools {
    /// The tools that stand beside this one.
    pub fn new() -> io::Result<Self> {
        Ok(Self { folder: std::env::current_exe()?.with_file_name("") })
    }

    /// Runs `tool` with `input` on its standard input, and a limit on its time.
    pub fn run(&self, tool: &str, flags: &[String], input: &[u8]) -> io::Result<Output> {
        self.run_within(CPU_SECONDS, tool, flags, input)
    }

    fn run_within(&self, cpu_seconds: u32, tool: &str, flags: &[String], input: &[u8]) -> io::Result<Output> {
        let mut file = tempfile::tempfile()?;
        file.write_all(input)?;
        io::Seek::rewind(&mut file)?;
        // A deadlock takes no processor time, so the clock has a limit too.
        let script =
            format!("ulimit -c 0; ulimit -t {cpu_seconds}; exec timeout --foreground {SECONDS} \"$@\"");
        let mut command = Command::new("sh");
        command.args(["-c", &script, "sh"]).arg(self.folder.join(tool));
        command.args(flags).stdin(Stdio::from(file)).output()
    }

    /// A forced rule ignores its cost, and may leave the interpreter a thousand times the work. So if that alone
    /// takes too long, it gets more time.
    fn agree(&self, text: &str, flags: &[String]) -> io::Result<Output> {
        let agree = |seconds, flags: &[String]| {
            self.run_within(seconds, "arr-agree", &[&["-".to_owned()], flags].concat(), text.as_bytes())
        };
        let output = agree(CPU_SECONDS, flags)?;
        let unforced: Vec<_> = flags.iter().filter(|flag| !flag.contains("force=")).cloned().collect();
        let is_slow_if_forced = output.status.signal() == Some(SIGKILL)
            && unforced.len() < flags.len()
            && agree(CPU_SECONDS, &unforced)?.status.success();
        if is_slow_if_forced { agree(SECONDS, flags) } else { Ok(output) }
    }

    /// Stock MLIR may crash, so it has a process of its own, once all of ours has ended well in another.
    pub fn judge(&self, text: &str, flags: &[String]) -> io::Result<Verdict> {
        let those =
            |keeps: fn(&str) -> bool| flags.iter().filter(|it| keeps(it)).cloned().collect::<Vec<_>>();
        let ours = those(|flag| flag != "--stock");
        let mut reached = match verdict(&self.agree(text, &ours)?) {
            Verdict::Agreed(reached) if ours.len() < flags.len() => reached,
            other => return Ok(other),
        };
        let output =
            self.agree(text, &those(|flag| FOR_STOCK.iter().any(|start| flag.starts_with(start))))?;
        match verdict(&output) {
            Verdict::Agreed(more) => reached.extend(more),
            Verdict::Failed(failure)
                if output.status.code() == Some(1) && !failure.report.contains(NO_ORACLE) =>
            {
                return Ok(Verdict::Failed(failure));
            }
            _ => {}
        }
        Ok(Verdict::Agreed(reached))
    }
}

fn verdict(output: &Output) -> Verdict {
    let report = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() {
        return Verdict::Agreed(String::from_utf8_lossy(&output.stdout).lines().map(Into::into).collect());
    }
    if VOID.iter().any(|words| report.contains(words)) {
        return Verdict::Void;
    }
    let message = report.lines().find_map(|line| line.split_once("error: ")).map(|line| line.1);
    let kind = match message.filter(|_| output.status.code() == Some(1)) {
        Some(message) => summary(message),
        None => output.status.to_string(),
    };
    Verdict::Failed(Failure { kind, report })
}

/// The start of `message`, without what depends on the flags or the size of the program.
fn summary(message: &str) -> String {
    let ends = [":", " for ", " with --"].into_iter().filter_map(|end| message.find(end));
    message[..ends.min().unwrap_or(message.len())].replace(|c: char| c.is_ascii_digit(), "")
}
