//! `--arr-dissolve-kernels` leaves the body of each `arr.kernel` in its place, and drops each `arr.profile`. A program
//! that was stored with kernels can then go through the passes that come before them.

use arr_dialect::{Kernel, Profile};
use arr_ir::pass::Pass;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-dissolve-kernels",
    summary: "Replace the kernels of an earlier compilation by their bodies",
    options: &[],
    run: |pass| {
        pass.module.find_all(Profile::of).into_iter().for_each(|mark| mark.erase());
        pass.module.find_all(Kernel::of).into_iter().for_each(Kernel::dissolve);
        Ok(())
    },
};
