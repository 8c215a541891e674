//! Rough costs of scalar code, in units of one simple instruction.
//!
//! They only rank alternatives, so an extent that is not static counts as [`TYPICAL_EXTENT`].

use arr_dialect::{Extent, Nest};
use arr_ir::scf::For;
use arr_ir::{Block, Builder, Dialect, Element, Op, Opcode, Value};

use crate::{Linear, effects};

/// What an unknown extent is taken to be. Every width divides it, so that a guessed remainder favours none.
pub const TYPICAL_EXTENT: f64 = 1024.0;
/// The farthest apart that lanes can be and still be read by whole vectors and shuffled.
pub const LARGEST_RECORD: i64 = 16;
/// The fewest steps along a row for which transposing a tile beats an access for each lane.
pub const SHORTEST_TRANSPOSED: f64 = 6.0;
/// The trips of a loop whose count is not an extent.
const TYPICAL_TRIPS: f64 = 32.0;
const CALL: f64 = 100.0;

/// The cost of `op` alone, without what it contains. Index arithmetic mostly vanishes into addressing.
pub fn of_op(op: Op) -> f64 {
    let on_indices = || {
        op.operands()
            .into_iter()
            .chain(op.results())
            .any(|value| value.ty().element() == Some(Element::Index))
    };
    match op.opcode() {
        Opcode::Constant => 0.0,
        Opcode::Extract | Opcode::Load | Opcode::Store => 1.0,
        Opcode::Call => CALL,
        Opcode::DivF => 8.0,
        Opcode::Sqrt | Opcode::Rsqrt => 10.0,
        Opcode::AbsF
        | Opcode::AbsI
        | Opcode::Fma
        | Opcode::Floor
        | Opcode::Ceil
        | Opcode::CopySign
        | Opcode::RoundEven => 1.0,
        _ if op.dialect() == Dialect::Math => 20.0,
        _ if effects::is_division(op) => 4.0,
        // A guard on indices costs only at the edges.
        Opcode::CmpI if is_on_indices(op.result(0)) => 0.1,
        Opcode::AndI | Opcode::OrI if is_on_indices(op.result(0)) => 0.0,
        _ if op.dialect() == Dialect::Arith && !on_indices() => 1.0,
        _ => 0.0,
    }
}

/// Whether `condition` only compares indices, so that it holds for long stretches of a loop and is all but free.
pub fn is_on_indices(condition: Value) -> bool {
    fn search(condition: Value, depth: u32) -> bool {
        let Some(op) = condition.def().filter(|_| depth > 0) else { return false };
        let is_position = |&(atom, _): &(Value, i64)| atom.ty().element() == Some(Element::Index);
        match op.opcode() {
            Opcode::CmpI => {
                op.operands().into_iter().all(|side| Linear::of(side).terms().iter().all(is_position))
            }
            Opcode::AndI | Opcode::OrI => op.operands().into_iter().all(|part| search(part, depth - 1)),
            _ => false,
        }
    }
    search(condition, 8)
}

/// Whether a `remainder` is of a periodic axis: its divisor is about as long as the axis of the nest's `index`.
pub fn wraps_seldom(remainder: Op, index: Value) -> bool {
    let [dividend, divisor] = [0, 1].map(|i| Linear::of(remainder.operand(i)));
    dividend.coefficient(index).unsigned_abs() == 1
        && likely(&divisor) >= likely(&Linear::atom(index)).max(16.0)
}

/// The likely value of a linear form: indices are halfway along their axes.
pub fn likely(form: &Linear) -> f64 {
    form.estimate(TYPICAL_EXTENT, guess)
}

