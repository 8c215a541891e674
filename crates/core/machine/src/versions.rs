//! Schedules for extents that are not known.
//!
//! A kernel is planned for its estimates, which are large, and then for each unknown extent being short. If one plan
//! serves all those cases, it stands alone. Otherwise the kernel gets a version for each of the worst, to choose among
//! at run time.

use crate::costs::WORTH_A_VERSION;
use crate::{Kernel, Plan, Search};

/// The extent that stands for any that is too short for lanes.
const SHORT: f64 = 2.0;
/// Times within this ratio are the same to the model.
const AS_GOOD: f64 = 1.03;
/// The most versions besides the one for large extents.
const MOST_VERSIONS: usize = 2;

/// A plan for when one unknown extent is short.
#[derive(Clone, Debug)]
pub struct Version {
    /// The extent, as [`Axis::unknown`](crate::Axis::unknown) numbers it.
    pub unknown: usize,
    /// The plan serves where it is below this.
    pub below: i64,
    /// The plan.
    pub plan: Plan,
}

/// `kernel` with one of its `unknowns` at `extent`. The others grow to make up for that, as its arrays may still be large.
fn assuming(kernel: &Kernel, unknowns: &[usize], unknown: usize, extent: f64) -> Kernel {
    let axes = kernel.root.with_descendants().into_iter().flat_map(|it| &it.axes);
    let estimate = axes.filter(|it| it.unknown == Some(unknown)).map(|it| it.extent).fold(extent, f64::max);
    let growth = (estimate / extent).powf(1.0 / (unknowns.len() - 1).max(1) as f64).log2().round().exp2();
    kernel.with_extents(|axis| match axis.unknown {
        Some(other) if other == unknown => extent,
        Some(other) if unknowns.contains(&other) => axis.extent * growth,
        _ => axis.extent,
    })
}

/// The plan for `kernel` in general, and its versions for the extents among `unknowns` being short.
pub fn versions(search: Search, kernel: &Kernel, unknowns: &[usize]) -> (Plan, Vec<Version>) {
    let general = search.best(kernel);
    // Work that is not worth threads is not worth another copy of the code either.
    let least = search.target.resources.fork_cycles as f64;
    let shorts: Vec<_> =
        unknowns.iter().map(|&unknown| (unknown, assuming(kernel, unknowns, unknown, SHORT))).collect();
    // The others may as well not have grown.
    let is_no_loss = |plan: &Plan, unknown: usize, extent: f64| {
        let kernel = assuming(kernel, &[unknown], unknown, extent);
        search.price(&kernel, &plan.schedules).cycles
            <= AS_GOOD * search.price(&kernel, &general.schedules).cycles
    };
    let mut losses = Vec::new();
    for (unknown, short) in &shorts {
        let old = search.price(short, &general.schedules);
        let gains = |new: &Plan| {
            old.cycles > WORTH_A_VERSION * new.price.cycles + least && is_no_loss(new, *unknown, SHORT)
        };
        if let Some(plan) = (old.cycles > least).then(|| search.best(short)).filter(gains) {
            losses.push((old.cycles / plan.price.cycles, *unknown, plan));
        }
    }
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));

    let ratio = |this: &Plan, that: &Plan, kernel: &Kernel| {
        search.price(kernel, &this.schedules).cycles / search.price(kernel, &that.schedules).cycles
    };
    let mut cases = shorts.iter().map(|short| &short.1).chain([kernel]);
    if let [(.., plan)] = &losses[..]
        && cases.all(|case| ratio(plan, &general, case) <= AS_GOOD)
    {
        let price = search.price(kernel, &plan.schedules);
        return (Plan { price, schedules: plan.schedules.clone() }, Vec::new());
    }
    let version = |(_, unknown, plan): (f64, usize, Plan)| {
        // What it saves in traffic rests on guesses, so it must not cost the cores more.
        let has_lost = |&extent: &i64| {
            let kernel = assuming(kernel, unknowns, unknown, extent as f64);
            let [old, new] = [&general, &plan].map(|it| search.price(&kernel, &it.schedules));
            old.cycles <= WORTH_A_VERSION * new.cycles
                || new.core_cycles > AS_GOOD * old.core_cycles
                || !is_no_loss(&plan, unknown, extent as f64)
        };
        let below = (2..10).map(|power| 1 << power).find(has_lost).unwrap_or(1 << 10);
        Version { unknown, below, plan }
    };
    let versions = losses.into_iter().take(MOST_VERSIONS).map(version).collect();
    (general, versions)
}
