//! `--arr-contract-products` fuses products into sums, where the mode allows it.
//!
//! ```mlir
//! %p = arith.mulf %x, %y : f32
//! %s = arith.addf %p, %z : f32          // becomes
//! %s = math.fma %x, %y, %z : f32
//! ```
//!
//! LLVM would decide by what it finds around each copy of a value, and copies would then differ. It is left only the terms
//! of folds that stand once, whose sums are in another region.

use arr_dialect::attribute::{EXACT, SHARED};
use arr_dialect::{Fold, Kind, Settings};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Builder, FastMath, Op, Opcode, Value};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-contract-products",
    summary: "Fuse products into sums, alike in every copy of a value",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let settings = Settings::of(pass.module)?;
    if !arr_dialect::target::of(pass.module)?.has_fma() {
        return Ok(());
    }
    let is_free = |op: &Op| settings.allows(*op, FastMath::Contract) && op.attr(SHARED).is_none();
    let product = |value: Value| value.defined_by(Opcode::MulF).filter(is_free);
    crate::in_functions(pass.module, |func, _| {
        for fold in func.find_all(Fold::of).into_iter().filter(|fold| fold.kind() == Kind::Ordered) {
            multiply_in_combiner(fold, product);
        }
        let is_sum =
            |op: &Op| matches!(op.opcode(), Opcode::AddF | Opcode::SubF) && !op.result(0).ty().is_shaped();
        for sum in func.find_all(|op| Some(op).filter(is_sum).filter(is_free)) {
            if let Some((side, product)) =
                [1, 0].into_iter().find_map(|side| Some((side, product(sum.operand(side))?)))
            {
                fuse(sum, side, product);
            }
        }
        let is_term = |user: Op| user.next().is_none() && user.parent().is_some_and(|it| it.is(Opcode::Fold));
        for left in func.find_all(|op| op.is(Opcode::MulF).then_some(op)) {
            let users = left.result(0).users();
            if users.is_empty() {
                left.erase();
            } else if settings.allows(left, FastMath::Contract) && !users.into_iter().all(is_term) {
                left.set_attr(SHARED, Attr::unit(left.context()));
            }
        }
    })
}

fn fuse(sum: Op, side: usize, product: Op) {
    let b = Builder::before(sum);
    let mut operands = [product.operand(0), product.operand(1), sum.operand(1 - side)];
    if sum.is(Opcode::SubF) {
        let negated = if side == 1 { 0 } else { 2 };
        operands[negated] = b.unary(Opcode::NegF, operands[negated]);
    }
    sum.replace_with(&[b.op(Opcode::Fma).operands(&operands).attrs_of(sum).value(sum.result(0).ty())]);
}

/// Hands the factors of each exact product to the combiner, so that `fold` gives what an unrolled copy of it does.
fn multiply_in_combiner(fold: Fold, product: impl Fn(Value) -> Option<Op>) {
    let (combiner, end) = (fold.combiner(), fold.body().terminator());
    for (position, term) in end.operands().into_iter().enumerate() {
        let Some(product) = product(term).filter(|it| it.attr(EXACT).is_some()) else { continue };
        end.set_operand(position, product.operand(0));
        end.set_operands(&[end.operands(), vec![product.operand(1)]].concat());
        let factors =
            [combiner.arg(fold.inits().len() + position), combiner.add_arg(term.ty(), term.location())];
        let b = Builder::at_start(combiner, product.location());
        let again = b.op(Opcode::MulF).operands(&factors).attrs_of(product).value(term.ty());
        factors[0].replace_where(again, |user| Some(user) != again.def());
    }
}
