//! Constants and arithmetic on scalars.

use arr_ir::{self as ir, FloatPredicate, Opcode, Predicate};

use super::{Builder, Type, Value};
use crate::{Element, Result, Scalar};

/// An operation on one scalar. `Neg` and `Abs` take any number, `Not` an integer or a Boolean, the rest floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
#[non_exhaustive]
pub enum Unary {
    Neg,
    Abs,
    Not,
    Sqrt,
    Rsqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tanh,
    Floor,
    Ceil,
}

/// An operation on two scalars of one type. Integers are signed, and wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binary {
    /// The sum.
    Add,
    /// The difference.
    Sub,
    /// The product.
    Mul,
    /// The quotient. That of integers is rounded towards zero, and an undefined one is a run-time error.
    Div,
    /// The remainder, with the sign of the dividend.
    Rem,
    /// The lesser, or NaN if either is.
    Min,
    /// The greater, or NaN if either is.
    Max,
    /// A power, of floats.
    Pow,
    /// Bitwise and, of integers or Booleans.
    And,
    /// Bitwise or, of integers or Booleans.
    Or,
    /// Bitwise exclusive or, of integers or Booleans.
    Xor,
    /// An integer shifted left.
    Shl,
    /// An integer shifted right, with its sign.
    Shr,
}

/// A comparison of two scalars of one type. Only `Ne` holds of a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of Rust's comparisons")]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// The op for Booleans, for integers and for floats, if there is one.
type Ops = [Option<Opcode>; 3];

impl Unary {
    fn ops(self) -> Ops {
        match self {
            Self::Neg => [None, Some(Opcode::SubI), Some(Opcode::NegF)],
            Self::Abs => [None, Some(Opcode::MaxSI), Some(Opcode::AbsF)],
            Self::Not => [Some(Opcode::XOrI), Some(Opcode::XOrI), None],
            Self::Sqrt => [None, None, Some(Opcode::Sqrt)],
            Self::Rsqrt => [None, None, Some(Opcode::Rsqrt)],
            Self::Exp => [None, None, Some(Opcode::Exp)],
            Self::Log => [None, None, Some(Opcode::Log)],
            Self::Sin => [None, None, Some(Opcode::Sin)],
            Self::Cos => [None, None, Some(Opcode::Cos)],
            Self::Tanh => [None, None, Some(Opcode::Tanh)],
            Self::Floor => [None, None, Some(Opcode::Floor)],
            Self::Ceil => [None, None, Some(Opcode::Ceil)],
        }
    }
}

impl Binary {
    fn ops(self) -> Ops {
        match self {
            Self::Add => [None, Some(Opcode::AddI), Some(Opcode::AddF)],
            Self::Sub => [None, Some(Opcode::SubI), Some(Opcode::SubF)],
            Self::Mul => [None, Some(Opcode::MulI), Some(Opcode::MulF)],
            Self::Div => [None, Some(Opcode::DivSI), Some(Opcode::DivF)],
            Self::Rem => [None, Some(Opcode::RemSI), Some(Opcode::RemF)],
            Self::Min => [None, Some(Opcode::MinSI), Some(Opcode::MinimumF)],
            Self::Max => [None, Some(Opcode::MaxSI), Some(Opcode::MaximumF)],
            Self::Pow => [None, None, Some(Opcode::PowF)],
            Self::And => [Some(Opcode::AndI), Some(Opcode::AndI), None],
            Self::Or => [Some(Opcode::OrI), Some(Opcode::OrI), None],
            Self::Xor => [Some(Opcode::XOrI), Some(Opcode::XOrI), None],
            Self::Shl => [None, Some(Opcode::ShLI), None],
            Self::Shr => [None, Some(Opcode::ShRSI), None],
        }
    }

    /// The value that the operation leaves any other alone with, if it is commutative.
    pub(super) fn identity(self, b: ir::Builder, element: Element) -> Option<ir::Value> {
        let most = ((1u64 << (element.bits() - 1)) - 1) as i64;
        let (integer, float) = match self {
            Self::Add | Self::Or | Self::Xor => (0, 0.0),
            Self::Mul => (1, 1.0),
            Self::And => (-1, 0.0),
            Self::Min => (most, f64::INFINITY),
            Self::Max => (!most, f64::NEG_INFINITY),
            _ => return None,
        };
        Some(if element.is_float() { b.float(b.ty(element), float) } else { b.int(b.ty(element), integer) })
    }
}

