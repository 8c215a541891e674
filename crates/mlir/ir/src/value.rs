//! SSA values and their uses.

use melior::ir::ValueLike;
use mlir_sys as sys;

use crate::handle::{ffi, handle};
use crate::{Block, Location, Op, Opcode, Type};

handle! {
    /// An op's result or a block's argument.
    Value(melior::ir::Value<'static, 'static>, sys::MlirValue)
}

/// One operand of one op.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    /// The op.
    pub user: Op,
    /// Which of its operands.
    pub position: usize,
}

impl Value {
    /// The type.
    pub fn ty(self) -> Type {
        Type(self.live().r#type())
    }

    /// Changes the type in place.
    pub fn set_type(self, ty: Type) {
        self.live().set_type(ty.0);
    }

    /// The location of the definition.
    pub fn location(self) -> Location {
        Location(self.live().location())
    }

    /// The op that this is a result of.
    pub fn def(self) -> Option<Op> {
        self.live().is_operation_result().then(|| ffi!(Op::from_raw(sys::mlirOpResultGetOwner(self.raw()))))
    }

    /// The op that this is a result of, if it has this opcode.
    pub fn defined_by(self, opcode: Opcode) -> Option<Op> {
        self.def().filter(|op| op.is(opcode))
    }

    /// The op whose region has this value as an argument.
    pub fn binder(self) -> Option<Op> {
        self.live().is_block_argument().then(|| self.block().parent())?
    }

    /// Which result or argument this is.
    pub fn position(self) -> usize {
        match self.def() {
            Some(_) => ffi!(sys::mlirOpResultGetResultNumber(self.raw())) as usize,
            None => ffi!(sys::mlirBlockArgumentGetArgNumber(self.raw())) as usize,
        }
    }

    /// The block that defines this value.
    pub fn block(self) -> Block {
        match self.def() {
            Some(op) => op.block(),
            None => ffi!(Block::from_raw(sys::mlirBlockArgumentGetOwner(self.raw()))),
        }
    }

    /// Whether one of `op`'s regions defines this value, at any depth.
    pub fn is_defined_in(self, op: Op) -> bool {
        self.block().parent().is_some_and(|parent| op.contains(parent))
    }

    /// A snapshot of the uses.
    pub fn uses(self) -> Vec<Use> {
        self.first_uses(usize::MAX)
    }

    /// A snapshot of up to `most` uses, in a time that does not depend on the rest.
    pub fn first_uses(self, most: usize) -> Vec<Use> {
        let mut uses = Vec::new();
        let mut operand = ffi!(sys::mlirValueGetFirstUse(self.raw()));
        while !operand.ptr.is_null() && uses.len() < most {
            let user = ffi!(Op::from_raw(sys::mlirOpOperandGetOwner(operand)));
            uses.push(Use { user, position: ffi!(sys::mlirOpOperandGetOperandNumber(operand)) as usize });
            operand = ffi!(sys::mlirOpOperandGetNextUse(operand));
        }
        uses
    }

    /// The op of each use.
    pub fn users(self) -> Vec<Op> {
        self.uses().into_iter().map(|used| used.user).collect()
    }

    /// Whether there is any use.
    pub fn is_used(self) -> bool {
        !ffi!(sys::mlirValueGetFirstUse(self.raw())).ptr.is_null()
    }

    /// Makes every use refer to `other`.
    pub fn replace_with(self, other: Self) {
        if self != other {
            ffi!(sys::mlirValueReplaceAllUsesOfWith(self.raw(), other.raw()));
        }
    }

    /// Makes the uses in the ops that `chosen` accepts refer to `other`.
    pub fn replace_where(self, other: Self, chosen: impl Fn(Op) -> bool) {
        for Use { user, position } in self.uses().into_iter().filter(|used| chosen(used.user)) {
            user.set_operand(position, other);
        }
    }
}
