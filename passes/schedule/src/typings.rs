//! Records on each function the layout signatures with which vector code calls it, through any depth of calls.

use arr_analysis::{CallGraph, Variance};
use arr_dialect::{Nest, Settings, Typing, Variability};
use arr_ir::func::Call;
use arr_ir::{Op, Result, Value};

/// Vector code: what varies in it, its index if it has one, and its width.
type Caller = (Variance, Option<Value>, usize);

pub fn record(module: Op, settings: &Settings) -> Result {
    let calls = CallGraph::of(module);
    let of_nest = |op: Op| -> Option<Caller> {
        let nest = Nest::of(op)?;
        let lanes = nest.lanes().filter(|_| !nest.find_all(Call::of).is_empty())?;
        Some((Variance::along(nest, lanes.axis), Some(nest.indices()[lanes.axis]), lanes.count))
    };
    let (mut pending, mut seen) = (module.find_all(of_nest), std::collections::HashSet::new());
    while let Some((variance, index, width)) = pending.pop() {
        for call in variance.scope().find_all(Call::of) {
            let actual = variance.typing(call, index, width);
            let varies = actual.arguments.iter().any(|&lanes| lanes != Variability::Uniform);
            let Some(callee) = calls.callee(call).filter(|_| varies) else { continue };
            let mut stated = Typing::all(*callee)?;
            let typing = actual.served_by(&stated);
            if !seen.insert((callee, typing.clone())) {
                continue;
            }
            settings.remark(*callee, format_args!("has an instance for {typing}"));
            let index = typing.index().map(|position| callee.body().arg(position));
            pending.push((Variance::of_instance(callee, &typing), index, width));
            if !stated.contains(&typing) {
                stated.push(typing);
                Typing::set_all(callee, &stated);
            }
        }
    }
    Ok(())
}
