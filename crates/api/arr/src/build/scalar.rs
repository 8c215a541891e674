//! Constants and arithmetic on scalars.

use arr_ir::{self as ir, FloatPredicate, Opcode, Predicate};
use arr_transform::Class;

use super::operations::{NO, Ops};
use super::{Binary, Builder, Comparison, Type, Unary, Value};
use crate::{Element, Result, Scalar};

impl Builder {
    /// A constant.
    pub fn constant(&self, value: impl Into<Scalar>) -> Result<Value> {
        let (b, value) = (self.here()?, value.into());
        let ty = b.ty(value.element());
        Ok(self.wrap(
            value.to_f64().map_or_else(|| b.int(ty, value.to_bits() as i64), |float| b.float(ty, float)),
        ))
    }

    /// A constant of type `index`.
    pub fn index(&self, value: i64) -> Result<Value> {
        self.constant(Scalar::from_bits(Element::Index, value as u64))
    }

    /// An operation on one scalar.
    pub fn unary(&self, operation: Unary, operand: Value) -> Result<Value> {
        let (b, (opcode, x)) = (self.here()?, self.choose_op(operation.ops(), operand)?);
        let comparison = x.def().and_then(|op| Some((Predicate::of(op)?, op.operands())));
        let ty = match opcode {
            Opcode::IsNaN | Opcode::IsInf | Opcode::IsFinite | Opcode::IsNormal => b.ty(Element::I1),
            Opcode::ComplexAbs | Opcode::ComplexRe | Opcode::ComplexIm | Opcode::ComplexAngle => {
                b.ty(operand.element())
            }
            _ => operand.raw.ty(),
        };
        let result = match (opcode, comparison) {
            (Opcode::XOrI, Some((predicate, sides))) => b.cmpi(predicate.negated(), sides[0], sides[1]),
            (Opcode::XOrI, None) => apply(b, opcode, &[x, b.int(x.ty(), -1)], ty),
            (Opcode::SubI, _) => apply(b, opcode, &[b.zero(x.ty()), x], ty),
            (Opcode::MaxSI, _) => apply(b, opcode, &[x, self.unwrap(self.unary(Unary::Neg, operand)?)?], ty),
            (Opcode::MaxUI, _) => return Ok(operand),
            _ => apply(b, opcode, &[x], ty),
        };
        Ok(self.wrap(result))
    }

    /// An operation on two scalars of one type.
    pub fn binary(&self, operation: Binary, left: Value, right: Value) -> Result<Value> {
        let (b, (opcode, x)) = (self.here()?, self.choose_op(operation.ops(), left)?);
        let (y, ty) = (signless(b, self.partner(left, right)?), left.raw.ty());
        Ok(self.wrap(match operation {
            Binary::MulHigh => {
                with_sign(b, b.op(opcode).operands(&[x, y]).results(&[x.ty(); 2]).build().result(1), ty)
            }
            Binary::Complex => {
                self.expect(left.element().is_float(), "parts of type f32 or f64", left.data_type)?;
                b.complex([x, y])
            }
            _ => apply(b, opcode, &[x, y], ty),
        }))
    }

    /// `left * right + addend`, of floats, with one rounding.
    pub fn mul_add(&self, left: Value, right: Value, addend: Value) -> Result<Value> {
        let (opcode, x) = self.choose_op([NO, NO, NO, Opcode::Fma, NO], left)?;
        let operands = [x, self.partner(left, right)?, self.partner(left, addend)?];
        Ok(self.wrap(apply(self.here()?, opcode, &operands, x.ty())))
    }

