//! The steps to machine code that an [`Executable`](crate::Executable) and a [`Library`](crate::Library) share.

use arr_array::{ArrayType, DataType};
use arr_dialect::facts::Typed;
use arr_dialect::{ENTRY, Layout, MAPPED};
use arr_distribution::Grid;
use arr_ir::func::{Func, Symbols};
use arr_ir::{Attr, Op, Type};
use arr_machine::Target;
use arr_native::{Code, Stored};

use crate::{Program, Result, Settings, Signature};

impl Program {
    /// Adopts `settings`, and gives the processor that they name.
    pub(crate) fn target(&mut self, settings: &Settings) -> Result<Target> {
        self.check_intact()?;
        self.set_settings(settings);
        arr_dialect::target::of(self.op()).map_err(|error| self.located(error))
    }

    /// Asks for an entry point to each of these public functions, and describes them.
    pub(crate) fn entry_points(&self, functions: &[&Signature]) -> Vec<arr_native::Signature> {
        let symbols = Symbols::of(self.op());
        let entry_point = |Signature {
                               name,
                               parameters,
                               results,
                               parameter_data_types,
                               result_data_types,
                               ..
                           }: &Signature| {
            let func = symbols.function(name).expect("every entry is a function with a body");
            func.set_attr(ENTRY, Attr::unit(func.context()));
            let (takes, gives) = func.signature();
            arr_native::Signature {
                symbol: arr_runtime::abi::entry_symbol(name),
                parameters: stored(parameters, parameter_data_types, takes),
                results: stored(results, result_data_types, gives),
                grid: None,
                sections: Vec::new(),
            }
        };
        functions.iter().copied().map(entry_point).collect()
    }

    /// Runs the pipeline, and gives machine code, which must be linked while the program lives.
    pub(crate) fn generate_code(&mut self, target: &Target) -> Result<Code<'static>> {
        // Verifying takes longer than most passes do. `arr-opt` names the pass that is at fault.
        self.run_verifying(arr_pipeline::PIPELINE.name, cfg!(debug_assertions))?;
        // The pipeline leaves the functions that no entry point needs as they were.
        self.op().body().ops().into_iter().filter_map(Func::of).for_each(|unneeded| unneeded.erase());
        self.reporting(|| arr_native::generate_code(self.op(), target))
    }
}

/// How compiled code stores the arrays that the `host` sees, given their types in the module.
fn stored(host: &[ArrayType], data_types: &[DataType], types: Vec<Type>) -> Vec<Stored> {
    let one = |((ty, &data_type), stated): ((&ArrayType, &DataType), Type)| Stored {
        data_type,
        ty: ty.clone(),
        blocking: stated.layout().and_then(Layout::blocking),
        mapping: None,
    };
    host.iter().zip(data_types).zip(types).map(one).collect()
}

/// Completes the `signature` of the function `name` with what partitioning has recorded in `module`, if it has run.
pub(crate) fn note_placement(module: Op, name: &str, signature: &mut arr_native::Signature) {
    let Some(record) = module.attr(MAPPED) else { return };
    let extents = record.entry("grid").and_then(Attr::as_ints).unwrap_or_default();
    let Ok(grid) = Grid::new(extents.into_iter().map(|extent| extent as usize).collect()) else { return };
    let ty = record.entry("functions").and_then(|functions| functions.entry(name)).and_then(Attr::as_type);
    let (takes, gives) = ty.and_then(Type::signature).unwrap_or_default();
    let parameters = signature.parameters.iter_mut().zip(takes);
    for (stored, ty) in parameters.chain(signature.results.iter_mut().zip(gives)) {
        stored.mapping = ty.mapping().map(|mapping| mapping.on(&grid));
    }
    crate::section::note_sections(module, name, &grid, signature);
    signature.grid = Some(grid);
}
