//! Scans, scatters, sorts and compressions. They juxtapose their inputs as the other skeletons do.

use arr_dialect::{Accumulate, Compress, Direction, Sort};
use arr_ir as ir;

use super::nest::{combine_flagged, flagged};
use super::skeleton::element_types;
use super::{Binary, Builder, Kind, Start, Type, Value};
use crate::{Element, Result};

/// Which running results a scan gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan {
    axis: usize,
    direction: Direction,
}

impl Scan {
    /// Those after each index of `axis`, from the first upward.
    pub fn along(axis: usize) -> Self {
        Self { axis, direction: Direction::default() }
    }

    /// Those before each index.
    #[must_use]
    pub fn exclusive(self) -> Self {
        Self { direction: Direction { exclusive: true, ..self.direction }, ..self }
    }

    /// From the last index downward.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { direction: Direction { reverse: true, ..self.direction }, ..self }
    }
}

/// What becomes of a value whose position is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outside {
    /// It is a run-time error.
    Fault,
    /// It is left out.
    Drop,
}

impl Builder {
    /// The running results of `combine`, which takes the accumulators and the elements, from scalars. `kind` promises
    /// how far the order may change.
    pub fn scan(
        &self,
        kind: Kind,
        Scan { axis, direction }: Scan,
        inputs: &[Value],
        start: Start,
        combine: impl FnOnce(&[Value], &[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        self.expect_axis(axis, self.array_rank(inputs)?)?;
        let (b, inputs) = (self.here()?, self.unwrap_all(inputs)?);
        let identities =
            |operation| element_types(&inputs).into_iter().map(move |ty| self.identity(operation, ty));
        let inits = match start {
            Start::Values(values) => self.scalars(values)?,
            Start::Identity(operation) => identities(operation).collect::<Result<_>>()?,
            Start::First => identities(Binary::Add).collect::<Result<_>>()?,
        };
        let from_first = matches!(start, Start::First);
        self.expect(!from_first || !direction.exclusive, "a start for an exclusive scan", "none")?;
        if kind != Kind::Ordered {
            self.expect_count("inputs, one for each start value", inits.len(), inputs.len())?;
            for (init, element) in inits.iter().zip(element_types(&inputs)) {
                self.expect(init.ty() == element, format_args!("elements of type {}", init.ty()), element)?;
            }
        }
        let body = self.combiner(&inits, &inputs, combine)?;
        let combine = |b, sums: &[_], elements: &[_]| body.splice(b, &[sums, elements].concat());
        let along = (axis, direction);
        Ok(self.wrap_all(&if from_first {
            let combine = |b, left: &[_], right: &[_]| combine_flagged(b, left, right, combine);
            let (inputs, inits) = (flagged(b, true, &inputs), flagged(b, false, &inits));
            arr_dialect::Scan::build(b, kind, along, &inputs, &inits, combine).results().split_off(1)
        } else {
            arr_dialect::Scan::build(b, kind, along, &inputs, &inits, combine).results()
        }))
    }

    /// `target` with `values` combined in, as in a histogram. Each tuple of `indices` names an element or, if there are
    /// fewer of them than axes, a slice. `values` is a scalar, or has the indices' axes and then a slice's. `combine`
    /// takes an element and a value.
    pub fn accumulate(
        &self,
        kind: Kind,
        target: Value,
        indices: &[Value],
        values: Value,
        outside: Outside,
        combine: impl FnOnce(Value, Value) -> Result<Value>,
    ) -> Result<Value> {
        let (b, array) = (self.here()?, self.array_operand(target)?);
        let expected = format_args!("at most {} indices for {}", target.rank, Type::of(array.ty()));
        self.expect(indices.len() <= target.rank, expected, indices.len())?;
        let rank = self.common_rank(indices)? + target.rank - indices.len();
        let expected = format_args!("a scalar or an array of rank {rank}");
        let terms = self.operand(values, expected, |_| values.rank == 0 || values.rank == rank)?;
        let expected = format_args!("values of type {}", target.data_type);
        self.expect(
            kind == Kind::Ordered || values.data_type == target.data_type,
            expected,
            values.data_type,
        )?;
        let indices = self.index_arrays(indices)?;
        let body = self.combiner(&[array], &[terms], |old, new| Ok(vec![combine(old[0], new[0])?]))?;
        let combine = |b, old, new| body.splice(b, &[old, new])[0];
        Ok(self.wrap(Accumulate::build(b, (kind, outside == Outside::Drop), array, &indices, terms, combine)))
    }

    /// The inputs, with the tuples of their elements in order along `axis`. `precedes` says whether one tuple must come
    /// before another, and those that it does not tell apart keep their order.
    pub fn sort(
        &self,
        axis: usize,
        inputs: &[Value],
        precedes: impl FnOnce(&[Value], &[Value]) -> Result<Value>,
    ) -> Result<Vec<Value>> {
        self.expect_axis(axis, self.array_rank(inputs)?)?;
        let inputs = inputs.iter().map(|&input| self.array_operand(input)).collect::<Result<Vec<_>>>()?;
        let body = self.body(&element_types(&inputs).repeat(2), |tuples| {
            let holds = precedes(&tuples[..inputs.len()], &tuples[inputs.len()..])?;
            self.scalar(holds, Element::I1).map(|_| vec![holds])
        })?;
        let precedes = |b, these: &[_], those: &[ir::Value]| body.splice(b, &[these, those].concat())[0];
        Ok(self.wrap_all(&Sort::build(self.here()?, &inputs, axis, precedes).results()))
    }

    /// The elements of the vectors `inputs` where the vector `mask` holds.
    pub fn compress(&self, inputs: &[Value], mask: Value) -> Result<Vec<Value>> {
        self.array_rank(inputs)?;
        let vector = |&input: &Value| self.operand(input, "a vector", |ty| ty.shape.len() == 1);
        let inputs = inputs.iter().map(vector).collect::<Result<Vec<_>>>()?;
        let is_mask = |ty: &Type| ty.overlaps(&Type::array(Element::I1, &[None]));
        let mask = self.operand(mask, "a vector of Booleans", is_mask)?;
        Ok(self.wrap_all(&Compress::build(self.here()?, &inputs, mask).results()))
    }
}
