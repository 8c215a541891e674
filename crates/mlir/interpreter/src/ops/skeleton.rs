//! The ops that name whole arrays. An axis along which no operand varies stays replicated.

use arr_array::{Array, Element};
use arr_dialect::shape::{pick, weave};
use arr_dialect::{
    Affine, Concatenate, Juxtapose, Map, Orient, Polyhedron, Project, Reduce, Replace, Select,
};
use smallvec::smallvec;

use super::{Decoded, action, single};
use crate::decode::Site;
use crate::fault::{Result, require_bounded, require_in_range, require_not_negative};
use crate::tensor::{Axis, Filling, Index, Tensor, dot, extents_of, for_each_index, stored_extents};
use crate::value::{Number, Value, Values, integer};

/// The axes of the arrays among `values`.
pub fn axes_of(values: &[Value]) -> impl Iterator<Item = Vec<Axis>> {
    values.iter().filter_map(Value::as_array).map(Tensor::axes)
}

/// The axes that several arrays have in common; none if there is no array.
pub fn common(shapes: impl Iterator<Item = Vec<Axis>>) -> Vec<Axis> {
    let meet = |(a, b): (Axis, Axis)| Axis { extent: a.extent.min(b.extent), varies: a.varies || b.varies };
    shapes.reduce(|a, b| a.into_iter().zip(b).map(meet).collect()).unwrap_or_default()
}

/// An array of each element type, with what `at` gives for each index.
fn tabulate(
    elements: &[Element],
    axes: &[Axis],
    mut at: impl FnMut(&[i64]) -> Result<Values>,
) -> Result<Values> {
    let stored = stored_extents(axes);
    let results = elements.iter().map(|&element| Filling::new(element, &stored));
    let mut results = results.collect::<Result<Vec<_>>>()?;
    for_each_index(&stored, |index| {
        results.iter_mut().zip(at(index)?).for_each(|(result, value)| result.push(value.scalar()));
        Ok(())
    })?;
    Ok(results.into_iter().map(|result| Tensor::replicating(result.finish(), axes).into()).collect())
}

pub fn elements_at<'a>(values: &'a [Value], index: &'a [i64]) -> impl Iterator<Item = Value> + 'a {
    values.iter().map(|value| value.at(index).into())
}

pub fn integers_at(values: &[Value], index: &[i64]) -> Index {
    values.iter().map(|value| value.at(index).signed()).collect()
}

/// `value` with a replicated axis, of the next of `extents`, wherever `mask` is clear.
fn replicate(value: &Value, mask: &[bool], extents: &[i64]) -> Result<Tensor> {
    Ok(match value {
        Value::Scalar(scalar) => Tensor::new(Array::from_scalar(*scalar)?).oriented(mask, extents),
        Value::Array(array) => array.oriented(mask, extents),
    })
}

pub fn map(site: &mut Site, op: Map) -> Decoded {
    let (inputs, elements, body) = (site.operands(), site.elements(), site.repeated(op.body())?);
    let (mask, oriented) = (op.mask(), op.is_oriented());
    action(move |frame| {
        let inputs = frame.get_all(&inputs);
        tabulate(&elements, &pick(&common(axes_of(&inputs)), &mask, false), |index| {
            let argument = |input: &Value| match input {
                Value::Array(array) if oriented => array.subarray(&mask, index).into(),
                _ => input.at(index).into(),
            };
            frame.run(&body, inputs.iter().map(argument))
        })
    })
}

pub fn juxtapose(site: &mut Site, _: Juxtapose) -> Decoded {
    let inputs = site.operands();
    action(move |frame| {
        let inputs = frame.get_all(&inputs);
        let extents = extents_of(&common(axes_of(&inputs)));
        let fit = |input: &Value| match input.as_array() {
            Some(array) => Ok(array.truncated(&extents).into()),
            None => replicate(input, &vec![false; extents.len()], &extents).map(Value::from),
        };
        inputs.iter().map(fit).collect()
    })
}

pub fn reduce(site: &mut Site, op: Reduce) -> Decoded {
    let (inputs, inits) = (site.slots(&op.inputs()), site.slots(&op.inits()));
    let (mask, elements, body) = (op.mask(), site.elements(), site.repeated(op.body())?);
    action(move |frame| {
        let (inputs, inits) = (frame.get_all(&inputs), frame.get_all(&inits));
        let axes = common(axes_of(&inputs));
        let reduced = extents_of(&pick(&axes, &mask, true));
        require_bounded(&reduced)?;
        tabulate(&elements, &common(axes_of(&inits).chain([pick(&axes, &mask, false)])), |outer| {
            let mut accumulators: Values = elements_at(&inits, outer).collect();
            for_each_index(&reduced, |inner| {
                let index = weave(&mask, inner, outer);
                accumulators =
                    frame.run(&body, accumulators.drain(..).chain(elements_at(&inputs, &index)))?;
                Ok(())
            })?;
            Ok(accumulators)
        })
    })
}

