//! Operations.

use melior::ir::RegionLike;
use melior::ir::operation::OperationLike;
use mlir_sys as sys;
use rustc_hash::FxHashSet;

use crate::handle::{ffi, ffi_option, handle, interned, interned_bytes, string_ref};
use crate::{Attr, Block, Context, Dialect, Location, Opcode, Type, Value, erased, glue, opcode};

handle! {
    /// An operation.
    Op(melior::ir::OperationRef<'static, 'static>, sys::MlirOperation)
}

/// Defines a typed view of the ops with one [`Opcode`]. It dereferences to [`Op`].
#[macro_export]
macro_rules! op_view {
    ($(#[$doc:meta])* $view:ident, $opcode:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $view($crate::Op);

        impl $view {
            /// Which op this is a view of.
            pub const OPCODE: $crate::Opcode = $crate::Opcode::$opcode;

            /// `op`, if it has this opcode.
            pub fn of(op: $crate::Op) -> Option<Self> {
                op.is(Self::OPCODE).then_some(Self(op))
            }

            /// The op that defines `value`, if it has this opcode.
            pub fn defining(value: $crate::Value) -> Option<Self> {
                value.def().and_then(Self::of)
            }
        }

        impl std::ops::Deref for $view {
            type Target = $crate::Op;

            fn deref(&self) -> &$crate::Op {
                &self.0
            }
        }
    };
}

/// Reading. Positions are checked here: `melior`'s error prints the op, which verifies it, and so would never end
/// within a verifier.
impl Op {
    /// The op of a module that the caller owns.
    pub fn of_module(module: &melior::ir::Module) -> Self {
        ffi!(Self::from_raw(module.as_operation().to_raw()))
    }

    /// The full name, such as `arith.addi`, for messages. Tell ops apart by [`Self::opcode`].
    pub fn name(self) -> &'static str {
        interned(self.live().name().as_string_ref().to_raw())
    }

    fn classify(self) -> (Opcode, Dialect) {
        let name = || interned_bytes(ffi!(glue::arrOperationGetName(self.raw())));
        opcode::classify(ffi!(glue::arrOperationGetClass(self.raw())).addr(), name)
    }

    /// The name without its dialect, such as `addi`.
    pub fn mnemonic(self) -> &'static str {
        opcode::mnemonic(self.name())
    }

    /// Which op this is.
    pub fn opcode(self) -> Opcode {
        self.classify().0
    }

    /// The dialect that the op belongs to.
    pub fn dialect(self) -> Dialect {
        self.classify().1
    }

    /// Whether the op has this opcode, which is not [`Opcode::Other`].
    pub fn is(self, opcode: Opcode) -> bool {
        self.opcode() == opcode
    }

    /// The owning context.
    pub fn context(self) -> Context {
        Context(self.live().context())
    }

    /// The location.
    pub fn location(self) -> Location {
        Location(self.live().location())
    }

    /// One operand.
    pub fn operand(self, position: usize) -> Value {
        assert!(position < self.live().operand_count(), "{} has no operand #{position}", self.name());
        ffi!(Value::from_raw(sys::mlirOperationGetOperand(self.raw(), position as isize)))
    }

    /// The operands.
    pub fn operands(self) -> Vec<Value> {
        (0..self.live().operand_count()).map(|i| self.operand(i)).collect()
    }

    /// One group of operands of an op with `AttrSizedOperandSegments`.
    pub fn segment(self, group: usize) -> Vec<Value> {
        let sizes = self.ints("operandSegmentSizes");
        let start: i64 = sizes[..group].iter().sum();
        (start..start + sizes[group]).map(|i| self.operand(i as usize)).collect()
    }

    /// One result.
    pub fn result(self, position: usize) -> Value {
        assert!(position < self.live().result_count(), "{} has no result #{position}", self.name());
        ffi!(Value::from_raw(sys::mlirOperationGetResult(self.raw(), position as isize)))
    }

    /// The results.
    pub fn results(self) -> Vec<Value> {
        (0..self.live().result_count()).map(|i| self.result(i)).collect()
    }

    /// The results, then the arguments of the op's blocks.
    pub fn defined(self) -> Vec<Value> {
        self.results().into_iter().chain(self.blocks().into_iter().flat_map(Block::args)).collect()
    }

    /// The types of the results.
    pub fn result_types(self) -> Vec<Type> {
        self.results().into_iter().map(Value::ty).collect()
    }

    /// The attribute `name`, inherent or not.
    pub fn attr(self, name: &str) -> Option<Attr> {
        ffi_option!(Attr, sys::mlirOperationGetAttributeByName(self.raw(), string_ref(name)))
    }

    /// The integer attribute `name`; 0 if it is absent.
    pub fn int(self, name: &str) -> i64 {
        self.attr(name).and_then(Attr::as_int).unwrap_or_default()
    }

    /// The items of the integer array attribute `name`; none if it is absent.
    pub fn ints(self, name: &str) -> Vec<i64> {
        self.attr(name).and_then(Attr::as_ints).unwrap_or_default()
    }

    /// Every attribute, inherent or not.
    pub fn attrs(self) -> Vec<(&'static str, Attr)> {
        // The C API would build this dictionary again for each attribute.
        let all = ffi!(glue::arrOperationGetAttributes(self.raw()));
        let named = |position| {
            let entry = ffi!(sys::mlirDictionaryAttrGetElement(all, position));
            (interned(ffi!(sys::mlirIdentifierStr(entry.name))), ffi!(Attr::from_raw(entry.attribute)))
        };
        (0..ffi!(sys::mlirDictionaryAttrGetNumElements(all))).map(named).collect()
    }

    /// The first block of each region; `None` for an empty region.
    pub fn regions(self) -> Vec<Option<Block>> {
        (0..self.live().region_count()).map(|i| self.region(i)).collect()
    }

    /// The first block of one region, unless it is empty.
    pub fn region(self, position: usize) -> Option<Block> {
        let region = (position < self.live().region_count()).then(|| self.live().region(position).ok())??;
        region.first_block().map(Block)
    }

    /// The first block of the first region.
    pub fn body(self) -> Block {
        self.region(0).expect("the op has a body")
    }

    /// Every block of every region.
    pub fn blocks(self) -> Vec<Block> {
        self.regions()
            .into_iter()
            .flat_map(|first| std::iter::successors(first, |block| block.next()))
            .collect()
    }

    /// Whether MLIR knows that the op and all within it leave memory alone.
    pub fn is_memory_effect_free(self) -> bool {
        ffi!(glue::arrOperationIsMemoryEffectFree(self.raw()))
    }
}

