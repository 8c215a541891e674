//! The walk that judges each array after its readers.

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Fold, Generate, Settings};
use arr_ir::func::Func;
use arr_ir::scf::{For, While};
use arr_ir::{Block, Op};
use arr_transform::{is_transparent, simplify};

use crate::fuse::producer::Producer;
use crate::fuse::unroll::Unrolled;
use crate::fuse::{early_exit, merge, sink, time_loop, unroll};

pub struct Sweep<'a> {
    pub calls: &'a CallGraph,
    pub settings: &'a Settings,
    /// Whether nests may share loops yet. Once they may, decisions are final.
    pub merging: bool,
    /// The most dynamic axes that any argument or result of the function has.
    pub dynamic_rank: usize,
}

impl<'a> Sweep<'a> {
    pub fn new(func: Func, calls: &'a CallGraph, settings: &'a Settings, merging: bool) -> Self {
        let (inputs, results) = func.signature();
        let dynamic_axes = inputs
            .iter()
            .chain(&results)
            .map(|ty| ty.shape().iter().filter(|extent| extent.is_none()).count());
        Self { calls, settings, merging, dynamic_rank: dynamic_axes.max().unwrap_or(0) }
    }

    pub fn regions(&self, op: Op) {
        op.blocks().into_iter().for_each(|block| self.block(block));
    }

    fn block(&self, block: Block) {
        sink::sink_into_arms(block, self.calls);
        // Visiting an op may replace it and any after it, but none before.
        let mut current = block.last();
        while let Some(op) = current {
            current = op.previous();
            if op.results().iter().all(|result| !result.is_used()) && effects::is_removable(op, self.calls) {
                op.erase();
            } else if is_transparent(op) && !op.blocks().is_empty() {
                self.regions(op);
                if effects::is_pure(op, self.calls) {
                    self.visit(op);
                }
            }
        }
    }

    fn visit(&self, op: Op) {
        if let Some(generate) = Generate::of(op) {
            self.array(generate);
        } else if let Some(fold) = Fold::of(op) {
            if !unroll::fold(fold) {
                merge::sibling_folds(unroll::without_unit_axes(fold), self.calls);
            }
        } else if let Some(time) = For::of(op).filter(|_| self.merging) {
            simplify(op, self.calls);
            match time_loop::sink(time) {
                Some(generate) => self.sunk(generate),
                None => time_loop::scalarise(time),
            }
        } else if let Some(time) = While::of(op).filter(|_| self.merging) {
            simplify(op, self.calls);
            early_exit::sink_while(time, self.calls).into_iter().for_each(|generate| self.sunk(generate));
        }
    }

    /// Goes on with a nest that a time loop has moved into.
    fn sunk(&self, generate: Generate) {
        self.settings
            .remark(*generate, "the loop runs inside the axes along which its steps are independent");
        self.resweep(*generate);
        self.array(generate);
    }

    fn array(&self, generate: Generate) {
        let generate = merge::flatten(generate);
        let producer = Producer::new(generate, self);
        let Some(reason) = producer.reason_to_store() else { return producer.recompute() };
        producer.bypass();
        // Sharing loops keeps an array small without repeating its work, so it is tried before a size that
        // would be prohibitive forces that.
        let partner = self.merging.then(|| merge::partner(generate, self.calls)).flatten();
        let partner = partner.filter(|partner| !self.is_placed_apart(generate, *partner.later));
        let contained = partner.is_some_and(|partner| producer.is_read_only_in(*partner.later));
        if self.merging && !contained && producer.is_prohibitive() {
            return producer.recompute();
        }
        if let Some(partner) = partner {
            self.settings
                .remark(*generate, format_args!("shares {} of its loops with a later nest", partner.depth));
            let merged = merge::nests(generate, partner, self.calls);
            self.resweep(*merged);
            return self.store(merged);
        }
        if self.merging && arr_dialect::is_outermost(*generate) {
            self.settings.remark(*generate, format_args!("stored: {reason}"));
        }
        self.store(generate);
    }

    /// Whether two nests should stay apart so that each can have its own mapping: they are on a grid, and the
    /// `later` does not read the other.
    fn is_placed_apart(&self, generate: Generate, later: Op) -> bool {
        let is_read =
            generate.results().iter().flat_map(|array| array.users()).any(|user| later.contains(user));
        self.settings.grid.is_some() && !is_read && arr_dialect::is_outermost(*generate)
    }

    fn store(&self, generate: Generate) {
        let (block, before, after) = (generate.block(), generate.previous(), generate.next());
        match unroll::small_axes(generate) {
            Unrolled::Nothing => {}
            Unrolled::Cells(outer) => self.resweep(*outer),
            Unrolled::Whole => {
                let first = before.map_or(block.first(), Op::next);
                merge::folds_among(
                    std::iter::successors(first, |op| op.next()).take_while(|&op| Some(op) != after),
                    self.calls,
                );
            }
        }
    }

    fn resweep(&self, op: Op) {
        simplify(op, self.calls);
        self.regions(op);
    }
}
