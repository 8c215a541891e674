//! A safe face for `cpp/OptDriver.cpp`.

use std::ffi::{OsStr, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::ptr;

use arr_files::Source;
use arr_tools::{Failure, bytes, string_ref};
use melior::dialect::DialectRegistry;
use mlir_sys::{MlirDialectRegistry, MlirStringRef};

// The first two cases of `ArrOptStatus`.
const DONE: c_int = 0;
const BAD_PROGRAM: c_int = 1;

#[repr(C)]
struct Request {
    input: MlirStringRef,
    output: MlirStringRef,
    reads_input: bool,
}

unsafe extern "C" {
    fn arrOptParseCommandLine(
        argc: c_int,
        argv: *const *const c_char,
        overview: MlirStringRef,
        version: MlirStringRef,
        registry: MlirDialectRegistry,
        request: *mut Request,
    ) -> bool;

    fn arrOptRun(
        name: MlirStringRef,
        source: MlirStringRef,
        registry: MlirDialectRegistry,
        append: unsafe extern "C" fn(MlirStringRef, *mut c_void),
        output: *mut c_void,
    ) -> c_int;
}

/// MLIR's driver, set up by this process's command line.
pub struct Driver {
    /// `None` where the flags only ask for a list, as `--show-dialects` does.
    pub input: Option<PathBuf>,
    pub output: PathBuf,
    registry: DialectRegistry,
}

impl Driver {
    /// Parses the command line, which has a flag for each pass registered so far. Call it once.
    pub fn from_command_line(
        overview: &'static str,
        version: &'static str,
        registry: DialectRegistry,
    ) -> Result<Self, Failure> {
        let argv = arr_tools::argv();
        let mut request = Request { input: string_ref(b""), output: string_ref(b""), reads_input: true };
        // SAFETY: the strings live as long as the process, and the registry as long as the driver.
        let parsed = unsafe {
            arrOptParseCommandLine(
                argv.len() as c_int,
                argv.as_ptr(),
                string_ref(overview.as_bytes()),
                string_ref(version.as_bytes()),
                registry.to_raw(),
                &mut request,
            )
        };
        if !parsed {
            return Err(Failure::Usage);
        }
        // SAFETY: the glue's paths live as long as the process.
        let path = |text| PathBuf::from(OsStr::from_bytes(unsafe { bytes(text) }));
        Ok(Self {
            input: request.reads_input.then(|| path(request.input)),
            output: path(request.output),
            registry,
        })
    }

    /// Runs the passes on `source`, and appends the result to `output`.
    pub fn run(&self, source: &Source, output: &mut Vec<u8>) -> Result<(), Failure> {
        let (name, text) = (string_ref(source.name.as_bytes()), string_ref(&source.bytes));
        // SAFETY: the arguments outlive the call, and `append` gets the vector that it expects.
        match unsafe { arrOptRun(name, text, self.registry.to_raw(), append, ptr::from_mut(output).cast()) } {
            DONE => Ok(()),
            BAD_PROGRAM => Err(Failure::Input),
            _ => Err(Failure::Usage),
        }
    }
}

unsafe extern "C" fn append(text: MlirStringRef, output: *mut c_void) {
    // SAFETY: `Driver::run` lent the vector to the glue, which passes live text.
    unsafe { (*output.cast::<Vec<u8>>()).extend_from_slice(bytes(text)) }
}
