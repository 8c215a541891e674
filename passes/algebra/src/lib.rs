//! The algebra stage: what is computed, and what of it is stored.

mod fuse;
mod infer_symmetry;
mod inference;
mod rewrite;

pub use fuse::PASS as FUSE;
pub use infer_symmetry::PASS as INFER_SYMMETRY;
pub use rewrite::PASS as REWRITE;
