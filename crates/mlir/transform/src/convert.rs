//! Conversions between the types of scalars.

use arr_ir::{Builder, DataType, Element, FloatPredicate, Opcode, Predicate, Type, Value};

use self::Class::{Boolean, Complex, Float, Signed, Unsigned};

/// The kinds of scalar that have ops of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Class {
    Boolean,
    Signed,
    Unsigned,
    Float,
    Complex,
}

impl Class {
    /// The class of `data_type`.
    pub fn of(data_type: DataType) -> Self {
        match data_type.element() {
            _ if data_type.is_complex() => Complex,
            _ if data_type.is_unsigned() => Unsigned,
            element if element.is_float() || data_type.as_half().is_some() => Float,
            Element::I1 => Boolean,
            _ => Signed,
        }
    }

    /// Whether it is signed or unsigned.
    pub fn is_integer(self) -> bool {
        matches!(self, Signed | Unsigned)
    }
}

/// An op on signless `operands`. Folds integer constants, so that extents stay static. Upstream's other folds are not
/// all ours.
pub fn apply(b: Builder, opcode: Opcode, operands: &[Value], ty: Type) -> Value {
    let spec = b.op(opcode).operands(operands);
    if operands.iter().all(|operand| operand.as_int().is_some()) { spec.folded(ty) } else { spec.value(ty) }
}

/// The signless scalar `x`, which is of type `from`, as one of type `to`. Integers wrap, floats saturate, `true` is 1, all
/// but zero is `true`, and a complex number otherwise loses its imaginary part.
pub fn convert(b: Builder, x: Value, from: DataType, to: DataType) -> Value {
    const INDEX: DataType = DataType::Plain(Element::Index);
    let through = |middle: Element| convert(b, convert(b, x, from, middle.into()), middle.into(), to);
    let (has, wanted) = (from.element().bits(), to.element().bits());
    let opcode = match (Class::of(from), Class::of(to)) {
        _ if from == to => return x,
        (Float, Boolean) => return b.cmpf(FloatPredicate::Une, x, b.zero(x.ty())),
        (Complex, Boolean) => return apply(b, Opcode::ComplexNeq, &[x, b.zero(x.ty())], b.ty(Element::I1)),
        (_, Boolean) => return b.cmpi(Predicate::Ne, x, b.zero(x.ty())),
        (Complex, Complex) => {
            return b.complex(
                b.parts(x).map(|part| convert(b, part, from.element().into(), to.element().into())),
            );
        }
        (_, Complex) => {
            return b.complex([convert(b, x, from, to.element().into()), b.zero(b.ty(to.element()))]);
        }
        (Complex, _) => return convert(b, b.parts(x)[0], from.element().into(), to),
        // `arith` converts `index` only to and from other integers.
        (_, Float) if from == INDEX => return through(Element::I64),
        (Boolean | Float, _) if to == INDEX => return through(Element::I64),
        (Float, Float) if has == wanted => return through(Element::F32),
        (Float, Float) if has < wanted => Opcode::ExtF,
        (Float, Float) => Opcode::TruncF,
        (Float, Signed) => Opcode::FPToSI,
        (Float, Unsigned) => Opcode::FPToUI,
        (Signed, Float) => Opcode::SIToFP,
        (_, Float) => Opcode::UIToFP,
        (Unsigned, _) if to == INDEX => Opcode::IndexCastUI,
        _ if from == INDEX || to == INDEX => Opcode::IndexCast,
        _ if has == wanted => return x,
        _ if has > wanted => Opcode::TruncI,
        (Signed, _) => Opcode::ExtSI,
        _ => Opcode::ExtUI,
    };
    apply(b, opcode, &[x], Type::of_data(b.context(), to).signless())
}
