//! Overlapped tiles for the stages of a stencil: those of a time step, or of a chain.
//!
//! A tile keeps its arrays in cache from stage to stage, and repeats the work of a margin that narrows with each.

use crate::caches::lost;
use crate::candidates::evenly;
use crate::costs::{
    ALLOCATION, CACHE_BANDWIDTH, IMBALANCE, MOST_STEPS, OWN_BUFFERS, RUN_START, TILE_ROW, WRITE_TRAFFIC,
};
use crate::price::{hedged, parts, total};
use crate::{Axis, Search};

/// Nests that read each other's arrays only near their own index.
#[derive(Clone, Debug)]
pub struct Stages {
    /// The axes of their arrays.
    pub axes: Vec<Axis>,
    /// How many of the first can be cut.
    pub near: usize,
    /// How far each stage reads from its own index.
    pub reaches: Vec<i64>,
    /// The bytes, at one index, of all the arrays that pass between stages.
    pub inner_bytes: f64,
    /// The same, of those that come from outside or go there.
    pub outer_bytes: f64,
    /// For each axis that can be cut, the bytes of other arrays that are read alike at all its indices.
    pub shared_bytes: Vec<f64>,
    /// The cycles of one pass through all the stages on one core, without waiting for data.
    pub core_cycles: f64,
    /// The likely number of steps, in a time loop.
    pub trips: Option<f64>,
}

/// A way to tile [`Stages`].
#[derive(Clone, Debug, PartialEq)]
pub struct Overlapped {
    /// The size of a tile on each axis that is cut.
    pub tile: Vec<i64>,
    /// The time steps that it takes at once.
    pub steps: i64,
    /// The [`score`](crate::Price::score) of one pass through all the stages.
    pub score: f64,
}

impl Search<'_> {
    /// The cheapest tiles for `stages`.
    pub fn overlapped(self, stages: &Stages) -> Option<Overlapped> {
        let sizes = |axis: usize, least: f64| {
            let it = stages.axes[axis];
            // An estimate may be far too large, and a few tall tiles would then leave threads idle.
            let count = if it.is_static || axis + 1 == stages.axes.len() { 16 } else { 6 };
            let sizes = std::iter::successors(Some(least), |size| Some(size * 1.5)).take(count);
            let sizes = sizes.take_while(move |&size| size == least || size < 1.5 * it.extent);
            sizes.map(move |size| if it.is_static { evenly(it.extent, size, 1) } else { size as i64 })
        };
        let mut tiles: Vec<Vec<i64>> = Vec::new();
        for cut in 1..=stages.near.min(3) {
            // The last axis is where the vectors are, so it is cut only into long pieces.
            let is_last = cut == stages.axes.len();
            let last: Vec<_> = sizes(cut - 1, if is_last { 256.0 } else { 8.0 }).collect();
            // What is not cut must be known to fit.
            if stages.axes[cut..].iter().all(|axis| axis.is_static) || cut == stages.near.min(3) {
                let sides: Vec<_> = if cut == 1 { vec![0] } else { sizes(0, 8.0).collect() };
                tiles.extend(
                    sides.iter().flat_map(|&side| {
                        last.iter().map(move |&it| [vec![side; cut - 1], vec![it]].concat())
                    }),
                );
            }
        }
        let most = stages.trips.map_or(1, |trips| (trips as i64).clamp(1, MOST_STEPS));
        let steps = std::iter::successors(Some(1i64), |steps| Some(steps + (steps + 2) / 3))
            .take_while(|&it| it <= most);
        let ways = steps.flat_map(|steps| tiles.iter().map(move |tile| (tile, steps)));
        let priced = ways.map(|(tile, steps)| (self.price_tiles(stages, tile, steps), tile, steps));
        let (score, tile, steps) = priced.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Overlapped { tile: tile.clone(), steps, score })
    }

    fn price_tiles(self, stages: &Stages, tile: &[i64], steps: i64) -> f64 {
        let resources = &self.target.resources;
        let steps = stages.trips.map_or(1.0, |trips| trips / (trips / steps as f64).ceil());
        let margin = steps * stages.reaches.iter().sum::<i64>() as f64 - stages.reaches[0] as f64;
        let size = |axis: usize, margins: f64| {
            let extent = stages.axes[axis].extent;
            tile.get(axis).map_or(extent, |&size| (size as f64 + margins).min(extent)).max(1.0)
        };
        let points = |margins: f64| (0..stages.axes.len()).map(|axis| size(axis, margins)).product::<f64>();
        let count = |axis: usize| (stages.axes[axis].extent / size(axis, 0.0)).ceil();
        let tiles: f64 = (0..tile.len()).map(count).product();
        let whole: f64 = stages.axes.iter().map(|axis| axis.extent).product();
        // On average a stage has half of the widest margin, on both sides.
        let computed = whole * points(margin) / points(0.0);
        let rows = computed / size(stages.axes.len() - 1, margin)
            * f64::from(u8::from(tile.len() == stages.axes.len()));
        let starts = tiles * 2.0 * ALLOCATION + rows * TILE_ROW;
        // Each tile fetches and packs for itself what it has in common with its neighbours.
        let again: f64 = (0..tile.len()).map(|axis| stages.shared_bytes[axis] * (count(axis) - 1.0)).sum();
        let core = stages.core_cycles * computed / whole.max(1.0)
            + stages.reaches.len() as f64 * starts
            + again * (1.0 + WRITE_TRAFFIC) / CACHE_BANDWIDTH[1];

        let cores = resources.cores as f64;
        let threads = (tiles / ((tiles / cores).ceil() + IMBALANCE)).max(1.0);
        let held = points(2.0 * margin)
            * (stages.inner_bytes + if stages.trips.is_some() { 0.0 } else { stages.outer_bytes });
        let caches =
            [(resources.l1_bytes, threads), (resources.l2_bytes, threads), (resources.l3_bytes, 1.0)];
        let run = (tile.len() - 1..stages.axes.len()).map(|axis| size(axis, 0.0)).product::<f64>();
        let slowness = 1.0 + RUN_START.iter().sum::<f64>() / (run * stages.outer_bytes);
        let traffic = caches.map(|(capacity, sharers)| {
            let outer = whole * stages.outer_bytes * (1.0 + WRITE_TRAFFIC) / 2.0;
            let passed = computed * stages.inner_bytes * (1.0 + WRITE_TRAFFIC) / 2.0;
            let passed = if stages.trips.is_some() { passed } else { 2.0 * passed };
            let across =
                outer * lost(outer / sharers, capacity as f64) * points(2.0 * margin) / points(0.0) / steps;
            slowness * across + passed * lost(OWN_BUFFERS * held, capacity as f64)
        });
        let cycles = total(parts(self.target, core / threads, traffic, threads));
        hedged(cycles, core / threads, stages.axes.iter().all(|axis| axis.is_static))
            + resources.fork_cycles as f64 / steps
    }
}
