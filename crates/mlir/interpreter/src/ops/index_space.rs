//! The ops that name elements.

use arr_array::Element;
use arr_dialect::{Extract, Fold, Generate, Update};

use super::{Decoded, action, single};
use crate::BROKEN_PROMISE;
use crate::decode::Site;
use crate::fault::{Result, require_extent, require_in_range, require_not_negative};
use crate::tensor::{Filling, Index, Tensor, dot, for_each_index, row_major_strides};
use crate::value::{Number, Value, integer};

fn arguments(index: &[i64]) -> impl Iterator<Item = Value> {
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
    let (body, last_uses) = (site.repeated(op.body())?, site.last_uses());
    single(move |frame| {
        let source = frame[source].clone();
        let strides = row_major_strides(source.array().extents());
        // The body must see the source as it was, so the writes wait.
        let mut writes = Vec::new();
        for_each_index(&frame.extents(&extents), |index| {
            let assigned = frame.run(&body, arguments(index))?;
            let position: Index = assigned[1..].iter().map(|at| at.scalar().signed()).collect();
            require_in_range(&position, source.array().extents())?;
            writes.try_reserve(1)?;
            writes.push((dot(&position, &strides), assigned[0].scalar()));
            Ok(())
        })?;
        frame.release(&last_uses);
        let mut result = source.into_host()?;
        for (position, value) in writes {
            result.set(position as usize, value);
        }
        Ok(Tensor::new(result))
    })
}
