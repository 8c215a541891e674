//! `--arr-expand` turns each skeleton into a nest of its own, and makes its run-time checks explicit, so that
//! they stay when the nest is fused away.
//!
//! A symmetric array becomes a nest over its coefficients ([`symmetry::apply`](crate::symmetry::apply)). That is part of
//! this pass because a nest cannot state all the facts that its skeleton had.

mod operand;
mod select;
mod sequence;
mod sort;
mod symmetry;

use arr_analysis::CallGraph;
use arr_dialect::facts::{Typed, has_facts};
use arr_dialect::shape::{pick, weave};
use arr_dialect::{
    Accumulate, Affine, Cast, Compress, Concatenate, Downgrade, Extent, Fold, Generate, Map, Orient,
    Polyhedron, Project, Reduce, Replace, Scan, Select, Sort, Sweep, is_coercion, is_skeleton,
};
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Opcode, Predicate, Value};
use arr_transform::{check_casts, check_extent, check_index};

use self::operand::{check_bounded, juxtaposed, smallest};
pub use self::operand::{element, elements, extents};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-expand",
    summary: "Turn each skeleton into a nest, and each symmetric array into its coefficients",
    options: &[],
    run: |pass| {
        arr_dialect::data_types::expect_legal(pass.module)?;
        crate::symmetry::check_claims(pass.module)?;
        let calls = CallGraph::of(pass.module);
        crate::stated::keep_legal(pass.module, || {
            calls.ours().into_iter().for_each(|func| expand(*func));
            crate::symmetry::apply(pass.module)?;
            for func in calls.ours() {
                arr_transform::simplify(*func, &calls);
                crate::fuse::recompute_unbounded(func, &calls);
            }
            Ok(())
        })
    },
};

/// Expands every skeleton within `root`. Each nest keeps its skeleton's facts.
fn expand(root: Op) {
    check_casts(root);
    for generate in root.find_all(Generate::of) {
        check_generate(generate);
    }
    root.find_all(Sweep::of).into_iter().for_each(|it| check_natural(Builder::before(*it), &it.extents()));
    // Bodies are moved, not copied, so the handles to the skeletons within them stay good.
    let is_expanded = |op: &Op| is_skeleton(*op) || is_coercion(*op) || op.is(Opcode::Select);
    let mut ops = root.find_all(|op| Some(op).filter(is_expanded));
    // A comparator is copied, so what it holds is expanded first.
    ops.sort_by_key(|op| std::cmp::Reverse(op.ancestors().filter(|it| it.is(Opcode::Sort)).count()));
    for op in ops {
        let b = Builder::before(op);
        let results = match op.opcode() {
            Opcode::Map => Map::of(op).map(|op| map(b, op)),
            Opcode::Juxtapose => Some(juxtapose(b, &op.operands())),
            Opcode::Reduce => Reduce::of(op).map(|op| reduce(b, op)),
            Opcode::ArrSelect => Select::of(op).map(|op| select::expand(b, op)),
            Opcode::Concatenate => Concatenate::of(op).map(|op| concatenate(b, op)),
            Opcode::Orient => Orient::of(op).map(|op| orient(b, op)),
            Opcode::Project => Project::of(op).map(|op| project(b, op)),
            Opcode::Affine => Affine::of(op).map(|op| affine(b, op)),
            Opcode::Scan => Scan::of(op).map(|op| sequence::scan(b, op)),
            Opcode::Accumulate => Accumulate::of(op).map(|op| sequence::accumulate(b, op)),
            Opcode::Compress => Compress::of(op).map(|op| sequence::compress(b, op)),
            Opcode::Sort => Sort::of(op).map(|op| sort::expand(b, op)),
            Opcode::Upgrade => Some(op.operands()),
            Opcode::Downgrade => Downgrade::of(op).and_then(|op| symmetry::downgrade(b, op)),
            Opcode::Replace => Replace::of(op).map(|op| symmetry::replace(b, op)),
            Opcode::Polyhedron => Polyhedron::of(op).map(|op| symmetry::polyhedron(b, op)),
            Opcode::Select if op.result(0).ty().is_tensor() && !op.operand(0).ty().is_shaped() => {
                Some(If::build(b, op.operand(0), |_| vec![op.operand(1)], |_| vec![op.operand(2)]).results())
            }
            _ => None,
        };
        if let Some(results) = results {
            for (new, old) in results.iter().zip(op.result_types()) {
                if has_facts(old) && !op.operands().contains(new) {
                    new.set_type(new.ty().with_facts(&old.facts()));
                }
            }
            replace(op, &results);
        }
    }
}

/// Replaces `op` by values that have the same extents, though their types may say more or less.
pub fn replace(op: Op, values: &[Value]) {
    op.replace_with(&Cast::all(Builder::before(op), values, &op.result_types()));
}

fn check_natural(b: Builder, extents: &[Extent]) {
    for extent in Extent::dynamic(extents) {
        arr_transform::check_natural(b, extent);
    }
}

