//! Coercions, and the editing of polyhedra.

use arr_ir::{Builder, Op, Opcode, Type, Value, op_view};

use crate::shape::replaced;

op_view! {
    /// `arr.upgrade`. Its operand is the array.
    Upgrade, Upgrade
}
op_view! {
    /// `arr.downgrade`. Its operand is the array.
    Downgrade, Downgrade
}
op_view! {
    /// `arr.replace`.
    Replace, Replace
}
op_view! {
    /// `arr.polyhedron`. Its operand is the table.
    Polyhedron, Polyhedron
}

/// Whether `op` changes only the facts of an array.
pub fn is_coercion(op: Op) -> bool {
    matches!(op.opcode(), Opcode::Upgrade | Opcode::Downgrade)
}

impl Upgrade {
    /// `value` as its supertype `ty`; an op only if it has another.
    pub fn build(b: Builder, value: Value, ty: Type) -> Value {
        if value.ty() == ty { value } else { b.op(Self::OPCODE).operands(&[value]).value(ty) }
    }
}

impl Downgrade {
    /// `value` with the facts of `ty`, checked at run time.
    pub fn build(b: Builder, value: Value, ty: Type) -> Value {
        b.op(Self::OPCODE).operands(&[value]).value(ty)
    }
}

impl Replace {
    /// `source` with `value` as its subarray at `position`.
    pub fn build(b: Builder, source: Value, position: &[Value], value: Value) -> Value {
        let ty = Type::tensor(&replaced(source.ty(), value.ty(), position.len()), source.ty().element_type());
        b.op(Self::OPCODE).operands(&[source, value]).operands(position).value(ty)
    }

    /// The array before the change.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// The new subarray, or a scalar that fills it.
    pub fn value(self) -> Value {
        self.operand(1)
    }

    /// An index for each of the source's first axes.
    pub fn position(self) -> Vec<Value> {
        self.operands().split_off(2)
    }
}

impl Polyhedron {
    /// The union of the convex parts that `table` lists.
    pub fn build(b: Builder, table: Value) -> Value {
        let ty = Type::tensor(&table.ty().shape()[2..], table.ty().element_type());
        b.op(Self::OPCODE).operands(&[table]).value(ty)
    }
}
