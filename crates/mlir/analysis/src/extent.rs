//! Extents that an array's definition gives away.

use arr_dialect::{Build, Cast, Dim, Extent, Generate};
use arr_ir::{Opcode, Value};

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
        if op.is(Opcode::Kernel) {
            let extent = known_extent(op.body().yielded()[array.position()], axis);
            let (Ok(Extent::Dynamic(origin)) | Err(origin)) = extent else { return extent };
            return if origin.is_defined_in(op) { Err(array) } else { extent };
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

/// Where an extent comes from. Extents with one origin are equal.
#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    /// An axis of an array that says no more about it.
    Axis(Value, usize),
    /// A computation.
    Form(Linear),
}

impl Origin {
    /// The origin of one extent of `array`.
    pub fn of(array: Value, axis: usize) -> Self {
        match known_extent(array, axis).map(Linear::of_extent) {
            Err(array) => Self::Axis(array, axis),
            Ok(form) => match form.as_atom().and_then(Dim::defining) {
                Some(dim) => Self::of(dim.source(), dim.axis()),
                None => Self::Form(form),
            },
        }
    }
}

/// Whether two arrays of one rank surely have the same extents.
pub fn same_shape(this: Value, that: Value) -> bool {
    (0..this.ty().rank()).all(|axis| Origin::of(this, axis) == Origin::of(that, axis))
}
