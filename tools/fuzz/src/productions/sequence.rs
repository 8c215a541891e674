//! Scans, accumulating updates, sorts and compressions.

use arr_array::Element;

use super::arithmetic::{blend, convert};
use super::combiner::Combiner;
use super::index_space::{combining, result_types, retyped};
use super::leaf::number;
use super::skeleton::{any_indices, bindings, slice};
use crate::generator::{Extent, Generator, Type, Value, list, parameters, types};

fn any_axis(g: &mut Generator, ty: &Type) -> Option<usize> {
    (ty.rank() > 0).then(|| g.below(ty.rank()))
}

pub fn scan(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (axis, results) = (any_axis(g, ty)?, result_types(g, ty));
    let combiners: Vec<_> = results.iter().map(|ty| Combiner::choose(g, ty.element)).collect();
    let (mut inputs, mut inits) = (Vec::new(), Vec::new());
    for (combiner, ty) in combiners.iter().zip(&results) {
        inits.push(combiner.operand(g, &ty.element.into()));
        inputs.push(combiner.operand(g, ty));
    }
    let arguments: Vec<_> = results.iter().chain(&results).map(|ty| g.fresh(&ty.element.into())).collect();
    let (kind, body) = (Combiner::kind(g, &combiners), combining(g, ty.extents(), &combiners, &arguments));
    let (totals, terms) = arguments.split_at(results.len());
    let direction = g.choose(&["", "", " exclusive", " reverse", " exclusive reverse"]);
    let (inputs, inits) = (bindings(terms, &inputs), bindings(totals, &inits));
    let text = format!(
        "arr.scan {kind} along {axis}{direction} ({inputs}) from ({inits}) -> ({}) {body}",
        list(&results)
    );
    Some(g.ops(&results, text).remove(0))
}

/// A scan as front ends write it: a fold over all the terms up to an index, or from it on.
pub fn growing_window(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = any_axis(g, ty)?;
    let (space, window) = (ty.extents(), [ty.extents()[axis]]);
    if !g.affords(&[space, &window].concat()) {
        return None;
    }
    let (combiner, element) = (Combiner::choose(g, ty.element), Type::from(ty.element));
    let (source, init) = (combiner.operand(g, ty), combiner.operand(g, &element));
    let (indices, extents) = (g.indices(space), g.spell_all(space));
    let head = list(super::index_space::bounds(&indices, extents));
    let body = g.body(space, &[], |g| {
        let (is_suffix, more) = (g.chance(35), g.choose(&[0, 1]));
        let (more, size, k) = (g.index(more), g.size(window[0]), g.fresh(&Element::Index.into()));
        let edge = g.arith("addi", &indices[axis], &more);
        let count = if is_suffix { g.arith("subi", &size, &edge) } else { edge.clone() };
        let term = g.body(&window, &[], |g| {
            let mut at = indices.clone();
            at[axis] = if is_suffix { g.arith("addi", &edge, &k) } else { k.clone() };
            format!(
                "arr.yield {}",
                g.op(&element, format!("arr.extract {source}[{}] : {ty}", list(at))).typed()
            )
        });
        let arguments = [(); 2].map(|()| g.fresh(&element));
        let (kind, combine) =
            (Combiner::kind(g, &[combiner]), combining(g, &window, &[combiner], &arguments));
        let (init, arguments) = (init.typed(), parameters(&arguments));
        let text =
            format!("arr.fold {kind} ({k} < {count}) from ({init}) {term} combine ({arguments}) {combine}");
        format!("arr.yield {}", g.op(&element, text).typed())
    });
    Some(g.op(ty, format!("arr.generate ({head}) -> {ty} {body}")))
}