pub(super) fn is_integer(element: Element) -> bool {
    !element.is_float() && element != Element::I1
}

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
        Ok(self.wrap(match (operation, comparison) {
            _ if operand.element.is_float() => apply(b, opcode, &[x], x.ty()),
            (Unary::Not, Some((predicate, sides))) => b.cmpi(predicate.negated(), sides[0], sides[1]),
            (Unary::Not, None) => apply(b, opcode, &[x, b.int(x.ty(), -1)], x.ty()),
            (Unary::Neg, _) => apply(b, opcode, &[b.zero(x.ty()), x], x.ty()),
            _ => apply(b, opcode, &[x, self.unwrap(self.unary(Unary::Neg, operand)?)?], x.ty()),
        }))
    }

    /// An operation on two scalars of one type.
    pub fn binary(&self, operation: Binary, left: Value, right: Value) -> Result<Value> {
        let (opcode, x) = self.choose_op(operation.ops(), left)?;
        Ok(self.wrap(apply(self.here()?, opcode, &[x, self.partner(left, right)?], x.ty())))
    }

    /// Compares two scalars of one type. Booleans have no order.
    pub fn compare(&self, comparison: Comparison, left: Value, right: Value) -> Result<Value> {
        let (integer, float) = match comparison {
            Comparison::Eq => (Predicate::Eq, FloatPredicate::Oeq),
            Comparison::Ne => (Predicate::Ne, FloatPredicate::Une),
            Comparison::Lt => (Predicate::Slt, FloatPredicate::Olt),
            Comparison::Le => (Predicate::Sle, FloatPredicate::Ole),
            Comparison::Gt => (Predicate::Sgt, FloatPredicate::Ogt),
            Comparison::Ge => (Predicate::Sge, FloatPredicate::Oge),
        };
        let boolean = matches!(comparison, Comparison::Eq | Comparison::Ne).then_some(Opcode::CmpI);
        let (_, x) = self.choose_op([boolean, Some(Opcode::CmpI), Some(Opcode::CmpF)], left)?;
        let (b, y) = (self.here()?, self.partner(left, right)?);
        Ok(self.wrap(if left.element.is_float() { b.cmpf(float, x, y) } else { b.cmpi(integer, x, y) }))
    }

    /// A scalar as another type. Integers wrap, floats saturate, `true` is 1, and all but zero is `true`.
    pub fn convert(&self, value: Value, to: Element) -> Result<Value> {
        let (b, from) = (self.here()?, value.element);
        let x = self.operand(value, "a scalar", |ty| ty.shape.is_empty())?;
        let opcode = match (from, to) {
            _ if from == to => return Ok(value),
            (_, Element::I1) => return self.compare(Comparison::Ne, value, self.wrap(b.zero(x.ty()))),
            _ if needs_i64(from, to) => return self.convert(self.convert(value, Element::I64)?, to),
            _ if from.is_float() && !to.is_float() => Opcode::FPToSI,
            _ if from.is_float() && from.bits() < to.bits() => Opcode::ExtF,
            _ if from.is_float() => Opcode::TruncF,
            (Element::I1, _) if to.is_float() => Opcode::UIToFP,
            _ if to.is_float() => Opcode::SIToFP,
            (Element::I1, _) => Opcode::ExtUI,
            (Element::Index, _) | (_, Element::Index) => Opcode::IndexCast,
            _ if from.bits() < to.bits() => Opcode::ExtSI,
            _ => Opcode::TruncI,
        };
        Ok(self.wrap(apply(b, opcode, &[x], b.ty(to))))
    }

    /// The one of `ops` that takes `operand`.
    fn choose_op(&self, ops: Ops, operand: Value) -> Result<(Opcode, ir::Value)> {
        let class = if operand.element.is_float() { 2 } else { usize::from(is_integer(operand.element)) };
        let classes = ["a Boolean", "an integer", "a float"].into_iter().zip(ops);
        let expected: Vec<_> = classes.filter(|(_, op)| op.is_some()).map(|(class, _)| class).collect();
        let fits = |ty: &Type| ty.shape.is_empty() && ops[class].is_some();
        let operand = self.operand(operand, expected.join(" or "), fits)?;
        Ok((ops[class].expect("the operand fits"), operand))
    }

    fn partner(&self, left: Value, right: Value) -> Result<ir::Value> {
        let types = (self.type_of(left)?, self.type_of(right)?);
        self.expect(types.0 == types.1, "operands of one type", format_args!("{} and {}", types.0, types.1))?;
        self.unwrap(right)
    }
}

/// `arith` converts `index` only to and from the signed integers.
fn needs_i64(from: Element, to: Element) -> bool {
    from == Element::Index && !is_integer(to) || to == Element::Index && !is_integer(from)
}

/// Folds integer constants, so that extents stay static. Upstream's other folds are not all ours.
fn apply(b: ir::Builder, opcode: Opcode, operands: &[ir::Value], ty: ir::Type) -> ir::Value {
    let spec = b.op(opcode).operands(operands);
    if operands.iter().all(|operand| operand.as_int().is_some()) { spec.folded(ty) } else { spec.value(ty) }
}
