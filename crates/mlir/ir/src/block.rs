//! Blocks.

use std::ffi::c_void;

use melior::ir::BlockLike;
use mlir_sys as sys;

use crate::handle::{ffi, ffi_option, handle};
use crate::{Location, Op, Type, Value, glue};

handle! {
    /// A block.
    Block(melior::ir::BlockRef<'static, 'static>, sys::MlirBlock)
}

impl Block {
    /// A block that belongs to nothing yet. It leaks unless an op adopts it.
    pub fn detached(arguments: &[Type], location: Location) -> Self {
        let arguments: Vec<_> = arguments.iter().map(|ty| (ty.0, location.0)).collect();
        ffi!(Self::from_raw(melior::ir::Block::new(&arguments).into_raw()))
    }

    /// A new block at the end of this block's region.
    pub fn new_sibling(self, arguments: &[Type], location: Location) -> Self {
        let block = Self::detached(arguments, location);
        ffi!(sys::mlirRegionAppendOwnedBlock(sys::mlirBlockGetParentRegion(self.raw()), block.raw()));
        block
    }

    /// The next block of the region.
    pub fn next(self) -> Option<Self> {
        self.live().next_in_region().map(Self)
    }

    /// The op whose region this is.
    pub fn parent(self) -> Option<Op> {
        self.live().parent_operation().map(Op)
    }

    /// The arguments.
    pub fn args(self) -> Vec<Value> {
        (0..self.live().argument_count()).map(|i| self.arg(i)).collect()
    }

    /// One argument.
    pub fn arg(self, position: usize) -> Value {
        Value(self.live().argument(position).expect("the block has this argument").into())
    }

    /// Appends an argument.
    pub fn add_arg(self, ty: Type, location: Location) -> Value {
        Value(self.live().add_argument(ty.0, location.0))
    }

    /// Removes an argument, which must be unused.
    pub fn erase_arg(self, argument: Value) {
        assert!(argument.def().is_none() && argument.block() == self && !argument.is_used());
        ffi!(sys::mlirBlockEraseArgument(self.raw(), argument.position() as u32));
    }

    /// The first op.
    pub fn first(self) -> Option<Op> {
        self.live().first_operation().map(Op)
    }

    /// The last op.
    pub fn last(self) -> Option<Op> {
        ffi_option!(Op, glue::arrBlockGetLastOperation(self.raw()))
    }

    /// A snapshot of the ops, with the terminator.
    pub fn ops(self) -> Vec<Op> {
        std::iter::successors(self.first(), |op| op.next()).collect()
    }

    /// A snapshot of the ops before the terminator.
    pub fn body_ops(self) -> Vec<Op> {
        let mut ops = self.ops();
        ops.pop();
        ops
    }

    /// The terminator of a finished block.
    pub fn terminator(self) -> Op {
        self.last().expect("a finished block has a terminator")
    }

    /// The terminator's operands.
    pub fn yielded(self) -> Vec<Value> {
        self.terminator().operands()
    }

    /// A snapshot of the ops at every depth, each before those that it contains.
    pub fn descendants(self) -> Vec<Op> {
        let mut found = Vec::new();
        self.collect_descendants(&mut found);
        found
    }

    pub(crate) fn collect_descendants(self, found: &mut Vec<Op>) {
        unsafe extern "C" fn push(op: sys::MlirOperation, found: *mut c_void) {
            // SAFETY: the glue passes a live op, and the vector below.
            unsafe { (*found.cast::<Vec<Op>>()).push(Op::from_raw(op)) }
        }
        ffi!(glue::arrBlockVisitDescendants(self.raw(), push, std::ptr::from_mut(found).cast()));
    }
}
