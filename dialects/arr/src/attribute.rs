//! The names of the attributes that passes hand each other. `ods/ArrDiscardableAttrs.td` declares each: its meaning,
//! its kind of value, and the ops that may carry it.

#![expect(missing_docs, reason = "ODS documents them")]

pub const SETTINGS: &str = "arr.settings";
pub const ENTRY: &str = "arr.entry";
pub const DATA_TYPES: &str = "arr.data_types";
pub const TYPINGS: &str = "arr.typings";
pub const MAPPED: &str = "arr.mapped";
pub const UNMAPPED: &str = "arr.unmapped";
pub const ON: &str = "arr.on";
pub const PARTIAL: &str = "arr.partial";
pub const INSPECTED: &str = "arr.inspected";
pub const DEFERRED: &str = "arr.deferred";
pub const GATHERED: &str = "arr.gathered";
pub const PREFETCH: &str = "arr.prefetch";
pub const RARE: &str = "arr.rare";
pub const ONCE: &str = "arr.once";
pub const KERNEL: &str = "arr.kernel";
pub const RELOCATIONS: &str = "arr.relocations";
pub const LOWERED: &str = "arr.lowered";
pub const MACHINE: &str = "arr.machine";
pub const SCHEDULE: &str = "arr.schedule";
pub const TEMPLATE: &str = "arr.template";
pub const LIKELY: &str = "arr.likely";
pub const SPECULATABLE: &str = "arr.speculatable";
pub const SHARED: &str = "arr.shared";
pub const EXACT: &str = "arr.exact";
/// On a function's argument: see [`typical_extents`](crate::typical_extents).
pub const TYPICAL: &str = "arr.typical";
/// On a public function's argument: see [`is_fixed_argument`](crate::is_fixed_argument).
pub const FIXED: &str = "arr.fixed";
