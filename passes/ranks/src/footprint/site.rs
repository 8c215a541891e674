//! A nest or a single read in collective code, and its references to the arrays outside it.

use std::collections::HashSet;

use arr_analysis::{CallGraph, Linear, Origin, Prover, Summary, effects, legality};
use arr_dialect::attribute::PARTIAL;
use arr_dialect::{Extent, Extract, Fold, Generate, Kind, Nest, Update};
use arr_ir::{Block, Op, Opcode, Value};
use arr_placement::{Effect, Space, Subscript};

use crate::footprint::bounds::Analysis;
use crate::footprint::extent::space;
use crate::footprint::{Bounds, Frame, Hull, Scope, space_of};

/// An op that reads elements of the arrays around it. A single read is like a nest with no index.
pub struct Site {
    /// The op.
    pub op: Op,
    /// Its extents.
    pub extents: Vec<Extent>,
    /// What is known and guessed of them.
    pub space: Space,
    /// Its indices.
    pub indices: Vec<Value>,
    /// The fold that a generate yields, if ranks may share its first axis. That is then the last axis of the site.
    pub partial: Option<Fold>,
    /// For each index that has a frame, the site's space has the array's axis in place of its own.
    pub frames: Vec<Option<Frame>>,
    summary: Summary,
}

/// An array from outside a site, with a list of subscripts.
#[derive(Clone)]
pub struct Footprint {
    /// The array.
    pub array: Value,
    /// Its extents.
    pub space: Space,
    /// The values of each subscript, where it is linear.
    pub bounds: Vec<Option<Bounds>>,
    /// The same, for the cost model.
    pub subscripts: Vec<Subscript>,
}

/// The marked fold that `generate` yields, if its start values are the same at every point.
fn partial_fold(generate: Generate) -> Option<Fold> {
    let fold =
        Fold::of(generate.body().terminator().previous()?).filter(|fold| fold.attr(PARTIAL).is_some())?;
    let outer = [Extent::dynamic(&fold.extents()), fold.inits()].concat();
    let is_outer = |value: &Value| !value.is_defined_in(*generate) || value.is_defined_in(*fold);
    let fits = generate.body().yielded() == fold.results()
        && fold.kind() != Kind::Ordered
        && !fold.extents().is_empty()
        && outer.iter().all(is_outer)
        && fold.combiner().descendants().into_iter().all(|op| op.operands().iter().all(is_outer));
    fits.then_some(fold)
}

impl Site {
    /// `op`, if it is a nest whose points can be shared among ranks. Every rank runs any other, on whole arrays.
    pub fn nest(op: Op) -> Option<Nest> {
        let accumulates = Update::of(op).is_some_and(|update| update.combine().is_some());
        Nest::of(op).filter(|_| !accumulates || op.attr(PARTIAL).is_some())
    }

    /// `op`, if it is such a nest or a read.
    pub fn of(op: Op) -> Option<Self> {
        let (mut extents, mut indices) = match Self::nest(op) {
            Some(nest) => (nest.extents(), nest.indices()),
            None => Extract::of(op).map(|_| Default::default())?,
        };
        let partial = Generate::of(op).and_then(partial_fold);
        extents.extend(partial.map(|fold| fold.extents()[0]));
        indices.extend(partial.map(|fold| fold.nest().indices()[0]));
        let (mut space, frames) =
            (space(&extents), Update::assigning(op).map_or(vec![None; indices.len()], Frame::all));
        for (index, Frame { axis, .. }) in
            frames.iter().enumerate().filter_map(|(index, it)| Some((index, it.as_ref()?)))
        {
            let array = space_of(op.operand(0));
            (space.shape[index], space.likely[index]) = (array.shape[*axis], array.likely[*axis]);
        }
        Some(Self { op, space, extents, indices, partial, frames, summary: Summary::of(op) })
    }

