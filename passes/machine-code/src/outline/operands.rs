//! What a kernel takes from outside. LLVM compiles it alone, and must still know its constants, how its indices depend on
//! each other, and their ranges.

use std::collections::{HashMap, HashSet};

use arr_analysis::{Range, effects};
use arr_dialect::Kernel;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Value};

/// How far back index arithmetic is repeated. A chain through a whole function would make every kernel differ.
const DEPTH: u32 = 6;

/// Gives the body of `kernel` an argument for each value that it needs from outside, and returns those values. Equal
/// kernels get them in the same order.
pub fn isolate(kernel: Kernel) -> Vec<Value> {
    let captures = kernel.captures();
    let mut isolation = Isolation {
        b: Builder::at_start(kernel.body(), kernel.location()),
        captures: captures.iter().copied().collect(),
        within: HashMap::new(),
        operands: Vec::new(),
    };
    let users = kernel.descendants();
    captures.into_iter().for_each(|value| _ = isolation.bring_in(value, DEPTH));
    for user in users {
        for (position, operand) in user.operands().into_iter().enumerate() {
            if let Some(&inner) = isolation.within.get(&operand) {
                user.set_operand(position, inner);
            }
        }
    }
    isolation.operands
}

struct Isolation {
    b: Builder,
    captures: HashSet<Value>,
    /// What stands for each value from outside.
    within: HashMap<Value, Value>,
    operands: Vec<Value>,
}

impl Isolation {
    fn bring_in(&mut self, value: Value, depth: u32) -> Value {
        if let Some(&inner) = self.within.get(&value) {
            return inner;
        }
        let inner = match value.def().filter(|&op| self.repeats(op, depth)) {
            Some(op) => {
                let operands = op.operands();
                let inner: Vec<_> =
                    operands.iter().map(|&operand| self.bring_in(operand, depth - 1)).collect();
                let copy = Mapping::of(&operands, &inner).clone_op(self.b, op);
                copy.set_location(self.b.location());
                copy.result(0)
            }
            None => self.pass(value),
        };
        self.within.insert(value, inner);
        inner
    }

    /// Whether the kernel runs `op` itself, in place of taking its result.
    fn repeats(&self, op: Op, depth: u32) -> bool {
        let is_integer = |value: &Value| !value.ty().is_float() && !value.ty().is_tensor();
        match op.opcode() {
            Opcode::Constant => !op.result(0).ty().is_tensor(),
            _ if depth == 0 || op.results().len() != 1 => false,
            Opcode::Dim => self.captures.contains(&op.operand(0)),
            Opcode::Broadcast => true,
            _ => effects::is_speculatable(op) && op.operands().iter().chain(&op.results()).all(is_integer),
        }
    }

    /// An argument for `value`. A clamp that changes nothing states its range.
    fn pass(&mut self, value: Value) -> Value {
        let (b, ty) = (self.b, value.ty());
        self.operands.push(value);
        let mut argument = b.block().add_arg(ty, b.location());
        if ty == b.ty(Element::Index) {
            let (range, full) = (Range::of(value), Range::full(Element::Index));
            if range.low > full.low {
                argument = b.maxsi(argument, b.index(range.low as i64));
            }
            if range.high < full.high {
                argument = b.minsi(argument, b.index(range.high as i64));
            }
        }
        argument
    }
}
