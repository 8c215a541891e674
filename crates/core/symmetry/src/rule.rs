//! The symmetry of each skeleton's result.
//!
//! A rule gives the [`Form`] of a result's element along the axes that `along` sets. [`Symmetry::least`]
//! infers a type from it, and [`Symmetry::follows_from`] checks one. A map's rule is its body, run on forms,
//! and each result of a juxtaposition has its own input's form.

use crate::mask::{complement, orient as orient_bits, pick};
use crate::{Degree, Form, Interval, Parts, Symmetry};

/// An orientation of `source` by `mask`.
pub fn orient(source: &Symmetry, mask: &[bool], along: &[bool]) -> Form {
    source.form(&pick(along, mask, true))
}

/// The projection of `source` on the axes that `mask` sets.
pub fn project(source: &Symmetry, mask: &[bool], along: &[bool]) -> Form {
    source.form(&orient_bits(mask, along))
}

/// Any function of the subarrays of `inputs` along the axes that `mask` sets: a reduction or an oriented map.
pub fn reduce(inputs: &[Symmetry], mask: &[bool], along: &[bool]) -> Degree {
    let kept = complement(mask);
    Degree::of_function(inputs.iter().map(|input| project(input, &kept, along).degree))
}

/// A scan or a sort of `inputs` along `axis`, where equal elements along it give a result of `degree`: a running sum of them
/// is affine, and sorting changes nothing.
pub fn along_axis(inputs: &[Symmetry], axis: usize, degree: Degree, along: &[bool]) -> Degree {
    let own = if along[axis] { degree } else { Degree::Constant };
    Degree::of_function(inputs.iter().map(|input| input.form(along).degree)).max(own)
}

/// `source` at `indices`.
pub fn select(source: &Symmetry, indices: &[Symmetry], along: &[bool]) -> Form {
    extract(source, &indices.iter().map(|index| index.form(along).degree).collect::<Vec<_>>())
}

/// Ξ: `source` at indices of these `degrees`. An index that is in range cannot have wrapped, so affine forms
/// compose exactly.
pub fn extract(source: &Symmetry, degrees: &[Degree]) -> Form {
    let with = |wanted: fn(Degree) -> bool| degrees.iter().map(|&degree| wanted(degree)).collect::<Vec<_>>();
    match source.form(&with(|degree| degree == Degree::Higher)).degree {
        Degree::Constant => source.form(&with(|degree| degree != Degree::Constant)),
        _ => Form { range: source.range(), ..Degree::Higher.into() },
    }
}

/// `inputs` joined along `axis`.
pub fn concatenate(inputs: &[Symmetry], axis: usize, along: &[bool]) -> Form {
    let forms = inputs.iter().map(|input| input.form(along));
    forms.reduce(|a, b| a.join(&b)).filter(|_| !along[axis]).unwrap_or(Degree::Higher.into())
}

/// Υ: integers of `bits` bits, with a step and an extent for each axis that `mask` sets.
pub fn affine(
    mask: &[bool],
    offset: &Symmetry,
    steps: &[(Symmetry, Option<i64>)],
    bits: u32,
    along: &[bool],
) -> Form {
    let others = pick(along, mask, false);
    let terms = steps.iter().zip(pick(along, mask, true));
    let terms = terms.filter(|((step, _), _)| *step != Symmetry::scalar(Some(Interval::point(0))));
    terms.fold(offset.form(&others), |sum, ((step, extent), chosen)| {
        let index = Form::index(chosen, *extent).resize(64, bits);
        sum.add(&step.form(&others).multiply(&index, bits), bits)
    })
}

/// `source` with `value` as the subarray at some position of its first `depth` axes.
pub fn replace(source: &Symmetry, value: &Symmetry, depth: usize, along: &[bool]) -> Form {
    if along[..depth].contains(&true) {
        return Degree::Higher.into();
    }
    source.form(along).join(&value.form(&along[depth..]))
}

/// The union over the first axis of `table`, of the intersections over its second, which have these extents.
pub fn polyhedron(table: &Symmetry, extents: [Option<i64>; 2], along: &[bool]) -> Form {
    let entry = table.form(&[&[false, false], along].concat());
    if entry.degree == Degree::Constant {
        return entry;
    }
    let union = || -> Option<Parts> {
        let entry = entry.parts?.filled(());
        let [parts, hyperplanes] = extents.map(|extent| extent.filter(|&extent| extent > 0));
        let part = (1..hyperplanes?).try_fold(entry.clone(), |part, _| part.and(&entry))?;
        Some((1..parts?).try_fold(part.clone(), |union, _| union.or(&part))?.parts())
    };
    Form::polyhedron(union())
}
