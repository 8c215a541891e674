//! Finds nests that read each other's arrays only near their own index, and that are bound by memory: the body of a
//! time loop, or a chain such as the two passes of a filter. [`tile`](super::tile) runs them a tile at a time.

use std::collections::HashSet;

use arr_analysis::{Facts, Linear, cost, effects, same_shape, uncast};
use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Extract, Generate, Layout};
use arr_ir::scf::For;
use arr_ir::{Dialect, Op, Opcode, Value};
use arr_machine::Target;

use crate::reduction::is_worth_threads;

/// The farthest from its own index that a nest may read.
const MOST_REACH: i64 = 8;
const MOST_STAGES: usize = 8;
/// With more work than this for each array, memory is no bottleneck, and the overlap of tiles would be a loss.
const MOST_WORK_PER_ARRAY: f64 = 20.0;
/// An axis is not cut if a row of it has at most this many bytes.
pub const WHOLE_ROW_BYTES: i64 = 8 << 10;

pub struct Stage {
    pub nest: Generate,
    /// How far from its index it reads the state, on any axis that is cut.
    pub reach: i64,
}

pub struct Stencil {
    /// The loop whose body the stages are, if there is one.
    pub time: Option<For>,
    pub stages: Vec<Stage>,
    /// The number of leading axes that are cut.
    pub depth: usize,
    /// The arrays that are held a tile at a time.
    pub state: Vec<Value>,
}

impl Stencil {
    /// The stencil that the loop `op` is, or whose last stage the nest `op` is.
    pub fn ending_in(op: Op, target: &Target) -> Option<Self> {
        let time = For::of(op);
        let (nests, state) = match time {
            Some(time) => steps(time)?,
            None => chain(Generate::of(op).filter(|&last| is_stage(last))?)?,
        };
        let ranks = nests.iter().map(|nest| nest.extents().len());
        let rank = ranks.chain(state.iter().map(|array| array.ty().rank())).min()?;
        let reaches: Vec<_> = nests.iter().map(|&nest| reaches(nest, &state, rank)).collect();
        let depth = cut_axes(nests[0], reaches.iter().map(Vec::len).min()?);
        let stage = |(&nest, reach): (&Generate, Vec<i64>)| {
            Some(Stage { nest, reach: *reach[..depth].iter().max()? })
        };
        let stages = nests.iter().zip(reaches).map(stage).collect::<Option<_>>()?;
        let stencil = Self { time, stages, depth, state };
        (stencil.pays(target) && is_worth_threads(op)).then_some(stencil)
    }

    /// Moves the stages of a chain next to each other, and gives the first op that the stencil replaces.
    pub fn gather(&self) -> Op {
        if let Some(time) = self.time {
            return *time;
        }
        let (last, earlier) = self.stages.split_last().expect("a stencil has a stage");
        earlier.iter().for_each(|stage| stage.nest.move_before(*last.nest));
        *self.stages[0].nest
    }

    /// How much wider than its results the arrays are that one pass through the stages reads.
    pub fn reach(&self) -> i64 {
        self.stages.iter().map(|stage| stage.reach).sum()
    }

    /// The bytes of all the state at one index.
    pub fn bytes_per_point(&self) -> i64 {
        self.state.iter().map(|array| array.ty().element().map_or(8, |element| element.bytes() as i64)).sum()
    }

    fn pays(&self, target: &Target) -> bool {
        let extents = self.stages[0].nest.result_extents(0);
        let is_static = Extent::dynamic(&extents).is_empty();
        let fits_cache = cost::points(&extents) * self.bytes_per_point() as f64 <= target.l2_bytes as f64;
        let work: f64 = self.stages.iter().map(|stage| cost::of_block(stage.nest.body())).sum();
        let is_row_major =
            |array: &Value| array.ty().layout().is_none_or(|layout| layout == Layout::RowMajor);
        let is_light = self.time.is_none() || work <= MOST_WORK_PER_ARRAY * self.state.len() as f64;
        !(is_static && fits_cache) && is_light && self.state.iter().all(is_row_major)
    }
}

fn is_stage(nest: Generate) -> bool {
    nest.nest().jam().is_none() && !nest.extents().is_empty() && arr_dialect::is_outermost(*nest)
}

/// The ops that use `array`, through casts.
fn readers(array: Value) -> Vec<Op> {
    let through = |user: Op| if user.is(Opcode::Cast) { readers(user.result(0)) } else { vec![user] };
    array.users().into_iter().flat_map(through).collect()
}

fn is_read_only_by(array: Value, nests: &[Generate], also: Option<Op>) -> bool {
    let is_read = |user: Op| user.is(Opcode::Extract) && nests.iter().any(|nest| nest.contains(user));
    readers(array).into_iter().all(|user| is_read(user) || Some(user) == also)
}

