//! Conversions between the types of scalars.

use arr_ir::{self as ir, Opcode};

use super::operations::Class::{self, Boolean, Complex, Float, Signed, Unsigned};
use super::scalar::apply;
use super::{Binary, Builder, Comparison, Value};
use crate::{DataType, Element, Result};

const INDEX: DataType = DataType::Plain(Element::Index);

impl Builder {
    /// A scalar as another type. Integers wrap, floats saturate, `true` is 1, and all but zero is `true`.
    pub fn convert(&self, value: Value, to: Element) -> Result<Value> {
        self.convert_to(value, to.into())
    }

    /// The same, to any data type. A complex number loses its imaginary part, unless it becomes a Boolean.
    pub fn convert_to(&self, value: Value, to: DataType) -> Result<Value> {
        let (b, from) = (self.here()?, value.data_type);
        let x = self.operand(value, "a scalar", |ty| ty.shape.is_empty())?;
        let through = |middle: Element| self.convert_to(self.convert(value, middle)?, to);
        let (has, wanted) = (from.element().bits(), to.element().bits());
        let opcode = match (Class::of(from), Class::of(to)) {
            _ if from == to => return Ok(value),
            (_, Boolean) => {
                return self.compare(Comparison::Ne, value, self.wrap(self.identity(Binary::Add, x.ty())?));
            }
            (class, Complex) => {
                let parts = if class == Complex {
                    self.wrap_all(&b.parts(x))
                } else {
                    vec![value, self.constant(0i8)?]
                };
                let (real, imaginary) =
                    (self.convert(parts[0], to.element())?, self.convert(parts[1], to.element())?);
                return self.binary(Binary::Complex, real, imaginary);
            }
            (Complex, _) => return self.convert_to(self.wrap(b.parts(x)[0]), to),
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
            _ if has == wanted => return self.bitcast(value, to),
            _ if has > wanted => Opcode::TruncI,
            (Signed, _) => Opcode::ExtSI,
            _ => Opcode::ExtUI,
        };
        Ok(self.wrap(apply(b, opcode, &[signless(b, x)], ir::Type::of_data(b.context(), to))))
    }

    /// The bits of a scalar, as an integer or a float of the same width. `index` has none.
    pub fn bitcast(&self, value: Value, to: DataType) -> Result<Value> {
        let (b, from) = (self.here()?, value.data_type);
        let (x, ty) = (signless(b, self.scalar(value, from)?), ir::Type::of_data(b.context(), to));
        let width = |it: DataType| (it != INDEX && !it.is_complex()).then(|| it.element().bits());
        let fits = width(from).is_some() && width(from) == width(to);
        self.expect(fits, "two types of one width", format_args!("{from} and {to}"))?;
        Ok(self.wrap(if x.ty() == ty.signless() {
            with_sign(b, x, ty)
        } else {
            apply(b, Opcode::Bitcast, &[x], ty)
        }))
    }
}

/// `value` as the type `ty`, which differs at most in its sign.
pub(super) fn with_sign(b: ir::Builder, value: ir::Value, ty: ir::Type) -> ir::Value {
    let cast = value.def().filter(|op| op.is(Opcode::UnrealizedConversionCast));
    let known = cast.map(|cast| cast.operand(0)).into_iter().chain([value]).find(|value| value.ty() == ty);
    known.unwrap_or_else(|| b.op(Opcode::UnrealizedConversionCast).operands(&[value]).value(ty))
}

/// `value` as `arith` takes it.
pub(super) fn signless(b: ir::Builder, value: ir::Value) -> ir::Value {
    with_sign(b, value, value.ty().signless())
}
