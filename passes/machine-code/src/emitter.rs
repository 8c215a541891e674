//! The state of one function on its way to the LLVM dialect.

use std::collections::HashMap;

use arr_ir::{Block, Builder, Element, Mapping, Type, Value};
use arr_machine::Target;

use crate::linkage::Linkage;

/// An array, lowered.
#[derive(Clone)]
pub struct Parts {
    /// Null if the run-time library does not own the array.
    pub block: Value,
    pub data: Value,
    pub extents: Vec<Value>,
}

pub struct Emitter<'a> {
    pub linkage: &'a mut Linkage,
    pub target: &'a Target,
    /// At the end of the block that is being written.
    pub b: Builder,
    pub entry: Block,
    /// Returns that the function has failed.
    pub failure: Block,
    /// The run-time library's context.
    pub context: Value,
    /// The copy of each scalar and vector, and the address of each buffer.
    pub values: Mapping,
    pub arrays: HashMap<Value, Parts>,
    /// For each array that a loop has unshared, the address of a flag that it may be shared again.
    pub retained: HashMap<Value, Value>,
    /// Where a shape of so many words is handed to the run-time library. LLVM is slow on a function with room for each.
    pub shapes: HashMap<usize, Value>,
    /// The bytes that arrays may still take in the stack frame.
    pub frame_room: i64,
}

/// The types of the values that stand for `types`: a block, an address and the extents for each array.
pub fn lowered_types(types: &[Type]) -> Vec<Type> {
    let lower = |&ty: &Type| {
        let (pointer, index) = (Type::pointer(ty.context()), Type::scalar(ty.context(), Element::Index));
        match ty {
            _ if ty.is_tensor() => [vec![pointer; 2], vec![index; ty.rank()]].concat(),
            _ if ty.is_buffer() => vec![pointer],
            _ => vec![ty],
        }
    };
    types.iter().flat_map(lower).collect()
}
