//! Register blocking. Several rows of a `generate` run through its folds together, so that what they share is
//! loaded once, from a [panel](super::panel).

use std::collections::HashSet;

use arr_analysis::{effects, reuse, uncast};
use arr_dialect::{Extent, Fold, Generate};
use arr_ir::scf::If;
use arr_ir::{Block, Builder, Mapping, Op, Value};
use arr_machine::Target;

use super::panel::panels;
use super::space::{Space, lane_loop, piece, product, unravel};

/// The fewest blocks of rows that pay for packing a panel.
const FEWEST_BLOCKS: i64 = 24;
/// Enough to even out the threads' shares.
const TASKS_PER_CORE: usize = 16;

/// Takes the indices of a point and the values there.
type Write<'a> = dyn Fn(Builder, &[Value], &[Value]) + 'a;

pub fn emit(b: Builder, generate: Generate, space: &Space, target: &Target, write: &Write) {
    let (indices, jam) = (generate.nest().indices(), generate.nest().jam().expect("the nest is jammed"));
    let along: Vec<_> = indices.iter().map(|&index| reuse::dependents(*generate, index)).collect();
    let (lane_axis, width) = space.lanes.map_or((None, 1), |lanes| (Some(lanes.axis), lanes.count));
    let is_one_block = space.extents[jam.axis].as_int().is_some_and(|rows| rows <= jam.count as i64);
    let panels: Vec<_> = lane_axis
        .filter(|_| !is_one_block || indices.len() > 2)
        .map(|lane| panels(generate, &along[jam.axis], &along[lane]))
        .unwrap_or_default();
    // Each row makes its cells in their places, even those that are all alike.
    let cells = generate.body().yielded().into_iter().map(uncast);
    let cells = cells.filter(|cell| cell.ty().is_tensor() && cell.is_defined_in(*generate));
    let mut per_row = along[jam.axis].clone();
    per_row.extend(cells.flat_map(|cell| reuse::dependents(*generate, cell)));
    // A task runs over every axis along which its panels stay the same.
    let is_row = |axis: &usize| {
        Some(*axis) != lane_axis
            && panels.iter().flat_map(|panel| &panel.values).all(|value| !along[*axis].contains(value))
    };
    let (row_axes, task_axes): (Vec<_>, Vec<_>) = (0..indices.len()).partition(is_row);
    let step = |axis| if axis == jam.axis { jam.count } else if Some(axis) == lane_axis { width } else { 1 } as i64;
    let count = |&axis: &usize| b.ceildivui(space.extents[axis], b.index(step(axis)));
    let row_counts: Vec<_> = row_axes.iter().map(count).collect();
    let blocks = product(b, &row_counts);
    let mut counts: Vec<_> = task_axes.iter().map(count).collect();
    let fewest = if panels.is_empty() { 1 } else { FEWEST_BLOCKS };
    let per_task = blocks_per_task(b, blocks, fewest, product(b, &counts), target);
    counts.push(b.ceildivui(blocks, per_task));

    space.tasks(b, &counts, &mut |b, task| {
        let mut at = indices.clone();
        task_axes.iter().zip(task).for_each(|(&axis, &index)| at[axis] = index);
        let (first_lane, lanes) = lane_axis.map_or((b.index(0), b.index(1)), |axis| {
            piece(b, at[axis], b.index(width as i64), space.extents[axis])
        });
        let (first_block, block_count) = piece(b, task[task_axes.len()], per_task, blocks);
        lane_loop(b, lanes.into(), width, |b, lane| {
            if let Some(axis) = lane_axis {
                at[axis] = b.addi(first_lane, lane);
            }
            panels.iter().for_each(|panel| panel.pack(b, Mapping::of(&indices, &at)));
            lane_loop(b, block_count.into(), 1, |b, block| {
                let numbers = unravel(b, b.addi(first_block, block), &row_counts);
                row_axes
                    .iter()
                    .zip(numbers)
                    .for_each(|(&axis, number)| at[axis] = b.muli(number, b.index(step(axis))));
                // The last block repeats the last row rather than run short.
                let row = |offset| {
                    let mut at = at.clone();
                    at[jam.axis] = b.minsi(
                        b.addi(at[jam.axis], b.index(offset)),
                        b.subi(space.extents[jam.axis], b.index(1)),
                    );
                    at
                };
                let points: Vec<_> = (0..jam.count as i64).map(row).collect();
                let mut rows = Rows {
                    per_row: &per_row,
                    mappings: points.iter().map(|at| Mapping::of(&indices, at)).collect(),
                };
                for (at, values) in points.iter().zip(rows.block(b, generate.body())) {
                    write(b, at, &values);
                }
            });
        });
    });
}

