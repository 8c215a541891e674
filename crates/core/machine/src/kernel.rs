//! A nest as the model sees it.
//!
//! An axis is known by its *depth*: the number of axes around it, from the kernel's first. So loops that follow each
//! other use the same depths.

use std::ops::{BitOr, BitOrAssign, Range};

use smallvec::{SmallVec, smallvec};

use crate::Schedule;

/// A set of depths. The deepest ones share a member, so the set may hold more than was put in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AxisSet(u64);

impl AxisSet {
    /// The set of one depth.
    pub fn of(depth: usize) -> Self {
        Self(1 << depth.min(63))
    }

    /// Whether `depth` is in the set.
    pub fn contains(self, depth: usize) -> bool {
        self.meets(Self::of(depth))
    }

    /// Whether the sets share a depth.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether there is no depth in the set.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The members that are not in `other`.
    #[must_use]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The members that lie outside `depth`.
    #[must_use]
    pub fn outside(self, depth: usize) -> Self {
        if depth > 63 { self } else { Self(self.0 & ((1 << depth) - 1)) }
    }
}

impl BitOr for AxisSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for AxisSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl FromIterator<usize> for AxisSet {
    fn from_iter<I: IntoIterator<Item = usize>>(depths: I) -> Self {
        depths.into_iter().map(Self::of).fold(Self::default(), Self::bitor)
    }
}

/// How the indices of an axis depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisKind {
    /// Not at all.
    Parallel,
    /// Their terms are combined into one result, in any bracketing.
    Reduction,
    /// As a reduction, but each running result is kept.
    Scan,
    /// Each needs the one before.
    Sequential,
}

/// One axis of a [`Loop`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    /// How its indices depend on each other.
    pub kind: AxisKind,
    /// Its extent, or an estimate.
    pub extent: f64,
    /// Whether the extent is exact.
    pub is_static: bool,
    /// Axes of one unknown extent have one number here, if that extent is known before the kernel starts.
    pub unknown: Option<usize>,
    /// Whether it can run in lanes.
    pub takes_lanes: bool,
}

/// What computes an [`Operation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Integer arithmetic, logic, comparisons and choices.
    Integer,
    /// The wrap of a negative index. Scalar code skips it, and tries the index as it stands.
    Wrap,
    /// Floating-point sums, comparisons and conversions.
    Float,
    /// A product, with the sum that it is fused into.
    Multiply,
    /// A floating-point division.
    Divide,
    /// A square root.
    Root,
    /// A division of integers by a value that is not constant.
    IntegerDivide,
    /// An elementary function.
    Elementary,
    /// A call that was not inlined.
    Call,
}

/// Like ops of one block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operation {
    /// What computes them.
    pub unit: Unit,
    /// The size of their elements.
    pub bytes: usize,
    /// The axes along which they change.
    pub varies: AxisSet,
    /// How many there are.
    pub count: f64,
}

/// A value that needs registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Held {
    /// The size of its element.
    pub bytes: usize,
    /// The axes along which it changes.
    pub varies: AxisSet,
}

/// An array that a kernel reads or writes.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// Its extents, or estimates.
    pub extents: Vec<f64>,
    /// The first axis from which all the extents are exact.
    pub static_from: usize,
    /// The size of an element.
    pub bytes: usize,
    /// The axis and the width of a blocked layout.
    pub blocking: Option<(usize, usize)>,
    /// Whether the user wrote that layout, so that lanes should follow it whatever that costs.
    pub is_pinned: bool,
    /// If the kernel makes it for its own use, the axes along which it is made anew.
    pub private: Option<AxisSet>,
    /// Whether its elements are scalars, which constant subscripts get at no cost.
    pub is_scalars: bool,
    /// If the program is given it, the bytes of all that it is given, which may pass through the caches between two runs.
    pub among: f64,
}

/// How one subscript moves with the axes around it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subscript {
    /// Depths, each with the distance from one index to the next.
    pub steps: Vec<(usize, i64)>,
    /// The axes along which it jumps about.
    pub indirect: AxisSet,
    /// Its constant term.
    pub offset: i64,
    /// How many other constant terms the accesses that move alike have. They count as neighbours.
    pub spread: i64,
    /// The axes among those along which it still keeps to its steps on the whole, as a quotient or a remainder does.
    pub nearby: AxisSet,
    /// A depth along which it takes a step only after so many indices.
    pub divisor: Option<(usize, i64)>,
}

