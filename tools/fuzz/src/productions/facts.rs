//! The ops of `arr` that state facts and layouts, and those that edit polyhedra.

use arr_array::Element;

use super::index_space::position_in;
use super::leaf::spread;
use crate::generator::{Extent, Generator, Type, Value, list};

/// The text of the array type `ty`, with `facts`.
pub fn stating(ty: &Type, facts: &str) -> String {
    ty.to_string().replace('>', &format!(", #arr.facts<{facts}>>"))
}

/// `value` taken by one op to a type with `facts`, and by another back.
fn round_trip(g: &mut Generator, value: &Value, facts: &str, [there, back]: [&str; 2]) -> Value {
    let (ty, stated) = (&value.ty, stating(&value.ty, facts));
    let between = g.op(ty, format!("arr.{there} {value} : {ty} -> {stated}"));
    g.op(ty, format!("arr.{back} {between} : {stated} -> {ty}"))
}

pub fn relayout(g: &mut Generator, ty: &Type) -> Option<Value> {
    let facts = match g.below(ty.rank() + 1) {
        0 if ty.rank() == 0 => return None,
        0 => "layout = 0".to_owned(),
        axis => format!("layout = {axis}, width = {}", g.choose(&[2, 4, 8, 16, 32])),
    };
    let source = g.value(ty.clone());
    Some(round_trip(g, &source, &facts, ["relayout"; 2]))
}

/// Claims that an array is replicated, which is false only if the program may fault.
pub fn downgrade(g: &mut Generator, ty: &Type) -> Option<Value> {
    let scalar = (ty.rank() > 0).then(|| g.value(ty.element))?;
    let source = if g.style.faults { g.value(ty.clone()) } else { spread(g, &scalar, ty) };
    let axes = list((0..ty.rank()).map(|axis| if axis == 0 || g.chance(50) { "ts" } else { "ns" }));
    Some(round_trip(g, &source, &format!("symmetry = [{axes}]"), ["downgrade", "upgrade"]))
}

/// Binds access types that allow any use.
pub fn access(g: &mut Generator, ty: &Type) -> Option<Value> {
    let source = (ty.rank() > 0).then(|| g.value(ty.clone()))?;
    let facts = format!("access = [{}]", list(vec!["director"; ty.rank()]));
    Some(round_trip(g, &source, &facts, ["downgrade", "upgrade"]))
}

pub fn replace(g: &mut Generator, ty: &Type) -> Option<Value> {
    let occupied = ty.extents().iter().take_while(|extent| !extent.may_be_empty()).count();
    let (indexed, rest) = ty.extents().split_at((occupied > 0).then(|| 1 + g.below(occupied))?);
    let (source, position) = (g.value(ty.clone()), list(position_in(g, &ty.with_extents(indexed))));
    let part = if g.chance(30) { g.value(ty.element) } else { g.value(ty.with_extents(rest)) };
    Some(g.op(ty, format!("arr.replace {source}[{position}] with {part} : ({ty}, {}) -> {ty}", part.ty)))
}

pub fn polyhedron(g: &mut Generator, ty: &Type) -> Option<Value> {
    let counts = [(); 2].map(|()| Extent::fixed(g.choose(&[1, 2])));
    let shape = [&counts, ty.extents()].concat();
    if ty.element != Element::I1 || shape.len() > 5 || !g.affords(&shape) {
        return None;
    }
    let table = g.value(ty.with_extents(&shape));
    Some(g.op(ty, format!("arr.polyhedron {} -> {ty}", table.typed())))
}
