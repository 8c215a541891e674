//! The ops of `arr` that name whole arrays.

use arr_array::Element;

use super::arithmetic::{convert, function_of};
use super::combiner::Combiner;
use super::index_space::{combining, result_types, retyped};
use super::leaf::number;
use super::read::wrapped;
use crate::generator::{Extent, Generator, Type, Value, list, operands, types};

pub fn bits(mask: &[bool]) -> String {
    format!("[{}]", list(mask.iter().map(|&bit| u8::from(bit))))
}

pub fn bindings(names: &[Value], values: &[Value]) -> String {
    list(names.iter().zip(values).map(|(name, value)| format!("{name} = {}", value.typed())))
}

pub fn kept(extents: &[Extent], mask: &[bool], bit: bool) -> Vec<Extent> {
    extents.iter().zip(mask).filter(|axis| *axis.1 == bit).map(|axis| *axis.0).collect()
}

/// `shape` with `more` axes put in anywhere, and the mask that marks them.
pub fn with_axes(g: &mut Generator, shape: &[Extent], more: &[Extent]) -> Option<(Vec<Extent>, Vec<bool>)> {
    with_axes_up_to(g, shape, more, 5)
}

/// As [`with_axes`], if that makes no more than `rank`.
pub fn with_axes_up_to(
    g: &mut Generator,
    shape: &[Extent],
    more: &[Extent],
    rank: usize,
) -> Option<(Vec<Extent>, Vec<bool>)> {
    let (mut shape, mut mask) = (shape.to_vec(), vec![false; shape.len()]);
    for &extent in more {
        let axis = if g.chance(40) { shape.len() } else { g.below(shape.len() + 1) };
        shape.insert(axis, extent);
        mask.insert(axis, true);
    }
    (shape.len() <= rank).then_some((shape, mask))
}

/// As [`with_axes`], with one or two that the budget allows.
pub fn with_new_axes(g: &mut Generator, ty: &Type) -> Option<(Vec<Extent>, Vec<bool>)> {
    let count = g.choose(&[1, 1, 1, 2]);
    let more = g.extents(ty.extents(), count);
    with_axes(g, ty.extents(), &more)
}

/// What can be juxtaposed with an array of type `ty` and leave its shape: a scalar, or an array no smaller.
fn companion(g: &mut Generator, ty: &Type) -> Value {
    let element = g.element();
    match g.below(10) {
        0 => g.value(element),
        1 => {
            let larger: Vec<_> = ty.extents().iter().map(|&extent| g.widened(extent)).collect();
            g.value(Type::array(element, &larger))
        }
        _ => g.value(ty.with_element(element)),
    }
}

pub fn map(g: &mut Generator, ty: &Type) -> Option<Value> {
    let element = g.element();
    let mut inputs = vec![g.value(ty.with_element(element))];
    inputs.extend((0..g.below(3)).map(|_| companion(g, ty)));
    let mut stated = ty.clone();
    if ty.rank() > 0 && g.chance(12) {
        // The last axis is unbounded, so the result's type cannot have a number there.
        let (last, mut mask) = (ty.rank() - 1, vec![true; ty.rank()]);
        mask[last] = false;
        stated = ty.with_extent(last, ty.extents()[last].hidden());
        let (source, unbounded) =
            (g.value(Type::array(element, &ty.extents()[..last])), stated.with_element(element));
        inputs.push(
            g.op(&unbounded, format!("arr.orient {source} {} : {} -> {unbounded}", bits(&mask), source.ty)),
        );
    }
    let results = result_types(g, &stated);
    let elements: Vec<_> = inputs.iter().map(|input| g.fresh(&input.ty.element.into())).collect();
    let body = g.body(ty.extents(), &elements, |g| {
        let values: Vec<_> = results.iter().map(|ty| function_of(g, &ty.element.into(), &elements)).collect();
        format!("arr.yield {}", operands(&values))
    });
    let text = format!("arr.map ({}) -> ({}) {body}", bindings(&elements, &inputs), list(&results));
    let result = g.ops(&results, text).remove(0);
    Some(retyped(g, &result, ty))
}