impl Subscript {
    /// The distance from one index of an axis to the next, unless it jumps about.
    pub fn step(&self, depth: usize) -> Option<i64> {
        let step = self.steps.iter().find(|step| step.0 == depth).map_or(0, |step| step.1);
        (!self.indirect.contains(depth)).then_some(step)
    }
}

/// A read or a write.
#[derive(Clone, Debug, PartialEq)]
pub struct Access {
    /// Its place among the kernel's arrays.
    pub array: usize,
    /// Fewer than the rank where a whole cell is copied.
    pub subscripts: Vec<Subscript>,
    /// The axes along which the subscripts or the array change.
    pub varies: AxisSet,
    /// Whether it writes.
    pub is_write: bool,
    /// The axes for whose lanes it reads a panel that is packed once, as its array is the same in every call.
    pub fixed_along: AxisSet,
    /// How many runs of the kernel a panel of it serves: the trips of a loop in which its array stays the same, or one.
    pub runs: f64,
}

/// The code of a block, in no order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    /// The arithmetic.
    pub operations: Vec<Operation>,
    /// The reads and writes.
    pub accesses: Vec<Access>,
    /// The loops.
    pub loops: Vec<Loop>,
    /// The branches.
    pub branches: Vec<Branch>,
}

/// A choice between two bodies.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// Each arm, with the share of the runs that take it.
    pub arms: Vec<(f64, Body)>,
    /// The axes along which the condition changes.
    pub condition: AxisSet,
    /// The axes along which anything in it does.
    pub varies: AxisSet,
    /// Whether the condition only compares indices, and so keeps its outcome for long.
    pub is_on_indices: bool,
    /// Whether both arms may run, whatever the condition.
    pub is_speculatable: bool,
}

/// The op that a [`Loop`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of the ops")]
pub enum Form {
    Generate,
    Update,
    /// An update with a combiner.
    Accumulate,
    Sweep,
    Filter,
    Fold,
    For,
    While,
}

/// A nest or a sequential loop.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    /// Its number among the kernel's loops, then those of the loops within it.
    pub numbers: Range<usize>,
    /// The op that it stands for.
    pub form: Form,
    /// The depth of its first axis.
    pub depth: usize,
    /// Its axes.
    pub axes: Vec<Axis>,
    /// What runs at each point.
    pub body: Body,
    /// The outer axes along which its extents change.
    pub bounds: AxisSet,
    /// Those of them along which it changes by one trip an index, so that rows and lanes run together until the first ends.
    pub slope: AxisSet,
    /// The outer axes along which anything in it does.
    pub varies: AxisSet,
    /// What one trip hands to the next.
    pub carried: Vec<Held>,
    /// What every trip uses from outside.
    pub invariants: Vec<Held>,
    /// What is live where most is, within a trip.
    pub temporaries: Vec<Held>,
    /// The cycles from what a trip is handed to what it hands on.
    pub recurrence: f64,
    /// The cycles of the longest chain of results in a trip.
    pub critical_path: f64,
    /// Whether a check or a call in it may end it early.
    pub may_stop: bool,
    /// Whether it only computes, so that a point may run twice.
    pub is_pure: bool,
    /// Whether its first axis can be cut into chunks that start apart: for a fold, whether its results are scalars.
    pub can_split: bool,
    /// Whether it is a fold whose pieces can be taken outside the nest around it.
    pub can_lift: bool,
    /// The lanes and the jam that the user asks for, or the whole schedule.
    pub stated: Schedule,
    /// Whether it is the whole.
    pub is_fixed: bool,
}

/// An outermost nest.
#[derive(Clone, Debug, PartialEq)]
pub struct Kernel {
    /// The nest.
    pub root: Loop,
    /// What its accesses name.
    pub arrays: Vec<Array>,
    /// How often it runs in one call of the program.
    pub repeats: f64,
}

