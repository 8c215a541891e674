//! The report: each nest's tree, and the messages that the placed program will send.

use crate::footprint::{Overlap, Plan, Scope, Site, collective_ops, mapping_of, space_of};
use arr_analysis::CallGraph;
use arr_dialect::attribute::PARTIAL;
use arr_dialect::{Distribute, Fold, Kind, Sweep, Update};
use arr_distribution::{Distribution, Fetch, Grid, Mapping, Span};
use arr_ir::{Op, Opcode, Value};
use arr_placement::{Method, Placement, report};

use crate::place::program::Description;

/// The size of an offset, and of each scalar in an all-gather.
const WORD: f64 = 8.0;

pub fn report_trees(description: &Description, placement: &Placement, calls: &CallGraph) {
    if let Some(func) = description.scope.functions().last().filter(|_| !placement.inferred.is_empty()) {
        func.location().remark(placement.inferred.join("\n"));
    }
    for (number, (site, _)) in
        description.nests.iter().enumerate().filter(|(_, (site, _))| !site.indices.is_empty())
    {
        let mapping = &placement.nests[number].mapping;
        let place = match site.obstacle(calls) {
            Some(obstacle) => format!("every rank runs all of this, since {obstacle}"),
            None if mapping.is_replicated() => "every rank runs all of this".to_owned(),
            None => format!("runs on {mapping}"),
        };
        site.op
            .location()
            .remark(format_args!("{place}\n{}", report(&description.program, placement, number)));
    }
}

struct Tally<'a> {
    grid: &'a Grid,
    scope: &'a Scope,
    bytes: f64,
}

pub fn report_messages(scope: &Scope, grid: &Grid, calls: &CallGraph) {
    let mut tally = Tally { grid, scope, bytes: 0.0 };
    let mut overlapped = None;
    for op in scope.functions().iter().flat_map(|func| collective_ops(func.body())) {
        if op.parent() == overlapped {
            continue;
        }
        if let Some(overlap) = Overlap::of(op, grid, calls) {
            overlapped = Some(op);
            tally.overlap(&overlap);
        } else if let Some(site) = Site::of(op) {
            tally.site(&Plan::of(&site, grid, calls));
        } else if let Some(remap) = Distribute::of(op) {
            tally.remapping(op, remap.operand(0), &remap.mapping());
        } else if op.is(Opcode::SortKeys)
            && mapping_of(op.operand(0).ty(), grid).ranges.last().is_some_and(Option::is_some)
        {
            let moved = op
                .operands()
                .into_iter()
                .map(|array| tally.scattered(array, space_of(array).points(), 0.0))
                .sum();
            tally.note(op, "sample sort", moved, scope.frequency(op));
        }
    }
    if let Some(func) = scope.functions().last() {
        func.location()
            .remark(format_args!("on the grid {grid}, the model has {:.0} bytes sent in all", tally.bytes));
    }
}

pub fn element_bytes(array: Value) -> f64 {
    array.ty().element().map_or(WORD, |element| element.bytes() as f64)
}

/// What a fetch that is no halo amounts to.
fn pattern(fetch: &Fetch, array: &Mapping, nest: &Mapping) -> &'static str {
    let follows =
        |span: &Span| span.steps.iter().zip(&nest.ranges).any(|(&step, range)| step != 0 && range.is_some());
    let mut distributed = fetch.spans.iter().zip(&array.ranges).filter(|(_, range)| range.is_some());
    if distributed.clone().any(|(span, _)| follows(span)) {
        "remapping"
    } else if distributed.all(|(span, _)| span.low == span.high && span.is_uniform()) {
        "broadcast"
    } else {
        "all-gather"
    }
}