/// Each task packs its panel anew, so rows are shared out only as far as threads need more tasks than there are
/// panels.
fn blocks_per_task(b: Builder, blocks: Value, fewest: i64, panels: Value, target: &Target) -> Value {
    let at_least_one = |count: Value| b.maxsi(count, b.index(1));
    let wanted = b.ceildivui(b.index((TASKS_PER_CORE * target.cores) as i64), at_least_one(panels));
    let groups = at_least_one(b.minsi(wanted, b.divui(blocks, b.index(fewest))));
    at_least_one(b.ceildivui(blocks, groups))
}

/// Copies code once for each row, sharing what they can.
struct Rows<'a> {
    per_row: &'a HashSet<Value>,
    mappings: Vec<Mapping>,
}

impl Rows<'_> {
    /// Gives what the block yields in each row.
    fn block(&mut self, b: Builder, block: Block) -> Vec<Vec<Value>> {
        for op in block.body_ops() {
            let b = b.located(op.location());
            let differs = |values: Vec<Value>| values.iter().any(|value| self.per_row.contains(value));
            let is_even = |fold: &Fold| !differs(Extent::dynamic(&fold.extents()));
            let fold = Fold::of(op).filter(is_even);
            // A row that takes an arm then runs no longer for the rows that do not.
            let holds_even_folds = || {
                let folds = op.find_all(Fold::of);
                !folds.is_empty() && folds.iter().all(is_even)
            };
            if !differs(op.inputs_and_captures()) && !differs(op.results()) {
                let results = self.mappings[0].clone_op(b, op).results();
                self.mappings.iter_mut().for_each(|mapping| mapping.bind(&op.results(), &results));
            } else if let Some(fold) = fold.filter(|fold| !fold.inits().is_empty()) {
                self.fold(b, fold);
            } else if let Some(branch) = If::of(op).filter(|_| holds_even_folds() && is_mergeable(op)) {
                self.branch(b, branch);
            } else {
                self.mappings.iter_mut().for_each(|mapping| _ = mapping.clone_op(b, op));
            }
        }
        self.mappings.iter().map(|mapping| mapping.get_all(&block.yielded())).collect()
    }

    fn bind_each(&mut self, old: &[Value], new: &[Value]) {
        self.mappings.iter_mut().zip(new.chunks(old.len())).for_each(|(mapping, new)| mapping.bind(old, new));
    }

    fn fold(&mut self, b: Builder, fold: Fold) {
        let outer = self.mappings.clone();
        let inits: Vec<_> = outer.iter().flat_map(|mapping| mapping.get_all(&fold.inits())).collect();
        let extents: Vec<_> =
            fold.extents().iter().map(|extent| outer[0].get(extent.value(b)).into()).collect();
        let terms = |b: Builder, at: &[Value]| {
            self.mappings.iter_mut().for_each(|mapping| mapping.bind(&fold.nest().indices(), at));
            self.block(b, fold.body()).concat()
        };
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
            let [sums_each, terms_each] = [sums, terms].map(|all| all.len() / outer.len());
            let row = |(row, mut mapping): (usize, Mapping)| {
                let arguments =
                    [&sums[row * sums_each..][..sums_each], &terms[row * terms_each..][..terms_each]]
                        .concat();
                mapping.clone_body(b, fold.combiner(), &arguments)
            };
            outer.iter().cloned().enumerate().flat_map(row).collect()
        };
        let all = Fold::build(b, fold.kind(), &extents, &inits, terms, combine).results();
        self.bind_each(&fold.results(), &all);
    }

    /// Runs each arm for all the rows if any row takes it, and then lets each row choose.
    fn branch(&mut self, b: Builder, branch: If) {
        let conditions: Vec<_> =
            self.mappings.iter().map(|mapping| mapping.get(branch.condition())).collect();
        let types = branch.result_types();
        let [then, otherwise] = [true, false].map(|taken| {
            let takes = |&condition: &Value| if taken { condition } else { b.noti(condition) };
            let any = conditions.iter().map(takes).fold(b.bool(false), |any, row| b.ori(any, row));
            let unused = |b: Builder| conditions.iter().flat_map(|_| &types).map(|&ty| b.zero(ty)).collect();
            If::build(
                b,
                any,
                |b| self.block(b, branch.arm(taken).expect("a branch with results has both arms")).concat(),
                unused,
            )
            .results()
        });
        let choose = |i: usize| b.select(conditions[i / types.len()], then[i], otherwise[i]);
        self.bind_each(&branch.results(), &(0..then.len()).map(choose).collect::<Vec<_>>());
    }
}

fn is_mergeable(branch: Op) -> bool {
    let types = branch.result_types();
    !types.is_empty() && types.iter().all(|ty| !ty.is_tensor()) && effects::is_safe_unguarded(branch)
}