pub fn oriented_map(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (shape, mask) = with_new_axes(g, ty)?;
    let input = g.value(ty.with_extents(&shape));
    let row = [g.fresh(&ty.with_extents(&kept(&shape, &mask, true)))];
    let body = g.body(ty.extents(), &row, |g| {
        let total = reduction(
            g,
            &ty.with_extents(&[]),
            &vec![true; row[0].ty.rank()],
            row[0].ty.extents(),
            Some(&row[0]),
        );
        let total = g.op(&ty.element.into(), format!("arr.extract {total}[] : {}", total.ty));
        format!("arr.yield {}", function_of(g, &total.ty.clone(), &[total]).typed())
    });
    Some(g.op(ty, format!("arr.map {} ({}) -> {ty} {body}", bits(&mask), bindings(&row, &[input]))))
}

pub fn juxtapose(g: &mut Generator, ty: &Type) -> Option<Value> {
    let larger: Vec<_> = ty.extents().iter().map(|&extent| g.widened(extent)).collect();
    let element = g.element();
    let first = if g.chance(20) { g.value(ty.element) } else { g.value(ty.with_extents(&larger)) };
    let (inputs, results) =
        ([first, g.value(ty.with_element(element))], [ty.clone(), ty.with_element(element)]);
    let text = format!("arr.juxtapose {} : ({}) -> ({})", list(&inputs), types(&inputs), list(&results));
    Some(g.ops(&results, text).remove(0))
}

pub fn reduce(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (shape, mask) = with_new_axes(g, ty)?;
    Some(reduction(g, ty, &mask, &shape, None))
}

fn reduction(g: &mut Generator, ty: &Type, mask: &[bool], shape: &[Extent], given: Option<&Value>) -> Value {
    let results = result_types(g, ty);
    let mut combiners: Vec<_> = results.iter().map(|ty| Combiner::choose(g, ty.element)).collect();
    if given.is_some() && combiners[0] == Combiner::Known("addf") {
        combiners[0] = Combiner::Known("maximumf");
    }
    let (mut inputs, mut inits) = (Vec::from_iter(given.cloned()), Vec::new());
    for (combiner, ty) in combiners.iter().zip(&results) {
        let start = if g.chance(25) { ty.clone() } else { ty.element.into() };
        inits.push(combiner.operand(g, &start));
        if inputs.len() < inits.len() {
            inputs.push(combiner.operand(g, &ty.with_extents(shape)));
        }
    }
    let arguments: Vec<_> = results.iter().chain(&results).map(|ty| g.fresh(&ty.element.into())).collect();
    let (kind, body) = (Combiner::kind(g, &combiners), combining(g, shape, &combiners, &arguments));
    let (totals, terms) = arguments.split_at(results.len());
    let (inputs, inits) = (bindings(terms, &inputs), bindings(totals, &inits));
    let text =
        format!("arr.reduce {kind} {} ({inputs}) from ({inits}) -> ({}) {body}", bits(mask), list(&results));
    g.ops(&results, text).remove(0)
}

/// One axis of a selection's source, and how it is indexed.
enum Selector {
    /// With a step along each axis of the result, after a margin.
    Affine(Vec<i64>, i64),
    Gather,
}

