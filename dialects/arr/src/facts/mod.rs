//! `#arr.facts`, and the rules of `arr-symmetry` applied to our ops. The verifier and inference share them.

mod access;
mod attribute;
mod body;
pub mod boolean;
mod mapping;
mod rule;

pub use access::{access_signature, explain};
pub use attribute::{Typed, encode_facts, has_facts, is_facts};
pub use body::{Forms, LARGEST_SIDE, arrays_read, scalar_symmetry};
pub(crate) use mapping::required_mapping;
pub use mapping::{decode_mapping, encode_mapping};
pub use rule::Rule;
