//! Expands downgrades, and the ops that edit polyhedra.

use arr_analysis::same_extent;
use arr_dialect::facts::Typed;
use arr_dialect::{Check, Downgrade, Extent, Fold, Generate, Kind, Polyhedron, Replace, Update, fault};
use arr_ir::scf::If;
use arr_ir::{Builder, Opcode, Predicate, Value};
use arr_symmetry::{Axis, MOST_HYPERPLANES, MOST_PARTS};
use arr_transform::check_index;

use super::operand::{check_bounded, element, extents, smallest};

/// Makes the array anew from its first elements, as its type says it can be, and checks that it is the same.
/// A downgrade that binds the access types of an array with no symmetry stays.
pub fn downgrade(b: Builder, op: Downgrade) -> Option<Vec<Value>> {
    let (source, facts) = (op.operand(0), op.result(0).ty().facts());
    let stated = facts.symmetry();
    if stated.is_general() && facts.states_access() {
        return None;
    }
    if source.ty().symmetry().is_subtype_of(stated) {
        return Some(vec![source]);
    }
    let (space, one) = (extents(b, source), b.index(1));
    let rebuilt = Generate::build(b, &space, |b, at| {
        // A step is sampled at index 1, which an axis may lack.
        let inside = |(axis, &index)| match stated.axis(axis) {
            Axis::Affine => b.minsi(index, b.subi(space[axis].value(b), one)),
            _ => index,
        };
        vec![element(b, source, &at.iter().enumerate().map(inside).collect::<Vec<_>>())]
    });
    // An unbounded axis is replicated, so its first index stands for all.
    let finite = |extent: &Extent| {
        let extent = extent.value(b);
        b.select(b.cmpi(Predicate::Eq, extent, Extent::UNBOUNDED.value(b)), one, extent).into()
    };
    let agrees = |b: Builder, at: &[Value]| {
        let [actual, expected] = [source, rebuilt.result(0)].map(|array| bits(b, element(b, array, at)));
        let bounds = stated
            .range()
            .into_iter()
            .flat_map(|range| [(Predicate::Sge, range.least), (Predicate::Sle, range.most)]);
        let within = bounds.map(|(predicate, bound)| b.cmpi(predicate, actual, b.int(actual.ty(), bound)));
        vec![within.fold(b.cmpi(Predicate::Eq, actual, expected), |all, holds| b.andi(all, holds))]
    };
    let all = connect(b, Opcode::AndI, &space.iter().map(finite).collect::<Vec<_>>(), agrees);
    Check::build(b, all, fault::ASYMMETRIC, &[]);
    Some(rebuilt.results())
}

fn bits(b: Builder, scalar: Value) -> Value {
    scalar.ty().float().map_or(scalar, |float| b.convert(Opcode::Bitcast, scalar, b.ty(float.integer())))
}

/// The `arith.andi` or the `arith.ori` of what `body` gives over `space`.
fn connect(
    b: Builder,
    opcode: Opcode,
    space: &[Extent],
    body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
) -> Value {
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| vec![b.binary(opcode, sums[0], terms[0])];
    Fold::build(b, Kind::Commutative, space, &[b.bool(opcode == Opcode::AndI)], body, combine).result(0)
}

pub fn replace(b: Builder, op: Replace) -> Vec<Value> {
    let (position, mut space) = (op.position(), extents(b, op.source()));
    let depth = position.len();
    position.iter().zip(&space).for_each(|(&index, &extent)| check_index(b, index, extent));
    let keeps_shape = !op.value().ty().is_tensor()
        || space[depth..].iter().zip(extents(b, op.value())).all(|(&this, that)| same_extent(this, that));
    let is_stored = [op.source(), op.result(0)].iter().all(|array| array.ty().symmetry().is_general());
    if keeps_shape && is_stored && op.source().ty().is_tensor() && !space.contains(&Extent::UNBOUNDED) {
        let assign = |b: Builder, at: &[Value]| (element(b, op.value(), at), [&position, at].concat());
        return Update::build(b, op.source(), &space[depth..], assign).results();
    }
    if op.value().ty().is_tensor() {
        space = [&space[..depth], &smallest(b, &space[depth..], &extents(b, op.value()))].concat();
    }
    let generate = Generate::build(b, &space, |b, at| {
        let matches = at.iter().zip(&position).map(|(&index, &wanted)| b.cmpi(Predicate::Eq, index, wanted));
        let here = matches.fold(b.bool(true), |all, matches| b.andi(matches, all));
        If::build(
            b,
            here,
            |b| vec![element(b, op.value(), &at[depth..])],
            |b| vec![element(b, op.source(), at)],
        )
        .results()
    });
    generate.results()
}

/// A table that is small enough to give a polyhedron is unrolled, so that its hyperplanes show.
pub fn polyhedron(b: Builder, op: Polyhedron) -> Vec<Value> {
    let (table, whole) = (op.operand(0), extents(b, op.operand(0)));
    check_bounded(b, &whole[..2]);
    let over = |b: Builder, name, extent, most: usize, term: &dyn Fn(Builder, Value) -> Value| match extent {
        Extent::Static(count) if (1..=most as i64).contains(&count) => {
            (1..count).fold(term(b, b.index(0)), |all, index| b.binary(name, all, term(b, b.index(index))))
        }
        _ => connect(b, name, &[extent], |b, at| vec![term(b, at[0])]),
    };
    let generate = Generate::build(b, &whole[2..], |b, at| {
        let part = |b: Builder, part: Value| {
            let side = |b: Builder, hyperplane| element(b, table, &[&[part, hyperplane], at].concat());
            over(b, Opcode::AndI, whole[1], MOST_HYPERPLANES, &side)
        };
        vec![over(b, Opcode::OrI, whole[0], MOST_PARTS, &part)]
    });
    generate.results()
}
