//! Batch normalisation, and its gradient.

use arr_dialect::Kind;
use arr_ir::{Attr, Builder, Element, Opcode, Result, Value};
use arr_transform::convert;

use super::Importer;
use super::hlo::{Hlo, other_axes};

fn binary(opcode: Opcode) -> impl Fn(Builder, &[Value]) -> Value {
    move |b, x| b.binary(opcode, x[0], x[1])
}

impl Importer {
    pub fn batch_norm(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        // Sixteen bits would hold neither the count nor the sums.
        if let Some(&half) = op.takes.first().filter(|ty| ty.as_half().is_some()) {
            let single = Element::F32.into();
            op.operands.iter().try_for_each(|&it| op.expect_like(it, op.operands[0], it.ty().rank()))?;
            let operands = op.operands.iter().map(|&it| self.converted(op.b, it, half, single)).collect();
            let results = self.batch_norm(&op.in_type(operands, single))?;
            return Ok(results.into_iter().map(|it| self.converted(op.b, it, single, half)).collect());
        }
        let (b, [input, scale, offset]) = (op.b, op.first()?);
        op.expect(input.ty().is_real(), "real floats", input.ty())?;
        let (space, real) = (self.shapes.extents(b, input), input.ty().element_type());
        let feature = op.axis("feature_index", space.len())?;
        let epsilon = op
            .op
            .attr("epsilon")
            .and_then(Attr::as_float)
            .ok_or_else(|| op.refuse("expected an 'epsilon'"))?;
        op.operands[1..].iter().take(3).try_for_each(|&it| op.expect_like(it, input, 1))?;

        let others = other_axes(space.len(), &[&[feature]]);
        let count = others.iter().fold(b.index(1), |count, &axis| b.muli(count, space[axis].value(b)));
        let count = convert(b, count, Element::Index.into(), op.takes[0]);
        let kind = if self.may_round_otherwise(real) { Kind::Commutative } else { Kind::Ordered };
        let [add, subtract, multiply, divide] =
            [Opcode::AddF, Opcode::SubF, Opcode::MulF, Opcode::DivF].map(binary);
        let sum = |it: &mut Self, array: Value| {
            it.reduced(b, kind, &others, [&[array], &[b.zero(real)]], |b, x, y| vec![add(b, &[x[0], y[0]])])
                [0]
        };
        let mean = |it: &mut Self, sums: Value| it.map(b, &[sums, count], &divide);
        // `function` of each element of `array`, and its feature's number among `numbers`.
        let with =
            |it: &mut Self, array: Value, numbers: Value, function: &dyn Fn(Builder, &[Value]) -> Value| {
                let numbers = it.broadcast_to(op, numbers, vec![feature], &space)?;
                Ok(it.map(b, &[array, numbers], function))
            };

        let (average, variance) = match op.mnemonic() {
            "batch_norm_inference" => op.first().map(|[_, _, _, mean, variance]| (mean, Some(variance)))?,
            "batch_norm_grad" => op.first().map(|[_, _, mean, variance]| (mean, Some(variance)))?,
            _ => {
                let sums = sum(self, input);
                (mean(self, sums), None)
            }
        };
        let centred = with(self, input, average, &subtract)?;
        let variance = variance.unwrap_or_else(|| {
            let squares = self.map(b, &[centred, centred], &multiply);
            let sums = sum(self, squares);
            mean(self, sums)
        });
        op.expect_like(variance, input, 1)?;
        let deviation =
            self.map(b, &[variance, b.float(real, epsilon)], |b, x| b.unary(Opcode::Sqrt, add(b, x)));
        let normal = with(self, centred, deviation, &divide)?;
        if op.mnemonic() != "batch_norm_grad" {
            let scaled = with(self, normal, scale, &multiply)?;
            let mut results = vec![with(self, scaled, offset, &add)?, average, variance];
            results.truncate(if op.mnemonic() == "batch_norm_training" { 3 } else { 1 });
            return Ok(results);
        }

        let [_, _, _, _, incoming] = op.first()?;
        op.expect_like(incoming, input, space.len())?;
        let products = self.map(b, &[incoming, normal], &multiply);
        let (of_scale, of_offset) = (sum(self, products), sum(self, incoming));
        let (slope, level) = (mean(self, of_scale), mean(self, of_offset));
        let terms = [with(self, incoming, level, &subtract)?, with(self, normal, slope, &multiply)?];
        let (rest, factor) = (self.map(b, &terms, &subtract), self.map(b, &[scale, deviation], &divide));
        Ok(vec![with(self, rest, factor, &multiply)?, of_scale, of_offset])
    }
}
