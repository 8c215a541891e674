//! Outlines the body of an `arr.parallel` as a function of a range of tasks.

use arr_dialect::Parallel;
use arr_ir::func::RETURN;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Element, Predicate, Type, Value};

use crate::function::{Emitter, lowered_types};
use crate::memory::read_slots;

impl Emitter<'_> {
    pub fn parallel(&mut self, op: Parallel) -> Vec<Value> {
        // Constants are made again, where LLVM can see them.
        let is_constant = |value: &Value| value.constant().is_some() && !value.ty().is_tensor();
        let (constants, captures): (Vec<_>, Vec<_>) = op.captures().into_iter().partition(is_constant);
        let name = self.linkage.fresh("arr.tasks");
        let (b, pointer) = (self.b, self.pointer());
        let (index, status) = (b.ty(Element::Index), b.ty(Element::I8));

        let mut tasks =
            Emitter::new(self.linkage, &name, &[pointer, index, index], status, &[], op.location());
        let [slots, begin, end] = [1, 2, 3].map(|position| tasks.entry.arg(position));
        let types = lowered_types(&types_of(&captures));
        let loaded = read_slots(tasks.b, slots, &types);
        tasks.bind(&captures, &loaded);
        constants
            .iter()
            .filter_map(|constant| constant.def())
            .for_each(|op| _ = tasks.values.clone_op(tasks.b, op));
        let (body, exit) = (tasks.new_block(&[index]), tasks.new_block(&[]));
        tasks.fork(tasks.b.cmpi(Predicate::Slt, begin, end), (body, &[begin]), (exit, &[]));
        tasks.resume(body);
        tasks.bind(&op.body().args(), &body.args());
        tasks.block(op.body(), &[]);
        let next = tasks.b.addi(body.arg(0), tasks.b.index(1));
        tasks.fork(tasks.b.cmpi(Predicate::Slt, next, end), (body, &[next]), (exit, &[]));
        tasks.resume(exit);
        tasks.b.op(RETURN).operands(&[tasks.b.zero(status)]).build();

        let ty = Type::function(b.context(), &[pointer, pointer, index, index], &[status]);
        let function = b.op("func.constant").attr("value", Attr::symbol(b.context(), &name)).value(ty);
        let work = self.values.get(op.work());
        let threaded = b.convert(
            "arith.extui",
            b.cmpf("oge", work, b.float(work.ty(), Parallel::THRESHOLD)),
            b.ty(Element::I64),
        );
        let arguments = [
            self.context,
            function,
            self.spill(&self.lowered(&captures)),
            self.values.get(op.count()),
            threaded,
        ];
        let failed = self.ask("arr_parallel", &arguments);
        self.fail_if(failed);
        Vec::new()
    }
}
