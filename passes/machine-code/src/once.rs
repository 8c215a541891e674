//! `--arr-compute-once` marks the kernels that give the same arrays in every call. Compiled code keeps those of the first.
//!
//! ```mlir
//! %panels = scf.execute_region -> tensor<64x64xf32> { %p = arr.kernel ... scf.yield %p } {arr.once}
//! ```

use arr_dialect::attribute::ONCE;
use arr_dialect::{Kernel, Settings, Stage};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Builder, Op, Opcode, Value};

use crate::emitter::Emitter;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-compute-once",
    summary: "Keep from call to call what depends only on constants and fixed arguments",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let is_enabled = Settings::of(pass.module)?.enables(Stage::Pack);
    let is_new = |kernel: &Kernel| is_enabled && kernel.parent().is_some_and(|it| it.attr(ONCE).is_none());
    let is_fixed = |kernel: &Kernel| kernel.results().first().is_some_and(|&it| arr_analysis::is_fixed(it));
    for kernel in pass.module.find_all(|op| Kernel::of(op).filter(is_new).filter(is_fixed)) {
        let b = Builder::before(*kernel);
        let body = b.region(&[], Opcode::ScfYield, |_, _| kernel.results());
        let once =
            b.op(Opcode::ExecuteRegion).flag(ONCE, true).results(&kernel.result_types()).region(body).build();
        kernel.move_before(body.terminator());
        for (old, new) in kernel.results().into_iter().zip(once.results()) {
            old.replace_where(new, |user| user != body.terminator());
        }
    }
    Ok(())
}

/// Whether `op` is such a region.
pub fn is_once(op: Op) -> bool {
    let is_static = |ty: &arr_ir::Type| ty.is_tensor() && ty.static_size().is_some();
    op.attr(ONCE).is_some()
        && op.blocks().len() == 1
        && !op.results().is_empty()
        && op.result_types().iter().all(is_static)
}

impl Emitter<'_> {
    /// Writes `op`, and gives its lowered results, which the run-time library does not own.
    pub fn once(&mut self, op: Op) -> Vec<Value> {
        let slots: Vec<_> = op.results().iter().map(|_| self.linkage.slot(self.b)).collect();
        let kept =
            |it: &mut Self, slot: Value| it.linkage.call(it.b, "arr_kept", &[slot], &[it.pointer()])[0];
        let last = kept(self, slots[slots.len() - 1]);
        let (first, join) = (self.new_block(&[]), self.new_block(&[]));
        self.fork(self.is_null(last), (first, &[]), (join, &[]));

        self.resume(first);
        let made = self.block(op.body(), &[]);
        let mut parts = &made[..];
        for (result, &slot) in op.results().into_iter().zip(&slots) {
            let (old, extents) =
                parts.split_off(..2 + result.ty().rank()).expect("each has its parts").split_at(2);
            let block = self.acquire("arr_unshare", op.body().yielded()[result.position()], extents, old)[0];
            self.linkage.call(self.b, "arr_keep", &[self.context, slot, block], &[]);
        }
        self.jump(join, &[]);

        self.resume(join);
        let mut lowered = Vec::new();
        for (result, slot) in op.results().into_iter().zip(slots) {
            lowered.extend([self.null(), kept(self, slot)]);
            lowered.extend(result.ty().shape().into_iter().flatten().map(|extent| self.b.index(extent)));
        }
        lowered
    }
}
