//! Expressions over a semiring, in the forms that the rewriting rules look for. Chance alone would seldom make them.

use arr_array::Element;

use super::arithmetic::condition;
use super::leaf::{number, spread};
use super::skeleton::{bits, concatenation, kept, oriented, slice, some_axes, with_axes};
use super::whole::{any_float, enter, leave};
use crate::generator::{Extent, Generator, Type, Value};

/// The sum, its identity and the product, as ops of `arith`.
type Semiring = (&'static str, &'static str, &'static str);

const ON_INTEGERS: [Semiring; 4] =
    [("ori", "0", "andi"), ("xori", "0", "andi"), ("andi", "-1", "ori"), ("maxui", "0", "minui")];

#[derive(Clone, Copy)]
struct Algebra {
    plus: &'static str,
    identity: &'static str,
    times: &'static str,
    /// What floats need before any rule applies.
    flags: &'static str,
    depth: u32,
    /// How many bits a result may take. Floats that keep to it are never rounded.
    room: u32,
}

pub fn expression(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.rank() > 3 {
        return None;
    }
    let (mut element, mut flags, mut room) = (g.element(), "", u32::MAX);
    let (plus, identity, times) = if element.is_float() || g.chance(20) {
        (element, flags) = (any_float(g), " fastmath<reassoc,nnan,nsz,arcp>");
        room = if element == Element::F32 { 24 } else { 53 };
        let least = if element == Element::F32 { "0xFF800000" } else { "0xFFF0000000000000" };
        g.choose(&[("addf", "0.0", "mulf"), ("addf", "-0.0", "mulf"), ("maximumf", least, "addf")])
    } else if g.chance(75) {
        ("addi", "0", "muli")
    } else {
        g.choose(&ON_INTEGERS)
    };
    let depth = g.choose(&[2, 2, 3]).min(g.fuel().unsigned_abs());
    let algebra = Algebra { plus, identity, times, flags, depth, room };
    let ty_within = ty.with_element(element);
    let value = if g.chance(60) { algebra.reduction(g, &ty_within) } else { algebra.any(g, &ty_within) };
    Some(leave(g, &value, ty.element))
}

impl Algebra {
    /// For an operand that has only `room` bits.
    fn within(self, room: u32) -> Self {
        Self { depth: self.depth.saturating_sub(1), room, ..self }
    }

    fn less(self, bits: u32) -> Self {
        self.within(self.room.saturating_sub(bits))
    }

    fn is_ring(self) -> bool {
        self.plus.starts_with("add")
    }

    fn apply(self, g: &mut Generator, op: &str, lhs: &Value, rhs: &Value) -> Value {
        g.op(&lhs.ty, format!("arith.{op} {lhs}, {rhs}{} : {}", self.flags, lhs.ty))
    }

    fn any(self, g: &mut Generator, ty: &Type) -> Value {
        if self.depth == 0 || self.room < 8 {
            return self.leaf(g, ty);
        }
        let made = match g.below(14) {
            0..3 => Some(self.product(g, ty)),
            3 | 4 => Some(self.sum(g, ty)),
            5..8 => Some(self.reduction(g, ty)),
            8 | 9 => self.scaled(g, ty),
            10 => self.common_factor(g, ty),
            11 => self.part(g, ty),
            12 => self.joined(g, ty),
            _ => self.rejoined(g, ty),
        };
        made.unwrap_or_else(|| self.product(g, ty))
    }

    fn leaf(self, g: &mut Generator, ty: &Type) -> Value {
        if !ty.element.is_float() {
            return g.small_value(ty);
        }
        let any = g.small_value(&ty.with_element(Element::I32));
        enter(g, &any, ty.element, self.room.min(4))
    }

    /// An operand that often lacks an axis, which makes its user separable.
    fn operand(self, g: &mut Generator, ty: &Type) -> Value {
        match some_axes(g, ty).filter(|_| ty.rank() > 1 && g.chance(70)) {
            Some(mask) => {
                let source = self.any(g, &ty.with_extents(&kept(ty.extents(), &mask, true)));
                oriented(g, &source, &mask, ty)
            }
            None => self.any(g, ty),
        }
    }

    fn product(self, g: &mut Generator, ty: &Type) -> Value {
        let [lhs, rhs] = [(); 2].map(|()| self.within(self.room / 2).operand(g, ty));
        self.apply(g, self.times, &lhs, &rhs)
    }

    fn sum(self, g: &mut Generator, ty: &Type) -> Value {
        g.aim_at(&["distribute"]);
        let [lhs, rhs] = [(); 2].map(|()| self.less(1).operand(g, ty));
        self.add_or_subtract(g, &lhs, &rhs)
    }

    fn add_or_subtract(self, g: &mut Generator, lhs: &Value, rhs: &Value) -> Value {
        let op = if self.is_ring() && g.chance(40) { &self.plus.replace("add", "sub") } else { self.plus };
        self.apply(g, op, lhs, rhs)
    }

    /// `ty` with one more axis, the mask that marks it, and the bits that a sum along it adds.
    fn with_summed_axis(self, g: &mut Generator, ty: &Type) -> Option<(Type, Vec<bool>, u32)> {
        let extent = g.extent(ty.extents());
        let growth = (extent.sizes.into_iter().max()? + 1).ilog2() + 1;
        let (shape, mask) = with_axes(g, ty.extents(), &[extent])?;
        (growth + 4 < self.room).then(|| (ty.with_extents(&shape), mask, growth))
    }

    fn reduction(self, g: &mut Generator, ty: &Type) -> Value {
        let Some((whole, mask, growth)) = self.with_summed_axis(g, ty) else { return self.leaf(g, ty) };
        let terms = match g.below(9) {
            0 if self.depth > 0 => {
                g.aim_at(&["reduce-merge", "reduce-interchange"]);
                self.less(growth).reduction(g, &whole)
            }
            1..4 => {
                g.aim_at(&["sum-of-products", "sum-of-unshared-products", "rebracket"]);
                Self { depth: self.depth, ..self.less(growth) }.product(g, &whole)
            }
            4..7 => {
                // A factor that only a rule can open.
                let half = self.within((self.room - growth) / 2);
                let opaque = if g.chance(70) { half.scaled(g, &whole) } else { None };
                let (opaque, other) =
                    (opaque.unwrap_or_else(|| half.sum(g, &whole)), half.operand(g, &whole));
                self.apply(g, self.times, &opaque, &other)
            }
            _ => Self { depth: self.depth.min(2), ..self.less(growth) }.any(g, &whole),
        };
        let start = g.chance(20).then(|| {
            g.aim_at(&["reduce-start"]);
            self.less(growth).leaf(g, ty)
        });
        self.reduce(g, &terms, &mask, start, ty)
    }

    fn reduce(
        self,
        g: &mut Generator,
        terms: &Value,
        mask: &[bool],
        start: Option<Value>,
        ty: &Type,
    ) -> Value {
        let start = start.unwrap_or_else(|| g.literal(ty.element, self.identity));
        let kind = g.choose(&["commutative", "commutative", "commutative", "associative", "ordered"]);
        let [total, term] = [(); 2].map(|()| g.fresh(&ty.element.into()));
        let body = g.body(terms.ty.extents(), &[], |g| {
            format!("arr.yield {}", self.apply(g, self.plus, &total, &term).typed())
        });
        let operands = format!("({term} = {}) from ({total} = {})", terms.typed(), start.typed());
        g.op(ty, format!("arr.reduce {kind} {} {operands} -> {ty} {body}", bits(mask)))
    }

    /// A product in disguise: a negation, a quotient, a shift or a choice.
    fn scaled(self, g: &mut Generator, ty: &Type) -> Option<Value> {
        let mask = some_axes(g, ty).filter(|_| self.is_ring() && ty.rank() > 1 && self.room > 2)?;
        let lower = ty.with_extents(&kept(ty.extents(), &mask, true));
        let source = if g.chance(50) { self.less(2).product(g, ty) } else { self.less(2).operand(g, ty) };
        let is_first_form = g.chance(50);
        let (rule, value) = match (ty.element.is_float(), is_first_form) {
            (true, true) => {
                ("negation-as-product", g.op(ty, format!("arith.negf {source}{} : {ty}", self.flags)))
            }
            (true, false) => {
                let (flags, two, four) = (condition(g, &lower), number(g, &lower, 2), number(g, &lower, -4));
                let divisor = g.select(&flags, &two, &four);
                let divisor = oriented(g, &divisor, &mask, ty);
                ("quotient-as-product", self.apply(g, "divf", &source, &divisor))
            }
            (false, true) => {
                let amount = g.small_value(&lower);
                let amount = oriented(g, &amount, &mask, ty);
                ("shift-as-product", g.arith("shli", &source, &amount))
            }
            (false, false) => {
                let (flags, zero) = (condition(g, &lower), g.literal(ty.element, "0"));
                let (flags, zero) =
                    (oriented(g, &flags, &mask, &ty.with_element(Element::I1)), spread(g, &zero, ty));
                let arms = if g.chance(50) { [&source, &zero] } else { [&zero, &source] };
                ("choice-as-product", g.select(&flags, arms[0], arms[1]))
            }
        };
        g.aim_at(&[rule]);
        Some(value)
    }

    /// `Σ a · b ± Σ a · c`.
    fn common_factor(self, g: &mut Generator, ty: &Type) -> Option<Value> {
        let (whole, mask, growth) = self.with_summed_axis(g, ty)?;
        g.aim_at(&["common-factor", "sum-of-unshared-products"]);
        let factor = Self { depth: 0, room: (self.room - growth - 1) / 2, ..self };
        let shared = if g.chance(40) { factor.product(g, &whole) } else { factor.operand(g, &whole) };
        let [lhs, rhs] = [(); 2].map(|()| {
            let own = factor.operand(g, &whole);
            let terms = self.apply(g, self.times, &shared, &own);
            self.reduce(g, &terms, &mask, None, ty)
        });
        Some(self.add_or_subtract(g, &lhs, &rhs))
    }

    /// A small part of a larger expression.
    fn part(self, g: &mut Generator, ty: &Type) -> Option<Value> {
        let axis = (ty.rank() > 0).then(|| g.below(ty.rank()))?;
        let (offset, step) = (g.choose(&[0, 1, 3]), g.choose(&[1, 1, 2]));
        let span = g.times(ty.extents()[axis], 2);
        let whole = ty.with_extent(axis, g.plus(span, offset + 1));
        g.affords(whole.extents()).then_some(())?;
        g.aim_at(&["select-map", "select-reduce", "select-concatenate"]);
        let source = Self { depth: self.depth.min(2), ..self }.any(g, &whole);
        Some(slice(g, &source, ty, axis, Extent::fixed(offset), step))
    }

    fn joined(self, g: &mut Generator, ty: &Type) -> Option<Value> {
        g.aim_at(&["reduce-concatenate", "reduce-by-parts"]);
        concatenation(g, ty, |g, part, _, _| self.less(0).any(g, part))
    }

    /// An array cut up and put together again, at times with the parts in other places.
    fn rejoined(self, g: &mut Generator, ty: &Type) -> Option<Value> {
        (ty.rank() > 0).then_some(())?;
        g.aim_at(&["join-slices"]);
        let source = self.less(0).any(g, ty);
        concatenation(g, ty, |g, part, axis, start| {
            let start = if g.chance(85) { start } else { Extent::fixed(0) };
            slice(g, &source, part, axis, start, 1)
        })
    }
}
