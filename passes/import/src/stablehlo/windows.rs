//! Reductions over sliding windows.

use arr_analysis::Linear as Form;
use arr_dialect::{Accumulate, Direction, Extent, Fold, Kind, Scan};
use arr_ir::scf::{If, types_of};
use arr_ir::{Builder, Element, Opcode, Predicate, Result, Value};

use super::Importer;
use super::hlo::Hlo;
use super::movement::{Padding, strided};
use super::scalars::{element, unwrap, wrap};
use crate::linear::Linear;
use crate::space;

/// How windows slide along each of some axes.
pub struct Windows {
    pub sizes: Vec<Value>,
    pub strides: Vec<Value>,
    pub dilations: Vec<Value>,
    pub padding: Padding,
}

impl Windows {
    /// The windows of `op`. `dilations` names the attributes of the array's and the window's, and `dynamic` gives the
    /// operands that stand for the strides, for those two and for the padding.
    pub fn of(
        op: &Hlo,
        sizes: Vec<Value>,
        dilations: [&str; 2],
        dynamic: [Option<usize>; 4],
    ) -> Result<Self> {
        let (b, rank) = (op.b, sizes.len());
        let factors = |position: usize, name| op.setting(dynamic[position], name, rank, 1, Some(1));
        let interior =
            factors(1, dilations[0])?.into_iter().map(|factor| b.subi(factor, b.index(1))).collect();
        let edges = op.setting(dynamic[3], "padding", 2 * rank, i64::MIN, Some(0))?;
        let [low, high] = [0, 1].map(|side| edges.iter().copied().skip(side).step_by(2).collect());
        let padding = Padding { low, high, interior };
        Ok(Self {
            sizes,
            strides: factors(0, "window_strides")?,
            dilations: factors(2, dilations[1])?,
            padding,
        })
    }

    /// How many fit along `axis`, which has been padded to `extent`.
    pub fn count(&self, b: Builder, axis: usize, extent: Extent) -> Extent {
        let [zero, one] = [0, 1].map(|it| b.index(it));
        let reach = b.muli(b.subi(self.sizes[axis], one), self.dilations[axis]);
        b.binary(Opcode::CeilDivUI, b.maxsi(b.subi(extent.value(b), reach), zero), self.strides[axis]).into()
    }

    /// The index along `axis`, in a space of `rank` that has the window's number and the place in it on the axes `at`.
    pub fn index(&self, b: Builder, axis: usize, at: [usize; 2], rank: usize) -> Linear {
        let start = strided(b.index(0), self.strides[axis], at[0], rank);
        start.plus(b, &strided(b.index(0), self.dilations[axis], at[1], rank))
    }

    /// The axis along which each window has all of an array of `extents` up to its index, or all from it on if so said.
    fn cumulative(&self, extents: &[Extent]) -> Option<(usize, bool)> {
        let Padding { low, high, interior } = &self.padding;
        let are = |values: &[Value], number| values.iter().all(|value| value.as_int() == Some(number));
        let wide: Vec<_> = (0..extents.len())
            .filter(|&it| !are(&[self.sizes[it]], 1) || !are(&[low[it], high[it]], 0))
            .collect();
        let ([axis], true) =
            (&wide[..], are(&self.strides, 1) && are(&self.dilations, 1) && are(interior, 0))
        else {
            return None;
        };
        let (size, is_reversed) = (Form::of(self.sizes[*axis]), are(&[low[*axis]], 0));
        let [full, empty] = if is_reversed { [high, low] } else { [low, high] }.map(|edge| edge[*axis]);
        let is_prefix = (size.clone() - Form::of(full)).as_constant() == Some(1) && are(&[empty], 0);
        (is_prefix && size == Form::of_extent(extents[*axis])).then_some((*axis, is_reversed))
    }
}

const DILATIONS: [&str; 2] = ["base_dilations", "window_dilations"];

impl Importer {
    pub fn reduce_window(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let [inputs, inits] = self.reduction_operands(op)?;
        let body = self.scalar_region(op, 0, &inputs.repeat(2), &types_of(&inputs))?;
        let sizes = op.setting(None, "window_dimensions", inputs[0].ty().rank(), 1, None)?;
        let windows = Windows::of(op, sizes, DILATIONS, [None; 4])?;
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| b.inline(body, &[sums, terms].concat());
        Ok(self.slide(op.b, self.kind(body, Kind::Associative), &windows, [&inputs, &inits], combine))
    }

