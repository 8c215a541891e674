//! The two ways to run a program in one process.

use std::num::NonZeroUsize;

use arr::{Array, Diagnostic, Executable, Program};
use arr_runtime::default_threads;

use crate::Arguments;

/// A program that is ready to run.
pub enum Engine {
    Interpreter(Program),
    Native(Executable, NonZeroUsize),
}

impl Engine {
    pub fn new(mut program: Program, arguments: &Arguments) -> arr::Result<Self> {
        let mut settings = arguments.tuning.apply(program.settings()?);
        settings.profile = arguments.profile;
        if arguments.interpret {
            program.set_settings(&settings);
            return Ok(Self::Interpreter(program));
        }
        Ok(Self::Native(program.compile(&settings)?, arguments.threads.unwrap_or_else(default_threads)))
    }

    pub fn remarks(&self) -> &[Diagnostic] {
        match self {
            Self::Interpreter(program) => program.remarks(),
            Self::Native(executable, _) => executable.remarks(),
        }
    }

    pub fn run(&mut self, entry: &str, inputs: &[Array]) -> arr::Result<Vec<Array>> {
        match self {
            Self::Interpreter(program) => program.interpret(entry, inputs),
            Self::Native(executable, threads) => executable.run(entry, inputs, *threads),
        }
    }
}
