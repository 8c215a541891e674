//! Searches, masked loops and polyhedral guards, each at times with a flaw that must keep it from being taken for one.

use arr_array::Element;

use super::arithmetic::{blend, convert};
use super::control::{bindings, guarded, labelled};
use super::leaf::{constant, number};
use super::skeleton::bits;
use super::whole::{any_float, exact, leave};
use crate::generator::{Dialects, Extent, Floats, Generator, Type, Value, list, operands, parameters, types};

const ORDERS: [[&str; 2]; 5] =
    [["slt", "olt"], ["sle", "ole"], ["sgt", "ogt"], ["sge", "oge"], ["ult", "ult"]];

fn ordering(g: &mut Generator, lhs: &Value, rhs: &Value) -> Value {
    let predicate = g.choose(&ORDERS)[usize::from(lhs.ty.element.is_float())];
    g.compare(predicate, lhs, rhs)
}

/// The best key and its position, as an ordered fold.
pub fn search(g: &mut Generator, ty: &Type) -> Option<Value> {
    let is_fast = g.style.floats == Floats::Fast;
    let key = Type::from(if is_fast && g.chance(50) { any_float(g) } else { g.element() });
    let position = Type::from(g.choose(&[Element::Index, Element::I64, Element::I32]));
    let long = Extent::fixed(g.choose(&[128, 131, 300]));
    let space = [if g.affords(&[long]) && g.chance(50) { long } else { g.extent(&[]) }];
    let any_key = |g: &mut Generator| if is_fast { exact(g, &key, true) } else { g.value(key.clone()) };
    let first = g.choose(&[0, 0, -1, 5]);
    let (inits, indices, bound) =
        ([any_key(g), number(g, &position, first)], g.indices(&space), g.spell(space[0]));
    let body = g.body(&space, &[], |g| {
        g.bind_indices(&indices, &space);
        let at =
            if g.chance(80) { convert(g, &indices[0], position.element) } else { g.value(position.clone()) };
        format!("arr.yield {}", operands(&[any_key(g), at]))
    });
    let arguments = [&key, &position, &key, &position].map(|ty| g.fresh(ty));
    let combine = g.body(&space, &[], |g| {
        let [best, best_at, key, at] = &arguments;
        let is_better = ordering(g, key, best);
        let mut moves = is_better.clone();
        if g.chance(50) {
            let is_tied = g.compare(if key.ty.element.is_float() { "oeq" } else { "eq" }, key, best);
            let is_nearer = ordering(g, at, best_at);
            let wins_tie = g.arith("andi", &is_tied, &is_nearer);
            moves = g.arith("ori", &is_better, &wins_tie);
        }
        let changes = if g.chance(50) { &moves } else { &is_better };
        format!("arr.yield {}", operands(&[g.select(changes, key, best), g.select(&moves, at, best_at)]))
    });
    let head = format!("arr.fold ordered ({} < {bound}) from ({})", indices[0], parameters(&inits));
    let found =
        g.ops(&[key, position], format!("{head} {body} combine ({}) {combine}", parameters(&arguments)));
    let (at, best) = (convert(g, &found[1], ty.element), leave(g, &found[0], ty.element));
    Some(blend(g, &at, &best))
}

/// A value, and how many more steps each of its elements takes.
fn countdown(g: &mut Generator, ty: &Type) -> [Value; 2] {
    let counter = ty.with_element(Element::I32);
    let (any, limit) = (g.value(counter.clone()), number(g, &counter, 5));
    [g.value(ty.clone()), g.arith("remsi", &any, &limit)]
}

fn is_moving(g: &mut Generator, left: &Value) -> Value {
    let zero = number(g, &left.ty, 0);
    g.compare("sgt", left, &zero)
}

/// A step that leaves the elements with no steps left as they are.
fn masked_step(g: &mut Generator, [value, left]: &[Value; 2]) -> String {
    let (moves, one) = (is_moving(g, left), number(g, &left.ty, 1));
    let (mut next, fewer) = (blend(g, value, &one), g.arith("subi", left, &one));
    if g.chance(75) {
        next = g.select(&moves, &next, value);
    }
    format!("scf.yield {}", operands(&[next, g.select(&moves, &fewer, left)]))
}

/// A fixed number of steps, of which each element needs only some.
pub fn masked_for(g: &mut Generator, ty: &Type) -> Option<Value> {
    let time = [Extent::fixed(16)];
    if !g.affords(&[ty.extents(), &time].concat()) || !ty.is_array() && g.loops().is_empty() {
        return None;
    }
    let (inits, tick) = (countdown(g, ty), g.indices(&time));
    let state = inits.each_ref().map(|init| g.fresh(&init.ty));
    let body = g.region(&time, &[], |g| masked_step(g, &state));
    let head = format!("scf.for {} = {} to {} step {}", tick[0], g.index(0), g.size(time[0]), g.index(1));
    let text = format!("{head} iter_args({}) -> ({}) {body}", bindings(&state, &inits), types(&inits));
    Some(g.ops(&inits.map(|init| init.ty), text).remove(0))
}

