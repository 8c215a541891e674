//! Expands scans, accumulations and compressions.

use arr_analysis::uncast;
use arr_dialect::facts::Typed;
use arr_dialect::{Accumulate, Compress, Direction, Extent, Filter, Generate, Running, Scan, Sweep, Update};
use arr_ir::{Builder, Element, Op, Opcode, Value};
use arr_symmetry::Axis;

use super::operand::{check_bounded, element, elements, extents, juxtaposed, smallest};

fn is_replicated(inputs: &[Value], axis: usize) -> bool {
    inputs.iter().all(|input| !input.ty().is_tensor() || input.ty().symmetry().axis(axis) == Axis::Replicated)
}

/// The results of `op`, which works along `axis` of its `inputs`. `lines` makes them over the extents that it is given,
/// which have one index for all of another axis that is replicated.
pub fn by_lines(
    b: Builder,
    (op, inputs, axis): (Op, &[Value], usize),
    lines: impl FnOnce(&[Extent]) -> Vec<Value>,
) -> Vec<Value> {
    let whole = juxtaposed(b, inputs);
    check_bounded(b, &whole[axis..=axis]);
    let repeats: Vec<_> =
        (0..whole.len()).map(|other| other != axis && is_replicated(inputs, other)).collect();
    let one = |(&extent, &repeats): (&Extent, &bool)| {
        if repeats { smallest(b, &[extent], &[Extent::Static(1)])[0] } else { extent }
    };
    let results = lines(&whole.iter().zip(&repeats).map(one).collect::<Vec<_>>());
    // Only a generate can be taken apart by its symmetry.
    if !repeats.contains(&true) && op.result_types().iter().all(|ty| ty.symmetry().is_general()) {
        return results;
    }
    let spread = |array: Value| {
        Generate::build(b, &whole, |b, at| {
            let index = |(&index, &repeats): (&Value, &bool)| if repeats { b.index(0) } else { index };
            vec![element(b, array, &at.iter().zip(&repeats).map(index).collect::<Vec<_>>())]
        })
        .result(0)
    };
    results.into_iter().map(spread).collect()
}

pub fn scan(b: Builder, op: Scan) -> Vec<Value> {
    let (inputs, inits, axis, Direction { exclusive, reverse }) =
        (op.inputs(), op.inits(), op.axis(), op.direction());
    if op.is_integer_sum() && is_replicated(&inputs, axis) {
        return multiples(b, op);
    }
    by_lines(b, (*op, &inputs, axis), |space| {
        Sweep::along(b, space, (axis, reverse), inits.len(), |b, at| {
            let combine =
                |b: Builder, sums: &[Value], terms: &[Value]| b.take_body(op.body(), &[sums, terms].concat());
            Running::build(b, op.kind(), exclusive, &elements(b, &inputs, at), &inits, combine).results()
        })
    })
}

/// The running sums of equal integers.
fn multiples(b: Builder, op: Scan) -> Vec<Value> {
    let (input, init, axis, direction) = (op.inputs()[0], op.inits()[0], op.axis(), op.direction());
    let space = extents(b, input);
    check_bounded(b, &space[axis..=axis]);
    let generate = Generate::build(b, &space, |b, at| {
        let last = b.subi(space[axis].value(b), b.index(1));
        let before = if direction.reverse { b.subi(last, at[axis]) } else { at[axis] };
        let count = b.resize(
            b.addi(before, b.index((!direction.exclusive).into())),
            init.ty().element().unwrap_or(Element::Index),
        );
        vec![b.addi(init, b.muli(count, element(b, input, at)))]
    });
    generate.results()
}

pub fn accumulate(b: Builder, op: Accumulate) -> Vec<Value> {
    let (indices, values, depth) = (op.indices(), op.values(), op.depth());
    let mut space = [juxtaposed(b, &indices), extents(b, op.target()).split_off(indices.len())].concat();
    if values.ty().is_tensor() {
        space = smallest(b, &space, &extents(b, values));
    }
    check_bounded(b, &space);
    let update = Update::build(b, op.target(), &space, |b, at| {
        let named = indices.iter().map(|&index| b.resize(element(b, index, &at[..depth]), Element::Index));
        (element(b, values, at), named.chain(at[depth..].iter().copied()).collect())
    });
    let overwrites = op.body().body_ops().is_empty() && op.body().yielded() == [op.body().arg(1)];
    if overwrites && !op.drops() {
        return update.results();
    }
    let parameters: Vec<_> = op.body().args().into_iter().map(Value::ty).collect();
    let combiner = b.region(&parameters, Opcode::ArrYield, |b, arguments| b.take_body(op.body(), arguments));
    update.combining((op.kind(), op.drops()), combiner).results()
}

pub fn compress(b: Builder, op: Compress) -> Vec<Value> {
    let extent = juxtaposed(b, &op.operands())[0];
    check_bounded(b, &[extent]);
    // A mask that goes on beyond the inputs may be too long to store.
    let mask = match arr_analysis::same_extent(extent, extents(b, op.mask())[0]) {
        true => uncast(op.mask()),
        false => Generate::build(b, &[extent], |b, at| vec![element(b, op.mask(), at)]).result(0),
    };
    Filter::build(b, mask, extent, |b, index| elements(b, &op.inputs(), &[index])).results()
}
