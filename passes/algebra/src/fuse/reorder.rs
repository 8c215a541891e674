//! Puts the axes of a nest in the order in which it reads an array, so that the two can share loops.
//!
//! ```mlir
//! generate (%i, %h, %d) { fold %j { %p[%h, %i, %j] * ... } }          // becomes a view of
//! generate (%h, %i, %d) { fold %j { %p[%h, %i, %j] * ... } }
//! ```

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Extract, Generate, Scheduled};
use arr_ir::Builder;
use itertools::Itertools;

use crate::expand::replace;

/// Reorders the nests beside `generate` that read its rows in another order, and gives the views that take their places,
/// last first.
pub fn readers(generate: Generate, calls: &CallGraph) -> Vec<Generate> {
    let users = generate.results().into_iter().flat_map(|array| array.users());
    let nests: Vec<_> =
        users.filter_map(|user| Generate::of(user.ancestor_in(generate.block())?)).unique().collect();
    let is_free = |nest: &Generate| !nest.states_schedule() && effects::is_pure(**nest, calls);
    let in_turn = nests.into_iter().filter(is_free).sorted_by(|a, b| a.is_before(**b).cmp(&b.is_before(**a)));
    in_turn.filter_map(|reader| Some(reorder(reader, &order(generate, reader)?))).collect()
}

/// The axes of `reader`, starting with those that every read of `generate` starts with, unless that is their order already.
fn order(generate: Generate, reader: Generate) -> Option<Vec<usize>> {
    let own = reader.nest().indices();
    let reads = reader.find_all(|op| Extract::of(op).filter(|it| it.source().def() == Some(*generate)));
    let leading = |read: Extract| -> Vec<_> {
        read.indices().into_iter().map_while(|index| own.iter().position(|&it| it == index)).collect()
    };
    let common = |this: Vec<_>, that: Vec<_>| {
        this.into_iter().zip(that).map_while(|(a, b)| (a == b).then_some(a)).collect()
    };
    let order: Vec<_> =
        reads.into_iter().map(leading).reduce(common)?.into_iter().chain(0..own.len()).unique().collect();
    let has_scalars = reader.cells().iter().all(|cell| cell.is_empty());
    Some(order).filter(|order| has_scalars && !order.is_sorted())
}

fn reorder(nest: Generate, order: &[usize]) -> Generate {
    let (b, extents) = (Builder::before(*nest), nest.extents());
    let turned = Generate::build(b, &order.iter().map(|&axis| extents[axis]).collect_vec(), |b, at| {
        let at = order.iter().zip(at).sorted_by_key(|pair| pair.0).map(|pair| *pair.1);
        b.take_body(nest.body(), &at.collect_vec())
    });
    let view = Generate::build(b, &extents, |b, at| {
        Extract::each(b, &turned.results(), &order.iter().map(|&axis| at[axis]).collect_vec())
    });
    replace(*nest, &view.results());
    view
}
