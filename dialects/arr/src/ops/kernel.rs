//! The unit of compilation and of measurement.

use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Op, Opcode, Value, op_view};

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

op_view! {
    /// `arr.profile`.
    Profile, Profile
}

impl Profile {
    /// Starts an account of `label`, whose work should take `cycles`: by the model, and at the machine's peak.
    pub fn build(b: Builder, label: &str, cycles: [Value; 2]) {
        b.op(Self::OPCODE).operands(&cycles).attr("label", Attr::string(b.context(), label)).build();
    }

    /// What the time is spent on.
    pub fn label(self) -> &'static str {
        self.attr("label").and_then(Attr::as_str).unwrap_or_default()
    }
}
