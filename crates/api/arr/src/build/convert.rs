//! Conversions between the types of scalars.

use arr_ir::{self as ir, Opcode};

use super::scalar::{apply, signless, with_sign};
use super::{Builder, Value};
use crate::{DataType, Element, Result};

const INDEX: DataType = DataType::Plain(Element::Index);

impl Builder {
    /// A scalar as another type. Integers wrap, floats saturate, `true` is 1, and all but zero is `true`.
    pub fn convert(&self, value: Value, to: Element) -> Result<Value> {
        self.convert_to(value, to.into())
    }

    /// The same, to any data type. A complex number loses its imaginary part, unless it becomes a Boolean.
    pub fn convert_to(&self, value: Value, to: DataType) -> Result<Value> {
        let (b, from) = (self.here()?, value.data_type);
        let x = self.operand(value, "a scalar", |ty| ty.shape.is_empty())?;
        let converted = arr_transform::convert(b, signless(b, x), from, to);
        Ok(self.wrap(with_sign(b, converted, ir::Type::of_data(b.context(), to))))
    }

    /// The bits of a scalar, as an integer or a float of the same width. `index` has none.
    pub fn bitcast(&self, value: Value, to: DataType) -> Result<Value> {
        let (b, from) = (self.here()?, value.data_type);
        let (x, ty) = (signless(b, self.scalar(value, from)?), ir::Type::of_data(b.context(), to));
        let width = |it: DataType| (it != INDEX && !it.is_complex()).then(|| it.element().bits());
        let fits = width(from).is_some() && width(from) == width(to);
        self.expect(fits, "two types of one width", format_args!("{from} and {to}"))?;
        Ok(self.wrap(if x.ty() == ty.signless() {
            with_sign(b, x, ty)
        } else {
            apply(b, Opcode::Bitcast, &[x], ty)
        }))
    }
}
