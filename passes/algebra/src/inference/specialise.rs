//! Gives each instance that is called a function of its own.

use std::collections::{HashMap, HashSet};

use arr_dialect::Settings;
use arr_ir::func::{Func, Symbols};
use arr_ir::{Attr, Builder, Mapping, Op, Value};
use arr_symmetry::Symmetry;

use crate::inference::solve::Instance;

/// Copies functions and redirects calls. Gives the symmetry of every array, and the functions whose
/// signatures stay.
pub fn apply(
    module: Op,
    instances: &[Instance],
    settings: &Settings,
) -> (HashMap<Value, Symmetry>, HashSet<Func>) {
    let (mut symbols, mut taken) = (Symbols::of(module), HashSet::new());
    let mut homes = vec![None; instances.len()];
    for id in reachable(instances) {
        let func = instances[id].func;
        homes[id] = Some(if taken.insert(func) { func } else { copy(func, &mut symbols, settings) });
    }
    let (mut symmetries, mut fixed) = (HashMap::new(), HashSet::new());
    for (instance, home) in
        instances.iter().zip(&homes).filter_map(|(instance, &home)| Some((instance, home?)))
    {
        fixed.extend(instance.fixed.then_some(home));
        let ops = |func: Func| std::iter::once(*func).chain(func.descendants());
        for (original, op) in ops(instance.func).zip(ops(home)) {
            let pairs = original.defined().into_iter().zip(op.defined());
            symmetries.extend(
                pairs.filter_map(|(original, value)| Some((value, instance.values.get(&original)?.clone()))),
            );
            if let Some(callee) = instance.callees.get(&original).and_then(|&callee| homes[callee]) {
                op.set_attr("callee", Attr::symbol(op.context(), callee.symbol()));
            }
        }
    }
    (symmetries, fixed)
}

/// The instances that those with fixed signatures lead to, in order.
fn reachable(instances: &[Instance]) -> Vec<usize> {
    let mut reached: Vec<_> = instances.iter().map(|instance| instance.fixed).collect();
    let mut pending: Vec<_> = (0..instances.len()).filter(|&id| reached[id]).collect();
    while let Some(id) = pending.pop() {
        let callees = instances[id].callees.values().copied();
        pending.extend(callees.filter(|&callee| !std::mem::replace(&mut reached[callee], true)));
    }
    (0..instances.len()).filter(|&id| reached[id]).collect()
}

fn copy(func: Func, symbols: &mut Symbols, settings: &Settings) -> Func {
    let (copy, name) =
        (Mapping::default().clone_op(Builder::after(*func), *func), symbols.fresh(func.symbol()));
    copy.set_attr("sym_name", Attr::string(func.context(), &name));
    settings.remark(*func, format_args!("specialised as @{name}, for arguments of another symmetry"));
    Func::of(copy).expect("a copy of a function is one")
}
