//! Takes skeletons to terms.
//!
//! The skeletons that only rearrange an array become reads, so selects compose, identity selects vanish, and a
//! juxtaposition is just a smaller space. A body becomes a term for each of its ops, so a map of a map and the
//! two fused are one and the same.

use std::collections::HashMap;

use arr_algebra::rules::DEFINITION;
use arr_algebra::{Cause, Extent, Index, Kind, Operator, Read, Size, Skeleton, Term};
use arr_analysis::Range;
use arr_dialect::facts::Typed;
use arr_dialect::shape::{pick, weave};
use arr_dialect::{Affine, Concatenate, Generate, Map, Orient, Project, Reduce, Select, Upgrade};
use arr_ir::{Element, Op, Opcode, Value};
use arr_symmetry::Axis;

use crate::rewrite::piece::{Array, Obligation, Piece};
use crate::rewrite::scalar::{as_constant, is_total};
use crate::rewrite::sizes::Sizes;

/// How far back a piece looks into the definitions of its inputs, and at how many ops in all.
const DEEPEST_CONTEXT: usize = 16;
const MOST_CONTEXT: usize = 128;

pub struct Lifter<'a> {
    pub piece: &'a mut Piece,
    pub sizes: &'a mut Sizes,
    /// How many definitions of inputs are being followed.
    depth: usize,
}

/// Whether `op` makes new elements, rather than rearranging others or making them from its indices.
fn computes(op: Op) -> bool {
    matches!(op.opcode(), Opcode::Map | Opcode::Reduce | Opcode::Concatenate | Opcode::Generate)
}

/// The smallest extent on each axis of `shapes`. Those of scalars do not count.
fn juxtaposed<'a>(shapes: impl IntoIterator<Item = &'a Vec<Extent>>) -> Vec<Extent> {
    let smaller = |these: Vec<Extent>, those: Vec<Extent>| {
        these.into_iter().zip(&those).map(|(a, b)| a.smaller(b)).collect()
    };
    shapes.into_iter().filter(|shape| !shape.is_empty()).cloned().reduce(smaller).unwrap_or_default()
}

/// Whether an axis may have elements. Where it has none, there is nothing to gain.
pub fn may_be_occupied(extent: &Extent) -> bool {
    extent.sizes().iter().all(|size| size.as_static().is_none_or(|size| size > 0))
}

/// Whether an axis may be traversed, as far as that is known now.
pub fn may_be_traversed(extent: &Extent) -> bool {
    extent.as_static().is_none_or(|extent| extent <= Range::LONGEST_AXIS)
}

pub fn kind(kind: arr_dialect::Kind) -> Kind {
    match kind {
        arr_dialect::Kind::Ordered => Kind::Ordered,
        arr_dialect::Kind::Associative => Kind::Associative,
        arr_dialect::Kind::Commutative => Kind::Commutative,
    }
}

impl<'a> Lifter<'a> {
    pub fn new(piece: &'a mut Piece, sizes: &'a mut Sizes) -> Self {
        Self { piece, sizes, depth: 0 }
    }

    /// The results of `op`, if terms can say them.
    pub fn op(&mut self, op: Op) -> Option<Vec<Array>> {
        let place = self.piece.places.len();
        self.piece.places.push(op.location());
        let cause = Cause { place, ..self.piece.graph.cause };
        let arrays = self.because(cause, |lifter| match op.opcode() {
            Opcode::Map => lifter.map(Map::of(op)?),
            Opcode::Generate => lifter.generate(Generate::of(op)?),
            Opcode::Juxtapose => lifter.juxtapose(op),
            name => Some(vec![match name {
                Opcode::Reduce => lifter.reduce(Reduce::of(op)?),
                Opcode::ArrSelect => lifter.select(Select::of(op)?),
                Opcode::Concatenate => lifter.concatenate(Concatenate::of(op)?),
                Opcode::Orient => lifter.orient(Orient::of(op)?),
                Opcode::Project => lifter.project(Project::of(op)?),
                Opcode::Affine => lifter.affine(Affine::of(op)?),
                Opcode::Cast => lifter.cast(op),
                Opcode::Upgrade => lifter.value(op.operand(0)),
                _ => None,
            }?]),
        });
        arrays.filter(|arrays| arrays.iter().flat_map(|array| &array.shape).all(may_be_occupied))
    }

