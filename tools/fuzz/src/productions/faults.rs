//! Arrays whose shapes are wrong, under a guard that is seldom open. What the compiler learns of them must not keep
//! the rest of the program from running.

use arr_array::Element;

use super::control::guarded;
use super::index_space::retyped;
use super::skeleton::{bits, oriented};
use crate::generator::{Extent, Generator, Type, Value, list};

pub fn misshapen(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = (ty.rank() > 0).then(|| g.below(ty.rank()))?;
    let (any, five) = (g.value(Element::Index), g.index(5));
    let digit = g.arith("remui", &any, &five);
    let square = g.arith("muli", &digit, &digit);
    // No range tells that a square is never 2 modulo 5.
    let (residue, wanted) = (g.arith("remui", &square, &five), g.index(if g.style.faults { 0 } else { 2 }));
    let is_open = g.compare("eq", &residue, &wanted);
    Some(guarded(g, &is_open, |g| doomed(g, ty, axis), |g| g.value(ty.clone())))
}

/// An array of type `ty` whose making faults, on account of `axis`.
fn doomed(g: &mut Generator, ty: &Type, axis: usize) -> Value {
    let hidden = ty.with_extent(axis, ty.extents()[axis].hidden());
    let made = match g.below(3) {
        0 if !ty.extents()[axis].dynamic => {
            let longer = g.plus(ty.extents()[axis], 1);
            let source = g.value(ty.with_extent(axis, longer));
            g.op(&hidden, format!("arr.cast {} -> {hidden}", source.typed()))
        }
        1 if ty.rank() < 5 => {
            let (source, mask) = (g.value(ty.clone()), [vec![false], vec![true; ty.rank()]].concat());
            let empty =
                oriented(g, &source, &mask, &ty.with_extents(&[&[Extent::fixed(0)], ty.extents()].concat()));
            g.op(ty, format!("arr.project {empty} {} : {} -> {ty}", bits(&mask), empty.ty))
        }
        _ => {
            let (scalar, mut extents) = (g.value(ty.element), g.spell_all(ty.extents()));
            extents[axis] = g.index(-2).name;
            let (mask, extents) = (bits(&vec![false; ty.rank()]), list(extents));
            g.op(&hidden, format!("arr.orient {scalar} {mask} to [{extents}] : {} -> {hidden}", scalar.ty))
        }
    };
    retyped(g, &made, ty)
}
