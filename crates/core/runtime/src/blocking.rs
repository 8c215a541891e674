//! Moves an array between row-major order and a blocked layout, for constants and for the host's arrays.

/// How `[s1, …, sn]` is stored as `[s1, …, ⌈sk / width⌉, …, sn, width]`.
pub struct Blocking {
    /// The elements before the blocked axis, along it, and after it.
    shape: [usize; 3],
    element_bytes: usize,
    width: usize,
}

impl Blocking {
    /// The layout that has `width` neighbours along `axis` side by side.
    pub fn new(shape: &[usize], element_bytes: usize, axis: usize, width: usize) -> Self {
        let size =
            |extents: &[usize]| extents.iter().fold(1usize, |size, &extent| size.saturating_mul(extent));
        let is_empty = shape.contains(&0);
        let shape =
            if is_empty { [0; 3] } else { [size(&shape[..axis]), shape[axis], size(&shape[axis + 1..])] };
        Self { shape, element_bytes, width }
    }

    /// The bytes of the stored array, with the phantom elements that fill its last blocks.
    pub fn stored_bytes(&self) -> usize {
        let [before, along, after] = self.shape;
        before * along.next_multiple_of(self.width) * after * self.element_bytes
    }

    /// Writes the elements of `row_major` to their places in `stored`.
    pub fn pack(&self, row_major: &[u8], stored: &mut [u8]) {
        for (element, start) in row_major.chunks(self.element_bytes).zip(self.starts()) {
            stored[start..][..element.len()].copy_from_slice(element);
        }
    }

    /// The inverse of [`Self::pack`].
    pub fn unpack(&self, stored: &[u8], row_major: &mut [u8]) {
        for (element, start) in row_major.chunks_mut(self.element_bytes).zip(self.starts()) {
            element.copy_from_slice(&stored[start..][..element.len()]);
        }
    }

    /// Where each element is stored, in row-major order: the paper's I_k.
    fn starts(&self) -> impl Iterator<Item = usize> {
        let (&Self { shape: [before, along, after], element_bytes, width }, blocks) =
            (self, self.shape[1].div_ceil(self.width));
        (0..before * along).flat_map(move |row| {
            let (outer, index) = (row / along, row % along);
            let block = outer * blocks + index / width;
            (0..after).map(move |inner| ((block * after + inner) * width + index % width) * element_bytes)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_along_the_axis_lie_side_by_side() {
        let (blocking, rows) = (Blocking::new(&[3, 2], 1, 0, 2), [1, 2, 3, 4, 5, 6]);
        let (mut stored, mut back) = (vec![0; blocking.stored_bytes()], [0; 6]);
        blocking.pack(&rows, &mut stored);
        assert_eq!(stored, [1, 3, 2, 4, 5, 0, 6, 0]);
        blocking.unpack(&stored, &mut back);
        assert_eq!(back, rows);
    }
}
