//! Reductions and sorts.

use arr_analysis::combiner::operators;
use arr_dialect::{Affine, Extent, Kind, Reduce, Sort};
use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Element, Opcode, Predicate, Result, Type, Value};
use arr_transform::Class;

use super::Importer;
use super::hlo::Hlo;
use super::scalars::unwrap;
use crate::bits::total_order;
use crate::linear::Linear;

impl Importer {
    /// Whether sums and products of elements like these may be taken in any order.
    pub fn may_round_otherwise(&self, element: Type) -> bool {
        !self.is_strict || !element.is_real() && !element.is_complex()
    }

    /// The kind of a combiner of StableHLO's, which is `otherwise` if we do not know it to commute.
    pub fn kind(&self, combiner: Block, otherwise: Kind) -> Kind {
        use Opcode::{
            AddF, AddI, AndI, ComplexAdd, ComplexMul, MaxSI, MaxUI, MaximumF, MinSI, MinUI, MinimumF, MulF,
            MulI, OrI, XOrI,
        };
        let rounds = |op: arr_ir::Op| matches!(op.opcode(), AddF | MulF | ComplexAdd | ComplexMul);
        let commutes = |op: arr_ir::Op| {
            rounds(op)
                || matches!(
                    op.opcode(),
                    AddI | MulI | AndI | OrI | XOrI | MaxSI | MaxUI | MinSI | MinUI | MaximumF | MinimumF
                )
        };
        match operators(combiner) {
            _ if self.is_strict && combiner.descendants().into_iter().any(rounds) => Kind::Ordered,
            Some(ops) if ops.iter().copied().all(commutes) => Kind::Commutative,
            Some(_) => Kind::Ordered,
            None => otherwise,
        }
    }

    /// `arrays`, which are checked to have one shape.
    pub fn alike(&mut self, op: &Hlo, arrays: &[Value]) -> Result<Vec<Value>> {
        op.expect(!arrays.is_empty(), "an input", "none")?;
        let extents = self.shapes.extents(op.b, arrays[0]);
        arrays.iter().try_for_each(|&array| op.expect_rank(array, extents.len()))?;
        Ok(arrays.iter().map(|&array| self.shapes.expect_extents(op.b, array, &extents)).collect())
    }

    /// The inputs and the start values of a reduction, which are its first operands.
    pub fn reduction_operands(&mut self, op: &Hlo) -> Result<[Vec<Value>; 2]> {
        let count = op.op.results().len();
        op.expect(
            op.operands.len() >= 2 * count,
            "an input and a start value for each result",
            op.operands.len(),
        )?;
        let (inputs, inits) = (self.alike(op, &op.operands[..count])?, &op.operands[count..2 * count]);
        inits.iter().zip(&inputs).try_for_each(|(&init, &input)| op.expect_like(init, input, 0))?;
        Ok([inputs, inits.iter().map(|&init| unwrap(op.b, init)).collect()])
    }

    pub fn reduce(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let [inputs, inits] = self.reduction_operands(op)?;
        let body = self.scalar_region(op, 0, &inputs.repeat(2), &types_of(&inputs))?;
        let axes = op.axis_list("dimensions", inputs[0].ty().rank())?;
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| b.inline(body, &[sums, terms].concat());
        Ok(self.reduced(op.b, self.kind(body, Kind::Associative), &axes, [&inputs, &inits], combine))
    }

    pub fn reduced(
        &mut self,
        b: Builder,
        kind: Kind,
        axes: &[usize],
        [inputs, inits]: [&[Value]; 2],
        combine: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
    ) -> Vec<Value> {
        let extents = self.shapes.extents(b, inputs[0]);
        let mask: Vec<_> = (0..extents.len()).map(|axis| axes.contains(&axis)).collect();
        let results = Reduce::build(b, kind, &mask, inputs, inits, combine).results();
        let space = arr_dialect::shape::pick(&extents, &mask, false);
        results.into_iter().map(|result| self.shapes.shaped(b, result, &space)).collect()
    }

    pub fn sort(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let (b, inputs) = (op.b, self.alike(op, &op.operands)?);
        let (extents, axis) = (self.shapes.extents(b, inputs[0]), op.number("dimension").unwrap_or(-1));
        let axis = op.axes(
            "dimension",
            &[if axis < 0 { axis + extents.len() as i64 } else { axis }],
            extents.len(),
        )?[0];
        let in_pairs = |these: &[Value], those: &[Value]| {
            these.iter().zip(those).flat_map(|(&x, &y)| [x, y]).collect::<Vec<_>>()
        };
        let body = self.scalar_region(op, 0, &in_pairs(&inputs, &inputs), &[b.ty(Element::I1)])?;
        let sort =
            Sort::build(b, &inputs, axis, |b, these, those| b.inline(body, &in_pairs(these, those))[0]);
        Ok(sort.results().into_iter().map(|result| self.shapes.shaped(b, result, &extents)).collect())
    }

    /// The `count` greatest along the last axis, and their indices.
    pub fn top_k(&mut self, op: &Hlo, count: Value) -> Result<Vec<Value>> {
        let (b, [source]) = (op.b, op.first()?);
        let (mut space, ty) = (self.shapes.extents(b, source), op.takes[0]);
        op.expect(!space.is_empty() && !ty.is_complex(), "an array of real numbers", source.ty())?;
        let (last, number) = (space.len() - 1, |number: bool| b.int(b.ty(Element::I32), number.into()));
        let steps: Vec<_> = (0..space.len()).map(|axis| number(axis == last)).collect();
        let indices = Affine::build(b, number(false), &steps, &space);
        let sorted = Sort::build(b, &[source, indices], last, |b, x, y| match Class::of(ty) {
            Class::Float => b.cmpi(Predicate::Sgt, total_order(b, ty, x[0]), total_order(b, ty, y[0])),
            Class::Signed => b.cmpi(Predicate::Sgt, x[0], y[0]),
            _ => b.cmpi(Predicate::Ugt, x[0], y[0]),
        });
        let sorted: Vec<_> =
            sorted.results().into_iter().map(|it| self.shapes.shaped(b, it, &space)).collect();
        space[last] = Extent::from(count);
        let identity: Vec<_> = (0..space.len()).map(|axis| Linear::axis(axis, space.len())).collect();
        Ok(sorted.into_iter().map(|array| self.view(b, array, &identity, &space)).collect())
    }
}
