//! `--arr-pack` follows `pack`: what the loops within some lanes share is first copied into a *panel*. Each of their
//! trips then reads it from cache, consecutively, however it was laid out or computed.
//!
//! ```mlir
//! loop %j in lanes { loop %i { fold %k { a[%i, %k] * f(b[%j, %k]) } } }     // becomes
//! loop %j in lanes { %panel = f(b[%j, %k]) for each %k; loop %i { fold %k { a[%i, %k] * %panel[%k] } } }
//! ```
//!
//! Packing reads early, so it leaves alone what a check or a guard may protect.

use std::collections::HashSet;

use arr_analysis::{Linear, Range, Summary, effects};
use arr_dialect::attribute::SPECULATABLE;
use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Extract, Fold, Generate, Layout, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Value};
use arr_machine::AxisSet;

use crate::destination;
use crate::space::{bounded, is_loop, loops_where};

/// A fold that reads no array may be of any length, and its panel must not be.
const MOST_STATIC_POINTS: i64 = 1 << 20;
/// The end of a tile is known to be no further than its start and its size could each be.
const LONGEST_TILED: i128 = 4 * Range::LONGEST_AXIS as i128;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-pack",
    summary: "Copy what the rows of a register block share into panels",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, _| {
            for lanes in loops_where(func, |schedule| schedule.pack) {
                let (summary, folds) = (Summary::of(*lanes), lanes.find_all(Fold::of));
                let panels: Vec<_> =
                    folds.into_iter().filter_map(|fold| Panel::of(lanes, fold, &summary)).collect();
                panels.iter().for_each(|panel| panel.pack(lanes));
                lanes.set_schedule(&Schedule { pack: false, ..lanes.schedule() });
            }
        })
    },
};

/// Values within a fold that are the same in every row.
struct Panel {
    fold: Fold,
    /// The extents of the loops that share it.
    rows: Vec<Extent>,
    /// The extents of the fold in its longest row.
    lengths: Vec<Linear>,
    values: Vec<Value>,
    /// The ops that compute them from the indices, in order.
    slice: Vec<Op>,
}

/// `extent` in that row of `loops` in which it is greatest, if it is linear in their indices.
fn longest(extent: Extent, loops: &[Fold]) -> Linear {
    let axes = loops.iter().flat_map(|it| it.nest().indices().into_iter().zip(it.extents()));
    axes.fold(Linear::of_extent(extent), |form, (index, rows)| match form.coefficient(index) {
        1 => form.without(index) + Linear::of_extent(rows) - 1,
        -1 => form.without(index),
        _ => form,
    })
}

impl Panel {
    fn of(lanes: Fold, fold: Fold, summary: &Summary) -> Option<Self> {
        let around = fold.ancestors().take_while(|&op| op != *lanes).filter(|op| !op.is(Opcode::Build));
        let (branches, others): (Vec<_>, Vec<_>) = around.partition(|op| op.is(Opcode::If));
        let user = fold.ancestor_in(lanes.body())?;
        let loops: Vec<_> =
            others.into_iter().map(|op| Fold::of(op).filter(|&it| is_loop(it))).collect::<Option<_>>()?;
        let rows: Vec<_> = loops.iter().flat_map(|it| it.extents()).collect();
        // The longest extents of several axes might meet in no row.
        let lengths = match fold.extents()[..] {
            [extent] => vec![longest(extent, &loops)],
            ref extents => extents.iter().copied().map(Linear::of_extent).collect(),
        };
        let atoms = lengths.iter().flat_map(Linear::terms).map(|term| term.0);
        let is_fixed = atoms.chain(Extent::dynamic(&rows)).all(|it| !it.is_defined_in(*lanes));
        let points = lengths.iter().filter_map(Linear::as_constant).fold(1, i64::saturating_mul);
        let has_room =
            lengths.iter().all(|it| it.range().high <= LONGEST_TILED) && points <= MOST_STATIC_POINTS;
        (!is_loop(fold) && !rows.is_empty() && has_room && is_fixed).then_some(())?;

        let per_row =
            loops.iter().fold(AxisSet::default(), |all, it| all | summary.any_varies(&it.nest().indices()));
        let is_shared = |value: &Value| {
            summary.varies(*value).contains(0)
                && !summary.varies(*value).meets(per_row)
                && !value.ty().is_tensor()
        };
        let feeds_rows = |value: &Value| {
            value.users().into_iter().any(|user| !user.results().first().is_some_and(is_shared))
        };
        // It lies as the fold reads it.
        let is_packed = |read: Extract| {
            let (at, terms) = (read.indices(), fold.nest().indices());
            let is_in_lanes = |(axis, _): (usize, usize)| {
                summary.varies(at[axis]).contains(0)
                    && at[axis + 1..].iter().all(|index| terms.contains(index))
            };
            read.source().is_defined_in(*lanes)
                || read.source().ty().layout().and_then(Layout::blocking).is_some_and(is_in_lanes)
        };
        let is_data = |value: &Value| {
            value.ty().element() != Some(Element::Index) && !Extract::defining(*value).is_some_and(is_packed)
        };
        let results = fold.body().body_ops().into_iter().flat_map(Op::results);
        let values: Vec<_> =
            results.filter(|value| is_shared(value) && feeds_rows(value) && is_data(value)).collect();

        let (mut needed, mut pending) = (HashSet::new(), values.clone());
        while let Some(value) = pending.pop() {
            let op = value.def().filter(|&op| user.contains(op) && needed.insert(op));
            pending.extend(op.into_iter().flat_map(Op::inputs_and_captures));
        }
        let slice: Vec<_> = user.descendants().into_iter().filter(|op| needed.contains(op)).collect();
        let is_unguarded =
            !effects::may_check(*lanes) && branches.iter().all(|it| it.attr(SPECULATABLE).is_some());
        let is_known = slice
            .iter()
            .flat_map(|op| op.descendants().into_iter().chain([*op]))
            .all(|op| effects::is_primitive(op) || arr_transform::is_transparent(op));
        let is_safe = is_unguarded && is_known || slice.iter().all(|&op| effects::is_safe_unguarded(op));
        (!values.is_empty() && is_safe).then_some(Self { fold, rows, lengths, values, slice })
    }

