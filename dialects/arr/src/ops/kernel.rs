//! The unit of compilation and of measurement.

use arr_ir::scf::types_of;
use arr_ir::{Builder, Op, Opcode, op_view};

op_view! {
    /// `arr.kernel`.
    Kernel, Kernel
}

impl Kernel {
    /// A kernel in the place of the last of `ops`, which holds them all and gives that one's results.
    pub fn around(ops: &[Op]) -> Self {
        let last = *ops.last().expect("a kernel holds an op");
        let (b, results) = (Builder::after(last), last.results());
        let uses: Vec<_> = results.iter().map(|result| result.uses()).collect();
        let body = b.region(&[], Opcode::ArrYield, |b, _| {
            ops.iter().for_each(|&op| b.take(op));
            last.results()
        });
        let kernel = b.op(Self::OPCODE).results(&types_of(&results)).region(body).build();
        for (uses, result) in uses.into_iter().zip(kernel.results()) {
            uses.into_iter().for_each(|used| used.user.set_operand(used.position, result));
        }
        Self(kernel)
    }

    /// Leaves the body's ops in the kernel's place.
    pub fn dissolve(self) {
        self.replace_with(&Builder::before(*self).take_body(self.body(), &[]));
    }
}
