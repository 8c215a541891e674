//! Scans, accumulations, sorts and compressions, at both levels.

use arr_array::Element;
use arr_dialect::{Accumulate, Compress, Filter, Running, Scan, Sort, SortKeys, Sweep};

use super::index_space::{Writes, arguments};
use super::skeleton::{axes_of, common, elements_at, integers_at};
use super::{Decoded, action, single};
use crate::decode::Site;
use crate::fault::{Result, require_bounded, require_extent, require_in_range, require_not_negative};
use crate::machine::{Block, Frame};
use crate::tensor::{
    Axis, Filling, Index, Tensor, dot, extents_of, for_each_index, row_major_strides, stored_extents,
};
use crate::value::{Number, Value, Values};

/// Arrays with `axes`. For each line along `axis`, `fill` takes the indices of its points, and gives each one's elements.
fn by_lines(
    elements: &[Element],
    mut axes: Vec<Axis>,
    (axis, reverse): (usize, bool),
    mut fill: impl FnMut(&[Index]) -> Result<Vec<Values>>,
) -> Result<Values> {
    axes[axis].varies = true;
    let mut stored = stored_extents(&axes);
    let mut results = elements.iter().map(|&it| Filling::new(it, &stored)).collect::<Result<Vec<_>>>()?;
    let (strides, length) = (row_major_strides(&stored), stored[axis]);
    stored[axis] = length.min(1);
    for_each_index(&stored, |start| {
        let mut line = Vec::new();
        line.try_reserve_exact(length as usize)?;
        line.extend((0..length).map(|step| {
            let mut index = Index::from_slice(start);
            index[axis] = if reverse { length - 1 - step } else { step };
            index
        }));
        for (index, values) in line.iter().zip(fill(&line)?) {
            results
                .iter_mut()
                .zip(values)
                .for_each(|(result, value)| result.set(dot(index, &strides), value.scalar()));
        }
        Ok(())
    })?;
    Ok(results.into_iter().map(|result| Tensor::replicating(result.finish(), &axes).into()).collect())
}

/// Arrays of rank 1, with an element of each in every one of `rows`.
fn columns(elements: &[Element], rows: &[Values]) -> Result<Values> {
    let column = |(position, &element): (usize, &Element)| {
        let mut array = Filling::new(element, &[rows.len() as i64])?;
        rows.iter().for_each(|row| array.push(row[position].scalar()));
        Ok(Tensor::new(array.finish()).into())
    };
    elements.iter().enumerate().map(column).collect()
}

/// Takes `accumulators` one step on, and gives them as they were if `exclusive`, or else as they are.
fn advance(
    frame: &mut Frame,
    combiner: &Block,
    accumulators: &mut Values,
    terms: impl IntoIterator<Item = Value>,
    exclusive: bool,
) -> Result<Values> {
    let next = frame.run(combiner, accumulators.iter().cloned().chain(terms))?;
    let before = std::mem::replace(accumulators, next);
    Ok(if exclusive { before } else { accumulators.clone() })
}

pub fn scan(site: &mut Site, op: Scan) -> Decoded {
    let (inputs, inits) = (site.slots(&op.inputs()), site.slots(&op.inits()));
    let (axis, direction, elements, body) =
        (op.axis(), op.direction(), site.elements(), site.repeated(op.body())?);
    action(move |frame| {
        let (inputs, inits) = (frame.get_all(&inputs), frame.get_all(&inits));
        by_lines(&elements, common(axes_of(&inputs)), (axis, direction.reverse), |line| {
            let mut sums = inits.clone();
            line.iter()
                .map(|at| advance(frame, &body, &mut sums, elements_at(&inputs, at), direction.exclusive))
                .collect()
        })
    })
}

pub fn sweep(site: &mut Site, op: Sweep) -> Decoded {
    let (extents, elements, body) = (site.extents(&op.extents()), site.elements(), site.repeated(op.body())?);
    // Between its turns, a running result stays in its combiner's arguments.
    let state = |it: &Running| it.body().args()[..it.inits().len()].to_vec();
    let states = site.slots(&op.runnings().iter().flat_map(state).collect::<Vec<_>>());
    let inits = site.slots(&op.runnings().into_iter().flat_map(Running::inits).collect::<Vec<_>>());
    let reverse = op.is_reversed();
    action(move |frame| {
        let extents = frame.extents(&extents);
        require_not_negative(&extents)?;
        let axes = extents.iter().map(|&extent| Axis { extent, varies: true }).collect();
        by_lines(&elements, axes, (0, reverse), |line| {
            frame.bind(&states, frame.get_all(&inits));
            line.iter().map(|at| frame.run(&body, arguments(at))).collect()
        })
    })
}

pub fn running(site: &mut Site, op: Running) -> Decoded {
    let (terms, body, exclusive) = (site.slots(&op.terms()), site.repeated(op.body())?, op.is_exclusive());
    let state = site.slots(&op.body().args()[..op.inits().len()]);
    action(move |frame| {
        let (mut sums, terms) = (frame.get_all(&state), frame.get_all(&terms));
        let results = advance(frame, &body, &mut sums, terms, exclusive)?;
        frame.bind(&state, sums);
        Ok(results)
    })
}

