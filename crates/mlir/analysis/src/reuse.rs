//! Which values of a nest's body depend on which of its indices, and so what neighbouring points could share.

use std::collections::HashSet;

use arr_dialect::{Extent, Extract, Fold, Nest, Update};
use arr_ir::{Op, Value};

use crate::Linear;

/// The values in `scope` that may change when `seed` does.
pub fn dependents(scope: Op, seed: Value) -> HashSet<Value> {
    let mut found = HashSet::from([seed]);
    let mut pending = vec![seed];
    while let Some(value) = pending.pop() {
        for user in value.users().into_iter().filter(|&user| user != scope && scope.contains(user)) {
            // What uses the value within a region changes the results of the ops around it.
            let holders =
                user.ancestors().take_while(|&holder| holder != scope && !value.is_defined_in(holder));
            for op in std::iter::once(user).chain(holders) {
                // A nest's indices stay the same unless its extents change.
                let keeps_space =
                    |nest: &Nest| op != user || !nest.extents().contains(&Extent::Dynamic(value));
                let indices = Nest::of(op).filter(keeps_space).map(|nest| nest.body());
                let arguments = op
                    .blocks()
                    .into_iter()
                    .filter(|&block| Some(block) != indices)
                    .flat_map(|block| block.args());
                pending
                    .extend(op.results().into_iter().chain(arguments).filter(|&value| found.insert(value)));
            }
        }
    }
    found
}

/// Whether a fold within `nest` reads elements that stay the same along `shared`, and change along the fold
/// and along `varied`: the pattern of a matrix product's right operand.
pub fn shares_panel(nest: Nest, shared: usize, varied: usize) -> bool {
    let indices = nest.indices();
    let [along_shared, along_varied] = [shared, varied].map(|axis| dependents(*nest, indices[axis]));
    nest.descendants().into_iter().filter_map(Fold::of).any(|fold| {
        let along_fold: HashSet<_> =
            fold.nest().indices().into_iter().flat_map(|index| dependents(*fold, index)).collect();
        let mut elements =
            fold.descendants().into_iter().filter_map(Extract::of).map(|extract| extract.result(0));
        elements.any(|x| along_fold.contains(&x) && along_varied.contains(&x) && !along_shared.contains(&x))
    })
}

/// Whether the points along one of the first `depth` axes share panels across the later axes, so that running
/// them one at a time would read those again and again.
pub fn spans(nest: Nest, depth: usize) -> bool {
    (0..depth).any(|shared| (depth..nest.indices().len()).any(|varied| shares_panel(nest, shared, varied)))
}

/// Whether no two indices of `update` assign the same position, so that their order does not matter.
pub fn is_injective(update: Update) -> bool {
    let forms: Vec<_> = update.position().into_iter().map(Linear::of).collect();
    update.nest().indices().into_iter().zip(update.extents()).all(|(index, extent)| {
        let identifies = |form: &Linear| {
            let others_fixed =
                form.without(index).terms().iter().all(|(atom, _)| !atom.is_defined_in(*update));
            form.is_moderate() && form.coefficient(index) != 0 && others_fixed
        };
        extent == Extent::Static(1) || forms.iter().any(identifies)
    })
}
