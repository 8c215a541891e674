//! Compiling and calling.

use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};

use arr::melior::ir::Module;
use arr::{Executable, Program};
use arr_runtime::c_call::{self, Argument, Options, Outcome, Status};
use mlir_sys::{MlirModule, MlirStringCallback, MlirStringRef};

use crate::{string_ref, text};

/// # Safety
///
/// `callback`, unless it is null, must take `user_data`.
unsafe fn report(message: &str, callback: MlirStringCallback, user_data: *mut c_void) {
    if let Some(callback) = callback {
        // SAFETY: the caller's promise.
        unsafe { callback(string_ref(message), user_data) };
    }
}

fn compile(module: &Module, options: &str) -> arr::Result<Executable> {
    let mut program = Program::copy_of(module)?;
    program.run_passes(&format!("arr-configure{{{options}}}"))?;
    let settings = program.settings()?;
    program.compile(&settings)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrExecutableCreate(
    module: MlirModule,
    options: MlirStringRef,
    callback: MlirStringCallback,
    user_data: *mut c_void,
) -> Option<Box<Executable>> {
    // SAFETY: the caller passes a module, which stays its own, and a whole string, and pairs `callback` with `user_data`.
    unsafe {
        let Some(module) = Module::from_option_raw(module).map(ManuallyDrop::new) else {
            report("error: expected a module, but got a null one", callback, user_data);
            return None;
        };
        // Unwinding into C would abort the host.
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            compile(&module, &text(options)).map_err(|error| error.to_string())
        }));
        let outcome = outcome.unwrap_or_else(|_| Err("error: internal error".to_owned()));
        outcome.map_err(|message| report(&message, callback, user_data)).ok().map(Box::new)
    }
}

#[unsafe(no_mangle)]
extern "C" fn arrExecutableDestroy(_executable: Option<Box<Executable>>) {}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrExecutableCall(
    executable: Option<&Executable>,
    entry: MlirStringRef,
    argument_count: usize,
    arguments: *const Argument,
    result_count: usize,
    results: *mut Outcome,
    options: Option<&Options>,
    callback: MlirStringCallback,
    user_data: *mut c_void,
) -> Status {
    let lacking =
        || (Status::BadArgument, "error: expected an executable, but got a null pointer".to_owned());
    let (counts, options) = ([argument_count, result_count], options.copied().unwrap_or_default());
    // SAFETY: the caller follows the header.
    unsafe {
        let call = |executable: &Executable| {
            executable.call_from_c(&text(entry), counts, arguments, results, options)
        };
        let Err((status, message)) = executable.ok_or_else(lacking).and_then(call) else { return Status::Ok };
        report(&message, callback, user_data);
        status
    }
}

#[unsafe(no_mangle)]
extern "C" fn arrResultFree(data: *mut c_void) {
    c_call::free(data);
}
