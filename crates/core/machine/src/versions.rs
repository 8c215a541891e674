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

fn assuming(kernel: &Kernel, unknown: usize, extent: f64) -> Kernel {
    let mut kernel = kernel.clone();
    kernel
        .root
        .change_axes(&|axis| axis.extent = if axis.unknown == Some(unknown) { extent } else { axis.extent });
    kernel
}

/// The plan for `kernel` in general, and its versions for the extents among `unknowns` being short.
pub fn versions(search: Search, kernel: &Kernel, unknowns: &[usize]) -> (Plan, Vec<Version>) {
    let general = search.best(kernel);
    // Work that is not worth threads is not worth another copy of the code either.
    let least = search.target.resources.fork_cycles as f64;
    let shorts: Vec<_> =
        unknowns.iter().map(|&unknown| (unknown, assuming(kernel, unknown, SHORT))).collect();
    let mut losses = Vec::new();
    for (unknown, short) in &shorts {
        let old = search.price(short, &general.schedules);
        // The other extents may be far longer than their estimates, and a fork then hides nothing.
        let gains = |new: &Plan| {
            old.cycles > WORTH_A_VERSION * new.price.cycles + least
                || old.core_cycles > WORTH_A_VERSION.powi(4) * new.price.core_cycles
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
        let has_lost = |&extent: &i64| {
            ratio(&general, &plan, &assuming(kernel, unknown, extent as f64)) <= WORTH_A_VERSION
        };
        let below = (2..10).map(|power| 1 << power).find(has_lost).unwrap_or(1 << 10);
        Version { unknown, below, plan }
    };
    let versions = losses.into_iter().take(MOST_VERSIONS).map(version).collect();
    (general, versions)
}
