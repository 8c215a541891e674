//! The built-in functions that rearrange arrays: `update`, `sort` and `compress`.

use arr::build::{Binary, Comparison, Unary, Value};
use arr::{Element, Result, Scalar};

use crate::syntax::Expr;
use crate::translator::Values;
use crate::translator::{Scope, Translator};

pub fn is_sequence_primitive(name: &str) -> bool {
    matches!(name, "update" | "sort" | "compress")
}

impl<'a> Translator<'_, 'a> {
    /// The operands of one of these, whose result should have the element type `hint`.
    pub fn sequence_operands(
        &self,
        name: &str,
        operands: &'a [Expr<'a>],
        scope: &Scope<'_, 'a>,
        hint: Option<Element>,
    ) -> Values {
        let mut values: Vec<Value> = Vec::new();
        for operand in operands {
            let hint = match (name, &values[..]) {
                ("update", [array, _]) => Some(array.element()),
                ("update" | "sort", []) | ("compress", [_]) => hint,
                _ => None,
            };
            values.extend(self.values(operand, scope, hint.as_slice())?);
        }
        Ok(values)
    }

    pub fn sequence_primitive(&self, name: &str, operands: &[Value]) -> Values {
        let b = self.b;
        let check_shapes =
            |first, others: &[Value]| others.iter().try_for_each(|&other| b.check_same_shape(first, other));
        match (name, operands) {
            ("update", &[array, position, value]) => {
                Ok(vec![b.replace(array, &self.components(position)?, value)?])
            }
            ("update", _) => Err(self.wrong_count(name, 3, operands.len())),
            ("sort", [keys, others @ ..]) => {
                check_shapes(*keys, others)?;
                b.sort(keys.rank().saturating_sub(1), operands, |these, those| {
                    b.compare(Comparison::Lt, self.key(these[0])?, self.key(those[0])?)
                })
            }
            ("compress", [mask, others @ ..]) if !others.is_empty() => {
                check_shapes(*mask, others)?;
                b.compress(others, *mask)
            }
            _ => Err(b.error(format_args!("expected an array to {name}, but got none"))),
        }
    }

    /// An integer with the order of `value`, in which `false` comes first and NaN last.
    fn key(&self, value: Value) -> Result<Value> {
        let b = self.b;
        let integer = match value.element() {
            Element::I1 => return b.convert(value, Element::I8),
            Element::F32 => Element::I32,
            Element::F64 => Element::I64,
            _ => return Ok(value),
        };
        let constant = |bits| b.constant(Scalar::from_bits(integer, bits));
        let (bits, most) = (b.bitcast(value, integer.into())?, constant((1 << (integer.bits() - 1)) - 1)?);
        let (size, is_negative) =
            (b.binary(Binary::And, bits, most)?, b.compare(Comparison::Lt, bits, constant(0)?)?);
        b.choose(
            b.unary(Unary::IsNan, value)?,
            most,
            b.choose(is_negative, b.unary(Unary::Neg, size)?, size)?,
        )
    }
}
