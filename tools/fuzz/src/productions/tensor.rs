//! The ops of the `tensor` dialect.

use arr_array::Element;

use super::arithmetic::function_of;
use super::control::labelled;
use super::index_space::{elements, position_in};
use super::leaf::empty;
use super::skeleton::{parts, with_axes};
use crate::generator::{Extent, Generator, Type, Value, list, types};

/// `value` as `ty`, which differs at most in which extents are static.
pub fn retyped(g: &mut Generator, value: Value, ty: &Type) -> Value {
    if value.ty == *ty { value } else { g.op(ty, format!("tensor.cast {} to {ty}", value.typed())) }
}

/// A region that yields an element at each index of `ty`.
fn element_body(g: &mut Generator, ty: &Type, given: Option<Value>) -> String {
    let indices = g.indices(ty.extents());
    let body = g.body(ty.extents(), &[], |g| {
        g.bind_indices(&indices, ty.extents());
        format!("tensor.yield {}", given.unwrap_or_else(|| g.value(ty.element)).typed())
    });
    labelled(&body, &indices)
}

pub fn generate(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (sizes, body) = (list(g.dynamic_sizes(ty.extents())), element_body(g, ty, None));
    Some(g.op(ty, format!("tensor.generate {sizes} {body} : {ty}")))
}

pub fn from_elements(g: &mut Generator, ty: &Type) -> Option<Value> {
    let elements = elements(g, ty)?;
    Some(g.op(ty, format!("tensor.from_elements {elements} : {ty}")))
}

pub fn insert(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.extents().iter().any(|extent| extent.may_be_empty()) {
        return None;
    }
    let (target, element, position) = (g.value(ty.clone()), g.value(ty.element), list(position_in(g, ty)));
    Some(g.op(ty, format!("tensor.insert {element} into {target}[{position}] : {ty}")))
}

fn window(g: &mut Generator, offsets: &[Extent], sizes: &[Extent], strides: &[i64]) -> String {
    format!("[{}] [{}] [{}]", list(g.spell_all(offsets)), list(g.spell_all(sizes)), list(strides))
}

pub fn extract_slice(g: &mut Generator, ty: &Type) -> Option<Value> {
    let dropped = vec![Extent::fixed(1); usize::from(g.chance(25))];
    let (sizes, _) = with_axes(g, ty.extents(), &dropped)?;
    let (mut offsets, mut strides, mut shape) = (Vec::new(), Vec::new(), Vec::new());
    for &size in &sizes {
        let (offset, stride) = (g.choose(&[0, 0, 0, 1, 2]), g.choose(&[1, 1, 1, 1, 2, 3]));
        let span = g.times(size, stride);
        let end = g.plus(span, offset);
        shape.push(g.widened(end));
        offsets.push(Extent { dynamic: g.chance(20), ..Extent::fixed(offset) });
        strides.push(stride);
    }
    g.affords(&shape).then(|| slice_of(g, ty, &shape, |g| window(g, &offsets, &sizes, &strides)))
}

fn slice_of(
    g: &mut Generator,
    ty: &Type,
    whole: &[Extent],
    window: impl FnOnce(&mut Generator) -> String,
) -> Value {
    let (source, window) = (g.value(ty.with_extents(whole)), window(g));
    g.op(ty, format!("tensor.extract_slice {source}{window} : {} to {ty}", source.ty))
}

/// `value` as `ty`, which lacks some of its axes of one index.
pub fn without_unit_axes(g: &mut Generator, value: Value, ty: &Type) -> Value {
    let rank = value.ty.rank();
    if rank == ty.rank() {
        return value;
    }
    let window = window(g, &vec![Extent::fixed(0); rank], value.ty.extents(), &vec![1; rank]);
    g.op(ty, format!("tensor.extract_slice {value}{window} : {} to {ty}", value.ty))
}

pub fn rank(g: &mut Generator, ty: &Type) -> Option<Value> {
    let array = g.pick(|value| value.ty.is_array())?;
    let rank = g.op(&Element::Index.into(), format!("tensor.rank {}", array.typed()));
    Some(function_of(g, ty, &[rank]))
}

/// For each axis of `ty`: what lies before a part, the part, and what lies after it.
fn margins(g: &mut Generator, ty: &Type) -> [Vec<Extent>; 3] {
    let mut sides = [Vec::new(), Vec::new(), Vec::new()];
    for &extent in ty.extents() {
        let mut rest = extent;
        for side in [0, 2] {
            let wanted = Extent::fixed(g.choose(&[0, 0, 1, 1, 2, 5]));
            let fits = wanted.sizes[0] == 0 || g.plus(wanted, 1).is_at_most(rest);
            let margin = if fits { wanted } else { g.derive("divui", rest, Extent::fixed(3)) };
            rest = g.derive("subi", rest, margin);
            sides[side].push(margin);
        }
        sides[1].push(rest);
    }
    sides
}

