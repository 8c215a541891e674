//! Random scalar code, which is often affine or polyhedral, and sometimes wraps.

use arr_ir::{Builder, Element, Opcode, Predicate, Value};
use fastrand::Rng;

pub const INTEGERS: [Element; 5] = [Element::I8, Element::I32, Element::I64, Element::Index, Element::Index];

const PREDICATES: [Predicate; 10] = {
    use Predicate::{Eq, Ne, Sge, Sgt, Sle, Slt, Uge, Ugt, Ule, Ult};
    [Eq, Ne, Slt, Sle, Sgt, Sge, Ult, Ule, Ugt, Uge]
};

/// A small number, or now and then one at which sums and products wrap.
pub fn number(rng: &mut Rng, element: Element) -> i64 {
    let most = i64::MAX >> (64 - element.bits());
    element.wrap(match rng.u8(..16) {
        0 => most - rng.i64(0..3),
        1 => most / 2 + rng.i64(0..3),
        2 => !most,
        _ => rng.i64(-3..=4),
    })
}

/// Expressions of some scalars.
pub struct Body<'a> {
    pub b: Builder,
    pub rng: &'a mut Rng,
    pub leaves: Vec<Value>,
}

impl Body<'_> {
    pub fn expression(&mut self, element: Element, depth: u32) -> Value {
        match element {
            _ if depth == 0 => self.leaf(element),
            Element::I1 => self.boolean(depth - 1),
            Element::F32 => {
                let name = self.rng.choice([Opcode::AddF, Opcode::MulF, Opcode::MaximumF]).unwrap();
                self.choice_or(name, element, depth - 1)
            }
            _ => self.integer(element, depth - 1),
        }
    }

    fn integer(&mut self, element: Element, depth: u32) -> Value {
        let b = self.b;
        match self.rng.u8(..12) {
            0..=2 => self.choice_or(Opcode::AddI, element, depth),
            3..=5 => self.choice_or(Opcode::SubI, element, depth),
            6 | 7 => b.muli(self.expression(element, depth), self.constant(element)),
            8 => b.binary(Opcode::ShLI, self.expression(element, depth), b.int(b.ty(element), 2)),
            9 => {
                let name =
                    self.rng.choice([Opcode::MulI, Opcode::MulI, Opcode::MinSI, Opcode::XOrI]).unwrap();
                self.choice_or(name, element, depth)
            }
            _ => self.expression(element, depth),
        }
    }

    fn boolean(&mut self, depth: u32) -> Value {
        match self.rng.u8(..8) {
            0 | 1 => self.choice_or(Opcode::AndI, Element::I1, depth),
            2 => self.choice_or(Opcode::OrI, Element::I1, depth),
            3 => self.b.noti(self.expression(Element::I1, depth)),
            4 => self.choice_or(Opcode::XOrI, Element::I1, depth),
            _ => self.comparison(depth),
        }
    }

    fn comparison(&mut self, depth: u32) -> Value {
        let element = self.rng.choice(INTEGERS).unwrap();
        let sides = [depth, 0].map(|depth| self.expression(element, depth));
        self.b.cmpi(self.rng.choice(PREDICATES).unwrap(), sides[0], sides[1])
    }

    /// An op of two expressions, or sometimes a choice between them.
    fn choice_or(&mut self, opcode: Opcode, element: Element, depth: u32) -> Value {
        let [lhs, rhs] = [(); 2].map(|()| self.expression(element, depth));
        match self.rng.u8(..8) {
            0 => self.b.select(self.expression(Element::I1, depth), lhs, rhs),
            _ => self.b.binary(opcode, lhs, rhs),
        }
    }

    pub fn constant(&mut self, element: Element) -> Value {
        match element {
            Element::F32 => self.b.float(self.b.ty(element), self.rng.i8(-2..3).into()),
            Element::I1 => self.b.bool(self.rng.bool()),
            _ => self.b.int(self.b.ty(element), number(self.rng, element)),
        }
    }

    fn leaf(&mut self, element: Element) -> Value {
        let (b, leaf) = (self.b, self.leaves[self.rng.usize(..self.leaves.len())]);
        match (leaf.ty().element().unwrap(), element) {
            _ if self.rng.u8(..6) == 0 => self.constant(element),
            (from, to) if from == to => leaf,
            (Element::F32, _) => self.constant(element),
            (Element::I1, _) => b.select(leaf, self.constant(element), self.constant(element)),
            (_, Element::I1) => self.comparison(0),
            (_, Element::F32) => b.convert(Opcode::SIToFP, b.resize(leaf, Element::I32), b.ty(element)),
            (Element::I8, Element::I32) if self.rng.bool() => b.convert(Opcode::ExtUI, leaf, b.ty(element)),
            _ => b.resize(leaf, element),
        }
    }
}
