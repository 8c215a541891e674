//! Asks early for the memory that a loop streams through. A processor's own prefetcher stays only a little ahead,
//! and so leaves a core waiting whenever an array is not in the nearer caches.

use std::collections::HashMap;

use arr_analysis::Linear;
use arr_analysis::cost::LARGEST_RECORD;
use arr_dialect::shape::stored_size;
use arr_dialect::{Load, Parallel, Store};
use arr_ir::scf::For;
use arr_ir::{Attr, Builder, Element, Op, Value};
use arr_target::Target;

use crate::memory::address;

const LINE_BYTES: i64 = 64;
const DISTANCE: i64 = 4096;
const INTO_EVERY_CACHE: i64 = 3;
/// On an access, how many bytes it should ask for.
const AHEAD: &str = "arr.prefetch";

/// One access of a stream.
struct Access {
    op: Op,
    start: i64,
    length: i64,
}

/// Marks the accesses that lead a stream through a large array.
pub fn mark_streams(root: Op, target: &Target) {
    for repeat in root.find_all(For::of).into_iter().filter(|repeat| repeat.find_all(For::of).is_empty()) {
        let Some(step) = repeat.bounds()[2].as_int() else { continue };
        let mut streams = HashMap::<(Value, Linear), Vec<Access>>::new();
        for (op, array, offset, lanes) in repeat.body().ops().into_iter().filter_map(whole_vector) {
            let (form, bytes) = (Linear::of(offset), array.ty().element().map_or(8, Element::bytes) as i64);
            let is_large = stored_size(array.ty()).is_none_or(|size| size > target.l2_bytes as i64 / bytes);
            // What a task has just made for itself is still in cache.
            let is_own = array.def().is_some_and(|op| op.ancestors().any(|around| around.is(Parallel::NAME)));
            if is_large
                && !is_own
                && step > 1
                && (1..=LARGEST_RECORD).contains(&form.coefficient(repeat.induction()))
            {
                let access = Access { op, start: form.constant, length: lanes };
                streams.entry((array, form.clone() - form.constant)).or_default().push(access);
            }
        }
        for ((array, form), mut accesses) in streams {
            let bytes = array.ty().element().map_or(8, Element::bytes) as i64;
            let lead = accesses
                .iter()
                .enumerate()
                .max_by_key(|(_, access)| access.start.wrapping_add(access.length));
            let lead = accesses.swap_remove(lead.expect("a stream has an access").0);
            let each_trip = step.saturating_mul(form.coefficient(repeat.induction())).saturating_mul(bytes);
            lead.op.set_attr(AHEAD, Attr::i64(lead.op.context(), each_trip.min(16 * LINE_BYTES)));
        }
    }
}

/// The array, the offset and the lanes of an unmasked access of adjacent elements.
fn whole_vector(op: Op) -> Option<(Op, Value, Value, i64)> {
    let (array, offset, value) = match (Load::of(op), Store::of(op)) {
        (Some(load), _) if load.mask().is_none() => (load.source(), load.offset(), load.result(0)),
        (_, Some(store)) if store.mask().is_none() => {
            (store.buffer().binder()?.result(store.buffer().position()), store.offset(), store.value())
        }
        _ => return None,
    };
    value.ty().lanes().filter(|_| !offset.ty().is_shaped()).map(|lanes| (op, array, offset, lanes as i64))
}

/// Emits the requests of `access`, which is at `at`. A request for memory that is not there does nothing.
pub fn request(b: Builder, access: Op, at: Value) {
    let bytes = access.attr(AHEAD).and_then(Attr::as_int).unwrap_or(0);
    let number = |value: i64| Attr::int(b.ty(Element::I32), value);
    for line in (0..bytes).step_by(LINE_BYTES as usize) {
        let spec = b.op("llvm.intr.prefetch").operands(&[address(
            b,
            at,
            b.ty(Element::I8),
            b.index(DISTANCE + line),
        )]);
        spec.attr("rw", number(0)).attr("hint", number(INTO_EVERY_CACHE)).attr("cache", number(1)).build();
    }
}
