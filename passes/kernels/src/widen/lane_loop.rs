//! The loop over vectors. The interior runs with no mask. Where a point may run twice, its last vector overlaps the one
//! before. The edges run with every guard: under a mask or, where masks are slow and the edge is short, as scalars.

use arr_analysis::{Linear, Variance, cost, effects};
use arr_dialect::{Fold, Load, Store, buffers_of};
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Predicate, Value};
use arr_machine::costs::LONGEST_SCALAR_EDGE;
use arr_machine::{Target, Unit};

use super::instance::Instances;
use super::interior::Interior;
use super::{Mask, Surroundings, Widener};
use crate::linearize::{hand_on_prefetch, nested_loops};

/// The scalar loop, or its copy for the interior.
struct Body {
    fold: Fold,
    variance: Variance,
    width: usize,
}

impl Body {
    fn new(fold: Fold, axis: usize, width: usize) -> Self {
        let variance = Variance::along(fold.nest(), axis).in_vectors(fold.nest().indices()[axis], width);
        Self { fold, variance, width }
    }

    /// Whether lanes neither carry sums nor share inner loops.
    fn is_plain(&self) -> bool {
        let is_loop = |op: &Op| matches!(op.opcode(), Opcode::For | Opcode::While | Opcode::Call);
        self.fold.results().is_empty() && !self.fold.descendants().iter().any(is_loop)
    }

    /// Whether running a point again changes nothing.
    fn is_idempotent(&self) -> bool {
        let builds_on_memory =
            |op: &Op| !op.is(Opcode::Store) && buffers_of(*op).iter().any(|it| !it.is_defined_in(*self.fold));
        self.fold.results().is_empty() && !self.fold.descendants().iter().any(builds_on_memory)
    }

    /// Whether no two lanes store to one element, of which the last would have to win.
    fn stores_apart(&self, axis: usize) -> bool {
        let index = self.fold.nest().indices()[axis];
        self.fold
            .find_all(Store::of)
            .into_iter()
            .filter(|store| !store.buffer().is_defined_in(*self.fold))
            .all(|store| {
                let offset = Linear::of(store.offset());
                let rest = offset.without(index);
                offset != rest && rest.terms().iter().all(|term| !self.variance.varies(term.0))
            })
    }

    /// The longest edge that is quicker as scalars, which give the same bits.
    fn longest_scalar_edge(&self, target: &Target) -> i64 {
        let ops = self.fold.descendants();
        let is_exact =
            |&op: &Op| matches!(cost::unit(op), None | Some(Unit::Integer | Unit::Float | Unit::Multiply));
        let is_masked_by_lanes = |op: &Op| {
            let is_access = matches!(op.opcode(), Opcode::Load | Opcode::Reload | Opcode::Store);
            is_access && op.operands().iter().any(|&it| self.variance.varies(it)) && {
                let data = if op.is(Opcode::Store) { op.operand(0) } else { op.result(0) };
                data.ty().element().is_some_and(|element| !target.masks_accesses(element))
            }
        };
        match () {
            () if target.has_masks() || !self.is_plain() || !ops.iter().all(is_exact) => 0,
            () if ops.iter().any(is_masked_by_lanes) => i64::MAX,
            () => LONGEST_SCALAR_EDGE,
        }
    }

    /// The width for the edges: a single register, if the body is plain.
    fn edge_width(&self, target: &Target) -> usize {
        let (ops, is_plain) = (self.fold.descendants(), self.is_plain());
        let varying =
            ops.iter().flat_map(|op| op.results()).filter(|&value| is_plain && self.variance.varies(value));
        let data = varying
            .filter_map(|value| value.ty().element())
            .filter(|it| !matches!(it, Element::I1 | Element::Index));
        data.map(|element| target.lanes(element)).fold(self.width, usize::min)
    }

    /// Whether anything relies on vectors that start at a multiple of their width.
    fn needs_alignment(&self) -> bool {
        let relies = |op: &Op| {
            op.is(Opcode::Call)
                || matches!(op.opcode(), Opcode::DivUI | Opcode::RemUI) && self.variance.varies(op.operand(0))
        };
        self.fold.descendants().iter().any(relies)
    }
}

