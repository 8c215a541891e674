//! Creating ops.

use mlir_sys as sys;

use crate::handle::{ffi, string_ref};
use crate::{Attr, Block, Context, Element, Location, Op, Opcode, Type, Value};

/// A place to insert ops, and the location to give them.
#[derive(Clone, Copy)]
pub struct Builder {
    block: Block,
    /// `None` for the end of the block.
    before: Option<Op>,
    location: Location,
}

impl Builder {
    /// Inserts before `op`, with its location.
    pub fn before(op: Op) -> Self {
        Self { block: op.block(), before: Some(op), location: op.location() }
    }

    /// Inserts after `op`, with its location.
    pub fn after(op: Op) -> Self {
        Self { block: op.block(), before: op.next(), location: op.location() }
    }

    /// Inserts as soon as `value` is defined, with its location.
    pub fn after_value(value: Value) -> Self {
        value.def().map_or(Self::at_start(value.block(), value.location()), Self::after)
    }

    /// Inserts before the ops that `block` now has.
    pub fn at_start(block: Block, location: Location) -> Self {
        Self { block, before: block.first(), location }
    }

    /// Appends to `block`.
    pub fn at_end(block: Block, location: Location) -> Self {
        Self { block, before: None, location }
    }

    /// The same place, with another location.
    #[must_use]
    pub fn located(self, location: Location) -> Self {
        Self { location, ..self }
    }

    /// The block that receives the ops.
    pub fn block(self) -> Block {
        self.block
    }

    /// The location of new ops.
    pub fn location(self) -> Location {
        self.location
    }

    /// The owning context.
    pub fn context(self) -> Context {
        self.location.context()
    }

    /// The scalar type `element`.
    pub fn ty(self, element: Element) -> Type {
        Type::scalar(self.context(), element)
    }

    /// Starts an op.
    pub fn op(self, opcode: Opcode) -> OpSpec {
        assert_ne!(opcode, Opcode::Other, "only `op_named` builds an op that has no opcode");
        self.op_named(opcode.name())
    }

    /// Starts an op with the [name](Op::name) of another, which may be of any dialect.
    pub fn op_named(self, name: &'static str) -> OpSpec {
        OpSpec {
            builder: self,
            name,
            operands: Vec::new(),
            segments: Vec::new(),
            results: Vec::new(),
            attributes: Vec::new(),
            regions: Vec::new(),
            successors: Vec::new(),
        }
    }

    /// A detached block that `fill` fills, ended by a `terminator` op of the values that `fill` returns.
    pub fn region(
        self,
        arguments: &[Type],
        terminator: Opcode,
        fill: impl FnOnce(Self, &[Value]) -> Vec<Value>,
    ) -> Block {
        let block = Block::detached(arguments, self.location);
        let inner = Self::at_end(block, self.location);
        let yielded = fill(inner, &block.args());
        inner.op(terminator).operands(&yielded).build();
        block
    }

    /// Moves `op` here from wherever it is.
    pub fn take(self, op: Op) {
        if self.before != Some(op) {
            ffi!(sys::mlirOperationRemoveFromParent(op.raw()));
            self.insert(op);
        }
    }

    /// Moves the ops of `block` here, with its arguments bound to `arguments`, and returns what it yielded.
    pub fn take_body(self, block: Block, arguments: &[Value]) -> Vec<Value> {
        for (parameter, &argument) in block.args().into_iter().zip(arguments) {
            parameter.replace_with(argument);
        }
        for op in block.body_ops() {
            self.take(op);
        }
        let yielded = block.yielded();
        block.terminator().erase();
        yielded
    }

    pub(crate) fn insert(self, op: Op) -> Op {
        match self.before {
            Some(next) => {
                ffi!(sys::mlirBlockInsertOwnedOperationBefore(self.block.raw(), next.raw(), op.raw()))
            }
            None => ffi!(sys::mlirBlockAppendOwnedOperation(self.block.raw(), op.raw())),
        }
        op
    }
}

