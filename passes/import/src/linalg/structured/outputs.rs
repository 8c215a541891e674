//! The outputs of a structured op as skeletons: a map for those that every loop indexes, and a reduction for
//! each set of loops that others leave out.

use std::collections::HashSet;

use arr_dialect::shape::weave;
use arr_dialect::{Extent, Kind, Reduce, Settings};
use arr_ir::{AffineExpr, Builder, Mapping, Op, Value};

use super::body::{Body, Slice};
use super::combiner::Combiner;
use super::{Operand, Structured};
use crate::linalg::is_scalar;
use crate::linear::Linear;
use crate::shapes::Shapes;
use crate::space;

/// Outputs that are indexed by the same loops.
struct Group {
    /// Their positions among the outputs.
    members: Vec<usize>,
    /// For each loop, whether they leave it out.
    reduced: Vec<bool>,
    /// The effects of the body that run with them.
    effects: Vec<Op>,
}

/// The results, unless an output is indexed in some other way, or sees another's running value.
pub fn import(shapes: &mut Shapes, settings: &Settings, nest: &Structured) -> Option<Vec<Value>> {
    let mut groups = groups(nest)?;
    let (reductions, maps): (Vec<_>, Vec<_>) = groups.iter().partition(|group| group.is_reduction());
    let accumulators: Vec<_> = reductions.iter().flat_map(|group| group.elements(nest)).collect();
    // Each element of an output that is not reduced is met once, so its old value is an input like any other.
    let read_once = maps.iter().flat_map(|group| &group.members).map(|&member| &nest.outputs[member]);
    let operands: Vec<_> = nest.inputs.iter().chain(read_once).collect();
    let body = Body::new(nest.op, &nest.loops, &nest.indices, &operands);
    groups.first_mut()?.effects = body.effects();

    let running = body.dependents(&accumulators);
    if !groups.iter().all(|group| group.stands_alone(nest, &body, &running)) {
        return None;
    }
    let mut results: Vec<_> = nest.outputs.iter().map(|output| output.value).collect();
    for group in &groups {
        let order = group.loop_order(nest);
        let arrays = match group.is_reduction() {
            true => group.reduce(shapes, settings, nest, &body, &running, &order),
            false => body.arrays(shapes, &order, &group.yielded(nest), &group.effects),
        };
        let kept = group.kept(&order);
        for (&member, array) in group.members.iter().zip(arrays) {
            results[member] = arrange(shapes, nest, &nest.outputs[member], array, &kept);
        }
    }
    Some(results)
}

fn groups(nest: &Structured) -> Option<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    for (member, output) in nest.outputs.iter().enumerate() {
        let mut reduced = vec![true; nest.loops.len()];
        for (expr, extent) in output.map.iter().zip(output.value.ty().shape()) {
            match *expr {
                AffineExpr::Input(position) if reduced[position] => reduced[position] = false,
                AffineExpr::Constant(0) if extent == Some(1) => {}
                _ => return None,
            }
        }
        match groups.iter_mut().find(|group| group.reduced == reduced) {
            Some(group) => group.members.push(member),
            None => groups.push(Group { members: vec![member], reduced, effects: Vec::new() }),
        }
    }
    Some(groups)
}

/// The loops that index an operand directly, in the order of its axes.
fn loops_of(operand: &Operand) -> Vec<usize> {
    operand.map.iter().filter_map(AffineExpr::as_input).collect()
}

fn extents_of(nest: &Structured, loops: &[usize]) -> Vec<Extent> {
    loops.iter().map(|&position| nest.loops[position]).collect()
}

/// `array`, which has an axis for each loop in `kept`, with the axes of `output`.
fn arrange(shapes: &mut Shapes, nest: &Structured, output: &Operand, array: Value, kept: &[usize]) -> Value {
    let b = Builder::before(nest.op);
    let array = shapes.shaped(b, array, &extents_of(nest, kept));
    let extent =
        |expr: &AffineExpr| expr.as_input().map_or(Extent::Static(1), |position| nest.loops[position]);
    let space: Vec<_> = output.map.iter().map(extent).collect();
    let axis_of = |&position: &usize| output.map.iter().position(|expr| expr.as_input() == Some(position));
    let indices: Vec<_> =
        kept.iter().filter_map(axis_of).map(|axis| Linear::axis(axis, space.len())).collect();
    space::read(shapes, b, array, &indices, &space)
}

/// The start value of `output`: a scalar, or an array with an axis for each loop in `kept`.
fn start(shapes: &mut Shapes, nest: &Structured, output: &Operand, kept: &[usize]) -> Value {
    space::fill_value(output.value).unwrap_or_else(|| {
        let b = Builder::before(nest.op);
        let forms = output.map.iter().filter_map(|expr| Linear::of(b, expr, nest.loops.len()));
        let indices: Vec<_> = forms.map(|index| index.along(kept)).collect();
        space::read(shapes, b, output.value, &indices, &extents_of(nest, kept))
    })
}

