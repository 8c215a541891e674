//! Expands `arr.select`. An affine index is checked once, at the corners; any other at each element.

use arr_analysis::{Linear, uncast};
use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Extract, Generate, Select};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Opcode, Predicate, Value};
use arr_symmetry::{Axis, Interval};
use arr_transform::check_index;

use super::operand::{element, extents, juxtaposed};

pub fn expand(b: Builder, op: Select) -> Vec<Value> {
    let (source, indices) = (uncast(op.source()), op.indices());
    let (space, limits) = (juxtaposed(b, &indices), extents(b, source));
    let checked: Vec<_> = indices
        .iter()
        .zip(&limits)
        .map(|(&index, &limit)| {
            check_corners(b, index, &space, limit) || check_steps(b, index, &space, limit)
        })
        .collect();
    let generate = Generate::build(b, &space, |b, at| {
        let at: Vec<_> =
            indices.iter().map(|&index| b.resize(element(b, index, at), Element::Index)).collect();
        for axis in (0..at.len()).filter(|&axis| !checked[axis]) {
            check_index(b, at[axis], limits[axis]);
        }
        vec![Extract::build(b, source, &at, true)]
    });
    generate.results()
}

/// Checks the least and the greatest element of `index` within `space`, if it is affine and cannot wrap.
fn check_corners(b: Builder, index: Value, space: &[Extent], limit: Extent) -> bool {
    let Some(generate) = Generate::defining(uncast(index)).filter(|op| op.extents().len() == space.len())
    else {
        return false;
    };
    let (axes, value) = (generate.nest().indices(), generate.body().yielded()[uncast(index).position()]);
    let form = Linear::exact(value);
    if !form.terms().iter().all(|(atom, _)| axes.contains(atom) || !atom.is_defined_in(*generate)) {
        return false;
    }
    let (zero, one) = (b.index(0), b.index(1));
    let check = |b: Builder| {
        for direction in [-1, 1] {
            let corner = |atom| match axes.iter().position(|&axis| axis == atom) {
                Some(axis) if form.coefficient(atom).signum() == direction => {
                    b.subi(space[axis].value(b), one)
                }
                Some(_) => zero,
                None => atom,
            };
            check_index(b, form.build_with(b, corner), limit);
        }
        Vec::new()
    };
    If::build(b, Extent::occupied(b, space), check, |_| Vec::new());
    true
}

/// Checks `index`, if its type says that it is affine, by walking to its least and greatest elements one axis at
/// a time. A walk stops at the first step out of range, so nothing overflows, whatever the coefficients are.
fn check_steps(b: Builder, index: Value, space: &[Extent], limit: Extent) -> bool {
    let (symmetry, integer) = (index.ty().symmetry(), index.ty().element().expect("an index is an integer"));
    if symmetry.axes().contains(&Axis::General) {
        return false;
    }
    let (zero, one) = (b.index(0), b.index(1));
    let check = |b: Builder| {
        let at =
            |axis| (0..space.len()).map(|other| b.index((Some(other) == axis).into())).collect::<Vec<_>>();
        let first = element(b, index, &at(None));
        let [mut least, mut most] = [b.resize(first, Element::Index); 2];
        check_index(b, least, limit);
        let last = b.minsi(b.subi(limit.value(b), one), b.index(Interval::of_width(integer.bits()).most));
        for axis in (0..space.len()).filter(|&axis| symmetry.axis(axis) == Axis::Affine) {
            let step = b.resize(b.subi(element(b, index, &at(Some(axis))), first), Element::Index);
            let rises = b.cmpi(Predicate::Sge, step, zero);
            let stride = b.binary(Opcode::MaxUI, b.select(rises, step, b.subi(zero, step)), one);
            let room = b.divui(b.select(rises, b.subi(last, most), least), stride);
            let steps = b.binary(Opcode::MinUI, b.subi(space[axis].value(b), one), b.addi(room, one));
            let end = b.addi(b.select(rises, most, least), b.muli(step, steps));
            check_index(b, b.resize(b.resize(end, integer), Element::Index), limit);
            (least, most) = (b.minsi(least, end), b.maxsi(most, end));
        }
        Vec::new()
    };
    If::build(b, Extent::occupied(b, space), check, |_| Vec::new());
    true
}
