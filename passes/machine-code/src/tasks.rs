//! Outlines the body of an `arr.parallel` as a function of a range of tasks.

use arr_dialect::Parallel;
use arr_ir::func::Call;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Element, FloatPredicate, Opcode, Predicate, Type, Value};

use crate::emitter::{Emitter, lowered_types};
use crate::memory::read_slots;

impl Emitter<'_> {
    /// Writes a function that takes a range of tasks and the `captures`, and gives its name.
    fn task_loop(&mut self, op: Parallel, captures: &[Value], constants: &[Value]) -> String {
        let (name, index, status) =
            (self.name_of("task_loop"), self.b.ty(Element::Index), self.b.ty(Element::I8));
        let parameters = [vec![index; 2], lowered_types(&types_of(captures))].concat();
        let mut tasks =
            Emitter::new(self.linkage, self.target, &name, &parameters, status, &[], op.location());
        let (begin, end) = (tasks.entry.arg(1), tasks.entry.arg(2));
        tasks.bind(captures, &tasks.entry.args()[3..]);
        tasks.promise_no_aliases(&tasks.addresses(captures));
        constants
            .iter()
            .filter_map(|constant| constant.def())
            .for_each(|op| _ = tasks.values.clone_op(tasks.b, op));
        let (body, exit) = (tasks.new_block(&[index]), tasks.new_block(&[]));
        tasks.fork(tasks.b.cmpi(Predicate::Slt, begin, end), (body, &[begin]), (exit, &[]));
        tasks.resume(body);
        tasks.poll();
        tasks.bind(&op.body().args(), &body.args());
        tasks.block(op.body(), &[]);
        let next = tasks.b.addi(body.arg(0), tasks.b.index(1));
        tasks.fork(tasks.b.cmpi(Predicate::Slt, next, end), (body, &[next]), (exit, &[]));
        tasks.resume(exit);
        tasks.b.op(Opcode::Return).operands(&[tasks.b.zero(status)]).build();
        name
    }

    /// While tasks run, the arrays that they capture do not change, and each buffer is a block of its own.
    fn addresses(&self, captures: &[Value]) -> Vec<Value> {
        let address = |value: &Value| match self.arrays.get(value) {
            Some(parts) => Some(parts.data),
            None => value.ty().is_buffer().then(|| self.values.get(*value)),
        };
        captures.iter().filter_map(address).collect()
    }

    /// A name that tells a profiler whose `part` a function is.
    fn name_of(&mut self, part: &str) -> String {
        self.linkage.fresh(&format!("{}.{part}", self.function().symbol()))
    }

    pub fn parallel(&mut self, op: Parallel) -> Vec<Value> {
        // Constants are made again, where LLVM can see them.
        let is_constant = |value: &Value| value.constant().is_some() && !value.ty().is_tensor();
        let (constants, captures): (Vec<_>, Vec<_>) = op.captures().into_iter().partition(is_constant);
        let (b, pointer, task_loop) = (self.b, self.pointer(), self.task_loop(op, &captures, &constants));
        let (name, index, status) = (self.name_of("tasks"), b.ty(Element::Index), b.ty(Element::I8));

        let unpack = Emitter::new(
            self.linkage,
            self.target,
            &name,
            &[pointer, index, index],
            status,
            &[],
            op.location(),
        );
        let [context, slots, begin, end] = [0, 1, 2, 3].map(|position| unpack.entry.arg(position));
        let loaded = read_slots(unpack.b, slots, &lowered_types(&types_of(&captures)));
        let failed =
            Call::build(unpack.b, &task_loop, &[&[context, begin, end], &loaded[..]].concat(), &[status]);
        unpack.b.op(Opcode::Return).operands(&failed.results()).build();

        let ty = Type::function(b.context(), &[pointer, pointer, index, index], &[status]);
        let function = b.op(Opcode::FuncConstant).attr("value", Attr::symbol(b.context(), &name)).value(ty);
        let work = self.values.get(op.work());
        let threaded = b.convert(
            Opcode::ExtUI,
            b.cmpf(FloatPredicate::Oge, work, b.float(work.ty(), Parallel::THRESHOLD)),
            b.ty(Element::I64),
        );
        let arguments = [
            self.context,
            function,
            self.spill(&self.lowered(&captures)),
            self.values.get(op.count()),
            threaded,
            work,
        ];
        let failed = self.ask("arr_parallel", &arguments);
        self.fail_if(failed);
        Vec::new()
    }
}
