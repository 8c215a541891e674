//! Index arithmetic that is done now as far as it is static, and emitted as `arith` ops where it is not.

use arr_dialect::{Affine, Extent};
use arr_ir::{AffineExpr, AffineOperator, Builder, DYNAMIC, Op, Value};

/// A signed `index`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Static(i64),
    Dynamic(Value),
}

impl From<Value> for Number {
    fn from(value: Value) -> Self {
        value.as_int().map_or(Self::Dynamic(value), Self::Static)
    }
}

impl From<Extent> for Number {
    fn from(extent: Extent) -> Self {
        match extent {
            Extent::Static(extent) => Self::Static(extent),
            Extent::Dynamic(value) => value.into(),
        }
    }
}

impl Number {
    pub const ZERO: Self = Self::Static(0);
    pub const ONE: Self = Self::Static(1);

    /// An upstream op's mixed list: the attribute `name`, with the next of `dynamic` for each `?` in it.
    pub fn list(op: Op, name: &str, dynamic: &[Value]) -> Vec<Self> {
        let mut dynamic = dynamic.iter();
        let number = |fixed| match fixed {
            DYNAMIC => Self::from(*dynamic.next().expect("the verifier counts the operands")),
            _ => Self::Static(fixed),
        };
        op.ints(name).into_iter().map(number).collect()
    }

    pub fn value(self, b: Builder) -> Value {
        match self {
            Self::Static(number) => b.index(number),
            Self::Dynamic(value) => value,
        }
    }

    /// A negative number stays a value, to be refused at run time.
    pub fn extent(self, b: Builder) -> Extent {
        match self {
            Self::Static(number @ 0..) => Extent::Static(number),
            _ => Extent::Dynamic(self.value(b)),
        }
    }

    pub fn plus(self, b: Builder, other: Self) -> Self {
        match (self, other) {
            (Self::Static(x), Self::Static(y)) => Self::Static(x.wrapping_add(y)),
            (Self::ZERO, sum) | (sum, Self::ZERO) => sum,
            _ => b.addi(self.value(b), other.value(b)).into(),
        }
    }

    pub fn times(self, b: Builder, other: Self) -> Self {
        match (self, other) {
            (Self::Static(x), Self::Static(y)) => Self::Static(x.wrapping_mul(y)),
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::ONE, product) | (product, Self::ONE) => product,
            _ => b.muli(self.value(b), other.value(b)).into(),
        }
    }
}

/// `offset + steps[0] * i + steps[1] * j + ...` over the indices of a space.
#[derive(Clone)]
pub struct Linear {
    pub offset: Number,
    pub steps: Vec<Number>,
}

impl Linear {
    pub fn constant(offset: Number, rank: usize) -> Self {
        Self { offset, steps: vec![Number::ZERO; rank] }
    }

    /// The index along `axis`.
    pub fn axis(axis: usize, rank: usize) -> Self {
        let mut linear = Self::constant(Number::ZERO, rank);
        linear.steps[axis] = Number::ONE;
        linear
    }

    /// `expr`, unless it divides.
    pub fn of(b: Builder, expr: &AffineExpr, rank: usize) -> Option<Self> {
        match expr {
            AffineExpr::Input(axis) => Some(Self::axis(*axis, rank)),
            AffineExpr::Constant(number) => Some(Self::constant(Number::Static(*number), rank)),
            AffineExpr::Binary(operator, operands) => {
                let (lhs, rhs) = (Self::of(b, &operands[0], rank)?, Self::of(b, &operands[1], rank)?);
                match operator {
                    AffineOperator::Add => Some(lhs.plus(b, &rhs)),
                    AffineOperator::Mul => lhs.times(b, &rhs),
                    _ => None,
                }
            }
        }
    }

    pub fn is_constant(&self) -> bool {
        self.steps.iter().all(|&step| step == Number::ZERO)
    }

    /// The axis whose index this is, if it is no more than that.
    pub fn as_axis(&self) -> Option<usize> {
        let mut terms = self.steps.iter().enumerate().filter(|&(_, &step)| step != Number::ZERO);
        match (self.offset, terms.next(), terms.next()) {
            (Number::ZERO, Some((axis, &Number::ONE)), None) => Some(axis),
            _ => None,
        }
    }

    pub fn plus(&self, b: Builder, other: &Self) -> Self {
        let steps = self.steps.iter().zip(&other.steps).map(|(x, &y)| x.plus(b, y)).collect();
        Self { offset: self.offset.plus(b, other.offset), steps }
    }

    pub fn scaled(&self, b: Builder, factor: Number) -> Self {
        let steps = self.steps.iter().map(|step| step.times(b, factor)).collect();
        Self { offset: self.offset.times(b, factor), steps }
    }

    /// The product, if one factor is constant.
    pub fn times(&self, b: Builder, other: &Self) -> Option<Self> {
        match other.is_constant() {
            true => Some(self.scaled(b, other.offset)),
            false => self.is_constant().then(|| other.scaled(b, self.offset)),
        }
    }

    /// The same form over another space, which has these of its axes.
    pub fn along(&self, axes: &[usize]) -> Self {
        Self { offset: self.offset, steps: axes.iter().map(|&axis| self.steps[axis]).collect() }
    }

    /// Whether this is known to be an index of an axis of `extent`, whatever the axes that it ignores hold.
    pub fn is_within(&self, space: &[Extent], extent: Extent) -> bool {
        if self.as_axis().is_some_and(|axis| space[axis] == extent) {
            return true;
        }
        self.static_range(space)
            .zip(extent.as_static())
            .is_some_and(|((low, high), end)| 0 <= low && high < end)
    }

    /// The least and the greatest value.
    fn static_range(&self, space: &[Extent]) -> Option<(i64, i64)> {
        let Number::Static(offset) = self.offset else { return None };
        self.steps.iter().zip(space).try_fold((offset, offset), |(low, high), (&step, extent)| {
            let span = match step {
                Number::ZERO => 0,
                Number::Static(step) => step.checked_mul((extent.as_static()? - 1).max(0))?,
                Number::Dynamic(_) => return None,
            };
            Some((low.checked_add(span.min(0))?, high.checked_add(span.max(0))?))
        })
    }

    /// The value at one point.
    pub fn at(&self, b: Builder, indices: &[Value]) -> Value {
        let terms = self.steps.iter().zip(indices).map(|(step, &index)| step.times(b, index.into()));
        terms.fold(self.offset, |sum, term| term.plus(b, sum)).value(b)
    }

    /// The values at all points.
    pub fn array(&self, b: Builder, space: &[Extent]) -> Value {
        let offset = self.offset.value(b);
        let steps: Vec<_> = self.steps.iter().map(|step| step.value(b)).collect();
        Affine::build(b, offset, &steps, space)
    }
}
