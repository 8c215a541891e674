//! Products and convolutions.

use arr_dialect::{Extent, Kind};
use arr_ir::{Element, Opcode, Result, Value};
use arr_transform::Class;

use super::Importer;
use super::hlo::{Hlo, other_axes};
use super::movement::{Padding, strided};
use super::windows::Windows;
use crate::linear::{Linear, Number};
use crate::reshape;

const DOT: &str = "dot_dimension_numbers";

/// The axes of one array of a convolution: the two that have letters, then the spatial ones.
struct Roles {
    lettered: [usize; 2],
    spatial: Vec<usize>,
}

impl Roles {
    /// Reads a list such as `b, 0, 1, f`.
    fn parse(list: &str, letters: [&str; 2], rank: usize) -> Option<Self> {
        let words: Vec<_> = list.split(',').map(str::trim).collect();
        let find = |word: &str| words.iter().position(|&it| it == word).filter(|_| words.len() == rank);
        let spatial =
            (0..rank.checked_sub(2)?).map(|number| find(&number.to_string())).collect::<Option<_>>()?;
        Some(Self { lettered: [find(letters[0])?, find(letters[1])?], spatial })
    }

    /// Those of the input, the kernel and the result.
    fn of(op: &Hlo, rank: usize) -> Result<[Self; 3]> {
        let text = op.text("dimension_numbers")?;
        let mut lists = text.split('[').skip(1).filter_map(|rest| rest.split(']').next());
        let mut next = |letters| Self::parse(lists.next()?, letters, rank);
        let all = [["b", "f"], ["i", "o"], ["b", "f"]].map(&mut next);
        let [Some(input), Some(kernel), Some(result)] = all else {
            return Err(op.refuse(format_args!(
                "expected dimension numbers such as [b, 0, f]x[0, i, o]->[b, 0, f] for rank {rank}"
            )));
        };
        Ok([input, kernel, result])
    }
}

impl Importer {
    /// The sums, over the axes of `space` from `kept` on, of the products of two arrays at their `indices`.
    fn contract(
        &mut self,
        op: &Hlo,
        arrays: [Value; 2],
        indices: [Vec<Linear>; 2],
        space: &[Extent],
        kept: usize,
    ) -> Result<Value> {
        let (b, ty) = (op.b, op.gives()?);
        // 16-bit floats are rounded once, at the end.
        let working = ty.as_half().map_or(ty, |_| Element::F32.into());
        let [add, multiply] = match Class::of(ty) {
            Class::Boolean => [Opcode::OrI, Opcode::AndI],
            Class::Signed | Class::Unsigned => [Opcode::AddI, Opcode::MulI],
            Class::Float => [Opcode::AddF, Opcode::MulF],
            Class::Complex => [Opcode::ComplexAdd, Opcode::ComplexMul],
        };
        let factors = [0, 1].map(|side| {
            let array = self.converted(b, arrays[side], op.takes[side], working);
            self.view(b, array, &indices[side], space)
        });
        let mut sums = self.map(b, &factors, |b, x| arr_transform::apply(b, multiply, x, x[0].ty()));
        if kept < space.len() {
            let element = sums.ty().element_type();
            let kind = if self.may_round_otherwise(element) { Kind::Commutative } else { Kind::Ordered };
            let axes: Vec<_> = (kept..space.len()).collect();
            sums = self.reduced(b, kind, &axes, [&[sums], &[b.zero(element)]], |b, x, y| {
                vec![b.binary(add, x[0], y[0])]
            })[0];
        }
        Ok(self.converted(b, sums, working, ty))
    }

    pub fn dot(&mut self, op: &Hlo) -> Result<Value> {
        let arrays = op.first()?;
        let extents = arrays.map(|array| self.shapes.extents(op.b, array));
        let axes = |side: usize, keys| match op.mnemonic() {
            "dot" => Ok([
                Vec::new(),
                op.axes(
                    "dot",
                    &[if side == 0 { extents[0].len() as i64 - 1 } else { 0 }],
                    extents[side].len(),
                )?,
            ]),
            _ => op.axis_fields(DOT, keys, extents[side].len()),
        };
        let [left_batch, left_summed] = axes(0, ["lhs_batching_dimensions", "lhs_contracting_dimensions"])?;
        let [right_batch, right_summed] = axes(1, ["rhs_batching_dimensions", "rhs_contracting_dimensions"])?;
        op.expect_count("batching dimensions on the right", left_batch.len(), right_batch.len())?;
        op.expect_count("contracting dimensions on the right", left_summed.len(), right_summed.len())?;

        // Each axis of the space, as which axis it is of either array.
        let both = |left: &[usize], right: &[usize]| {
            left.iter().zip(right).map(|(&x, &y)| [Some(x), Some(y)]).collect::<Vec<_>>()
        };
        let mut roles = both(&left_batch, &right_batch);
        roles.extend(
            other_axes(extents[0].len(), &[&left_batch, &left_summed])
                .into_iter()
                .map(|axis| [Some(axis), None]),
        );
        roles.extend(
            other_axes(extents[1].len(), &[&right_batch, &right_summed])
                .into_iter()
                .map(|axis| [None, Some(axis)]),
        );
        let kept = roles.len();
        roles.extend(both(&left_summed, &right_summed));
        let mut indices =
            [0, 1].map(|side| vec![Linear::constant(Number::ZERO, roles.len()); extents[side].len()]);
        let mut space = Vec::new();
        for (own, role) in roles.iter().enumerate() {
            let sides: Vec<_> = (0..2).filter_map(|side| Some((side, role[side]?))).collect();
            sides.iter().for_each(|&(side, axis)| indices[side][axis] = Linear::axis(own, roles.len()));
            space.push(
                self.shapes
                    .common(op.b, &sides.iter().map(|&(side, axis)| extents[side][axis]).collect::<Vec<_>>()),
            );
        }
        self.contract(op, arrays, indices, &space, kept)
    }