pub fn accumulate(site: &mut Site, op: Accumulate) -> Decoded {
    let (target, values, indices) =
        (site.slot(op.target()), site.slot(op.values()), site.slots(&op.indices()));
    let (drops, body, released) = (op.drops(), site.repeated(op.body())?, site.unneeded_by(Some(*op)));
    single(move |frame| {
        let (target, values, indices) =
            (frame[target].clone(), frame[values].clone(), frame.get_all(&indices));
        let named = common(axes_of(&indices));
        let whole = [&named, &target.array().axes()[indices.len()..]].concat();
        let space = extents_of(&common([whole].into_iter().chain(values.as_array().map(Tensor::axes))));
        let mut writes = Writes::new(target.array(), drops);
        for_each_index(&space, |index| {
            let (outer, inner) = index.split_at(named.len());
            writes.add(&[&integers_at(&indices, outer)[..], inner].concat(), values.at(index))
        })?;
        frame.release(&released);
        writes.apply(frame, target.into_host()?, Some(&body))
    })
}

/// A stable sort, which asks nothing of `precedes`. The standard library's may panic if that is no order.
fn merge_sort(
    mut items: Vec<Values>,
    precedes: &mut impl FnMut(&Values, &Values) -> Result<bool>,
) -> Result<Vec<Values>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let late = items.split_off(items.len() / 2);
    let (early, mut late) =
        (merge_sort(items, precedes)?, merge_sort(late, precedes)?.into_iter().peekable());
    let mut merged = Vec::new();
    for item in early {
        while late.peek().map_or(Ok(false), |other| precedes(other, &item))? {
            merged.extend(late.next());
        }
        merged.push(item);
    }
    merged.extend(late);
    Ok(merged)
}

fn tuples(inputs: &[Value], line: &[Index]) -> Vec<Values> {
    line.iter().map(|at| elements_at(inputs, at).collect()).collect()
}

pub fn sort(site: &mut Site, op: Sort) -> Decoded {
    let (inputs, axis, elements, body) =
        (site.operands(), op.axis(), site.elements(), site.repeated(op.body())?);
    action(move |frame| {
        let inputs = frame.get_all(&inputs);
        let mut precedes = |these: &Values, those: &Values| {
            Ok(frame.run(&body, these.iter().chain(those).cloned())?[0].scalar().is_true())
        };
        by_lines(&elements, common(axes_of(&inputs)), (axis, false), |line| {
            merge_sort(tuples(&inputs, line), &mut precedes)
        })
    })
}

pub fn sort_keys(site: &mut Site, op: SortKeys) -> Decoded {
    let (inputs, first, elements) = (site.operands(), op.first(), site.elements());
    action(move |frame| {
        let inputs = frame.get_all(&inputs);
        let mut extents = inputs[0].array().extents().to_vec();
        for (&expected, &actual) in extents.iter().zip(inputs[inputs.len() - 1].array().extents()) {
            require_extent(expected, actual)?;
        }
        let last = extents.len() - 1;
        let sorted = by_lines(&elements, common(axes_of(&inputs)), (last, false), |line| {
            let mut tuples = tuples(&inputs, line);
            tuples.sort_by_key(|tuple| tuple[0].scalar().unsigned());
            Ok(tuples)
        })?;
        extents[last] = extents[last].min(first.unwrap_or(i64::MAX));
        Ok(sorted.iter().map(|array| array.array().truncated(&extents).into()).collect())
    })
}

pub fn compress(site: &mut Site, op: Compress) -> Decoded {
    let (inputs, mask, elements) = (site.slots(&op.inputs()), site.slot(op.mask()), site.elements());
    action(move |frame| {
        let (inputs, mask) = (frame.get_all(&inputs), &frame[mask]);
        let extents = extents_of(&common(axes_of(&inputs).chain([mask.array().axes()])));
        require_bounded(&extents)?;
        let kept = (0..extents[0]).filter(|&index| mask.at(&[index]).is_true());
        columns(&elements, &kept.map(|index| elements_at(&inputs, &[index]).collect()).collect::<Vec<_>>())
    })
}

pub fn filter(site: &mut Site, op: Filter) -> Decoded {
    let (mask, extents) = (site.slot(op.mask()), site.extents(&op.extents()));
    let (elements, body) = (site.elements(), site.repeated(op.body())?);
    action(move |frame| {
        let (mask, mut rows) = (frame[mask].clone(), Vec::new());
        for_each_index(&frame.extents(&extents), |index| {
            require_in_range(index, mask.array().extents())?;
            if mask.at(index).is_true() {
                rows.push(frame.run(&body, arguments(index))?);
            }
            Ok(())
        })?;
        columns(&elements, &rows)
    })
}
