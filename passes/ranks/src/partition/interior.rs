//! Overlaps the messages of a halo with the work that does not need it.
//!
//! The fetch is only posted. A generate then computes the interior, and once the halo has come, updates fill in the rim.

use arr_dialect::{Extent, Generate, Scheduled, Update};
use arr_ir::scf::If;
use arr_ir::{Builder, Predicate, Value};
use arr_placement::Method;

use crate::footprint::{Margins, Plan, Scope, mapping_of};
use crate::partition::function::Partitioner;
use crate::partition::nest::Fetched;

/// With fewer points for each rank, the interior would hide less time than the rim's own nests take.
const FEWEST_POINTS: f64 = 4096.0;

impl Partitioner<'_> {
    /// How many of a rank's first and last indices along each axis may read a halo, if that is known.
    fn margins(&self, plan: &Plan) -> Option<Margins> {
        let mut margins = vec![[0; 2]; plan.site.indices.len()];
        for (_, access) in
            plan.groups.iter().filter(|group| group.method == Method::Halo).flat_map(|group| &group.reads)
        {
            // A halo that leaves a loop has come long before.
            (Scope::hoisted(plan.site.op, &[access.array]) == plan.site.op).then_some(())?;
            let ranges = mapping_of(access.array.ty(), self.grid).ranges;
            for (axis, subscript) in
                access.subscripts.iter().enumerate().filter(|(axis, _)| ranges[*axis].is_some())
            {
                let ([low, high], anchor) = (subscript.constants?, plan.anchor(access, axis)?);
                let [below, above] = &mut margins[subscript.follows().filter(|&(_, step)| step == 1)?.0];
                (*below, *above) =
                    (anchor.checked_sub(low)?.max(*below), high.checked_sub(anchor)?.max(*above));
            }
        }
        Some(margins)
    }

    /// The pieces of the results of `old`, if it reads a halo and has an interior that is worth computing first.
    pub fn around_interior(&mut self, b: Builder, old: Generate, site: &Fetched) -> Option<Vec<Value>> {
        let (plan, counts) = (site.plan, site.counts());
        let mut halos: Vec<_> = site.sources.iter().filter_map(|(_, source)| source.halo()).collect();
        halos.dedup();
        let fits = !halos.is_empty()
            && plan.gathered.is_empty()
            && plan.site.whole_arrays().is_empty()
            && plan.site.space.points() >= FEWEST_POINTS * self.grid.size() as f64
            && old.cells().iter().all(Vec::is_empty)
            && !old.states_schedule();
        let margins = fits.then(|| self.margins(plan))??;

        let own: Vec<_> = site.sources.iter().map(|(read, source)| (*read, source.interior())).collect();
        let narrowing = self.narrowing(b, site, &own);
        let interior = Generate::build(b, &counts, |b, at| {
            let is_within = |all, (axis, &[below, above]): (usize, &[i64; 2])| {
                let end = b.subi(counts[axis].value(b), b.index(above));
                b.andi(
                    all,
                    b.andi(
                        b.cmpi(Predicate::Sge, at[axis], b.index(below)),
                        b.cmpi(Predicate::Slt, at[axis], end),
                    ),
                )
            };
            let zeros = |b: Builder| old.result_types().iter().map(|ty| b.zero(ty.element_type())).collect();
            If::build(
                b,
                margins.iter().enumerate().fold(b.bool(true), is_within),
                |b| narrowing.body(b, at),
                zeros,
            )
            .results()
        });
        narrowing.finish(interior.nest());

        let mut results = interior.results();
        for (axis, side) in (0..margins.len())
            .flat_map(|axis| [(axis, 0), (axis, 1)])
            .filter(|&(axis, side)| margins[axis][side] > 0)
        {
            let (count, mut extents) = (counts[axis].value(b), counts.clone());
            extents[axis] = Extent::from(b.minsi(count, b.index(margins[axis][side])));
            let first = if side == 0 { b.index(0) } else { b.subi(count, extents[axis].value(b)) };
            for (number, result) in results.iter_mut().enumerate() {
                let (narrowing, mut local) = (self.narrowing(b, site, &site.sources), Vec::new());
                let rim = Update::build(b, *result, &extents, |b, at| {
                    local = at.to_vec();
                    local[axis] = b.addi(first, at[axis]);
                    (narrowing.body(b, &local)[number], local.clone())
                });
                narrowing.finish_at(rim.nest(), &local);
                *result = rim.result(0);
            }
        }
        halos.into_iter().for_each(|halo| halo.defer().move_after(*interior));
        Some(results)
    }
}