    pub fn convolution(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [image, kernel]) = (op.b, op.first()?);
        let (rank, taps) = (image.ty().rank(), self.shapes.extents(b, kernel));
        op.expect_rank(kernel, rank)?;
        let [input, filter, output] = Roles::of(op, rank)?;
        let sizes = filter.spatial.iter().map(|&axis| taps[axis].value(b)).collect();
        let padding = (op.mnemonic() == "dynamic_conv").then_some(2);
        let windows = Windows::of(op, sizes, ["lhs_dilation", "rhs_dilation"], [None, None, None, padding])?;
        let reversed = op.numbers("window_reversal", rank - 2, i64::MIN, Some(0))?;
        let counts = [op.number("batch_group_count")?, op.number("feature_group_count")?];
        op.expect(
            counts.iter().min() == Some(&1),
            "groups of batches or of features",
            format_args!("{counts:?}"),
        )?;

        let on_all_axes = |spatial: &[Value]| {
            (0..rank)
                .map(|axis| {
                    input.spatial.iter().position(|&it| it == axis).map_or(b.index(0), |it| spatial[it])
                })
                .collect()
        };
        let Padding { low, high, interior } = &windows.padding;
        let padding =
            Padding { low: on_all_axes(low), high: on_all_axes(high), interior: on_all_axes(interior) };
        let image = self.padded(b, image, b.zero(image.ty().element_type()), &padding);
        let extents = self.shapes.extents(b, image);

        // The space has the result's axes, with the groups before the features, and then the kernel's that are summed.
        let (groups, [batch, feature]) = (counts[0].max(counts[1]), output.lettered);
        let place = |axis: usize| axis + usize::from(groups > 1 && axis >= feature);
        let (kept, summed) = (place(rank), other_axes(rank, &[&filter.lettered[1..]]));
        let tap = |axis| kept + summed.iter().position(|&it| it == axis).expect("a summed axis");
        let mut space =
            [vec![Extent::Static(groups); kept], summed.iter().map(|&axis| taps[axis]).collect()].concat();
        let (depth, share) =
            (space.len(), |extent: Extent, count| Extent::from(b.divui(extent.value(b), b.index(count))));
        space[place(batch)] = share(extents[input.lettered[0]], counts[0]);
        space[place(feature)] = share(taps[filter.lettered[1]], groups);
        let channels = tap(filter.lettered[0]);
        self.shapes.expect_equal(b, space[channels], share(extents[input.lettered[1]], counts[1]));
        let in_group = |axis: usize, count: i64| match count {
            1 => Linear::axis(axis, depth),
            _ => {
                Linear::axis(axis, depth).plus(b, &strided(b.index(0), space[axis].value(b), feature, depth))
            }
        };
        let mut indices = [(); 2].map(|()| vec![in_group(channels, 1); rank]);
        indices[0][input.lettered[0]] = in_group(place(batch), counts[0]);
        indices[0][input.lettered[1]] = in_group(channels, counts[1]);
        indices[1][filter.lettered[1]] = in_group(place(feature), groups);
        for (number, &axis) in input.spatial.iter().enumerate() {
            let at = [place(output.spatial[number]), tap(filter.spatial[number])];
            space[at[0]] = windows.count(b, number, extents[axis]);
            indices[0][axis] = windows.index(b, number, at, depth);
            indices[1][filter.spatial[number]] = match reversed[number] {
                0 => Linear::axis(at[1], depth),
                _ => strided(b.subi(windows.sizes[number], b.index(1)), b.index(-1), at[1], depth),
            };
        }
        let result = self.contract(op, [image, kernel], indices, &space, kept)?;
        if groups == 1 {
            return Ok(result);
        }
        space.truncate(kept);
        space.splice(feature..=feature + 1, [taps[filter.lettered[1]]]);
        Ok(reshape::to_extents(&mut self.shapes, b, result, &space))
    }
}
