//! `--arr-unroll-and-jam` follows `jam`: one trip of a loop takes several indices, its *rows*, through the loops within
//! it together. What the rows share is computed once.
//!
//! ```mlir
//! loop %i < 6 jam 2 { fold %k { a[%i, %k] * b[%k] } }     // becomes
//! loop %t < 3 { fold %k { %x = b[%k]; a[2 %t, %k] * %x, a[2 %t + 1, %k] * %x } }
//! ```
//!
//! It expects loops of one axis. What the rows cannot run through together, such as a loop whose length differs among
//! them, is copied for each. The rows of a triangle run together until the shortest ends.

use arr_analysis::Summary;
use arr_dialect::attribute::SPECULATABLE;
use arr_dialect::{Extent, Fold, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::scf::{For, If};
use arr_ir::{Block, Builder, Mapping, Op, Opcode, Value};
use arr_transform::{fold_part, simplify};

use crate::space::{loops_where, new_loop};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-unroll-and-jam",
    summary: "Run several indices of a loop through its body together",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, calls| {
            let is_jammed =
                |op: Op| Fold::of(op).is_some_and(|it| it.extents().len() == 1 && it.attr("jam").is_some());
            let mut rounds = 0;
            // Outer loops first, so that the copies of an op come in row-major order.
            loop {
                let mut outermost = loops_where(func, |schedule| !schedule.jam.is_empty());
                outermost.retain(|it| is_jammed(**it) && !it.ancestors().any(is_jammed));
                if outermost.into_iter().map(jam).count() == 0 {
                    break;
                }
                rounds += 1;
            }
            func.find_all(If::of).into_iter().for_each(|branch| branch.remove_attr(SPECULATABLE));
            if rounds > 0 {
                simplify(func, calls);
            }
        })
    },
};

fn jam(nest: Fold) {
    let (b, schedule, summary) = (Builder::before(*nest), nest.schedule(), Summary::of(*nest));
    let fixed = nest.extents()[0].as_static();
    let count = fixed.map_or(i64::MAX, |extent| extent.max(1)).min(schedule.copies(0) as i64);
    let extent = b.maxsi(nest.extents()[0].value(b), b.index(0));
    let trip = |b: Builder, number: Value| {
        // The last trip repeats the last row rather than run short.
        let row = |offset| {
            let index = b.addi(b.muli(number, b.index(count)), b.index(offset));
            let is_inside =
                offset == 0 || fixed.is_some_and(|extent| extent % count == 0 || offset < extent % count);
            let index = if is_inside { index } else { b.minsi(index, b.subi(extent, b.index(1))) };
            Mapping::of(&nest.nest().indices(), &[index])
        };
        Rows { summary: &summary, mappings: (0..count).map(row).collect() }.block(b, nest.body());
    };
    match Extent::from(b.ceildivui(extent, b.index(count))) {
        Extent::Static(1) => trip(b, b.index(0)),
        trips => new_loop(b, &[trips], &Schedule { jam: Vec::new(), ..schedule }, |b, at| trip(b, at[0])),
    }
    nest.erase();
}

/// Copies code once for each row, sharing what they can.
struct Rows<'a> {
    summary: &'a Summary,
    mappings: Vec<Mapping>,
}

