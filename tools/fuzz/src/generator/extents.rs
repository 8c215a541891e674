//! Choosing extents within the budget, deriving one from another, and naming them in the program.

use arr_array::Element;

use super::style::{LARGE_SIZES, SMALL_SIZES};
use super::types::{Extent, Sizes, Type, Value};
use super::{Dialects, Generator};

/// `trips` times the points of `space`. An empty axis counts as one, since the others are still walked.
pub fn points(trips: Sizes, space: &[Extent]) -> Sizes {
    let times = |round: usize| {
        space.iter().fold(trips[round], |product, extent| product.saturating_mul(extent.sizes[round].max(1)))
    };
    std::array::from_fn(times)
}

impl Generator<'_> {
    /// Whether a nest over `space` may stand in the current block.
    pub fn affords(&self, space: &[Extent]) -> bool {
        points(self.block().trips, space).iter().all(|&count| count <= self.style.budget)
    }

    /// An extent that can join `space`.
    pub fn extent(&mut self, space: &[Extent]) -> Extent {
        for _ in 0..4 {
            let extent = match self.below(10) {
                0..5 if !self.style.unknowns.is_empty() => self.choose(&self.style.unknowns.clone()),
                5 if self.style.dialects == Dialects::Arr && self.chance(10) => Extent::fixed(0),
                0..2 | 5..7 => Extent::fixed(self.choose(&LARGE_SIZES)),
                _ => Extent::fixed(self.choose(&SMALL_SIZES)),
            };
            if self.affords(&[space, &[extent]].concat()) {
                return extent;
            }
        }
        Extent::fixed(if self.affords(&[space, &[Extent::fixed(2)]].concat()) { 2 } else { 1 })
    }

    /// `rank` extents that can join `space`.
    pub fn extents(&mut self, space: &[Extent], rank: usize) -> Vec<Extent> {
        let mut all = space.to_vec();
        for _ in 0..rank {
            all.push(self.extent(&all));
        }
        all.split_off(space.len())
    }

    pub fn array_type(&mut self, element: Element) -> Type {
        let rank = self.choose(&[0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 5]);
        Type::array(element, &self.extents(&[], rank))
    }

    /// `lhs op rhs`. Upstream's verifiers refuse slices of a static 0, so that is hidden.
    pub fn derive(&mut self, op: &'static str, lhs: Extent, rhs: Extent) -> Extent {
        let sizes: Sizes = std::array::from_fn(|round| match (op, lhs.sizes[round], rhs.sizes[round]) {
            ("addi", a, b) => a + b,
            ("subi", a, b) => a - b,
            ("muli", a, b) => a * b,
            ("divui", a, b) => a / b,
            (_, a, b) => a.min(b),
        });
        let extent = Extent { sizes, dynamic: lhs.dynamic || rhs.dynamic || sizes.contains(&0) };
        self.recipes.entry(extent).or_insert(Some((op, lhs, rhs)));
        extent
    }

    pub fn plus(&mut self, extent: Extent, more: i64) -> Extent {
        if more == 0 { extent } else { self.derive("addi", extent, Extent::fixed(more)) }
    }

    /// `extent`, or one more if it may be empty.
    pub fn occupied(&mut self, extent: Extent) -> Extent {
        self.plus(extent, extent.may_be_empty().into())
    }

    pub fn times(&mut self, extent: Extent, factor: i64) -> Extent {
        if factor == 1 { extent } else { self.derive("muli", extent, Extent::fixed(factor)) }
    }

    /// `extent`, or one a little larger.
    pub fn widened(&mut self, extent: Extent) -> Extent {
        let more = self.choose(&[0, 0, 0, 1, 2, 5]);
        self.plus(extent, more)
    }

    /// Two extents that add up to `whole`.
    pub fn split(&mut self, whole: Extent) -> [Extent; 2] {
        let (op, operand) =
            self.choose(&[("minsi", 1), ("minsi", 1), ("minsi", 2), ("minsi", 19), ("divui", 2)]);
        let part = self.derive(op, whole, Extent::fixed(operand));
        let rest = self.derive("subi", whole, part);
        if self.chance(50) { [part, rest] } else { [rest, part] }
    }

    /// `extent` as an `index`: asked of an array that has it, or computed.
    pub fn size(&mut self, extent: Extent) -> Value {
        if let Some(size) = extent.as_static() {
            return self.index(size);
        }
        let array = self.pick(|value| value.ty.extents().contains(&extent));
        match array.filter(|_| self.chance(50)) {
            Some(array) => self.measure(&array, extent),
            None => self.at_level(0, |g| g.shared_size(extent)),
        }
    }

    /// `extent` where an op takes a number or a value.
    pub fn spell(&mut self, extent: Extent) -> String {
        extent.as_static().map_or_else(|| self.size(extent).name, |size| size.to_string())
    }

    pub fn spell_all(&mut self, extents: &[Extent]) -> Vec<String> {
        extents.iter().map(|&extent| self.spell(extent)).collect()
    }

    /// A value for each `?` of `extents`.
    pub fn dynamic_sizes(&mut self, extents: &[Extent]) -> Vec<Value> {
        extents.iter().filter(|extent| extent.dynamic).map(|&extent| self.size(extent)).collect()
    }

    fn shared_size(&mut self, extent: Extent) -> Value {
        if let Some(value) = self.sizes.get(&extent) {
            return value.clone();
        }
        let value = if extent.sizes.iter().all(|&size| size == extent.sizes[0]) {
            self.index(extent.sizes[0])
        } else if let Some(&Some((op, lhs, rhs))) = self.recipes.get(&extent) {
            let (lhs, rhs) = (self.shared_size(lhs), self.shared_size(rhs));
            self.arith(op, &lhs, &rhs)
        } else {
            let array = self.pick(|value| value.ty.extents().contains(&extent));
            let array =
                array.unwrap_or_else(|| self.argument(&Type::array(self.style.elements[0], &[extent])));
            self.measure(&array, extent)
        };
        self.sizes.insert(extent, value.clone());
        value
    }

    fn measure(&mut self, array: &Value, extent: Extent) -> Value {
        let axis = array.ty.extents().iter().position(|&own| own == extent).unwrap_or_default();
        let text = match self.style.dialects {
            Dialects::Upstream => format!("tensor.dim {array}, {} : {}", self.index(axis as i64), array.ty),
            _ => format!("arr.dim {array}, {axis} : {}", array.ty),
        };
        self.op(&Element::Index.into(), text)
    }
}
