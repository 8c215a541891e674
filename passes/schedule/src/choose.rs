//! For given layouts, chooses from the inside out between giving a nest lanes and leaving them to the nests within.

use std::collections::{HashMap, HashSet};

use arr_analysis::{CallGraph, Range, Variance, Wrap, cost, effects, legality};
use arr_dialect::{Extract, Layout, Nest, Settings, Stage};
use arr_ir::{Block, Op, Opcode, Value};
use arr_machine::Target;

use crate::access::{Access, Lanes, Pattern, accesses};
use crate::arrays::Arrays;
use crate::candidates::{Candidate, candidates};
use crate::model::{Model, SCATTER_PER_LANE, TRIP};
use crate::schedule::LATENCY;

/// A wider vector or a jam makes more code and more spare lanes, so it must win by this factor.
const MARGIN: f64 = 0.97;

/// What a plan costs. Following the layouts that the user wrote comes before time.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// The accesses that have their lanes along such a layout.
    followed: usize,
    time: f64,
}

impl Cost {
    pub fn beats(self, other: Self, margin: f64) -> bool {
        self.followed > other.followed || self.followed == other.followed && self.time < margin * other.time
    }

    #[must_use]
    pub fn times(self, count: f64) -> Self {
        Self { time: self.time * count, ..self }
    }
}

impl From<f64> for Cost {
    fn from(time: f64) -> Self {
        Self { followed: 0, time }
    }
}

impl std::iter::Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::default(), |a, b| Self { followed: a.followed + b.followed, time: a.time + b.time })
    }
}

pub struct Decision {
    pub nest: Nest,
    /// The lanes, or why there are none.
    pub outcome: Result<Candidate, String>,
    pub time: f64,
    /// The best choice with another axis, and its time.
    pub runner_up: Option<(String, f64)>,
}

impl Decision {
    pub fn apply(&self) {
        if let Ok(Candidate { lanes, jam }) = self.outcome {
            self.nest.set_lanes(Some(lanes));
            self.nest.set_jam(jam);
        }
    }
}

/// What is decided for the nests within some op, and what that op then costs.
#[derive(Default)]
pub struct Plan {
    pub cost: Cost,
    pub decisions: Vec<Decision>,
}

/// The legal ways to run one axis in lanes.
struct Axis {
    variance: Variance,
    candidates: Vec<Candidate>,
}

pub struct Chooser<'a> {
    target: &'a Target,
    arrays: &'a Arrays,
    /// The axes of each nest, last first, or why it has none.
    axes: HashMap<Nest, Result<Vec<Axis>, String>>,
    /// The ops that scalar code runs only once a check of an index has failed.
    deferred: HashSet<Op>,
    checking: HashSet<Block>,
}

impl<'a> Chooser<'a> {
    pub fn new(settings: &Settings, target: &'a Target, calls: &CallGraph, arrays: &'a Arrays) -> Self {
        let reads = arrays.functions.iter().flat_map(|(func, _)| func.find_all(Extract::of));
        let checked = reads.filter(|read| !settings.unchecked && !read.in_bounds());
        let deferred = checked.flat_map(wraps).flat_map(Wrap::ops).collect();
        let ops = arrays.functions.iter().flat_map(|(func, _)| func.descendants());
        let checks = ops.filter(|&op| op.is(Opcode::Call) || !settings.unchecked && becomes_check(op));
        let checking = checks.flat_map(|op| op.ancestors()).flat_map(Op::blocks).collect();
        let mut chooser = Self { target, arrays, axes: HashMap::new(), deferred, checking };
        for nest in arrays.functions.iter().flat_map(|(func, _)| func.find_all(Nest::of)) {
            let axes = chooser.legal_axes(nest, settings, calls);
            chooser.axes.insert(nest, axes);
        }
        chooser
    }

    fn stated_layout(&self, access: &Access) -> Option<Layout> {
        self.arrays.classes[self.arrays.class_of(access.array)]
            .fixed
            .filter(|&layout| layout != Layout::RowMajor)
    }

