//! The ops of `arr` that name elements, and its common ops.

use arr_array::Element;

use super::arithmetic::{condition, function_of};
use super::combiner::Combiner;
use super::control::guarded;
use super::read::{index_into, wrapped};
use crate::generator::{Extent, Generator, Type, Value, list, operands, parameters};

/// `%i < n` for each axis.
pub fn bounds(indices: &[Value], extents: Vec<String>) -> Vec<String> {
    indices.iter().zip(extents).map(|(index, size)| format!("{index} < {size}")).collect()
}

/// `(%i < n, ...)`, at times with lanes and a jam if the op allows them.
pub fn head(g: &mut Generator, indices: &[Value], extents: Vec<String>, [lanes, jam]: [bool; 2]) -> String {
    let mut axes = bounds(indices, extents);
    let order = g.order(axes.len());
    if lanes && g.style.schedules && !g.is_per_element() && !axes.is_empty() && g.chance(70) {
        let axis = g.choose(&order);
        axes[axis] += &format!(" lanes {}", g.choose(&[2, 4, 8, 16, 32]));
        if let Some(&other) = order.iter().find(|&&other| jam && other != axis).filter(|_| g.chance(40)) {
            axes[other] += &format!(" jam {}", g.choose(&[2, 3]));
        }
    }
    format!("({})", list(axes))
}

/// `ty`, and at times another of its shape.
pub fn result_types(g: &mut Generator, ty: &Type) -> Vec<Type> {
    let other = ty.with_element(g.element());
    if g.chance(20) { vec![ty.clone(), other] } else { vec![ty.clone()] }
}

pub fn generate(g: &mut Generator, ty: &Type) -> Option<Value> {
    let depth = if g.chance(20) { g.below(ty.rank() + 1) } else { ty.rank() };
    let ((space, cell), results) = (ty.extents().split_at(depth), result_types(g, ty));
    let (indices, extents) = (g.indices(space), g.spell_all(space));
    let mut head = head(g, &indices, extents, [true; 2]);
    let cell_sizes: Vec<_> = results.iter().flat_map(|_| g.dynamic_sizes(cell)).collect();
    if !cell_sizes.is_empty() {
        head += &format!(" cell ({})", list(cell_sizes));
    }
    let body = g.body(space, &[], |g| {
        g.bind_indices(&indices, space);
        let mut part = |ty: &Type| match cell.is_empty() {
            true => g.value(ty.element),
            false if g.chance(60) && g.fuel() > 0 => generate(g, &ty.with_extents(cell)).expect("any array"),
            false => g.value(ty.with_extents(cell)),
        };
        format!("arr.yield {}", operands(&results.iter().map(&mut part).collect::<Vec<_>>()))
    });
    Some(g.ops(&results, format!("arr.generate {head} -> ({}) {body}", list(&results))).remove(0))
}

pub fn fold(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (results, rank) = (result_types(g, ty), g.choose(&[0, 1, 1, 1, 1, 1, 1, 2, 2]));
    let mut space = g.extents(ty.extents(), rank);
    let mut extents = g.spell_all(&space);
    // A triangle.
    if let Some((index, bound)) =
        g.loops().pop().filter(|last| rank == 1 && g.affords(&[last.1]) && g.chance(20))
    {
        (space[0], extents[0]) = (bound, index.name);
    }
    let combiners: Vec<_> = results.iter().map(|ty| Combiner::choose(g, ty.element)).collect();
    let (kind, indices) = (Combiner::kind(g, &combiners), g.indices(&space));
    let make =
        |g: &mut Generator| combiners.iter().zip(&results).map(|(how, ty)| how.operand(g, ty)).collect();
    let inits: Vec<_> = make(g);
    let head = head(g, &indices, extents, [kind == "commutative" && !ty.is_array(), false]);
    let body = g.body(&space, &[], |g| {
        g.bind_indices(&indices, &space);
        format!("arr.yield {}", operands(&make(g)))
    });
    let arguments: Vec<_> = results.iter().chain(&results).map(|ty| g.fresh(ty)).collect();
    let combine = combining(g, &space, &combiners, &arguments);
    let (inits, arguments) = (parameters(&inits), parameters(&arguments));
    let text = format!("arr.fold {kind} {head} from ({inits}) {body} combine ({arguments}) {combine}");
    Some(g.ops(&results, text).remove(0))
}

