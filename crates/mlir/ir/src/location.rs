//! Source locations.

use std::fmt;

use crate::Context;
use crate::handle::{ffi, handle, interned, string_ref};

handle! {
    /// Where an op came from.
    Location(melior::ir::Location<'static>, mlir_sys::MlirLocation)
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// The file's name, as the user gave it.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl Location {
    /// The location of a place in a file.
    pub fn new(context: Context, file: &str, line: u32, column: u32) -> Self {
        ffi!(Self::from_raw(mlir_sys::mlirLocationFileLineColGet(
            context.raw(),
            string_ref(file),
            line,
            column
        )))
    }

    /// The owning context.
    pub fn context(self) -> Context {
        Context(self.0.context())
    }

    /// The name, if this is `loc("name")`.
    pub fn name(self) -> Option<&'static str> {
        self.0.is_name().then(|| interned(self.0.name_value().as_string_ref().to_raw()))
    }

    /// The most specific place in a file that this location names.
    pub fn position(self) -> Option<Position> {
        let location = self.0;
        if location.is_file_line_col_range() {
            let file = location.file_line_col_range_filename();
            Some(Position {
                file: interned(file.as_string_ref().to_raw()).to_owned(),
                line: location.file_line_col_range_start_line(),
                column: location.file_line_col_range_start_column(),
            })
        } else if location.is_name() {
            Self(location.name_child_location()).position()
        } else if location.is_call_site() {
            Self(location.call_site_callee())
                .position()
                .or_else(|| Self(location.call_site_caller()).position())
        } else if location.is_fused() {
            let mut parts = vec![self.raw(); location.fused_num_locations()];
            ffi!(mlir_sys::mlirLocationFusedGetLocations(self.raw(), parts.as_mut_ptr()));
            parts.into_iter().find_map(|part| ffi!(Self::from_raw(part)).position())
        } else {
            None
        }
    }
}
