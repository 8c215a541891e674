//! What lanes, copies and panels do to the code within them.

use smallvec::SmallVec;

use crate::model::Model;
use crate::{AxisSet, Form, Loop, Schedule};

/// What the loops around some code do to it.
#[derive(Clone, Default)]
pub struct Context {
    /// The depth and the width of the lanes.
    pub(super) lanes: Option<(usize, usize)>,
    /// The depths along which there are copies of the code, with their number.
    pub(super) copies: SmallVec<[(usize, f64); 4]>,
    /// The axes of which no loop is left, so that their indices are constants.
    pub(super) constant: AxisSet,
    /// The innermost loop's depth and trips.
    pub(super) innermost: Option<(usize, f64)>,
    /// The same, if it lies within the lanes and rows can be transposed in it.
    pub(super) walk: Option<(usize, f64)>,
    /// The share of the vectors that lie at an end of their row.
    pub(super) edges: f64,
    /// Whether a fold lies between the lanes and the code.
    pub(super) is_in_fold: bool,
    /// The panel that the folds here read.
    pub(super) panel: Option<Panel>,
}

#[derive(Clone, Copy)]
pub(super) struct Panel {
    /// The axes that share it.
    pub(super) rows: AxisSet,
    /// How often it is read.
    pub(super) reuse: f64,
    /// Whether the code is in a fold, and so whether what the rows share there is packed.
    pub(super) is_in_fold: bool,
}

impl Context {
    pub(super) fn copies(&self, varies: AxisSet) -> f64 {
        self.copies.iter().filter(|copy| varies.contains(copy.0)).map(|copy| copy.1).product()
    }

    /// The width of a value that changes along `varies`, if it is a vector.
    pub(super) fn width(&self, varies: AxisSet) -> Option<usize> {
        self.lanes.filter(|lanes| varies.contains(lanes.0)).map(|lanes| lanes.1)
    }

    /// The share of the trips in which a value is computed: LLVM takes it out of a loop in which it stays the same.
    pub(super) fn share(&self, varies: AxisSet) -> f64 {
        self.innermost.filter(|it| !varies.contains(it.0)).map_or(1.0, |it| 1.0 / it.1.max(1.0))
    }

    /// How often a value is read from a panel for each time that it is computed, if it is packed.
    pub(super) fn reuse(&self, varies: AxisSet) -> Option<f64> {
        let panel = self.panel.filter(|panel| panel.is_in_fold && !varies.meets(panel.rows))?;
        self.width(varies).map(|_| panel.reuse)
    }

    /// The context within something that the copies along `apart` cannot go through together, and how many of it
    /// there then are.
    pub(super) fn unjammed(&self, apart: AxisSet, varies: AxisSet) -> (Self, f64) {
        let mut inner = self.clone();
        inner.copies.retain(|copy| !apart.contains(copy.0));
        let dropped = self.copies.iter().filter(|copy| apart.contains(copy.0));
        let count = dropped.filter(|copy| varies.contains(copy.0)).map(|copy| copy.1).product();
        (inner, count)
    }
}

impl Model<'_> {
    /// The context of the body of `nest`.
    pub(super) fn within(&self, nest: &Loop, schedule: &Schedule, around: &Context) -> Context {
        let mut context = around.clone();
        let order = schedule.loop_order(nest.axes.len());
        context.constant = context.constant.outside(nest.depth);
        context.is_in_fold |= around.lanes.is_some() && nest.form == Form::Fold;
        for &axis in &order {
            let (depth, extent) = (nest.depth + axis, self.tile(nest, axis));
            let copies = (schedule.copies(axis) as f64).min(nest.axes[axis].extent.ceil().max(1.0));
            context.copies.extend((copies > 1.0).then_some((depth, copies)));
            if let Some(lanes) = schedule.lanes.filter(|lanes| lanes.axis == axis) {
                (context.lanes, context.walk) = (Some((depth, lanes.count)), None);
                context.innermost = Some((depth, (extent / lanes.count as f64).ceil()));
                context.edges = (2.0 * lanes.count as f64 / nest.axes[axis].extent).min(1.0);
                context.panel = (schedule.pack && !nest.may_stop).then_some(Panel {
                    rows: AxisSet::default(),
                    reuse: 1.0,
                    is_in_fold: false,
                });
            } else if nest.is_unrolled(axis, schedule) && !matches!(nest.form, Form::For | Form::While) {
                context.constant |= AxisSet::of(depth);
                context.walk = context.walk.filter(|_| copies == 1.0);
            } else {
                context.innermost = Some((depth, (extent / copies).ceil()));
                let can_transpose = copies == 1.0 && !nest.may_stop && nest.form != Form::While;
                context.walk =
                    (can_transpose && around.width(nest.bounds).is_none()).then_some((depth, extent));
            }
            if let Some(panel) = context
                .panel
                .as_mut()
                .filter(|_| schedule.pack && context.lanes.is_some_and(|it| it.0 != depth))
            {
                panel.rows |= AxisSet::of(depth);
                panel.reuse *= (extent / copies).ceil().max(1.0);
            }
        }
        let has_rows =
            |panel: &Panel| !panel.is_in_fold && nest.form == Form::Generate && nest.bounds.is_empty();
        if let Some(panel) = around.panel.filter(has_rows) {
            let trips = (0..nest.axes.len())
                .map(|axis| (nest.axes[axis].extent / schedule.copies(axis) as f64).ceil().max(1.0));
            let (rows, reuse) = (panel.rows | nest.depths().collect(), panel.reuse * trips.product::<f64>());
            context.panel = Some(Panel { rows, reuse, ..panel });
        } else if !schedule.pack {
            let is_packed = |panel: &Panel| {
                !panel.is_in_fold
                    && !panel.rows.is_empty()
                    && nest.form == Form::Fold
                    && nest.bounds == nest.slope
                    && nest.slope.without(panel.rows).is_empty()
                    && !nest.is_straight(schedule)
            };
            let kept = |panel: &Panel| panel.is_in_fold && nest.is_straight(schedule);
            context.panel = around
                .panel
                .filter(|it| is_packed(it) || kept(it))
                .map(|it| Panel { is_in_fold: true, ..it });
        }
        context
    }
}
