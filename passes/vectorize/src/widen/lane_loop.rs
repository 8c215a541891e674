//! The loop over vectors. Its body is written at most twice: once with no mask, for the whole vectors of the
//! interior, and once with a mask and every guard, for the edges and the last partial vector.

use std::collections::HashMap;

use arr_analysis::Variance;
use arr_dialect::{Fold, Load, Settings};
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Element, Mapping, Predicate, Value};

use super::instance::Instances;
use super::interior::Interior;
use super::{Mask, Widener};
use crate::loops::nested_loops;

struct LaneLoop<'a, 'c> {
    fold: Fold,
    axis: usize,
    extents: Vec<Value>,
    interior: Interior,
    widener: Widener<'a, 'c>,
}

/// Replaces `fold`, whose start values are identities, by vector code.
pub fn widen(fold: Fold, instances: &mut Instances, settings: &Settings) {
    let (b, lanes) = (Builder::before(*fold), fold.nest().lanes().expect("only folds with lanes are left"));
    let (variance, width) = (Variance::along(fold.nest(), lanes.axis), lanes.count);
    let interior = Interior::of(fold, fold.nest().indices()[lanes.axis], &variance);
    let extents: Vec<_> = fold.extents().into_iter().map(|extent| extent.value(b)).collect();
    let widener = Widener {
        variance: &variance,
        instances,
        settings,
        width,
        values: Mapping::default(),
        index: None,
        assumed: HashMap::new(),
    };
    let mut lane_loop = LaneLoop { fold, axis: lanes.axis, extents: extents.clone(), interior, widener };
    let starts: Vec<_> = fold.inits().into_iter().map(|identity| b.splat(identity, width)).collect();
    let sums = nested_loops(b, &extents[..lanes.axis], &starts, &mut Vec::new(), &mut |b, outer, sums| {
        lane_loop.along_axis(b, outer, sums)
    });
    fold.replace_with(&lane_loop.across_lanes(b, sums));
}

impl LaneLoop<'_, '_> {
    fn along_axis(&mut self, b: Builder, outer: &[Value], sums: &[Value]) -> Vec<Value> {
        let (extent, width, zero) = (self.extents[self.axis], self.widener.width, b.index(0));
        let [begin, end] = self.interior.whole_vectors(b, extent, width);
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
        let variance = self.widener.variance;
        let depth = |op: &arr_ir::Op| {
            op.ancestors().take_while(|&op| op != *self.fold).filter(|op| op.is(For::NAME)).count()
        };
        let ops = self.fold.descendants();
        let deepest = ops.iter().map(depth).max().unwrap_or(0);
        let needs_mask = |op: &arr_ir::Op| match Load::of(*op) {
            Some(load) => variance.varies(load.offset()),
            None => op.results().is_empty() && op.next().is_some() || variance.diverges(*op),
        };
        deepest > 0 && !ops.iter().any(|op| depth(op) == deepest && needs_mask(op))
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
        let (fold, width, extent) = (self.fold, self.widener.width, self.extents[self.axis]);
        let (widener, inner) = (&mut self.widener, &self.extents[self.axis + 1..]);
        widener.assumed = if interior { self.interior.assumed.clone() } else { HashMap::new() };
        let is_whole = interior || extent.as_int().is_some_and(|extent| extent % width as i64 == 0);
        let vectors = For::build(b, [begin, end, b.index(width as i64)], sums, |b, first, sums| {
            let mask = (!is_whole).then(|| {
                let left = b.resize(b.minsi(b.subi(extent, first), b.index(width as i64)), Element::I32);
                b.cmpi(Predicate::Slt, b.iota(Element::I32, width, 1), b.splat(left, width))
            });
            let lanes = b.addi(b.splat(first, width), b.iota(Element::Index, width, 1));
            widener.index = Some((fold.nest().indices()[outer.len()], first));
            nested_loops(b, inner, sums, &mut [outer, &[lanes]].concat(), &mut |b, at, sums| {
                widener.values.bind(&fold.nest().indices(), at);
                widener.block(b, fold.body(), mask);
                let terms: Vec<_> =
                    fold.body().yielded().into_iter().map(|term| widener.wide(b, term)).collect();
                combine(b, widener, fold, sums, &terms, mask)
            })
        });
        vectors.results()
    }

    /// Combines the lanes of each accumulator, by halves.
    fn across_lanes(mut self, b: Builder, mut sums: Vec<Value>) -> Vec<Value> {
        while !sums.is_empty() && self.widener.width > 1 {
            let half = self.widener.width / 2;
            let [low, high] = [0, half].map(|first| {
                sums.iter().map(|&sum| b.pick_lanes(sum, first..first + half)).collect::<Vec<_>>()
            });
            self.widener.width = half;
            sums = combine(b, &mut self.widener, self.fold, &low, &high, None);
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
