//! The walk that judges each array after its readers.

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Filter, Fold, Generate, Nest, Scheduled, Settings, Sweep};
use arr_ir::func::Func;
use arr_ir::scf::{For, While};
use arr_ir::{Block, Op, Opcode};
use arr_transform::{is_transparent, simplify};
use itertools::Itertools;

use super::merge::Partner;
use super::price::Prices;
use super::producer::{Producer, is_huge};
use super::recurrence::Recurrences;
use super::shared_pass::SharedPass;
use super::{carried, merge, ordered, reorder, scalarize, sink, time_loop};
use crate::expand::replace;
use crate::simplify::sink_while;

/// How many later nests are priced as partners of one.
const MOST_PRICED: usize = 2;
/// Shared loops may cost this much more, as they let further nests and time loops join them.
const TOLERANCE: f64 = 1.1;
/// The same, if they keep an array small that memory might not hold.
const HUGE_TOLERANCE: f64 = 3.0;
/// Prices within this share are a tie, which goes to storing less.
const TIE: f64 = 0.005;
/// What takes choices from the schedule must cost at most this share.
const GAIN: f64 = 0.9;

pub struct Walk<'a> {
    calls: &'a CallGraph,
    settings: &'a Settings,
    /// Only the last walk has them, and its decisions are final.
    prices: Option<Prices<'a>>,
    /// The most dynamic axes that any argument or result of the function has.
    dynamic_rank: usize,
}

