//! Located errors and remarks.

use std::ffi::CString;
use std::fmt;

use crate::handle::{ffi, string_ref};
use crate::{Location, Op, glue};

/// Why a pass, a verifier or the interpreter stopped.
#[derive(Clone, Debug)]
pub struct Error {
    /// Where the cause is.
    pub location: Location,
    /// Lower case, with the expected and the actual value where there are such.
    pub message: String,
}

/// The result of work that can fail with a located [`Error`].
pub type Result<T = ()> = std::result::Result<T, Error>;

impl Error {
    /// Hands the error to the context's diagnostic handlers.
    pub fn emit(&self) {
        let message = CString::new(self.message.replace('\0', "\\0")).unwrap_or_default();
        ffi!(mlir_sys::mlirEmitError(self.location.raw(), message.as_ptr()));
    }
}

impl Location {
    /// An error at this location.
    pub fn error(self, message: impl fmt::Display) -> Error {
        Error { location: self, message: message.to_string() }
    }

    /// Hands a remark to the context's diagnostic handlers.
    pub fn remark(self, message: impl fmt::Display) {
        let message = message.to_string();
        ffi!(glue::arrEmitRemark(self.raw(), string_ref(&message)));
    }
}

impl Op {
    /// An error that starts with the op's name, as MLIR's own do.
    pub fn error(self, message: impl fmt::Display) -> Error {
        self.location().error(format_args!("'{}' op {message}", self.name()))
    }
}