/// Position in the IR.
impl Op {
    /// The block that holds the op.
    pub fn block(self) -> Block {
        Block(self.live().block().expect("the op is in a block"))
    }

    /// The op that holds this one.
    pub fn parent(self) -> Option<Self> {
        self.live().parent_operation().map(Self)
    }

    /// The ops that hold this one, innermost first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |op| op.parent())
    }

    /// This op or the ancestor that stands directly in `block`.
    pub fn ancestor_in(self, block: Block) -> Option<Self> {
        std::iter::once(self).chain(self.ancestors()).find(|op| op.live().block().map(Block) == Some(block))
    }

    /// Whether `other` is this op or within it.
    pub fn contains(self, other: Self) -> bool {
        self == other || other.ancestors().any(|ancestor| ancestor == self)
    }

    /// The next op in the block.
    pub fn next(self) -> Option<Self> {
        self.live().next_in_block().map(Self)
    }

    /// The previous op in the block.
    pub fn previous(self) -> Option<Self> {
        ffi_option!(Self, glue::arrOperationGetPrevious(self.raw()))
    }

    /// Whether this op comes before `other`, which is in the same block.
    pub fn is_before(self, other: Self) -> bool {
        self.live().is_before_in_block(other.live())
    }

    /// A snapshot of the ops within this one, each before those that it contains.
    pub fn descendants(self) -> Vec<Self> {
        let mut found = Vec::new();
        for block in self.blocks() {
            block.collect_descendants(&mut found);
        }
        found
    }

    /// The descendants that `view` accepts. They are all chosen before the caller can erase any other op.
    pub fn find_all<T>(self, view: impl FnMut(Self) -> Option<T>) -> Vec<T> {
        self.descendants().into_iter().filter_map(view).collect()
    }

    /// The values that the op's regions use and do not define, in order of first use.
    pub fn captures(self) -> Vec<Value> {
        let inner = self.descendants();
        let blocks: FxHashSet<_> = inner.iter().map(|op| op.block()).collect();
        let mut seen = FxHashSet::default();
        let used = inner.into_iter().flat_map(Self::operands);
        used.filter(|&value| !blocks.contains(&value.block()) && seen.insert(value)).collect()
    }

    /// The operands, then the captures.
    pub fn inputs_and_captures(self) -> Vec<Value> {
        let mut values = self.operands();
        if self.live().region_count() > 0 {
            values.extend(self.captures());
        }
        values
    }
}

