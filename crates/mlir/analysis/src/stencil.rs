//! Nests that read each other's arrays only near their own index: the body of a time loop, or a chain such as the two
//! passes of a filter. They can run a tile at a time.

use std::collections::HashSet;

use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Generate, Layout, Scheduled};
use arr_ir::scf::For;
use arr_ir::{Dialect, Element, Op, Opcode, Value};
use arr_machine::{Axis, AxisKind, Stages};
use itertools::Itertools;

use crate::{Access, Estimates, Linear, Origin, Prover, Summary, effects, same_shape, uncast};

/// The farthest from its own index that a nest may read.
const MOST_REACH: i64 = 8;
const MOST_STAGES: usize = 8;
/// The remainders and choices that one periodic subscript may go through.
const MOST_CHOICES: usize = 4;

/// One nest of a [`Stencil`].
pub struct Stage {
    /// The nest.
    pub nest: Generate,
    /// How far from its index it reads the state, on each of the first axes on which that is near.
    reaches: Vec<i64>,
}

impl Stage {
    /// The farthest that it reads on any of the first `depth` axes.
    pub fn reach(&self, depth: usize) -> i64 {
        self.reaches[..depth].iter().copied().max().unwrap_or(0)
    }
}

/// Nests that can run a tile at a time.
pub struct Stencil {
    /// The loop whose body the stages are, if there is one.
    pub time: Option<For>,
    /// The nests, in order.
    pub stages: Vec<Stage>,
    /// The arrays that a tile would hold its part of.
    pub state: Vec<Value>,
    /// The extent of the first axis, if reads are near only in that its ends meet. Then no other axis can be cut.
    pub period: Option<Extent>,
}

impl Stencil {
    /// The stencil that the loop `op` is, or whose last stage the nest `op` is.
    pub fn ending_in(op: Op) -> Option<Self> {
        let time = For::of(op);
        let (nests, state) = match time {
            Some(time) => steps(time)?,
            None => chain(Generate::of(op).filter(|&last| is_stage(last))?)?,
        };
        let ranks = nests.iter().map(|nest| nest.extents().len());
        let rank = ranks.chain(state.iter().map(|array| array.ty().rank())).min()?;
        let with = |period: Option<Extent>| {
            let rank = period.map_or(rank, |_| 1);
            let stages =
                nests.iter().map(|&nest| Stage { nest, reaches: reaches(nest, &state, rank, period) });
            Some(Self { time, stages: stages.collect(), state: state.clone(), period })
                .filter(|it| it.near() > 0)
        };
        // The ends of a ring meet between rows, where the choice costs nothing.
        let period = || {
            let first = *nests[0].extents().first().filter(|_| rank > 1)?;
            let mut arrays = time?.inits().into_iter().chain(nests.iter().map(|nest| nest.result(0)));
            arrays.all(|array| Origin::of(array, 0).equals(&first.into(), None)).then_some(first)
        };
        state.iter().all(is_row_major).then(|| with(None).or_else(|| with(Some(period()?))))?
    }

    /// How many of the first axes can be cut into tiles.
    pub fn near(&self) -> usize {
        self.stages.iter().map(|stage| stage.reaches.len()).min().unwrap_or(0)
    }

    /// The plain data that the model prices, if one pass through the stages takes `core_cycles`.
    pub fn describe(&self, estimates: Estimates, core_cycles: f64) -> Stages {
        let bytes = |arrays: &[Value]| {
            arrays.iter().map(|it| it.ty().element().map_or(8, Element::bytes) as f64).sum::<f64>()
        };
        let axis = |extent: Extent| Axis {
            kind: AxisKind::Parallel,
            extent: estimates.extent(extent),
            is_static: extent.as_static().is_some(),
            unknown: None,
            takes_lanes: true,
        };
        let (near, last) = (self.near().min(3), self.stages.last().expect("a stencil has stages").nest);
        let summaries: Vec<_> = self.stages.iter().map(|stage| Summary::of(*stage.nest)).collect();
        let shared = |axis: usize| {
            let reads = summaries.iter().flat_map(|summary| {
                let is_shared =
                    move |it: &&Access| it.read().is_some() && !summary.op_varies(it.op).contains(axis);
                summary.accesses().iter().filter(is_shared).map(|read| read.array)
            });
            reads.unique().map(|array| estimates.size(array) * bytes(&[array])).sum()
        };
        Stages {
            axes: self.stages[0].nest.result_extents(0).into_iter().map(axis).collect(),
            near,
            reaches: self.stages.iter().map(|stage| stage.reach(near)).collect(),
            inner_bytes: bytes(&self.state),
            outer_bytes: 2.0 * bytes(&self.time.map_or(last.results(), |time| time.results())),
            shared_bytes: (0..near).map(shared).collect(),
            core_cycles,
            trips: self.time.map(|time| estimates.trips(*time)),
        }
    }
}

