//! The `arr` dialect. `ods/` defines it; this crate verifies it, and gives each op a typed view and a builder.

pub mod attribute;
pub mod data_types;
mod extent;
pub mod facts;
pub mod fault;
mod fixed;
mod kind;
mod layout;
mod ops;
mod schedule;
mod settings;
pub mod shape;
pub mod target;
mod typical;
mod typing;
mod verify;

use melior::dialect::{DialectHandle, DialectRegistry};
use mlir_sys::{MlirDialectHandle, MlirDialectRegistry};

pub use arr_machine::{Factor, Schedule};
pub use attribute::{ENTRY, MAPPED};
pub use extent::Extent;
pub use fixed::{fix_arguments, is_fixed_argument};
pub use kind::{Direction, Kind};
pub use layout::Layout;
pub use ops::common::{Array, Cast, Check, Decode, Dim, Encode, Relayout};
pub use ops::distribution::{
    AllGather, Distribute, Fetch, Gather, Mapped, Owned, Rank, Reach, Route, Scatter, Share, Wait,
    is_collective,
};
pub use ops::index_space::{Combine, Extract, Fold, Generate, Update};
pub use ops::kernel::{Kernel, Profile};
pub use ops::memory::{Append, Build, Load, Modify, Parallel, Reload, Store, buffers_of};
pub use ops::nest::{Nest, is_outermost};
pub use ops::ordered::{Filter, Running, SortKeys, Sweep};
pub use ops::routine::RoutineCall;
pub use ops::sequence::{Accumulate, Compress, Scan, Sort};
pub use ops::skeleton::{Affine, Concatenate, Juxtapose, Map, Orient, Project, Reduce, Select, is_skeleton};
pub use ops::symmetry::{Downgrade, Polyhedron, Replace, Upgrade, is_coercion};
pub use schedule::Scheduled;
pub use settings::{FloatMode, Settings, Stage};
pub use typical::{state_typical_extents, typical_extents};
pub use typing::{Typing, Variability};
pub use verify::{has_derived_symmetry, verify_schedule};

unsafe extern "C" {
    safe fn mlirGetDialectHandle__arr_glue__() -> MlirDialectHandle;
}

/// The dialect, for a registry or a context.
pub fn handle() -> DialectHandle {
    // SAFETY: the handle points to static data.
    unsafe { DialectHandle::from_raw(mlirGetDialectHandle__arr_glue__()) }
}

/// Adds `arr` and the upstream dialects that our passes create to `registry`.
pub fn add_dialects(registry: &DialectRegistry) {
    add_dialects_raw(registry.to_raw());
}

/// [`add_dialects`] as MLIR calls it, for a pass's dependent dialects.
pub extern "C" fn add_dialects_raw(registry: MlirDialectRegistry) {
    // SAFETY: the handles point to static data, and MLIR passes a live registry.
    unsafe {
        for dialect in [
            mlirGetDialectHandle__arr_glue__(),
            mlir_sys::mlirGetDialectHandle__arith__(),
            mlir_sys::mlirGetDialectHandle__cf__(),
            mlir_sys::mlirGetDialectHandle__complex__(),
            mlir_sys::mlirGetDialectHandle__func__(),
            mlir_sys::mlirGetDialectHandle__llvm__(),
            mlir_sys::mlirGetDialectHandle__math__(),
            mlir_sys::mlirGetDialectHandle__scf__(),
            mlir_sys::mlirGetDialectHandle__vector__(),
        ] {
            mlir_sys::mlirDialectHandleInsertDialect(dialect, registry);
        }
    }
}