fn guess(atom: Value, likely: &dyn Fn(Linear) -> f64) -> Option<f64> {
    if let Some(nest) = atom.binder().and_then(Nest::of).filter(|nest| nest.body() == atom.block()) {
        return Some((likely(Linear::of_extent(nest.extents()[atom.position()])) - 1.0) / 2.0);
    }
    let op = atom.def()?;
    let operand = |i| likely(Linear::of(op.operand(i)));
    Some(match op.opcode() {
        Opcode::MinSI => operand(0).min(operand(1)),
        Opcode::MaxSI => operand(0).max(operand(1)),
        Opcode::MulI => operand(0) * operand(1),
        Opcode::RemUI => (operand(1) - 1.0) / 2.0,
        Opcode::DivUI | Opcode::CeilDivUI => operand(0) / operand(1).max(1.0),
        _ => return None,
    })
}

/// The likely value of an extent. The difference of two unknowns is taken to be neither empty nor tiny.
pub fn extent(extent: Extent) -> f64 {
    let form = Linear::of_extent(extent);
    match form.as_constant() {
        Some(extent) => extent.max(0) as f64,
        None => Some(likely(&form)).filter(|&guess| guess >= 1.0).unwrap_or(TYPICAL_TRIPS),
    }
}

/// The likely number of points in a space.
pub fn points(extents: &[Extent]) -> f64 {
    extents.iter().copied().map(extent).product()
}

/// The likely number of elements of an array.
pub fn size(array: Value) -> f64 {
    array
        .ty()
        .shape()
        .into_iter()
        .map(|extent| extent.map_or(TYPICAL_EXTENT, |extent| extent as f64))
        .product()
}

/// How many times faster `nest` runs for its lanes.
pub fn speed_up(nest: Nest) -> f64 {
    nest.lanes().map_or(1.0, |lanes| lanes.count.min(8) as f64)
}

/// How often a block of `op` runs each time that `op` does.
pub fn trips(op: Op) -> f64 {
    match op.opcode() {
        Opcode::If => 0.5,
        Opcode::While => TYPICAL_TRIPS,
        Opcode::For => For::of(op).and_then(For::static_trips).map_or(TYPICAL_TRIPS, |trips| trips as f64),
        _ => Nest::of(op).map_or(1.0, |nest| points(&nest.extents())),
    }
}

/// The cost of one run of `block`.
pub fn of_block(block: Block) -> f64 {
    block.ops().into_iter().map(of_tree).sum()
}

/// The cost of `op` with all that it contains.
pub fn of_tree(op: Op) -> f64 {
    let blocks = op.blocks();
    if blocks.is_empty() {
        of_op(op)
    } else {
        trips(op) * (1.0 + blocks.into_iter().map(of_block).sum::<f64>())
    }
}

/// [`of_tree`] as an `f64` computed just before `root`, from the true extents where they are known by then.
pub fn measure(root: Op) -> Value {
    measure_within(Builder::before(root), root, root)
}

/// [`measure`] of `op`, computed at `b` from the extents that are defined outside `root`.
pub fn measure_within(b: Builder, root: Op, op: Op) -> Value {
    let ty = b.ty(Element::F64);
    let (inner, plain): (Vec<_>, Vec<_>) =
        op.blocks().into_iter().flat_map(Block::ops).partition(|op| !op.blocks().is_empty());
    let once = b.float(ty, 1.0 + plain.into_iter().map(of_op).sum::<f64>());
    let once = inner
        .into_iter()
        .fold(once, |sum, inner| b.binary(Opcode::AddF, sum, measure_within(b, root, inner)));
    let count = |count: Extent| match count {
        Extent::Dynamic(value) if !value.is_defined_in(root) => {
            b.convert(Opcode::SIToFP, b.resize(value, Element::I64), ty)
        }
        _ => b.float(ty, extent(count)),
    };
    let counts = match (Nest::of(op), For::of(op).filter(|op| op.static_trips().is_none())) {
        (Some(nest), _) => nest.extents().into_iter().map(count).collect(),
        (_, Some(op)) => vec![count(Extent::Dynamic(op.bounds()[1]))],
        _ => vec![b.float(ty, trips(op))],
    };
    let share = b.float(ty, 1.0 / Nest::of(op).map_or(1.0, speed_up));
    counts.into_iter().chain([share]).fold(once, |product, factor| b.binary(Opcode::MulF, product, factor))
}
