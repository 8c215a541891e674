//! Builders of `arith` ops, on scalars or vectors. They fold what they can.

use crate::{Attr, Builder, Element, Op, Type, Value};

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
        let code = op.is("arith.cmpi").then(|| op.int("predicate"))?;
        [Eq, Ne, Slt, Sle, Sgt, Sge, Ult, Ule, Ugt, Uge].get(code as usize).copied()
    }
}

macro_rules! binary_builders {
    ($($method:ident $name:literal,)*) => {$(
        #[doc = concat!("`", $name, "`.")]
        pub fn $method(self, lhs: Value, rhs: Value) -> Value {
            self.binary($name, lhs, rhs)
        }
    )*};
}

impl Builder {
    /// A constant; a scalar `value` fills a shaped `ty`.
    pub fn constant(self, ty: Type, value: Attr) -> Value {
        let scalar = value.as_int().is_some() || value.as_float().is_some();
        let value = if ty.is_shaped() && scalar { Attr::elements(ty, &[value]) } else { value };
        self.op("arith.constant").attr("value", value).value(ty)
    }

    /// An integer constant.
    pub fn int(self, ty: Type, value: i64) -> Value {
        self.constant(ty, Attr::int(ty.element_type(), value))
    }

    /// A float constant.
    pub fn float(self, ty: Type, value: f64) -> Value {
        self.constant(ty, Attr::float(ty.element_type(), value))
    }

    /// Zero, of an integer or a float type.
    pub fn zero(self, ty: Type) -> Value {
        if ty.is_float() { self.float(ty, 0.0) } else { self.int(ty, 0) }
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
    pub fn unary(self, name: &str, operand: Value) -> Value {
        self.convert(name, operand, operand.ty())
    }

    /// An op with one operand and a result of type `ty`.
    pub fn convert(self, name: &str, operand: Value, ty: Type) -> Value {
        self.op(name).operands(&[operand]).folded(ty)
    }

    /// An op whose two operands and result have one type.
    pub fn binary(self, name: &str, lhs: Value, rhs: Value) -> Value {
        self.op(name).operands(&[lhs, rhs]).folded(lhs.ty())
    }

    binary_builders! {
        addi "arith.addi",
        subi "arith.subi",
        muli "arith.muli",
        divui "arith.divui",
        remui "arith.remui",
        ceildivui "arith.ceildivui",
        minsi "arith.minsi",
        maxsi "arith.maxsi",
        andi "arith.andi",
        ori "arith.ori",
        xori "arith.xori",
    }

    /// The complement of every bit.
    pub fn noti(self, value: Value) -> Value {
        self.xori(value, self.int(value.ty(), -1))
    }

    /// `arith.cmpi`.
    pub fn cmpi(self, predicate: Predicate, lhs: Value, rhs: Value) -> Value {
        self.compare("arith.cmpi", predicate as usize, lhs, rhs)
    }

    /// `arith.cmpf`, with the predicate as upstream spells it, such as `olt`.
    pub fn cmpf(self, predicate: &str, lhs: Value, rhs: Value) -> Value {
        let code =
            FLOAT_PREDICATES.iter().position(|&name| name == predicate).expect("a predicate of arith.cmpf");
        self.compare("arith.cmpf", code, lhs, rhs)
    }

    fn compare(self, name: &str, predicate: usize, lhs: Value, rhs: Value) -> Value {
        let spec = self.op(name).operands(&[lhs, rhs]).int("predicate", predicate as i64);
        spec.folded(lhs.ty().with_element(Element::I1))
    }

    /// `arith.select`.
    pub fn select(self, condition: Value, then: Value, otherwise: Value) -> Value {
        self.op("arith.select").operands(&[condition, then, otherwise]).folded(then.ty())
    }

    /// A signed integer or an index as `element`, sign-extended or truncated.
    pub fn resize(self, value: Value, element: Element) -> Value {
        let from = value.ty().element().expect("an integer");
        let name = match (from, element) {
            _ if from == element => return value,
            (Element::Index, _) | (_, Element::Index) => "arith.index_cast",
            _ if from.bits() < element.bits() => "arith.extsi",
            _ => "arith.trunci",
        };
        self.convert(name, value, value.ty().with_element(element))
    }
}

/// The predicates of `arith.cmpf`, in upstream's order.
const FLOAT_PREDICATES: [&str; 16] = [
    "false", "oeq", "ogt", "oge", "olt", "ole", "one", "ord", "ueq", "ugt", "uge", "ult", "ule", "une",
    "uno", "true",
];

impl Op {
    /// The predicate as upstream spells it, if this is an `arith.cmpf`.
    pub fn float_predicate(self) -> Option<&'static str> {
        let code = self.is("arith.cmpf").then(|| self.int("predicate"))?;
        FLOAT_PREDICATES.get(code as usize).copied()
    }

    /// Whether the op's own `fastmath` flags include `flag`, such as `reassoc`.
    pub fn has_fastmath(self, flag: &str) -> bool {
        let flags = self.attr("fastmath").map(|flags| flags.to_string()).unwrap_or_default();
        flags.split(['<', ',', '>']).skip(1).any(|set| set.trim() == flag || set == "fast")
    }
}