struct LaneLoop<'a> {
    axis: usize,
    extents: Vec<Value>,
    /// Where the interior begins and ends.
    interior: [Value; 2],
    /// Whether its last vector may overlap the one before, and the edges may overlap it.
    may_overlap: bool,
    /// The longest edge that runs as scalars.
    scalar_edge: i64,
    inner: &'a Body,
    edges: &'a Body,
    instances: &'a mut Instances,
    surroundings: Surroundings<'a>,
}

/// Replaces `fold`, whose start values are identities, by vector code.
pub(super) fn widen(fold: Fold, instances: &mut Instances, surroundings: Surroundings) {
    let lanes = fold.nest().lanes().expect("only folds with lanes are left");
    let (b, axis, width) = (Builder::before(*fold), lanes.axis, lanes.count);
    let interior = Interior::of(fold, axis, surroundings.calls);
    let inner = Body::new(interior.fold, axis, width);
    let edges = Body::new(fold, axis, inner.edge_width(surroundings.target));
    let may_overlap = edges.is_idempotent() && !inner.needs_alignment();
    // With neither a guard nor a remainder, only a row that is shorter than a vector has an edge.
    let scalar_edge = Some(edges.longest_scalar_edge(surroundings.target))
        .filter(|&longest| longest == i64::MAX || interior.is_bounded() || !may_overlap)
        .unwrap_or(0);
    let alignment = match () {
        () if inner.needs_alignment() => width,
        () if may_overlap && scalar_edge > 0 => 1,
        () => edges.width,
    };
    let extents: Vec<_> = fold.extents().into_iter().map(|extent| extent.value(b)).collect();
    let mut lane_loop = LaneLoop {
        axis,
        extents: extents.clone(),
        interior: interior.vectors(b, extents[axis], [width, alignment], may_overlap),
        may_overlap,
        scalar_edge,
        inner: &inner,
        edges: &edges,
        instances,
        surroundings,
    };
    let starts: Vec<_> = fold.inits().into_iter().map(|identity| b.splat(identity, width)).collect();
    let along_axis = &mut |b, outer: &[Value], sums: &[Value]| lane_loop.along_axis(b, outer, sums);
    let sums = nested_loops(b, &extents[..axis], &starts, &mut Vec::new(), along_axis);
    fold.replace_with(&lane_loop.across_lanes(b, sums));
    interior.fold.erase();
}

