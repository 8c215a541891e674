//! Masks: a bit for each axis.

/// The items at which `mask` is `bit`. With `true` this is the paper's projection.
pub fn pick<T: Clone>(items: &[T], mask: &[bool], bit: bool) -> Vec<T> {
    items.iter().zip(mask).filter(|&(_, &set)| set == bit).map(|(item, _)| item.clone()).collect()
}

/// The inverse of [`pick`]: the next of `ones` for each set bit of `mask`, and of `zeros` for each other.
pub fn weave<T: Clone>(mask: &[bool], ones: &[T], zeros: &[T]) -> Vec<T> {
    let (mut ones, mut zeros) = (ones.iter(), zeros.iter());
    mask.iter().filter_map(|&set| if set { ones.next() } else { zeros.next() }).cloned().collect()
}

/// The orientation of a bit sequence: `mask` with `bits` in place of its ones.
pub fn orient(mask: &[bool], bits: &[bool]) -> Vec<bool> {
    weave(mask, bits, &vec![false; mask.len()])
}

/// `mask` with every bit flipped.
pub fn complement(mask: &[bool]) -> Vec<bool> {
    mask.iter().map(|bit| !bit).collect()
}

/// The mask of `rank` bits that sets only `axis`.
pub fn only(axis: usize, rank: usize) -> Vec<bool> {
    (0..rank).map(|other| other == axis).collect()
}
