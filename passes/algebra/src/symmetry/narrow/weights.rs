//! A sum of weights, or of their products with values, where the weights are all alike outside a polyhedron, and most likely zero.
//!
//! Zero times an infinity is NaN, so those terms are skipped only if the run finds the weight zero and every value finite.

use arr_analysis::Summary;
use arr_analysis::combiner::operators;
use arr_dialect::attribute::RARE;
use arr_dialect::{Extent, Fold, Generate, Kind, Settings};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, FastMath, FloatPredicate, Mapping, Opcode, Predicate, Value};

use super::survey::{Support, Survey};
use super::{is_simple, part};
use crate::symmetry::sample::slice;

pub struct Weighted {
    fold: Fold,
    /// The weight in the fold's body, and what it is outside the polyhedron.
    weight: (Value, Value),
    /// Whether the terms there may change the sum.
    matters: Value,
}

impl Weighted {
    /// `fold`, in the body of an outermost nest, as such a sum; and where its weights vary.
    pub fn of(fold: Fold, survey: &Survey, settings: &Settings) -> Option<(Self, Support)> {
        let ([sum], [term]) = (&operators(fold.combiner())?[..], &fold.body().yielded()[..]) else {
            return None;
        };
        // A sum that starts from +0 is never -0, which is all that adding a zero could change.
        let starts_from_zero = fold.inits()[0].as_float().is_some_and(|it| it.to_bits() == 0);
        (sum.is(Opcode::AddF) && (starts_from_zero || settings.allows(*sum, FastMath::Nsz))).then_some(())?;
        let product = term.defined_by(Opcode::MulF);
        let factors = product
            .into_iter()
            .flat_map(|it| [0, 1].map(|side| (it.operand(side), Some(it.operand(1 - side)))));
        let (weight, value, outside, support) =
            [(*term, None)].into_iter().chain(factors).find_map(|(weight, value)| {
                let (outside, support) = survey.all_outside(&[weight])?;
                Some((weight, value, outside[0], support?))
            })?;
        let b = Builder::before(*fold);
        let is_finite = match value.filter(|_| !product.is_some_and(|it| settings.allows(it, FastMath::NNan)))
        {
            Some(value) => is_finite_throughout(value, fold)?,
            None => b.bool(true),
        };
        let matters = b.ori(b.cmpf(FloatPredicate::Une, outside, b.zero(outside.ty())), b.noti(is_finite));
        Some((Self { fold, weight: (weight, outside), matters }, support))
    }

    /// `sums` with the terms of a `range` that lies outside the polyhedron.
    pub fn gap(&self, b: Builder, range: [Value; 2], sums: &[Value]) -> Vec<Value> {
        let is_needed = b.andi(self.matters, b.cmpi(Predicate::Slt, range[0], range[1]));
        let terms = |b: Builder| part(b, self.fold, range, sums, Some(self.weight));
        let branch = If::build(b, is_needed, terms, |_| sums.to_vec());
        branch.set_attr(RARE, Attr::unit(b.context()));
        branch.results()
    }
}

/// A test before the nest around `fold` that `value`, of the fold's body, is finite at every point. It is made only if the
/// points of an axis share the value, as it is then a small part of the work.
fn is_finite_throughout(value: Value, fold: Fold) -> Option<Value> {
    let nest = Generate::of(fold.parent()?)?;
    let inner = slice(fold.body(), &[value], &[]);
    let inputs: Vec<_> = inner.iter().flat_map(|op| op.inputs_and_captures()).chain([value]).collect();
    let ops = [slice(nest.body(), &inputs, &[]), inner].concat();
    let (indices, extents) =
        ([nest.nest().indices(), fold.nest().indices()].concat(), [nest.extents(), fold.extents()].concat());
    let varies = Summary::of(*nest).varies(value);
    let (own, shared): (Vec<_>, Vec<_>) = (0..indices.len()).partition(|&axis| varies.contains(axis));
    let is_plain = !own.is_empty()
        && shared.iter().any(|&axis| extents[axis].as_static().is_none_or(|extent| extent > 1))
        && Extent::dynamic(&extents).iter().all(|extent| !extent.is_defined_in(*nest))
        && ops.iter().all(|&op| is_simple(op));
    is_plain.then_some(())?;

    let b = Builder::before(*nest);
    let term = |b: Builder, at: &[Value]| {
        let mut mapping = Mapping::of(&indices, &vec![b.index(0); indices.len()]);
        mapping.bind(&own.iter().map(|&axis| indices[axis]).collect::<Vec<_>>(), at);
        ops.iter().for_each(|&op| _ = mapping.clone_op(b, op));
        let size = b.unary(Opcode::AbsF, mapping.get(value));
        vec![b.cmpf(FloatPredicate::Olt, size, b.float(size.ty(), f64::INFINITY))]
    };
    let space: Vec<_> = own.iter().map(|&axis| extents[axis]).collect();
    let both = |b: Builder, all: &[Value], next: &[Value]| vec![b.andi(all[0], next[0])];
    let test = |b: Builder| Fold::build(b, Kind::Commutative, &space, &[b.bool(true)], term, both).results();
    // A read may be in bounds only because the nest has points.
    let is_filled = |axis: usize| b.cmpi(Predicate::Sgt, extents[axis].value(b), b.index(0));
    let has_points = shared.into_iter().map(is_filled).fold(b.bool(true), |all, it| b.andi(all, it));
    Some(If::build(b, has_points, test, |b| vec![b.bool(true)]).result(0))
}
