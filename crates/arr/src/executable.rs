//! Native code for a program.

use std::num::NonZeroUsize;

use arr_array::Array;
use arr_dialect::Settings;

use crate::{Diagnostic, Program, Result};

/// A compiled program.
pub struct Executable {
    program: Program,
}

impl Program {
    /// Compiles every public function. `settings` replace those of the module.
    pub fn compile(mut self, settings: &Settings) -> Result<Executable> {
        self.set_settings(settings);
        self.run_passes(arr_pipeline::PIPELINE.name)?;
        Ok(Executable { program: self })
    }
}

impl Executable {
    /// Calls `entry`, on at most `threads` threads.
    pub fn run(&self, entry: &str, inputs: &[Array], _threads: NonZeroUsize) -> Result<Vec<Array>> {
        self.program.signature(entry)?.check(inputs)?;
        Err(self.program.located(self.program.op().location().error("this build has no native back end")))
    }

    /// The remarks and warnings of the compilation.
    pub fn remarks(&self) -> &[Diagnostic] {
        self.program.remarks()
    }
}
