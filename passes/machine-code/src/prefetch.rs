//! `--arr-insert-prefetches` follows `prefetch`: in the loops that have it, it marks with `arr.prefetch` each access that
//! leads a stream through an array larger than a core's own caches.

use std::collections::HashMap;

use arr_analysis::{CallGraph, Linear};
use arr_dialect::attribute::PREFETCH;
use arr_dialect::shape::stored_size;
use arr_dialect::{Load, Scheduled, Store};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::For;
use arr_ir::{Attr, Builder, Element, Op, Opcode, Value};
use arr_machine::Target;
use arr_machine::costs::{LARGEST_RECORD, PREFETCH_DISTANCE, PREFETCH_TRIPS};

use crate::memory::address;

const LINE_BYTES: i64 = 64;
/// A scalar loop that advances less than this in a trip would ask for each line too often.
const LEAST_SCALAR_ADVANCE: i64 = LINE_BYTES / 4;
const INTO_EVERY_CACHE: i64 = 3;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-insert-prefetches",
    summary: "Mark the accesses that lead a stream through a large array",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    CallGraph::of(pass.module).ours().into_iter().for_each(|func| mark_streams(*func, &target));
    Ok(())
}

/// A read or an unmasked write of one element, or of adjacent ones.
struct LoadOrStore {
    op: Op,
    array: Value,
    offset: Linear,
    lanes: Option<usize>,
}

impl LoadOrStore {
    fn of(op: Op) -> Option<Self> {
        let (array, offset, value) = match (Load::of(op), Store::of(op)) {
            (Some(load), _) => (load.source(), load.offset(), load.result(0)),
            (_, Some(store)) if store.mask().is_none() => {
                (store.buffer().binder()?.result(store.buffer().position()), store.offset(), store.value())
            }
            _ => return None,
        };
        let lanes = value.ty().lanes();
        (!offset.ty().is_shaped()).then(|| Self { op, array, offset: Linear::of(offset), lanes })
    }

    fn element_bytes(&self) -> i64 {
        self.array.ty().element().map_or(8, Element::bytes) as i64
    }

    fn bytes(&self) -> i64 {
        self.lanes.unwrap_or(1) as i64 * self.element_bytes()
    }

    /// The elements from one index of the loop around it to the next.
    fn stride(&self) -> i64 {
        let index = self.op.parent().and_then(For::of).map(For::induction);
        // The vectors at the ends may overlap their neighbours.
        let within = |atom: Value, clamp| atom.defined_by(clamp).map_or(atom, |op| op.operand(0));
        let unclamped = |atom: Value| within(within(atom, Opcode::MaxSI), Opcode::MinSI);
        self.offset.terms().iter().find(|term| Some(unclamped(term.0)) == index).map_or(0, |term| term.1)
    }

    /// The bytes from one trip to the next.
    fn advance(&self) -> i64 {
        let step = self.op.parent().and_then(For::of).and_then(|repeat| repeat.bounds()[2].as_int());
        step.unwrap_or(0).saturating_mul(self.stride()).saturating_mul(self.element_bytes())
    }

    /// The same, if it reads vectors down a column, where no prefetcher of the processor's keeps up.
    fn column_step(&self) -> Option<i64> {
        let is_read = self.lanes.is_some() && self.op.is(Opcode::Load);
        Some(self.advance())
            .filter(|&step| is_read && step > LARGEST_RECORD * LINE_BYTES && step > 2 * self.bytes())
    }

    /// The constant part of the offset just past it.
    fn end(&self) -> i64 {
        self.offset.constant.wrapping_add(self.lanes.unwrap_or(1) as i64)
    }

    fn may_miss(&self, cache_bytes: usize) -> bool {
        let cached = cache_bytes as i64 / self.element_bytes();
        // What a task has just made for itself is still in cache.
        let is_own =
            self.array.def().is_some_and(|op| op.ancestors().any(|outer| outer.is(Opcode::Parallel)));
        !is_own && stored_size(self.array.ty()).is_none_or(|size| size > cached)
    }
}

/// How far ahead the loops around `op` want to ask.
fn distance(op: Op) -> Option<i64> {
    op.ancestors().filter(Op::is_scheduled).find_map(|around| around.schedule().prefetch)
}

fn mark_streams(root: Op, target: &Target) {
    for repeat in root.find_all(For::of).into_iter().filter(|repeat| repeat.find_all(For::of).is_empty()) {
        if distance(repeat.body().terminator()).is_none() {
            continue;
        }
        let accesses: Vec<_> = repeat.body().ops().into_iter().filter_map(LoadOrStore::of).collect();
        let mut streams = HashMap::<(Value, Linear), Vec<&LoadOrStore>>::new();
        for access in &accesses {
            let pays = match (access.column_step(), access.lanes) {
                (Some(_), _) => true,
                _ if !(1..=LARGEST_RECORD).contains(&access.stride()) => false,
                _ if Load::of(access.op).is_some_and(|load| load.mask().is_some()) => false,
                (_, Some(_)) => repeat.bounds()[2].as_int() > Some(1),
                (_, None) => access.advance() >= LEAST_SCALAR_ADVANCE,
            };
            if pays && access.may_miss(target.resources.l2_bytes) {
                let moving = access.offset.clone() - access.offset.constant;
                streams.entry((access.array, moving)).or_default().push(access);
            }
        }
        for lead in streams.values().filter_map(|stream| lead(stream)) {
            let bytes = lead.column_step().map_or(lead.advance(), |_| lead.bytes());
            lead.op.set_attr(PREFETCH, Attr::i64(lead.op.context(), bytes.min(16 * LINE_BYTES)));
        }
    }
}

/// The access that is farthest along. Among a record's scalars it is the first, as LLVM would not move the earlier
/// loads past the request and into the instructions that use them.
fn lead<'a>(stream: &[&'a LoadOrStore]) -> Option<&'a LoadOrStore> {
    let farthest = *stream.iter().max_by_key(|access| access.end())?;
    let is_in_record = |access: &&LoadOrStore| {
        access.lanes.is_none() && farthest.end().wrapping_sub(access.end()) < LARGEST_RECORD
    };
    Some(stream.iter().copied().find(is_in_record).unwrap_or(farthest))
}

/// Emits the requests of `access`, which is at `at`. A request for memory that is not there does nothing.
pub fn request(b: Builder, access: Op, at: Value) {
    let bytes = access.attr(PREFETCH).and_then(Attr::as_int).unwrap_or(0);
    let number = |value: i64| Attr::int(b.ty(Element::I32), value);
    let column = || {
        Some(
            Load::of(access)
                .and_then(|load| LoadOrStore::of(*load))?
                .column_step()?
                .saturating_mul(PREFETCH_TRIPS)
                % (1 << 48),
        )
    };
    let ahead = (bytes > 0).then(column).flatten().or_else(|| distance(access)).unwrap_or(PREFETCH_DISTANCE);
    for line in (0..bytes).step_by(LINE_BYTES as usize) {
        let spec =
            b.op(Opcode::LlvmPrefetch).operands(&[address(b, at, b.ty(Element::I8), b.index(ahead + line))]);
        spec.attr("rw", number(0)).attr("hint", number(INTO_EVERY_CACHE)).attr("cache", number(1)).build();
    }
}
