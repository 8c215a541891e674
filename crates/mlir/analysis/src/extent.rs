//! Extents that an array's definition gives away, and when two are equal.

use arr_dialect::{Build, Cast, Extent, Generate, RoutineCall, SortKeys, Sweep};
use arr_ir::scf::If;
use arr_ir::{Opcode, Value};

/// `array` before any casts.
pub fn uncast(mut array: Value) -> Value {
    while let Some(cast) = Cast::defining(array) {
        array = cast.source();
    }
    array
}

/// One extent of `array`, or else the earliest array that surely has the same.
pub fn known_extent(mut array: Value, axis: usize) -> Result<Extent, Value> {
    loop {
        let shape = array.ty().shape();
        if let Some(extent) = shape[axis] {
            return Ok(Extent::Static(extent));
        }
        let op = array.def().ok_or(array)?;
        if let Some(generate) = Generate::of(op) {
            return Ok(generate.result_extents(array.position())[axis].folded());
        }
        if let Some(sweep) = Sweep::of(op) {
            return Ok(sweep.extents()[axis].folded());
        }
        if let Some(call) = RoutineCall::of(op) {
            return Ok(call.result_extents()[array.position()][axis].folded());
        }
        if op.is(Opcode::Filter) {
            return Err(op.result(0));
        }
        if SortKeys::of(op).is_some_and(|sort| sort.first().is_none() || axis + 1 < shape.len()) {
            array = op.operand(0);
            continue;
        }
        if op.is(Opcode::Kernel) {
            let extent = known_extent(op.body().yielded()[array.position()], axis);
            let (Ok(Extent::Dynamic(origin)) | Err(origin)) = extent else { return extent };
            return if origin.is_defined_in(op) { Err(array) } else { extent };
        }
        if let Some(extent) = If::of(op).and_then(|branch| extent_of_versions(branch, array.position(), axis))
        {
            return Ok(extent);
        }
        array = match (op.opcode(), Build::of(op)) {
            (
                Opcode::Cast
                | Opcode::Distribute
                | Opcode::Relayout
                | Opcode::Update
                | Opcode::Upgrade
                | Opcode::Downgrade,
                _,
            ) => op.operand(0),
            (_, Some(build)) => match build.source() {
                Some(source) => source,
                None => {
                    let earlier = op.result_types()[..array.position()]
                        .iter()
                        .flat_map(|ty| ty.shape())
                        .collect::<Vec<_>>();
                    let position =
                        earlier.iter().chain(&shape[..axis]).filter(|extent| extent.is_none()).count();
                    return Ok(build.extents()[position].into());
                }
            },
            _ => return Err(array),
        };
    }
}

/// The extent that one result of `branch` has either way, where each arm makes it with a nest.
fn extent_of_versions(branch: If, position: usize, axis: usize) -> Option<Extent> {
    let [then, otherwise] = [true, false].map(|taken| {
        let array = branch.arm(taken)?.yielded()[position];
        let is_made = array.block().parent() == Some(*branch)
            && array
                .def()
                .is_some_and(|op| matches!(op.opcode(), Opcode::Generate | Opcode::Sweep | Opcode::If));
        known_extent(Some(array).filter(|_| is_made)?, axis).ok()
    });
    then.filter(|_| then == otherwise)
}
