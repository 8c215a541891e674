//! Elementary functions: [`arr_math`]'s polynomials for vectors, and the C library for the rest.

use std::cell::RefCell;

use arr_ir::scf::{For, If, While};
use arr_ir::{Builder, Element, Op, Predicate, Type, Value};
use arr_machine::Target;
use arr_math::{Binary, Function, Lanes, Precision, Unary};

use crate::linkage::Linkage;
use crate::x86;

/// The name of each function that has a vector form, in `math` and in C.
const INLINED: [(&str, &str, Function); 12] = [
    ("exp", "exp", Function::Exp),
    ("exp2", "exp2", Function::Exp2),
    ("expm1", "expm1", Function::Expm1),
    ("log", "log", Function::Log),
    ("log2", "log2", Function::Log2),
    ("log10", "log10", Function::Log10),
    ("log1p", "log1p", Function::Log1p),
    ("sin", "sin", Function::Sin),
    ("cos", "cos", Function::Cos),
    ("tanh", "tanh", Function::Tanh),
    ("erf", "erf", Function::Erf),
    ("powf", "pow", Function::Pow),
];
const LIBRARY_ONLY: [&str; 12] =
    ["acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "cosh", "erfc", "sinh", "tan"];

pub fn expand(root: Op, target: &Target, linkage: &mut Linkage) {
    let linkage = RefCell::new(linkage);
    for op in root.descendants().into_iter().filter(|op| op.dialect() == "math") {
        let (b, operands, ty) = (Builder::before(op), op.operands(), op.result(0).ty());
        let code = Code { b, ty, target, linkage: &linkage };
        let results = match &op.name()["math.".len()..] {
            _ if ty.element().is_none() => None,
            "sincos" => ["sin", "cos"].into_iter().map(|name| code.function(name, &operands)).collect(),
            "fpowi" => code.integer_power(operands[0], operands[1]).map(|power| vec![power]),
            "isinf" | "isnormal" => Some(vec![classify(b, op)]),
            "clampf" => {
                let capped = b.binary("arith.minimumf", operands[0], operands[2]);
                Some(vec![b.binary("arith.maximumf", capped, operands[1])])
            }
            "ipowi" => Some(vec![each_lane(b, &operands, &integer_power)]),
            name => code.function(name, &operands).map(|value| vec![value]),
        };
        if let Some(results) = results {
            op.replace_with(&results);
        }
    }
}

/// The two tests of a float's class that upstream does not convert.
fn classify(b: Builder, op: Op) -> Value {
    let (size, ty) = (b.unary("math.absf", op.operand(0)), op.operand(0).ty());
    let infinity = b.float(ty, f64::INFINITY);
    if op.is("math.isinf") {
        return b.cmpf("oeq", size, infinity);
    }
    let least = if ty.element() == Some(Element::F32) { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    b.andi(b.cmpf("oge", size, b.float(ty, least)), b.cmpf("olt", size, infinity))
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
struct Code<'a, 'l> {
    b: Builder,
    ty: Type,
    target: &'a Target,
    linkage: &'a RefCell<&'l mut Linkage>,
}

impl Code<'_, '_> {
    fn is_single(&self) -> bool {
        self.ty.element() == Some(Element::F32)
    }

    fn integer(&self) -> Type {
        self.ty.with_element(if self.is_single() { Element::I32 } else { Element::I64 })
    }

    /// The `math` op called `name`, unless LLVM has an instruction for it.
    fn function(&self, name: &str, operands: &[Value]) -> Option<Value> {
        let Some(&(_, c_name, function)) = INLINED.iter().find(|known| known.0 == name) else {
            return LIBRARY_ONLY.contains(&name).then(|| self.library(self.b, name, operands));
        };
        let precision = if self.is_single() { Precision::Single } else { Precision::Double };
        Some(match self.ty.lanes() {
            Some(_) => arr_math::expand(self, function, precision, operands),
            None => self.library(self.b, c_name, operands),
        })
    }

    /// The sign is settled apart, because a large exponent loses its parity as a float.
    fn integer_power(&self, base: Value, power: Value) -> Option<Value> {
        let b = self.b;
        let magnitude =
            self.function("powf", &[b.unary("math.absf", base), b.convert("arith.sitofp", power, self.ty)])?;
        let is_odd = b.cmpi(Predicate::Ne, b.andi(power, b.int(power.ty(), 1)), b.zero(power.ty()));
        Some(b.select(is_odd, b.binary("math.copysign", magnitude, base), magnitude))
    }

    fn library(&self, b: Builder, name: &str, operands: &[Value]) -> Value {
        let name = format!("{name}{}", if self.is_single() { "f" } else { "" });
        each_lane(b, operands, &|b, arguments| {
            self.linkage.borrow_mut().call(b, &name, arguments, &[self.ty.element_type()])[0]
        })
    }
}

impl Lanes for Code<'_, '_> {
    type Value = Value;

    fn float(&self, value: f64) -> Value {
        self.b.float(self.ty, value)
    }

    fn int(&self, value: i64) -> Value {
        self.b.int(self.integer(), value)
    }

    fn unary(&self, op: Unary, a: Value) -> Value {
        let (name, ty) = match op {
            Unary::Neg => ("arith.negf", self.ty),
            Unary::Abs => ("math.absf", self.ty),
            Unary::RoundEven => ("math.roundeven", self.ty),
            Unary::ToBits => ("arith.bitcast", self.integer()),
            Unary::FromBits => ("arith.bitcast", self.ty),
            Unary::IntToFloat => ("arith.sitofp", self.ty),
        };
        self.b.convert(name, a, ty)
    }

    fn binary(&self, op: Binary, a: Value, b: Value) -> Value {
        let name = match op {
            Binary::Less => return self.b.cmpf("olt", a, b),
            Binary::Equal => return self.b.cmpf("oeq", a, b),
            Binary::NotEqual => return self.b.cmpf("une", a, b),
            Binary::IntLess => return self.b.cmpi(Predicate::Slt, a, b),
            Binary::Add => "arith.addf",
            Binary::Sub => "arith.subf",
            Binary::Mul => "arith.mulf",
            Binary::Div => "arith.divf",
            Binary::CopySign => "math.copysign",
            Binary::IntSub => "arith.subi",
            Binary::And => "arith.andi",
            Binary::Or => "arith.ori",
            Binary::Xor => "arith.xori",
            Binary::Shl => "arith.shli",
            Binary::ShrSigned => "arith.shrsi",
            Binary::ShrUnsigned => "arith.shrui",
        };
        self.b.binary(name, a, b)
    }

    fn fma(&self, a: Value, b: Value, c: Value) -> Value {
        self.b.op("math.fma").operands(&[a, b, c]).value(self.ty)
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
        branch.set_attr(crate::control::RARE, arr_ir::Attr::unit(self.b.context()));
        branch.result(0)
    }
}
