//! The loop over vectors. Its body is written at most twice: once with no mask, for the whole vectors of the
//! interior, and once with a mask and every guard, for the edges and the last partial vector.

use arr_analysis::Variance;
use arr_dialect::{Fold, Load};
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Element, Op, Opcode, Predicate, Value};
use arr_machine::Target;

use super::instance::Instances;
use super::interior::Interior;
use super::{Mask, Surroundings, Widener};
use crate::linearize::{hand_on_prefetch, nested_loops};

/// The scalar loop, or its copy for the interior.
struct Body {
    fold: Fold,
    variance: Variance,
    width: usize,
}

impl Body {
    fn new(fold: Fold, axis: usize, width: usize) -> Self {
        let variance = Variance::along(fold.nest(), axis).in_vectors(fold.nest().indices()[axis], width);
        Self { fold, variance, width }
    }

    /// The width for the edges: a single register, unless lanes carry sums or share inner loops.
    fn edge_width(&self, target: &Target) -> usize {
        let ops = self.fold.descendants();
        let is_plain = self.fold.results().is_empty()
            && !ops.iter().any(|op| matches!(op.opcode(), Opcode::For | Opcode::While | Opcode::Call));
        let varying =
            ops.iter().flat_map(|op| op.results()).filter(|&value| is_plain && self.variance.varies(value));
        let data = varying
            .filter_map(|value| value.ty().element())
            .filter(|it| !matches!(it, Element::I1 | Element::Index));
        data.map(|element| target.lanes(element)).fold(self.width, usize::min)
    }

    /// Whether anything relies on vectors that start at a multiple of their width.
    fn needs_alignment(&self) -> bool {
        let relies = |op: &Op| matches!(op.opcode(), Opcode::Call | Opcode::DivUI | Opcode::RemUI);
        self.fold.descendants().iter().any(relies)
    }
}

struct LaneLoop<'a> {
    axis: usize,
    extents: Vec<Value>,
    /// Where the interior begins and ends.
    interior: [Value; 2],
    inner: &'a Body,
    edges: &'a Body,
    instances: &'a mut Instances,
    surroundings: Surroundings<'a>,
}

/// Replaces `fold`, whose start values are identities, by vector code.
pub(super) fn widen(fold: Fold, instances: &mut Instances, surroundings: Surroundings) {
    let lanes = fold.nest().lanes().expect("only folds with lanes are left");
    let (b, axis, width) = (Builder::before(*fold), lanes.axis, lanes.count);
    let interior = Interior::of(fold, axis, surroundings.calls);
    let inner = Body::new(interior.fold, axis, width);
    let edges = Body::new(fold, axis, inner.edge_width(surroundings.target));
    let alignment = if inner.needs_alignment() { width } else { edges.width };
    let extents: Vec<_> = fold.extents().into_iter().map(|extent| extent.value(b)).collect();
    let mut lane_loop = LaneLoop {
        axis,
        extents: extents.clone(),
        interior: interior.whole_vectors(b, extents[axis], width, alignment),
        inner: &inner,
        edges: &edges,
        instances,
        surroundings,
    };
    let starts: Vec<_> = fold.inits().into_iter().map(|identity| b.splat(identity, width)).collect();
    let along_axis = &mut |b, outer: &[Value], sums: &[Value]| lane_loop.along_axis(b, outer, sums);
    let sums = nested_loops(b, &extents[..axis], &starts, &mut Vec::new(), along_axis);
    fold.replace_with(&lane_loop.across_lanes(b, sums));
    interior.fold.erase();
}

