//! `--arr-deduplicate-kernels` keeps one function of each set of equal kernels, so that it is compiled once.
//!
//! ```mlir
//! func.call @main.kernel_20(%b, %out)          // becomes
//! func.call @main.kernel_12(%b, %out) {arr.relocations = {"a.mlir:13:9" = "a.mlir:21:9"}}
//! ```
//!
//! The call says where its faults are ([`equality`]). Many kernels that differ only in where they read and write, as an
//! unrolled loop leaves them, are equal too once that is an operand ([`offsets`]). It takes the private functions marked
//! `arr.kernel` that are called once.

mod equality;
mod launch;
mod offsets;

use arr_dialect::attribute::{KERNEL, RELOCATIONS};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Op, Opcode};

use self::launch::{Launch, group};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-deduplicate-kernels",
    summary: "Keep one function of each set of equal kernels",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let symbols = Symbols::of(pass.module);
    let describe = |(func, call)| {
        let (key, sites, offsets) = equality::describe(func, &symbols);
        (key, Launch { func, call, sites, offsets })
    };
    let described: Vec<_> = called_once(pass.module, &symbols).into_iter().map(describe).collect();
    for alike in group(described) {
        let variants = group(alike.into_iter().map(|launch| (launch::values(&launch), launch)));
        if launch::make_operands(&variants) {
            merge(variants.into_iter().flatten().collect());
        } else {
            variants.into_iter().for_each(merge);
        }
    }
    Ok(())
}

fn called_once(module: Op, symbols: &Symbols) -> Vec<(Func, Call)> {
    let mention = |op: Op| match op.opcode() {
        Opcode::Call => Some((op.attr("callee")?.as_str()?, op)),
        Opcode::FuncConstant => Some((op.attr("value")?.as_str()?, op)),
        _ => None,
    };
    let is_kernel = |func: &Func| func.attr(KERNEL).is_some();
    let launch = |mentions: Vec<Op>| {
        let call =
            Call::of(mentions[0]).filter(|call| mentions.len() == 1 && call.attr(RELOCATIONS).is_none())?;
        let func = symbols.function(call.callee()).filter(|func| is_kernel(func) && !func.is_public())?;
        let is_structured = |op: Op| op.blocks().len() <= op.regions().len();
        let is_plain = is_structured(*func) && func.descendants().into_iter().all(is_structured);
        (is_plain && !is_kernel(&Func::enclosing(*call)?)).then_some((func, call))
    };
    group(module.find_all(mention)).into_iter().filter_map(launch).collect()
}

/// Has the first function serve all the calls.
fn merge(equal: Vec<Launch>) {
    let (first, context) = (&equal[0], equal[0].func.context());
    for other in &equal[1..] {
        other.call.set_attr("callee", Attr::symbol(context, first.func.symbol()));
        if let Some(relocations) = first.sites.relocations_to(&other.sites, context) {
            other.call.set_attr(RELOCATIONS, relocations);
        }
        other.func.erase();
    }
}