fn is_row_major(array: &Value) -> bool {
    array.ty().layout().is_none_or(|layout| layout == Layout::RowMajor)
}

/// A nest that takes its reduction in pieces is several.
fn is_stage(nest: Generate) -> bool {
    let is_cut = |op: Op| op.is_scheduled() && op.schedule().split.or(op.schedule().block).is_some();
    !nest.extents().is_empty()
        && arr_dialect::is_outermost(*nest)
        && !nest.body().ops().into_iter().any(is_cut)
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
            && source.schedule().overlap.is_empty()
            && is_ours(*source)
            && source.extents().len() == rank
            && source.results().iter().all(is_row_major)
            && source.results().into_iter().all(|array| is_read_only_by(array, &nests, None))
            && nests.iter().all(|&nest| !reaches(nest, &source.results(), rank, None).is_empty());
        if joins {
            nests.insert(0, source);
        }
    }
    let state = nests[..nests.len() - 1].iter().flat_map(|nest| nest.results()).collect();
    (nests.len() > 1 && is_ours(*last)).then_some((nests, state))
}

/// How far from its index `nest` reads `state`, for as many of the first `rank` axes as that is near.
fn reaches(nest: Generate, state: &[Value], rank: usize, period: Option<Extent>) -> Vec<i64> {
    let (summary, indices) = (Summary::of(*nest), nest.nest().indices());
    let on_axis = |axis: usize| {
        let distance = |read: &Access| {
            let subscript = read.subscripts.get(axis)?;
            let (away, prover) = (subscript.form.clone() - Linear::atom(indices[axis]), Prover::at(read.op));
            match period {
                Some(period) => bound_on_ring(&away, period, &prover, MOST_CHOICES),
                None => bound(&away, &prover),
            }
        };
        summary.reads_of(state).try_fold(0, |most: i64, read| Some(most.max(distance(read)?)))
    };
    (0..rank).map_while(on_axis).collect()
}

/// A small bound on the size of `form`.
fn bound(form: &Linear, prover: &Prover) -> Option<i64> {
    (0..=MOST_REACH)
        .find(|&most| prover.proves(&(form.clone() + most)) && prover.proves(&(-form.clone() + most)))
}

/// The same, of `form` less some multiple of `period`.
fn bound_on_ring(form: &Linear, period: Extent, prover: &Prover, choices: usize) -> Option<i64> {
    let turn = Linear::of_extent(period);
    let congruent = |&(atom, factor): &(Value, i64)| {
        let op = atom.def().filter(|_| factor == 1 && choices > 0)?;
        let cases = match op.opcode() {
            Opcode::Select => op.operands().split_off(1),
            Opcode::RemSI if Linear::exact(op.operand(1)) == turn => vec![op.operand(0)],
            Opcode::RemUI
                if Linear::exact(op.operand(1)) == turn && prover.proves(&Linear::exact(op.operand(0))) =>
            {
                vec![op.operand(0)]
            }
            _ => return None,
        };
        let of_case =
            |case| bound_on_ring(&(form.without(atom) + Linear::exact(case)), period, prover, choices - 1);
        cases.into_iter().try_fold(0, |most: i64, case| Some(most.max(of_case(case)?)))
    };
    (form.is_moderate() && turn.is_moderate()).then_some(())?;
    let turned =
        [0, -1, 1].into_iter().find_map(|turns| bound(&(form.clone() + turn.clone() * turns), prover));
    turned.or_else(|| form.terms().iter().find_map(congruent))
}
