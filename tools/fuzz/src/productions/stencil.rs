//! Nests that read an array near their own index, alone, in chains and in time loops.

use arr_array::Element;

use super::arithmetic::blend;
use super::control::guarded;
use super::leaf::constant;
use super::read::{is_within, wrapped};
use crate::generator::{Extent, Generator, Type, Value, list};

/// What a read past an edge gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Nearest,
    Constant,
    Periodic,
    /// There is no such read: an update leaves the edges as they were.
    Kept,
}

/// The farthest that a read is from its index.
const REACH: i64 = 2;

pub fn stencil(g: &mut Generator, ty: &Type) -> Option<Value> {
    if !(1..=4).contains(&ty.rank()) {
        return None;
    }
    let (start, stages, steps) = (g.value(ty.clone()), g.choose(&[1, 1, 2]), g.choose(&[2, 3, 5, 9]));
    let chain =
        |g: &mut Generator, first: &Value| (0..stages).fold(first.clone(), |array, _| stage(g, &array));
    let time = [Extent { dynamic: g.chance(50), ..Extent::fixed(steps) }];
    if g.chance(30) || !g.affords(&[ty.extents(), &[Extent::fixed(2)]].concat()) {
        return Some(chain(g, &start));
    }
    let (zero, one, count) = (g.index(0), g.index(1), g.size(time[0]));
    let (state, tick) = (g.fresh(ty), g.indices(&time));
    let body = g.region(&time, &[], |g| format!("scf.yield {}", chain(g, &state).typed()));
    let head = format!("scf.for {} = {zero} to {count} step {one}", tick[0]);
    Some(g.op(ty, format!("{head} iter_args({state} = {start}) -> {ty} {body}")))
}

fn stage(g: &mut Generator, source: &Value) -> Value {
    let (ty, space) = (&source.ty, source.ty.extents());
    let edge = g.choose(&[Edge::Nearest, Edge::Constant, Edge::Periodic, Edge::Kept]);
    let (moves, indices): (Vec<_>, _) = (space.iter().map(|_| g.chance(75)).collect(), g.indices(space));
    let mut bounds = Vec::new();
    for ((index, &extent), &moves) in indices.iter().zip(space).zip(&moves) {
        let (size, margins) = (g.size(extent), g.index(2 * REACH));
        let bound =
            if edge == Edge::Kept && moves { g.arith("subi", &size, &margins).name } else { g.spell(extent) };
        bounds.push(format!("{index} < {bound}"));
    }
    let body = g.body(space, &[], |g| {
        let centre = |(index, &moves): (&Value, &bool)| {
            shifted(g, index, REACH * i64::from(edge == Edge::Kept && moves))
        };
        let centre: Vec<_> = indices.iter().zip(&moves).map(centre).collect();
        let mut value = neighbour(g, source, &centre, &moves, edge);
        for _ in 0..g.choose(&[1, 1, 2, 3]) {
            let next = neighbour(g, source, &centre, &moves, edge);
            value = blend(g, &value, &next);
        }
        match edge {
            Edge::Kept => format!("arr.assign {value} at [{}] : {}", list(centre), ty.element),
            _ => format!("arr.yield {}", value.typed()),
        }
    });
    match edge {
        Edge::Kept => g.op(ty, format!("arr.update {source} ({}) : {ty} {body}", list(bounds))),
        _ => g.op(ty, format!("arr.generate ({}) -> {ty} {body}", list(bounds))),
    }
}

fn shifted(g: &mut Generator, index: &Value, by: i64) -> Value {
    if by == 0 {
        return index.clone();
    }
    let by = g.index(by);
    g.arith("addi", index, &by)
}

/// The element of `source` a few steps from `centre`, along the axes on which it `moves`.
fn neighbour(g: &mut Generator, source: &Value, centre: &[Value], moves: &[bool], edge: Edge) -> Value {
    let (mut position, mut inside) = (Vec::new(), None::<Value>);
    for ((index, &extent), &moves) in centre.iter().zip(source.ty.extents()).zip(moves) {
        let by = if moves { g.choose(&[-REACH, -1, -1, 0, 0, 0, 1, 1, REACH]) } else { 0 };
        let near = shifted(g, index, by);
        position.push(match edge {
            Edge::Nearest if by < 0 => {
                let zero = g.index(0);
                g.arith("maxsi", &near, &zero)
            }
            Edge::Nearest if by > 0 => {
                let size = g.size(extent);
                let last = shifted(g, &size, -1);
                g.arith("minsi", &near, &last)
            }
            Edge::Periodic if by != 0 => {
                let size = g.size(extent);
                let ahead = g.arith("addi", &near, &size);
                wrapped(g, &ahead, extent)
            }
            Edge::Constant if by != 0 => {
                let within = is_within(g, &near, extent);
                inside = Some(inside.map_or(within.clone(), |earlier| g.arith("andi", &earlier, &within)));
                near
            }
            _ => near,
        });
    }
    let element: Element = source.ty.element;
    let read = |g: &mut Generator| {
        g.op(&element.into(), format!("arr.extract {source}[{}] : {}", list(&position), source.ty))
    };
    match inside {
        Some(inside) => guarded(g, &inside, read, |g| constant(g, &element.into())),
        None => read(g),
    }
}
