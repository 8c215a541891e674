//! `--arr-lower-pairs` makes `arr.dot_pairs` a `pmaddwd`, which LLVM fuses with its sum where the processor has VNNI, or else
//! shifts and products.

use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Builder, Opcode, Value};

use crate::{scalar_ops, x86};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-lower-pairs",
    summary: "Multiply pairs of 16-bit integers with one instruction, where the processor has it",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    for op in scalar_ops(pass.module, |op| op.is(Opcode::DotPairs)) {
        let (b, operands) = (Builder::before(op), [op.operand(0), op.operand(1)]);
        op.replace_with(&[x86::dot_pairs(b, &target, operands).unwrap_or_else(|| portable(b, operands))]);
    }
    Ok(())
}

fn portable(b: Builder, operands: [Value; 2]) -> Value {
    let shift = |opcode, word: Value| b.binary(opcode, word, b.int(word.ty(), 16));
    let product = |[x, y]: [Value; 2]| b.muli(shift(Opcode::ShRSI, x), shift(Opcode::ShRSI, y));
    b.addi(product(operands), product(operands.map(|word| shift(Opcode::ShLI, word))))
}
