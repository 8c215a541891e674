//! Nests of folds that read two arrays along some of their axes, as products of matrices and sums over pairs do.

use arr_array::Element;

use super::arithmetic::{blend, convert, function_of};
use super::combiner::Combiner;
use super::control::guarded;
use super::idioms::within_polyhedron;
use super::index_space::{combining, head};
use super::leaf::{constant, number};
use super::whole::{any_float, enter, exact, leave};
use crate::generator::{Extent, Generator, Type, Value, list, parameters};

pub fn product(g: &mut Generator, ty: &Type) -> Option<Value> {
    let depth = (1..=3).contains(&ty.rank()).then(|| g.choose(&[1, 1, 1, 2]))?;
    let summed = g.extents(ty.extents(), depth);
    Some(product_over(g, ty, &summed))
}

fn product_over(g: &mut Generator, ty: &Type, summed: &[Extent]) -> Value {
    let (space, element) = (ty.extents(), Type::from(ty.element));
    let (indices, extents) = (g.indices(space), g.spell_all(space));
    let outer_head = head(g, &indices, extents, [true; 2]);
    let body = g.body(space, &[], |g| {
        g.bind_indices(&indices, space);
        let mut total = fold(g, &element, summed, ty.rank());
        if g.chance(30) {
            total = function_of(g, &element, &[total]);
        }
        format!("arr.yield {}", total.typed())
    });
    g.op(ty, format!("arr.generate {outer_head} -> {ty} {body}"))
}

/// A product of matrices of narrow integers, one less its zero point, as in a quantised network.
pub fn quantised(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (space, element) = (ty.extents(), Type::from(g.choose(&[Element::I32, Element::I64])));
    let summed = [Extent { dynamic: g.chance(30), ..Extent::fixed(g.choose(&[8, 17, 32])) }];
    // Factors are stored in pairs only if enough points share each.
    let is_shared = space.iter().all(|it| it.dynamic || it.sizes[0] >= 8);
    (is_shared && !ty.element.is_float() && ty.rank() == 2 && g.affords(&[space, &summed].concat()))
        .then_some(())?;
    let sources = [[space[0], summed[0]], [summed[0], space[1]]].map(|shape| {
        let stored = g.choose(&[Element::I8, Element::I8, Element::I16]);
        g.value(Type::array(stored, &shape))
    });
    let (start, zero_point) = (constant(g, &element), g.choose(&[0, 3, -128]));
    let (at, term, extents, length) =
        (g.indices(space), g.indices(&summed), g.spell_all(space), g.spell(summed[0]));
    let head = head(g, &at, extents, [false; 2]);
    let body = g.body(space, &[], |g| {
        let terms = g.body(&summed, &[], |g| {
            let [lhs, rhs] =
                [(&sources[0], [&at[0], &term[0]]), (&sources[1], [&term[0], &at[1]])].map(|(source, at)| {
                    let read = g.op(
                        &source.ty.element.into(),
                        format!("arr.extract {source}[{}] in_bounds : {}", list(at), source.ty),
                    );
                    convert(g, &read, element.element)
                });
            let zero_point = number(g, &element, zero_point);
            let lhs = g.arith("subi", &lhs, &zero_point);
            format!("arr.yield {}", g.arith("muli", &lhs, &rhs).typed())
        });
        let pair = [(); 2].map(|()| g.fresh(&element));
        let combine =
            g.body(&summed, &[], |g| format!("arr.yield {}", g.arith("addi", &pair[0], &pair[1]).typed()));
        let head = format!("arr.fold commutative ({} < {length}) from ({})", term[0], start.typed());
        let sum = g.op(&element, format!("{head} {terms} combine ({}) {combine}", parameters(&pair)));
        format!("arr.yield {}", convert(g, &sum, ty.element).typed())
    });
    Some(g.op(ty, format!("arr.generate {head} -> {ty} {body}")))
}