    /// Compares two scalars of one type. Booleans and complex numbers have no order.
    pub fn compare(&self, comparison: Comparison, left: Value, right: Value) -> Result<Value> {
        let (signed, unsigned, float, complex) = match comparison {
            Comparison::Eq => (Predicate::Eq, Predicate::Eq, FloatPredicate::Oeq, Opcode::ComplexEq),
            Comparison::Ne => (Predicate::Ne, Predicate::Ne, FloatPredicate::Une, Opcode::ComplexNeq),
            Comparison::Lt => (Predicate::Slt, Predicate::Ult, FloatPredicate::Olt, NO),
            Comparison::Le => (Predicate::Sle, Predicate::Ule, FloatPredicate::Ole, NO),
            Comparison::Gt => (Predicate::Sgt, Predicate::Ugt, FloatPredicate::Ogt, NO),
            Comparison::Ge => (Predicate::Sge, Predicate::Uge, FloatPredicate::Oge, NO),
        };
        let boolean = if complex == NO { NO } else { Opcode::CmpI };
        let (_, x) = self.choose_op([boolean, Opcode::CmpI, Opcode::CmpI, Opcode::CmpF, complex], left)?;
        let b = self.here()?;
        let y = signless(b, self.partner(left, right)?);
        Ok(self.wrap(match Class::of(left.data_type) {
            Class::Boolean | Class::Signed => b.cmpi(signed, x, y),
            Class::Unsigned => b.cmpi(unsigned, x, y),
            Class::Float => b.cmpf(float, x, y),
            Class::Complex => apply(b, complex, &[x, y], b.ty(Element::I1)),
        }))
    }

    /// `then` if `condition` holds, and else `otherwise`, which has its type. Unlike a [branch](Self::branch), it has
    /// computed both.
    pub fn choose(&self, condition: Value, then: Value, otherwise: Value) -> Result<Value> {
        let (b, condition) = (self.here()?, self.scalar(condition, Element::I1)?);
        let [x, y] = [self.unwrap(then)?, self.partner(then, otherwise)?].map(|value| signless(b, value));
        Ok(self.wrap(with_sign(b, b.select(condition, x, y), then.raw.ty())))
    }

    /// The scalar of type `ty` with which a commutative operation leaves any other alone.
    pub(super) fn identity(&self, operation: Binary, ty: ir::Type) -> Result<ir::Value> {
        let (b, data_type) = (self.here()?, Type::of(ty).data_type());
        let (class, most) = (Class::of(data_type), ((1u64 << (data_type.element().bits() - 1)) - 1) as i64);
        let (signed, unsigned, float) = match operation {
            Binary::Add | Binary::Or | Binary::Xor => (0, 0, 0.0),
            Binary::Mul => (1, 1, 1.0),
            Binary::And => (-1, -1, 0.0),
            Binary::Min => (most, -1, f64::INFINITY),
            Binary::Max => (!most, 0, f64::NEG_INFINITY),
            Binary::MinNum | Binary::MaxNum => (0, 0, f64::NAN),
            _ => {
                return Err(
                    self.error(format_args!("expected an operation with an identity, but got {operation:?}"))
                );
            }
        };
        Ok(match class {
            Class::Boolean | Class::Signed => b.int(ty, signed),
            Class::Unsigned => with_sign(b, b.int(ty.signless(), unsigned), ty),
            Class::Float => b.float(ty, float),
            Class::Complex => b.complex([float, 0.0].map(|part| b.float(b.ty(data_type.element()), part))),
        })
    }

    /// The one of `ops` that takes `operand`, and the operand as it does.
    fn choose_op(&self, ops: Ops, operand: Value) -> Result<(Opcode, ir::Value)> {
        let classes =
            [(Class::Boolean, "a Boolean"), (Class::Signed, "an integer"), (Class::Float, "a float")];
        let named: Vec<_> =
            classes.into_iter().filter(|it| ops[it.0 as usize] != NO).map(|it| it.1).collect();
        let expected = if named.is_empty() { "a complex number".to_owned() } else { named.join(" or ") };
        let opcode = ops[Class::of(operand.data_type) as usize];
        let operand = self.operand(operand, expected, |ty| ty.shape.is_empty() && opcode != NO)?;
        Ok((opcode, signless(self.here()?, operand)))
    }

    fn partner(&self, left: Value, right: Value) -> Result<ir::Value> {
        let types = (self.type_of(left)?, self.type_of(right)?);
        self.expect(types.0 == types.1, "operands of one type", format_args!("{} and {}", types.0, types.1))?;
        self.unwrap(right)
    }
}

/// An op on signless `operands`, as a value of type `ty`.
pub(super) fn apply(b: ir::Builder, opcode: Opcode, operands: &[ir::Value], ty: ir::Type) -> ir::Value {
    with_sign(b, arr_transform::apply(b, opcode, operands, ty.signless()), ty)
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