    /// The form that `jax.export` gives a reduction with dynamic windows, whose body is a function.
    pub fn dynamic_reduce_window(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let [inputs, inits] = self.reduction_operands(op)?;
        let (first, reducer) = (2 * inputs.len(), super::custom::computation(op, &inits)?);
        let sizes = op.sizes(first, inputs[0].ty().rank())?;
        let windows = Windows::of(op, sizes, DILATIONS, [1, 2, 3, 4].map(|offset| Some(first + offset)))?;
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
            let arguments: Vec<_> = sums.iter().chain(terms).map(|&it| wrap(b, it)).collect();
            let call = arr_ir::func::Call::build(b, reducer.symbol(), &arguments, &reducer.signature().1);
            call.results().into_iter().map(|result| unwrap(b, result)).collect()
        };
        let is_free = inits.iter().all(|init| self.may_round_otherwise(init.ty()));
        Ok(self.slide(
            op.b,
            if is_free { Kind::Associative } else { Kind::Ordered },
            &windows,
            [&inputs, &inits],
            combine,
        ))
    }

    fn slide(
        &mut self,
        b: Builder,
        kind: Kind,
        windows: &Windows,
        [inputs, inits]: [&[Value]; 2],
        combine: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
    ) -> Vec<Value> {
        let extents = self.shapes.extents(b, inputs[0]);
        if let Some((axis, reverse)) = windows.cumulative(&extents) {
            // The terms keep their sides, whichever way the scan goes.
            let combine = |b, sums: &[Value], terms: &[Value]| {
                if reverse { combine(b, terms, sums) } else { combine(b, sums, terms) }
            };
            let scan =
                Scan::build(b, kind, (axis, Direction { exclusive: false, reverse }), inputs, inits, combine);
            return scan
                .results()
                .into_iter()
                .map(|result| self.shapes.shaped(b, result, &extents))
                .collect();
        }
        let padded: Vec<_> =
            inputs.iter().zip(inits).map(|(&it, &init)| self.padded(b, it, init, &windows.padding)).collect();
        let (extents, rank) = (self.shapes.extents(b, padded[0]), extents.len());
        let mut space: Vec<_> = (0..rank).map(|axis| windows.count(b, axis, extents[axis])).collect();
        let wide: Vec<_> = (0..rank).filter(|&axis| windows.sizes[axis].as_int() != Some(1)).collect();
        space.extend(wide.iter().map(|&axis| Extent::from(windows.sizes[axis])));
        let index = |axis| match wide.iter().position(|&it| it == axis) {
            Some(inner) => windows.index(b, axis, [axis, rank + inner], space.len()),
            None => strided(b.index(0), windows.strides[axis], axis, space.len()),
        };
        let indices: Vec<_> = (0..rank).map(index).collect();
        let terms: Vec<_> = padded.into_iter().map(|array| self.view(b, array, &indices, &space)).collect();
        self.reduced(b, kind, &(rank..space.len()).collect::<Vec<_>>(), [&terms, inits], combine)
    }

    /// Chooses an element of each window, but none of the padding, and combines the window's value in at its position.
    pub fn select_and_scatter(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [operand, source, init]) = (op.b, op.first()?);
        let (extents, ty) = (self.shapes.extents(b, operand), operand.ty().element_type());
        op.expect(!extents.is_empty(), "an array", operand.ty())?;
        op.expect_like(source, operand, extents.len())?;
        op.expect_like(init, operand, 0)?;
        let keeps = self.scalar_region(op, 0, &[operand; 2], &[b.ty(Element::I1)])?;
        let scatter = self.scalar_region(op, 1, &[operand; 2], &[ty])?;
        let sizes = op.setting(None, "window_dimensions", extents.len(), 1, None)?;
        let Windows { sizes, strides, padding, .. } = Windows::of(op, sizes, DILATIONS, [None; 4])?;
        let (space, window) =
            (self.shapes.extents(b, source), sizes.into_iter().map(Extent::from).collect::<Vec<_>>());
        let positions = self.generate(b, &space, |b, outer| {
            // Whether there is a candidate, its value and its position.
            let none = [vec![b.bool(false), b.zero(ty)], vec![b.index(-1); extents.len()]].concat();
            let candidate = |b: Builder, inner: &[Value]| {
                let index = |axis: usize| {
                    b.subi(b.addi(b.muli(outer[axis], strides[axis]), inner[axis]), padding.low[axis])
                };
                let at: Vec<_> = (0..extents.len()).map(index).collect();
                let tests =
                    at.iter().zip(&extents).map(|(&at, extent)| b.cmpi(Predicate::Ult, at, extent.value(b)));
                let is_real = tests.fold(b.bool(true), |all, test| b.andi(all, test));
                let value =
                    If::build(b, is_real, |b| vec![element(b, operand, &at, true)], |b| vec![b.zero(ty)]);
                [vec![is_real, value.result(0)], at].concat()
            };
            let choose = |b: Builder, old: &[Value], new: &[Value]| {
                let stays = b.ori(b.noti(new[0]), b.andi(old[0], b.inline(keeps, &[old[1], new[1]])[0]));
                old.iter().zip(new).map(|(&old, &new)| b.select(stays, old, new)).collect()
            };
            Fold::build(b, Kind::Ordered, &window, &none, candidate, choose).results().split_off(2)
        });
        let (target, how) = (
            space::fill(&mut self.shapes, b, unwrap(b, init), &extents),
            (self.kind(scatter, Kind::Ordered), true),
        );
        let result = Accumulate::build(b, how, target, &positions, source, |b, old, new| {
            b.inline(scatter, &[old, new])[0]
        });
        Ok(self.shapes.shaped(b, result, &extents))
    }
}
