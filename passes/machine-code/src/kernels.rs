//! How a kernel's function is lowered and called.
//!
//! An array that the kernel only reads is borrowed: it passes as its address and its dynamic extents, and the caller keeps
//! the reference. Nothing writes to it meanwhile, and each buffer is a block of its own, so all those are `noalias`.

use arr_dialect::attribute::{KERNEL, RELOCATIONS};
use arr_ir::func::{Call, Func};
use arr_ir::{Attr, Builder, Element, Opcode, Type, Value};

use crate::emitter::{Emitter, lowered_types};

/// Which parameters `func` borrows.
pub fn borrowed(func: Func) -> Vec<bool> {
    let is_kernel = func.attr(KERNEL).is_some() && !func.is_public();
    let only_reads =
        |array: Value| array.users().iter().all(|user| matches!(user.opcode(), Opcode::Load | Opcode::Dim));
    func.body().args().into_iter().map(|it| is_kernel && it.ty().is_tensor() && only_reads(it)).collect()
}

/// The lowered types of `parameters`.
pub fn parameter_types(parameters: &[Type], borrowed: &[bool]) -> Vec<Type> {
    let lower = |(&ty, &is_borrowed): (&Type, &bool)| {
        if !is_borrowed {
            return lowered_types(&[ty]);
        }
        let dynamic = ty.shape().into_iter().filter(Option::is_none);
        let extents = dynamic.map(|_| Type::scalar(ty.context(), Element::Index));
        std::iter::once(Type::pointer(ty.context())).chain(extents).collect()
    };
    parameters.iter().zip(borrowed).flat_map(lower).collect()
}

impl Emitter<'_> {
    /// Makes the arguments of the function that is being written stand for the parameters of `func`.
    pub fn receive(&mut self, func: Func, borrowed: &[bool]) {
        let (mut arguments, mut unaliased) = (self.entry.args().into_iter().skip(1), Vec::new());
        for (parameter, &is_borrowed) in func.body().args().into_iter().zip(borrowed) {
            let count = parameter_types(&[parameter.ty()], &[is_borrowed]).len();
            let mut parts: Vec<_> = arguments.by_ref().take(count).collect();
            if is_borrowed || parameter.ty().is_buffer() {
                unaliased.push(parts[0]);
            }
            if is_borrowed {
                let mut dynamic = parts.split_off(1).into_iter();
                let extent =
                    |fixed: Option<i64>| fixed.map(|fixed| self.b.index(fixed)).or_else(|| dynamic.next());
                parts.extend(parameter.ty().shape().into_iter().filter_map(extent));
                parts.insert(0, self.null());
            }
            self.bind(&[parameter], &parts);
        }
        if func.attr(KERNEL).is_some() {
            // It keeps its symbol, and the back end may compile it apart from its callers.
            self.tell_llvm(r#""noinline""#);
            self.promise_no_aliases(&unaliased);
        }
    }

    /// Tells LLVM that nothing changes what these parameters point to, unless through them. It can then move a load out of
    /// a loop that stores.
    pub fn promise_no_aliases(&self, addresses: &[Value]) {
        let context = self.b.context();
        let attributes = |parameter: Value| {
            let promise = addresses.contains(&parameter).then_some(("llvm.noalias", Attr::unit(context)));
            Attr::dictionary(context, promise.as_slice())
        };
        let all: Vec<_> = self.entry.args().into_iter().map(attributes).collect();
        self.function().set_attr("arg_attrs", Attr::list(context, &all));
    }

    /// The lowered arguments of `call`, which may take over the `dying` arrays that it does not borrow.
    pub fn send(&mut self, call: Call, dying: &mut Vec<Value>) -> Vec<Value> {
        let (operands, mut arguments) = (call.operands(), Vec::new());
        let is_lent = |array: Value| {
            (0..operands.len())
                .any(|position| operands[position] == array && self.linkage.borrows(call, position))
        };
        // An array that is lent must outlive the call, even if it is handed over too.
        let (lent, mut spare): (Vec<_>, Vec<_>) = dying.iter().partition(|&&array| is_lent(array));
        for (position, &operand) in operands.iter().enumerate() {
            if self.linkage.borrows(call, position) {
                let parts = &self.arrays[&operand];
                let dynamic =
                    parts.extents.iter().zip(operand.ty().shape()).filter(|(_, fixed)| fixed.is_none());
                arguments.extend(std::iter::once(parts.data).chain(dynamic.map(|(&extent, _)| extent)));
            } else {
                arguments.extend(self.hand_over(*call, &[operand], &mut spare));
            }
        }
        *dying = [lent, spare].concat();
        arguments
    }

    /// Returns the failure of `call`, once the fault names the place that its `arr.relocations` give.
    pub fn fail_with(&mut self, call: Call, failed: Value) {
        let Some(relocations) = call.attr(RELOCATIONS) else { return self.fail_if(failed) };
        let pair = |from: &'static str| Some([from, relocations.entry(from)?.as_str()?]);
        let places: Vec<_> = relocations.keys().into_iter().flatten().filter_map(pair).flatten().collect();
        let table = places.join("\0");
        let handler = self.new_block(&[]);
        let b = Builder::at_end(handler, self.b.location());
        let arguments = [self.context, self.linkage.string(b, &table), b.index(table.len() as i64)];
        self.linkage.call(b, "arr_relocate", &arguments, &[]);
        b.op(Opcode::Branch).successor(self.failure).build();
        self.divert(failed, handler);
    }
}
