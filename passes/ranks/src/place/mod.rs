//! `--arr-place` chooses where each array lives and each nest runs, on the grid that the module's settings ask for.
//!
//! ```mlir
//! func.func @f(%a: tensor<800xf32>) -> tensor<400xf32>     // reads %a[2 * %i], and becomes
//! func.func @f(%a: tensor<800xf32, #arr.facts<mapping = <[block on 0]>>>)
//!     -> tensor<400xf32, #arr.facts<mapping = <[block on 0 by 2 of 800]>>>
//! ```
//!
//! It expects index-space ops, and only records its choice: `--arr-partition` applies it. [`periodic`] and [`partial`] first
//! give nests the forms that ranks can share. [`program`] and [`expression`] describe the module to `arr-placement`, and
//! [`apply`] writes the answer back. [`versions`] and [`panels`] refine it, and [`messages`] says what follows. Afterwards
//!
//! - each distributed array has a mapping in its type, and a generate runs where its results live;
//! - a distributed fold or update has the attribute `arr.on`, and a read of single elements `arr.gathered`;
//! - a subexpression that is best computed elsewhere is a generate of its own;
//! - an `arr.distribute` stands wherever a loop, a call or a return needs another mapping.
//!
//! The mappings and access types that the user has written are binding. With no grid nothing is placed. Every rank
//! runs all of a nest that has effects or folds arrays, and has whole arrays for other dialects' ops and for the
//! functions that a nest calls.

mod apply;
mod expression;
mod messages;
mod panels;
mod partial;
mod periodic;
mod pin;
mod program;
mod versions;

use std::collections::HashSet;

use crate::footprint::{Scope, Site, collective_ops};
use arr_analysis::CallGraph;
use arr_dialect::{Settings, Stage};
use arr_distribution::GridRequest;
use arr_ir::pass::{Invocation, Outcome, Pass, PassOption};
use arr_ir::{Op, Value};
use arr_placement::Strategy;
use arr_transform::{check_casts, simplify};

use crate::place::program::Description;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-place",
    summary: "Choose where each value lives and is computed on a process grid",
    options: &[
        PassOption {
            name: "strategy",
            default: "cost",
            summary: "cost, or favoured for the placement notes' first solution",
        },
        PassOption {
            name: "report",
            default: "false",
            summary: "true prints each nest's tree of maps, and the messages, as remarks",
        },
    ],
    run,
};

/// `--arr-pin-mappings`, which comes before the passes that know nothing of mappings.
pub static PIN: Pass = Pass {
    name: "arr-pin-mappings",
    summary: "Move the mappings that a program states out of its types, until arr-place needs them",
    options: &[],
    run: |pass| Ok(pin::pin(pass.module, Settings::of(pass.module)?.grid.is_some())?),
};

fn run(pass: &Invocation) -> Outcome {
    let (module, mut settings) = (pass.module, Settings::of(pass.module)?);
    let strategy = pass.parsed("strategy", "favoured or cost")?;
    let strategy = if settings.favoured { Strategy::Favoured } else { strategy };
    let reports = pass.flag("report")? || settings.remarks;
    let Some(request) = settings.grid.clone() else { return Ok(()) };
    pin::pin(module, true)?;
    let calls = CallGraph::of(module);
    let scope = Scope::of(&calls);
    pin::drop_local(module, &scope);
    for &func in scope.functions() {
        check_casts(*func);
        simplify(*func, &calls);
    }
    // The notes collapse every inner index, and one rank has nothing to share.
    let reshapes = strategy == Strategy::Cost && request.size() > 1;
    if request.size() > 1 {
        in_collective_code(&scope, &calls, |op| periodic::into_shifts(op, &calls));
    }
    if reshapes {
        in_collective_code(&scope, &calls, |op| partial::set_apart(op, &calls));
        in_collective_code(&scope, &calls, partial::drop_copy);
    }

    let mut description = Description::of(&scope, &calls, &request)?;
    description.program.infers = settings.enables(Stage::Symmetry);
    let placement = arr_placement::place(&description.program, &request, strategy);
    if reports {
        messages::report_trees(&description, &placement, &calls);
    }
    let is_director =
        |(&value, &array): (&Value, &usize)| description.program.arrays[array].is_director().then_some(value);
    let (directors, grid): (HashSet<_>, _) =
        (description.arrays.iter().filter_map(is_director).collect(), &placement.grid);
    apply::apply(module, &description, &placement, &scope, &calls);
    if reshapes {
        let refine = |change: &dyn Fn(&Site) -> Option<()>| {
            in_collective_code(&scope, &calls, |op| _ = Site::of(op).and_then(|site| change(&site)));
        };
        refine(&|site| {
            versions::of_fold(site, grid, &calls)
                .or_else(|| versions::of_reads(site, grid, |it| directors.contains(&it)))
        });
        refine(&partial::unmark);
        refine(&|site| panels::into_panels(site, grid, &calls));
        in_collective_code(&scope, &calls, partial::drop_copy);
    }
    if reports {
        messages::report_messages(&scope, &placement.grid, &calls);
    }
    settings.grid = Some(GridRequest::Fixed(placement.grid));
    settings.attach(module);
    Ok(())
}

/// Lets `change` replace each collective op, and then tidies up.
fn in_collective_code(scope: &Scope, calls: &CallGraph, change: impl Fn(Op)) {
    for func in scope.functions() {
        collective_ops(func.body()).into_iter().for_each(&change);
        simplify(**func, calls);
    }
}
