//! Updates with complex values. An update has one array, so each part gets its own where the combiner keeps them apart.

use arr_analysis::combiner::operators;
use arr_dialect::{Accumulate, Cast, Dim, Extent, Extract, Fold, Generate, Kind, Update};
use arr_ir::scf::{If, types_of};
use arr_ir::{Block, Builder, Element, Opcode, Predicate, Value};

use super::{Splitter, spread_types};

/// Replaces the skeleton `op` by an update.
pub fn spell_out(op: Accumulate) {
    let (b, indices, values, depth) = (Builder::before(*op), op.indices(), op.values(), op.depth());
    let mut space =
        [vec![Extent::UNBOUNDED; depth], Dim::all(b, op.target()).split_off(indices.len())].concat();
    for array in indices.iter().chain([&values]) {
        for (extent, own) in space.iter_mut().zip(Dim::all(b, *array)) {
            *extent = b.minsi(extent.value(b), own.value(b)).into();
        }
    }
    let element = |b: Builder, it: Value, at: &[Value]| {
        if it.ty().is_tensor() { Extract::build(b, it, at, true) } else { it }
    };
    let update = Update::build(b, op.target(), &space, |b, at| {
        let named = indices.iter().map(|&index| b.resize(element(b, index, &at[..depth]), Element::Index));
        (element(b, values, at), named.chain(at[depth..].iter().copied()).collect())
    });
    let result = update.combining((op.kind(), op.drops()), op.take_region(0)).result(0);
    op.replace_with(&[Cast::build(b, result, op.result(0).ty())]);
}

impl Splitter<'_> {
    /// The parts of the result of `update`.
    pub fn update(&mut self, b: Builder, update: Update) -> Vec<Value> {
        let (end, count) = (update.body().terminator(), spread_types(&[update.value().ty()]).len());
        let combine = update.combine().map(|it| ((it.kind(), it.drops()), it.take_region(0)));
        Builder::before(end).op(Opcode::ArrYield).operands(&end.operands()).build();
        end.erase();
        // The combiner needs an owner, which frees it.
        let shelf = combine.map(|(_, combiner)| b.op(Opcode::Module).region(combiner).build());
        update.blocks().into_iter().chain(combine.map(|it| it.1)).for_each(|block| self.block(block));

        let (sources, types) = (self.spread(&[update.source()]), spread_types(&update.result_types()));
        let is_separable = |combiner: Block| {
            operators(combiner).is_some()
                || combiner.body_ops().is_empty() && combiner.yielded() == combiner.args()[sources.len()..]
        };
        let results = match combine {
            Some(((_, drops), combiner)) if !is_separable(combiner) => {
                in_turn(b, update, &sources, count, drops, combiner)
            }
            _ => {
                let extents: Vec<_> =
                    update.extents().iter().map(|it| b.maxsi(it.value(b), b.index(0)).into()).collect();
                let staged = Generate::build(b, &extents, |b, at| b.take_body(update.body(), at)).results();
                let of_part = |part: usize| {
                    let own = Update::build(b, sources[part], &extents, |b, at| {
                        let read = |&array: &Value| Extract::build(b, array, at, true);
                        (read(&staged[part]), staged[count..].iter().map(read).collect())
                    });
                    let Some((how, combiner)) = combine else { return own.result(0) };
                    let one = |b: Builder, it: &[Value]| {
                        vec![b.inline(combiner, &[it[0], it[0], it[1], it[1]])[part]]
                    };
                    own.combining(how, b.region(&[combiner.arg(0).ty(); 2], Opcode::ArrYield, one)).result(0)
                };
                vec![of_part(0), of_part(1)]
            }
        };
        shelf.into_iter().for_each(|shelf| shelf.erase());
        Cast::all(b, &results, &types)
    }
}

/// Combines one value at a time, of `count` parts, into `sources`.
fn in_turn(
    b: Builder,
    update: Update,
    sources: &[Value],
    count: usize,
    drops: bool,
    combiner: Block,
) -> Vec<Value> {
    let step = |b: Builder, arrays: &[Value], assigned: &[Value]| {
        let (values, position) = assigned.split_at(count);
        let changed = |b: Builder| {
            let old: Vec<_> = arrays.iter().map(|&array| Extract::build(b, array, position, false)).collect();
            let new = arrays.iter().zip(b.inline(combiner, &[&old, values].concat()));
            let set =
                |(&array, value)| Update::build(b, array, &[], |_, _| (value, position.to_vec())).result(0);
            Cast::all(b, &new.map(set).collect::<Vec<_>>(), &types_of(arrays))
        };
        let tests = position.iter().zip(Dim::all(b, arrays[0])).filter(|_| drops);
        let is_within = tests.fold(b.bool(true), |all, (&index, extent)| {
            b.andi(all, b.cmpi(Predicate::Ult, index, extent.value(b)))
        });
        If::build(b, is_within, changed, |_| arrays.to_vec()).results()
    };
    Fold::build(b, Kind::Ordered, &update.extents(), sources, |b, at| b.take_body(update.body(), at), step)
        .results()
}