impl LaneLoop<'_> {
    fn along_axis(&mut self, b: Builder, outer: &[Value], sums: &[Value]) -> Vec<Value> {
        let (extent, zero, [begin, end]) = (self.extents[self.axis], b.index(0), self.interior);
        let has_edges =
            begin.as_int() != Some(0) || end.as_int().is_none() || end.as_int() != extent.as_int();
        if has_edges && self.mask_is_cheap() {
            return self.vectors(b, outer, [zero, extent], false, sums);
        }
        if begin.as_int() == Some(0) {
            let sums = self.vectors(b, outer, [zero, end], true, sums);
            return self.edge(b, outer, [end, extent], &sums);
        }
        let is_unordered = || self.edges.stores_apart(self.axis) && !effects::may_check(*self.edges.fold);
        if self.may_overlap && self.scalar_edge > 0 && is_unordered() {
            self.vectors(b, outer, [begin, end], true, sums);
            return self.both_edges(b, outer, [[zero, begin], [end, extent]]);
        }
        // Two rounds, so that both edges share one copy of the body.
        let rounds = For::count(b, b.index(2), sums, |b, round, sums| {
            let is_first = b.cmpi(Predicate::Eq, round, zero);
            let edge = [b.select(is_first, zero, end), b.select(is_first, begin, extent)];
            let sums = self.edge(b, outer, edge, sums);
            If::build(b, is_first, |b| self.vectors(b, outer, [begin, end], true, &sums), |_| sums.clone())
                .results()
        });
        rounds.results()
    }

    /// Runs `scalars` if all of `edges` are short, and else `masked`.
    fn by_length(
        b: Builder,
        (edges, longest): (&[[Value; 2]], i64),
        scalars: impl FnOnce(Builder) -> Vec<Value>,
        masked: impl FnOnce(Builder) -> Vec<Value>,
    ) -> Vec<Value> {
        let is_short =
            |&[begin, end]: &[Value; 2]| b.cmpi(Predicate::Sle, b.subi(end, begin), b.index(longest));
        let are_short = match longest {
            0 | i64::MAX => b.bool(longest > 0),
            _ => edges.iter().map(is_short).fold(b.bool(true), |all, it| b.andi(all, it)),
        };
        match are_short.as_bool() {
            Some(true) => scalars(b),
            Some(false) => masked(b),
            None => If::build(b, are_short, scalars, masked).results(),
        }
    }

    fn edge(&mut self, b: Builder, outer: &[Value], edge: [Value; 2], sums: &[Value]) -> Vec<Value> {
        let (fold, longest) = (self.edges.fold, self.scalar_edge);
        Self::by_length(
            b,
            (&[edge], longest),
            |b| scalars(b, fold, outer, edge),
            |b| self.vectors(b, outer, edge, false, sums),
        )
    }

    /// Runs the edges of a loop whose points may come in any order.
    fn both_edges(&mut self, b: Builder, outer: &[Value], edges: [[Value; 2]; 2]) -> Vec<Value> {
        let (fold, longest) = (self.edges.fold, self.scalar_edge);
        let masked = |b: Builder| {
            let round = |b: Builder, round: Value, _: &[Value]| {
                let is_first = b.cmpi(Predicate::Eq, round, b.index(0));
                self.vectors(
                    b,
                    outer,
                    [0, 1].map(|end| b.select(is_first, edges[0][end], edges[1][end])),
                    false,
                    &[],
                )
            };
            For::count(b, b.index(2), &[], round).results()
        };
        Self::by_length(
            b,
            (&edges, longest),
            |b| edges.iter().flat_map(|&edge| scalars(b, fold, outer, edge)).collect(),
            masked,
        )
    }

    /// The start of the register in which a range begins, unless the range is empty.
    fn aligned(&self, b: Builder, [begin, end]: [Value; 2]) -> Value {
        let width = self.edges.width as i64;
        if !self.may_overlap || begin.as_int().is_some_and(|begin| begin % width == 0) {
            return begin;
        }
        b.select(b.cmpi(Predicate::Slt, begin, end), b.andi(begin, b.index(-width)), end)
    }

    /// Whether the work is in inner loops that a mask would not touch, so that one copy of the body will do.
    fn mask_is_cheap(&self) -> bool {
        let Body { fold, variance, .. } = self.edges;
        let depth =
            |op: &Op| op.ancestors().take_while(|&op| op != **fold).filter(|op| op.is(Opcode::For)).count();
        let ops = fold.descendants();
        let deepest = ops.iter().map(depth).max().unwrap_or(0);
        let needs_mask = |op: &Op| match Load::of(*op) {
            Some(load) => variance.varies(load.offset()),
            None => {
                op.results().is_empty() && op.next().is_some()
                    || matches!(op.opcode(), Opcode::Modify | Opcode::Reload)
                    || variance.diverges(*op)
            }
        };
        // Only around a long loop does it not matter that the rest is masked.
        let is_long =
            |op: &Op| For::of(*op).is_some_and(|op| op.static_trips().is_none_or(|trips| trips > 64));
        ops.iter().any(is_long) && !ops.iter().any(|op| depth(op) == deepest && needs_mask(op))
    }

    /// Runs the vectors that start in `[begin, end)`.
    fn vectors(
        &mut self,
        b: Builder,
        outer: &[Value],
        [begin, end]: [Value; 2],
        interior: bool,
        sums: &[Value],
    ) -> Vec<Value> {
        if begin.as_int().zip(end.as_int()).is_some_and(|(begin, end)| begin >= end) {
            return sums.to_vec();
        }
        let &Body { fold, ref variance, width } = if interior { self.inner } else { self.edges };
        let (extent, inner) = (self.extents[self.axis], &self.extents[self.axis + 1..]);
        let is_even = extent.as_int().is_some_and(|extent| extent % width as i64 == 0);
        let is_long = extent.as_int().is_some_and(|extent| extent >= width as i64);
        let overlaps = self.may_overlap && (interior || is_long && !self.edges.needs_alignment());
        // Where rows start at whole registers, only the first vector and the last need be out of step with those.
        let is_odd = interior && extent.as_int().is_some_and(|extent| extent % self.edges.width as i64 != 0);
        let start = if is_odd { begin } else { self.aligned(b, [begin, end]) };
        let limit = if interior { end } else { extent };
        let is_ragged =
            (Linear::of(limit) - Linear::of(start)).split(width as i64).1.as_constant() != Some(0);
        let last =
            (overlaps && is_ragged && (interior || !is_even)).then(|| b.subi(limit, b.index(width as i64)));
        let is_whole = interior || is_even || overlaps;
        // Where one body serves every vector, all but the last are spared the masked stores.
        let spares_stores = !self.surroundings.target.has_masks() && self.mask_is_cheap();
        let widener = &mut Widener::new(variance, self.instances, self.surroundings, width);
        let vectors = For::build(b, [start, end, b.index(width as i64)], sums, |b, first, sums| {
            let first = last.map_or(first, |last| b.minsi(first, last));
            let first = if start == begin || !interior { first } else { b.maxsi(first, begin) };
            let mask =
                (!is_whole).then(|| widener.compare_lanes(b, Predicate::Slt, 1, b.subi(extent, first)));
            let is_full = || b.cmpi(Predicate::Sge, b.subi(extent, first), b.index(width as i64));
            widener.mostly_full = mask.filter(|_| spares_stores).map(|mask| (mask, is_full()));
            let lanes = widener.start_index(b, fold.nest().indices()[outer.len()], first);
            nested_loops(b, inner, sums, &mut [outer, &[lanes]].concat(), &mut |b, at, sums| {
                widener.values.bind(&fold.nest().indices(), at);
                widener.block(b, fold.body(), mask);
                let terms: Vec<_> =
                    fold.body().yielded().into_iter().map(|term| widener.wide(b, term)).collect();
                combine(b, widener, fold, sums, &terms, mask)
            })
        });
        hand_on_prefetch(fold, *vectors);
        vectors.results()
    }

    /// Combines the lanes of each accumulator, by halves.
    fn across_lanes(self, b: Builder, mut sums: Vec<Value>) -> Vec<Value> {
        let mut widener =
            Widener::new(&self.edges.variance, self.instances, self.surroundings, self.edges.width);
        while !sums.is_empty() && widener.width > 1 {
            let half = widener.width / 2;
            let [low, high] = [0, half].map(|first| {
                sums.iter().map(|&sum| b.pick_lanes(sum, first..first + half)).collect::<Vec<_>>()
            });
            widener.width = half;
            sums = combine(b, &mut widener, self.edges.fold, &low, &high, None);
        }
        sums.into_iter().map(|sum| b.lane(sum, b.index(0))).collect()
    }
}

/// Runs some indices of the axis after `outer`, one at a time.
fn scalars(b: Builder, fold: Fold, outer: &[Value], [begin, end]: [Value; 2]) -> Vec<Value> {
    let inner: Vec<_> = fold.extents()[outer.len() + 1..].iter().map(|extent| extent.value(b)).collect();
    let point = &mut |b, at: &[Value], _: &[Value]| Mapping::default().clone_body(b, fold.body(), at);
    For::build(b, [begin, end, b.index(1)], &[], |b, index, _| {
        nested_loops(b, &inner, &[], &mut [outer, &[index]].concat(), point)
    })
    .results()
}

fn combine(
    b: Builder,
    widener: &mut Widener,
    fold: Fold,
    sums: &[Value],
    terms: &[Value],
    mask: Mask,
) -> Vec<Value> {
    widener.values.bind(&fold.combiner().args(), &[sums, terms].concat());
    widener.block(b, fold.combiner(), mask);
    let next = fold.combiner().yielded().into_iter().map(|next| widener.wide(b, next));
    next.zip(sums).map(|(next, &sum)| mask.map_or(next, |mask| b.select(mask, next, sum))).collect()
}
