//! Verifiers of remapping and communication, and of the mappings in types.

use std::ops::Deref;

use arr_distribution::{Format, Mapping};
use arr_ir::{Element, Op, Result, Type};

use super::Expect;
use crate::facts::{Typed, decode_mapping, required_mapping};
use crate::{AllGather, Distribute, Fetch, Gather, Nest, Route, Scatter, Wait};

/// The mapping `name` of `op`, which is for `rank` axes.
fn mapping(op: Op, name: &str, rank: usize) -> Result<Mapping> {
    let mapping = required_mapping(op, name);
    mapping.check(&vec![None; rank]).map_err(|problem| op.error(problem))?;
    Ok(mapping)
}

fn piece(op: impl Expect, extents: usize) -> Result<Mapping> {
    op.expect_count("extent|extents, one for each axis", op.op().operand(0).ty().rank(), extents)?;
    mapping(op.op(), "mapping", extents)
}

/// The attribute that says where the points of a nest run.
pub fn nest(op: Nest) -> Result {
    let Some(stated) = op.attr(Nest::MAPPING) else { return Ok(()) };
    let mapping = decode_mapping(stated).ok_or(format!("expected an #arr.mapping, but got {stated}"));
    let checked = mapping.and_then(|mapping| mapping.check(&vec![None; op.indices().len()]));
    checked.map_err(|problem| op.error(format_args!("in '{}': {problem}", Nest::MAPPING)))
}

pub fn distribute(op: Distribute) -> Result {
    let (from, to, mapping) = (op.operand(0).ty(), op.result(0).ty(), op.mapping());
    op.expect("a result of type", from.plain(), to.plain())?;
    mapping.check(&to.shape()).map_err(|problem| op.error(problem))?;
    to.mapping().map_or(Ok(()), |stated| op.expect("a result with the mapping", mapping, stated))
}

/// `arr.share` and `arr.owned`.
pub fn axis(op: impl Expect) -> Result {
    let rank = required_mapping(op.op(), "mapping").ranges.len();
    mapping(op.op(), "mapping", rank)?;
    op.expect_axis(op.op().int("axis") as usize, rank)
}

pub fn fetch(op: Fetch) -> Result {
    let (ty, space) = (op.operand(0).ty(), op.segment(2).len());
    let (source, steps, pointwise) =
        (piece(op, op.segment(1).len())?, op.ints("steps"), op.ints("pointwise"));
    mapping(*op, "nest", space)?;
    op.expect_count("bound|bounds, two for each axis", 2 * ty.rank(), op.segment(3).len())?;
    op.expect_count("step|steps", ty.rank() * space, steps.len())?;
    op.expect_count("'pointwise' bit|'pointwise' bits", ty.rank(), pointwise.len())?;
    for axis in (0..ty.rank()).filter(|&axis| pointwise[axis] != 0) {
        let moving = steps[axis * space..][..space].iter().filter(|&&step| step != 0).count();
        op.expect_count("step other than 0 on a pointwise axis", 1, moving)?;
    }
    let is_in_blocks =
        source.locations.is_empty() && source.all_ranges().all(|range| range.format == Format::Block);
    if op.attr("halo").is_some() && (!is_in_blocks || pointwise.iter().any(|&bit| bit != 0)) {
        return Err(
            op.error(format_args!("expected a halo of blocks, and not pointwise, but got one of {source}"))
        );
    }
    if !op.is_deferred() {
        return windows(op, op);
    }
    op.expect_types("ticket", &[Type::scalar(op.context(), Element::Index)], &op.results())?;
    match op.result(0).users()[..] {
        [user] if Wait::of(user).is_some() && user.block() == op.block() => Ok(()),
        _ => Err(op.error("expected the ticket's one use to be an 'arr.wait' in the same block")),
    }
}

pub fn wait(op: Wait) -> Result {
    let deferred = Fetch::defining(op.operand(0)).filter(|fetch| fetch.is_deferred());
    windows(op, deferred.ok_or_else(|| op.error("expected the ticket of a deferred 'arr.fetch'"))?)
}

/// That the results of `op` are those of `fetch`.
fn windows(op: impl Expect + Deref<Target = Op>, fetch: Fetch) -> Result {
    let (ty, windows, index) =
        (fetch.operand(0).ty(), fetch.window_count(), Type::scalar(op.context(), Element::Index));
    op.expect_count("result|results", windows * (1 + ty.rank()), op.results().len())?;
    for window in &op.result_types()[..windows] {
        let shape = if window.rank() == ty.rank() { window.shape() } else { vec![None; ty.rank()] };
        op.expect("a window of type", Type::tensor(&shape, ty.element_type()), window.plain())?;
    }
    op.expect_types("starts", &vec![index; windows * ty.rank()], &op.results()[windows..])
}

pub fn gather(op: Gather) -> Result {
    piece(op, op.operands().len() - 2)?;
    op.expect_results(&op.operand(1).ty().shape(), &[op.operand(0).ty()])
}

pub fn scatter(op: Scatter) -> Result {
    piece(op, op.segment(3).len())?;
    let (offsets, space) = (op.operand(1).ty(), op.segment(4).len());
    op.expect_count("extent of the nest|extents of the nest", offsets.rank(), space)?;
    mapping(*op, "nest", space)?;
    let values = Type::tensor(&offsets.shape(), op.operand(0).ty().element_type());
    op.expect("values of type", values, op.operand(2).ty().plain())
}

pub fn all_gather(op: AllGather) -> Result {
    op.expect_results(&[None], &arr_ir::scf::types_of(&op.operands()))
}

pub fn route(op: Route) -> Result {
    let arrays = arr_ir::scf::types_of(&op.operands()[1..]);
    arrays.iter().try_for_each(|ty| op.expect("arrays of rank", 1, ty.rank()))?;
    op.expect_results(&[None], &arrays)
}