/// An op being described; see [`Builder::op`].
#[must_use]
pub struct OpSpec {
    builder: Builder,
    name: &'static str,
    operands: Vec<sys::MlirValue>,
    segments: Vec<i32>,
    results: Vec<sys::MlirType>,
    attributes: Vec<sys::MlirNamedAttribute>,
    regions: Vec<Option<Block>>,
    successors: Vec<sys::MlirBlock>,
}

impl OpSpec {
    /// Adds operands.
    pub fn operands(mut self, values: &[Value]) -> Self {
        self.operands.extend(values.iter().map(|value| value.raw()));
        self
    }

    /// Adds the next group of operands of an op with `AttrSizedOperandSegments`.
    pub fn segment(mut self, values: &[Value]) -> Self {
        self.segments.push(values.len() as i32);
        self.operands(values)
    }

    /// Adds results.
    pub fn results(mut self, types: &[Type]) -> Self {
        self.results.extend(types.iter().map(|ty| ty.raw()));
        self
    }

    /// Adds an attribute, if there is one.
    pub fn attr(mut self, name: &str, value: impl Into<Option<Attr>>) -> Self {
        self.attributes.extend(value.into().map(|value| value.named(name)));
        self
    }

    /// Adds an `i64` attribute.
    pub fn int(self, name: &str, value: i64) -> Self {
        let value = Attr::i64(self.builder.context(), value);
        self.attr(name, value)
    }

    /// Adds an `array<i64>` attribute.
    pub fn ints(self, name: &str, values: &[i64]) -> Self {
        let value = Attr::ints(self.builder.context(), values);
        self.attr(name, value)
    }

    /// Adds a unit attribute if `set`.
    pub fn flag(self, name: &str, set: bool) -> Self {
        let value = set.then(|| Attr::unit(self.builder.context()));
        self.attr(name, value)
    }

    /// Adds all the attributes of `op`.
    pub fn attrs_of(self, op: Op) -> Self {
        op.attrs().into_iter().fold(self, |spec, (name, value)| spec.attr(name, value))
    }

    /// Adds a region that adopts a detached block, or an empty region.
    pub fn region(mut self, block: impl Into<Option<Block>>) -> Self {
        self.regions.push(block.into());
        self
    }

    /// Adds a successor.
    pub fn successor(mut self, block: Block) -> Self {
        self.successors.push(block.raw());
        self
    }

    /// Creates and inserts the op, with one result of type `ty`, and returns that.
    pub fn value(self, ty: Type) -> Value {
        self.results(&[ty]).build().result(0)
    }

    /// As [`Self::value`], but what the op folds to if it does.
    pub fn folded(self, ty: Type) -> Value {
        let op = self.results(&[ty]).build();
        match op.fold() {
            Some(folded) if folded[0] != op.result(0) => {
                op.erase();
                folded[0]
            }
            _ => op.result(0),
        }
    }

    /// Creates and inserts the op.
    pub fn build(mut self) -> Op {
        if !self.segments.is_empty() {
            self.attributes
                .push(Attr::i32s(self.builder.context(), &self.segments).named("operandSegmentSizes"));
        }
        let adopt = |block: &Option<Block>| {
            let region = melior::ir::Region::new().into_raw();
            if let Some(block) = block {
                ffi!(sys::mlirRegionAppendOwnedBlock(region, block.raw()));
            }
            region
        };
        let regions: Vec<_> = self.regions.iter().map(adopt).collect();
        let state = &mut ffi!(sys::mlirOperationStateGet(string_ref(self.name), self.builder.location.raw()));
        // SAFETY: each list is copied into the state, which `mlirOperationCreate` consumes with the regions.
        let op = unsafe {
            sys::mlirOperationStateAddOperands(state, self.operands.len() as isize, self.operands.as_ptr());
            sys::mlirOperationStateAddResults(state, self.results.len() as isize, self.results.as_ptr());
            sys::mlirOperationStateAddAttributes(
                state,
                self.attributes.len() as isize,
                self.attributes.as_ptr(),
            );
            sys::mlirOperationStateAddOwnedRegions(state, regions.len() as isize, regions.as_ptr());
            sys::mlirOperationStateAddSuccessors(
                state,
                self.successors.len() as isize,
                self.successors.as_ptr(),
            );
            Op::from_raw(sys::mlirOperationCreate(state))
        };
        self.builder.insert(op)
    }
}
