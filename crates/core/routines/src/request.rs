//! What compiled code asks for.

use crate::Routine;

/// A row-major array, which has the batch's axes first.
#[repr(C)]
pub struct Operand {
    /// Its first element.
    pub data: *mut u8,
    /// Its extents.
    pub extents: *const usize,
}

/// A call of a routine on each item of a batch.
#[repr(C)]
pub struct Request {
    /// Which.
    pub routine: Routine,
    /// The size of a real number.
    pub real_bytes: usize,
    /// 1 if arrays of [`Kind::Field`] are complex, and else 0.
    pub is_complex: usize,
    /// The number of the batch's axes.
    pub batch_rank: usize,
    /// The inputs, and then the results.
    pub operands: *const Operand,
}