impl LaneLoop<'_> {
    fn along_axis(&mut self, b: Builder, outer: &[Value], sums: &[Value]) -> Vec<Value> {
        let (extent, zero, [begin, end]) = (self.extents[self.axis], b.index(0), self.interior);
        let has_edges =
            begin.as_int() != Some(0) || end.as_int().is_none() || end.as_int() != extent.as_int();
        if has_edges && self.mask_is_cheap() {
            return self.vectors(b, outer, [zero, extent], false, sums);
        }
        if begin.as_int() == Some(0) {
            let sums = self.vectors(b, outer, [zero, end], true, sums);
            return self.vectors(b, outer, [end, extent], false, &sums);
        }
        // Two rounds, so that both edges share one copy of the body.
        let rounds = For::count(b, b.index(2), sums, |b, round, sums| {
            let is_first = b.cmpi(Predicate::Eq, round, zero);
            let edge = [b.select(is_first, zero, end), b.select(is_first, begin, extent)];
            let sums = self.vectors(b, outer, edge, false, sums);
            If::build(b, is_first, |b| self.vectors(b, outer, [begin, end], true, &sums), |_| sums.clone())
                .results()
        });
        rounds.results()
    }

    /// Whether the work is in inner loops that a mask would not touch, so that one copy of the body will do.
    fn mask_is_cheap(&self) -> bool {
        let Body { fold, variance, .. } = self.edges;
        let depth =
            |op: &Op| op.ancestors().take_while(|&op| op != **fold).filter(|op| op.is(Opcode::For)).count();
        let ops = fold.descendants();
        let deepest = ops.iter().map(depth).max().unwrap_or(0);
        let needs_mask = |op: &Op| match Load::of(*op) {
            Some(load) => variance.varies(load.offset()),
            None => {
                op.results().is_empty() && op.next().is_some()
                    || matches!(op.opcode(), Opcode::Modify | Opcode::Reload)
                    || variance.diverges(*op)
            }
        };
        // Only around a long loop does it not matter that the rest is masked.
        let is_long =
            |op: &Op| For::of(*op).is_some_and(|op| op.static_trips().is_none_or(|trips| trips > 64));
        ops.iter().any(is_long) && !ops.iter().any(|op| depth(op) == deepest && needs_mask(op))
    }

    /// Runs the vectors that start in `[begin, end)`.
    fn vectors(
        &mut self,
        b: Builder,
        outer: &[Value],
        [begin, end]: [Value; 2],
        interior: bool,
        sums: &[Value],
    ) -> Vec<Value> {
        if begin.as_int().zip(end.as_int()).is_some_and(|(begin, end)| begin >= end) {
            return sums.to_vec();
        }
        let &Body { fold, ref variance, width } = if interior { self.inner } else { self.edges };
        let (extent, inner) = (self.extents[self.axis], &self.extents[self.axis + 1..]);
        let widener = &mut Widener::new(variance, self.instances, self.surroundings, width);
        let is_whole = interior || extent.as_int().is_some_and(|extent| extent % width as i64 == 0);
        let vectors = For::build(b, [begin, end, b.index(width as i64)], sums, |b, first, sums| {
            let mask =
                (!is_whole).then(|| widener.compare_lanes(b, Predicate::Slt, 1, b.subi(extent, first)));
            let lanes = widener.start_index(b, fold.nest().indices()[outer.len()], first);
            nested_loops(b, inner, sums, &mut [outer, &[lanes]].concat(), &mut |b, at, sums| {
                widener.values.bind(&fold.nest().indices(), at);
                widener.block(b, fold.body(), mask);
                let terms: Vec<_> =
                    fold.body().yielded().into_iter().map(|term| widener.wide(b, term)).collect();
                combine(b, widener, fold, sums, &terms, mask)
            })
        });
        hand_on_prefetch(fold, *vectors);
        vectors.results()
    }

    /// Combines the lanes of each accumulator, by halves.
    fn across_lanes(self, b: Builder, mut sums: Vec<Value>) -> Vec<Value> {
        let mut widener =
            Widener::new(&self.edges.variance, self.instances, self.surroundings, self.edges.width);
        while !sums.is_empty() && widener.width > 1 {
            let half = widener.width / 2;
            let [low, high] = [0, half].map(|first| {
                sums.iter().map(|&sum| b.pick_lanes(sum, first..first + half)).collect::<Vec<_>>()
            });
            widener.width = half;
            sums = combine(b, &mut widener, self.edges.fold, &low, &high, None);
        }
        sums.into_iter().map(|sum| b.lane(sum, b.index(0))).collect()
    }
}

fn combine(
    b: Builder,
    widener: &mut Widener,
    fold: Fold,
    sums: &[Value],
    terms: &[Value],
    mask: Mask,
) -> Vec<Value> {
    widener.values.bind(&fold.combiner().args(), &[sums, terms].concat());
    widener.block(b, fold.combiner(), mask);
    let next = fold.combiner().yielded().into_iter().map(|next| widener.wide(b, next));
    next.zip(sums).map(|(next, &sum)| mask.map_or(next, |mask| b.select(mask, next, sum))).collect()
}