/// A region whose `arguments` are the totals and then the terms.
pub fn combining(g: &mut Generator, space: &[Extent], combiners: &[Combiner], arguments: &[Value]) -> String {
    let (totals, terms) = arguments.split_at(combiners.len());
    g.body(space, arguments, |g| {
        let next: Vec<_> = (0..totals.len()).map(|i| combiners[i].apply(g, &totals[i], &terms[i])).collect();
        format!("arr.yield {}", operands(&next))
    })
}

pub fn update(g: &mut Generator, ty: &Type) -> Option<Value> {
    // An axis that may be empty has a loop that is empty with it.
    let mut space = Vec::new();
    for axis in g.order(ty.rank()) {
        let extent = ty.extents()[axis];
        if extent.may_be_empty() || g.chance(75) {
            space.push(if g.chance(35) { extent } else { g.split(extent)[0] });
        }
    }
    if g.chance(12) {
        space.push(g.extent(&space));
    }
    let (source, indices, extents) = (g.value(ty.clone()), g.indices(&space), g.spell_all(&space));
    // With more axes, lanes are refused unless no position is assigned twice.
    let head = head(g, &indices, extents, [space.len() == 1, false]);
    let body = g.body(&space, std::slice::from_ref(&source), |g| {
        g.bind_indices(&indices, &space);
        let position = position_in(g, ty);
        let value = g.value(ty.element);
        format!("arr.assign {value} at [{}] : {}", list(position), ty.element)
    });
    Some(g.op(ty, format!("arr.update {source} {head} : {ty} {body}")))
}

/// An element of a small array that each point of the nests around it edits, and so that differs from lane to lane.
pub fn row_in_lanes(g: &mut Generator, ty: &Type) -> Option<Value> {
    let row = ty.with_extents(&[Extent::fixed(g.choose(&[2, 5, 9]))]);
    if !g.is_per_element() || !g.affords(row.extents()) {
        return None;
    }
    let (shared, is_edited) = (g.value(row.clone()), condition(g, &Element::I1.into()));
    let own = guarded(g, &is_edited, |g| update(g, &row).expect("any array"), |_| shared);
    let position = list(position_in(g, &row));
    Some(g.op(ty, format!("arr.extract {own}[{position}] : {row}")))
}

/// An index for each axis of an array that is not empty.
pub fn position_in(g: &mut Generator, ty: &Type) -> Vec<Value> {
    let index = |&extent| match index_into(g, extent) {
        (index, is_safe) if is_safe || g.style.faults && g.chance(30) => index,
        (index, _) => wrapped(g, &index, extent),
    };
    ty.extents().iter().map(index).collect()
}

/// The elements of a small static array.
pub fn elements(g: &mut Generator, ty: &Type) -> Option<String> {
    let size = ty.static_size().filter(|&size| size <= 8)?;
    Some(list((0..size).map(|_| g.value(ty.element))))
}

pub fn array(g: &mut Generator, ty: &Type) -> Option<Value> {
    let elements = elements(g, ty)?;
    Some(g.op(ty, format!("arr.array [{elements}] : {ty}")))
}

pub fn cast(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = g.order(ty.rank()).into_iter().find(|&axis| !ty.extents()[axis].dynamic)?;
    let source = g.value(ty.with_extent(axis, ty.extents()[axis].hidden()));
    Some(retyped(g, &source, ty))
}

/// `value` as `ty`, which differs at most in which extents are static.
pub fn retyped(g: &mut Generator, value: &Value, ty: &Type) -> Value {
    if value.ty == *ty { value.clone() } else { g.op(ty, format!("arr.cast {} -> {ty}", value.typed())) }
}

/// A check that holds unless the program may fault.
pub fn check(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (value, limit) = (g.value(Element::Index), g.index(if g.style.faults { 7 } else { 9 }));
    let digit = wrapped(g, &value, Extent::fixed(9));
    let mut holds = g.compare("slt", &digit, &limit);
    if g.chance(30) {
        let excuse = condition(g, &holds.ty);
        holds = g.arith("ori", &holds, &excuse);
    }
    g.line(format!("arr.check {holds}, \"{{}} is too large\" ({digit})"));
    Some(function_of(g, ty, &[digit]))
}
