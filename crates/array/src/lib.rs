//! Host arrays: what a compiled or interpreted program takes and returns. There is no MLIR here.

mod element;

pub use element::Element;