/// The nests and the arrays of a time loop, if the rest of it is a little scalar code that any tile can repeat.
fn steps(time: For) -> Option<(Vec<Generate>, Vec<Value>)> {
    let ops = time.body().body_ops();
    let nests: Vec<_> = ops.iter().copied().filter_map(Generate::of).collect();
    let state: Vec<_> =
        time.carried().into_iter().chain(nests.iter().flat_map(|nest| nest.results())).collect();
    let is_repeatable = |op: Op| {
        let is_known =
            matches!(op.opcode(), Opcode::Extract | Opcode::Check | Opcode::If) || op.next().is_none();
        (is_known || effects::is_primitive(op)) && op.results().iter().all(|value| !value.ty().is_tensor())
    };
    let is_allowed = |&op: &Op| match Generate::of(op) {
        Some(nest) => {
            is_stage(nest) && op.operands().iter().all(|extent| !extent.is_defined_in(*time)) && is_ours(op)
        }
        None if op.is(Opcode::Cast) => state.contains(&uncast(op.operand(0))),
        None => std::iter::once(op).chain(op.descendants()).all(is_repeatable),
    };
    let keeps_shape = |(init, next): (Value, Value)| {
        let next = uncast(next);
        let like = if next.binder() == Some(*time) {
            time.inits().get(next.position().wrapping_sub(1)).copied()
        } else {
            Some(next)
        };
        init.ty().is_tensor() && state.contains(&next) && like.is_some_and(|like| same_shape(init, like))
    };
    let fits = (1..=MOST_STAGES).contains(&nests.len())
        && !time.results().is_empty()
        && !time.is_unsigned()
        && time.static_trips().is_none_or(|trips| trips > 1)
        && time.inits().into_iter().zip(time.body().yielded()).all(keeps_shape)
        && ops.iter().all(is_allowed)
        && state.iter().all(|&array| is_read_only_by(array, &nests, Some(time.body().terminator())));
    fits.then_some((nests, state))
}

/// Whether `nest` may run twice at an index: it calls nothing, and holds nothing of another dialect.
fn is_ours(nest: Op) -> bool {
    nest.descendants()
        .into_iter()
        .all(|op| effects::is_primitive(op) || matches!(op.dialect(), Dialect::Arr | Dialect::Scf))
}

/// `last`, after the nests whose arrays only it and they read, and those arrays.
fn chain(last: Generate) -> Option<(Vec<Generate>, Vec<Value>)> {
    let (mut nests, mut tried) = (vec![last], HashSet::new());
    let rank = last.extents().len();
    while nests.len() < MOST_STAGES {
        let sources = nests.iter().flat_map(|nest| nest.captures()).filter_map(Generate::defining);
        let untried = sources.filter(|source| source.block() == last.block() && !tried.contains(source));
        let Some(source) = untried.reduce(|this, that| if this.is_before(*that) { that } else { this })
        else {
            break;
        };
        tried.insert(source);
        let is_direct =
            source.results().iter().flat_map(|array| array.users()).all(|user| user.is(Opcode::Extract));
        let joins = is_direct
            && is_stage(source)
            && is_ours(*source)
            && source.extents().len() == rank
            && source.results().into_iter().all(|array| is_read_only_by(array, &nests, None))
            && nests.iter().all(|&nest| !reaches(nest, &source.results(), rank).is_empty());
        if joins {
            nests.insert(0, source);
        }
    }
    let state = nests[..nests.len() - 1].iter().flat_map(|nest| nest.results()).collect();
    (nests.len() > 1 && is_ours(*last)).then_some((nests, state))
}

/// How far from its index `nest` reads `state`, for as many of the first `rank` axes as that is near.
fn reaches(nest: Generate, state: &[Value], rank: usize) -> Vec<i64> {
    let reads = nest.find_all(|op| Extract::of(op).filter(|read| state.contains(&uncast(read.source()))));
    let on_axis = |axis: usize| {
        let distance = |read: &Extract| {
            let away = Linear::exact(*read.indices().get(axis)?) - Linear::atom(nest.nest().indices()[axis]);
            let facts = Facts::at(**read);
            (0..=MOST_REACH).find(|&reach| {
                facts.proves(&(away.clone() + reach)) && facts.proves(&(-away.clone() + reach))
            })
        };
        reads.iter().try_fold(0, |most: i64, read| Some(most.max(distance(read)?)))
    };
    (0..rank).map_while(on_axis).collect()
}

/// How many of the `near` axes of `nest` to cut: at most three, and none within a short row.
fn cut_axes(nest: Generate, near: usize) -> usize {
    let bytes = nest.result(0).ty().element().map_or(8, |element| element.bytes() as i64);
    let extents = nest.result_extents(0);
    let is_short = |axis: usize| {
        let size =
            extents[axis..].iter().try_fold(bytes, |size, extent| size.checked_mul(extent.as_static()?));
        size.is_some_and(|size| size <= WHOLE_ROW_BYTES)
    };
    (1..near.min(3)).find(|&axis| is_short(axis)).unwrap_or(near.min(3))
}