/// A long product that is read twice, each time on one side of a diagonal, as attention's scores are under a mask.
pub fn masked(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (space, element, summed) = (ty.extents(), Type::from(ty.element), [Extent::fixed(33)]);
    (ty.rank() == 2 && g.affords(&[space, &summed].concat())).then_some(())?;
    let (scores, side, offset) =
        (product_over(g, ty, &summed), g.choose(&["sle", "sgt"]), g.choose(&[-1, 0, 2]));
    let [first, second] = [(); 2].map(|()| {
        let (at, extents) = (g.indices(space), g.spell_all(space));
        let (head, flaw) = (head(g, &at, extents, [true; 2]), g.choose(&[0, 0, 0, 0, 1, -1]));
        let body = g.body(space, &[], |g| {
            let shift = g.index(offset + flaw);
            let diagonal = g.arith("addi", &at[0], &shift);
            let is_read = g.compare(side, &at[1], &diagonal);
            let read =
                |g: &mut Generator| g.op(&element, format!("arr.extract {scores}[{}] : {ty}", list(&at)));
            format!("arr.yield {}", guarded(g, &is_read, read, |g| constant(g, &element)).typed())
        });
        g.op(ty, format!("arr.generate {head} -> {ty} {body}"))
    });
    Some(blend(g, &first, &second))
}

/// A product whose left factor is alike on one side of a diagonal, as attention's weights are under a mask.
pub fn causal(g: &mut Generator, ty: &Type) -> Option<Value> {
    let &[rows, columns] = ty.extents() else { return None };
    let is_long = rows.dynamic || rows.sizes[0] > 16;
    (is_long && g.affords(&[rows, rows, columns])).then_some(())?;
    let (square, element) = ([rows, rows], Type::from(any_float(g)));
    let [scores, values] =
        [square, [rows, columns]].map(|shape| exact(g, &element.with_extents(&shape), true));
    let read = |g: &mut Generator, source: &Value, at: [&Value; 2]| {
        g.op(&element, format!("arr.extract {source}[{}] in_bounds : {}", list(at), source.ty))
    };
    let generate =
        |g: &mut Generator, space: [Extent; 2], point: &dyn Fn(&mut Generator, &[Value]) -> Value| {
            let (at, extents, ty) = (g.indices(&space), g.spell_all(&space), element.with_extents(&space));
            let head = head(g, &at, extents, [false; 2]);
            let body = g.body(&space, &[], |g| format!("arr.yield {}", point(g, &at).typed()));
            g.op(&ty, format!("arr.generate {head} -> {ty} {body}"))
        };
    let weights = generate(g, square, &|g, at| {
        let (side, shift, beyond) =
            (g.choose(&["sle", "sle", "sgt"]), g.choose(&[-1, 0, 2]), g.choose(&[0, 0, 1]));
        let (shift, beyond) = (g.index(shift), number(g, &element, beyond));
        let diagonal = g.arith("addi", &at[0], &shift);
        let is_kept = g.compare(side, &at[1], &diagonal);
        guarded(g, &is_kept, |g| read(g, &scores, [&at[0], &at[1]]), |_| beyond.clone())
    });
    let product = generate(g, [rows, columns], &|g, at| {
        let (term, length, zero) = (g.indices(&[rows]), g.spell(rows), number(g, &element, 0));
        let terms = g.body(&[rows], &[], |g| {
            let [weight, value] =
                [read(g, &weights, [&at[0], &term[0]]), read(g, &values, [&term[0], &at[1]])];
            format!("arr.yield {}", g.arith("mulf", &weight, &value).typed())
        });
        let pair = [(); 2].map(|()| g.fresh(&element));
        let combine =
            g.body(&[rows], &[], |g| format!("arr.yield {}", g.arith("addf", &pair[0], &pair[1]).typed()));
        let head = format!("arr.fold commutative ({} < {length}) from ({})", term[0], zero.typed());
        g.op(&element, format!("{head} {terms} combine ({}) {combine}", parameters(&pair)))
    });
    Some(leave(g, &product, ty.element))
}

