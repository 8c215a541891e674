//! Reading MLIR text or bytecode.
//!
//! MLIR's verifier takes a time that grows with the square of the nesting, so that is checked first.

use std::borrow::Cow;

use arr_ir::Op;
use melior::ir::Module;
use melior::ir::operation::OperationLike;
use melior::{Context, StringRef};
use mlir_sys::{MlirContext, MlirModule, MlirStringRef};

use crate::context::{on_deep_stack, with_diagnostics};
use crate::diagnostic::position;
use crate::foreign::advise;
use crate::names::{self, Names};
use crate::{Diagnostic, Error, Position, Result};

unsafe extern "C" {
    fn arrModuleRead(context: MlirContext, name: MlirStringRef, source: MlirStringRef) -> MlirModule;
    fn arrModuleDismantle(module: MlirModule);
}

/// The verified module, which must be dropped before `context`, the warnings about it, and its parameters' names.
pub(crate) fn parse(
    context: &Context,
    file: &str,
    source: Cow<[u8]>,
) -> Result<(Module<'static>, Vec<Diagnostic>, Names)> {
    let mut source = arr_files::prepare_source(file, source).map_err(|error| {
        let (line, column) = error.position().unwrap_or_default();
        Error::new(Position { file: file.to_owned(), line, column }, error.message())
    })?;
    let (module, mut warnings) = read(context, file, &mut source.bytes).map_err(advise)?;
    let module = within_limit(module, file)?;
    warnings.extend(verify(context, file, &module).map_err(advise)?);
    arr_ir::nested::flatten(Op::of_module(&module));
    arr_readers::flatten_tuples(Op::of_module(&module));
    let names = names::find(Op::of_module(&module), file, &source.bytes);
    Ok((module, warnings, names))
}

/// The warnings about `module`, if it is valid.
pub(crate) fn verify(context: &Context, file: &str, module: &Module) -> Result<Vec<Diagnostic>> {
    with_diagnostics(context, file, || module.as_operation().verify().then_some(()))
        .map(|((), warnings)| warnings)
}

pub(crate) fn read(
    context: &Context,
    file: &str,
    bytes: &mut Vec<u8>,
) -> Result<(Module<'static>, Vec<Diagnostic>)> {
    bytes.reserve_exact(1);
    bytes.push(0);
    let source = MlirStringRef { data: bytes.as_ptr().cast(), length: bytes.len() - 1 };
    // An exporter's own attributes do no harm. Its ops are refused later, by the verifier.
    context.set_allow_unregistered_dialects(true);
    // SAFETY: a NUL follows the source. The glue keeps neither string, and gives a module that we own, or null.
    let outcome = with_diagnostics(context, file, || unsafe {
        Module::from_option_raw(arrModuleRead(context.to_raw(), StringRef::new(file).to_raw(), source))
    });
    context.set_allow_unregistered_dialects(false);
    outcome
}

pub(crate) fn within_limit<'c>(module: Module<'c>, file: &str) -> Result<Module<'c>> {
    let Err(error) = arr_ir::limits::check_nesting(Op::of_module(&module)) else { return Ok(module) };
    // SAFETY: we own the module, and give it up. The error's location belongs to the context.
    on_deep_stack(|| unsafe { arrModuleDismantle(std::mem::ManuallyDrop::new(module).to_raw()) });
    Err(Error::new(position(error.location, file), error.message))
}
