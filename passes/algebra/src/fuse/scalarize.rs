//! Scalar replacement: a tiny array becomes its elements, which then live in registers and share their work.

use arr_analysis::{Summary, uncast};
use arr_dialect::shape::{pick, positions, weave};
use arr_dialect::{Array, Extent, Extract, Fold, Generate, Nest, Scheduled};
use arr_ir::{Builder, Op, Opcode, Type, Value};
use arr_machine::costs::{LARGEST_JAMMED, MOST_OPS, MOST_UNROLLED};

use crate::expand::replace;

/// The elements of a scalar or of a static array, in row-major order.
pub fn elements(b: Builder, value: Value) -> Vec<Value> {
    if !value.ty().is_tensor() {
        return vec![value];
    }
    let shape: Vec<_> = value.ty().shape().into_iter().flatten().collect();
    positions(b, &shape).iter().map(|at| Extract::build(b, uncast(value), at, true)).collect()
}

/// Whether an array of type `ty` has few enough elements, and no axis that could fill vector lanes.
pub fn is_tiny_type(ty: Type) -> bool {
    let [longest, most] = LARGEST_JAMMED;
    ty.static_size().is_some_and(|size| (1.0..=most).contains(&(size as f64)))
        && ty.shape().into_iter().flatten().all(|extent| extent as f64 <= longest)
}

fn static_extents(nest: Nest, depth: usize) -> Option<Vec<i64>> {
    nest.extents()[depth..].iter().map(|extent| extent.folded().as_static()).collect()
}

fn points(extents: &[i64]) -> f64 {
    extents.iter().map(|&extent| extent as f64).product()
}

/// Whether there is room for a copy of the body of `nest` at each of its `extents`.
fn copies_fit(nest: Op, extents: &[i64]) -> bool {
    points(extents) <= 1.0 || points(extents) * nest.descendants().len() as f64 <= MOST_OPS
}

/// Whether `nest` has so few points that a schedule may leave no loop of it.
pub fn is_short(nest: Nest) -> bool {
    static_extents(nest, 0).is_some_and(|extents| points(&extents) <= MOST_UNROLLED)
}

/// Whether what `generate` makes at each of its first `depth` indices can become scalars.
pub fn is_tiny(generate: Generate, depth: usize) -> bool {
    let Some(extents) = static_extents(generate.nest(), depth) else { return false };
    let shape: Vec<_> = extents.iter().copied().map(Some).collect();
    let fits = |cell: &Value| {
        let whole = Type::tensor(&[shape.clone(), cell.ty().shape()].concat(), cell.ty().element_type());
        is_tiny_type(Type::tensor(&shape, cell.ty().element_type()))
            && whole.static_size().is_some_and(|size| size as f64 <= LARGEST_JAMMED[1])
    };
    generate.body().yielded().iter().all(fits)
        && copies_fit(*generate, &extents)
        && !generate.states_schedule()
}

/// Whether `fold` picks among the elements of a tiny array that the program makes, which could not then be scalars.
fn indexes_scalars(fold: Fold) -> bool {
    let (summary, rank) = (Summary::of(*fold), fold.extents().len());
    summary.accesses().iter().any(|access| {
        let array = uncast(access.array);
        let is_given = array.constant().is_some() || array.binder().is_some_and(|op| op.is(Opcode::Func));
        is_tiny_type(array.ty()) && !is_given && summary.op_varies(access.op).meets((0..rank).collect())
    })
}

/// Unrolls a fold that has at most one term or that would keep a tiny array in memory, and says whether it did.
pub fn fold(fold: Fold) -> bool {
    let Some(extents) = static_extents(fold.nest(), 0).filter(|_| !fold.states_schedule()) else {
        return false;
    };
    let count = points(&extents);
    if count > 1.0 && !(is_short(fold.nest()) && copies_fit(*fold, &extents) && indexes_scalars(fold)) {
        return false;
    }
    let b = Builder::before(*fold);
    let step = |sums: Vec<Value>, at: &Vec<Value>| fold.combine(b, &sums, &b.inline(fold.body(), at));
    let all = if count == 0.0 { Vec::new() } else { positions(b, &extents) };
    fold.replace_with(&all.iter().fold(fold.inits(), step));
    true
}

/// Replaces a fold that has axes of one point by one without them.
pub fn without_unit_axes(fold: Fold) -> Fold {
    let is_long: Vec<_> = fold.extents().into_iter().map(|extent| extent != Extent::Static(1)).collect();
    if !is_long.contains(&false) || fold.states_schedule() {
        return fold;
    }
    let b = Builder::before(*fold);
    let terms = |b: Builder, at: &[Value]| {
        b.take_body(fold.body(), &weave(&is_long, at, &vec![b.index(0); is_long.len()]))
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    let lean =
        Fold::build(b, fold.kind(), &pick(&fold.extents(), &is_long, true), &fold.inits(), terms, combine);
    fold.replace_with(&lean.results());
    lean
}

/// Replaces a tiny array by plain code that makes its elements, and says whether it did.
pub fn array(generate: Generate) -> bool {
    let Some(extents) = static_extents(generate.nest(), 0).filter(|_| is_tiny(generate, 0)) else {
        return false;
    };
    let b = Builder::before(*generate);
    let copies: Vec<_> = positions(b, &extents).iter().map(|at| b.inline(generate.body(), at)).collect();
    let array = |(result, cell): (usize, Value)| {
        let shape: Vec<_> = extents.iter().map(|&extent| Some(extent)).chain(cell.ty().shape()).collect();
        let all: Vec<_> = copies.iter().flat_map(|copy| elements(b, copy[result])).collect();
        Array::build(b, Type::tensor(&shape, cell.ty().element_type()), &all)
    };
    replace(*generate, &generate.body().yielded().into_iter().enumerate().map(array).collect::<Vec<_>>());
    true
}
