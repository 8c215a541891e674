//! `arr.routine`, as a call of the run-time library.

use arr_dialect::{Extent, RoutineCall};
use arr_ir::Value;

use crate::emitter::Emitter;
use crate::memory::element_of;

impl Emitter<'_> {
    /// Writes `op`, and gives its lowered results.
    pub fn routine(&mut self, op: RoutineCall) -> Vec<Value> {
        let stored = |input: &Value| (self.arrays[input].data, self.arrays[input].extents.clone());
        let (mut arrays, mut results): (Vec<_>, _) = (op.inputs().iter().map(stored).collect(), Vec::new());
        for (result, extents) in op.results().into_iter().zip(op.result_extents()) {
            let lowered = |extent| match extent {
                Extent::Static(extent) => self.b.index(extent),
                Extent::Dynamic(extent) => self.values.get(extent),
            };
            let extents: Vec<_> = extents.into_iter().map(lowered).collect();
            let lowered = self.acquire("arr_allocate", result, &extents, &[]);
            arrays.push((lowered[1], extents));
            results.extend(lowered);
        }

        // The words of `arr_routines`'s `Operand` and `Request`.
        let (b, real_bytes) = (self.b, element_of(op.operand(0).ty()).bytes());
        let operands: Vec<_> =
            arrays.iter().flat_map(|(data, extents)| [*data, self.spill(extents)]).collect();
        let header = [op.routine() as usize, real_bytes, op.is_complex().into(), op.batch_rank()];
        let words = [&header.map(|word| b.index(word as i64))[..], &[self.spill(&operands)]].concat();

        let product = |extents: &[Value]| arr_transform::product(b, extents);
        let (items, elements) = (product(&arrays[0].1[..op.batch_rank()]), product(&arrays[0].1));
        let symbol = arr_routines::SYMBOL.to_string_lossy();
        let function = self.linkage.call(b, &symbol, &[], &[self.pointer()])[0];
        let arguments =
            [self.context, self.linkage.location(b), function, self.spill(&words), items, elements];
        let failed = self.ask("arr_routine", &arguments);
        self.fail_if(failed);
        results
    }
}
