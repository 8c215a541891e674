//! Keeping the host's part of a module from upstream's passes, which work on all of it.

use std::collections::{HashMap, HashSet};

use arr_ir::{Block, Builder, Op, Opcode};

/// Runs `work` while `module` holds only the ops that are `ours`, and those that symbols link with them.
pub fn apart_from_host<T>(module: Op, ours: impl Fn(Op) -> bool, work: impl FnOnce() -> T) -> T {
    let (ops, location) = (module.body().ops(), module.location());
    let kept = linked(&ops, ops.iter().copied().filter(|&op| ours(op)).collect());
    let shelf = Block::detached(&[], location);
    // No pass touches an empty module, so one keeps each op's place.
    let set_aside = |op: Op| {
        let place = Builder::before(op).op(Opcode::Module).region(Block::detached(&[], location)).build();
        Builder::at_end(shelf, location).take(op);
        (op, place)
    };
    let aside: Vec<_> = ops.into_iter().filter(|op| !kept.contains(op)).map(set_aside).collect();
    let outcome = work();
    for (op, place) in aside {
        Builder::before(place).take(op);
        place.erase();
    }
    // A block is freed only with an op.
    Builder::at_end(module.body(), location).op(Opcode::Module).region(shelf).build().erase();
    outcome
}

/// `pending`, and those of `ops` that name them or that they name, at any remove.
fn linked(ops: &[Op], mut pending: Vec<Op>) -> HashSet<Op> {
    let symbols: HashMap<_, _> =
        ops.iter().filter_map(|&op| Some((op.attr("sym_name")?.as_str()?, op))).collect();
    let mut neighbours = HashMap::<Op, Vec<Op>>::new();
    for &user in ops {
        let attributes = user.descendants().into_iter().chain([user]).flat_map(Op::attrs);
        for &named in attributes.filter_map(|(_, value)| symbols.get(value.as_str()?)) {
            neighbours.entry(user).or_default().push(named);
            neighbours.entry(named).or_default().push(user);
        }
    }
    let mut found = HashSet::new();
    while let Some(op) = pending.pop() {
        found.insert(op);
        pending.extend(neighbours.remove(&op).unwrap_or_default());
    }
    found
}