impl Body {
    /// This body, and the arms of its branches at any depth.
    pub(crate) fn with_arms(&self) -> SmallVec<[&Self; 4]> {
        let mut bodies: SmallVec<[_; 4]> = smallvec![self];
        let mut next = 0;
        while let Some(&body) = bodies.get(next) {
            bodies.extend(body.branches.iter().flat_map(|branch| &branch.arms).map(|arm| &arm.1));
            next += 1;
        }
        bodies
    }
}

impl Loop {
    /// Its number among the kernel's loops.
    pub fn number(&self) -> usize {
        self.numbers.start
    }

    /// The points of its own index space.
    pub fn points(&self) -> f64 {
        self.axes.iter().map(|axis| axis.extent).product()
    }

    /// The loops directly within it, also in branches.
    pub fn children(&self) -> SmallVec<[&Self; 4]> {
        self.body.with_arms().into_iter().flat_map(|body| &body.loops).collect()
    }

    /// This loop, and those within it at any depth.
    pub fn with_descendants(&self) -> SmallVec<[&Self; 8]> {
        let (mut loops, mut pending): (SmallVec<_>, SmallVec<[_; 8]>) = (SmallVec::new(), smallvec![self]);
        while let Some(next) = pending.pop() {
            loops.push(next);
            pending.extend(next.children().into_iter().rev());
        }
        loops
    }

    /// The bodies within it at any depth.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.with_descendants().into_iter().flat_map(|inner| inner.body.with_arms())
    }

    /// The accesses within it at any depth.
    pub(crate) fn accesses(&self) -> impl Iterator<Item = &Access> {
        self.bodies().flat_map(|body| &body.accesses)
    }

    /// The depths of its axes.
    pub(crate) fn depths(&self) -> Range<usize> {
        self.depth..self.depth + self.axes.len()
    }

    /// Whether its points may run in any order.
    pub(crate) fn is_parallel(&self) -> bool {
        !self.axes.is_empty() && self.axes.iter().all(|axis| axis.kind == AxisKind::Parallel)
    }

    /// Whether some axis can be cut into tasks.
    pub(crate) fn has_parallel_axis(&self) -> bool {
        self.axes.iter().any(|axis| axis.kind == AxisKind::Parallel)
    }

    /// Whether `schedule` leaves no loop of `axis`.
    pub(crate) fn is_unrolled(&self, axis: usize, schedule: &Schedule) -> bool {
        self.axes[axis].is_static && schedule.copies(axis) as f64 >= self.axes[axis].extent
    }

    /// Whether `schedule` leaves no loop at all.
    pub fn is_straight(&self, schedule: &Schedule) -> bool {
        !matches!(self.form, Form::For | Form::While)
            && (0..self.axes.len()).all(|axis| self.is_unrolled(axis, schedule))
    }

    /// Gives each axis within it the extent that `change` says, and so too the axes of `arrays` that it indexes.
    fn change_extents(
        &mut self,
        change: &impl Fn(Axis) -> f64,
        around: &mut Vec<Axis>,
        arrays: &mut [Array],
    ) {
        self.axes.iter_mut().for_each(|axis| axis.extent = change(*axis));
        around.extend(&self.axes);
        let mut bodies = vec![&mut self.body];
        while let Some(Body { accesses, loops, branches, .. }) = bodies.pop() {
            for access in accesses {
                let array = &mut arrays[access.array];
                for (subscript, extent) in
                    access.subscripts.iter().zip(&mut array.extents).take(array.static_from)
                {
                    if let [(depth, 1)] = subscript.steps[..]
                        && around[depth].unknown.is_some()
                    {
                        *extent = around[depth].extent;
                    }
                }
            }
            loops.iter_mut().for_each(|inner| inner.change_extents(change, around, arrays));
            bodies.extend(branches.iter_mut().flat_map(|it| &mut it.arms).map(|arm| &mut arm.1));
        }
        around.truncate(self.depth);
    }
}

impl Kernel {
    /// The same kernel, with the extent that `change` gives for each axis.
    pub(crate) fn with_extents(&self, change: impl Fn(Axis) -> f64) -> Self {
        let mut kernel = self.clone();
        kernel.root.change_extents(&change, &mut Vec::new(), &mut kernel.arrays);
        kernel
    }
}
