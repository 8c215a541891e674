//! Writes that build on the last: running results, accumulation and appending.
//!
//! Lanes with elements of their own act side by side. Lanes that all meet at one element take a parallel prefix within the
//! vector, if the combiner allows it. Any others act one after another.

use arr_analysis::Linear;
use arr_dialect::{Append, Build, Kind, Load, Modify, Reload, Store};
use arr_ir::scf::{For, If};
use arr_ir::{Attr, Builder, Element, Mapping, Type, Value};

use super::control::narrowed;
use super::memory::{Spacing, as_array};
use super::{Mask, Widener};

/// Replaces `op` by what it does.
pub fn spell_out(op: Modify) {
    op.replace_with(&in_one_lane(Builder::before(*op), op, &mut Mapping::default()));
}

/// The results of `op`, on the scalars that `values` gives for its operands.
fn in_one_lane(b: Builder, op: Modify, values: &mut Mapping) -> Vec<Value> {
    let (buffers, offset) = (values.get_all(&op.buffers()), values.get(op.offset()));
    let old = Reload::each(b, &buffers, offset);
    let new = values.clone_body(b, op.body(), &[old.clone(), values.get_all(&op.terms())].concat());
    new.iter().zip(buffers).for_each(|(&value, buffer)| Store::build(b, value, buffer, offset, None));
    [old, new].concat()
}

impl Widener<'_> {
    pub(super) fn append(&mut self, b: Builder, op: Append, mask: Mask) -> Vec<Value> {
        let [value, keep, buffer, cursor] = op.parts();
        let keep = narrowed(b, mask, self.wide(b, keep));
        Append::build(b, [self.wide(b, value), keep, self.values.get(buffer), self.values.get(cursor)]);
        Vec::new()
    }

    pub(super) fn modify(&mut self, b: Builder, op: Modify, mask: Mask) -> Vec<Value> {
        let (buffer, varies) = (op.buffers()[0], |value| self.variance.varies(value));
        let can_bracket =
            op.kind() != Kind::Ordered && mask.is_none() && !op.captures().into_iter().any(varies);
        let offset = match self.spacing(buffer, op.offset()) {
            Spacing::Regular(form, 1) => self.first(b, &form),
            Spacing::Regular(form, 0) if can_bracket => return self.prefix(b, op, &form),
            Spacing::Regular(_, 0) => return self.in_turn(b, op, mask),
            Spacing::Scattered if !varies(buffer) => return self.in_turn(b, op, mask),
            _ => self.offsets(b, buffer, op.offset(), None),
        };
        let buffers = self.values.get_all(&op.buffers());
        let lanes = |&it: &Value| {
            Reload::build(b, Type::vector(self.width, it.ty().element_type()), it, offset, mask)
        };
        let old: Vec<_> = buffers.iter().map(lanes).collect();
        let new = self.combined(b, op, &old, &self.terms(b, op), mask);
        new.iter().zip(buffers).for_each(|(&lanes, buffer)| Store::build(b, lanes, buffer, offset, mask));
        [old, new].concat()
    }

    fn terms(&self, b: Builder, op: Modify) -> Vec<Value> {
        op.terms().into_iter().map(|term| self.wide(b, term)).collect()
    }

    fn combined(
        &mut self,
        b: Builder,
        op: Modify,
        sums: &[Value],
        terms: &[Value],
        mask: Mask,
    ) -> Vec<Value> {
        self.values.bind(&op.body().args(), &[sums, terms].concat());
        self.block(b, op.body(), mask);
        op.body().yielded().into_iter().map(|next| self.wide(b, next)).collect()
    }

    /// Sklansky's prefix: at each step, the later half of each group of lanes takes in the total of the earlier half.
    fn prefix(&mut self, b: Builder, op: Modify, offset: &Linear) -> Vec<Value> {
        let (width, mut sums) = (self.width, self.terms(b, op));
        for half in (0..width.ilog2()).map(|step| 1 << step) {
            let is_later: Vec<_> =
                (0..width).map(|lane| Attr::int(b.ty(Element::I1), (lane & half > 0).into())).collect();
            let ty = Type::vector(width, b.ty(Element::I1));
            let is_later = b.constant(ty, Attr::elements(ty, &is_later));
            let total = |&sum: &Value| b.pick_lanes(sum, (0..width).map(|lane| (lane & !half) | (half - 1)));
            let next =
                self.combined(b, op, &sums.iter().map(total).collect::<Vec<_>>(), &sums, Some(is_later));
            sums = next.into_iter().zip(sums).map(|(next, sum)| b.select(is_later, next, sum)).collect();
        }
        // What the next vector waits for is a scalar, and one combiner long.
        let mut scalars = self.values.clone();
        let totals: Vec<_> = sums.iter().map(|&sum| b.lane(sum, b.index(width as i64 - 1))).collect();
        let (buffers, offset) = (scalars.get_all(&op.buffers()), self.first(b, offset));
        let carried = Reload::each(b, &buffers, offset);
        let next = scalars.clone_body(b, op.body(), &[carried.clone(), totals].concat());
        next.into_iter().zip(buffers).for_each(|(next, buffer)| Store::build(b, next, buffer, offset, None));

        let carried: Vec<_> = carried.into_iter().map(|scalar| b.splat(scalar, width)).collect();
        let new = self.combined(b, op, &carried, &sums, None);
        let shifted =
            |(&first, &new): (&Value, &Value)| b.shuffle(first, new, (width - 1..).take(width).map(Some));
        [carried.iter().zip(&new).map(shifted).collect(), new].concat()
    }

    fn in_turn(&mut self, b: Builder, op: Modify, mask: Mask) -> Vec<Value> {
        let mut varying = op.inputs_and_captures();
        varying.retain(|&value| self.variance.varies(value));
        let arrays: Vec<_> = varying.iter().map(|&value| as_array(b, self.values.get(value))).collect();
        let (flags, width) = (mask.map(|mask| as_array(b, mask)), self.width as i64);
        let types: Vec<_> =
            op.result_types().into_iter().map(|ty| Type::tensor(&[Some(width)], ty)).collect();
        let fill = |b: Builder, buffers: &[Value]| {
            For::count(b, b.index(width), &[], |b, lane, _| {
                let own = |array: Value| Load::build(b, array.ty().element_type(), array, lane, None);
                let mut scalars = self.values.clone();
                scalars.bind(&varying, &arrays.iter().copied().map(own).collect::<Vec<_>>());
                let unused = |b: Builder| types.iter().map(|ty| b.zero(ty.element_type())).collect();
                let results = If::build(
                    b,
                    flags.map_or(b.bool(true), own),
                    |b| in_one_lane(b, op, &mut scalars),
                    unused,
                );
                results
                    .results()
                    .into_iter()
                    .zip(buffers)
                    .for_each(|(it, &buffer)| Store::build(b, it, buffer, lane, None));
                Vec::new()
            });
        };
        let lanes = |array: Value| {
            Load::build(b, Type::vector(self.width, array.ty().element_type()), array, b.index(0), None)
        };
        Build::filled(b, &types, &[], None, fill).results().into_iter().map(lanes).collect()
    }
}
