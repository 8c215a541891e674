//! Where an array's elements are in memory.

use arr_analysis::Linear;
use arr_dialect::facts::Typed;
use arr_dialect::{Dim, Extent, Kind, Modify, Store};
use arr_ir::{Block, Builder, Opcode, Type, Value};

use crate::space::shifted;

/// The extents and the layout of an array.
#[derive(Clone)]
pub struct Storage {
    extents: Vec<Value>,
    blocking: Option<(usize, usize)>,
}

impl Storage {
    pub fn new(b: Builder, ty: Type, extents: &[Extent]) -> Self {
        let blocking = ty.layout().and_then(|layout| layout.blocking()).filter(|&(_, width)| width > 1);
        Self { extents: extents.iter().map(|extent| extent.value(b)).collect(), blocking }
    }

    pub fn of(b: Builder, array: Value) -> Self {
        Self::new(b, array.ty(), &Dim::all(b, array))
    }

    /// The number of elements, phantoms included.
    pub fn size(&self, b: Builder) -> Value {
        let blocks = self.block_counts(b).into_iter();
        blocks.fold(b.index(self.width()), |size, extent| b.muli(size, extent))
    }

    /// The offset of the element at `indices`: Šinkarovs and Scholz's Rm after I_k.
    pub fn offset(&self, b: Builder, indices: &[Value]) -> Value {
        let (mut blocks, mut within) = (indices.to_vec(), b.index(0));
        if let Some((axis, width)) = self.blocking {
            let width = b.index(width as i64);
            blocks[axis] = b.divui(indices[axis], width);
            // Not a remainder, so that the offset stays linear in the index and in its quotient.
            within = b.subi(indices[axis], b.muli(blocks[axis], width));
        }
        // A sum of products, not Horner's form, so that each index keeps a coefficient of its own.
        let (mut offset, mut stride) = (within, b.index(self.width()));
        for (index, extent) in blocks.into_iter().zip(self.block_counts(b)).rev() {
            (offset, stride) = (b.addi(b.muli(index, stride), offset), b.muli(stride, extent));
        }
        // A quotient and its remainder join again.
        let is_split = indices.iter().any(|index| index.defined_by(Opcode::RemUI).is_some());
        if is_split { Linear::of(offset).build(b) } else { offset }
    }

    fn width(&self) -> i64 {
        self.blocking.map_or(1, |(_, width)| width as i64)
    }

    fn block_counts(&self, b: Builder) -> Vec<Value> {
        let mut counts = self.extents.clone();
        if let Some((axis, width)) = self.blocking {
            counts[axis] = b.ceildivui(counts[axis], b.index(width as i64));
        }
        counts
    }
}

/// A part of an array that is being built.
#[derive(Clone)]
pub struct Place {
    buffer: Value,
    storage: Storage,
    /// Where the indices of the leading axes count from.
    origin: Vec<Value>,
    /// The leading indices that are chosen already.
    indices: Vec<Value>,
}

impl Place {
    pub fn whole(buffer: Value, storage: Storage) -> Self {
        Self { buffer, storage, origin: Vec::new(), indices: Vec::new() }
    }

    /// The part of a whole array from `origin` on.
    #[must_use]
    pub fn starting_at(&self, origin: &[Value]) -> Self {
        Self { origin: origin.to_vec(), ..self.clone() }
    }

    /// The cell or the element at `indices`.
    #[must_use]
    pub fn at(&self, indices: &[Value]) -> Self {
        Self { indices: [&self.indices, indices].concat(), ..self.clone() }
    }

    pub fn buffer(&self) -> Value {
        self.buffer
    }

    fn offset(&self, b: Builder) -> Value {
        self.storage.offset(b, &shifted(b, &self.indices, &self.origin))
    }

    /// Writes the one element that this is.
    pub fn store(&self, b: Builder, value: Value) {
        Store::build(b, value, self.buffer, self.offset(b), None);
    }

    /// Combines `terms` into the elements that are `places`, each at the same offset of its array.
    pub fn modify(b: Builder, places: &[Self], kind: Kind, terms: &[Value], combiner: Block) -> Modify {
        let buffers: Vec<_> = places.iter().map(Self::buffer).collect();
        Modify::build(b, kind, &buffers, places[0].offset(b), terms, combiner)
    }
}
