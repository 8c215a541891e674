//! Skeletons, which name whole arrays. Where they combine arrays, each extent is the smallest of the operands', and
//! a scalar stands for an array of any rank.

use arr_dialect::{Affine, Extract, Juxtapose, Map, Orient, Polyhedron, Project, Reduce, Select};
use arr_ir as ir;
use arr_transform::Class;

use super::body::Body;
use super::{Builder, Kind, Type, Value};
use crate::{Element, Result};

impl Builder {
    /// Arrays of the scalars that `body` gives for each tuple of the inputs' elements.
    pub fn map(
        &self,
        inputs: &[Value],
        body: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        if self.common_rank(inputs)? == 0 {
            return body(inputs);
        }
        self.map_subarrays(&[], inputs, body)
    }

    /// An oriented map: `body` takes the inputs' subarrays along `axes`, and the results have the other axes.
    pub fn map_subarrays(
        &self,
        axes: &[usize],
        inputs: &[Value],
        body: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        let (mask, inputs) = (self.mask(axes, self.array_rank(inputs)?)?, self.unwrap_all(inputs)?);
        let body = self.body(&Map::parameter_types(&mask, &ir::scf::types_of(&inputs)), body)?;
        self.expect(!body.results().is_empty(), "a result from the body", "none")?;
        for ty in body.results().iter().map(|result| Type::of(result.ty())) {
            self.expect(ty.shape.is_empty(), "scalars from the body", ty)?;
        }
        let map = Map::oriented(self.here()?, &mask, &inputs, |b, parts| body.splice(b, parts));
        map.results().into_iter().map(|result| self.array_or_scalar(result)).collect()
    }

    /// The inputs, brought to one shape.
    pub fn juxtapose(&self, inputs: &[Value]) -> Result<Vec<Value>> {
        self.array_rank(inputs)?;
        Ok(self.wrap_all(&Juxtapose::build(self.here()?, &self.unwrap_all(inputs)?).results()))
    }

    /// A union of convex parts. `table[m, k, ...]` is half-space `k` of part `m`, such as a comparison of affine arrays.
    pub fn polyhedron(&self, table: Value) -> Result<Value> {
        let fits = |ty: &Type| ty.element == Element::I1 && ty.shape.len() >= 2;
        self.array_or_scalar(Polyhedron::build(
            self.here()?,
            self.operand(table, "Booleans of rank 2 or more", fits)?,
        ))
    }

