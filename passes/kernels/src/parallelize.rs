//! `--arr-parallelize` follows `tasks`: it cuts a loop into tiles that threads may run.
//!
//! ```mlir
//! arr.fold commutative (%i < 1000, %j < 64) from () schedule <tasks = [10, 0]> { ... }     // becomes
//! arr.parallel %c100 work %cycles with (%task: index) { arr.fold commutative (%i < 10, %j < 64) from () { ... } }
//! ```
//!
//! Tasks are numbered in the loop's order, so that a thread's run of them is close together in memory.

use arr_dialect::{Extent, Fold, Parallel, Schedule, Scheduled};
use arr_ir::Builder;
use arr_ir::pass::Pass;
use arr_transform::modelled_cycles;

use crate::space::{Tile, loops_where, new_loop, unravel};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-parallelize",
    summary: "Cut loops into tasks",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, _| {
            loops_where(func, |schedule| !schedule.tasks.is_empty()).into_iter().for_each(into_tasks);
        })
    },
};

fn into_tasks(nest: Fold) {
    let (b, schedule) = (Builder::before(*nest), nest.schedule());
    let (whole, order) = (Tile::whole(b, nest), schedule.loop_order(schedule.tasks.len()));
    let counts: Vec<_> = order.iter().map(|&axis| whole.count(b, axis, schedule.tasks[axis])).collect();
    Parallel::build(b, arr_transform::product(b, &counts), modelled_cycles(b, *nest), |b, number| {
        let numbers = order.iter().zip(unravel(b, number, &counts));
        let tile =
            numbers.fold(whole, |tile, (&axis, number)| tile.part(b, axis, schedule.tasks[axis], number));
        let extents: Vec<_> = tile.lengths.iter().map(|&length| Extent::from(length)).collect();
        let own = Schedule { tasks: Vec::new(), ..schedule.clone() };
        new_loop(b, &extents, &own, |b, at| _ = b.take_body(nest.body(), &tile.indices(b, at)));
    });
    nest.erase();
}
