//! Ops that every level uses.

use arr_ir::{Attr, Builder, Element, Half, Op, Opcode, Type, Value, op_view};

use crate::Extent;
use crate::facts::Typed;

op_view! {
    /// `arr.dim`.
    Dim, Dim
}
op_view! {
    /// `arr.cast`.
    Cast, Cast
}
op_view! {
    /// `arr.relayout`. Its operand is the array.
    Relayout, Relayout
}
op_view! {
    /// `arr.array`. Its operands are the elements.
    Array, Array
}
op_view! {
    /// `arr.check`.
    Check, Check
}

op_view! {
    /// `arr.decode`.
    Decode, Decode
}
op_view! {
    /// `arr.encode`.
    Encode, Encode
}

fn convert(b: Builder, opcode: Opcode, format: Half, value: Value, element: Element) -> Value {
    let spec = b.op(opcode).attr("format", Attr::int(b.ty(Element::I32), format as i64));
    spec.operands(&[value]).value(value.ty().with_element(element))
}

fn format(op: Op) -> Half {
    if op.int("format") == Half::F16 as i64 { Half::F16 } else { Half::BF16 }
}

impl Decode {
    /// The `f32` that `bits` stand for.
    pub fn build(b: Builder, format: Half, bits: Value) -> Value {
        convert(b, Self::OPCODE, format, bits, Element::F32)
    }

    /// The format of the bits.
    pub fn format(self) -> Half {
        format(*self)
    }
}

impl Encode {
    /// The bits of the number of this `format` that is nearest to an `f32`.
    pub fn build(b: Builder, format: Half, value: Value) -> Value {
        convert(b, Self::OPCODE, format, value, Element::I16)
    }

    /// The format of the bits.
    pub fn format(self) -> Half {
        format(*self)
    }
}

impl Dim {
    /// One extent of `array`; an op only if it is not static.
    pub fn build(b: Builder, array: Value, axis: usize) -> Extent {
        array.ty().shape()[axis].map(Extent::Static).unwrap_or_else(|| {
            let spec = b.op(Self::OPCODE).operands(&[array]).int("axis", axis as i64);
            Extent::Dynamic(spec.value(b.ty(Element::Index)))
        })
    }

    /// All the extents of `array`.
    pub fn all(b: Builder, array: Value) -> Vec<Extent> {
        (0..array.ty().rank()).map(|axis| Self::build(b, array, axis)).collect()
    }

    /// The array.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// The axis.
    pub fn axis(self) -> usize {
        self.int("axis") as usize
    }
}

impl Cast {
    /// `value` as type `ty`; an op only if it has another.
    pub fn build(b: Builder, mut value: Value, ty: Type) -> Value {
        if value.ty() == ty {
            return value;
        }
        // Such a cast fails if it runs, but it may never run.
        if !Self::can_join(value.ty(), ty) {
            let unknown = Type::tensor(&vec![None; ty.rank()], ty.element_type()).with_layout(ty.layout());
            value = b.op(Self::OPCODE).operands(&[value]).value(unknown);
        }
        b.op(Self::OPCODE).operands(&[value]).value(ty)
    }

    /// Whether one op can take `from` to `to`: no axis is static in both and differs.
    pub fn can_join(from: Type, to: Type) -> bool {
        from.shape()
            .into_iter()
            .zip(to.shape())
            .all(|(from, to)| from.zip(to).is_none_or(|(from, to)| from == to))
    }

    /// Each of `values` as its type in `types`.
    pub fn all(b: Builder, values: &[Value], types: &[Type]) -> Vec<Value> {
        values.iter().zip(types).map(|(&value, &ty)| Self::build(b, value, ty)).collect()
    }

    /// The array.
    pub fn source(self) -> Value {
        self.operand(0)
    }
}

impl Relayout {
    /// `value` in the layout of `ty`.
    pub fn build(b: Builder, value: Value, ty: Type) -> Self {
        Self(b.op(Self::OPCODE).operands(&[value]).results(&[ty]).build())
    }
}

impl Array {
    /// An array of the static type `ty`.
    pub fn build(b: Builder, ty: Type, elements: &[Value]) -> Value {
        b.op(Self::OPCODE).operands(elements).value(ty)
    }
}

impl Check {
    /// How many numbers a message may hold.
    pub const MOST_VALUES: usize = 3;

    /// Checks `condition`, unless it is the constant `true`.
    pub fn build(b: Builder, condition: Value, message: &str, values: &[Value]) {
        if condition.as_bool() != Some(true) {
            let message = Attr::string(b.context(), message);
            b.op(Self::OPCODE).operands(&[condition]).operands(values).attr("message", message).build();
        }
    }

    /// What must hold.
    pub fn condition(self) -> Value {
        self.operand(0)
    }

    /// The message, with a `{}` for each of [`Self::values`].
    pub fn message(self) -> &'static str {
        self.attr("message").and_then(Attr::as_str).unwrap_or_default()
    }

    /// The numbers in the message.
    pub fn values(self) -> Vec<Value> {
        self.operands().split_off(1)
    }
}
