//! Where the better way to communicate turns on extents that are not known, compiles both, and chooses at run time.
//!
//! A fold within a generate moves either its partial results or its operands. An irregular read asks either for single
//! elements or for a window.

use arr_analysis::CallGraph;
use arr_dialect::facts::encode_mapping;
use arr_dialect::{Dim, Extent, Extract, Generate, Nest};
use arr_distribution::{Format, Grid, Mapping, Range};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Op, Opcode, Predicate, Value};

use crate::footprint::{Plan, Scope, Site, mapping_of};
use crate::place::partial::largest_operand;

/// Nominal: how many elements of a window cost as much as one that is asked for.
const ASKING: i64 = 16;

/// Says in the IR that `site` runs on `mapping`. A generate runs where its results live, unless ranks share its fold.
pub fn state(site: &Site, mapping: &Mapping) {
    let set = |op: Op, mapping: Mapping, is_needed: bool| match is_needed {
        true => op.set_attr(Nest::MAPPING, encode_mapping(op.context(), &mapping)),
        false => op.remove_attr(Nest::MAPPING),
    };
    let Some(fold) = site.partial else {
        let is_stated = matches!(site.op.opcode(), Opcode::Fold | Opcode::Update) && !mapping.is_replicated();
        return set(site.op, mapping.clone(), is_stated);
    };
    let (mut own, mut inner) = (mapping.clone(), Mapping::replicated(fold.extents().len()));
    inner.ranges[0] = own.ranges.pop().flatten();
    let is_shared = !inner.is_replicated();
    set(site.op, own, is_shared);
    set(*fold, inner, is_shared);
}

/// Replaces `op` by a choice between two copies, which `adapt` is given with the value of the `condition`.
fn choose(op: Op, condition: Value, adapt: impl Fn(Op, bool)) {
    let adapt = &adapt;
    let arm = |holds| {
        move |b: Builder| {
            let copy = arr_ir::Mapping::default().clone_op(b, op);
            adapt(copy, holds);
            copy.results()
        }
    };
    op.replace_with(&If::build(Builder::before(op), condition, arm(true), arm(false)).results());
}

/// Whether `factor` times the points of one space are no more than those of another.
fn is_fewer(b: Builder, factor: i64, these: &[Extent], those: &[Extent]) -> Value {
    let points =
        |extents: &[Extent]| extents.iter().fold(b.index(1), |points, it| b.muli(points, it.value(b)));
    b.cmpi(Predicate::Sle, b.muli(points(these), b.index(factor)), points(those))
}

pub fn of_fold(site: &Site, grid: &Grid, calls: &CallGraph) -> Option<()> {
    let (generate, fold, b) = (Generate::of(site.op)?, site.partial?, Builder::before(site.op));
    let (array, axis) = largest_operand(generate, fold)?;
    (!generate.operands().is_empty()).then_some(())?;
    let mut shared = Plan::of(site, grid, calls).mapping;
    if shared.ranges[site.own_rank()].is_none() {
        let dimension = mapping_of(array.ty(), grid).ranges[axis]?.dimension;
        shared.ranges.iter_mut().for_each(|range| *range = range.filter(|it| it.dimension != dimension));
        shared.ranges[site.own_rank()] = Some(Range::new(dimension, Format::Block));
    }
    let unshared = Mapping::replicated(site.indices.len());
    choose(site.op, is_fewer(b, 2, &generate.extents(), &Dim::all(b, array)), |copy, has_few_results| {
        Site::of(copy)
            .into_iter()
            .for_each(|copy| state(&copy, if has_few_results { &shared } else { &unshared }));
    });
    Some(())
}

/// Does so for the irregular reads of `site`, but for those of an array that `is_director`.
pub fn of_reads(site: &Site, grid: &Grid, is_director: impl Fn(Value) -> bool) -> Option<()> {
    let is_open = |read: &Extract| {
        let (array, access) = (read.source(), site.access(read.source(), &read.indices()));
        let mut axes = mapping_of(array.ty(), grid).ranges.into_iter().zip(&access.subscripts);
        // A choice within a loop would keep a window there.
        let is_once = Scope::hoisted(site.op, &[]) == site.op || read.attr(Extract::GATHERED).is_some();
        axes.any(|(range, subscript)| range.is_some() && subscript.span.is_none() && !subscript.is_scaled)
            && (access.space.shape.contains(&None) || site.space.shape.contains(&None))
            && is_once
            && !is_director(array)
    };
    let reads = site.reads();
    let open =
        |(number, read): (usize, &Extract)| Some((number, site.listed(*read).filter(|_| is_open(read))?));
    let open: Vec<_> = reads.iter().enumerate().filter_map(open).collect();
    let (&(first, each), b) = (open.first().filter(|_| site.is_forall())?, Builder::before(site.op));
    let is_sparse =
        is_fewer(b, ASKING.saturating_mul(each as i64), &site.extents, &Dim::all(b, reads[first].source()));
    choose(site.op, is_sparse, |copy, is_sparse| {
        let reads = Site::of(copy).map(|copy| copy.reads()).unwrap_or_default();
        for read in open.iter().map(|&(number, _)| reads[number]) {
            if is_sparse {
                read.set_attr(Extract::GATHERED, Attr::unit(b.context()))
            } else {
                read.remove_attr(Extract::GATHERED)
            }
        }
    });
    Some(())
}
