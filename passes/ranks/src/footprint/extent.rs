//! What the extents of arrays are likely to be, and what they surely are.

use arr_analysis::{Facts, Linear, known_extent};
use arr_dialect::{Dim, Extent};
use arr_ir::scf::For;
use arr_ir::{Op, Opcode, Predicate, Value};
use arr_placement::Space;

/// What an unknown number is taken to be. Whoever asks for a grid has large arrays.
const LARGE: f64 = (1 << 20) as f64;

/// The likely value of `form`.
pub fn likely(form: &Linear) -> f64 {
    form.estimate(LARGE, guess)
}

fn guess(atom: Value, likely: &dyn Fn(Linear) -> f64) -> Option<f64> {
    let of = |value| likely(Linear::of(value));
    let Some(op) = atom.def() else {
        let [lower, upper, _] = For::of(atom.binder()?).filter(|op| op.induction() == atom)?.bounds();
        return Some(((of(lower) + of(upper)) / 2.0).floor());
    };
    let operand = |position| of(op.operand(position));
    Some(match op.opcode() {
        Opcode::Dim => likely(Linear::of_extent(first_extent(op.operand(0), Dim::of(op)?.axis())?)),
        Opcode::MinSI | Opcode::MinUI => operand(0).min(operand(1)),
        Opcode::MaxSI | Opcode::MaxUI => operand(0).max(operand(1)),
        Opcode::MulI => operand(0) * operand(1),
        Opcode::DivSI | Opcode::DivUI | Opcode::FloorDivSI => (operand(0) / operand(1).max(1.0)).floor(),
        Opcode::CeilDivSI | Opcode::CeilDivUI => (operand(0) / operand(1).max(1.0)).ceil(),
        _ => return None,
    })
}

/// The loop that carries `array` or gives it, with the array's first value and its next.
fn carried(array: Value) -> Option<(For, [Value; 2])> {
    let repeat = For::of(array.def().or(array.binder())?)?;
    let position = array.position() - usize::from(array.def().is_none());
    Some((repeat, [repeat.inits()[position], repeat.body().yielded()[position]]))
}

/// One extent of `array`, or of the array that a loop started it from.
fn first_extent(array: Value, axis: usize) -> Option<Extent> {
    known_extent(array, axis).map_or_else(|root| first_extent(carried(root)?.1[0], axis), Some)
}

fn likely_extent(extent: Extent) -> i64 {
    let guess = likely(&Linear::of_extent(extent));
    (if extent.as_static().is_some() || guess >= 1.0 { guess } else { LARGE / 2.0 }) as i64
}

/// The space of these `extents`.
pub(crate) fn space(extents: &[Extent]) -> Space {
    Space { shape: Extent::shape(extents), likely: extents.iter().copied().map(likely_extent).collect() }
}

/// The extents of `array`.
pub fn space_of(array: Value) -> Space {
    let axes = 0..array.ty().rank();
    let fixed = |axis| known_extent(array, axis).ok()?.as_static();
    let likely = |axis| first_extent(array, axis).map_or(LARGE as i64, likely_extent);
    Space { shape: axes.clone().map(fixed).collect(), likely: axes.map(likely).collect() }
}

/// Whether one axis of `array` surely has `extent` when `place` runs.
pub(crate) fn has_extent(array: Value, axis: usize, extent: Extent, place: Op) -> bool {
    let is_equal = |other: Extent| match (extent, other) {
        _ if Linear::same_extent(extent, other) => true,
        (Extent::Dynamic(this), Extent::Dynamic(that)) => {
            Facts::at(place).decides(Predicate::Eq, this, that) == Some(true)
        }
        _ => false,
    };
    // A loop keeps an extent if it starts with it, and each trip keeps it.
    let (mut pending, mut assumed) = (vec![array], Vec::new());
    while let Some(array) = pending.pop() {
        let root = match known_extent(array, axis) {
            Ok(known) if is_equal(known) => continue,
            Ok(_) => return false,
            Err(root) => root,
        };
        let mut dims = root.users().into_iter().filter_map(Dim::of).filter(|dim| dim.axis() == axis);
        if assumed.contains(&root) || dims.any(|dim| is_equal(Extent::Dynamic(dim.result(0)))) {
            continue;
        }
        let is_fixed =
            |repeat: For| !matches!(extent, Extent::Dynamic(value) if value.is_defined_in(*repeat));
        let Some((_, sources)) = carried(root).filter(|(repeat, _)| is_fixed(*repeat)) else { return false };
        assumed.push(root);
        pending.extend(sources);
    }
    true
}
