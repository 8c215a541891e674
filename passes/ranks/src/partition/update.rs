//! Updates. Each rank assigns its own elements if its points name just those. Otherwise the values travel to their owners.

use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Generate, Scatter, Update};
use arr_ir::scf::If;
use arr_ir::{Builder, Predicate, Value};
use arr_transform::check_index;

use crate::footprint::mapping_of;
use crate::partition::function::Partitioner;
use crate::partition::gather::NOWHERE;
use crate::partition::nest::Fetched;
use crate::partition::piece::{Piece, retyped};
use crate::partition::reads::check_position;

impl Partitioner<'_> {
    pub fn update(&mut self, b: Builder, old: Update, site: &Fetched) {
        if old.combine().is_some() {
            return self.private_copies(b, old, site);
        }
        let (plan, result) = (site.plan, old.result(0));
        let mut target =
            self.piece(b, old.source()).remapped(b, self.grid, mapping_of(result.ty(), self.grid));
        target.local = retyped(b, target.local, target.local.ty().plain());
        let (access, (firsts, counts)) =
            (plan.site.access(result, &old.position()), self.running_part(b, site));
        let narrowing = self.narrowing(b, site, &site.sources);
        let assigned = |b: Builder, local: &[Value]| {
            let assigned = narrowing.body(b, local);
            check_position(b, &target.whole, &assigned[1..]);
            (assigned[0], assigned[1..].to_vec())
        };
        let local = if plan.is_owner_computed(&access) {
            let (own, mut local) = (self.own_piece(b, plan, &access, target.clone()), Vec::new());
            let new = Update::build(b, target.local, &counts, |b, at| {
                local = at.iter().zip(&firsts).map(|(&index, &first)| b.addi(index, first)).collect();
                let (value, position) = assigned(b, &local);
                (value, own.position(b, &position, &local))
            });
            narrowing.finish_at(new.nest(), &local);
            new.result(0)
        } else {
            let natural: Vec<_> =
                site.counts().iter().map(|count| b.maxsi(count.value(b), b.index(0)).into()).collect();
            let staged = Generate::build(b, &natural, |b, at| {
                let is_within = |all, axis: usize| {
                    b.andi(all, b.cmpi(Predicate::Ult, b.subi(at[axis], firsts[axis]), counts[axis].value(b)))
                };
                let runs =
                    (0..at.len()).filter(|&axis| site.origins[axis].is_some()).fold(b.bool(true), is_within);
                let entry = |b: Builder| {
                    let (value, position) = assigned(b, at);
                    vec![target.offset(b, &position), value]
                };
                If::build(b, runs, entry, |b| vec![b.index(NOWHERE), b.zero(old.value().ty())]).results()
            });
            narrowing.finish(staged.nest());
            Scatter::build(b, target.local, &target.whole, &site.whole, staged.result(0), staged.result(1))
        };
        self.bind(b, result, Piece { local, ..target });
    }

    /// The first of the rank's indices that runs on each axis, and how many do. A box that leaves its array is a fault.
    fn running_part(&self, b: Builder, site: &Fetched) -> (Vec<Value>, Vec<Extent>) {
        let extents: Vec<Extent> =
            site.plan.site.extents.iter().map(|it| self.values.get(it.value(b)).into()).collect();
        let is_occupied = Extent::occupied(b, &extents);
        let part = |axis: usize| {
            let (indices, length) = (site.indices[axis], site.whole.extents[axis]);
            let Some(origin) = site.origins[axis] else { return (b.index(0), indices.count) };
            let end = b.addi(origin, extents[axis].value(b));
            let check = |b: Builder| {
                [origin, b.subi(end, b.index(1))]
                    .into_iter()
                    .for_each(|index| check_index(b, index, length.into()));
                Vec::new()
            };
            If::build(b, is_occupied, check, |_| Vec::new());
            let [first, end] = [origin, end]
                .map(|index| indices.below(b, &site.whole, axis, b.select(is_occupied, index, b.index(0))));
            (first, b.subi(end, first).into())
        };
        (0..extents.len()).map(part).unzip()
    }
}