fn check_generate(op: Generate) {
    check_natural(Builder::before(*op), &[op.extents(), op.cells().concat()].concat());
    let b = Builder::before(op.body().terminator()).located(op.location());
    for (cell, expected) in op.body().yielded().into_iter().zip(op.cells()) {
        for (expected, actual) in expected.into_iter().zip(extents(b, cell)) {
            check_extent(b, expected, actual);
        }
    }
}

fn map(b: Builder, op: Map) -> Vec<Value> {
    let (inputs, mask) = (op.operands(), op.mask());
    let space = pick(&juxtaposed(b, &inputs), &mask, false);
    let generate = Generate::build(b, &space, |b, outer| {
        let argument = |(&input, parameter): (&Value, Value)| {
            if !parameter.ty().is_tensor() {
                return element(b, input, outer);
            }
            let inner = pick(&extents(b, input), &mask, true);
            let subarray =
                Generate::build(b, &inner, |b, inner| vec![element(b, input, &weave(&mask, inner, outer))]);
            Cast::build(b, subarray.result(0), parameter.ty())
        };
        let arguments: Vec<_> = inputs.iter().zip(op.body().args()).map(argument).collect();
        b.take_body(op.body(), &arguments)
    });
    generate.results()
}

fn juxtapose(b: Builder, inputs: &[Value]) -> Vec<Value> {
    let space = juxtaposed(b, inputs);
    inputs
        .iter()
        .map(|&input| Generate::build(b, &space, |b, at| vec![element(b, input, at)]).result(0))
        .collect()
}

fn reduce(b: Builder, op: Reduce) -> Vec<Value> {
    let (inputs, inits, mask) = (op.inputs(), op.inits(), op.mask());
    let whole = juxtaposed(b, &inputs);
    let arrays = inits.iter().filter(|init| init.ty().is_tensor());
    let kept = arrays.fold(pick(&whole, &mask, false), |kept, &init| smallest(b, &kept, &extents(b, init)));
    let reduced = pick(&whole, &mask, true);
    check_bounded(b, &reduced);
    let generate = Generate::build(b, &kept, |b, outer| {
        let terms = |b: Builder, inner: &[Value]| elements(b, &inputs, &weave(&mask, inner, outer));
        let combine =
            |b: Builder, sums: &[Value], terms: &[Value]| b.take_body(op.body(), &[sums, terms].concat());
        Fold::build(b, op.kind(), &reduced, &elements(b, &inits, outer), terms, combine).results()
    });
    generate.results()
}

fn concatenate(b: Builder, op: Concatenate) -> Vec<Value> {
    let (inputs, axis) = (op.operands(), op.axis());
    let mut space = juxtaposed(b, &inputs);
    let mut starts = vec![b.index(0)];
    for &input in &inputs {
        let length = extents(b, input)[axis];
        check_bounded(b, &[length]);
        starts.push(b.addi(starts[starts.len() - 1], length.value(b)));
    }
    space[axis] = starts[inputs.len()].into();
    Generate::build(b, &space, |b, at| joined_element(b, &inputs, &starts, axis, at)).results()
}

/// Finds the input that holds index `at` by bisection.
fn joined_element(b: Builder, inputs: &[Value], starts: &[Value], axis: usize, at: &[Value]) -> Vec<Value> {
    if let [input] = inputs {
        let mut at = at.to_vec();
        at[axis] = b.subi(at[axis], starts[0]);
        return vec![element(b, *input, &at)];
    }
    let half = inputs.len() / 2;
    let early = |b| joined_element(b, &inputs[..half], starts, axis, at);
    let late = |b| joined_element(b, &inputs[half..], &starts[half..], axis, at);
    If::build(b, b.cmpi(Predicate::Slt, at[axis], starts[half]), early, late).results()
}

fn orient(b: Builder, op: Orient) -> Vec<Value> {
    check_natural(b, &op.extents());
    let (source, mask) = (op.source(), op.mask());
    let space = weave(&mask, &extents(b, source), &op.extents());
    Generate::build(b, &space, |b, at| vec![element(b, source, &pick(at, &mask, true))]).results()
}

fn project(b: Builder, op: Project) -> Vec<Value> {
    let (source, mask, zero) = (op.source(), op.mask(), b.index(0));
    let whole = extents(b, source);
    for dropped in pick(&whole, &mask, false) {
        check_index(b, zero, dropped);
    }
    let read =
        |b: Builder, at: &[Value]| vec![element(b, source, &weave(&mask, at, &vec![zero; mask.len()]))];
    Generate::build(b, &pick(&whole, &mask, true), read).results()
}

fn affine(b: Builder, op: Affine) -> Vec<Value> {
    check_natural(b, &op.extents());
    let (offset, steps, mask) = (op.offset(), op.steps(), op.mask());
    let integer = offset.ty().element().expect("the verifier allows only integers");
    let space = weave(&mask, &op.extents(), &juxtaposed(b, &[&[offset], &steps[..]].concat()));
    let generate = Generate::build(b, &space, |b, at| {
        let other = pick(at, &mask, false);
        let terms = elements(b, &steps, &other).into_iter().zip(pick(at, &mask, true));
        vec![terms.fold(element(b, offset, &other), |sum, (step, index)| {
            b.addi(sum, b.muli(b.resize(index, integer), step))
        })]
    });
    generate.results()
}
