//! Loop distribution. A nest that needs nothing from the earlier trips of its loop is computed for all of them beforehand,
//! as the products with the inputs of a recurrent network are. It then shares what it reads among them.

use arr_analysis::{CallGraph, Range, effects};
use arr_dialect::{Extent, Extract, Generate, Scheduled, Settings};
use arr_ir::scf::For;
use arr_ir::{Builder, Element, Mapping, Op, Value};

use super::price::Prices;
use super::producer::{Producer, is_view};
use crate::expand::replace;

/// The most elements that are kept for later trips.
const MOST_ELEMENTS: i128 = 1 << 24;
/// They must be read again, so the nest must gain this much.
const MARGIN: f64 = 0.9;

pub fn distribute(time: For, prices: &Prices, calls: &CallGraph, settings: &Settings) {
    let [lower, _, step] = time.bounds();
    let is_plain = step.as_int() == Some(1) && !time.is_unsigned() && !time.states_schedule();
    let Some(trips) = time.static_trips().filter(|&trips| trips > 1 && is_plain) else { return };
    // A check may be what lets the rest run.
    let ops = time.body().body_ops().into_iter().take_while(|&op| !effects::may_check(op));
    for nest in ops.filter_map(Generate::of).collect::<Vec<_>>() {
        let size =
            nest.extents().into_iter().map(Range::of_extent).fold(Range::exactly(trips.into()), Range::times);
        let mut slice = Vec::new();
        let fits = size.high <= MOST_ELEMENTS
            && !is_view(nest)
            && !nest.states_schedule()
            && nest.body().yielded().iter().all(|it| !it.ty().is_shaped())
            && !nest.descendants().into_iter().any(effects::will_check)
            && effects::is_pure(*nest, calls)
            && nest.operands().iter().all(|extent| !extent.is_defined_in(*time))
            && nest.captures().into_iter().all(|value| gather(time, value, &mut slice));
        if !fits {
            continue;
        }
        let element = lower.ty().element().expect("an integer");
        let all = Generate::build(
            Builder::before(*time),
            &[vec![Extent::Static(trips)], nest.extents()].concat(),
            |b, at| {
                let mut mapping =
                    Mapping::of(&[time.induction()], &[b.addi(lower, b.resize(at[0], element))]);
                slice.iter().for_each(|&op| _ = mapping.clone_op(b, op));
                mapping.clone_body(b.located(nest.location()), nest.body(), &at[1..])
            },
        );
        arr_transform::simplify(*all, calls);
        if prices.of(*all) > MARGIN * prices.of(*nest) {
            all.erase();
            continue;
        }
        settings.remark(*nest, "is computed for all the trips of its loop at once");
        let b = Builder::before(*nest);
        let trip = b.subi(b.resize(time.induction(), Element::Index), b.resize(lower, Element::Index));
        let view = Generate::build(b, &nest.extents(), |b, at| {
            all.results()
                .into_iter()
                .map(|array| Extract::build(b, array, &[&[trip], at].concat(), true))
                .collect()
        });
        replace(*nest, &view.results());
        Producer::new(view, calls).bypass();
    }
}

/// Whether `value` follows from the index of `time` alone, by the ops that this adds to `slice`.
fn gather(time: For, value: Value, slice: &mut Vec<Op>) -> bool {
    match value.def() {
        _ if !value.is_defined_in(*time) => true,
        Some(op) if !slice.contains(&op) => {
            let is_plain = effects::is_speculatable(op)
                && slice.len() < 64
                && op.operands().into_iter().all(|it| gather(time, it, slice));
            slice.push(op);
            is_plain
        }
        Some(_) => true,
        None => value == time.induction(),
    }
}
