//! Leaves a returned section where its elements are, though only the run tells where that is.
//!
//! No type can state such a mapping, so the function must have `arr.unmapped`: its caller does not ask before the call. Each rank
//! returns what it has of the section, and a further result gives the bounds.

use arr_analysis::{Linear, effects};
use arr_dialect::attribute::UNMAPPED;
use arr_dialect::{Array, Extent, Extract, Generate};
use arr_distribution::{Format, Grid};
use arr_ir::func::{Call, Func};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Element, Mapping, Op, Opcode, Predicate, Type, Value};
use arr_transform::check_index;

use crate::footprint::mapping_of;
use crate::partition::piece::{Indices, Piece};

/// No such step along an axis can wrap.
const LONGEST_STEP: u64 = 1 << 14;

/// A result that only copies from a distributed array.
pub struct Section {
    /// Its place among the function's results.
    pub position: usize,
    /// The nest, then the ops that hand its array to the terminator.
    pub ops: Vec<Op>,
    read: Extract,
    subscripts: Vec<Triplet>,
}

/// The subscript `first + step · i`, where `i` runs along `axis` of the section. Without one it is just `first`.
struct Triplet {
    axis: Option<usize>,
    first: Linear,
    step: i64,
}

impl Section {
    /// The results of `func` that stay where they are.
    pub fn all(func: Func, grid: &Grid) -> Vec<Self> {
        let calls = || func.parent().into_iter().flat_map(|module| module.find_all(Call::of));
        let free = func.ints(UNMAPPED);
        if free.is_empty() || calls().any(|call| call.callee() == func.symbol()) {
            return Vec::new();
        }
        let results = func.body().yielded().into_iter().enumerate();
        results
            .filter(|it| free.contains(&(it.0 as i64)))
            .filter_map(|(at, it)| Self::of(at, it, grid))
            .collect()
    }

    fn of(position: usize, mut array: Value, grid: &Grid) -> Option<Self> {
        let mut ops = Vec::new();
        let nest = loop {
            let op = array.def().filter(|op| op.results().len() == 1 && array.uses().len() == 1)?;
            ops.insert(0, op);
            match op.opcode() {
                Opcode::Cast | Opcode::Distribute => array = op.operand(0),
                _ => break Generate::of(op)?,
            }
        };
        let (own, read) = (nest.nest().indices(), Extract::defining(nest.body().yielded()[0])?);
        let triplet = |subscript: Value| {
            let form = Linear::of(subscript);
            let axis = own.iter().position(|&index| form.coefficient(index) != 0);
            let (first, step) =
                axis.map_or((form.clone(), 1), |it| (form.without(own[it]), form.coefficient(own[it])));
            let is_fixed = first.terms().iter().all(|term| !term.0.is_defined_in(*nest));
            (is_fixed && step.unsigned_abs() <= LONGEST_STEP).then_some(Triplet { axis, first, step })
        };
        let subscripts: Vec<_> = read.indices().into_iter().map(triplet).collect::<Option<_>>()?;
        let (parent, mapping) = (read.source().ty(), mapping_of(read.source().ty(), grid));
        let distributed = || {
            mapping
                .ranges
                .iter()
                .zip(&subscripts)
                .zip(parent.shape())
                .filter_map(|((range, it), extent)| Some(((*range)?, it, extent)))
        };
        let fits = !own.is_empty()
            && read.block() == nest.body()
            && !read.source().is_defined_in(*nest)
            && nest.body().body_ops().into_iter().all(|op| op == *read || effects::is_speculatable(op))
            && (0..own.len()).all(|axis| subscripts.iter().filter(|it| it.axis == Some(axis)).count() == 1)
            && distributed().all(|(range, it, _)| range.format == Format::Block || it.step == 1)
            && distributed().any(|(_, it, extent)| extent.is_none() || it.first.as_constant().is_none());
        fits.then_some(Self { position, ops, read, subscripts })
    }