pub fn select(g: &mut Generator, ty: &Type) -> Option<Value> {
    let mut axes = Vec::new();
    for axis in g.order(ty.rank()) {
        if g.chance(90) {
            let mut steps = vec![0; ty.rank()];
            if g.chance(15) {
                steps[g.below(ty.rank())] = 1;
            }
            steps[axis] = g.choose(&[1, 1, 1, 1, -1, 2, 3]);
            axes.push(Selector::Affine(steps, g.choose(&[0, 0, 0, 1, 2])));
        }
    }
    if axes.is_empty() || g.chance(30) {
        let access = if g.chance(60) { Selector::Gather } else { Selector::Affine(vec![0; ty.rank()], 2) };
        axes.insert(g.below(axes.len() + 1), access);
    }
    let shape: Vec<_> = axes.iter().map(|access| reach(g, ty, access)).collect();
    if !g.affords(&shape) {
        return None;
    }
    let source = g.value(ty.with_extents(&shape));
    let indices: Vec<_> =
        axes.iter().zip(shape).map(|(access, extent)| index(g, ty, access, extent)).collect();
    Some(g.op(
        ty,
        format!("arr.select {source}[{}] : ({}, {}) -> {ty}", list(&indices), source.ty, types(&indices)),
    ))
}

/// An extent that holds every index of `access`.
fn reach(g: &mut Generator, ty: &Type, access: &Selector) -> Extent {
    let Selector::Affine(steps, margin) = access else {
        let extent = g.extent(&[]);
        return g.occupied(extent);
    };
    let spans = steps.iter().zip(ty.extents()).filter(|axis| *axis.0 != 0);
    let spans: Vec<_> = spans.map(|(step, &extent)| g.times(extent, step.abs())).collect();
    let sum = spans.into_iter().reduce(|sum, span| g.derive("addi", sum, span));
    g.plus(sum.unwrap_or(Extent::fixed(1)), *margin)
}

fn index(g: &mut Generator, ty: &Type, access: &Selector, extent: Extent) -> Value {
    let element = g.choose(&[Element::Index, Element::Index, Element::I32, Element::I64]);
    let indices = ty.with_element(element);
    let Selector::Affine(steps, margin) = access else {
        let any = [g.value(ty.with_element(Element::Index))];
        let one = [g.fresh(&Element::Index.into())];
        let body = g.body(ty.extents(), &one, |g| {
            let index =
                if g.style.faults && g.chance(30) { one[0].clone() } else { wrapped(g, &one[0], extent) };
            format!("arr.yield {}", convert(g, &index, element).typed())
        });
        return g.op(&indices, format!("arr.map ({}) -> {indices} {body}", bindings(&one, &any)));
    };
    let overshoot = i64::from(g.style.faults && g.chance(15));
    let mut offset = g.index(margin + overshoot);
    if let Some(reversed) = steps.iter().position(|&step| step < 0) {
        let (size, one) = (g.size(ty.extents()[reversed]), g.index(1));
        let last = g.arith("subi", &size, &one);
        offset = g.arith("addi", &offset, &last);
    }
    let offset = convert(g, &offset, element);
    let axes = steps.iter().zip(ty.extents());
    let axes =
        list(axes.map(|(&step, &size)| format!("{} : {}", number(g, &offset.ty, step), g.spell(size))));
    g.op(&indices, format!("arr.affine {offset} + [{axes}] : {element} -> {indices}"))
}

/// The part of `source` that has type `ty`, from `start` and by `step` along `axis`.
pub fn slice(g: &mut Generator, source: &Value, ty: &Type, axis: usize, start: Extent, step: i64) -> Value {
    let mut indices = Vec::new();
    for own in 0..ty.rank() {
        let (offset, step) = if own == axis { (g.size(start), step) } else { (g.index(0), 1) };
        let along = |(other, &extent): (usize, &Extent)| {
            format!("{} : {}", g.index(if other == own { step } else { 0 }), g.spell(extent))
        };
        let (axes, result) =
            (list(ty.extents().iter().enumerate().map(along)), ty.with_element(Element::Index));
        indices.push(g.op(&result, format!("arr.affine {offset} + [{axes}] : index -> {result}")));
    }
    g.op(
        ty,
        format!("arr.select {source}[{}] : ({}, {}) -> {ty}", list(&indices), source.ty, types(&indices)),
    )
}

