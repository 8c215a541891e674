//! Verifiers of the whole-array level.

use arr_ir::scf::types_of;
use arr_ir::{Element, Result, Type, Value};

use super::Expect;
use crate::facts::Typed;
use crate::shape::{concatenated, juxtaposed, pick, reduced, weave};
use crate::{Affine, Concatenate, Extent, Juxtapose, Map, Orient, Project, Reduce, Select};

fn ones(mask: &[bool]) -> usize {
    mask.iter().filter(|&&bit| bit).count()
}

pub fn expect_integers(op: impl Expect, what: &str, value: Value) -> Result {
    match value.ty().element() {
        Some(element) if !element.is_float() && element != Element::I1 => Ok(()),
        _ => Err(op.op().error(format_args!("expected integer {what}, but got {}", value.ty()))),
    }
}

pub fn map(op: Map) -> Result {
    let rank = op.input_rank(&op.operands())?;
    let (inputs, mask) = (types_of(&op.operands()), op.mask());
    if op.is_oriented() {
        op.expect_mask(rank)?;
        if ones(&mask) == 0 {
            return Err(op.error("expected a mask with a 1, but got only 0s"));
        }
    }
    let yielded = op.expect_body(&Map::parameter_types(&mask, &inputs), false)?;
    op.expect_results(&pick(&juxtaposed(&inputs), &mask, false), &yielded)
}

pub fn juxtapose(op: Juxtapose) -> Result {
    op.input_rank(&op.operands())?;
    let inputs = types_of(&op.operands());
    op.expect_results(&juxtaposed(&inputs), &inputs)
}

pub fn reduce(op: Reduce) -> Result {
    let rank = op.input_rank(&op.inputs())?;
    op.expect_mask(rank)?;
    if let Some(init_rank) = op.common_rank("start value", &op.inits())? {
        op.expect("the start values to have rank", rank - ones(&op.mask()), init_rank)?;
    }
    let (inputs, inits) = (types_of(&op.inputs()), types_of(&op.inits()));
    let [accumulators, terms] =
        [&inits, &inputs].map(|types| types.iter().map(|ty| ty.element_type()).collect::<Vec<_>>());
    op.expect_combiner("the body", op.body(), &accumulators, &terms)?;
    op.expect_results(&reduced(&inputs, &op.mask(), &inits), &inits)
}

pub fn select(op: Select) -> Result {
    let (source, indices) = (op.source().ty(), op.indices());
    op.expect_count("index|indices, one for each axis", source.rank(), indices.len())?;
    indices.iter().try_for_each(|&index| expect_integers(op, "indices", index))?;
    op.common_rank("index", &indices)?;
    op.expect_results(&juxtaposed(&types_of(&indices)), &[source])
}

pub fn concatenate(op: Concatenate) -> Result {
    op.expect_axis(op.axis(), op.input_rank(&op.operands())?)?;
    let inputs = types_of(&op.operands());
    for (i, input) in inputs.iter().enumerate() {
        let what = format_args!("input #{i} to have element type");
        op.expect(what, inputs[0].element_type(), input.element_type())?;
    }
    op.expect_results(&concatenated(&inputs, op.axis()), &inputs[..1])
}

pub fn orient(op: Orient) -> Result {
    let (source, mask) = (op.source().ty(), op.mask());
    op.expect_mask(mask.len())?;
    op.expect_count(
        "set mask bit|set mask bits, one for each axis of the source",
        source.rank(),
        ones(&mask),
    )?;
    op.expect_extents(mask.len() - source.rank(), op.operands().len() - 1)?;
    op.expect_results(&weave(&mask, &source.shape(), &Extent::shape(&op.extents())), &[source])
}

pub fn project(op: Project) -> Result {
    let source = op.source().ty();
    op.expect_mask(source.rank())?;
    op.expect_results(&pick(&source.shape(), &op.mask(), true), &[source])
}

pub fn affine(op: Affine) -> Result {
    op.expect_count("offset", 1, op.segment(0).len())?;
    let (coefficient, mask): (Type, _) = (op.offset().ty(), op.mask());
    op.expect_mask(mask.len())?;
    expect_integers(op, "coefficients", op.offset())?;
    let steps = op.steps();
    if steps.len() != ones(&mask) || steps.iter().any(|step| step.ty().plain() != coefficient.plain()) {
        op.expect_types("steps", &vec![coefficient; ones(&mask)], &steps)?;
    }
    op.expect("the coefficients to have rank", mask.len() - ones(&mask), coefficient.rank())?;
    op.expect_extents(ones(&mask), op.segment(2).len())?;
    op.expect_results(&weave(&mask, &Extent::shape(&op.extents()), &coefficient.shape()), &[coefficient])
}