    /// What a caller needs to know beside the bounds: its place, its array's type, and the axis and the step of each subscript.
    pub fn record(&self) -> Attr {
        let context = self.read.context();
        let ints = |of: fn(&Triplet) -> i64| {
            Attr::ints(context, &self.subscripts.iter().map(of).collect::<Vec<_>>())
        };
        let entries = [
            ("axes", ints(|it| it.axis.map_or(-1, |axis| axis as i64))),
            ("of", Attr::of_type(self.read.source().ty())),
            ("result", Attr::i64(context, self.position as i64)),
            ("steps", ints(|it| it.step)),
        ];
        Attr::dictionary(context, &entries)
    }

    /// The array that it is a section of.
    pub fn parent(&self) -> Value {
        self.read.source()
    }

    /// The rank's elements, out of that array's `piece`, and its bounds: its extents, then its array's, then the first of each subscript.
    pub fn local(&self, b: Builder, grid: &Grid, piece: &Piece, values: &Mapping) -> [Value; 2] {
        let nest = Generate::of(self.ops[0]).expect("a section starts with its nest");
        let b = b.located(self.read.location());
        let subscripts = &self.subscripts;
        let extents: Vec<_> = nest.extents().iter().map(|it| values.get(it.value(b))).collect();
        let firsts: Vec<_> =
            subscripts.iter().map(|it| it.first.build_with(b, |atom| values.get(atom))).collect();
        let length = |it: &Triplet| it.axis.map_or(b.index(1), |axis| extents[axis]);
        for &extent in &extents {
            arr_transform::check_natural(b, extent);
        }
        let check_ends = |b: Builder| {
            for ((it, &first), &extent) in subscripts.iter().zip(&firsts).zip(&piece.whole.extents) {
                let steps = b.minsi(b.subi(length(it), b.index(1)), extent);
                for index in [first, b.addi(first, b.muli(steps, b.index(it.step)))] {
                    check_index(b, index, extent.into());
                }
            }
            Vec::new()
        };
        let whole: Vec<Extent> = extents.iter().map(|&it| it.into()).collect();
        If::build(b, Extent::occupied(b, &whole), check_ends, |_| Vec::new());

        // For each subscript, where the rank's part starts in its piece, and how long it is.
        let part = |(axis, it): (usize, &Triplet)| {
            let (own, first, length) = (Indices::of(b, grid, &piece.whole, axis), firsts[axis], length(it));
            if it.step == 1 {
                let [start, end] =
                    [first, b.addi(first, length)].map(|index| own.below(b, &piece.whole, axis, index));
                return (start, b.minsi(b.maxsi(b.subi(end, start), b.index(0)), length));
            }
            let ends = [own.start, b.addi(own.start, own.count.value(b))];
            let taken = |end: Value| {
                let distance =
                    if it.step > 0 { b.subi(end, first) } else { b.subi(b.addi(first, b.index(1)), end) };
                b.minsi(b.ceildivui(b.maxsi(distance, b.index(0)), b.index(it.step.abs())), length)
            };
            let [before, until] =
                if it.step > 0 { ends.map(taken) } else { [taken(ends[1]), taken(ends[0])] };
            (
                b.subi(b.addi(first, b.muli(before, b.index(it.step))), own.start),
                b.maxsi(b.subi(until, before), b.index(0)),
            )
        };
        let parts: Vec<_> = subscripts.iter().enumerate().map(part).collect();
        let mut counts = vec![b.index(0); extents.len()];
        let mut is_owner = b.bool(true);
        for (it, &(_, count)) in subscripts.iter().zip(&parts) {
            match it.axis {
                Some(axis) => counts[axis] = count,
                None => is_owner = b.andi(is_owner, b.cmpi(Predicate::Sgt, count, b.index(0))),
            }
        }
        counts[0] = b.select(is_owner, counts[0], b.index(0));
        let local = Generate::build(b, &counts.into_iter().map(Extent::from).collect::<Vec<_>>(), |b, at| {
            let index = |(it, part): (&Triplet, &(Value, Value))| {
                it.axis.map_or(part.0, |axis| b.addi(part.0, b.muli(at[axis], b.index(it.step))))
            };
            Extract::each(b, &[piece.local], &subscripts.iter().zip(&parts).map(index).collect::<Vec<_>>())
        });
        let bounds = [extents, piece.whole.extents.clone(), firsts].concat();
        let ty = Type::tensor(&[Some(bounds.len() as i64)], b.ty(Element::Index));
        [local.result(0), Array::build(b, ty, &bounds)]
    }
}