/// An axis, and two or three arrays that add up to `ty` along it. The type of their sum has a `?` if any has.
/// `make` takes a part's type, the axis, and where the part starts.
pub fn parts(
    g: &mut Generator,
    ty: &Type,
    mut make: impl FnMut(&mut Generator, &Type, usize, Extent) -> Value,
) -> Option<(usize, Vec<Value>, Type)> {
    let axis = (ty.rank() > 0).then(|| g.below(ty.rank()))?;
    let whole = ty.extents()[axis];
    let mut lengths = g.split(whole).to_vec();
    if g.chance(30) {
        let last = lengths.remove(1);
        lengths.extend(g.split(last));
    }
    let sum = Extent { dynamic: lengths.iter().any(|length| length.dynamic), ..whole };
    let (mut parts, mut start) = (Vec::new(), Extent::fixed(0));
    for length in lengths {
        parts.push(make(g, &ty.with_extent(axis, length), axis, start));
        start = g.derive("addi", start, length);
    }
    Some((axis, parts, ty.with_extent(axis, sum)))
}

pub fn concatenate(g: &mut Generator, ty: &Type) -> Option<Value> {
    concatenation(g, ty, |g, part, _, _| g.value(part.clone()))
}

pub fn concatenation(
    g: &mut Generator,
    ty: &Type,
    make: impl FnMut(&mut Generator, &Type, usize, Extent) -> Value,
) -> Option<Value> {
    let (axis, parts, sum) = parts(g, ty, make)?;
    let joined =
        g.op(&sum, format!("arr.concatenate {} along {axis} : ({}) -> {sum}", list(&parts), types(&parts)));
    Some(retyped(g, &joined, ty))
}

/// A mask over the axes of `ty` that is clear for at least one.
pub fn some_axes(g: &mut Generator, ty: &Type) -> Option<Vec<bool>> {
    let clear = (ty.rank() > 0).then(|| g.below(ty.rank()))?;
    Some((0..ty.rank()).map(|axis| axis != clear && g.chance(75)).collect())
}

pub fn orient(g: &mut Generator, ty: &Type) -> Option<Value> {
    let mask = some_axes(g, ty)?;
    let source = g.value(ty.with_extents(&kept(ty.extents(), &mask, true)));
    Some(oriented(g, &source, &mask, ty))
}

/// `source`, repeated along the axes of `ty` for which `mask` is clear.
pub fn oriented(g: &mut Generator, source: &Value, mask: &[bool], ty: &Type) -> Value {
    let extents = list(g.spell_all(&kept(ty.extents(), mask, false)));
    g.op(ty, format!("arr.orient {source} {} to [{extents}] : {} -> {ty}", bits(mask), source.ty))
}

pub fn project(g: &mut Generator, ty: &Type) -> Option<Value> {
    let dropped = Extent::fixed(g.choose(&[1, 2]));
    let (shape, mask) = with_axes(g, ty.extents(), &[dropped])?;
    let (source, mask) = (g.value(ty.with_extents(&shape)), mask.iter().map(|bit| !bit).collect::<Vec<_>>());
    Some(g.op(ty, format!("arr.project {source} {} : {} -> {ty}", bits(&mask), source.ty)))
}

pub fn affine(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.element.is_float() || ty.element == Element::I1 {
        return None;
    }
    let mask = if g.chance(70) { vec![false; ty.rank()] } else { some_axes(g, ty)? };
    let others = kept(ty.extents(), &mask, true);
    let coefficient = if others.is_empty() { ty.element.into() } else { ty.with_extents(&others) };
    let offset = g.value(coefficient.clone());
    let axis = |(&is_other, &extent): (&bool, &Extent)| match is_other {
        true => "_".to_owned(),
        false => format!("{} : {}", g.value(coefficient.clone()), g.spell(extent)),
    };
    let axes = list(mask.iter().zip(ty.extents()).map(axis));
    Some(g.op(ty, format!("arr.affine {offset} + [{axes}] : {coefficient} -> {ty}")))
}

/// An array like `ty` of indices below `extent`, unless the program may fault.
pub fn any_indices(g: &mut Generator, ty: &Type, extent: Extent) -> Value {
    index(g, ty, &Selector::Gather, extent)
}
