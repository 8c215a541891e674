//! The `linalg` ops that have a body, or that only move elements.

use arr_array::Element;

use super::arithmetic::function_of;
use super::combiner::Combiner;
use super::control::labelled;
use super::index_space::result_types;
use super::leaf::{constant, empty};
use super::skeleton::{some_axes, with_axes, with_new_axes};
use super::whole::exact;
use crate::generator::{Extent, Floats, Generator, Type, Value, list, operands};

/// `linalg.transpose`, `broadcast`, `map` or `reduce`.
pub fn rearrangement(g: &mut Generator, ty: &Type) -> Option<Value> {
    let marked = |mask: &[bool], bit: bool| list((0..mask.len()).filter(|&axis| mask[axis] == bit));
    let scalar = Type::from(ty.element);
    let (name, input, output, rest) = match g.below(4) {
        0 if ty.rank() > 1 => {
            let (mut order, mut shape) = (g.order(ty.rank()), ty.extents().to_vec());
            order.rotate_left(1);
            order.iter().zip(ty.extents()).for_each(|(&axis, &extent)| shape[axis] = extent);
            (
                "transpose",
                g.value(ty.with_extents(&shape)),
                empty(g, ty),
                format!("permutation = [{}]", list(order)),
            )
        }
        0 | 1 => {
            let mask = some_axes(g, ty)?;
            let shape: Vec<_> =
                (0..ty.rank()).filter(|&axis| mask[axis]).map(|axis| ty.extents()[axis]).collect();
            (
                "broadcast",
                g.value(ty.with_extents(&shape)),
                empty(g, ty),
                format!("dimensions = [{}]", marked(&mask, false)),
            )
        }
        2 => {
            let (input, [element, old]) = (g.value(ty.clone()), [(); 2].map(|()| g.fresh(&scalar)));
            let seen = std::slice::from_ref(&element);
            let body = g.body(ty.extents(), seen, |g| {
                format!("linalg.yield {}", function_of(g, &scalar, seen).typed())
            });
            ("map", input, empty(g, ty), format!("({}, {}) {body}", element.typed(), old.typed()))
        }
        _ => {
            let ((shape, mask), combiner) = (with_new_axes(g, ty)?, Combiner::choose(g, ty.element));
            let (input, start) = (combiner.operand(g, &ty.with_extents(&shape)), combiner.operand(g, ty));
            let pair = [(); 2].map(|()| g.fresh(&scalar));
            let body = g.body(&shape, &pair, |g| {
                format!("linalg.yield {}", combiner.apply(g, &pair[1], &pair[0]).typed())
            });
            let rest = format!(
                "dimensions = [{}] ({}, {}) {body}",
                marked(&mask, true),
                pair[0].typed(),
                pair[1].typed()
            );
            ("reduce", input, start, rest)
        }
    };
    Some(g.op(ty, format!("linalg.{name} ins({}) outs({}) {rest}", input.typed(), output.typed())))
}

/// An input of a generic op over `loops`, and the results of its indexing map. A `whole` one has every loop.
fn indexed_input(g: &mut Generator, loops: &[Extent], whole: bool) -> (Value, Vec<String>) {
    let (mut shape, mut map) = (Vec::new(), Vec::new());
    for axis in g.order(loops.len()) {
        let (other, extent) = (g.below(loops.len()), loops[axis]);
        let (extent, index) = match if whole { 9 } else { g.below(12) } {
            0..3 => continue,
            3 => (g.plus(extent, 2), format!("d{axis} + {}", 1 + g.below(2))),
            4 => (g.times(extent, 2), format!("d{axis} * 2")),
            5 if other != axis => (g.derive("addi", extent, loops[other]), format!("d{axis} + d{other}")),
            6 => (extent, format!("d{axis} floordiv 2")),
            7 => (Extent::fixed(1), "0".to_owned()),
            _ => (extent, format!("d{axis}")),
        };
        shape.push(extent);
        map.push(index);
    }
    let element = g.element();
    (g.value(Type::array(element, &shape)), map)
}

