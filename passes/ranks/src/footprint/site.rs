//! A nest or a single read in collective code, and its references to the arrays outside it.

use std::collections::HashSet;

use arr_analysis::{CallGraph, Origin, Prover, Summary, effects};
use arr_dialect::{Extent, Extract, Fold, Nest};
use arr_ir::{Op, Opcode, Value};
use arr_placement::{Space, Subscript};

use crate::footprint::bounds::Analysis;
use crate::footprint::extent::space;
use crate::footprint::{Bounds, Scope, space_of};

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

impl Site {
    /// `op`, if it is a nest whose points can be shared among ranks. Every rank runs any other, on whole arrays.
    pub fn nest(op: Op) -> Option<Nest> {
        Nest::of(op).filter(|nest| !nest.has_state())
    }

    /// `op`, if it is such a nest or a read.
    pub fn of(op: Op) -> Option<Self> {
        let (extents, indices) = match Self::nest(op) {
            Some(nest) => (nest.extents(), nest.indices()),
            None => Extract::of(op).map(|_| Default::default())?,
        };
        Some(Self { op, space: space(&extents), extents, indices, summary: Summary::of(op) })
    }

    /// Why every process must run all of it, if it must.
    pub fn obstacle(&self, calls: &CallGraph) -> Option<&'static str> {
        if !effects::is_pure(self.op, calls) {
            return Some("it has effects");
        }
        let fold = Fold::of(self.op)?;
        let mut combined =
            fold.combiner().descendants().into_iter().flat_map(Op::operands).chain(fold.inits());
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
        let inits = Fold::of(self.op).map(Fold::inits).unwrap_or_default();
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
            let bounds = analysis.bounds(subscript);
            let constants =
                bounds.as_ref().and_then(|it| Some([it.low.as_constant()?, it.high.as_constant()?]));
            let indices = (0..self.indices.len())
                .filter(|&index| self.summary.varies(subscript).contains(index))
                .collect();
            let (span, is_point) =
                (bounds.as_ref().map(|it| it.likely(extent)), bounds.is_some() && !analysis.sweeps);
            (bounds, Subscript { indices, span, constants, is_point })
        };
        let (bounds, subscripts) = position.iter().zip(&space.likely).map(analyse).unzip();
        Footprint { array, space, bounds, subscripts }
    }

    /// Whether an axis of `array` and one of the site surely have one extent.
    pub(crate) fn is_equal(&self, array: Value, axis: usize, index: usize) -> bool {
        Origin::of(array, axis).equals(&self.extents[index].into(), Some(&Prover::at(self.op)))
    }

    /// How often `access` is fetched.
    pub fn frequency(&self, access: &Footprint, scope: &Scope) -> f64 {
        let atoms = access.bounds.iter().flatten().flat_map(Bounds::atoms);
        let needs: Vec<_> = atoms.chain([access.array]).chain(Extent::dynamic(&self.extents)).collect();
        scope.frequency(Scope::hoisted(self.op, &needs))
    }

    /// How many elements `read` takes at each point, if their subscripts can be listed in a rectangular table: only
    /// branches and nests of fixed extents may lie between it and the site.
    pub fn listed(&self, read: Extract) -> Option<f64> {
        let (mut count, mut inner) = (1.0, *read);
        while inner != self.op {
            let outer = inner.parent()?;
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
