//! A copy of a module's functions, so that what prepares for rewriting can be taken back if nothing comes of it.

use arr_ir::{Block, Builder, Mapping, Op, Opcode};

pub struct Snapshot {
    module: Op,
    /// A detached block, which holds the copies.
    copies: Block,
    /// The module's ops in order, with the copy in place of each function.
    ops: Vec<Op>,
}

impl Snapshot {
    pub fn of(module: Op) -> Self {
        let copies = Block::detached(&[], module.location());
        let b = Builder::at_end(copies, module.location());
        let keep = |op: Op| if op.is(Opcode::Func) { Mapping::default().clone_op(b, op) } else { op };
        Self { module, copies, ops: module.body().ops().into_iter().map(keep).collect() }
    }

    /// Puts back the functions as they were.
    pub fn restore(self) {
        self.module.body().ops().into_iter().filter(|op| op.is(Opcode::Func)).for_each(Op::erase);
        self.ops.iter().for_each(|&op| self.end().take(op));
    }

    fn end(&self) -> Builder {
        Builder::at_end(self.module.body(), self.module.location())
    }
}

impl Drop for Snapshot {
    /// A block is freed with the op that adopts it.
    fn drop(&mut self) {
        self.end().op(Opcode::Module).region(self.copies).build().erase();
    }
}
