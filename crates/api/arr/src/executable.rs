//! Native code for a program.

use std::num::NonZeroUsize;

use arr_array::{Array, View};
use arr_ir::Position;
use arr_machine::Target;
use arr_native::Library;
use arr_runtime::{Fault, processor};

use crate::codegen::note_placement;
use crate::signature::Entries;
use crate::{Diagnostic, Error, Program, Result, Settings, Signature};

/// A compiled program. Several threads may call it at once.
pub struct Executable {
    pub(crate) library: Library,
    entries: Entries,
    /// The functions that the host can call, in the library's order.
    names: Vec<String>,
    remarks: Vec<Diagnostic>,
}

impl Program {
    /// Compiles every public function. `settings` replace those of the module.
    pub fn compile(mut self, settings: &Settings) -> Result<Executable> {
        let Compiled { entries, signatures, code } = self.compile_for_host(settings)?;
        // SAFETY: the pipeline has just made this code from functions of these signatures, for this machine.
        let library = self.reporting(|| unsafe { Library::link(&code, signatures) })?;
        Ok(Executable::new(library, entries, self.remarks().to_vec()))
    }

    pub(crate) fn compile_for_host(&mut self, settings: &Settings) -> Result<Compiled> {
        let target = self.target(settings)?;
        if let Some(shortfall) = host_shortfall(&target) {
            return Err(self.located(self.op().location().error(shortfall)));
        }
        let entries = self.current_entries();
        let callable: Vec<_> = entries.callable().collect();
        let mut signatures = self.entry_points(&callable);
        let code = self.generate_code(&target)?;
        for (host, entry) in callable.iter().zip(&mut signatures) {
            note_placement(self.op(), &host.name, entry);
        }
        Ok(Compiled { entries, signatures, code })
    }
}

/// Code that is still to be linked, while its program lives.
pub(crate) struct Compiled {
    pub entries: Entries,
    /// Of each function that the host can call.
    pub signatures: Vec<arr_native::Signature>,
    pub code: arr_native::Code<'static>,
}

/// Why code for `target` cannot run on this machine, if it cannot.
fn host_shortfall(target: &Target) -> Option<String> {
    let (Target { cpu, triple, .. }, host) = (target, arr_dialect::target::host());
    if target.is_x86() != host.is_x86() {
        return Some(format!(
            "cannot run code for {cpu}: it is {triple}, and this machine is {}",
            host.triple
        ));
    }
    processor::shortfall(cpu, target.present_features())
}

/// The place that a fault names, as `file:line:column`.
fn position(fault: &Fault) -> Option<Position> {
    let (rest, column) = fault.location.rsplit_once(':')?;
    let (file, line) = rest.rsplit_once(':')?;
    Some(Position { file: file.to_owned(), line: line.parse().ok()?, column: column.parse().ok()? })
}

impl Signature {
    /// The error of a call that ends in `fault`.
    pub(crate) fn located(&self, fault: Fault) -> Error {
        Error::new(position(&fault).unwrap_or(self.position.clone()), fault.message)
    }
}

impl Executable {
    pub(crate) fn new(library: Library, entries: Entries, remarks: Vec<Diagnostic>) -> Self {
        let names = entries.callable().map(|signature| signature.name.clone()).collect();
        Self { library, entries, names, remarks }
    }

    /// The functions that can be called.
    pub fn signatures(&self) -> impl Iterator<Item = &Signature> {
        self.entries.callable()
    }

    /// Calls `entry` on the default number of threads. The inputs are read where they lie, and never written.
    pub fn call<'a>(
        &self,
        entry: &str,
        inputs: impl IntoIterator<Item: Into<View<'a>>>,
    ) -> Result<Vec<Array>> {
        self.run(entry, inputs, arr_runtime::default_threads())
    }

    /// As [`Self::call`], on at most `threads` threads.
    pub fn run<'a>(
        &self,
        entry: &str,
        inputs: impl IntoIterator<Item: Into<View<'a>>>,
        threads: NonZeroUsize,
    ) -> Result<Vec<Array>> {
        let call = self.prepare(entry).threads(threads);
        inputs.into_iter().fold(call, |call, input| call.input(input.into())).run()
    }

    /// The signature of `entry`, and its place in the library.
    pub(crate) fn entry(&self, entry: &str) -> Result<(&Signature, usize)> {
        let signature = self.entries.get(entry)?;
        Ok((signature, self.names.iter().position(|name| name == entry).expect("every signature is linked")))
    }

    /// The remarks and warnings of the compilation.
    pub fn remarks(&self) -> &[Diagnostic] {
        &self.remarks
    }
}