/// Steps for as long as any element needs one.
pub fn masked_while(g: &mut Generator, ty: &Type) -> Option<Value> {
    let time = [Extent::fixed(5)];
    if ty.rank() == 0 || !g.affords(&[ty.extents(), &time].concat()) {
        return None;
    }
    let (inits, flag) = (countdown(g, ty), Type::from(Element::I1));
    let [tested, state] = [(); 2].map(|()| inits.each_ref().map(|init| g.fresh(&init.ty)));
    let before = g.region(&time, &[], |g| {
        let (moves, none, pair) =
            (is_moving(g, &tested[1]), number(g, &flag, 0), [(); 2].map(|()| g.fresh(&flag)));
        let body = g
            .body(ty.extents(), &[], |g| format!("arr.yield {}", g.arith("ori", &pair[0], &pair[1]).typed()));
        let (mask, one) = (bits(&vec![true; ty.rank()]), flag.with_extents(&[]));
        let inputs = format!("({} = {}) from ({} = {})", pair[1], moves.typed(), pair[0], none.typed());
        let any = g.op(&one, format!("arr.reduce commutative {mask} {inputs} -> {one} {body}"));
        let any = g.op(&flag, format!("arr.extract {any}[] : {one}"));
        format!("scf.condition({any}) {}", operands(&tested))
    });
    let after = g.region(&time, &[], |g| masked_step(g, &state));
    let (all, after) = (types(&inits), labelled(&after, &state));
    let text = format!("scf.while ({}) : ({all}) -> ({all}) {before} do {after}", bindings(&tested, &inits));
    Some(g.ops(&inits.map(|init| init.ty), text).remove(0))
}

pub fn guarded_by_polyhedron(g: &mut Generator, ty: &Type) -> Option<Value> {
    let has_indices = match ty.is_array() {
        true => ty.rank() > 0 && g.style.dialects != Dialects::Upstream,
        false => !g.loops().is_empty(),
    };
    has_indices.then(|| within_polyhedron(g, ty, |g| g.value(ty.clone())))
}

/// What `make` gives within a polyhedron, and a constant outside it.
pub fn within_polyhedron(g: &mut Generator, ty: &Type, make: impl FnOnce(&mut Generator) -> Value) -> Value {
    let mut inside = half_space(g, ty);
    while g.chance(35) {
        let (op, other) = (g.choose(&["andi", "andi", "ori", "xori"]), half_space(g, ty));
        inside = g.arith(op, &inside, &other);
    }
    let outside = |g: &mut Generator| if g.chance(60) { number(g, ty, 0) } else { constant(g, ty) };
    match g.below(5) {
        0 | 1 if !ty.is_array() => guarded(g, &inside, make, outside),
        2 if !ty.element.is_float() => {
            let (value, factor) = (make(g), convert(g, &inside, ty.element));
            g.arith("muli", &value, &factor)
        }
        _ => {
            let (then, otherwise) = (make(g), outside(g));
            g.select(&inside, &then, &otherwise)
        }
    }
}

/// A comparison of an affine form of the indices, or of its magnitude, in a type that may be narrow enough to wrap.
fn half_space(g: &mut Generator, shape: &Type) -> Value {
    let ty = shape.with_element(g.choose(&[
        Element::Index,
        Element::Index,
        Element::I64,
        Element::I32,
        Element::I8,
    ]));
    let mut form = affine_form(g, &ty);
    if ty.element != Element::Index && g.chance(25) {
        form = magnitude(g, &form);
    }
    let bound = match g.choose(&[0, 0, 1, 2, 5, 20, -1]) {
        -1 => {
            let any = g.value(ty.element);
            super::leaf::spread(g, &any, &ty)
        }
        bound => number(g, &ty, bound),
    };
    let predicate = g.choose(&["slt", "sle", "sgt", "sge", "eq", "ne", "ult", "uge"]);
    g.compare(predicate, &form, &bound)
}

fn magnitude(g: &mut Generator, value: &Value) -> Value {
    if g.chance(50) {
        return g.op(&value.ty, format!("math.absi {}", value.typed()));
    }
    let (zero, predicate) = (number(g, &value.ty, 0), g.choose(&["sge", "sgt", "slt"]));
    let (test, negated) = (g.compare(predicate, value, &zero), g.arith("subi", &zero, value));
    if g.chance(70) { g.select(&test, value, &negated) } else { g.select(&test, &negated, value) }
}

fn affine_form(g: &mut Generator, ty: &Type) -> Value {
    let step = |g: &mut Generator| {
        let step = g.choose(&[1, 1, -1, -1, 0, 2, -3]);
        number(g, &ty.element.into(), step)
    };
    let mut form = step(g);
    if ty.is_array() {
        let axes = list(ty.extents().iter().map(|&extent| format!("{} : {}", step(g), g.spell(extent))));
        return g.op(ty, format!("arr.affine {form} + [{axes}] : {} -> {ty}", ty.element));
    }
    for (index, _) in g.loops().into_iter().rev().take(2) {
        let (index, step) = (convert(g, &index, ty.element), step(g));
        let term = g.arith("muli", &index, &step);
        form = g.arith("addi", &form, &term);
    }
    form
}
