//! Running `arr-agree` on a program. It has a process of its own, so a crash or a hang is one more verdict.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use arr_algebra::rules::RULES;
use fastrand::Rng;

use crate::generator::{Dialects, Style};

const CPU_SECONDS: u32 = 10;

/// Errors that show the test to be void, and the compiler to be right.
const VOID: [&str; 3] = ["faults in every round", "cannot run axis", "a nest around it has them too"];

/// Upstream's own failures, and its crashes, say nothing about us, so the program is tried again without it.
const NO_ORACLE: &str = "stock MLIR cannot lower";

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With what the compiler did to the program.
    Agreed(Vec<String>),
    Void,
    Failed(Failure),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Failure {
    /// What stays the same while the program is shrunk.
    pub kind: String,
    pub report: String,
}

/// Starts our other tools.
pub struct Tools {
    folder: PathBuf,
    valgrind: bool,
}

impl Tools {
    /// The tools that stand beside this one.
    pub fn new(valgrind: bool) -> io::Result<Self> {
        Ok(Self { folder: std::env::current_exe()?.with_file_name(""), valgrind })
    }

    /// Runs `tool` with `input` on its standard input, and a limit on its time.
    pub fn run(&self, tool: &str, flags: &[String], input: &[u8]) -> io::Result<Output> {
        let mut file = tempfile::tempfile()?;
        file.write_all(input)?;
        io::Seek::rewind(&mut file)?;
        let (seconds, wrapper) = match self.valgrind {
            true => (CPU_SECONDS * 50, "valgrind --quiet --error-exitcode=99 --undef-value-errors=no"),
            false => (CPU_SECONDS, ""),
        };
        let script = format!("ulimit -c 0; ulimit -t {seconds}; exec {wrapper} \"$@\"");
        let mut command = Command::new("sh");
        command.args(["-c", &script, "sh"]).arg(self.folder.join(tool));
        command.args(flags.iter().flat_map(|flag| flag.split(' '))).stdin(Stdio::from(file)).output()
    }

    pub fn judge(&self, text: &str, flags: &[String]) -> io::Result<Verdict> {
        let output = self.run("arr-agree", &[&["-".to_owned()], flags].concat(), text.as_bytes())?;
        let report = String::from_utf8_lossy(&output.stderr).into_owned();
        if output.status.success() {
            return Ok(Verdict::Agreed(
                String::from_utf8_lossy(&output.stdout).lines().map(Into::into).collect(),
            ));
        }
        let is_signal = output.status.code().is_none();
        if flags.iter().any(|flag| flag == "--stock") && (is_signal || report.contains(NO_ORACLE)) {
            return self
                .judge(text, &flags.iter().filter(|&flag| flag != "--stock").cloned().collect::<Vec<_>>());
        }
        if VOID.iter().any(|words| report.contains(words)) {
            return Ok(Verdict::Void);
        }
        let message = report.lines().find_map(|line| line.split_once("error: ")).map(|line| line.1);
        let kind = match message.filter(|_| output.status.code() == Some(1)) {
            Some(message) => summary(message),
            None => output.status.to_string(),
        };
        Ok(Verdict::Failed(Failure { kind, report }))
    }
}

/// The start of `message`, without what depends on the flags or the size of the program.
fn summary(message: &str) -> String {
    let ends = [":", " for ", " with --"].into_iter().filter_map(|end| message.find(end));
    message[..ends.min().unwrap_or(message.len())].replace(|c: char| c.is_ascii_digit(), "")
}

/// The processors whose code this machine can run, one for each vector width.
fn processors() -> Vec<&'static str> {
    let mut names = vec!["native", "native"];
    #[cfg(target_arch = "x86_64")]
    {
        names.push("x86-64");
        names.extend(is_x86_feature_detected!("avx2").then_some("x86-64-v3"));
    }
    names
}

/// How the program of `seed` is tested. Shrinking may drop any of these flags.
pub fn flags(seed: u64, style: &Style) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    if style.has_grid {
        let mode = if style.strict { "strict" } else { "contract --tolerance 0" };
        return vec![format!("--grid {} --fp {mode}", ["2x1", "1x2", "3x1", "2x2"][rng.usize(..4)])];
    }
    let mut flags = vec!["--each-pass".to_owned(), "--native".to_owned()];
    flags.extend((style.dialects == Dialects::Upstream).then(|| "--stock".to_owned()));
    flags.extend(rng.choice(processors()).filter(|&cpu| cpu != "native").map(|cpu| format!("--cpu {cpu}")));
    flags.extend((!style.strict).then(|| "--fp contract --tolerance 0".to_owned()));
    flags.extend(rng.bool().then(|| "--threads 1,3".to_owned()));
    let stages = ["symmetry", "rewrite", "fuse", "layout", "vectorize"];
    flags.extend(stages.get(rng.usize(..5 * stages.len())).map(|stage| format!("--disable {stage}")));
    // The costs would turn most rules down on such small arrays.
    let rule = RULES.get(rng.usize(..2 * RULES.len())).map_or("normalise", |rule| rule.name);
    flags.push(format!("--passes arr-rewrite{{force={rule}}}"));
    flags
}