pub fn insert_slice(g: &mut Generator, ty: &Type) -> Option<Value> {
    let [offsets, mut sizes, _] = margins(g, ty);
    let strides: Vec<_> = sizes.iter().map(|_| g.choose(&[1, 1, 1, 2])).collect();
    sizes
        .iter_mut()
        .zip(&strides)
        .for_each(|(size, &stride)| *size = g.derive("divui", *size, Extent::fixed(stride)));
    let (target, part) = (g.value(ty.clone()), g.value(ty.with_extents(&sizes)));
    let window = window(g, &offsets, &sizes, &strides);
    Some(g.op(ty, format!("tensor.insert_slice {part} into {target}{window} : {} into {ty}", part.ty)))
}

/// A concatenation, as front ends write it: one slice inserted after another.
pub fn slabs(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (axis, parts, _) = parts(g, ty, |g, part, _, _| g.value(part.clone()))?;
    let (mut whole, mut offsets) = (empty(g, ty), vec![Extent::fixed(0); ty.rank()]);
    for part in parts {
        // Upstream's verifier refuses a static offset at the very end.
        offsets[axis].dynamic |= part.ty.extents()[axis].dynamic;
        let window = window(g, &offsets, part.ty.extents(), &vec![1; ty.rank()]);
        whole = g.op(ty, format!("tensor.insert_slice {part} into {whole}{window} : {} into {ty}", part.ty));
        offsets[axis] = g.derive("addi", offsets[axis], part.ty.extents()[axis]);
    }
    Some(whole)
}

pub fn pad(g: &mut Generator, ty: &Type) -> Option<Value> {
    let [low, inner, high] = (ty.rank() > 0).then(|| margins(g, ty))?;
    let axis = |axis: usize| Extent { dynamic: inner[axis].dynamic, ..ty.extents()[axis] };
    let padded = ty.with_extents(&(0..ty.rank()).map(axis).collect::<Vec<_>>());
    let source = g.value(ty.with_extents(&inner));
    let filling = g.chance(80).then(|| g.value(ty.element));
    let (low, high, body) = (list(g.spell_all(&low)), list(g.spell_all(&high)), element_body(g, ty, filling));
    let result = g.op(
        &padded,
        format!("tensor.pad {source} low[{low}] high[{high}] {body} : {} to {padded}", source.ty),
    );
    Some(retyped(g, result, ty))
}

pub fn concat(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (axis, parts, sum) = parts(g, ty, |g, part, _, _| g.value(part.clone()))?;
    let joined =
        g.op(&sum, format!("tensor.concat dim({axis}) {} : ({}) -> {sum}", list(&parts), types(&parts)));
    Some(retyped(g, joined, ty))
}

/// The groups of a reshape between `rank` axes and one more, in which `axis` is two.
fn reassociation(rank: usize, axis: usize) -> String {
    let group = |own: usize| match own == axis {
        true => format!("[{own}, {}]", own + 1),
        false => format!("[{}]", own + usize::from(own > axis)),
    };
    format!("[{}]", list((0..rank).map(group)))
}

pub fn expand(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = (ty.rank() > 1).then(|| g.below(ty.rank() - 1))?;
    let mut shape = ty.extents().to_vec();
    let second = shape.remove(axis + 1);
    shape[axis] = g.derive("muli", shape[axis], second);
    if shape[axis].dynamic && !ty.extents()[axis].dynamic && !second.dynamic {
        return None;
    }
    let (source, sizes) = (g.value(ty.with_extents(&shape)), list(g.spell_all(ty.extents())));
    let groups = reassociation(shape.len(), axis);
    Some(g.op(
        ty,
        format!("tensor.expand_shape {source} {groups} output_shape [{sizes}] : {} into {ty}", source.ty),
    ))
}

/// Collapses two axes into one that is long enough, and takes what is needed of it.
pub fn collapse(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = (1..5).contains(&ty.rank()).then(|| g.below(ty.rank()))?;
    let (length, factor) = (ty.extents()[axis], Extent::fixed(g.choose(&[1, 2, 3, 4, 16])));
    let rounded = g.plus(length, factor.sizes[0] - 1);
    let mut pair = [g.derive("divui", rounded, factor), factor];
    pair.rotate_left(g.below(2));
    let flat = ty.with_extent(axis, g.derive("muli", pair[0], pair[1]));
    let source =
        g.value(ty.with_extents(&[&ty.extents()[..axis], &pair, &ty.extents()[axis + 1..]].concat()));
    let groups = reassociation(ty.rank(), axis);
    let collapsed =
        g.op(&flat, format!("tensor.collapse_shape {source} {groups} : {} into {flat}", source.ty));
    if flat == *ty {
        return Some(collapsed);
    }
    let window = window(g, &vec![Extent::fixed(0); ty.rank()], ty.extents(), &vec![1; ty.rank()]);
    Some(g.op(ty, format!("tensor.extract_slice {collapsed}{window} : {flat} to {ty}")))
}