pub fn accumulate(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (named, slice) = ty.extents().split_at(any_axis(g, ty)? + 1);
    let (depth, combiner) = (g.choose(&[1, 1, 1, 2]), Combiner::choose(g, ty.element));
    let drops = g.chance(40) || named.iter().any(|extent| extent.may_be_empty());
    let points = g.extents(slice, depth);
    let (space, positions) = ([&points, slice].concat(), Type::array(Element::Index, &points));
    let target = combiner.operand(g, ty);
    let index = |&extent: &Extent| {
        let extent = if drops { g.plus(extent, 1) } else { extent };
        if drops && g.chance(20) { g.value(positions.clone()) } else { any_indices(g, &positions, extent) }
    };
    let indices: Vec<_> = named.iter().map(index).collect();
    let values = if g.chance(25) { ty.element.into() } else { ty.with_extents(&space) };
    let values = combiner.operand(g, &values);
    let arguments = [(); 2].map(|()| g.fresh(&ty.element.into()));
    let (kind, body) = match g.chance(15) {
        true => ("ordered", format!("{{ arr.yield {} }}", arguments[1].typed())),
        false => (Combiner::kind(g, &[combiner]), combining(g, &space, &[combiner], &arguments)),
    };
    let (drop, signature) =
        (if drops { " drop" } else { "" }, format!("({}, {ty}, {}) -> {ty}", values.ty, types(&indices)));
    let (indices, arguments) = (list(&indices), parameters(&arguments));
    Some(g.op(ty, format!("arr.accumulate {kind}{drop} {values} into {target}[{indices}] : {signature} with ({arguments}) {body}")))
}

/// A sort, or at times the first few of one.
pub fn sort(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = any_axis(g, ty)?;
    let longer = if g.chance(30) { g.choose(&[1, 7, 40]) } else { 0 };
    let whole = ty.with_extent(axis, g.plus(ty.extents()[axis], longer));
    if !g.affords(&[whole.extents(), &[Extent::fixed(8)]].concat()) {
        return None;
    }
    let mut results = vec![whole.clone()];
    results.extend((0..g.below(3)).map(|_| whole.with_element(g.element())));
    let inputs: Vec<_> = results.iter().map(|ty| g.value(ty.clone())).collect();
    let arguments: Vec<_> = results.iter().chain(&results).map(|ty| g.fresh(&ty.element.into())).collect();
    let (these, those) = arguments.split_at(results.len());
    let body = g.body(whole.extents(), &arguments, |g| {
        let mut less = None;
        for key in g.order(results.len()).into_iter().take(g.choose(&[1, 1, 2, 3])) {
            less = Some(precedes(g, [&these[key], &those[key]], less));
        }
        format!("arr.yield {}", less.expect("a key").typed())
    });
    let (signature, arguments) = (format!("({0}) -> ({0})", list(&results)), parameters(&arguments));
    let sorted = g.ops(
        &results,
        format!("arr.sort {} along {axis} : {signature} by ({arguments}) {body}", list(&inputs)),
    );
    let first = &sorted[0];
    Some(if longer == 0 { retyped(g, first, ty) } else { slice(g, first, ty, axis, Extent::fixed(0), 1) })
}

/// A strict weak order on a pair, whose ties `rest` breaks.
fn precedes(g: &mut Generator, pair: [&Value; 2], rest: Option<Value>) -> Value {
    let is_float = pair[0].ty.element.is_float();
    // Few distinct keys show whether a sort is stable.
    let coarse = (!is_float && g.chance(40)).then(|| number(g, &pair[0].ty, 3));
    let [this, that] = pair.map(|side| match &coarse {
        Some(mask) => g.arith("andi", side, mask),
        None if is_float => {
            let least = number(g, &side.ty, -1000);
            g.arith("maxnumf", side, &least)
        }
        None => side.clone(),
    });
    let (strict, opposite) = match is_float {
        true => g.choose(&[("olt", "oge"), ("ogt", "ole")]),
        false => g.choose(&[("slt", "sge"), ("sgt", "sle"), ("ult", "uge"), ("ugt", "ule")]),
    };
    // In this spelling the compiler finds no key.
    let less = if g.chance(20) {
        let (holds, truth) = (g.compare(opposite, &this, &that), number(g, &Element::I1.into(), 1));
        g.arith("xori", &holds, &truth)
    } else {
        g.compare(strict, &this, &that)
    };
    let Some(rest) = rest else { return less };
    let tie = g.compare(if is_float { "oeq" } else { "eq" }, &this, &that);
    g.select(&tie, &rest, &less)
}

