//! Branches, loops and calls, on scalars and on arrays. Every loop and every recursion ends soon.

use arr_array::Element;

use super::arithmetic::{blend, condition, function_of};
use crate::generator::{Dialects, Extent, Generator, Type, Value, list, operands, types};

/// The bound on a count that comes from data.
const MOST_TRIPS: i64 = 4;

fn arm(g: &mut Generator, make: impl FnOnce(&mut Generator) -> Value) -> (String, Type) {
    let mut ty = Element::I1.into();
    let text = g.region(&[], &[], |g| {
        let value = make(g);
        ty = value.ty.clone();
        format!("scf.yield {}", value.typed())
    });
    (text, ty)
}

pub fn guarded(
    g: &mut Generator,
    condition: &Value,
    then: impl FnOnce(&mut Generator) -> Value,
    otherwise: impl FnOnce(&mut Generator) -> Value,
) -> Value {
    let ((then, ty), (otherwise, _)) = (arm(g, then), arm(g, otherwise));
    g.op(&ty, format!("scf.if {condition} -> {ty} {then} else {otherwise}"))
}

/// An `index` from 0 to [`MOST_TRIPS`], if a loop of that many fits.
fn count(g: &mut Generator) -> Option<Value> {
    g.affords(&[Extent::fixed(MOST_TRIPS)]).then(|| {
        let (any, limit) = (g.value(Element::Index), g.index(MOST_TRIPS + 1));
        g.arith("remui", &any, &limit)
    })
}

pub fn branch(g: &mut Generator, ty: &Type) -> Option<Value> {
    let condition = condition(g, &Element::I1.into());
    Some(guarded(g, &condition, |g| g.value(ty.clone()), |g| g.value(ty.clone())))
}

pub fn switch(g: &mut Generator, ty: &Type) -> Option<Value> {
    let selector = count(g)?;
    let [first, second, default] = [(); 3].map(|()| arm(g, |g| g.value(ty.clone())).0);
    Some(g.op(
        ty,
        format!("scf.index_switch {selector} -> {ty}\ncase 1 {first}\ncase 3 {second}\ndefault {default}"),
    ))
}

/// What a loop carries: `ty`, and at times something more.
fn state(g: &mut Generator, ty: &Type) -> (Vec<Value>, Vec<Value>) {
    let mut inits = vec![g.value(ty.clone())];
    if g.chance(30) {
        let element = g.element();
        inits.push(if g.chance(50) { g.value(ty.with_element(element)) } else { g.value(element) });
    }
    let carried = inits.iter().map(|init| g.fresh(&init.ty)).collect();
    (inits, carried)
}

fn step(g: &mut Generator, carried: &[Value]) -> Vec<Value> {
    let next = |(position, value): (usize, &Value)| match position > 0
        && value.ty == carried[0].ty
        && g.chance(40)
    {
        true => carried[0].clone(),
        false => function_of(g, &value.ty, std::slice::from_ref(value)),
    };
    carried.iter().enumerate().map(next).collect()
}

pub fn bindings(names: &[Value], values: &[Value]) -> String {
    list(names.iter().zip(values).map(|(name, value)| format!("{name} = {value}")))
}

fn types_of(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty.clone()).collect()
}

pub fn counted_loop(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (upper, bound) = match g.below(3) {
        0 => (count(g)?, Extent::fixed(MOST_TRIPS)),
        _ => {
            let bound = g.extent(ty.extents());
            (g.size(bound), bound)
        }
    };
    let lower = if g.chance(15) { count(g) } else { None }.unwrap_or_else(|| g.index(0));
    let stride = g.choose(&[1, 1, 1, 2, 3]);
    let (stride, (inits, carried), index) = (g.index(stride), state(g, ty), g.indices(&[bound]));
    let body = g.region(&[bound], &carried, |g| {
        g.bind_indices(&index, &[bound]);
        format!("scf.yield {}", operands(&step(g, &carried)))
    });
    let head = format!("scf.for {} = {lower} to {upper} step {stride}", index[0]);
    let text = format!("{head} iter_args({}) -> ({}) {body}", bindings(&carried, &inits), types(&inits));
    Some(g.ops(&types_of(&inits), text).remove(0))
}

pub fn while_loop(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (count, (mut inits, mut tested)) = (count(g)?, state(g, ty));
    tested.push(g.fresh(&count.ty));
    inits.push(count);
    let (last, space) = (inits.len() - 1, [Extent::fixed(MOST_TRIPS)]);
    let before = g.region(&space, &tested, |g| {
        let zero = g.index(0);
        let mut more = g.compare("sgt", &tested[last], &zero);
        if g.chance(40) {
            let also = condition(g, &more.ty);
            more = g.arith("andi", &more, &also);
        }
        format!("scf.condition({more}) {}", operands(&tested))
    });
    let carried: Vec<_> = inits.iter().map(|init| g.fresh(&init.ty)).collect();
    let after = g.region(&space, &carried, |g| {
        let (mut next, one) = (step(g, &carried[..last]), g.index(1));
        next.push(g.arith("subi", &carried[last], &one));
        format!("scf.yield {}", operands(&next))
    });
    let (all, after) = (types(&inits), labelled(&after, &carried));
    let text = format!("scf.while ({}) : ({all}) -> ({all}) {before} do {after}", bindings(&tested, &inits));
    Some(g.ops(&types_of(&inits), text).remove(0))
}

/// `region` with a label that declares its `arguments`.
pub fn labelled(region: &str, arguments: &[Value]) -> String {
    region.replacen('\n', &format!("\n^bb0({}):\n", crate::generator::parameters(arguments)), 1)
}

pub fn call(g: &mut Generator, ty: &Type) -> Option<Value> {
    let element = g.element();
    let calls: Vec<_> = (0..g.choose(&[1, 1, 2])).map(|_| vec![g.value(ty.with_element(element))]).collect();
    let attributes = g.choose(&["", " attributes {no_inline}"]);
    let results = g.outline(&calls, attributes, |g, _, own| function_of(g, ty, own));
    results.into_iter().reduce(|first, second| blend(g, &first, &second))
}

pub fn recursion(g: &mut Generator, ty: &Type) -> Option<Value> {
    // Upstream's bufferisation cannot follow it.
    if g.style.dialects == Dialects::Upstream {
        return None;
    }
    let arguments = vec![count(g)?, g.value(ty.clone())];
    g.outline(&[arguments], "", |g, name, own| {
        let (zero, one) = (g.index(0), g.index(1));
        let deeper = g.compare("sgt", &own[0], &zero);
        let again = |g: &mut Generator| {
            let arguments = [g.arith("subi", &own[0], &one), function_of(g, ty, &own[1..])];
            let result = g.op(ty, Generator::call(name, &arguments, ty));
            function_of(g, ty, &[result])
        };
        guarded(g, &deeper, again, |_| own[1].clone())
    })
    .pop()
}