    /// How many of the fold's last axes lie end to end in every array that is read, and so can be packed as one.
    fn joined_axes(&self) -> usize {
        let (indices, extents) = (self.fold.nest().indices(), self.fold.extents());
        let reads = self.slice.iter().filter(|op| self.fold.contains(**op)).filter_map(|&op| Extract::of(op));
        let joined = |read: Extract| {
            let (subscripts, shape) = (read.indices(), read.source().ty().shape());
            let axes = || indices.iter().zip(&extents).rev().zip(subscripts.iter().zip(&shape).rev());
            let whole = axes().take_while(|&((index, extent), own)| {
                extent.as_static().is_some() && own == (index, &extent.as_static())
            });
            // The axis before those may be a block of its own.
            let whole = whole.count();
            let follows = |((&index, _), (&at, _))| Linear::of(at).coefficient(index) == 1;
            whole + usize::from(axes().nth(whole).is_some_and(follows))
        };
        reads.map(joined).min().filter(|_| !extents.contains(&Extent::Static(0))).unwrap_or(0)
    }

    /// Stores the values for every index of the fold, which from then on reads them back.
    fn pack(&self, lanes: Fold) {
        let user = self.fold.ancestor_in(lanes.body()).expect("the fold is within the lanes");
        let (outside, b) = (Builder::before(*lanes), Builder::before(user).located(self.fold.location()));
        let (indices, whole) = (self.fold.nest().indices(), self.fold.extents());
        let apart = whole.len() - Some(self.joined_axes()).filter(|&joined| joined > 1).unwrap_or(0);
        let stride = |axis: usize| whole[axis + 1..].iter().filter_map(|extent| extent.as_static()).product();
        let strides: Vec<i64> = (apart..whole.len()).map(stride).collect();
        let length = |axis: usize| bounded(outside, self.lengths[axis].build(outside).into());
        let mut extents: Vec<Extent> = (0..apart).map(|axis| length(axis).into()).collect();
        extents
            .extend(strides.first().map(|&it| Extent::from(outside.muli(length(apart), outside.index(it)))));
        // With no row, nothing would have been read.
        if let Some(first) = extents.first_mut() {
            *first = outside
                .select(Extent::occupied(outside, &self.rows), first.value(outside), outside.index(0))
                .into();
        }

        let packed = Generate::build(b, &extents, |b, at| {
            let mut position = at[..apart].to_vec();
            strides.iter().fold(at.last().copied(), |rest, &stride| {
                position.extend(rest.map(|rest| b.divui(rest, b.index(stride))));
                rest.map(|rest| b.remui(rest, b.index(stride)))
            });
            let mut mapping = Mapping::of(&indices, &position);
            self.slice.iter().for_each(|&op| _ = mapping.clone_op(b, op));
            mapping.get_all(&self.values)
        });
        packed.set_schedule(&Schedule { prefetch: lanes.schedule().prefetch, ..Schedule::default() });
        let b = Builder::at_start(self.fold.body(), b.location());
        let joined =
            indices[apart..].iter().zip(&strides).map(|(&index, &stride)| b.muli(index, b.index(stride)));
        let at: Vec<_> =
            indices[..apart].iter().copied().chain(joined.reduce(|sum, it| b.addi(sum, it))).collect();
        for (value, array) in self.values.iter().zip(packed.results()) {
            value.replace_with(Extract::build(b, array, &at, true));
        }
        destination::store(packed.nest());
    }
}
