//! Integer values and dynamic extents as symbolic sizes, and back.

use std::collections::HashMap;

use arr_algebra::{Extent, Size, Symbol};
use arr_analysis::{Linear, Range};
use arr_dialect::{Check, Dim};
use arr_ir::{Builder, Element, Opcode, Predicate, Scope, ScopedMap, Value};

/// What a symbol stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown {
    Axis(Value, usize),
    Integer(Value),
}

/// The symbols of one function, and the equalities that hold where the walk stands.
#[derive(Default)]
pub struct Sizes {
    unknowns: Vec<Unknown>,
    numbers: HashMap<Unknown, usize>,
    /// For some symbols, an equal size in older ones.
    equalities: ScopedMap<Symbol, Size>,
}

impl Sizes {
    pub fn enter(&self) -> Scope {
        self.equalities.enter()
    }

    /// Forgets what was learned in the block.
    pub fn leave(&mut self, scope: Scope) {
        self.equalities.leave(scope);
    }

    /// Notes the equality that `check` demands, if it demands one.
    pub fn learn_from(&mut self, check: Check) {
        if let Some(comparison) =
            check.condition().def().filter(|&op| Predicate::of(op) == Some(Predicate::Eq))
            && comparison.operand(0).ty().element() == Some(Element::Index)
        {
            let [lhs, rhs] = [0, 1].map(|side| self.of_integer(comparison.operand(side)).into());
            self.learn_equal(&lhs, &rhs);
        }
    }

    /// Notes that two extents are equal, if that can be solved for the newest symbol in them.
    pub fn learn_equal(&mut self, this: &Extent, that: &Extent) {
        let Some((this, that)) = this.as_size().zip(that.as_size()) else { return };
        let zero = self.resolve_size(&(this.clone() - that.clone()));
        if let Some(&(newest, sign @ (1 | -1))) = zero.terms().last() {
            self.equalities.learn(newest, Size::from(newest) - zero * sign);
        }
    }

    /// A scalar integer, read as signed.
    pub fn of_integer(&mut self, value: Value) -> Size {
        let form =
            Some(Linear::exact(value)).filter(Linear::is_moderate).unwrap_or_else(|| Linear::atom(value));
        form.terms().iter().fold(form.constant.into(), |sum: Size, &(atom, factor)| {
            let atom = match Dim::defining(atom) {
                Some(dim) => self.of_axis(dim.source(), dim.axis()),
                None => self.symbol(Unknown::Integer(atom), Range::of(atom).low >= 0),
            };
            sum + atom * factor
        })
    }

    /// One extent of `array`.
    pub fn of_axis(&mut self, mut array: Value, axis: usize) -> Size {
        loop {
            match (array.ty().shape()[axis], array.def()) {
                (Some(extent), _) => return extent.into(),
                (None, Some(op)) if matches!(op.opcode(), Opcode::Cast | Opcode::Upgrade) => {
                    array = op.operand(0)
                }
                (None, _) => return self.symbol(Unknown::Axis(array, axis), true),
            }
        }
    }

    /// `extent`, spelt as the equalities now have it.
    pub fn resolve(&self, extent: &Extent) -> Extent {
        let sizes = extent.sizes().iter().map(|size| Extent::from(self.resolve_size(size)));
        sizes.fold(Extent::UNBOUNDED.into(), |smallest: Extent, size| smallest.smaller(&size))
    }

    /// The value that a symbol needs.
    pub fn source(&self, symbol: Symbol) -> Value {
        let (Unknown::Axis(value, _) | Unknown::Integer(value)) = self.unknowns[symbol.number];
        value
    }

    /// `size` as an `index`.
    pub fn build(&self, b: Builder, size: &Size) -> Value {
        let term = |&(symbol, factor): &(Symbol, i64)| {
            let value = match self.unknowns[symbol.number] {
                Unknown::Axis(array, axis) => Dim::build(b, array, axis).value(b),
                Unknown::Integer(value) => b.resize(value, Element::Index),
            };
            b.muli(value, b.index(factor))
        };
        size.terms().iter().map(term).fold(b.index(size.constant()), |sum, term| b.addi(term, sum))
    }

    /// `extent` as an `index`.
    pub fn build_extent(&self, b: Builder, extent: &Extent) -> Value {
        let sizes = extent.sizes().iter().map(|size| self.build(b, size));
        sizes.reduce(|smallest, size| b.minsi(smallest, size)).expect("an extent has a size")
    }

    fn symbol(&mut self, unknown: Unknown, is_natural: bool) -> Size {
        let number = *self.numbers.entry(unknown).or_insert_with(|| {
            self.unknowns.push(unknown);
            self.unknowns.len() - 1
        });
        self.resolve_size(&Symbol { number, is_natural }.into())
    }

    fn resolve_size(&self, size: &Size) -> Size {
        let mut size = size.clone();
        let known = |&(symbol, factor): &(Symbol, i64)| Some((symbol, factor, self.equalities.get(&symbol)?));
        while let Some((symbol, factor, equal)) = size.terms().iter().rev().find_map(known) {
            size = size - Size::from(symbol) * factor + equal.clone() * factor;
        }
        size
    }
}
