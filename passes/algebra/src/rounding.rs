//! One value has one rounding, however often fusion has it computed.
//!
//! `--arr-mark-shared-products` runs while each op still stands once, and so sees which products have several uses. Each
//! copy of such a product would seem to have one.
//!
//! ```mlir
//! %z = arith.mulf %x, %scale {arr.shared} : f32          // in `max(z)` and in `z - max(z)`
//! ```

use arr_dialect::attribute::{EXACT, SHARED};
use arr_dialect::{Extract, Fold, Generate, Kind, Nest, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::{Attr, Op, Opcode, Use, Value};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-mark-shared-products",
    summary: "Mark the products that have several uses, which must all see them rounded",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, None, |func, _, _| {
            let products = func.find_all(|op| op.is(Opcode::MulF).then_some(op));
            for product in products.into_iter().filter(|op| is_shared(op.result(0))) {
                product.set_attr(SHARED, Attr::unit(product.context()));
            }
        })
    },
};

/// Whether `value` has several uses, also once it has passed through arrays and branches.
fn is_shared(mut value: Value) -> bool {
    loop {
        let uses: Vec<_> = value.uses().into_iter().filter(|used| !used.user.is(Opcode::Dim)).collect();
        let [Use { user, position }] = uses[..] else { return uses.len() > 1 };
        let holder = user.parent().filter(|_| user.next().is_none());
        value = match holder {
            Some(holder) if matches!(holder.opcode(), Opcode::Generate | Opcode::If) => {
                holder.result(position)
            }
            None if Extract::of(user).is_some() || matches!(user.opcode(), Opcode::Cast | Opcode::Array) => {
                user.result(0)
            }
            _ => return false,
        };
    }
}

/// Leaves the copies of `generate` no freedom in which they could come to differ.
pub fn fix(generate: Generate) {
    for op in generate.descendants() {
        if rounds(op) {
            op.set_attr(EXACT, Attr::unit(op.context()));
        } else if let Some(nest) = Nest::of(op).filter(|nest| !nest.states_schedule()) {
            let reductions = Fold::of(op).map_or(nest.combining_ops(), |fold| vec![*fold]);
            let is_rounded =
                |op: &Op| op.blocks().last().is_some_and(|it| it.descendants().into_iter().any(rounds));
            reductions.into_iter().filter(is_rounded).for_each(|op| Kind::Ordered.set_on(op));
        }
    }
}

fn rounds(op: Op) -> bool {
    matches!(op.opcode(), Opcode::AddF | Opcode::SubF | Opcode::MulF | Opcode::DivF | Opcode::Fma)
}