pub fn select(site: &mut Site, op: Select) -> Decoded {
    let (source, indices, elements) = (site.slot(op.source()), site.slots(&op.indices()), site.elements());
    action(move |frame| {
        let (source, indices) = (frame[source].array(), frame.get_all(&indices));
        tabulate(&elements, &common(axes_of(&indices)), |index| {
            let position = integers_at(&indices, index);
            require_in_range(&position, source.extents())?;
            Ok(smallvec![source.at(&position).into()])
        })
    })
}

pub fn concatenate(site: &mut Site, op: Concatenate) -> Decoded {
    let (inputs, along, elements) = (site.operands(), op.axis(), site.elements());
    action(move |frame| {
        let inputs = frame.get_all(&inputs);
        // Where each input starts, and then where the last one ends.
        let mut starts = vec![0i64];
        for (i, input) in inputs.iter().enumerate() {
            starts.push(starts[i].saturating_add(input.array().extents()[along]));
        }
        require_bounded(&starts)?;
        let mut axes = common(axes_of(&inputs));
        axes[along] = Axis { extent: starts[inputs.len()], varies: true };
        tabulate(&elements, &axes, |index| {
            let part = starts.partition_point(|&start| start <= index[along]) - 1;
            let mut index = Index::from_slice(index);
            index[along] -= starts[part];
            Ok(smallvec![inputs[part].at(&index).into()])
        })
    })
}

pub fn orient(site: &mut Site, op: Orient) -> Decoded {
    let (source, mask, extents) = (site.slot(op.source()), op.mask(), site.extents(&op.extents()));
    single(move |frame| {
        let extents = frame.extents(&extents);
        require_not_negative(&extents)?;
        replicate(&frame[source], &mask, &extents)
    })
}

pub fn project(site: &mut Site, op: Project) -> Decoded {
    let (source, mask) = (site.slot(op.source()), op.mask());
    single(move |frame| {
        let source = frame[source].array();
        let dropped = pick(source.extents(), &mask, false);
        let origin = vec![0; dropped.len()];
        require_in_range(&origin, &dropped)?;
        Ok(source.subarray(&mask, &origin))
    })
}

pub fn affine(site: &mut Site, op: Affine) -> Decoded {
    let coefficients = site.slots(&[vec![op.offset()], op.steps()].concat());
    let (mask, extents, element) = (op.mask(), site.extents(&op.extents()), site.elements()[0]);
    action(move |frame| {
        let (coefficients, extents) = (frame.get_all(&coefficients), frame.extents(&extents));
        require_not_negative(&extents)?;
        let coefficient_axes = common(axes_of(&coefficients));
        let mut affine_axes: Vec<_> = extents.iter().map(|&extent| Axis { extent, varies: false }).collect();
        for_each_index(&stored_extents(&coefficient_axes), |index| {
            for (axis, step) in affine_axes.iter_mut().zip(&coefficients[1..]) {
                axis.varies |= step.at(index).signed() != 0;
            }
            Ok(())
        })?;
        tabulate(&[element], &weave(&mask, &affine_axes, &coefficient_axes), |index| {
            let form = integers_at(&coefficients, &pick(index, &mask, false));
            let value = form[0].wrapping_add(dot(&form[1..], &pick(index, &mask, true)));
            Ok(smallvec![integer(element, value).into()])
        })
    })
}

pub fn replace(site: &mut Site, op: Replace) -> Decoded {
    let (source, value, position) =
        (site.slot(op.source()), site.slot(op.value()), site.slots(&op.position()));
    let (depth, elements) = (position.len(), site.elements());
    action(move |frame| {
        let (source, value, position) = (frame[source].array(), &frame[value], frame.integers(&position));
        require_in_range(&position, source.extents())?;
        let mut axes = source.axes();
        let subarray = common([axes.split_off(depth)].into_iter().chain(value.as_array().map(Tensor::axes)));
        axes.iter_mut().for_each(|axis| axis.varies = true);
        tabulate(&elements, &[axes, subarray].concat(), |index| {
            let (outer, inner) = index.split_at(depth);
            Ok(smallvec![if *outer == *position { value.at(inner) } else { source.at(index) }.into()])
        })
    })
}

pub fn polyhedron(site: &mut Site, op: Polyhedron) -> Decoded {
    let (table, elements) = (site.slot(op.operand(0)), site.elements());
    action(move |frame| {
        let table = frame[table].array();
        require_bounded(&table.extents()[..2])?;
        let (parts, hyperplanes) = (0..table.extents()[0], 0..table.extents()[1]);
        tabulate(&elements, &table.axes()[2..], |index| {
            let holds = |part, hyperplane| table.at(&[&[part, hyperplane], index].concat()).is_true();
            let inside = parts.clone().any(|part| hyperplanes.clone().all(|plane| holds(part, plane)));
            Ok(smallvec![integer(Element::I1, inside.into()).into()])
        })
    })
}
