//! Expands `arr.select`. An affine index is checked once, at the corners; any other at each element.

use arr_analysis::{Linear, uncast};
use arr_dialect::{Extent, Extract, Generate, Select};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Predicate, Value};
use arr_tidy::check_index;

use super::operand::{element, extents, juxtaposed};

pub fn expand(b: Builder, op: Select) -> Vec<Value> {
    let (source, indices) = (uncast(op.source()), op.indices());
    let (space, limits) = (juxtaposed(b, &indices), extents(b, source));
    let checked: Vec<_> =
        indices.iter().zip(&limits).map(|(&index, &limit)| check_corners(b, index, &space, limit)).collect();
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
    let occupied = space
        .iter()
        .fold(b.bool(true), |all, extent| b.andi(all, b.cmpi(Predicate::Sgt, extent.value(b), zero)));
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
    If::build(b, occupied, check, |_| Vec::new());
    true
}