/// A scalar that depends on each of the elements of `vector`, of at most `most`, and on their order.
fn digest(g: &mut Generator, vector: &str, element: Element, most: Extent) -> Value {
    let (index, word, ty) =
        (Type::from(Element::Index), Type::from(Element::I64), format!("tensor<?x{element}>"));
    let (count, k, zero) =
        (g.op(&index, format!("arr.dim {vector}, 0 : {ty}")), g.fresh(&index), number(g, &word, 1));
    let term = g.body(&[most], &[], |g| {
        // Read from the end, it must be stored.
        let at = if g.chance(70) {
            let one = g.index(1);
            let last = g.arith("subi", &count, &one);
            g.arith("subi", &last, &k)
        } else {
            k.clone()
        };
        let term = g.op(&element.into(), format!("arr.extract {vector}[{at}] : {ty}"));
        format!("arr.yield {}", convert(g, &term, Element::I64).typed())
    });
    let arguments = [(); 2].map(|()| g.fresh(&word));
    let combine = g.body(&[most], &arguments, |g| {
        let prime = number(g, &word, 31);
        let scaled = g.arith("muli", &arguments[0], &prime);
        format!("arr.yield {}", g.arith("addi", &scaled, &arguments[1]).typed())
    });
    let (zero, arguments) = (zero.typed(), parameters(&arguments));
    g.op(
        &word,
        format!("arr.fold ordered ({k} < {count}) from ({zero}) {term} combine ({arguments}) {combine}"),
    )
}

pub fn compress(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (element, extent) = (g.element(), g.extent(&[]));
    let (source, mask) =
        (g.value(Type::array(element, &[extent])), g.value(Type::array(Element::I1, &[extent])));
    // No other production may see it, since its extent is none of theirs.
    let kept = g.fresh(&Element::I1.into()).name;
    g.line(format!(
        "{kept} = arr.compress {source} where {mask} : ({}, {}) -> tensor<?x{element}>",
        source.ty, mask.ty
    ));
    let digest = digest(g, &kept, element, extent);
    let value = g.value(ty.clone());
    Some(blend(g, &value, &digest))
}

/// A loop that carries an ever shorter section of a vector.
pub fn section(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (element, extent, index) = (g.element(), g.extent(&[]).hidden(), Type::from(Element::Index));
    let vector = Type::array(element, &[extent]);
    let (source, [zero, one, two]) = (g.value(vector.clone()), [0, 1, 2].map(|number| g.index(number)));
    let [last, part, trip] = [(); 3].map(|()| g.fresh(&index));
    let body = g.region(&[Extent::fixed(2)], std::slice::from_ref(&trip), |g| {
        let count = g.op(&index, format!("arr.dim {part}, 0 : {vector}"));
        let (half, i, narrower) = (g.arith("divui", &count, &two), g.fresh(&index), g.fresh(&index));
        let start = match g.below(3) {
            0 if g.style.faults => g.value(Element::Index),
            0 | 1 => half.clone(),
            _ => zero.clone(),
        };
        let read = g.body(&[extent], &[], |g| {
            let at = g.arith("addi", &start, &i);
            format!(
                "arr.yield {}",
                g.op(&element.into(), format!("arr.extract {part}[{at}] : {vector}")).typed()
            )
        });
        g.line(format!("{narrower} = arr.generate ({i} < {half}) -> {vector} {read}"));
        format!("scf.yield {narrower} : {vector}")
    });
    g.line(format!(
        "{last} = scf.for {trip} = {zero} to {two} step {one} iter_args({part} = {source}) -> {vector} {body}"
    ));
    let digest = digest(g, &last.name, element, extent);
    let value = g.value(ty.clone());
    Some(blend(g, &value, &digest))
}

/// A term of the Fourier transform of four small integers, which is exact.
pub fn routine(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (float, extent) = (g.choose(&[Element::F32, Element::F64]), Extent::fixed(4));
    let bytes = g.value(Type::array(Element::I8, &[extent]));
    let (signal, spectrum) = (convert(g, &bytes, float), format!("tensor<3x2x{float}>"));
    let name = g.fresh(&Element::I1.into()).name;
    g.line(format!("{name} = arr.routine \"rfft\"({signal}) : ({}) -> {spectrum}", signal.ty));
    let at = [3, 2].map(|count| g.below(count) as i64).map(|at| g.index(at));
    let term = g.op(&float.into(), format!("arr.extract {name}[{}] : {spectrum}", list(at)));
    let (term, value) = (convert(g, &term, Element::I32), g.value(ty.clone()));
    Some(blend(g, &value, &term))
}
