//! Takes a nest to terms, if it says no more than skeletons could: its ops cannot fault, its reads are affine and in
//! range, and its folds combine by one known operator.

use std::collections::HashMap;

use arr_algebra::{Extent, Index, Read, Size, Skeleton, Term};
use arr_analysis::Linear;
use arr_dialect::{Dim, Extract, Fold, Generate, Scheduled};
use arr_ir::{Element, Op, Opcode, Value};

use crate::rewrite::lift::{Lifter, kind, may_be_occupied, may_be_traversed};
use crate::rewrite::piece::Array;
use crate::rewrite::scalar::{MOST_OPS, as_constant, is_total_op};

/// The axes around some scalar code, and what its values have become.
#[derive(Clone)]
struct Scope {
    nest: Op,
    indices: Vec<Value>,
    space: Vec<Extent>,
    reads: HashMap<Value, Read>,
}

impl Lifter<'_> {
    pub(super) fn generate(&mut self, nest: Generate) -> Option<Vec<Array>> {
        let is_plain = |op: Op| match op.opcode() {
            Opcode::Fold => !op.states_schedule(),
            Opcode::Extract | Opcode::Dim | Opcode::ArrYield => true,
            _ => is_total_op(op),
        };
        let (ops, elements) = (nest.descendants(), nest.body().yielded());
        let is_scalar = elements.iter().all(|value| !value.ty().is_shaped());
        if ops.len() > MOST_OPS || nest.states_schedule() || !is_scalar || !ops.into_iter().all(is_plain) {
            return None;
        }
        let space = Some(self.extents(*nest, &nest.extents())).filter(|it| it.iter().all(is_ordinary))?;
        let mut scope = Scope { nest: *nest, indices: nest.nest().indices(), space, reads: HashMap::new() };
        let array =
            |value| Some(Array { read: self.element(value, &mut scope)?, shape: scope.space.clone() });
        elements.into_iter().map(array).collect()
    }

    fn element(&mut self, value: Value, scope: &mut Scope) -> Option<Read> {
        if let Some(read) = scope.reads.get(&value) {
            return Some(read.clone());
        }
        let read = if let Some(constant) = as_constant(value) {
            self.piece.graph.constant(constant)
        } else if !value.is_defined_in(scope.nest) {
            self.value(value)?.read
        } else if let Some(axis) = scope.indices.iter().position(|&index| index == value) {
            self.piece
                .graph
                .leaf(Skeleton::Iota, Element::Index, &scope.space[axis..=axis])
                .at(&[Index::axis(axis)])
        } else if let Some(read) = Extract::defining(value) {
            self.read(read, scope)?
        } else if let Some(fold) = Fold::defining(value) {
            self.fold(fold, scope)?
        } else {
            let op = value.def().filter(|&op| is_total_op(op))?;
            let operands =
                op.operands().into_iter().map(|it| self.element(it, scope)).collect::<Option<_>>()?;
            let skeleton = Skeleton::Map(self.piece.functions.of_op(op));
            self.piece.graph.add(Term::new(skeleton, value.ty().element()?, &scope.space, operands))
        };
        scope.reads.insert(value, read.clone());
        Some(read)
    }

    fn read(&mut self, read: Extract, scope: &Scope) -> Option<Read> {
        let source = self.value(Some(read.source()).filter(|it| !it.is_defined_in(scope.nest))?)?;
        let at: Vec<_> =
            read.indices().into_iter().map(|it| self.subscript(it, scope)).collect::<Option<_>>()?;
        let is_in_range =
            at.iter().zip(&source.shape).all(|(index, extent)| index.is_within(&scope.space, extent));
        is_in_range.then(|| source.read.at(&at))
    }

    fn subscript(&mut self, value: Value, scope: &Scope) -> Option<Index> {
        let form = Some(Linear::exact(value)).filter(Linear::is_moderate)?;
        let steps: Vec<_> = scope.indices.iter().map(|&index| form.coefficient(index)).collect();
        let mut offset = Size::from(form.constant);
        for &(atom, factor) in form.terms().iter().filter(|term| !scope.indices.contains(&term.0)) {
            let source = Dim::defining(atom).map_or(atom, Dim::source);
            (!source.is_defined_in(scope.nest)).then_some(())?;
            offset = offset + self.sizes.of_integer(atom) * factor;
        }
        Some(Index::new(offset, &steps))
    }

    fn fold(&mut self, fold: Fold, scope: &mut Scope) -> Option<Read> {
        let (&[start], &[term]) = (&fold.inits()[..], &fold.body().yielded()[..]) else { return None };
        let function =
            self.piece.functions.of_operator(fold.combiner()).filter(|_| !term.ty().is_shaped())?;
        let (start, mut inner) = (self.element(start, scope)?, scope.clone());
        for extent in fold.extents() {
            let extent = match extent {
                arr_dialect::Extent::Static(extent) => Extent::from(extent),
                arr_dialect::Extent::Dynamic(value) => {
                    Some(self.subscript(value, scope)?).filter(|it| it.steps().is_empty())?.offset.into()
                }
            };
            // A fold takes a negative extent as empty, but a skeleton refuses it.
            inner.space.push(Some(extent).filter(|it| it.is_at_least(0) && is_ordinary(it))?);
        }
        inner.indices.extend(fold.nest().indices());
        let reads = vec![start, self.element(term, &mut inner)?];
        let (skeleton, element) = (Skeleton::Reduce(function, kind(fold.kind())), term.ty().element()?);
        Some(self.piece.graph.add(Term {
            skeleton,
            element,
            space: inner.space,
            rank: scope.space.len(),
            reads,
        }))
    }
}

fn is_ordinary(extent: &Extent) -> bool {
    may_be_occupied(extent) && may_be_traversed(extent)
}
