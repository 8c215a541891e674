//! Native code for a program.

use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::thread;

use arr_array::{Array, ArrayType, View};
use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Settings};
use arr_ir::func::{Func, Symbols};
use arr_ir::{Attr, Position, Type};
use arr_jit::{Format, Library, Stored};
use arr_runtime::Fault;
use arr_target::Target;

use crate::signature::Entries;
use crate::{Diagnostic, Error, Program, Result, Signature};

/// A compiled program. Several threads may call it at once.
pub struct Executable {
    library: Library,
    entries: Entries,
    /// The functions that the host can call, in the library's order.
    names: Vec<String>,
    remarks: Vec<Diagnostic>,
}

impl Program {
    /// Compiles every public function. `settings` replace those of the module.
    pub fn compile(mut self, settings: &Settings) -> Result<Executable> {
        self.set_settings(settings);
        let module = self.op();
        let target = Target::of(module).map_err(|error| self.located(error))?;
        if let Some(shortfall) = target.host_shortfall() {
            let message = format_args!("cannot run code for {}: {shortfall}", target.cpu);
            return Err(self.located(module.location().error(message)));
        }
        let entries = self.current_entries();
        let callable: Vec<_> = entries.names().filter_map(|name| entries.get(name).ok()).collect();
        for func in Func::all(module)
            .into_iter()
            .filter(|func| func.is_public() && entries.get(func.symbol()).is_ok())
        {
            func.set_attr(arr_dialect::ENTRY, Attr::unit(func.context()));
        }
        let symbols = Symbols::of(module);
        let signatures =
            callable.iter().filter_map(|it| Some(entry_point(it, symbols.function(&it.name)?))).collect();
        self.run_passes(arr_pipeline::PIPELINE.name)?;

        let object = self.reporting(|| arr_jit::generate_code(module, &target, Format::Object))?;
        // SAFETY: the pipeline has just made this code from functions of these signatures, for this machine.
        let library = self.reporting(|| unsafe { Library::link(&object, signatures) })?;
        let names = callable.iter().map(|signature| signature.name.clone()).collect();
        Ok(Executable { library, entries, names, remarks: self.remarks().to_vec() })
    }
}

fn entry_point(Signature { name, parameters, results, .. }: &Signature, func: Func) -> arr_jit::Signature {
    let stored = |host: &[ArrayType], types: Vec<Type>| {
        let one = |(ty, typed): (&ArrayType, Type)| Stored {
            ty: ty.clone(),
            blocking: typed.layout().and_then(Layout::blocking),
        };
        host.iter().zip(types).map(one).collect()
    };
    let (symbol, (takes, gives)) = (arr_runtime::abi::entry_symbol(name), func.signature());
    arr_jit::Signature { symbol, parameters: stored(parameters, takes), results: stored(results, gives) }
}

/// The place that a fault names, as `file:line:column`.
fn position(fault: &Fault) -> Option<Position> {
    let (rest, column) = fault.location.rsplit_once(':')?;
    let (file, line) = rest.rsplit_once(':')?;
    Some(Position { file: file.to_owned(), line: line.parse().ok()?, column: column.parse().ok()? })
}

impl Executable {
    /// Calls `entry` on every core. The inputs are read where they lie, and never written.
    pub fn call<'a>(
        &self,
        entry: &str,
        inputs: impl IntoIterator<Item: Into<View<'a>>>,
    ) -> Result<Vec<Array>> {
        static CORES: LazyLock<NonZeroUsize> =
            LazyLock::new(|| thread::available_parallelism().unwrap_or(NonZeroUsize::MIN));
        self.run(entry, inputs, *CORES)
    }

    /// As [`Self::call`], on at most `threads` threads.
    pub fn run<'a>(
        &self,
        entry: &str,
        inputs: impl IntoIterator<Item: Into<View<'a>>>,
        threads: NonZeroUsize,
    ) -> Result<Vec<Array>> {
        let signature = self.entries.get(entry)?;
        let inputs = &inputs.into_iter().map(Into::into).collect::<Vec<View>>();
        signature.check(inputs)?;
        let number = self.names.iter().position(|name| name == entry).expect("every signature is linked");
        let located =
            |fault: Fault| Error::new(position(&fault).unwrap_or(signature.position.clone()), fault.message);
        self.library.call(number, inputs, threads.get()).map_err(located)
    }

    /// The remarks and warnings of the compilation.
    pub fn remarks(&self) -> &[Diagnostic] {
        &self.remarks
    }
}
