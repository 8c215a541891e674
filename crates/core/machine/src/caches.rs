//! The bytes that come into each cache.
//!
//! Loops are taken from the inside out. If what one trip of a loop touches stays in a cache, then the whole loop brings
//! in only what it touches, once; and else each trip brings in its own again. Beyond the core's own caches, an array
//! that is taken in short runs counts for more, as the prefetcher cannot keep ahead of it.

use crate::costs::{CAPACITY, LINE, RUN_START, STREAMS, WAY, WRITE_TRAFFIC};
use crate::model::Model;
use crate::{Access, AxisSet, Body, Form, Loop};

/// Bytes for each level of cache, from the first.
pub type Traffic = [f64; 3];

/// The part of the index space that some loops cover.
#[derive(Default)]
struct Tile {
    /// The number of indices at each depth.
    lengths: Vec<f64>,
    /// The depth of the lanes and the axes that share a panel, within a nest that packs.
    panel: Option<(usize, AxisSet)>,
    /// The depth of the lanes, within a nest that has them.
    lanes: Option<usize>,
    /// For each array, how many times as long its lines take from afar as those of an endless run.
    slowness: Vec<f64>,
}

/// The lines of one array that some loops touch.
#[derive(Clone, Copy, Default)]
struct Footprint {
    bytes: f64,
    /// The room that they take in a cache, which is more if they crowd into a few of its sets.
    room: f64,
}

/// So many runs of so many bytes, a multiple of so many bytes apart.
struct Runs {
    count: f64,
    bytes: f64,
    alignment: f64,
}

/// The bytes that some loops touch.
#[derive(Clone, Copy)]
struct Touched {
    /// The room that they take in a cache.
    held: f64,
    /// What they count for on their way into each cache.
    fetched: Traffic,
}

/// The share of `bytes` that a cache of `capacity` loses before they are used again.
pub fn lost(bytes: f64, capacity: f64) -> f64 {
    ((bytes / capacity - CAPACITY[0]) / (CAPACITY[1] - CAPACITY[0])).clamp(0.0, 1.0)
}

