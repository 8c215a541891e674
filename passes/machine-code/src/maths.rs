//! `--arr-expand-math` expands elementary functions: into [`arr_math`]'s polynomials for vectors, and into calls of the
//! C library for scalars. It leaves the `math` ops for which LLVM has an instruction.

use std::cell::RefCell;

use arr_dialect::attribute::RARE;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::{For, If, While};
use arr_ir::{Builder, Dialect, Element, Float, FloatPredicate, Op, Opcode, Predicate, Type, Value};
use arr_machine::Target;
use arr_math::{Binary, Function, Lanes, Precision, Unary};

use crate::libraries::Libraries;
use crate::{scalar_ops, x86};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-expand-math",
    summary: "Expand elementary functions into polynomials, or calls of the C library",
    options: &[],
    run,
};

/// Each function that has a vector form, with its name in C.
const INLINED: [(Opcode, &str, Function); 25] = [
    (Opcode::Exp, "exp", Function::Exp),
    (Opcode::Exp2, "exp2", Function::Exp2),
    (Opcode::ExpM1, "expm1", Function::Expm1),
    (Opcode::Log, "log", Function::Log),
    (Opcode::Log2, "log2", Function::Log2),
    (Opcode::Log10, "log10", Function::Log10),
    (Opcode::Log1p, "log1p", Function::Log1p),
    (Opcode::Sin, "sin", Function::Sin),
    (Opcode::Cos, "cos", Function::Cos),
    (Opcode::Tanh, "tanh", Function::Tanh),
    (Opcode::Erf, "erf", Function::Erf),
    (Opcode::PowF, "pow", Function::Pow),
    (Opcode::Tan, "tan", Function::Tan),
    (Opcode::Asin, "asin", Function::Asin),
    (Opcode::Acos, "acos", Function::Acos),
    (Opcode::Atan, "atan", Function::Atan),
    (Opcode::Atan2, "atan2", Function::Atan2),
    (Opcode::Sinh, "sinh", Function::Sinh),
    (Opcode::Cosh, "cosh", Function::Cosh),
    (Opcode::Asinh, "asinh", Function::Asinh),
    (Opcode::Acosh, "acosh", Function::Acosh),
    (Opcode::Atanh, "atanh", Function::Atanh),
    (Opcode::Erfc, "erfc", Function::Erfc),
    (Opcode::Cbrt, "cbrt", Function::Cbrt),
    (Opcode::RemF, "fmod", Function::Fmod),
];

fn run(pass: &Invocation) -> Outcome {
    let (target, libraries) =
        (&arr_dialect::target::of(pass.module)?, RefCell::new(Libraries::of(pass.module)));
    for op in scalar_ops(pass.module, |op| op.dialect() == Dialect::Math || op.is(Opcode::RemF)) {
        let (b, operands, ty) = (Builder::before(op), op.operands(), op.result(0).ty());
        let code = Code { b, ty, target, libraries: &libraries };
        let results = match op.opcode() {
            _ if ty.element().is_none() => None,
            Opcode::SinCos => [Opcode::Sin, Opcode::Cos]
                .into_iter()
                .map(|opcode| code.function(opcode, &operands))
                .collect(),
            Opcode::FPowI => code.integer_power(operands[0], operands[1]).map(|power| vec![power]),
            Opcode::IsInf | Opcode::IsNormal => Some(vec![classify(b, op)]),
            Opcode::ClampF => {
                let capped = b.binary(Opcode::MinimumF, operands[0], operands[2]);
                Some(vec![b.binary(Opcode::MaximumF, capped, operands[1])])
            }
            Opcode::IPowI => Some(vec![each_lane(b, &operands, &integer_power)]),
            opcode => code.function(opcode, &operands).map(|value| vec![value]),
        };
        if let Some(results) = results {
            op.replace_with(&results);
        }
    }
    Ok(())
}

/// The two tests of a float's class that upstream does not convert.
fn classify(b: Builder, op: Op) -> Value {
    let (size, ty) = (b.unary(Opcode::AbsF, op.operand(0)), op.operand(0).ty());
    let infinity = b.float(ty, f64::INFINITY);
    if op.is(Opcode::IsInf) {
        return b.cmpf(FloatPredicate::Oeq, size, infinity);
    }
    let least = ty.float().expect("a float").least_normal();
    b.andi(b.cmpf(FloatPredicate::Oge, size, b.float(ty, least)), b.cmpf(FloatPredicate::Olt, size, infinity))
}

/// Applies scalar code to scalars, or to each lane of vectors.
fn each_lane(b: Builder, operands: &[Value], scalar: &dyn Fn(Builder, &[Value]) -> Value) -> Value {
    let Some(width) = operands[0].ty().lanes() else { return scalar(b, operands) };
    let step = |b: Builder, lane: Value, done: &[Value]| {
        let arguments: Vec<_> = operands.iter().map(|&operand| b.lane(operand, lane)).collect();
        vec![b.with_lane(done[0], lane, scalar(b, &arguments))]
    };
    For::count(b, b.index(width as i64), &[operands[0]], step).result(0)
}

