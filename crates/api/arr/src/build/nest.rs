//! Index-space ops, whose bodies take an index. Extents and indices may be integers of any width.

use arr_dialect::{Cast, Check, Extent, Fold, Generate, Orient, Update};
use arr_ir::scf::{If, types_of};
use arr_ir::{self as ir};

use super::body::Body;
use super::cells::has_points;
use super::{Binary, Builder, Kind, Type, Value};
use crate::{Element, Result};

/// What a fold or a scan starts from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Start<'a> {
    /// These values, which count once.
    Values(&'a [Value]),
    /// The identity of a commutative operation, in the type and the shape of each term.
    Identity(Binary),
    /// The first terms. For a fold, an empty space is a run-time error.
    First,
}

impl Builder {
    /// Arrays of what `body` gives at each index. Where that is an array, its axes follow those of the index, and
    /// it must have one shape throughout.
    pub fn generate(
        &self,
        extents: &[Value],
        body: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        if extents.is_empty() {
            return body(&[]);
        }
        let (extents, body) = self.nest(extents, body)?;
        self.expect(!body.results().is_empty(), "a result from the body", "none")?;
        body.results().iter().try_for_each(|cell| self.expect_rank(extents.len() + cell.ty().rank()))?;
        let cells = self.cell_extents(&extents, &body)?;
        let generate = Generate::with_cells(self.here()?, &extents, &cells, |b, index| body.splice(b, index));
        Ok(self.wrap_all(&generate.results()))
    }

    /// Folds `combine`, which takes the accumulators and the terms, over the terms that `body` gives at each
    /// index. `kind` promises how far the order may change.
    pub fn fold(
        &self,
        kind: Kind,
        extents: &[Value],
        start: Start,
        body: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
        combine: impl FnOnce(&[Value], &[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        let (b, (extents, body)) = (self.here()?, self.nest(extents, body)?);
        let inits = match start {
            Start::Values(values) => self.unwrap_all(values)?,
            Start::Identity(operation) => self.identities(operation, &extents, &body)?,
            Start::First => self.identities(Binary::Add, &extents, &body)?,
        };
        let (accumulators, mut terms) = (types_of(&inits), types_of(&body.results()));
        if kind != Kind::Ordered || matches!(start, Start::First) {
            self.expect_count("terms, one for each start value", accumulators.len(), terms.len())?;
            for (&accumulator, &term) in accumulators.iter().zip(&terms) {
                let (accumulator, term) = (Type::of(accumulator), Type::of(term));
                self.expect(term.overlaps(&accumulator), format_args!("terms of type {accumulator}"), term)?;
            }
            terms.clone_from(&accumulators);
        }
        let combine = self.body(&[&accumulators[..], &terms].concat(), |operands| {
            let (accumulators, terms) = operands.split_at(inits.len());
            self.cast_like("accumulators", &combine(accumulators, terms)?, accumulators)
        })?;
        let body = |b, index: &[_]| Cast::all(b, &body.splice(b, index), &terms);
        let combine = |b, sums: &[_], terms: &[_]| combine.splice(b, &[sums, terms].concat());
        Ok(self.wrap_all(&match start {
            Start::First => fold_from_first(b, kind, &extents, &inits, body, combine),
            _ => Fold::build(b, kind, &extents, &inits, body, combine).results(),
        }))
    }

    /// `source` with an element replaced for each index: `body` gives the new element and its position. The update
    /// is in place when nothing else needs the source.
    pub fn update(
        &self,
        source: Value,
        extents: &[Value],
        body: impl FnOnce(&[Value]) -> Result<(Value, Vec<Value>)>,
    ) -> Result<Value> {
        let array = self.array_operand(source)?;
        let (extents, body) = self.nest(extents, |index| {
            let (element, position) = body(index)?;
            self.expect_count("indices, one for each axis", source.rank, position.len())?;
            Ok(self.wrap_all(
                &[vec![self.scalar(element, source.data_type)?], self.indices(&position)?].concat(),
            ))
        })?;
        let assign = |b, index: &[_]| {
            let mut results = body.splice(b, index);
            (results.remove(0), results)
        };
        Ok(self.wrap(Update::build(self.here()?, array, &extents, assign).result(0)))
    }

    pub(super) fn space(&self, extents: &[Value]) -> Result<Vec<Extent>> {
        self.expect_rank(extents.len())?;
        Ok(self.indices(extents)?.into_iter().map(Extent::from).collect())
    }

    fn nest(
        &self,
        extents: &[Value],
        body: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<(Vec<Extent>, Body)> {
        let extents = self.space(extents)?;
        let body = self.body(&vec![self.here()?.ty(Element::Index); extents.len()], body)?;
        Ok((extents, body))
    }

    fn identities(&self, operation: Binary, extents: &[Extent], body: &Body) -> Result<Vec<ir::Value>> {
        let b = self.here()?;
        let identity = |(term, cell): (ir::Value, Vec<Extent>)| {
            let scalar = self.identity(operation, term.ty().element_type())?;
            Ok(if cell.is_empty() { scalar } else { Orient::fill(b, scalar, &cell) })
        };
        body.results().into_iter().zip(self.cell_extents(extents, body)?).map(identity).collect()
    }
}

/// A fold whose accumulators start as `blanks`. A flag says which hold a real value, and only those are combined.
fn fold_from_first(
    b: ir::Builder,
    kind: Kind,
    extents: &[Extent],
    blanks: &[ir::Value],
    body: impl FnOnce(ir::Builder, &[ir::Value]) -> Vec<ir::Value>,
    combine: impl FnOnce(ir::Builder, &[ir::Value], &[ir::Value]) -> Vec<ir::Value>,
) -> Vec<ir::Value> {
    Check::build(b, has_points(b, extents), "an empty reduction has no start value", &[]);
    let terms = |b, index: &[_]| flagged(b, true, &body(b, index));
    let combine = |b, left: &[_], right: &[_]| combine_flagged(b, left, right, combine);
    Fold::build(b, kind, extents, &flagged(b, false, blanks), terms, combine).results().split_off(1)
}

/// `values`, after a flag that says whether they are `real`.
pub(super) fn flagged(b: ir::Builder, real: bool, values: &[ir::Value]) -> Vec<ir::Value> {
    [&[b.bool(real)], values].concat()
}

pub(super) fn combine_flagged(
    b: ir::Builder,
    left: &[ir::Value],
    right: &[ir::Value],
    combine: impl FnOnce(ir::Builder, &[ir::Value], &[ir::Value]) -> Vec<ir::Value>,
) -> Vec<ir::Value> {
    let both = |b| flagged(b, true, &combine(b, &left[1..], &right[1..]));
    let either = |b| If::build(b, left[0], |_| left.to_vec(), |_| right.to_vec()).results();
    If::build(b, b.andi(left[0], right[0]), both, either).results()
}