impl<'a> Walk<'a> {
    pub fn new(func: Func, calls: &'a CallGraph, settings: &'a Settings, prices: Option<Prices<'a>>) -> Self {
        let (inputs, results) = func.signature();
        let dynamic_axes =
            inputs.iter().chain(&results).map(|ty| ty.shape().iter().filter(|it| it.is_none()).count());
        Self { calls, settings, prices, dynamic_rank: dynamic_axes.max().unwrap_or(0) }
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
            if !scalarize::fold(fold) {
                merge::sibling_folds(scalarize::without_unit_axes(fold), self.calls);
            }
        } else if let Some(sweep) = Sweep::of(op) {
            self.scan(sweep);
        } else if let Some(filter) = Filter::of(op) {
            ordered::into_filter(filter, self.calls);
        } else if let Some(time) = For::of(op).filter(|_| self.prices.is_some() && !op.is_scheduled()) {
            simplify(op, self.calls);
            let pays = |step, depth| self.saving_of_sharing(&[step], depth).is_some();
            match time_loop::sink(time, pays).or_else(|| time_loop::sink_update(time)) {
                Some(generate) => self.sunk(generate),
                None if self.interchange(time).is_some() => {}
                None => carried::split(op),
            }
        } else if let Some(time) = While::of(op).filter(|_| self.prices.is_some()) {
            simplify(op, self.calls);
            match sink_while(time, self.calls) {
                Some(generate) => self.sunk(generate),
                None => carried::split(op),
            }
        } else if op.is(Opcode::If) && self.prices.is_some() {
            carried::split(op);
        }
    }

    fn scan(&self, mut sweep: Sweep) {
        let gains = |sweep: Sweep, reader| {
            self.prices.as_ref().is_some_and(|it| it.absorbing(sweep, reader).saving() >= 0.0)
        };
        while let Some(reader) = ordered::readers(sweep, self.calls).into_iter().find(|&it| gains(sweep, it))
        {
            self.settings.remark(*reader, "runs within the scan that it reads");
            sweep = ordered::absorb(sweep, reader, self.calls);
            simplify(*sweep, self.calls);
        }
        ordered::into_fold(sweep);
    }

    /// Runs `time` within the axis of its recurrences, if that is cheaper.
    fn interchange(&self, time: For) -> Option<()> {
        let prices = self.prices.as_ref().filter(|_| arr_dialect::is_outermost(*time))?;
        let (nest, results) = Recurrences::of(time, self.calls)?.interchanged();
        simplify(*nest, self.calls);
        let views = results.iter().filter_map(|&it| Generate::defining(it).filter(|it| nest.is_before(**it)));
        let (views, steps): (Vec<_>, _) =
            (views.collect(), time.body().ops().into_iter().filter_map(Nest::of));
        let after: f64 = views.iter().chain([&nest]).map(|it| prices.of(**it)).sum();
        if after >= GAIN * steps.map(|it| prices.of(*it)).sum::<f64>() {
            views.into_iter().chain([nest]).for_each(|it| it.erase());
            return None;
        }
        replace(*time, &results);
        let users = views.iter().flat_map(|view| view.result(0).users());
        let later: Vec<_> =
            users.filter_map(|user| For::of(user.ancestor_in(nest.block())?)).unique().collect();
        views.into_iter().for_each(|view| self.array(view));
        // They now read what is turned, and may be better off turned too.
        later.into_iter().for_each(|time| _ = self.interchange(time));
        self.sunk(nest);
        Some(())
    }

    /// Computes `generate` within the pass that a later reduction makes over the same rows, if that is cheaper.
    fn share_pass(&self, generate: Generate, prices: &Prices) -> Option<()> {
        let is_alone = arr_dialect::is_outermost(*generate) && self.settings.grid.is_none();
        let pass = is_alone.then(|| SharedPass::of(generate, self.calls))??;
        let partials = pass.partials(prices.resources(), prices.estimates);
        simplify(*partials, self.calls);
        let before: f64 = pass.stages.iter().chain([&pass.reader]).map(|it| prices.of(**it)).sum();
        if prices.of(*partials) >= GAIN * before {
            partials.erase();
            return None;
        }
        self.settings.remark(*generate, "shares a pass over its rows with a later reduction");
        pass.finish(partials);
        Some(())
    }

    /// Goes on with a nest that a time loop has moved into.
    fn sunk(&self, generate: Generate) {
        self.settings
            .remark(*generate, "the loop runs inside the axes along which its steps are independent");
        self.walk_again(*generate);
        self.array(generate);
    }

    fn array(&self, generate: Generate) {
        let generate = merge::flatten(generate);
        let producer = Producer::new(generate, self.calls);
        let (obstacle, is_tiny) = (producer.reason_to_store(), scalarize::is_tiny(generate, 0));
        if obstacle.is_none() && (producer.is_free_to_fuse() || is_tiny && producer.repeats_nothing()) {
            return producer.recompute();
        }
        producer.bypass();
        let Some(prices) = self.prices.as_ref().filter(|_| !is_tiny) else { return self.store(generate) };

        // The copy that puts a reader's result back in order is small beside such an array.
        let views = if is_huge(generate, self.dynamic_rank) {
            reorder::readers(generate, self.calls)
        } else {
            Vec::new()
        };
        let producer = if views.is_empty() {
            producer
        } else {
            views.into_iter().for_each(|view| self.array(view));
            Producer::new(generate, self.calls)
        };

        // Sharing loops with all its readers keeps an array small, and repeats none of its work.
        let partner = self.partner(generate);
        let holds_all = |(partner, _): &(Partner, f64)| producer.is_read_only_in(*partner.later);
        let is_contained = partner.as_ref().is_some_and(holds_all);
        let by_sharing =
            partner.map_or(0.0, |(_, saving)| if is_contained { saving } else { saving.min(0.0) });
        let mut is_tie = false;
        if obstacle.is_none() && by_sharing.is_finite() {
            let is_prohibitive = !is_contained && producer.is_prohibitive(self.dynamic_rank);
            let change = (!is_prohibitive).then(|| prices.recomputing(&producer));
            if change.is_none_or(|change| change.saving() >= by_sharing.max(0.0)) {
                return producer.recompute();
            }
            is_tie = producer.repeats_nothing() && change.is_some_and(|it| -it.saving() <= TIE * it.before);
        }
        if let Some((partner, _)) = partner {
            return self.share_loops(generate, partner);
        }
        if self.share_pass(generate, prices).is_some() {
            return;
        }
        if is_tie {
            return producer.recompute();
        }
        if arr_dialect::is_outermost(*generate) {
            self.settings.remark(
                *generate,
                format_args!("stored: {}", obstacle.unwrap_or("recomputing it would cost more")),
            );
        }
        self.store(generate);
    }

    fn share_loops(&self, generate: Generate, partner: Partner) {
        self.settings
            .remark(*generate, format_args!("shares {} of its loops with a later nest", partner.depth));
        let merged = merge::nests(generate, partner, self.calls);
        self.walk_again(*merged);
        // Together they may join a nest that neither would alone.
        let keeps_rows =
            arr_dialect::is_outermost(*merged) && merged.cells().iter().any(|cell| !cell.is_empty());
        match keeps_rows.then(|| self.partner(merged)).flatten() {
            Some((next, saving)) if saving > 0.0 || is_huge(merged, self.dynamic_rank) => {
                self.share_loops(merged, next)
            }
            _ => self.store(merged),
        }
    }

    /// The later nest with which `generate` should share loops, if any, and the cycles that that saves.
    fn partner(&self, generate: Generate) -> Option<(Partner, f64)> {
        let mut priced = 0;
        merge::partners(generate, self.calls).find_map(|partner| {
            let both = [generate, partner.later];
            if !merge::is_free(&both, partner.depth) {
                // Nests that touch no array in common have nothing to gain.
                priced += usize::from(merge::common_data(both).next().map(|_| true)?);
            }
            let is_open = priced <= MOST_PRICED && !self.is_placed_apart(generate, *partner.later);
            Some((partner, is_open.then(|| self.saving_of_sharing(&both, partner.depth))??))
        })
    }

    /// The cycles saved by running `nests` within their first `depth` axes, unless that is a loss. Where it cannot be one,
    /// nothing is priced, and nothing else could save more.
    fn saving_of_sharing(&self, nests: &[Generate], depth: usize) -> Option<f64> {
        if merge::is_free(nests, depth) {
            return Some(f64::INFINITY);
        }
        let prices = self.prices.as_ref()?;
        let change = prices.sharing(nests, depth);
        let tolerance = match nests {
            [first, _, ..] if is_huge(*first, self.dynamic_rank) => HUGE_TOLERANCE,
            // Nests whose work dwarfs the moving of their arrays have little to gain, and their schedules to lose.
            [first, later] if arr_dialect::is_outermost(**first) => {
                TOLERANCE.min(GAIN + 2.0 * prices.handing_over(*first, *later) / change.before)
            }
            _ => TOLERANCE,
        };
        (change.after <= tolerance * change.before).then_some(change.saving())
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
        if scalarize::array(generate) {
            let first = before.map_or(block.first(), Op::next);
            let written = std::iter::successors(first, |op| op.next()).take_while(|&op| Some(op) != after);
            merge::folds_among(written, self.calls);
        }
    }

    fn walk_again(&self, op: Op) {
        simplify(op, self.calls);
        self.regions(op);
    }
}