impl Rows<'_> {
    fn differ(&self, values: &[Value]) -> bool {
        self.summary.any_varies(values).contains(0)
    }

    /// The copies of `values`, row after row.
    fn all(&self, values: &[Value]) -> Vec<Value> {
        self.mappings.iter().flat_map(|mapping| mapping.get_all(values)).collect()
    }

    /// Gives what the block yields, row after row.
    fn block(&mut self, b: Builder, block: Block) -> Vec<Value> {
        block.body_ops().into_iter().for_each(|op| self.op(b.located(op.location()), op));
        self.all(&block.yielded())
    }

    fn op(&mut self, b: Builder, op: Op) {
        if !self.summary.op_varies(op).contains(0) {
            let results = self.mappings[0].clone_op(b, op).results();
            return self.bind_all(&op.results(), &results);
        }
        let is_even = |fold: &Fold| !self.differ(&Extent::dynamic(&fold.extents()));
        // A row that takes an arm then runs no longer for the rows that do not.
        let can_merge = || op.attr(SPECULATABLE).is_some() && op.find_all(Fold::of).iter().all(is_even);
        let results = match (Fold::of(op), For::of(op), If::of(op)) {
            (Some(fold), ..) if is_even(&fold) => {
                let extent = |extent: Extent| self.mappings[0].get(extent.value(b)).into();
                let extents: Vec<_> = fold.extents().into_iter().map(extent).collect();
                self.fold(b, fold, &extents)
            }
            (Some(fold), ..) if self.summary.slope(fold).contains(0) => self.triangle(b, fold),
            (_, Some(repeat), _) if !self.differ(&repeat.bounds()) => self.repeat(b, repeat),
            (.., Some(branch)) if !self.differ(&[branch.condition()]) => self.even_branch(b, branch),
            (.., Some(branch)) if can_merge() => self.both_arms(b, branch),
            _ => return self.mappings.iter_mut().for_each(|mapping| _ = mapping.clone_op(b, op)),
        };
        self.bind_each(&op.results(), &results);
    }

    fn bind_all(&mut self, old: &[Value], new: &[Value]) {
        self.mappings.iter_mut().for_each(|mapping| mapping.bind(old, new));
    }

    fn bind_each(&mut self, old: &[Value], new: &[Value]) {
        let rows = self.mappings.iter_mut().zip(new.chunks(old.len().max(1)));
        rows.for_each(|(mapping, new)| mapping.bind(old, new));
    }

    /// The terms that all rows have, and then the rest of each.
    fn triangle(&mut self, b: Builder, fold: Fold) -> Vec<Value> {
        let (outer, lengths) = (self.mappings.clone(), self.all(&[fold.extents()[0].value(b)]));
        let lengths: Vec<_> = lengths.into_iter().map(|length| b.maxsi(length, b.index(0))).collect();
        let common = b.minsi(lengths[0], lengths[lengths.len() - 1]);
        let sums = self.fold(b, fold, &[common.into()]);
        let rows = outer.iter().zip(lengths).zip(sums.chunks(fold.inits().len()));
        rows.flat_map(|((mapping, length), sums)| {
            fold_part(b, fold, [common, b.subi(length, common)], sums, mapping)
        })
        .collect()
    }

    fn fold(&mut self, b: Builder, fold: Fold, extents: &[Extent]) -> Vec<Value> {
        let (outer, inits) = (self.mappings.clone(), self.all(&fold.inits()));
        let terms = |b: Builder, at: &[Value]| {
            self.bind_all(&fold.nest().indices(), at);
            self.block(b, fold.body())
        };
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
            let [sums_each, terms_each] = [sums, terms].map(|all| all.len() / outer.len());
            let row = |(row, mut mapping): (usize, Mapping)| {
                let arguments =
                    [&sums[row * sums_each..][..sums_each], &terms[row * terms_each..][..terms_each]];
                mapping.clone_body(b, fold.combiner(), &arguments.concat())
            };
            outer.iter().cloned().enumerate().flat_map(row).collect()
        };
        let all = Fold::build(b, fold.kind(), extents, &inits, terms, combine);
        all.copy_schedule(*fold);
        all.results()
    }

    fn repeat(&mut self, b: Builder, repeat: For) -> Vec<Value> {
        let bounds = repeat.bounds().map(|bound| self.mappings[0].get(bound));
        let all = For::build(b, bounds, &self.all(&repeat.inits()), |b, index, state| {
            self.bind_all(&[repeat.induction()], &[index]);
            self.bind_each(&repeat.carried(), state);
            self.block(b, repeat.body())
        });
        all.compared_as(repeat).results()
    }

    fn arm(&mut self, b: Builder, branch: If, taken: bool) -> Block {
        b.region(&[], Opcode::ScfYield, |b, _| {
            branch.arm(taken).map(|arm| self.block(b, arm)).unwrap_or_default()
        })
    }

    fn even_branch(&mut self, b: Builder, branch: If) -> Vec<Value> {
        let [then, otherwise] = [true, false].map(|taken| self.arm(b, branch, taken));
        let all = If::from_arms(b, self.mappings[0].get(branch.condition()), then, otherwise);
        branch.attr(SPECULATABLE).into_iter().for_each(|flag| all.set_attr(SPECULATABLE, flag));
        all.results()
    }

    /// Runs each arm for all the rows if any row takes it, and then lets each row choose.
    fn both_arms(&mut self, b: Builder, branch: If) -> Vec<Value> {
        let (conditions, types) = (self.all(&[branch.condition()]), branch.result_types());
        let [then, otherwise] = [true, false].map(|taken| {
            let takes = |&condition: &Value| if taken { condition } else { b.noti(condition) };
            let any = conditions.iter().map(takes).fold(b.bool(false), |any, row| b.ori(any, row));
            let unused = |b: Builder, _: &[Value]| {
                conditions.iter().flat_map(|_| &types).map(|&ty| b.zero(ty)).collect()
            };
            let all =
                If::from_arms(b, any, self.arm(b, branch, taken), b.region(&[], Opcode::ScfYield, unused));
            all.set_attr(SPECULATABLE, arr_ir::Attr::unit(b.context()));
            all.results()
        });
        (0..then.len()).map(|i| b.select(conditions[i / types.len()], then[i], otherwise[i])).collect()
    }
}
