//! `--arr-carry-sections` makes a loop that only narrows an array carry the bounds of the section, and not a copy of it.
//!
//! ```mlir
//! scf.while (%a = %whole) { ... scf.yield arr.generate (%i < %n) { %a[%h + %i] } }        // becomes
//! scf.while (%bounds = [0, dim %whole]) { ... scf.yield [%bounds[0] + %h, %n] }
//! ```
//!
//! What read the carried array then reads a view of the whole, which `--arr-fuse-nests` moves into it.

use std::collections::HashMap;

use arr_analysis::{Linear, effects, flow};
use arr_dialect::facts::has_facts;
use arr_dialect::{Array, Cast, Check, Dim, Extent, Extract, Generate, Scheduled, Stage, fault};
use arr_ir::pass::Pass;
use arr_ir::{Builder, Element, Opcode, Predicate, Type, Use, Value};
use itertools::Itertools;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-carry-sections",
    summary: "Carry the bounds of a section round a loop, in place of its elements",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Fuse), |func, _, settings| {
            for repeat in func.find_all(|op| matches!(op.opcode(), Opcode::For | Opcode::While).then_some(op))
            {
                for position in 0..repeat.operands().len() {
                    if let Some(circuit) = circuit(Use { user: repeat, position }) {
                        settings.remark(repeat, "the loop carries the bounds of a section");
                        carry_bounds(Use { user: repeat, position }, &circuit);
                    }
                }
            }
        })
    },
};

/// A nest that only reads consecutive elements of an array.
struct Section {
    nest: Generate,
    read: Extract,
    starts: Vec<Linear>,
}

impl Section {
    fn of(array: Value) -> Option<Self> {
        let nest =
            Generate::defining(array).filter(|nest| nest.results() == [array] && !nest.states_schedule())?;
        let (read, indices) = (Extract::defining(nest.body().yielded()[0])?, nest.nest().indices());
        let start = |(at, &index): (Value, &Value)| {
            let start = Some(Linear::of(at)).filter(|form| form.coefficient(index) == 1)?.without(index);
            start.terms().iter().all(|term| !term.0.is_defined_in(*nest)).then_some(start)
        };
        let starts = read.indices().into_iter().zip(&indices).map(start).collect::<Option<_>>()?;
        let is_all = nest.body().body_ops().into_iter().all(|op| op == *read || effects::is_speculatable(op));
        let fits = read.indices().len() == indices.len() && !read.source().is_defined_in(*nest);
        (is_all && fits).then_some(Self { nest, read, starts })
    }
}

/// The arrays that `entry` becomes as it goes round its loop, if each is a section of the one before.
fn circuit(entry: Use) -> Option<Vec<Value>> {
    entry.user.operand(entry.position).ty().is_tensor().then_some(())?;
    let source =
        |array| Cast::defining(array).map(Cast::source).or_else(|| Some(Section::of(array)?.read.source()));
    let members = flow::circuit(entry, source)?;
    let narrows = members.iter().any(|&it| Generate::defining(it).is_some());
    (narrows && !members.iter().any(|it| has_facts(it.ty()))).then_some(members)
}

fn carry_bounds(entry: Use, circuit: &[Value]) {
    let whole = entry.user.operand(entry.position);
    let (b, rank) = (Builder::before(entry.user), whole.ty().rank());
    // The starts, then the extents.
    let ty = Type::tensor(&[Some(2 * rank as i64)], b.ty(Element::Index));
    let unpack = |b: Builder, bounds| {
        (0..2 * rank as i64).map(|at| Extract::build(b, bounds, &[b.index(at)], true)).collect()
    };
    let edges: Vec<_> = circuit.iter().flat_map(|&it| flow::incoming(it)).flatten().unique().collect();
    let carried: Vec<_> = edges.iter().flat_map(|&edge| flow::targets(edge)).flatten().unique().collect();

    let extents = Dim::all(b, whole).into_iter().map(|extent| extent.value(b));
    let mut known =
        HashMap::from([(whole, vec![b.index(0); rank].into_iter().chain(extents).collect::<Vec<_>>())]);
    for array in carried {
        let (b, old, uses) = (Builder::after_value(array), array.ty(), array.uses());
        array.set_type(ty);
        let bounds: Vec<_> = unpack(b, array);
        let extent = |(fixed, &extent): (Option<i64>, &Value)| fixed.map_or(extent.into(), Extent::Static);
        let extents: Vec<_> = old.shape().into_iter().zip(&bounds[rank..]).map(extent).collect();
        let view = Generate::build(b, &extents, |b, at| {
            let at: Vec<_> = at.iter().zip(&bounds).map(|(&at, &start)| b.addi(start, at)).collect();
            vec![Extract::build(b, whole, &at, true)]
        });
        uses.into_iter().for_each(|used| used.user.set_operand(used.position, view.result(0)));
        known.insert(view.result(0), bounds);
    }
    for Use { user, position } in edges {
        let bounds = bounds_of(user.operand(position), &mut known);
        user.set_operand(position, Array::build(Builder::before(user), ty, &bounds));
    }
}

/// The starts and the extents of `array` within the whole. The checks that making it would have made stay.
fn bounds_of(array: Value, known: &mut HashMap<Value, Vec<Value>>) -> Vec<Value> {
    if let Some(bounds) = known.get(&array) {
        return bounds.clone();
    }
    if let Some(cast) = Cast::defining(array) {
        return bounds_of(cast.source(), known);
    }
    let Section { nest, read, starts } = Section::of(array).expect("the circuit has nothing else");
    let (outer, b) = (bounds_of(read.source(), known), Builder::before(*nest).located(read.location()));
    let extents: Vec<_> = nest.extents().into_iter().map(|extent| extent.value(b)).collect();
    let starts: Vec<_> = starts.iter().map(|start| start.build(b)).collect();
    let is_empty =
        extents.iter().fold(b.bool(false), |any, &it| b.ori(any, b.cmpi(Predicate::Sle, it, b.index(0))));
    for (axis, &limit) in outer[starts.len()..].iter().enumerate().filter(|_| !read.in_bounds()) {
        // The first index that is out of range, if any is.
        let is_within = b.cmpi(Predicate::Ult, starts[axis], limit);
        let fits = b.andi(is_within, b.cmpi(Predicate::Ule, extents[axis], b.subi(limit, starts[axis])));
        let values = [b.select(is_within, limit, starts[axis]), limit];
        Check::build(b, b.ori(is_empty, fits), fault::OUT_OF_RANGE, &values);
    }
    let bounds: Vec<_> =
        starts.iter().zip(&outer).map(|(&own, &outer)| b.addi(outer, own)).chain(extents).collect();
    known.insert(array, bounds.clone());
    bounds
}
