//! `--arr-profile-kernels` puts an `arr.profile` on each side of each kernel, under the setting `profile`.
//!
//! ```mlir
//! arr.profile "generate [64]: axis 0 in 16 lanes" (%modelled, %at_peak)
//! %r = arr.kernel -> tensor<64xf32> with () { ... }
//! arr.profile "" (%zero, %zero)
//! ```
//!
//! It runs while the nests still have their schedules and their extents.

use arr_dialect::{Extent, Kernel, Nest, Parallel, Profile, Scheduled, Settings};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Builder, Element, FloatPredicate, Op, Opcode};
use arr_machine::Target;
use arr_transform::{float_bits, modelled_cycles};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-profile-kernels",
    summary: "Have each kernel timed, if the settings ask for a profile",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    if Settings::of(pass.module)?.profile {
        let target = arr_dialect::target::of(pass.module)?;
        pass.module.find_all(Kernel::of).into_iter().for_each(|kernel| instrument(kernel, &target));
    }
    Ok(())
}

fn instrument(kernel: Kernel, target: &Target) {
    let (b, loops) = (Builder::before(*kernel), kernel.find_all(|op| op.is_scheduled().then_some(op)));
    let number = |number: usize| b.float(b.ty(Element::F64), number as f64);
    let (resources, serial) = (&target.resources, modelled_cycles(b, *kernel));
    let threads = if loops.iter().any(|op| op.schedule().has_threads()) { resources.cores } else { 1 };
    let forks = b.cmpf(FloatPredicate::Oge, serial, b.float(serial.ty(), Parallel::THRESHOLD));
    let modelled = b.select(forks, b.binary(Opcode::DivF, serial, number(threads)), serial);
    // A multiply-add is two ops.
    let peak = number(2 * resources.multiply_bits * resources.cores);
    Profile::build(b, &label(&loops), [modelled, b.binary(Opcode::DivF, float_bits(b, *kernel), peak)]);
    Profile::build(Builder::after(*kernel), "", [number(0); 2]);
}

/// The first nest with its schedule, then each other loop whose schedule says something new.
fn label(loops: &[Op]) -> String {
    let (first, mut parts) = (loops.iter().find(|&&op| Nest::of(op).is_some()), Vec::new());
    for op in loops.iter().filter(|&op| Some(op) == first || !op.schedule().is_plain()) {
        let extent = |extent: Extent| extent.as_static().map_or("?".into(), |extent| extent.to_string());
        let space = Nest::of(*op).map_or("loop".into(), |nest| {
            let extents: Vec<_> = nest.extents().into_iter().map(extent).collect();
            format!("{} [{}]", op.name().trim_start_matches("arr."), extents.join(" x "))
        });
        let part = format!("{space}: {}", op.schedule());
        parts.extend((!parts.contains(&part)).then_some(part));
    }
    if parts.is_empty() { "loops with no schedule".into() } else { parts.join("; ") }
}
