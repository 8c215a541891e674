//! The constraints that ODS cannot state. Each message gives the expected and the actual value.
//!
//! MLIR has checked the ODS constraints and the nested ops first, but nothing else: a verifier must establish
//! a count before it uses a view that relies on it.

mod attributes;
mod common;
mod distribution;
mod expect;
mod facts;
mod index_space;
mod memory;
mod schedule;
mod sequence;
mod skeleton;
mod symmetry;

use arr_ir::{Dialect, Op, Opcode, Result};

use self::expect::Expect;
pub use self::facts::has_derived_symmetry;
pub use self::schedule::verify as verify_schedule;
use crate::{
    Accumulate, Affine, AllGather, Append, Array, Build, Cast, Check, Compress, Concatenate, Decode, Dim,
    Distribute, Downgrade, Encode, Extract, Fetch, Filter, Fold, Gather, Generate, Juxtapose, Kernel, Load,
    Map, Modify, Nest, Orient, Owned, Parallel, Polyhedron, Project, Reduce, Relayout, Reload, Replace,
    Route, RoutineCall, Running, Scan, Scatter, Scheduled, Select, Share, Sort, SortKeys, Store, Sweep,
    Update, Upgrade, Wait,
};

/// The hook of the `VerifiedInRust` trait, and of our attributes on other dialects' ops.
#[unsafe(export_name = "arrVerifyOperation")]
extern "C" fn verify_raw(op: mlir_sys::MlirOperation) -> bool {
    // SAFETY: MLIR passes the op that it is verifying.
    verify(unsafe { Op::from_raw(op) }).inspect_err(|error| error.emit()).is_ok()
}

fn verify(op: Op) -> Result {
    attributes::verify(op)?;
    if op.dialect() != Dialect::Arr {
        return if op.is(Opcode::For) { schedule::verify(op) } else { Ok(()) };
    }
    structure(op)?;
    if Nest::of(op).is_some() && op.states_schedule() {
        schedule::verify(op)?;
    }
    Nest::of(op).map_or(Ok(()), distribution::nest)?;
    facts::verify(op)
}

fn structure(op: Op) -> Result {
    macro_rules! dispatch {
        ($($view:ident => $verifier:path,)*) => {
            $(if let Some(view) = $view::of(op) { return $verifier(view) })*
        };
    }
    dispatch! {
        Map => skeleton::map,
        Juxtapose => skeleton::juxtapose,
        Reduce => skeleton::reduce,
        Select => skeleton::select,
        Concatenate => skeleton::concatenate,
        Orient => skeleton::orient,
        Project => skeleton::project,
        Affine => skeleton::affine,
        Scan => sequence::scan,
        Accumulate => sequence::accumulate,
        Sort => sequence::sort,
        Compress => sequence::compress,
        Upgrade => symmetry::upgrade,
        Downgrade => symmetry::downgrade,
        Replace => symmetry::replace,
        Polyhedron => symmetry::polyhedron,
        Generate => index_space::generate,
        Fold => index_space::fold,
        Extract => index_space::extract,
        Update => index_space::update,
        Sweep => index_space::sweep,
        Running => index_space::running,
        Filter => index_space::filter,
        SortKeys => index_space::sort_keys,
        RoutineCall => index_space::routine,
        Build => memory::build,
        Parallel => memory::parallel,
        Kernel => memory::kernel,
        Load => memory::load,
        Store => memory::store,
        Reload => memory::reload,
        Modify => memory::modify,
        Append => memory::append,
        Distribute => distribution::distribute,
        Share => distribution::axis,
        Owned => distribution::axis,
        Fetch => distribution::fetch,
        Gather => distribution::gather,
        Scatter => distribution::scatter,
        AllGather => distribution::all_gather,
        Route => distribution::route,
        Wait => distribution::wait,
        Dim => common::dim,
        Cast => common::cast,
        Relayout => common::relayout,
        Array => common::array,
        Decode => common::conversion,
        Encode => common::conversion,
        Check => common::check,
    }
    Ok(())
}
