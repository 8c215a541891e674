//! One rank's part of an array or of an index space.

use crate::footprint::mapping_of;
use arr_dialect::facts::Typed;
use arr_dialect::{Cast, Dim, Extent, Extract, Fetch, Mapped, Owned, Reach, Relayout, Share};
use arr_distribution::{Distribution, Format, Grid, Mapping};
use arr_ir::{Builder, Shape, Type, Value};

/// A distributed array, as one rank has it.
#[derive(Clone)]
pub struct Piece {
    /// The rank's elements.
    pub local: Value,
    pub whole: Mapped,
}

/// A rank's indices along one axis.
#[derive(Clone, Copy)]
pub struct Indices {
    pub count: Extent,
    /// The first, unless the range is cyclic.
    pub start: Value,
    /// The extent of the whole axis.
    extent: Value,
    /// All of them, if it is.
    table: Option<Value>,
}

/// The extent of one axis of every rank's piece, if that is static and the same for all.
fn common_count(grid: &Grid, mapping: &Mapping, axis: usize, extent: Option<i64>) -> Option<i64> {
    if axis == 0 && !mapping.locations.is_empty() {
        return None;
    }
    let Some(range) = mapping.ranges[axis] else { return extent };
    let alone =
        Distribution::new(grid, &Mapping { ranges: vec![Some(range)], locations: Vec::new() }, &[extent?]);
    let count = |coordinate| alone.share(coordinate * grid.stride(range.dimension), 0).count();
    Some(count(0))
        .filter(|&first| (1..grid.extents()[range.dimension]).all(|coordinate| count(coordinate) == first))
}

fn piece_shape(grid: &Grid, mapping: &Mapping, shape: &[Option<i64>]) -> Shape {
    shape.iter().enumerate().map(|(axis, &extent)| common_count(grid, mapping, axis, extent)).collect()
}

/// The type of a rank's part of a value of type `ty`.
pub fn local_type(ty: Type, grid: &Grid) -> Type {
    if ty.mapping().is_none() {
        return ty;
    }
    let shape = piece_shape(grid, &mapping_of(ty, grid), &ty.shape());
    Type::encoded_tensor(&shape, ty.element_type(), ty.with_mapping(None).encoding())
}

impl Indices {
    pub fn of(b: Builder, grid: &Grid, whole: &Mapped, axis: usize) -> Self {
        let (range, zero) = (whole.mapping.ranges[axis], b.index(0));
        if range.is_none() && (axis > 0 || whole.mapping.locations.is_empty()) {
            return Self {
                count: whole.extents[axis].into(),
                start: zero,
                extent: whole.extents[axis],
                table: None,
            };
        }
        // The limits change no value. They tell later passes how large the numbers are.
        let (share, extent) = (Share::build(b, whole, axis), b.maxsi(whole.extents[axis], zero));
        let within = |value, most| b.minsi(b.maxsi(value, zero), most);
        let count = common_count(grid, &whole.mapping, axis, extent.as_int());
        let count = count.map_or_else(|| within(share.result(1), extent), |count| b.index(count));
        let start = range.map_or(zero, |_| b.maxsi(within(share.result(0), b.subi(extent, count)), zero));
        let table = range.filter(|range| range.format != Format::Block).map(|_| Owned::build(b, whole, axis));
        Self { count: count.into(), start, extent, table }
    }

    pub fn all(b: Builder, grid: &Grid, whole: &Mapped) -> Vec<Self> {
        (0..whole.extents.len()).map(|axis| Self::of(b, grid, whole, axis)).collect()
    }

    /// The least and the greatest that the rank may have.
    pub fn ends(self, b: Builder) -> [Value; 2] {
        let [start, count] =
            if self.table.is_some() { [b.index(0), self.extent] } else { [self.start, self.count.value(b)] };
        [start, b.addi(start, b.subi(count, b.index(1)))]
    }

    /// How many of the rank's indices of one `axis` of `whole` are below `index`.
    pub fn below(self, b: Builder, whole: &Mapped, axis: usize, index: Value) -> Value {
        let mut shorter = whole.clone();
        shorter.extents[axis] = index;
        let count = if self.table.is_some() {
            Share::build(b, &shorter, axis).result(1)
        } else {
            b.subi(index, self.start)
        };
        b.minsi(b.maxsi(count, b.index(0)), self.count.value(b))
    }

    /// The index in the whole that the rank has at `local`.
    pub fn global(self, b: Builder, local: Value) -> Value {
        self.table.map_or_else(|| b.addi(local, self.start), |table| Extract::build(b, table, &[local], true))
    }
}

impl Piece {
    /// An array that every rank has.
    pub fn replicated(b: Builder, array: Value) -> Self {
        let extents = Dim::all(b, array).into_iter().map(|extent| extent.value(b)).collect();
        Self { local: array, whole: Mapped { extents, mapping: Mapping::replicated(array.ty().rank()) } }
    }

    /// The same array with another `mapping`.
    pub fn remapped(self, b: Builder, grid: &Grid, mapping: Mapping) -> Self {
        if self.whole.mapping == mapping {
            return self;
        }
        let target = Mapped { extents: self.whole.extents.clone(), mapping };
        self.aligned_with(b, grid, target)
    }

    /// Its elements at the indices that the rank has of `target`, whose extents are no greater.
    pub fn aligned_with(self, b: Builder, grid: &Grid, target: Mapped) -> Self {
        let (rank, zero) = (target.extents.len(), b.index(0));
        let shape: Shape = target.extents.iter().map(|extent| extent.as_int()).collect();
        let shape = piece_shape(grid, &target.mapping, &shape);
        let reach = |axis| {
            let steps = (0..rank).map(|index| i64::from(index == axis)).collect();
            Reach { steps, bounds: [zero; 2], pointwise: true }
        };
        let (source, reaches): (_, Vec<_>) =
            (retyped(b, self.local, self.local.ty().plain()), (0..rank).map(reach).collect());
        Self {
            local: Fetch::build(b, source, &self.whole, &target, &reaches, &[shape]).result(0),
            whole: target,
        }
    }

    /// The row-major offset of `position` in the whole array.
    pub fn offset(&self, b: Builder, position: &[Value]) -> Value {
        arr_transform::linearize(b, position, &self.whole.extents)
    }
}

/// `array` with the static extents and the layout of `ty`.
pub fn retyped(b: Builder, mut array: Value, ty: Type) -> Value {
    if array.ty() == ty {
        return array;
    }
    if array.ty().layout().is_some() {
        array = Relayout::build(b, array, array.ty().plain()).result(0);
    }
    let array = Cast::build(b, array, ty.plain());
    if ty.layout().is_some() { Relayout::build(b, array, ty).result(0) } else { array }
}