    /// Folds `combine`, which takes the accumulators and the elements, along `axes`, from the scalars `start`.
    /// `kind` promises how far the order may change.
    pub fn reduce(
        &self,
        kind: Kind,
        axes: &[usize],
        inputs: &[Value],
        start: &[Value],
        combine: impl FnOnce(&[Value], &[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        let mask = self.mask(axes, self.array_rank(inputs)?)?;
        let (b, inits, inputs) = (self.here()?, self.scalars(start)?, self.unwrap_all(inputs)?);
        let combine = self.combiner(&inits, &inputs, combine)?;
        let combine = |b, sums: &[_], elements: &[_]| combine.splice(b, &[sums, elements].concat());
        let results = Reduce::build(b, kind, &mask, &inputs, &inits, combine).results();
        results.into_iter().map(|result| self.array_or_scalar(result)).collect()
    }

    /// `source` at each tuple of `indices`, which has an array of integers or an integer for each of its axes.
    pub fn select(&self, source: Value, indices: &[Value]) -> Result<Value> {
        self.expect_count("indices, one for each axis", source.rank, indices.len())?;
        let indices = self.index_arrays(indices)?;
        self.array_or_scalar(Select::build(self.here()?, self.array_operand(source)?, &indices))
    }

    /// `source` replicated along new axes. `axes` says where they are in the result, in ascending order.
    pub fn orient(&self, source: Value, axes: &[usize], extents: &[Value]) -> Result<Value> {
        self.expect_count("extents, one for each new axis", axes.len(), extents.len())?;
        let old: Vec<_> = self.mask(axes, source.rank + axes.len())?.into_iter().map(|new| !new).collect();
        self.array_or_scalar(Orient::build(self.here()?, self.unwrap(source)?, &old, &self.space(extents)?))
    }

    /// `source` without `axes`, each read at index 0: the inverse of [`Self::orient`].
    pub fn project(&self, source: Value, axes: &[usize]) -> Result<Value> {
        let kept: Vec<_> = self.mask(axes, source.rank)?.into_iter().map(|dropped| !dropped).collect();
        self.array_or_scalar(Project::build(self.here()?, self.array_operand(source)?, &kept))
    }

    /// The integer array whose element at `[i, j, ...]` is `offset + steps[0] * i + steps[1] * j + ...`.
    pub fn affine(&self, offset: Value, steps: &[Value], extents: &[Value]) -> Result<Value> {
        self.expect_count("steps, one for each axis", extents.len(), steps.len())?;
        let first = self.operand(offset, "an integer", |ty| {
            ty.shape.is_empty() && Class::of(ty.data_type()) == Class::Signed
        })?;
        let steps =
            steps.iter().map(|&step| self.scalar(step, offset.data_type)).collect::<Result<Vec<_>>>()?;
        self.array_or_scalar(Affine::build(self.here()?, first, &steps, &self.space(extents)?))
    }

    /// A body that takes accumulators like `inits` and an element of each of `inputs`, and gives the next accumulators.
    pub(super) fn combiner(
        &self,
        inits: &[ir::Value],
        inputs: &[ir::Value],
        combine: impl FnOnce(&[Value], &[Value]) -> Result<Vec<Value>>,
    ) -> Result<Body> {
        self.body(&element_types(&[inits, inputs].concat()), |operands| {
            let (accumulators, elements) = operands.split_at(inits.len());
            self.cast_like("accumulators", &combine(accumulators, elements)?, accumulators)
        })
    }

    pub(super) fn scalars(&self, values: &[Value]) -> Result<Vec<ir::Value>> {
        values.iter().map(|&value| self.scalar(value, value.data_type)).collect()
    }

    /// Integers or arrays of them, of one rank, as signed ones.
    pub(super) fn index_arrays(&self, indices: &[Value]) -> Result<Vec<ir::Value>> {
        self.common_rank(indices)?;
        let signed = |&index: &Value| match Class::of(index.data_type) {
            Class::Unsigned => {
                self.unwrap(self.map(&[index], |at| Ok(vec![self.convert(at[0], Element::Index)?]))?[0])
            }
            class => self.operand(index, "integers", |_| class == Class::Signed),
        };
        indices.iter().map(signed).collect()
    }

    /// The one rank of the arrays among `values`, of which there must be some.
    pub(super) fn array_rank(&self, values: &[Value]) -> Result<usize> {
        let rank = self.common_rank(values)?;
        self.expect(rank > 0, "an array among the inputs", "none").map(|()| rank)
    }

    /// The one rank of the arrays among `values`; 0 if there are none.
    pub(super) fn common_rank(&self, values: &[Value]) -> Result<usize> {
        let rank = values.iter().map(|value| value.rank).max().unwrap_or_default();
        for &value in values {
            let expected = format_args!("a scalar or an array of rank {rank}");
            self.operand(value, expected, |_| value.rank == 0 || value.rank == rank)?;
        }
        Ok(rank)
    }

    fn mask(&self, axes: &[usize], rank: usize) -> Result<Vec<bool>> {
        self.expect_rank(rank)?;
        let valid = axes.is_sorted_by(|a, b| a < b) && axes.iter().all(|&axis| axis < rank);
        self.expect(valid, format_args!("ascending axes below {rank}"), format_args!("{axes:?}"))?;
        Ok((0..rank).map(|axis| axes.contains(&axis)).collect())
    }

    /// The dialect tells an array of rank 0 from a scalar, and the builders do not.
    pub(super) fn array_or_scalar(&self, array: ir::Value) -> Result<Value> {
        Ok(self.wrap(if array.ty().rank() == 0 {
            Extract::build(self.here()?, array, &[], true)
        } else {
            array
        }))
    }
}

pub(super) fn element_types(values: &[ir::Value]) -> Vec<ir::Type> {
    values.iter().map(|value| value.ty().element_type()).collect()
}
