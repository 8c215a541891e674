//! Finds the affine forms whose signs decide a Boolean that is known to be a polyhedron.

use std::collections::{HashMap, HashSet};

use arr_dialect::facts::LARGEST_SIDE;
use arr_dialect::facts::boolean::{comparison, connective, is_boolean};
use arr_ir::scf::If;
use arr_ir::{Block, Builder, Element, Mapping, Op, Opcode, Predicate, Value};
use arr_symmetry::{Literal, Parts, Polyhedron};

use super::sample::slice;

/// Adds to `body` an `index` for each hyperplane of `parts`, affine in `indices`, so that `boolean` is true just
/// where those of some part are all at least zero.
pub fn of(body: Block, indices: &[Value], boolean: Value, parts: &Parts) -> Option<Vec<Value>> {
    let mut search = Search { varying: indices.iter().copied().collect(), regions: HashMap::new() };
    let region = search.block(body, boolean).filter(|region| region.parts().fit_in(parts))?;
    Some(padded(Builder::before(body.terminator()), &region, parts))
}

/// A side of a comparison as an `index` of the same order. One that does not vary is clamped, so that the
/// difference from one that does cannot overflow.
pub fn widen(b: Builder, side: Value, unsigned: bool, varies: bool) -> Value {
    let limit = 2 * LARGEST_SIDE;
    let wide = match side.ty().element() {
        Some(Element::Index) => side,
        _ if unsigned && !varies => b.convert(Opcode::IndexCastUI, side, b.ty(Element::Index)),
        _ => b.resize(side, Element::Index),
    };
    match (varies, unsigned) {
        (true, _) => wide,
        (false, true) => b.binary(Opcode::MinUI, wide, b.index(limit)),
        (false, false) => b.maxsi(b.minsi(wide, b.index(limit)), b.index(-limit)),
    }
}

struct Search {
    varying: HashSet<Value>,
    regions: HashMap<Value, Polyhedron<Value>>,
}

impl Search {
    /// Where `boolean` holds, at the end of `block`.
    fn block(&mut self, block: Block, boolean: Value) -> Option<Polyhedron<Value>> {
        for op in slice(block, &[boolean], &[]) {
            if op.inputs_and_captures().iter().any(|input| self.varying.contains(input)) {
                self.varying.extend(op.results());
                let region = self.op(op);
                self.regions.extend(region.map(|region| (op.result(0), region)));
            }
        }
        self.get(Builder::before(block.terminator()), boolean)
    }

    fn get(&self, b: Builder, boolean: Value) -> Option<Polyhedron<Value>> {
        if self.varying.contains(&boolean) {
            return self.regions.get(&boolean).cloned();
        }
        Some(Polyhedron::half_space(b.select(boolean, b.index(0), b.index(-1))))
    }

    fn op(&mut self, op: Op) -> Option<Polyhedron<Value>> {
        let b = Builder::before(op);
        if let Some(predicate) = Predicate::of(op) {
            let side = |side| widen(b, side, predicate.as_signed().1, self.varying.contains(&side));
            return comparison(predicate, side(op.operand(0)), side(op.operand(1)), |x, y| b.subi(x, y));
        }
        match If::of(op) {
            Some(branch) if is_boolean(op.result(0)) && !self.varying.contains(&branch.condition()) => {
                self.branch(branch)
            }
            _ => connective(op, |operand| self.get(b, operand)),
        }
    }

    /// A choice between two polyhedra is a choice between their hyperplanes.
    fn branch(&mut self, branch: If) -> Option<Polyhedron<Value>> {
        let arms = [branch.arm(true)?, branch.arm(false)?];
        let regions =
            [self.block(arms[0], arms[0].yielded()[0])?, self.block(arms[1], arms[1].yielded()[0])?];
        let parts = regions[0].parts().join(&regions[1].parts());
        let arm = |b, which: usize| {
            let forms = padded(Builder::before(arms[which].terminator()), &regions[which], &parts);
            let mut mapping = Mapping::default();
            mapping.clone_body(b, arms[which], &[]);
            mapping.get_all(&forms)
        };
        let chosen = If::build(Builder::before(*branch), branch.condition(), |b| arm(b, 0), |b| arm(b, 1));
        let mut sides = chosen.results().into_iter().map(|half_space| Literal { half_space, negated: false });
        Polyhedron::new(parts.sizes().iter().map(|&size| sides.by_ref().take(size).collect()).collect())
    }
}

/// The form of each hyperplane of `parts`. A spare hyperplane holds everywhere, and a spare part nowhere.
fn padded(b: Builder, region: &Polyhedron<Value>, parts: &Parts) -> Vec<Value> {
    let form =
        |part: usize, position: usize| match region.convex_parts().get(part).map(|part| part.get(position)) {
            None => b.index(-1),
            Some(None) => b.index(0),
            Some(Some(side)) if side.negated => b.subi(b.index(-1), side.half_space),
            Some(Some(side)) => side.half_space,
        };
    let sizes = parts.sizes().iter().enumerate();
    sizes.flat_map(|(part, &size)| (0..size).map(move |position| form(part, position))).collect()
}
