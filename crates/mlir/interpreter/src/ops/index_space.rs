//! The ops that name elements.

use arr_array::{Array, Element, Scalar};
use arr_dialect::{Extract, Fold, Generate, Update};

use super::{Decoded, action, single};
use crate::BROKEN_PROMISE;
use crate::decode::Site;
use crate::fault::{Result, require_extent, require_in_range, require_not_negative};
use crate::machine::{Block, Frame};
use crate::tensor::{Filling, Index, Tensor, dot, for_each_index, row_major_strides};
use crate::value::{Number, Value, integer};

pub fn arguments(index: &[i64]) -> impl Iterator<Item = Value> {
    index.iter().map(|&at| integer(Element::Index, at).into())
}

pub fn generate(site: &mut Site, op: Generate) -> Decoded {
    let (extents, elements, body) = (site.extents(&op.extents()), site.elements(), site.repeated(op.body())?);
    let cells: Vec<_> = op.cells().iter().map(|cell| site.extents(cell)).collect();
    action(move |frame| {
        let extents = frame.extents(&extents);
        require_not_negative(&extents)?;
        let mut results = Vec::new();
        for (&element, cell) in elements.iter().zip(&cells) {
            let cell = frame.extents(cell);
            require_not_negative(&cell)?;
            results.push((Filling::new(element, &[&extents[..], &cell].concat())?, cell));
        }
        for_each_index(&extents, |index| {
            let yielded = frame.run(&body, arguments(index))?;
            results
                .iter_mut()
                .zip(&yielded)
                .try_for_each(|((result, cell), value)| append(result, cell, value))
        })?;
        Ok(results.into_iter().map(|(result, _)| Tensor::new(result.finish()).into()).collect())
    })
}

/// Adds an element, or a cell that must have the extents `cell`.
fn append(result: &mut Filling, cell: &[i64], value: &Value) -> Result {
    match value {
        Value::Scalar(element) => result.push(*element),
        Value::Array(array) => {
            for (&expected, &actual) in cell.iter().zip(array.extents()) {
                require_extent(expected, actual)?;
            }
            result.extend(array)?;
        }
    }
    Ok(())
}

pub fn fold(site: &mut Site, op: Fold) -> Decoded {
    let (extents, inits) = (site.extents(&op.extents()), site.handover(&op.inits()));
    let (body, combiner) = (site.repeated(op.body())?, site.repeated(op.combiner())?);
    action(move |frame| {
        let mut accumulators = frame.hand_over(&inits);
        for_each_index(&frame.extents(&extents), |index| {
            let terms = frame.run(&body, arguments(index))?;
            accumulators = frame.run(&combiner, accumulators.drain(..).chain(terms))?;
            Ok(())
        })?;
        Ok(accumulators)
    })
}

pub fn extract(site: &mut Site, op: Extract) -> Decoded {
    let (source, index, promised) = (site.slot(op.source()), site.slots(&op.indices()), op.in_bounds());
    single(move |frame| {
        let (source, index) = (frame[source].array(), frame.integers(&index));
        require_in_range(&index, source.extents())
            .map_err(|fault| if promised { fault.because(BROKEN_PROMISE) } else { fault })?;
        Ok(source.at(&index))
    })
}

pub fn update(site: &mut Site, op: Update) -> Decoded {
    let (source, extents) = (site.slot(op.source()), site.extents(&op.extents()));
    let (body, drops) = (site.repeated(op.body())?, op.combine().is_some_and(|it| it.drops()));
    let combiner = op.combine().map(|it| site.repeated(it.body())).transpose()?;
    let released = site.unneeded_by(op.combine().map(|it| *it));
    single(move |frame| {
        let source = frame[source].clone();
        // The body must see the source as it was, so the writes wait.
        let mut writes = Writes::new(source.array(), drops);
        for_each_index(&frame.extents(&extents), |index| {
            let assigned = frame.run(&body, arguments(index))?;
            let position: Index = assigned[1..].iter().map(|at| at.scalar().signed()).collect();
            writes.add(&position, assigned[0].scalar())
        })?;
        frame.release(&released);
        writes.apply(frame, source.into_host()?, combiner.as_ref())
    })
}

/// The values that go into an array, in order.
pub struct Writes {
    extents: Vec<i64>,
    strides: Vec<i64>,
    drops: bool,
    values: Vec<(usize, Scalar)>,
}

impl Writes {
    pub fn new(array: &Tensor, drops: bool) -> Self {
        let extents = array.extents().to_vec();
        Self { strides: row_major_strides(&extents), extents, drops, values: Vec::new() }
    }

    pub fn add(&mut self, position: &[i64], value: Scalar) -> Result {
        if let Err(fault) = require_in_range(position, &self.extents) {
            return if self.drops { Ok(()) } else { Err(fault) };
        }
        self.values.try_reserve(1)?;
        self.values.push((dot(position, &self.strides) as usize, value));
        Ok(())
    }

    pub fn apply(self, frame: &mut Frame, mut array: Array, combiner: Option<&Block>) -> Result<Tensor> {
        for (offset, mut value) in self.values {
            if let Some(combiner) = combiner {
                value = frame.run(combiner, [array.get(offset).into(), value.into()])?[0].scalar();
            }
            array.set(offset, value);
        }
        Ok(Tensor::new(array))
    }
}
