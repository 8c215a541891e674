//! Builders of `arith` ops, on scalars or vectors. They fold what they can.

use crate::{Attr, Builder, Context, DataType, Element, FloatPredicate, Op, Opcode, Type, Value};

/// The predicate of an `arith.cmpi`, in upstream's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are upstream's")]
pub enum Predicate {
    Eq,
    Ne,
    Slt,
    Sle,
    Sgt,
    Sge,
    Ult,
    Ule,
    Ugt,
    Uge,
}

impl Predicate {
    /// The predicate that holds just when this one does not.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Slt => Self::Sge,
            Self::Sle => Self::Sgt,
            Self::Sgt => Self::Sle,
            Self::Sge => Self::Slt,
            Self::Ult => Self::Uge,
            Self::Ule => Self::Ugt,
            Self::Ugt => Self::Ule,
            Self::Uge => Self::Ult,
        }
    }

    /// The predicate with the same outcome on operands that are not negative, and whether this one is unsigned.
    pub fn as_signed(self) -> (Self, bool) {
        match self {
            Self::Ult => (Self::Slt, true),
            Self::Ule => (Self::Sle, true),
            Self::Ugt => (Self::Sgt, true),
            Self::Uge => (Self::Sge, true),
            _ => (self, false),
        }
    }

    /// The predicate of `op`, if it is an `arith.cmpi`.
    pub fn of(op: Op) -> Option<Self> {
        use Predicate::{Eq, Ne, Sge, Sgt, Sle, Slt, Uge, Ugt, Ule, Ult};
        let code = op.is(Opcode::CmpI).then(|| op.int("predicate"))?;
        [Eq, Ne, Slt, Sle, Sgt, Sge, Ult, Ule, Ugt, Uge].get(code as usize).copied()
    }
}

impl Attr {
    /// `#arith.overflow<none>`, with which an op on integers wraps.
    pub fn no_overflow_flags(context: Context) -> Self {
        Self::literal(context, "#arith.overflow<none>")
    }
}

macro_rules! binary_builders {
    ($($method:ident $opcode:ident,)*) => {$(
        #[doc = concat!("`arith.", stringify!($method), "`.")]
        pub fn $method(self, lhs: Value, rhs: Value) -> Value {
            self.binary(Opcode::$opcode, lhs, rhs)
        }
    )*};
}

impl Builder {
    /// A constant; a scalar `value` fills a shaped `ty`.
    pub fn constant(self, ty: Type, value: Attr) -> Value {
        let scalar = value.as_int().is_some() || value.as_float().is_some();
        let value = if ty.is_shaped() && scalar { Attr::elements(ty, &[value]) } else { value };
        self.op(Opcode::Constant).attr("value", value).value(ty)
    }

    /// An integer constant.
    pub fn int(self, ty: Type, value: i64) -> Value {
        self.constant(ty, Attr::int(ty.element_type(), value))
    }

    /// A float constant.
    pub fn float(self, ty: Type, value: f64) -> Value {
        self.constant(ty, Attr::float(ty.element_type(), value))
    }

    /// Zero, of any numeric type.
    pub fn zero(self, ty: Type) -> Value {
        if let Some(complex) = ty.data_type().filter(|it| it.is_complex()) {
            return self.complex([self.zero(self.ty(complex.element())); 2]);
        }
        if ty.is_real() { self.float(ty, 0.0) } else { self.int(ty, 0) }
    }

    /// The complex number of a real and an imaginary part.
    pub fn complex(self, parts: [Value; 2]) -> Value {
        let is_single = parts[0].ty().element() == Some(Element::F32);
        let ty = Type::of_data(
            self.context(),
            if is_single { DataType::ComplexF32 } else { DataType::ComplexF64 },
        );
        self.op(Opcode::ComplexCreate).operands(&parts).value(ty)
    }

    /// The real and the imaginary part of a complex scalar.
    pub fn parts(self, complex: Value) -> [Value; 2] {
        let ty = self.ty(complex.ty().data_type().expect("a complex number").element());
        [Opcode::ComplexRe, Opcode::ComplexIm].map(|part| self.convert(part, complex, ty))
    }

    /// An `index` constant.
    pub fn index(self, value: i64) -> Value {
        self.int(self.ty(Element::Index), value)
    }

    /// An `i1` constant.
    pub fn bool(self, value: bool) -> Value {
        self.int(self.ty(Element::I1), value.into())
    }

    /// An op with one operand and a result of the same type.
    pub fn unary(self, opcode: Opcode, operand: Value) -> Value {
        self.convert(opcode, operand, operand.ty())
    }

    /// An op with one operand and a result of type `ty`.
    pub fn convert(self, opcode: Opcode, operand: Value, ty: Type) -> Value {
        self.op(opcode).operands(&[operand]).folded(ty)
    }

    /// An op whose two operands and result have one type.
    pub fn binary(self, opcode: Opcode, lhs: Value, rhs: Value) -> Value {
        self.op(opcode).operands(&[lhs, rhs]).folded(lhs.ty())
    }

    binary_builders! {
        addi AddI,
        subi SubI,
        muli MulI,
        divui DivUI,
        remui RemUI,
        ceildivui CeilDivUI,
        minsi MinSI,
        maxsi MaxSI,
        andi AndI,
        ori OrI,
        xori XOrI,
    }

    /// The complement of every bit.
    pub fn noti(self, value: Value) -> Value {
        self.xori(value, self.int(value.ty(), -1))
    }

    /// `arith.cmpi`.
    pub fn cmpi(self, predicate: Predicate, lhs: Value, rhs: Value) -> Value {
        self.compare(Opcode::CmpI, predicate as usize, lhs, rhs)
    }

    /// `arith.cmpf`.
    pub fn cmpf(self, predicate: FloatPredicate, lhs: Value, rhs: Value) -> Value {
        self.compare(Opcode::CmpF, predicate as usize, lhs, rhs)
    }

    fn compare(self, opcode: Opcode, predicate: usize, lhs: Value, rhs: Value) -> Value {
        let spec = self.op(opcode).operands(&[lhs, rhs]).int("predicate", predicate as i64);
        spec.folded(lhs.ty().with_element(Element::I1))
    }

    /// `arith.select`.
    pub fn select(self, condition: Value, then: Value, otherwise: Value) -> Value {
        self.op(Opcode::Select).operands(&[condition, then, otherwise]).folded(then.ty())
    }

    /// [`Self::select`]; or a conjunction or a disjunction where it is one, as analyses and masks take those apart.
    pub fn choice(self, condition: Value, then: Value, otherwise: Value) -> Value {
        match (then.as_bool(), otherwise.as_bool()) {
            _ if then.ty() != condition.ty() => self.select(condition, then, otherwise),
            (_, Some(false)) => self.andi(condition, then),
            (Some(true), _) => self.ori(condition, otherwise),
            _ => self.select(condition, then, otherwise),
        }
    }

    /// A signed integer or an index as `element`, sign-extended or truncated.
    pub fn resize(self, value: Value, element: Element) -> Value {
        let from = value.ty().element().expect("an integer");
        let opcode = match (from, element) {
            _ if from == element => return value,
            (Element::Index, _) | (_, Element::Index) => Opcode::IndexCast,
            _ if from.bits() < element.bits() => Opcode::ExtSI,
            _ => Opcode::TruncI,
        };
        self.convert(opcode, value, value.ty().with_element(element))
    }
}
