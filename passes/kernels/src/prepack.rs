//! `--arr-pack-fixed` lays out an array that is the same in every call as the lanes of a nest will read it. The nest that
//! does so is fixed too, and so runs once. The panels of a nest with `pack` likewise go before a loop that leaves their array alone.
//!
//! ```mlir
//! generate (%i, %j lanes 16) { fold %k { %a[%i, %k] * %weights[%j, %k] } }     // becomes
//! %panels = generate (%j, %k) { %weights[%j, %k] }                             // in blocks of 16 on its first axis
//! generate (%i, %j lanes 16) { fold %k { %a[%i, %k] * %panels[%j, %k] } }
//! ```

use std::collections::HashMap;

use arr_analysis::FixedRead;
use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Extract, Factor, Generate, Layout, Schedule, Scheduled, Settings, Stage};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Builder, Mapping, Value};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-pack-fixed",
    summary: "Lay out constants and fixed arguments as the lanes of their readers take them",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let is_enabled = Settings::of(pass.module)?.enables(Stage::Pack);
    crate::in_functions(pass.module, |func, calls| {
        let reads = func.find_all(|op| Extract::of(op).filter(|_| is_enabled));
        // The versions of a nest share their panels where they can.
        let mut made = HashMap::new();
        if reads.into_iter().filter_map(|read| pack(read, &mut made)).count() > 0 {
            arr_transform::simplify(func, calls);
        }
    })
}

type Made = HashMap<(Value, Vec<usize>, usize, usize), Value>;

fn pack(read: Extract, made: &mut Made) -> Option<()> {
    let FixedRead { within, nest, axes, slice } = FixedRead::of(read)?;
    (within.is_none() || nest.schedule().pack).then_some(())?;
    let (lanes, indices): (_, Vec<_>) = (nest.schedule().lanes?, axes.iter().map(|axis| axis.0).collect());
    let axis = indices.iter().position(|&index| index == nest.body().arg(lanes.axis))?;
    let (source, extents): (_, Vec<_>) =
        (read.source(), axes.iter().map(|axis| Extent::Static(axis.1)).collect());
    let build = || {
        let b = Builder::after_value(source).located(read.location());
        let panels = Generate::build(b, &extents, |b, at| {
            let mut mapping = Mapping::of(&indices, at);
            slice.iter().for_each(|&op| _ = mapping.clone_op(b, op));
            let at = mapping.get_all(&read.indices());
            // An array that only makes panels need not be kept beside them.
            match Generate::defining(source).filter(|it| {
                within.is_none()
                    && it.extents().len() == at.len()
                    && it.find_all(arr_dialect::Nest::of).is_empty()
            }) {
                Some(maker) => vec![b.inline(maker.body(), &at)[source.position()]],
                None => vec![Extract::build(b, source, &at, true)],
            }
        });
        panels.set_schedule(&Schedule {
            lanes: Some(Factor { axis, count: lanes.count.min(16) }),
            ..Schedule::default()
        });
        let layout = Layout::Blocked { axis, width: lanes.count };
        panels.result(0).set_type(panels.result(0).ty().with_layout(Some(layout)));
        panels.result(0)
    };
    let order: Option<Vec<_>> =
        read.indices().iter().map(|at| indices.iter().position(|index| index == at)).collect();
    let is_whole = source.ty().static_size() == Some(axes.iter().map(|axis| axis.1).product());
    let panels = match order.filter(|_| is_whole) {
        Some(order) => *made.entry((source, order, axis, lanes.count)).or_insert_with(build),
        None => build(),
    };
    read.replace_with(&[Extract::build(Builder::before(*read), panels, &indices, true)]);
    Some(())
}
