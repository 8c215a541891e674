//! Takes the coefficients of a symmetric array from the nest that makes it.

use arr_analysis::effects;
use arr_dialect::facts::Typed;
use arr_dialect::shape::pick;
use arr_dialect::{Extent, Generate, Schedule, Scheduled};
use arr_ir::scf::{For, If, types_of};
use arr_ir::{Block, Builder, Mapping, Op, Result, Value};
use arr_symmetry::{Axis, Symmetry};

use super::compact::Compact;
use super::sample::{coefficients, copy, dependent, slice};
use super::{hyperplanes, is_symmetric};

/// The compact form of each symmetric result of `generate`. Results with the same axes share a nest.
pub fn results(generate: Generate) -> Result<Vec<(Value, Compact)>> {
    let mut groups: Vec<Vec<Value>> = Vec::new();
    let axes = |value: Value| value.ty().symmetry().axes().to_vec();
    for result in generate.results().into_iter().filter(|&result| is_symmetric(result)) {
        match groups.iter_mut().find(|group| axes(group[0]) == axes(result)) {
            Some(group) => group.push(result),
            None => groups.push(vec![result]),
        }
    }
    // Tiles cannot cut an axis that a stage no longer has.
    if let Some(time) = generate.parent().filter(Op::is_overlapped) {
        time.set_schedule(&Schedule::default());
    }
    let compacts = groups.iter().map(|group| shrink(generate, group)).collect::<Result<Vec<_>>>()?;
    Ok(groups.concat().into_iter().zip(compacts.concat()).collect())
}

fn shrink(generate: Generate, results: &[Value]) -> Result<Vec<Compact>> {
    let (b, body, extents) = (Builder::before(*generate), generate.body(), generate.extents());
    let symmetries: Vec<Symmetry> = results.iter().map(|result| result.ty().symmetry()).collect();
    let general = symmetries[0].mask(Axis::General);
    let affine = pick(&body.args(), &symmetries[0].mask(Axis::Affine), true);
    let forms = |(result, symmetry): (&Value, &Symmetry)| {
        let element = body.yielded()[result.position()];
        let Some(parts) = symmetry.parts() else { return Ok(vec![element]) };
        let lost =
            || generate.error(format_args!("internal error: the body is not a polyhedron of <{symmetry}>"));
        hyperplanes::of(body, &affine, element, parts).ok_or_else(lost)
    };
    let forms = results.iter().zip(&symmetries).map(forms).collect::<Result<Vec<_>>>()?;

    let dropped = pick(&body.args(), &general, false);
    let varying = dependent(&body.body_ops(), &dropped);
    let checks = body.body_ops().into_iter().filter(|op| op.results().is_empty());
    let (everywhere, once): (Vec<_>, Vec<_>) = checks.partition(|check| varying.contains(check));
    run_everywhere(generate, &everywhere);

    let ops = slice(body, &forms.concat(), &once);
    let nest = Generate::build(b, &pick(&extents, &general, true), |b, at| {
        let mut origin = Mapping::of(&pick(&body.args(), &general, true), at);
        origin.bind(&dropped, &vec![b.index(0); dropped.len()]);
        coefficients(b, &ops, origin, &affine, &forms.concat()).concat()
    });
    let mut all = finish(nest, &pick(&extents, &general, false)).into_iter();
    let compact = |(symmetry, forms): (Symmetry, &Vec<_>)| {
        let coefficients = all.by_ref().take(forms.len() * (1 + affine.len())).collect();
        Compact { symmetry, extents: extents.clone(), coefficients }
    };
    Ok(symmetries.into_iter().zip(&forms).map(compact).collect())
}

/// The coefficients that `nest` makes: scalars where they do not vary. Nothing in it faults if one of the
/// `dropped` axes is empty, since the whole array then ran no body.
fn finish(nest: Generate, dropped: &[Extent]) -> Vec<Value> {
    let (b, body) = (Builder::before(*nest), nest.body());
    let invariant = |value: Value| match value.constant() {
        Some(constant) => Some(b.constant(value.ty(), constant)),
        None => (!value.is_defined_in(*nest)).then_some(value),
    };
    let invariants: Vec<_> = body.yielded().into_iter().map(invariant).collect();
    let has_checks = body.body_ops().iter().any(|op| op.results().is_empty());
    let condition = Extent::occupied(b, dropped);
    if condition.as_bool() != Some(true) && !body.body_ops().into_iter().all(effects::is_safe_unguarded) {
        guard(body, condition);
    }
    let made = if nest.extents().is_empty() {
        let scalars = b.take_body(body, &[]);
        nest.erase();
        scalars
    } else {
        nest.results()
    };
    let choose = |(made, invariant): (Value, Option<_>)| invariant.filter(|_| !has_checks).unwrap_or(made);
    made.into_iter().zip(invariants).map(choose).collect()
}

/// Makes `body` yield zeros and do nothing unless `condition` holds.
fn guard(body: Block, condition: Value) {
    let (ops, end) = (body.body_ops(), body.terminator());
    let then = |b: Builder| {
        ops.into_iter().for_each(|op| b.take(op));
        end.operands()
    };
    let zeros = |b: Builder| types_of(&end.operands()).into_iter().map(|ty| b.zero(ty)).collect();
    end.set_operands(&If::build(Builder::before(end), condition, then, zeros).results());
}

/// Runs `checks` over all the axes of `generate` that they depend on, as when a gather reads a replicated axis.
fn run_everywhere(generate: Generate, checks: &[Op]) {
    fn loops(b: Builder, axes: &[(Value, Extent)], mapping: &mut Mapping, ops: &[Op]) -> Vec<Value> {
        let Some((&(index, extent), inner)) = axes.split_first() else {
            ops.iter().for_each(|&op| copy(b, mapping, op));
            return Vec::new();
        };
        let body = |b, at, _: &[Value]| {
            mapping.bind(&[index], &[at]);
            loops(b, inner, mapping, ops)
        };
        For::count(b, extent.value(b), &[], body).results()
    }
    if checks.is_empty() {
        return;
    }
    let (b, ops) = (Builder::before(*generate), slice(generate.body(), &[], checks));
    let axes = generate.nest().indices().into_iter().zip(generate.extents());
    let axes: Vec<_> = axes.filter(|&(index, _)| !dependent(&ops, &[index]).is_empty()).collect();
    let run = |b| loops(b, &axes, &mut Mapping::default(), &ops);
    If::build(b, Extent::occupied(b, &generate.extents()), run, |_| Vec::new());
}
