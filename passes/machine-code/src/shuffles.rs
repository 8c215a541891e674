//! `--arr-lower-shuffles` makes a `vector.shuffle` that takes a run of lanes out of two whole registers one `valign`
//! instruction of AVX-512.
//!
//! For floats LLVM would use a general permutation, which needs a register of its own for each shift and overwrites an
//! operand.

use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Builder, Float, Op, Opcode, Value};
use arr_machine::Target;

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-lower-shuffles",
    summary: "Shift lanes across two registers with one instruction, where the processor has it",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    for shuffle in scalar_ops(pass.module, |op| op.is(Opcode::Shuffle)) {
        if let Some(shifted) = shift_across(Builder::before(shuffle), &target, shuffle) {
            shuffle.replace_with(&[shifted]);
        }
    }
    Ok(())
}

fn shift_across(b: Builder, target: &Target, shuffle: Op) -> Option<Value> {
    let (picks, ty) = (shuffle.ints("mask"), shuffle.result(0).ty());
    let element = ty.element().filter(|&element| target.shuffles_shifts(element))?;
    let suffix = match element.as_float()? {
        Float::F32 => 'd',
        Float::F64 => 'q',
    };
    let is_whole = shuffle.operand(0).ty() == ty && ty.lanes() == Some(target.lanes(element));
    let is_run = picks[0] > 0 && picks.windows(2).all(|pair| pair[1] == pair[0] + 1);
    (is_whole && is_run && picks[0] < picks.len() as i64).then(|| {
        let text = format!("valign{suffix} $${}, $1, $2, $0", picks[0]);
        let spec = b.op(Opcode::LlvmInlineAsm).operands(&shuffle.operands());
        let spec = spec.attr("asm_string", Attr::string(b.context(), &text));
        spec.attr("constraints", Attr::string(b.context(), "=v,v,v")).value(ty)
    })
}
