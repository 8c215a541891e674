//! How the command-line tools read programs and write results. There is no MLIR here.
//!
//! The path `-` is standard input or output. Every error prints as a whole diagnostic, `file: error: ...`,
//! with a line and a column where it has them.

mod interrupt;
mod output;
mod source;
mod temporary;

use std::io;
use std::path::Path;

pub use interrupt::{handle_interrupts, silence_interrupts};
pub use output::{OutputError, Outputs, SharedOutput, check_writable};
pub use source::{Source, SourceError, prepare_source, read_raw, read_source, read_text};
pub use temporary::TemporaryFolder;

fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The system's words for `error`, fit for the middle of a message.
fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error ") {
        Some((words, _)) => words.to_lowercase(),
        None => text,
    }
}
