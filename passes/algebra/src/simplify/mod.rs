//! The passes that simplify the loops within fused nests.

mod early_exit;
mod hoist;
mod position;
mod powers;
mod search;
mod sorts;
mod speculate;

use arr_ir::pass::Pass;
use arr_transform::simplify;

pub use self::early_exit::sink_while;
use crate::in_functions;

/// See [`early_exit`].
pub static EXIT_LOOPS_EARLY: Pass = Pass {
    name: "arr-exit-loops-early",
    summary: "End a counted loop within a nest once its state has come to rest",
    options: &[],
    run: |pass| {
        in_functions(pass.module, None, |func, calls, _| early_exit::leave_counted_loops(*func, calls))
    },
};

/// See [`powers`].
pub static REDUCE_POWERS: Pass = Pass {
    name: "arr-reduce-powers",
    summary: "Turn a power with a small constant exponent into products and a root",
    options: &[],
    run: |pass| in_functions(pass.module, None, |func, _, settings| powers::reduce(*func, settings)),
};

/// See [`search`].
pub static COMMUTE_SEARCHES: Pass = Pass {
    name: "arr-commute-searches",
    summary: "Make long searches, such as an argmax, commutative, and simplify short ones",
    options: &[],
    run: |pass| {
        in_functions(pass.module, None, |func, calls, settings| search::commute(*func, calls, settings))
    },
};

/// See [`position`].
pub static NARROW_SEARCHES: Pass = Pass {
    name: "arr-narrow-searches",
    summary: "Narrow the positions that a search carries, and drop needless tie-breaks",
    options: &[],
    run: |pass| in_functions(pass.module, None, |func, _, _| position::narrow(*func)),
};

/// See [`sorts`].
pub static SHORTEN_SORTS: Pass = Pass {
    name: "arr-shorten-sorts",
    summary: "Sort only as much of each row as is read",
    options: &[],
    run: |pass| in_functions(pass.module, None, |func, _, settings| sorts::shorten(*func, settings)),
};

/// See [`speculate`].
pub static CONVERT_BRANCHES: Pass = Pass {
    name: "arr-convert-branches",
    summary: "Turn a branch on data into a choice, if its arms are cheap and safe",
    options: &[],
    run: |pass| in_functions(pass.module, None, |func, _, _| speculate::convert_branches(*func)),
};

/// See [`hoist`].
pub static HOIST_INVARIANTS: Pass = Pass {
    name: "arr-hoist-invariants",
    summary: "Move what does not change out of the loops within a nest",
    options: &[],
    run: |pass| {
        in_functions(pass.module, None, |func, calls, _| {
            hoist::hoist_invariants(*func);
            simplify(*func, calls);
        })
    },
};
