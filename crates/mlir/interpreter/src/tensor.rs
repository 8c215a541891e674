//! Arrays as the interpreter holds them: strided views, in which a replicated axis takes no room.

use std::cell::RefCell;
use std::rc::Rc;

use arr_array::{Array, Element, Scalar};
use arr_dialect::shape::{pick, weave};
use arr_symmetry::Symmetry;
use smallvec::{SmallVec, smallvec};

use crate::fault::{Result, require_bounded};

/// A number for each axis.
pub type Index = SmallVec<[i64; 6]>;

#[derive(Clone, Copy)]
pub struct Axis {
    pub extent: i64,
    /// False if the elements are known to repeat along the axis.
    pub varies: bool,
}

/// A view of shared storage. Every index that it is given must be in range.
#[derive(Clone)]
pub struct Tensor {
    storage: Rc<Array>,
    offset: i64,
    extents: Vec<i64>,
    /// In elements; 0 for a replicated axis.
    strides: Vec<i64>,
    /// What this view and its clones have been found to have. A view's elements never change.
    symmetries: Rc<RefCell<Vec<Symmetry>>>,
}

impl Tensor {
    /// All of `array`.
    pub fn new(array: Array) -> Self {
        let extents: Vec<_> = array.shape().iter().map(|&extent| extent as i64).collect();
        let strides = row_major_strides(&extents);
        Self::view(Rc::new(array), 0, extents, strides)
    }

    fn view(storage: Rc<Array>, offset: i64, extents: Vec<i64>, strides: Vec<i64>) -> Self {
        Self { storage, offset, extents, strides, symmetries: Rc::default() }
    }

    /// An array with `axes`, of which `storage` holds what [`stored_extents`] says.
    pub fn replicating(storage: Array, axes: &[Axis]) -> Self {
        let mut tensor = Self::new(storage);
        for (i, axis) in axes.iter().enumerate().filter(|(_, axis)| !axis.varies) {
            (tensor.extents[i], tensor.strides[i]) = (axis.extent, 0);
        }
        tensor
    }

    pub fn extents(&self) -> &[i64] {
        &self.extents
    }

    pub fn axes(&self) -> Vec<Axis> {
        let axis = |(&extent, &stride)| Axis { extent, varies: stride != 0 };
        self.extents.iter().zip(&self.strides).map(axis).collect()
    }

    pub fn at(&self, index: &[i64]) -> Scalar {
        self.storage.get((self.offset + dot(index, &self.strides)) as usize)
    }

    /// Runs `check` unless this array has passed it for `symmetry` before.
    pub fn check_once(&self, symmetry: &Symmetry, check: impl FnOnce() -> Result) -> Result {
        if !self.symmetries.borrow().contains(symmetry) {
            check()?;
            self.symmetries.borrow_mut().push(symmetry.clone());
        }
        Ok(())
    }

    /// The leading corner with `extents`.
    pub fn truncated(&self, extents: &[i64]) -> Self {
        Self::view(self.storage.clone(), self.offset, extents.to_vec(), self.strides.clone())
    }

    /// The axes that `mask` sets, at `index` along the others.
    pub fn subarray(&self, mask: &[bool], index: &[i64]) -> Self {
        Self::view(
            self.storage.clone(),
            self.offset.wrapping_add(dot(index, &pick(&self.strides, mask, false))),
            pick(&self.extents, mask, true),
            pick(&self.strides, mask, true),
        )
    }

    /// This array with a replicated axis, of the next of `extents`, wherever `mask` is clear.
    pub fn oriented(&self, mask: &[bool], extents: &[i64]) -> Self {
        Self::view(
            self.storage.clone(),
            self.offset,
            weave(mask, &self.extents, extents),
            weave(mask, &self.strides, &vec![0; extents.len()]),
        )
    }

    /// Every element, in row-major order: the storage itself if it is just that and nothing else needs it.
    pub fn into_array(mut self) -> Result<Array> {
        let whole = self.storage.shape().iter().map(|&extent| extent as i64).eq(self.extents.iter().copied());
        if whole && self.strides == row_major_strides(&self.extents) {
            match Rc::try_unwrap(self.storage) {
                Ok(array) => return Ok(array),
                Err(shared) => self.storage = shared,
            }
        }
        let mut array = Filling::new(self.storage.element(), &self.extents)?;
        array.extend(&self)?;
        Ok(array.finish())
    }
}

/// An array that is being written in row-major order.
pub struct Filling {
    array: Array,
    written: usize,
}

impl Filling {
    pub fn new(element: Element, extents: &[i64]) -> Result<Self> {
        require_bounded(extents)?;
        let shape: Vec<_> = extents.iter().map(|&extent| extent as usize).collect();
        Ok(Self { array: Array::zeroed(element, &shape)?, written: 0 })
    }

    pub fn push(&mut self, value: Scalar) {
        self.array.set(self.written, value);
        self.written += 1;
    }

    /// Writes an element out of turn.
    pub fn set(&mut self, offset: i64, value: Scalar) {
        self.array.set(offset as usize, value);
    }

    pub fn extend(&mut self, tensor: &Tensor) -> Result {
        for_each_index(tensor.extents(), |index| {
            self.push(tensor.at(index));
            Ok(())
        })
    }

    pub fn finish(self) -> Array {
        self.array
    }
}

pub fn extents_of(axes: &[Axis]) -> Index {
    axes.iter().map(|axis| axis.extent).collect()
}

/// The extents of what must be computed and stored: one index of each replicated axis that has any.
pub fn stored_extents(axes: &[Axis]) -> Index {
    axes.iter().map(|axis| if axis.varies { axis.extent } else { axis.extent.min(1) }).collect()
}

/// Visits the indices below `extents` in row-major order. An extent below zero is empty.
pub fn for_each_index(extents: &[i64], mut visit: impl FnMut(&[i64]) -> Result) -> Result {
    require_bounded(extents)?;
    if extents.iter().any(|&extent| extent <= 0) {
        return Ok(());
    }
    let mut index: Index = smallvec![0; extents.len()];
    loop {
        visit(&index)?;
        let Some(axis) = (0..extents.len()).rfind(|&axis| index[axis] + 1 < extents[axis]) else {
            return Ok(());
        };
        index[axis] += 1;
        index[axis + 1..].fill(0);
    }
}

/// The products wrap only for an array that is empty or cannot be stored.
pub fn row_major_strides(extents: &[i64]) -> Vec<i64> {
    let mut strides = vec![1i64; extents.len()];
    for axis in (1..extents.len()).rev() {
        strides[axis - 1] = strides[axis].wrapping_mul(extents[axis]);
    }
    strides
}

/// The inner product, in wrapping arithmetic.
pub fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| sum.wrapping_add(a.wrapping_mul(b)))
}
