//! Updates of a box that moves, as in a factorisation. No type could state where the box's points live, so such a nest is
//! placed in its array's own indices, of which only those in the box run.

use arr_analysis::{Linear, Origin, Prover};
use arr_dialect::Update;
use arr_ir::Value;

/// An index of an update, which is assigned at `origin` plus itself on one `axis` of the array.
#[derive(Clone)]
pub struct Frame {
    /// The array's axis.
    pub axis: usize,
    /// A form in values from outside.
    pub origin: Linear,
}

impl Frame {
    /// The frame of each index of `update` that needs one.
    pub fn all(update: Update) -> Vec<Option<Self>> {
        let forms: Vec<_> = update.position().into_iter().map(Linear::of).collect();
        let frame = |(number, index): (usize, Value)| {
            let mut axes = (0..forms.len()).filter(|&axis| forms[axis].coefficient(index) != 0);
            let axis =
                axes.next().filter(|&axis| axes.next().is_none() && forms[axis].coefficient(index) == 1)?;
            let (origin, array) = (forms[axis].without(index), update.source());
            let is_whole = || {
                Origin::of(array, axis).equals(&update.extents()[number].into(), Some(&Prover::at(*update)))
            };
            let is_subrange = match origin.as_constant() {
                Some(first) => array.ty().shape()[axis].is_some() || first == 0 && is_whole(),
                None => false,
            };
            let is_outer = origin.terms().iter().all(|(atom, _)| !atom.is_defined_in(*update));
            (is_outer && !is_subrange).then_some(Self { axis, origin })
        };
        update.nest().indices().into_iter().enumerate().map(frame).collect()
    }
}