/// By squaring. A negative power is the quotient rounded to zero.
fn integer_power(b: Builder, operands: &[Value]) -> Value {
    let [base, power] = [0, 1].map(|position| b.resize(operands[position], Element::I64));
    let [zero, one] = [0, 1].map(|number| b.int(base.ty(), number));
    let test = |b: Builder, state: &[Value]| [&[b.cmpi(Predicate::Ne, state[2], zero)], state].concat();
    let step = |b: Builder, state: &[Value]| {
        let is_odd = b.cmpi(Predicate::Ne, b.andi(state[2], one), zero);
        vec![
            b.select(is_odd, b.muli(state[0], state[1]), state[0]),
            b.muli(state[1], state[1]),
            b.divui(state[2], b.addi(one, one)),
        ]
    };
    let product = While::build(b, &[one, base, power], test, step).result(0);
    let is_unit = b.ori(b.cmpi(Predicate::Eq, base, one), b.cmpi(Predicate::Eq, base, b.int(base.ty(), -1)));
    let wide = b.select(b.ori(is_unit, b.cmpi(Predicate::Sge, power, zero)), product, zero);
    b.resize(wide, operands[0].ty().element().expect("only our elements are expanded"))
}

/// Writes code on values of one floating-point type.
struct Code<'a> {
    b: Builder,
    ty: Type,
    target: &'a Target,
    libraries: &'a RefCell<Libraries>,
}

impl Code<'_> {
    fn format(&self) -> Float {
        self.ty.float().expect("a float")
    }

    fn integer(&self) -> Type {
        self.ty.with_element(self.format().integer())
    }

    /// The `math` op, unless LLVM has an instruction for it.
    fn function(&self, opcode: Opcode, operands: &[Value]) -> Option<Value> {
        let &(_, c_name, function) = INLINED.iter().find(|known| known.0 == opcode)?;
        let precision = match self.format() {
            Float::F32 => Precision::Single,
            Float::F64 => Precision::Double,
        };
        Some(match self.ty.lanes() {
            Some(_) => arr_math::expand(self, function, precision, operands),
            None => self.library(self.b, c_name, operands),
        })
    }

    /// The sign is found apart, because a large exponent loses its parity as a float.
    fn integer_power(&self, base: Value, power: Value) -> Option<Value> {
        let b = self.b;
        let magnitude = self.function(
            Opcode::PowF,
            &[b.unary(Opcode::AbsF, base), b.convert(Opcode::SIToFP, power, self.ty)],
        )?;
        let is_odd = b.cmpi(Predicate::Ne, b.andi(power, b.int(power.ty(), 1)), b.zero(power.ty()));
        Some(b.select(is_odd, b.binary(Opcode::CopySign, magnitude, base), magnitude))
    }

    fn library(&self, b: Builder, name: &str, operands: &[Value]) -> Value {
        let name = match self.format() {
            Float::F32 => format!("{name}f"),
            Float::F64 => name.to_owned(),
        };
        each_lane(b, operands, &|b, arguments| {
            self.libraries.borrow_mut().call(b, &name, arguments, &[self.ty.element_type()])[0]
        })
    }
}

impl Lanes for Code<'_> {
    type Value = Value;

    fn float(&self, value: f64) -> Value {
        self.b.float(self.ty, value)
    }

    fn int(&self, value: i64) -> Value {
        self.b.int(self.integer(), value)
    }

    fn unary(&self, op: Unary, a: Value) -> Value {
        let (opcode, ty) = match op {
            Unary::Neg => (Opcode::NegF, self.ty),
            Unary::Abs => (Opcode::AbsF, self.ty),
            Unary::Sqrt => (Opcode::Sqrt, self.ty),
            Unary::RoundEven => (Opcode::RoundEven, self.ty),
            Unary::ToBits => (Opcode::Bitcast, self.integer()),
            Unary::FromBits => (Opcode::Bitcast, self.ty),
            Unary::IntToFloat => (Opcode::SIToFP, self.ty),
        };
        self.b.convert(opcode, a, ty)
    }

    fn binary(&self, op: Binary, a: Value, b: Value) -> Value {
        let opcode = match op {
            Binary::Less => return self.b.cmpf(FloatPredicate::Olt, a, b),
            Binary::Equal => return self.b.cmpf(FloatPredicate::Oeq, a, b),
            Binary::NotEqual => return self.b.cmpf(FloatPredicate::Une, a, b),
            Binary::IntLess => return self.b.cmpi(Predicate::Slt, a, b),
            Binary::Add => Opcode::AddF,
            Binary::Sub => Opcode::SubF,
            Binary::Mul => Opcode::MulF,
            Binary::Div => Opcode::DivF,
            Binary::CopySign => Opcode::CopySign,
            Binary::IntSub => Opcode::SubI,
            Binary::And => Opcode::AndI,
            Binary::Or => Opcode::OrI,
            Binary::Xor => Opcode::XOrI,
            Binary::Shl => Opcode::ShLI,
            Binary::ShrSigned => Opcode::ShRSI,
            Binary::ShrUnsigned => Opcode::ShRUI,
        };
        self.b.binary(opcode, a, b)
    }

    fn has_fma(&self) -> bool {
        self.target.has_fma()
    }

    fn fma(&self, a: Value, b: Value, c: Value) -> Value {
        self.b.op(Opcode::Fma).operands(&[a, b, c]).value(self.ty)
    }

    fn select(&self, mask: Value, a: Value, b: Value) -> Value {
        self.b.select(mask, a, b)
    }

    fn scale(&self, value: Value, exponent: Value) -> Option<Value> {
        x86::scale(self.b, self.target, value, exponent)
    }

    fn or_library(&self, mask: Value, fast: Value, function: Function, arguments: &[Value]) -> Value {
        let name = INLINED.iter().find(|known| known.2 == function).expect("every function is listed").1;
        let slow = |b: Builder| vec![b.select(mask, self.library(b, name, arguments), fast)];
        let branch = If::build(self.b, self.b.any(mask), slow, |_| vec![fast]);
        branch.set_attr(RARE, arr_ir::Attr::unit(self.b.context()));
        branch.result(0)
    }
}
