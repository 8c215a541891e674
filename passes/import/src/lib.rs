//! The import stage: programs of other dialects become skeletons.

mod linalg;

pub use linalg::PASS as IMPORT_LINALG;
