//! Reading an element, at indices that are in range by their form, or else under a guard.

use arr_array::Element;

use super::arithmetic::convert;
use super::control::guarded;
use crate::generator::{Dialects, Extent, Generator, ROUNDS, Type, Value};

pub fn element(g: &mut Generator, ty: &Type) -> Option<Value> {
    let known = g.pick(|value| value.ty.is_array()).filter(|_| g.chance(50));
    let source = known.unwrap_or_else(|| {
        let shape = shape_for_loops(g);
        g.value(Type::array(ty.element, &shape))
    });
    let (mut position, mut guard) = (Vec::new(), None);
    for &extent in source.ty.extents() {
        let (index, is_safe) = index_into(g, extent);
        let index = if g.chance(8) { from_either_end(g, &index, extent) } else { index };
        if !(is_safe || g.style.faults && g.chance(30)) {
            let within = is_within(g, &index, extent);
            guard = Some(guard.map_or(within.clone(), |earlier| g.arith("andi", &earlier, &within)));
        }
        position.push(index);
    }
    let read = |g: &mut Generator| {
        let dialect = if g.style.dialects == Dialects::Upstream { "tensor" } else { "arr" };
        let text =
            format!("{dialect}.extract {source}[{}] : {}", crate::generator::list(&position), source.ty);
        let value = g.op(&source.ty.element.into(), text);
        convert(g, &value, ty.element)
    };
    Some(match guard {
        Some(guard) => guarded(g, &guard, read, |g| g.value(ty.clone())),
        None => read(g),
    })
}

/// The position `index`, which may be given as a negative number and is then wrapped, as NumPy does it.
fn from_either_end(g: &mut Generator, index: &Value, extent: Extent) -> Value {
    let (size, element) = (g.size(extent), g.choose(&[Element::I32, Element::I64, Element::Index]));
    let (is_from_end, from_end) = (g.value(Element::I1), g.arith("subi", index, &size));
    let given = g.select(&is_from_end, &from_end, index);
    let [given, size] = [given, size].map(|value| convert(g, &value, element));
    let (zero, raised) = (g.literal(element, "0"), g.arith("addi", &given, &size));
    let (predicate, then, otherwise) = g.choose(&[("slt", &raised, &given), ("sge", &given, &raised)]);
    let sign = g.compare(predicate, &given, &zero);
    let position = g.select(&sign, then, otherwise);
    let between = g.choose(&[element, Element::I32]);
    let position = convert(g, &position, between);
    convert(g, &position, Element::Index)
}

/// The shape of an array that the loops in scope could walk.
fn shape_for_loops(g: &mut Generator) -> Vec<Extent> {
    let loops = g.loops();
    let mut shape = Vec::new();
    for position in g.order(loops.len()) {
        if shape.len() < 4 && g.chance(75) {
            let stride = g.choose(&[1, 1, 1, 1, 1, 2, 3]);
            let spanned = g.times(loops[position].1, stride);
            shape.push(g.widened(spanned));
        }
    }
    if g.chance(25) {
        shape.push(if shape.is_empty() { g.extent(&[]) } else { Extent::fixed(2 + g.below(4) as i64) });
    }
    shape
}

pub fn is_within(g: &mut Generator, index: &Value, extent: Extent) -> Value {
    let size = g.size(extent);
    if g.chance(50) {
        return g.compare("ult", index, &size);
    }
    let zero = g.index(0);
    let (above, below) = (g.compare("sge", index, &zero), g.compare("slt", index, &size));
    g.arith("andi", &above, &below)
}

/// An index, and whether it is surely below `extent` and not negative.
pub fn index_into(g: &mut Generator, extent: Extent) -> (Value, bool) {
    let loops = g.loops();
    let preferences: [&dyn Fn(Extent) -> bool; 3] =
        [&|bound| bound == extent, &|bound| bound.is_at_most(extent), &|_| true];
    let among =
        |fits: &&dyn Fn(Extent) -> bool| loops.iter().filter(|own| fits(own.1)).cloned().collect::<Vec<_>>();
    let candidates =
        preferences[g.choose(&[0, 0, 0, 1, 1, 2])..].iter().map(among).find(|found| !found.is_empty());
    match candidates.filter(|_| g.chance(88)) {
        Some(candidates) => {
            let ((index, bound), (other, other_bound)) = (g.choose(&candidates), g.choose(&loops));
            let is_safe = |highest: &dyn Fn(i64, usize) -> i64| {
                (0..ROUNDS).all(|r| bound.sizes[r] == 0 || highest(bound.sizes[r] - 1, r) < extent.sizes[r])
            };
            if g.chance(6) {
                let sum = g.arith("addi", &index, &other);
                return (sum, is_safe(&|last, round| last + other_bound.sizes[round]));
            }
            let (value, highest) = form_of(g, &index, bound, extent);
            (value, is_safe(&|last, _| highest(last)))
        }
        None if g.chance(50) => {
            let number = g.below(extent.sizes[1].clamp(1, 5) as usize) as i64;
            (g.index(number), Extent::fixed(number + 1).is_at_most(extent))
        }
        None => {
            let any = g.value(Element::Index);
            if extent.may_be_empty() || g.chance(25) {
                (any, false)
            } else {
                (wrapped(g, &any, extent), true)
            }
        }
    }
}

pub fn wrapped(g: &mut Generator, index: &Value, extent: Extent) -> Value {
    let size = g.size(extent);
    g.arith("remui", index, &size)
}

/// A function of a loop's `index`, and the most that it gives when that is at most some number.
fn form_of(
    g: &mut Generator,
    index: &Value,
    bound: Extent,
    extent: Extent,
) -> (Value, Box<dyn Fn(i64) -> i64>) {
    let amount = g.choose(&[1, 1, 2, 3]);
    let (by, fits) = (g.index(amount), bound.is_at_most(extent));
    match g.below(20) {
        0..3 => (g.arith("addi", index, &by), Box::new(move |last| last + amount)),
        3 | 4 => (g.arith("subi", index, &by), Box::new(|_| i64::MAX)),
        5 | 6 => (g.arith("muli", index, &by), Box::new(move |last| last * amount)),
        7 => (g.arith("divui", index, &by), Box::new(move |last| last / amount)),
        8 | 12 => {
            let (size, one) = (g.size(bound), g.index(1));
            let last = g.arith("subi", &size, &one);
            (g.arith("subi", &last, index), Box::new(|last| last))
        }
        9 => {
            let (shifted, zero) = (g.arith("subi", index, &by), g.index(0));
            (g.arith("maxsi", &shifted, &zero), Box::new(|last| last))
        }
        10 if fits => {
            let shifted = g.arith("addi", index, &by);
            (wrapped(g, &shifted, extent), Box::new(|_| 0))
        }
        11 if fits => {
            let any = g.value(Element::Index);
            (wrapped(g, &any, extent), Box::new(|_| 0))
        }
        _ => (index.clone(), Box::new(|last| last)),
    }
}