pub fn generic(g: &mut Generator, ty: &Type) -> Option<Value> {
    let order = g.order(ty.rank());
    let parallel: Vec<_> = order.iter().map(|&axis| ty.extents()[axis]).collect();
    let count = g.choose(&[0, 0, 0, 1, 1, 2]);
    let reduced = g.extents(&parallel, count);
    let (loops, mask) = with_axes(g, &parallel, &reduced)?;
    let mut written = vec![String::new(); ty.rank()];
    for (position, &axis) in (0..loops.len()).filter(|&position| !mask[position]).zip(&order) {
        written[axis] = format!("d{position}");
    }
    let count = usize::from(!reduced.is_empty()) + g.below(3);
    let (inputs, mut maps): (Vec<_>, Vec<_>) =
        (0..count).map(|number| indexed_input(g, &loops, number == 0 && !reduced.is_empty())).unzip();

    let results = result_types(g, ty);
    let reads_outputs = !reduced.is_empty() || g.chance(20);
    let combiners: Vec<_> = results.iter().map(|ty| Combiner::choose(g, ty.element)).collect();
    let output = |(ty, combiner): (&Type, &Combiner)| match reads_outputs {
        true if *combiner != Combiner::Known("addf") && g.chance(50) => constant(g, ty),
        true => combiner.operand(g, ty),
        false => empty(g, ty),
    };
    let outputs: Vec<_> = results.iter().zip(&combiners).map(output).collect();
    maps.extend(outputs.iter().map(|_| written.clone()));

    let arguments: Vec<_> =
        inputs.iter().chain(&outputs).map(|array| g.fresh(&array.ty.element.into())).collect();
    let (elements, totals) = arguments.split_at(inputs.len());
    let body = g.body(&loops, elements, |g| {
        if g.chance(50) {
            let index = |axis| g.op(&Element::Index.into(), format!("linalg.index {axis} : index"));
            let indices: Vec<_> = (0..loops.len()).map(index).collect();
            g.bind_indices(&indices, &loops);
        }
        let next = |(total, combiner): (&Value, &Combiner)| {
            let is_sum =
                reads_outputs && *combiner == Combiner::Known("addf") && g.style.floats != Floats::Strict;
            let term = if is_sum { exact(g, &total.ty, true) } else { function_of(g, &total.ty, elements) };
            if reads_outputs { combiner.apply(g, total, &term) } else { term }
        };
        format!("linalg.yield {}", operands(&totals.iter().zip(&combiners).map(next).collect::<Vec<_>>()))
    });

    let dimensions = list((0..loops.len()).map(|position| format!("d{position}")));
    let maps = list(maps.iter().map(|map| format!("affine_map<({dimensions}) -> ({})>", list(map))));
    let iterators = list(mask.iter().map(|&bit| if bit { "\"reduction\"" } else { "\"parallel\"" }));
    let inputs = if inputs.is_empty() { String::new() } else { format!(" ins({})", operands(&inputs)) };
    let head = format!("linalg.generic {{indexing_maps = [{maps}], iterator_types = [{iterators}]}}{inputs}");
    let text = format!(
        "{head} outs({}) {} -> ({})",
        operands(&outputs),
        labelled(&body, &arguments),
        list(&results)
    );
    Some(g.ops(&results, text).remove(0))
}

/// A generic op that writes each element of its output from several points, at `d0 + d1`.
pub fn overlapping_output(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (&[length], taps) = (ty.extents(), Extent::fixed(2)) else { return None };
    let places = taps.is_at_most(length).then(|| g.plus(length, -1))?;
    let (combiner, scalar) = (Combiner::choose(g, ty.element), Type::from(ty.element));
    let (input, start) = (combiner.operand(g, &ty.with_extents(&[places, taps])), combiner.operand(g, ty));
    let pair = [(); 2].map(|()| g.fresh(&scalar));
    let body = g.body(&[places, taps], &pair, |g| {
        format!("linalg.yield {}", combiner.apply(g, &pair[1], &pair[0]).typed())
    });
    let maps = "affine_map<(d0, d1) -> (d0, d1)>, affine_map<(d0, d1) -> (d0 + d1)>";
    let head = format!(
        "linalg.generic {{indexing_maps = [{maps}], iterator_types = [\"reduction\", \"reduction\"]}}"
    );
    Some(g.op(
        ty,
        format!("{head} ins({}) outs({}) {} -> {ty}", input.typed(), start.typed(), labelled(&body, &pair)),
    ))
}