    /// How many of its axes are those of the op itself.
    pub fn own_rank(&self) -> usize {
        self.indices.len() - usize::from(self.partial.is_some())
    }

    /// The axis of which `value` is the index, unless that has a frame.
    pub fn plain_axis(&self, value: Value) -> Option<usize> {
        self.indices.iter().position(|&index| index == value).filter(|&axis| self.frames[axis].is_none())
    }

    /// Whether it is a FORALL on just the op's own indices, whose subexpressions may be computed apart.
    pub fn is_forall(&self) -> bool {
        let is_stateless = Nest::of(self.op).is_some_and(|nest| !nest.has_state());
        is_stateless
            && self.partial.is_none()
            && self.frames.iter().all(Option::is_none)
            && !self.indices.is_empty()
    }

    /// How often the op's body runs, for each point of the site.
    pub fn density(&self) -> f64 {
        space(&self.extents[..self.own_rank()]).points() / self.space.points().max(1.0)
    }

    /// The axes along which the work is uneven: a box moves along them, or an inner nest grows.
    pub fn uneven(&self) -> Vec<usize> {
        let inner: Vec<_> =
            self.summary.axes().iter().filter_map(|axis| axis.extent.map(Linear::of_extent)).collect();
        let is_uneven = |&axis: &usize| {
            let shrinks = |frame: &Frame| {
                frame
                    .origin
                    .terms()
                    .iter()
                    .any(|term| Linear::of_extent(self.extents[axis]).coefficient(term.0) != 0)
            };
            self.frames[axis].as_ref().is_some_and(shrinks)
                || inner.iter().any(|it| it.coefficient(self.indices[axis]) != 0)
        };
        (0..self.indices.len()).filter(is_uneven).collect()
    }

    /// What it does with its values, if it makes these `results`.
    pub fn effect(&self, results: Vec<usize>, calls: &CallGraph) -> Effect {
        let reduces = |kept, kind| Effect::Reduce {
            results: results.clone(),
            kept,
            commutes: kind == Kind::Commutative,
        };
        match self.op.opcode() {
            Opcode::Fold => match Kind::of(self.op) {
                Kind::Commutative => Effect::Commutative,
                Kind::Associative => Effect::Associative,
                Kind::Ordered => Effect::Ordered,
            },
            Opcode::Update => Update::of(self.op)
                .and_then(Update::combine)
                .map_or(Effect::Assign, |it| reduces(0, it.kind())),
            Opcode::Sweep => {
                let associates =
                    Nest::of(self.op).is_some_and(|nest| legality::obstacle_to_chunks(nest, calls).is_none());
                Effect::Scan { results, associates }
            }
            Opcode::Filter => Effect::Compress(results),
            _ => self
                .partial
                .map_or(Effect::Define(results.clone()), |fold| reduces(self.own_rank(), fold.kind())),
        }
    }