impl Tally<'_> {
    fn note(&mut self, op: Op, what: &str, bytes: f64, times: f64) {
        if bytes > 0.0 {
            let repeats = if times == 1.0 { String::new() } else { format!(", {times:.0} times") };
            op.location().remark(format_args!("{what}: {bytes:.0} bytes{repeats}"));
            self.bytes += bytes * times;
        }
    }

    fn received(&self, fetch: &Fetch) -> f64 {
        (0..self.grid.size()).map(|rank| fetch.received_and_kept(rank).0).sum()
    }

    fn remapping(&mut self, op: Op, array: Value, target: &Mapping) {
        let distribution = |mapping| Distribution::new(self.grid, mapping, &space_of(array).likely);
        let fetch = Fetch::remapping(distribution(&mapping_of(array.ty(), self.grid)), distribution(target));
        let what = if target.is_replicated() { "all-gather" } else { "remapping" };
        let times = self.scope.frequency(Scope::hoisted(op, &[array]));
        self.note(op, what, self.received(&fetch) * element_bytes(array), times);
    }

    /// The bytes of `count` single elements of `array` with some `words` each, if each may lie on any rank.
    fn scattered(&self, array: Value, count: f64, words: f64) -> f64 {
        count * (words * WORD + element_bytes(array)) * (1.0 - 1.0 / self.grid.size() as f64)
    }

    fn overlap(&mut self, overlap: &Overlap) {
        let (repeat, (first, _)) = (overlap.repeat, &overlap.stages[0]);
        let nest = Distribution::new(self.grid, &overlap.mapping, &first.space.likely);
        let span = |(axis, &[below, above]): (usize, &[i64; 2])| Span {
            low: -below,
            high: above,
            pointwise: false,
            ..Span::identity(first.indices.len(), axis)
        };
        let spans = overlap.margins.iter().enumerate().map(span).collect();
        let elements =
            self.received(&Fetch { source: nest.clone(), nest, spans, halo: false, own_bounds: Vec::new() });
        let (starts, what) =
            (self.scope.frequency(*repeat), format!("halo exchange for {} steps", overlap.steps));
        let rounds = starts * (self.scope.frequency(first.op) / starts / overlap.steps as f64).ceil();
        for array in repeat.inits() {
            self.note(*repeat, &what, elements * element_bytes(array), rounds);
        }
        for &array in &overlap.invariants {
            let times = self.scope.frequency(Scope::hoisted(*repeat, &[array]));
            self.note(*repeat, &what, elements * element_bytes(array), times);
        }
    }

    /// Each element of a result is made from the partial results of all the ranks that share the terms.
    fn partials(&mut self, plan: &Plan) {
        let (op, kept) = (plan.site.op, plan.site.partial.map_or(0, |_| plan.site.own_rank()));
        let shared = plan.mapping.ranges[kept..].iter().flatten();
        let others = shared.map(|range| self.grid.extents()[range.dimension] as f64).product::<f64>() - 1.0;
        for array in op.results() {
            let mapping = mapping_of(array.ty(), self.grid);
            let result = Distribution::new(self.grid, &mapping, &space_of(array).likely);
            let held: f64 = (0..self.grid.size())
                .map(|rank| result.piece_shape(rank).iter().map(|&it| it as f64).product::<f64>())
                .sum();
            let is_scattered =
                mapping.all_ranges().count() > plan.mapping.ranges[..kept].iter().flatten().count();
            let what = if is_scattered { "reduce-scatter" } else { "all-reduce" };
            self.note(op, what, held * others * element_bytes(array), self.scope.frequency(op));
        }
    }

    fn site(&mut self, plan: &Plan) {
        let (site, ranks) = (plan.site, self.grid.size() as f64);
        let times = self.scope.frequency(site.op);
        for group in &plan.groups {
            let (fetch, (read, access)) = (plan.likely_fetch(group), &group.reads[0]);
            let array = mapping_of(access.array.ty(), self.grid);
            if group.is_inspected() {
                let bounds = ranks * (ranks - 1.0) * 2.0 * WORD * array.ranges.len() as f64;
                self.note(
                    **read,
                    "inspected window, whose size the data decide; its bounds",
                    bounds,
                    site.frequency(access, self.scope),
                );
                continue;
            }
            let what = if group.method == Method::Halo {
                "halo exchange"
            } else {
                pattern(&fetch, &array, &plan.mapping)
            };
            self.note(
                **read,
                what,
                self.received(&fetch) * element_bytes(access.array),
                site.frequency(access, self.scope),
            );
        }
        for &read in &plan.gathered {
            let count = site.space.points() * site.listed(read).unwrap_or(1.0);
            self.note(*read, "irregular gather", self.scattered(read.source(), count, 1.0), times);
        }
        if let Some(update) = Update::assigning(site.op)
            && !plan.is_owner_computed(&site.access(update.result(0), &update.position()))
            && !plan.mapping.is_replicated()
        {
            self.note(site.op, "scatter", self.scattered(update.source(), site.space.points(), 2.0), times);
        }
        if site.partial.is_some() || site.op.attr(PARTIAL).is_some() {
            self.partials(plan);
        }
        if matches!(site.op.opcode(), Opcode::Sweep | Opcode::Filter) && plan.mapping.ranges[0].is_some() {
            let totals = Sweep::of(site.op).map_or(1, |sweep| sweep.inits().len());
            self.note(
                site.op,
                "exclusive scan of totals",
                ranks * (ranks - 1.0) * WORD * totals as f64,
                times,
            );
        }
        if let Some(fold) = Fold::of(site.op).filter(|_| !plan.mapping.is_replicated()) {
            let bytes = ranks * (ranks - 1.0) * WORD * fold.inits().len() as f64;
            match fold.kind() {
                Kind::Ordered => {
                    self.note(site.op, "ordered reduction, one rank after another", ranks * bytes, times)
                }
                _ => self.note(site.op, "reduction", bytes, times),
            }
        }
    }
}
