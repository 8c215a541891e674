//! Random legal schedules, in place of those that the model would choose.

use arr::Program;
use arr_analysis::{CallGraph, legality};
use arr_dialect::{Factor, Nest, Schedule, Scheduled, verify_schedule};
use arr_ir::{Op, Opcode};
use fastrand::Rng;

/// Sizes that divide common extents, and others that do not.
const SIZES: [i64; 8] = [1, 2, 3, 4, 5, 8, 16, 33];
/// The most copies of any body, over all the loops around it. More would only make LLVM slow.
const MOST_COPIES: usize = 24;

/// Gives each nest and time loop of a fused `program` a schedule: parts are drawn in turn, and the legal ones stay.
pub fn draw_schedules(program: &Program, seed: u64) {
    let (calls, rng) = (CallGraph::of(Op::of_module(program.module())), &mut Rng::with_seed(seed));
    for func in calls.ours() {
        let is_open = |op: Op| (Nest::of(op).is_some() || op.is(Opcode::For)) && !op.states_schedule();
        let mut loops = func.find_all(|op| is_open(op).then_some(op));
        // Whichever comes first gets the lanes.
        rng.shuffle(&mut loops);
        for op in loops {
            let mut kept = Schedule::default();
            for part in PARTS {
                let mut schedule = kept.clone();
                part(&mut schedule, op, rng);
                op.set_schedule(&schedule);
                let is_legal =
                    || verify_schedule(op).and_then(|()| legality::check_stated(func, &calls)).is_ok();
                if rng.u32(..5) < 2 && copies(*func) <= MOST_COPIES && is_legal() {
                    kept = schedule;
                }
            }
            op.set_schedule(&kept);
        }
    }
}

fn copies(op: Op) -> usize {
    let inner = op.blocks().into_iter().flat_map(|block| block.ops()).map(copies).max().unwrap_or(1);
    let Schedule { jam, unroll, .. } = op.schedule();
    jam.iter().chain(&unroll).fold(inner, |all, factor| all.saturating_mul(factor.count))
}

fn rank(op: Op) -> usize {
    Nest::of(op).map_or(0, |nest| nest.indices().len())
}

fn size(rng: &mut Rng) -> i64 {
    SIZES[rng.usize(..SIZES.len())]
}

fn tile(op: Op, rng: &mut Rng) -> Vec<i64> {
    (0..rank(op)).map(|_| if rng.u32(..3) == 0 { 0 } else { size(rng) }).collect()
}

const PARTS: [fn(&mut Schedule, Op, &mut Rng); 11] = [
    |it, op, rng| it.lanes = rng.choice(0..rank(op)).map(|axis| Factor { axis, count: 2 << rng.u32(..5) }),
    |it, op, rng| {
        let axes = (0..rank(op)).filter(|&axis| it.lanes.is_none_or(|lanes| lanes.axis != axis));
        it.jam =
            axes.map(|axis| Factor { axis, count: rng.usize(1..5) }).filter(|jam| jam.count > 1).collect();
    },
    |it, op, rng| {
        let (extents, first) =
            (Nest::of(op).map(Nest::extents).unwrap_or_default(), rng.usize(..rank(op).max(1)));
        let factor = |(axis, extent): (usize, &arr_dialect::Extent)| {
            let count = if axis == first && rng.bool() { size(rng) } else { extent.as_static()? };
            (count > 1).then_some(Factor { axis, count: count as usize })
        };
        it.unroll = extents.iter().enumerate().skip(first).filter_map(factor).collect();
    },
    |it, op, rng| {
        it.order = (0..rank(op)).collect();
        rng.shuffle(&mut it.order);
    },
    |it, op, rng| it.tasks = tile(op, rng),
    |it, op, rng| it.tiles = (0..rng.usize(1..3)).map(|_| tile(op, rng)).collect(),
    |it, _, rng| it.block = Some(size(rng)),
    |it, _, rng| it.split = Some(size(rng)),
    |it, _, _| it.pack = true,
    |it, op, rng| {
        it.overlap = (0..rng.usize(1..3)).map(|_| size(rng)).collect();
        it.steps = op.is(Opcode::For).then(|| size(rng));
    },
    |it, _, rng| it.prefetch = Some(64 * size(rng)),
];
