//! The scalar ops of `index`, `affine`, `cf` and `ub` that come with `linalg` programs, and the rarer `scf` ops.

use arr_array::Element;

use super::arithmetic::{convert, function_of};
use super::combiner::Combiner;
use super::control::labelled;
use super::read::wrapped;
use crate::generator::{Extent, Generator, Type, Value, list};

const ON_INDICES: [&str; 10] = ["add", "sub", "mul", "and", "or", "xor", "maxs", "maxu", "mins", "minu"];
/// These take a small positive constant.
const BY_CONSTANTS: [&str; 10] =
    ["divs", "divu", "ceildivs", "ceildivu", "floordivs", "rems", "remu", "shl", "shrs", "shru"];

pub fn index_op(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (x, flag) = (g.value(Element::Index), Type::from(Element::I1));
    let value = match g.below(8) {
        0..3 => {
            let (op, y) = (g.choose(&ON_INDICES), index_operand(g));
            g.op(&x.ty, format!("index.{op} {x}, {y}"))
        }
        3..6 => {
            let (op, amount) = (g.choose(&BY_CONSTANTS), g.choose(&[1, 2, 3, 7]));
            let y = g.op(&x.ty, format!("index.constant {amount}"));
            g.op(&x.ty, format!("index.{op} {x}, {y}"))
        }
        6 => {
            let predicate = g.choose(&["eq", "ne", "slt", "sle", "sgt", "sge", "ult", "ule", "ugt", "uge"]);
            let (y, inverts) = (index_operand(g), g.chance(50));
            let outcome = g.op(&flag, format!("index.cmp {predicate}({x}, {y})"));
            let inverts = g.op(&flag, format!("index.bool.constant {inverts}"));
            g.arith("xori", &outcome, &inverts)
        }
        _ => {
            let [there, back] = [(); 2].map(|()| g.choose(&["casts", "castu"]));
            let narrow = g.op(&Element::I16.into(), format!("index.{there} {x} : index to i16"));
            g.op(&x.ty, format!("index.{back} {narrow} : i16 to index"))
        }
    };
    Some(convert(g, &value, ty.element))
}

fn index_operand(g: &mut Generator) -> Value {
    if g.chance(10) {
        g.op(&Element::Index.into(), "index.sizeof".to_owned())
    } else {
        g.value(Element::Index)
    }
}

pub fn affine_op(g: &mut Generator, ty: &Type) -> Option<Value> {
    // Upstream takes affine arithmetic not to overflow.
    let [x, y] = [(); 2].map(|()| {
        let (any, limit) = (g.value(Element::Index), g.index(1000));
        g.arith("remsi", &any, &limit)
    });
    let forms = ["d0 + d1 * 2", "d0 floordiv 3 - d1", "d1 ceildiv 4 + 1", "(d0 - d1) mod 5", "7 - d0"];
    let (op, count) = g.choose(&[("apply", 1), ("min", 2), ("max", 3)]);
    let results = list((0..count).map(|_| g.choose(&forms)));
    let value = g.op(&x.ty, format!("affine.{op} affine_map<(d0, d1) -> ({results})>({x}, {y})"));
    Some(convert(g, &value, ty.element))
}

/// An assertion that holds unless the program may fault.
pub fn assertion(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (value, limit) = (g.value(Element::Index), g.index(if g.style.faults { 7 } else { 9 }));
    let digit = wrapped(g, &value, Extent::fixed(9));
    let holds = g.compare("slt", &digit, &limit);
    g.line(format!("cf.assert {holds}, \"a digit is too large\""));
    Some(function_of(g, ty, &[digit]))
}

pub fn poison(g: &mut Generator, ty: &Type) -> Option<Value> {
    ty.static_size().map(|_| g.op(ty, format!("ub.poison : {ty}")))
}

pub fn inline_region(g: &mut Generator, ty: &Type) -> Option<Value> {
    let body = g.region(&[], &[], |g| format!("scf.yield {}", g.value(ty.clone()).typed()));
    Some(g.op(ty, format!("scf.execute_region -> {ty} {body}")))
}

/// Replaces some of the slices along one axis.
pub fn forall(g: &mut Generator, ty: &Type) -> Option<Value> {
    let axis = (ty.rank() > 0).then(|| g.below(ty.rank()))?;
    let (space, slice) = ([ty.extents()[axis]], ty.with_extent(axis, Extent::fixed(1)));
    let (start, shared, index) = (g.value(ty.clone()), g.fresh(ty), g.indices(&space));
    let (bound, step) = (g.spell(space[0]), g.choose(&[1, 1, 2]));
    let body = g.region(&space, &[], |g| {
        g.bind_indices(&index, &space);
        let (part, sizes) = (g.value(slice.clone()), list(g.spell_all(slice.extents())));
        let offsets = list((0..ty.rank()).map(|other| if other == axis { &index[0].name } else { "0" }));
        let window = format!("[{offsets}] [{sizes}] [{}]", list(vec![1; ty.rank()]));
        let insertion =
            format!("tensor.parallel_insert_slice {part} into {shared}{window} : {slice} into {ty}");
        format!("scf.forall.in_parallel {{\n  {insertion}\n}}")
    });
    let head = format!("scf.forall ({}) = (0) to ({bound}) step ({step})", index[0]);
    Some(g.op(ty, format!("{head} shared_outs({shared} = {start}) -> {ty} {body}")))
}

pub fn parallel_reduction(g: &mut Generator, ty: &Type) -> Option<Value> {
    let combiner = Combiner::choose(g, ty.element);
    if matches!(combiner, Combiner::Latest | Combiner::Arbitrary) {
        return None;
    }
    let (space, start) = ([g.extent(&[])], combiner.operand(g, ty));
    let [lower, step] =
        [[0, 0, 1], [1, 1, 3]].map(|choices| g.choose(&choices)).map(|number| g.index(number));
    let (upper, index, pair) = (g.size(space[0]), g.indices(&space), [(); 2].map(|()| g.fresh(ty)));
    let body = g.body(&space, &[], |g| {
        g.bind_indices(&index, &space);
        let term = combiner.operand(g, ty);
        let combine = g.region(&[], &pair, |g| {
            format!("scf.reduce.return {}", combiner.apply(g, &pair[0], &pair[1]).typed())
        });
        format!("scf.reduce({}) {}", term.typed(), labelled(&combine, &pair))
    });
    let head = format!("scf.parallel ({}) = ({lower}) to ({upper}) step ({step})", index[0]);
    Some(g.op(ty, format!("{head} init ({start}) -> {ty} {body}")))
}
