//! `arr.sort_keys`, as a call of the run-time library.

use arr_dialect::SortKeys;
use arr_ir::Value;

use crate::emitter::Emitter;
use crate::memory::element_of;

impl Emitter<'_> {
    /// Writes `op`, and gives its lowered results.
    pub fn sort(&mut self, op: SortKeys) -> Vec<Value> {
        let mut extents = self.arrays[&op.operand(0)].extents.clone();
        let (b, length) = (self.b, extents.pop().expect("the keys have an axis"));
        let rows = arr_transform::product(b, &extents);
        let first = op.first().map_or(length, |first| b.minsi(length, b.index(first)));
        extents.push(first);
        let results: Vec<_> =
            op.results().into_iter().map(|it| self.acquire("arr_allocate", it, &extents, &[])).collect();

        // The words of `arr_runtime`'s `Sort`.
        let (b, mut words) = (self.b, vec![rows, length, first]);
        for (input, result) in op.operands().into_iter().zip(&results) {
            words.extend([
                b.index(element_of(input.ty()).bytes() as i64),
                self.arrays[&input].data,
                result[1],
            ]);
        }
        words.resize_with(9, || b.index(0));
        let arguments = [self.context, self.linkage.location(b), self.spill(&words)];
        let failed = self.ask("arr_sort", &arguments);
        self.fail_if(failed);
        results.concat()
    }
}