impl Group {
    fn is_reduction(&self) -> bool {
        self.reduced.contains(&true)
    }

    fn elements(&self, nest: &Structured) -> Vec<Value> {
        self.members.iter().map(|&member| nest.outputs[member].element).collect()
    }

    fn yielded(&self, nest: &Structured) -> Vec<Value> {
        self.members.iter().map(|&member| nest.op.body().terminator().operand(member)).collect()
    }

    fn kept(&self, loops: &[usize]) -> Vec<usize> {
        loops.iter().copied().filter(|&position| !self.reduced[position]).collect()
    }

    /// The effects that see a `running` value, and the others.
    fn split_effects(&self, running: &HashSet<Value>) -> (Vec<Op>, Vec<Op>) {
        self.effects
            .iter()
            .partition(|op| op.inputs_and_captures().iter().any(|input| running.contains(input)))
    }

    /// The part of the body that depends on `running` values. Its inputs are accumulators and terms.
    fn running_part(&self, nest: &Structured, body: &Body, running: &HashSet<Value>) -> Slice {
        body.slice(&self.yielded(nest), &self.split_effects(running).0, |value| !running.contains(&value))
    }

    /// Whether the group needs no accumulator but its own, and arrays can hold its terms.
    fn stands_alone(&self, nest: &Structured, body: &Body, running: &HashSet<Value>) -> bool {
        let own = self.elements(nest);
        let is_at_hand = |input: &Value| match running.contains(input) {
            true => own.contains(input),
            false => is_scalar(input.ty()),
        };
        self.running_part(nest, body, running).inputs.iter().all(is_at_hand)
    }

    /// The loop for each axis of the skeletons. Reduced loops keep their order and the others take the first
    /// output's. Of the ways to interleave the two, one that reads an input as it is saves a select.
    fn loop_order(&self, nest: &Structured) -> Vec<usize> {
        let kept = loops_of(&nest.outputs[self.members[0]]);
        let reduced: Vec<_> = (0..nest.loops.len()).filter(|&position| self.reduced[position]).collect();
        let interleaved = |loops: &[usize]| {
            weave(&loops.iter().map(|&position| self.reduced[position]).collect::<Vec<_>>(), &reduced, &kept)
        };
        let fits = |loops: &Vec<usize>| loops.len() == nest.loops.len() && interleaved(loops) == *loops;
        nest.inputs.iter().map(loops_of).find(fits).unwrap_or_else(|| weave(&self.reduced, &reduced, &kept))
    }

    /// A map of what does not depend on the accumulators, and a reduction of the rest.
    fn reduce(
        &self,
        shapes: &mut Shapes,
        settings: &Settings,
        nest: &Structured,
        body: &Body,
        running: &HashSet<Value>,
        order: &[usize],
    ) -> Vec<Value> {
        let b = Builder::before(nest.op);
        let (accumulators, yielded) = (self.elements(nest), self.yielded(nest));
        let mask: Vec<_> = order.iter().map(|&position| self.reduced[position]).collect();
        let start = |&member: &usize| start(shapes, nest, &nest.outputs[member], &self.kept(order));
        let starts: Vec<_> = self.members.iter().map(start).collect();
        let (running_effects, effects) = self.split_effects(running);

        let recognise = |(&accumulator, &next)| {
            Combiner::recognise(settings, accumulator, next, |value| running.contains(&value))
        };
        let combiners: Option<Vec<_>> = accumulators.iter().zip(&yielded).map(recognise).collect();
        if let Some(combiners) = combiners.filter(|_| running_effects.is_empty()) {
            let end = Builder::before(nest.op.body().terminator());
            let terms: Vec<_> = combiners.iter().map(|combiner| combiner.term(end)).collect();
            let inputs = body.arrays(shapes, order, &terms, &effects);
            let combine = |b, totals: &[Value], terms: &[Value]| {
                (0..totals.len()).map(|i| combiners[i].operator().apply(b, totals[i], terms[i])).collect()
            };
            return Reduce::build(b, Kind::Commutative, &mask, &inputs, &starts, combine).results();
        }

        let part = self.running_part(nest, body, running);
        let mut terms: Vec<_> =
            part.inputs.iter().copied().filter(|input| !running.contains(input)).collect();
        if terms.is_empty() {
            // Some array has to give the reduction its shape.
            terms.push(b.bool(false));
        }
        let inputs = body.arrays(shapes, order, &terms, &effects);
        let combine = |b, totals: &[Value], elements: &[Value]| {
            let mut mapping = Mapping::of(&accumulators, totals);
            mapping.bind(&terms, elements);
            part.copy(b, mapping, &yielded)
        };
        Reduce::build(b, Kind::Ordered, &mask, &inputs, &starts, combine).results()
    }
}
