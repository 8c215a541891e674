//! Writes a function of structured code on arrays as a control-flow graph on pointers.

use std::collections::HashMap;

use arr_dialect::{Build, Check, Dim, Parallel, Profile, RoutineCall, SortKeys, Store, fault};
use arr_ir::func::{Call, Func};
use arr_ir::scf::{For, If, While};
use arr_ir::{Attr, Block, Builder, Element, Location, Mapping, Op, Opcode, Predicate, Type, Value};
use arr_machine::Target;

use crate::control::mark_rare;
use crate::emitter::{Emitter, Parts, lowered_types};
use crate::kernels;
use crate::lifetimes::Lifetimes;
use crate::linkage::Linkage;
use crate::memory::{read_slots, write_slots};
use crate::messages::is_on_grid;

/// The frame of a recursive function is paid for at every level.
const FRAME_ROOM: i64 = 256 << 10;
const RECURSIVE_FRAME_ROOM: i64 = 1 << 10;

/// More values are returned in slots that the caller provides. LLVM takes cubic time over a large structure.
const MOST_RETURNED: usize = 8;

/// Adds the lowered `func`, which takes the context and owns its arguments, and first returns whether it failed.
pub fn lower(func: Func, is_recursive: bool, target: &Target, linkage: &mut Linkage) {
    let ((parameters, results), body) = (func.signature(), func.body());
    let name = linkage.lowered(func.symbol()).expect("every function of ours is renamed");
    let failed = Type::scalar(func.context(), Element::I1);
    let borrowed = kernels::borrowed(func);
    let (mut parameters, mut results) =
        (kernels::parameter_types(&parameters, &borrowed), lowered_types(&results));
    let through_memory = results.len() > MOST_RETURNED;
    if through_memory {
        parameters.push(Type::pointer(func.context()));
        results.clear();
    }
    let mut emitter = Emitter::new(linkage, target, &name, &parameters, failed, &results, func.location());
    emitter.receive(func, &borrowed);
    if is_recursive {
        // As a loop, runaway recursion would never run out of stack, and so never end.
        emitter.tell_llvm(r#"["disable-tail-calls", "true"]"#);
        emitter.frame_room = RECURSIVE_FRAME_ROOM;
        let low = emitter.ask("arr_stack_is_low", &[emitter.context]);
        emitter.check(emitter.b.noti(low), fault::RECURSION, &[]);
        emitter.poll();
    }
    let mut returned = emitter.block(body, &body.args());
    if through_memory {
        write_slots(emitter.b, emitter.entry.arg(parameters.len()), &std::mem::take(&mut returned));
    }
    emitter.b.op(Opcode::Return).operands(&[emitter.b.bool(false)]).operands(&returned).build();
}

impl<'a> Emitter<'a> {
    /// Starts a function that takes the context and `parameters`, and returns a `status` and `results`.
    pub fn new(
        linkage: &'a mut Linkage,
        target: &'a Target,
        name: &str,
        parameters: &[Type],
        status: Type,
        results: &[Type],
        location: Location,
    ) -> Self {
        let entry = Block::detached(&[&[Type::pointer(location.context())], parameters].concat(), location);
        linkage.define(name, entry, &[&[status], results].concat(), location);
        let failure = entry.new_sibling(&[], location);
        let b = Builder::at_end(failure, location);
        let nothing =
            |&ty: &Type| if ty.element().is_some() { b.zero(ty) } else { b.op(Opcode::LlvmZero).value(ty) };
        b.op(Opcode::Return)
            .operands(&[b.int(status, 1)])
            .operands(&results.iter().map(nothing).collect::<Vec<_>>())
            .build();
        let (b, context) = (Builder::at_end(entry, location), entry.arg(0));
        Self {
            linkage,
            target,
            b,
            entry,
            failure,
            context,
            values: Mapping::default(),
            arrays: HashMap::new(),
            retained: HashMap::new(),
            shapes: HashMap::new(),
            frame_room: FRAME_ROOM,
        }
    }

    /// The function that is being written.
    pub fn function(&self) -> Func {
        self.entry.parent().and_then(Func::of).expect("the function is defined")
    }

    /// Gives the function one more of LLVM's attributes, spelt as an item of `passthrough`.
    pub fn tell_llvm(&self, attribute: &str) {
        let (func, context) = (self.function(), self.b.context());
        let mut all = func.attr("passthrough").and_then(Attr::as_list).unwrap_or_default();
        all.push(Attr::literal(context, attribute));
        func.set_attr("passthrough", Attr::list(context, &all));
    }

    pub fn pointer(&self) -> Type {
        Type::pointer(self.b.context())
    }

    pub fn null(&self) -> Value {
        self.b.op(Opcode::LlvmZero).value(self.pointer())
    }

    pub fn is_null(&self, pointer: Value) -> Value {
        let (b, operands) = (self.b, [pointer, self.null()]);
        b.op(Opcode::LlvmICmp)
            .operands(&operands)
            .attr("predicate", Attr::i64(b.context(), 0))
            .value(b.ty(Element::I1))
    }

    /// Makes `lowered` stand for `values`.
    pub fn bind(&mut self, values: &[Value], mut lowered: &[Value]) {
        for &value in values {
            let parts =
                lowered.split_off(..lowered_types(&[value.ty()]).len()).expect("a value for each part");
            let [block, data, extents @ ..] = parts else {
                self.values.bind(&[value], parts);
                continue;
            };
            let extent =
                |(&extent, fixed): (&Value, Option<i64>)| fixed.map_or(extent, |fixed| self.b.index(fixed));
            let extents = extents.iter().zip(value.ty().shape()).map(extent).collect();
            self.arrays.insert(value, Parts { block: *block, data: *data, extents });
        }
    }

    /// What stands for `values`.
    pub fn lowered(&self, values: &[Value]) -> Vec<Value> {
        let lower = |value: &Value| match self.arrays.get(value) {
            Some(parts) => [&[parts.block, parts.data], &parts.extents[..]].concat(),
            None => vec![self.values.get(*value)],
        };
        values.iter().flat_map(lower).collect()
    }

    /// Writes `block`, which owns the arrays among `owned`, and gives what it yields, with their references.
    pub fn block(&mut self, block: Block, owned: &[Value]) -> Vec<Value> {
        let mut lifetimes = Lifetimes::of(block, owned);
        self.release(&lifetimes.unused(owned));
        for op in block.body_ops() {
            self.b = self.b.located(op.location());
            let mut dying = lifetimes.ending_at(op);
            let results = self.op(op, &mut dying);
            self.bind(&op.results(), &results);
            self.release(&[dying, lifetimes.unused(&op.results())].concat());
        }
        self.hand_over(block.terminator(), &block.yielded(), &mut lifetimes.ending_at(block.terminator()))
    }

    /// Writes `op`, which may take over the references of the `dying` arrays, and gives its lowered results.
    fn op(&mut self, op: Op, dying: &mut Vec<Value>) -> Vec<Value> {
        match op.opcode() {
            Opcode::If => If::of(op).map(|op| self.branch(op, &std::mem::take(dying))),
            Opcode::For => For::of(op).map(|op| self.counted_loop(op, dying)),
            Opcode::While => While::of(op).map(|op| self.while_loop(op, dying)),
            Opcode::Call => Call::of(op).map(|op| self.call(op, dying)),
            Opcode::Build => Build::of(op).map(|op| self.build(op, dying)),
            Opcode::Parallel => Parallel::of(op).map(|op| self.parallel(op)),
            Opcode::Load | Opcode::Reload => Some(vec![self.load(op)]),
            Opcode::ExecuteRegion if crate::once::is_once(op) => Some(self.once(op)),
            Opcode::Routine => RoutineCall::of(op).map(|op| self.routine(op)),
            Opcode::SortKeys => SortKeys::of(op).map(|op| self.sort(op)),
            Opcode::Store => Store::of(op).map(|op| self.store(op)),
            Opcode::Dim => Dim::of(op).map(|op| vec![self.arrays[&op.source()].extents[op.axis()]]),
            Opcode::Cast => Some(self.hand_over(op, &op.operands(), dying)),
            Opcode::Check => Check::of(op).map(|op| {
                self.check(self.values.get(op.condition()), op.message(), &self.values.get_all(&op.values()));
                Vec::new()
            }),
            Opcode::Profile => Profile::of(op).map(|op| {
                let names = [self.linkage.location(self.b), self.linkage.string(self.b, op.label())];
                let arguments = [&names[..], &self.values.get_all(&op.operands())].concat();
                self.linkage.call(self.b, "arr_profile", &arguments, &[])
            }),
            _ if is_on_grid(op) => Some(self.on_grid(op, dying)),
            Opcode::Constant if op.result(0).ty().is_tensor() => Some(self.constant(op)),
            _ => Some(self.values.clone_op(self.b, op).results()),
        }
        .expect("each name has its view")
    }

    fn call(&mut self, call: Call, dying: &mut Vec<Value>) -> Vec<Value> {
        let Some(callee) = self.linkage.lowered(call.callee()) else {
            return self.values.clone_op(self.b, *call).results();
        };
        let arguments = self.send(call, dying);
        let (failed, results) = self.try_call(&callee, &arguments, &call.result_types());
        self.fail_with(call, failed);
        results
    }

    /// Calls a lowered function, and fails if it does.
    pub fn call_lowered(&mut self, callee: &str, arguments: &[Value], results: &[Type]) -> Vec<Value> {
        let (failed, results) = self.try_call(callee, arguments, results);
        self.fail_if(failed);
        results
    }

    /// Calls a lowered function, and gives whether it failed, and its results.
    fn try_call(&self, callee: &str, arguments: &[Value], results: &[Type]) -> (Value, Vec<Value>) {
        let (b, status, types) = (self.b, self.b.ty(Element::I1), lowered_types(results));
        let arguments = [&[self.context], arguments].concat();
        if types.len() > MOST_RETURNED {
            let slots = self.slots(&types);
            let call = Call::build(b, callee, &[arguments, vec![slots]].concat(), &[status]);
            return (call.result(0), read_slots(b, slots, &types));
        }
        let mut results = Call::build(b, callee, &arguments, &[vec![status], types].concat()).results();
        (results.remove(0), results)
    }

    /// Calls a function of the run-time library that answers yes or no.
    pub fn ask(&mut self, name: &str, arguments: &[Value]) -> Value {
        let answer = self.linkage.call(self.b, name, arguments, &[self.b.ty(Element::I8)])[0];
        self.b.cmpi(Predicate::Ne, answer, self.b.zero(answer.ty()))
    }

    /// Goes on, unless `failed`, which is rare, sends control to `handler`.
    pub fn divert(&mut self, failed: Value, handler: Block) {
        let next = self.new_block(&[]);
        mark_rare(self.fork(failed, (handler, &[]), (next, &[])));
        self.resume(next);
    }

    /// Returns a failure that has been recorded already.
    pub fn fail_if(&mut self, failed: Value) {
        self.divert(failed, self.failure);
    }

    pub fn check(&mut self, condition: Value, message: &str, values: &[Value]) {
        let handler = self.new_block(&[]);
        let b = Builder::at_end(handler, self.b.location());
        let mut arguments = vec![self.context, self.linkage.location(b), self.linkage.string(b, message)];
        arguments.extend((0..3).map(|i| values.get(i).copied().unwrap_or_else(|| b.index(0))));
        self.linkage.call(b, "arr_fault", &arguments, &[]);
        b.op(Opcode::Branch).successor(self.failure).build();
        self.divert(self.b.noti(condition), handler);
    }
}
