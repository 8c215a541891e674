//! Intervals that hold a subscript which is not linear, as far as one rank's points go. They are worked out at run time,
//! from the least and the greatest element of the arrays that the subscript is read from.
//!
//! That inspection cannot fault, and is a few reductions. So it leaves a solver's loop, and each trip fetches only the ends of
//! a vector that a sparse matrix reaches.

use arr_analysis::{Linear, Range, Wrap};
use arr_dialect::{Extract, Nest};
use arr_ir::scf::For;
use arr_ir::{Element, Opcode, Value};

use crate::footprint::Site;

/// How many values one subscript is followed through.
const BUDGET: u32 = 64;
/// With these limits a sum of values within [`Range::LONGEST_AXIS`] cannot wrap.
const MOST_TERMS: usize = 8;
const LARGEST_FACTOR: u64 = 1 << 10;

/// How to find an interval.
#[derive(Clone)]
pub enum Hull {
    /// A value from outside the site.
    Outer(Value),
    /// The rank's own indices of one axis.
    Index(usize),
    /// The elements that a read may take, with the hull of each subscript that has one.
    Read(Extract, Vec<Option<Self>>),
    /// A constant, and multiples of others.
    Sum(i64, Vec<(Self, i64)>),
    /// The lower ends of two, and their upper ends, each joined by an op.
    Joined([Opcode; 2], Box<[Self; 2]>),
    /// The lower end of one, and the upper end of another.
    Between(Box<[Self; 2]>),
    /// A quotient, which is known only if the dividend is not negative.
    Quotient(Box<Self>, i64),
}

struct Analysis<'a> {
    site: &'a Site,
    budget: u32,
}

/// `value` as a form. One of 64 bits may wrap, but not if its atoms turn out small.
fn form_of(value: Value) -> Linear {
    if value.ty().element().map(Element::bits) == Some(64) { Linear::of(value) } else { Linear::exact(value) }
}

impl Hull {
    /// That of `subscript`, which is used within `site`.
    pub fn of(site: &Site, subscript: Value) -> Option<Self> {
        Analysis { site, budget: BUDGET }.value(subscript)
    }

    /// One that holds both.
    pub fn or(self, other: Self) -> Self {
        Self::Joined([Opcode::MinSI, Opcode::MaxSI], Box::new([self, other]))
    }

    /// The scalars and the arrays from outside that it is worked out from.
    pub fn inputs(&self) -> Vec<Value> {
        match self {
            Self::Outer(value) => vec![*value],
            Self::Index(_) => Vec::new(),
            Self::Read(read, axes) => {
                axes.iter().flatten().flat_map(Self::inputs).chain([read.source()]).collect()
            }
            Self::Sum(_, terms) => terms.iter().flat_map(|term| term.0.inputs()).collect(),
            Self::Joined(_, both) | Self::Between(both) => both.iter().flat_map(Self::inputs).collect(),
            Self::Quotient(dividend, _) => dividend.inputs(),
        }
    }
}

impl Analysis<'_> {
    fn value(&mut self, value: Value) -> Option<Hull> {
        self.form(form_of(value))
    }

    fn form(&mut self, form: Linear) -> Option<Hull> {
        self.budget = self.budget.checked_sub(1)?;
        // An index's limits may cancel other atoms, as the start of a sparse row does. So the innermost go first.
        let limited =
            form.terms().iter().filter_map(|&(atom, factor)| Some((atom, factor, self.limits(atom)?)));
        if let Some((atom, factor, mut limits)) =
            limited.max_by_key(|it| it.0.binder().map(|op| op.ancestors().count()))
        {
            limits.rotate_left(usize::from(factor < 0));
            let [low, high] = limits.map(|limit| self.form(form.without(atom) + limit * factor));
            return Some(Hull::Between(Box::new([low?, high?])))
                .filter(|_| factor.unsigned_abs() <= LARGEST_FACTOR);
        }
        let is_small =
            form.terms().len() <= MOST_TERMS && form.constant.unsigned_abs() <= Range::LONGEST_AXIS as u64;
        let term = |&(atom, factor): &(Value, i64)| {
            Some((self.atom(atom)?, factor)).filter(|_| factor.unsigned_abs() <= LARGEST_FACTOR)
        };
        Some(Hull::Sum(form.constant, form.terms().iter().map(term).collect::<Option<_>>()?))
            .filter(|_| is_small)
    }

    /// The least and the greatest value of `atom`, if it is an index that ranks do not share.
    fn limits(&self, atom: Value) -> Option<[Linear; 2]> {
        let binder = atom
            .binder()
            .filter(|_| atom.is_defined_in(self.site.op) && self.site.plain_axis(atom).is_none())?;
        if let Some(nest) = Nest::of(binder).filter(|nest| nest.body() == atom.block()) {
            let extent = nest.extents()[atom.position()];
            let dynamic = || form_of(arr_dialect::Extent::dynamic(&[extent])[0]);
            return Some([0.into(), extent.as_static().map_or_else(dynamic, Linear::from) - 1]);
        }
        let [first, end, _] =
            For::of(binder).filter(|op| op.induction() == atom && !op.is_unsigned())?.bounds();
        Some([form_of(first), form_of(end) - 1])
    }

    fn atom(&mut self, atom: Value) -> Option<Hull> {
        atom.ty().element().filter(|&it| it != Element::I1)?;
        if !atom.is_defined_in(self.site.op) {
            return Some(Hull::Outer(atom));
        }
        let Some(op) = atom.def() else { return self.site.plain_axis(atom).map(Hull::Index) };
        if let Some(read) = self.site.as_read(op).filter(|read| read.attr(Extract::GATHERED).is_none()) {
            return Some(Hull::Read(
                read,
                read.indices().into_iter().map(|index| self.value(index)).collect(),
            ));
        }
        let quotient = |this: &mut Self, dividend, divisor: i64| {
            Some(Hull::Quotient(Box::new(this.value(dividend)?), divisor))
        };
        let constant = || op.operand(1).as_int();
        match op.opcode() {
            opcode @ (Opcode::MinSI | Opcode::MaxSI) => Some(Hull::Joined(
                [opcode; 2],
                Box::new([self.value(op.operand(0))?, self.value(op.operand(1))?]),
            )),
            Opcode::Select => match Wrap::of(atom, Range::exactly(0)) {
                Some(wrap) => quotient(self, wrap.given, 1),
                None => Some(self.value(op.operand(1))?.or(self.value(op.operand(2))?)),
            },
            Opcode::ExtUI => quotient(self, op.operand(0), 1),
            Opcode::IndexCastUI if atom.ty().element() == Some(Element::Index) => {
                quotient(self, op.operand(0), 1)
            }
            Opcode::DivUI | Opcode::DivSI | Opcode::FloorDivSI => {
                quotient(self, op.operand(0), constant().filter(|&it| it > 0)?)
            }
            Opcode::ShRUI | Opcode::ShRSI => {
                quotient(self, op.operand(0), 1 << constant().filter(|it| (0..8).contains(it))?)
            }
            _ => None,
        }
    }
}