impl Model<'_> {
    /// The traffic of one run of `nest` on `threads`. What fits a cache whole is taken to be there already.
    pub(crate) fn traffic(&self, nest: &Loop, threads: f64) -> Traffic {
        let mut slowness = vec![1.0; self.kernel.arrays.len()];
        self.find_slowness(nest, &mut vec![1.0; nest.depth], &mut Vec::new(), None, &mut slowness);
        let mut tile = Tile { lengths: vec![1.0; nest.depth], panel: None, lanes: None, slowness };
        let (mut traffic, _) = self.through(nest, &mut tile);
        let mut sizes = vec![Footprint::default(); self.kernel.arrays.len()];
        tile.lengths.truncate(nest.depth);
        self.touch_loop(nest, &mut tile, false, &mut sizes);
        let whole: f64 = sizes.iter().map(|size| size.bytes).sum();
        for ((bytes, capacity), sharers) in
            traffic.iter_mut().zip(self.capacities()).zip([threads, threads, 1.0])
        {
            let arrays = sizes.iter().zip(&self.kernel.arrays);
            let gone: f64 = arrays
                .map(|(size, array)| size.bytes * lost(whole.max(array.among) / sharers, capacity))
                .sum();
            *bytes *= gone / whole.max(1.0);
        }
        traffic
    }

    fn lanes(&self, nest: &Loop) -> Option<usize> {
        self.schedules[nest.number()].lanes.map(|lanes| nest.depth + lanes.axis)
    }

    fn capacities(&self) -> Traffic {
        let resources = &self.target.resources;
        [resources.l1_bytes, resources.l2_bytes, resources.l3_bytes].map(|bytes| bytes as f64)
    }

    /// The traffic of one run of `nest` from cold caches, and the bytes that it touches.
    fn through(&self, nest: &Loop, tile: &mut Tile) -> (Traffic, Touched) {
        let (schedule, outer) = (&self.schedules[nest.number()], (tile.panel, tile.lanes));
        tile.lanes = self.lanes(nest).or(tile.lanes);
        let order = schedule.loop_order(nest.axes.len());
        tile.lengths.truncate(nest.depth);
        tile.lengths.extend(self.one_trip(nest));
        if let Some(lanes) = schedule.lanes.filter(|_| schedule.pack) {
            let rows = order.iter().skip_while(|&&axis| axis != lanes.axis).skip(1);
            tile.panel = Some((nest.depth + lanes.axis, rows.map(|axis| nest.depth + axis).collect()));
        }

        let mut touched = self.touched(nest, tile);
        let mut traffic = touched.fetched;
        let inner: Vec<_> = nest.children().into_iter().map(|inner| self.through(inner, tile)).collect();
        for (level, capacity) in self.capacities().into_iter().enumerate() {
            let again: f64 = inner.iter().map(|(traffic, own)| traffic[level] - own.fetched[level]).sum();
            let apart: f64 = inner.iter().map(|inner| inner.1.fetched[level]).sum();
            traffic[level] +=
                again + (apart - touched.fetched[level]).max(0.0) * lost(touched.held, capacity);
        }

        for (depth, length) in self.loops(nest) {
            let trips = length / std::mem::replace(&mut tile.lengths[depth], length);
            let (each, all) = (touched, self.touched(nest, tile));
            for ((bytes, capacity), once) in traffic.iter_mut().zip(self.capacities()).zip(all.fetched) {
                *bytes = once + lost(each.held, capacity) * (trips * *bytes - once).max(0.0);
            }
            touched = all;
        }
        (tile.panel, tile.lanes) = outer;
        let passes = self.lifted(nest).map_or(1.0, |fold| self.pieces(fold));
        let in_all = |traffic: Traffic| traffic.map(|bytes| bytes * passes);
        (in_all(traffic), Touched { fetched: in_all(touched.fetched), ..touched })
    }

    /// The indices of each axis that one trip of the innermost loop of `nest` takes.
    fn one_trip(&self, nest: &Loop) -> impl Iterator<Item = f64> {
        let schedule = &self.schedules[nest.number()];
        (0..nest.axes.len()).map(|axis| self.covered(nest, axis, true).min(schedule.step(axis) as f64))
    }

    /// The loops that `nest` becomes, from the innermost: the depth of each, and the indices that it covers.
    fn loops(&self, nest: &Loop) -> Vec<(usize, f64)> {
        let schedule = &self.schedules[nest.number()];
        let (mut lengths, mut loops): (Vec<_>, _) = (self.one_trip(nest).collect(), Vec::new());
        let order = schedule.loop_order(lengths.len());
        let tiles = schedule.tiles.iter().rev().chain([&schedule.tasks]).filter(|sizes| !sizes.is_empty());
        for sizes in tiles.map(Some).chain([None]) {
            for &axis in order.iter().rev() {
                let size = sizes.map(|sizes| sizes[axis]).filter(|&size| size > 0);
                let length = self.covered(nest, axis, true).min(size.map_or(f64::MAX, |size| size as f64));
                if length > lengths[axis] {
                    lengths[axis] = length;
                    loops.push((nest.depth + axis, length));
                }
            }
        }
        loops
    }

    /// A run grows with the loops around it only until there are more runs than the prefetcher follows.
    fn find_slowness(
        &self,
        nest: &Loop,
        trip: &mut Vec<f64>,
        around: &mut Vec<(usize, f64)>,
        lanes: Option<usize>,
        slowness: &mut [f64],
    ) {
        let (outer, lanes) = (around.len(), self.lanes(nest).or(lanes));
        trip.extend(self.one_trip(nest));
        around.extend(self.loops(nest).into_iter().rev());
        for access in nest.body.with_arms().into_iter().flat_map(|body| &body.accesses) {
            let (mut lengths, mut loops) = (trip.clone(), around.iter().rev());
            let mut runs = self.runs(access, &lengths);
            while let Some(&(depth, length)) = loops.next().filter(|_| runs.count <= STREAMS) {
                lengths[depth] = length;
                runs = self.runs(access, &lengths);
            }
            let too_many = Some(runs)
                .filter(|runs| runs.count > STREAMS && !lanes.is_some_and(|it| access.is_prepacked(it)));
            let start =
                too_many.map_or(0.0, |runs| RUN_START[usize::from(access.is_write)] / runs.bytes.max(LINE));
            slowness[access.array] = slowness[access.array].max(1.0 + start);
        }
        nest.children()
            .into_iter()
            .for_each(|inner| self.find_slowness(inner, trip, around, lanes, slowness));
        trip.truncate(nest.depth);
        around.truncate(outer);
    }

    /// The indices of an axis that a loop covers, in one pass if `by_pieces`.
    fn covered(&self, nest: &Loop, axis: usize, by_pieces: bool) -> f64 {
        let is_cut = by_pieces && axis == 0 && nest.form == Form::Fold && nest.can_lift;
        nest.axes[axis].extent / if is_cut { self.pieces(nest) } else { 1.0 }
    }

    /// The bytes that the body of `nest` touches within `tile`.
    fn touched(&self, nest: &Loop, tile: &mut Tile) -> Touched {
        let mut sizes = vec![Footprint::default(); self.kernel.arrays.len()];
        tile.lengths.truncate(nest.depths().end);
        self.touch(&nest.body, tile, true, nest.form == Form::Fold, &mut sizes);
        let from_afar = sizes.iter().zip(&tile.slowness).map(|(size, slowness)| size.bytes * slowness).sum();
        let fetched = [sizes.iter().map(|size| size.bytes).sum(), from_afar, from_afar];
        Touched { held: sizes.iter().map(|size| size.room).sum(), fetched }
    }

    fn touch_loop(&self, nest: &Loop, tile: &mut Tile, by_pieces: bool, sizes: &mut [Footprint]) {
        tile.lengths.extend((0..nest.axes.len()).map(|axis| self.covered(nest, axis, by_pieces)));
        self.touch(&nest.body, tile, by_pieces, nest.form == Form::Fold, sizes);
        tile.lengths.truncate(nest.depth);
    }

    /// Raises the size of each array to what `body` touches of it. Its accesses are taken to overlap.
    fn touch(&self, body: &Body, tile: &mut Tile, by_pieces: bool, is_fold: bool, sizes: &mut [Footprint]) {
        for access in &body.accesses {
            let is_packed =
                |(lanes, rows)| is_fold && access.varies.contains(lanes) && !access.varies.meets(rows);
            let is_packed =
                tile.panel.is_some_and(is_packed) || tile.lanes.is_some_and(|it| access.is_prepacked(it));
            let new = self.footprint(access, &tile.lengths, is_packed);
            let size = &mut sizes[access.array];
            *size = Footprint { bytes: size.bytes.max(new.bytes), room: size.room.max(new.room) };
        }
        body.loops.iter().for_each(|inner| self.touch_loop(inner, tile, by_pieces, sizes));
        for (_, arm) in body.branches.iter().flat_map(|branch| &branch.arms) {
            self.touch(arm, tile, by_pieces, is_fold, sizes);
        }
    }

    /// What `access` touches over `lengths` indices of each axis.
    fn footprint(&self, access: &Access, lengths: &[f64], is_packed: bool) -> Footprint {
        let (array, runs) = (&self.kernel.arrays[access.array], self.runs(access, lengths));
        let is_dense = is_packed || array.blocking.is_some() || array.private.is_some();
        let [spill, alignment] =
            if is_dense { [0.0; 2] } else { [LINE - array.bytes as f64, runs.alignment] };
        let whole = array.extents.iter().product::<f64>() * array.bytes as f64;
        let all =
            |each: f64| (runs.count * each).min(whole) * if access.is_write { WRITE_TRAFFIC } else { 1.0 };
        Footprint { bytes: all(runs.bytes + spill), room: all(alignment.max(runs.bytes + spill)) }
    }

    /// Runs join for as long as whole axes are touched.
    fn runs(&self, access: &Access, lengths: &[f64]) -> Runs {
        let array = &self.kernel.arrays[access.array];
        let cell = array.bytes as f64 * access.elements(array);
        let (mut runs, mut run, mut stride, mut alignment) = (1.0, cell, cell, 0.0);
        for (axis, (subscript, &extent)) in access.subscripts.iter().zip(&array.extents).enumerate().rev() {
            let [mut count, mut hull] = [1.0 + subscript.spread as f64; 2];
            for &(depth, step) in &subscript.steps {
                let length = subscript
                    .divisor
                    .filter(|it| it.0 == depth)
                    .map_or(lengths[depth], |it| (lengths[depth] / it.1 as f64).ceil());
                count *= length;
                hull += (step as f64).abs() * (length - 1.0).max(0.0);
            }
            let far = subscript.indirect.without(subscript.nearby);
            if !far.is_empty() {
                let jumps = lengths.iter().enumerate().filter(|it| far.contains(it.0));
                (count, hull) = (count * jumps.map(|it| it.1).product::<f64>(), extent);
            }
            let (count, hull) = (count.min(hull).min(extent), hull.min(extent));
            if runs == 1.0 && hull * stride <= count * (run + LINE) {
                run += (hull - 1.0).max(0.0) * stride;
            } else {
                if runs == 1.0 && count > 1.0 && axis + 1 >= array.static_from {
                    alignment = (1u64 << (stride as u64 | WAY).trailing_zeros()) as f64;
                }
                runs *= count;
            }
            stride *= extent;
        }
        Runs { count: runs, bytes: run, alignment }
    }
}