    /// Why every process must run all of it, if it must.
    pub fn obstacle(&self, calls: &CallGraph) -> Option<&'static str> {
        if !effects::is_pure(self.op, calls) {
            return Some("it has effects");
        }
        let (fold, combining) = (Fold::of(self.op).or(self.partial), Nest::of(self.op)?.combining_ops());
        let combiners = fold.map(Fold::combiner).into_iter().chain(combining.into_iter().map(Op::body));
        let mut combined = combiners
            .flat_map(Block::descendants)
            .flat_map(Op::operands)
            .chain(fold.into_iter().flat_map(Fold::inits));
        combined.any(|value| value.ty().is_tensor()).then_some("it combines arrays")
    }

    fn is_outer(&self, value: Value) -> bool {
        value.ty().is_tensor() && !value.is_defined_in(self.op)
    }

    /// `op`, if it reads an array from outside.
    pub fn as_read(&self, op: Op) -> Option<Extract> {
        Extract::of(op).filter(|read| self.is_outer(read.source()))
    }

    /// The reads of arrays from outside, in order.
    pub fn reads(&self) -> Vec<Extract> {
        self.summary.accesses().iter().filter_map(|access| self.as_read(access.op)).collect()
    }

    /// The arrays from outside that are needed whole, such as the arguments of calls.
    pub fn whole_arrays(&self) -> Vec<Value> {
        let users = self
            .op
            .descendants()
            .into_iter()
            .filter(|op| !matches!(op.opcode(), Opcode::Extract | Opcode::Dim));
        let mut inits = Fold::of(self.op).map(Fold::inits).unwrap_or_default();
        inits.extend(Update::of(self.op).filter(|update| update.combine().is_some()).map(Update::source));
        let mut seen = HashSet::new();
        users
            .flat_map(Op::operands)
            .chain(inits)
            .filter(|&value| self.is_outer(value) && seen.insert(value))
            .collect()
    }

    /// What is known of `array` at `position`.
    pub fn access(&self, array: Value, position: &[Value]) -> Footprint {
        let space = space_of(array);
        let analyse = |(&subscript, &extent): (&Value, &i64)| {
            let mut analysis = Analysis { site: self.op, indices: &self.indices, sweeps: false };
            let bounds = analysis.bounds(subscript).map(|bounds| bounds.framed(&self.frames));
            let constants =
                bounds.as_ref().and_then(|it| Some([it.low.as_constant()?, it.high.as_constant()?]));
            let indices: Vec<_> = (0..self.indices.len())
                .filter(|&index| self.summary.varies(subscript).contains(index))
                .collect();
            let hull = bounds.is_none().then(|| Hull::of(self, subscript)).flatten();
            let is_of_indices = |hull: &Hull| hull.inputs().iter().all(|input| !input.ty().is_tensor());
            let (is_scaled, has_hull) =
                (indices.len() == 1 && hull.as_ref().is_some_and(is_of_indices), hull.is_some());
            let (span, is_point) =
                (bounds.as_ref().map(|it| it.likely(extent)), bounds.is_some() && !analysis.sweeps);
            (bounds, Subscript { indices, span, constants, is_point, is_scaled, has_hull })
        };
        let (bounds, subscripts) = position.iter().zip(&space.likely).map(analyse).unzip();
        Footprint { array, space, bounds, subscripts }
    }

    /// Whether an axis of `array` and one of the site surely have one extent.
    pub(crate) fn is_equal(&self, array: Value, axis: usize, index: usize) -> bool {
        let own = self.frames[index]
            .as_ref()
            .map_or(self.extents[index].into(), |it| Origin::of(self.op.operand(0), it.axis));
        Origin::of(array, axis).equals(&own, Some(&Prover::at(self.op)))
    }

    /// How often `access` is fetched.
    pub fn frequency(&self, access: &Footprint, scope: &Scope) -> f64 {
        let atoms = access.bounds.iter().flatten().flat_map(Bounds::atoms);
        let needs: Vec<_> = atoms.chain([access.array]).chain(Extent::dynamic(&self.extents)).collect();
        scope.frequency(Scope::hoisted(self.op, &needs))
    }

    /// How many elements `read` takes at each point, if their subscripts can be listed in a rectangular table: only
    /// branches and nests of fixed extents that run every point alike may lie between it and the site.
    pub fn listed(&self, read: Extract) -> Option<f64> {
        let (mut count, mut inner) = (self.density(), *read);
        while inner != self.op {
            let outer = inner.parent().filter(|it| !matches!(it.opcode(), Opcode::Sweep | Opcode::Filter))?;
            if let Some(nest) = Nest::of(outer).filter(|nest| nest.body() == inner.block()) {
                if outer == self.op {
                    return Some(count);
                }
                if Extent::dynamic(&nest.extents()).iter().any(|extent| extent.is_defined_in(self.op)) {
                    return None;
                }
                count *= space(&nest.extents()).points();
            } else if !outer.is(Opcode::If) {
                return None;
            }
            inner = outer;
        }
        None
    }
}
