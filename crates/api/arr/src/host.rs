//! Our dialect and passes in a context and a pass manager that are the caller's.

use std::ffi::c_void;

use melior::dialect::DialectRegistry;
use melior::pass::OperationPassManager;
use melior::{Context, StringRef};
use mlir_sys::MlirStringRef;

use crate::diagnostic::whole;
use crate::{Error, Result, Settings};

/// Loads `arr` and the upstream dialects that go with it into `context`, and adds our passes to MLIR's global
/// registry. Calling it again does no harm.
pub fn register(context: &Context) {
    let registry = DialectRegistry::new();
    arr_dialect::add_dialects(&registry);
    context.append_dialect_registry(&registry);
    for dialect in ["arr", "arith", "complex", "func", "math", "scf"] {
        context.get_or_load_dialect(dialect);
    }
    arr_pipeline::register();
}

/// Appends passes to a manager of `builtin.module`s, as `arr-opt` names them: `arr-fuse,cse`.
///
/// ```
/// use melior::{Context, ir::Module, pass::PassManager};
///
/// let context = Context::new();
/// arr::register(&context);
/// let source = "func.func @fill(%x: f32) -> tensor<8xf32> {
///   %all = arr.orient %x [0] to [8] : f32 -> tensor<8xf32>
///   return %all : tensor<8xf32>
/// }";
/// let mut module = Module::parse(&context, source).unwrap();
/// let manager = PassManager::new(&context);
/// arr::add_passes(manager.as_operation_pass_manager(), "arr-fuse")?;
/// manager.run(&mut module).unwrap();
/// assert!(module.as_operation().to_string().contains("arr.generate"));
/// # Ok::<(), arr::Error>(())
/// ```
pub fn add_passes(manager: OperationPassManager, passes: &str) -> Result {
    arr_pipeline::register();
    let mut problem = Vec::<u8>::new();
    // SAFETY: the manager and the text outlive the call, and `append` gets the vector that it expects.
    let outcome = unsafe {
        let passes = StringRef::new(passes).to_raw();
        mlir_sys::mlirOpPassManagerAddPipeline(
            manager.to_raw(),
            passes,
            Some(append),
            (&raw mut problem).cast(),
        )
    };
    match outcome.value {
        0 => Err(Error::new(whole("<passes>"), String::from_utf8_lossy(&problem).trim_end())),
        _ => Ok(()),
    }
}

/// Appends the whole of `--arr-pipeline` to a manager of `builtin.module`s.
pub fn add_pipeline(manager: OperationPassManager, settings: &Settings) -> Result {
    let given = settings.to_dialect().entries().into_iter().filter(|(_, value)| !value.is_empty());
    let options: Vec<_> = given.map(|(key, value)| format!("{key}={value}")).collect();
    add_passes(manager, &format!("{}{{{}}}", arr_pipeline::PIPELINE.name, options.join(" ")))
}

/// An `MlirStringCallback` that appends to a `Vec<u8>`.
pub(crate) unsafe extern "C" fn append(part: MlirStringRef, bytes: *mut c_void) {
    if part.length > 0 {
        // SAFETY: MLIR passes a whole string, and the vector that it was given.
        unsafe {
            (*bytes.cast::<Vec<u8>>()).extend(std::slice::from_raw_parts(part.data.cast::<u8>(), part.length))
        };
    }
}
