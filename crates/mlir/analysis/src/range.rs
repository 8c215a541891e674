//! Numeric bounds on integers.

use arr_dialect::{Dim, Extent, Extract, Nest, Running};
use arr_ir::scf::{For, If};
use arr_ir::{Dialect, Element, Opcode, Value};

use crate::combiner::operators;

/// How many definitions one query may visit, which keeps deep or heavily shared expressions cheap.
const BUDGET: u32 = 96;

/// The closed interval that holds a signed integer wherever it is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The least value.
    pub low: i128,
    /// The greatest value.
    pub high: i128,
}

impl Range {
    /// The longest axis that a stored array may have. The run-time library enforces it.
    pub const LONGEST_AXIS: i64 = 1 << 48;

    /// Bounds on the scalar integer `value`.
    pub fn of(value: Value) -> Self {
        Self::search(value, &mut { BUDGET })
    }

    /// Bounds on an extent.
    pub fn of_extent(extent: Extent) -> Self {
        Self::search_extent(extent, &mut { BUDGET })
    }

    /// Every value of an integer type.
    pub fn full(element: Element) -> Self {
        let half = 1i128 << (element.bits() - 1);
        Self { low: -half, high: half - 1 }
    }

    /// One number.
    pub fn exactly(value: i128) -> Self {
        Self { low: value, high: value }
    }

    /// Whether every value of this range is in `other`.
    pub fn within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// Whether `value` may occur.
    pub fn admits(self, value: i128) -> bool {
        Self::exactly(value).within(self)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { low: self.low.saturating_add(other.low), high: self.high.saturating_add(other.high) }
    }

    /// Bounds on a product.
    pub fn times(self, other: Self) -> Self {
        let corners = [self.low, self.high].map(|a| [other.low, other.high].map(|b| a.saturating_mul(b)));
        corners.as_flattened().iter().map(|&corner| Self::exactly(corner)).reduce(Self::hull).unwrap_or(self)
    }

    fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn search_extent(extent: Extent, budget: &mut u32) -> Self {
        match extent {
            Extent::Static(extent) => Self::exactly(extent.into()),
            Extent::Dynamic(value) => Self::search(value, budget),
        }
    }

    fn search(value: Value, budget: &mut u32) -> Self {
        let full = Self::full(value.ty().element().unwrap_or(Element::I64));
        if let Some(constant) = value.as_int() {
            return Self::exactly(constant.into());
        }
        let Some(rest) = budget.checked_sub(1) else { return full };
        *budget = rest;
        // An interval that leaves the type may have wrapped.
        Self::derive(value, budget).filter(|range| range.within(full)).unwrap_or(full)
    }

    fn derive(value: Value, budget: &mut u32) -> Option<Self> {
        let Some(op) = value.def() else { return Self::of_index(value, budget) };
        if let Some(dim) = Dim::of(op) {
            // An array that a nest defines may never be stored, and so may be of any length.
            let stored = crate::uncast(dim.source()).def().is_none_or(|source| {
                source.dialect() != Dialect::Arr
                    || matches!(
                        source.opcode(),
                        Opcode::Kernel | Opcode::Filter | Opcode::SortKeys | Opcode::Routine
                    )
                    || arr_dialect::is_collective(source)
            });
            return Some(Self { low: 0, high: if stored { Self::LONGEST_AXIS } else { i64::MAX }.into() });
        }
        if let Some(source) = Extract::of(op).map(Extract::source) {
            let nest = source
                .def()
                .filter(|it| matches!(it.opcode(), Opcode::Generate | Opcode::Sweep | Opcode::Filter))?;
            let element = nest.body().yielded()[source.position()];
            return (element.ty() == value.ty()).then(|| Self::search(element, budget));
        }
        if let Some(running) = Running::of(op) {
            operators(running.body())?[value.position()].is(Opcode::AddI).then_some(())?;
            let count = Self { low: 0, ..Self::search_extent(Nest::of(op.parent()?)?.extents()[0], budget) };
            let [init, term] =
                [running.inits(), running.terms()].map(|it| Self::search(it[value.position()], budget));
            return Some(init.plus(term.times(count)));
        }
        if let Some(branch) = If::of(op) {
            let mut arm = |taken| Some(Self::search(branch.arm(taken)?.yielded()[value.position()], budget));
            return Some(arm(true)?.hull(arm(false)?));
        }
        let mut operand = |i| Self::search(op.operand(i), budget);
        let natural = |range: Self| (range.low >= 0).then_some(range);
        Some(match op.opcode() {
            Opcode::AddI => operand(0).plus(operand(1)),
            Opcode::SubI => operand(0).plus(operand(1).times(Self::exactly(-1))),
            Opcode::MulI => operand(0).times(operand(1)),
            Opcode::Select => operand(1).hull(operand(2)),
            Opcode::IndexCast | Opcode::ExtSI | Opcode::TruncI => operand(0),
            Opcode::IndexCastUI | Opcode::ExtUI => {
                let bits = op.operand(0).ty().element()?.bits();
                natural(operand(0)).unwrap_or(Self { low: 0, high: (1 << bits) - 1 })
            }
            Opcode::MinSI => {
                let (a, b) = (operand(0), operand(1));
                Self { low: a.low.min(b.low), high: a.high.min(b.high) }
            }
            Opcode::MaxSI => {
                let (a, b) = (operand(0), operand(1));
                Self { low: a.low.max(b.low), high: a.high.max(b.high) }
            }
            Opcode::AndI if op.operand(1).as_int().is_some_and(|mask| mask >= 0) => {
                Self { low: 0, high: operand(1).high }
            }
            Opcode::AndI | Opcode::MinUI => {
                let highs = [operand(0), operand(1)].into_iter().filter_map(natural).map(|range| range.high);
                Self { low: 0, high: highs.min()? }
            }
            Opcode::DivUI | Opcode::DivSI | Opcode::FloorDivSI | Opcode::CeilDivUI => {
                let (dividend, divisor) = (natural(operand(0))?, natural(operand(1))?.low.max(1));
                let excess = if op.is(Opcode::CeilDivUI) { divisor - 1 } else { 0 };
                Self { low: 0, high: (dividend.high + excess) / divisor }
            }
            Opcode::RemUI => Self { low: 0, high: (natural(operand(1))?.high - 1).max(0) },
            Opcode::RemSI => {
                let high = (natural(operand(1))?.high - 1).max(0);
                Self { low: if operand(0).low >= 0 { 0 } else { -high }, high }
            }
            _ => return None,
        })
    }

    /// Bounds on the index of a loop. Those of a loop that never runs do not matter.
    fn of_index(value: Value, budget: &mut u32) -> Option<Self> {
        let binder = value.binder()?;
        if let Some(nest) = Nest::of(binder).filter(|nest| nest.body() == value.block()) {
            let extent = Self::search_extent(nest.extents()[value.position()], budget);
            return Some(Self { low: 0, high: (extent.high - 1).max(0) });
        }
        let [lower, upper, _] =
            For::of(binder).filter(|op| op.induction() == value && !op.is_unsigned())?.bounds();
        let low = Self::search(lower, budget).low;
        Some(Self { low, high: (Self::search(upper, budget).high - 1).max(low) })
    }
}
