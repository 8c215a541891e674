//! `--arr-form-kernels` puts each outermost nest in an `arr.kernel`, which holds it together while later passes make
//! loops of it.
//!
//! ```mlir
//! %r = arr.generate (%i < %n) -> tensor<?xf32> { ... }         // becomes
//! %r = arr.kernel -> tensor<?xf32> with () { %g = arr.generate (%i < %n) -> tensor<?xf32> { ... } ... }
//! ```
//!
//! Nests that are tiled together are one kernel. So is a loop of scalar code and small nests, which a call for each
//! would slow. For that reason a few small nests between larger ones in a loop stay as they are, and so does all in a
//! function that a nest calls.

use std::collections::HashSet;

use arr_analysis::{CallGraph, Stencil, cost, effects};
use arr_dialect::attribute::TEMPLATE;
use arr_dialect::{Extent, Kernel, Nest, Scheduled};
use arr_ir::func::{Call, Func};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::For;
use arr_ir::{Block, Dialect, Op, Opcode};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-form-kernels",
    summary: "Make a kernel of each outermost nest, and of nests that are tiled together",
    options: &[],
    run,
};

/// The scalar operations beside which a call, and an array that cannot stay in registers, cost little.
const SMALL_WORK: f64 = 1000.0;
/// LLVM takes more than linear time over a function, so only this many small nests stay in one.
const MOST_INLINE: usize = 32;

fn run(pass: &Invocation) -> Outcome {
    let calls = CallGraph::of(pass.module);
    let ours = calls.ours();
    let callees = |op: Op| op.find_all(|op| calls.callee(Call::of(op)?));
    let called: HashSet<_> = ours.iter().flat_map(|func| callees(**func)).collect();
    let mut pending: Vec<_> =
        ours.iter().flat_map(|func| outermost_nests(func.blocks())).flat_map(callees).collect();
    let mut within_nests = HashSet::<Func>::new();
    while let Some(func) = pending.pop() {
        if within_nests.insert(func) {
            pending.extend(callees(*func));
        }
    }
    for func in ours.into_iter().filter(|func| !within_nests.contains(func) && func.attr(TEMPLATE).is_none())
    {
        let mut room = MOST_INLINE;
        func.blocks().into_iter().for_each(|block| form(block, called.contains(&func), &mut room));
    }
    Ok(())
}

/// Forms the kernels of a `block` that may be `repeated`, where there is `room` for so many more small nests.
fn form(block: Block, repeated: bool, room: &mut usize) {
    // Last first, as the last nest of a chain names the others.
    let mut next = block.last();
    while let Some(op) = next {
        let is_loop = matches!(op.opcode(), Opcode::For | Opcode::While);
        let mut members = tiled_together(op);
        if members.is_empty() && (is_nest(op) || is_loop && has_only_small_steps(op)) {
            match repeated && *room > 0 && is_small(op) {
                true => *room -= 1,
                false => members.push(op),
            }
        } else if members.is_empty() && op.dialect() == Dialect::Scf {
            op.blocks().into_iter().for_each(|inner| form(inner, repeated || is_loop, room));
        }
        next = if members.is_empty() { op } else { *Kernel::around(&members) }.previous();
    }
}

/// The time loop `op`, or the chain that ends in `op`, if its schedule runs it a tile at a time.
fn tiled_together(op: Op) -> Vec<Op> {
    match op.is_overlapped().then(|| Stencil::ending_in(op)).flatten() {
        Some(Stencil { time: None, stages, .. }) => stages.iter().map(|stage| *stage.nest).collect(),
        Some(_) => vec![op],
        None => Vec::new(),
    }
}

/// An `arr.build` is a nest that an earlier compilation has made loops of.
fn is_nest(op: Op) -> bool {
    op.is(Opcode::Build) || Nest::of(op).is_some_and(|nest| !nest.indices().is_empty())
}

fn outermost_nests(blocks: Vec<Block>) -> Vec<Op> {
    let within = |op: Op| {
        if op.dialect() == Dialect::Arr && !op.blocks().is_empty() {
            vec![op]
        } else {
            outermost_nests(op.blocks())
        }
    };
    blocks.into_iter().flat_map(Block::ops).flat_map(within).collect()
}

fn is_small(op: Op) -> bool {
    let is_fixed = |op: Op| match (Nest::of(op), For::of(op)) {
        (Some(nest), _) => Extent::dynamic(&nest.extents()).is_empty(),
        (_, Some(repeat)) => repeat.static_trips().is_some(),
        _ => !matches!(op.opcode(), Opcode::While | Opcode::Call),
    };
    is_fixed(op) && op.descendants().into_iter().all(is_fixed) && cost::of_tree(op) <= SMALL_WORK
}

/// Whether the loop `repeat` holds nothing but scalar code of ours and a few small nests.
fn has_only_small_steps(repeat: Op) -> bool {
    let is_plain = |op: Op| match op.dialect() {
        Dialect::Arr => !arr_dialect::is_collective(op) && !op.is(Kernel::OPCODE),
        Dialect::Scf | Dialect::Vector => true,
        _ => effects::is_primitive(op),
    };
    let nests: Vec<_> = outermost_nests(repeat.blocks()).into_iter().filter(|&op| is_nest(op)).collect();
    nests.len() <= MOST_INLINE
        && nests.into_iter().all(is_small)
        && repeat.descendants().into_iter().all(is_plain)
        && repeat
            .result_types()
            .iter()
            .all(|ty| ty.element().is_some() && (ty.is_tensor() || !ty.is_shaped()))
}
