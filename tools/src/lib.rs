//! What the command-line tools share.

mod language;
mod llvm;
mod process;
mod tuning;

pub use language::{ProgramFile, is_sac};
pub use llvm::{argv, bytes, dialects, string_ref};
pub use process::{Failure, Step, print_remarks, run};
pub use tuning::Tuning;
