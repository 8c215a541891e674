//! A short axis is sorted by a network of comparisons. That is plain code, so rows can go side by side in lanes, and what
//! no reader needs is dropped.

use arr_dialect::shape::weave;
use arr_dialect::{Array, Extent, Generate};
use arr_ir::{Builder, Element, Predicate, Type, Value};
use arr_symmetry::mask::only;

use super::Sorting;
use crate::expand::{element, elements};

/// The pairs of Batcher's merge exchange, for `length` elements.
fn exchanges(length: usize) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for run in (0..length.next_power_of_two().ilog2()).map(|step| 1 << step) {
        for distance in std::iter::successors(Some(run), |it| (*it > 1).then_some(it / 2)) {
            let starts = (distance % run..length).step_by(2 * distance);
            let lows = starts.flat_map(|start| start..start + distance).filter(|low| low + distance < length);
            pairs.extend(
                lows.map(|low| [low, low + distance])
                    .filter(|[low, high]| low / (2 * run) == high / (2 * run)),
            );
        }
    }
    pairs
}

impl Sorting<'_> {
    pub fn by_network(&self, b: Builder, length: usize) -> Vec<Value> {
        let along = only(self.axis, self.space.len());
        let rows = arr_dialect::shape::pick(self.space, &along, false);
        let sorted = Generate::build(b, &rows, |b, row| {
            let tuple =
                |index: usize| elements(b, &self.inputs, &weave(&along, &[b.index(index as i64)], row));
            let tuples = self.sorted(b, (0..length).map(tuple).collect());
            let cell = |input: usize| {
                let elements: Vec<_> = tuples.iter().map(|tuple| tuple[input]).collect();
                Array::build(
                    b,
                    Type::tensor(&Extent::shape(&[Extent::Static(length as i64)]), elements[0].ty()),
                    &elements,
                )
            };
            (0..self.inputs.len()).map(cell).collect()
        });
        let is_last = self.axis + 1 == self.space.len();
        let turned = |&array: &Value| {
            Generate::build(b, self.space, |b, at| vec![element(b, array, &self.axis_last(at))]).result(0)
        };
        if is_last { sorted.results() } else { sorted.results().iter().map(turned).collect() }
    }

    /// Each tuple is followed by its keys, and by its place, which breaks ties.
    fn sorted(&self, b: Builder, mut tuples: Vec<Vec<Value>>) -> Vec<Vec<Value>> {
        let (count, keys) = (self.inputs.len(), self.keys.as_deref().unwrap_or_default());
        let ties_show = count > 1 || keys.first().is_none_or(|key| key.input(self.sort).is_none());
        for (place, tuple) in tuples.iter_mut().enumerate() {
            let words: Vec<_> = keys.iter().map(|key| key.of(b, self.sort, tuple)).collect();
            let ty = words.first().map_or(b.ty(Element::I32), |word| word.ty());
            tuple.extend(words.into_iter().chain(ties_show.then(|| b.int(ty, place as i64))));
        }
        for [low, high] in exchanges(tuples.len()) {
            let (these, those) = (&tuples[high], &tuples[low]);
            let mut words = these[count..].iter().zip(&those[count..]).rev();
            let last = words.next().map(|(&this, &that)| b.cmpi(Predicate::Slt, this, that));
            let mut swaps = words.fold(last.expect("there is a key or a place"), |rest, (&this, &that)| {
                b.ori(b.cmpi(Predicate::Slt, this, that), b.andi(b.cmpi(Predicate::Eq, this, that), rest))
            });
            if keys.is_empty() {
                let precedes = |these: &[Value], those: &[Value]| {
                    self.sort.precedes(b, &these[..count], &those[..count])
                };
                swaps = b.ori(precedes(these, those), b.andi(b.noti(precedes(those, these)), swaps));
            }
            let chosen = |these: &[Value], those: &[Value]| {
                these.iter().zip(those).map(|(&this, &that)| b.select(swaps, this, that)).collect()
            };
            (tuples[low], tuples[high]) = (chosen(these, those), chosen(those, these));
        }
        if let Some(key) = keys.first().filter(|_| !ties_show) {
            tuples.iter_mut().for_each(|tuple| tuple[0] = key.restored(b, tuple[1]));
        }
        tuples
    }
}

#[cfg(test)]
mod tests {
    /// A network that sorts all zeros and ones sorts anything.
    #[test]
    fn sorts_every_row_of_bits() {
        for length in 0..=13 {
            let pairs = super::exchanges(length);
            for bits in 0..1u32 << length {
                let mut row: Vec<_> = (0..length).map(|place| bits >> place & 1).collect();
                for &[low, high] in &pairs {
                    (row[low], row[high]) = (row[low] & row[high], row[low] | row[high]);
                }
                assert!(row.is_sorted(), "{length} bits: {bits:b}");
            }
        }
    }
}
