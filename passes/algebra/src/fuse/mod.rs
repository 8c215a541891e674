//! Fusion decides what is stored and what is recomputed.
//!
//! ```mlir
//! %squares = arr.generate (%i < %n) -> tensor<?xf32> { ... }
//! %sum = arr.fold commutative (%i < %n) from (%zero : f32) { %x = arr.extract %squares[%i] ... }
//! ```
//! becomes one `arr.fold` that squares each element as it reads it.
//!
//! A [`walk`](mod@walk) takes each block from its last op to its first, so that an array is judged when all its readers have their
//! final form: it is recomputed where it is read ([`producer`]), shares its loops with a later nest ([`merge`], [`reorder`]), or is
//! stored, as scalars if it is tiny ([`scalarize`]). Time loops move inside the axes along which their steps are
//! independent ([`time_loop`], [`recurrence`]), and what needs no earlier step moves before them ([`batch`]). What reads a scan or a
//! compression moves into that ([`ordered`]). Two products with one matrix may take one pass over it ([`shared_pass`]).
//!
//! The first walk does only what cannot lose. Each nest then shows what it reads, so the second can ask the machine
//! model for the [`price`] of the rest. After both, no stored array is a mere view of another unless it is returned,
//! passed on, or read after its source has been updated in place.

mod batch;
mod carried;
mod collapse;
pub mod merge;
mod ordered;
pub mod price;
pub mod producer;
mod recurrence;
mod reorder;
pub mod scalarize;
mod shared_pass;
pub mod sink;
mod time_loop;
mod walk;

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Extent, Generate, Settings, Stage};
use arr_ir::Op;
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::For;
use arr_machine::{Known, Target};
use arr_transform::simplify;

use self::price::Prices;
use self::producer::Producer;
use self::walk::Walk;

/// The first walk.
pub static FUSE_ELEMENTWISE: Pass = Pass {
    name: "arr-fuse-elementwise",
    summary: "Fuse the views and the producers that repeat no work and hold no long loop",
    options: &[],
    run: |pass| run(pass, false),
};

/// The second walk.
pub static FUSE_NESTS: Pass = Pass {
    name: "arr-fuse-nests",
    summary: "Fuse producers, merge nests and sink time loops where the machine model says so",
    options: &[],
    run: |pass| run(pass, true),
};

/// See [`collapse`].
pub static COLLAPSE_AXES: Pass = Pass {
    name: "arr-collapse-axes",
    summary: "Run the last two axes of a nest as one, where the machine model says so",
    options: &[],
    run: |pass| {
        let target = arr_dialect::target::of(pass.module)?;
        crate::in_functions(pass.module, Some(Stage::Layout), |func, calls, settings| {
            let known = Known::default();
            // Placement needs subscripts that are linear.
            let is_free = |op: Op| {
                settings.grid.is_none() && settings.enables(Stage::Vectorize) && arr_dialect::is_outermost(op)
            };
            let (nests, prices) = (
                func.find_all(|op| Generate::of(op).filter(|_| is_free(op))),
                Prices::new(func, (&target, &known), calls, settings),
            );
            if nests.into_iter().filter_map(|nest| collapse::collapse(nest, &prices, calls, settings)).count()
                > 0
            {
                simplify(*func, calls);
            }
        })
    },
};

/// Recomputes the arrays that have an unbounded extent, as they cannot be stored.
pub fn recompute_unbounded(func: Func, calls: &CallGraph) {
    let unbounded =
        func.find_all(|op| Generate::of(op).filter(|it| it.extents().contains(&Extent::UNBOUNDED)));
    // Last first, as an array is copied into its readers.
    for generate in unbounded.into_iter().rev().filter(|it| arr_dialect::is_outermost(**it)) {
        let producer = Producer::new(generate, calls);
        if effects::is_pure(*generate, calls) && producer.reason_to_store().is_none() {
            producer.recompute();
        }
    }
}

fn run(pass: &Invocation, is_priced: bool) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, settings| {
        walk(func, is_priced.then_some(&target), calls, settings);
    })
}

/// Fuses within `func`: by the prices on `target`, or else only where that cannot lose.
pub fn walk(func: Func, target: Option<&Target>, calls: &CallGraph, settings: &Settings) {
    let known = Known::default();
    let prices = target.map(|target| Prices::new(func, (target, &known), calls, settings));
    if let Some(prices) = &prices {
        let loops = func.find_all(|op| For::of(op).filter(|_| arr_dialect::is_outermost(op)));
        loops.into_iter().rev().for_each(|time| batch::distribute(time, prices, calls, settings));
    }
    Walk::new(func, calls, settings, prices).regions(*func);
    simplify(*func, calls);
}
