//! The model's estimate of a nest's time, and its count of arithmetic, for the extents that it turns out to have.

use arr_analysis::{Estimates, cost};
use arr_dialect::attribute::RARE;
use arr_dialect::{Extent, Nest, Scheduled};
use arr_ir::scf::For;
use arr_ir::{Block, Builder, Element, Op, Opcode, Value};

/// The cycles of the scheduled `op` on one thread, as an `f64` computed at `b` from values defined outside `op`. With no
/// estimate in its schedule, they are infinite.
pub fn modelled_cycles(b: Builder, op: Op) -> Value {
    modelled_cycles_within(b, op, op)
}

/// [`modelled_cycles`] of `op`, from the values that are defined outside `root`.
pub fn modelled_cycles_within(b: Builder, root: Op, op: Op) -> Value {
    let cycles =
        |block: Block| block.parent().filter(|op| op.is_scheduled() && op.body() == block)?.schedule().cycles;
    total(b, root, op, &cycles).unwrap_or_else(|| b.float(b.ty(Element::F64), f64::INFINITY))
}

/// The bits of all the floating-point results that `op` computes, likewise.
pub fn float_bits(b: Builder, op: Op) -> Value {
    let bits = |op: Op| {
        let element = cost::unit(op).and(op.results().first()?.ty().element()).filter(|it| it.is_float())?;
        Some(f64::from(u8::from(op.is(Opcode::Fma)) + 1) * element.bits() as f64)
    };
    let of_block = |block: Block| block.ops().into_iter().filter_map(bits).reduce(|sum, it| sum + it);
    total(b, op, op, &of_block).unwrap_or_else(|| b.zero(b.ty(Element::F64)))
}

/// The sum of the `weight` of each block within `op`, over all its runs. A branch counts as its heavier arm, unless that is rare.
fn total(b: Builder, root: Op, op: Op, weight: &dyn Fn(Block) -> Option<f64>) -> Option<Value> {
    let (ty, add) = (b.ty(Element::F64), |sum, part| b.binary(Opcode::AddF, sum, part));
    let of_block = |block: Block| {
        let inner = block.ops().into_iter().filter_map(|inner| total(b, root, inner, weight));
        weight(block).map(|own| b.float(ty, own)).into_iter().chain(inner).reduce(add)
    };
    let join = if op.is(Opcode::If) { Opcode::MaximumF } else { Opcode::AddF };
    let usual = op.blocks().into_iter().skip(usize::from(op.attr(RARE).is_some()));
    let each = usual.filter_map(of_block).reduce(|sum, part| b.binary(join, sum, part))?;
    let float = |count: Value| b.convert(Opcode::SIToFP, b.resize(count, Element::I64), ty);
    let count =
        |extent: Extent| match Extent::dynamic(&[extent]).first().and_then(|&it| bound_outside(it, root)) {
            Some(bound) => float(bound),
            None => b.float(ty, Estimates::LARGE.extent(extent)),
        };
    let counts = match (Nest::of(op), For::of(op)) {
        (Some(nest), _) => nest.extents().into_iter().map(count).collect(),
        (_, Some(repeat)) if repeat.bounds().iter().all(|bound| !bound.is_defined_in(root)) => {
            let [lower, upper, step] = repeat.bounds().map(float);
            vec![b.binary(Opcode::DivF, b.binary(Opcode::SubF, upper, lower), step)]
        }
        (_, Some(_)) => vec![b.float(ty, Estimates::LARGE.trips(op))],
        _ => Vec::new(),
    };
    Some(counts.into_iter().fold(each, |product, count| b.binary(Opcode::MulF, product, count)))
}

/// `extent`, or the size that it is clamped to, if that is known outside `root`.
fn bound_outside(extent: Value, root: Op) -> Option<Value> {
    let sizes = extent.defined_by(Opcode::MinSI).map(Op::operands).unwrap_or_default();
    std::iter::once(extent).chain(sizes).find(|size| !size.is_defined_in(root))
}
