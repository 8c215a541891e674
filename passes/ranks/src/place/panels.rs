//! Passes the operands of a large contraction round in panels, as SUMMA does, so that no rank holds much more than its share.
//!
//! ```mlir
//! generate (%i, %j) { fold (%k < %n) { %a[%i, %k] * %b[%k, %j] } }          // becomes
//! scf.for %first = 0 to %n step %width iter_args(%sums) {
//!   generate (%i, %j) { fold (%k < %width) from (%sums[%i, %j]) { %a[%i, %first + %k] * %b[%first + %k, %j] } }
//! }
//! ```

use arr_analysis::CallGraph;
use arr_dialect::facts::Typed;
use arr_dialect::{Dim, Extract, Generate};
use arr_distribution::Grid;
use arr_ir::scf::For;
use arr_ir::{Builder, Value};
use arr_placement::{LARGE_BYTES, Method};
use arr_transform::{copy_up_to, fold_part};

use super::messages::element_bytes;
use crate::footprint::{Group, Plan, Scope, Site};
use crate::place::partial::{largest_operand, long_fold, read_instead};

/// Panels for each rank. One is then a quarter of a rank's share of an operand.
const PANELS: i64 = 4;

pub fn into_panels(site: &Site, grid: &Grid, calls: &CallGraph) -> Option<()> {
    let generate = Generate::of(site.op)?;
    let (fold, plan) = (long_fold(generate, calls)?, Plan::of(site, grid, calls));
    let index = fold.nest().indices()[0];
    // A window that a loop leaves alone is fetched once, and panels would be on every trip.
    let is_large = |group: &Group| {
        let (received, kept) = plan.likely_fetch(group).received_and_kept(0);
        let follows = |(read, _): &(Extract, _)| {
            read.indices().iter().any(|&it| arr_analysis::Linear::of(it).coefficient(index) != 0)
        };
        group.method == Method::Window
            && received > kept / 2.0
            && (received + kept) * element_bytes(group.array()) > LARGE_BYTES
            && group.reads.iter().all(follows)
            && Scope::hoisted(site.op, &[group.array()]) == site.op
    };
    (site.partial.is_none() && !plan.mapping.is_replicated() && plan.groups.iter().any(is_large))
        .then_some(())?;

    let (b, (array, axis)) = (Builder::before(site.op), largest_operand(generate, fold)?);
    let others = Dim::all(b, array).into_iter().enumerate().filter(|&(other, _)| other != axis);
    let slice =
        others.fold(b.index(element_bytes(array) as i64), |size, (_, extent)| b.muli(size, extent.value(b)));
    let narrowest = b.ceildivui(b.index(LARGE_BYTES as i64 / PANELS), b.maxsi(slice, b.index(1)));
    let length = b.maxsi(fold.extents()[0].value(b), b.index(0));
    let width = b.maxsi(b.ceildivui(length, b.index(PANELS * grid.size() as i64)), narrowest);

    let mapping = generate.result(0).ty().mapping();
    let placed = |b: Builder, body: &dyn Fn(Builder, &[Value]) -> Vec<Value>| {
        let results = Generate::build(b, &generate.extents(), body).results();
        results.iter().for_each(|array| array.set_type(array.ty().with_mapping(mapping.as_ref())));
        results
    };
    let starts = placed(b, &|b, at| copy_up_to(b, generate, fold, at).get_all(&fold.inits()));
    let sums = For::count(b, b.ceildivui(length, width), &starts, |b, number, sums| {
        let first = b.muli(number, width);
        let is_even = length.as_int().zip(width.as_int()).is_some_and(|(length, width)| length % width == 0);
        let range = [first, if is_even { width } else { b.minsi(width, b.subi(length, first)) }];
        placed(b, &|b, at| {
            let so_far = Extract::each(b, sums, at);
            fold_part(b, fold, range, &so_far, &copy_up_to(b, generate, fold, at))
        })
    });
    read_instead(generate, fold, &sums.results());
    Some(())
}
