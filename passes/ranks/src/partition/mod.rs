//! `--arr-partition` applies a placement. It gives one program for all ranks, in which each distributed array is a
//! plain tensor of the rank's own elements, and each nest runs only the rank's own points.
//!
//! ```mlir
//! %b = arr.generate (%i < 999) -> tensor<999xf32, #block> { ... arr.extract %a[%i + 1] ... }     // becomes
//! %start, %count = arr.share %c999 along 0 of <[block on 0]>
//! %halo:4 = arr.fetch %a of (%c1000) ... halo
//! %b = arr.generate (%l < %count) -> tensor<?xf32> { ... scf.if %beyond { ... %halo#1 ... } else { ... %a ... } }
//! ```
//!
//! [`function`] writes each collective function anew. Every rank runs its scalar code alike, and a distributed array
//! crosses a loop or a call as its [`piece`] and its dynamic extents. [`nest`] narrows each nest, whose [`reads`] then
//! go to the piece, to a window that it may have to [`inspect`] for, or to a [`gather`]ed table. [`update`], [`reduce`] and
//! [`ordered`] add what each kind of nest sends. A stencil computes its [`interior`] while its halo comes, or its time loop
//! may [`overlap`] its neighbours' work instead. A returned [`section`] may stay where it is. Last, [`hoist`] takes fetches out of loops.
//!
//! It expects index-space ops and a fixed grid, and is right for any mappings, whoever chose them: every rank runs all
//! of a nest that cannot run on its mapping. The module's attribute `arr.mapped` tells callers the types that the
//! public functions had. With no grid nothing changes.

mod function;
mod gather;
mod hoist;
mod inspect;
mod interior;
mod nest;
mod ordered;
mod overlap;
mod piece;
mod reads;
mod reduce;
mod section;
mod update;

use crate::footprint::{Scope, collective_ops};
use arr_analysis::CallGraph;
use arr_dialect::attribute::PARTIAL;
use arr_dialect::facts::{Typed, decode_mapping};
use arr_dialect::{Distribute, MAPPED, Nest, Settings};
use arr_distribution::{Grid, GridRequest};
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Op, Result};
use arr_transform::{check_casts, drop_coercions, simplify};

use self::section::Section;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-partition",
    summary: "Write one program for all ranks, with explicit communication",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let module = pass.module;
    let grid = match Settings::of(module)?.grid {
        None => return Ok(()),
        Some(GridRequest::Fixed(grid)) => grid,
        Some(request) => {
            return Err(module
                .location()
                .error(format_args!("expected a grid's shape, but got {request}: run --arr-place first"))
                .into());
        }
    };
    if module.attr(MAPPED).is_some() {
        return Err(module
            .location()
            .error("expected a program for one process, but it is partitioned already")
            .into());
    }
    drop_coercions(module);
    let calls = CallGraph::of(module);
    let scope = Scope::of(&calls);
    check_input(module, &grid, &scope)?;
    scope.functions().iter().for_each(|&func| check_casts(*func));
    let sections: Vec<_> = scope.functions().iter().map(|&func| (func, Section::all(func, &grid))).collect();
    record_signatures(module, &grid, &sections);

    let partition =
        |(func, sections): &(Func, Vec<Section>)| function::partition(*func, &grid, &calls, sections);
    let partitioned: Vec<_> = sections.iter().map(partition).collect();
    scope.functions().iter().for_each(|func| func.erase());
    let calls = CallGraph::of(module);
    for func in partitioned {
        simplify(func, &calls);
        hoist::hoist(func);
        simplify(func, &calls);
    }
    Ok(())
}

/// Tells callers the grid, the types that the public functions have before they take pieces, and which results are sections.
fn record_signatures(module: Op, grid: &Grid, functions: &[(Func, Vec<Section>)]) {
    let context = module.context();
    let public = functions.iter().map(|it| it.0).filter(|func| func.is_public());
    let types: Vec<_> =
        public.filter_map(|func| Some((func.symbol(), func.attr("function_type")?))).collect();
    let extents: Vec<_> = grid.extents().iter().map(|&extent| extent as i64).collect();
    let mut record =
        vec![("functions", Attr::dictionary(context, &types)), ("grid", Attr::ints(context, &extents))];
    let listed = |(func, all): &(Func, Vec<Section>)| {
        (func.symbol(), Attr::list(context, &all.iter().map(Section::record).collect::<Vec<_>>()))
    };
    let sections: Vec<_> = functions.iter().filter(|it| !it.1.is_empty()).map(listed).collect();
    record.extend((!sections.is_empty()).then(|| ("sections", Attr::dictionary(context, &sections))));
    module.set_attr(MAPPED, Attr::dictionary(context, &record));
}

/// Checks that each mapping suits the grid, and stands where all ranks meet it.
fn check_input(module: Op, grid: &Grid, scope: &Scope) -> Result {
    let of_function = |&func: &Func| collective_ops(func.body()).into_iter().chain([*func]);
    let collective: std::collections::HashSet<_> = scope.functions().iter().flat_map(of_function).collect();
    for op in module.descendants() {
        let stated =
            [op.attr(Nest::MAPPING).and_then(decode_mapping), Distribute::of(op).map(Distribute::mapping)];
        for mapping in op.defined().into_iter().map(|value| value.ty().mapping()).chain(stated).flatten() {
            mapping.check_grid(grid).map_err(|problem| op.error(problem))?;
            let is_shared =
                || op.parent().is_some_and(|nest| collective.contains(&nest)) && op.attr(PARTIAL).is_some();
            if !collective.contains(&op) && !is_shared() {
                return Err(
                    op.error(format_args!("expected no mapping in code that a nest runs, but got {mapping}"))
                );
            }
        }
        if arr_dialect::is_skeleton(op) {
            return Err(op.error("is a skeleton: run --arr-fuse first"));
        }
    }
    Ok(())
}