/// A fold over `space`, within a nest of `rank` axes.
fn fold(g: &mut Generator, ty: &Type, space: &[Extent], rank: usize) -> Value {
    let combiner = Combiner::choose(g, ty.element);
    let (kind, start) = (Combiner::kind(g, &[combiner]), combiner.operand(g, ty));
    let (indices, extents) = (g.indices(space), g.spell_all(space));
    let head = head(g, &indices, extents, [false; 2]);
    let body = g.body(space, &[], |g| {
        g.bind_indices(&indices, space);
        let term = |g: &mut Generator| term(g, ty.element, rank, space.len());
        let term = if g.chance(35) { within_polyhedron(g, ty, term) } else { term(g) };
        let term = if ty.element.is_float() {
            let integer = convert(g, &term, Element::I32);
            enter(g, &integer, ty.element, 4)
        } else {
            term
        };
        format!("arr.yield {}", term.typed())
    });
    let pair = [(); 2].map(|()| g.fresh(ty));
    let combine = combining(g, space, &[combiner], &pair);
    g.op(
        ty,
        format!(
            "arr.fold {kind} {head} from ({}) {body} combine ({}) {combine}",
            start.typed(),
            parameters(&pair)
        ),
    )
}

/// A function of two elements. Each is read at the fold's `depth` indices, and at some of the `rank` around them.
fn term(g: &mut Generator, element: Element, rank: usize, depth: usize) -> Value {
    let loops = g.loops();
    let (outer, inner) = loops[loops.len() - rank - depth..].split_at(rank);
    let cut = g.below(rank).max(1);
    let is_wide = matches!(element, Element::I32 | Element::I64);
    let stored = if is_wide { g.choose(&[element, Element::I8, Element::I16]) } else { element };
    let [lhs, rhs] = [&outer[..cut], &outer[cut..]].map(|own| {
        let axes = [own, inner].concat();
        let (at, shape): (Vec<_>, Vec<_>) =
            g.order(axes.len()).into_iter().map(|axis| axes[axis].clone()).unzip();
        let source = g.value(Type::array(stored, &shape));
        let read = g.op(&stored.into(), format!("arr.extract {source}[{}] : {}", list(at), source.ty));
        convert(g, &read, element)
    });
    if element.is_float() || g.chance(50) { blend(g, &lhs, &rhs) } else { g.arith("muli", &lhs, &rhs) }
}

/// Slides a long window along the last axis, as a filter does.
pub fn window(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (space, element, taps) =
        (ty.extents(), Type::from(ty.element), [Extent::fixed(g.choose(&[28, 32, 37]))]);
    let last = ty.rank().checked_sub(1).filter(|_| g.affords(&[space, &taps].concat()))?;
    let (combiner, padded) = (Combiner::choose(g, ty.element), g.plus(space[last], taps[0].sizes[0] - 1));
    let (source, start) = (combiner.operand(g, &ty.with_extent(last, padded)), combiner.operand(g, &element));
    let (mut at, tap, extents) = (g.indices(space), g.indices(&taps), g.spell_all(space));
    let (outer_head, kind) = (head(g, &at, extents, [true, false]), Combiner::kind(g, &[combiner]));
    let body = g.body(space, &[], |g| {
        let terms = g.body(&taps, &[], |g| {
            at[last] = g.arith("addi", &at[last], &tap[0]);
            format!(
                "arr.yield {}",
                g.op(&element, format!("arr.extract {source}[{}] : {}", list(&at), source.ty)).typed()
            )
        });
        let pair = [(); 2].map(|()| g.fresh(&element));
        let combine = combining(g, &taps, &[combiner], &pair);
        let head = format!("arr.fold {kind} ({} < {}) from ({})", tap[0], taps[0].sizes[0], start.typed());
        format!(
            "arr.yield {}",
            g.op(&element, format!("{head} {terms} combine ({}) {combine}", parameters(&pair))).typed()
        )
    });
    Some(g.op(ty, format!("arr.generate {outer_head} -> {ty} {body}")))
}
