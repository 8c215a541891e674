//! Reading and writing the schedule of a nest or a time loop: `#arr.schedule`, with the `lanes` and `jam` beside it.

use arr_ir::{Attr, Element, Op, Opcode, Type};
use arr_machine::{Factor, Schedule};
use mlir_sys::{MlirAttribute, MlirContext};

use crate::Nest;
use crate::attribute::SCHEDULE;
use crate::ops::nest::factors;

const NULL: MlirAttribute = MlirAttribute { ptr: std::ptr::null() };
/// The attribute's parameters, in the order of `cpp/Schedule.cpp`.
const FIELDS: usize = 11;

unsafe extern "C" {
    fn arrScheduleGet(context: MlirContext, fields: &[MlirAttribute; FIELDS]) -> MlirAttribute;
    fn arrScheduleRead(attribute: MlirAttribute, fields: &mut [MlirAttribute; FIELDS]);
}

pub(crate) fn fields(op: Op) -> [Option<Attr>; FIELDS] {
    let mut fields = [NULL; FIELDS];
    // SAFETY: the attribute is live, and the glue fills in live or null attributes.
    unsafe {
        op.attr(SCHEDULE).into_iter().for_each(|attribute| arrScheduleRead(attribute.raw(), &mut fields));
        fields.map(|field| (!field.ptr.is_null()).then(|| Attr::from_raw(field)))
    }
}

/// An op that may have a schedule.
pub trait Scheduled {
    /// Whether it has a whole schedule, which is then to be followed.
    fn is_scheduled(&self) -> bool;

    /// Whether it has one, or else `lanes` or `jam`, or [`Self::holds_blocks`]. Such a nest keeps its index space.
    fn states_schedule(&self) -> bool;

    /// Whether it is a generate that runs once for each block of a fold in its body.
    fn holds_blocks(&self) -> bool;

    /// Whether it ends a chain, or is a time loop, that runs in overlapped tiles.
    fn is_overlapped(&self) -> bool;

    /// As much of the schedule as it has.
    fn schedule(&self) -> Schedule;

    /// Gives it a whole schedule.
    fn set_schedule(&self, schedule: &Schedule);

    /// Gives it what `other`, which has the same axes, has of a schedule.
    fn copy_schedule(&self, other: Op);

    /// Leaves it with no part of a schedule.
    fn remove_schedule(&self);
}

const PARTS: [&str; 3] = [SCHEDULE, "lanes", "jam"];

impl Scheduled for Op {
    fn is_scheduled(&self) -> bool {
        self.attr(SCHEDULE).is_some()
    }

    fn states_schedule(&self) -> bool {
        PARTS.iter().any(|name| self.attr(name).is_some()) || self.holds_blocks()
    }

    fn holds_blocks(&self) -> bool {
        let has_blocks = |op: Op| op.is(Opcode::Fold) && op.is_scheduled() && op.schedule().block.is_some();
        self.is(Opcode::Generate) && self.body().ops().into_iter().any(has_blocks)
    }

    fn is_overlapped(&self) -> bool {
        self.is_scheduled() && !self.schedule().overlap.is_empty()
    }

    fn schedule(&self) -> Schedule {
        let [order, tasks, tiles, unroll, split, block, pack, prefetch, overlap, steps, cycles] =
            fields(*self);
        let sizes = |field: Option<Attr>| field.and_then(Attr::as_ints).unwrap_or_default();
        let number = |field: Option<Attr>| field.and_then(Attr::as_int);
        let nest = Nest::of(*self);
        Schedule {
            lanes: nest.and_then(Nest::lanes),
            jam: nest.map(|nest| factors(nest.ints("jam"))).unwrap_or_default(),
            unroll: factors(sizes(unroll)),
            order: sizes(order).into_iter().map(|axis| axis as usize).collect(),
            tasks: sizes(tasks),
            tiles: tiles
                .and_then(Attr::as_list)
                .into_iter()
                .flatten()
                .map(|tile| sizes(Some(tile)))
                .collect(),
            split: number(split),
            block: number(block),
            pack: number(pack).is_some_and(|flag| flag != 0),
            prefetch: number(prefetch),
            overlap: sizes(overlap),
            steps: number(steps),
            cycles: cycles.and_then(Attr::as_float),
        }
    }

    fn set_schedule(&self, schedule: &Schedule) {
        let (context, rank) = (self.context(), Nest::of(*self).map_or(0, |nest| nest.indices().len()));
        let sizes = |sizes: &[i64]| (!sizes.is_empty()).then(|| Attr::ints(context, sizes));
        let counts = |factors: &[Factor]| {
            let count = |axis| factors.iter().find(|it| it.axis == axis).map_or(1, |it| it.count as i64);
            sizes(&(0..rank).map(count).collect::<Vec<_>>()).filter(|_| !factors.is_empty())
        };
        let number = |number: Option<i64>| number.map(|number| Attr::i64(context, number));
        let tiles: Vec<_> = schedule.tiles.iter().filter_map(|tile| sizes(tile)).collect();
        let fields = [
            sizes(&schedule.order.iter().map(|&axis| axis as i64).collect::<Vec<_>>()),
            sizes(&schedule.tasks),
            (!tiles.is_empty()).then(|| Attr::list(context, &tiles)),
            counts(&schedule.unroll),
            number(schedule.split),
            number(schedule.block),
            schedule.pack.then(|| Attr::int(Type::scalar(context, Element::I1), 1)),
            number(schedule.prefetch),
            sizes(&schedule.overlap),
            number(schedule.steps),
            schedule.cycles.map(|cycles| Attr::float(Type::scalar(context, Element::F64), cycles)),
        ];
        // SAFETY: each field is null, or a live attribute of the kind that ODS declares.
        let whole = unsafe {
            Attr::from_raw(arrScheduleGet(context.raw(), &fields.map(|it| it.map_or(NULL, Attr::raw))))
        };
        let parts = [Some(whole), counts(schedule.lanes.as_slice()), counts(&schedule.jam)];
        PARTS.into_iter().zip(parts).for_each(|(name, part)| set(*self, name, part));
    }

    fn copy_schedule(&self, other: Op) {
        PARTS.into_iter().for_each(|name| set(*self, name, other.attr(name)));
    }

    fn remove_schedule(&self) {
        PARTS.into_iter().for_each(|name| self.remove_attr(name));
    }
}

fn set(op: Op, name: &str, value: Option<Attr>) {
    value.map_or_else(|| op.remove_attr(name), |value| op.set_attr(name, value));
}
