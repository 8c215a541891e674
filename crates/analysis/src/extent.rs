//! Extents that an array's definition gives away.

use arr_dialect::{Build, Cast, Dim, Distribute, Downgrade, Extent, Generate, Relayout, Update, Upgrade};
use arr_ir::Value;

use crate::Linear;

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
        array = match (op.name(), Build::of(op)) {
            (
                Cast::NAME
                | Distribute::NAME
                | Relayout::NAME
                | Update::NAME
                | Upgrade::NAME
                | Downgrade::NAME,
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

/// Whether two arrays of one rank surely have the same extents.
pub fn same_shape(this: Value, that: Value) -> bool {
    (0..this.ty().rank()).all(|axis| match (known_extent(this, axis), known_extent(that, axis)) {
        (Ok(this), Ok(that)) => Linear::same_extent(this, that),
        (Err(this), Err(that)) => this == that,
        (Err(array), Ok(extent)) | (Ok(extent), Err(array)) => {
            let dim = Linear::of_extent(extent).as_atom().and_then(Dim::defining);
            dim.is_some_and(|dim| (dim.source(), dim.axis()) == (array, axis))
        }
    })
}
