//! The import stage: programs of other dialects become skeletons, on the elements in which arrays are stored.

mod bits;
mod elements;
mod linalg;
mod linear;
mod reshape;
mod shapes;
mod space;
mod stablehlo;

use arr_ir::pass::{Group, Step};

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[
    Step::Pass(&stablehlo::PASS),
    Step::Group(&Group {
        name: "arr-import-linalg",
        summary: "Turn linalg and tensor ops into skeletons, and legalise their elements",
        passes: &[&linalg::PASS, &elements::PASS],
    }),
];
