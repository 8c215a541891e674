//! `--arr-tile` follows `tiles` and `order`: it makes a loop of several axes into one for each axis and level.
//!
//! ```mlir
//! arr.fold commutative (%i < 64, %j < 64 lanes 16) from () schedule <order = [1, 0], tiles = [[8, 0]]> { ... }
//! ```
//! becomes a loop over the 8 tiles, around one over `%j` that has the lanes, around one over the 8 rows of a tile.

use arr_dialect::{Extent, Factor, Fold, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::{Builder, Value};

use crate::space::{Tile, loops_where, new_loop};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-tile",
    summary: "Tile and interchange loops, leaving one for each axis",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, _| {
            for nest in loops_where(func, |_| true) {
                let (b, schedule, rank) = (Builder::before(*nest), nest.schedule(), nest.extents().len());
                let order = schedule.loop_order(rank);
                let levels =
                    schedule.tiles.iter().flat_map(|sizes| order.iter().map(|&axis| (axis, sizes[axis])));
                let cuts: Vec<_> = levels.filter(|&(_, size)| size > 0).collect();
                if rank != 1 || !cuts.is_empty() {
                    Tiler { nest, schedule, order }.tiles(b, Tile::whole(b, nest), &cuts);
                    nest.erase();
                }
            }
        })
    },
};

struct Tiler {
    nest: Fold,
    schedule: Schedule,
    order: Vec<usize>,
}

/// A loop along one axis, unless it would take one plain trip.
fn along(b: Builder, count: Value, schedule: &Schedule, body: impl FnOnce(Builder, Value)) {
    match count.as_int() {
        Some(1) if schedule.lanes.is_none() => body(b, b.index(0)),
        _ => new_loop(b, &[Extent::from(count)], schedule, |b, at| body(b, at[0])),
    }
}

impl Tiler {
    /// Loops over the parts of `tile`, for each of `cuts`: an axis and a size.
    fn tiles(&self, b: Builder, tile: Tile, cuts: &[(usize, i64)]) {
        let Some((&(axis, size), inner)) = cuts.split_first() else {
            return self.points(b, &tile, &self.order, vec![b.index(0); self.order.len()]);
        };
        along(b, tile.count(b, axis, size), &Schedule::default(), |b, number| {
            self.tiles(b, tile.part(b, axis, size, number), inner);
        });
    }

    /// Loops over the `axes` of `tile`, within those whose indices are `at`.
    fn points(&self, b: Builder, tile: &Tile, axes: &[usize], mut at: Vec<Value>) {
        let Some((&axis, inner)) = axes.split_first() else {
            b.take_body(self.nest.body(), &tile.indices(b, &at));
            return;
        };
        let own = |factor: &Factor| (factor.axis == axis).then_some(Factor { axis: 0, ..*factor });
        let lanes = self.schedule.lanes.as_ref().and_then(own);
        let schedule = Schedule {
            lanes,
            jam: self.schedule.jam.iter().filter_map(own).collect(),
            pack: self.schedule.pack && lanes.is_some(),
            prefetch: self.schedule.prefetch,
            ..Schedule::default()
        };
        along(b, tile.lengths[axis], &schedule, |b, index| {
            at[axis] = index;
            self.points(b, tile, inner, at);
        });
    }
}