/// Changing.
impl Op {
    /// Replaces one operand.
    pub fn set_operand(self, position: usize, value: Value) {
        assert!(position < self.live().operand_count());
        ffi!(sys::mlirOperationSetOperand(self.raw(), position as isize, value.raw()));
    }

    /// Replaces all the operands.
    pub fn set_operands(self, values: &[Value]) {
        let values: Vec<_> = values.iter().map(|value| value.raw()).collect();
        ffi!(sys::mlirOperationSetOperands(self.raw(), values.len() as isize, values.as_ptr()));
    }

    /// Sets the location.
    pub fn set_location(self, location: Location) {
        ffi!(sys::mlirOperationSetLocation(self.raw(), location.raw()));
    }

    /// Sets an attribute.
    pub fn set_attr(self, name: &str, value: Attr) {
        ffi!(sys::mlirOperationSetAttributeByName(self.raw(), string_ref(name), value.raw()));
    }

    /// Removes an attribute, if it is there.
    pub fn remove_attr(self, name: &str) {
        ffi!(sys::mlirOperationRemoveAttributeByName(self.raw(), string_ref(name)));
    }

    /// Moves the op to just before `other`.
    pub fn move_before(self, other: Self) {
        ffi!(sys::mlirOperationMoveBefore(self.raw(), other.raw()));
    }

    /// Moves the op to just after `other`.
    pub fn move_after(self, other: Self) {
        ffi!(sys::mlirOperationMoveAfter(self.raw(), other.raw()));
    }

    /// Takes the first block out of a region, for another op to adopt.
    pub fn take_region(self, position: usize) -> Block {
        let block = self.region(position).expect("the region has a block");
        ffi!(sys::mlirBlockDetach(block.raw()));
        block
    }

    /// Destroys the op, whose results must be unused.
    pub fn erase(self) {
        assert!(!self.results().into_iter().any(Value::is_used), "erasing {}, which is in use", self.name());
        if cfg!(debug_assertions) {
            erased::quarantine(self);
        } else {
            ffi!(sys::mlirOperationDestroy(self.raw()));
        }
    }

    /// Redirects the uses of the results to `values`, and destroys the op.
    pub fn replace_with(self, values: &[Value]) {
        assert_eq!(self.live().result_count(), values.len());
        for (old, &new) in self.results().into_iter().zip(values) {
            old.replace_with(new);
        }
        self.erase();
    }

    /// Whether each operand is defined above it. MLIR does not demand that in a graph region, which is what it takes an
    /// unregistered op's to be, or in an unreachable block.
    pub fn follows_its_operands(self) -> bool {
        let is_above =
            |def: Self| self.ancestor_in(def.block()).is_none_or(|user| def != user && def.is_before(user));
        self.operands().into_iter().filter_map(Value::def).all(is_above)
    }

    /// Runs the op's folder, which gives a replacement for each result if it can.
    pub fn fold(self) -> Option<Vec<Value>> {
        // Upstream folds `atan2(0, 0)` to NaN, though the code that it generates gives an angle.
        if self.is(Opcode::Atan2) {
            return None;
        }
        let mut results: Vec<_> = self.results().into_iter().map(Value::raw).collect();
        let folded = ffi!(glue::arrOperationFold(self.raw(), results.as_mut_ptr()));
        folded.then(|| results.into_iter().map(|raw| ffi!(Value::from_raw(raw))).collect())
    }
}
