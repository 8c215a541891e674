//! Stated mappings, and the nests that need a kind of message of their own.

use arr_array::Element;

use super::arithmetic::{blend, condition, convert};
use super::control::guarded;
use super::facts::stating;
use super::index_space::{bounds, position_in};
use super::leaf::{number, spread};
use super::read::wrapped;
use crate::generator::{Extent, Generator, Type, Value, list, parameters};

/// A shorter vector is cheaper to gather whole, on two or three ranks, than to fold rank by rank.
const RELAY_LENGTH: i64 = 4099;

fn mapped(g: &mut Generator, source: &Value, ranges: &[String]) -> Value {
    let ty = &source.ty;
    g.op(ty, format!("arr.distribute {source} to <[{}]> : {ty} -> {ty}", list(ranges)))
}

/// States a mapping onto a grid of two dimensions.
pub fn distribute(g: &mut Generator, ty: &Type) -> Option<Value> {
    let source = (ty.rank() > 0).then(|| g.value(ty.clone()))?;
    Some(mapped_at_random(g, &source))
}

fn mapped_at_random(g: &mut Generator, source: &Value) -> Value {
    let mut ranges = vec!["sequential".to_owned(); source.ty.rank()];
    for (axis, dimension) in g.order(ranges.len()).into_iter().zip(g.order(2)) {
        ranges[axis] =
            format!("{} on {dimension}", g.choose(&["block", "block", "block", "cyclic", "cyclic(3)"]));
    }
    mapped(g, source, &ranges)
}

/// Reads a director at subscripts from data, which takes an irregular gather however small the table is.
pub fn lookup(g: &mut Generator, ty: &Type) -> Option<Value> {
    let rank = (ty.rank() > 0).then(|| g.choose(&[1, 1, 2]))?;
    let shape: Vec<_> = g.extents(&[], rank).into_iter().map(|extent| g.occupied(extent)).collect();
    let (table, keys) = (g.value(ty.with_extents(&shape)), g.value(ty.with_element(Element::Index)));
    let stated = stating(&table.ty, &format!("access = [{}]", list(vec!["director"; rank])));
    let table = g.op(&table.ty, format!("arr.downgrade {} -> {stated}", table.typed()));
    let (indices, extents) = (g.indices(ty.extents()), g.spell_all(ty.extents()));
    let head = list(bounds(&indices, extents));
    let element = ty.element.into();
    let body = g.body(ty.extents(), &[], |g| {
        g.bind_indices(&indices, ty.extents());
        let read = |g: &mut Generator| {
            let position = keyed_position(g, &table.ty, &keys, &indices);
            g.op(&element, format!("arr.extract {table}[{position}] : {stated}"))
        };
        let found = if g.chance(40) {
            let is_wanted = condition(g, &Element::I1.into());
            guarded(g, &is_wanted, read, |g| g.value(ty.element))
        } else {
            read(g)
        };
        let other = g.value(ty.element);
        format!("arr.yield {}", blend(g, &other, &found).typed())
    });
    let result = g.op(ty, format!("arr.generate ({head}) -> {ty} {body}"));
    Some(mapped_at_random(g, &result))
}

/// Assigns at subscripts from data, which takes a scatter.
pub fn deposit(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.rank() == 0 || ty.extents().iter().any(|extent| extent.may_be_empty()) {
        return None;
    }
    let space = [g.extent(&[])];
    let (target, keys) = (distribute(g, ty)?, distribute(g, &Type::array(Element::Index, &space))?);
    let (indices, size) = (g.indices(&space), g.spell(space[0]));
    let body = g.body(&space, &[], |g| {
        g.bind_indices(&indices, &space);
        let (position, value) = (keyed_position(g, ty, &keys, &indices), g.value(ty.element));
        format!("arr.assign {value} at [{position}] : {}", ty.element)
    });
    Some(g.op(ty, format!("arr.update {target} ({} < {size}) : {ty} {body}", indices[0])))
}

/// A position in an array of type `ty`, which on one axis comes from `keys` at `indices`.
fn keyed_position(g: &mut Generator, ty: &Type, keys: &Value, indices: &[Value]) -> String {
    let key = g.op(&Element::Index.into(), format!("arr.extract {keys}[{}] : {}", list(indices), keys.ty));
    let (mut position, axis) = (position_in(g, ty), g.below(ty.rank()));
    position[axis] = wrapped(g, &key, ty.extents()[axis]);
    list(position)
}

/// Depends on an ordered fold over a vector in blocks, which passes from one rank to the next.
pub fn relay(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (scalar, space) = (Type::from(Element::I64), [Extent::fixed(RELAY_LENGTH)]);
    let (init, terms) = (g.small_value(&scalar), g.argument(&scalar.with_extents(&space)));
    let range = format!("block on {}", g.below(2));
    let (terms, index) = (mapped(g, &terms, &[range]), g.indices(&space).remove(0));
    let body = g.body(&space, &[], |g| {
        let term = g.op(&scalar, format!("arr.extract {terms}[{index}] : {}", terms.ty));
        format!("arr.yield {}", term.typed())
    });
    let arguments = [(); 2].map(|()| g.fresh(&scalar));
    // Horner's rule, which gives another total in any other order.
    let combine = g.body(&space, &arguments, |g| {
        let base = number(g, &scalar, 3);
        let shifted = g.arith("muli", &arguments[0], &base);
        format!("arr.yield {}", g.arith("addi", &shifted, &arguments[1]).typed())
    });
    let head = format!("arr.fold ordered ({index} < {RELAY_LENGTH}) from ({})", init.typed());
    let total = g.op(&scalar, format!("{head} {body} combine ({}) {combine}", parameters(&arguments)));
    let (total, other) = (convert(g, &total, ty.element), g.value(ty.clone()));
    let total = spread(g, &total, ty);
    Some(blend(g, &other, &total))
}
