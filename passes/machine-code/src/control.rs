//! Structured control flow as branches. Upstream's conversion would leave no way out of a loop for a fault.

use arr_analysis::Range;
use arr_dialect::attribute::RARE;
use arr_ir::scf::{For, If, While, types_of};
use arr_ir::{Attr, Block, Builder, Op, Opcode, Predicate, Type, Value};

use crate::cancellation::may_be_long;
use crate::emitter::{Emitter, lowered_types};

/// Tells LLVM that a conditional branch is seldom taken.
pub fn mark_rare(fork: Op) {
    fork.set_attr("branch_weights", Attr::i32s(fork.context(), &[1, 1 << 20]));
}

impl Emitter<'_> {
    pub fn new_block(&self, arguments: &[Type]) -> Block {
        self.entry.new_sibling(&lowered_types(arguments), self.b.location())
    }

    /// Goes on writing in `block`.
    pub fn resume(&mut self, block: Block) {
        self.b = Builder::at_end(block, self.b.location());
    }

    pub fn jump(&self, block: Block, arguments: &[Value]) {
        self.b.op(Opcode::Branch).operands(arguments).successor(block).build();
    }

    pub fn fork(&self, condition: Value, then: (Block, &[Value]), otherwise: (Block, &[Value])) -> Op {
        let spec = self.b.op(Opcode::CondBranch).segment(&[condition]).segment(then.1).segment(otherwise.1);
        spec.successor(then.0).successor(otherwise.0).build()
    }

    /// Each arm owns the arrays whose last use is the branch, so it can update them in place.
    pub fn branch(&mut self, op: If, dying: &[Value]) -> Vec<Value> {
        let (arms, join) = ([self.new_block(&[]), self.new_block(&[])], self.new_block(&op.result_types()));
        let fork = self.fork(self.values.get(op.condition()), (arms[0], &[]), (arms[1], &[]));
        if op.attr(RARE).is_some() {
            mark_rare(fork);
        }
        for (block, taken) in arms.into_iter().zip([true, false]) {
            self.resume(block);
            let yielded = op.arm(taken).map(|arm| self.block(arm, dying)).unwrap_or_else(|| {
                self.release(dying);
                Vec::new()
            });
            self.jump(join, &yielded);
        }
        self.resume(join);
        join.args()
    }

    pub fn counted_loop(&mut self, op: For, dying: &mut Vec<Value>) -> Vec<Value> {
        let [lower, upper, step] = op.bounds().map(|bound| self.values.get(bound));
        let inits = self.enter_loop(*op, &op.inits(), dying);
        let (body, exit) = (self.new_block(&types_of(&op.body().args())), self.new_block(&op.result_types()));
        let below = if op.is_unsigned() { Predicate::Ult } else { Predicate::Slt };
        self.fork(self.b.cmpi(below, lower, upper), (body, &[&[lower], &inits[..]].concat()), (exit, &inits));
        self.resume(body);
        self.bind(&op.body().args(), &body.args());
        let yielded = self.block(op.body(), &op.carried());
        if may_be_long(op) {
            self.poll();
        }
        let (b, index) = (self.b, body.arg(0));
        let next = b.addi(index, step);
        let [_, last, stride] = op.bounds().map(Range::of);
        let limit = upper.ty().element().map(Range::full).filter(|_| !op.is_unsigned());
        // A step past the largest integer would wrap and start again.
        let again = match step.as_int() == Some(1)
            || limit.is_some_and(|limit| last.high + stride.high <= limit.high)
        {
            true => b.cmpi(below, next, upper),
            false => b.cmpi(Predicate::Ult, step, b.subi(upper, index)),
        };
        self.fork(again, (body, &[&[next], &yielded[..]].concat()), (exit, &yielded));
        self.resume(exit);
        exit.args()
    }

    pub fn while_loop(&mut self, op: While, dying: &mut Vec<Value>) -> Vec<Value> {
        let inits = self.enter_loop(*op, &op.operands(), dying);
        let test = self.new_block(&types_of(&op.operands()));
        let [step, exit] = [(); 2].map(|()| self.new_block(&op.result_types()));
        self.jump(test, &inits);
        self.resume(test);
        self.bind(&op.before().args(), &test.args());
        let tested = self.block(op.before(), &op.before().args());
        self.fork(tested[0], (step, &tested[1..]), (exit, &tested[1..]));
        self.resume(step);
        self.bind(&op.after().args(), &step.args());
        let next = self.block(op.after(), &op.after().args());
        self.poll();
        self.jump(test, &next);
        self.resume(exit);
        exit.args()
    }
}