    fn because<T>(&mut self, cause: Cause, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.piece.graph.cause, cause);
        let result = work(self);
        self.piece.graph.cause = outer;
        result
    }

    /// An operand, with its extents as they are now known.
    pub fn value(&mut self, value: Value) -> Option<Array> {
        if !self.piece.arrays.contains_key(&value) {
            let array = self.outside(value)?;
            self.piece.arrays.insert(value, array);
        }
        let Array { shape, read } = &self.piece.arrays[&value];
        let shape: Vec<_> = shape.iter().map(|extent| self.sizes.resolve(extent)).collect();
        shape.iter().all(may_be_occupied).then(|| Array { shape, read: read.clone() })
    }

    fn values(&mut self, values: &[Value]) -> Option<Vec<Array>> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    /// A value that no member of the piece defines. One that was computed is at hand for nothing, and its
    /// definition is another way to get it.
    fn outside(&mut self, value: Value) -> Option<Array> {
        if let Some(constant) = as_constant(value) {
            return Some(Array { shape: Vec::new(), read: self.piece.graph.constant(constant) });
        }
        let is_in_reach = self.depth < DEEPEST_CONTEXT && self.piece.context < MOST_CONTEXT;
        let Some(op) = value.def().filter(|_| value.ty().is_tensor() && is_in_reach) else {
            return self.input(value);
        };
        self.piece.context += usize::from(!op.is(Opcode::Affine));
        self.depth += 1;
        let array = if computes(op) {
            self.defined_input(op, value)
        } else {
            self.result(op, value).or_else(|| self.input(value))
        };
        self.depth -= 1;
        array
    }

    fn result(&mut self, op: Op, value: Value) -> Option<Array> {
        Some(self.op(op)?.swap_remove(value.position()))
    }

    fn defined_input(&mut self, op: Op, value: Value) -> Option<Array> {
        let input = self.input(value)?;
        self.because(Cause { rule: Some(DEFINITION), ..self.piece.graph.cause }, |lifter| {
            if let Some(defined) = lifter.result(op, value) {
                input
                    .shape
                    .iter()
                    .zip(&defined.shape)
                    .for_each(|(own, same)| lifter.sizes.learn_equal(own, same));
                lifter.piece.graph.equate(input.read.class, defined.read);
            }
        });
        Some(input)
    }

    fn input(&mut self, value: Value) -> Option<Array> {
        let ty = value.ty();
        let element = ty.element().filter(|_| ty.plain().encoding().is_none())?;
        let shape: Vec<_> = (0..ty.rank()).map(|axis| self.sizes.of_axis(value, axis).into()).collect();
        let key = self.piece.inputs.len();
        self.piece.inputs.push(value);
        let name = match (value.binder().is_some_and(|op| op.is(Opcode::Func)), value.location().position()) {
            (true, _) => format!("arg{}", value.position()),
            (false, Some(position)) => format!("x{key}@{}", position.line),
            (false, None) => format!("x{key}"),
        };
        let read = self.piece.graph.leaf(Skeleton::Input(key, name.into()), element, &shape);
        self.piece.graph.set_replicated(read.class, ty.symmetry().mask(Axis::Replicated));
        Some(Array { shape, read })
    }

    /// The extents that `op` states. It is an error if one is negative, and stays so if `op` goes.
    pub fn extents(&mut self, op: Op, extents: &[arr_dialect::Extent]) -> Vec<Extent> {
        let lift = |extent: &arr_dialect::Extent| match extent.folded() {
            arr_dialect::Extent::Static(extent) => extent.into(),
            arr_dialect::Extent::Dynamic(value) => {
                let extent = Extent::from(self.sizes.of_integer(value));
                if !extent.is_at_least(0) {
                    self.piece.oblige(op, Obligation::Natural(value));
                }
                extent
            }
        };
        extents.iter().map(lift).collect()
    }

    fn map(&mut self, op: Map) -> Option<Vec<Array>> {
        if op.is_oriented() || !is_total(op.body()) {
            return None;
        }
        let (body, inputs) = (op.body(), self.values(&op.operands())?);
        let shape = juxtaposed(inputs.iter().map(|input| &input.shape));
        let mut reads: HashMap<_, _> =
            body.args().into_iter().zip(inputs.into_iter().map(|input| input.read)).collect();
        for inner in body.body_ops() {
            let result = inner.result(0);
            let read = match as_constant(result) {
                Some(constant) => self.piece.graph.constant(constant),
                None => {
                    let operands = self.elements(&inner.operands(), &reads)?;
                    let skeleton = Skeleton::Map(self.piece.functions.of_op(inner));
                    self.piece.graph.add(Term::new(skeleton, result.ty().element()?, &shape, operands))
                }
            };
            reads.insert(result, read);
        }
        let results = self.elements(&body.yielded(), &reads)?;
        Some(results.into_iter().map(|read| Array { shape: shape.clone(), read }).collect())
    }

    /// Scalars in a body: those that it has `reads` for, or else captures.
    fn elements(&mut self, scalars: &[Value], reads: &HashMap<Value, Read>) -> Option<Vec<Read>> {
        scalars
            .iter()
            .map(|&scalar| reads.get(&scalar).cloned().or_else(|| Some(self.value(scalar)?.read)))
            .collect()
    }

    fn juxtapose(&mut self, op: Op) -> Option<Vec<Array>> {
        let inputs = self.values(&op.operands())?;
        let shape = juxtaposed(inputs.iter().map(|input| &input.shape));
        Some(inputs.into_iter().map(|input| Array { shape: shape.clone(), ..input }).collect())
    }

    fn reduce(&mut self, op: Reduce) -> Option<Array> {
        let (&[input], &[start], true) = (&op.inputs()[..], &op.inits()[..], is_total(op.body())) else {
            return None;
        };
        let (input, start, mask) = (self.value(input)?, self.value(start)?, op.mask());
        let shape = juxtaposed([&pick(&input.shape, &mask, false), &start.shape]);
        let bound =
            Some(pick(&input.shape, &mask, true)).filter(|bound| bound.iter().all(may_be_traversed))?;
        let at = weave(&mask, &Index::all(shape.len()..mask.len()), &Index::all(0..shape.len()));
        let read = self.piece.graph.add(Term {
            skeleton: Skeleton::Reduce(self.piece.functions.of_combiner(*op), kind(op.kind())),
            element: op.result(0).ty().element()?,
            space: [shape.clone(), bound].concat(),
            rank: shape.len(),
            reads: vec![start.read, input.read.at(&at)],
        });
        Some(Array { shape, read })
    }

    fn select(&mut self, op: Select) -> Option<Array> {
        let indices = op.indices().into_iter().map(|index| self.index(index));
        let (at, shapes): (Vec<_>, Vec<_>) = indices.collect::<Option<_>>()?;
        let (shape, source) = (juxtaposed(&shapes), self.value(op.source())?);
        let is_in_range = at.iter().zip(&source.shape).all(|(index, extent)| index.is_within(&shape, extent));
        is_in_range.then(|| Array { shape, read: source.read.at(&at) })
    }

    /// A scalar, or an affine array with constant steps, as an index over its own axes.
    fn index(&mut self, index: Value) -> Option<(Index, Vec<Extent>)> {
        if !index.ty().is_tensor() {
            return Some((Index::fixed(self.sizes.of_integer(index)), Vec::new()));
        }
        let op = Affine::defining(Upgrade::defining(index).map_or(index, |upgrade| upgrade.operand(0)))?;
        // A narrower integer wraps where an index does not.
        let offset = Some(op.offset()).filter(|offset| !offset.ty().is_tensor())?;
        offset.ty().element().filter(|element| element.bits() == Element::Index.bits())?;
        let steps = op.steps().into_iter().map(Value::as_int).collect::<Option<Vec<_>>>()?;
        Some((Index::new(self.sizes.of_integer(offset), &steps), self.extents(*op, &op.extents())))
    }

    fn concatenate(&mut self, op: Concatenate) -> Option<Array> {
        let (inputs, axis) = (self.values(&op.operands())?, op.axis());
        let length = |input: &Array| {
            Some(&input.shape[axis]).filter(|extent| may_be_traversed(extent))?.as_size().cloned()
        };
        let lengths = inputs.iter().map(length).collect::<Option<Vec<_>>>()?;
        let mut shape = juxtaposed(inputs.iter().map(|input| &input.shape));
        shape[axis] = lengths.iter().cloned().fold(Size::default(), |sum, length| sum + length).into();
        let reads = inputs.into_iter().map(|input| input.read).collect();
        let term =
            Term::new(Skeleton::Concatenate(axis, lengths), op.result(0).ty().element()?, &shape, reads);
        Some(Array { read: self.piece.graph.add(term), shape })
    }

    fn orient(&mut self, op: Orient) -> Option<Array> {
        let (source, mask) = (self.value(op.source())?, op.mask());
        let shape = weave(&mask, &source.shape, &self.extents(*op, &op.extents()));
        Some(Array { shape, read: source.read.at(&pick(&Index::all(0..mask.len()), &mask, true)) })
    }

    fn project(&mut self, op: Project) -> Option<Array> {
        let (source, mask) = (self.value(op.source())?, op.mask());
        let shape = pick(&source.shape, &mask, true);
        let at = weave(&mask, &Index::all(0..shape.len()), &vec![Index::fixed(0); mask.len()]);
        let is_in_range = pick(&source.shape, &mask, false).iter().all(|extent| extent.is_at_least(1));
        is_in_range.then(|| Array { shape, read: source.read.at(&at) })
    }

    /// An affine array of scalar coefficients, as the sum that it is.
    fn affine(&mut self, op: Affine) -> Option<Array> {
        let offset = Some(op.offset()).filter(|offset| !offset.ty().is_tensor())?;
        let shape =
            Some(self.extents(*op, &op.extents())).filter(|shape| shape.iter().all(may_be_traversed))?;
        let mut terms = Vec::new();
        for (axis, step) in op.steps().into_iter().enumerate().filter(|(_, step)| step.as_int() != Some(0)) {
            let (factor, graph) = (self.value(step)?.read, &mut self.piece.graph);
            let iota = graph
                .leaf(Skeleton::Iota, offset.ty().element()?, &shape[axis..=axis])
                .at(&[Index::axis(axis)]);
            terms.push(match step.as_int() {
                Some(1) => iota,
                _ => graph.apply(Operator::Mul, Default::default(), &shape, vec![iota, factor]),
            });
        }
        if terms.is_empty() || offset.as_int() != Some(0) {
            terms.push(self.value(offset)?.read);
        }
        let add =
            |sum, term| self.piece.graph.apply(Operator::Add, Default::default(), &shape, vec![sum, term]);
        Some(Array { read: terms.into_iter().reduce(add)?, shape })
    }

    /// A cast that states an extent is also a check, which is taken on only to see through to a member.
    fn cast(&mut self, op: Op) -> Option<Array> {
        let Array { mut shape, read } = self.value(op.operand(0))?;
        for (extent, stated) in shape.iter_mut().zip(op.result(0).ty().shape()) {
            if let Some(stated) = stated.filter(|&stated| extent.as_static() != Some(stated)) {
                let is_of_member =
                    op.operand(0).def().is_some_and(|source| self.piece.members.contains(&source));
                if !is_of_member || extent.as_static().is_some() {
                    return None;
                }
                self.piece.oblige(op, Obligation::Equal(stated, std::mem::replace(extent, stated.into())));
            }
        }
        Some(Array { shape, read })
    }
}
