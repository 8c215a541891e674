//! Builders of `vector` ops on one-dimensional vectors.

use crate::{Attr, Builder, DYNAMIC, Element, Opcode, Type, Value};

impl Value {
    /// The number of lanes of a vector.
    pub fn width(self) -> usize {
        self.ty().lanes().expect("a vector")
    }
}

impl Builder {
    /// `scalar` in each of `width` lanes.
    pub fn splat(self, scalar: Value, width: usize) -> Value {
        self.convert(Opcode::Broadcast, scalar, Type::vector(width, scalar.ty()))
    }

    /// The constant `0, step, 2 * step, ...`.
    pub fn iota(self, element: Element, width: usize, step: i64) -> Value {
        let scalar = self.ty(element);
        let lanes: Vec<_> =
            (0..width as i64).map(|lane| Attr::int(scalar, lane.wrapping_mul(step))).collect();
        let ty = Type::vector(width, scalar);
        self.constant(ty, Attr::elements(ty, &lanes))
    }

    /// The lanes that `picks` names, counting through `first` and then `second`. `None` is any value.
    pub fn shuffle(
        self,
        first: Value,
        second: Value,
        picks: impl IntoIterator<Item = Option<usize>>,
    ) -> Value {
        let mask: Vec<_> = picks.into_iter().map(|pick| pick.map_or(-1, |lane| lane as i64)).collect();
        let ty = Type::vector(mask.len(), first.ty().element_type());
        self.op(Opcode::Shuffle).operands(&[first, second]).ints("mask", &mask).value(ty)
    }

    /// The lanes of `vector` at `positions`.
    pub fn pick_lanes(self, vector: Value, positions: impl IntoIterator<Item = usize>) -> Value {
        self.shuffle(vector, vector, positions.into_iter().map(Some))
    }

    /// The lane at the index `position`.
    pub fn lane(self, vector: Value, position: Value) -> Value {
        let spec =
            self.op(Opcode::VectorExtract).operands(&[vector, position]).ints("static_position", &[DYNAMIC]);
        spec.value(vector.ty().element_type())
    }

    /// `vector` with `scalar` at the index `position`.
    pub fn with_lane(self, vector: Value, position: Value, scalar: Value) -> Value {
        let spec = self.op(Opcode::VectorInsert).operands(&[scalar, vector, position]);
        spec.ints("static_position", &[DYNAMIC]).value(vector.ty())
    }

    /// All the lanes combined, by a binary op on integers.
    pub fn across_lanes(self, combiner: Opcode, vector: Value) -> Value {
        let kind = match combiner {
            Opcode::AddI => "add",
            Opcode::MulI => "mul",
            Opcode::AndI => "and",
            Opcode::OrI => "or",
            Opcode::XOrI => "xor",
            _ => combiner.mnemonic(),
        };
        let kind = Attr::literal(self.context(), &format!("#vector.kind<{kind}>"));
        self.op(Opcode::Reduction).operands(&[vector]).attr("kind", kind).value(vector.ty().element_type())
    }

    /// A call of LLVM's intrinsic `name`, which gives a `ty`.
    pub fn intrinsic(self, name: &str, operands: &[Value], ty: Type) -> Value {
        let spec = self.op(Opcode::LlvmCallIntrinsic).attr("intrin", Attr::string(self.context(), name));
        spec.attr("op_bundle_sizes", Attr::i32s(self.context(), &[])).segment(operands).segment(&[]).value(ty)
    }

    /// Whether any lane of `mask` is set.
    pub fn any(self, mask: Value) -> Value {
        self.across_lanes(Opcode::OrI, mask)
    }
}