    fn legal_axes(&self, nest: Nest, settings: &Settings, calls: &CallGraph) -> Result<Vec<Axis>, String> {
        if let Some(lanes) = nest.lanes() {
            let candidates = vec![Candidate { lanes, jam: nest.jam() }];
            return Ok(vec![Axis { variance: Variance::along(nest, lanes.axis), candidates }]);
        }
        let (inner, rank) = (nest.find_all(Nest::of), nest.indices().len());
        let any_axis = settings.enables(Stage::Layout);
        let refusals = [
            (!settings.enables(Stage::Vectorize), "vectorisation is disabled"),
            (rank == 0, "it has no axis"),
            (inner.iter().any(|inner| inner.lanes().is_some()), "a nest within it has lanes"),
            (!any_axis && !is_innermost(nest), "it is not innermost"),
        ];
        if let Some((_, reason)) = refusals.into_iter().find(|refusal| refusal.0) {
            return Err(reason.into());
        }
        let stated = accesses(nest).into_iter().filter_map(|access| self.stated_layout(&access)?.blocking());
        let widths: Vec<_> = stated.map(|(_, width)| width).collect();
        let (mut axes, mut obstacles) = (Vec::new(), Vec::new());
        for axis in (if any_axis { 0 } else { rank - 1 }..rank).rev() {
            match legality::lanes_along(nest, axis, calls) {
                Ok(variance) => {
                    let mut candidates = candidates(nest, axis, &variance, self.target, &widths);
                    if let Some(jam) = nest.jam() {
                        candidates.retain(|candidate| candidate.jam.is_none() && jam.axis != axis);
                        candidates.iter_mut().for_each(|candidate| candidate.jam = Some(jam));
                    }
                    axes.push(Axis { variance, candidates });
                }
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        if axes.is_empty() { Err(obstacles[0].to_string()) } else { Ok(axes) }
    }

    /// The best plan for one run of `op`, given the layout of each class.
    pub fn plan(&self, op: Op, layouts: &[Layout]) -> Plan {
        let layout = |array: Value| layouts[self.arrays.class_of(array)];
        let inside = self.plan_inside(op, layouts);
        let Some(nest) = Nest::of(op) else { return inside };
        let axes = self.axes[&nest].as_deref();
        let mut ranked: Vec<(Cost, Candidate)> = Vec::new();
        for best in axes.into_iter().flatten().filter_map(|axis| self.best(nest, axis, &layout)) {
            let place = ranked.iter().position(|other| best.0.beats(other.0, MARGIN));
            ranked.insert(place.unwrap_or(ranked.len()), best);
        }
        let has_inner_lanes = inside.decisions.iter().any(|decision| decision.outcome.is_ok());
        match ranked.first() {
            Some(&(cost, choice)) if nest.lanes().is_some() || cost.beats(inside.cost, 1.0) => {
                let without = if has_inner_lanes { "lanes further in" } else { "scalar code" };
                let runner_up = match ranked.get(1).filter(|second| second.0.beats(inside.cost, 1.0)) {
                    Some((cost, second)) => Some((second.to_string(), cost.time)),
                    None => Some((without.to_owned(), inside.cost.time)),
                };
                Plan {
                    cost,
                    decisions: vec![Decision { nest, outcome: Ok(choice), time: cost.time, runner_up }],
                }
            }
            _ if has_inner_lanes => inside,
            _ => {
                let reason =
                    axes.err().cloned().unwrap_or_else(|| "lanes would cost more than they save".into());
                let decision =
                    Decision { nest, outcome: Err(reason), time: inside.cost.time, runner_up: None };
                Plan { decisions: vec![decision], ..inside }
            }
        }
    }

    /// The plan in which `op` itself has no lanes.
    fn plan_inside(&self, op: Op, layouts: &[Layout]) -> Plan {
        if op.blocks().is_empty() {
            let time = if self.deferred.contains(&op) { 0.0 } else { cost::of_op(op) };
            return Plan { cost: time.into(), decisions: Vec::new() };
        }
        let parts: Vec<_> =
            op.blocks().into_iter().flat_map(Block::ops).map(|op| self.plan(op, layouts)).collect();
        let mut cost: Cost = parts.iter().map(|part| part.cost).sum();
        // A cell is written where it is made, which is priced as if it were row-major.
        let is_blocked = |write: &&Access| layouts[self.arrays.class_of(write.array)] != Layout::RowMajor;
        let scattered: f64 = Access::writes(op).iter().filter(is_blocked).map(|write| write.cell).sum();
        let floor = if op.is(Opcode::Fold) { LATENCY } else { 0.0 };
        cost.time = cost::trips(op) * (cost.time + 2.0 * TRIP + SCATTER_PER_LANE * scattered).max(floor);
        Plan { cost, decisions: parts.into_iter().flat_map(|part| part.decisions).collect() }
    }

    fn best(&self, nest: Nest, axis: &Axis, layout: &dyn Fn(Value) -> Layout) -> Option<(Cost, Candidate)> {
        let stated: Vec<_> =
            accesses(nest).into_iter().filter(|access| self.stated_layout(access).is_some()).collect();
        let priced = axis.candidates.iter().map(|&candidate| {
            let lanes =
                Lanes { nest, factor: candidate.lanes, variance: &axis.variance, checking: &self.checking };
            let follows = |access: &&Access| lanes.pattern(access, layout(access.array)) == Pattern::Adjacent;
            let time = Model::new(lanes, candidate, self.target, layout).price();
            (Cost { followed: stated.iter().filter(follows).count(), time }, candidate)
        });
        priced.reduce(|best, next| if next.0.beats(best.0, MARGIN) { next } else { best })
    }
}

/// Whether `op` is likely to leave a check in the vectoriser's code.
fn becomes_check(op: Op) -> bool {
    let may_divide_by_zero = effects::is_division(op) && !effects::is_speculatable(op);
    op.is(Opcode::Check) || may_divide_by_zero || Extract::of(op).is_some_and(|read| !read.in_bounds())
}

fn wraps(read: Extract) -> impl Iterator<Item = Wrap> {
    let range = |extent: Option<i64>| Range { low: 0, high: extent.unwrap_or(Range::LONGEST_AXIS).into() };
    let axes = read.indices().into_iter().zip(read.source().ty().shape());
    axes.filter_map(move |(index, extent)| Wrap::of(index, range(extent)))
}

/// Whether the last axis of `nest` is that of the innermost loop, and of what it makes.
fn is_innermost(nest: Nest) -> bool {
    let is_loop = |op: Op| Nest::of(op).is_some() || matches!(op.opcode(), Opcode::For | Opcode::While);
    !nest.descendants().into_iter().any(is_loop)
        && nest.body().yielded().iter().all(|value| !value.ty().is_tensor())
}
